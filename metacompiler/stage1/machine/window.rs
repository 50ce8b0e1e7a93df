//! Windows: where in storage the addresses of an item lead.

use crate::stage1::program::{Id, Space};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Sort {
    /// What the host lends: a line of source, or a header.
    #[default]
    Lent,
    Routine,
    Variable,
    Code,
    Header,
    Data(Space),
    Block(Space),
    Heap,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Window {
    pub sort: Sort,
    pub system: bool,
    /// The item that it shows. A definition has one window for its token and may have one for its draft.
    pub item: Id,
    /// The window under whose addresses its code runs.
    pub runs_as: Id,
    pub address: u16,
    /// The index in storage of that address.
    pub storage: usize,
    /// How far it reaches below that address, and from it. While it grows, that is as far as it could.
    pub before: u16,
    pub reach: u32,
}

impl Window {
    pub fn new(item: Id, sort: Sort, address: u16, storage: usize, reach: u32) -> Self {
        Self { sort, item, runs_as: item, address, storage, reach, ..Self::default() }
    }

    #[inline]
    pub fn index(&self, address: u16) -> Option<usize> {
        let offset = address.wrapping_sub(self.address).wrapping_add(self.before);
        (u32::from(offset) < self.reach + u32::from(self.before))
            .then(|| self.storage + usize::from(offset) - usize::from(self.before))
    }

    /// The same for an address on either side of it.
    pub fn index_nearby(&self, address: u16) -> Option<usize> {
        self.storage.checked_add_signed(address.wrapping_sub(self.address).cast_signed().into())
    }

    pub fn holds(&self, index: usize) -> bool {
        (self.storage - usize::from(self.before)..self.storage + self.reach as usize).contains(&index)
    }

    pub fn is_users_data(&self) -> bool {
        matches!(self.sort, Sort::Data(_)) && !self.system
    }
}
