//! What the board has printed, as lines of plain text. Line ends, backspace and the common ways to
//! move the cursor take effect here, and no control byte gets any further.

use std::collections::VecDeque;

use crate::stage2::outputs::printable;

const MOST_LINES: usize = 100;
const MOST_COLUMNS: usize = 512;
/// The screen that the board thinks it has.
const SCREEN_ROWS: usize = 24;
const ESCAPE: u8 = 0x1B;

#[derive(Clone, Copy, Default)]
enum Mode {
    #[default]
    Text,
    Escape,
    /// After `ESC [`: two numbers, and which is being read.
    Sequence([usize; 2], usize),
}

#[derive(Clone, Default)]
pub struct Console {
    lines: VecDeque<Vec<u8>>,
    row: usize,
    column: usize,
    mode: Mode,
}

impl Console {
    /// The most bytes of the host's memory that one takes.
    pub const WEIGHT: usize = MOST_LINES * (MOST_COLUMNS + size_of::<Vec<u8>>());

    pub fn feed(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            self.mode = match (self.mode, byte) {
                (_, ESCAPE) => Mode::Escape,
                (Mode::Escape, b'[') => Mode::Sequence([0; 2], 0),
                (Mode::Sequence(mut numbers, index), b'0'..=b'9') => {
                    numbers[index] = (numbers[index] * 10 + usize::from(byte - b'0')).min(MOST_COLUMNS);
                    Mode::Sequence(numbers, index)
                }
                (Mode::Sequence(numbers, _), b';') => Mode::Sequence(numbers, 1),
                (Mode::Sequence(..), b' '..=b'?') => self.mode,
                (Mode::Sequence(numbers, _), b'@'..=b'~') => {
                    self.obey(byte, numbers);
                    Mode::Text
                }
                _ => {
                    self.put(byte);
                    Mode::Text
                }
            };
        }
    }

    fn put(&mut self, byte: u8) {
        match byte {
            b'\n' => self.go_to(self.row + 1, 0),
            b'\r' => self.column = 0,
            b'\t' => self.go_to(self.row, self.column / 8 * 8 + 8),
            0x08 => self.column = self.column.saturating_sub(1),
            0x00 | 0x07 => {}
            _ => {
                if self.column >= MOST_COLUMNS {
                    self.go_to(self.row + 1, 0);
                }
                let (column, line) = (self.column, self.line());
                line.resize(line.len().max(column + 1), b' ');
                line[column] = byte;
                self.column += 1;
            }
        }
    }

    fn obey(&mut self, command: u8, [first, second]: [usize; 2]) {
        let (row, column, count) = (self.row, self.column, first.max(1));
        let top = self.lines.len().saturating_sub(SCREEN_ROWS);
        match command {
            b'A' => self.go_to(row.saturating_sub(count), column),
            b'B' => self.go_to(row + count.min(SCREEN_ROWS), column),
            b'C' => self.go_to(row, column + count),
            b'D' => self.go_to(row, column.saturating_sub(count)),
            b'H' | b'f' => self.go_to(top + count.min(SCREEN_ROWS) - 1, second.max(1) - 1),
            b'J' if first == 2 => *self = Self::default(),
            b'J' | b'K' => {
                self.line().truncate(if first == 2 { 0 } else { column });
                self.lines.truncate(if command == b'J' { row + 1 } else { MOST_LINES });
            }
            _ => {}
        }
    }

    fn go_to(&mut self, row: usize, column: usize) {
        self.lines.resize(self.lines.len().max(row + 1), Vec::new());
        let excess = self.lines.len().saturating_sub(MOST_LINES);
        self.lines.drain(..excess);
        (self.row, self.column) = (row.saturating_sub(excess), column.min(MOST_COLUMNS));
    }

    fn line(&mut self) -> &mut Vec<u8> {
        self.go_to(self.row, self.column);
        &mut self.lines[self.row]
    }

    pub fn rows(&self) -> Vec<String> {
        self.lines.iter().map(|line| printable(String::from_utf8_lossy(line).trim_end_matches(' '))).collect()
    }

    /// Its row and its column, in characters.
    pub fn cursor(&self) -> (usize, usize) {
        let line = self.lines.get(self.row).map_or(&[][..], |line| &line[..self.column.min(line.len())]);
        (self.row, String::from_utf8_lossy(line).chars().count() + self.column - line.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shown(bytes: &[u8]) -> Vec<String> {
        let mut console = Console::default();
        console.feed(bytes);
        console.rows()
    }

    #[test]
    fn editing_and_the_cursor_take_effect() {
        assert_eq!(shown(b"dip\x08\x08up\r\n1 2 3\x1b[2D\x1b[K\tx"), ["dup", "1 2     x"]);
        assert_eq!(shown(b"old\n\x1b[2J\x1b[2;3H\x1b[1;31mnew"), ["", "  new"]);
    }

    #[test]
    fn no_bytes_leave_a_control_character_or_outgrow_the_bound() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut console = Console::default();
        for _ in 0..200_000 {
            let likely = random.choice(b"\x1b\x1b[[;99ABCDHJK\xc2\x9b").copied();
            console.feed(&[likely.filter(|_| random.bool()).unwrap_or_else(|| random.u8(..))]);
        }
        assert!(!console.rows().concat().contains(char::is_control));
        assert!(
            console.lines.len() <= MOST_LINES && console.lines.iter().all(|line| line.len() <= MOST_COLUMNS)
        );
    }
}
