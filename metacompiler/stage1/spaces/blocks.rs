//! Items that are not laid at HERE: headers, messages, placed files and segments of assembly.

use super::here::{Shortage, Spaces};
use super::lot::Lot;
use crate::stage1::machine::{Byte, Cell, Machine, Region, Sort, Window};
use crate::stage1::program::{Content, Id, Item, Position, Space};

impl Spaces {
    pub(super) fn add_sundry(
        &mut self,
        machine: &mut Machine,
        (sort, content): (Sort, Content),
        address: u16,
        size: u16,
        system: bool,
    ) -> Result<Id, Shortage> {
        self.check_storage(Region::Sundry, self.sundry_storage, Space::Rom)?;
        let id = machine.memory.next_id();
        self.add_lot(
            machine,
            Window { system, ..Window::new(id, sort, address, self.sundry_storage, size.into()) },
            content,
        );
        self.sundry_storage += usize::from(size);
        Ok(id)
    }

    /// Adds an item that is not laid at HERE. It has the description of `like`.
    pub fn add_block(&mut self, machine: &mut Machine, like: Item, size: u16) -> Result<Cell, Shortage> {
        let (id, space) = (machine.memory.next_id(), like.space());
        let address =
            if let Position::At(address) = like.position { address } else { self.addresses.block(id, size) };
        self.add_sundry(machine, (Sort::Block(space), like.content), address, size, like.system)?;
        let is_kept = self.addresses.is_kept(id);
        if matches!(like.position, Position::At(_)) || !self.addresses.plan.is_first() && is_kept {
            machine.memory.publish(id, true);
        }
        self.lots.pop();
        self.lots.push(Lot { size, ..Lot::new(Item { id, address, ..like }, id) });
        Ok(Cell::pointer(id, address))
    }

    /// The same, with its contents.
    pub fn add_bytes(
        &mut self,
        machine: &mut Machine,
        like: Item,
        bytes: Vec<impl Into<Byte>>,
    ) -> Result<Cell, Shortage> {
        let storage = self.sundry_storage;
        let start = self.add_block(machine, like, bytes.len() as u16)?;
        machine.memory.set_all(storage, bytes);
        Ok(start)
    }

    /// The same for bytes of the system's in ROM.
    pub fn add_system_bytes(
        &mut self,
        machine: &mut Machine,
        name: &str,
        bytes: Vec<Byte>,
    ) -> Result<Cell, Shortage> {
        let like =
            Item { name: name.into(), system: true, ..Item::new(Id::NONE, Content::Block(Space::Rom), 0) };
        self.add_bytes(machine, like, bytes)
    }

    /// Adds the header of one of the kernel's words, and gives its name token.
    pub fn add_header(&mut self, machine: &mut Machine, bytes: Vec<Byte>) -> Result<Cell, Shortage> {
        let (id, storage, size) = (machine.memory.next_id(), self.sundry_storage, bytes.len() as u16);
        let address = self.addresses.header(id, size);
        self.add_sundry(machine, (Sort::Header, Content::Header), address, size, true)?;
        machine.memory.set_all(storage, bytes);
        Ok(Cell::pointer(id, address))
    }
}
