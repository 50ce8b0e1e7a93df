//! The life of a definition: opened, named, compiled, closed, found, and perhaps forgotten.

use super::state::{Failure, Resume, Served, Session};
use crate::foundations::text::Diagnostic;
use crate::stage1::dictionary::{Entry, header_bytes, is_kept_when_small};
use crate::stage1::machine::{Cell, mark};
use crate::stage1::program::{Optimize, StackComment, Step, Word};
use crate::target::system::word::*;

/// In the system's files, `kernel.dp` is the value of the kernel's symbol `dp`.
const SYMBOL_PREFIX: &str = "kernel.";

impl Session<'_> {
    /// Makes the headers of the words that the kernel lists in its NAMES segment.
    pub fn declare_kernel_words(&mut self) -> Result<(), Failure> {
        let kernel = self.platform.kernel;
        let mut names = kernel.segment("NAMES").map_or(&[][..], |segment| &segment.bytes);
        while let [low, high, size, flags, length, rest @ ..] = names {
            let Some((name, rest)) =
                rest.split_at_checked((*length).into()).filter(|_| *length <= NAME_LENGTH)
            else {
                return Err(Diagnostic::error("the kernel's NAMES segment is malformed").into());
            };
            names = rest;
            let xt = u16::from_le_bytes([*low, *high]);
            let (token, span) = (self.pieces.address(xt), kernel.assembly.instructions().get(&xt));
            let word = Word {
                name: String::from_utf8_lossy(name).into(),
                code: token.item,
                size: (*size).into(),
                private: flags & PRIVATE != 0,
                system: true,
                place: span.map(|span| self.sources.registry.place(span, true)),
                comment: span.and_then(StackComment::above_kernel_word),
                ..Word::default()
            };
            let header = header_bytes(
                *flags,
                self.pieces.pointer(xt),
                name,
                self.machine.cell(self.machine.at.latest),
            );
            let nt = self.spaces.add_header(&mut self.machine, header);
            let (nt, lent) = (Some(self.with_room(nt)?), flags & BUILD_ONLY != 0);
            let mut entry = Entry {
                word,
                nt,
                lent,
                wordlist: FORTH_WORDLIST,
                is_kernel: true,
                closed: true,
                ..Entry::default()
            };
            self.withhold_header(&mut entry);
            if !entry.word.private {
                entry.link(&mut self.machine);
            }
            self.dictionary.push(entry);
        }
        Ok(())
    }

    /// Makes a public word known to the build alone, if the ROM has no room for its header.
    fn withhold_header(&self, entry: &mut Entry) {
        let file = self.sources.frames.last().map_or("", |frame| frame.file.source.name());
        let is_built_in =
            entry.is_kernel || file == "bootstrap/core.fs" || file.starts_with("bootstrap/core/");
        let word = &mut entry.word;
        entry.lent |=
            self.is_small() && word.system && !word.private && is_built_in && !is_kept_when_small(&word.name);
        word.private |= entry.lent;
    }

    pub fn set_private(&mut self, private: bool) -> Served {
        self.sources
            .frames
            .last_mut()
            .into_iter()
            .for_each(|frame| (frame.private, frame.spare) = (private, false));
        Ok(Resume::Proceed)
    }

    pub fn set_level(&mut self, level: Optimize) -> Served {
        let level = if self.is_small() && self.sources.in_system_file() { Optimize::Size } else { level };
        self.sources.frames.last_mut().into_iter().for_each(|frame| frame.level = level);
        Ok(Resume::Proceed)
    }

    pub fn open_definition(&mut self) -> Served {
        self.vectors.note(&self.machine);
        self.dictionary.hide_private_header(&mut self.machine);
        let (sources, system) = (&self.sources, self.sources.in_system_file());
        let before = self.spaces.divide(&mut self.machine, system, sources.token);
        let before = self.with_room(before)?;
        let header = self.spaces.open_header(&mut self.machine, system);
        let word = Word {
            // Until it has code.
            code: self.with_room(header)?,
            system,
            dialect: sources.in_dialect(),
            private: sources.frames.last().is_some_and(|frame| frame.private),
            is_spare: sources.frames.last().is_some_and(|frame| frame.spare),
            place: sources.token,
            comment: sources
                .span(sources.rest_of_line(&self.machine))
                .and_then(|rest| StackComment::at_start_of(&rest)),
            data: self.spaces.open_data().into(),
            ..Word::default()
        };
        let (position, included) = (self.spaces.position.take(), sources.included.len());
        self.dictionary.push(Entry {
            word,
            before,
            included,
            position,
            wordlist: FORTH_WORDLIST,
            ..Entry::default()
        });
        Ok(Resume::Proceed)
    }

    /// The kernel has laid the header.
    pub fn name_definition(&mut self) -> Served {
        let Some(mut entry) = self.dictionary.pop() else { return Ok(Resume::Proceed) };
        let nt = self.spaces.settle_header(&mut self.machine, entry.word.code);
        self.machine.set_cell(self.machine.at.latest, nt);
        (entry.nt, entry.is_linked) = (Some(nt), true);
        if let Some(stored) = entry.stored(&self.machine) {
            entry.word.name = String::from_utf8_lossy(stored.name(&self.machine)).into();
            entry.wordlist = stored.wordlist(&self.machine);
        }
        // The kernel has just dropped the name from the stack.
        entry.word.place = self.sources.place_of_string(&self.machine, 2u8.wrapping_neg());
        self.withhold_header(&mut entry);
        self.dictionary.push(entry);
        Ok(Resume::Proceed)
    }

    pub fn open_code(&mut self) -> Served {
        let token = self.spaces.open_code(&mut self.machine, self.sources.in_system_file());
        let code = self.with_room(token)?;
        self.dictionary.last_mut().into_iter().for_each(|entry| entry.word.code = code);
        Ok(Resume::Proceed)
    }

    pub fn code_opened(&mut self) -> Served {
        if let Some(code) = self.dictionary.last().map(|entry| entry.word.code) {
            let token = Cell::pointer(code, self.machine.memory.window(code).address);
            self.machine.set_cell(self.machine.at.latest_xt, token);
            if self.spaces.addresses.plan.checked.contains(&code) {
                self.unchecked = Some(self.machine.cell(self.machine.at.uf_strip));
                self.machine.set_cell(self.machine.at.uf_strip, 0);
            }
        }
        self.recorder.begin(0, self.sources.in_system_file());
        Ok(Resume::Proceed)
    }

    pub fn note_token(&mut self) -> Served {
        let previous = self.sources.token;
        self.sources.note_token(&mut self.machine);
        if self.machine.is_defining() {
            self.recorder.mark_token(self.spot(), previous, self.machine.peek(self.machine.at.held));
        }
        if std::mem::take(&mut self.imports_are_stale) {
            self.link_imports()?;
        }
        Ok(Resume::Proceed)
    }

    pub fn record_call(&mut self) -> Served {
        let callee = self.machine.token(self.machine.pick(0));
        self.recorder.record(self.spot(), Step::Call(callee));
        Ok(Resume::Proceed)
    }

    pub fn record_literal(&mut self) -> Served {
        let number = self.machine.number(self.machine.pick(0));
        let step = if number.from.is_empty() { Step::Literal(number.value) } else { Step::Address(number) };
        self.recorder.record(self.spot(), step);
        Ok(Resume::Proceed)
    }

    /// The compiler is about to copy a word's code.
    pub fn mark_copy(&mut self) -> Served {
        let callee = self.machine.token(self.machine.cell(self.machine.at.callee).plus(PREFIX));
        let size = u16::from(self.machine.peek(self.machine.at.tmp2)).saturating_sub(PREFIX);
        if let Some(entry) = self.dictionary.with_code(callee.item).filter(|entry| !entry.word.system) {
            self.recorder.mark_copy(self.spot(), (callee, size), &entry.word.marks);
        }
        Ok(Resume::Proceed)
    }

    /// At `;` or DOES>.
    pub fn end_part(&mut self) -> Served {
        let part = self.recorder.take_part(self.spot(), &mut self.machine);
        let restore = self.dictionary.system_word("restore-marked").map(|entry| entry.word.code.at(0));
        if let Some((part, Entry { word, .. })) = part.zip(self.dictionary.last_mut()) {
            word.level = self.sources.frames.last().map_or(Optimize::None, |frame| frame.level);
            word.is_marker = part.record.calls().any(|callee| Some(callee) == restore);
            word.parts.push(part);
        }
        Ok(Resume::Proceed)
    }

    pub fn close_definition(&mut self) -> Served {
        let (size, marks) = (self.spaces.finish_code(&mut self.machine), self.recorder.finish());
        if let Some(entry) = self.dictionary.last_mut() {
            let (word, memory) = (&mut entry.word, &mut self.machine.memory);
            (word.size, word.marks, entry.closed) = (size, marks, true);
            let code = memory.window(word.code).storage;
            let mut traits = memory.byte(code - 1).value;
            if !word.parts.is_empty() {
                // The system's words have no checks of their own, so their callers check for them.
                if let Some(comment) = word.comment.as_ref().filter(|_| word.system) {
                    traits = traits & KIND | comment.traits();
                }
                // The resident compiler is not to copy code of the system's that will be replaced.
                if word.system && word.level != Optimize::None && traits & KIND == INLINE {
                    traits = traits & !KIND | CALL;
                }
                memory.set(code - 1, traits.into());
                memory.add_mark(
                    code..code + usize::from(size),
                    if word.system { mark::PROTECTED } else { mark::WATCHED },
                );
            }
            entry.kind = traits & KIND;
            self.imports_are_stale |= self.units.imports(&word.name);
        }
        self.hook_word();
        self.leave_definition()
    }

    fn leave_definition(&mut self) -> Served {
        self.unchecked
            .take()
            .into_iter()
            .for_each(|flag| self.machine.set_cell(self.machine.at.uf_strip, flag));
        self.spaces.enter_chosen(&mut self.machine);
        Ok(Resume::Proceed)
    }

    pub fn abandon_definition(&mut self) -> Served {
        self.recorder.finish();
        self.spaces.abandon_code(&mut self.machine);
        self.dictionary.pop();
        self.leave_definition()
    }

    /// `inlined`, after a private word of the system's: stage two writes it into each word that uses it.
    pub fn mark_inlined(&mut self) -> Served {
        let is_plain = |word: &Word| {
            let mut records = word.parts.iter().map(|part| &part.record);
            word.parts.len() <= 1
                && records.all(|record| !record.unaccounted && record.calls().all(|xt| xt.item != word.code))
        };
        let Some(entry) =
            self.dictionary.last_mut().filter(|entry| entry.word.private && is_plain(&entry.word))
        else {
            let error = Diagnostic::error("this word cannot be inlined")
                .note("it must be a private constant, or a plain colon definition without RECURSE");
            return Err(self.sources.blame(error).into());
        };
        entry.word.inlined = true;
        Ok(Resume::Proceed)
    }

    pub fn begin_forgetting(&mut self) -> Served {
        let (nt, entries) = (self.machine.pick(0), self.dictionary.entries());
        // FORGET gives the header for an address. Unlike a marker, it restores no vectors.
        let removes_module = |index: usize| {
            nt == self.machine.pick(1) && entries[index..].iter().any(|entry| entry.word.system)
        };
        let found = entries.iter().rposition(|entry| entry.is_linked && entry.has_header(nt));
        let error = Diagnostic::error("this word cannot be forgotten");
        let error = match found.filter(|&index| !entries[index].is_kernel) {
            Some(index) if removes_module(index) => {
                error.note("words of the system would go with it").help("a marker can remove a module")
            }
            Some(index) => {
                self.forgetting = Some(index);
                self.spaces.enter_chosen(&mut self.machine);
                return Ok(Resume::Proceed);
            }
            None => error.note("it is private, part of the kernel, or forgotten already"),
        };
        if self.sources.is_caught(&self.machine) {
            Ok(self.throw(-15))
        } else {
            Err(self.sources.blame(error).into())
        }
    }

    pub fn end_forgetting(&mut self) -> Served {
        let Some(first) = self.forgetting.take() else { return Ok(Resume::Proceed) };
        self.note_forgotten(first);
        let count = self.dictionary.entries().len() - first;
        if let Some(entry) = std::iter::from_fn(|| self.dictionary.pop()).take(count).last() {
            self.sources.included.truncate(entry.included);
            self.spaces.rewind(&mut self.machine, entry.before, self.sources.in_system_file());
        }
        self.vectors.restore(&mut self.machine);
        Ok(Resume::Proceed)
    }

    /// FIND-NAME has looked among the locals. In the system's files, the host does the rest.
    pub fn begin_search(&mut self) -> Served {
        Ok(if self.sources.in_system_file() {
            Resume::At(self.machine.at.host_found)
        } else {
            Resume::Proceed
        })
    }

    /// Corrects the result of FIND-NAME.
    pub fn amend_search(&mut self) -> Served {
        if !(1..=NAME_LENGTH.into()).contains(&self.machine.pick(0).value) {
            return Ok(Resume::Proceed);
        }
        let (name, system) = (self.machine.string(0), self.sources.in_system_file());
        let mut nt =
            self.dictionary.amend(&self.machine, &name, self.machine.cell(self.machine.at.tmp2), system);
        if nt.value == 0
            && (system || self.sources.in_dialect())
            && let Some(symbol) = name.strip_prefix(SYMBOL_PREFIX)
            && let Some(value) = self.pieces.symbol(self.platform.kernel, &mut self.machine, symbol)
        {
            nt = self.lender.lend(&mut self.machine, &name, value);
        }
        self.note_found(&name, nt);
        self.machine.set_cell(self.machine.at.tmp2, nt);
        Ok(Resume::Proceed)
    }
}
