//! What the server asks of a build, and what that tells it. Both travel as JSON.

use std::collections::HashMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::foundations::text::Span;

#[derive(Serialize, Deserialize)]
pub struct Task {
    pub file: PathBuf,
    /// The text of each open file.
    pub drafts: HashMap<PathBuf, String>,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Findings {
    pub files: Vec<File>,
    pub problems: Vec<Problem>,
    /// Oldest first.
    pub words: Vec<Definition>,
    /// Each name in the user's files that was found, and its index in `words` unless it is a local.
    pub uses: Vec<(Spot, Option<usize>)>,
    /// Whether the source has been read to its end.
    pub is_whole: bool,
    /// Whether the file holds tests. Then this is no build of the other files in it.
    pub is_test: bool,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub enum File {
    /// By its canonical path, with the text that was read.
    User(PathBuf, String),
    /// By its name in the system.
    System(String),
}

/// A stretch of one line. Lines count from 0, and columns are in units of UTF-16.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub struct Spot {
    /// An index into [`Findings::files`].
    pub file: usize,
    pub line: usize,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Serialize, Deserialize)]
pub struct Problem {
    pub file: PathBuf,
    pub at: Spot,
    pub is_error: bool,
    pub message: String,
}

#[derive(Clone, Default, Serialize, Deserialize)]
pub struct Definition {
    pub name: String,
    pub at: Option<Spot>,
    pub is_systems: bool,
    pub is_colon: bool,
    pub stack_comment: String,
    pub summary: String,
    /// The cells that it takes and leaves, as worked out from its code.
    pub effect: Option<(u16, u16)>,
    /// The bytes of its code and of its data, once an image has been linked.
    pub size: Option<(u16, u16)>,
    /// Its kind and its generator.
    pub description: String,
    /// Each word in it, and what the stack holds before that.
    pub depths: Vec<(Spot, Depth)>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Depth {
    /// With the definition's arguments.
    Cells(i16),
    /// Since its start.
    Change(i16),
    Unknown,
}

impl Spot {
    pub fn of(file: usize, span: &Span) -> Self {
        let (source, line) = (span.source(), span.line() - 1);
        let from = source.line_range(line).map_or(0, |range| range.start);
        let start = source.text()[from..span.bytes().start].encode_utf16().count();
        let length = span.text().lines().next().unwrap_or_default().encode_utf16().count();
        Self { file, line, start, end: start + length }
    }

    pub fn touches(&self, other: &Self) -> bool {
        (self.file, self.line) == (other.file, other.line) && (self.start..=self.end).contains(&other.start)
    }
}

impl Findings {
    pub fn index_of(&self, path: &std::path::Path) -> Option<usize> {
        self.files.iter().position(|file| matches!(file, File::User(own, _) if own == path))
    }
}
