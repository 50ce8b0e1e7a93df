//! Words: the names, records and sources that go with the items of code.

use serde::{Deserialize, Serialize};

use super::address::{Address, Id};
use super::comment::StackComment;
use super::record::{Record, Step, Xt};
use super::source::Place;

/// Which code generator compiles a definition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Optimize {
    /// The compiler in the ROM, as at the prompt
    None,
    /// The fastest code that fits
    #[default]
    Speed,
    /// The shortest code, which is mostly threaded
    Size,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Word {
    /// Empty for :NONAME.
    pub name: String,
    /// The item of its code, and that code's size as it stands.
    pub code: Id,
    pub size: u16,
    /// Its execution token, which for a synonym is another word's.
    pub token: Address,
    /// Only a public word has one.
    pub header: Option<Header>,
    pub private: bool,
    pub system: bool,
    /// Whether it is built in, but counts as the user's.
    pub dialect: bool,
    pub place: Option<Place>,
    pub comment: Option<StackComment>,
    /// Of a colon definition: its code, and that after each DOES>.
    pub parts: Vec<Part>,
    /// The generator that its file asked for.
    pub level: Optimize,
    /// Where its resident code came from, ascending.
    pub marks: Vec<Mark>,
    /// Whether CREATE has made it.
    pub created: bool,
    /// The data that was laid from its start to the next definition's, in ROM and in RAM.
    pub data: Vec<Id>,
    /// Whether `never-native` or `always-native` has followed it.
    pub never_inline: bool,
    pub always_inline: bool,
    /// Whether it has pushed the address of a string in its code during the build.
    pub gave_text: bool,
    /// Whether `inlined` has asked for it to be written into each word that uses it.
    pub inlined: bool,
    /// Whether the source has changed the kind in its prefix.
    pub kind_is_set: bool,
    /// Whether the source has changed its code, which must then stay.
    pub patched: bool,
    pub is_marker: bool,
    /// Whether an image that is short of room does without it: see [`super::Extras`].
    pub is_spare: bool,
}

impl Word {
    /// Those of all its parts.
    pub fn steps(&self) -> impl Iterator<Item = &Step> {
        self.parts.iter().flat_map(|part| &part.record.steps).map(|(step, _)| step)
    }

    /// Whether its code holds a string.
    pub fn has_text(&self) -> bool {
        self.steps().any(|step| matches!(step, Step::Text(_)))
    }

    pub fn title(&self) -> &str {
        if self.name.is_empty() { ":noname" } else { &self.name }
    }

    pub fn is_synonym(&self) -> bool {
        self.token != self.code.at(0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Header {
    pub item: Id,
    pub name: Vec<u8>,
    /// IMMEDIATE and COMPILE_ONLY.
    pub flags: u8,
    pub wordlist: u8,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    /// From the start of the word's code.
    pub offset: u16,
    pub record: Record,
}

/// The origin of the code from an offset up to the next mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Mark {
    pub offset: u16,
    pub place: Option<Place>,
    pub inlined: Option<Inlined>,
}

/// A word whose code stands in for a call of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inlined {
    /// The innermost word, where several are nested.
    pub word: Xt,
    /// The outermost call.
    pub call: Option<Place>,
}
