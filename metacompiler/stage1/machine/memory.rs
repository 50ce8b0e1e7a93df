//! Storage, and how an address with its tag finds a byte in it.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::tag::{Byte, Cell, Origins, Tag};
use super::window::{Sort, Window};
use crate::stage1::program::{Id, Space, Tie};

/// What storage knows of each byte.
pub mod mark {
    pub const WRITTEN: u8 = 1;
    pub const HOOKED: u8 = 2;
    pub const PROTECTED: u8 = 4;
    /// The board has no memory here.
    pub const ABSENT: u8 = 8;
    /// It is part of a finished definition, so a write is noted.
    pub const WATCHED: u8 = 16;
    /// It has no first value, whatever the build writes.
    pub const TRANSIENT: u8 = 32;
}

/// The zero page and the hardware stack, which no tag is needed to find.
const LOW_PAGES: u16 = 0x200;

/// The parts of storage.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Region {
    /// The kernel where it was assembled, with the zero page and the hardware stack.
    Kernel,
    /// The board's own addresses, for the heap and for what is reached by a plain number.
    Board,
    Line,
    Data(Space),
    /// Headers and blocks.
    Sundry,
    Code,
}

impl Region {
    const UNIT: usize = 0x1_0000;

    pub fn storage(self) -> Range<usize> {
        let (first, units) = match self {
            Self::Kernel => (0, 1),
            Self::Board => (1, 1),
            Self::Line => (2, 1),
            Self::Data(Space::Ram) => (3, 6),
            Self::Data(Space::Rom) => (9, 6),
            Self::Sundry => (15, 8),
            Self::Code => (23, 12),
        };
        first * Self::UNIT..(first + units) * Self::UNIT
    }

    /// Whether a window that may grow as large as the address space can begin here.
    pub fn has_room_at(self, index: usize) -> bool {
        index + Self::UNIT + 8 < self.storage().end
    }
}

/// An access that a build must not make.
#[derive(Clone, Copy, Debug)]
pub struct Fault {
    pub address: u16,
    pub write: bool,
    /// The window that the address was reckoned from, and the one that it falls in.
    pub from: Option<Id>,
    pub into: Option<Id>,
}

#[derive(Clone)]
pub struct Memory {
    pub(super) bytes: Vec<u8>,
    pub(super) marks: Vec<u8>,
    pub(super) tags: Vec<u32>,
    pub origins: Origins,
    windows: Vec<Window>,
    by_storage: BTreeMap<usize, Id>,
    /// What a plain address may mean: an item that is kept, or else code that is not.
    by_address: [BTreeMap<u16, Id>; 2],
    /// The data in RAM that is growing, if it is kept, and where its HERE is: in the kernel's
    /// variable at this index, unless it is given.
    pub growing: Option<(Id, usize, Option<u16>)>,
    pub fault: Option<Fault>,
    /// Data that the source has reached through the address of other data.
    pub ties: BTreeSet<Tie>,
    /// Items that it has reached through a plain number.
    pub numbered: BTreeSet<Id>,
    /// Where it has written into finished definitions.
    pub(super) patched: Vec<usize>,
}

impl Memory {
    /// The window under which the kernel runs, whatever addresses its routines have been given.
    pub const KERNEL: Id = Id(2);

    pub fn new() -> Self {
        let size = Region::Code.storage().end;
        let nothing = |id| Window::new(id, Sort::Lent, 0, 0, 0);
        Self {
            bytes: vec![0; size],
            marks: vec![0; size],
            tags: vec![0; size],
            origins: Origins::default(),
            windows: vec![
                nothing(Id::NONE),
                nothing(Id::ANY),
                Window { reach: 0x1_0000, ..nothing(Self::KERNEL) },
            ],
            by_storage: BTreeMap::new(),
            by_address: Default::default(),
            growing: None,
            fault: None,
            ties: BTreeSet::new(),
            numbered: BTreeSet::new(),
            patched: Vec::new(),
        }
    }

    /// The id that the next window will have.
    pub fn next_id(&self) -> Id {
        Id(self.windows.len() as u32)
    }

    pub fn add(&mut self, window: Window) -> Id {
        let id = self.next_id();
        if matches!(window.sort, Sort::Code | Sort::Data(_)) && window.runs_as == id {
            self.by_storage.insert(window.storage - usize::from(window.before), id);
        }
        self.windows.push(window);
        id
    }

    pub fn window(&self, id: Id) -> &Window {
        &self.windows[id.index()]
    }

    pub fn window_mut(&mut self, id: Id) -> &mut Window {
        &mut self.windows[id.index()]
    }

    /// Lets plain addresses find a window.
    pub fn publish(&mut self, id: Id, is_kept: bool) {
        let Window { address, system, sort, .. } = *self.window(id);
        // At first the system's tables have addresses in RAM, which the source may use for its own ends.
        let is_misplaced = system && sort == Sort::Data(Space::Rom) && self.is_ram(address);
        self.by_address[usize::from(!is_kept || is_misplaced)].insert(address, id);
    }

    fn is_ram(&self, address: u16) -> bool {
        !self.has(Region::Board.storage().start + usize::from(address), mark::ABSENT | mark::PROTECTED)
    }

    /// Makes the windows from this one on lead nowhere.
    pub fn forget_from(&mut self, first: Id) {
        self.windows[first.index()..].iter_mut().for_each(|window| (window.before, window.reach) = (0, 0));
        for map in &mut self.by_address {
            map.retain(|_, id| *id < first);
        }
        self.by_storage.retain(|_, id| *id < first);
    }

    /// The item whose code or data is stored here.
    pub fn owner(&self, index: usize) -> Option<&Window> {
        Some(self.window(*self.by_storage.range(..=index).next_back()?.1))
            .filter(|window| window.holds(index))
    }

    /// The definitions that have been written into since they were finished.
    pub fn patched_items(&self) -> BTreeSet<Id> {
        self.patched.iter().filter_map(|&index| Some(self.owner(index)?.item)).collect()
    }

    /// The index in storage that a pointer leads to, and the window through which it does.
    #[inline(always)]
    pub fn locate(&mut self, pointer: Cell, write: bool) -> (usize, Id) {
        let high = pointer.tags[1];
        if let Some(id) = high.item().filter(|_| high.is_exact())
            && let Some(index) = self.window(id).index(pointer.value)
        {
            return (index, id);
        }
        self.search(pointer, write)
    }

    fn search(&mut self, pointer: Cell, write: bool) -> (usize, Id) {
        let Cell { value: address, tags: [low, high] } = pointer;
        let tag = self.origins.mix(low, high);
        if tag.is_plain() {
            return self.by_number(address, write);
        }
        let items = self.origins.items(tag);
        self.tie(&items);
        // An item that reaches far is the least likely to be meant.
        let found = items.iter().filter_map(|&id| Some((self.window(id).index(address)?, id)));
        let found = found.min_by_key(|&(_, id)| (self.window(id).address != address, self.window(id).reach));
        found
            .or_else(|| self.nearby(pointer.item()?, address, write))
            .unwrap_or_else(|| self.by_number(address, write))
    }

    /// Notes that the user's data among these must keep its distances.
    fn tie(&mut self, items: &[Id]) {
        for space in [Space::Rom, Space::Ram] {
            let is_member =
                |&id: &Id| self.window(id).is_users_data() && self.window(id).sort == Sort::Data(space);
            self.ties.extend(Tie::spanning(items.iter().copied().filter(is_member)));
        }
    }

    /// An address beyond its item means what was laid next to that.
    fn nearby(&mut self, from: Id, address: u16, write: bool) -> Option<(usize, Id)> {
        let own = *self.window(from);
        if own.runs_as == Self::KERNEL {
            return Some((
                own.index_nearby(address).filter(|index| Region::Kernel.storage().contains(index))?,
                from,
            ));
        }
        let found = own.index_nearby(address).and_then(|index| Some((index, *self.owner(index)?)));
        let found = found.filter(|(_, other)| other.sort == own.sort);
        let is_data = matches!(own.sort, Sort::Data(_));
        let is_friend = |other: &Window| is_data && other.system == own.system && other.item != own.item;
        match found {
            Some((index, other)) if is_friend(&other) => {
                self.ties.insert(Tie::Mutual(from.min(other.item), from.max(other.item)));
                Some((index, other.runs_as))
            }
            Some((index, other)) if !write => Some((index, other.runs_as)),
            _ if write => {
                let into = found.map(|(_, other)| other.item);
                Some(self.refuse(Fault { address, write, from: Some(from), into }))
            }
            _ => None,
        }
    }

    fn by_number(&mut self, address: u16, write: bool) -> (usize, Id) {
        if address < LOW_PAGES {
            return (address.into(), Self::KERNEL);
        }
        let board = Region::Board.storage().start + usize::from(address);
        let is_ram = self.is_ram(address);
        let growing = self.growing.and_then(|(id, variable, here)| {
            let here = here.unwrap_or_else(|| self.cell(variable).value);
            (self.window(id).address..here).contains(&address).then_some(id)
        });
        let maps = &self.by_address[..if is_ram { 1 } else { 2 }];
        let published = maps.iter().filter_map(|map| Some(*map.range(..=address).next_back()?.1));
        let found =
            growing.into_iter().chain(published).find_map(|id| Some((self.window(id).index(address)?, id)));
        let Some((index, id)) = found.filter(|_| self.marks[board] & mark::ABSENT == 0) else {
            return (board, Id::NONE);
        };
        let window = self.window(id);
        let is_own = is_ram
            && !window.system
            && matches!(window.sort, Sort::Data(Space::Ram) | Sort::Block(Space::Ram));
        if write && !is_own {
            return self.refuse(Fault { address, write, from: None, into: Some(window.item) });
        }
        self.numbered.insert(window.item);
        (index, id)
    }

    /// Stops the run, and gives an index at which an access does no harm.
    fn refuse(&mut self, fault: Fault) -> (usize, Id) {
        self.fault.get_or_insert(fault);
        (Region::Line.storage().end - 1, Id::NONE)
    }

    #[inline(always)]
    pub fn byte(&self, index: usize) -> Byte {
        Byte { value: self.bytes[index], tag: Tag(self.tags[index]) }
    }

    #[inline(always)]
    pub fn cell(&self, index: usize) -> Cell {
        Cell::of([self.byte(index), self.byte(index + 1)])
    }

    pub fn values(&self, range: Range<usize>) -> &[u8] {
        &self.bytes[range]
    }

    /// Writes as the host, whom nothing is protected from.
    pub fn set(&mut self, index: usize, byte: Byte) {
        (self.bytes[index], self.tags[index]) = (byte.value, byte.tag.0);
        self.marks[index] |= mark::WRITTEN;
    }

    pub fn set_all(&mut self, start: usize, bytes: impl IntoIterator<Item = impl Into<Byte>>) {
        (start..).zip(bytes).for_each(|(index, byte)| self.set(index, byte.into()));
    }

    pub fn set_cell(&mut self, index: usize, cell: impl Into<Cell>) {
        self.set_all(index, cell.into().bytes());
    }

    pub fn has(&self, index: usize, mark: u8) -> bool {
        self.marks[index] & mark != 0
    }

    pub fn add_mark(&mut self, range: Range<usize>, mark: u8) {
        self.marks[range].iter_mut().for_each(|marks| *marks |= mark);
    }

    /// Makes storage as if it had never been written, and had this in it.
    pub fn erase(&mut self, range: Range<usize>, filler: u8) {
        self.bytes[range.clone()].fill(filler);
        self.tags[range.clone()].fill(Tag::PLAIN.0);
        self.marks[range].iter_mut().for_each(|marks| *marks &= mark::ABSENT);
    }
}
