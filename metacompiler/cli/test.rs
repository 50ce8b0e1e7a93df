//! `kiln test`: files of `T{ -> }T` tests, each typed at the prompt of a freshly booted board.

use std::path::PathBuf;

use super::ingredients::Ingredients;
use super::recipe::Recipe;
use super::storage::Storage;
use super::streams;
use super::subject::{Bench, Existing, Subject};
use crate::foundations::text::Diagnostic;
use crate::stage2::outputs::printable;
use crate::tools::tester::{self, Outcome, Runner};
use crate::tools::upload::Script;

pub const EXAMPLES: &str = "\
Examples:
  kiln test stack.fs strings.fs              each file on a fresh board
  kiln test --build game.fs game-tests.fs    test the optimised code in the ROM
  kiln test --board hb6502 --check tests.fs";

#[derive(clap::Args)]
pub struct Arguments {
    /// Forth source with lines such as `T{ 1 2 + -> 3 }T`
    #[arg(value_name = "FILE", required = true)]
    tests: Vec<PathBuf>,

    /// Compile this source into the ROM first; may be repeated
    #[arg(long, value_name = "FILE")]
    build: Vec<PathBuf>,

    /// Use this image, built with `--with tester --emit elf`
    #[arg(long, conflicts_with = "build", conflicts_with_all = Ingredients::flags())]
    image: Option<PathBuf>,

    #[command(flatten)]
    recipe: Recipe,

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
}

/// Gives whether every test passed.
pub fn test(arguments: &Arguments) -> Result<bool, Diagnostic> {
    let scripts = arguments.tests.iter().map(|path| Script::read(std::slice::from_ref(path)));
    let scripts = scripts.collect::<Result<Vec<_>, _>>()?;
    let (mut passed, mut failed) = (0, 0);
    let mut built: Vec<(&[String], Subject)> = Vec::new();
    for (path, script) in arguments.tests.iter().zip(&scripts) {
        let index = built.iter().position(|(modules, _)| *modules == script.modules).unwrap_or(built.len());
        if index == built.len() {
            built.push((&script.modules, subject(arguments, &script.modules)?));
        }
        let Bench { computer, trace, checker } = built[index].1.bench(&arguments.storage)?;
        let runner = Runner::boot(computer, trace, arguments.check.then_some(checker), arguments.max_cycles)?;
        let name = path.display().to_string();
        let outcome = runner.run(&name, script);
        show(arguments, &name, &outcome)?;
        (passed, failed) = (passed + outcome.passed, failed + outcome.failed);
    }
    streams::print(format!("{passed} passed, {failed} failed\n").as_bytes())?;
    Ok(failed == 0)
}

/// An image with the modules that a file requires.
fn subject(arguments: &Arguments, modules: &[String]) -> Result<Subject, Diagnostic> {
    if let Some(path) = &arguments.image {
        return Existing::at(path, None, arguments.recipe.board.clone()).load(&[]);
    }
    let modules = [modules, &arguments.storage.modules(), &[tester::MODULE.into()]].concat();
    arguments.recipe.build(&arguments.recipe.ingredients.options(&arguments.build, &modules))
}

fn show(arguments: &Arguments, name: &str, outcome: &Outcome) -> Result<(), Diagnostic> {
    let mut rows: Vec<_> = outcome.transcript.lines().filter(|_| arguments.verbose).map(printable).collect();
    rows.extend(outcome.failures.iter().cloned());
    if arguments.tests.len() > 1 {
        rows.push(printable(&format!("{name}: {} passed, {} failed", outcome.passed, outcome.failed)));
    }
    streams::print(rows.iter().map(|row| format!("{row}\n")).collect::<String>().as_bytes())?;
    outcome.warnings.iter().for_each(streams::report);
    Ok(())
}
