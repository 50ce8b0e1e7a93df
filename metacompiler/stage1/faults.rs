//! What can go wrong while the kernel runs, turned into diagnostics with a place and a cause.

use super::dictionary::Entry;
use super::hooks::{Resume, Served};
use super::spaces::Space;
use super::target::Pause;
use super::{Host, lines};
use crate::foundations::isa::named::JSR;
use crate::foundations::text::{Diagnostic, Span};

const RUN_ON_BOARD: &str =
    "source outside a definition runs during the build; put this in a word and name it with --entry";

/// Why a build stops.
pub enum Failure {
    Diagnosed(Diagnostic),
    /// Only a second build can tell by how much.
    RomFull {
        at_least: u32,
    },
    /// The source ran BYE.
    Bye,
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Diagnosed(diagnostic)
    }
}

impl Host<'_> {
    /// Gives an error its place, and the chain of files that led there.
    pub(super) fn locate(&self, error: Diagnostic, span: Option<Span>) -> Failure {
        self.with_include_chain(error.at(span)).into()
    }

    pub(super) fn with_include_chain(&self, error: Diagnostic) -> Diagnostic {
        let places = self.frames.iter().skip(1).rev().filter_map(|frame| frame.included_at.as_ref());
        places.fold(error, |error, place| error.note(format!("included from {place}")))
    }

    /// The user's words that are running, innermost first. Calls that became jumps are missed.
    fn running_words(&self, pc: u16) -> Vec<&Entry> {
        let stack = self.target.return_stack();
        let calls = stack.windows(2).map(|pair| u16::from_le_bytes([pair[0], pair[1]]).wrapping_sub(2));
        let addresses = std::iter::once(pc).chain(calls.filter(|&call| self.target.peek(call) == JSR));
        let mut words: Vec<_> = addresses.filter_map(|address| self.dictionary.containing(address)).collect();
        words.retain(|entry| !entry.system && !entry.dialect);
        words.dedup_by_key(|entry| entry.code.start);
        words
    }

    /// An error at the word being interpreted, which says what it was running.
    fn while_running(&self, pc: u16, mut error: Diagnostic, help: Option<&str>) -> Failure {
        for (index, entry) in self.running_words(pc).iter().take(4).enumerate() {
            let place = entry.span.as_ref().map(|span| format!(", defined at {span}")).unwrap_or_default();
            let relation = if index == 0 { "in" } else { "called from" };
            error = error.note(format!("{relation} `{}`{place}", entry.title()));
        }
        let error = self.with_include_chain(error.at(self.token()));
        help.into_iter().fold(error, Diagnostic::help).into()
    }

    pub(super) fn needs_board(&self, what: &str) -> Failure {
        let error = Diagnostic::error(format!("{what}, which a build does not have"));
        self.while_running(self.target.registers.program_counter, error, Some(RUN_ON_BOARD))
    }

    pub(super) fn diagnose_pause(&self, pause: Pause) -> Failure {
        let pc = self.target.registers.program_counter;
        match pause {
            Pause::Access { pc, address, write } => self.diagnose_access(pc, address, write),
            Pause::CycleLimit => {
                let running = self.running_words(pc);
                let word = running.first().map_or(self.places.culprit.as_str(), |entry| entry.title());
                let limit = self.options.max_cycles;
                let error = Diagnostic::error(format!("`{word}` was still running after {limit} cycles"));
                let help =
                    "raise the limit with --max-cycles; to run a word on the board, name it with --entry";
                self.while_running(pc, error, Some(help))
            }
            Pause::Crash | Pause::Hook => {
                let error = Diagnostic::error(format!("crashed: there is no code at ${pc:04X}"));
                let help = "look for a bad execution token, or a >R without its R>";
                self.while_running(pc, error, Some(help))
            }
        }
    }

    fn diagnose_access(&self, pc: u16, address: u16, write: bool) -> Failure {
        let board = self.platform.board;
        let access = if write { "a write to" } else { "a read of" };
        let (message, help) = if let Some(device) = board.device_at(address) {
            (format!("{access} ${address:04X} touches {device} at build time"), Some(RUN_ON_BOARD))
        } else if self.places.long_line.as_ref().is_some_and(|loan| loan.covers(address)) {
            return self.locate(lines::line_too_long(self.line_length()), self.token());
        } else if board.rom_spans().iter().any(|span| span.contains(address)) {
            (format!("{access} ${address:04X} would change the kernel"), None)
        } else {
            (format!("{access} ${address:04X}, where board `{}` has no memory", board.name), None)
        };
        self.while_running(pc, Diagnostic::error(message), help)
    }

    /// A THROW has found no CATCH in this file.
    pub(super) fn uncaught(&mut self) -> Served {
        let registers = self.target.registers;
        let code = i16::from_le_bytes([registers.accumulator, registers.index_y]);
        if !self.is_caught() {
            return Err(self.diagnose_throw(code));
        }
        while self.target.peek(self.at.handler) == 0 {
            self.pop_frame()?;
        }
        Ok(Resume::At(self.at.throw_ay))
    }

    fn diagnose_throw(&self, code: i16) -> Failure {
        let word = &self.places.culprit;
        let message = match code {
            -2 if self.target.cell(self.at.abort_text) != 0 => {
                let [length, address] = [0, 2].map(|offset| self.target.cell(self.at.abort_text + offset));
                format!("aborted: {}", String::from_utf8_lossy(&self.target.bytes(address, length)))
            }
            -1 | -2 => "aborted".to_owned(),
            -13 => return self.undefined_word(),
            -14 => format!("`{word}` works only inside a definition"),
            -16 => format!("`{word}` needs a name after it on the same line"),
            -19 => format!("the name `{word}` is longer than 31 bytes"),
            -22 => return self.unbalanced(),
            -29 => return self.check_nothing_open().err().unwrap_or(Failure::Bye),
            -39 => "this comment is never closed".to_owned(),
            -58 => return self.open_condition(),
            _ => match self.system_message(code) {
                Some(cause) => format!("{cause} in `{word}`"),
                None => format!("uncaught exception {code} in `{word}`"),
            },
        };
        self.while_running(self.target.registers.program_counter, Diagnostic::error(message), None)
    }

    fn undefined_word(&self) -> Failure {
        let word = &self.places.culprit;
        if let Some(error) = self.needs_full_kernel(word) {
            return self.locate(error, self.token());
        }
        let mut error = Diagnostic::error(format!("undefined word `{word}`"));
        if self.token().is_some_and(|span| span.source().text()[span.bytes()] != **word) {
            error = error.note("it is in a string given to EVALUATE");
        }
        let error = self.with_include_chain(error.at(self.token()));
        let open = self.dictionary.named(word).any(|entry| !entry.closed);
        if open {
            error.help("a word cannot be found until it is closed; to call it from itself, write `recurse`")
        } else if word.chars().any(char::is_whitespace) {
            error.help("it holds a character that only looks like a space")
        } else {
            self.suggest_word(error, word)
        }
        .into()
    }

    pub(super) fn suggest_word(&self, error: Diagnostic, word: &str) -> Diagnostic {
        let entries = self.dictionary.entries().iter().rev();
        let visible = entries.filter(|entry| entry.closed && entry.is_seen_by_user());
        let names = visible.map(|entry| entry.name.as_str()).filter(|name| !name.eq_ignore_ascii_case(word));
        error.suggest(word, names)
    }

    fn open_condition(&self) -> Failure {
        let open = usize::from(self.target.peek(self.at.open_conditions));
        let noted = self.frames.last().and_then(|frame| frame.conditions.get(open.checked_sub(1)?)?.clone());
        let error = Diagnostic::error("this conditional text is never closed").help("end it with `[then]`");
        self.locate(error, noted.or(self.token()))
    }

    fn unbalanced(&self) -> Failure {
        let word = &self.places.culprit;
        let mut error = Diagnostic::error(format!("unbalanced control structure at `{word}`"));
        error = match self.places.structures.last() {
            _ if !self.is_defining() => error.note("no definition is open"),
            Some(Some(span)) => {
                error.note(format!("`{}` at {span} is still open", &span.source().text()[span.bytes()]))
            }
            _ => error.note("no structure is open for it"),
        };
        self.locate(error, self.token())
    }

    pub(super) fn bad_allot(&self, amount: u16, space: Space) -> Failure {
        let signed = amount.cast_signed();
        let over = u32::from(amount).saturating_sub(self.free(space).len() as u32);
        if signed < -0x1000 && over > 0 && space == Space::Ram {
            return self.ram_full(over);
        }
        let error = Diagnostic::error(format!("`{signed} allot` gives back more than the last word has"));
        self.locate(error.note("ALLOT takes a signed number, so 32767 is the most at once"), self.token())
    }
}
