//! Differential tests: random programs must do, at every level, what a model in Rust does.
//!
//! `KILN_SEED` is the first seed and `KILN_PROGRAMS` the number of programs for each test.
//! `KILN_BATCH` is how many go in one build. A failure is shrunk, and printed as source and the lines to type.

pub mod generate;
pub mod model;
pub mod program;
mod shrink;
mod stripped;
mod target;

use clap::ValueEnum;
use kiln_forth::Optimize;
use libtest_mimic::{Failed, Trial};
use model::Model;
use program::Program;
use target::{Census, Failure, Level, Target};

use crate::support;

/// The programs in one build. More would often leave ROM too short for their fastest code.
const BATCH: usize = 6;
/// Stripped builds take these numbers of programs in turn.
const STRIPPED_BATCHES: [usize; 5] = [1, 3, 4, 8, 8];

/// Each board's name and file, and the share of words, in percent, that must not fall back there.
const BOARDS: [(&str, &str, usize); 3] = [
    ("cmos", "kernel/boards/py65mon.toml", 95),
    ("nmos", "tests/boards/nmos.toml", 95),
    ("cramped", "tests/boards/cramped.toml", 75),
];

pub fn trials() -> Vec<Trial> {
    let levels = Optimize::value_variants().iter().map(|&level| Level::One(level)).chain([Level::Mixed]);
    let stripped = [Optimize::Speed, Optimize::Size].map(|level| (Level::One(level), true));
    let mut trials = Vec::new();
    for (level, stripped) in levels.map(|level| (level, false)).chain(stripped) {
        // Every level meets the same programs; each board and setting has programs of its own.
        let settings = BOARDS.into_iter().flat_map(|board| [(board, true), (board, false)]);
        for (((name, file, share), checked), series) in settings.zip(0..) {
            let family = if stripped { "stripped::" } else { "" };
            let name =
                format!("differential::{family}{level}::{name}{}", if checked { "" } else { "-unchecked" });
            let target = Target { board: support::root(file), level, checked, stripped };
            // `make test` gives each board only one of the two settings.
            let is_run = [0, 3, 4].contains(&series)
                || crate::support::is_thorough()
                || setting("KILN_PROGRAMS", 0) > 0;
            trials.push(Trial::test(name, move || check(&target, series, share)).with_ignored_flag(!is_run));
        }
    }
    trials.push(Trial::test("differential::phrases", || {
        let refused = generate::refused_phrases(&Model::stripped(0x2000));
        if refused.is_empty() { Ok(()) } else { Err(format!("the model always refuses {refused:#?}").into()) }
    }));
    trials
}

/// The number in a variable of the environment.
pub fn setting(variable: &str, default: u64) -> u64 {
    let parse = |text: String| text.parse().unwrap_or_else(|_| panic!("{variable} must be a number"));
    std::env::var(variable).map_or(default, parse)
}

/// How many programs `make test-all` runs, and `make test` a third as many. The optimiser has the most to get wrong.
fn usual_programs(target: &Target) -> u64 {
    match (target.level, target.stripped) {
        (Level::One(Optimize::Speed), false) => 18,
        (Level::One(Optimize::None), false) => 6,
        (_, false) => 12,
        (Level::One(Optimize::Speed), true) => 8,
        (_, true) => 4,
    }
}

fn check(target: &Target, series: u64, share: usize) -> Result<(), Failed> {
    let first = setting("KILN_SEED", 0);
    let count =
        setting("KILN_PROGRAMS", usual_programs(target) / if crate::support::is_thorough() { 1 } else { 3 });
    let seeds: Vec<u64> = (first..first + count).collect();
    let usual = if target.stripped { &STRIPPED_BATCHES[..] } else { &[BATCH] };
    let mut sizes = usual.iter().map(|&size| setting("KILN_BATCH", size as u64).max(1) as usize).cycle();
    let mut census = Census::default();
    let mut rest = &seeds[..];
    while !rest.is_empty() {
        let seeds = rest.split_off(..rest.len().min(sizes.next().unwrap())).unwrap();
        // The data moves from build to build, so that every part of it meets the end of a page.
        let data_start = 0x2000 + ((seeds[0] * 37 + series * 101) % 256) as u16;
        let model = if target.stripped { Model::stripped(data_start) } else { Model::new(data_start) };
        let programs: Vec<Program> =
            seeds.iter().map(|seed| generate::application(seed * 8 + series, &model)).collect();
        if let Some((index, failure)) = target.first_failure(&model, &programs, &mut census) {
            eprintln!("seed {} fails, and is being shrunk: {failure}", seeds[index]);
            return Err(format!(
                "seed {}: {}",
                seeds[index],
                explain(target, &model, programs, index, failure)
            )
            .into());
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

/// The failure with the least source that shows it. That is the whole build if the program passes alone.
fn explain(
    target: &Target,
    model: &Model,
    mut programs: Vec<Program>,
    index: usize,
    mut failure: Failure,
) -> String {
    if let Some((_, alone)) = target.first_failure(model, &programs[index..=index], &mut Census::default()) {
        let (program, shrunk) = shrink::shrink(target, model, programs.swap_remove(index), alone);
        (programs, failure) = (vec![program], shrunk);
    }
    format!("{failure}\n\n{}", target.listing(model, &programs))
}
