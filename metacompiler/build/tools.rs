//! Runs the two stages in turn until they agree.
//!
//! The source may compute with any address in any way, so it must see the final ones. The first
//! reading finds out what there is, the linker says where that goes, and the source is read again
//! with those addresses. That is usually the end of it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Plan, Program};
use crate::stage1::{Input, Options, Platform, Reader, Transcript};
use crate::stage2::debuginfo::DebugInfo;
use crate::stage2::object::Object;
use crate::stage2::{self, Explain, Linked, Linker, Refused};
use crate::target::board::Board;
use crate::target::system::{Kernel, System};

const MOST_READINGS: usize = 16;

/// A board, and the Forth system with its kernel assembled for it.
pub struct Tools {
    pub board: Board,
    pub system: System,
    pub kernel: Kernel,
    /// The checkout that the system was read from.
    checkout: Option<PathBuf>,
}

impl Tools {
    pub fn new(board: &str, system: Option<&Path>) -> Result<Self, Diagnostic> {
        Self::for_board(Board::load(board)?, system)
    }

    pub fn for_board(board: Board, system: Option<&Path>) -> Result<Self, Diagnostic> {
        let checkout = system.map(Path::to_owned);
        let system = system.map_or_else(|| Ok(System::embedded()), System::from_dir)?;
        let kernel = Kernel::for_board(&system, &board)?;
        Ok(Self { kernel, board, system, checkout })
    }

    /// The object, and what it links to.
    pub fn build(
        &self,
        options: &Options,
        explain: Option<Explain>,
        transcript: &mut Transcript,
    ) -> Result<(Object, Linked), Diagnostic> {
        if options.strip && options.entry.is_none() {
            return Err(
                Diagnostic::error("a stripped image needs an entry word").help("name one with --entry")
            );
        }
        let options = &Options {
            inputs: options.inputs.iter().map(Input::repeatable).collect::<Result<_, _>>()?,
            ..options.clone()
        };
        let (program, linked) = match self.settle(options, options.strip, explain, transcript) {
            Err(Refused::CannotStrip(why)) => {
                let whole = self
                    .settle(options, false, explain, transcript)
                    .map_err(|refused| refused.diagnose().note(&why))?;
                transcript
                    .warnings
                    .push(Diagnostic::warning("the interpreter is kept, so nothing is stripped").note(why));
                whole
            }
            settled => settled.map_err(Refused::diagnose)?,
        };
        transcript.remarks.extend(linked.remark.clone());
        Ok((
            Object {
                board: self.board.name.clone(),
                cpu: self.board.cpu,
                kernel_hash: self.kernel.hash,
                program,
            },
            linked,
        ))
    }

    fn settle(
        &self,
        options: &Options,
        strip: bool,
        explain: Option<Explain>,
        transcript: &mut Transcript,
    ) -> Result<(Program, Linked), Refused> {
        if !strip {
            self.check_room_for_kernel()?;
        }
        let (mut reader, mut linker) = (Reader::new(&self.system, options)?, Linker::new(explain));
        let turnkey = strip.then(|| Kernel::turnkey(&self.system, &self.board)).transpose()?;
        let kernel = turnkey.as_ref().unwrap_or(&self.kernel);
        let usual = Platform { system: &self.system, board: &self.board, kernel };
        let first = reader.read(usual, &Plan::default(), transcript)?;
        let effects = stage2::check_effects(&first);
        transcript.warnings.splice(..0, effects.clone());
        let (mut plan, mut last) = (linker.link(&first, &self.board)?.plan, None);
        let mut lost = BTreeSet::new();
        for reading in 1..MOST_READINGS {
            let split = plan.split.map(|split| self.split_at(split, strip)).transpose()?;
            let platform =
                split.as_ref().map_or(usual, |(board, kernel)| Platform { board, kernel, ..usual });
            let mut said = Transcript::default();
            let mut program =
                reader.read(platform, &plan, &mut said).map_err(|error| unsure_if(strip, error))?;
            said.warnings.splice(..0, effects.clone());
            *transcript = said;
            stage2::note_moving_ends(&mut program, last.as_ref().unwrap_or(&first), reading);
            stage2::keep_lost(&mut program, &lost);
            let mut outcome = linker.link(&program, &self.board)?;
            if let Some(linked) = outcome.linked {
                let mut prober = reader.prober(platform, &plan);
                let more = stage2::lost_items((&program, &first), &outcome.kept, |moved| {
                    let mut probe = prober(moved)?;
                    stage2::note_moving_ends(&mut probe, &program, reading);
                    Some(probe)
                });
                if more.is_empty() {
                    return Ok((program, linked));
                }
                lost.extend(more);
                stage2::keep_lost(&mut program, &lost);
                outcome = linker.link(&program, &self.board)?;
            }
            (plan, last) = (outcome.plan, Some(program));
        }
        let error = Diagnostic::error(format!(
            "the source makes something else each of the {MOST_READINGS} times that it is read"
        ));
        Err(error.note("how much it lays depends on an address, and that address on how much it lays").into())
    }

    /// A board whose RAM and ROM share their memory, divided at an address, and its kernel.
    fn split_at(&self, split: u16, strip: bool) -> Result<(Board, Kernel), Diagnostic> {
        let board = self.board.split_at(split);
        let kernel = if strip { Kernel::turnkey } else { Kernel::assemble }(&self.system, &board)?;
        Ok((board, kernel))
    }

    fn check_room_for_kernel(&self) -> Result<(), Diagnostic> {
        let room: u32 = self.board.rom_spans().iter().map(|span| span.size).sum();
        if self.kernel.segment("CODE").is_some_and(|code| code.bytes.len() as u32 > room) {
            let error = format!("the ROM of board `{}` is too small for the interpreter", self.board.name);
            return Err(Diagnostic::error(error).help("`--entry WORD --strip` leaves the interpreter out"));
        }
        Ok(())
    }

    pub fn link(&self, object: &Object) -> Result<Linked, Diagnostic> {
        let (built_for, name) = (&object.board, &self.board.name);
        let again = |error: String| Diagnostic::error(error).help("build it again with `kiln stage1`");
        if object.kernel_hash != self.kernel.hash {
            return Err(if built_for == name {
                again(format!(
                    "the object was built for another version of the kernel or of board `{built_for}`"
                ))
            } else {
                Diagnostic::error(format!("the object was built for board `{built_for}`, not `{name}`"))
                    .help("give `kiln stage1` and `kiln link` the same `--board`")
            });
        }
        let outcome = Linker::new(None).link(&object.program, &self.board).map_err(Refused::diagnose)?;
        outcome.linked.ok_or_else(|| {
            again("the object's addresses are not those that this Kiln's linker gives it".into())
        })
    }

    /// The files on disk that a build has read, each once.
    pub fn inputs(&self, debug: &DebugInfo) -> Vec<PathBuf> {
        let own = debug.files.iter().filter(|file| file.system);
        let own = own.filter_map(|file| Some(self.checkout.as_ref()?.join(&file.name)));
        let mut paths: Vec<_> = debug.user_files().chain(own).collect();
        paths.sort();
        paths.dedup();
        paths
    }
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
