//! What a program costs in a stripped image.

use kiln_forth::{Build, Computer, Rom, Stop};

use crate::programs::Program;
use crate::report::{Column, cells, print_table};
use crate::support::built;

/// A column's name, and what it adds to the build.
type Variant = (&'static str, fn(Build) -> Build);

/// The stripped builds that every table shows. The targets are for the first.
pub const BUILDS: &[Variant] =
    &[("stripped", |build| build), ("with --train", |build| build.train("main", None))];

/// Marks the start with a byte to the console's port, and sends the checksum the same way. EMIT and
/// U. would add their own time, and would change what the optimiser sees of the program.
const TIMED: &str = ": main  0 $f001 c!  bench  dup $f001 c!  8 rshift $f001 c! ;";
const CYCLE_CAP: u64 = 1_000_000_000;

/// The cycles of `bench` in each of [`BUILDS`], on a board with py65mon's console.
pub fn cycles(program: &Program, board: &str) -> Vec<u64> {
    let measure = |(name, options): &Variant| {
        let time = |source| {
            let build = Build::new().board(board).source(&program.name, source).source("main.fs", TIMED);
            from_the_mark(board, &built(&options(build.entry("main").strip())))
        };
        let ((total, sent), (overhead, _)) = (time(&program.text), time(": bench 0 ;"));
        assert_eq!(sent, program.checksum().to_le_bytes(), "the checksum of {}, {name}", program.name);
        total - overhead
    };
    BUILDS.iter().map(measure).collect()
}

/// The cycles from an image's first byte of output to its halt, and the bytes after that first one.
/// The time before it depends on how much data the program has.
fn from_the_mark(board: &str, rom: &Rom) -> (u64, Vec<u8>) {
    let mut computer = Computer::new(board, rom.bytes()).expect("an image for the board");
    computer.count_cycles_as_c65();
    while computer.take_output().is_empty() {
        assert_eq!(computer.run(1), Stop::CycleLimit, "the entry word must start");
    }
    let start = computer.cycles();
    let stop = computer.run(CYCLE_CAP);
    assert!(matches!(stop, Stop::Break { .. }), "the entry word must end: {stop}");
    (computer.cycles() - start, computer.take_output())
}

/// The programs of a folder, with the cycles of each in each of [`BUILDS`].
pub struct Timings {
    pub programs: Vec<Program>,
    /// By build, and then by program.
    pub cycles: Vec<Vec<u64>>,
}

impl Timings {
    pub fn of(folder: &str, board: &str) -> Self {
        let programs = Program::all_in(folder);
        let rows: Vec<_> = programs.iter().map(|program| cycles(program, board)).collect();
        let cycles = (0..BUILDS.len()).map(|build| rows.iter().map(|row| row[build]).collect()).collect();
        Self { programs, cycles }
    }

    /// The programs' names, and a column for each build.
    pub fn columns(&self) -> Vec<Column> {
        let names = (String::new(), self.programs.iter().map(|program| program.name.clone()).collect());
        let builds = BUILDS.iter().zip(&self.cycles);
        let builds = builds.map(|((name, _), cycles)| cells(name, cycles.iter().map(Some)));
        [names].into_iter().chain(builds).collect()
    }
}

pub fn print_folder(folder: &str) {
    let title = format!("{folder}: cycles for `bench`, stripped");
    print_table(&title, &Timings::of(folder, "py65mon").columns());
}
