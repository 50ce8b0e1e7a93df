//! Runs instructions on the CPU core, and moves the tags as the core moves the bytes.

use mos6502::Variant;
use mos6502::cpu::CPU;
use mos6502::instruction::{AddressingMode, Instruction, Nmos6502, OpInput, W65C02S};
use mos6502::memory::Bus;
use mos6502::registers::{Registers, StackPointer, Status};

use super::memory::{Fault, Memory, Region, mark};
use super::tag::{Byte, Cell, Tag};
use crate::foundations::isa::{self, Cpu, Mnemonic};
use crate::stage1::program::Id;
use crate::target::machine::decode;

pub const STACK_PAGE: usize = 0x100;

/// Why the CPU has paused.
#[derive(Clone, Copy, Debug)]
pub enum Pause {
    /// The program counter is on a hook.
    Hook,
    Access(Fault),
    /// The program counter is on something that is not code.
    Crash,
    CycleLimit,
}

#[derive(Clone, Copy)]
struct Opcode {
    instruction: Instruction,
    mode: AddressingMode,
    mnemonic: Mnemonic,
    size: u16,
    writes: bool,
}

/// The tags of the registers.
#[derive(Clone, Copy, Default)]
pub struct Shadow {
    pub a: Tag,
    pub x: Tag,
    pub y: Tag,
    carry: Tag,
}

#[derive(Clone)]
pub struct Processor {
    cpu: Cpu,
    opcodes: Box<[Option<Opcode>; 256]>,
    pub registers: Registers,
    pub shadow: Shadow,
    /// The window that the program counter is in, and what turns it into an index in storage.
    pub window: Id,
    base: usize,
    pub cycles: u64,
    pub cycle_limit: u64,
}

/// Memory as the core sees it for one instruction.
struct View<'a> {
    memory: &'a mut Memory,
    base: usize,
}

impl Bus for View<'_> {
    #[inline(always)]
    fn get_byte(&mut self, address: u16) -> u8 {
        let index = self.base.wrapping_add(address.into());
        if self.memory.marks[index] & mark::ABSENT != 0 {
            self.memory.fault.get_or_insert(Fault { address, write: false, from: None, into: None });
        }
        self.memory.bytes[index]
    }

    #[inline(always)]
    fn set_byte(&mut self, address: u16, value: u8) {
        let (index, memory) = (self.base.wrapping_add(address.into()), &mut *self.memory);
        let marks = memory.marks[index];
        if marks & (mark::ABSENT | mark::PROTECTED) != 0 {
            let in_kernel = index < Region::Kernel.storage().end && marks & mark::PROTECTED != 0;
            let into = memory.owner(index).map(|window| window.item).or(in_kernel.then_some(Memory::KERNEL));
            memory.fault.get_or_insert(Fault { address, write: true, from: None, into });
            return;
        }
        if marks & mark::WATCHED != 0 {
            memory.patched.push(index);
        }
        (memory.bytes[index], memory.marks[index]) = (value, marks & !mark::WATCHED | mark::WRITTEN);
    }
}

impl Processor {
    pub fn new(cpu: Cpu, x: u8) -> Self {
        use Mnemonic::*;
        let decoded = decode::opcodes(cpu, true);
        let opcodes = std::array::from_fn(|opcode| {
            let ((instruction, mode), (mnemonic, form)) =
                decoded[opcode].ok().zip(isa::decode(cpu, opcode as u8))?;
            let writes =
                matches!(mnemonic, Sta | Stx | Sty | Stz | Inc | Dec | Asl | Lsr | Rol | Ror | Trb | Tsb);
            Some(Opcode { instruction, mode, mnemonic, size: 1 + form.operand_size() as u16, writes })
        });
        let mut registers = Registers { index_x: x, stack_pointer: StackPointer(0xff), ..Registers::new() };
        registers.status.remove(Status::PS_DECIMAL_MODE);
        Self {
            cpu,
            opcodes: Box::new(opcodes),
            registers,
            shadow: Shadow::default(),
            window: Memory::KERNEL,
            base: 0,
            cycles: 0,
            cycle_limit: u64::MAX,
        }
    }

    /// The index in storage of the next instruction.
    pub fn position(&self) -> usize {
        self.base.wrapping_add(self.registers.program_counter.into())
    }

    pub fn jump(&mut self, memory: &mut Memory, target: Cell) {
        (self.registers.program_counter, self.window, self.base) = landing(memory, target);
    }

    /// Runs to the next pause. With `past_hook`, a hook at the program counter has been served.
    pub fn run(&mut self, memory: &mut Memory, past_hook: bool) -> Pause {
        match self.cpu {
            Cpu::Nmos => self.run_as(Nmos6502, memory, past_hook),
            Cpu::Cmos => self.run_as(W65C02S, memory, past_hook),
        }
    }

    #[inline(never)]
    fn run_as(&mut self, variant: impl Variant, memory: &mut Memory, past_hook: bool) -> Pause {
        let mut core = CPU::new(View { memory, base: 0 }, variant);
        (core.registers, core.cycles) = (self.registers, self.cycles);
        let (mut shadow, mut window, mut base) = (self.shadow, self.window, self.base);
        let mut heeded = if past_hook { 0 } else { mark::HOOKED } | mark::WRITTEN;
        let pause = loop {
            let (memory, registers) = (&mut *core.memory.memory, &mut core.registers);
            let at = base.wrapping_add(registers.program_counter.into());
            let marks = memory.marks.get(at).map_or(0, |marks| marks & heeded);
            if let Some(fault) = memory.fault {
                break Pause::Access(fault);
            } else if marks != mark::WRITTEN {
                break if marks & mark::HOOKED != 0 { Pause::Hook } else { Pause::Crash };
            } else if core.cycles >= self.cycle_limit {
                break Pause::CycleLimit;
            }
            let Some(opcode) = self.opcodes[usize::from(memory.bytes[at])] else { break Pause::Crash };
            heeded |= mark::HOOKED;
            registers.program_counter = registers.program_counter.wrapping_add(opcode.size);
            let Operand { input, index, view, target } = operand(memory, registers, opcode, at);
            let target = shadow.follow(memory, registers, opcode, index, window).or(target);
            core.memory.base = view;
            core.execute_instruction((opcode.instruction, opcode.mode, input));
            if let Some(tags) = target {
                let target = Cell { value: core.registers.program_counter, tags };
                (core.registers.program_counter, window, base) = landing(core.memory.memory, target);
            }
        };
        (self.registers, self.cycles) = (core.registers, core.cycles);
        (self.shadow, self.window, self.base) = (shadow, window, base);
        pause
    }
}

/// The program counter, the window and the base with which code at an address runs.
#[inline(always)]
fn landing(memory: &mut Memory, target: Cell) -> (u16, Id, usize) {
    let (index, id) = memory.locate(target, false);
    let runs_as = memory.window(id).runs_as;
    let window = memory.window(runs_as);
    let counter = match runs_as {
        Id::NONE => target.value,
        _ => window.address.wrapping_add(index.wrapping_sub(window.storage) as u16),
    };
    (counter, runs_as, index.wrapping_sub(counter.into()))
}

struct Operand {
    input: OpInput,
    /// Where in storage the byte is that the instruction works on.
    index: usize,
    /// What turns the core's address into that index.
    view: usize,
    /// The tags of the address that it jumps to.
    target: Option<[Tag; 2]>,
}

#[inline(always)]
fn operand(memory: &mut Memory, registers: &Registers, opcode: Opcode, at: usize) -> Operand {
    use AddressingMode::*;
    let (x, y, byte) = (registers.index_x, registers.index_y, memory.bytes[at + 1]);
    let plain = |input, index| Operand { input, index, view: 0, target: None };
    let direct = |address| OpInput::UseAddress { address, page_crossed: false };
    let low_page = |address: u8| plain(direct(address.into()), address.into());
    let jump = |target: Cell| Operand { target: Some(target.tags), ..plain(direct(target.value), 0) };
    let pointer_at =
        |address: u8| Cell::of([address, address.wrapping_add(1)].map(|at| memory.byte(at.into())));
    let offset = |byte: u8| byte as i8 as u16;
    let pointer = match opcode.mode {
        Immediate => return plain(OpInput::UseImmediate(byte), at + 1),
        Relative => return plain(OpInput::UseRelative(offset(byte)), 0),
        ZeroPage => return low_page(byte),
        ZeroPageX => return low_page(byte.wrapping_add(x)),
        ZeroPageY => return low_page(byte.wrapping_add(y)),
        ZeroPageRelative => {
            return plain(
                OpInput::UseBitBranch { zp_address: byte, relative: offset(memory.bytes[at + 2]) },
                0,
            );
        }
        Absolute if matches!(opcode.mnemonic, Mnemonic::Jmp | Mnemonic::Jsr) => {
            return jump(memory.cell(at + 1));
        }
        Indirect | BuggyIndirect | AbsoluteIndexedIndirect => {
            let step = if matches!(opcode.mode, AbsoluteIndexedIndirect) { x } else { 0 };
            let (index, _) = memory.locate(memory.cell(at + 1).plus(step.into()), false);
            return jump(memory.cell(index));
        }
        Absolute => memory.cell(at + 1),
        AbsoluteX => memory.cell(at + 1).plus(x.into()),
        AbsoluteY => memory.cell(at + 1).plus(y.into()),
        ZeroPageIndirect => pointer_at(byte),
        IndexedIndirectX => pointer_at(byte.wrapping_add(x)),
        IndirectIndexedY => pointer_at(byte).plus(y.into()),
        // Implied and Accumulator; the modes that remain belong to other CPUs.
        _ => return plain(OpInput::UseImplied, 0),
    };
    let (index, _) = memory.locate(pointer, opcode.writes);
    Operand { view: index.wrapping_sub(pointer.value.into()), ..plain(direct(pointer.value), index) }
}

impl Shadow {
    /// Does to the tags what the instruction is about to do to the bytes. If it returns, gives the
    /// tags of the address.
    #[inline(always)]
    fn follow(
        &mut self,
        memory: &mut Memory,
        registers: &Registers,
        opcode: Opcode,
        index: usize,
        window: Id,
    ) -> Option<[Tag; 2]> {
        use Mnemonic::*;
        let stack =
            |depth: i8| STACK_PAGE + usize::from(registers.stack_pointer.0.wrapping_add_signed(depth));
        let (byte, origins, tags) = (memory.byte(index), &mut memory.origins, &mut memory.tags);
        let (tag, a) = (byte.tag, Byte { value: registers.accumulator, tag: self.a });
        match opcode.mnemonic {
            Lda => self.a = tag,
            Ldx => self.x = tag,
            Ldy => self.y = tag,
            Sta => tags[index] = self.a.0,
            Stx => tags[index] = self.x.0,
            Sty => tags[index] = self.y.0,
            Stz => tags[index] = Tag::PLAIN.0,
            Tax => self.x = self.a,
            Tay => self.y = self.a,
            Txa => self.a = self.x,
            Tya => self.a = self.y,
            Tsx => self.x = Tag::PLAIN,
            Pha => tags[stack(0)] = self.a.0,
            Phx => tags[stack(0)] = self.x.0,
            Phy => tags[stack(0)] = self.y.0,
            Php => tags[stack(0)] = self.carry.0,
            Pla => self.a = Tag(tags[stack(1)]),
            Plx => self.x = Tag(tags[stack(1)]),
            Ply => self.y = Tag(tags[stack(1)]),
            Plp => self.carry = Tag(tags[stack(1)]).blurred(),
            // After a branch on it, the carry is known.
            Clc | Sec | Bcc | Bcs => self.carry = Tag::PLAIN,
            Adc => (self.a, self.carry) = origins.add(self.a, tag, self.carry),
            Sbc => (self.a, self.carry) = origins.subtract(self.a, tag, self.carry),
            Cmp => self.carry = origins.subtract(self.a, tag, Tag::PLAIN).1,
            Cpx => self.carry = origins.subtract(self.x, tag, Tag::PLAIN).1,
            Cpy => self.carry = origins.subtract(self.y, tag, Tag::PLAIN).1,
            And | Ora | Eor => {
                // A plain byte of all ones or all zeros passes the other on, or wipes it out.
                let (number, other) = if tag.is_plain() { (byte, self.a) } else { (a, tag) };
                self.a = match (opcode.mnemonic, number.value) {
                    _ if !number.tag.is_plain() => origins.mix(self.a, tag),
                    (And, 0xff) | (Ora | Eor, 0) => other,
                    (And, 0) | (Ora, 0xff) => Tag::PLAIN,
                    _ => other.blurred(),
                };
            }
            Asl | Lsr | Rol | Ror => {
                let in_a = opcode.size == 1;
                let old = if in_a { self.a } else { tag }.blurred();
                let new =
                    if matches!(opcode.mnemonic, Rol | Ror) { origins.mix(old, self.carry) } else { old };
                self.carry = old;
                if in_a { self.a = new } else { tags[index] = new.0 }
            }
            Trb | Tsb => tags[index] = origins.mix(self.a, tag).0,
            Jsr => [tags[stack(-1)], tags[stack(0)]] = Tag::pair(window).map(|tag| tag.0),
            Rts => return Some([1, 2].map(|depth| Tag(tags[stack(depth)]))),
            Rti => return Some([2, 3].map(|depth| Tag(tags[stack(depth)]))),
            _ => {}
        }
        None
    }
}
