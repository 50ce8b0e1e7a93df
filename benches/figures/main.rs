//! `make bench`: Kiln's speed and size beside other systems'. docs/performance.md has the method.
//!
//! A wrong checksum is a failure. A missed target is only reported.

mod c_bench;
mod chart;
mod floats;
mod generators;
mod host;
mod oscar64;
mod programs;
mod report;
mod sections;
mod sizes;
mod stripped;
#[path = "../../tests/support/mod.rs"]
pub mod support;
mod words;

use kiln_forth::Optimize;
use programs::{Figures, Program};
use report::Targets;
use support::{Configuration, Console, Place, budgets};

const UNCHECKED: &str = "true uf-strip !";

/// Kiln's columns. The targets for the console are for the first two.
const COLUMNS: &[Configuration] = &[
    Configuration::new("typed", Place::Console, "py65mon", UNCHECKED),
    Configuration::new("built", Place::Build, "py65mon", UNCHECKED),
    Configuration::new("typed_checks", Place::Console, "py65mon", ""),
    Configuration::new("built_checks", Place::Build, "py65mon", ""),
    Configuration::new("resident", Place::Build, "py65mon", "").with(|build| build.optimize(Optimize::None)),
    Configuration::new("calls", Place::Build, "py65mon", "0 nc-limit !")
        .with(|build| build.optimize(Optimize::None)),
    Configuration::new("size", Place::Build, "py65mon", "").with(|build| build.optimize(Optimize::Size)),
    Configuration::new("nmos", Place::Build, support::NMOS, ""),
];

/// Each has programs and a peers.tsv. The targets are for the first.
const FOLDERS: &[&str] = &["benches", "benches/more"];

/// The columns of peers.tsv that are shown, where a folder has them.
const PEERS: [&str; 4] = ["tali_best", "durexforth", "cc65", "oscar64"];

/// A program, and its figures in each column.
type Row = (Program, Vec<Figures>);

fn main() {
    if sections::run_named() {
        return;
    }
    // First, since a child's peak memory counts what its parent held when it started.
    let (build, full) = (host::measure_build(), host::measure_full_rom());
    let tables: Vec<_> = FOLDERS.iter().map(|folder| measure_folder(folder)).collect();
    let rows = &tables[0];

    let mut targets = Targets::default();
    let boot = Console::default().computer.cycles_at_first_poll().expect("a prompt");
    targets.at_most("Boot, cycles", boot as f64, 6000.0, "AlexForth 8118, Tali 148920");
    let [typed, built] = [0, 1].map(|column| speed_up(rows, column, "tali_best").expect("Tali's figures"));
    targets.at_least("Typed, times tali_best", typed, 1.5, "");
    targets.at_least("Built, times tali_best", built, typed, "");
    let tali: u64 = rows.iter().filter_map(|(program, _)| program.peer("tali_compile")).sum();
    let (compile, limit) = (budgets::compile_cycles() as f64, budgets::COMPILE_CYCLES as f64);
    targets.at_most("Console compile with checks, cycles", compile, limit, &format!("Tali {tali}"));
    let (default, limit) = (budgets::default_bytes(), budgets::DEFAULT_BYTES);
    targets.at_most("Default system, ROM bytes", default.into(), limit.into(), "");
    targets.at_most(
        "System at size, ROM bytes",
        budgets::system_bytes().into(),
        budgets::SYSTEM_BYTES.into(),
        "Tali 20873",
    );
    targets.at_most(
        "Core alone at size, ROM bytes",
        budgets::small_bytes().into(),
        budgets::SMALL_BYTES.into(),
        "",
    );
    targets.at_most("Build, seconds", build.seconds, 0.4, "AlexForth 3.2 to 4.6");
    targets.at_most("Build's time, for 10 times the source", host::measure_scaling(), 12.0, "");
    let [words, length] = host::measure_growth();
    targets.at_most("Build's time, for 4 times the words", words, 6.0, "");
    targets.at_most("Build's time, for a word 4 times as long", length, 8.0, "");
    targets.at_most("Build, peak MiB", build.mebibytes, 64.0, "");
    targets.at_most("Build of a full ROM, seconds", full.seconds, 2.0, "");
    targets.at_most("Build of a full ROM, peak MiB", full.mebibytes, 128.0, "");
    targets.at_most("Diagnostics for 1,000 lines, seconds", host::measure_diagnostics(), 1.0, "");
    let speeds = rows.iter().flat_map(|(_, figures)| figures).map(|figures| figures.megahertz);
    targets.at_least("Simulator, MHz", host::median(speeds.collect()).round(), 120.0, "c65 about 100");
    generators::add_targets(&mut targets, rows, &tables[1]);
    sections::run_all(&mut targets);
    targets.print();
}

fn column(name: &str) -> usize {
    COLUMNS.iter().position(|column| column.name == name).expect("a column of that name")
}

fn measure_folder(folder: &str) -> Vec<Row> {
    let measure = |program: Program| {
        let figures = COLUMNS.iter().map(|column| program.measure(column)).collect();
        (program, figures)
    };
    let rows: Vec<Row> = Program::all_in(folder).into_iter().map(measure).collect();
    let cycles = |figures: &Figures| Some(figures.cycles);
    report::per_program(&format!("{folder}: cycles for one call of `bench`"), &rows, cycles, &PEERS);
    report::speed_ups(&rows);
    report::per_program("Bytes of code", &rows, |figures| figures.code_bytes, &[]);
    let title = "Cycles to take in, echo and compile at the console";
    report::per_program(title, &rows, |figures| figures.compile_cycles, &["tali_compile"]);
    rows
}

/// The geometric mean of a peer's cycles over a column's, for the programs that the peer has.
fn speed_up(rows: &[Row], column: usize, peer: &str) -> Option<f64> {
    let ratio = |(program, figures): &Row| Some(program.peer(peer)? as f64 / figures[column].cycles as f64);
    let ratios: Vec<_> = rows.iter().filter_map(ratio).collect();
    (!ratios.is_empty()).then(|| report::geometric_mean(&ratios))
}
