//! What the entry word and the vectors reach.
//!
//! Calls are read from the code, and are exact. Numbers are left to `guess`.

mod guess;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::ops::Range;

use super::pieces::Pieces;
use crate::foundations::isa::named::{JMP, JSR};
use crate::foundations::isa::{self, Mode};
use crate::stage1::Host;
use crate::stage1::dictionary::Entry;
use crate::stage1::spaces::Space;
use crate::stage2::optimizer::library::Callee;
use crate::stage2::optimizer::record::{Step, Xt};

/// Something that is kept or dropped as a whole. A definition goes by its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Unit {
    Piece(usize),
    Variable(usize),
    /// A definition's code: 0 for its own, then each part after DOES>.
    Code(usize, usize),
    /// What the source of that code names, which matters too where it has been inlined.
    Mention(usize, usize),
    RamData(usize),
    RomData(usize),
    /// RAM that is no word's, such as the heap.
    LooseRam,
}

impl Unit {
    /// The definition that must lie in the image for this.
    pub fn placed_word(&self) -> Option<usize> {
        if let Self::Code(word, _) | Self::RomData(word) = self { Some(*word) } else { None }
    }
}

/// Each unit that is reached, and the one that first reached it.
pub struct Reached(BTreeMap<Unit, Option<Unit>>);

impl Reached {
    pub fn units(&self) -> impl Iterator<Item = Unit> {
        self.0.keys().copied()
    }

    /// From a root to this unit.
    pub fn path_to(&self, unit: Unit) -> Option<Vec<Unit>> {
        self.0.get(&unit)?;
        let mut path: Vec<Unit> = std::iter::successors(Some(unit), |unit| self.0[unit]).collect();
        path.reverse();
        Some(path)
    }

    /// By name: each word and routine that is kept, and the one that keeps it, if it is no root.
    pub fn reasons(&self, host: &Host, pieces: &Pieces) -> Vec<(String, Option<String>)> {
        let name = |unit: Unit| host.word_of(unit, pieces).or_else(|| label_of(unit, pieces));
        let mut reasons = BTreeMap::new();
        let mut paths: Vec<_> = self.units().filter_map(|unit| self.path_to(unit)).collect();
        paths.sort_by_key(Vec::len);
        for path in paths {
            let mut names = path.into_iter().rev().filter_map(name);
            if let Some(own) = names.next() {
                let keeper = names.find(|other| *other != own);
                reasons.entry(own).or_insert(keeper);
            }
        }
        reasons.into_iter().collect()
    }
}

fn label_of(unit: Unit, pieces: &Pieces) -> Option<String> {
    match unit {
        Unit::Piece(index) => pieces.name(pieces.range(index)),
        Unit::Variable(index) => pieces.name(pieces.variable(index)),
        _ => None,
    }
}

/// A definition, and where its data lies.
pub struct Extent<'a> {
    pub entry: &'a Entry,
    pub ram: Range<u16>,
    pub rom: Range<u16>,
}

struct Walk<'a> {
    host: &'a Host<'a>,
    pieces: &'a Pieces,
    words: BTreeMap<usize, Extent<'a>>,
    /// By address: the start of each stretch of code.
    code: BTreeMap<u16, (usize, usize)>,
    /// Whether numbers are followed, or only calls.
    guessing: bool,
    /// The byte values in the user's data that has been reached.
    bytes: BTreeSet<u8>,
    /// If set, a token counts only if it was taken while one of these definitions was the newest.
    while_newest: Option<Range<usize>>,
    reached: BTreeMap<Unit, Option<Unit>>,
    pending: VecDeque<Unit>,
    current: Option<Unit>,
}

impl Host<'_> {
    pub(super) fn extents_by_number(&self) -> BTreeMap<usize, Extent<'_>> {
        let extents = self.extents().filter(|(entry, _)| !entry.is_kernel());
        extents
            .map(|(entry, after)| {
                (
                    entry.number,
                    Extent { entry, ram: entry.before.ram..after.ram, rom: entry.code.end..after.rom },
                )
            })
            .collect()
    }

    /// With `known`, follows only the calls of those units.
    pub(super) fn reach(&self, pieces: &Pieces, known: Option<&BTreeSet<Unit>>) -> Reached {
        let words = self.extents_by_number();
        let stretches = words.iter().flat_map(|(&number, Extent { entry, .. })| {
            let later =
                entry.parts.iter().enumerate().skip(1).map(move |(part, (xt, _))| (xt.0, (number, part)));
            later.chain([(entry.code.start, (number, 0))])
        });
        let (code, (bytes, reached, pending, current)) = (stretches.collect(), Default::default());
        let mut walk = Walk {
            host: self,
            pieces,
            words,
            code,
            guessing: known.is_none(),
            bytes,
            while_newest: None,
            reached,
            pending,
            current,
        };
        walk.call(self.target.cell(self.at.start));
        walk.drain();
        let roots =
            pieces.roots.iter().copied().chain([Unit::LooseRam]).chain(known.into_iter().flatten().copied());
        roots.for_each(|unit| walk.add(unit));
        walk.drain();
        self.handlers().into_iter().for_each(|(_, xt)| walk.call(xt.0));
        walk.drain();
        while walk.split_tokens() {
            walk.drain();
        }
        walk.keep_handler_support();
        Reached(walk.reached)
    }

    /// The name of the Forth word that a unit is part of.
    pub(super) fn word_of(&self, unit: Unit, pieces: &Pieces) -> Option<String> {
        let mut entries = self.dictionary.entries().iter();
        let entry = match unit {
            Unit::Code(number, _)
            | Unit::Mention(number, _)
            | Unit::RamData(number)
            | Unit::RomData(number) => entries.find(|entry| entry.number == number),
            Unit::Piece(index) => {
                entries.find(|entry| entry.is_kernel() && pieces.range(index).contains(&entry.code.start))
            }
            _ => None,
        };
        entry.map(|entry| entry.title().to_owned())
    }
}

impl Walk<'_> {
    fn add(&mut self, unit: Unit) {
        if !self.reached.contains_key(&unit) {
            self.reached.insert(unit, self.current);
            self.pending.push_back(unit);
        }
    }

    fn drain(&mut self) {
        while let Some(unit) = self.pending.pop_front() {
            self.current = Some(unit);
            self.pieces.needs(unit).iter().for_each(|&needed| self.add(needed));
            match unit {
                Unit::Code(word, part) => self.follow_code(word, part),
                Unit::Mention(word, part) if self.guessing => self.follow_source(word, part),
                Unit::Variable(index) => [false, true]
                    .into_iter()
                    .for_each(|system| self.scan(self.pieces.variable(index), system)),
                Unit::RamData(word) => self.scan_data(word, Space::Ram),
                Unit::RomData(word) => self.scan_data(word, Space::Rom),
                Unit::LooseRam => {
                    self.scan(self.host.here(Space::Ram)..self.host.platform.board.ram.end() as u16, false)
                }
                _ => {}
            }
        }
        self.current = None;
    }

    /// The kernel's means of running a handler stay only if there is one, or may come to be.
    fn keep_handler_support(&mut self) {
        let unit = |name| self.kernel_unit(self.host.platform.kernel.symbol(name)?);
        let installs = unit("set_handler").is_some_and(|unit| self.reached.contains_key(&unit));
        let support = unit("run_handler").filter(|_| installs || !self.host.handlers().is_empty());
        support.into_iter().for_each(|unit| self.add(unit));
        self.drain();
    }

    /// The stretch of a definition's code that holds an address.
    fn stretch(&self, address: u16) -> Option<(usize, usize)> {
        let (_, &(word, part)) = self.code.range(..=address).next_back()?;
        self.words[&word].entry.code.contains(&address).then_some((word, part))
    }

    fn kernel_unit(&self, address: u16) -> Option<Unit> {
        let original = self.host.plan.as_ref().and_then(|plan| plan.packing.original(address));
        self.pieces.unit_at(original.unwrap_or(address))
    }

    fn call(&mut self, address: u16) {
        let unit = self
            .stretch(address)
            .map(|(word, part)| Unit::Code(word, part))
            .or_else(|| self.kernel_unit(address));
        unit.into_iter().for_each(|unit| self.add(unit));
    }

    fn follow_code(&mut self, word: usize, part: usize) {
        let Some(&Extent { entry, .. }) = self.words.get(&word) else { return };
        self.add(Unit::Mention(word, part));
        let start = entry.parts.get(part).map_or(entry.code.start, |(xt, _)| xt.0);
        let end = entry.parts.get(part + 1).map_or(entry.code.end, |(xt, _)| xt.0);
        let threaded = entry.parts.get(part).and_then(|(_, outcome)| outcome.threaded_calls.as_ref());
        threaded.into_iter().flatten().for_each(|xt| self.call(xt.0));
        let (target, at) = (&self.host.target, self.host.at);
        // Only code that the compiler did not make has no record of what its operands mean.
        let exact = self
            .host
            .library
            .get(Xt(start))
            .and_then(|word| word.record.as_ref())
            .is_some_and(|record| !record.unaccounted);
        let is_stub = matches!(
            self.host.words().callee(Xt(start)),
            Callee::Constant(_) | Callee::Value(_) | Callee::Child(..)
        );
        let mut address = start;
        while address < end {
            let opcode = target.peek(address);
            let mode =
                isa::decode(self.host.platform.board.cpu, opcode).map_or(Mode::Implied, |(_, mode)| mode);
            let operand = target.cell(address.wrapping_add(1));
            address = address.saturating_add(1 + mode.operand_size() as u16);
            if !matches!(opcode, JSR | JMP) {
                if !exact && self.guessing && mode.operand_size() == 2 {
                    self.number(operand, entry.system);
                }
                continue;
            }
            if !(start..end).contains(&operand) {
                self.call(operand);
            }
            address = address.saturating_add(match operand {
                _ if opcode == JMP => 0,
                _ if operand == at.dolist || operand == at.does_runtime => break,
                _ if operand == at.inline_string => 1 + u16::from(target.peek(address)),
                _ if operand == at.inline_byte => 1,
                _ if [at.inline_cell, at.zero_branch, at.branch].contains(&operand) => 2,
                _ => 0,
            });
        }
        if !exact && !is_stub {
            self.scan(start..end, entry.system);
        }
    }

    fn follow_source(&mut self, word: usize, part: usize) {
        let Some(&Extent { entry, ref ram, ref rom }) = self.words.get(&word) else { return };
        let (has_ram, has_rom) = (!ram.is_empty(), !rom.is_empty());
        let xt = Xt(entry.parts.get(part).map_or(entry.code.start, |(xt, _)| xt.0));
        match self.host.words().callee(xt) {
            Callee::Constant(value) | Callee::Value(value) => self.number(value, entry.system),
            Callee::Child(data, behaviour) => {
                self.number(data, entry.system);
                self.mention(behaviour);
            }
            _ => {}
        }
        if entry.parts.is_empty() {
            let data = [(has_ram, Unit::RamData(word)), (has_rom && entry.created, Unit::RomData(word))];
            let owns = |has: bool| {
                has && !matches!(self.host.words().callee(xt), Callee::Constant(_) if !entry.created)
            };
            data.into_iter()
                .filter(|&(has, _)| owns(has))
                .collect::<Vec<_>>()
                .into_iter()
                .for_each(|(_, unit)| self.add(unit));
        }
        let record = self.host.library.get(xt).and_then(|word| word.record.as_ref());
        for (step, _) in record.iter().flat_map(|record| &record.steps) {
            match *step {
                Step::Call(callee) => self.mention(callee),
                Step::Literal(value) => self.number(value, entry.system),
                _ => {}
            }
        }
    }

    fn mention(&mut self, xt: Xt) {
        self.stretch(xt.0).into_iter().for_each(|(word, part)| self.add(Unit::Mention(word, part)));
    }
}
