//! A watch on an expression: steps in, each change of its value out.

use super::expression::Expression;
use super::settling::{Settling, culprit};
use crate::target::machine::probe::Step;
use crate::tools::trace::Trace;

pub struct Gauge {
    pub expression: Expression,
    /// The addresses that it reads, once they are known.
    reads: Option<Vec<u16>>,
    /// While a word that has written one of those has not ended: the value before, and who that is.
    pending: Option<(Result<u16, String>, String, Settling)>,
}

impl Gauge {
    pub fn new(expression: Expression) -> Self {
        Self { expression, reads: None, pending: None }
    }

    pub fn start_afresh(&mut self) {
        (self.reads, self.pending) = (None, None);
    }

    pub fn is_touched(&self) -> bool {
        self.pending.is_some()
    }

    fn value(&mut self, byte: impl Fn(u16) -> u8) -> Result<u16, String> {
        let reads = self.reads.insert(Vec::new());
        self.expression.value(Vec::new(), |address| {
            reads.push(address);
            byte(address)
        })
    }

    pub fn follow(&mut self, step: &Step, trace: &Trace) -> Option<String> {
        let before = |at: u16| {
            step.accesses
                .iter()
                .find(|access| access.address == at)
                .map_or(step.byte(at), |access| access.old)
        };
        if self.reads.is_none() {
            _ = self.value(before);
        }
        let is_read = |address| self.reads.iter().flatten().any(|&own| own == address);
        if self.pending.is_none() && step.accesses.iter().any(|own| own.is_write && is_read(own.address)) {
            let Some((at, settling)) = Settling::begin(trace) else {
                self.reads = None;
                return None;
            };
            self.pending = Some((self.value(before), culprit(at, trace), settling));
        }
        let (old, culprit, _) = self.pending.take_if(|(.., settling)| settling.is_over(trace))?;
        let new = self.value(|address| step.byte(address));
        let shown =
            |value: &Result<u16, _>| value.as_ref().map_or("?".into(), |cell| cell.cast_signed().to_string());
        (old != new).then(|| {
            format!("`{}` {} -> {}, changed by {culprit}", self.expression.text, shown(&old), shown(&new))
        })
    }
}
