//! Findings, seen from the text that the editor has now. A line that has only moved keeps what was known of it.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use similar::{Algorithm, DiffOp, capture_diff_slices};

use super::findings::{Definition, File, Findings, Spot};
use super::uri;

/// An open file. Its lines end with LF.
pub struct Document {
    pub uri: String,
    pub text: String,
}

pub type Documents = HashMap<PathBuf, Document>;

pub struct View<'a> {
    pub findings: &'a Findings,
    documents: &'a Documents,
    /// For each file that has changed: the present number of each line that is still there.
    moves: HashMap<usize, HashMap<usize, usize>>,
}

impl<'a> View<'a> {
    pub fn new(findings: &'a Findings, documents: &'a Documents) -> Self {
        let moves = findings.files.iter().enumerate().filter_map(|(index, file)| {
            let File::User(path, old) = file else { return None };
            let new = &documents.get(path).filter(|document| document.text != *old)?.text;
            Some((index, kept_lines(old, new)))
        });
        Self { findings, documents, moves: moves.collect() }
    }

    /// Where a spot is now, unless its line has changed.
    pub fn now(&self, spot: Spot) -> Option<Spot> {
        let line =
            self.moves.get(&spot.file).map_or(Some(spot.line), |lines| lines.get(&spot.line).copied())?;
        Some(Spot { line, ..spot })
    }

    /// Where a position was, unless its line is new.
    pub fn then(&self, path: &Path, line: usize, column: usize) -> Option<Spot> {
        let file = self.findings.index_of(path)?;
        let old =
            |lines: &HashMap<usize, usize>| lines.iter().find(|(_, new)| **new == line).map(|(old, _)| *old);
        Some(Spot { file, line: self.moves.get(&file).map_or(Some(line), old)?, start: column, end: column })
    }

    pub fn uri(&self, file: usize) -> Option<String> {
        match self.findings.files.get(file)? {
            File::User(path, _) => {
                Some(self.documents.get(path).map_or_else(|| uri::of(path), |own| own.uri.clone()))
            }
            File::System(name) => Some(uri::of(&uri::copy_of(name)?)),
        }
    }

    /// The index of the word that is defined or used at a spot. A local gives `Some(None)`.
    pub fn word_at(&self, spot: Spot) -> Option<Option<usize>> {
        let Findings { words, uses, .. } = self.findings;
        let used = uses.iter().find(|(at, _)| at.touches(&spot)).map(|&(_, index)| index);
        used.or_else(|| words.iter().position(|word| word.at.is_some_and(|at| at.touches(&spot))).map(Some))
    }

    /// The newest word of a name, for text that no build has read.
    pub fn word_named(&self, name: &str) -> Option<usize> {
        self.findings.words.iter().rposition(|word| word.name.eq_ignore_ascii_case(name))
    }

    /// The words that are defined in a file, each with its present spot.
    pub fn words_in(&self, file: usize) -> impl Iterator<Item = (&'a Definition, Spot)> {
        self.findings
            .words
            .iter()
            .filter_map(move |word| Some((word, self.now(word.at.filter(|at| at.file == file)?)?)))
    }
}

fn kept_lines(old: &str, new: &str) -> HashMap<usize, usize> {
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.lines()));
    let kept = |operation| match operation {
        DiffOp::Equal { old_index, new_index, len } => (old_index..old_index + len).zip(new_index..),
        _ => (0..0).zip(0..),
    };
    capture_diff_slices(Algorithm::Patience, &old, &new).into_iter().flat_map(kept).collect()
}

impl Document {
    /// The name that touches a position, and its columns.
    pub fn name_at(&self, line: usize, column: usize) -> Option<(&str, Spot)> {
        let mut start = 0;
        self.text.lines().nth(line)?.split([' ', '\t']).find_map(|name| {
            let spot = Spot { file: 0, line, start, end: start + name.encode_utf16().count() };
            start = spot.end + 1;
            (!name.is_empty() && (spot.start..=spot.end).contains(&column)).then_some((name, spot))
        })
    }
}
