//! What an image has only if there is room for it, and how a program does without that.

use serde::{Deserialize, Serialize};

use super::address::Address;
use super::record::Step;
use super::whole::Program;
use super::word::Word;

/// The kernel's guards for deep recursion, and what stands in for each.
const UNGUARDED: [(&str, &str); 2] = [("descend", "need_0"), ("execute_deeper", "execute")];

/// From the least to the most.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Extras {
    None,
    /// The guards that let the program's own recursion go deeper than the stacks.
    Guards,
    /// Those, and at the prompt the words that bootstrap/ marks as `spare`.
    #[default]
    All,
}

impl Word {
    /// Leaves it known to the build alone.
    pub fn withhold_header(&mut self) {
        (self.header, self.private, self.is_spare) = (None, true, false);
    }
}

impl Program {
    /// What to try next if it does not fit. A stripped image needs its guards to be safe.
    pub fn fewer_extras(&self) -> Option<Extras> {
        let recurses = |word: &Word| word.parts.iter().any(|part| part.record.returns_from(word.code.at(0)));
        let has_guards = || {
            let deeper = self.symbol("execute_deeper").map(Step::Call);
            self.words.iter().any(|word| !word.system && recurses(word))
                || self.words.iter().flat_map(Word::steps).any(|step| Some(step) == deeper.as_ref())
        };
        match self.extras {
            Extras::All => Some(Extras::Guards),
            Extras::Guards if !self.strip && has_guards() => Some(Extras::None),
            _ => None,
        }
    }

    pub fn keep_only(&mut self, extras: Extras) {
        self.extras = self.extras.min(extras);
        for word in self.words.iter_mut().filter(|word| word.is_spare && extras < Extras::All) {
            if word.header.is_none() {
                word.inlined = true;
                word.parts.iter_mut().for_each(|part| part.record.steps = vec![(Step::Exit, None)]);
            }
            word.withhold_header();
        }
        for (guard, plain) in UNGUARDED.into_iter().filter(|_| extras == Extras::None) {
            self.symbol(guard).into_iter().for_each(|guard| self.call_instead(guard, plain));
        }
    }

    /// Withholds the headers that an image with the same first words has had no room for.
    pub fn keep_headers_of(&mut self, image: &Self, first_new: super::Id) {
        for (own, theirs) in self.words.iter_mut().zip(&image.words).filter(|(own, _)| own.code < first_new) {
            if theirs.header.is_none() && own.header.is_some() {
                own.withhold_header();
            }
        }
    }

    /// Makes each definition that calls a routine of the kernel call another.
    fn call_instead(&mut self, old: Address, name: &str) {
        let Some((number, new)) = self.symbols.get(name).cloned().zip(self.symbol(name)) else { return };
        let steps = self.words.iter_mut().flat_map(|word| &mut word.parts);
        for (step, _) in steps.flat_map(|part| &mut part.record.steps) {
            if *step == Step::Call(old) {
                *step = Step::Call(new);
            }
        }
        for item in self.items.iter_mut().filter(|item| item.content == super::Content::Definition) {
            for reference in
                item.references.iter_mut().filter(|own| own.size == 2 && own.number.from == [old.item])
            {
                item.bytes[reference.bytes()].copy_from_slice(&number.value.to_le_bytes());
                reference.number = number.clone();
            }
        }
    }
}
