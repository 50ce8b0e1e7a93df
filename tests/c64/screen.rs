//! The codes of the C64's keys and screen.

/// The code of the key that types a character. The others are named as in editor.rs.
pub fn petscii(key: char) -> u8 {
    match key {
        'a'..='z' => key as u8 - 0x20,
        'A'..='Z' => key as u8 + 0x80,
        '⏎' | '\n' => 13,
        '⎋' => 0x5f,
        '⌫' => 0x14,
        '↑' => 0x91,
        '↓' => 0x11,
        '→' => 0x1d,
        '←' => 0x9d,
        '⑦' => 0x88,
        _ => key.try_into().unwrap(),
    }
}

/// The rows of a text screen.
pub fn rows(codes: &[u8]) -> Vec<String> {
    let letter = |code: &u8| match code & 0x7f {
        code @ 1..=26 => char::from(code + 0x60),
        code @ (0 | 27..=31) => char::from(code + 0x40),
        code => char::from(code),
    };
    codes.chunks(40).map(|row| row.iter().map(letter).collect::<String>().trim_end().into()).collect()
}
