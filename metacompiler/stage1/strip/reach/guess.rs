//! A number, in a record or at any offset in data, counts as an address if it can be one: keeping
//! a dead word is harmless, dropping a live one is not.

use std::ops::Range;

use super::{Extent, Unit, Walk};
use crate::stage1::spaces::Space;
use crate::stage2::optimizer::library::Callee;
use crate::stage2::optimizer::record::{Step, Xt};

impl Walk<'_> {
    pub(super) fn scan_data(&mut self, word: usize, space: Space) {
        let Some(Extent { entry, ram, rom }) = self.words.get(&word) else { return };
        let (system, data) = (entry.system, if space == Space::Ram { ram.clone() } else { rom.clone() });
        let next = self.words.range(word + 1..).next();
        let (end, user_follows) = next.map_or((usize::MAX, true), |(&end, next)| (end, !next.entry.system));
        // The system takes hundreds of tokens, so a table of plain numbers would seem to hold some.
        // None of its tables in ROM is patched later.
        self.while_newest = (system && space == Space::Rom).then_some(word..end);
        self.scan(data.clone(), system);
        self.while_newest = None;
        if system && user_follows {
            self.scan(data, false);
        }
    }

    pub(super) fn scan(&mut self, range: Range<u16>, system: bool) {
        let (target, end) = (&self.host.target, range.end);
        let transient = &self.host.spaces.transient;
        let is_stored = |address: &u16| {
            target.is_written(*address) && !transient.iter().any(|range| range.contains(&u32::from(*address)))
        };
        for address in range.filter(|address| self.guessing && is_stored(address)).collect::<Vec<_>>() {
            self.bytes.extend((!system).then_some(target.peek(address)));
            if address + 1 < end && target.is_written(address + 1) {
                self.number(target.cell(address), system);
            }
        }
    }

    /// Follows a number in the user's code or data, or in the system's.
    pub(super) fn number(&mut self, value: u16, system: bool) {
        // A table for the RTS trick holds each address of code less one.
        let is_code = |&address: &u16| !matches!(self.kernel_unit(address), Some(Unit::Variable(_)));
        for xt in Some(value.wrapping_add(1)).filter(is_code).into_iter().chain([value]) {
            let users_own = || self.code.get(&xt).is_some_and(|(word, _)| !self.words[word].entry.system);
            let in_time = |words: &Range<usize>| self.host.taken.by_system_during(xt, words);
            if self.host.taken.by(system).contains(&xt) && self.while_newest.as_ref().is_none_or(in_time)
                || !system && self.host.taken.any_of_users && users_own()
            {
                self.call(xt);
            }
        }
        // The user knows of the system's data only what its public words tell.
        let is_public = || {
            self.words.values().any(|Extent { entry, .. }| {
            entry.system && !entry.private && matches!(self.host.words().callee(Xt(entry.code.start)), Callee::Constant(own) if own == value)
        })
        };
        let variable = self.pieces.unit_at(value).filter(|unit| matches!(unit, Unit::Variable(_)));
        let mut found: Vec<Unit> = variable.filter(|_| system || is_public()).into_iter().collect();
        let last =
            self.words.values().filter(|extent| extent.entry.system).map(|extent| extent.entry.number).max();
        for (&word, Extent { entry, ram, rom }) in &self.words {
            // A pointer to the end of a table belongs to the table too.
            let may_end = system == entry.system || Some(word) == last;
            let holds = |range: &Range<u16>| {
                range.contains(&value) || may_end && !range.is_empty() && value == range.end
            };
            let has_text = || {
                self.host.library.get(Xt(entry.code.start)).and_then(|word| word.record.as_ref()).is_some_and(
                    |record| {
                        record.unaccounted
                            || record.steps.iter().any(|(step, _)| matches!(step, Step::Text(_)))
                    },
                )
            };
            let units = [
                (holds(ram), Unit::RamData(word)),
                (holds(rom), Unit::RomData(word)),
                (
                    !entry.system && value != entry.code.start && holds(&entry.code) && has_text(),
                    Unit::RomData(word),
                ),
            ];
            // Data that the user lays before any word of their own follows a word of the system.
            let may_know =
                || system == entry.system || !system && (Some(word) == last || !entry.created || is_public());
            found.extend(units.into_iter().filter(|&(holds, _)| holds && may_know()).map(|(_, unit)| unit));
        }
        found.into_iter().for_each(|unit| self.add(unit));
    }

    /// Keeps the words whose tokens may be in two tables, one of low bytes and one of high.
    pub(super) fn split_tokens(&mut self) -> bool {
        let halves = |xt: u16| xt.to_le_bytes().iter().all(|byte| self.bytes.contains(byte));
        let taken = self.host.taken.by(false).iter().copied();
        let split: Vec<u16> = taken.filter(|&xt| halves(xt) || halves(xt.wrapping_sub(1))).collect();
        split.into_iter().for_each(|xt| self.call(xt));
        !self.pending.is_empty()
    }
}
