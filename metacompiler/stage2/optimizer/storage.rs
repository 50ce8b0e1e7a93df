//! What the whole program has shown of its data.

use std::collections::BTreeMap;
use std::ops::Range;

use super::ir::Width;
use crate::stage1::program::Id;

#[derive(Clone, Default, PartialEq)]
pub struct Storage {
    /// The first and the last address of each table that no access leaves.
    pub tables: BTreeMap<Id, (u16, u16)>,
    /// The bytes that never change.
    pub constants: BTreeMap<u16, u8>,
    /// The variables that have been moved to the end of the zero page.
    pub variables: Range<u16>,
    /// The first of those, which nothing reaches through a pointer and no interrupt handler uses.
    pub private: Range<u16>,
}

impl Storage {
    pub fn constant(&self, address: u16, width: Width) -> Option<u16> {
        let byte = |offset: u16| self.constants.get(&address.wrapping_add(offset)).copied();
        Some(u16::from_le_bytes([byte(0)?, if width == Width::Cell { byte(1)? } else { 0 }]))
    }
}
