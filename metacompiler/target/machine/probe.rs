//! What the debugger, the profiler and the checks see of a running computer: each instruction,
//! with the memory that it touched.
//!
//! A watched run has a bus of its own, and so its own copy of the CPU core. A plain run pays nothing.

use std::ops::Range;

use mos6502::instruction::AddressingMode;
use mos6502::registers::Registers;

use super::bus::Bus;
use super::chip::Chip;
use super::memory::{Memory, cell_at};
use super::processor::{Executed, Wiring};
use crate::foundations::isa::named::RTI;

/// Offsets from the address of a simulator's console.
const STORAGE: Range<u16> = 0x10..0x20;
/// The bytes that the CPU pushes when it takes an interrupt.
const INTERRUPT_FRAME: u8 = 3;

/// A read or a write of data. Fetching an instruction is neither.
#[derive(Clone, Copy)]
pub struct Access {
    pub address: u16,
    pub is_write: bool,
    /// What memory held before.
    pub old: u8,
}

/// An instruction that has just run, or an interrupt that has just been taken.
pub struct Step<'a> {
    pub before: Registers,
    pub after: Registers,
    /// An interrupt has none.
    pub opcode: Option<u8>,
    /// The operand, if the mode is `zp,x`.
    pub indexed: Option<u8>,
    /// From reset to the end of this step.
    pub cycles: u64,
    pub accesses: &'a [Access],
    /// Whether it has had a device use the host's files. What that has changed in memory is among the accesses.
    pub used_storage: bool,
    pub memory: &'a Memory,
}

impl Step<'_> {
    /// The next instruction, unless it has been arrived at already and an interrupt came first.
    pub fn arrival(&self) -> Option<u16> {
        (self.opcode != Some(RTI)).then_some(self.after.program_counter)
    }

    /// The code of the exception, where the kernel throws one.
    pub fn thrown(&self) -> i16 {
        i16::from_le_bytes([self.after.accumulator, self.after.index_y])
    }

    pub fn byte(&self, address: u16) -> u8 {
        self.memory[usize::from(address)]
    }

    pub fn cell(&self, address: u16) -> u16 {
        cell_at(self.memory, address)
    }
}

pub trait Probe {
    /// Gives `true` to pause the run before the next step.
    fn pauses_after(&mut self, step: &Step) -> bool;
}

impl<F: FnMut(&Step) -> bool> Probe for F {
    fn pauses_after(&mut self, step: &Step) -> bool {
        self(step)
    }
}

/// A probe during one run.
pub(super) struct Tap<'a> {
    probe: &'a mut dyn Probe,
    accesses: Vec<Access>,
    /// The registers of the storage devices.
    commands: Range<u16>,
    used_storage: bool,
    card_transfers: u64,
    pub paused: bool,
}

impl<'a> Tap<'a> {
    pub fn new(probe: &'a mut dyn Probe, bus: &Bus) -> Self {
        let console = bus.devices.console();
        let base = console.device.address;
        let commands = match (&console.chip, console.host_registers()) {
            (_, Some(&[.., call])) => call..call + 1,
            (Chip::Virtual { .. }, _) => base.saturating_add(STORAGE.start)..base.saturating_add(STORAGE.end),
            _ => 0..0,
        };
        let card_transfers = bus.devices.wires.transfers();
        Self { probe, commands, accesses: Vec::new(), used_storage: false, card_transfers, paused: false }
    }

    /// Reports an interrupt, if one has been taken since the registers were `before`.
    pub fn look_for_interrupt(&mut self, before: Registers, after: Registers, cycles: u64, memory: &Memory) {
        if after.stack_pointer.0 != before.stack_pointer.0.wrapping_sub(INTERRUPT_FRAME) {
            return;
        }
        let pushed = |index| {
            let address = 0x100 | u16::from(before.stack_pointer.0.wrapping_sub(index));
            Access { address, is_write: true, old: memory[usize::from(address)] }
        };
        let accesses: Vec<_> = (0..INTERRUPT_FRAME).map(pushed).collect();
        let step = Step {
            before,
            after,
            opcode: None,
            indexed: None,
            cycles,
            accesses: &accesses,
            used_storage: false,
            memory,
        };
        self.paused = self.probe.pauses_after(&step);
    }
}

/// A bus with a probe on it.
pub(super) struct Tapped<'a, 'b> {
    pub bus: &'a mut Bus,
    pub tap: &'a mut Tap<'b>,
}

impl Tapped<'_, '_> {
    fn note(&mut self, address: u16, is_write: bool) {
        self.tap.accesses.push(Access { address, is_write, old: self.bus.memory()[usize::from(address)] });
    }

    /// A write that may have a device fill memory. A machine's own ROM has used a file only if it has changed.
    #[cold]
    fn command(&mut self, address: u16, value: u8) {
        use mos6502::memory::Bus as _;
        let (old, chip) = (self.bus.memory().to_vec(), self.bus.devices.console().chip.clone());
        self.bus.set_byte(address, value);
        self.tap.used_storage =
            matches!(chip, Chip::Virtual { .. }) || chip != self.bus.devices.console().chip;
        if self.tap.used_storage {
            let changed =
                (0..=u16::MAX).zip(old).zip(self.bus.memory()).filter(|((_, old), new)| old != *new);
            self.tap.accesses.extend(changed.map(|((address, old), _)| Access {
                address,
                is_write: true,
                old,
            }));
        }
    }

    /// The decoder reads pointers past the bus.
    fn note_pointer(&mut self, mode: AddressingMode, operand: u16, x: u8) {
        use AddressingMode::*;
        let in_page = |at: u16| [at, at & 0xFF00 | at.wrapping_add(1) & 0xFF];
        let plain = |at: u16| [at, at.wrapping_add(1)];
        let bytes = match mode {
            ZeroPageIndirect | IndirectIndexedY => in_page(operand & 0xFF),
            IndexedIndirectX => in_page(operand.wrapping_add(x.into()) & 0xFF),
            BuggyIndirect => in_page(operand),
            Indirect => plain(operand),
            AbsoluteIndexedIndirect => plain(operand.wrapping_add(x.into())),
            _ => return,
        };
        bytes.into_iter().for_each(|address| self.note(address, false));
        self.tap.accesses.rotate_right(bytes.len());
    }
}

impl mos6502::memory::Bus for Tapped<'_, '_> {
    fn get_byte(&mut self, address: u16) -> u8 {
        self.note(address, false);
        self.bus.get_byte(address)
    }

    fn set_byte(&mut self, address: u16, value: u8) {
        self.note(address, true);
        match self.tap.commands.contains(&address) {
            true => self.command(address, value),
            false => self.bus.set_byte(address, value),
        }
    }
}

impl Wiring for Tapped<'_, '_> {
    #[inline(always)]
    fn bus(&mut self) -> &mut Bus {
        self.bus
    }

    #[inline(always)]
    fn executed(&mut self, Executed { before, after, opcode, mode, cycles }: Executed) {
        let operand = cell_at(self.bus.memory(), before.program_counter.wrapping_add(1));
        self.note_pointer(mode, operand, before.index_x);
        let indexed = matches!(mode, AddressingMode::ZeroPageX).then_some(operand as u8);
        let (accesses, memory) = (&self.tap.accesses, self.bus.memory());
        let transfers = self.bus.devices.wires.transfers();
        let used_card = std::mem::replace(&mut self.tap.card_transfers, transfers) != transfers;
        let used_storage = std::mem::take(&mut self.tap.used_storage) || used_card;
        let step =
            Step { before, after, opcode: Some(opcode), indexed, cycles, accesses, used_storage, memory };
        if self.tap.probe.pauses_after(&step) {
            self.tap.paused = true;
            self.bus.deadline = 0;
        }
        self.tap.accesses.clear();
    }
}
