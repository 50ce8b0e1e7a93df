//! The lifter's data stack: pushing, popping, and moving cells to and from memory.

use super::Lifter;
use super::state::Base;
use crate::stage1::program::{Id, Xt};
use crate::stage2::optimizer::ir::{Binary, Call, Exit, Inst, Op, Test, Value, Var, flag};
use crate::stage2::optimizer::library::Kind;
use crate::stage2::optimizer::range::Range;
use crate::stage2::optimizer::summary::{Clobbers, Effect, Summary};

/// Cells that may be pushed after a check, as in kernel/check.s.
const PUSHES_PER_CHECK: i16 = 4;
/// Calls that may nest after a check of the return stack.
const CALLS_PER_CHECK: u32 = 6;

impl Lifter<'_> {
    pub(super) fn emit<const N: usize>(&mut self, op: Op, args: &[Value]) -> [Value; N] {
        let results = self.emit_many(op, args, N);
        std::array::from_fn(|index| results[index])
    }

    pub(super) fn emit_many(&mut self, op: Op, args: &[Value], count: usize) -> Vec<Value> {
        let results: Vec<Var> = (0..count).map(|_| self.function.new_var()).collect();
        let values = results.iter().copied().map(Value::Var).collect();
        let inst = Inst { op, args: args.into(), results, origin: self.origin() };
        if let Some(block) = self.block {
            self.function.blocks[block].insts.push(inst);
        }
        values
    }

    pub(super) fn perform(&mut self, op: Op, args: &[Value]) {
        let [] = self.emit(op, args);
    }

    pub(super) fn pointer(&mut self, address: u16, item: Id) -> Value {
        let [value] = self.emit(Op::Pointer(address, item), &[]);
        self.pointers.insert(value, (address, item));
        value
    }

    /// A constant, or an address that is one.
    pub(super) fn number(&self, value: Value) -> Option<u16> {
        value.constant().or_else(|| Some(self.pointers.get(&value)?.0))
    }

    pub(super) fn binary(&mut self, binary: Binary, a: Value, b: Value) -> Value {
        let (a, b) = if binary == Binary::Add && self.pointers.contains_key(&b) { (b, a) } else { (a, b) };
        if let (Binary::Add | Binary::Sub, Some(&(address, item)), Value::Const(offset)) =
            (binary, self.pointers.get(&a), b)
        {
            return self.pointer(binary.apply(address, offset), item);
        }
        match (a, b) {
            (Value::Const(a), Value::Const(b)) => Value::Const(binary.apply(a, b)),
            _ => self.emit::<1>(Op::Binary(binary), &[a, b])[0],
        }
    }

    pub(super) fn compare(&mut self, test: Test, a: Value, b: Value) -> Value {
        match (a, b) {
            (Value::Const(a), Value::Const(b)) => Value::Const(flag(test.holds(a, b))),
            _ => self.emit::<1>(Op::Compare(test), &[a, b])[0],
        }
    }

    fn check(&mut self, op: Op) {
        if self.checked {
            self.perform(op, &[]);
        }
    }

    /// Notes that the cell at this position is used.
    fn reach(&mut self, position: i16) {
        let touch = &mut self.seen[self.at];
        touch.lowest = touch.lowest.min(position);
        if self.state.base == Base::Entry {
            self.lowest = self.lowest.min(position);
        }
    }

    /// The same, where it must exist.
    pub(super) fn touch(&mut self, position: i16) {
        self.reach(position);
        self.state.sure = self.state.sure.min(position);
        if position < 0 {
            self.check(Op::Need(position.unsigned_abs()));
        }
    }

    pub(super) fn load(&mut self, position: i16) -> Value {
        if let Some(&value) = self.state.cells.get(&position) {
            return value;
        }
        let range = self.state.arguments.get(&position).copied().unwrap_or(Range::ANY);
        let [value] = self.emit(Op::Peek(position, range), &[]);
        self.state.cells.insert(position, value);
        self.state.memory.insert(position, value);
        value
    }

    /// The cell that has `depth` others above it.
    pub(super) fn pick(&mut self, depth: i16) -> Value {
        let position = self.state.height - 1 - depth;
        self.touch(position);
        self.load(position)
    }

    pub(super) fn push(&mut self, value: Value) {
        self.state.cells.insert(self.state.height, value);
        self.state.height += 1;
    }

    pub(super) fn pop(&mut self) -> Value {
        let value = self.pick(0);
        self.state.height -= 1;
        self.state.cells.remove(&self.state.height);
        value
    }

    /// The top cells, deepest first.
    pub(super) fn pop_many(&mut self, count: usize) -> Vec<Value> {
        let mut values: Vec<_> = (0..count).map(|_| self.pop()).collect();
        values.reverse();
        values
    }

    pub(super) fn take<const N: usize>(&mut self) -> [Value; N] {
        let values = self.pop_many(N);
        std::array::from_fn(|index| values[index])
    }

    pub(super) fn store(&mut self, position: i16) {
        let Some(&value) = self.state.cells.get(&position).filter(|_| !self.state.is_stored(position)) else {
            return;
        };
        if position >= 0 {
            self.check(Op::Need(0));
        }
        if position >= PUSHES_PER_CHECK {
            self.check(Op::Room(self.state.height));
        }
        self.perform(Op::Poke(position), &[value]);
        self.state.arguments.remove(&position);
        self.state.memory.insert(position, value);
    }

    /// Sends the cells from this position up to memory.
    pub(super) fn store_from(&mut self, lowest: i16) {
        let positions: Vec<i16> = self.state.cells.range(lowest..).map(|(&position, _)| position).collect();
        positions.into_iter().for_each(|position| self.store(position));
    }

    fn in_registers(&self, xt: Xt) -> Option<(u16, u16)> {
        self.words.get(xt)?.in_registers
    }

    /// Arguments that come in registers have places on the stack, but X is below those.
    pub(super) fn take_arguments(&mut self) {
        let takes = self.in_registers(self.own).map_or(0, |(takes, _)| takes);
        for (cell, position) in (0..takes).zip(-takes.cast_signed()..) {
            let range = self.state.arguments.remove(&position).unwrap_or(Range::ANY);
            let [value] = self.emit(Op::Argument(cell, range), &[]);
            self.state.cells.insert(position, value);
        }
        self.function.height = -takes.cast_signed();
        (self.lowest, self.state.sure) = (self.function.height, self.function.height);
    }

    /// Sends each cell to where the caller expects it.
    pub(super) fn give_results(&mut self) {
        self.store_floats(0);
        let results = self.in_registers(self.own).map(|(_, leaves)| self.pop_many(leaves.into()));
        self.store_from(i16::MIN);
        results
            .into_iter()
            .filter(|values| !values.is_empty())
            .for_each(|values| self.perform(Op::Results, &values));
    }

    pub(super) fn call(&mut self, target: Xt) {
        let summary = match target == self.own {
            true => Summary { effect: self.own_effect, ..Summary::UNKNOWN },
            false => self.words.summary(target),
        };
        self.sees_stack |= summary.effect == Effect::Never;
        self.call_with(target, summary, None);
    }

    pub(super) fn call_with(&mut self, target: Xt, mut summary: Summary, text: Option<Vec<u8>>) {
        self.store_floats(0);
        let in_registers = self.in_registers(target);
        let (takes, leaves) = in_registers.unwrap_or_default();
        let args = self.pop_many(takes.into());
        summary.effect = in_registers.map_or(summary.effect, |_| Effect::Fixed { takes: 0, leaves: 0 });
        let height = self.state.height;
        let needs = if target == self.own || in_registers.is_some() { 0 } else { self.words.needs(target) };
        self.touch(height - needs as i16);
        let (lowest, after) = match summary.effect {
            Effect::Fixed { takes, leaves } => {
                (height - takes as i16, Some(height - takes as i16 + leaves as i16))
            }
            _ => (height, None),
        };
        self.reach(lowest);
        let clobbers = if after.is_some() { summary.clobbers } else { Clobbers::All };
        self.store_from(if clobbers == Clobbers::All || summary.sees_stack { i16::MIN } else { lowest });
        if after.is_some_and(|after| after > 0) {
            self.check(Op::Need(0));
        }
        if height > PUSHES_PER_CHECK {
            self.check(Op::Room(height));
        }
        let throws = summary.effect == Effect::Never && target != self.own;
        let is_guarded = target == self.own && self.words.get(target).is_some_and(|word| word.is_guarded);
        self.keeps_cells |= target == self.own && height > 0;
        if !throws && !is_guarded && (clobbers == Clobbers::All || summary.nesting >= CALLS_PER_CHECK) {
            self.check(Op::CheckReturn);
        }
        self.sees_stack |= summary.sees_stack;
        self.nesting = self.nesting.max(summary.nesting);
        let plain = target == self.own || summary.liftable || self.words.kind(target) != Kind::NoTail;
        let may_jump = plain && text.is_none();
        // Cells that are only in registers need no room under a callee that takes none from the stack.
        let is_in_memory = |&position: &i16| self.state.is_stored(position);
        let top = (i16::MIN..height)
            .rev()
            .find(is_in_memory)
            .filter(|_| in_registers.is_some())
            .map(|last| last + 1);
        let op = Op::Call(Call {
            target,
            text,
            height: top.unwrap_or(height),
            after: top.or(after),
            clobbers,
            arguments: takes,
            may_jump,
        });
        let results = self.emit_many(op, &args, leaves.into());

        if summary.effect == Effect::Never {
            return self.end_block(Exit::Unreachable);
        }
        self.seen[self.at].flushes |= clobbers == Clobbers::All;
        let Some(after) = after else {
            self.state = self.state.rebased(Base::AfterCall(self.at));
            return;
        };
        let survives = |position: &i16, value: &mut Value| {
            *position < lowest && (clobbers != Clobbers::All || value.constant().is_some())
        };
        self.state.arguments.retain(|&position, _| position < top.unwrap_or(lowest));
        self.state.cells.retain(survives);
        self.state.memory.retain(survives);
        self.state.memory.retain(|&position, _| position < top.unwrap_or(lowest));
        self.state.height = after;
        results.into_iter().for_each(|value| self.push(value));
    }

    pub(super) fn end_block(&mut self, exit: Exit) {
        if let Some(block) = self.block.take() {
            self.function.blocks[block].origin = self.origin();
            self.function.blocks[block].exit = exit;
        }
    }
}
