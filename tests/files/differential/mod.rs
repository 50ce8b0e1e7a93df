//! Differential tests: random programs must do, at every level, what a model in Rust does.
//!
//! `KILN_SEED` is the first seed and `KILN_PROGRAMS` the number of programs for each test. A
//! failure is shrunk, and printed as source and the lines to type.

pub mod generate;
pub mod model;
pub mod program;
mod shrink;
mod target;

use clap::ValueEnum;
use kiln_forth::Optimize;
use libtest_mimic::{Failed, Trial};
use model::Model;
use program::Program;
use target::{Census, Level, Target};

use crate::support;

const PROGRAMS: u64 = 24;
/// The programs in one build.
const BATCH: usize = 12;

/// Each board's name and file, and the share of words, in percent, that must not fall back there.
const BOARDS: [(&str, &str, usize); 3] = [
    ("cmos", "kernel/boards/py65mon.toml", 95),
    ("nmos", "tests/boards/nmos.toml", 95),
    ("cramped", "tests/boards/cramped.toml", 75),
];

pub fn trials() -> Vec<Trial> {
    let levels = Optimize::value_variants().iter().map(|&level| Level::One(level)).chain([Level::Mixed]);
    let mut trials = Vec::new();
    for level in levels {
        // Every level meets the same programs; each board and setting has programs of its own.
        let settings = BOARDS.into_iter().flat_map(|board| [(board, true), (board, false)]);
        for (((name, file, share), checked), series) in settings.zip(0..) {
            let name = format!("differential::{level}::{name}{}", if checked { "" } else { "-unchecked" });
            let target = Target { board: support::root(file), level, checked };
            trials.push(Trial::test(name, move || check(&target, series, share)));
        }
    }
    trials
}

/// The number in a variable of the environment.
pub fn setting(variable: &str, default: u64) -> u64 {
    let parse = |text: String| text.parse().unwrap_or_else(|_| panic!("{variable} must be a number"));
    std::env::var(variable).map_or(default, parse)
}

fn check(target: &Target, series: u64, share: usize) -> Result<(), Failed> {
    let first = setting("KILN_SEED", 0);
    let seeds: Vec<u64> = (first..first + setting("KILN_PROGRAMS", PROGRAMS)).collect();
    let mut census = Census::default();
    for seeds in seeds.chunks(BATCH) {
        // The data moves from build to build, so that every part of it meets the end of a page.
        let model = Model::new(0x2000 + (seeds[0] / BATCH as u64 * 37 % 256) as u16);
        let programs: Vec<Program> =
            seeds.iter().map(|seed| generate::program(seed * 8 + series, &model)).collect();
        if let Some((index, failure)) = target.first_failure(&model, &programs, &mut census) {
            eprintln!("seed {} fails, and is being shrunk: {failure}", seeds[index]);
            let (program, failure) = shrink::shrink(target, &model, programs[index].clone(), failure);
            let listing = target.listing(&model, &program);
            return Err(format!("seed {}: {failure}\n\n{listing}", seeds[index]).into());
        }
    }
    let Census { words, fallbacks, calls, too_large } = census;
    if std::env::var_os("KILN_PROGRAMS").is_some() {
        print!(
            "{} programs, {too_large} too large, {words} words, {fallbacks} fell back, {calls} calls: ",
            seeds.len()
        );
    }
    if too_large > seeds.len() / 500 {
        return Err(format!("{too_large} programs do not fit in the ROM").into());
    }
    if calls < seeds.len() * 4 {
        return Err(format!("only {calls} calls were compared").into());
    }
    if words == 0 || (words - fallbacks) * 100 < words * share {
        return Err(format!("{fallbacks} of {words} words fell back").into());
    }
    Ok(())
}
