//! The opcodes that code elsewhere matches by name.

pub const BRK: u8 = 0x00;
pub const JSR: u8 = 0x20;
pub const RTI: u8 = 0x40;
pub const PHA: u8 = 0x48;
pub const JMP: u8 = 0x4C;
pub const RTS: u8 = 0x60;
pub const JMP_INDIRECT: u8 = 0x6C;
pub const JMP_INDEXED: u8 = 0x7C;
pub const STA_ABSOLUTE: u8 = 0x8D;
pub const STA_INDIRECT_Y: u8 = 0x91;
pub const STA_ABSOLUTE_Y: u8 = 0x99;
pub const STY_ABSOLUTE: u8 = 0x8C;
pub const TSX: u8 = 0xBA;
pub const TXS: u8 = 0x9A;
pub const LDY_IMMEDIATE: u8 = 0xA0;
pub const LDA_IMMEDIATE: u8 = 0xA9;
pub const LDA_ABSOLUTE: u8 = 0xAD;
pub const DEX: u8 = 0xCA;
pub const WAI: u8 = 0xCB;
pub const INX: u8 = 0xE8;
