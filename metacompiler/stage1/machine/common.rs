//! The instructions that the kernel spends its time in, done without the CPU core.
//!
//! Half of a build's time goes into running the kernel, and the core decodes each instruction anew.
//! It still does the rarer ones and all of decimal mode, and a test holds these to its results.

use mos6502::instruction::OpInput;
use mos6502::memory::Bus;
use mos6502::registers::{Registers, Status};

use crate::foundations::isa::Mnemonic;

/// Gives a macro each mnemonic, with the opcode of each of its common modes.
macro_rules! opcodes {
    ($with:ident) => {
        $with! {
            Lda: 0xA9 Immediate, 0xA5 ZeroPage, 0xB5 ZeroPageX, 0xAD Absolute, 0xB9 AbsoluteY, 0xB1 IndirectIndexedY,
                0xB2 ZeroPageIndirect;
            Ldx: 0xA6 ZeroPage;
            Ldy: 0xA0 Immediate, 0xA4 ZeroPage, 0xB4 ZeroPageX, 0xAC Absolute;
            Sta: 0x85 ZeroPage, 0x95 ZeroPageX, 0x8D Absolute, 0x99 AbsoluteY, 0x91 IndirectIndexedY, 0x92 ZeroPageIndirect;
            Stx: 0x86 ZeroPage;
            Sty: 0x84 ZeroPage, 0x94 ZeroPageX;
            Stz: 0x64 ZeroPage, 0x74 ZeroPageX;
            Adc: 0x69 Immediate, 0x65 ZeroPage, 0x75 ZeroPageX, 0x71 IndirectIndexedY;
            Sbc: 0xE9 Immediate, 0xE5 ZeroPage, 0xF5 ZeroPageX;
            Cmp: 0xC9 Immediate, 0xC5 ZeroPage, 0xD5 ZeroPageX, 0xCD Absolute;
            Cpx: 0xE0 Immediate;
            Cpy: 0xC0 Immediate, 0xC4 ZeroPage;
            And: 0x29 Immediate;
            Ora: 0x09 Immediate, 0x05 ZeroPage, 0x15 ZeroPageX;
            Eor: 0x49 Immediate, 0x45 ZeroPage, 0x51 IndirectIndexedY;
            Inc: 0xE6 ZeroPage, 0xF6 ZeroPageX;
            Dec: 0xC6 ZeroPage, 0xD6 ZeroPageX;
            Lsr: 0x4A Accumulator;
            Inx: 0xE8 Implied; Dex: 0xCA Implied; Iny: 0xC8 Implied; Dey: 0x88 Implied;
            Tax: 0xAA Implied; Txa: 0x8A Implied; Tay: 0xA8 Implied; Tya: 0x98 Implied; Tsx: 0xBA Implied;
            Clc: 0x18 Implied; Sec: 0x38 Implied; Pha: 0x48 Implied; Pla: 0x68 Implied;
            Bne: 0xD0 Relative; Beq: 0xF0 Relative; Bcc: 0x90 Relative; Bcs: 0xB0 Relative;
            Bpl: 0x10 Relative; Bmi: 0x30 Relative; Bra: 0x80 Relative;
            Jmp: 0x4C Absolute; Jsr: 0x20 Absolute; Rts: 0x60 Implied;
        }
    };
}
pub(super) use opcodes;

/// Does one of those, in binary mode, once the program counter has passed it. Gives the cycles that a branch adds.
#[inline(always)]
pub fn execute(mnemonic: Mnemonic, input: OpInput, cpu: &mut Registers, bus: &mut impl Bus) -> u64 {
    use Mnemonic::*;
    let (address, number) = match input {
        OpInput::UseAddress { address, .. } | OpInput::UseRelative(address) => (address, None),
        OpInput::UseImmediate(number) => (0, Some(number)),
        _ => (0, Some(0)),
    };
    let reads =
        matches!(mnemonic, Lda | Ldx | Ldy | Adc | Sbc | Cmp | Cpx | Cpy | And | Ora | Eor | Inc | Dec);
    let byte = match number {
        None if reads => bus.get_byte(address),
        _ => number.unwrap_or(0),
    };
    let Registers { accumulator: a, index_x: x, index_y: y, .. } = *cpu;
    let flags = &mut cpu.status;
    match mnemonic {
        Lda => cpu.accumulator = tested(byte, flags),
        Ldx => cpu.index_x = tested(byte, flags),
        Ldy => cpu.index_y = tested(byte, flags),
        Sta => bus.set_byte(address, a),
        Stx => bus.set_byte(address, x),
        Sty => bus.set_byte(address, y),
        Stz => bus.set_byte(address, 0),
        Adc => cpu.accumulator = sum(a, byte, flags),
        Sbc => cpu.accumulator = sum(a, !byte, flags),
        Cmp => compare(a, byte, flags),
        Cpx => compare(x, byte, flags),
        Cpy => compare(y, byte, flags),
        And => cpu.accumulator = tested(a & byte, flags),
        Ora => cpu.accumulator = tested(a | byte, flags),
        Eor => cpu.accumulator = tested(a ^ byte, flags),
        Inc => bus.set_byte(address, tested(byte.wrapping_add(1), flags)),
        Dec => bus.set_byte(address, tested(byte.wrapping_sub(1), flags)),
        Lsr => {
            put(flags, Status::PS_CARRY, a & 1 != 0);
            cpu.accumulator = tested(a >> 1, flags);
        }
        Inx => cpu.index_x = tested(x.wrapping_add(1), flags),
        Dex => cpu.index_x = tested(x.wrapping_sub(1), flags),
        Iny => cpu.index_y = tested(y.wrapping_add(1), flags),
        Dey => cpu.index_y = tested(y.wrapping_sub(1), flags),
        Tax => cpu.index_x = tested(a, flags),
        Tay => cpu.index_y = tested(a, flags),
        Tsx => cpu.index_x = tested(cpu.stack_pointer.0, flags),
        Txa => cpu.accumulator = tested(x, flags),
        Tya => cpu.accumulator = tested(y, flags),
        Clc | Sec => put(flags, Status::PS_CARRY, mnemonic == Sec),
        Pha => push(a, cpu, bus),
        Pla => cpu.accumulator = tested(pull(cpu, bus), &mut cpu.status),
        Jmp => cpu.program_counter = address,
        Jsr => {
            let [low, high] =
                std::mem::replace(&mut cpu.program_counter, address).wrapping_sub(1).to_le_bytes();
            push(high, cpu, bus);
            push(low, cpu, bus);
        }
        Rts => cpu.program_counter = u16::from_le_bytes([pull(cpu, bus), pull(cpu, bus)]).wrapping_add(1),
        _ => return branch(mnemonic, address, cpu),
    }
    0
}

#[inline(always)]
fn branch(mnemonic: Mnemonic, distance: u16, cpu: &mut Registers) -> u64 {
    use Mnemonic::*;
    let is_taken = match mnemonic {
        Bne | Beq => cpu.status.contains(Status::PS_ZERO) == (mnemonic == Beq),
        Bcc | Bcs => cpu.status.contains(Status::PS_CARRY) == (mnemonic == Bcs),
        Bpl | Bmi => cpu.status.contains(Status::PS_NEGATIVE) == (mnemonic == Bmi),
        _ => true,
    };
    if !is_taken {
        return 0;
    }
    let from = cpu.program_counter;
    cpu.program_counter = from.wrapping_add(distance);
    1 + u64::from(from ^ cpu.program_counter > 0xFF)
}

#[inline(always)]
fn put(flags: &mut Status, flag: Status, is_set: bool) {
    *flags = Status::from_bits_retain(flags.bits() & !flag.bits() | if is_set { flag.bits() } else { 0 });
}

#[inline(always)]
fn tested(byte: u8, flags: &mut Status) -> u8 {
    put(flags, Status::PS_NEGATIVE, byte >= 0x80);
    put(flags, Status::PS_ZERO, byte == 0);
    byte
}

#[inline(always)]
fn compare(register: u8, byte: u8, flags: &mut Status) {
    put(flags, Status::PS_CARRY, register >= byte);
    tested(register.wrapping_sub(byte), flags);
}

#[inline(always)]
fn sum(a: u8, byte: u8, flags: &mut Status) -> u8 {
    let (sum, carry) = a.carrying_add(byte, flags.contains(Status::PS_CARRY));
    put(flags, Status::PS_CARRY, carry);
    put(flags, Status::PS_OVERFLOW, (a ^ sum) & (byte ^ sum) >= 0x80);
    tested(sum, flags)
}

#[inline(always)]
fn push(byte: u8, cpu: &mut Registers, bus: &mut impl Bus) {
    bus.set_byte(cpu.stack_pointer.to_u16(), byte);
    cpu.stack_pointer.0 = cpu.stack_pointer.0.wrapping_sub(1);
}

#[inline(always)]
fn pull(cpu: &mut Registers, bus: &mut impl Bus) -> u8 {
    cpu.stack_pointer.0 = cpu.stack_pointer.0.wrapping_add(1);
    bus.get_byte(cpu.stack_pointer.to_u16())
}
