//! Runs instructions on the CPU core, and moves the tags as the core moves the bytes.

use mos6502::Variant;
use mos6502::cpu::CPU;
use mos6502::instruction::{AddressingMode, DecodedInstr, Instruction, Nmos6502, OpInput, W65C02S};
use mos6502::memory::Bus;
use mos6502::registers::{Registers, StackPointer, Status};

use super::common;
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
    cycles: u8,
}

impl Opcode {
    #[inline(always)]
    fn size(self) -> u16 {
        1 + self.mode.extra_bytes()
    }

    #[inline(always)]
    fn writes(self) -> bool {
        use Mnemonic::*;
        matches!(self.mnemonic, Sta | Stx | Sty | Stz | Inc | Dec | Asl | Lsr | Rol | Ror | Trb | Tsb)
    }
}

/// The tags of the registers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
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
        let decoded = decode::opcodes(cpu, true);
        let opcodes = std::array::from_fn(|opcode| {
            let ((instruction, mode), (mnemonic, _)) =
                decoded[opcode].ok().zip(isa::decode(cpu, opcode as u8))?;
            Some(Opcode { instruction, mode, mnemonic, cycles: instruction.base_cycles(mode) })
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
    #[inline(never)]
    pub fn run(&mut self, memory: &mut Memory, past_hook: bool) -> Pause {
        let (mut state, mut heeded) =
            (self.state(), if past_hook { 0 } else { mark::HOOKED } | mark::WRITTEN);
        let pause = loop {
            let at = state.base.wrapping_add(state.registers.program_counter.into());
            let marks = memory.marks.get(at).map_or(0, |marks| marks & heeded);
            if let Some(fault) = memory.fault {
                break Pause::Access(fault);
            } else if marks != mark::WRITTEN {
                break if marks & mark::HOOKED != 0 { Pause::Hook } else { Pause::Crash };
            } else if state.cycles >= self.cycle_limit {
                break Pause::CycleLimit;
            }
            let byte = memory.bytes[at];
            let Some(opcode) = self.opcodes[usize::from(byte)] else { break Pause::Crash };
            heeded |= mark::HOOKED;
            // Each arm has its mnemonic and mode as constants, so that the compiler drops all other cases.
            macro_rules! dispatch {
                ($($mnemonic:ident: $($byte:literal $mode:ident),+;)+) => {
                    match byte {
                        $($($byte if !state.registers.status.contains(Status::PS_DECIMAL_MODE) => {
                            let (mnemonic, mode) = (Mnemonic::$mnemonic, AddressingMode::$mode);
                            state.step(memory, Opcode { mnemonic, mode, ..opcode }, at, None);
                        })+)+
                        _ => state = state.step_on_core(memory, opcode, at, self.cpu),
                    }
                };
            }
            common::opcodes!(dispatch);
        };
        State {
            registers: self.registers,
            shadow: self.shadow,
            window: self.window,
            base: self.base,
            cycles: self.cycles,
        } = state;
        pause
    }

    fn state(&self) -> State {
        let Self { registers, shadow, window, base, cycles, .. } = *self;
        State { registers, shadow, window, base, cycles }
    }
}

/// What an instruction changes besides memory. As a local, it can stay in the host's registers.
#[derive(Clone, Copy, Debug, PartialEq)]
struct State {
    registers: Registers,
    shadow: Shadow,
    window: Id,
    base: usize,
    cycles: u64,
}

impl State {
    /// Runs the instruction at an index in storage: on the core of a CPU, or else as a common one.
    #[inline(always)]
    fn step(&mut self, memory: &mut Memory, opcode: Opcode, at: usize, core: Option<Cpu>) {
        self.registers.program_counter = self.registers.program_counter.wrapping_add(opcode.size());
        let Operand { input, index, view, target } = operand(memory, &self.registers, opcode, at);
        let target = self.shadow.follow(memory, &self.registers, opcode, index, self.window).or(target);
        let (mut view, decoded) = (View { memory, base: view }, (opcode.instruction, opcode.mode, input));
        match core {
            Some(Cpu::Nmos) => self.execute(CPU::new(view, Nmos6502), decoded),
            Some(Cpu::Cmos) => self.execute(CPU::new(view, W65C02S), decoded),
            None => {
                let extra = common::execute(opcode.mnemonic, input, &mut self.registers, &mut view);
                self.cycles = self.cycles.wrapping_add(u64::from(opcode.cycles) + extra);
            }
        }
        if let Some(tags) = target {
            let target = Cell { value: self.registers.program_counter, tags };
            (self.registers.program_counter, self.window, self.base) = landing(memory, target);
        }
    }

    #[inline(never)]
    fn step_on_core(mut self, memory: &mut Memory, opcode: Opcode, at: usize, cpu: Cpu) -> Self {
        self.step(memory, opcode, at, Some(cpu));
        self
    }

    fn execute(&mut self, mut core: CPU<View, impl Variant>, decoded: DecodedInstr) {
        (core.registers, core.cycles) = (self.registers, self.cycles);
        core.execute_instruction(decoded);
        (self.registers, self.cycles) = (core.registers, core.cycles);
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
    let pointer_at = |at: u8| Cell::of([memory.byte(at.into()), memory.byte(at.wrapping_add(1).into())]);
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
    let (index, _) = memory.locate(pointer, opcode.writes());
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
                let in_a = opcode.size() == 1;
                let old = if in_a { self.a } else { tag }.blurred();
                let new =
                    if matches!(opcode.mnemonic, Rol | Ror) { origins.mix(old, self.carry) } else { old };
                self.carry = old;
                if in_a { self.a = new } else { tags[index] = new.0 }
            }
            Trb | Tsb => tags[index] = origins.mix(self.a, tag).0,
            Jsr => [tags[stack(-1)], tags[stack(0)]] = Tag::pair(window).map(|tag| tag.0),
            Rts => return Some([Tag(tags[stack(1)]), Tag(tags[stack(2)])]),
            Rti => return Some([Tag(tags[stack(2)]), Tag(tags[stack(3)])]),
            _ => {}
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    /// Every opcode, on random registers, tags and memory.
    #[test]
    fn a_run_does_what_the_core_does() {
        let (mut rng, mut memory) = (Rng::with_seed(1), Memory::new());
        let tags = [
            Tag::PLAIN,
            Tag::from(Memory::KERNEL),
            Tag::pair(Memory::KERNEL)[0],
            Tag::pair(Memory::KERNEL)[1],
        ];
        let noisy = |rng: &mut Rng| Byte { value: rng.u8(..) | rng.u8(..), tag: *rng.choice(&tags).unwrap() };
        memory.set_all(0, (0..Region::Board.storage().end).map(|_| noisy(&mut rng)));
        let mut twin = memory.clone();
        for cpu in [Cpu::Nmos, Cpu::Cmos] {
            let mut processor = Processor::new(cpu, 0);
            for byte in (0..=255).cycle().take(256 * 400) {
                let Some(opcode) = processor.opcodes[usize::from(byte)] else { continue };
                let [a, x, y] = [(); 3].map(|()| noisy(&mut rng));
                let counter = rng.u16(0x200..0xff00);
                processor.registers = Registers {
                    accumulator: a.value >> rng.u8(..8),
                    index_x: x.value >> rng.u8(..8),
                    index_y: y.value >> rng.u8(..8),
                    stack_pointer: StackPointer(rng.u8(..)),
                    program_counter: counter,
                    status: Status::from_bits_truncate(rng.u8(..)),
                    ..Registers::new()
                };
                processor.shadow = Shadow { a: a.tag, x: x.tag, y: y.tag, carry: Tag::PLAIN };
                (processor.base, processor.cycle_limit) = (0, processor.cycles + 1);
                let code = [byte.into(), rng.u8(..).into(), noisy(&mut rng)];
                [&mut memory, &mut twin].into_iter().for_each(|memory| memory.set_all(counter.into(), code));
                let right = processor.state().step_on_core(&mut twin, opcode, counter.into(), cpu);
                processor.run(&mut memory, false);
                assert_eq!(processor.state(), right, "opcode {byte:02x}");
            }
            assert!(memory.bytes == twin.bytes && memory.tags == twin.tags && memory.marks == twin.marks);
        }
    }
}
