//! The computer that stage one runs on: the board's memory with a writable ROM and no devices.
//!
//! It runs until it reaches a marked address or does something that a build must not.

use std::ops::Range;

use mos6502::Variant;
use mos6502::cpu::CPU;
use mos6502::instruction::{Nmos6502, W65C02S};
use mos6502::memory::Bus;
use mos6502::registers::{Registers, StackPointer};

use super::{Platform, Symbols};
use crate::foundations::asm::Assembly;
use crate::foundations::isa::Cpu;
use crate::target::machine::decode::{self, Opcodes};
use crate::target::machine::{self, Memory};

/// Marks on an address.
const ABSENT: u8 = 1;
const PROTECTED: u8 = 2;
const UNWRITTEN: u8 = 4;
const HOOKED: u8 = 8;

pub const STACK_PAGE: u16 = 0x100;
const ERASED: u8 = 0xff;

/// Why the CPU has paused.
#[derive(Clone, Copy, Debug)]
pub enum Pause {
    /// The program counter is on a hook.
    Hook,
    /// The instruction at `pc` used an address that is absent, or wrote a protected one.
    Access {
        pc: u16,
        address: u16,
        write: bool,
    },
    /// The program counter is on something that is not code.
    Crash,
    CycleLimit,
}

#[derive(Clone)]
pub struct Cells {
    bytes: Box<Memory>,
    marks: Box<Memory>,
    /// The first forbidden access, and whether it was a write.
    fault: Option<(u16, bool)>,
}

impl Bus for &mut Cells {
    fn get_byte(&mut self, address: u16) -> u8 {
        if self.marks[usize::from(address)] & ABSENT != 0 {
            self.fault.get_or_insert((address, false));
        }
        self.bytes[usize::from(address)]
    }

    fn set_byte(&mut self, address: u16, value: u8) {
        let mark = &mut self.marks[usize::from(address)];
        if *mark & (ABSENT | PROTECTED) == 0 {
            *mark &= !UNWRITTEN;
            self.bytes[usize::from(address)] = value;
        } else {
            self.fault.get_or_insert((address, true));
        }
    }
}

/// What [`Target::lend`] covered, to be put back.
#[derive(Clone)]
pub struct Loan {
    start: u16,
    bytes: Vec<u8>,
    marks: Vec<u8>,
}

impl Loan {
    pub fn covers(&self, address: u16) -> bool {
        usize::from(address.wrapping_sub(self.start)) < self.bytes.len()
    }
}

#[derive(Clone)]
pub struct Target {
    cpu: Cpu,
    cells: Cells,
    pub registers: Registers,
    cycles: u64,
    cycle_limit: u64,
    opcodes: Opcodes,
    /// The halves of the data stack, and the value of X when it is empty.
    stack: (u8, u8, u8),
    ram_end: u32,
}

impl Target {
    pub fn new(Platform { board, kernel, .. }: Platform, at: &Symbols) -> Self {
        let empty = board.stack_cells as u8;
        let mut target = Self {
            cpu: board.cpu,
            cells: Cells { bytes: machine::noise(1), marks: Box::new([ABSENT; 0x1_0000]), fault: None },
            registers: Registers { index_x: empty, stack_pointer: StackPointer(0xff), ..Registers::new() },
            cycles: 0,
            cycle_limit: super::DEFAULT_MAX_CYCLES,
            opcodes: decode::opcodes(board.cpu, true),
            stack: (at.lo as u8, at.hi as u8, empty),
            ram_end: board.ram.end(),
        };
        target.registers.status.remove(mos6502::registers::Status::PS_DECIMAL_MODE);
        for region in board.rom_spans().into_iter().chain([board.ram]) {
            target.release(region.start.into()..region.end());
        }
        for address in
            board.ram.addresses().filter(|&address| board.is_c64() && board.device_at(address).is_some())
        {
            target.cells.marks[usize::from(address)] = ABSENT;
        }
        for (name, marks) in [
            ("ZPDATA", 0),
            ("DATA", 0),
            ("CODE", PROTECTED),
            (Assembly::COPY, PROTECTED),
            ("VECTORS", PROTECTED),
        ] {
            if let Some(segment) = kernel.segment(name) {
                let range = usize::from(segment.start)..segment.end() as usize;
                target.cells.bytes[range.clone()].copy_from_slice(&segment.bytes);
                target.cells.marks[range].fill(marks);
            }
        }
        target
    }

    /// Allows this many cycles from now.
    pub fn limit_cycles(&mut self, cycles: u64) {
        self.cycle_limit = self.cycles.saturating_add(cycles);
    }

    pub fn hook(&mut self, address: u16) {
        self.cells.marks[usize::from(address)] |= HOOKED;
    }

    /// Runs to the next pause. With `past_hook`, a hook at the program counter has been served.
    pub fn run(&mut self, past_hook: bool) -> Pause {
        match self.cpu {
            Cpu::Nmos => self.run_as(Nmos6502, past_hook),
            Cpu::Cmos => self.run_as(W65C02S, past_hook),
        }
    }

    #[inline(never)]
    fn run_as(&mut self, variant: impl Variant, past_hook: bool) -> Pause {
        let mut core = CPU::new(&mut self.cells, variant);
        (core.registers, core.cycles) = (self.registers, self.cycles);
        let mut stops = if past_hook { 0 } else { HOOKED } | UNWRITTEN | ABSENT;
        let mut pc = core.registers.program_counter;
        let pause = loop {
            if let Some((address, write)) = core.memory.fault {
                break Pause::Access { pc, address, write };
            }
            pc = core.registers.program_counter;
            let marks = core.memory.marks[usize::from(pc)] & stops;
            let (0, Ok((instruction, mode))) =
                (marks, self.opcodes[usize::from(core.memory.bytes[usize::from(pc)])])
            else {
                break if marks == HOOKED { Pause::Hook } else { Pause::Crash };
            };
            if core.cycles >= self.cycle_limit {
                break Pause::CycleLimit;
            }
            let operand = decode::operand(mode, &mut core.registers, &core.memory.bytes);
            core.execute_instruction((instruction, mode, operand));
            stops |= HOOKED;
        };
        (self.registers, self.cycles) = (core.registers, core.cycles);
        pause
    }

    pub fn memory(&self) -> &Memory {
        &self.cells.bytes
    }

    pub fn peek(&self, address: u16) -> u8 {
        self.cells.bytes[usize::from(address)]
    }

    pub fn cell(&self, address: u16) -> u16 {
        u16::from_le_bytes([self.peek(address), self.peek(address.wrapping_add(1))])
    }

    pub fn bytes(&self, start: u16, length: u16) -> Vec<u8> {
        (0..length).map(|offset| self.peek(start.wrapping_add(offset))).collect()
    }

    /// Writes as the CPU would: a forbidden write stops the next run.
    pub fn poke(&mut self, address: u16, value: u8) {
        (&mut self.cells).set_byte(address, value);
    }

    pub fn set_cell(&mut self, address: u16, value: u16) {
        self.write(address, &value.to_le_bytes());
    }

    pub fn write(&mut self, start: u16, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            self.poke(start.wrapping_add(offset as u16), byte);
        }
    }

    pub fn is_written(&self, address: u16) -> bool {
        self.cells.marks[usize::from(address)] & (UNWRITTEN | ABSENT) == 0
    }

    /// Makes memory as if it had never been written.
    pub fn release(&mut self, range: Range<u32>) {
        for address in range {
            let index = address as usize;
            if self.cells.marks[index] & PROTECTED == 0 {
                self.cells.marks[index] = UNWRITTEN;
                if address >= self.ram_end {
                    self.cells.bytes[index] = ERASED;
                }
            }
        }
    }

    /// Shows `bytes`, read-only, in place of free memory.
    pub fn lend(&mut self, start: u16, bytes: &[u8]) -> Loan {
        let range = usize::from(start)..usize::from(start) + bytes.len();
        let Cells { bytes: memory, marks, .. } = &mut self.cells;
        let loan = Loan { start, bytes: memory[range.clone()].into(), marks: marks[range.clone()].into() };
        memory[range.clone()].copy_from_slice(bytes);
        marks[range].fill(PROTECTED | UNWRITTEN);
        loan
    }

    pub fn take_back(&mut self, loan: Loan) {
        let range = usize::from(loan.start)..usize::from(loan.start) + loan.bytes.len();
        self.cells.bytes[range.clone()].copy_from_slice(&loan.bytes);
        self.cells.marks[range].copy_from_slice(&loan.marks);
    }

    /// The cells on the data stack; negative after an underflow.
    pub fn depth(&self) -> i32 {
        self.stack.2.wrapping_sub(self.registers.index_x).cast_signed().into()
    }

    fn slot(&self, index: u8) -> [u16; 2] {
        let x = self.registers.index_x.wrapping_add(index);
        [self.stack.0, self.stack.1].map(|half| half.wrapping_add(x).into())
    }

    /// The cell of the data stack that has `index` others above it.
    pub fn pick(&self, index: u8) -> u16 {
        u16::from_le_bytes(self.slot(index).map(|address| self.peek(address)))
    }

    pub fn pop(&mut self) -> u16 {
        let value = self.pick(0);
        self.registers.index_x = self.registers.index_x.wrapping_add(1);
        value
    }

    pub fn push(&mut self, value: u16) {
        self.registers.index_x = self.registers.index_x.wrapping_sub(1);
        for (address, byte) in self.slot(0).into_iter().zip(value.to_le_bytes()) {
            self.poke(address, byte);
        }
    }

    /// The text of the `c-addr u` that has `index` cells above it.
    pub fn string(&self, index: u8) -> String {
        String::from_utf8_lossy(&self.bytes(self.pick(index + 1), self.pick(index))).into_owned()
    }

    /// The return stack, newest byte first.
    pub fn return_stack(&self) -> Vec<u8> {
        let pointer = u16::from(self.registers.stack_pointer.0);
        self.bytes(STACK_PAGE + pointer + 1, 0xff - pointer)
    }

    pub fn set_return_stack(&mut self, bytes: &[u8]) {
        let pointer = 0xff - bytes.len() as u8;
        self.registers.stack_pointer.0 = pointer;
        self.write(STACK_PAGE + u16::from(pointer) + 1, bytes);
    }

    /// Pushes what makes an `rts` go to `address`.
    pub fn push_return(&mut self, address: u16) {
        for byte in address.wrapping_sub(1).to_be_bytes() {
            self.poke(self.registers.stack_pointer.to_u16(), byte);
            self.registers.stack_pointer.decrement();
        }
    }

    /// Does an `rts`.
    pub fn return_from_subroutine(&mut self) {
        let bytes = [(); 2].map(|()| {
            self.registers.stack_pointer.increment();
            self.peek(self.registers.stack_pointer.to_u16())
        });
        self.registers.program_counter = u16::from_le_bytes(bytes).wrapping_add(1);
    }
}
