//! What a build knows of its image beyond the bytes: words, labels, and the source of each
//! instruction. Stage two makes it, and the symbols file carries it.
//!
//! The order of fields and variants here is the file format: see docs/formats.md.

mod code;
mod names;
mod stacks;

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::PathBuf;

pub use code::Disassembler;
pub use names::Names;
use serde::{Deserialize, Serialize};
pub use stacks::Stacks;

use crate::foundations::text::Source;

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct DebugInfo {
    /// Every file that the build read: the board's, the kernel's and the Forth.
    pub files: Vec<File>,
    /// In the order of definition.
    pub words: Vec<Word>,
    /// The kernel's, ascending by address.
    pub labels: Vec<Label>,
    /// The kernel's other symbols, such as `STACK_CELLS`.
    pub constants: BTreeMap<String, u16>,
    /// Ascending by address, and apart. They cover all code and nothing else.
    pub lines: Vec<Line>,
    /// Of a stripped image: each word and routine by name, and the one that keeps it. The entry
    /// word and the vectors' routines have none.
    pub kept: Vec<(String, Option<String>)>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct File {
    /// As the user gave it, or from the root of the system.
    pub name: String,
    /// Whether it is one of Kiln's own.
    pub system: bool,
    /// Of the bytes on disk.
    pub sha256: [u8; 32],
    /// As UTF-8 with LF line ends.
    pub text: String,
}

/// A run of characters in a line. Lines and columns count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Place {
    /// An index into [`DebugInfo::files`].
    pub file: usize,
    pub line: usize,
    pub column: usize,
    pub length: usize,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Word {
    pub name: String,
    pub kind: Kind,
    /// Its execution token.
    pub address: u16,
    /// Of its code, with all its parts.
    pub size: u16,
    /// The address and size of its body, if it has one.
    pub data: Option<(u16, u16)>,
    /// Of a colon definition: its own code, and then that after each DOES>.
    pub parts: Vec<Part>,
    pub private: bool,
    pub system: bool,
    /// Its name in its definition.
    pub place: Option<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Kind {
    Kernel,
    Colon,
    Code,
    Constant,
    /// By CREATE, VARIABLE or the like. `does` is the code that DOES> has given it.
    Created {
        does: Option<u16>,
    },
    Value,
    Deferred,
    /// Another name for the word at its address.
    Synonym,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Part {
    pub address: u16,
    pub size: u16,
    pub generator: Generator,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Generator {
    Resident,
    Speed,
    Threaded,
    /// Machine code from the size generator, where that is shorter than threaded code.
    Compact,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Label {
    pub name: String,
    pub address: u16,
    /// The bytes of a variable; 0 for a label in ROM.
    pub size: u16,
}

/// A stretch of code, and the Forth word or the assembly instruction that it was made from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Line {
    pub address: u16,
    pub size: u16,
    /// In inlined code, this lies in the inlined word's definition.
    pub place: Place,
    pub inlined: Option<Inlined>,
}

/// A word of the user's whose code stands in for a call of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Inlined {
    /// An index into [`DebugInfo::words`]: the innermost word, where several are nested.
    pub word: usize,
    /// The outermost call, in the definition that holds the code.
    pub call: Place,
}

impl DebugInfo {
    /// Whether every index leads somewhere, and the lines are in order.
    pub fn is_consistent(&self) -> bool {
        let inlined = || self.lines.iter().filter_map(|line| line.inlined);
        let mut places = (self.words.iter().filter_map(|word| word.place))
            .chain(self.lines.iter().map(|line| line.place))
            .chain(inlined().map(|inlined| inlined.call));
        places.all(|place| place.file < self.files.len() && place.line > 0 && place.column > 0)
            && inlined().all(|inlined| inlined.word < self.words.len())
            && self.lines.windows(2).all(|pair| pair[0].range().end <= pair[1].range().start)
    }

    /// The value of a label or a constant of the kernel.
    pub fn symbol(&self, name: &str) -> Option<u16> {
        let label = || self.labels.iter().find(|label| label.name == name).map(|label| label.address);
        self.constants.get(name).copied().or_else(label)
    }

    pub fn user_files(&self) -> impl Iterator<Item = PathBuf> {
        self.files.iter().filter(|file| !file.system).map(|file| file.name.clone().into())
    }

    /// Those that come from the kernel's assembly, and not from Forth.
    pub fn assembly_lines(&self) -> impl Iterator<Item = &Line> {
        self.lines.iter().filter(|line| self.files[line.place.file].is_assembly())
    }

    pub fn line_at(&self, address: u16) -> Option<&Line> {
        let later = self.lines.partition_point(|line| line.address <= address);
        self.lines[..later].last().filter(|line| line.range().contains(&address.into()))
    }
}

impl File {
    pub fn new(source: &Source, system: bool) -> Self {
        Self { name: source.name().into(), system, sha256: source.sha256(), text: source.text().into() }
    }

    pub fn is_assembly(&self) -> bool {
        self.name.ends_with(".s") || self.name.ends_with(".inc")
    }
}

impl Word {
    /// Its kind and generators, in words.
    pub fn description(&self) -> String {
        let kind = match self.kind {
            Kind::Kernel => "kernel",
            Kind::Colon => "colon",
            Kind::Code => "code",
            Kind::Constant => "constant",
            Kind::Created { does: None } => "created",
            Kind::Created { does: Some(_) } => "created, does",
            Kind::Value => "value",
            Kind::Deferred => "deferred",
            Kind::Synonym => "synonym",
        };
        let mut generators: Vec<_> = self.parts.iter().map(|part| part.generator.name()).collect();
        generators.dedup();
        [&[kind], &generators[..], self.private.then_some("private").as_slice()].concat().join(", ")
    }
}

impl Line {
    pub fn range(&self) -> Range<u32> {
        self.address.into()..u32::from(self.address) + u32::from(self.size)
    }
}

impl Generator {
    pub fn name(self) -> &'static str {
        match self {
            Self::Resident => "resident",
            Self::Speed => "speed",
            Self::Threaded => "threaded",
            Self::Compact => "compact",
        }
    }
}
