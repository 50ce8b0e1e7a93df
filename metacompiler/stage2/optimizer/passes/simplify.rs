//! Rewrites instructions and branches to cheaper ones, by their ranges and by the rules of rules.rs.

use std::collections::HashMap;

use crate::stage2::optimizer::ir::graph::Loop;
use crate::stage2::optimizer::ir::{
    Binary, Block, Condition, Edge, Exit, Function, Inst, Op, Origin, Replacements, Test, Value, Var,
};
use crate::stage2::optimizer::range::Range;
use crate::stage2::optimizer::ranges::Ranges;

/// Tells whether anything changed.
pub fn simplify(function: &mut Function) -> bool {
    let mut rewriter = Rewriter::new(function);
    let mut changed = false;
    for index in 0..rewriter.function.blocks.len() {
        changed |= rewriter.rewrite_block(index, Rewriter::improve);
        changed |= rewriter.improve_exit(index);
    }
    rewriter.finish();
    changed
}

/// What rules work with: a function's definitions and ranges, and a place to add instructions.
pub struct Rewriter<'a> {
    function: &'a mut Function,
    ranges: Ranges,
    definitions: HashMap<Var, Inst>,
    uses: Vec<u32>,
    homes: Vec<usize>,
    replacements: Replacements,
    block: usize,
    origin: Origin,
    made: Vec<Inst>,
}

impl<'a> Rewriter<'a> {
    pub fn new(function: &'a mut Function) -> Self {
        Self {
            ranges: Ranges::of(function),
            definitions: function.definitions(),
            uses: function.use_counts(),
            homes: function.homes(),
            function,
            replacements: Replacements::default(),
            block: 0,
            origin: Origin::default(),
            made: Vec::new(),
        }
    }

    pub fn finish(self) {
        self.function.substitute(&self.replacements);
    }

    /// Offers each instruction to a rule, which may give values that stand for its results.
    pub fn rewrite_block(
        &mut self,
        index: usize,
        rule: impl Fn(&mut Self, &Inst) -> Option<Vec<Value>>,
    ) -> bool {
        self.block = index;
        let mut changed = false;
        for mut inst in std::mem::take(&mut self.function.blocks[index].insts) {
            inst.args.iter_mut().for_each(|arg| *arg = self.replacements.resolve(*arg));
            self.origin = inst.origin;
            let Some(values) = rule(self, &inst) else {
                self.made.push(inst);
                continue;
            };
            changed = true;
            for (&var, value) in inst.results.iter().zip(values) {
                // The value's one use, if it had one, has become all of this variable's.
                if let Some(other) = value.var() {
                    self.uses[other.index()] += self.uses[var.index()].saturating_sub(1);
                }
                self.replacements.insert(var, value);
            }
        }
        self.function.blocks[index].insts = std::mem::take(&mut self.made);
        changed
    }

    pub fn function(&self) -> &Function {
        self.function
    }

    pub fn ranges(&self) -> &Ranges {
        &self.ranges
    }

    /// The innermost loop around the instruction at hand.
    pub fn body(&self) -> Option<&Loop> {
        self.ranges.graph.innermost(self.block)
    }

    pub fn varies(&self, value: Value, body: &Loop) -> bool {
        value.var().is_some_and(|var| body.blocks.contains(self.homes[var.index()]))
    }

    /// Whether a value is worked out in the block at hand.
    pub fn is_local(&self, value: Value) -> bool {
        value.var().is_some_and(|var| self.homes[var.index()] == self.block)
    }

    /// A value without the note of its range.
    pub fn unwrapped(&self, value: Value) -> Value {
        match value.var().and_then(|var| self.definitions.get(&var)) {
            Some(Inst { op: Op::Within(_), args, .. }) => self.replacements.resolve(args[0]),
            _ => value,
        }
    }

    pub fn range(&self, value: Value) -> Range {
        self.ranges.at(value, self.block)
    }

    /// A constant in place of a value that can only be that.
    pub fn sharpened(&self, value: Value) -> Value {
        self.range(value).constant().map_or(value, Value::Const)
    }

    pub fn uses(&self, var: Var) -> u32 {
        self.uses[var.index()]
    }

    pub fn is_used_once(&self, value: Value) -> bool {
        value.var().is_some_and(|var| self.uses(var) == 1)
    }

    fn definition(&self, value: Value) -> Option<(&Op, Value, Value)> {
        let Inst { op, args, .. } = self.definitions.get(&value.var()?)?;
        let &[a, b] = &args[..] else { return None };
        Some((op, self.replacements.resolve(a), self.replacements.resolve(b)))
    }

    pub fn as_binary(&self, value: Value) -> Option<(Binary, Value, Value)> {
        let (Op::Binary(binary), a, b) = self.definition(value)? else { return None };
        Some((*binary, a, b))
    }

    /// The double number that these two cells are the negation of.
    pub fn as_negation(&self, cells: [Value; 2]) -> Option<[Value; 2]> {
        let Inst { op, args, results, .. } = self.definitions.get(&cells[0].var()?)?;
        let is_negation = *op == Op::SubLong && args[..2] == [Value::Const(0); 2];
        let are_results = results.iter().copied().map(Value::Var).eq(cells);
        (is_negation && are_results).then(|| [2, 3].map(|index| self.replacements.resolve(args[index])))
    }

    pub fn as_compare(&self, value: Value) -> Option<Condition> {
        let (Op::Compare(test), a, b) = self.definition(value)? else { return None };
        Some(Condition { test: *test, args: [a, b] })
    }

    /// Adds an instruction as it stands.
    pub fn add(&mut self, op: Op, args: &[Value], results: usize) -> Vec<Value> {
        let results: Vec<Var> = (0..results).map(|_| self.function.new_var()).collect();
        self.uses.resize(self.function.var_count(), 1);
        self.homes.resize(self.function.var_count(), self.block);
        let inst = Inst { op, args: args.into(), results, origin: self.origin };
        self.ranges.define(&inst, self.block);
        self.definitions.extend(inst.results.iter().map(|&var| (var, inst.clone())));
        let values = inst.results.iter().copied().map(Value::Var).collect();
        self.made.push(inst);
        values
    }

    pub fn plain(&mut self, binary: Binary, a: Value, b: Value) -> Value {
        self.add(Op::Binary(binary), &[a, b], 1)[0]
    }

    /// The simplest value for an operation.
    pub fn binary(&mut self, binary: Binary, a: Value, b: Value) -> Value {
        self.better_binary(binary, a, b).unwrap_or_else(|| self.plain(binary, a, b))
    }

    fn improve_exit(&mut self, index: usize) -> bool {
        let Exit::Branch(mut condition, edges) = self.function.blocks[index].exit.clone() else {
            return false;
        };
        condition.args = condition.args.map(|arg| self.replacements.resolve(arg));
        self.origin = self.function.blocks[index].origin;
        let exit = self.branch(condition, edges);
        let changed = !matches!(&exit, Exit::Branch(same, _) if *same == condition);
        self.function.blocks[index].exit = exit;
        changed
    }

    /// A branch on `and` or `or` of flags becomes two, so that no flag need be made.
    fn branch(&mut self, condition: Condition, [yes, no]: [Edge; 2]) -> Exit {
        let condition = match self.best_condition(condition) {
            Ok(condition) => condition,
            Err(truth) => return Exit::Jump(if truth { yes } else { no }),
        };
        let Condition { test: test @ (Test::Equal | Test::NotEqual), args: [value, Value::Const(0)] } =
            condition
        else {
            return Exit::Branch(condition, [yes, no]);
        };
        let is_flag = |value| self.range(value).is_flag();
        let parts = self.as_binary(value).filter(|&(binary, a, b)| {
            matches!(binary, Binary::And | Binary::Or)
                && self.is_used_once(value)
                && (is_flag(a) || is_flag(b))
        });
        let Some((binary, first, second)) = parts else { return Exit::Branch(condition, [yes, no]) };
        let [set, clear] = if test == Test::NotEqual { [yes, no] } else { [no, yes] };
        let nonzero = |value| Condition { test: Test::NotEqual, args: [value, Value::Const(0)] };
        let exit = self.branch(nonzero(second), [set.clone(), clear.clone()]);
        let rest = Edge::to(self.function.add_block(Block { exit, origin: self.origin, ..Block::default() }));
        self.branch(nonzero(first), if binary == Binary::And { [rest, clear] } else { [set, rest] })
    }
}
