//! A sum as a list of its terms, for the passes that group them anew.

use super::simplify::Rewriter;
use crate::stage2::optimizer::ir::Value::Const;
use crate::stage2::optimizer::ir::graph::Loop;
use crate::stage2::optimizer::ir::{Binary, Value};

const MOST_TERMS: usize = 12;

/// The terms that change as a loop goes round, those that do not, and the constant.
#[derive(Default)]
pub struct Terms {
    pub varying: Vec<Value>,
    pub fixed: Vec<Value>,
    pub constant: u16,
}

impl Rewriter<'_> {
    /// The two values that a value is the sum of.
    pub fn as_sum(&self, value: Value) -> Option<[Value; 2]> {
        let (binary, a, b) = self.as_binary(self.unwrapped(value))?;
        let are_apart = || !self.range(a).zeros & !self.range(b).zeros == 0;
        (binary == Binary::Add || binary == Binary::Or && are_apart()).then_some([a, b])
    }

    /// `opens` says which of the sums that vary are to be taken apart.
    pub fn terms(&self, sum: Value, body: &Loop, opens: impl Fn(Value) -> bool) -> Terms {
        let (mut terms, mut pending) = (Terms::default(), vec![sum]);
        while let Some(value) = pending.pop() {
            let has_room = terms.varying.len() + terms.fixed.len() + pending.len() < MOST_TERMS;
            match (value, self.as_sum(value).filter(|_| has_room && opens(value))) {
                (Const(constant), _) => terms.constant = terms.constant.wrapping_add(constant),
                _ if !self.varies(value, body) => terms.fixed.push(value),
                (_, Some(parts)) => pending.extend(parts),
                _ => terms.varying.push(value),
            }
        }
        terms.fixed.sort();
        terms.varying.sort();
        terms
    }

    /// Adds values up in their order, as they stand.
    pub fn total(&mut self, values: impl IntoIterator<Item = Value>) -> Value {
        let values = values.into_iter().filter(|&value| value != Const(0));
        values.reduce(|sum, value| self.plain(Binary::Add, sum, value)).unwrap_or(Const(0))
    }
}
