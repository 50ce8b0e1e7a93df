//! The `mos6502` core in a tight loop: it runs on a bus until the deadline, or until it meets an
//! instruction that the computer must look at.

use mos6502::Variant;
use mos6502::cpu::CPU;
use mos6502::instruction::{AddressingMode, Nmos6502, W65C02S};
use mos6502::memory::Bus as _;
use mos6502::registers::{Registers, StackPointer, Status};

use super::bus::Bus;
use super::decode::{self, Opcodes, Trap};
use super::sheet::{self, Correction, Faults};
use crate::foundations::isa::Cpu;

/// A CPU. It counts cycles from its first instruction.
#[derive(Clone)]
pub struct Processor {
    pub cpu: Cpu,
    pub registers: Registers,
    pub cycles: u64,
    opcodes: Opcodes,
    faults: [Faults; 256],
}

/// Why [`Processor::run`] returned.
pub enum Pause {
    Deadline,
    Trap(Trap),
    /// An instruction left the program counter where it was.
    SameAddress,
}

/// An instruction that has run.
pub struct Executed {
    pub before: Registers,
    pub after: Registers,
    pub opcode: u8,
    pub mode: AddressingMode,
    pub cycles: u64,
}

/// What the core is connected to: the bus alone, or the bus with a probe on it.
pub trait Wiring: mos6502::memory::Bus {
    fn bus(&mut self) -> &mut Bus;

    #[inline(always)]
    fn executed(&mut self, _: Executed) {}
}

impl Wiring for &mut Bus {
    #[inline(always)]
    fn bus(&mut self) -> &mut Bus {
        self
    }
}

impl Processor {
    /// The CPU just after a reset, which sets only the interrupt flag and, on a 65C02, the decimal flag.
    pub fn new(cpu: Cpu, entry: u16, noise: [u8; 5], trap_brk: bool) -> Self {
        let [accumulator, index_x, index_y, stack_pointer, flags] = noise;
        let mut status =
            Status::from_bits_truncate(flags) | Status::PS_DISABLE_INTERRUPTS | Status::PS_UNUSED;
        status.set(Status::PS_DECIMAL_MODE, cpu == Cpu::Nmos);
        let registers = Registers {
            accumulator,
            index_x,
            index_y,
            stack_pointer: StackPointer(stack_pointer),
            program_counter: entry,
            status,
            ..Registers::new()
        };
        let opcodes = decode::opcodes(cpu, trap_brk);
        Self { cpu, registers, cycles: 0, faults: sheet::faults(cpu, &opcodes, false), opcodes }
    }

    pub fn count_as_c65(&mut self) {
        self.faults = sheet::faults(self.cpu, &self.opcodes, true);
    }

    pub fn interrupts_disabled(&self) -> bool {
        self.registers.status.contains(Status::PS_DISABLE_INTERRUPTS)
    }

    pub fn push(&mut self, mut bus: &mut Bus, bytes: &[u8]) {
        for &byte in bytes {
            bus.set_byte(self.registers.stack_pointer.to_u16(), byte);
            self.registers.stack_pointer.decrement();
        }
    }

    /// Takes an interrupt through the vector at this address.
    pub fn interrupt(&mut self, vector: u16, mut bus: &mut Bus) {
        let [low, high] = self.registers.program_counter.to_le_bytes();
        let flags = (self.registers.status | Status::PS_UNUSED).difference(Status::PS_BRK);
        self.push(bus, &[high, low, flags.bits()]);
        self.registers.status.insert(Status::PS_DISABLE_INTERRUPTS);
        if self.cpu == Cpu::Cmos {
            self.registers.status.remove(Status::PS_DECIMAL_MODE);
        }
        self.registers.program_counter = u16::from_le_bytes([bus.get_byte(vector), bus.get_byte(vector + 1)]);
        self.cycles += 7;
    }

    /// Runs whole instructions while the cycle count is below the bus's deadline.
    pub fn run(&mut self, bus: impl Wiring) -> Pause {
        match self.cpu {
            Cpu::Nmos => self.run_as(Nmos6502, bus),
            Cpu::Cmos => self.run_as(W65C02S, bus),
        }
    }

    /// The core is a local here, and has one call site, so that its state can stay in host registers.
    #[inline(never)]
    fn run_as(&mut self, variant: impl Variant, bus: impl Wiring) -> Pause {
        let mut core = CPU::new(bus, variant);
        (core.registers, core.cycles) = (self.registers, self.cycles);
        let pause = loop {
            let bus = core.memory.bus();
            bus.now = core.cycles;
            if core.cycles >= bus.deadline {
                break Pause::Deadline;
            }
            let before = core.registers;
            let opcode = bus.memory()[usize::from(before.program_counter)];
            let (instruction, mode) = match self.opcodes[usize::from(opcode)] {
                Ok(decoded) => decoded,
                Err(trap) => break Pause::Trap(trap),
            };
            let operand = decode::operand(mode, &mut core.registers, bus.memory());
            let faults = self.faults[usize::from(opcode)];
            let correction = (faults != 0).then(|| {
                Correction::foresee((self.cpu, faults), (instruction, operand), &core.registers, bus)
            });
            core.execute_instruction((instruction, mode, operand));
            if let Some(correction) = correction {
                correction.apply(&mut core.registers, &mut core.cycles);
            }
            core.memory.executed(Executed {
                before,
                after: core.registers,
                opcode,
                mode,
                cycles: core.cycles,
            });
            if core.registers.program_counter == before.program_counter {
                break Pause::SameAddress;
            }
        };
        (self.registers, self.cycles) = (core.registers, core.cycles);
        pause
    }
}
