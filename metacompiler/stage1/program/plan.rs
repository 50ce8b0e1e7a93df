//! What the linker tells stage one, so that the source sees each thing where it is to lie.

use std::collections::{BTreeMap, BTreeSet};

use super::address::Id;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// Of all that is kept. The first reading has none.
    pub addresses: BTreeMap<Id, u16>,
    /// Data that begins where the last kept data of its space ends, however long that turns out.
    pub follows: BTreeSet<Id>,
    /// Definitions whose code will be replaced, so that only their tokens need be at their addresses.
    pub replaced: BTreeSet<Id>,
    /// Definitions that are to check the stacks, whatever their source has asked for.
    pub checked: BTreeSet<Id>,
    /// The stretch of RAM that the board's own HERE and the heap share.
    pub free_ram: Option<(u16, u16)>,
    /// Where RAM ends and ROM begins, if they share their memory.
    pub split: Option<u16>,
    /// New addresses for data that is dropped. Other such data follows the last.
    pub dropped: BTreeMap<Id, u16>,
    /// How far all else that is dropped has been moved since the first reading.
    pub shift: u16,
}

impl Plan {
    pub fn is_first(&self) -> bool {
        self.addresses.is_empty()
    }
}
