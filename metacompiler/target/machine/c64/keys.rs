//! A terminal's bytes in, the C64's keys out.

use crate::target::container::petscii::from_ascii;

pub const DELETE: u8 = 0x14;
pub const RETURN: u8 = 0x0D;

#[derive(Clone, Default)]
pub struct Keys {
    /// The start of a character in UTF-8.
    pending: Vec<u8>,
}

impl Keys {
    /// Gives 0 unless the byte completes a character that the C64 has a key for.
    pub fn key(&mut self, byte: u8) -> u8 {
        let continues = byte & 0xC0 == 0x80 && self.pending.len() < 4;
        self.pending.truncate(if continues { 4 } else { 0 });
        self.pending.push(byte);
        match str::from_utf8(&self.pending) {
            Ok("\x08" | "\x7f") => DELETE,
            Ok("\n") => RETURN,
            Ok("£") => 0x5C,
            Ok("↑") => 0x5E,
            Ok("←") => 0x5F,
            _ if byte.is_ascii() => from_ascii(byte),
            _ => 0,
        }
    }
}
