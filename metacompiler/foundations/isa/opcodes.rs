//! The opcode table, and the look-up arrays that are derived from it at compile time.

use super::Cpu;
use super::Mnemonic::{self, *};
use super::Mode::{self, *};

/// The opcode of an instruction, if `cpu` has it.
pub fn encode(cpu: Cpu, mnemonic: Mnemonic, mode: Mode) -> Option<u8> {
    INDEXES[cpu as usize].opcodes[mnemonic as usize][mode as usize]
}

/// The instruction that an opcode stands for, if it is documented on `cpu`.
pub fn decode(cpu: Cpu, opcode: u8) -> Option<(Mnemonic, Mode)> {
    INDEXES[cpu as usize].instructions[usize::from(opcode)]
}

impl Mnemonic {
    /// Whether `cpu` has this instruction in any mode.
    pub fn exists_on(self, cpu: Cpu) -> bool {
        INDEXES[cpu as usize].opcodes[self as usize].iter().any(Option::is_some)
    }
}

type Row = (Mnemonic, Mode, u8);

struct Index {
    opcodes: [[Option<u8>; Mode::COUNT]; Mnemonic::ALL.len()],
    instructions: [Option<(Mnemonic, Mode)>; 256],
}

/// In the order of [`Cpu`].
static INDEXES: [Index; 2] = [Index::EMPTY.with(COMMON), Index::EMPTY.with(COMMON).with(CMOS_ONLY)];

impl Index {
    const EMPTY: Self =
        Self { opcodes: [[None; Mode::COUNT]; Mnemonic::ALL.len()], instructions: [None; 256] };

    const fn with(mut self, mut rows: &[Row]) -> Self {
        while let [(mnemonic, mode, opcode), rest @ ..] = rows {
            assert!(self.instructions[*opcode as usize].is_none(), "an opcode is listed twice");
            self.opcodes[*mnemonic as usize][*mode as usize] = Some(*opcode);
            self.instructions[*opcode as usize] = Some((*mnemonic, *mode));
            rows = rest;
        }
        self
    }
}

const COMMON: &[Row] = &[
    (Adc, Immediate, 0x69),
    (Adc, ZeroPage, 0x65),
    (Adc, ZeroPageX, 0x75),
    (Adc, Absolute, 0x6d),
    (Adc, AbsoluteX, 0x7d),
    (Adc, AbsoluteY, 0x79),
    (Adc, IndirectX, 0x61),
    (Adc, IndirectY, 0x71),
    (And, Immediate, 0x29),
    (And, ZeroPage, 0x25),
    (And, ZeroPageX, 0x35),
    (And, Absolute, 0x2d),
    (And, AbsoluteX, 0x3d),
    (And, AbsoluteY, 0x39),
    (And, IndirectX, 0x21),
    (And, IndirectY, 0x31),
    (Asl, Accumulator, 0x0a),
    (Asl, ZeroPage, 0x06),
    (Asl, ZeroPageX, 0x16),
    (Asl, Absolute, 0x0e),
    (Asl, AbsoluteX, 0x1e),
    (Bcc, Relative, 0x90),
    (Bcs, Relative, 0xb0),
    (Beq, Relative, 0xf0),
    (Bit, ZeroPage, 0x24),
    (Bit, Absolute, 0x2c),
    (Bmi, Relative, 0x30),
    (Bne, Relative, 0xd0),
    (Bpl, Relative, 0x10),
    (Brk, Implied, 0x00),
    (Bvc, Relative, 0x50),
    (Bvs, Relative, 0x70),
    (Clc, Implied, 0x18),
    (Cld, Implied, 0xd8),
    (Cli, Implied, 0x58),
    (Clv, Implied, 0xb8),
    (Cmp, Immediate, 0xc9),
    (Cmp, ZeroPage, 0xc5),
    (Cmp, ZeroPageX, 0xd5),
    (Cmp, Absolute, 0xcd),
    (Cmp, AbsoluteX, 0xdd),
    (Cmp, AbsoluteY, 0xd9),
    (Cmp, IndirectX, 0xc1),
    (Cmp, IndirectY, 0xd1),
    (Cpx, Immediate, 0xe0),
    (Cpx, ZeroPage, 0xe4),
    (Cpx, Absolute, 0xec),
    (Cpy, Immediate, 0xc0),
    (Cpy, ZeroPage, 0xc4),
    (Cpy, Absolute, 0xcc),
    (Dec, ZeroPage, 0xc6),
    (Dec, ZeroPageX, 0xd6),
    (Dec, Absolute, 0xce),
    (Dec, AbsoluteX, 0xde),
    (Dex, Implied, 0xca),
    (Dey, Implied, 0x88),
    (Eor, Immediate, 0x49),
    (Eor, ZeroPage, 0x45),
    (Eor, ZeroPageX, 0x55),
    (Eor, Absolute, 0x4d),
    (Eor, AbsoluteX, 0x5d),
    (Eor, AbsoluteY, 0x59),
    (Eor, IndirectX, 0x41),
    (Eor, IndirectY, 0x51),
    (Inc, ZeroPage, 0xe6),
    (Inc, ZeroPageX, 0xf6),
    (Inc, Absolute, 0xee),
    (Inc, AbsoluteX, 0xfe),
    (Inx, Implied, 0xe8),
    (Iny, Implied, 0xc8),
    (Jmp, Absolute, 0x4c),
    (Jmp, Indirect, 0x6c),
    (Jsr, Absolute, 0x20),
    (Lda, Immediate, 0xa9),
    (Lda, ZeroPage, 0xa5),
    (Lda, ZeroPageX, 0xb5),
    (Lda, Absolute, 0xad),
    (Lda, AbsoluteX, 0xbd),
    (Lda, AbsoluteY, 0xb9),
    (Lda, IndirectX, 0xa1),
    (Lda, IndirectY, 0xb1),
    (Ldx, Immediate, 0xa2),
    (Ldx, ZeroPage, 0xa6),
    (Ldx, ZeroPageY, 0xb6),
    (Ldx, Absolute, 0xae),
    (Ldx, AbsoluteY, 0xbe),
    (Ldy, Immediate, 0xa0),
    (Ldy, ZeroPage, 0xa4),
    (Ldy, ZeroPageX, 0xb4),
    (Ldy, Absolute, 0xac),
    (Ldy, AbsoluteX, 0xbc),
    (Lsr, Accumulator, 0x4a),
    (Lsr, ZeroPage, 0x46),
    (Lsr, ZeroPageX, 0x56),
    (Lsr, Absolute, 0x4e),
    (Lsr, AbsoluteX, 0x5e),
    (Nop, Implied, 0xea),
    (Ora, Immediate, 0x09),
    (Ora, ZeroPage, 0x05),
    (Ora, ZeroPageX, 0x15),
    (Ora, Absolute, 0x0d),
    (Ora, AbsoluteX, 0x1d),
    (Ora, AbsoluteY, 0x19),
    (Ora, IndirectX, 0x01),
    (Ora, IndirectY, 0x11),
    (Pha, Implied, 0x48),
    (Php, Implied, 0x08),
    (Pla, Implied, 0x68),
    (Plp, Implied, 0x28),
    (Rol, Accumulator, 0x2a),
    (Rol, ZeroPage, 0x26),
    (Rol, ZeroPageX, 0x36),
    (Rol, Absolute, 0x2e),
    (Rol, AbsoluteX, 0x3e),
    (Ror, Accumulator, 0x6a),
    (Ror, ZeroPage, 0x66),
    (Ror, ZeroPageX, 0x76),
    (Ror, Absolute, 0x6e),
    (Ror, AbsoluteX, 0x7e),
    (Rti, Implied, 0x40),
    (Rts, Implied, 0x60),
    (Sbc, Immediate, 0xe9),
    (Sbc, ZeroPage, 0xe5),
    (Sbc, ZeroPageX, 0xf5),
    (Sbc, Absolute, 0xed),
    (Sbc, AbsoluteX, 0xfd),
    (Sbc, AbsoluteY, 0xf9),
    (Sbc, IndirectX, 0xe1),
    (Sbc, IndirectY, 0xf1),
    (Sec, Implied, 0x38),
    (Sed, Implied, 0xf8),
    (Sei, Implied, 0x78),
    (Sta, ZeroPage, 0x85),
    (Sta, ZeroPageX, 0x95),
    (Sta, Absolute, 0x8d),
    (Sta, AbsoluteX, 0x9d),
    (Sta, AbsoluteY, 0x99),
    (Sta, IndirectX, 0x81),
    (Sta, IndirectY, 0x91),
    (Stx, ZeroPage, 0x86),
    (Stx, ZeroPageY, 0x96),
    (Stx, Absolute, 0x8e),
    (Sty, ZeroPage, 0x84),
    (Sty, ZeroPageX, 0x94),
    (Sty, Absolute, 0x8c),
    (Tax, Implied, 0xaa),
    (Tay, Implied, 0xa8),
    (Tsx, Implied, 0xba),
    (Txa, Implied, 0x8a),
    (Txs, Implied, 0x9a),
    (Tya, Implied, 0x98),
];

const CMOS_ONLY: &[Row] = &[
    (Adc, ZeroPageIndirect, 0x72),
    (And, ZeroPageIndirect, 0x32),
    (Bbr0, ZeroPageRelative, 0x0f),
    (Bbr1, ZeroPageRelative, 0x1f),
    (Bbr2, ZeroPageRelative, 0x2f),
    (Bbr3, ZeroPageRelative, 0x3f),
    (Bbr4, ZeroPageRelative, 0x4f),
    (Bbr5, ZeroPageRelative, 0x5f),
    (Bbr6, ZeroPageRelative, 0x6f),
    (Bbr7, ZeroPageRelative, 0x7f),
    (Bbs0, ZeroPageRelative, 0x8f),
    (Bbs1, ZeroPageRelative, 0x9f),
    (Bbs2, ZeroPageRelative, 0xaf),
    (Bbs3, ZeroPageRelative, 0xbf),
    (Bbs4, ZeroPageRelative, 0xcf),
    (Bbs5, ZeroPageRelative, 0xdf),
    (Bbs6, ZeroPageRelative, 0xef),
    (Bbs7, ZeroPageRelative, 0xff),
    (Bit, Immediate, 0x89),
    (Bit, ZeroPageX, 0x34),
    (Bit, AbsoluteX, 0x3c),
    (Bra, Relative, 0x80),
    (Cmp, ZeroPageIndirect, 0xd2),
    (Dec, Accumulator, 0x3a),
    (Eor, ZeroPageIndirect, 0x52),
    (Inc, Accumulator, 0x1a),
    (Jmp, AbsoluteIndirectX, 0x7c),
    (Lda, ZeroPageIndirect, 0xb2),
    (Ora, ZeroPageIndirect, 0x12),
    (Phx, Implied, 0xda),
    (Phy, Implied, 0x5a),
    (Plx, Implied, 0xfa),
    (Ply, Implied, 0x7a),
    (Rmb0, ZeroPage, 0x07),
    (Rmb1, ZeroPage, 0x17),
    (Rmb2, ZeroPage, 0x27),
    (Rmb3, ZeroPage, 0x37),
    (Rmb4, ZeroPage, 0x47),
    (Rmb5, ZeroPage, 0x57),
    (Rmb6, ZeroPage, 0x67),
    (Rmb7, ZeroPage, 0x77),
    (Sbc, ZeroPageIndirect, 0xf2),
    (Smb0, ZeroPage, 0x87),
    (Smb1, ZeroPage, 0x97),
    (Smb2, ZeroPage, 0xa7),
    (Smb3, ZeroPage, 0xb7),
    (Smb4, ZeroPage, 0xc7),
    (Smb5, ZeroPage, 0xd7),
    (Smb6, ZeroPage, 0xe7),
    (Smb7, ZeroPage, 0xf7),
    (Sta, ZeroPageIndirect, 0x92),
    (Stp, Implied, 0xdb),
    (Stz, ZeroPage, 0x64),
    (Stz, ZeroPageX, 0x74),
    (Stz, Absolute, 0x9c),
    (Stz, AbsoluteX, 0x9e),
    (Trb, ZeroPage, 0x14),
    (Trb, Absolute, 0x1c),
    (Tsb, ZeroPage, 0x04),
    (Tsb, Absolute, 0x0c),
    (Wai, Implied, 0xcb),
];

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_documented_opcode_encodes_back_to_itself() {
        for (cpu, documented) in [(Cpu::Nmos, 151), (Cpu::Cmos, 212)] {
            let known: Vec<_> = (0..=255).filter_map(|opcode| Some((opcode, decode(cpu, opcode)?))).collect();
            assert_eq!(known.len(), documented);
            for (opcode, (mnemonic, mode)) in known {
                assert_eq!(encode(cpu, mnemonic, mode), Some(opcode));
            }
        }
    }
}
