//! All that changes as the program runs. A copy of it is a moment that the run can go back to.

use super::console::Console;
use super::live::Origins;
use crate::target::machine::probe::Step;
use crate::target::machine::{Computer, Stop};
use crate::tools::trace::{Checker, Trace};

#[derive(Clone)]
pub struct State {
    pub computer: Computer,
    pub trace: Trace,
    checker: Option<Checker>,
    pub console: Console,
    pub origins: Origins,
    /// How many of the history's events have happened.
    pub events: usize,
    /// Whether the host's files have been used since this was last cleared.
    pub used_storage: bool,
}

/// Looks at a step that has been followed, and at what the checker has found in it. Gives `true` to pause.
pub type Judge<'a> = dyn FnMut(&Step, &Trace, Option<&str>) -> bool + 'a;

impl State {
    pub fn new(computer: Computer, trace: Trace, checker: Option<Checker>) -> Self {
        let origins = Origins::new(trace.program.cpu);
        Self {
            computer,
            trace,
            checker,
            console: Console::default(),
            origins,
            events: 0,
            used_storage: false,
        }
    }

    pub fn cycles(&self) -> u64 {
        self.computer.cycles()
    }

    /// As [`Computer::run_watched`]. It also pauses when storage is used, and adds what is printed to `output`.
    pub fn run(&mut self, cycles: u64, judge: &mut Judge, output: &mut Vec<u8>) -> Option<Stop> {
        let Self { computer, trace, checker, origins, used_storage, .. } = self;
        let stop = computer.run_watched(cycles, &mut |step: &Step| {
            let mut fault = None;
            match checker {
                Some(checker) => fault = checker.follow(step, trace),
                None => trace.follow(step),
            }
            origins.follow(step);
            *used_storage |= step.used_storage;
            judge(step, trace, fault.as_ref().map(|fault| fault.message.as_str())) || step.used_storage
        });
        let printed = computer.take_output();
        self.console.feed(&printed);
        output.extend(printed);
        stop
    }

    pub fn store(&mut self, address: u16, bytes: &[u8]) {
        self.computer.poke(address, bytes);
        self.checker
            .iter_mut()
            .for_each(|checker| checker.note_stored(address.into()..usize::from(address) + bytes.len()));
    }

    /// The most bytes of the host's memory that a copy takes.
    pub fn weight(&self) -> usize {
        const CHECKER: usize = 0x1_0000 / 8;
        size_of::<Self>() + self.computer.weight() + self.trace.weight() + CHECKER + Console::WEIGHT
    }
}
