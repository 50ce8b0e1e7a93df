//! Range analysis: a normalised function in, a [`Range`] for each variable at each block out.

use std::collections::{BTreeMap, HashMap};

use super::floats::Arithmetic;
use super::ir::graph::Graph;
use super::ir::{Binary, Condition, Exit, Function, Inst, Op, Test, Value, Var, Width, flag};
use super::range::Range;

/// Rounds in which a loop's ranges may grow freely, and after which they are given up.
const EXACT_ROUNDS: usize = 2;
const MAX_ROUNDS: usize = 24;
const NARROWING_ROUNDS: usize = 2;

/// A loop's parameter that goes up or down in equal steps until it meets a limit.
#[derive(Clone, Copy)]
pub struct Counter {
    pub first: Value,
    /// The block that gives the first value.
    pub entry: usize,
    pub step: i16,
    pub next: Var,
    pub limit: Value,
    /// Whether the limit is compared with the next value, or with the one before the step.
    pub tests_next: bool,
    /// The block that ends with that test.
    pub latch: usize,
    /// The block that it is a parameter of, which one it is, and the block that jumps back there.
    pub header: usize,
    pub position: usize,
    pub back: usize,
}

impl Counter {
    /// How often the loop goes round if nothing else ends it, where that is known.
    pub fn rounds(&self) -> Option<usize> {
        let distance = i32::from(self.limit.constant()?.wrapping_sub(self.first.constant()?).cast_signed());
        let steps = usize::try_from(distance / i32::from(self.step)).ok()?;
        Some(steps + usize::from(!self.tests_next))
            .filter(|&rounds| rounds > 0 && distance % i32::from(self.step) == 0)
    }
}

pub struct Ranges {
    pub graph: Graph,
    /// `None` until some path gives the variable a value.
    defined: Vec<Option<Range>>,
    /// For each variable, the conditions on it, and the block from which each holds.
    conditions: HashMap<Var, Vec<(usize, Condition)>>,
    pub counters: BTreeMap<Var, Counter>,
}

impl Ranges {
    pub fn of(function: &Function) -> Self {
        let graph = Graph::of(function);
        let mut conditions: HashMap<Var, Vec<_>> = HashMap::new();
        for block in &function.blocks {
            let Exit::Branch(condition, [yes, no]) = &block.exit else { continue };
            let negated = Condition { test: condition.test.negated(), ..*condition };
            for var in condition.args.iter().filter_map(|arg| arg.var()) {
                conditions.entry(var).or_default().extend([(yes.to, *condition), (no.to, negated)]);
            }
        }
        let counters = counters(function, &graph);
        let mut ranges = Self { graph, defined: vec![None; function.var_count()], conditions, counters };
        let mut round = 0;
        while ranges.sweep(function, Some(round)) {
            round += 1;
        }
        (0..NARROWING_ROUNDS).for_each(|_| _ = ranges.sweep(function, None));
        ranges
    }

    /// The range of a value where it is used in a block.
    pub fn at(&self, value: Value, block: usize) -> Range {
        self.known_at(value, block).unwrap_or(Range::ANY)
    }

    /// Gives a variable that a pass has just made the range of this instruction's result.
    pub fn define(&mut self, inst: &Inst, block: usize) {
        let args: Vec<Range> = inst.args.iter().map(|&arg| self.at(arg, block)).collect();
        for (var, range) in inst.results.iter().zip(results(&inst.op, &args)) {
            if self.defined.len() <= var.index() {
                self.defined.resize(var.index() + 1, None);
            }
            self.defined[var.index()].get_or_insert(range);
        }
    }

    fn plain(&self, value: Value) -> Option<Range> {
        match value {
            Value::Const(value) => Some(Range::exactly(value)),
            Value::Var(var) => *self.defined.get(var.index())?,
        }
    }

    /// `None` if no value is known to get there.
    fn known_at(&self, value: Value, block: usize) -> Option<Range> {
        self.refined(value, block, 1)
    }

    /// `depth` is how far to follow the conditions on what it has been compared with.
    fn refined(&self, value: Value, block: usize, depth: usize) -> Option<Range> {
        let mut range = self.plain(value)?;
        let conditions = value.var().and_then(|var| self.conditions.get(&var)).into_iter().flatten();
        for (_, condition) in conditions.filter(|(from, _)| self.graph.dominates(*from, block)) {
            let swapped = condition.args[0] != value;
            let other = condition.args[usize::from(!swapped)];
            let other = if depth > 0 { self.refined(other, block, depth - 1) } else { self.plain(other) };
            range = range.given(condition.test, other?, swapped)?;
        }
        Some(range)
    }

    /// Works out every range once more: growing in the given round, or else shrinking.
    /// Tells whether any changed.
    fn sweep(&mut self, function: &Function, round: Option<usize>) -> bool {
        let mut changed = false;
        for (index, block) in function.blocks.iter().enumerate() {
            for (position, &param) in block.params.iter().enumerate() {
                let counted = self.counter_range(param);
                let new = counted.or_else(|| self.incoming(function, index, position));
                changed |=
                    self.update(param, new, round, self.graph.is_revisited(index) && counted.is_none());
            }
            for inst in &block.insts {
                let args: Option<Vec<Range>> =
                    inst.args.iter().map(|&arg| self.known_at(arg, index)).collect();
                let floor = self.ordered_difference(inst, index);
                for (&var, range) in
                    inst.results.iter().zip(args.iter().flat_map(|args| results(&inst.op, args)))
                {
                    changed |=
                        self.update(var, floor.map_or(Some(range), |floor| range.meet(floor)), round, false);
                }
            }
        }
        changed
    }

    /// A subtraction cannot go below zero where a branch has put its operands in order.
    fn ordered_difference(&self, inst: &Inst, block: usize) -> Option<Range> {
        let (Op::Binary(Binary::Sub), &[a, b]) = (&inst.op, &inst.args[..]) else { return None };
        let (larger, smaller) = (self.known_at(a, block)?, self.known_at(b, block)?);
        let mut conditions =
            self.conditions.get(&a.var()?)?.iter().filter(|(from, _)| self.graph.dominates(*from, block));
        let ordered = conditions.any(|(_, condition)| match condition.test {
            Test::Less | Test::NotLess if !smaller.is_natural() => false,
            Test::Less | Test::Below => condition.args == [b, a],
            Test::NotLess | Test::NotBelow => condition.args == [a, b],
            _ => false,
        });
        ordered.then(|| Range::between(0, larger.unsigned().1))
    }

    /// Whether a branch on the way to a block has tested just this.
    fn holds(&self, condition: Condition, block: usize) -> bool {
        let known = condition.args[0].var().and_then(|var| self.conditions.get(&var)).into_iter().flatten();
        known.into_iter().any(|&(from, own)| own == condition && self.graph.dominates(from, block))
    }

    fn incoming(&self, function: &Function, block: usize, position: usize) -> Option<Range> {
        let ranges = self.graph.predecessors[block].iter().filter_map(|&from| {
            let edge = function.blocks[from].exit.edges().iter().find(|edge| edge.to == block)?;
            self.known_at(edge.args[position], from)
        });
        ranges.reduce(Range::join)
    }

    fn update(&mut self, var: Var, new: Option<Range>, round: Option<usize>, may_widen: bool) -> bool {
        let slot = &mut self.defined[var.index()];
        let range = match (*slot, new, round) {
            (_, None, _) => return false,
            (None, Some(new), _) => new,
            (Some(old), Some(new), None) => new.meet(old).unwrap_or(new),
            (Some(old), Some(new), Some(round)) => match old.join(new) {
                grown if grown == old => old,
                _ if round >= MAX_ROUNDS => Range::ANY,
                grown if may_widen && round >= EXACT_ROUNDS => old.widened(grown),
                grown => grown,
            },
        };
        slot.replace(range) != Some(range)
    }

    /// A counter stays between its first value and its limit, if it is sure to meet the limit.
    fn counter_range(&self, var: Var) -> Option<Range> {
        let counter = self.counters.get(&var)?;
        let first = self.known_at(counter.first, counter.entry)?;
        let limit = self.known_at(counter.limit, counter.entry)?;
        let size = i64::from(counter.step.unsigned_abs());
        let margin = if counter.tests_next { size } else { 0 };
        let (lower, upper) = if counter.step > 0 { (first, limit) } else { (limit, first) };
        let aligned = size == 1 || {
            let distance = upper.binary(Binary::Sub, lower);
            distance.constant().is_some_and(|distance| i64::from(distance) % size == 0)
        };
        let views = [(lower.unsigned(), upper.unsigned()), (lower.signed(), upper.signed())];
        let ends =
            if counter.step > 0 { [counter.first, counter.limit] } else { [counter.limit, counter.first] };
        let is_ordered = |test| margin <= 1 && self.holds(Condition { test, args: ends }, counter.entry);
        let mut views = views.into_iter().zip([Test::Below, Test::Less]);
        let (((low, _), (_, high)), _) = views
            .find(|&((lower, upper), test)| aligned && (lower.1 + margin <= upper.0 || is_ordered(test)))?;
        if high - margin < low {
            return None;
        }
        let arc = if counter.step > 0 {
            Range::between(low, high - margin)
        } else {
            Range::between(low + margin, high)
        };
        let multiples = Range::ANY.binary(Binary::Mul, Range::exactly(counter.step.cast_unsigned()));
        arc.meet(first.binary(Binary::Add, multiples))
    }
}

fn results(op: &Op, args: &[Range]) -> Vec<Range> {
    let divided = |dividend: Range, divisor: Range| {
        let ((low, high), (least, most)) = (dividend.unsigned(), divisor.unsigned());
        vec![
            Range::between(0, (most - 1).clamp(0, high)),
            Range::between(low / most.max(1), high / least.max(1)),
        ]
    };
    match op {
        Op::Binary(binary) => vec![args[0].binary(*binary, args[1])],
        Op::Compare(test) => {
            vec![args[0].decide(*test, args[1]).map_or(Range::FLAG, |truth| Range::exactly(flag(truth)))]
        }
        Op::Funnel(count) => {
            let low = args[1].binary(Binary::Shr, Range::exactly(16 - count));
            vec![args[0].binary(Binary::Shl, Range::exactly(*count)).binary(Binary::Or, low)]
        }
        Op::Within(range) => vec![args[0].meet(*range).unwrap_or(*range)],
        Op::Peek(_, range) | Op::Argument(_, range) => vec![*range],
        Op::Load(access) if access.width == Width::Byte => vec![Range::between(0, 0xff)],
        Op::AddLong => vec![args[0].binary(Binary::Add, args[2]), Range::ANY],
        Op::SubLong => vec![args[0].binary(Binary::Sub, args[2]), Range::ANY],
        Op::MulLong => {
            let most = args[0].unsigned().1 * args[1].unsigned().1;
            vec![args[0].binary(Binary::Mul, args[1]), Range::between(0, most >> 16)]
        }
        Op::DivModUnsigned => divided(args[0], args[1]),
        Op::DivMod if args[0].is_natural() && args[1].is_natural() => divided(args[0], args[1]),
        Op::DivMod if args[1].is_natural() => {
            let ((low, high), least) = (args[0].signed(), args[1].signed().0.max(1));
            vec![divided(Range::ANY, args[1])[0], Range::between(low.div_euclid(least), high.max(0) / least)]
        }
        Op::DivLong => vec![divided(Range::ANY, args[2])[0], Range::ANY],
        Op::Float(Arithmetic::Compare) => vec![Range::between(0, 4)],
        _ => vec![Range::ANY; 4],
    }
}

fn counters(function: &Function, graph: &Graph) -> BTreeMap<Var, Counter> {
    if graph.loops.is_empty() {
        return BTreeMap::new();
    }
    let definitions: HashMap<Var, &Inst> =
        function.insts().filter_map(|inst| Some((*inst.results.first()?, inst))).collect();
    let (mut counters, homes) = (BTreeMap::new(), function.homes());
    for body in &graph.loops {
        let (Some(entry), &[one, other]) = (body.entry, &graph.predecessors[body.header][..]) else {
            continue;
        };
        let back = if one == entry { other } else { one };
        let &[latch] = &graph.predecessors[back][..] else { continue };
        let Exit::Branch(condition, edges) = &function.blocks[latch].exit else { continue };
        let test = if edges[0].to == back { condition.test } else { condition.test.negated() };
        let (Exit::Jump(entering), Exit::Jump(again)) =
            (&function.blocks[entry].exit, &function.blocks[back].exit)
        else {
            continue;
        };
        let outside = |value: Value| value.var().is_none_or(|var| !body.blocks.contains(homes[var.index()]));
        for (position, &param) in function.blocks[body.header].params.iter().enumerate() {
            let Some(next) = again.args[position].var() else { continue };
            let Some(Inst { op: Op::Binary(Binary::Add), args, .. }) = definitions.get(&next) else {
                continue;
            };
            let &[Value::Var(from), Value::Const(step @ 1..)] = &args[..] else { continue };
            for [tested, limit] in [condition.args, [condition.args[1], condition.args[0]]] {
                let tests_next = tested == Value::Var(next);
                if test == Test::NotEqual
                    && from == param
                    && (tests_next || tested == Value::Var(param))
                    && outside(limit)
                {
                    let (first, step) = (entering.args[position], step.cast_signed());
                    counters.insert(
                        param,
                        Counter {
                            first,
                            entry,
                            step,
                            next,
                            limit,
                            tests_next,
                            latch,
                            header: body.header,
                            position,
                            back,
                        },
                    );
                }
            }
        }
    }
    counters
}
