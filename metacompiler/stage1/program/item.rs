//! Items: the things that the linker keeps or drops, and finds a place for.

use std::ops::Range;

use serde::{Deserialize, Serialize};

use super::address::{Id, Number};
use super::source::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Space {
    Rom,
    Ram,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Content {
    /// The kernel's code, from one global label to the next.
    Routine,
    /// One of the kernel's variables, other than those that always lie in the zero page.
    Variable,
    /// The code of a word that the source defined.
    Definition,
    Header,
    /// What was laid at HERE from one definition to the next.
    Data(Space),
    /// Bytes that were not laid at HERE: a placed file, a segment of assembly, the text of a message.
    Block(Space),
    /// All that ALLOCATE has given out.
    Heap,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Position {
    #[default]
    Anywhere,
    At(u16),
    /// At a multiple of this.
    Aligned(u16),
}

impl Position {
    pub fn is_fixed(self) -> bool {
        matches!(self, Self::At(_))
    }
}

/// Bytes that were computed from an address.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reference {
    pub at: u16,
    pub size: u8,
    pub number: Number,
    /// Whether it keeps nothing. It is a call, which is made harmless if its routine is dropped.
    pub weak: bool,
}

impl Reference {
    pub fn bytes(&self) -> Range<usize> {
        usize::from(self.at)..usize::from(self.at) + usize::from(self.size)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Item {
    pub id: Id,
    pub content: Content,
    /// What a message calls it, and where it comes from.
    pub name: String,
    pub place: Option<Place>,
    pub system: bool,
    /// Where the source saw it. An image is right only if it lies there.
    pub address: u16,
    /// Whether the linker chose that address.
    pub is_placed: bool,
    /// What stands before a word's code: see kernel/word.inc.
    pub prefix: Vec<u8>,
    pub bytes: Vec<u8>,
    /// In RAM: the bytes that reset restores. The others have no first value.
    pub restored: Vec<Range<u32>>,
    pub references: Vec<Reference>,
    /// What it keeps besides.
    pub needs: Vec<Id>,
    pub position: Position,
    /// Whether something may use it that the linker cannot see.
    pub is_root: bool,
    /// Whether the source took HERE at its end, so that its end may be meant as the start of the next.
    pub open_end: bool,
    /// The bytes at its end that are there only to bring HERE to some address.
    pub padding: Option<u16>,
    /// The bytes that were laid after its padding, or else after the source last took HERE.
    pub tail: u16,
    /// Whether its bytes were laid at another address than its own, since others were to replace them.
    pub is_draft: bool,
    /// Of a routine: the offset, the size and the source of each instruction.
    pub lines: Vec<(u16, u8, Place)>,
}

impl Item {
    pub fn new(id: Id, content: Content, address: u16) -> Self {
        Self {
            id,
            content,
            name: String::new(),
            place: None,
            system: false,
            address,
            is_placed: false,
            prefix: Vec::new(),
            bytes: Vec::new(),
            restored: Vec::new(),
            references: Vec::new(),
            needs: Vec::new(),
            position: Position::Anywhere,
            is_root: false,
            open_end: false,
            padding: None,
            tail: 0,
            is_draft: false,
            lines: Vec::new(),
        }
    }

    pub fn size(&self) -> u32 {
        self.bytes.len() as u32
    }

    pub fn space(&self) -> Space {
        match self.content {
            Content::Routine | Content::Definition | Content::Header => Space::Rom,
            Content::Variable | Content::Heap => Space::Ram,
            Content::Data(space) | Content::Block(space) => space,
        }
    }

    pub fn is_code(&self) -> bool {
        matches!(self.content, Content::Routine | Content::Definition)
    }
}

/// Two items of one content that must stay as they lie, with all of that content between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Tie {
    /// If the first is kept, so is all up to the second.
    Keeps(Id, Id),
    /// If either is kept, all are.
    Mutual(Id, Id),
    /// Those that are kept anyway stay together.
    Near(Id, Id),
}

impl Tie {
    /// Ties the first of some items to the last, if there are two.
    pub fn spanning(mut items: impl DoubleEndedIterator<Item = Id>) -> Option<Self> {
        Some(Self::Mutual(items.next()?, items.next_back()?))
    }

    pub fn ends(self) -> (Id, Id) {
        let (Self::Keeps(one, other) | Self::Mutual(one, other) | Self::Near(one, other)) = self;
        (one.min(other), one.max(other))
    }
}
