//! Inlining: a record in, a flat list of items out, with small and hot callees spliced in.
//!
//! Bodies come from the callees' records, not from their code, so a word that is inlined in a
//! loop has its own callees weighed again as part of that loop.

use super::generated::Refusal;
use super::ir::{Origin, Width};
use super::library::Literal;
use super::library::{Callee, Kind, Library, Word};
use super::primitive::Primitive;
use super::summary::Clobbers;
use crate::stage1::program::Inlined;
use crate::stage1::program::Place;
use crate::stage1::program::{Label, Record, Step, Xt};

/// The most that a callee may cost to be inlined: where it is about the size of the call, where
/// the call would take a good part of its time, in a loop, and in a loop if it has one itself.
const SMALL: usize = 8;
const QUICK: usize = 16;
const HOT: usize = 240;
const HOT_WITH_LOOP: usize = 48;
/// What one definition may gain by inlining callees that are not small.
const BUDGET: usize = 320;
const CALL_COST: usize = 4;
/// The most that a recursive word may cost, with its copies, to be inlined once in itself.
const UNFOLDED: usize = 72;
/// The label that a last call of the word itself jumps back to.
const START: Label = Label(0);
const MAX_DEPTH: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Policy {
    Nothing,
    Small,
    Hot,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Item {
    Primitive(Primitive, Xt),
    Literal(u16),
    Linked(u32),
    /// Pushes A and Y, at the start of the part after DOES>.
    DataAddress,
    Text(Vec<u8>),
    Call(Xt),
    Label(Label),
    Jump(Label),
    JumpIfZero(Label),
    Exit,
}

impl From<Literal> for Item {
    fn from(literal: Literal) -> Self {
        match literal {
            Literal::Known(value) => Self::Literal(value),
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

pub fn flatten(words: &Library, xt: Xt, record: &Record, policy: Policy) -> Result<Flat, Refusal> {
    let mut inliner = Inliner {
        words,
        own: xt,
        policy,
        budget: BUDGET,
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
    inliner.splice(record, None, record.calls().any(|callee| callee == xt))?;
    Ok(inliner.flat)
}

struct Inliner<'a> {
    words: &'a Library,
    own: Xt,
    policy: Policy,
    budget: usize,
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
        self.policy == Policy::Hot && plain && copies * body_cost(self.words, record, true) <= UNFOLDED
    }

    fn labels(&mut self, count: u32) -> u32 {
        self.flat.labels += count;
        self.flat.labels - count
    }

    /// Appends a body. `call` is where it is inlined, unless it is the definition's own.
    fn splice(&mut self, record: &Record, call: Option<&Provenance>, hot: bool) -> Result<(), Refusal> {
        let first = self.labels(record.steps.len() as u32 + 1);
        let label = |label: &Label| Label(first + 1 + label.0);
        let mut leaves_early = false;
        for (index, ((step, span), loops)) in record.steps.iter().zip(record.loop_depths()).enumerate() {
            let from = match call {
                Some(call) if record.system => call.clone(),
                _ => Provenance { span: *span, inlined: call.and_then(|call| call.inlined) },
            };
            let item = match step {
                Step::Call(_) if call.is_none() && self.is_tail_recursion(&record.steps[index..]) => {
                    Item::Jump(START)
                }
                Step::Call(xt) if *xt == self.own && call.is_none() && self.unfolds(record) => {
                    self.depth += 1;
                    self.splice(record, Some(&Provenance { inlined: from.entering(*xt), ..from }), true)?;
                    self.depth -= 1;
                    continue;
                }
                Step::Call(xt) => {
                    self.call(*xt, &from, hot || loops > 0)?;
                    continue;
                }
                Step::Literal(value) => Item::Literal(*value),
                Step::Address(number) => Item::Literal(number.value),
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
        match words.callee(xt) {
            Callee::Constant(value) => self.emit(value.into(), from),
            Callee::Value(address) => {
                self.emit(Item::Literal(address), from);
                self.emit(Item::Primitive(Primitive::Fetch(Width::Cell), xt), from);
            }
            Callee::Word(Word { primitive: Some(primitive), .. }) => {
                self.emit(Item::Primitive(*primitive, xt), from);
            }
            Callee::Child(data, behaviour) if self.wants(xt, behaviour, hot) => {
                self.emit(data.into(), from);
                self.inline(xt, behaviour, from, hot)?;
            }
            Callee::Word(_) if self.wants(xt, xt, hot) => self.inline(xt, xt, from, hot)?,
            _ => {
                self.check_callable(xt, from)?;
                self.emit(Item::Call(xt), from);
            }
        }
        Ok(())
    }

    fn check_callable(&self, xt: Xt, from: &Provenance) -> Result<(), Refusal> {
        let summary = self.words.summary(xt);
        let problem = match self.words.kind(xt) {
            _ if summary.liftable => return Ok(()),
            Kind::NoTail | Kind::Reaches | Kind::Always => "which may use the return stack",
            _ if summary.reads_outer_loop => "which uses its caller's loop",
            _ => return Ok(()),
        };
        Err(Refusal::new(format!("it calls `{}`, {problem}", self.words.name(xt)), from.span))
    }

    /// Whether to inline the word `xt`, whose record is that of `body`.
    fn wants(&mut self, xt: Xt, body: Xt, hot: bool) -> bool {
        if self.policy == Policy::Nothing || self.depth >= MAX_DEPTH {
            return false;
        }
        let hot = hot && self.policy == Policy::Hot;
        let Some(cost) = inlined_cost(self.words, xt, body, hot) else { return false };
        // What an inlined word inlines was paid for with it.
        if self.policy == Policy::Small && cost > SMALL {
            return false;
        }
        if cost <= SMALL || self.depth > 0 || self.words.is_always_inlined(xt) {
            return true;
        }
        self.budget.checked_sub(cost).inspect(|&left| self.budget = left).is_some()
    }

    fn inline(&mut self, xt: Xt, body: Xt, from: &Provenance, hot: bool) -> Result<(), Refusal> {
        let Some(record) = self.words.get(body).and_then(|word| word.record.as_ref()) else {
            return Ok(());
        };
        let inlined = if record.system { from.inlined } else { from.entering(xt) };
        self.depth += 1;
        self.splice(record, Some(&Provenance { span: from.span, inlined }), hot)?;
        self.depth -= 1;
        Ok(())
    }
}

/// What inlining a word costs, if it is worth that.
fn inlined_cost(words: &Library, xt: Xt, body: Xt, hot: bool) -> Option<usize> {
    let word = words.get(body)?;
    let record = word.record.as_ref()?;
    let summary = words.summary(body);
    let barred = words.get(xt).is_some_and(|word| word.never_inline)
        || record.steps.iter().any(|(step, _)| matches!(step, Step::Text(_)) || *step == Step::Call(body));
    if barred || !summary.liftable {
        return None;
    }
    let cost = *word.costs[usize::from(hot)].get_or_init(|| body_cost(words, record, hot));
    let limit = match record.loop_depths().into_iter().max() {
        _ if words.is_always_inlined(xt) => HOT,
        _ if summary.clobbers == Clobbers::All && !hot => SMALL,
        _ if summary.clobbers == Clobbers::All => QUICK,
        Some(0) if !hot && summary.nesting == 1 => QUICK,
        _ if !hot => SMALL,
        Some(0) => HOT,
        _ => HOT_WITH_LOOP,
    };
    (cost <= limit).then_some(cost)
}

fn body_cost(words: &Library, record: &Record, hot: bool) -> usize {
    let steps = record.steps.iter().zip(record.loop_depths());
    let cost = steps.map(|((step, _), loops)| match step {
        Step::Call(xt) => match words.callee(*xt) {
            Callee::Constant(_) => 0,
            Callee::Value(_) => 1,
            Callee::Word(Word { primitive: Some(primitive), .. }) => primitive.cost(),
            Callee::Child(_, body) => inlined_cost(words, *xt, body, hot || loops > 0).unwrap_or(CALL_COST),
            _ => inlined_cost(words, *xt, *xt, hot || loops > 0).unwrap_or(CALL_COST),
        },
        Step::Jump(_) | Step::JumpIfZero(_) => 1,
        _ => 0,
    });
    // Even shuffles take the optimiser's time, and words of them can double at each level.
    let weight = record.calls().filter_map(|xt| words.get(xt)?.costs[usize::from(hot)].get().copied());
    let nested = weight.filter(|&cost| cost == 0).count() / 2;
    cost.sum::<usize>() + record.steps.len() / 12 + nested
}
