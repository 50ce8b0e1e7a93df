//! Writes a record as threaded code. kernel/thread.s describes the tokens.

use std::collections::{HashMap, HashSet};

use super::checks;
use super::tokens::Tokens;
use crate::foundations::isa::named::JSR;
use crate::stage1::program::Mark;
use crate::stage1::program::{Label, Record, Step, Xt};
use crate::stage2::optimizer::generated::{Generated, Link};
use crate::stage2::optimizer::guard::Guard;
use crate::stage2::optimizer::ir::Width;
use crate::stage2::optimizer::library::Literal;
use crate::stage2::optimizer::library::{Callee, Library};
use crate::stage2::optimizer::primitive::Primitive;
use crate::stage2::optimizer::runtime::Runtime;
use crate::stage2::optimizer::summary::{Effect, Summary};

const EXIT: u8 = 0;
const ZERO: u8 = 0x10;
const SKIP: u8 = 0x11;
const WORD: u8 = 0x20;
const LONGEST_SKIP: isize = 15;
/// Stands for the start of the definition, which a last call of itself goes back to.
const START: Label = Label(u32::MAX);

/// The forms of a branch, shortest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Skip,
    Byte,
    Anywhere,
}

struct Writer<'a> {
    words: &'a Library,
    runtime: &'a Runtime,
    record: &'a Record,
    own: Xt,
    tokens: &'a Tokens,
    bytes: Vec<u8>,
    links: Vec<(u16, Link)>,
    calls: Vec<Xt>,
    /// Each label's offset in this round, and in the last.
    labels: HashMap<Label, usize>,
    previous: HashMap<Label, usize>,
    /// By step: the form that each branch has been found to need.
    reach: Vec<Reach>,
    /// The labels that have been branched to, and whether control can run on past the last token.
    targets: HashSet<Label>,
    runs_on: bool,
}

pub fn threaded(
    words: &Library,
    runtime: &Runtime,
    tokens: &Tokens,
    (own, record): (Xt, &Record),
    summary: Summary,
) -> Generated {
    let checks =
        if record.checked { checks::place(words, own, record, summary.effect) } else { Default::default() };
    let (mut previous, mut reach) = (HashMap::new(), vec![Reach::Skip; record.steps.len()]);
    let is_guarded = words.get(own).is_some_and(|word| word.is_guarded);
    let guard =
        is_guarded.then(|| Guard::of(summary.effect, summary.keeps_cells, record.checked).code(runtime));
    // Branches only ever grow, so this ends.
    loop {
        let ((bytes, links), (calls, labels, targets)) =
            (guard.clone().unwrap_or_default(), Default::default());
        let mut writer = Writer {
            words,
            runtime,
            record,
            own,
            tokens,
            bytes,
            links,
            calls,
            labels,
            previous,
            reach: reach.clone(),
            targets,
            runs_on: true,
        };
        let mut marks = Vec::new();
        writer.begin();
        let mut index = 0;
        while let Some((_, span)) = record.steps.get(index).filter(|_| !writer.is_finished()) {
            marks.push(Mark { offset: writer.bytes.len() as u16, place: *span, inlined: None });
            if let Some(&cells) = checks.get(&index) {
                writer.call(runtime.routines.need[usize::from(cells)]);
            }
            index += writer.step(index, checks.contains_key(&(index + 1)));
        }
        if writer.labels == writer.previous && writer.reach == reach {
            let generated = Generated::of(writer.bytes, writer.links, summary, marks);
            return Generated { threaded_calls: Some(writer.calls), ..generated };
        }
        // Distances are judged only once the offsets fit the branches as they are.
        previous = if writer.reach == reach { writer.labels } else { HashMap::new() };
        reach = writer.reach;
    }
}

impl Writer<'_> {
    fn begin(&mut self) {
        for name in self.record.after_does.then_some("push_ay").into_iter().chain(["dolist"]) {
            self.bytes.push(JSR);
            self.link(Link::Address(self.runtime.thread_routines[name]), 2);
        }
        self.labels.insert(START, self.bytes.len());
    }

    fn link(&mut self, link: Link, size: usize) {
        self.links.push((self.bytes.len() as u16, link));
        self.bytes.resize(self.bytes.len() + size, 0);
    }

    /// Whether no more of the definition can be reached.
    fn is_finished(&self) -> bool {
        let is_passed = |label| self.labels.get(label).is_some_and(|&offset| offset < self.bytes.len());
        !self.runs_on && self.targets.iter().all(is_passed)
    }

    fn exit(&mut self) {
        self.bytes.push(EXIT);
        self.runs_on = false;
    }

    /// Writes the step at `index`, and with it the next if they join and no check parts them.
    fn step(&mut self, index: usize, check_follows: bool) -> usize {
        let next = self.record.steps.get(index + 1).map(|(step, _)| step).filter(|_| !check_follows);
        let primitive = |xt| self.words.get(xt).and_then(|word| word.primitive);
        let fetches =
            matches!(next, Some(Step::Call(xt)) if primitive(*xt) == Some(Primitive::Fetch(Width::Cell)));
        if let Some(offset) = self.system_variable(&self.record.steps[index].0).filter(|_| fetches) {
            self.routine("thread_fetch");
            self.bytes.push(offset);
            return 2;
        }
        match (&self.record.steps[index].0, next) {
            (Step::Call(xt), Some(Step::Exit)) if *xt == self.own => {
                self.branch(index, START, None);
                return 2;
            }
            // Such a call may be part of an endless round of last calls.
            (Step::Call(xt), Some(Step::Exit))
                if self.words.summary(*xt).effect == Effect::Varies && !self.record.system =>
            {
                self.with_address("thread_tail", *xt);
                self.runs_on = false;
                return 2;
            }
            (Step::Call(xt), Some(Step::JumpIfZero(label))) if primitive(*xt) == Some(Primitive::Loop) => {
                if self.reach[index] < Reach::Anywhere {
                    self.branch(index, *label, Some("thread_loop"));
                    return 2;
                }
                self.word(*xt);
            }
            (Step::Call(xt), _) => self.word(*xt),
            (Step::Literal(value), _) => self.literal(*value),
            (Step::Address(number), _) => self.literal(number.value),
            (Step::Linked(number), _) => self.linked(*number),
            (Step::Text(text), _) => {
                self.routine("thread_string");
                self.bytes.push(text.len() as u8);
                self.bytes.extend(text);
            }
            (Step::Label(label), _) => {
                self.labels.insert(*label, self.bytes.len());
                self.runs_on = true;
            }
            (Step::Jump(label), _) if self.only_exits(*label) => self.exit(),
            (Step::Jump(label), _) => self.branch(index, *label, None),
            (Step::JumpIfZero(label), _) => self.branch(index, *label, Some("thread_zero_branch")),
            (Step::Exit | Step::Does, _) if !self.runs_on => {}
            (Step::Exit | Step::Does, _) => self.exit(),
        }
        1
    }

    /// How far into the system's variables the address is that a step of the system's gives.
    fn system_variable(&self, step: &Step) -> Option<u8> {
        let address = match step {
            Step::Literal(value) => *value,
            Step::Call(xt) if *xt != self.own => {
                let Callee::Constant(Literal::Known(value)) = self.words.callee(*xt) else { return None };
                value
            }
            _ => return None,
        };
        address.wrapping_sub(self.runtime.near_variables).try_into().ok().filter(|_| self.record.system)
    }

    fn only_exits(&self, label: Label) -> bool {
        let steps = self.record.steps.iter().map(|(step, _)| step);
        steps.skip_while(|&step| *step != Step::Label(label)).find(|step| !matches!(step, Step::Label(_)))
            == Some(&Step::Exit)
    }

    fn word(&mut self, xt: Xt) {
        let by_value = self.words.get(xt).is_some_and(|word| word.by_value);
        match self.words.callee(xt) {
            // A user's constant keeps its name for SEE, unless the number is shorter.
            Callee::Constant(Literal::Known(value)) if by_value || value < ZERO.into() => self.literal(value),
            Callee::Constant(Literal::Linked(number)) if by_value => self.linked(number),
            _ => self.call(xt),
        }
    }

    fn routine(&mut self, name: &'static str) {
        self.call(self.runtime.thread_routines[name]);
    }

    fn with_address(&mut self, routine: &'static str, address: Xt) {
        self.routine(routine);
        self.link(Link::Address(address), 2);
    }

    fn call(&mut self, xt: Xt) {
        self.calls.push(xt);
        match self.tokens.entry(xt) {
            Some(entry) => self.bytes.push(WORD + entry),
            // The routine for far calls is never far itself.
            None if self.tokens.is_far(xt) && xt != self.runtime.thread_routines["thread_call"] => {
                self.with_address("thread_call", xt)
            }
            None => self.link(Link::Call(xt), 2),
        }
    }

    fn linked(&mut self, number: u32) {
        self.routine("thread_cell");
        (0..2).for_each(|half| self.link(Link::Half(number, half), 1));
    }

    /// A routine that makes this number from one byte.
    fn short_form(&self, value: u16) -> Option<(&'static str, u8)> {
        let forms =
            [("thread_byte", 0), ("thread_minus", 0xff00), ("thread_variable", self.runtime.near_variables)];
        forms
            .into_iter()
            .find_map(|(routine, base)| Some((routine, value.wrapping_sub(base).try_into().ok()?)))
    }

    fn literal(&mut self, value: u16) {
        match self.short_form(value) {
            _ if value == 0 => self.bytes.push(ZERO),
            _ if value < ZERO.into() => self.bytes.push(value as u8),
            Some((routine, byte)) => {
                self.routine(routine);
                self.bytes.push(byte);
            }
            None => {
                self.routine("thread_cell");
                self.bytes.extend(value.to_le_bytes());
            }
        }
    }

    /// A branch by a conditional routine, or one that is always taken.
    fn branch(&mut self, index: usize, label: Label, conditional: Option<&'static str>) {
        self.targets.insert(label);
        self.runs_on = conditional.is_some();
        let target = self.previous.get(&label).copied();
        let distance = |end: usize| target.map(|target| target as isize - end as isize);
        if self.reach[index] == Reach::Skip && conditional == Some("thread_zero_branch") {
            let distance = distance(self.bytes.len() + 1).unwrap_or(1);
            self.bytes.push(SKIP.wrapping_add(distance as u8).wrapping_sub(1));
            self.reach[index] =
                if (1..=LONGEST_SKIP).contains(&distance) { Reach::Skip } else { Reach::Byte };
        } else if self.reach[index] < Reach::Anywhere {
            self.routine(conditional.unwrap_or("thread_branch"));
            let distance = distance(self.bytes.len() + 1).unwrap_or(0);
            self.bytes.push(distance as u8);
            self.reach[index] = if i8::try_from(distance).is_ok() { Reach::Byte } else { Reach::Anywhere };
        } else {
            if conditional.is_some() {
                self.routine("zero_equal");
                self.bytes.push(SKIP);
            }
            let start = self.bytes.len();
            self.with_address(
                "thread_jump",
                self.own.item.at(self.own.offset.wrapping_add(target.unwrap_or(0) as u16)),
            );
            if conditional.is_some() {
                self.bytes[start - 1] += (self.bytes.len() - start - 1) as u8;
            }
        }
    }
}
