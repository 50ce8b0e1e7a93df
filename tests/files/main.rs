//! Makes a test, in each configuration, of every Forth file in tests/forth and tests/cases, and of
//! the source that each property test generates. It also runs the random programs and the benchmarks.

mod benchmarks;
mod case;
mod differential;
mod linking;
mod model;
#[path = "../support/mod.rs"]
pub mod support;
mod unit;

use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};
use support::{CONFIGURATIONS, Configuration};

fn main() -> ExitCode {
    let mut trials = Vec::new();
    for path in support::files("tests/forth", "fs") {
        trials.extend(everywhere(format!("forth::{}", support::stem(&path)), move |configuration| {
            unit::check(&path.to_string_lossy(), &support::read(&path), configuration);
        }));
    }
    for path in support::files("tests/cases", "fs") {
        let name = format!("cases::{}", support::stem(&path));
        trials.extend(everywhere(name, move |configuration| case::check(&path, configuration)));
    }
    for (name, generator) in model::GENERATORS {
        trials.extend(everywhere(format!("model::{name}"), move |configuration| {
            unit::check(name, &model::source(generator, configuration), configuration);
        }));
    }
    trials.extend(benchmarks::trials());
    trials.extend(differential::trials());
    trials.extend(linking::trials());
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn everywhere(name: String, check: impl Fn(&Configuration) + Clone + Send + 'static) -> Vec<Trial> {
    // `make test` runs the first configuration, and one other that the name chooses.
    let chosen = name.bytes().map(usize::from).sum::<usize>() % (CONFIGURATIONS.len() - 1) + 1;
    let trial = |(index, configuration): (usize, &'static Configuration)| {
        let check = check.clone();
        let is_run = index == 0 || index == chosen || support::is_thorough();
        let trial = Trial::test(format!("{name}::{}", configuration.name), move || {
            check(configuration);
            Ok(())
        });
        trial.with_ignored_flag(!is_run)
    };
    CONFIGURATIONS.iter().enumerate().map(trial).collect()
}
