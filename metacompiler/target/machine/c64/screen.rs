//! The KERNAL's screen editor: a character in; the screen's memory, and text for an ANSI terminal, out.
//!
//! Unlike the real one, it never joins two rows into one line.

use super::call::set_cell;
use super::keys::{DELETE, RETURN};
use super::video::{BACKGROUND, BANK, BORDER, COLOURS, CONTROL_1, CONTROL_2, LAYOUT, SPRITES};
use crate::target::container::petscii::to_ascii;
use crate::target::machine::memory::Memory;

pub const COLUMNS: u8 = 40;
pub const ROWS: u8 = 25;

const WIDTH: usize = COLUMNS as usize;
const SIZE: usize = WIDTH * ROWS as usize;
const TEXT: usize = 0x0400;
/// The KERNAL's variables.
const LINE: usize = 0xD1;
const COLUMN: usize = 0xD3;
const ROW: usize = 0xD6;
const COLOUR: usize = 0x0286;
/// The code that chooses each colour.
const COLOUR_CODES: [u8; 16] =
    [0x90, 0x05, 0x1C, 0x9F, 0x9C, 0x1E, 0x1F, 0x9E, 0x81, 0x95, 0x96, 0x97, 0x98, 0x99, 0x9A, 0x9B];
const LOWER_CASE: u8 = 0x02;

#[derive(Clone, Default)]
pub struct Screen {
    pub column: u8,
    pub row: u8,
    reversed: bool,
}

impl Screen {
    /// The light blue letters on blue of a machine that has just started.
    pub fn start(memory: &mut Memory) -> Self {
        memory[SPRITES..BORDER + 15].fill(0);
        [memory[CONTROL_1], memory[CONTROL_2], memory[LAYOUT], memory[BANK]] = [0x1B, 0xC8, 0x15, 0x97];
        [memory[BORDER], memory[BACKGROUND], memory[COLOUR]] = [14, 6, 14];
        let mut screen = Self::default();
        screen.show(0x93, memory);
        screen
    }

    /// Gives what to send to the terminal.
    pub fn show(&mut self, byte: u8, memory: &mut Memory) -> String {
        let place = usize::from(self.row) * WIDTH + usize::from(self.column);
        let (text, next) = match byte {
            RETURN | 0x8D => (
                if std::mem::take(&mut self.reversed) { "\x1b[m\n" } else { "\n" },
                (place / WIDTH + 1) * WIDTH,
            ),
            0x12 | 0x92 => {
                self.reversed = byte == 0x12;
                (if self.reversed { "\x1b[7m" } else { "\x1b[m" }, place)
            }
            0x13 => return self.move_to(0, 0, memory),
            0x93 => {
                blank(0..SIZE, memory);
                ("\x1b[2J\x1b[H", 0)
            }
            0x11 => ("\x1b[B", place + WIDTH),
            0x91 => ("\x1b[A", place.checked_sub(WIDTH).unwrap_or(place)),
            0x1D => ("\x1b[C", place + 1),
            0x9D => ("\x08", place.saturating_sub(1)),
            DELETE => {
                let to = place.saturating_sub(1);
                remove(to..to + 1, (to / WIDTH + 1) * WIDTH, memory);
                ("\x08 \x08", to)
            }
            0x00..=0x1F | 0x80..=0x9F => {
                obey(byte, memory);
                ("", place)
            }
            _ => {
                memory[TEXT + place] = screen_code(byte) | u8::from(self.reversed) << 7;
                memory[COLOURS + place] = memory[COLOUR];
                (
                    &*if byte == 0xA0 { ' ' } else { to_ascii(byte).unwrap_or('\u{2592}') }.to_string(),
                    place + 1,
                )
            }
        };
        if next >= SIZE {
            remove(0..WIDTH, SIZE, memory);
        }
        self.place((next % WIDTH) as u8, (next / WIDTH) as u8, memory);
        text.into()
    }

    pub fn move_to(&mut self, column: u8, row: u8, memory: &mut Memory) -> String {
        self.place(column, row, memory);
        format!("\x1b[{};{}H", self.row + 1, self.column + 1)
    }

    fn place(&mut self, column: u8, row: u8, memory: &mut Memory) {
        (self.column, self.row) = (column.min(COLUMNS - 1), row.min(ROWS - 1));
        [memory[COLUMN], memory[ROW]] = [self.column, self.row];
        set_cell(memory, LINE, (TEXT + usize::from(self.row) * WIDTH) as u16);
    }
}

fn obey(code: u8, memory: &mut Memory) {
    match (code, COLOUR_CODES.iter().position(|&own| own == code)) {
        (_, Some(colour)) => memory[COLOUR] = colour as u8,
        (0x0E, _) => memory[LAYOUT] |= LOWER_CASE,
        (0x8E, _) => memory[LAYOUT] &= !LOWER_CASE,
        _ => {}
    }
}

fn blank(places: std::ops::Range<usize>, memory: &mut Memory) {
    let colour = memory[COLOUR];
    memory[TEXT..][places.clone()].fill(b' ');
    memory[COLOURS..][places].fill(colour);
}

/// Closes a gap with what lies between it and `end`.
fn remove(gap: std::ops::Range<usize>, end: usize, memory: &mut Memory) {
    for start in [TEXT, COLOURS] {
        memory[start..].copy_within(gap.end..end, gap.start);
    }
    blank(end - gap.len()..end, memory);
}

fn screen_code(petscii: u8) -> u8 {
    match petscii {
        ..0x40 => petscii,
        0x40..0x60 | 0xA0..0xC0 => petscii - 0x40,
        0x60..0x80 => petscii - 0x20,
        0xFF => 0x5E,
        _ => petscii - 0x80,
    }
}
