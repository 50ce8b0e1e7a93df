//! At the end of the source: the items with their contents, and what ties the data together.

use std::collections::HashSet;

use super::here::{Shortage, Spaces};
use super::lot::Lot;
use crate::stage1::machine::{Machine, Region};
use crate::stage1::program::{Content, Id, Item, Position, Space, Tie};

impl Spaces {
    /// `named` is the data that a word stands for, and `held` the data whose start is a constant's value.
    pub fn finish(
        &mut self,
        machine: &mut Machine,
        named: &HashSet<Id>,
        held: &HashSet<Id>,
    ) -> Result<(Vec<Item>, Vec<Tie>), Shortage> {
        let heap = self.heap_item(machine);
        self.finish_data(machine)?;
        let items = std::iter::once(heap).chain(self.lots.iter().map(|lot| filled(machine, lot)));
        let ties =
            [Space::Rom, Space::Ram].into_iter().flat_map(|space| self.continuations(space, named, held));
        Ok((items.collect(), ties.chain(machine.memory.ties.iter().copied()).collect()))
    }

    fn heap_item(&self, machine: &Machine) -> Item {
        let (start, end) = (self.heap_start(machine).min(self.free_ram.1), self.free_ram.1);
        let item = Item { name: "the heap".into(), ..Item::new(self.heap, Content::Heap, start) };
        with_contents(machine, item, Region::Board.storage().start + usize::from(start), (end - start).into())
    }

    /// What has been stored in RAM that is no item's: by a plain address, or beyond the last HERE.
    pub fn loose_bytes(
        &self,
        machine: &Machine,
        zero_page: std::ops::Range<usize>,
        ram_end: usize,
    ) -> Vec<Item> {
        let board = Region::Board.storage().start;
        let (heap_start, heap_end) = (usize::from(self.heap_start(machine)), usize::from(self.free_ram.1));
        let mut stretches = vec![
            (0, 0..zero_page.start),
            (0, zero_page.end..0x100),
            (board, 0x200..heap_start.min(heap_end)),
            (board, heap_end..ram_end.max(heap_end)),
        ];
        let last = self.lots.iter().rfind(|lot| lot.item.content == Content::Data(Space::Ram));
        if let Some(lot) = last.filter(|lot| self.addresses.is_kept(lot.item.id)) {
            let (window, start) = (machine.memory.window(lot.window), usize::from(lot.item.address));
            let end = start + usize::from(lot.size);
            stretches.push((window.storage - start, end..heap_start.max(end)));
        }
        let runs = stretches.into_iter().flat_map(|(base, range)| {
            let runs = machine.written(base + range.start..base + range.end.max(range.start));
            runs.into_iter().map(move |run| (base, range.start + run.start as usize, run.len()))
        });
        let item = |(base, address, size): (usize, usize, usize)| {
            let item = Item::new(Id::NONE, Content::Block(Space::Ram), address as u16);
            with_contents(
                machine,
                Item { position: Position::At(item.address), ..item },
                base + address,
                size,
            )
        };
        runs.map(item).collect()
    }

    /// Data that has no name of its own goes on from the data before it, as in a table whose entries
    /// are :NONAME definitions.
    fn continuations(&self, space: Space, named: &HashSet<Id>, held: &HashSet<Id>) -> Vec<Tie> {
        let is_member = |lot: &&Lot| {
            lot.item.content == Content::Data(space) && (lot.size > 0 || named.contains(&lot.item.id))
        };
        let file = |lot: &Lot| lot.item.system.then(|| lot.item.place.map(|place| place.file));
        let members: Vec<&Lot> = self.lots.iter().filter(is_member).collect();
        let ties = members.windows(2).filter_map(|pair| {
            let (earlier, later) = (pair[0].item.id, pair[1].item.id);
            let stands_alone = named.contains(&later)
                || held.contains(&later) && pair[1].began_with_here
                || pair[1].item.position != Position::Anywhere
                || file(pair[0]) != file(pair[1]);
            let tie = if pair[1].began_with_here { Tie::Keeps } else { Tie::Mutual };
            (!stands_alone).then(|| tie(earlier, later))
        });
        ties.collect()
    }
}

fn filled(machine: &Machine, lot: &Lot) -> Item {
    let window = machine.memory.window(lot.window);
    let padding = lot.padding.map(|(start, end)| if end == lot.size { end.saturating_sub(start) } else { 0 });
    let item = Item {
        prefix: machine.memory.values(window.storage - usize::from(window.before)..window.storage).into(),
        is_root: lot.item.is_root || machine.memory.numbered.contains(&lot.item.id),
        tail: lot.size.saturating_sub(lot.padding.map(|(_, end)| end).or(lot.last_here).unwrap_or(lot.size)),
        open_end: lot.last_here == Some(lot.size),
        padding: padding.filter(|_| matches!(lot.item.content, Content::Data(_))),
        ..lot.item.clone()
    };
    with_contents(machine, item, window.storage, lot.size.into())
}

fn with_contents(machine: &Machine, item: Item, storage: usize, size: usize) -> Item {
    let range = storage..storage + size;
    Item {
        bytes: machine.memory.values(range.clone()).into(),
        restored: machine.written(range.clone()),
        references: machine.references(range),
        ..item
    }
}
