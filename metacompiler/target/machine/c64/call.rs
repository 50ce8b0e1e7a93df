//! What a call of the KERNAL takes and gives: registers, flags, and variables in memory.

use crate::target::machine::memory::Memory;

pub const STATUS: usize = 0x90;

pub const CARRY: u8 = 0x01;
const ZERO: u8 = 0x02;
const NEGATIVE: u8 = 0x80;

pub fn cell(memory: &Memory, address: usize) -> u16 {
    u16::from_le_bytes([memory[address], memory[address + 1]])
}

pub fn set_cell(memory: &mut Memory, address: usize, value: u16) {
    memory[address..][..2].copy_from_slice(&value.to_le_bytes());
}

/// The registers of one call.
pub struct Call {
    pub a: u8,
    pub x: u8,
    pub y: u8,
    pub flags: u8,
    pub waits: bool,
}

impl Call {
    pub fn xy(&self) -> u16 {
        u16::from_le_bytes([self.x, self.y])
    }

    pub fn give(&mut self, byte: u8) {
        self.a = byte;
        self.flags = self.flags & !(CARRY | ZERO | NEGATIVE) | byte & NEGATIVE | (u8::from(byte == 0) * ZERO);
    }

    /// The KERNAL reports an error with C set and its number in A.
    pub fn conclude(&mut self, result: Result<(), u8>) {
        self.a = result.err().unwrap_or(self.a);
        self.flags = self.flags & !CARRY | u8::from(result.is_err());
    }
}
