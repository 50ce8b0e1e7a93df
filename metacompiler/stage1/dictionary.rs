//! The host's record of every definition, kept in step with the kernel's.

use std::collections::HashMap;
use std::ops::Range;

use super::Host;
use super::effect::StackComment;
use super::faults::Failure;
use super::generate::Outcome;
use super::headers::FORTH_WORDLIST;
use super::hooks::{Resume, Served};
use super::origins::Mark;
use super::spaces::{Fill, Space};
use crate::foundations::text::{Diagnostic, Span};
use crate::stage2::optimizer::library::Kind;
use crate::stage2::optimizer::record::Xt;

#[derive(Clone)]
pub struct Entry {
    /// Counts the definitions begun, from 1; 0 for a word of the kernel.
    pub number: usize,
    /// Empty for :NONAME.
    pub name: String,
    /// From the execution token to the end of the code.
    pub code: Range<u16>,
    /// The header, while the target has one.
    pub nt: Option<u16>,
    /// The header's flags, while it has none.
    pub flags: u8,
    /// And its execution token, if that is another word's.
    pub synonym_of: Option<u16>,
    pub wordlist: u8,
    pub private: bool,
    /// Whether it is private only for want of room for its header.
    pub lent: bool,
    pub system: bool,
    pub dialect: bool,
    pub closed: bool,
    pub span: Option<Span>,
    pub comment: Option<StackComment>,
    /// Of a colon definition: its code, and that after each DOES>.
    pub parts: Vec<(Xt, Outcome)>,
    /// Where its code came from, ascending.
    pub marks: Vec<Mark>,
    /// Whether CREATE has made it.
    pub created: bool,
    /// Memory, and the number of files read, before the definition.
    pub before: Fill,
    included: usize,
}

impl Entry {
    pub fn new(before: Fill, included: usize) -> Self {
        Self {
            number: 0,
            name: String::new(),
            code: before.rom..before.rom,
            nt: None,
            flags: 0,
            synonym_of: None,
            wordlist: FORTH_WORDLIST,
            private: false,
            lent: false,
            system: false,
            dialect: false,
            closed: false,
            span: None,
            comment: None,
            parts: Vec::new(),
            marks: Vec::new(),
            created: false,
            before,
            included,
        }
    }

    pub fn is_kernel(&self) -> bool {
        self.included == 0
    }

    pub fn is_seen_by_user(&self) -> bool {
        !(self.private && self.system) || self.lent
    }

    pub fn title(&self) -> &str {
        if self.name.is_empty() { ":noname" } else { &self.name }
    }
}

/// The definitions, oldest first.
#[derive(Clone, Default)]
pub struct Dictionary {
    entries: Vec<Entry>,
    /// Indices into `entries`, ascending, by lower-case name.
    by_name: HashMap<String, Vec<usize>>,
    /// Definitions begun, including those since dropped.
    pub opened: usize,
    /// The first of the packed headers, which are older than any that is linked.
    first_packed: u16,
    /// While the kernel forgets: the first entry to go, and how full memory was.
    forgetting: Option<(usize, Fill)>,
}

impl Dictionary {
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn last_mut(&mut self) -> Option<&mut Entry> {
        self.entries.last_mut()
    }

    pub fn push(&mut self, entry: Entry) {
        if !entry.name.is_empty() {
            self.by_name.entry(entry.name.to_ascii_lowercase()).or_default().push(self.entries.len());
        }
        self.entries.push(entry);
    }

    pub fn pop(&mut self) -> Option<Entry> {
        let entry = self.entries.pop()?;
        self.by_name.get_mut(&entry.name.to_ascii_lowercase()).and_then(Vec::pop);
        Some(entry)
    }

    /// The definitions of a name, newest first.
    pub fn named(&self, name: &str) -> impl Iterator<Item = &Entry> {
        let indices = self.by_name.get(&name.to_ascii_lowercase()).into_iter().flatten();
        indices.rev().map(|&index| &self.entries[index])
    }

    /// Whether the user has yet to define anything.
    pub fn is_all_system(&self) -> bool {
        self.entries.iter().all(|entry| entry.system)
    }

    pub fn newest_header(&self) -> u16 {
        let is_linked = |nt: &u16| *nt < self.first_packed;
        self.entries.iter().rev().find_map(|entry| entry.nt.filter(is_linked)).unwrap_or(self.first_packed)
    }

    /// Takes away every header but these, which are by the index of their entry.
    pub fn set_packed(&mut self, first: u16, headers: impl Iterator<Item = (usize, u16)>) {
        self.first_packed = first;
        self.entries.iter_mut().for_each(|entry| entry.nt = None);
        headers.for_each(|(index, nt)| self.set_header(index, nt));
    }

    pub fn set_header(&mut self, index: usize, nt: u16) {
        self.entries[index].nt = Some(nt);
    }

    /// The word whose code holds this address.
    pub fn containing(&self, address: u16) -> Option<&Entry> {
        self.entries.iter().rev().find(|entry| entry.code.contains(&address))
    }
}

impl Host<'_> {
    pub(super) fn is_defining(&self) -> bool {
        self.target.peek(self.at.defining) != 0
    }

    pub(super) fn set_private(&mut self, private: bool) -> Served {
        if let Some(frame) = self.frames.last_mut() {
            frame.private = private;
        }
        Ok(Resume::Proceed)
    }

    pub(super) fn open_definition(&mut self) -> Served {
        self.evict_private_header();
        self.dictionary.opened += 1;
        if self.spaces.spill_from == Some(self.dictionary.opened) {
            self.spill();
        }
        let number = self.dictionary.opened;
        self.use_image(self.plan.as_ref().is_some_and(|plan| plan.words.contains(&number)));
        let mut entry = Entry { number, ..Entry::new(self.fill(), self.included.len()) };
        (entry.system, entry.dialect) = (self.in_system_file(), self.in_dialect());
        entry.private = self.frames.last().is_some_and(|frame| frame.private);
        entry.span = self.token();
        entry.comment = self.rest_of_line().and_then(|rest| StackComment::at_start_of(&rest));
        self.dictionary.push(entry);
        self.enter(Space::Rom)
    }

    pub(super) fn name_definition(&mut self, name: &[u8], nt: u16, wordlist: u8) {
        let Some(mut entry) = self.dictionary.pop() else { return };
        // The kernel has just dropped the name from the stack.
        let [length, address] = [-2i8, -1].map(|index| self.target.pick(index.cast_unsigned()));
        entry.span = self.span_of(address, length).or(entry.span);
        entry.name = String::from_utf8_lossy(name).into();
        (entry.nt, entry.wordlist) = (Some(nt), wordlist);
        self.withhold_header(&mut entry);
        self.dictionary.push(entry);
    }

    pub(super) fn open_code(&mut self) -> Served {
        let xt = self.here(Space::Rom);
        if let Some(entry) = self.dictionary.last_mut() {
            entry.code = xt..xt;
        }
        if self.dictionary.entries.last().is_some_and(|entry| entry.name.is_empty()) {
            self.note_taken(xt);
        }
        self.start_recording(false)
    }

    pub(super) fn close_definition(&mut self) -> Served {
        let end = self.here(Space::Rom);
        if let Some(entry) = self.dictionary.last_mut() {
            (entry.code.end, entry.closed) = (end, true);
            // The system's words have no checks of their own, so their callers check for them.
            if let Some(comment) = entry.comment.as_ref().filter(|_| entry.system && !entry.parts.is_empty())
            {
                let traits = entry.code.start.wrapping_sub(1);
                self.target.poke(traits, self.target.peek(traits) & Kind::MASK | comment.traits());
            }
        }
        self.recording = None;
        self.shorten_prefix();
        self.enter_in_library();
        self.hook_word();
        self.raise_fences();
        self.enter_chosen_space()
    }

    pub(super) fn abandon_definition(&mut self) -> Served {
        self.recording = None;
        if let Some(entry) = self.dictionary.pop() {
            // The kernel has already moved HERE back over the code.
            let (mut before, mut now) = (entry.before, self.fill());
            (before.ram, now.rom) = (now.ram, self.spaces.code_limit() as u16);
            self.rewind(before, now);
        }
        self.enter_chosen_space()
    }

    pub(super) fn begin_forgetting(&mut self) -> Served {
        let nt = Some(self.target.pick(0));
        let entries = &self.dictionary.entries;
        // FORGET gives the header for an address. Unlike a marker, it restores no vectors.
        let removes_module = |index: usize| {
            nt == Some(self.target.pick(1)) && entries[index..].iter().any(|entry| entry.system)
        };
        let found = entries.iter().rposition(|entry| entry.nt == nt);
        let error = Diagnostic::error("this word cannot be forgotten");
        let error = match found.filter(|&index| !entries[index].is_kernel()) {
            Some(index) if removes_module(index) => {
                error.note("words of the system would go with it").help("a marker can remove a module")
            }
            Some(index) => {
                self.dictionary.forgetting = Some((index, self.fill()));
                return Ok(Resume::Proceed);
            }
            None => error.note("it is private, part of the kernel, or forgotten already"),
        };
        if self.is_caught() { Ok(self.throw(-15)) } else { Err(self.locate(error, self.token())) }
    }

    pub(super) fn end_forgetting(&mut self) -> Served {
        let Some((first, now)) = self.dictionary.forgetting.take() else { return Ok(Resume::Proceed) };
        while self.dictionary.entries.len() > first + 1 {
            self.dictionary.pop();
        }
        if let Some(entry) = self.dictionary.pop() {
            self.included.truncate(entry.included);
            self.rewind(entry.before, now);
        }
        Ok(Resume::Proceed)
    }

    /// Fails if the source has ended in the middle of something.
    pub(super) fn check_nothing_open(&self) -> Result<(), Failure> {
        let (error, span) = match self.dictionary.entries.last() {
            Some(entry) if self.is_defining() => {
                let error =
                    Diagnostic::error(format!("the definition of `{}` is never closed", entry.title()));
                (error.help("end it with `;`"), entry.span.clone())
            }
            _ if self.target.cell(self.at.state) != 0 => {
                (Diagnostic::error("the file ends while compiling").help("a `]` lacks its `[`"), self.token())
            }
            _ => return Ok(()),
        };
        Err(self.locate(error, span))
    }
}
