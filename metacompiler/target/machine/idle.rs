//! Tells a program that waits for input from one that only polls while it works.
//!
//! The computer is deterministic. So if its whole state at one empty poll equals its state at an
//! earlier one, with no input or output between, it will loop for ever. Keeping the state of polls
//! 2, 4, 8, ... and comparing each later poll with it finds a loop of any length (Brent's method),
//! including one that spins a counter of 8 or 16 bits.
//!
//! A program that runs other tasks while it waits never repeats. It says that it waits by two NOPs after
//! the call that polls.

use mos6502::registers::Registers;

use super::bus::Bus;
use super::chip::Chip;
use super::decode::OFFICIAL_NOP;
use crate::foundations::isa::named::JSR;

/// Empty polls in a row that count as waiting though no state repeats, for ROMs that spin a wide
/// counter or a random number generator while they wait.
pub const PATIENCE: u64 = 10_000_000;

/// A program that says so waits once it has been silent for this many cycles, and then again at this interval.
const SILENCE: u64 = 200_000;
const INTERVAL: u64 = 2000;
/// The bytes of return stack that may lie above that call's return address.
const DRIVERS_STACK: usize = 10;

/// The state at an earlier poll.
#[derive(Clone, Default)]
pub struct IdleWatch {
    registers: Registers,
    ram: Vec<u8>,
    chips: Vec<Chip>,
    /// Where RAM last differed. A working program mostly differs there again, which saves a search.
    difference: usize,
    /// Whether the last wait was one that the program has declared, and when that was.
    pub works_meanwhile: bool,
    declared_at: u64,
}

impl IdleWatch {
    /// Whether the program waits. Must be called after every empty poll.
    pub fn is_waiting(&mut self, registers: &Registers, bus: &Bus) -> bool {
        let polls = bus.console().empty_polls;
        if polls >= PATIENCE || (polls > 2 && self.repeats(registers, bus)) {
            self.works_meanwhile = false;
            return true;
        }
        let is_due = bus.now >= (bus.console().quiet_since + SILENCE).max(self.declared_at + INTERVAL);
        if is_due && !bus.devices.wires.has_keys() && declares_wait(registers, bus) {
            (self.works_meanwhile, self.declared_at) = (true, bus.now);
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

fn declares_wait(registers: &Registers, bus: &Bus) -> bool {
    let memory = bus.memory();
    let stack = &memory[usize::from(registers.stack_pointer.to_u16()) + 1..0x200];
    stack.windows(2).take(DRIVERS_STACK).any(|pair| {
        let call = usize::from(u16::from_le_bytes([pair[0], pair[1]]).wrapping_sub(2));
        matches!(memory[call..], [JSR, _, _, OFFICIAL_NOP, OFFICIAL_NOP, ..])
    })
}
