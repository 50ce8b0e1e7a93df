//! Instruction fetch for the `mos6502` core: memory and registers in, a decoded instruction out.
//!
//! The core can do this itself, but one table look-up and an operand fetch that skips the bus are
//! much faster. A test holds the two to the same results. Code is fetched from memory even where a
//! device answers, so running into a device's registers executes noise.

use mos6502::Variant;
use mos6502::instruction::{AddressingMode, Instruction, Nmos6502, OpInput, W65C02S};
use mos6502::registers::Registers;

use super::memory::Memory;
use crate::foundations::isa::Cpu;

/// The one opcode that is meant to do nothing.
pub const OFFICIAL_NOP: u8 = 0xEA;

/// An instruction that is left unexecuted, with the program counter on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Trap {
    Brk,
    /// STP or WAI.
    Sleep,
    Undefined,
}

/// What to do for each opcode.
pub type Opcodes = [Result<(Instruction, AddressingMode), Trap>; 256];

pub fn opcodes(cpu: Cpu, trap_brk: bool) -> Opcodes {
    use Instruction::*;
    let decode = match cpu {
        Cpu::Nmos => Nmos6502::decode,
        Cpu::Cmos => W65C02S::decode,
    };
    std::array::from_fn(|opcode| {
        let (instruction, mode) = decode(opcode as u8).ok_or(Trap::Undefined)?;
        match instruction {
            BRK | BRKcld if trap_brk => Err(Trap::Brk),
            STP | WAI => Err(Trap::Sleep),
            NOP if opcode != usize::from(OFFICIAL_NOP) => Err(Trap::Undefined),
            NOP1 | NOPI | NOPZ | NOPZX | NOPA | NOPAX | NOPAX8 | JAM | ALR | ANC | ARR | DCP | ISC | LAS
            | LAX | RLA | RRA | SAX | SBX | SLO | SRE | USBC | XAA => Err(Trap::Undefined),
            _ => Ok((instruction, mode)),
        }
    })
}

/// The operand of the instruction at the program counter, which moves past it.
#[inline(always)]
pub fn operand(mode: AddressingMode, registers: &mut Registers, memory: &Memory) -> OpInput {
    use AddressingMode::*;
    let Registers { program_counter: start, index_x: x, index_y: y, .. } = *registers;
    let at = |address: u16| memory[usize::from(address)];
    let word_at = |address: u16| u16::from_le_bytes([at(address), at(address.wrapping_add(1))]);
    // The 6502 does not carry into the page when it reads the second byte of a pointer.
    let word_in_page = |address: u16| {
        u16::from_le_bytes([at(address), at(address & 0xFF00 | address.wrapping_add(1) & 0x00FF)])
    };
    let direct = |address| OpInput::UseAddress { address, page_crossed: false };
    let indexed = |base: u16, index: u8| {
        let address = base.wrapping_add(index.into());
        OpInput::UseAddress { address, page_crossed: (address ^ base) > 0xFF }
    };
    let byte = at(start.wrapping_add(1));
    let word = || word_at(start.wrapping_add(1));
    let offset = |byte: u8| byte as i8 as u16;

    let (length, operand) = match mode {
        Immediate => (2, OpInput::UseImmediate(byte)),
        Relative => (2, OpInput::UseRelative(offset(byte))),
        ZeroPage => (2, direct(byte.into())),
        ZeroPageX => (2, direct(byte.wrapping_add(x).into())),
        ZeroPageY => (2, direct(byte.wrapping_add(y).into())),
        ZeroPageIndirect => (2, direct(word_in_page(byte.into()))),
        IndexedIndirectX => (2, direct(word_in_page(byte.wrapping_add(x).into()))),
        IndirectIndexedY => (2, indexed(word_in_page(byte.into()), y)),
        Absolute => (3, direct(word())),
        AbsoluteX => (3, indexed(word(), x)),
        AbsoluteY => (3, indexed(word(), y)),
        Indirect => (3, direct(word_at(word()))),
        BuggyIndirect => (3, direct(word_in_page(word()))),
        AbsoluteIndexedIndirect => (3, direct(word_at(word().wrapping_add(x.into())))),
        ZeroPageRelative => {
            (3, OpInput::UseBitBranch { zp_address: byte, relative: offset(at(start.wrapping_add(2))) })
        }
        // Implied and Accumulator; the modes that remain belong to other CPUs.
        _ => (1, OpInput::UseImplied),
    };
    registers.program_counter = start.wrapping_add(length);
    operand
}

#[cfg(test)]
mod tests {
    use mos6502::cpu::CPU;
    use mos6502::memory::Bus;

    use super::*;
    use crate::target::machine::noise::noise;

    struct Flat(Box<Memory>);

    impl Bus for Flat {
        fn get_byte(&mut self, address: u16) -> u8 {
            self.0[usize::from(address)]
        }

        fn set_byte(&mut self, address: u16, value: u8) {
            self.0[usize::from(address)] = value;
        }
    }

    /// Decodes and executes at every address of a memory full of noise.
    fn agrees_with_the_core(cpu: Cpu, variant: impl Variant) {
        let opcodes = opcodes(cpu, false);
        let mut core = CPU::new(Flat(noise(1)), variant);
        for address in 0..=0xFFFF {
            let Ok((instruction, mode)) = opcodes[usize::from(core.memory.get_byte(address))] else {
                continue;
            };
            core.registers.program_counter = address;
            let mut registers = core.registers;
            let ours = (instruction, mode, operand(mode, &mut registers, &core.memory.0));
            let theirs = core.fetch_next_and_decode().unwrap();
            assert_eq!((format!("{ours:?}"), registers), (format!("{theirs:?}"), core.registers));
            core.execute_instruction(ours);
        }
    }

    #[test]
    fn operands_are_those_that_the_core_would_fetch() {
        agrees_with_the_core(Cpu::Nmos, Nmos6502);
        agrees_with_the_core(Cpu::Cmos, W65C02S);
    }

    #[test]
    fn only_the_opcodes_of_the_data_sheets_are_defined() {
        let defined =
            |cpu| opcodes(cpu, true).iter().filter(|&&entry| entry.err() != Some(Trap::Undefined)).count();
        assert_eq!((defined(Cpu::Nmos), defined(Cpu::Cmos)), (151, 212));
    }
}
