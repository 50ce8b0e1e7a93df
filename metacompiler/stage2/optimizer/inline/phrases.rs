//! What stands in, where speed is all, for a call through a table and for the kernel's words on blocks of bytes.

use super::{Inliner, Item, Provenance};
use crate::stage1::program::{Label, Xt};
use crate::stage2::optimizer::generated::Refusal;
use crate::stage2::optimizer::primitive::Primitive;

/// For fewer than 256 bytes, each word is a loop that the passes can fit to its arguments. A phrase has
/// primitives, numbers, labels `N:`, jumps `>N` and `?N`, and `self` for a call of the word.
const PHRASES: [(&str, &str); 3] = [
    (
        "fill",
        "over 256 u< ?0 swap 0 (do) (empty?) ?1 >2 1: over i + over swap c! (loop) ?1 2: unloop 2drop >3 0: self 3:",
    ),
    (
        "cmove",
        "dup 256 u< ?0 0 (do) (empty?) ?1 >2 1: over i + c@ over i + c! (loop) ?1 2: unloop 2drop >3 0: self 3:",
    ),
    (
        "cmove>",
        "dup 256 u< ?0 dup ?2 1: 1- >r over r@ + c@ over r@ + c! r> dup 0= ?1 2: drop 2drop >3 0: self 3:",
    ),
];
const LABELS: u32 = 4;

impl Inliner<'_> {
    fn phrase(&mut self, phrase: &str, xt: Xt, from: &Provenance) {
        let first = self.labels(LABELS);
        let label = |number: Option<&str>| Some(Label(first + number?.parse::<u32>().ok()?));
        for token in phrase.split(' ') {
            let item = (Primitive::named(token).map(|primitive| Item::Primitive(primitive, xt)))
                .or_else(|| token.parse().ok().map(Item::Literal))
                .or_else(|| label(token.strip_suffix(':')).map(Item::Label))
                .or_else(|| label(token.strip_prefix('>')).map(Item::Jump))
                .or_else(|| label(token.strip_prefix('?')).map(Item::JumpIfZero));
            self.emit(item.unwrap_or(Item::Call(xt)), from);
        }
    }

    /// Tells whether the word has a phrase.
    pub(super) fn write_out(&mut self, xt: Xt, from: &Provenance) -> bool {
        let word = self.words.get(xt).filter(|word| word.system && word.record.is_none());
        let phrase = word.and_then(|word| PHRASES.iter().find(|(name, _)| *name == word.name));
        phrase.inspect(|(_, phrase)| self.phrase(phrase, xt, from)).is_some()
    }

    /// Runs the token at the offset that is on the stack. The first of these is at `offset`.
    pub(super) fn choose_among(
        &mut self,
        tokens: &[Xt],
        offset: usize,
        from: &Provenance,
    ) -> Result<(), Refusal> {
        if let &[token] = tokens {
            self.phrase("drop", token, from);
            return self.call(token, from, true);
        }
        let (lower, upper) = tokens.split_at(tokens.len() / 2);
        let (middle, first) = (offset + 2 * lower.len(), self.labels(2));
        self.phrase(&format!("dup 255 and {middle} u<"), tokens[0], from);
        self.emit(Item::JumpIfZero(Label(first)), from);
        self.choose_among(lower, offset, from)?;
        [Item::Jump(Label(first + 1)), Item::Label(Label(first))]
            .into_iter()
            .for_each(|item| self.emit(item, from));
        self.choose_among(upper, middle, from)?;
        self.emit(Item::Label(Label(first + 1)), from);
        Ok(())
    }
}
