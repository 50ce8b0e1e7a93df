//! The overview of an image: its map, and the bytes that each module and each word takes.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::{self, Display};

use serde::Serialize;

use super::picture::Map;
use super::stacks::StackUse;
use super::{Specimen, put};
use crate::stage2::debuginfo::{Kind, Word};
use crate::stage2::image::Purpose;
use crate::target::board::Region;

/// The words that the text lists, unless all are asked for.
const LARGEST: usize = 15;

#[derive(Serialize)]
pub struct Overview {
    image: String,
    board: String,
    rom_used: u32,
    rom_unused: u32,
    map: Map,
    stacks: Option<StackUse>,
    modules: Vec<Module>,
    words: Vec<WordSize>,
    #[serde(skip)]
    lists_all: bool,
}

/// A source file, or a part of the ROM that comes from none. Their bytes of ROM add up to those in use.
#[derive(Clone, Default, Serialize)]
pub struct Module {
    pub name: String,
    words: u32,
    pub rom: u32,
    pub ram: u32,
}

#[derive(Serialize)]
pub struct WordSize {
    pub name: String,
    kind: String,
    system: bool,
    address: u16,
    pub rom: u32,
    pub ram: u32,
    pub source: Option<String>,
}

pub fn overview(specimen: &Specimen, lists_all: bool) -> Overview {
    let rom_used = specimen.rom_used();
    let usable: u32 = specimen.board.rom_spans().iter().map(|span| span.size).sum();
    let mut words: Vec<_> = specimen.info().words.iter().map(|word| specimen.size_of(word)).collect();
    words.sort_by_key(|word| Reverse((word.rom, word.ram)));
    Overview {
        image: specimen.name.clone(),
        board: specimen.board.name.clone(),
        rom_used,
        rom_unused: usable.saturating_sub(rom_used),
        map: Map::of(specimen),
        stacks: StackUse::of(specimen.info()),
        modules: specimen.modules(),
        words,
        lists_all,
    }
}

impl Specimen {
    pub(super) fn rom_used(&self) -> u32 {
        self.areas.iter().fold(0, |sum, area| sum.saturating_add(area.size))
    }

    pub(super) fn size_of(&self, word: &Word) -> WordSize {
        let data = |in_rom| {
            word.data.filter(|data| self.is_in_rom(data.0) == in_rom).map_or(0, |data| u32::from(data.1))
        };
        let code = if word.kind == Kind::Synonym { 0 } else { u32::from(word.size) };
        let (name, kind, source) = (word.name.clone(), word.description(), self.source_of(word));
        WordSize {
            name,
            kind,
            system: word.system,
            address: word.address,
            rom: code + data(true),
            ram: data(false),
            source,
        }
    }

    /// Largest first.
    pub(super) fn modules(&self) -> Vec<Module> {
        let info = self.info();
        let mut owners: Vec<Option<&str>> = vec![None; 0x1_0000];
        let mut claim = |start: u16, size: u32, owner| {
            owners.iter_mut().skip(start.into()).take(size as usize).for_each(|byte| *byte = Some(owner));
        };
        for area in &self.areas {
            let owner = match &area.what {
                Purpose::Kernel => "the kernel's tables",
                Purpose::Code | Purpose::Data => "prefixes and loose data",
                what => what.name(),
            };
            claim(area.start, area.size, owner);
        }
        for line in info.assembly_lines().filter(|line| !self.is_brought(line.address)) {
            claim(line.address, line.size.into(), "the kernel's code");
        }
        let mut modules: BTreeMap<&str, Module> = BTreeMap::new();
        for word in &info.words {
            let file = word.place.map_or("words without symbols", |place| self.trace.file_name(place.file));
            let owner = if word.kind == Kind::Kernel { "the kernel's code" } else { file };
            let code = (word.kind != Kind::Synonym).then_some((word.address, word.size));
            code.into_iter().chain(word.data).for_each(|(start, size)| claim(start, size.into(), owner));
            let module = modules.entry(owner).or_default();
            module.words += 1;
            module.ram += self.size_of(word).ram;
        }
        let used = self
            .areas
            .iter()
            .flat_map(|area| Region { start: area.start, size: area.size.min(0x1_0000) }.addresses());
        used.filter_map(|address| owners[usize::from(address)])
            .for_each(|owner| modules.entry(owner).or_default().rom += 1);
        let mut modules: Vec<_> =
            modules.into_iter().map(|(name, module)| Module { name: name.into(), ..module }).collect();
        modules.sort_by_key(|module| Reverse(module.rom));
        modules
    }
}

impl Display for Overview {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Self { image, board, rom_used, rom_unused, .. } = self;
        put(f, format!("{image} for {board}: {rom_used} bytes of ROM used, {rom_unused} unused"))?;
        writeln!(f, "{}", self.map)?;
        self.stacks.iter().try_for_each(|stacks| writeln!(f, "{stacks}"))?;
        writeln!(f, "   ROM    RAM  words  module")?;
        for Module { name, words, rom, ram } in &self.modules {
            put(f, format!("{rom:6} {ram:6} {words:6}  {name}"))?;
        }
        let only_users = !self.lists_all && self.words.iter().any(|word| !word.system);
        let words: Vec<_> = self.words.iter().filter(|word| !(only_users && word.system)).collect();
        let shown = if self.lists_all { words.len() } else { words.len().min(LARGEST) };
        writeln!(
            f,
            "\n   ROM    RAM  {:20} {:18} source",
            if only_users { "your word" } else { "word" },
            "kind"
        )?;
        for WordSize { name, kind, rom, ram, source, .. } in &words[..shown] {
            put(
                f,
                format!("{rom:6} {ram:6}  {name:20} {kind:18} {}", source.as_deref().unwrap_or_default()),
            )?;
        }
        match self.words.len() - shown {
            0 => Ok(()),
            more => writeln!(f, "and {more} more words, which --words lists"),
        }
    }
}
