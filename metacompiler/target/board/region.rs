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

    /// What is left around `holes`, which ascend, lie inside it and are apart from each other.
    pub fn without(&self, holes: &[Region]) -> Vec<Region> {
        let starts = std::iter::once(self.start.into()).chain(holes.iter().map(Region::end));
        let ends = holes.iter().map(|hole| hole.start.into()).chain([self.end()]);
        starts
            .zip(ends)
            .filter(|(start, end): &(u32, u32)| start < end)
            .map(|(start, end)| Region { start: start as u16, size: end - start })
            .collect()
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

/// A hexadecimal address, with or without `$` or `0x`.
pub fn parse_address(text: &str) -> Option<u16> {
    let digits = ["$", "0x", "0X"].iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(text);
    u16::from_str_radix(digits, 16).ok()
}
