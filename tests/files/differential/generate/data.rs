//! Gives a program its own data, and chooses the phrases that it may use each thing by.
//!
//! A thing often loses all its phrases of some role. So there are values, tables and deferred
//! words that nothing changes, or that only the prompt does, and variables whose address is or is
//! not passed around.

use super::kinds::{self, Kind};
use super::templates::Role;
use super::{Callee, Writer};
use crate::differential::program::{Line, tokens};

/// How often in 12 a thing keeps the phrases of each role.
const KEPT: [(Role, u32); 7] = [
    (Role::Read, 12),
    (Role::Write, 9),
    (Role::Prompt, 4),
    (Role::Report, 10),
    (Role::Record, 12),
    (Role::Cell, 5),
    (Role::Bytes, 9),
];

impl Writer {
    /// The lines that define the program's data.
    pub fn data(&mut self) -> Vec<Line> {
        let mut lines = Vec::new();
        if self.one_in(5) {
            return lines;
        }
        lines.extend(self.things(kinds::SCALARS, 4));
        lines.extend(self.things(kinds::POINTERS, 1));
        lines.extend(self.things(kinds::ARRAYS, 2));
        if self.one_in(3) {
            lines.extend(self.things(kinds::HEAPS, 2));
        }
        if self.one_in(3) {
            lines.extend(self.records());
            lines.extend(self.things(kinds::RECORD_USERS, 3));
        }
        lines
    }

    /// The lines that define the fields of a record, and an array of records.
    pub fn records(&mut self) -> Vec<Line> {
        let padding = self.one_of(&[0, 1, 3, 7, 11, 23]);
        let fields = self.declaration(&format!("{} {padding} + constant /r@@", kinds::FIELDS));
        [vec![fields], self.thing(&kinds::RECORDS)].concat()
    }

    /// The lines that define a family of words, and things that hold their tokens.
    pub fn tokens(&mut self) -> Vec<Line> {
        let mut lines = Vec::new();
        if self.phrases.is_empty() || !self.one_in(3) {
            return lines;
        }
        let takes = self.one_of(&[0, 1, 1, 2, 3]);
        let members = (0..self.rng.usize(2..4)).map(|at| format!("_f{at}{}@@", self.rng.lowercase()));
        self.family = members.map(|name| Callee { name, takes, leaves: 1, ..Callee::default() }).collect();
        // Through this word they may call each other. No two tickets in a row let them.
        let is_recursive = self.one_in(3);
        if is_recursive {
            lines.push(self.declaration("defer later@@"));
            self.phrases.push((Role::Read, "ticket 3 and if <x> else <a> later@@ then".into()));
        }
        for member in self.family.clone() {
            lines.push(self.short_definition(&member));
            if self.one_in(3) {
                self.callees.push(member);
            }
        }
        if is_recursive {
            lines.push(self.declaration("<t> is later@@"));
        }
        lines.extend(self.thing_of(kinds::TOKENS));
        lines.extend(self.things(kinds::TOKENS, 1));
        lines
    }

    /// The word that prints the data.
    pub fn report(&mut self) -> Line {
        let reports = self.phrases.iter().filter(|phrase| phrase.0 == Role::Report);
        let body: Vec<&str> = reports.map(|phrase| phrase.1.as_str()).collect();
        tokens(&format!(":~_report@@ {} ;", body.join(" ")))
    }

    /// Chooses the phrases that the next word may use.
    pub fn look_around(&mut self) {
        let share = self.one_of(&[2, 3, 6, 6]);
        self.visible = self.phrases.iter().filter(|_| self.rng.u8(..6) < share).cloned().collect();
    }

    /// Whether the program has records, and so may use their fields.
    pub fn has_records(&self) -> bool {
        self.phrases.iter().any(|phrase| phrase.0 == Role::Record)
    }

    pub fn newest_thing(&self) -> String {
        format!("x{}_@@", self.things)
    }

    fn things(&mut self, kinds: &[Kind], most: usize) -> Vec<Line> {
        (0..self.rng.usize(..=most)).flat_map(|_| self.thing_of(kinds)).collect()
    }

    fn thing_of(&mut self, kinds: &[Kind]) -> Vec<Line> {
        let kind = &kinds[self.rng.usize(..kinds.len())];
        self.thing(kind)
    }

    pub fn thing(&mut self, Kind(declarations, phrases): &Kind) -> Vec<Line> {
        self.things += 1;
        let name = self.newest_thing();
        self.visible = self.phrases.clone();
        let lines = declarations.iter().map(|text| self.declaration(&text.replace('#', &name))).collect();
        for (role, _) in KEPT.into_iter().filter(|(_, often)| self.rng.u32(..12) < *often).collect::<Vec<_>>()
        {
            let all: Vec<&str> =
                phrases.iter().filter(|phrase| phrase.0 == role).map(|phrase| phrase.1).collect();
            let surely = self.rng.choice(&all);
            let kept = all.iter().filter(|&text| Some(text) == surely || self.rng.u8(..3) > 0);
            self.phrases.extend(kept.map(|text| (role, text.replace('#', &name))));
        }
        lines
    }

    /// A line that is one token, so that shrinking keeps it whole or takes it away.
    fn declaration(&mut self, template: &str) -> Line {
        vec![self.line_of(template).join("~")]
    }
}
