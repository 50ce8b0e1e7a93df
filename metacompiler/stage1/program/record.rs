//! What the resident compiler was asked to compile: the input of both build-time generators.

use serde::{Deserialize, Serialize};

use super::address::{Address, Number};
use super::source::Place;

/// An execution token.
pub type Xt = Address;

/// A place that may be jumped to. Its number means something within one definition only.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Label(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Step {
    Call(Xt),
    Literal(u16),
    /// A literal that was computed from an address.
    Address(Number),
    /// Stage two's stand-in for such a literal while its value is open: an index into its own list.
    Linked(u32),
    /// A string of at most 255 bytes.
    Text(Vec<u8>),
    Label(Label),
    Jump(Label),
    JumpIfZero(Label),
    Exit,
    /// The end of the defining part of a word. The part after DOES> is a record of its own.
    Does,
}

impl Step {
    /// The literal, if it is one that was computed from an address.
    pub fn address(&self) -> Option<&Number> {
        if let Self::Address(number) = self { Some(number) } else { None }
    }
}

/// A colon definition, or the part of one after DOES>.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Record {
    /// Each step, and the word in the source that compiled it.
    pub steps: Vec<(Step, Option<Place>)>,
    /// Whether the source saw or moved HERE, so that the code may hold more than the steps say.
    pub unaccounted: bool,
    /// Whether it is entered with a created word's data address in A and Y.
    pub after_does: bool,
    /// Whether it must report stack faults.
    pub checked: bool,
    pub system: bool,
}

impl Record {
    pub fn calls(&self) -> impl Iterator<Item = Xt> {
        self.steps.iter().filter_map(|(step, _)| if let Step::Call(xt) = step { Some(*xt) } else { None })
    }

    /// Whether it calls this word, and has more to do afterwards.
    pub fn returns_from(&self, callee: Xt) -> bool {
        self.steps.windows(2).any(|pair| pair[0].0 == Step::Call(callee) && pair[1].0 != Step::Exit)
    }

    /// Whether every label is one that the recorder could have made.
    pub fn is_consistent(&self) -> bool {
        self.steps.iter().all(|(step, _)| match step {
            Step::Label(label) | Step::Jump(label) | Step::JumpIfZero(label) => {
                (label.0 as usize) < self.steps.len()
            }
            Step::Text(text) => text.len() <= 255,
            Step::Linked(_) => false,
            _ => true,
        })
    }

    /// For each step, the number of loops around it.
    pub fn loop_depths(&self) -> Vec<usize> {
        let mut labels = std::collections::HashMap::new();
        let mut change = vec![0isize; self.steps.len() + 1];
        for (index, (step, _)) in self.steps.iter().enumerate() {
            match step {
                Step::Label(label) => _ = labels.insert(*label, index),
                Step::Jump(label) | Step::JumpIfZero(label) => {
                    if let Some(&start) = labels.get(label) {
                        change[start] += 1;
                        change[index + 1] -= 1;
                    }
                }
                _ => {}
            }
        }
        let depths = change.iter().scan(0, |depth, change| {
            *depth += change;
            Some(*depth as usize)
        });
        depths.take(self.steps.len()).collect()
    }
}
