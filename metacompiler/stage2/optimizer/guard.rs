//! The guard at the entry of a recursive word, which lets it go deeper than the stacks: see kernel/deep.s.
//!
//! How much room one level needs is known only once all code is, so the limits are left as links.

use super::generated::{Limit, Link};
use super::runtime::Runtime;
use super::summary::Effect;
use crate::foundations::isa::named::JSR;
use crate::foundations::isa::{self, Mnemonic::*, Mode::*};

/// What a guard watches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Guard {
    Returns,
    BothStacks,
}

impl Guard {
    /// Cells are hidden only from a word that is known not to need them, or that would say so.
    pub fn of(effect: Effect, keeps_cells: bool, is_checked: bool) -> Self {
        let hides = if let Effect::Fixed { .. } = effect { keeps_cells } else { is_checked };
        if hides { Self::BothStacks } else { Self::Returns }
    }

    /// Its bytes and their links, for the start of a word.
    pub fn code(self, runtime: &Runtime) -> (Vec<u8>, Vec<(u16, Link)>) {
        let is_both = self == Self::BothStacks;
        let limit = |mnemonic, limit| (mnemonic, Immediate, Some(limit), 0);
        let implied = |mnemonic| (mnemonic, Implied, None, 0);
        let skip = |mnemonic, bytes| (mnemonic, Relative, None, bytes);
        let data = [limit(Cpx, Limit::Cells), skip(Bmi, 7)];
        let returns = [
            implied(Txa),
            implied(Tsx),
            limit(Cpx, Limit::Bytes),
            implied(Tax),
            skip(Bcs, if is_both { 7 } else { 3 }),
        ];
        let arguments = [limit(Lda, Limit::Visible), limit(Ldy, Limit::Cells)];
        let [data, arguments] = [data, arguments].map(|part| part.into_iter().filter(move |_| is_both));
        let (mut bytes, mut links) = (Vec::new(), Vec::new());
        for (mnemonic, mode, limit, operand) in data.chain(returns).chain(arguments) {
            bytes.extend(isa::encode(runtime.cpu, mnemonic, mode));
            links.extend(limit.map(|limit| (bytes.len() as u16, Link::Limit(limit))));
            bytes.extend((mode != Implied).then_some(operand));
        }
        links.push((bytes.len() as u16 + 1, Link::Address(runtime.routines.deeper[usize::from(is_both)])));
        bytes.extend([JSR, 0, 0]);
        (bytes, links)
    }
}
