//! Where a step ends: the calls in progress in, whether the run has got there out.

use crate::tools::trace::{Author, How, Site, Trace};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Grain {
    Instruction,
    Word,
    Line,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gait {
    Step {
        grain: Grain,
        over: bool,
    },
    Out,
    Continue,
    /// For as many as the command's count.
    Cycles,
}

/// How many inlined words deep a place is. This is as deep as it goes.
pub const INNERMOST: usize = usize::MAX;

/// A gait, and where it set out from.
#[derive(Clone, Copy)]
pub struct Goal {
    gait: Gait,
    backwards: bool,
    /// The frames in all, those up to the innermost that shows, and the inlined words within that.
    frames: usize,
    depth: usize,
    level: usize,
    interrupts: usize,
    /// Code of a lower author is passed through.
    scope: Author,
}

impl Goal {
    pub fn new(gait: Gait, backwards: bool, trace: &Trace, level: usize, scope: Author) -> Self {
        let (frames, depth) = (trace.calls.frames().len(), trace.calls.depth());
        // Out of an inlined word is over it, in the word that holds it.
        let (gait, level) = match gait {
            Gait::Out if level > 0 => (Gait::Step { grain: Grain::Word, over: true }, level - 1),
            _ => (gait, level),
        };
        Self { gait, backwards, frames, depth, level, interrupts: interrupts(trace), scope }
    }

    /// If a step has ended here, how many inlined words deep to show it.
    #[inline]
    pub fn reached(&mut self, trace: &Trace) -> Option<usize> {
        let calls = &trace.calls;
        match self.gait {
            Gait::Continue | Gait::Cycles => None,
            Gait::Step { grain: Grain::Instruction, over } => {
                (!over || calls.frames().len() <= self.frames).then_some(INNERMOST)
            }
            _ if !calls.arrived => None,
            Gait::Out => (calls.depth() < self.depth).then(|| shared_level(trace)),
            Gait::Step { grain, over } => self.step(grain, over, trace),
        }
    }

    fn step(&mut self, mut grain: Grain, mut over: bool, trace: &Trace) -> Option<usize> {
        let (depth, frame) = (trace.calls.depth(), trace.calls.current());
        let is_in_scope = trace.author_of(frame.at) >= self.scope;
        // Once the word has returned, the step ends at the very next word, whoever calls that.
        if depth < self.depth && !self.backwards {
            (grain, over) = (Grain::Word, over && is_in_scope);
            (self.gait, self.depth, self.level) = (Gait::Step { grain, over }, depth, shared_level(trace));
        }
        if !is_in_scope
            || trace.is_stub(frame.at)
            || over && depth > self.depth
            || interrupts(trace) > self.interrupts
        {
            return None;
        }
        if !trace.program.has_words() {
            return (frame.was.is_none() || trace.program.is_label(frame.at)).then_some(INNERMOST);
        }
        let level = if over && depth == self.depth { self.level } else { INNERMOST };
        let key = |address| {
            let sites = trace.sites(address).into_iter().take(level.saturating_add(1));
            let position = |Site { place, .. }| {
                place.map(|place| {
                    (place.file, place.line, if grain == Grain::Word { place.column } else { 0 })
                })
            };
            sites.map(position).collect::<Vec<_>>()
        };
        let here = key(frame.at);
        // A loop may be all one word or one line.
        let is_new = frame
            .was
            .is_none_or(|was| key(was) != here || frame.at <= was && key(frame.at.wrapping_sub(1)) != here);
        let shown = if over { level.min(shared_level(trace)) } else { INNERMOST };
        (is_new || here.first().is_none_or(Option::is_none)).then_some(shown)
    }
}

/// How many inlined words the innermost frame was in already, before its last instruction.
fn shared_level(trace: &Trace) -> usize {
    let frame = trace.calls.current();
    let before = frame.was.map(|was| trace.sites(was)).unwrap_or_default();
    before.iter().zip(trace.sites(frame.at)).take_while(|(was, is)| was.place == is.place).count()
}

fn interrupts(trace: &Trace) -> usize {
    trace.calls.frames().iter().filter(|frame| frame.how == How::Interrupted).count()
}
