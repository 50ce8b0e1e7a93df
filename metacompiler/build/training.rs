//! Runs a word in the simulator, and counts how often each word in the user's definitions runs.

use std::collections::{BTreeMap, HashMap};

use super::tools::Tools;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Counts, Place, Program, Record, Step};
use crate::stage1::{Options, Training, Transcript};
use crate::stage2::Linked;
use crate::stage2::debuginfo::DebugInfo;
use crate::stage2::outputs::program;
use crate::target::machine::{Computer, Image, Stop, probe};

pub fn train(tools: &Tools, options: &Options, training: &Training) -> Result<Counts, Diagnostic> {
    let Training { word, keys } = training;
    let read = |path: &std::path::PathBuf| {
        std::fs::read(path).map_err(|cause| Diagnostic::unreadable(path.display(), cause))
    };
    let keys = keys.as_ref().map(read).transpose()?.unwrap_or_default();
    let options = Options { entry: Some(word.clone()), training: None, ..options.clone() };
    let built = tools.build(&options, None, &mut Transcript::default());
    let (object, linked) =
        built.map_err(|error| error.note(format!("this is the image that runs `{word}` for --train")))?;
    let reads = run(tools, &linked, (word, &keys), options.max_cycles)?;
    Ok(counts(&object.program, &by_place(&linked.symbols.debug, &reads)))
}

/// How often each address is read, as an instruction or as a token.
fn run(
    tools: &Tools,
    linked: &Linked,
    (word, keys): (&str, &[u8]),
    max_cycles: u64,
) -> Result<Vec<u64>, Diagnostic> {
    let bytes = program::usual_file(&tools.board, &linked.symbols)?;
    let mut computer =
        Computer::power_on(&tools.board, &Image::place("the image", &bytes, None, &tools.board)?);
    if tools.board.has_unknown_console() {
        computer.stand_in_for_driver(|name| linked.symbols.debug.symbol(name));
    }
    computer.type_bytes(keys);
    let (mut reads, mut thrown) = (vec![0; 0x1_0000], None);
    let uncaught = linked.symbols.debug.symbol("host_uncaught");
    let stop = computer.run_watched(max_cycles, &mut |step: &probe::Step| {
        let data = step.accesses.iter().filter(|access| !access.is_write).map(|access| access.address);
        data.chain(step.opcode.map(|_| step.before.program_counter))
            .for_each(|address| reads[usize::from(address)] += 1);
        thrown = (Some(step.after.program_counter) == uncaught).then(|| step.thrown());
        thrown.is_some()
    });
    match (stop, thrown) {
        (_, Some(code)) => {
            Err(Diagnostic::error(format!("`{word}` throws {code} when it is run for --train")))
        }
        (Some(stop @ (Stop::Crashed { .. } | Stop::UndefinedOpcode { .. })), _) => {
            Err(Diagnostic::error(format!("`{word}` crashes when it is run for --train: {stop}")))
        }
        _ => Ok(reads),
    }
}

/// A file, a line and a column.
type Spot = (usize, usize, usize);

/// A word may have code in several pieces, of which the busiest counts, and in several copies, which add up.
fn by_place(debug: &DebugInfo, reads: &[u64]) -> HashMap<Spot, u64> {
    let spot = |place: crate::stage2::debuginfo::Place| (place.file, place.line, place.column);
    let (mut copies, mut totals) = (HashMap::new(), HashMap::new());
    for line in &debug.lines {
        let most =
            copies.entry((spot(line.place), line.inlined.map(|inlined| spot(inlined.call)))).or_default();
        *most = reads[usize::from(line.address)].max(*most);
    }
    copies.into_iter().for_each(|((spot, _), count)| *totals.entry(spot).or_default() += count);
    totals
}

fn counts(program: &Program, totals: &HashMap<Spot, u64>) -> Counts {
    let total = |place: Place| {
        let span = program.span(Some(place))?;
        totals.get(&(place.file as usize, span.line(), span.column())).copied()
    };
    let mut counts = Counts::new();
    for record in program
        .words
        .iter()
        .flat_map(|word| &word.parts)
        .map(|part| &part.record)
        .filter(|record| !record.system)
    {
        // Many words have no code of their own, and run as often as the others between two branches.
        for places in stretches(record) {
            if let Some(count) = places.iter().filter_map(|&place| total(place)).max() {
                counts.extend(places.into_iter().map(|place| (place, count)));
            }
        }
    }
    counts
}

/// The places in each run of steps that has no branch. One such as that of LOOP is in several, and is left out.
fn stretches(record: &Record) -> Vec<Vec<Place>> {
    let runs = record.steps.split_inclusive(|(step, _)| {
        matches!(step, Step::Label(_) | Step::Jump(_) | Step::JumpIfZero(_) | Step::Exit)
    });
    let mut runs: Vec<Vec<Place>> =
        runs.map(|run| run.iter().filter_map(|(_, place)| *place).collect()).collect();
    let mut homes: BTreeMap<Place, Option<usize>> = BTreeMap::new();
    for (index, run) in runs.iter().enumerate() {
        run.iter().for_each(|&place| {
            _ = homes
                .entry(place)
                .and_modify(|home| *home = home.filter(|&home| home == index))
                .or_insert(Some(index))
        });
    }
    runs.iter_mut().for_each(|run| run.retain(|place| homes[place].is_some()));
    runs
}
