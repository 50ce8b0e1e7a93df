//! Types the files of `kiln run -l` a line at a time, and reads the prompt's answers as they go by.

use std::collections::VecDeque;

use crate::foundations::text::Diagnostic;
use crate::target::board::Board;
use crate::target::machine::Computer;
use crate::target::system::hints;
use crate::tools::upload::{Answer, Line, Script, undefined_word};

/// A line that has run this long is taken to be a program that reads the lines after it.
const PATIENCE: u64 = 20_000_000;
/// No answer of the prompt's is longer.
const LONGEST_ANSWER: usize = 1024;

#[derive(Default)]
pub struct Typist<'a> {
    script: Option<&'a Script>,
    waiting: VecDeque<&'a Line>,
    /// The line whose answer has not come yet, and the cycle at which it was typed.
    typed: Option<(&'a Line, u64)>,
    /// The last whole line of output, if nothing has followed it, and what there is of the next.
    answer: Option<Vec<u8>>,
    tail: Vec<u8>,
    upper_case: bool,
}

impl<'a> Typist<'a> {
    pub fn of(script: &'a Script, board: &Board) -> Self {
        Self {
            script: Some(script),
            waiting: script.lines.iter().collect(),
            upper_case: board.is_upper_case(),
            ..Self::default()
        }
    }

    /// The last line may start the program, so it does not count.
    pub fn has_lines_left(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Whether other input must wait.
    pub fn is_busy(&self) -> bool {
        !self.waiting.is_empty() || self.typed.is_some()
    }

    /// Gives advice for each undefined word in the output that a module has.
    pub fn read(&mut self, output: &[u8]) -> Vec<String> {
        let mut advice = Vec::new();
        for &byte in output.iter().filter(|&&byte| byte != b'\r') {
            self.answer = (byte == b'\n').then(|| std::mem::take(&mut self.tail));
            if self.answer.is_none() {
                self.tail.drain(..if self.tail.len() == 2 * LONGEST_ANSWER { LONGEST_ANSWER } else { 0 });
                self.tail.push(byte);
            } else if let Some(message) = self.error().filter(|_| self.typed.is_none()) {
                let found = undefined_word(&message).and_then(|word| Some((word, hints::module_of(word)?)));
                advice.extend(found.map(|(word, module)| {
                    format!(
                        "help: `{word}` is in the module `{module}`; build an image with `--with {module}`"
                    )
                }));
            }
        }
        advice
    }

    fn error(&self) -> Option<String> {
        if let (Answer::Error(message), _) = Answer::of(self.answer.as_ref()?, self.upper_case)? {
            Some(message)
        } else {
            None
        }
    }

    /// Types the next line if it is time to, and tells whether it was. Fails if the last has had an error.
    pub fn go_on(&mut self, computer: &mut Computer, is_waiting: bool) -> Result<bool, Diagnostic> {
        let is_running =
            |&(_, since): &(&Line, u64)| !computer.has_polled() && computer.cycles() - since < PATIENCE;
        if computer.has_unread_input() || !is_waiting && self.typed.as_ref().is_some_and(is_running) {
            return Ok(false);
        }
        let line = self.typed.take().map(|(line, _)| line);
        if let (Some(script), Some(line), Some(message)) = (self.script, line, self.error()) {
            return Err(script.error_in(line, &message));
        }
        Ok(self.type_line(computer))
    }

    pub fn type_line(&mut self, computer: &mut Computer) -> bool {
        let Some(line) = self.waiting.pop_front() else { return false };
        computer.type_text(&format!("{}\n", line.text()));
        self.typed = Some((line, computer.cycles()));
        true
    }

    /// Types all that is left, without waiting for answers.
    pub fn type_all(&mut self, computer: &mut Computer) {
        while self.type_line(computer) {}
    }

    /// The user has interrupted.
    pub fn give_up(&mut self) {
        (self.waiting, self.typed) = Default::default();
    }
}
