//! Addresses as facts: which item a number was computed from.

use serde::{Deserialize, Serialize};

/// Names an item. The same source gives the same thing the same id each time that it is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Id(pub u32);

impl Id {
    /// No item: an offset from this is a plain address.
    pub const NONE: Self = Self(0);
    /// More items than stage one could keep track of.
    pub const ANY: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn at(self, offset: u16) -> Address {
        Address { item: self, offset }
    }
}

/// A place in an item, wherever that comes to lie.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Address {
    pub item: Id,
    pub offset: u16,
}

/// A value as the source computed it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Number {
    pub value: u16,
    /// The items whose addresses went into it, ascending.
    pub from: Vec<Id>,
    /// Whether it is one item's address plus a constant.
    pub exact: bool,
}

impl Number {
    /// The item that it points into, or near.
    pub fn item(&self) -> Option<Id> {
        self.from.first().copied().filter(|_| self.exact)
    }
}
