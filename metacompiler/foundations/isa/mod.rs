//! The 6502 and 65C02 instruction sets.
//!
//! One table of opcodes serves everything that writes or reads machine code: [`encode`] and
//! [`decode`] are its two directions, and [`disassemble`] prints one instruction.

mod disassemble;
mod mnemonic;
pub mod named;
mod opcodes;

pub use disassemble::{Disassembly, disassemble};
pub use mnemonic::Mnemonic;
pub use opcodes::{decode, encode};

/// A member of the 6502 family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub enum Cpu {
    /// The original 6502 and the 6510, documented opcodes only.
    Nmos,
    /// The W65C02S.
    Cmos,
}

/// An addressing mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Mode {
    /// `rts`
    Implied,
    /// `asl a`
    Accumulator,
    /// `lda #$12`
    Immediate,
    /// `lda $12`
    ZeroPage,
    /// `lda $12,x`
    ZeroPageX,
    /// `ldx $12,y`
    ZeroPageY,
    /// `lda $1234`
    Absolute,
    /// `lda $1234,x`
    AbsoluteX,
    /// `lda $1234,y`
    AbsoluteY,
    /// `jmp ($1234)`
    Indirect,
    /// `lda ($12,x)`
    IndirectX,
    /// `lda ($12),y`
    IndirectY,
    /// `lda ($12)`
    ZeroPageIndirect,
    /// `jmp ($1234,x)`
    AbsoluteIndirectX,
    /// `bne target`
    Relative,
    /// `bbr0 $12,target`
    ZeroPageRelative,
}

impl Mode {
    const COUNT: usize = Self::ZeroPageRelative as usize + 1;

    /// The number of bytes after the opcode.
    pub const fn operand_size(self) -> usize {
        use Mode::*;
        match self {
            Implied | Accumulator => 0,
            Immediate | ZeroPage | ZeroPageX | ZeroPageY | Relative => 1,
            IndirectX | IndirectY | ZeroPageIndirect => 1,
            Absolute | AbsoluteX | AbsoluteY | Indirect | AbsoluteIndirectX | ZeroPageRelative => 2,
        }
    }
}
