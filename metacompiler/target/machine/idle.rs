//! Tells a program that waits for input from one that only polls while it works.
//!
//! The computer is deterministic. So if its whole state at one empty poll equals its state at an
//! earlier one, with no input or output between, it will loop for ever. Keeping the state of polls
//! 2, 4, 8, ... and comparing each later poll with it finds a loop of any length (Brent's method),
//! including one that spins a counter of 8 or 16 bits.

use mos6502::registers::Registers;

use super::bus::Bus;
use super::chip::Chip;

/// Empty polls in a row that count as waiting though no state repeats, for ROMs that spin a wide
/// counter or a random number generator while they wait.
pub const PATIENCE: u64 = 10_000_000;

/// The state at an earlier poll.
#[derive(Clone, Default)]
pub struct IdleWatch {
    registers: Registers,
    ram: Vec<u8>,
    chips: Vec<Chip>,
    /// Where RAM last differed. A working program mostly differs there again, which saves a search.
    difference: usize,
}

impl IdleWatch {
    /// Whether the program waits. Must be called after every empty poll.
    pub fn is_waiting(&mut self, registers: &Registers, bus: &Bus) -> bool {
        let polls = bus.console().empty_polls;
        if polls >= PATIENCE || (polls > 2 && self.repeats(registers, bus)) {
            return true;
        }
        // The first poll is skipped, so that a program that polls once for each character it prints pays nothing.
        if polls >= 2 && polls.is_power_of_two() {
            self.registers = *registers;
            bus.ram().clone_into(&mut self.ram);
            self.chips = bus.devices.chips().cloned().collect();
        }
        false
    }

    fn repeats(&mut self, registers: &Registers, bus: &Bus) -> bool {
        let ram = bus.ram();
        if *registers != self.registers || ram.get(self.difference) != self.ram.get(self.difference) {
            return false;
        }
        if !bus.devices.chips().eq(&self.chips) || bus.devices.next_timeout(bus.now).is_some() {
            return false;
        }
        if ram == self.ram {
            return true;
        }
        self.difference = ram.iter().zip(&self.ram).take_while(|(now, then)| now == then).count();
        false
    }
}
