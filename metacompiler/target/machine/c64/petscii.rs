//! PETSCII, in its lower-case set, to and from what a terminal and a folder use.

pub const COLUMNS: u8 = 40;
pub const ROWS: u8 = 25;

const DELETE: u8 = 0x14;
const RETURN: u8 = 0x0D;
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

/// Turns a terminal's bytes into keys.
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

/// The screen, as no more than its cursor.
#[derive(Clone, Default)]
pub struct Screen {
    pub column: u8,
    pub row: u8,
    reversed: bool,
}

impl Screen {
    /// What to send to an ANSI terminal for a character.
    pub fn show(&mut self, byte: u8) -> String {
        let (text, right, down) = match byte {
            RETURN | 0x8D => {
                self.column = 0;
                (if std::mem::take(&mut self.reversed) { "\x1b[m\n" } else { "\n" }, 0, 1)
            }
            0x12 | 0x92 => {
                self.reversed = byte == 0x12;
                (if self.reversed { "\x1b[7m" } else { "\x1b[m" }, 0, 0)
            }
            0x13 => return self.move_to(0, 0),
            0x93 => {
                (self.column, self.row) = (0, 0);
                ("\x1b[2J\x1b[H", 0, 0)
            }
            0x11 => ("\x1b[B", 0, 1),
            0x91 => ("\x1b[A", 0, -1),
            0x1D => ("\x1b[C", 1, 0),
            0x9D => ("\x08", -1, 0),
            DELETE => ("\x08 \x08", -1, 0),
            0x00..=0x1F | 0x80..=0x9F => ("", 0, 0),
            0xA0 => (" ", 1, 0),
            _ => (&*to_ascii(byte).unwrap_or('\u{2592}').to_string(), 1, 0),
        };
        let columns = i16::from(COLUMNS);
        let place = ((i16::from(self.row) + down) * columns + i16::from(self.column) + right).max(0);
        (self.column, self.row) = ((place % columns) as u8, ((place / columns) as u8).min(ROWS - 1));
        text.into()
    }

    pub fn move_to(&mut self, column: u8, row: u8) -> String {
        (self.column, self.row) = (column.min(COLUMNS - 1), row.min(ROWS - 1));
        format!("\x1b[{};{}H", self.row + 1, self.column + 1)
    }
}
