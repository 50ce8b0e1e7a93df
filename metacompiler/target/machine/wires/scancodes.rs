//! Text in, the scan codes of set 2 that type it on a US keyboard out.

const SHIFT: u8 = 0x12;
const CONTROL: u8 = 0x14;
const EXTENDED: u8 = 0xE0;
const RELEASE: u8 = 0xF0;

/// Each row of keys: its characters without and with Shift, and its codes.
const ROWS: [(&[u8], &[u8], &[u8]); 5] = [
    (b"`1234567890-=", b"~!@#$%^&*()_+", b"\x0E\x16\x1E\x26\x25\x2E\x36\x3D\x3E\x46\x45\x4E\x55"),
    (b"qwertyuiop[]\\", b"QWERTYUIOP{}|", b"\x15\x1D\x24\x2D\x2C\x35\x3C\x43\x44\x4D\x54\x5B\x5D"),
    (b"asdfghjkl;'", b"ASDFGHJKL:\"", b"\x1C\x1B\x23\x2B\x34\x33\x3B\x42\x4B\x4C\x52"),
    (b"zxcvbnm,./", b"ZXCVBNM<>?", b"\x1A\x22\x21\x2A\x32\x31\x3A\x41\x49\x4A"),
    (b" \r\t\x08\x7F\x1B", b"", b"\x29\x5A\x0D\x66\x66\x76"),
];
/// What a terminal sends after `ESC [` for the arrows, Home, End and Delete.
const MOVES: [(&[u8], u8); 7] =
    [(b"A", 0x75), (b"B", 0x72), (b"C", 0x74), (b"D", 0x6B), (b"H", 0x6C), (b"F", 0x69), (b"3~", 0x71)];

/// A character that no key types is left out.
pub fn of(mut text: &[u8]) -> Vec<u8> {
    let mut codes = Vec::new();
    while let [byte, rest @ ..] = text {
        let moves =
            |&(end, code): &(&[u8], u8)| Some((text.strip_prefix(b"\x1B[")?.strip_prefix(end)?, code));
        if let Some((rest, code)) = MOVES.iter().find_map(moves) {
            codes.extend([EXTENDED, code, EXTENDED, RELEASE, code]);
            text = rest;
            continue;
        }
        let held = |modifier, code| vec![modifier, code, RELEASE, code, RELEASE, modifier];
        let keys = key(*byte, false)
            .map(|code| vec![code, RELEASE, code])
            .or_else(|| key(*byte, true).map(|code| held(SHIFT, code)))
            .or_else(|| {
                key(byte | 0x60, false).filter(|_| (1..27).contains(byte)).map(|code| held(CONTROL, code))
            });
        codes.extend(keys.unwrap_or_default());
        text = rest;
    }
    codes
}

fn key(character: u8, is_shifted: bool) -> Option<u8> {
    ROWS.iter().find_map(|&(plain, shifted, codes)| {
        Some(codes[if is_shifted { shifted } else { plain }.iter().position(|&own| own == character)?])
    })
}
