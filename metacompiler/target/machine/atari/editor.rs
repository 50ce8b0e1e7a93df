//! The screen editor and the keyboard, as no more than a cursor: ATASCII to and from what a terminal uses.

use super::END_OF_LINE;
use crate::target::machine::memory::Memory;

const COLUMNS: u8 = 40;
const ROWS: u8 = 24;
/// The operating system's variables, which a program may change to move the cursor.
const ROW: usize = 0x54;
const COLUMN: usize = 0x55;

const ESCAPE: u8 = 0x1B;
const BACKSPACE: u8 = 0x7E;
const TAB: u8 = 0x7F;
/// Control and Delete, which kernel/drivers/atari.s takes for a tilde.
const DELETE_CHARACTER: u8 = 0xFE;

pub fn key(byte: u8) -> u8 {
    match byte {
        b'\r' | b'\n' => END_OF_LINE,
        0x08 | 0x7F => BACKSPACE,
        b'\t' => TAB,
        b'~' => DELETE_CHARACTER,
        _ => byte,
    }
}

#[derive(Clone, Default)]
pub struct Editor {
    column: u8,
    row: u8,
    /// Whether the next character is to be shown, even if it is a control code.
    is_escaped: bool,
}

impl Editor {
    /// What to send to an ANSI terminal for a character.
    pub fn show(&mut self, byte: u8, memory: &mut Memory) -> String {
        let (column, row) = (memory[COLUMN].min(COLUMNS - 1), memory[ROW].min(ROWS - 1));
        let is_moved = (column, row) != (self.column, self.row);
        let motion = if is_moved { format!("\x1b[{};{}H", row + 1, column + 1) } else { String::new() };
        let is_control = !std::mem::take(&mut self.is_escaped);
        let (text, column, row) = match byte {
            END_OF_LINE => ("\n", 0, row + 1),
            ESCAPE if is_control => {
                self.is_escaped = true;
                ("", column, row)
            }
            0x1C if is_control => ("\x1b[A", column, (row + ROWS - 1) % ROWS),
            0x1D if is_control => ("\x1b[B", column, (row + 1) % ROWS),
            0x1E if is_control => ("\x08", (column + COLUMNS - 1) % COLUMNS, row),
            0x1F if is_control => ("\x1b[C", (column + 1) % COLUMNS, row),
            0x7D if is_control => ("\x1b[2J\x1b[H", 0, 0),
            BACKSPACE if is_control => ("\x08 \x08", column.saturating_sub(1), row),
            TAB if is_control => ("\t", (column / 8 + 1) * 8, row),
            0xFD if is_control => ("\x07", column, row),
            _ if (0x20..0x7F).contains(&(byte & 0x7F)) => {
                (&*char::from(byte & 0x7F).to_string(), column + 1, row)
            }
            _ => ("\u{2592}", column + 1, row),
        };
        (self.column, self.row) = (column % COLUMNS, (row + column / COLUMNS).min(ROWS - 1));
        [memory[COLUMN], memory[ROW]] = [self.column, self.row];
        motion + text
    }
}
