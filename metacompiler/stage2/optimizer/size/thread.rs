//! Writes a record as threaded code. kernel/thread.s describes the tokens.

use std::collections::{HashMap, HashSet};

use super::{JSR, Tokens, checks};
use crate::foundations::text::Diagnostic;
use crate::stage2::optimizer::ir::Width;
use crate::stage2::optimizer::library::{Callee, Effect, Summary, Words};
use crate::stage2::optimizer::primitive::Primitive;
use crate::stage2::optimizer::record::{Label, Record, Step, Xt};
use crate::stage2::optimizer::{Generated, Runtime, Source};
use crate::target::system::Kernel;

const EXIT: u8 = 0;
const ZERO: u8 = 0x10;
const SKIP: u8 = 0x11;
const WORD: u8 = 0x20;
const LONGEST_SKIP: isize = 15;
/// Stands for the start of the definition, which a last call of itself goes back to.
const START: Label = Label(u32::MAX);

const ROUTINES: [&str; 15] = [
    "dolist",
    "push_ay",
    "zero_equal",
    "thread_byte",
    "thread_minus",
    "thread_variable",
    "thread_fetch",
    "thread_cell",
    "thread_string",
    "thread_loop",
    "thread_zero_branch",
    "thread_branch",
    "thread_jump",
    "thread_tail",
    "thread_call",
];

/// What the generator must know of the inner interpreter.
#[derive(Clone)]
pub struct Threading {
    routines: HashMap<&'static str, Xt>,
    near_variables: u16,
    page: u16,
    /// The first token of a call by address.
    far: u8,
}

impl Threading {
    pub fn new(kernel: &Kernel) -> Result<Self, Diagnostic> {
        Ok(Self {
            routines: ROUTINES
                .into_iter()
                .map(|name| Ok((name, Xt(kernel.required(name)?))))
                .collect::<Result<_, Diagnostic>>()?,
            near_variables: kernel.required("near_variables")?,
            far: kernel.required("TOKEN_FAR")? as u8,
            page: kernel.required("THREAD_PAGE")?,
        })
    }
}

/// The forms of a branch, shortest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Reach {
    Skip,
    Byte,
    Anywhere,
}

struct Writer<'a> {
    words: Words<'a>,
    threading: &'a Threading,
    record: &'a Record,
    own: Xt,
    tokens: Tokens,
    bytes: Vec<u8>,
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

pub fn generate(
    words: Words,
    runtime: &Runtime,
    tokens: &mut Tokens,
    own: Xt,
    record: &Record,
    summary: Summary,
) -> Generated {
    let checks =
        if record.checked { checks::place(words, own, record, summary.effect) } else { Default::default() };
    let (mut previous, mut reach) = (HashMap::new(), vec![Reach::Skip; record.steps.len()]);
    // Branches only ever grow, so this ends.
    loop {
        let threading = &runtime.threading;
        let (bytes, calls, labels, targets) = Default::default();
        let mut writer = Writer {
            words,
            threading,
            record,
            own,
            tokens: tokens.clone(),
            bytes,
            calls,
            labels,
            previous,
            reach: reach.clone(),
            targets,
            runs_on: true,
        };
        let mut sources = Vec::new();
        writer.begin();
        let mut index = 0;
        while let Some((_, span)) = record.steps.get(index).filter(|_| !writer.is_finished()) {
            sources.push(Source { offset: writer.bytes.len() as u16, span: span.clone(), inlined: None });
            if let Some(&cells) = checks.get(&index) {
                writer.call(Xt(runtime.routines.need[usize::from(cells)]), Some(&format!("need_{cells}")));
            }
            index += writer.step(index, checks.contains_key(&(index + 1)));
        }
        if writer.labels == writer.previous && writer.reach == reach {
            *tokens = writer.tokens;
            return Generated {
                threaded_calls: Some(writer.calls),
                is_relocatable: !reach.contains(&Reach::Anywhere),
                ..Generated::of(writer.bytes, summary, sources)
            };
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
            self.bytes.extend(self.threading.routines[name].0.to_le_bytes());
        }
        self.labels.insert(START, self.bytes.len());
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
        let primitive = |xt| self.words.library.get(xt).and_then(|word| word.primitive);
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
                self.with_address("thread_tail", xt.0);
                self.calls.push(*xt);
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
                let Callee::Constant(value) = self.words.callee(*xt) else { return None };
                value
            }
            _ => return None,
        };
        address.wrapping_sub(self.threading.near_variables).try_into().ok().filter(|_| self.record.system)
    }

    fn only_exits(&self, label: Label) -> bool {
        let steps = self.record.steps.iter().map(|(step, _)| step);
        steps.skip_while(|&step| *step != Step::Label(label)).find(|step| !matches!(step, Step::Label(_)))
            == Some(&Step::Exit)
    }

    fn word(&mut self, xt: Xt) {
        let word = self.words.library.get(xt).filter(|_| xt != self.own);
        let name = word.filter(|word| word.system).map(|word| word.name.as_str());
        match word.map(|_| self.words.callee(xt)) {
            _ if name.is_some_and(Tokens::is_common) => self.call(xt, name),
            // A user's constant keeps its name for SEE, unless the number is shorter.
            Some(Callee::Constant(value))
                if value < ZERO.into() || self.record.system && self.short_form(value).is_some() =>
            {
                self.literal(value);
            }
            _ => self.call(xt, name),
        }
    }

    fn routine(&mut self, name: &'static str) {
        self.call(self.threading.routines[name], Some(name));
    }

    fn with_address(&mut self, routine: &'static str, address: u16) {
        self.routine(routine);
        self.bytes.extend(address.to_le_bytes());
    }

    fn call(&mut self, xt: Xt, system: Option<&str>) {
        self.calls.push(xt);
        let [low, high] = xt.0.wrapping_sub(self.threading.page << 8).to_le_bytes();
        match self.tokens.entry(xt, system, !self.record.system) {
            Some(entry) => self.bytes.push(WORD + entry),
            None if high <= !self.threading.far => self.bytes.extend([self.threading.far + high, low]),
            None => self.with_address("thread_call", xt.0),
        }
    }

    /// A routine that makes this number from one byte.
    fn short_form(&self, value: u16) -> Option<(&'static str, u8)> {
        let forms = [
            ("thread_byte", 0),
            ("thread_minus", 0xff00),
            ("thread_variable", self.threading.near_variables),
        ];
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
            None => self.with_address("thread_cell", value),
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
                self.call(self.threading.routines["zero_equal"], Some("0="));
                self.bytes.push(SKIP);
            }
            let start = self.bytes.len();
            self.with_address("thread_jump", self.own.0.wrapping_add(target.unwrap_or(0) as u16));
            if conditional.is_some() {
                self.bytes[start - 1] += (self.bytes.len() - start - 1) as u8;
            }
        }
    }
}
