//! The program as a whole.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::address::{Address, Id, Number};
use super::extras::Extras;
use super::item::{Content, Item, Tie};
use super::source::{File, Place};
use super::word::{Optimize, Word};
use crate::foundations::text::Span;

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Program {
    /// Whether it has the kernel of a turnkey, so that it can only be stripped.
    pub strip: bool,
    /// Whether it must fit a cartridge.
    pub cartridge: bool,
    /// Whether the default modules were left out.
    pub bare: bool,
    pub optimize: Optimize,
    pub extras: Extras,
    /// The end of RAM that its kernel was assembled for, and the end of its heap.
    pub ram_end: u32,
    pub heap_end: u16,
    /// The zero page that is left for optimised code.
    pub registers: (u16, u16),
    /// Ascending by id, which is the order in which they were made.
    pub items: Vec<Item>,
    pub ties: Vec<Tie>,
    /// In the order of definition.
    pub words: Vec<Word>,
    pub entry: Option<Address>,
    /// RAM that belongs to no item, but was given a value.
    pub loose: Vec<Item>,
    /// The kernel's symbols.
    pub symbols: BTreeMap<String, Number>,
    /// Those of them that are labels, and the labels of the user's assembly.
    pub labels: Vec<KernelLabel>,
    pub files: Vec<File>,
    /// How often each word in the user's definitions ran in training, if there was any.
    pub counts: Counts,
}

pub type Counts = BTreeMap<Place, u64>;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct KernelLabel {
    pub name: String,
    pub at: Address,
    /// The bytes of a variable; 0 for a label in ROM.
    pub size: u16,
}

impl Program {
    pub fn item(&self, id: Id) -> Option<&Item> {
        self.items.binary_search_by_key(&id, |item| item.id).ok().map(|index| &self.items[index])
    }

    /// The word whose code an item is.
    pub fn word(&self, code: Id) -> Option<&Word> {
        self.words.binary_search_by_key(&code, |word| word.code).ok().map(|index| &self.words[index])
    }

    /// The id from which on the words are the user's.
    pub fn first_users(&self) -> Id {
        self.words.iter().find(|word| !word.system).map_or(Id(u32::MAX), |word| word.code)
    }

    /// The items from one to the other that have the content of the first.
    pub fn between(&self, (first, last): (Id, Id)) -> impl Iterator<Item = &Item> {
        let content = self.item(first).map(|item| item.content);
        let items = self.items[self.items.partition_point(|item| item.id < first)..].iter();
        items.take_while(move |item| item.id <= last).filter(move |item| Some(item.content) == content)
    }

    /// The order in which things lie. In a stripped image it does not depend on the order of the modules.
    pub fn in_order<'a>(&self, items: impl Iterator<Item = &'a Item>) -> Vec<&'a Item> {
        let mut items: Vec<&Item> = items.collect();
        if self.strip {
            items.sort_by_cached_key(|item| {
                let is_module = item.system && !matches!(item.content, Content::Routine | Content::Variable);
                (!item.system, is_module, self.file_name(item.place).filter(|_| is_module))
            });
        }
        items
    }

    /// Where a number points, if that is known.
    pub fn address(&self, number: &Number) -> Option<Address> {
        if number.from.is_empty() {
            return Some(Id::NONE.at(number.value));
        }
        let item = self.item(number.item()?)?;
        Some(item.id.at(number.value.wrapping_sub(item.address)))
    }

    /// Where one of the kernel's symbols points. A plain number is its own address.
    pub fn symbol(&self, name: &str) -> Option<Address> {
        self.address(self.symbols.get(name)?)
    }

    pub fn span(&self, place: Option<Place>) -> Option<Span> {
        place?.span(&self.files)
    }

    pub fn file_name(&self, place: Option<Place>) -> Option<&str> {
        Some(self.files.get(place?.file as usize)?.source.name())
    }

    /// Whether the program is in order as far as stage two takes for granted.
    pub fn is_consistent(&self) -> bool {
        let is_sound = |item: &Item| {
            item.size() < 0x1_0000
                && item.prefix.len() <= 4
                && u32::from(item.padding.unwrap_or(0)) <= item.size()
                && item.references.iter().all(|reference| reference.bytes().end <= item.bytes.len())
                && item.restored.iter().all(|range| range.start <= range.end && range.end <= item.size())
        };
        let has_code = |word: &Word| {
            let size = self.item(word.code).filter(|item| item.is_code()).map(Item::size);
            let parts = &word.parts;
            size.is_some_and(|size| parts.iter().all(|part| u32::from(part.offset) <= size))
                && parts.first().is_none_or(|part| part.offset == 0)
                && parts.windows(2).all(|pair| pair[1].offset.saturating_sub(pair[0].offset) >= 2)
                && parts.iter().all(|part| part.record.is_consistent())
                && word.header.as_ref().is_none_or(|header| (1..32).contains(&header.name.len()))
        };
        self.items.windows(2).all(|pair| pair[0].id < pair[1].id)
            && self.items.iter().chain(&self.loose).all(is_sound)
            && self.words.windows(2).all(|pair| pair[0].code < pair[1].code)
            && self.words.iter().all(has_code)
            && self.registers.0 <= self.registers.1.min(0x100)
    }
}
