//! Follows the address of each piece of data through the program, to learn what is done with it.
//!
//! An address *escapes* if it is stored, is handed to code that cannot be followed, or goes into
//! any calculation but an offset. So an address that is fetched from memory has escaped, and a
//! piece whose address has not is reached only where this analysis sees it.

use std::collections::{BTreeMap, BTreeSet};

use super::analysis::summarise;
use super::inline::{Context, Policy};
use super::ir::{Binary, Call, Exit, Function, Inst, Op, Value};
use super::library::{Callee, Library};
use super::summary::{Clobbers, Effect};
use super::{lift, passes};
use crate::stage1::program::{Id, Xt};

/// What is done with an address, as bits.
pub mod usage {
    pub const ESCAPES: u8 = 1;
    pub const WRITTEN: u8 = 2;
    /// It is used other than as the very address of a fetch or a store.
    pub const INDIRECT: u8 = 4;
    /// Something is added to it.
    pub const INDEXED: u8 = 8;
}
use usage::*;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Source {
    Item(Id),
    /// The cell at this position on entry.
    Argument(i16),
    /// What a part after DOES> is entered with.
    Body,
}

type Sources = BTreeSet<Source>;
type Stack = BTreeMap<i16, Sources>;

/// What a word does with addresses, and where those that it leaves come from, by position.
#[derive(Default)]
struct Flow {
    uses: BTreeMap<Source, u8>,
    results: Stack,
}

#[derive(Default)]
pub struct Tracing {
    pub uses: BTreeMap<Id, u8>,
    /// The words whose resident code may run, which may do anything with any address in it.
    pub untraced: BTreeSet<Xt>,
}

/// `words` has no summaries yet, and `extent` gives the address and the size of an item.
pub fn trace(
    words: &mut Library,
    stays_resident: &dyn Fn(Xt) -> bool,
    extent: &dyn Fn(Id) -> (u16, u32),
) -> Tracing {
    let (mut tracing, mut flows, mut exposed) = (Tracing::default(), BTreeMap::new(), BTreeSet::new());
    for xt in words.levels().concat() {
        let record = words.get(xt).and_then(|word| word.record.as_ref());
        let lifted = record.and_then(|record| {
            lift::lift(
                words,
                xt,
                record,
                (Policy::Nothing, &Context { opens_floats: true, ..Context::default() }),
            )
            .ok()
        });
        let summary = summarise(words, xt, lifted.as_ref().map(lift::Lifted::summary));
        match (lifted.filter(|_| !stays_resident(xt)), record) {
            (Some(mut lifted), _) => {
                passes::prune::prune(&mut lifted.function);
                let flow = Tracer::new(words, &flows, extent).run(&lifted.function, lifted.effect);
                for (source, bits) in &flow.uses {
                    if let Source::Item(id) = source {
                        *tracing.uses.entry(*id).or_default() |= bits;
                    }
                }
                exposed.extend((summary.clobbers == Clobbers::All).then_some(xt));
                flows.insert(xt, flow);
            }
            (None, Some(record)) => {
                tracing.untraced.insert(xt);
                exposed.extend(words.callees(xt));
                let items = record.steps.iter().filter_map(|(step, _)| step.address()?.item());
                items.for_each(|id| *tracing.uses.entry(id).or_default() |= ESCAPES);
            }
            (None, None) => {}
        }
        words.settle(xt, summary);
    }
    for (xt, word) in words.words.iter().filter(|(xt, word)| !word.is_private || exposed.contains(xt)) {
        // A part after DOES> is entered by its children, and what it leaves is followed for each of those.
        let is_child_of = |other: &Xt| matches!(words.callee(*other), Callee::Child(_, body) if body == *xt);
        let is_entered = |other: &Xt| exposed.contains(other) || !words.words[other].is_private;
        let is_does = word.record.as_ref().is_some_and(|record| record.after_does);
        if is_does
            && !exposed.contains(xt)
            && !words.words.keys().any(|other| is_child_of(other) && is_entered(other))
        {
            continue;
        }
        let results = flows.get(xt).into_iter().flat_map(|flow| flow.results.values().flatten());
        let items = results.filter_map(|source| if let Source::Item(id) = source { Some(*id) } else { None });
        items.chain(word.table).for_each(|id| *tracing.uses.entry(id).or_default() |= ESCAPES);
    }
    tracing
}

struct Tracer<'a> {
    words: &'a Library,
    flows: &'a BTreeMap<Xt, Flow>,
    extent: &'a dyn Fn(Id) -> (u16, u32),
    values: BTreeMap<Value, Sources>,
    /// The values that are plain addresses.
    exact: BTreeMap<Value, (u16, Id)>,
    flow: Flow,
    has_grown: bool,
}

impl<'a> Tracer<'a> {
    fn new(words: &'a Library, flows: &'a BTreeMap<Xt, Flow>, extent: &'a dyn Fn(Id) -> (u16, u32)) -> Self {
        let (values, exact, flow) = Default::default();
        Self { words, flows, extent, values, exact, flow, has_grown: true }
    }

    fn run(mut self, function: &Function, effect: Effect) -> Flow {
        let takes = if let Effect::Fixed { takes, .. } = effect { takes.cast_signed() } else { 0 };
        let mut stacks = vec![Stack::new(); function.blocks.len()];
        stacks[0] = (-takes..0).map(|position| (position, [Source::Argument(position)].into())).collect();
        while std::mem::take(&mut self.has_grown) {
            for (index, block) in function.blocks.iter().enumerate() {
                let mut stack = stacks[index].clone();
                block.insts.iter().for_each(|inst| self.inst(inst, &mut stack));
                for edge in block.exit.edges() {
                    for (&param, arg) in function.blocks[edge.to].params.iter().zip(&edge.args) {
                        self.give(Value::Var(param), self.sources(arg));
                    }
                    self.has_grown |= merge(&mut stacks[edge.to], &stack) && edge.to <= index;
                }
                if let Exit::Return(height) = block.exit {
                    stack.retain(|&position, _| position < height);
                    merge(&mut self.flow.results, &stack);
                }
            }
        }
        self.flow
    }

    fn sources(&self, value: &Value) -> Sources {
        self.values.get(value).cloned().unwrap_or_default()
    }

    fn give(&mut self, value: Value, sources: Sources) {
        for source in sources {
            self.has_grown |= self.values.entry(value).or_default().insert(source);
        }
    }

    fn mark(&mut self, sources: &Sources, bits: u8) {
        sources.iter().for_each(|&source| *self.flow.uses.entry(source).or_default() |= bits);
    }

    fn inst(&mut self, inst: &Inst, stack: &mut Stack) {
        let args: Vec<Sources> = inst.args.iter().map(|arg| self.sources(arg)).collect();
        let result = match &inst.op {
            Op::Pointer(address, item) => {
                self.exact.insert(Value::Var(inst.results[0]), (*address, *item));
                [Source::Item(*item)].into()
            }
            Op::DataAddress => [Source::Body].into(),
            Op::Peek(position, _) => stack.get(position).cloned().unwrap_or_default(),
            Op::Poke(position) => return drop(stack.insert(*position, args[0].clone())),
            Op::Compare(_) => return,
            Op::Binary(binary @ (Binary::Add | Binary::Sub)) => {
                let both = &args[0] | &args[1];
                self.mark(&both, INDEXED | INDIRECT);
                self.mark(&args[1], if *binary == Binary::Sub { ESCAPES } else { 0 });
                both
            }
            Op::Load(access) | Op::Store(access) => {
                let reach = match self
                    .exact
                    .get(&inst.args[0])
                    .map(|&(address, item)| (address, (self.extent)(item)))
                {
                    Some((address, (start, size)))
                        if u32::from(address.wrapping_sub(start)) + u32::from(access.width.extra())
                            < size =>
                    {
                        0
                    }
                    Some(_) => ESCAPES,
                    None => INDIRECT,
                };
                self.mark(&args[0], reach | if args.len() > 2 { WRITTEN } else { 0 });
                return args[2..].iter().for_each(|stored| self.mark(stored, ESCAPES));
            }
            Op::Call(call) => return self.call(call, stack),
            Op::Rebase(height) => return self.lose(stack, *height),
            _ => return args.iter().for_each(|arg| self.mark(arg, ESCAPES)),
        };
        self.give(Value::Var(inst.results[0]), result);
    }

    /// Code that cannot be followed gets to see the stack.
    fn lose(&mut self, stack: &mut Stack, height: i16) {
        std::mem::take(stack).range(..height).for_each(|(_, sources)| self.mark(sources, ESCAPES));
    }

    fn call(&mut self, call: &Call, stack: &mut Stack) {
        let word = self.words.get(call.target);
        let body: Sources = word.and_then(|word| word.table).map(Source::Item).into_iter().collect();
        let code =
            if let Callee::Child(_, code) = self.words.callee(call.target) { code } else { call.target };
        let effect = if call.text.is_some() {
            Effect::Fixed { takes: 0, leaves: 2 }
        } else {
            self.words.summary(call.target).effect
        };
        let (Effect::Fixed { takes, .. }, Clobbers::Only(_)) = (effect, call.clobbers) else {
            self.mark(&body, ESCAPES);
            return self.lose(stack, call.height);
        };
        let taken = stack.split_off(&(call.height - takes.cast_signed()));
        let actual = |source: &Source| match source {
            Source::Item(_) => [*source].into(),
            Source::Argument(position) => taken.get(&(call.height + position)).cloned().unwrap_or_default(),
            Source::Body => body.clone(),
        };
        let known =
            word.filter(|word| word.system && word.record.is_none()).and_then(|word| kernel_flow(&word.name));
        let Some(flow) = self.flows.get(&code).or(known.as_ref()) else {
            taken
                .range(..call.height)
                .map(|(_, sources)| sources)
                .chain([&body])
                .for_each(|sources| self.mark(sources, ESCAPES));
            return;
        };
        for (source, bits) in flow.uses.iter().filter(|(source, _)| !matches!(source, Source::Item(_))) {
            self.mark(&actual(source), bits | INDIRECT);
        }
        for (position, sources) in &flow.results {
            stack.insert(call.height + position, sources.iter().flat_map(actual).collect());
        }
    }
}

fn kernel_flow(name: &str) -> Option<Flow> {
    let uses = match name {
        "fill" => [WRITTEN | INDEXED, ESCAPES, ESCAPES],
        "cmove" | "cmove>" => [INDEXED, WRITTEN | INDEXED, ESCAPES],
        _ => return None,
    };
    Some(Flow { uses: (-3..).map(Source::Argument).zip(uses).collect(), results: Stack::new() })
}

/// Tells whether anything was new.
fn merge(into: &mut Stack, from: &Stack) -> bool {
    let sources =
        from.iter().flat_map(|(&position, sources)| sources.iter().map(move |&source| (position, source)));
    sources.filter(|&(position, source)| into.entry(position).or_default().insert(source)).count() > 0
}
