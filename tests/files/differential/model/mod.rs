//! The model: a small Forth in Rust that says what a program must print and leave in memory.
//!
//! It refuses a program that is ill formed, meets an ambiguous condition, or runs too long or too
//! deep. What the standard leaves open, such as a token's value, is noise: each program runs twice,
//! with different noise, and is refused unless both runs agree.

mod compile;
mod machine;
mod words;

use machine::Machine;

use super::program::{Line, Program, text};

const PRELUDE: &str = include_str!("../prelude.fs");

/// The standard words that are shorter in Forth.
const DEFINED: &str = ": -rot rot rot ;  : 2over 3 pick 3 pick ;  : bounds over + swap ;  : char+ 1+ ;
    : 2@ dup cell+ @ swap @ ;  : 2! tuck ! cell+ ! ;  : +! dup @ rot + swap ! ;  : count dup 1+ swap c@ ;
    : , here 2 allot ! ;  : true -1 ;  : false 0 ;";

/// What one call must print, and what the prelude's data must then be.
#[derive(PartialEq)]
pub struct Expected {
    pub output: String,
    pub data: Vec<u8>,
}

#[derive(Clone)]
pub struct Model {
    pub data_start: u16,
    data_size: usize,
    prelude: &'static str,
    machines: [Machine; 2],
}

impl Model {
    /// The model when it has read the prelude.
    pub fn new(data_start: u16) -> Self {
        Self::with_prelude(data_start, PRELUDE)
    }

    /// The same with another prelude, which must define the same words.
    pub fn with_prelude(data_start: u16, prelude: &'static str) -> Self {
        let mut model = Self {
            data_start,
            prelude,
            data_size: 0,
            machines: [0x1234, 0xedc9].map(|noise| Machine::new(data_start, noise)),
        };
        let prelude = model.prelude();
        for (machine, gap) in model.machines.iter_mut().zip([0, 0x8123]) {
            let read = machine.interpret(DEFINED).and_then(|()| machine.interpret(&prelude));
            assert!(read.is_ok(), "the model cannot read the prelude");
            // Where a program's own data lies depends on the programs before it.
            model.data_size = machine.end_shared_data(gap);
        }
        model
    }

    pub fn prelude(&self) -> String {
        format!("{} constant data-start\n{}", self.data_start, self.prelude)
    }

    pub fn define(&mut self, line: &Line) -> Option<()> {
        let text = text(line, 0);
        self.machines.iter_mut().try_for_each(|machine| machine.interpret(&text).ok())
    }

    /// After `None`, the model is of no further use.
    pub fn call(&mut self, line: &Line) -> Option<Expected> {
        self.define(line)?;
        let [one, other] = self.machines.each_mut().map(|machine| Expected {
            output: std::mem::take(&mut machine.output),
            data: machine.memory[..self.data_size].into(),
        });
        (one == other).then_some(one)
    }

    pub fn results(&self, program: &Program) -> Option<Vec<Expected>> {
        let mut model = self.clone();
        program.definitions.iter().try_for_each(|line| model.define(line))?;
        program.calls.iter().map(|line| model.call(line)).collect()
    }
}
