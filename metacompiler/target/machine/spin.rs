//! Finds a loop that does nothing but wait, where `idle` cannot: because a timer keeps changing the
//! state, or because the loop only watches memory that the serial interrupt fills.
//!
//! Now and then the program is followed for a few instructions. If they store nothing, touch no
//! device but to poll the console in vain, and come back to the same state, it spins.

use mos6502::registers::Registers;

use super::bus::Bus;
use crate::foundations::isa::{self, Cpu, Mnemonic, Mode};

/// The cycles between two looks, and the most instructions in one.
const INTERVAL: u64 = 1999;
const LONGEST_LOOP: u32 = 64;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Spin {
    OnConsole,
    OnMemory,
}

/// The state at the start of a look.
#[derive(Clone)]
struct Start {
    registers: Registers,
    stack: Vec<u8>,
    accesses: u64,
    polls: u64,
    steps: u32,
}

#[derive(Clone, Default)]
pub struct SpinWatch {
    next_look: u64,
    start: Option<Start>,
    /// What the last look found.
    pub found: Option<Spin>,
}

impl SpinWatch {
    /// The cycle at which `look` must next be called.
    pub fn deadline(&self) -> u64 {
        self.next_look
    }

    pub fn give_up(&mut self, now: u64) {
        if self.start.take().is_some() {
            self.next_look = now + INTERVAL;
        }
    }

    /// Called between instructions.
    pub fn look(&mut self, cpu: Cpu, registers: &Registers, now: u64, bus: &Bus) -> Option<Spin> {
        if now < self.next_look {
            return None;
        }
        self.next_look = now + 1;
        let stack = &bus.memory()[usize::from(registers.stack_pointer.to_u16()) + 1..0x200];
        let (accesses, polls) = (bus.devices.accesses, bus.console().empty_polls);
        let start = self.start.get_or_insert_with(|| Start {
            registers: *registers,
            stack: stack.into(),
            accesses,
            polls,
            steps: 0,
        });
        let only_polled = polls.checked_sub(start.polls) == Some(accesses - start.accesses);
        let repeats = only_polled && start.steps > 0 && *registers == start.registers && stack == start.stack;
        let spin = if polls > start.polls { Spin::OnConsole } else { Spin::OnMemory };
        start.steps += 1;
        let opcode = bus.memory()[usize::from(registers.program_counter)];
        if repeats || !only_polled || start.steps > LONGEST_LOOP || stores(cpu, opcode) {
            self.give_up(now);
        }
        self.found = repeats.then_some(spin);
        self.found
    }
}

/// Whether an instruction writes to memory, other than by pushing.
fn stores(cpu: Cpu, opcode: u8) -> bool {
    use Mnemonic::*;
    /// The column of RMB and SMB.
    const BIT_STORES: u8 = 0x07;
    match isa::decode(cpu, opcode) {
        Some((Sta | Stx | Sty | Stz | Tsb | Trb, _)) => true,
        Some((Inc | Dec | Asl | Lsr | Rol | Ror, mode)) => mode != Mode::Accumulator,
        _ => opcode & 0x0F == BIT_STORES,
    }
}
