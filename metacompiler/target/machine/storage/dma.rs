//! How a storage device reaches memory: it may read any address, and writes only to RAM.

use std::ops::Range;

use super::folder::Fault;
use crate::target::board::Region;
use crate::target::machine::memory::{Memory, cell_at};

/// Memory as a device sees it.
pub struct Dma<'a> {
    pub memory: &'a mut Memory,
    pub ram: &'a [Region],
}

impl Dma<'_> {
    pub fn cell(&self, address: u16) -> u16 {
        cell_at(self.memory, address)
    }

    fn span(address: u16, length: usize) -> Range<usize> {
        address.into()..usize::from(address) + length
    }

    pub fn bytes(&self, address: u16, length: usize) -> Result<&[u8], Fault> {
        self.memory.get(Self::span(address, length)).ok_or(Fault::Other)
    }

    pub fn store(&mut self, address: u16, bytes: &[u8]) -> Result<(), Fault> {
        let region = Region { start: address, size: bytes.len() as u32 };
        let is_ram = self.ram.iter().any(|span| span.encloses(region));
        let place = self.memory.get_mut(Self::span(address, bytes.len())).filter(|_| is_ram);
        place.ok_or(Fault::Other).map(|place| place.copy_from_slice(bytes))
    }
}
