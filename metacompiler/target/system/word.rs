//! How a word is laid out in memory: its header, and the prefix that stands before its code.
//!
//! The names and values are those of kernel/word.inc, which describes the layout.

/// Offsets in a header. The link leads to the next header in the same hash bucket, or is 0.
pub const HEADER_LINK: u16 = 0;
pub const HEADER_FLAGS: u16 = 2;
pub const HEADER_XT: u16 = 3;
pub const HEADER_NAME: u16 = 5;
/// A header whose name has no length is a hop: only a link and the flags.
pub const HOP_SIZE: u16 = HEADER_XT;

/// The bits of a header's flags.
pub const IMMEDIATE: u8 = 0x80;
pub const COMPILE_ONLY: u8 = 0x40;
/// One byte of word list follows the name. Without it the word is in [`FORTH_WORDLIST`].
pub const HAS_WORDLIST: u8 = 0x20;
pub const NAME_LENGTH: u8 = 0x1F;
/// Only in the kernel's table of names: the word costs no header.
pub const PRIVATE: u8 = 0x01;

/// With that: the user's files know it too.
pub const BUILD_ONLY: u8 = 0x02;

pub const FORTH_WORDLIST: u8 = 1;

/// In a packed header's flags: the characters shared with the name before, and those that follow less one.
pub const PACKED_SHARED: u8 = 0x07;
pub const PACKED_OWN: u8 = 0x38;
/// The entries of the index to the packed headers.
pub const NAME_GROUPS: u8 = 32;

/// Offsets in a whole prefix, which starts [`PREFIX`] bytes before the execution token.
pub const PREFIX_RETURN: u16 = 1;
pub const PREFIX_SIZE: u16 = 2;
pub const PREFIX: u16 = 4;
/// The bytes of prefix of a word that has no rule: the size and the traits.
pub const SHORT_PREFIX: u16 = PREFIX - PREFIX_SIZE;

/// The fields of the traits.
pub const TAKES: u8 = 0b0000_0111;
pub const KIND: u8 = 0b1110_0000;

/// The values of [`KIND`].
pub const CALL: u8 = 0x00;
pub const NO_TAIL: u8 = 0x20;
pub const REACHES: u8 = 0x40;
pub const INLINE: u8 = 0x60;
pub const ALWAYS: u8 = 0x80;
pub const LITERAL: u8 = 0xA0;
pub const VALUE: u8 = 0xC0;
pub const FUSED: u8 = 0xE0;

/// The field of the byte at [`PREFIX_RETURN`] that says how a word uses the return stack.
pub const RETURN_USE: u8 = 3;

/// Where a [`LITERAL`] word has the jump that DOES> redirects, and that jump's operand.
pub const STUB_JUMP: u16 = 4;
pub const STUB_TARGET: u16 = STUB_JUMP + 1;

/// The hash of a name, before it is cut to the number of buckets.
pub fn bucket_of(name: &[u8]) -> u16 {
    name.iter().fold(name.len() as u16, |sum, &byte| sum.wrapping_add(byte.into()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::foundations::asm;
    use crate::target::system::System;

    #[test]
    fn the_values_are_the_kernels() {
        let source = System::embedded().source("kernel/word.inc").unwrap();
        let assembly = asm::assemble(&source, &|_| None, &[]).unwrap();
        macro_rules! check {
            ($($name:ident)*) => {
                $(assert_eq!(assembly.symbols()[stringify!($name)].value, i64::from($name), stringify!($name));)*
            };
        }
        check! {
            HEADER_LINK HEADER_FLAGS HEADER_XT HEADER_NAME IMMEDIATE COMPILE_ONLY HAS_WORDLIST NAME_LENGTH
            PRIVATE BUILD_ONLY FORTH_WORDLIST PACKED_SHARED PACKED_OWN NAME_GROUPS
            PREFIX_RETURN PREFIX_SIZE PREFIX TAKES KIND
            CALL NO_TAIL REACHES INLINE ALWAYS LITERAL VALUE FUSED
            RETURN_USE STUB_JUMP
        }
    }
}
