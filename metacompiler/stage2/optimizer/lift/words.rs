//! What each primitive does to the lifter's stacks.

use super::Lifter;
use super::state::Held;
use crate::stage1::program::Xt;
use crate::stage2::optimizer::generated::Refusal;
use crate::stage2::optimizer::inline::Item;
use crate::stage2::optimizer::ir::{Binary, Condition, Op, Test, Value};
use crate::stage2::optimizer::primitive::Primitive;
use crate::stage2::optimizer::summary::{Clobbers, Effect, Summary};

const ZERO: Value = Value::Const(0);
/// The deepest cell that a PICK or ROLL of a constant reaches without a call.
const MAX_PICK: u16 = 32;
/// How kernel/locals.s names the first local.
const FIRST_LOCAL: u16 = 0x101;

impl Lifter<'_> {
    pub(super) fn primitive(&mut self, primitive: Primitive, xt: Xt) -> Result<(), Refusal> {
        match primitive {
            Primitive::Shuffle(takes, leaves) => {
                let values = self.pop_many(takes.into());
                leaves.iter().for_each(|&index| self.push(values[usize::from(index)]));
            }
            Primitive::Float(word) => self.float_word(word, xt, true),
            Primitive::Pick | Primitive::Roll => self.pick_or_roll(primitive, xt),
            Primitive::QuestionDup => self.question_dup(xt)?,
            Primitive::Throw => {
                let condition = Condition { test: Test::NotEqual, args: [self.pick(0), ZERO] };
                self.split_on(condition, |lifter| {
                    lifter.call_with(xt, Summary { effect: Effect::Never, ..Summary::UNKNOWN }, None);
                    Ok(())
                })?;
                self.pop();
            }
            Primitive::Fetch(_) | Primitive::Store(_) | Primitive::PlusStore => self.memory(primitive),
            Primitive::ToReturn(_) | Primitive::FromReturn(_) | Primitive::CopyReturn(_) => {
                self.returns(primitive)?
            }
            Primitive::EnterFrame | Primitive::LeaveFrame | Primitive::LocalFetch | Primitive::LocalStore => {
                self.locals(primitive)
                    .ok_or_else(|| self.refuse("it hides its locals under the return stack"))?;
            }
            Primitive::Do => {
                let [limit, index] = self.take();
                self.state.returns.push(Held::Loop {
                    index,
                    limit,
                    bounds: self.number(index).zip(self.number(limit)),
                });
            }
            Primitive::Index(_)
            | Primitive::LoopEmpty
            | Primitive::Loop
            | Primitive::PlusLoop
            | Primitive::Unloop => {
                self.counted_loop(primitive)
                    .ok_or_else(|| self.refuse("it uses a loop that it did not start"))?;
            }
            _ => self.arithmetic(primitive),
        }
        Ok(())
    }

    fn arithmetic(&mut self, primitive: Primitive) {
        let mut long = |op: Op, takes: usize, prefix: &[Value]| {
            let args = [prefix, &self.pop_many(takes)].concat();
            self.emit::<2>(op, &args).into_iter().for_each(|value| self.push(value));
        };
        match primitive {
            Primitive::DivMod => return long(Op::DivMod, 2, &[]),
            Primitive::MulLong => return long(Op::MulLong, 2, &[]),
            Primitive::DivLong => return long(Op::DivLong, 3, &[]),
            Primitive::AddLong => return long(Op::AddLong, 4, &[]),
            Primitive::SubLong => return long(Op::SubLong, 4, &[]),
            Primitive::NegateLong => return long(Op::SubLong, 2, &[ZERO, ZERO]),
            _ => {}
        }
        let top = self.pop();
        let result = match primitive {
            Primitive::With(binary, operand) => self.binary(binary, top, Value::Const(operand)),
            Primitive::Negate => self.binary(Binary::Sub, ZERO, top),
            Primitive::CompareZero(test) => self.compare(test, top, ZERO),
            Primitive::Binary(binary) => {
                let next = self.pop();
                self.binary(binary, next, top)
            }
            Primitive::Compare(test) => {
                let next = self.pop();
                self.compare(test, next, top)
            }
            Primitive::CompareSwapped(test) => {
                let next = self.pop();
                self.compare(test, top, next)
            }
            _ => top,
        };
        self.push(result);
    }

    fn memory(&mut self, primitive: Primitive) {
        let address = self.pop();
        match primitive {
            Primitive::Fetch(width) => {
                let [value] = self.emit(Op::Load(width.into()), &[address, ZERO]);
                self.push(value);
            }
            Primitive::Store(width) => {
                let value = self.pop();
                self.perform(Op::Store(width.into()), &[address, ZERO, value]);
            }
            _ => {
                let (amount, width) = (self.pop(), crate::stage2::optimizer::ir::Width::Cell);
                let [old] = self.emit(Op::Load(width.into()), &[address, ZERO]);
                let new = self.binary(Binary::Add, old, amount);
                self.perform(Op::Store(width.into()), &[address, ZERO, new]);
            }
        }
    }

    pub(super) fn text(&mut self, bytes: &[u8]) {
        if self.words.has_bare_text {
            let [address] = self.emit(Op::Text(bytes.into()), &[]);
            return [address, Value::Const(bytes.len() as u16)]
                .into_iter()
                .for_each(|value| self.push(value));
        }
        let effect = Effect::Fixed { takes: 0, leaves: 2 };
        let summary = Summary { effect, clobbers: Clobbers::Only(0), ..Summary::UNKNOWN };
        self.call_with(self.words.inline_string, summary, Some(bytes.into()));
    }

    fn pick_or_roll(&mut self, primitive: Primitive, xt: Xt) {
        let Some(depth) = self.pick(0).constant().filter(|&depth| depth <= MAX_PICK) else {
            let effect = if primitive == Primitive::Pick {
                Effect::Fixed { takes: 1, leaves: 1 }
            } else {
                Effect::Varies
            };
            return self.call_with(xt, Summary { effect, ..Summary::UNKNOWN }, None);
        };
        self.pop();
        if primitive == Primitive::Pick {
            let value = self.pick(depth as i16);
            return self.push(value);
        }
        let mut values = self.pop_many(usize::from(depth) + 1);
        values.rotate_left(1);
        values.into_iter().for_each(|value| self.push(value));
    }

    /// With the branch that nearly always follows, each path has a depth of its own.
    fn question_dup(&mut self, xt: Xt) -> Result<(), Refusal> {
        let value = self.pick(0);
        match &self.flat.items[self.at + 1..] {
            [Item::JumpIfZero(label), ..] => {
                self.split(value, |lifter| {
                    lifter.pop();
                    lifter.jump(*label)
                })?;
                self.at += 1;
            }
            [Item::Primitive(Primitive::CompareZero(Test::Equal), _), Item::JumpIfZero(label), ..] => {
                self.split_on(Condition { test: Test::NotEqual, args: [value, ZERO] }, |lifter| {
                    lifter.jump(*label)
                })?;
                self.pop();
                self.at += 2;
            }
            _ => self.call_with(xt, Summary::UNKNOWN, None),
        }
        Ok(())
    }

    fn returns(&mut self, primitive: Primitive) -> Result<(), Refusal> {
        let (Primitive::FromReturn(count) | Primitive::CopyReturn(count)) = primitive else {
            let count = if primitive == Primitive::ToReturn(2) { 2 } else { 1 };
            let values = self.pop_many(count);
            self.state.returns.extend(values.into_iter().map(Held::Cell));
            return Ok(());
        };
        let first = self.state.returns.len().checked_sub(count.into());
        let cell = |held: &Held| if let Held::Cell(value) = held { Some(*value) } else { None };
        let values =
            first.and_then(|first| self.state.returns[first..].iter().map(cell).collect::<Option<Vec<_>>>());
        let (Some(first), Some(values)) = (first, values) else {
            return Err(self.refuse("it takes from the return stack what it did not put there"));
        };
        if primitive == Primitive::FromReturn(count) {
            self.state.returns.truncate(first);
        }
        values.into_iter().for_each(|value| self.push(value));
        Ok(())
    }

    fn locals(&mut self, primitive: Primitive) -> Option<()> {
        let operand = self.pop().constant()?;
        if primitive == Primitive::EnterFrame {
            let values = self.pop_many(Some(operand).filter(|&count| count <= MAX_PICK * 2)?.into());
            self.state.returns.push(Held::Locals(values));
            return Some(());
        }
        if primitive == Primitive::LeaveFrame {
            return matches!(self.state.returns.pop()?, Held::Locals(_)).then_some(());
        }
        let new = (primitive == Primitive::LocalStore).then(|| self.pop());
        let frame = self.state.returns.iter_mut().rev().find_map(|held| match held {
            Held::Locals(values) => Some(values),
            _ => None,
        })?;
        let local = frame.get_mut(usize::from(operand.checked_sub(FIRST_LOCAL)? / 2))?;
        match (new, *local) {
            (Some(new), _) => *local = new,
            (None, value) => self.push(value),
        }
        Some(())
    }

    fn counted_loop(&mut self, primitive: Primitive) -> Option<()> {
        let mut loops = self.state.returns.iter().rev().filter(|held| matches!(held, Held::Loop { .. }));
        if let Primitive::Index(outer) = primitive {
            let Held::Loop { index, .. } = loops.nth(outer.into())? else { return None };
            self.push(*index);
            return Some(());
        }
        let Held::Loop { index, limit, bounds } = self.state.returns.pop()? else { return None };
        let (next, done) = match primitive {
            Primitive::Unloop => return Some(()),
            Primitive::LoopEmpty => (index, self.compare(Test::Equal, index, limit)),
            Primitive::Loop => self.step(index, limit, None, Value::Const(1)),
            _ => {
                // The step must be the same each time round for the last index to be known.
                let literal = self.pick(0).constant().is_some() && self.only_end_of_loop();
                let step = self.pop();
                self.step(index, limit, bounds.filter(|_| literal), step)
            }
        };
        self.state.returns.push(Held::Loop { index: next, limit, bounds });
        self.push(done);
        Some(())
    }

    /// Whether the branch after this item is the only one back to its label.
    fn only_end_of_loop(&self) -> bool {
        let Some(Item::JumpIfZero(label)) = self.flat.items.get(self.at + 1) else { return false };
        let body = self.labels.get(label).and_then(|&start| self.flat.items.get(start..self.at));
        body.is_some_and(|body| {
            !body.contains(&Item::JumpIfZero(*label)) && !body.contains(&Item::Jump(*label))
        })
    }

    /// The next index, and whether the step crosses from limit-1 to limit or back.
    fn step(
        &mut self,
        index: Value,
        limit: Value,
        bounds: Option<(u16, u16)>,
        step: Value,
    ) -> (Value, Value) {
        let next = self.binary(Binary::Add, index, step);
        let done = match (step.constant().map(u16::cast_signed), bounds) {
            (Some(0), _) => ZERO,
            (Some(1), _) => self.compare(Test::Equal, next, limit),
            (Some(step), Some((first, limit))) if last_index(first, limit, step).is_some() => {
                self.compare(Test::Equal, next, Value::Const(last_index(first, limit, step).unwrap_or(0)))
            }
            (Some(-1), _) => self.compare(Test::Equal, index, limit),
            (Some(step), _) => {
                let beyond = self.binary(Binary::Sub, if step > 0 { next } else { index }, limit);
                self.compare(Test::Below, beyond, Value::Const(step.unsigned_abs()))
            }
            (None, _) => {
                let before = self.binary(Binary::Sub, index, limit);
                let after = self.binary(Binary::Add, before, step);
                let crossed = self.binary(Binary::Xor, before, after);
                let towards = self.binary(Binary::Xor, before, step);
                let both = self.binary(Binary::And, crossed, towards);
                self.compare(Test::Less, both, ZERO)
            }
        };
        (next, done)
    }
}

/// The index after the step that ends a loop, unless the loop wraps round and so might meet it sooner.
fn last_index(first: u16, limit: u16, step: i16) -> Option<u16> {
    let size = u32::from(step.unsigned_abs());
    let steps = match step > 0 {
        true => u32::from(limit.wrapping_sub(first).wrapping_sub(1)) / size + 1,
        false => u32::from(first.wrapping_sub(limit)) / size + 1,
    };
    (steps * size <= 0xffff).then(|| first.wrapping_add((steps as u16).wrapping_mul(step.cast_unsigned())))
}
