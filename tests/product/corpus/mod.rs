//! `make corpus`: a folder of other people's programs in, a count of what builds, warns and agrees out.

mod program;

use std::collections::BTreeMap;
use std::fmt::Write;
use std::path::{Path, PathBuf};

use program::{Findings, examine};
use rayon::prelude::*;

use crate::command::Folder;

const EXTENSIONS: [&str; 6] = ["fs", "fth", "4th", "f", "forth", "frt"];

fn programs(folder: &Path) -> Vec<PathBuf> {
    let listing =
        std::fs::read_dir(folder).unwrap_or_else(|cause| panic!("cannot read {}: {cause}", folder.display()));
    let mut paths: Vec<PathBuf> = listing.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    let is_source =
        |path: &Path| path.extension().is_some_and(|own| EXTENSIONS.iter().any(|known| own == *known));
    let within = |path: PathBuf| {
        if path.is_dir() { programs(&path) } else { Vec::from_iter(is_source(&path).then_some(path)) }
    };
    paths.into_iter().flat_map(within).collect()
}

/// A message without the names and numbers in it.
fn kind(message: &str) -> String {
    let text: Vec<&str> = message.split('`').step_by(2).collect();
    text.join("`…`").replace(|char: char| char.is_ascii_digit(), "").chars().take(60).collect()
}

/// The commonest first.
fn tally(items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut counts: BTreeMap<String, usize> = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    let mut counts: Vec<_> = counts.into_iter().collect();
    counts.sort_by_key(|&(_, count)| std::cmp::Reverse(count));
    Vec::from_iter(counts.into_iter().map(|(item, count)| format!("{count} {item}"))).join(separator)
}

/// The report, and whether every way of building each program has agreed.
fn survey(folder: &Path, with_gforth: bool) -> (String, bool) {
    let paths = programs(&folder.canonicalize().unwrap_or(folder.into()));
    assert!(!paths.is_empty(), "{} has no Forth source", folder.display());
    let all: Vec<Findings> = paths.par_iter().map(|path| examine(path, with_gforth)).collect();
    let count = |test: fn(&Findings) -> bool| all.iter().filter(|findings| test(findings)).count();
    let mut report = format!(
        "{} files: {} build, {} of those warn, {} were run at every level, and {} of the {} that gforth runs print the same there\n",
        all.len(),
        count(|own| own.error.is_none()),
        count(|own| own.error.is_none() && !own.warnings.is_empty()),
        count(|own| own.has_run),
        count(|own| own.as_gforth == Some(true)),
        count(|own| own.as_gforth.is_some()),
    );
    let errors = || all.iter().filter_map(|own| own.error.as_deref());
    let missing = errors().filter_map(|error| Some(error.strip_prefix("undefined word ")?.to_lowercase()));
    let warnings = all.iter().flat_map(|own| &own.warnings).map(|warning| kind(warning));
    write!(
        report,
        "\nErrors:\n  {}\n\nWarnings:\n  {}\n",
        tally(errors().map(kind), "\n  "),
        tally(warnings, "\n  ")
    )
    .unwrap();
    writeln!(report, "\nMissing words: {}\n", tally(missing, ", ")).unwrap();
    for (path, own) in paths.iter().zip(&all) {
        let name = path.file_name().unwrap().display();
        own.disagreement.iter().for_each(|how| writeln!(report, "DISAGREES: {name}: {how}").unwrap());
        own.as_gforth
            .iter()
            .filter(|same| !**same)
            .for_each(|_| writeln!(report, "Differs from gforth: {name}").unwrap());
    }
    (report, all.iter().all(|own| own.disagreement.is_none()))
}

#[test]
#[ignore = "needs a folder of programs; `make corpus DIR=folder` runs it"]
fn outside_programs() {
    let folder = std::env::var_os("DIR").expect("run this as `make corpus DIR=folder`");
    let (report, agrees) = survey(Path::new(&folder), true);
    println!("{report}");
    assert!(agrees, "some programs print one thing at one level, and another at another");
}

#[test]
#[ignore = "needs gforth; `make crosscheck` runs it"]
fn crosscheck_the_survey_tells_each_kind_of_program() {
    let folder = Folder::new()
        .with("right.fs", ": square dup * ;\n7 square .")
        .with("wide.fs", ": show  300 300 * . ;")
        .with("more/missing.fs", "frobnicate")
        .with("address.fs", ": main ( n -- )  ['] dup . ;");
    let (report, agrees) = survey(&folder.path(""), true);
    assert!(
        report.starts_with("4 files: 3 build, 1 of those warn, 3 were run at every level, and 1 of the 3"),
        "{report}"
    );
    let lines = ["Missing words: 1 `frobnicate`", "DISAGREES: address.fs", "Differs from gforth: wide.fs"];
    assert!(!agrees && lines.iter().all(|line| report.contains(line)), "{report}");
}
