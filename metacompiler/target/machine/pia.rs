//! A 6821 as the Apple 1 has it: a keyboard on port A, with its strobe on CA1, and a display on port B.
//!
//! The display takes a character when CB2 falls, and holds PB7 high until it is ready for the next.

use super::console::Line;

/// Bits of a control register.
const KEY_HAS_COME: u8 = 0x80;
const SELECTS_PORT: u8 = 0x04;
const SECOND_LINE: u8 = 0x38;
/// In those last: CB2 falls at a write to port B.
const HANDSHAKE: u8 = 0x20;
const SEVEN_PINS: u8 = 0x7F;
/// As on a replica. The original's display takes a sixtieth of a second.
const BUSY_CYCLES: u64 = 500;

/// As a reset leaves it. Each array has port A first.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Pia {
    control: [u8; 2],
    directions: [u8; 2],
    shown: u8,
    busy_until: u64,
}

impl Pia {
    pub fn after_wozmon() -> Self {
        Self { control: [0x27; 2], directions: [0, SEVEN_PINS], ..Self::default() }
    }

    pub fn peek(&self, address: u16, now: u64, line: &Line) -> u8 {
        let port = usize::from(address >> 1 & 1);
        match address & 3 {
            1 if !line.input.is_empty() => self.control[port] | KEY_HAS_COME,
            1 | 3 => self.control[port],
            _ if self.control[port] & SELECTS_PORT == 0 => self.directions[port],
            0 => line.input.front().copied().unwrap_or(0) | 0x80,
            _ => self.shown | u8::from(now < self.busy_until) << 7,
        }
    }

    pub fn read(&mut self, address: u16, now: u64, line: &mut Line) -> u8 {
        let value = self.peek(address, now, line);
        match address & 3 {
            0 if self.control[0] & SELECTS_PORT != 0 => _ = line.receive(),
            1 => line.poll(now),
            _ => {}
        }
        value
    }

    pub fn write(&mut self, address: u16, value: u8, now: u64, line: &mut Line) {
        let port = usize::from(address >> 1 & 1);
        match address & 3 {
            1 | 3 => self.control[port] = value & 0x3F,
            _ if self.control[port] & SELECTS_PORT == 0 => self.directions[port] = value,
            0 => {}
            _ if now < self.busy_until
                || self.directions[1] != SEVEN_PINS
                || self.control[1] & SECOND_LINE != HANDSHAKE =>
            {
                line.lost += 1;
            }
            _ => {
                (self.shown, self.busy_until) = (value & SEVEN_PINS, now + BUSY_CYCLES);
                line.transmit(self.shown, now);
            }
        }
    }
}
