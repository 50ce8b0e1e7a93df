//! `kiln test`: files of `T{ -> }T` tests, each typed at the prompt of a freshly booted board.

use std::path::PathBuf;

use super::recipe::Recipe;
use super::storage::Storage;
use super::streams;
use super::subject::{Bench, Existing, Subject};
use crate::build::Project;
use crate::foundations::text::Diagnostic;
use crate::stage2::outputs::printable;
use crate::tools::tester::{self, Outcome, Runner};
use crate::tools::upload::Script;

pub const EXAMPLES: &str = "\
Examples:
  kiln test                                  the tests of the project here
  kiln test stack.fs strings.fs              each file on a fresh board
  kiln test --build game.fs game-tests.fs    test the optimised code in the ROM
  kiln test --board hb6502 --check tests.fs";

#[derive(clap::Args)]
pub struct Arguments {
    /// Forth source with lines such as `T{ 1 2 + -> 3 }T` [default: the tests of the project here]
    #[arg(value_name = "FILE")]
    tests: Vec<PathBuf>,

    /// Compile this source into the ROM first; may be repeated
    #[arg(long, value_name = "FILE")]
    build: Vec<PathBuf>,

    /// Use this image, built with `--with tester --emit elf`
    #[arg(long, conflicts_with = "build")]
    image: Option<PathBuf>,

    /// Fail at a write to ROM, a read of unwritten RAM, an unmapped access or a stack out of bounds
    #[arg(long)]
    check: bool,

    /// Fail if a line runs for more than this many cycles
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_cycles: u64,

    /// Print all that the console shows
    #[arg(short, long)]
    verbose: bool,

    #[command(flatten)]
    storage: Storage,

    #[command(flatten)]
    recipe: Recipe,
}

/// Gives whether every test passed.
pub fn test(arguments: &Arguments) -> Result<bool, Diagnostic> {
    let (recipe, tests) = choose(arguments)?;
    let scripts = tests.iter().map(|path| Script::read(std::slice::from_ref(path)));
    let scripts = scripts.collect::<Result<Vec<_>, _>>()?;
    let (mut passed, mut failed) = (0, 0);
    let mut built: Vec<(&[String], Subject)> = Vec::new();
    for (path, script) in tests.iter().zip(&scripts) {
        let index = built.iter().position(|(modules, _)| *modules == script.modules).unwrap_or(built.len());
        if index == built.len() {
            built.push((&script.modules, subject(arguments, &recipe, &script.modules)?));
        }
        let Bench { computer, trace, checker } = built[index].1.bench(&arguments.storage)?;
        let runner = Runner::boot(computer, trace, arguments.check.then_some(checker), arguments.max_cycles)?;
        let name = path.display().to_string();
        let outcome = runner.run(&name, script);
        show(arguments, (tests.len() > 1).then_some(&name), &outcome)?;
        (passed, failed) = (passed + outcome.passed, failed + outcome.failed);
    }
    streams::print(format!("{passed} passed, {failed} failed\n").as_bytes())?;
    Ok(failed == 0)
}

/// What to build, and the files of tests. A project serves if no file is named, or only tests of its own.
fn choose(arguments: &Arguments) -> Result<(Recipe, Vec<PathBuf>), Diagnostic> {
    let Arguments { tests, build, recipe, .. } = arguments;
    let is_listed = |project: &Project, path: &PathBuf| {
        project.tests.iter().any(|own| own.canonicalize().ok() == path.canonicalize().ok())
    };
    let project = if build.is_empty() && arguments.image.is_none() { Project::around_here()? } else { None };
    let (mut recipe, tests) = match project.filter(|own| tests.iter().all(|path| is_listed(own, path))) {
        Some(project) => {
            let tests = if tests.is_empty() { project.tests.clone() } else { tests.clone() };
            (recipe.clone().within(project.for_tests()), tests)
        }
        None => (recipe.clone(), tests.clone()),
    };
    recipe.files.extend(build.iter().cloned());
    let error = Diagnostic::error("there are no tests to run");
    let help = format!("name their files, or list them as `tests` in a {}", Project::FILE);
    if tests.is_empty() { Err(error.help(help)) } else { Ok((recipe, tests)) }
}

/// An image with the modules that a file requires.
fn subject(arguments: &Arguments, recipe: &Recipe, modules: &[String]) -> Result<Subject, Diagnostic> {
    if let Some(path) = &arguments.image {
        recipe.refuse_for_an_image()?;
        if recipe.ingredients.entry.is_some() {
            return Err(Diagnostic::error("--entry is for source, and the image has been built already"));
        }
        return Existing::at(path, None, recipe.board.clone()).load(&[]);
    }
    recipe.subject(&[modules, &arguments.storage.modules(), &[tester::MODULE.into()]].concat())
}

/// With the name of the file, it shows the totals for that.
fn show(arguments: &Arguments, name: Option<&str>, outcome: &Outcome) -> Result<(), Diagnostic> {
    let mut rows: Vec<_> = outcome.transcript.lines().filter(|_| arguments.verbose).map(printable).collect();
    rows.extend(outcome.failures.iter().cloned());
    if let Some(name) = name {
        rows.push(printable(&format!("{name}: {} passed, {} failed", outcome.passed, outcome.failed)));
    }
    streams::print(rows.iter().map(|row| format!("{row}\n")).collect::<String>().as_bytes())?;
    outcome.warnings.iter().for_each(streams::report);
    Ok(())
}
