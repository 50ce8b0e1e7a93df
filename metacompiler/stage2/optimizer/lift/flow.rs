//! The lifter's control flow: branches, and agreeing on the stacks where paths meet.

use super::state::{Base, State};
use super::{Imbalance, Lifter};
use crate::stage1::program::Label;
use crate::stage2::optimizer::generated::Refusal;
use crate::stage2::optimizer::inline::Item;
use crate::stage2::optimizer::ir::{Block, Condition, Edge, Exit, Op, Origin, Test, Value};

/// Positions must stay well within a byte of X.
const MAX_HEIGHT: i16 = 100;
/// The most cells that a loop keeps in registers.
const MAX_LOOP_CELLS: i16 = 12;
/// A path that does not use a cell may load it and store it back, though the stack may not have
/// it. That is harmless for this many cells: see kernel/variables.s.
const MAX_UNSURE_CELLS: i16 = 3;

impl Lifter<'_> {
    pub(super) fn run(&mut self) -> Result<(), Refusal> {
        loop {
            while self.block.is_some() {
                let Some(item) = self.flat.items.get(self.at) else {
                    return Err(self.refuse("it does not end with a return"));
                };
                self.heights[self.at] = (self.state.base == Base::Entry).then_some(self.state.height);
                self.item(item)?;
                if self.state.height.abs() > MAX_HEIGHT {
                    return Err(self.refuse("it uses too much of the stack"));
                }
                self.at += 1;
            }
            let Some((label, arrivals)) = self.waiting.pop_first() else { return Ok(()) };
            self.at = label;
            self.meet(arrivals)?;
            self.at += 1;
        }
    }

    fn item(&mut self, item: &Item) -> Result<(), Refusal> {
        match item {
            Item::Primitive(primitive, xt) => self.primitive(*primitive, *xt)?,
            Item::ColdFloat(word, xt) => self.float_word(*word, *xt, false),
            Item::Literal(value) => self.push(Value::Const(*value)),
            Item::Linked(number) => {
                let [value] = self.emit(Op::Linked(*number), &[]);
                self.push(value);
            }
            Item::Pointer(address, item) => {
                let value = self.pointer(*address, *item);
                self.push(value);
            }
            Item::DataAddress => {
                let [address] = self.emit(Op::DataAddress, &[]);
                self.push(address);
            }
            Item::Text(bytes) => self.text(bytes),
            Item::Call(xt) => self.call(*xt),
            Item::Label(label) | Item::Jump(label) => self.jump(*label)?,
            Item::JumpIfZero(label) => {
                let flag = self.pop();
                self.split(flag, |lifter| lifter.jump(*label))?;
            }
            Item::Exit => self.exit()?,
        }
        Ok(())
    }

    fn exit(&mut self) -> Result<(), Refusal> {
        if !self.state.returns.is_empty() {
            return Err(self.refuse("it leaves something on the return stack"));
        }
        if self.state.base == Base::Entry {
            self.exit_heights.insert(self.state.height);
        } else {
            self.exits_rebased = true;
        }
        self.give_results();
        self.end_block(Exit::Return(self.state.height));
        Ok(())
    }

    /// Lifts `if_zero`, which must end its block, for a zero flag, and goes on for any other.
    pub(super) fn split(
        &mut self,
        flag: Value,
        if_zero: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        self.split_on(Condition { test: Test::Equal, args: [flag, Value::Const(0)] }, if_zero)
    }

    /// The same for any condition.
    pub(super) fn split_on(
        &mut self,
        condition: Condition,
        if_true: impl FnOnce(&mut Self) -> Result<(), Refusal>,
    ) -> Result<(), Refusal> {
        if let [Value::Const(a), Value::Const(b)] = condition.args {
            return if condition.test.holds(a, b) { if_true(self) } else { Ok(()) };
        }
        let args: Vec<Value> = self.state.values_mut().map(|value| *value).collect();
        let [aside, onward] = [(); 2].map(|()| self.open_block(self.state.clone()));
        self.end_block(Exit::Branch(
            condition,
            [aside.0, onward.0].map(|to| Edge { to, args: args.clone() }),
        ));
        (self.block, self.state) = (Some(aside.0), aside.1);
        if_true(self)?;
        (self.block, self.state) = (Some(onward.0), onward.1);
        Ok(())
    }

    /// A block whose parameters stand for the values of `shape`, and the stacks inside it.
    fn open_block(&mut self, shape: State) -> (usize, State) {
        let mut state = State { memory: Default::default(), ..shape.clone() };
        let mut params = Vec::new();
        for value in state.values_mut() {
            params.push(self.function.new_var());
            *value = Value::Var(params[params.len() - 1]);
        }
        state.memory = state.cells.clone();
        state.memory.retain(|&position, _| shape.is_stored(position));
        (self.function.add_block(Block { params, origin: self.origin(), ..Block::default() }), state)
    }

    pub(super) fn jump(&mut self, label: Label) -> Result<(), Refusal> {
        let Some(&item) = self.labels.get(&label) else { return Err(self.refuse("it jumps out of itself")) };
        // A call that only a return follows can become a jump.
        let after_call = self.at > 0 && matches!(self.flat.items[self.at - 1], Item::Call(_));
        let next = self.flat.items[item..].iter().find(|item| !matches!(item, Item::Label(_)));
        if after_call && next == Some(&Item::Exit) {
            return self.exit();
        }
        if self.reached.contains_key(&item) {
            return self.enter(item);
        }
        if let Some(block) = self.block.take() {
            self.waiting.entry(item).or_default().push((block, self.state.clone()));
        }
        Ok(())
    }

    /// Starts the block of the label at the current item.
    fn meet(&mut self, arrivals: Vec<(usize, State)>) -> Result<(), Refusal> {
        let label = self.at;
        let mut shape = self.choose_shape(&arrivals);
        let floats = arrivals.iter().map(|(_, state)| state.floats.len());
        shape.floats.truncate(floats.chain(self.hints.floats.get(&label).copied()).min().unwrap_or(0));
        let inside = self.open_block(shape);
        self.reached.insert(label, inside.clone());
        for (block, state) in arrivals {
            (self.block, self.state) = (Some(block), state);
            self.enter(label)?;
        }
        (self.block, self.state) = (Some(inside.0), inside.1);
        Ok(())
    }

    /// Which cells a label gets as values, and which of those are in memory too. Any choice is
    /// correct, since each path is then made to fit it.
    fn choose_shape(&mut self, arrivals: &[(usize, State)]) -> State {
        let label = self.at;
        let states = || arrivals.iter().map(|(_, state)| state);
        let first = &arrivals[0].1;
        if let Some(other) = states().find(|state| (state.base, state.height) != (first.base, first.height)) {
            self.hints.rebased.insert(label);
            let own_source = self.flat.provenance[label].inlined.is_none();
            // After a word whose effect varies, branches are there to even it out.
            if other.base == Base::Entry && first.base == Base::Entry && own_source {
                let difference = other.height.abs_diff(first.height);
                self.hints.imbalances.insert(label, Imbalance { origin: Origin(label as u32), difference });
            }
        }
        if self.hints.rebased.contains(&label) {
            return first.rebased(Base::AtLabel(label));
        }

        let sure = states().map(|state| state.sure).max().unwrap_or(0);
        let deepest = sure - MAX_UNSURE_CELLS;
        let mut shape = State { height: first.height, sure, ..first.rebased(first.base) };
        // A jump into the middle of a loop makes that place one that is come back to.
        if !self.loop_ends.iter().any(|(&start, &end)| (start..=end).contains(&label)) {
            shape.arguments.clone_from(&first.arguments);
            // A path may yet have to store a cell that it has changed.
            let is_kept = |state: &State, position: &i16| {
                state.arguments.contains_key(position) && state.is_stored(*position)
            };
            shape.arguments.retain(|position, _| states().all(|state| is_kept(state, position)));
        }
        let any = Value::Const(0);
        let body = self.loop_ends.get(&label).and_then(|&end| self.hints.seen.get(label..=end));
        let flushes = |touches: &[super::Touch]| touches.iter().any(|touch| touch.flushes);
        if body.is_some_and(flushes) {
            return shape;
        }
        let often_flushed = flushes(&self.hints.seen);
        for position in states().flat_map(|state| state.cells.keys().copied()) {
            let everywhere = states().all(|state| state.cells.contains_key(&position));
            let stored = states().all(|state| state.is_stored(position));
            if everywhere || !(stored || often_flushed) && position >= deepest {
                shape.cells.insert(position, any);
            }
            if stored {
                shape.memory.insert(position, any);
            }
        }
        let lowest = body.and_then(|touches| touches.iter().map(|touch| touch.lowest).min());
        for position in
            lowest.unwrap_or(i16::MAX).max(shape.height - MAX_LOOP_CELLS).max(deepest)..shape.height
        {
            shape.cells.insert(position, any);
            shape.memory.remove(&position);
        }
        shape
    }

    /// Ends the current block with a jump to a label that has been reached.
    fn enter(&mut self, label: usize) -> Result<(), Refusal> {
        let (to, shape) = self.reached[&label].clone();
        let returns = &self.state.returns;
        if returns.len() != shape.returns.len()
            || !returns.iter().zip(&shape.returns).all(|(a, b)| a.has_shape_of(b))
        {
            return Err(self.refuse("its paths leave the return stack at different depths"));
        }
        // Taking more from memory to fit the label might find the float stack empty.
        if self.state.floats.len() < shape.floats.len() {
            let fewest = self.hints.floats.entry(label).or_insert(usize::MAX);
            *fewest = self.state.floats.len().min(*fewest);
            self.end_block(Exit::Unreachable);
            return Ok(());
        }
        self.store_floats(shape.floats.len());
        if self.hints.rebased.contains(&label) && shape.base == Base::AtLabel(label) {
            self.store_from(i16::MIN);
            self.perform(Op::Rebase(self.state.height), &[]);
            self.state = self.state.rebased(shape.base);
        } else if (shape.base, shape.height) != (self.state.base, self.state.height) {
            // This attempt is lost; the next knows better.
            self.hints.rebased.insert(label);
            self.end_block(Exit::Unreachable);
            return Ok(());
        }
        shape.cells.keys().for_each(|&position| _ = self.load(position));
        let positions: Vec<i16> = self.state.cells.keys().copied().collect();
        positions
            .into_iter()
            .filter(|&position| shape.is_stored(position))
            .for_each(|position| self.store(position));
        self.state.cells.retain(|position, _| shape.cells.contains_key(position));
        let args = self.state.values_mut().map(|value| *value).collect();
        self.end_block(Exit::Jump(Edge { to, args }));
        Ok(())
    }
}
