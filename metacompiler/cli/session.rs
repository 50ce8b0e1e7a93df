//! One run of a simulated board: slices of its time, with input and output between them.

use std::time::{Duration, Instant};

use super::host::{BREAK_KEY, Input, Port};
use super::pace::Pace;
use super::panel::Panel;
use super::streams;
use super::typist::Typist;
use crate::foundations::text::Diagnostic;
use crate::target::board::Board;
use crate::target::machine::probe::Probe;
use crate::target::machine::{Computer, Stop};

/// Cycles between looks at the keyboard and the output: a few milliseconds of the host's time.
const SLICE: u64 = 1_000_000;
/// Looks in each second of the board's time, where that is shown or kept to.
const FINE_SLICES: u32 = 100;

pub struct Session<'a> {
    pub board: &'a Board,
    pub computer: Computer,
    /// The cycle count at which to give up.
    pub limit: u64,
    pub real_time: bool,
    /// Whether keys go to the PS/2 keyboard.
    pub uses_keyboard: bool,
    /// The host's time spent simulating.
    pub busy: Duration,
    pub typist: Typist<'a>,
}

impl Session<'_> {
    /// Runs until the computer has no more to do, or, giving `None`, until the user has gone or the probe
    /// has paused it.
    pub fn converse(
        &mut self,
        port: &mut dyn Port,
        panel: &mut Panel,
        mut probe: Option<&mut dyn Probe>,
    ) -> Result<Option<Stop>, Diagnostic> {
        let fine = self.real_time || panel.shows_anything();
        let slice = if fine { (self.board.clock_hz / FINE_SLICES).into() } else { SLICE };
        let mut pace = Pace::from(0);
        loop {
            let began = Instant::now();
            let budget = slice.min(self.limit.saturating_sub(self.computer.cycles()));
            let stop = match &mut probe {
                Some(probe) => self.computer.run_watched(budget, *probe),
                None => Some(self.computer.run(budget)),
            };
            self.busy += began.elapsed();
            let Some(stop) = stop else { return self.show(port, panel, false).map(|_| None) };
            let waiting = stop == Stop::WaitingForInput;
            // A timer goes on while the program waits, if there is a real time to keep to.
            let rests =
                waiting && !(self.computer.has_timer_running() && (port.is_interactive() || self.real_time));
            if !self.show(port, panel, rests)? {
                return Ok(None);
            }
            let cycles = self.computer.cycles();
            let unread = !port.is_interactive() && self.computer.has_unread_input();
            if waiting && unread || !waiting && (stop != Stop::CycleLimit || cycles >= self.limit) {
                return Ok(Some(stop));
            }
            let has_typed = self.typist.go_on(&mut self.computer, waiting)?;
            let (waiting, rests) = (waiting && !has_typed, rests && !has_typed);
            let unread = unread || !port.is_interactive() && self.typist.is_busy();
            // Nobody wants to watch source being loaded.
            if (!self.real_time || self.typist.has_lines_left()) && !waiting {
                pace = Pace::from(cycles);
            }
            let lead = pace.lead(cycles, self.board.cycles_per_second());
            // A pipe is read only as fast as its bytes are used, but any key may be the one to leave.
            match if unread { Input::Spent } else { port.input((!rests).then_some(lead))? } {
                Input::Keys(keys) if keys.is_empty() => {}
                Input::Keys(keys) if self.uses_keyboard => self.computer.press_keys(&keys)?,
                Input::Keys(keys) => {
                    self.typist.type_all(&mut self.computer);
                    self.typist.give_up();
                    self.computer.send(&keys);
                }
                Input::Break(keys) => {
                    self.typist.give_up();
                    self.computer.interject(BREAK_KEY);
                    self.computer.send(&keys);
                }
                Input::Spent if waiting => return Ok(Some(stop)),
                Input::Spent => std::thread::sleep(lead),
                Input::Leave => return Ok(None),
            }
            if rests {
                pace = Pace::from(cycles);
            }
        }
    }

    /// Gives `false` if nobody reads the output any more.
    fn show(&mut self, port: &mut dyn Port, panel: &mut Panel, rests: bool) -> Result<bool, Diagnostic> {
        let output = self.computer.take_output();
        if !output.is_empty() {
            panel.make_way(&output);
        }
        let is_read = port.show(&output)?;
        let line_end = if port.is_interactive() { "\r" } else { "" };
        self.typist.read(&output).iter().for_each(|advice| streams::say(format_args!("{advice}{line_end}")));
        panel.update(&mut self.computer, rests);
        Ok(is_read)
    }

    /// Whether a run that ended this way is a success.
    pub fn verdict(&self, stop: Stop) -> Result<(), Diagnostic> {
        match stop {
            Stop::WaitingForInput
                if self.computer.has_unread_input() && self.computer.has_stopped_sender() =>
            {
                Err(Diagnostic::error(
                    "the program has told the sender to stop, and will not take the rest of its input",
                ))
            }
            Stop::WaitingForInput if self.computer.has_unread_input() => {
                Err(Diagnostic::error("the program waits for input, but has not turned on its serial chip"))
            }
            Stop::WaitingForInput | Stop::Break { .. } | Stop::Halted { .. } => Ok(()),
            Stop::Crashed { .. } | Stop::UndefinedOpcode { .. } => {
                Err(Diagnostic::error(format!("the program crashed: {stop}"))
                    .note(format!("it had run for {} cycles", self.computer.cycles())))
            }
            Stop::CycleLimit => Err(Diagnostic::error(format!(
                "the program was still running, at ${:04X}, after the limit of {} cycles",
                self.computer.program_counter(),
                self.limit
            ))
            .help("raise the limit with --max-cycles")),
        }
    }

    pub fn statistics(&self) -> String {
        let cycles = self.computer.cycles();
        let clock = f64::from(self.board.clock_hz);
        let mut lines =
            vec![format!("cycles: {cycles} ({:.3} s at {} MHz)", cycles as f64 / clock, clock / 1e6)];
        lines.extend(
            self.computer.cycles_at_first_poll().map(|at| format!("first poll for input: cycle {at}")),
        );
        lines.extend(self.computer.cycles_at_wait().map(|at| format!("last wait began: cycle {at}")));
        let microseconds = self.busy.as_secs_f64().max(1e-9) * 1e6;
        lines.push(format!("simulator speed: {:.0} MHz", cycles as f64 / microseconds));
        lines.join("\n")
    }
}
