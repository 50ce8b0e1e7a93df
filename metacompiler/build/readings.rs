//! Runs the two stages in turn until they agree.
//!
//! The source may compute with any address in any way, so it must see the final ones. The first
//! reading finds out what there is, the linker says where that goes, and the source is read again
//! with those addresses. That is usually the end of it.

use std::thread;

use super::tools::Tools;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Plan, Program};
use crate::stage1::{Options, Platform, Reader, Transcript};
use crate::stage2::{self, Explain, Linked, Linker, Lost, Refused};
use crate::target::board::Board;
use crate::target::system::Kernel;

pub const MOST_READINGS: usize = 16;
/// As much as a main thread usually has.
const PROBE_STACK: usize = 8 << 20;

pub fn settle(
    tools: &Tools,
    options: &Options,
    strip: bool,
    explain: Option<Explain>,
    transcript: &mut Transcript,
) -> Result<(Program, Linked), Refused> {
    let Tools { system, board, .. } = tools;
    if !strip {
        check_room_for_kernel(tools)?;
    }
    let (mut reader, mut linker) = (Reader::new(system, options)?, Linker::new(explain));
    let turnkey = strip.then(|| Kernel::turnkey(system, board)).transpose()?;
    let usual = Platform { system, board, kernel: turnkey.as_ref().unwrap_or(&tools.kernel) };
    let mut first = reader.read(usual, &Plan::default(), transcript)?;
    let effects = stage2::check_effects(&first);
    transcript.warnings.splice(..0, effects.clone());
    let (mut outcome, mut last, mut lost) = (linker.link(&mut first, board)?, None, Lost::default());
    for reading in 1..MOST_READINGS {
        let (plan, before) = (outcome.plan, last.as_ref().unwrap_or(&first));
        let split = plan.split.map(|split| split_at(tools, split, strip)).transpose()?;
        let platform = split.as_ref().map_or(usual, |(board, kernel)| Platform { board, kernel, ..usual });
        // The probe that this reading will most likely need runs beside it.
        let (foreseen, early_reader) = (stage2::unproven(before, &outcome.kept), reader.clone());
        let early = || (!foreseen.is_empty()).then(|| early_reader.probe(platform, &plan, &foreseen));
        let (read, early) = beside(early, || {
            let mut said = Transcript::default();
            let mut program =
                reader.read(platform, &plan, &mut said).map_err(|error| unsure_if(strip, error))?;
            said.warnings.splice(..0, effects.clone());
            *transcript = said;
            stage2::note_moving_ends(&mut program, before, reading);
            lost.keep(&mut program);
            linker.link(&mut program, board).map(|outcome| (program, outcome))
        });
        let mut program;
        (program, outcome) = read?;
        if let Some(linked) = outcome.linked {
            let mut early = early.flatten().filter(|_| reader.agrees_with(&early_reader));
            let mut prober = reader.prober(platform, &plan);
            let has_found_more = lost.search((&program, &first), &outcome.kept, |moved| {
                let mut probe = early.take_if(|_| *moved == foreseen).unwrap_or_else(|| prober(moved))?;
                probe.keep_only(program.extras);
                stage2::note_moving_ends(&mut probe, &program, reading);
                Some(probe)
            });
            if !has_found_more {
                return Ok((program, linked));
            }
            lost.keep(&mut program);
            outcome = linker.link(&mut program, board)?;
        }
        last = Some(program);
    }
    Err(unsettled().into())
}

pub fn unsettled() -> Diagnostic {
    let error = Diagnostic::error(format!(
        "the source makes something else each of the {MOST_READINGS} times that it is read"
    ));
    error.note("how much it lays depends on an address, and that address on how much it lays")
}

/// Does `main`, and `spare` meanwhile if the host has a thread for it.
fn beside<S: Send, M>(spare: impl FnOnce() -> S + Send, main: impl FnOnce() -> M) -> (M, Option<S>) {
    thread::scope(|scope| {
        let spare = thread::Builder::new().stack_size(PROBE_STACK).spawn_scoped(scope, spare);
        (main(), spare.ok().and_then(|spare| spare.join().ok()))
    })
}

/// A board whose RAM and ROM share their memory, divided at an address, and its kernel.
fn split_at(tools: &Tools, split: u16, strip: bool) -> Result<(Board, Kernel), Diagnostic> {
    let board = tools.board.split_at(split);
    let kernel = if strip { Kernel::turnkey } else { Kernel::assemble }(&tools.system, &board)?;
    Ok((board, kernel))
}

fn check_room_for_kernel(Tools { board, kernel, .. }: &Tools) -> Result<(), Diagnostic> {
    let room: u32 = board.rom_spans().iter().map(|span| span.size).sum();
    if u32::from(kernel.usual_size()) > room {
        let error = format!("the ROM of board `{}` is too small for the interpreter", board.name);
        return Err(Diagnostic::error(error).help("`--entry WORD --strip` leaves the interpreter out"));
    }
    Ok(())
}

/// Source that fails only once things are dropped may count on them in a way that left no trace.
fn unsure_if(strip: bool, error: Diagnostic) -> Refused {
    match strip {
        true => Refused::CannotStrip(format!(
            "the source fails once what seems unused has been moved: {}",
            error.summary()
        )),
        false => error.into(),
    }
}
