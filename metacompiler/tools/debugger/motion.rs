//! Running forwards and backwards, a slice at a time, until there is a reason to halt.

use std::collections::VecDeque;

use super::Debugger;
use super::goal::{Gait, Goal, INNERMOST};
use super::points::Points;
use crate::foundations::text::Diagnostic;
use crate::target::machine::Stop;
use crate::target::machine::probe::Step;
use crate::tools::trace::{Author, Trace};

/// The most cycles in a slice.
const SLICE: u64 = 250_000;
/// A search of the past goes this far beyond its stretch, to see the end of a word that has touched a watchpoint.
const OVERLAP: u64 = 500;

/// Why a motion has ended, or cannot go on for now.
#[derive(Clone, PartialEq, Eq)]
pub enum Halt {
    /// At the end of the step.
    Arrived,
    /// At a breakpoint or a watchpoint.
    Met(String),
    /// At an exception, or at what the checker has found.
    Trouble(String),
    Interrupted,
    Waiting,
    Ended(Stop),
    StartOfHistory,
}

pub struct Motion {
    gait: Gait,
    goal: Goal,
    /// The steps that are left, or for `Gait::Cycles` the moment to stop at.
    count: u64,
    /// Going backwards: the past has been searched from this moment on.
    searched: Option<u64>,
}

/// A reason to halt at this step, and how many inlined words deep to show it.
#[inline]
fn judge(
    step: &Step,
    trace: &Trace,
    fault: Option<&str>,
    points: &mut Points,
    goal: &mut Goal,
) -> Option<(Halt, usize)> {
    let hit = points.met(step, trace).map(|hit| (hit.report.map_or(Halt::Arrived, Halt::Met), hit.level));
    if let Some(fault) = fault {
        return Some((Halt::Trouble(format!("check: {fault}")), INNERMOST));
    }
    let is_users = || trace.calls.frames().iter().any(|frame| trace.author_of(frame.at) == Author::User);
    if step.arrival().is_some_and(|at| Some(at) == trace.program.uncaught()) && is_users() {
        return Some((Halt::Trouble(format!("uncaught exception {}", step.thrown())), INNERMOST));
    }
    hit.or_else(|| Some((Halt::Arrived, goal.reached(trace)?)))
}

impl Debugger {
    pub(super) fn start(&mut self, gait: Gait, count: u64, backwards: bool) -> Result<(), Diagnostic> {
        if gait == Gait::Out && self.backtrace().len() == 1 {
            return Err(Diagnostic::error("nothing has called this code, so there is no way out of it"));
        }
        self.points.start_afresh();
        self.state.computer.resume();
        let count = if gait == Gait::Cycles { self.cycles().saturating_add(count) } else { count };
        let searched = backwards.then(|| self.cycles());
        self.motion = Some(Motion { gait, goal: self.goal(gait, backwards), count, searched });
        Ok(())
    }

    fn goal(&self, gait: Gait, backwards: bool) -> Goal {
        let trace = &self.state.trace;
        let authors = trace.calls.frames().iter().rev().map(|frame| trace.author_of(frame.at));
        let is_in_users = authors.clone().any(|author| author == Author::User);
        let expects_users = trace.has_user_words() || self.state.computer.has_unread_input();
        let scope = match authors.clone().find(|&author| author != Author::Machine) {
            _ if !trace.program.has_words() => Author::Machine,
            _ if self.is_at_rest && (is_in_users || expects_users) => Author::User,
            author => author.unwrap_or(Author::System),
        };
        Goal::new(gait, backwards, trace, self.innermost_level() - self.veiled, scope)
    }

    fn innermost_level(&self) -> usize {
        self.state.trace.sites(self.state.trace.calls.current().at).len().saturating_sub(1)
    }

    pub fn is_moving(&self) -> bool {
        self.motion.is_some()
    }

    /// Whether the program is running forwards, so that keys are for it.
    pub fn takes_keys(&self) -> bool {
        self.motion.as_ref().is_some_and(|motion| motion.searched.is_none())
    }

    /// Takes the motion on, by at most this many cycles if it goes forwards. A motion outlasts
    /// [`Halt::Waiting`], since input may yet come.
    pub fn advance(&mut self, cycles: u64) -> Option<Halt> {
        let mut motion = self.motion.take()?;
        (self.veiled, self.selected) = (0, 0);
        let halt = match motion.searched {
            Some(searched) => self.search_back(&mut motion, searched),
            None => self.run_on(&mut motion, cycles.min(SLICE)),
        };
        self.motion = Some(motion);
        halt.inspect(|halt| match halt {
            Halt::Waiting => self.come_to_rest(),
            _ => self.end_motion(halt),
        })
    }

    /// Ends the motion where it is.
    pub fn interrupt(&mut self) {
        self.end_motion(&Halt::Interrupted);
    }

    fn end_motion(&mut self, halt: &Halt) {
        (self.motion, self.is_at_rest) = (None, false);
        self.points.clear_temporary();
        if !matches!(halt, Halt::Arrived | Halt::Met(_)) {
            self.come_to_rest();
        }
    }

    /// Where the run has not been led to, it is the user's word that matters, and not what that has called.
    fn come_to_rest(&mut self) {
        let words = self.backtrace();
        let innermost = |author| words.iter().position(|word| word.author == author);
        (self.is_at_rest, self.selected) =
            (true, innermost(Author::User).or(innermost(Author::System)).unwrap_or(0));
    }

    fn show_level(&mut self, level: usize) {
        self.veiled = self.innermost_level().saturating_sub(level);
    }

    fn run_on(&mut self, motion: &mut Motion, cycles: u64) -> Option<Halt> {
        let end = if motion.gait == Gait::Cycles { motion.count } else { u64::MAX };
        let until = end.min(self.cycles() + cycles);
        loop {
            let (mut found, points, before) = (None, &mut self.points, self.state.cycles());
            let mut judge = |step: &Step, trace: &Trace, fault: Option<&str>| {
                found = judge(step, trace, fault, points, &mut motion.goal);
                found.is_some()
            };
            let stop = self.history.run(&mut self.state, until, &mut judge, &mut self.output);
            self.history.note(&mut self.state);
            match (found, stop) {
                (Some((halt, level)), _) => {
                    self.show_level(level);
                    if halt != Halt::Arrived || motion.count == 1 || motion.gait == Gait::Cycles {
                        return Some(halt);
                    }
                    self.is_at_rest = false;
                    (motion.count, motion.goal) = (motion.count - 1, self.goal(motion.gait, false));
                    self.veiled = 0;
                }
                _ if self.cycles() >= end => return Some(Halt::Interrupted),
                (_, None) => {}
                (_, Some(Stop::CycleLimit)) => return None,
                // Time goes on for a timer, if that is what has been asked for.
                (_, Some(Stop::WaitingForInput))
                    if motion.gait == Gait::Cycles && self.has_timer_running() && self.cycles() > before => {}
                (_, Some(Stop::WaitingForInput)) => return Some(Halt::Waiting),
                (_, Some(stop)) => return Some(Halt::Ended(stop)),
            }
        }
    }

    /// Replays the stretch before `searched`, to find the last moments in it at which a run would have halted.
    fn search_back(&mut self, motion: &mut Motion, searched: u64) -> Option<Halt> {
        let Some(from) = self.history.before(searched) else {
            self.state = self.history.replay(self.history.oldest(), 0, &mut |_, _, _| false);
            return Some(Halt::StartOfHistory);
        };
        let (now, points) = (self.state.cycles(), &mut self.points);
        points.start_afresh();
        let mut found: VecDeque<(u64, Halt, usize)> = VecDeque::new();
        let mut is_owed = false;
        self.history.replay(from, now.min(searched + OVERLAP), &mut |step, trace, fault| {
            let halt = judge(step, trace, fault, points, &mut motion.goal);
            let counts = step.cycles < now && (step.cycles <= searched || is_owed);
            is_owed = points.is_touched() && (step.cycles <= searched || is_owed);
            if let Some((halt, level)) = halt.filter(|_| counts) {
                // No step goes back past a point.
                found.drain(
                    ..if halt == Halt::Arrived {
                        usize::from(found.len() as u64 == motion.count)
                    } else {
                        found.len()
                    },
                );
                found.push_back((step.cycles, halt, level));
            }
            false
        });
        let steps = found.len() as u64;
        let Some((moment, halt, level)) =
            found.pop_front().filter(|first| first.1 != Halt::Arrived || steps == motion.count)
        else {
            (motion.count, motion.searched) = (motion.count - steps, Some(from.cycles()));
            return None;
        };
        self.state = self.history.replay(from, moment, &mut |_, _, _| false);
        self.show_level(level);
        Some(halt)
    }

    /// What has happened, and where the run is.
    pub fn describe(&self, halt: &Halt) -> String {
        let cause = match halt {
            Halt::Arrived => String::new(),
            Halt::Met(report) | Halt::Trouble(report) => format!("{report}; "),
            Halt::Interrupted => "interrupted; ".into(),
            Halt::Waiting => return "waiting for input".into(),
            Halt::Ended(Stop::Break { .. } | Stop::Halted { .. }) => "the program has ended; ".into(),
            Halt::Ended(stop) => format!("the program has crashed: {stop}; "),
            Halt::StartOfHistory => "the history goes back no further; ".into(),
        };
        crate::stage2::outputs::printable(&format!("{cause}in {}", self.state.trace.describe(&self.focus())))
    }
}
