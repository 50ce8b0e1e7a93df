//! The lifter's float stack. Its top few numbers may be pairs of values, and the rest are in memory.
//!
//! Working on pairs is quicker, but takes far more code than a call. So code that seldom runs uses
//! pairs only for constants.

use super::Lifter;
use crate::stage1::program::Xt;
use crate::stage2::optimizer::floats::{Arithmetic, FloatWord};
use crate::stage2::optimizer::ir::{Binary, Op, Value, Width};
use crate::stage2::optimizer::summary::{Clobbers, Summary};

/// The most floats that are kept out of memory.
const MAX_AT_HAND: usize = 8;

impl Lifter<'_> {
    pub(super) fn float_word(&mut self, word: FloatWord, xt: Xt, is_hot: bool) {
        if !is_hot && !self.is_free(word) {
            let summary = Summary { effect: word.effect(), clobbers: Clobbers::Only(0), ..Summary::UNKNOWN };
            return self.call_with(xt, summary, None);
        }
        let mut floats: Vec<[Value; 2]> = (0..word.floats_taken()).map(|_| self.pop_float()).collect();
        floats.reverse();
        match word {
            FloatWord::Shuffle(_, leaves) => {
                self.state.floats.extend(leaves.iter().map(|&index| floats[usize::from(index)]))
            }
            FloatWord::Work(arithmetic) => {
                let args = if floats.is_empty() { self.pop_many(2) } else { floats.concat() };
                match self.work_out(arithmetic, &args)[..] {
                    [low, high] => self.state.floats.push([low, high]),
                    ref order => order.iter().for_each(|&value| self.push(value)),
                }
            }
            FloatWord::Sign(binary, mask) => {
                let high = self.binary(binary, floats[0][1], Value::Const(mask));
                self.state.floats.push([floats[0][0], high]);
            }
            FloatWord::Fetch => {
                let halves = self.pop_halves();
                let load = |at| self.emit::<1>(Op::Load(Width::Cell.into()), &[at, Value::Const(0)])[0];
                let float = halves.map(load);
                self.state.floats.push(float);
            }
            FloatWord::Store => {
                for (at, value) in self.pop_halves().into_iter().zip(floats[0]) {
                    self.perform(Op::Store(Width::Cell.into()), &[at, Value::Const(0), value]);
                }
            }
            FloatWord::OfBits => {
                let float = self.take();
                self.state.floats.push(float);
            }
            FloatWord::ToBits => floats[0].into_iter().for_each(|value| self.push(value)),
        }
        self.store_floats(MAX_AT_HAND);
    }

    /// Whether a word would leave no code, if it worked on pairs.
    fn is_free(&self, word: FloatWord) -> bool {
        let (floats, cells) = (&self.state.floats, &self.state.cells);
        let Some(first) = floats.len().checked_sub(word.floats_taken()) else { return false };
        let is_known = |value: &Value| value.constant().is_some();
        match word {
            FloatWord::Fetch | FloatWord::Store => false,
            FloatWord::ToBits => true,
            FloatWord::OfBits | FloatWord::Work(Arithmetic::OfDouble) => {
                (1..=2).all(|depth| cells.get(&(self.state.height - depth)).is_some_and(is_known))
            }
            _ => floats[first..].as_flattened().iter().all(is_known),
        }
    }

    fn work_out(&mut self, arithmetic: Arithmetic, args: &[Value]) -> Vec<Value> {
        let constants: Option<Vec<u16>> = args.iter().map(|arg| arg.constant()).collect();
        match constants.and_then(|cells| arithmetic.fold(&cells)) {
            Some(cells) => cells.into_iter().map(Value::Const).collect(),
            None => self.emit_many(Op::Float(arithmetic), args, arithmetic.arity().1),
        }
    }

    /// The addresses of the two cells of a float.
    fn pop_halves(&mut self) -> [Value; 2] {
        let address = self.pop();
        [address, self.binary(Binary::Add, address, Value::Const(2))]
    }

    fn pop_float(&mut self) -> [Value; 2] {
        self.state.floats.pop().unwrap_or_else(|| self.emit(Op::FloatPop, &[]))
    }

    /// Sends all the floats to memory but the top few.
    pub(super) fn store_floats(&mut self, kept: usize) {
        let excess = self.state.floats.len().saturating_sub(kept);
        for float in self.state.floats.drain(..excess).collect::<Vec<_>>() {
            self.perform(Op::FloatPush, &float);
        }
    }
}
