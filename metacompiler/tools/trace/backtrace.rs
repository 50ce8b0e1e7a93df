//! The calls in progress as a person reads them: words and their places, innermost first.

use super::{Author, Frame, How, Trace};
use crate::foundations::text::Diagnostic;
use crate::stage2::debuginfo::Place;
use crate::stage2::outputs::printable;

/// An error lists no more words than this.
const MOST_NOTES: usize = 24;

/// A word that is running.
#[derive(Clone, PartialEq, Eq)]
pub struct Activation {
    pub name: String,
    pub address: u16,
    pub place: Option<Place>,
    pub author: Author,
    /// `inlined` or `interrupt`.
    pub remark: Option<&'static str>,
}

/// A word that an address is part of, and the place in it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Site<'a> {
    pub name: &'a str,
    /// Tells words of one name apart.
    pub definition: Option<Place>,
    pub place: Option<Place>,
}

impl Trace {
    /// The word or routine that holds an address, and then each of the user's that is inlined there.
    pub fn sites(&self, address: u16) -> Vec<Site<'_>> {
        let line = self.line_at(address);
        let place = line.map(|line| line.inlined.map_or(line.place, |inlined| inlined.call));
        if let Some(word) = self.typed.word_at(address) {
            let copy = word.copies.iter().find(|(copy, _)| copy.contains(&address));
            let original = copy.map(|(copy, from)| from.wrapping_add(address - copy.start));
            let is_older =
                |at: &u16| !word.code.contains(at) && (*at < address || self.typed.word_at(*at).is_none());
            let original = original.filter(is_older).filter(|&at| self.author_of(at) == Author::User);
            let own = Site { name: &word.name, definition: word.place, place };
            return [own].into_iter().chain(original.map(|at| self.sites(at)).unwrap_or_default()).collect();
        }
        let Some((name, _)) = self.routine_at(address) else { return Vec::new() };
        let own = Site { name, definition: self.program.word_at(address).and_then(|word| word.place), place };
        let inlined = line.into_iter().flat_map(|line| self.program.inlined_at(line));
        let inlined = inlined.map(|(word, place)| Site { name: &word.name, definition: word.place, place });
        [own].into_iter().chain(inlined).collect()
    }

    /// Innermost first, with inlined words and those that ended in a jump.
    pub fn backtrace(&self) -> Vec<Activation> {
        let mut words = Vec::new();
        for frame in self.calls.frames().iter().filter(|frame| frame.how != How::Hidden) {
            let (address, author, sites) = (frame.at, self.author_of(frame.at), self.sites(frame.at));
            let place = sites.first().and_then(|site| site.place);
            let remark = (frame.how == How::Interrupted).then_some("interrupt");
            words.push(Activation { name: self.title(frame), address, place, author, remark });
            for &Site { name, place, .. } in sites.iter().skip(1) {
                words.push(Activation {
                    name: name.to_owned(),
                    address,
                    place,
                    author,
                    remark: Some("inlined"),
                });
            }
        }
        words.reverse();
        words
    }

    /// The kernel's words share code, so they go by where they were entered. Other code goes by where it is.
    fn title(&self, frame: &Frame) -> String {
        match self.routine_at(frame.at) {
            Some(_) if self.program.is_assembly(frame.at) && self.program.is_assembly(frame.entry) => {
                self.name_of(frame.entry)
            }
            Some((name, code)) if !self.program.has_words() && code.start != frame.at => {
                format!("{name}+{}", frame.at - code.start)
            }
            Some((name, _)) => name.to_owned(),
            None => self.name_of(frame.entry),
        }
    }

    /// `name at file:line`, or with the address if the source is not known.
    pub fn describe(&self, word: &Activation) -> String {
        let at = word.place.map_or_else(|| format!("${:04X}", word.address), |place| self.position(place));
        let remark = word.remark.map(|remark| format!(" ({remark})")).unwrap_or_default();
        printable(&format!("`{}`{remark} at {at}", word.name))
    }

    /// Points an error at the innermost of the user's words, and lists all that are running.
    pub fn with_backtrace(&self, error: Diagnostic) -> Diagnostic {
        let words = self.backtrace();
        let place = words.iter().find(|word| word.author == Author::User).and_then(|word| word.place);
        let mut error = error.at(place.and_then(|place| self.span(place)));
        let runs: Vec<_> = words.chunk_by(|one, other| one == other).collect();
        for (index, run) in runs.iter().enumerate().take(MOST_NOTES) {
            let relation = if index == 0 { "in" } else { "called from" };
            let times = if run.len() > 1 { format!(", {} times", run.len()) } else { String::new() };
            error = error.note(format!("{relation} {}{times}", self.describe(&run[0])));
        }
        match runs.iter().skip(MOST_NOTES).map(|run| run.len()).sum::<usize>() {
            0 => error,
            more => error.note(format!("and {more} more calls")),
        }
    }
}
