//! Phrases with holes, which is how a program's own data is used.
//!
//! | Hole | What fills it |
//! |---|---|
//! | `<n>` | a literal |
//! | `<x>`, `<d>` | any phrase that pushes a cell, or a double |
//! | `<i>` | an index from 0 to 15, often that of a loop |
//! | `<u>` | a length from 0 to 16, often a constant |
//! | `<r>`, `<c>`, `<b>` | a pointer to a record, to a cell, or to 16 bytes |
//! | `<t>`, `<a>` | the token of a word of the family, and the inputs of one |
//!
//! No address or token may reach what is printed, since the model does not know them. So once a
//! template has pushed anything of its own, what fills a hole cannot read the stack. A template
//! must have no hole where it has something on the return stack.

use super::{Held, Writer};
use crate::differential::program::Line;

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Pushes a cell.
    Read,
    /// Leaves the stack as it was.
    Write,
    /// The same, as one of the program's calls.
    Prompt,
    /// Prints the data when all the calls are done.
    Report,
    Record,
    Cell,
    Bytes,
}

pub type Phrase = (Role, String);

impl Writer {
    pub fn phrase(&mut self, role: Role) -> Option<String> {
        let fitting: Vec<&Phrase> = self.visible.iter().filter(|phrase| phrase.0 == role).collect();
        self.rng.choice(fitting).map(|phrase| phrase.1.clone())
    }

    /// Pushes a cell from the program's own data.
    pub fn own_read(&mut self) -> Option<()> {
        let phrase = self.phrase(Role::Read)?;
        self.template(&phrase, 1)
    }

    /// The same, by a short phrase that has no holes.
    pub fn own_leaf(&mut self) -> Option<()> {
        let phrase = self
            .phrase(Role::Read)
            .filter(|phrase| !phrase.contains('<') && phrase.split(' ').count() < 5)?;
        self.say(phrase, 0, 1)
    }

    pub fn own_write(&mut self) -> Option<()> {
        let phrase = self.phrase(Role::Write)?;
        self.template(&phrase, 0)
    }

    /// A template as a line of its own, to be interpreted.
    pub fn line_of(&mut self, template: &str) -> Line {
        let at_prompt = std::mem::replace(&mut self.at_prompt, true);
        self.template(template, 0);
        self.at_prompt = at_prompt;
        std::mem::take(&mut self.line)
    }

    /// Writes a template that pushes this many cells.
    pub fn template(&mut self, template: &str, leaves: usize) -> Option<()> {
        let (depth, hidden) = (self.depth, self.hidden);
        let mut is_open = true;
        for token in template.split_whitespace() {
            if !is_open {
                self.hidden = self.depth;
            }
            is_open &= matches!(token, "<n>" | "<x>" | "<d>" | "<a>");
            self.fill(token);
        }
        (self.depth, self.hidden) = (depth + leaves, hidden);
        Some(())
    }

    fn fill(&mut self, token: &str) -> Option<()> {
        match token {
            "<n>" => self.literal(),
            "<x>" if self.at_prompt => self.literal(),
            "<x>" => self.value(),
            "<d>" if self.room().is_some() => self.double(),
            "<d>" => self.values(2),
            "<i>" if self.at_prompt || self.one_in(5) => self.literal_in(0..16),
            "<i>" if matches!(self.held.last(), Some(Held::Loop(_))) && self.one_in(2) => {
                self.say("i 15 and", 0, 1)
            }
            "<i>" => self.masked(&[15, 15, 7, 3]),
            "<u>" if self.at_prompt || !self.one_in(3) => {
                self.say_one_of(&["0", "1", "2", "2", "3", "4", "4", "5", "8", "9", "16"], 0, 1)
            }
            "<u>" => self.template("<i>", 1),
            "<r>" => self.pointer(Role::Record, "bytes 250 +"),
            "<c>" => self.pointer(Role::Cell, "b"),
            "<b>" => self.pointer(Role::Bytes, "<i> bytes +"),
            "<t>" => {
                let name = &self.rng.choice(&self.family)?.name;
                self.say(format!("{}~{name}", if self.at_prompt { "'" } else { "[']" }), 0, 1)
            }
            "<a>" => self.values(self.family[0].takes),
            _ => self.say(token, 0, 0),
        }
    }

    /// A pointer into the program's own data, or sometimes into the prelude's.
    fn pointer(&mut self, role: Role, shared: &str) -> Option<()> {
        let phrase = self.phrase(role).filter(|_| !self.one_in(8));
        self.template(phrase.as_deref().unwrap_or(shared), 1)
    }
}
