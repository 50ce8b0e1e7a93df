//! Tests of the linker: random programs that reach their code and data only through disguised
//! addresses must print what the generator expects, whole and stripped, and keep nothing dead.
//!
//! A seed makes one batch of programs, its board and its options. `KILN_SEED` is the first seed,
//! and `KILN_PROGRAMS` the number of programs that each test must run.

mod batch;
mod board;
mod check;
mod generate;

use batch::Batch;
use board::Family;
use check::{Census, Failure};
use libtest_mimic::{Failed, Trial};

use crate::differential::setting;

const PROGRAMS: u64 = 40;
/// Beyond the first, one batch for each so many programs may be too large for its random board.
const PROGRAMS_PER_MISFIT: usize = 150;

const FAMILIES: [(&str, Family); 5] = [
    ("cmos", Family::Cmos),
    ("nmos", Family::Nmos),
    ("c64", Family::C64),
    ("holes", Family::Holes),
    ("tight", Family::Tight),
];

pub fn trials() -> Vec<Trial> {
    let trial = |(name, family)| Trial::test(format!("linking::{name}"), move || run(name, family));
    FAMILIES.map(trial).into()
}

fn run(name: &str, family: Family) -> Result<(), Failed> {
    let wanted =
        setting("KILN_PROGRAMS", PROGRAMS / if crate::support::is_thorough() { 1 } else { 4 }) as usize;
    let mut seed = setting("KILN_SEED", 0);
    let mut census = Census::default();
    while census.programs < wanted {
        let batch = Batch::new(seed, family);
        let again = format!("KILN_SEED={seed} KILN_PROGRAMS=1 make test ONLY=linking::{name}");
        if let Err(failure) = check::check(&batch, &mut census) {
            if !failure.is_misfit(family) {
                eprintln!("seed {seed} fails, and is being reduced: {}", failure.report);
                return Err(format!("seed {seed}: {}\nTo repeat it: {again}", reduce(batch, failure)).into());
            }
            census.misfits += 1;
            if census.misfits > 1 + wanted / PROGRAMS_PER_MISFIT {
                return Err(
                    format!("too many do not fit: {census}\nThe last is seed {seed}: {failure}").into()
                );
            }
        }
        seed += 1;
    }
    if std::env::var_os("KILN_PROGRAMS").is_some() {
        print!("{census}: ");
    }
    Ok(())
}

/// The same kind of failure, without the programs that it does not need.
fn reduce(mut batch: Batch, mut failure: Failure) -> Failure {
    for index in (0..batch.programs.len()).rev() {
        let mut fewer = batch.clone();
        fewer.programs.remove(index);
        match check::check(&fewer, &mut Census::default()) {
            Err(other) if other.fault == failure.fault => (batch, failure) = (fewer, other),
            _ => {}
        }
    }
    failure
}
