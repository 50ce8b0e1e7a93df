//! Who has touched a watchpoint, and when that word has ended.

use crate::stage2::debuginfo::Place;
use crate::tools::trace::{Author, Site, Trace};

/// A watchpoint waits for the word that touched it to end, so that a cell is seen whole, but for no
/// more steps than this. In code with no words it waits only for the other half of a cell.
const PATIENCE: [u32; 2] = [4, 40];

/// The wait for the end of a word that has touched something.
pub struct Settling {
    place: Option<Place>,
    patience: u32,
}

impl Settling {
    /// Also gives the address of the instruction. Giving variables their first values is not the program's doing.
    pub fn begin(trace: &Trace) -> Option<(u16, Self)> {
        let frame = trace.calls.current();
        if trace.program.has_words() && trace.name_of(frame.entry) == "restore_ram" {
            return None;
        }
        let has_moved = trace.calls.arrived && !trace.calls.entered;
        let at = frame.was.filter(|_| has_moved).unwrap_or(frame.at);
        let patience = PATIENCE[usize::from(trace.program.has_words())];
        Some((at, Self { place: trace.line_at(at).map(|line| line.place), patience }))
    }

    /// To be asked at each step.
    pub fn is_over(&mut self, trace: &Trace) -> bool {
        let at = trace.calls.current().at;
        let has_moved_on =
            trace.author_of(at) != Author::Machine && trace.line_at(at).map(|line| line.place) != self.place;
        self.patience = self.patience.saturating_sub(1);
        self.patience == 0 || trace.calls.arrived && has_moved_on
    }
}

/// The word that holds the instruction at an address, or the user's word that has called it.
pub fn culprit(at: u16, trace: &Trace) -> String {
    let callers = trace.calls.frames().iter().rev().skip(1).map(|frame| frame.at);
    let at = [at].into_iter().chain(callers).find(|&at| trace.author_of(at) == Author::User).unwrap_or(at);
    match trace.sites(at).last() {
        Some(&Site { name, place: Some(place), .. }) => format!("`{name}` at {}", trace.position(place)),
        Some(site) => format!("`{}` at ${at:04X}", site.name),
        None => format!("the code at ${at:04X}"),
    }
}
