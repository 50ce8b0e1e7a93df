//! A run of addresses.

use std::fmt;

/// `size` bytes from `start`. Displays as `$8000-$FFFF`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Region {
    pub start: u16,
    pub size: u32,
}

impl Region {
    /// One past the last byte.
    pub fn end(&self) -> u32 {
        u32::from(self.start) + self.size
    }

    pub fn contains(&self, address: u16) -> bool {
        address >= self.start && u32::from(address) < self.end()
    }

    /// Whether all of `other` lies in this region.
    pub fn encloses(&self, other: Region) -> bool {
        other.start >= self.start && other.end() <= self.end()
    }

    pub fn overlaps(&self, other: Region) -> bool {
        u32::from(self.start) < other.end() && u32::from(other.start) < self.end()
    }

    /// Each address, ascending.
    pub fn addresses(&self) -> impl Iterator<Item = u16> + use<> {
        (u32::from(self.start)..self.end()).map(|address| address as u16)
    }
}

impl fmt::Display for Region {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "${:04X}-${:04X}", self.start, self.end().saturating_sub(1))
    }
}
