//! Lifting: a record in, a function out, with its stack effect.
//!
//! The items are run on stacks of values, so shuffles, `>r` and `r>`, loop indices and locals
//! leave no instructions. A cell goes to memory only when other code may look at it. Where paths
//! meet with different depths, all cells go to memory and positions count from a new base.
//!
//! Each block uses only its own parameters and results, so that it can be copied freely.

mod floats;
mod flow;
mod stack;
mod state;
mod words;

use std::collections::{BTreeMap, BTreeSet, HashMap};

use state::State;

use super::generated::Refusal;
use super::guard::Guard;
use super::inline::{self, Context, Flat, Item, Policy};
use super::ir::{Function, Op, Origin, Value};
use super::library::Library;
use super::summary::{Clobbers, Effect, Summary};
use crate::stage1::program::{Id, Label, Record, Xt};

/// Beyond this, the passes' time would no longer be in proportion.
const MAX_ITEMS: usize = 8000;
const MAX_ATTEMPTS: usize = 24;

/// A place where paths meet with different depths.
#[derive(Clone, Copy, Debug)]
pub struct Imbalance {
    pub origin: Origin,
    pub difference: u16,
}

pub struct Lifted {
    pub function: Function,
    pub flat: Flat,
    pub effect: Effect,
    /// Among the forward branches of the definition's own source.
    pub imbalances: Vec<Imbalance>,
    /// The change in depth at each exit where that is known.
    pub exit_heights: BTreeSet<i16>,
    /// The same before each item.
    pub heights: Vec<Option<i16>>,
    nesting: u32,
    sees_stack: bool,
    keeps_cells: bool,
}

impl Lifted {
    /// What callers may assume, apart from the registers of the function's own code.
    pub fn summary(&self) -> Summary {
        let clobbers = self.function.clobbers_of_calls();
        let clobbers = if matches!(self.effect, Effect::Fixed { .. }) { clobbers } else { Clobbers::All };
        Summary {
            effect: self.effect,
            clobbers,
            sees_stack: self.sees_stack || self.function.insts().any(|inst| matches!(inst.op, Op::Rebase(_))),
            keeps_cells: self.keeps_cells,
            nesting: self.nesting + 1,
            reads_outer_loop: false,
            liftable: true,
        }
    }
}

pub fn lift(
    words: &Library,
    xt: Xt,
    record: &Record,
    (policy, context): (Policy, &Context),
) -> Result<Lifted, Refusal> {
    if record.unaccounted {
        return Err(Refusal::new("it uses HERE, or holds code that the compiler did not make", None));
    }
    let flat = inline::flatten(words, xt, record, (policy, context))?;
    if flat.items.len() > MAX_ITEMS {
        return Err(Refusal::new(format!("it is longer than {MAX_ITEMS} words"), None));
    }
    // A recursive word's effect is guessed from the paths that do not recurse, and then tried.
    let recursive = flat.items.contains(&Item::Call(xt));
    let in_registers = words.get(xt).and_then(|word| word.in_registers);
    let mut guess = in_registers.map_or(Effect::Never, |(takes, leaves)| Effect::Fixed { takes, leaves });
    for round in 0.. {
        let mut lifter = settle(words, xt, &flat, (record.checked, context), guess)?;
        let effect = lifter.effect();
        if !recursive
            || in_registers.is_some()
            || effect == guess && guess != Effect::Never
            || guess == Effect::Varies
        {
            lifter.function.renumber();
            let Lifter {
                mut function, hints, exit_heights, heights, nesting, sees_stack, keeps_cells, ..
            } = lifter;
            let is_guarded = recursive && words.get(xt).is_some_and(|word| word.is_guarded);
            function.guard = is_guarded.then(|| Guard::of(effect, keeps_cells, record.checked));
            let imbalances = hints.imbalances.into_values().collect();
            return Ok(Lifted {
                function,
                flat,
                effect,
                imbalances,
                exit_heights,
                heights,
                nesting,
                sees_stack,
                keeps_cells,
            });
        }
        guess = if round < 3 && effect != Effect::Never { effect } else { Effect::Varies };
    }
    Err(Refusal::new("its stack effect does not settle", None))
}

/// Lifts until an attempt learns nothing new.
fn settle<'a>(
    words: &'a Library,
    own: Xt,
    flat: &'a Flat,
    (checked, context): (bool, &Context),
    guess: Effect,
) -> Result<Lifter<'a>, Refusal> {
    let mut hints = Hints::default();
    for _ in 0..MAX_ATTEMPTS {
        let mut lifter = Lifter::new(words, own, flat, checked, guess, hints.clone());
        lifter.state.arguments =
            (1..).map(|depth: i16| -depth).zip(context.arguments.iter().copied()).collect();
        lifter.take_arguments();
        lifter.run()?;
        if lifter.hints.rebased == hints.rebased
            && lifter.hints.floats == hints.floats
            && lifter.seen == hints.seen
        {
            return Ok(lifter);
        }
        hints = Hints { seen: lifter.seen, ..lifter.hints };
    }
    Err(Refusal::new("its stack effect does not settle", None))
}

/// What an item did to the data stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Touch {
    /// The lowest position that it used.
    lowest: i16,
    /// Whether it sent every cell to memory, and went on.
    flushes: bool,
}

/// What earlier attempts have learnt.
#[derive(Clone, Default)]
struct Hints {
    /// The labels, by item, that start a new base.
    rebased: BTreeSet<usize>,
    imbalances: BTreeMap<usize, Imbalance>,
    /// By label, the most floats that every path brings as values.
    floats: BTreeMap<usize, usize>,
    seen: Vec<Touch>,
}

struct Lifter<'a> {
    words: &'a Library,
    own: Xt,
    own_effect: Effect,
    flat: &'a Flat,
    checked: bool,
    hints: Hints,
    /// The item of each label.
    labels: HashMap<Label, usize>,
    /// For each label that is jumped back to, by item, the last item that does so.
    loop_ends: HashMap<usize, usize>,

    function: Function,
    /// The item, the block and the stacks being worked on. No block means unreachable code.
    at: usize,
    block: Option<usize>,
    state: State,
    /// Open blocks that wait to jump to a label, by its item.
    waiting: BTreeMap<usize, Vec<(usize, State)>>,
    /// The block of each label that has been reached, and the stacks that it expects.
    reached: HashMap<usize, (usize, State)>,

    /// The variables that stand for addresses.
    pointers: HashMap<Value, (u16, Id)>,

    seen: Vec<Touch>,
    /// The lowest position used, from the base at entry.
    lowest: i16,
    exit_heights: BTreeSet<i16>,
    heights: Vec<Option<i16>>,
    exits_rebased: bool,
    nesting: u32,
    sees_stack: bool,
    keeps_cells: bool,
}

impl<'a> Lifter<'a> {
    fn new(
        words: &'a Library,
        own: Xt,
        flat: &'a Flat,
        checked: bool,
        own_effect: Effect,
        hints: Hints,
    ) -> Self {
        let mut labels = HashMap::new();
        let mut loop_ends = HashMap::new();
        for (index, item) in flat.items.iter().enumerate() {
            match item {
                Item::Label(label) => _ = labels.insert(*label, index),
                Item::Jump(label) | Item::JumpIfZero(label) => {
                    loop_ends.extend(labels.get(label).map(|&start| (start, index)));
                }
                _ => {}
            }
        }
        let mut function = Function::default();
        (function.checked, function.is_hot) = (checked, words.get(own).is_some_and(|word| word.is_hot));
        Self {
            words,
            own,
            own_effect,
            flat,
            checked,
            hints,
            labels,
            loop_ends,
            at: 0,
            block: Some(function.add_block(Default::default())),
            function,
            state: State::default(),
            waiting: BTreeMap::new(),
            reached: HashMap::new(),
            pointers: HashMap::new(),
            seen: vec![Touch { lowest: i16::MAX, flushes: false }; flat.items.len()],
            lowest: 0,
            exit_heights: BTreeSet::new(),
            heights: vec![None; flat.items.len()],
            exits_rebased: false,
            nesting: 0,
            sees_stack: false,
            keeps_cells: false,
        }
    }

    fn effect(&self) -> Effect {
        match (self.exit_heights.first(), self.exit_heights.len()) {
            _ if self.exits_rebased => Effect::Varies,
            (None, _) => Effect::Never,
            (Some(&height), 1) => Effect::Fixed {
                takes: self.lowest.unsigned_abs(),
                leaves: (height - self.lowest).unsigned_abs(),
            },
            _ => Effect::Varies,
        }
    }

    fn origin(&self) -> Origin {
        Origin(self.at as u32)
    }

    fn refuse(&self, reason: &str) -> Refusal {
        Refusal::new(reason, self.flat.span(self.origin()))
    }
}
