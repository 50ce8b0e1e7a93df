//! Follows a run in Forth's terms: steps of the CPU in; the words that are running, their places in
//! the source and the data stack out. The debugger, the profiler, the test runner and the checks
//! all stand on this.

mod backtrace;
mod calls;
mod check;
pub mod floats;
pub mod labels;
mod program;
pub mod recognise;
mod stack;
mod transcript;
mod typed;

use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

pub use backtrace::{Activation, Site};
pub use calls::{Calls, Frame, How};
pub use check::{Checker, Fault};
pub use program::{Author, Program};
pub use stack::DataStack;
use typed::Typed;

use crate::foundations::isa::named::{JMP_INDIRECT, LDA_ABSOLUTE, LDA_IMMEDIATE, LDY_IMMEDIATE};
use crate::foundations::text::{Source, Span};
use crate::stage2::debuginfo::{Disassembler, Kind, Line, Place};
use crate::target::machine::probe::Step;
use crate::target::machine::{Memory, cell_at};
use crate::target::system::word::STUB_TARGET;

/// What the source of words that were defined on the running board is called.
pub const PROMPT: &str = "prompt";

/// All that is known of a run so far.
#[derive(Clone)]
pub struct Trace {
    pub program: Rc<Program>,
    pub calls: Calls,
    /// Only Kiln's own images have one that is understood.
    pub stack: Option<DataStack>,
    typed: Rc<Typed>,
}

impl Trace {
    /// At reset, with the CPU about to start at `entry`.
    pub fn new(program: Rc<Program>, entry: u16) -> Self {
        Self { calls: Calls::new(entry), stack: DataStack::new(&program.info), typed: Rc::default(), program }
    }

    /// Must be shown every step.
    pub fn follow(&mut self, step: &Step) {
        if let Some(hook) = step.arrival().and_then(|address| self.program.hook_at(address)) {
            Typed::serve(&mut self.typed, hook, step, &self.program);
        }
        self.calls.follow(step, &self.program, &self.typed);
        let frame = self.calls.current();
        if self.calls.arrived && frame.was.is_some_and(|was| frame.at <= was && self.is_recursion(was)) {
            self.calls.entered = true;
        }
        if let Some(stack) = &mut self.stack {
            stack.follow(step, &self.program);
        }
    }

    /// Whether a jump back from here is a last RECURSE, and so a call.
    #[inline]
    fn is_recursion(&self, address: u16) -> bool {
        let is_typed = || self.line_at(address).is_some_and(|line| is_recurse(self.token(line.place)));
        self.program.is_recursion(address) || self.typed.word_at(address).is_some() && is_typed()
    }

    /// Says that lines of files are about to be typed, so that their words can be traced back to them.
    pub fn expect<'a>(&mut self, lines: impl IntoIterator<Item = &'a Span>) {
        Rc::make_mut(&mut self.typed).transcript.expect(lines);
    }

    /// Changes whenever a word is defined or forgotten at the prompt.
    pub fn edition(&self) -> u64 {
        self.typed.edition
    }

    pub fn line_at(&self, address: u16) -> Option<&Line> {
        match self.typed.word_at(address) {
            Some(word) => word.lines.iter().rfind(|line| line.address <= address),
            None => self.program.info.line_at(address),
        }
    }

    /// Those of the image, and then those of the words defined since.
    pub fn lines(&self) -> impl Iterator<Item = &Line> {
        self.program.info.lines.iter().chain(self.typed.words.iter().flat_map(|word| &word.lines))
    }

    pub fn author_of(&self, address: u16) -> Author {
        if self.typed.word_at(address).is_some() { Author::User } else { self.program.author_of(address) }
    }

    /// Whether this is the code of a variable, a constant or the like, which has no source to step through.
    pub fn is_stub(&self, address: u16) -> bool {
        match self.typed.word_at(address) {
            Some(word) => {
                word.lines.iter().all(|line| Some(line.place) == word.place) && !word.lines.is_empty()
            }
            None => self
                .program
                .word_at(address)
                .is_some_and(|word| !matches!(word.kind, Kind::Colon | Kind::Code | Kind::Kernel)),
        }
    }

    /// The name and the code of the word or routine that holds an address.
    pub fn routine_at(&self, address: u16) -> Option<(&str, Range<u16>)> {
        let typed = self.typed.word_at(address).map(|word| (word.name.as_str(), word.code.clone()));
        typed.or_else(|| self.program.routine_at(address))
    }

    /// What to call the code that is entered here.
    pub fn name_of(&self, entry: u16) -> String {
        let typed = self.typed.word_at(entry).map(|word| word.name.as_str());
        let name = typed.or(self.program.name_at(entry)).or(self.routine_at(entry).map(|(name, _)| name));
        name.map_or_else(|| format!("${entry:04X}"), str::to_owned)
    }

    /// Where the code of the newest word or label with this name is entered: at its start, and after each DOES>.
    pub fn entries_of(&self, name: &str) -> Vec<u16> {
        let typed = self.typed.word_named(name).map(|word| word.entries.clone());
        let built = || {
            let word =
                self.program.word_named(name).filter(|word| word.size > 0 || word.kind == Kind::Synonym)?;
            Some(
                [word.address]
                    .into_iter()
                    .chain(word.parts.iter().skip(1).map(|part| part.address))
                    .collect(),
            )
        };
        let label = || self.program.label_named(name).map(|label| vec![label.address]);
        typed.or_else(built).or_else(label).unwrap_or_default()
    }

    /// The address that a variable, a value, a constant or a label stands for, and the size there if that is known.
    pub fn data_of(&self, name: &str, memory: &Memory) -> Option<(u16, Option<u16>)> {
        let in_stub = |xt: u16| {
            let byte = |offset: u16| memory[usize::from(xt.wrapping_add(offset))];
            match byte(0) {
                LDA_IMMEDIATE if byte(2) == LDY_IMMEDIATE => {
                    Some((u16::from_le_bytes([byte(1), byte(3)]), None))
                }
                LDA_ABSOLUTE | JMP_INDIRECT => Some((cell_at(memory, xt.wrapping_add(1)), Some(2))),
                _ => None,
            }
        };
        if let Some(word) = self.typed.word_named(name) {
            return in_stub(word.code.start);
        }
        match self.program.word_named(name) {
            Some(word) if matches!(word.kind, Kind::Colon | Kind::Kernel) => None,
            Some(word) => {
                word.data.map(|(address, size)| (address, Some(size))).or_else(|| in_stub(word.address))
            }
            None => self
                .program
                .label_named(name)
                .map(|label| (label.address, (label.size > 0).then_some(label.size))),
        }
    }

    pub fn is_constant(&self, name: &str, memory: &Memory) -> bool {
        match self.typed.word_named(name) {
            Some(word) => {
                Some(cell_at(memory, word.code.start.wrapping_add(STUB_TARGET)))
                    == self.program.info.symbol("push_ay")
            }
            None => self
                .program
                .word_named(name)
                .is_some_and(|word| word.kind == Kind::Constant && word.data.is_none()),
        }
    }

    pub fn is_value(&self, name: &str, memory: &Memory) -> bool {
        match self.typed.word_named(name) {
            Some(word) => memory[usize::from(word.code.start)] == LDA_ABSOLUTE,
            None => self.program.word_named(name).is_some_and(|word| word.kind == Kind::Value),
        }
    }

    /// Whether the user has defined any word, in the build or since.
    pub fn has_user_words(&self) -> bool {
        !self.typed.words.is_empty() || self.program.info.words.iter().any(|word| !word.system)
    }

    /// Every name that can be looked up.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let info = &self.program.info;
        let typed = self.typed.words.iter().map(|word| word.name.as_str());
        let built = info.words.iter().rev().map(|word| word.name.as_str());
        typed.chain(built).chain(info.labels.iter().map(|label| label.name.as_str()))
    }

    /// Places count the build's files, then the prompt, and then the files that have been typed at it.
    pub fn files(&self) -> Range<usize> {
        0..self.program.sources.len() + 1 + self.typed.transcript.files.len()
    }

    fn source(&self, file: usize) -> Option<&Arc<Source>> {
        let typed = || self.typed.transcript.files.get(file.checked_sub(self.program.sources.len() + 1)?);
        self.program.sources.get(file).or_else(typed)
    }

    pub fn file_name(&self, file: usize) -> &str {
        self.source(file).map_or(PROMPT, |source| source.name())
    }

    pub fn source_line(&self, file: usize, line: usize) -> Option<&str> {
        let index = line.checked_sub(1)?;
        match self.source(file) {
            Some(source) => Some(&source.text()[source.line_range(index)?]),
            None => self.typed.transcript.prompt.get(index).map(|text| &**text),
        }
    }

    /// About how many bytes of the host's memory it takes, if it shares none.
    pub fn weight(&self) -> usize {
        let words = self.typed.words.iter().map(|word| 128 + size_of_val(&word.lines[..]));
        size_of_val(self.calls.frames()) + words.sum::<usize>() + self.typed.transcript.weight()
    }

    /// The text at a place.
    pub fn token(&self, place: Place) -> &str {
        let line = self.source_line(place.file, place.line).unwrap_or_default();
        &line[bytes_of(place, line)]
    }

    /// `file:line`.
    pub fn position(&self, place: Place) -> String {
        format!("{}:{}", self.file_name(place.file), place.line)
    }

    pub fn span(&self, place: Place) -> Option<Span> {
        let typed = || Source::new(PROMPT, &self.typed.transcript.prompt.join("\n"));
        let source = self.source(place.file).cloned().unwrap_or_else(typed);
        let line = source.line_range(place.line - 1)?;
        let bytes = bytes_of(place, &source.text()[line.clone()]);
        Some(source.span(line.start + bytes.start..line.start + bytes.end))
    }

    /// The address, text and size of each instruction in `code`. An address in `local` is shown as an offset into that.
    pub fn instructions(
        &self,
        disassembler: &Disassembler,
        code: Range<u16>,
        local: Range<u16>,
    ) -> impl Iterator<Item = (u16, String, usize)> {
        /// The bytes before a word's code tell the compiler of it.
        const LONGEST_PREFIX: u16 = 2;
        let mut next = Some(code.start);
        std::iter::from_fn(move || {
            let address = next.filter(|address| code.contains(address))?;
            let is_code = |offset: u16| self.line_at(address.wrapping_add(offset)).is_some();
            let (text, size) = match (0..=LONGEST_PREFIX).find(|&offset| is_code(offset)) {
                Some(size @ 1..) => ("(prefix)".into(), size.into()),
                _ => {
                    disassembler.instruction(address, local.clone()).map(|found| (found.text, found.size))?
                }
            };
            next = address.checked_add(size.try_into().ok()?);
            Some((address, text, size))
        })
    }

    pub fn disassembler<'a>(&'a self, memory: &'a Memory) -> Disassembler<'a> {
        let mut disassembler = Disassembler::new(&self.program.info, self.program.cpu, memory);
        self.typed.words.iter().for_each(|word| disassembler.names.add(word.code.start, &word.name));
        disassembler
    }
}

fn is_recurse(token: &str) -> bool {
    token.eq_ignore_ascii_case("recurse")
}

/// Where in its line a place lies.
pub fn bytes_of(place: Place, line: &str) -> Range<usize> {
    let offset = |characters: usize| line.char_indices().nth(characters).map_or(line.len(), |(at, _)| at);
    let first = place.column.saturating_sub(1);
    offset(first)..offset(first.saturating_add(place.length))
}
