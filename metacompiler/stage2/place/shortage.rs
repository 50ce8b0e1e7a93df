//! What there was no room for.

use crate::stage1::program::Space;

#[derive(Clone, Debug)]
pub struct Shortage {
    pub space: Space,
    /// The bytes that found no place, and the free bytes that were of no use to them.
    pub unplaced: u32,
    pub free: u32,
    /// The name and the size of the largest thing among them.
    pub largest: (String, u32),
}

impl Shortage {
    pub fn none(space: Space) -> Self {
        Self { space, unplaced: 0, free: 0, largest: Default::default() }
    }

    pub fn add(&mut self, name: &str, size: u32) {
        self.unplaced += size;
        if size > self.largest.1 {
            self.largest = (name.into(), size);
        }
    }

    /// How much more room is needed, at the least.
    pub fn lack(&self) -> u32 {
        self.unplaced.saturating_sub(self.free).max(1)
    }

    /// `Ok` if everything found a place.
    pub fn check(self, free: u32) -> Result<(), Self> {
        if self.unplaced == 0 { Ok(()) } else { Err(Self { free, ..self }) }
    }
}
