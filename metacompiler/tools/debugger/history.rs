//! The past, for stepping backwards: a copy of the state every so often, and all that the user has
//! put in. The computer is deterministic, so running on from a copy gives any later moment.
//!
//! A moment goes by its cycle count.

use std::collections::VecDeque;

use super::state::{Judge, State};
use crate::foundations::text::Span;
use crate::target::machine::Stop;

/// The cycles between copies.
const INTERVAL: u64 = 250_000;
/// The oldest copies go when the history takes more of the host's memory than this.
const MOST_BYTES: usize = 64 << 20;

/// What reaches the computer from outside.
pub enum Event {
    Keys(Vec<u8>),
    /// The lines of a file that is about to be typed.
    Expect(Vec<Span>),
    Store(u16, Vec<u8>),
}

impl Event {
    fn happen(&self, state: &mut State) {
        match self {
            Self::Keys(keys) => state.computer.send(keys),
            Self::Expect(lines) => state.trace.expect(lines),
            Self::Store(address, bytes) => state.store(*address, bytes),
        }
        state.events += 1;
    }

    fn weight(&self) -> usize {
        size_of::<(u64, Self)>()
            + match self {
                Self::Keys(bytes) | Self::Store(_, bytes) => bytes.len(),
                Self::Expect(lines) => size_of_val(&lines[..]),
            }
    }
}

pub struct History {
    /// Oldest first, each with its weight. There is always one.
    copies: VecDeque<(State, usize)>,
    /// Each with its moment, from the oldest copy on. Those after the present happen again as the run gets there.
    events: VecDeque<(u64, Event)>,
}

impl History {
    pub fn new(state: &State) -> Self {
        Self { copies: [(state.clone(), state.weight())].into(), events: VecDeque::new() }
    }

    pub fn oldest(&self) -> &State {
        &self.copies[0].0
    }

    /// The latest copy from before a moment.
    pub fn before(&self, cycles: u64) -> Option<&State> {
        self.copies.iter().map(|(copy, _)| copy).rfind(|copy| copy.cycles() < cycles)
    }

    fn weight(&self) -> usize {
        self.copies.iter().map(|(_, weight)| weight).sum::<usize>()
            + self.events.iter().map(|(_, event)| event.weight()).sum::<usize>()
    }

    /// Makes something happen now, in place of any future that there was.
    pub fn add(&mut self, event: Event, state: &mut State) {
        self.events.truncate(state.events - self.oldest().events);
        self.copies.retain(|(copy, _)| copy.cycles() <= state.cycles());
        event.happen(state);
        self.events.push_back((state.cycles(), event));
        if self.weight() > MOST_BYTES {
            self.keep(state);
        }
    }

    /// Copies the state if that is due. What has been done to the host's files cannot be undone or
    /// done again, so the past ends there.
    pub fn note(&mut self, state: &mut State) {
        if std::mem::take(&mut state.used_storage) {
            self.events.drain(..state.events - self.oldest().events);
            self.copies = Self::new(state).copies;
        } else if self.copies.back().is_some_and(|(last, _)| state.cycles() >= last.cycles() + INTERVAL) {
            self.keep(state);
        }
    }

    fn keep(&mut self, state: &State) {
        self.copies.push_back((state.clone(), state.weight()));
        while self.copies.len() > 1 && self.weight() > MOST_BYTES {
            self.events.drain(..self.copies[1].0.events - self.oldest().events);
            self.copies.pop_front();
        }
    }

    /// Runs up to a moment, with the events that lie before it. Gives `None` if it was paused.
    pub fn run(
        &self,
        state: &mut State,
        until: u64,
        judge: &mut Judge,
        output: &mut Vec<u8>,
    ) -> Option<Stop> {
        let mut outcome = Some(Stop::CycleLimit);
        loop {
            let next = loop {
                match self.events.get(state.events - self.oldest().events) {
                    Some((moment, event)) if *moment <= state.cycles() => event.happen(state),
                    next => break next.map(|(moment, _)| *moment),
                }
            };
            let now = state.cycles();
            if now >= until || outcome != Some(Stop::CycleLimit) {
                return outcome;
            }
            outcome = state.run(next.unwrap_or(until).min(until) - now, judge, output);
            // What ended a wait the first time is still to come.
            if outcome == Some(Stop::WaitingForInput)
                && next.is_some_and(|next| next == state.cycles() || state.cycles() > now)
            {
                state.computer.resume();
                outcome = Some(Stop::CycleLimit);
            }
        }
    }

    /// Runs a copy through what has happened already, up to a moment, whatever it waits for on the way.
    pub fn replay(&self, from: &State, until: u64, judge: &mut Judge) -> State {
        let mut state = from.clone();
        loop {
            let before = state.cycles();
            state.computer.resume();
            self.run(&mut state, until, judge, &mut Vec::new());
            if state.cycles() >= until || state.cycles() == before {
                return state;
            }
        }
    }

    pub fn summary(&self, now: u64) -> String {
        let (oldest, used) = (self.oldest().cycles(), self.weight() as f64 / f64::from(1 << 20));
        format!(
            "the history reaches from cycle {now} back to {oldest}, in {used:.1} of {} MiB",
            MOST_BYTES >> 20
        )
    }
}
