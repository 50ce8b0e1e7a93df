//! The frame of an image: all of RAM, and all in ROM that is not code. Data and headers go to the top
//! of ROM, which leaves the bottom, where threaded code has the shortest calls, to code.

use std::collections::BTreeMap;
use std::ops::Range;

use super::fixed::Fixed;
use super::free::{Free, Need};
use super::groups::{Group, Member, groups};
use super::headers::{Headers, Pending};
use super::ram::Ram;
use super::shortage::Shortage;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Content, Id, Item, Program, Space};
use crate::stage2::reach::Reach;
use crate::target::board::{Board, Region};

pub const PAGE: u32 = 0x100;
/// In a loaded program, what is placed below this leaves too little RAM under it, so that RAM goes on above it.
const LEAST_RAM_BELOW: u32 = 0x4000;

#[derive(Clone)]
pub struct Frame {
    pub addresses: BTreeMap<Id, u16>,
    pub ram: Ram,
    pub headers: Headers,
    /// What is left of ROM. In a loaded program that reaches down to the data in RAM.
    pub free: Free,
    /// For a loaded program: the lowest address at which ROM can begin, and the lowest that it holds so far.
    pub lowest_rom: u32,
    pub lowest_taken: u32,
    /// What there was no room for. That is reported once the size of the code is known.
    pub shortage: Shortage,
}

fn spans(regions: Vec<Region>) -> impl Iterator<Item = Range<u32>> {
    regions.into_iter().map(|region| region.start.into()..region.end())
}

impl Frame {
    /// `reserved` is code that has been given an address, and `moved` are variables in the zero page.
    /// The first `nudge` bytes of RAM and of ROM are left unused.
    pub fn new<'a>(
        program: &'a Program,
        board: &Board,
        reach: &Reach,
        (reserved, moved): (&[Fixed<'a>], &BTreeMap<Id, u16>),
        nudge: u32,
    ) -> Result<Result<Self, Shortage>, Diagnostic> {
        let data = |space: Space| {
            let is_member = |item: &&Item| {
                item.space() == space
                    && !item.is_code()
                    && !moved.contains_key(&item.id)
                    && !matches!(item.content, Content::Header | Content::Heap)
            };
            let items = program.in_order(reach.items(program).filter(is_member));
            groups(program, items.into_iter().map(Member::whole).collect(), &reach.ties)
        };
        let (mut in_ram, mut in_rom) = (data(Space::Ram), data(Space::Rom));
        let (mut addresses, mut fixed) = (moved.clone(), Vec::new());
        for own in reserved {
            own.check(&fixed, program, board)?;
            fixed.push(own.clone());
        }
        for group in in_ram.iter().chain(&in_rom) {
            let Some(own) = Fixed::of(group) else { continue };
            group.settle(own.range.start, &mut addresses);
            if own.item.content != Content::Variable {
                own.check(&fixed, program, board)?;
                fixed.push(own);
            }
        }
        [&mut in_ram, &mut in_rom]
            .into_iter()
            .for_each(|groups| groups.retain(|group| group.fixed_start().is_none()));

        let heap = reach.items(program).find(|item| item.content == Content::Heap);
        let heap_size = heap.map_or(0, Item::size);
        let ram = match ram_layout((program, board), &in_ram, (&fixed, heap_size, nudge), &mut addresses) {
            Ok(ram) => ram,
            Err(shortage) => return Ok(Err(shortage)),
        };
        let mut free = Free::new(spans(board.rom_spans()));
        if let Some(loaded) = &board.loaded {
            let lowest = loaded.lowest_rom(program.cartridge);
            free = Free::one((ram.here + ram.heap).next_multiple_of(PAGE).max(lowest)..loaded.memory.end());
        } else if let Some(heap) = heap {
            addresses.insert(heap.id, (ram.end - heap_size) as u16);
        }
        let lowest_rom = free.largest().start;
        free.remove(board.rom.start.into()..u32::from(board.rom.start) + nudge);
        fixed.iter().for_each(|own| free.remove(own.range.clone()));
        let frame = Self {
            addresses,
            lowest_rom,
            lowest_taken: 0,
            ram,
            headers: Headers::default(),
            free,
            shortage: Shortage::none(Space::Rom),
        };
        // The table of headers is the larger saving, but data may need the only stretch that could hold either.
        let mut attempts = [(true, false), (true, true), (false, true)]
            .into_iter()
            .map(|(pack, data_first)| frame.clone().fill(program, &in_rom, pack, data_first));
        let first = attempts.next().unwrap_or_else(|| frame.clone());
        Ok(Ok(if first.shortage.unplaced == 0 {
            first
        } else {
            attempts.find(|frame| frame.shortage.unplaced == 0).unwrap_or(first)
        }))
    }

    fn fill(mut self, program: &Program, data: &[Group], pack: bool, data_first: bool) -> Self {
        let mut headers = (!program.strip).then(|| Pending::new(program, pack));
        let mut order: Vec<&Group> = data.iter().rev().collect();
        // Data with padding stays where it is if it can, and so goes first.
        order.sort_by_key(|group| {
            (!group.has_padding(), std::cmp::Reverse(if data_first { group.size } else { 0 }))
        });
        for is_data in [data_first, !data_first] {
            match &mut headers {
                _ if is_data => order.iter().for_each(|group| self.place_data(group)),
                Some(headers) => headers.place_table(&mut self.free, &mut self.addresses, &mut self.shortage),
                None => {}
            }
        }
        if let Some(headers) = headers {
            self.headers = headers.place_linked(&mut self.free, &mut self.addresses, &mut self.shortage);
        }
        let data = data
            .iter()
            .filter(|group| group.size > 0)
            .filter_map(|group| self.addresses.get(&group.head().id).copied());
        self.lowest_taken =
            data.chain(self.headers.runs.iter().map(|run| run.start)).min().map_or(u32::MAX, u32::from);
        self
    }

    fn place_data(&mut self, group: &Group) {
        let start =
            if group.has_padding() { self.place_padded(group) } else { self.free.take_highest(group.need()) };
        match start {
            Some(start) => group.settle(start, &mut self.addresses),
            None if group.size == 0 => group.settle(0xffff, &mut self.addresses),
            None => self.shortage.add(group.name(), group.size),
        }
    }

    /// Padding keeps its size if the group keeps its place in a page. More than a page of it is
    /// taken to aim at one address, and the group goes where it needs none.
    fn place_padded(&mut self, group: &Group) -> Option<u32> {
        let (head, need) = (group.head(), group.need());
        let (address, surplus) =
            (u32::from(head.address), head.padding.map(u32::from).filter(|&padding| padding > PAGE));
        let aimed =
            surplus.and_then(|padding| self.free.take_at(address + padding, Need::of(group.size - padding)));
        let stays = || head.is_placed.then(|| self.free.take_at(address, need)).flatten();
        aimed.or_else(stays).or_else(|| {
            let alignment = if need.alignment.1 > 1 { need.alignment } else { (address % PAGE, PAGE) };
            self.free.take_highest(Need { alignment, ..need })
        })
    }
}

/// In a loaded program, what has been given an address counts as part of ROM if the data fits below it.
fn ram_layout(
    (program, board): (&Program, &Board),
    groups: &[Group],
    (fixed, heap, nudge): (&[Fixed], u32, u32),
    addresses: &mut BTreeMap<Id, u16>,
) -> Result<Ram, Shortage> {
    let start = u32::from(board.ram_start_of_system()) + nudge;
    let mut free = Free::new(spans(board.ram_spans()).map(|span| span.start.max(start)..span.end));
    if board.is_loaded() {
        let needed = start + heap + groups.iter().map(|group| group.size).sum::<u32>();
        let is_above = |own: &&Fixed| own.range.start >= needed.next_multiple_of(PAGE).max(LEAST_RAM_BELOW);
        let end = fixed.iter().filter(is_above).map(|own| own.range.start / PAGE * PAGE).min();
        free = Free::one(start..end.unwrap_or(u32::MAX).min(board.rom.end()));
    }
    fixed.iter().for_each(|own| free.remove(own.range.clone()));
    Ram::place((program, board.cpu), groups, (&free, heap), addresses)
}
