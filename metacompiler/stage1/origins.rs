//! Notes where in the source each stretch of a definition's code comes from, as it is compiled.

use super::Host;
use super::hooks::{Resume, Served};
use super::spaces::Space;
use crate::foundations::text::Span;
use crate::stage2::optimizer::record::Xt;
use crate::stage2::optimizer::{Inlined, Source};

/// The origin of the code from an address up to the next mark.
#[derive(Clone)]
pub struct Mark {
    pub address: u16,
    pub span: Option<Span>,
    pub inlined: Option<Inlined>,
}

impl Host<'_> {
    /// Makes this the last mark of the open definition.
    fn mark(&mut self, mark: Mark) {
        let defining = self.is_defining();
        let Some(entry) = self.dictionary.last_mut().filter(|_| defining) else { return };
        entry.marks.truncate(entry.marks.partition_point(|older| older.address < mark.address));
        entry.marks.push(mark);
    }

    fn mark_here(&mut self, span: Option<Span>) {
        self.mark(Mark { address: self.here(Space::Rom), span, inlined: None });
    }

    /// The interpreter has gone on from the word `previous` to the next.
    pub(super) fn mark_token(&mut self, previous: Option<Span>) {
        if self.is_defining() {
            self.places.held.resize(self.target.peek(self.at.held).into(), previous);
            self.mark_here(self.token());
        }
    }

    /// The compiler is about to lay the oldest push that it has held back, for an earlier word.
    pub(super) fn mark_held_push(&mut self) -> Served {
        if !self.places.held.is_empty() {
            let span = self.places.held.remove(0);
            self.mark_here(span);
        }
        Ok(Resume::Proceed)
    }

    pub(super) fn mark_pushed(&mut self) -> Served {
        self.mark_here(self.token());
        Ok(Resume::Proceed)
    }

    /// The compiler is about to copy a word's code.
    pub(super) fn mark_copy(&mut self) -> Served {
        let xt = self.target.cell(self.at.callee).wrapping_add(self.at.prefix);
        let size = u16::from(self.target.peek(self.at.tmp2)).saturating_sub(self.at.prefix);
        let mut users = self.dictionary.entries().iter().rev().filter(|entry| !entry.system);
        let Some(callee) = users.find(|entry| entry.code.contains(&xt)) else { return Ok(Resume::Proceed) };
        let (here, call) = (self.here(Space::Rom), self.token());
        for mark in callee.marks.clone() {
            let offset = mark.address.saturating_sub(xt).min(size);
            let word = mark.inlined.map_or(Xt(xt), |inner| inner.word);
            let inlined = Some(Inlined { word, call: call.clone() });
            self.mark(Mark { address: here.saturating_add(offset), span: mark.span, inlined });
        }
        self.mark(Mark { address: here.saturating_add(size), span: call, inlined: None });
        Ok(Resume::Proceed)
    }

    /// A generator has replaced the code from `xt` on.
    pub(super) fn mark_generated(&mut self, xt: Xt, sources: &[Source]) {
        let entry = self.dictionary.entries().last().and_then(|entry| entry.span.clone());
        self.mark(Mark { address: xt.0, span: entry, inlined: None });
        for Source { offset, span, inlined } in sources.iter().cloned() {
            self.mark(Mark { address: xt.0.saturating_add(offset), span, inlined });
        }
    }
}
