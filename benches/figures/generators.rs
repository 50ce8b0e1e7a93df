//! The targets of the two build-time generators, and of stripped images.

use kiln_forth::{Build, Optimize};

use crate::programs::Program;
use crate::report::Targets;
use crate::support::{self, built};
use crate::{Row, column, speed_up};

pub fn add_targets(targets: &mut Targets, listed: &[Row], others: &[Row]) {
    let [speed, resident, size, calls] = ["built_checks", "resident", "size", "calls"].map(column);
    let mean = |rows| speed_up(rows, speed, "tali_best").expect("Tali's figures");
    targets.at_least("Speed, times tali_best", mean(listed), 5.0, "cc65 1.85");
    let oscar64 = speed_up(listed, speed, "oscar64").expect("oscar64's figures");
    targets.at_least("Speed, times oscar64, without fib", oscar64, 1.0, "");
    targets.at_least("Speed, more/, times tali_best", mean(others), 4.0, "");
    targets.at_least("Speed, least lead over cc65", least_lead(listed, speed, "cc65"), 1.0, "");
    let nmos = speed_up(listed, column("nmos"), "durexforth").expect("durexForth's figures");
    targets.at_least("Speed, NMOS, times durexforth", nmos, 6.0, "");
    let bytes = |column: usize| {
        listed.iter().filter_map(|(_, figures)| figures[column].code_bytes).sum::<u64>() as f64
    };
    targets.at_most("Speed, bytes over resident", bytes(speed) / bytes(resident), 2.0, "");
    targets.at_most("Size, bytes over plain calls", bytes(size) / bytes(calls), 0.7, "");
    targets.at_least("Size, least lead over AlexForth", least_lead(listed, size, "alexforth"), 1.0, "");

    let hello = Build::new().source("hello.fs", ": main .\" Hello, world!\" cr ;");
    targets.at_most("Stripped hello, bytes", stripped_size(hello, "Hello, world!"), 300.0, "");
    let sizes = listed.iter().map(|(program, _)| stripped_benchmark(program));
    targets.at_most("Stripped benchmark at size, most bytes", sizes.fold(0.0, f64::max), 2048.0, "");
}

/// The least of a peer's cycles over a column's, among the programs that the peer has.
fn least_lead(rows: &[Row], column: usize, peer: &str) -> f64 {
    let lead = |(program, figures): &Row| Some(program.peer(peer)? as f64 / figures[column].cycles as f64);
    rows.iter().filter_map(lead).fold(f64::INFINITY, f64::min)
}

fn stripped_benchmark(program: &Program) -> f64 {
    let build = Build::new().source(&program.name, &program.text).source("main.fs", ": main bench u. ;");
    stripped_size(build.optimize(Optimize::Size), &program.checksum().to_string())
}

fn stripped_size(build: Build, prints: &str) -> f64 {
    let rom = built(&build.entry("main").strip());
    assert_eq!(support::turnkey_output("py65mon", &rom).trim(), prints);
    rom.rom_used().into()
}
