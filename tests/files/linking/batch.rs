//! The programs that share a build, and the `main` that calls some of them.

use fastrand::Rng;

use super::board::Family;
use super::generate::{self, Program, Rules};

const PROGRAMS: usize = 10;
const PRELUDE: &str = include_str!("prelude.fs");

#[derive(Clone)]
pub struct Batch {
    pub family: Family,
    pub rules: Rules,
    pub level: &'static str,
    /// Whether the stripped image is built a second time, with `--bare`.
    pub compares_bare: bool,
    pub board_seed: u64,
    pub programs: Vec<Program>,
}

impl Batch {
    pub fn new(seed: u64, family: Family) -> Self {
        let mut rng = Rng::with_seed(seed.wrapping_mul(8) + family as u64);
        let rules = Rules { far_differences: rng.u8(..6) == 0, unbroken_ram: !family.is_random() };
        let surely_called = rng.usize(..PROGRAMS);
        let program = |number| {
            let is_called = number == surely_called || rng.u8(..5) > 0;
            generate::program(rng.fork(), number, is_called, rules)
        };
        let programs = (0..PROGRAMS).map(program).collect();
        let level = rng.choice(["none", "speed", "speed", "size"]).unwrap();
        Self { family, rules, level, compares_bare: rng.u8(..4) == 0, board_seed: rng.u64(..), programs }
    }

    /// The batch as two, each with half of the programs.
    pub fn halves(&self) -> [Self; 2] {
        let (front, back) = self.programs.split_at(self.programs.len() / 2);
        [front, back].map(|programs| Self { programs: programs.into(), ..self.clone() })
    }

    pub fn called(&self) -> impl Iterator<Item = &Program> {
        self.programs.iter().filter(|program| program.is_called)
    }

    pub fn source(&self) -> String {
        let borrows = self.programs.iter().any(|program| program.borrows);
        let mut source = format!("{PRELUDE}\n{}", if borrows { generate::BORROWED } else { "" });
        for program in &self.programs {
            source += &format!("\n{}", program.source);
        }
        let calls: String = self.called().map(|program| format!("  {} cr", program.word)).collect();
        source + &format!("\n: main ( -- ){calls}  .\" end\" bye ;\n")
    }

    /// What `main` must print: a line for each program that it calls.
    pub fn expected(&self) -> String {
        self.called().map(|program| format!("{}\n", program.output)).collect::<String>() + "end"
    }

    /// A sum over the programs.
    pub fn total(&self, amount: impl Fn(&Program) -> usize) -> usize {
        self.programs.iter().map(amount).sum()
    }
}
