//! The definitions so far, and finding one by its name or its code.

use std::collections::HashMap;

use crate::stage1::machine::Cell;
use crate::stage1::program::{Id, Place, Position, Word};
use crate::stage1::spaces::Checkpoint;

#[derive(Clone, Default)]
pub struct Entry {
    pub word: Word,
    /// Its name token, unless it has no name.
    pub nt: Option<Cell>,
    pub wordlist: u8,
    /// Whether the kernel's own searches find it.
    pub is_linked: bool,
    /// Whether it is private to the image, but not to the system.
    pub lent: bool,
    pub is_kernel: bool,
    pub closed: bool,
    /// The kind in its prefix when it was closed.
    pub kind: u8,
    /// Where it is to go.
    pub position: Option<(Position, Option<Place>)>,
    /// Memory, and the number of files read, before the definition.
    pub before: Checkpoint,
    pub included: usize,
}

impl Entry {
    pub fn is_seen_by_user(&self) -> bool {
        !(self.word.private && self.word.system) || self.lent
    }

    pub fn has_header(&self, nt: Cell) -> bool {
        self.nt.is_some_and(|own| own.value == nt.value && nt.item().is_none_or(|id| own.item() == Some(id)))
    }
}

/// The definitions, oldest first.
#[derive(Clone, Default)]
pub struct Dictionary {
    entries: Vec<Entry>,
    /// Indices into `entries`, ascending, by lower-case name.
    by_name: HashMap<String, Vec<usize>>,
}

impl Dictionary {
    pub fn entries(&self) -> &[Entry] {
        &self.entries
    }

    pub fn last(&self) -> Option<&Entry> {
        self.entries.last()
    }

    pub fn last_mut(&mut self) -> Option<&mut Entry> {
        self.entries.last_mut()
    }

    pub fn push(&mut self, entry: Entry) {
        if !entry.word.name.is_empty() {
            self.by_name.entry(entry.word.name.to_ascii_lowercase()).or_default().push(self.entries.len());
        }
        self.entries.push(entry);
    }

    pub fn pop(&mut self) -> Option<Entry> {
        let entry = self.entries.pop()?;
        self.by_name.get_mut(&entry.word.name.to_ascii_lowercase()).and_then(Vec::pop);
        Some(entry)
    }

    /// The definitions of a name, newest first.
    pub fn named(&self, name: &str) -> impl Iterator<Item = &Entry> {
        let indices = self.by_name.get(&name.to_ascii_lowercase()).into_iter().flatten();
        indices.rev().map(|&index| &self.entries[index])
    }

    pub fn system_word(&self, name: &str) -> Option<&Entry> {
        self.named(name).find(|entry| entry.word.system)
    }

    /// The word whose code this item is.
    pub fn with_code(&self, code: Id) -> Option<&Entry> {
        self.entries
            .binary_search_by_key(&code, |entry| entry.word.code)
            .ok()
            .map(|index| &self.entries[index])
    }

    pub fn with_code_mut(&mut self, code: Id) -> Option<&mut Entry> {
        let index = self.entries.binary_search_by_key(&code, |entry| entry.word.code).ok()?;
        Some(&mut self.entries[index])
    }

    /// The names that the user's source can use, newest first.
    pub fn visible_names(&self) -> impl Iterator<Item = &str> {
        let visible = self.entries.iter().rev().filter(|entry| entry.closed && entry.is_seen_by_user());
        visible.map(|entry| entry.word.name.as_str()).filter(|name| !name.is_empty())
    }
}
