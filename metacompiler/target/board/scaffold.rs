//! The board that a stripped image is built on. Its ROM is the whole upper address space, so
//! that the compiler has somewhere to stand however small the real ROM is.

use super::{Board, Region};

/// Threaded code reaches the 32K from here with two bytes.
const LOWEST: u16 = 0x8000;

impl Board {
    /// This board with ROM from its largest free stretch of addresses upward, leaving out
    /// `reserved`. Only a device's registers count as taken, not their mirrors. A C64 has no
    /// free addresses, but its ROM can be made larger.
    pub fn scaffold(&self, reserved: Option<Region>) -> Self {
        if self.is_c64() {
            return Self { rom_holes: reserved.into_iter().collect(), ..self.clone() };
        }
        let start = self.ram.end().max(LOWEST.min(self.rom.start).into());
        let registers = self.devices.iter().map(|device| device.registers());
        let mut holes: Vec<Region> =
            registers.chain(self.rom_holes.iter().copied()).chain(reserved).collect();
        holes.retain(|hole| hole.end() > start);
        holes.sort_by_key(|hole| (hole.start, std::cmp::Reverse(hole.size)));
        holes.dedup_by(|later, earlier| earlier.encloses(*later));
        let from = |start: u32| Region { start: start as u16, size: 0x1_0000 - start };
        let mut board = Self { rom: from(start), rom_holes: holes, ..self.clone() };
        if let Some(largest) = board.rom_spans().into_iter().max_by_key(|span| span.size) {
            board.rom = from(largest.start.into());
            board.rom_holes.retain(|hole| hole.start > largest.start);
        }
        board
    }
}
