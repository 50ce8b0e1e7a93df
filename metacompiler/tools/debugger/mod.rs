//! The debugger: commands in, a computer that has moved on or back and rows of text out.
//!
//! It knows nothing of terminals or of the host's clock. A command that runs the program only starts
//! a motion, which the caller takes further a slice at a time, and may interrupt between slices.

mod code;
mod command;
mod console;
mod data;
mod expression;
mod gauge;
mod goal;
mod history;
mod live;
mod motion;
mod points;
mod row;
pub mod screen;
mod settling;
mod spot;
mod state;

use std::path::{Path, PathBuf};

use command::Command;
pub use console::Console;
use expression::Expression;
use goal::Gait;
use history::{Event, History};
pub use motion::Halt;
use motion::Motion;
use points::Points;
use state::State;

use crate::foundations::text::Diagnostic;
use crate::stage2::debuginfo::Place;
use crate::target::machine::{Computer, Keyboard, Picture};
use crate::tools::trace::{Activation, Author, Checker, Trace};
use crate::tools::upload::Script;

/// The rows that `list` and `disassemble` give, and the bytes that `memory` does.
const ROWS: usize = 11;
const BYTES: u16 = 64;

pub struct Debugger {
    state: State,
    /// At reset, with any source that was queued then.
    start: State,
    history: History,
    points: Points,
    motion: Option<Motion>,
    /// Whether the run has stopped where it was not led to, so that a step is for the user's words alone.
    is_at_rest: bool,
    /// The inlined words that the run is in, but that a step over them has not yet been shown to enter.
    veiled: usize,
    /// The word of the backtrace that the views are of.
    selected: usize,
    /// Where the view of memory starts.
    memory_at: u16,
    /// What the console has sent since this was last taken.
    pub output: Vec<u8>,
}

/// What has come of a command.
pub enum Reply {
    Rows(Vec<String>),
    /// A motion has begun.
    Moving,
    /// For the caller to write.
    Screenshot(PathBuf, Picture),
    Quit,
}

impl Debugger {
    /// At reset. With a checker, it stops at what that finds.
    pub fn new(computer: Computer, trace: Trace, checker: Option<Checker>) -> Self {
        let users = trace.program.info.words.iter().filter(|word| !word.system);
        let memory_at = users.filter_map(|word| word.data).map(|(address, _)| address).min().unwrap_or(0);
        let state = State::new(computer, trace, checker);
        let (history, (points, motion, veiled, selected, output)) =
            (History::new(&state), Default::default());
        Self {
            start: state.clone(),
            state,
            history,
            points,
            motion,
            is_at_rest: true,
            veiled,
            selected,
            memory_at,
            output,
        }
    }

    pub fn obey(&mut self, line: &str) -> Result<Reply, Diagnostic> {
        let text = |rows: Vec<row::Row>| rows.iter().map(row::Row::plain).collect();
        let rows = match Command::parse(line)? {
            Command::Quit => return Ok(Reply::Quit),
            Command::Move { gait, count, backwards } => {
                self.start(gait, count, backwards)?;
                return Ok(Reply::Moving);
            }
            Command::Until(spec) => {
                self.points.set_temporary(spec, &self.state.trace)?;
                self.start(Gait::Continue, 1, false)?;
                return Ok(Reply::Moving);
            }
            Command::Screenshot(path) => {
                return Ok(Reply::Screenshot(path.into(), self.state.computer.picture()?));
            }
            Command::Nothing => Vec::new(),
            Command::Help => command::help(),
            Command::Break(spec) => vec![self.add_break(spec)?],
            Command::Gauge(text) => {
                let expression = self.expression(text)?;
                expression.value(Vec::new(), |at| self.state.computer.peek(at)).map_err(Diagnostic::error)?;
                vec![self.points.add_gauge(expression)]
            }
            Command::Work(text) => {
                let (expression, stack) = (self.expression(text)?, self.state.stack().unwrap_or_default());
                let value =
                    expression.value(stack, |at| self.state.computer.peek(at)).map_err(Diagnostic::error)?;
                vec![format!("{} = {}", expression.text, data::cell(value))]
            }
            Command::Restart => {
                self.state = self.start.clone();
                (self.history, self.is_at_rest, self.veiled, self.selected) =
                    (History::new(&self.state), true, 0, 0);
                vec!["at reset".into()]
            }
            Command::Watch { spec, size, on_read } => {
                let (address, known) = self.state.datum(spec)?;
                self.memory_at = address;
                vec![self.points.add_watch(spec, address, size.or(known).unwrap_or(2), on_read)]
            }
            Command::Delete(number) => vec![self.points.delete(number)?],
            Command::Points => self.points.list(),
            Command::Type(text) => {
                self.send(&Keyboard::default().keys(format!("{text}\n").as_bytes()));
                Vec::new()
            }
            Command::Key(key) => {
                self.send(&[key]);
                Vec::new()
            }
            Command::Load(path) => vec![self.load(&Script::read(&[Path::new(path).to_owned()])?)],
            Command::Set { spec, value } => vec![self.set(spec, value)?],
            Command::Print(spec) => vec![self.state.print(spec)?],
            Command::Memory { spec, size } => {
                self.memory_at =
                    spec.map_or(Ok(self.memory_at), |spec| self.state.datum(spec).map(|datum| datum.0))?;
                self.state.memory_rows(self.memory_at, size.unwrap_or(BYTES).into(), 16)
            }
            Command::Stack => {
                let remark = if self.is_in_optimised_code() {
                    "  (optimised code: this may lag the source)"
                } else {
                    ""
                };
                [
                    vec![self.state.stack_line() + remark],
                    Vec::from_iter(self.state.float_line()),
                    self.stack_notes(),
                ]
                .concat()
            }
            Command::Registers => self.state.register_rows(),
            Command::Backtrace => text(self.call_rows()),
            Command::Frame(choice) => vec![self.select(choice)?],
            Command::List(spec) => text(self.list(spec, ROWS)?),
            Command::Disassemble(spec) => text(self.disassemble(spec, ROWS)?),
            Command::Console => self.state.console.rows(),
            Command::History => vec![self.history.summary(self.cycles())],
        };
        Ok(Reply::Rows(rows))
    }

    /// A place, and perhaps `if` and a condition.
    pub fn add_break(&mut self, text: &str) -> Result<String, Diagnostic> {
        let (spec, condition) = match &Vec::from_iter(text.split_whitespace())[..] {
            [spec, word, rest @ ..] if word.eq_ignore_ascii_case("if") && !rest.is_empty() => {
                (*spec, Some(self.expression(&rest.join(" "))?))
            }
            _ => (text, None),
        };
        self.points.add_break(spec, condition, &self.state.trace)
    }

    fn expression(&self, text: &str) -> Result<Expression, Diagnostic> {
        Expression::parse(text, &self.state.trace, self.state.computer.memory())
    }

    pub fn has_unread_input(&self) -> bool {
        self.state.computer.has_unread_input()
    }

    /// The place to show. While none of the user's words is running, it is the last that the user has defined.
    fn shown_place(&self) -> Option<Place> {
        let focus = self.focus();
        let words = &self.state.trace.program.info.words;
        let last = words.iter().rev().filter(|word| !word.system).find_map(|word| word.place);
        last.filter(|_| self.is_at_rest && focus.author != Author::User).or(focus.place)
    }

    /// Whether Enter alone should do it again.
    pub fn repeats(line: &str) -> bool {
        matches!(Command::parse(line), Ok(Command::Move { .. }))
    }

    pub fn cycles(&self) -> u64 {
        self.state.computer.cycles()
    }

    pub fn has_timer_running(&self) -> bool {
        self.state.computer.has_timer_running()
    }

    /// Queues keys for the console.
    pub fn send(&mut self, keys: &[u8]) {
        self.history.add(Event::Keys(keys.into()), &mut self.state);
    }

    /// Queues source for the console.
    pub fn load(&mut self, script: &Script) -> String {
        let spans = script.lines.iter().map(|line| line.span.clone()).collect();
        self.history.add(Event::Expect(spans), &mut self.state);
        let keys: Vec<_> =
            script.lines.iter().flat_map(|line| line.text().into_bytes().into_iter().chain(*b"\r")).collect();
        self.send(&keys);
        if self.cycles() == self.start.cycles() {
            self.start = self.state.clone();
        }
        format!("{} lines will be typed as the program runs", script.lines.len())
    }

    fn set(&mut self, spec: &str, value: u16) -> Result<String, Diagnostic> {
        let (address, size) = self.state.datum(spec)?;
        let bytes = value.to_le_bytes()[..size.unwrap_or(2).clamp(1, 2).into()].to_vec();
        if !(0..bytes.len() as u16).all(|offset| self.state.computer.is_ram(address.wrapping_add(offset))) {
            return Err(Diagnostic::error(format!("`{spec}` is not in RAM")));
        }
        self.history.add(Event::Store(address, bytes), &mut self.state);
        self.state.print(spec)
    }

    /// Innermost first, without what is veiled.
    fn backtrace(&self) -> Vec<Activation> {
        let mut words = self.state.trace.backtrace();
        words.drain(..self.veiled.min(words.len() - 1));
        words
    }

    fn focus(&self) -> Activation {
        let mut words = self.backtrace();
        words.swap_remove(self.selected.min(words.len() - 1))
    }

    fn select(&mut self, choice: command::Selection) -> Result<String, Diagnostic> {
        let index = match choice {
            command::Selection::Up => Some(self.selected + 1),
            command::Selection::Down => self.selected.checked_sub(1),
            command::Selection::Number(index) => Some(index),
        };
        let count = self.backtrace().len();
        let refusal = || Diagnostic::error(format!("the calls are numbered from 0 to {}", count - 1));
        self.selected = index.filter(|&index| index < count).ok_or_else(refusal)?;
        Ok(format!("#{} {}", self.selected, self.state.trace.describe(&self.focus())))
    }
}
