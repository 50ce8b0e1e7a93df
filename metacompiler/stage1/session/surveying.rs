//! Filling in the survey, if the options ask for one.

use super::state::Session;
use crate::stage1::dictionary::Entry;
use crate::stage1::machine::Cell;
use crate::stage1::survey::Use;

impl Session<'_> {
    /// The name on the stack has been looked up.
    pub fn note_found(&mut self, name: &str, nt: Cell) {
        if !self.options.surveys || nt.value == 0 || self.sources.in_system_file() {
            return;
        }
        let place = self.sources.place_of(self.machine.pick(1), self.machine.pick(0).value);
        let entry = self.dictionary.named(name).find(|entry| entry.has_header(nt));
        let word = entry.map(|entry| (entry.word.name.clone(), entry.word.place));
        self.transcript.survey.uses.extend(place.map(|place| Use { place, word }));
    }

    /// These are about to be forgotten.
    pub fn note_forgotten(&mut self, first: usize) {
        let entries = self.dictionary.entries()[first..].iter().filter(|_| self.options.surveys);
        self.transcript.survey.words.extend(entries.map(|entry| entry.word.clone()));
    }

    pub fn finish_survey(&mut self) {
        if self.options.surveys {
            let is_named = |entry: &&Entry| entry.is_seen_by_user() && !entry.word.name.is_empty();
            let words = self.dictionary.entries().iter().filter(is_named).map(|entry| entry.word.clone());
            self.transcript.survey.words.splice(..0, words);
            self.transcript.survey.files.clone_from(&self.sources.registry.files);
        }
    }
}
