//! `inlined`, after a private word of the system's: the word leaves ROM, and what it does is
//! written into each definition that names it. That pays for a constant or a word used once.

use std::collections::HashMap;

use super::Host;
use super::faults::Failure;
use super::hooks::{Resume, Served};
use super::spaces::Space;
use crate::foundations::text::Diagnostic;
use crate::stage2::optimizer::library::Callee;
use crate::stage2::optimizer::record::{Label, Record, Step, Xt};

const COMPILE_ONLY: u8 = 0x40;

#[derive(Clone)]
enum Body {
    Number(u16),
    Steps(Record),
}

#[derive(Clone, Default)]
pub struct Inlined {
    bodies: HashMap<String, Body>,
    /// Those that the open definition has named. The resident compiler has called `inlined` for each.
    pub wanted: Vec<Record>,
}

impl Host<'_> {
    pub(super) fn take_out_of_rom(&mut self) -> Served {
        let entry = self.dictionary.entries().last().filter(|entry| entry.private && entry.closed);
        let entry = entry.filter(|entry| entry.code.end == self.here(Space::Rom) && entry.parts.len() <= 1);
        // The data of a word made by CREATE in ROM would follow the code that is about to go.
        let entry = entry.filter(|entry| !entry.created || self.spaces.chosen == Space::Ram);
        let body = entry.and_then(|entry| match self.words().callee(Xt(entry.code.start)) {
            Callee::Constant(value) => Some(Body::Number(value)),
            Callee::Word(word) => {
                let is_plain = |record: &Record| {
                    !record.unaccounted && record.calls().all(|xt| xt.0 != entry.code.start)
                };
                word.record.clone().filter(is_plain).map(Body::Steps)
            }
            _ => None,
        });
        let Some(body) = body else {
            let error = Diagnostic::error("this word cannot be inlined")
                .note("it must be a private constant, or a plain colon definition without RECURSE");
            return Err(self.locate(error, self.token()));
        };
        self.evict_private_header();
        if let Some(entry) = self.dictionary.pop() {
            let (mut before, now) = (entry.before, self.fill());
            before.ram = now.ram;
            self.rewind(before, now);
            self.inlined.bodies.insert(entry.name, body);
        }
        Ok(Resume::Proceed)
    }

    /// A header for the inlined word of this name, if there is one.
    pub(super) fn lend_inlined(&mut self, name: &str) -> Result<Option<u16>, Failure> {
        let Some(body) = self.inlined.bodies.get(name).cloned() else { return Ok(None) };
        if !self.is_interpreter_searching() {
            let error = Diagnostic::error(format!("`{name}` is inlined, so it has no execution token"));
            return Err(self.locate(error, self.token()));
        }
        Ok(Some(match body {
            Body::Number(value) => self.lend_number(name, value),
            Body::Steps(record) => {
                self.inlined.wanted.push(record);
                self.lend_header(COMPILE_ONLY, self.at.host_inlined, name)
            }
        }))
    }

    /// Writes out the inlined words in a record. If there are any, its resident code is of no use.
    pub(super) fn expand_inlined(&mut self, record: &mut Record) -> bool {
        let mut wanted = std::mem::take(&mut self.inlined.wanted).into_iter();
        let (any, mut free) = (wanted.len() > 0, labels_in(record));
        for (step, span) in std::mem::take(&mut record.steps) {
            let is_inlined = step == Step::Call(Xt(self.at.host_inlined));
            let Some(mut body) = is_inlined.then(|| wanted.next()).flatten() else {
                record.steps.push((step, span));
                continue;
            };
            let end = Label(free + labels_in(&body));
            body.steps.pop();
            let has_exit = body.steps.iter().any(|(step, _)| *step == Step::Exit);
            for (step, _) in &mut body.steps {
                match step {
                    Step::Label(label) | Step::Jump(label) | Step::JumpIfZero(label) => label.0 += free,
                    Step::Exit => *step = Step::Jump(end),
                    _ => {}
                }
            }
            record.steps.append(&mut body.steps);
            record.steps.extend(has_exit.then_some((Step::Label(end), span)));
            free = end.0 + 1;
        }
        any
    }
}

/// The lowest number from which no label is in use.
fn labels_in(record: &Record) -> u32 {
    let after = |step: &Step| if let Step::Label(label) = step { label.0 + 1 } else { 0 };
    record.steps.iter().map(|(step, _)| after(step)).max().unwrap_or(0)
}
