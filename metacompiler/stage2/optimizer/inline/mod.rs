//! Inlining: a record in, a flat list of items out, with small and hot callees spliced in.
//!
//! Bodies come from the callees' records, not from their code, so a word that is inlined in a
//! loop has its own callees weighed again as part of that loop.

mod phrases;

use super::cost::{self, SMALL, Stake};
use super::floats::FloatWord;
use super::generated::Refusal;
use super::ir::{Origin, Width};
use super::library::Literal;
use super::library::{Callee, DISPATCH, Kind, Library, Word};
use super::primitive::Primitive;
use super::range::Range;
use crate::stage1::program::Inlined;
use crate::stage1::program::Place;
use crate::stage1::program::{Id, Label, Record, Step, Xt};

/// What one definition may gain by inlining callees that are not small: as a rule, and where ROM is plentiful.
const BUDGETS: [usize; 2] = [320, 1600];
/// What it may take in besides, of words that nothing else calls.
const ONLY_CALLS_BUDGET: usize = 600;
/// The most that a recursive word may cost, with its copies, to be inlined once in itself.
const UNFOLDED: usize = 72;
/// The label that a last call of the word itself jumps back to.
const START: Label = Label(0);
const MAX_DEPTH: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Policy {
    Nothing,
    /// Only what makes the code shorter.
    Tiny,
    Small,
    Hot,
    Lavish,
}

/// What is known of a word's surroundings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Context {
    /// Whether every word has one form, so that a callee which is inlined everywhere needs no code.
    pub is_whole: bool,
    /// The range of each argument, from the top of the stack down.
    pub arguments: Vec<Range>,
    /// Whether to show what every floating-point word does, for an analysis.
    pub opens_floats: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Primitive(Primitive, Xt),
    /// A floating-point word that is not worth more room than its call.
    ColdFloat(FloatWord, Xt),
    Literal(u16),
    Linked(u32),
    /// An address that comes from an item.
    Pointer(u16, Id),
    /// Pushes A and Y, at the start of the part after DOES>.
    DataAddress,
    Text(Vec<u8>),
    Call(Xt),
    Label(Label),
    Jump(Label),
    JumpIfZero(Label),
    Exit,
}

impl Item {
    fn address(value: u16, table: Option<Id>) -> Self {
        table.map_or(Self::Literal(value), |table| Self::Pointer(value, table))
    }

    fn of(literal: Literal, table: Option<Id>) -> Self {
        match literal {
            Literal::Known(value) => Self::address(value, table),
            Literal::Linked(number) => Self::Linked(number),
        }
    }
}

/// Where an item came from.
#[derive(Clone, Debug)]
pub struct Provenance {
    pub span: Option<Place>,
    /// The inlined word that it is part of, if any.
    pub inlined: Option<Inlined>,
}

impl Provenance {
    /// What the code of `word` is part of, if it is inlined here.
    fn entering(&self, word: Xt) -> Option<Inlined> {
        let call = self.inlined.map_or(self.span, |outer| outer.call);
        Some(Inlined { word, call })
    }
}

/// An item's index is its [`Origin`].
#[derive(Default)]
pub struct Flat {
    pub items: Vec<Item>,
    pub provenance: Vec<Provenance>,
    labels: u32,
}

impl Flat {
    pub fn span(&self, origin: Origin) -> Option<Place> {
        self.provenance.get(origin.0 as usize)?.span
    }
}

pub fn flatten(
    words: &Library,
    xt: Xt,
    record: &Record,
    (policy, context): (Policy, &Context),
) -> Result<Flat, Refusal> {
    let mut inliner = Inliner {
        words,
        own: xt,
        policy,
        budget: BUDGETS[usize::from(policy == Policy::Lavish)],
        only_calls_budget: if context.is_whole && policy != Policy::Small { ONLY_CALLS_BUDGET } else { 0 },
        copies: 0,
        opens_floats: context.opens_floats,
        flat: Flat { labels: START.0 + 1, ..Flat::default() },
        depth: 0,
    };
    if record.after_does {
        inliner.emit(Item::DataAddress, &Provenance { span: None, inlined: None });
    }
    if record.steps.windows(2).any(|pair| inliner.is_tail_recursion(pair)) {
        inliner.emit(Item::Label(START), &Provenance { span: None, inlined: None });
    }
    // Recursion repeats a body as a loop does.
    let is_hot = policy == Policy::Lavish && words.get(xt).is_some_and(|word| word.is_hot);
    inliner.splice((xt, record), None, is_hot || record.calls().any(|callee| callee == xt))?;
    Ok(inliner.flat)
}

struct Inliner<'a> {
    words: &'a Library,
    own: Xt,
    policy: Policy,
    budget: usize,
    only_calls_budget: usize,
    /// How many of the bodies that are being spliced have copies elsewhere.
    copies: usize,
    opens_floats: bool,
    flat: Flat,
    depth: usize,
}

impl Inliner<'_> {
    fn emit(&mut self, item: Item, from: &Provenance) {
        self.flat.items.push(item);
        self.flat.provenance.push(from.clone());
    }

    fn is_tail_recursion(&self, steps: &[(Step, Option<Place>)]) -> bool {
        self.policy != Policy::Nothing
            && matches!(steps, [(Step::Call(xt), _), (Step::Exit, _), ..] if *xt == self.own)
    }

    /// Most calls of a recursive word are those that end the recursion; a copy saves them.
    fn unfolds(&self, record: &Record) -> bool {
        let copies = 1 + record.calls().filter(|&xt| xt == self.own).count();
        let plain = record.steps.iter().all(|(step, _)| !matches!(step, Step::Text(_)))
            && !record.steps.windows(2).any(|pair| self.is_tail_recursion(pair));
        let size = self.words.get(self.own).map_or(UNFOLDED, |word| word.costs.size(Stake::Hot));
        self.policy >= Policy::Hot && plain && copies * size <= UNFOLDED
    }

    fn labels(&mut self, count: u32) -> u32 {
        self.flat.labels += count;
        self.flat.labels - count
    }

    /// Appends a body. `call` is where it is inlined, unless it is the definition's own.
    fn splice(
        &mut self,
        (owner, record): (Xt, &Record),
        call: Option<&Provenance>,
        hot: bool,
    ) -> Result<(), Refusal> {
        let first = self.labels(record.steps.len() as u32 + 1);
        let label = |label: &Label| Label(first + 1 + label.0);
        let (mut leaves_early, mut next) = (false, 0);
        for (index, ((step, span), loops)) in record.steps.iter().zip(record.loop_depths()).enumerate() {
            let from = match call {
                Some(call) if record.system => call.clone(),
                _ => Provenance { span: *span, inlined: call.and_then(|call| call.inlined) },
            };
            let hot =
                span.and_then(|place| self.words.hot_places.get(&place).copied()).unwrap_or(hot || loops > 0);
            let is_lavish = self.policy == Policy::Lavish && hot;
            let tokens = is_lavish.then(|| self.words.dispatch(owner, &record.steps[index..])).flatten();
            if let Some(tokens) =
                tokens.filter(|tokens| tokens.iter().all(|&xt| self.check_callable(xt, &from).is_ok()))
            {
                self.choose_among(tokens, 0, &from)?;
                next = index + DISPATCH;
            }
            let item = match step {
                _ if index < next => continue,
                Step::Call(xt) if is_lavish && self.write_out(*xt, &from) => continue,
                Step::Call(_) if call.is_none() && self.is_tail_recursion(&record.steps[index..]) => {
                    Item::Jump(START)
                }
                Step::Call(xt) if *xt == self.own && call.is_none() && self.unfolds(record) => {
                    self.nested(
                        (owner, record),
                        &Provenance { inlined: from.entering(*xt), ..from },
                        true,
                        Reason::Speed,
                    )?;
                    continue;
                }
                Step::Call(xt) => {
                    self.call(*xt, &from, hot)?;
                    continue;
                }
                Step::Literal(value) => Item::Literal(*value),
                Step::Address(number) => Item::address(number.value, number.item()),
                Step::Linked(number) => Item::Linked(*number),
                Step::Text(bytes) => Item::Text(bytes.clone()),
                Step::Label(place) => Item::Label(label(place)),
                Step::Jump(place) => Item::Jump(label(place)),
                Step::JumpIfZero(place) => Item::JumpIfZero(label(place)),
                Step::Exit if call.is_none() => Item::Exit,
                Step::Exit if index + 1 == record.steps.len() => continue,
                Step::Exit => {
                    leaves_early = true;
                    Item::Jump(Label(first))
                }
                Step::Does => return Err(Refusal::new("it is a defining word", *span)),
            };
            self.emit(item, &from);
        }
        if let Some(call) = call.filter(|_| leaves_early) {
            self.emit(Item::Label(Label(first)), call);
        }
        Ok(())
    }

    fn call(&mut self, xt: Xt, from: &Provenance, hot: bool) -> Result<(), Refusal> {
        let words = self.words;
        if xt == self.own {
            self.emit(Item::Call(xt), from);
            return Ok(());
        }
        let table = words.get(xt).and_then(|word| word.table);
        match words.callee(xt) {
            Callee::Constant(value) => self.emit(Item::of(value, table), from),
            Callee::Value(address) => {
                self.emit(Item::address(address, table), from);
                self.emit(Item::Primitive(Primitive::Fetch(Width::Cell), xt), from);
            }
            Callee::Word(Word { primitive: Some(Primitive::Float(word)), .. })
                if !(self.opens_floats || hot && self.policy >= Policy::Hot) =>
            {
                self.emit(Item::ColdFloat(*word, xt), from);
            }
            Callee::Word(Word { primitive: Some(primitive), .. }) => {
                self.emit(Item::Primitive(*primitive, xt), from);
            }
            callee => {
                let (data, body) =
                    if let Callee::Child(data, body) = callee { (Some(data), body) } else { (None, xt) };
                let reason = self.reason(xt, body, hot);
                let Some((reason, record)) =
                    reason.zip(words.get(body).and_then(|word| word.record.as_ref()))
                else {
                    self.check_callable(xt, from)?;
                    self.emit(Item::Call(xt), from);
                    return Ok(());
                };
                data.into_iter().for_each(|data| self.emit(Item::of(data, table), from));
                let inlined = if record.system { from.inlined } else { from.entering(xt) };
                self.nested((body, record), &Provenance { span: from.span, inlined }, hot, reason)?;
            }
        }
        Ok(())
    }

    fn check_callable(&self, xt: Xt, from: &Provenance) -> Result<(), Refusal> {
        let summary = self.words.summary(xt);
        let problem = match self.words.kind(xt) {
            _ if summary.liftable => return Ok(()),
            Kind::NoTail | Kind::Reaches | Kind::Always => "which may use the return stack",
            _ if self.words.get(self.own).is_some_and(|word| word.system) => return Ok(()),
            _ if self.words.get(xt).is_some_and(|word| word.may_read_return) => {
                "which may use the return stack"
            }
            _ if summary.reads_outer_loop => "which uses its caller's loop",
            _ => return Ok(()),
        };
        Err(Refusal::new(format!("it calls `{}`, {problem}", self.words.name(xt)), from.span))
    }

    /// Why to inline the word `xt`, whose record is that of `body`, if at all.
    fn reason(&mut self, xt: Xt, body: Xt, hot: bool) -> Option<Reason> {
        let stake = match self.policy {
            _ if self.depth >= MAX_DEPTH => return None,
            Policy::Nothing => return None,
            Policy::Tiny => Stake::Nothing,
            Policy::Hot if hot => Stake::Hot,
            Policy::Lavish if hot => Stake::Lavish,
            _ => Stake::Cold,
        };
        let is_only_call =
            self.copies == 0 && self.words.get(xt).is_some_and(|word| word.is_private && word.sites == 1);
        let own_cost =
            cost::possible(self.words, xt, body, Stake::Nothing).filter(|_| is_only_call && xt == body);
        if own_cost.is_some_and(|cost| spend(&mut self.only_calls_budget, cost + 1)) {
            return Some(Reason::OnlyCall);
        }
        let cost = cost::worthwhile(self.words, xt, body, stake)?;
        // What a copy inlines was paid for with it.
        let is_free = self.copies > 0 || self.words.is_always_inlined(xt);
        let is_paid =
            cost <= SMALL || self.policy != Policy::Small && (is_free || spend(&mut self.budget, cost));
        is_paid.then_some(Reason::Speed)
    }

    fn nested(
        &mut self,
        word: (Xt, &Record),
        call: &Provenance,
        hot: bool,
        reason: Reason,
    ) -> Result<(), Refusal> {
        let (depth, copies) = (self.depth, self.copies);
        (self.depth, self.copies) = (depth + 1, copies + usize::from(reason == Reason::Speed));
        self.splice(word, Some(call), hot)?;
        (self.depth, self.copies) = (depth, copies);
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Reason {
    /// Nothing else calls the word, so that it needs no code of its own.
    OnlyCall,
    Speed,
}

fn spend(budget: &mut usize, cost: usize) -> bool {
    budget.checked_sub(cost).inspect(|&left| *budget = left).is_some()
}
