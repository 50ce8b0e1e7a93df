//! Opening and finishing items, and pointing the kernel's HERE into them.
//!
//! Data in ROM and data in RAM each have one item open at all times. Both are finished, and new
//! ones begun, wherever a contiguous region of the standard's ends: at each definition.

use super::addresses::{Addresses, Cursor};
use super::lot::Lot;
use crate::stage1::machine::{Cell, Machine, Region, Sort, Tag, Window, mark};
use crate::stage1::program::{Content, Id, Item, Place, Position, Space};
use crate::target::board::ERASED;
use crate::target::system::word::{HEADER_NAME, HOP_SIZE, NAME_LENGTH, SHORT_PREFIX};

const SPACES: [Space; 2] = [Space::Rom, Space::Ram];
/// Where the kernel lays a header, before that is given its address.
const HEADER_DRAFT: u16 = 0x8000;
const LONGEST_HEADER: u16 = HEADER_NAME + NAME_LENGTH as u16 + 1 + HOP_SIZE;

/// What HERE points into.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filling {
    Data(Space),
    /// The header or the code of the open definition.
    Definition,
}

/// Why there is no room.
#[derive(Clone, Copy, Debug)]
pub enum Shortage {
    /// The board's RAM lacks this many bytes.
    Ram(u32),
    /// The item would pass the end of memory, but not if it began lower.
    Addresses(Id),
    /// No board could hold it: there are at least this many bytes.
    Beyond(Space, u32),
}

/// An item that HERE can point into.
#[derive(Clone, Copy, Default)]
struct Open {
    /// An index into the lots.
    lot: usize,
    /// While the kernel's HERE is elsewhere.
    here: u16,
}

/// What a marker goes back to.
#[derive(Clone, Copy, Default)]
pub struct Checkpoint {
    first: Id,
    lots: usize,
    cursors: [Cursor; 2],
    storage: [usize; 2],
}

#[derive(Clone)]
pub struct Spaces {
    pub addresses: Addresses,
    pub(super) lots: Vec<Lot>,
    filling: Filling,
    /// Where the source has asked for its data to go.
    pub chosen: Space,
    /// In ROM, in RAM, and of the definition.
    open: [Open; 3],
    /// The next free index in storage: for the two kinds of data, for code, and for all else.
    data_storage: [usize; 2],
    code_storage: usize,
    pub(super) sundry_storage: usize,
    /// How far the storage for ROM has been erased.
    erased: usize,
    pub(super) heap: Id,
    /// The RAM that HERE and the heap share on the board, and where the heap begins.
    pub free_ram: (u16, u16),
    heap_start: Cell,
    /// Whether data in RAM already lies as it will on the board, so that a lack of room is certain.
    is_exact: bool,
    /// Where the next thing that is defined or laid is to go.
    pub position: Option<(Position, Option<Place>)>,
    /// Whether `>rom` has been said and nothing laid since.
    is_fresh: bool,
}

impl Filling {
    fn index(self) -> usize {
        if let Self::Data(space) = self { space as usize } else { 2 }
    }
}

impl Spaces {
    pub fn new(machine: &mut Machine, addresses: Addresses, free_ram: (u16, u16), is_exact: bool) -> Self {
        let heap = machine.memory.next_id();
        let free_ram = (free_ram.0, addresses.heap_end(heap, free_ram.1));
        machine.memory.add(Window::new(heap, Sort::Heap, 0, Region::Board.storage().start, 0x1_0000));
        let data_storage = SPACES.map(|space| Region::Data(space).storage().start);
        let mut spaces = Self {
            addresses,
            lots: Vec::new(),
            filling: Filling::Data(Space::Ram),
            chosen: Space::Ram,
            open: Default::default(),
            data_storage,
            code_storage: Region::Code.storage().start,
            sundry_storage: Region::Sundry.storage().start,
            erased: data_storage[Space::Rom as usize],
            heap,
            free_ram,
            heap_start: Cell::pointer(heap, free_ram.1),
            is_exact,
            position: None,
            is_fresh: false,
        };
        spaces.begin_data(machine, true);
        spaces
    }

    pub fn filling(&self) -> Filling {
        self.filling
    }

    fn lot(&self, filling: Filling) -> &Lot {
        &self.lots[self.open[filling.index()].lot]
    }

    fn lot_mut(&mut self, filling: Filling) -> &mut Lot {
        &mut self.lots[self.open[filling.index()].lot]
    }

    /// Whether the data that is open is the system's.
    pub fn is_systems(&self) -> bool {
        self.lot(Filling::Data(Space::Ram)).item.system
    }

    /// The items of data that are open, in ROM and in RAM.
    pub fn open_data(&self) -> [Id; 2] {
        SPACES.map(|space| self.lot(Filling::Data(space)).item.id)
    }

    pub fn here(&self, machine: &Machine, filling: Filling) -> u16 {
        if filling == self.filling {
            machine.cell(machine.at.dp).value
        } else {
            self.open[filling.index()].here
        }
    }

    /// How far HERE is from the start of its item.
    pub fn offset(&self, machine: &Machine, filling: Filling) -> u16 {
        self.here(machine, filling).saturating_sub(machine.memory.window(self.lot(filling).window).address)
    }

    pub fn heap_start(&self, machine: &Machine) -> u16 {
        if self.filling == Filling::Data(Space::Ram) {
            machine.cell(machine.at.dp_limit)
        } else {
            self.heap_start
        }
        .value
    }

    /// Takes HERE out of the kernel's variables.
    fn park(&mut self, machine: &Machine) {
        self.open[self.filling.index()].here = machine.cell(machine.at.dp).value;
        if self.filling == Filling::Data(Space::Ram) {
            self.heap_start = Cell::pointer(self.heap, machine.cell(machine.at.dp_limit).value);
        }
    }

    /// Puts it back.
    fn resume(&mut self, machine: &mut Machine) {
        let (at, window) = (machine.at, self.lot(self.filling).window);
        let in_ram = self.filling == Filling::Data(Space::Ram);
        machine.set_cell(at.dp, Cell::pointer(window, self.open[self.filling.index()].here));
        machine.set_cell(at.dp_fence, Cell::pointer(window, machine.memory.window(window).address));
        machine.set_cell(at.dp_limit, if in_ram { self.heap_start } else { u16::MAX.into() });
        let (ram, here) = (self.lot(Filling::Data(Space::Ram)).window, self.open[Space::Ram as usize].here);
        machine.memory.growing =
            self.addresses.is_kept(ram).then_some((ram, at.dp.into(), (!in_ram).then_some(here)));
    }

    pub fn enter(&mut self, machine: &mut Machine, filling: Filling) {
        self.park(machine);
        self.filling = filling;
        self.resume(machine);
    }

    pub fn enter_chosen(&mut self, machine: &mut Machine) {
        self.enter(
            machine,
            if machine.is_defining() { Filling::Definition } else { Filling::Data(self.chosen) },
        );
    }

    pub fn choose(&mut self, machine: &mut Machine, space: Space) {
        (self.chosen, self.is_fresh) = (space, space == Space::Rom);
        self.enter_chosen(machine);
    }

    pub(super) fn add_lot(&mut self, machine: &mut Machine, window: Window, content: Content) -> usize {
        let is_placed = self.addresses.plan.addresses.contains_key(&window.item);
        let item =
            Item { system: window.system, is_placed, ..Item::new(window.item, content, window.address) };
        self.lots.push(Lot::new(item, machine.memory.add(window)));
        self.lots.len() - 1
    }

    fn begin_data(&mut self, machine: &mut Machine, system: bool) {
        for space in SPACES {
            let (id, storage) = (machine.memory.next_id(), self.data_storage[space as usize]);
            let address = self.addresses.begin_data(id, (space, system));
            let end = if space == Space::Ram && self.is_exact { self.free_ram.1 } else { u16::MAX };
            let window =
                Window::new(id, Sort::Data(space), address, storage, end.saturating_sub(address).into());
            let lot = self.add_lot(machine, Window { system, ..window }, Content::Data(space));
            self.open[space as usize] = Open { lot, here: address };
        }
        let needed = self.data_storage[Space::Rom as usize] + 0x1_0000;
        machine.memory.erase(self.erased.min(needed)..needed, ERASED);
        self.erased = self.erased.max(needed);
        self.resume(machine);
    }

    pub(super) fn finish_data(&mut self, machine: &mut Machine) -> Result<(), Shortage> {
        self.park(machine);
        for space in SPACES {
            let size = self.offset(machine, Filling::Data(space));
            let lot = self.lot_mut(Filling::Data(space));
            lot.size = size;
            let (id, address, system) = (lot.window, lot.item.address, lot.item.system);
            machine.memory.window_mut(id).reach = size.into();
            let is_kept = self.addresses.is_kept(id);
            if size > 0 && (is_kept || space == Space::Rom) {
                machine.memory.publish(id, is_kept);
            }
            if space == Space::Ram && is_kept {
                self.absorb_loose_bytes(machine, id);
            }
            self.addresses.end_data(id, (space, system), address.saturating_add(size));
            self.data_storage[space as usize] += usize::from(size);
            self.check_storage(Region::Data(space), self.data_storage[space as usize], space)?;
        }
        Ok(())
    }

    /// What was stored at a plain address before HERE passed it belongs to the item that is now there.
    fn absorb_loose_bytes(&self, machine: &mut Machine, id: Id) {
        let (memory, board) = (&mut machine.memory, Region::Board.storage().start);
        let Window { address, storage, reach, .. } = *memory.window(id);
        let end = (u32::from(address) + reach).min(self.heap_start.value.into()) as usize;
        for (loose, own) in (board + usize::from(address)..board + end).zip(storage..) {
            if memory.has(loose, mark::WRITTEN) && !memory.has(loose, mark::PROTECTED) {
                if !memory.has(own, mark::WRITTEN) {
                    memory.set(own, memory.byte(loose));
                }
                memory.erase(loose..loose + 1, 0);
                memory.numbered.insert(id);
            }
        }
    }

    pub(super) fn check_storage(&self, region: Region, index: usize, space: Space) -> Result<(), Shortage> {
        // Resident code may be several times as long as the shortest.
        let least = (index - region.storage().start) as u32 / if region == Region::Code { 8 } else { 1 };
        if region.has_room_at(index) { Ok(()) } else { Err(Shortage::Beyond(space, least)) }
    }

    /// Ends the contiguous regions of data. The next belong to the system, or to the user.
    pub fn divide(
        &mut self,
        machine: &mut Machine,
        system: bool,
        place: Option<Place>,
    ) -> Result<Checkpoint, Shortage> {
        self.finish_data(machine)?;
        self.is_fresh = false;
        let (first, lots) = (machine.memory.next_id(), self.lots.len());
        let checkpoint = Checkpoint { first, lots, cursors: self.addresses.data, storage: self.data_storage };
        self.begin_data(machine, system);
        self.lots[lots..].iter_mut().for_each(|lot| lot.item.place = place);
        Ok(checkpoint)
    }

    /// Forgets all that has been made since.
    pub fn rewind(&mut self, machine: &mut Machine, checkpoint: Checkpoint, system: bool) {
        // The kernel has overwritten HERE, which is as it was when its space was last entered.
        self.resume(machine);
        for (space, filler) in SPACES.into_iter().zip([ERASED, 0]) {
            let end =
                self.data_storage[space as usize] + usize::from(self.offset(machine, Filling::Data(space)));
            machine.memory.erase(checkpoint.storage[space as usize]..end, filler);
        }
        machine.memory.forget_from(checkpoint.first);
        self.lots.truncate(checkpoint.lots);
        (self.addresses.data, self.data_storage) = (checkpoint.cursors, checkpoint.storage);
        self.begin_data(machine, system);
    }

    /// Points HERE at a new header, which the kernel is about to lay.
    pub fn open_header(&mut self, machine: &mut Machine, system: bool) -> Result<Id, Shortage> {
        let id =
            self.add_sundry(machine, (Sort::Header, Content::Header), HEADER_DRAFT, LONGEST_HEADER, system)?;
        self.park(machine);
        (self.filling, self.open[2]) =
            (Filling::Definition, Open { lot: self.lots.len() - 1, here: HEADER_DRAFT });
        self.resume(machine);
        Ok(id)
    }

    /// Gives a header that has been laid its address, which is its name token.
    pub fn settle_header(&mut self, machine: &mut Machine, id: Id) -> Cell {
        let address = self.addresses.header(id, self.offset(machine, Filling::Definition));
        self.lot_mut(Filling::Definition).item.address = address;
        machine.memory.window_mut(id).address = address;
        machine.memory.publish(id, self.addresses.is_kept(id));
        Cell::pointer(id, address)
    }

    /// Points HERE at the prefix of a new definition.
    pub fn open_code(&mut self, machine: &mut Machine, system: bool) -> Result<Id, Shortage> {
        self.check_storage(Region::Code, self.code_storage, Space::Rom)?;
        let (id, storage) = (machine.memory.next_id(), self.code_storage + usize::from(SHORT_PREFIX));
        let (token, draft) = self.addresses.definition(id, SHORT_PREFIX);
        let window = Window {
            before: SHORT_PREFIX,
            system,
            ..Window::new(id, Sort::Code, draft, storage, (!draft).into())
        };
        // Both windows are always made, so that ids do not depend on the plan.
        let runs_as = Id(id.0 + u32::from(token != draft));
        let lot = self.add_lot(machine, Window { address: token, runs_as, ..window }, Content::Definition);
        machine.memory.add(Window { runs_as, ..window });
        machine.memory.publish(id, self.addresses.is_kept(id));
        (self.lots[lot].window, self.lots[lot].item.is_draft) = (runs_as, token != draft);
        self.open[2] = Open { lot, here: draft.wrapping_sub(SHORT_PREFIX) };
        self.resume(machine);
        Ok(id)
    }

    /// Ends the open definition's code at HERE, and gives its size.
    pub fn finish_code(&mut self, machine: &mut Machine) -> u16 {
        let is_code = self.lot(Filling::Definition).item.content == Content::Definition;
        let size = self.offset(machine, Filling::Definition);
        if is_code {
            let lot = self.lot_mut(Filling::Definition);
            lot.size = size;
            [lot.item.id, Id(lot.item.id.0 + 1)]
                .into_iter()
                .for_each(|id| machine.memory.window_mut(id).reach = size.into());
            self.addresses.end_code(size);
            self.code_storage += usize::from(SHORT_PREFIX) + usize::from(size);
        }
        size
    }

    /// Moves HERE back to where the open definition had got, after the kernel has dropped that.
    pub fn abandon_code(&mut self, machine: &mut Machine) {
        if self.filling == Filling::Definition {
            let window = *machine.memory.window(self.lot(Filling::Definition).window);
            let written =
                (window.storage..).take_while(|&index| machine.memory.has(index, mark::WRITTEN)).count();
            machine.set_cell(machine.at.dp, window.address.saturating_add(written as u16));
        } else {
            // The kernel has overwritten the HERE of the data, which is as it was when that was entered.
            self.resume(machine);
        }
        self.finish_code(machine);
    }

    /// The source is about to see HERE, or to lay something there.
    pub fn note_use(&mut self, machine: &mut Machine, sees_here: bool) -> Result<(), Shortage> {
        let Filling::Data(space) = self.filling else { return Ok(()) };
        let position = self.position.take();
        let begins_table = space == Space::Rom && std::mem::take(&mut self.is_fresh) && sees_here;
        if position.is_some() || begins_table {
            let item = &self.lot(self.filling).item;
            self.divide(machine, item.system, position.map_or(item.place, |(_, place)| place))?;
            self.lot_mut(self.filling).item.position =
                position.map(|(position, _)| position).unwrap_or_default();
        }
        if sees_here {
            let offset = self.offset(machine, self.filling);
            let lot = self.lot_mut(self.filling);
            (lot.began_with_here, lot.last_here) = (lot.began_with_here || offset == 0, Some(offset));
        }
        Ok(())
    }

    /// ALLOT is about to move HERE by the top cell, which must not pass its tags on to HERE.
    pub fn note_allot(&mut self, machine: &mut Machine) {
        let amount = machine.pop();
        machine.push(amount.value);
        let (offset, mut from) = (self.offset(machine, self.filling), machine.number(amount).from);
        let lot = self.lot_mut(self.filling);
        let own = from.iter().position(|&id| id == lot.item.id).map(|index| from.remove(index));
        if own.is_some() && from.is_empty() {
            lot.padding = Some((offset, offset.wrapping_add(amount.value)));
        }
        lot.item.needs.extend(from);
    }

    /// The bytes of RAM that the board will have free if nothing more is laid.
    pub fn free_ram(&self, machine: &Machine) -> Cell {
        let (ram, end) = (Filling::Data(Space::Ram), self.heap_start(machine));
        let is_kept = self.addresses.is_kept(self.lot(ram).item.id);
        let here =
            if is_kept { self.here(machine, ram) } else { self.addresses.data[Space::Ram as usize].kept };
        let here = if here > end && !self.is_exact { self.free_ram.0 } else { here.max(self.free_ram.0) };
        Cell { value: end.saturating_sub(here), tags: [Tag::from(self.heap); 2] }
    }

    /// Whether this many more bytes at HERE would not be in the board's RAM.
    pub fn exceeds_ram(&self, machine: &Machine, wanted: u16) -> bool {
        self.filling == Filling::Data(Space::Ram) && wanted > self.free_ram(machine).value
    }

    /// Fails unless HERE can rise by this much. Until the linker has had its say, data may pass
    /// the end of RAM, since some of it may be dropped or go elsewhere.
    pub fn check_room(&self, machine: &Machine, wanted: u16) -> Result<(), Shortage> {
        let item = &self.lot(self.filling).item;
        if self.is_exact && self.exceeds_ram(machine, wanted) {
            Err(Shortage::Ram((wanted - self.free_ram(machine).value).into()))
        } else if self.here(machine, self.filling).checked_add(wanted).is_some() {
            Ok(())
        } else if self.addresses.has_restarted(item.id) {
            Err(Shortage::Beyond(
                item.space(),
                u32::from(self.offset(machine, self.filling)) + u32::from(wanted),
            ))
        } else {
            Err(Shortage::Addresses(item.id))
        }
    }

    /// Moves HERE up, and gives the index in storage where it was.
    pub fn advance(&mut self, machine: &mut Machine, bytes: u16) -> Result<usize, Shortage> {
        self.check_room(machine, bytes)?;
        let index = machine.memory.window(self.lot(self.filling).window).storage;
        let index = index + usize::from(self.offset(machine, self.filling));
        machine.set_cell(machine.at.dp, machine.cell(machine.at.dp).plus(bytes));
        Ok(index)
    }

    /// Each item, and its size so far.
    pub fn sizes(&self, machine: &Machine) -> impl Iterator<Item = (&Item, u16)> {
        let open =
            SPACES.map(|space| (self.open[space as usize].lot, self.offset(machine, Filling::Data(space))));
        self.lots.iter().enumerate().map(move |(index, lot)| {
            (&lot.item, open.iter().find(|(own, _)| *own == index).map_or(lot.size, |(_, size)| *size))
        })
    }
}
