//! The board that a driver is tried out on. Its ROM is the largest free stretch of the upper
//! addresses, so that a whole kernel has somewhere to stand however small the real ROM is.

use super::{Board, Region};

const LOWEST: u16 = 0x8000;

impl Board {
    /// Only a device's registers count as taken, not their mirrors.
    pub fn bench(&self) -> Self {
        let start = self.ram.end().max(LOWEST.min(self.rom.start).into());
        let from = |start: u32| Region { start: start as u16, size: 0x1_0000 - start };
        let mut holes: Vec<Region> = self.devices.iter().map(|device| device.registers()).collect();
        holes.retain(|hole| u32::from(hole.start) >= start);
        let largest = from(start).without(&holes).into_iter().max_by_key(|span| span.size);
        let rom = from(largest.map_or(start, |span| span.start.into()));
        holes.retain(|hole| hole.start > rom.start);
        Self { rom, rom_holes: holes, loaded: None, ..self.clone() }
    }
}
