//! What an overlay must know of the image that it is for.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Content, Id, Item, Program, Space, Xt};
use crate::stage2::layout::Layout;
use crate::stage2::optimizer::Clobbers;
use crate::stage2::optimizer::library::Library;
use crate::stage2::place::Headers;
use crate::stage2::reach::Reach;

#[derive(Debug)]
pub struct Standing {
    addresses: BTreeMap<Id, u16>,
    clobbers: BTreeMap<Xt, Clobbers>,
    pub(super) replaced: BTreeSet<Id>,
    pub(super) headers: Headers,
    /// How many of the optimiser's registers its code uses.
    pub(super) registers: u8,
    /// From HERE to the heap, after a reset.
    pub ram: Range<u32>,
    pub(super) heap_end: u32,
    pub(super) memory: Vec<u8>,
}

impl Standing {
    /// `memory` has the image at its addresses.
    pub fn of(layout: &Layout, memory: Vec<u8>) -> Self {
        let (frame, choices) = (layout.setting.frame, &layout.selection.choices);
        let replaced = choices.iter().filter(|choice| choice.resident.end == 0 && choice.code.is_some());
        let words = layout.codes.library.words.iter().filter(|(_, word)| word.record.is_some());
        Self {
            addresses: layout.addresses.clone(),
            clobbers: words.map(|(&xt, _)| (xt, layout.codes.clobbers(xt))).collect(),
            replaced: replaced.map(|choice| choice.item.id).collect(),
            headers: Headers { runs: Vec::new(), ..frame.headers.clone() },
            registers: layout.registers().0,
            ram: frame.ram.here..layout.heap_end - frame.ram.heap,
            heap_end: layout.heap_end,
            memory,
        }
    }

    /// Where the image's own items end, among those of a program that has read more source.
    pub(super) fn first_new(&self, image: &Program, program: &Program) -> Result<Id, Diagnostic> {
        let last_word = image.words.last().map_or(Id::NONE, |word| word.code);
        let is_same = |old: &Item| {
            program.item(old.id).is_some_and(|new| {
                let has_grown = matches!(old.content, Content::Data(_)) && new.size() != old.size();
                (new.content, new.system) == (old.content, old.system) && !has_grown
            })
        };
        let differs =
            |old: &&Item| old.content != Content::Heap && old.content != Content::Header && !is_same(old);
        let refuse = |what: &str| {
            Diagnostic::error(format!(
                "the source {what}, so it cannot be optimised for an image that is in the chip"
            ))
            .help("send it without --optimize, or build it into the image")
        };
        let heap = |program: &Program| {
            program.items.iter().find(|item| item.content == Content::Heap).map(Item::size)
        };
        if heap(image).unwrap_or(0) != heap(program).unwrap_or(0) {
            return Err(refuse("allocates memory while it is being read"));
        }
        let after = image.items.last().map_or(Id::NONE, |item| Id(item.id.0 + 1));
        let first_new = match image.items.iter().find(differs) {
            Some(old) if old.id <= last_word || matches!(old.content, Content::Data(_)) && old.size() > 0 => {
                return Err(refuse("forgets words of the image, or adds to their data"));
            }
            Some(old) => old.id,
            None => after,
        };
        let first_new =
            program.words.iter().map(|word| word.code).find(|&id| id > last_word).map_or(first_new, |code| {
                let header =
                    program.word(code).and_then(|word| word.header.as_ref()).map(|header| header.item);
                first_new.min(header.unwrap_or(code)).min(code)
            });
        let mut new = program.words.iter().filter(|word| word.code >= first_new && !word.system);
        if new.by_ref().skip(1).any(|word| word.is_marker) {
            return Err(refuse("has a marker that is not its first definition"));
        }
        let flags = |word: &crate::stage1::program::Word| word.header.as_ref().map(|header| header.flags);
        let is_changed =
            |(old, new): (&_, &_)| flags(old).zip(flags(new)).is_some_and(|(old, new)| old != new);
        if image.words.iter().zip(&program.words).any(is_changed) {
            return Err(refuse("changes a word of the image"));
        }
        Ok(first_new)
    }

    /// Fails if the source has stored into data that is in ROM. The addresses must have settled.
    pub(super) fn check_rom(image: &Program, program: &Program, first_new: Id) -> Result<(), Diagnostic> {
        let is_changed = |old: &&Item| {
            old.content == Content::Data(Space::Rom)
                && program.item(old.id).is_some_and(|new| new.bytes != old.bytes)
        };
        match image.items.iter().filter(|item| item.id < first_new).find(is_changed) {
            Some(item) => {
                Err(Diagnostic::error(format!("the source stores into `{}`, which is in ROM", item.name)))
            }
            None => Ok(()),
        }
    }

    pub(super) fn addresses_before(&self, first_new: Id) -> BTreeMap<Id, u16> {
        self.addresses.range(..first_new).map(|(&id, &address)| (id, address)).collect()
    }

    /// The image's words use the registers that they were given when it was built.
    pub(super) fn describe(&self, reach: &Reach, library: &mut Library) {
        for (xt, word) in library.words.iter_mut().filter(|(xt, _)| reach.outside.contains_key(&xt.item)) {
            word.clobbers_too =
                word.record.as_ref().map(|_| self.clobbers.get(xt).copied().unwrap_or(Clobbers::All));
        }
    }
}
