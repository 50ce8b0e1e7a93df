//! Drops what a system word does not need of its prefix, by moving its code down as it is closed.
//!
//! The size is for inlining and for SIZE, which follows code to its end instead if that is threaded
//! or lies below `system_end`. Traits of zero claim nothing, and the exit of a threaded word is a
//! zero that the next word can share.

use super::Host;
use super::dictionary::Entry;
use super::headers::XT;
use super::spaces::Space;
use crate::stage2::optimizer::library::Kind;
use crate::stage2::optimizer::record::Xt;

fn is_threaded(entry: &Entry) -> bool {
    matches!(&entry.parts[..], [(_, outcome)] if outcome.threaded_calls.is_some())
}

impl Host<'_> {
    /// The bytes of prefix that the newest word can do without.
    fn spare_prefix(&self) -> u16 {
        let [.., previous, entry] = self.dictionary.entries() else { return 0 };
        let (xt, traits) = (entry.code.start, self.target.peek(entry.code.start - 1));
        let is_secret = entry.private && !entry.lent;
        let may_move = match (&entry.parts[..], Kind::of(traits)) {
            ([], Kind::Literal | Kind::Value) => true,
            ([(_, outcome)], Kind::Call) => outcome.is_relocatable,
            ([_], Kind::Inline) => self.is_small(),
            _ => false,
        };
        let needs_size = !(is_secret || is_threaded(entry) || self.dictionary.is_all_system());
        if !entry.system || entry.nt.is_none() || !may_move || needs_size {
            return 0;
        }
        let follows_zero =
            is_threaded(previous) && previous.code.end == xt - 2 && self.target.peek(xt - 3) == 0;
        1 + u16::from(follows_zero && (traits == 0 || is_secret && Kind::of(traits) == Kind::Call))
    }

    pub(super) fn shorten_prefix(&mut self) {
        self.move_down(self.spare_prefix());
        if self.dictionary.is_all_system() {
            self.target.set_cell(self.at.system_end, self.here(Space::Rom));
        }
    }

    fn move_down(&mut self, spare: u16) {
        let Some(entry) = self.dictionary.last_mut().filter(|_| spare > 0) else { return };
        let old = entry.code.clone();
        let xt = old.start - spare;
        entry.code = xt..old.end - spare;
        entry.parts.iter_mut().for_each(|part| part.0 = Xt(xt));
        entry.marks.iter_mut().for_each(|mark| mark.address -= spare);
        let kept = old.start + spare - 2;
        self.target.write(old.start - 2, &self.target.bytes(kept, old.end - kept));
        self.target.release(u32::from(old.end - spare)..old.end.into());
        for cell in entry.nt.map(|nt| nt + XT).into_iter().chain([self.at.latest_xt]) {
            self.target.set_cell(cell, xt);
        }
        self.library.relocate(Xt(old.start), Xt(xt));
        self.set_here(Space::Rom, old.end - spare);
    }
}
