//! The calls that try a program out. Each is typed at the prompt, or is a part of a stripped image's
//! entry word, so none has a control structure.

use super::templates::Role;
use super::{Callee, Writer};
use crate::differential::model::Model;
use crate::differential::program::{Line, Program, tokens};

/// A program, and the model when it has run that program's calls so far.
pub struct Caller {
    pub program: Program,
    model: Model,
}

impl Caller {
    pub fn new(definitions: Vec<Line>, model: &Model) -> Self {
        let mut model = model.clone();
        for line in &definitions {
            assert!(model.define(line).is_some(), "the generator wrote nonsense: {}", line.join(" "));
        }
        Self { program: Program { definitions, calls: Vec::new() }, model }
    }

    /// Adds at most this many calls that the model accepts. `write` is told how many it has refused.
    pub fn try_some(&mut self, count: usize, mut write: impl FnMut(usize) -> Line) {
        let (mut accepted, mut refused) = (0, 0);
        while accepted < count && refused <= count {
            let (call, mut after) = (write(refused), self.model.clone());
            if after.call(&call).is_some() {
                self.model = after;
                self.program.calls.push(call);
                accepted += 1;
            } else {
                refused += 1;
            }
        }
    }
}

impl Writer {
    /// Calls the words, changes their data in between, and reports on it. Some words are called
    /// only once or only by other words, and most never have their token taken.
    pub fn exercise(&mut self, caller: &mut Caller) {
        self.visible = self.phrases.clone();
        self.at_prompt = true;
        for callee in self.callees.clone() {
            let is_used = caller.program.definitions.iter().any(|line| line.contains(&callee.name));
            let count = self.one_of(if is_used { &[0, 0, 1, 3] } else { &[1, 2, 3, 3] });
            let catches = self.one_in(3);
            caller.try_some(count, |refused| {
                // Only `try` can take a THROW.
                let is_direct = refused < count && !(catches && self.one_in(2));
                self.trial(&callee, is_direct)
            });
            if let Some(phrase) = self.phrase(Role::Prompt) {
                caller.try_some(1, |_| self.line_of(&phrase));
            }
        }
        caller.try_some(1, |_| tokens("_report@@"));
    }

    /// A call, sometimes with a cell to spare under the word's inputs.
    pub fn trial(&mut self, callee: &Callee, is_direct: bool) -> Line {
        let Callee { name, takes, leaves, optional, filter, pointers } = callee;
        let spare = self.rng.usize(..2);
        let inputs: String = (0..takes + spare).map(|_| self.input(is_direct)).collect();
        let call = if is_direct {
            format!("{name} {} {}", if *optional { ".maybe" } else { "" }, ". ".repeat(leaves + spare))
        } else {
            format!("'~{name} try")
        };
        self.line_of(&format!("{inputs} {filter} {pointers} {call}"))
    }

    /// A number, or for a direct call sometimes one that the compiler cannot know.
    fn input(&mut self, is_direct: bool) -> String {
        if is_direct && self.one_in(3) { format!("table {} + @ ", self.rng.u8(..)) } else { "<n> ".into() }
    }
}
