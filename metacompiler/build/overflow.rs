//! Runs a stripped image whose stacks have no bound, as far as it goes without a key or a device.
//! That much is the same at every reset, so an overflow in it is certain.

use super::tools::Tools;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{self, Program};
use crate::stage2::Linked;
use crate::stage2::debuginfo::{DebugInfo, Stacks, Word};
use crate::stage2::outputs::program::usual_file;
use crate::target::machine::probe::Step;
use crate::target::machine::{Computer, Image};

/// Enough for endless recursion to fill all RAM.
const MOST_CYCLES: u64 = 12_000_000;
const STACK_OVERFLOW: i16 = -3;
const RETURN_STACK_OVERFLOW: i16 = -5;
/// The most links of the chain that are shown from each end.
const SHOWN: usize = 6;

/// A word that is running, and how deep the return stack was at its entry, over all segments.
type Call<'a> = (&'a Word, usize);

pub fn check(tools: &Tools, program: &Program, linked: &Linked) -> Result<(), Diagnostic> {
    let debug = &linked.symbols.debug;
    let is_bounded =
        Stacks::of(&debug.constants).is_some_and(|stacks| stacks.is_bounded(tools.board.stack_cells as u16));
    if !program.strip || is_bounded {
        return Ok(());
    }
    let bytes = usual_file(&tools.board, &linked.symbols)?;
    let image = Image::place("the image", &bytes, None, &tools.board)?;
    // A plain run is much quicker, and nearly always shows that there is nothing to find.
    let mut computer = Computer::power_on(&tools.board, &image);
    computer.run(MOST_CYCLES);
    let output = String::from_utf8_lossy(&computer.take_output()).to_lowercase();
    if ![STACK_OVERFLOW, RETURN_STACK_OVERFLOW]
        .iter()
        .any(|code| output.trim_end().ends_with(&format!("error {code}")))
    {
        return Ok(());
    }
    let Some((code, calls)) = watch(Computer::power_on(&tools.board, &image), tools, debug) else {
        return Ok(());
    };
    let (stack, size) = if code == STACK_OVERFLOW {
        ("data", format!("that stack has {} cells", tools.board.stack_cells))
    } else {
        (
            "return",
            "that stack has 256 bytes, and only a word that calls itself by `recurse` can go on in free RAM"
                .into(),
        )
    };
    let is_last = |word: &&program::Word| calls.last().is_some_and(|(last, _)| word.title() == last.name);
    let place = program.words.iter().rfind(is_last).and_then(|word| program.span(word.place));
    let error = Diagnostic::error(format!("the {stack} stack overflows each time that the program starts"));
    Err(error.at(place).note(format!("the calls are {}", chain(&calls))).note(size))
}

/// The overflow that ends the run and the calls that lead to it, unless the run has first depended on the world.
fn watch<'a>(mut computer: Computer, tools: &Tools, debug: &'a DebugInfo) -> Option<(i16, Vec<Call<'a>>)> {
    let [uncaught, poll, split, join, throw] =
        ["host_uncaught", "console_poll", "empty_returns", "refill_returns", "throw_a"]
            .map(|name| debug.symbol(name));
    let mut words = vec![None; 0x1_0000];
    for word in debug.words.iter().filter(|word| !word.system) {
        word.parts.iter().for_each(|part| words[usize::from(part.address)] = Some(word));
    }
    let (mut calls, mut segments, mut thrown, mut found): (Vec<Call>, usize, _, _) = Default::default();
    computer.run_watched(MOST_CYCLES, &mut |step: &Step| {
        let (from, to) = (step.before.program_counter, step.after.program_counter);
        segments = (segments + usize::from(Some(from) == split)).saturating_sub((Some(from) == join).into());
        let depth = segments * 0x100 + usize::from(!step.after.stack_pointer.0);
        calls.truncate(calls.partition_point(|&(_, entry)| entry <= depth));
        if let Some(word) = words[usize::from(to)].filter(|_| step.arrival().is_some()) {
            calls.pop_if(|(last, entry)| *entry == depth && std::ptr::eq(*last, word));
            calls.push((word, depth));
        }
        if Some(to) == throw {
            thrown = Some((i16::from(step.after.accumulator.cast_signed()), calls.clone()));
        } else if Some(to) == uncaught {
            found = thrown.take().filter(|&(code, _)| code == step.thrown());
        }
        let reads_device = || {
            step.accesses
                .iter()
                .any(|access| !access.is_write && tools.board.owner_of(access.address).is_some())
        };
        let is_drivers =
            || debug.line_at(from).is_some_and(|line| debug.files[line.place.file].name.contains("drivers/"));
        Some(to) == uncaught || Some(to) == poll || reads_device() && !is_drivers()
    });
    found
}

fn chain(calls: &[Call]) -> String {
    let link = |run: &[Call]| match run.len() {
        1 => format!("`{}`", run[0].0.name),
        times => format!("`{}` ({times} times)", run[0].0.name),
    };
    let mut links: Vec<String> =
        calls.chunk_by(|one, other| std::ptr::eq(one.0, other.0)).map(link).collect();
    if let Some(left_out @ 2..) = links.len().checked_sub(2 * SHOWN) {
        links.splice(SHOWN..SHOWN + left_out, [format!("{left_out} more")]);
    }
    links.join(", then ")
}
