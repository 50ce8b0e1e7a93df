//! PETSCII, in its lower-case set, to and from ASCII.

/// What ASCII has and PETSCII lacks, with the graphics that kernel/drivers/c64.s uses for it.
const SIGNS: [(u8, u8); 6] =
    [(b'_', 0xA4), (b'`', 0xAD), (b'{', 0xB3), (b'|', 0xDD), (b'}', 0xAB), (b'~', 0xB1)];

pub fn from_ascii(byte: u8) -> u8 {
    match byte {
        b'a'..=b'z' => byte - 0x20,
        b'A'..=b'Z' => byte + 0x80,
        _ => SIGNS.iter().find(|sign| sign.0 == byte).map_or(byte, |sign| sign.1),
    }
}

pub fn to_ascii(byte: u8) -> Option<char> {
    let ascii = match byte {
        0x41..=0x5A => byte + 0x20,
        0x61..=0x7A => byte - 0x20,
        0xC1..=0xDA => byte - 0x80,
        0x20..=0x5F => byte,
        _ => SIGNS.iter().find(|sign| sign.1 == byte)?.0,
    };
    Some(ascii.into())
}
