//! The files that a build has read, and places in them.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::foundations::text::{Source, Span};

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(from = "Stored", into = "Stored")]
pub struct File {
    /// A binary file has a name here, but no text.
    pub source: Arc<Source>,
    /// Whether it is one of Kiln's own.
    pub system: bool,
    /// Of the bytes on disk.
    pub sha256: [u8; 32],
}

#[derive(Serialize, Deserialize)]
struct Stored {
    name: String,
    system: bool,
    sha256: [u8; 32],
    text: String,
}

impl From<Stored> for File {
    fn from(Stored { name, system, sha256, text }: Stored) -> Self {
        Self { source: Source::new(name, &text), system, sha256 }
    }
}

impl From<File> for Stored {
    fn from(File { source, system, sha256 }: File) -> Self {
        Self { name: source.name().into(), system, sha256, text: source.text().into() }
    }
}

/// A run of bytes in one of the files.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Place {
    pub file: u32,
    pub start: u32,
    pub end: u32,
}

impl Place {
    pub fn span(self, files: &[File]) -> Option<Span> {
        Some(files.get(self.file as usize)?.source.span(self.start as usize..self.end as usize))
    }
}
