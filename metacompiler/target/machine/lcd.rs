//! An HD44780 display on a VIA's pins: levels in, rows of text out.
//!
//! It takes a write when E falls, and ignores one that comes while it is busy.

use super::via::Ports;
use crate::target::board::Lcd;

/// How long things take, in microseconds. The first two function sets after power-on are slow.
const POWER_ON: u64 = 15_000;
const FIRST_FUNCTION_SETS: [u64; 2] = [4_100, 100];
const HOME: u64 = 1_520;
const INSTRUCTION: u64 = 37;
const DATA: u64 = 41;

const CHARACTERS: usize = 80;
const SECOND_LINE: usize = 0x40;
const BUSY: u8 = 0x80;

#[derive(Clone, PartialEq, Eq)]
pub struct Hd44780 {
    pub wiring: Lcd,
    clock_hz: u32,
    /// The pins as they last were.
    levels: u16,
    pub busy_until: u64,
    function_sets: usize,
    eight_bits: bool,
    two_lines: bool,
    is_on: bool,
    shows_cursor: bool,
    moves_right: bool,
    shifts: bool,
    /// In 4-bit mode, the first half of a transfer.
    high_nibble: Option<u8>,
    /// Both lines, one after the other.
    text: [u8; CHARACTERS],
    shapes: [u8; 64],
    /// An index into `text`, or into `shapes`.
    cursor: usize,
    in_shapes: bool,
    shift: usize,
    pub writes_while_busy: u64,
    /// Reads that began while the VIA drove the data pins too.
    pub clashes: u64,
}

impl Hd44780 {
    pub fn new(wiring: Lcd, clock_hz: u32) -> Self {
        let mut lcd = Self {
            wiring,
            clock_hz,
            levels: Ports::default().levels(),
            busy_until: 0,
            function_sets: 0,
            eight_bits: true,
            two_lines: false,
            is_on: false,
            shows_cursor: false,
            moves_right: true,
            shifts: false,
            high_nibble: None,
            text: [b' '; CHARACTERS],
            shapes: [0; 64],
            cursor: 0,
            in_shapes: false,
            shift: 0,
            writes_while_busy: 0,
            clashes: 0,
        };
        lcd.work(POWER_ON, 0);
        lcd
    }

    fn work(&mut self, microseconds: u64, now: u64) {
        self.busy_until = now + (microseconds * u64::from(self.clock_hz)).div_ceil(1_000_000);
    }

    fn is_high(&self, mask: u16) -> bool {
        self.levels & mask != 0
    }

    fn is_reading(&self) -> bool {
        self.wiring.rw.is_some_and(|rw| self.is_high(rw.mask()))
    }

    /// The VIA's pins have become `ports`.
    pub fn sense(&mut self, ports: Ports, now: u64) {
        let enable = self.wiring.enable.mask();
        let (was_enabled, is_enabled) = (self.is_high(enable), ports.levels() & enable != 0);
        if was_enabled && !is_enabled {
            self.end_transfer(now);
        }
        self.levels = ports.levels();
        let drives = ports.outputs & self.wiring.data_mask() != 0;
        self.clashes += u64::from(is_enabled && !was_enabled && self.is_reading() && drives);
    }

    /// The pins that it holds low while it is being read.
    pub fn pulled_low(&self, now: u64) -> u16 {
        if !self.is_high(self.wiring.enable.mask()) || !self.is_reading() {
            return 0;
        }
        let byte = match (self.is_high(self.wiring.rs.mask()), self.in_shapes) {
            (true, true) => self.shapes[self.cursor],
            (true, false) => self.text[self.cursor],
            (false, _) => self.address() | (u8::from(now < self.busy_until) * BUSY),
        };
        let lines = if self.high_nibble.is_some() { byte << 4 } else { byte };
        u16::from(!lines >> (8 - self.wiring.bits)) << self.wiring.data.number
    }

    fn end_transfer(&mut self, now: u64) {
        let is_reading = self.is_reading();
        if !is_reading && now < self.busy_until {
            self.writes_while_busy += 1;
            return;
        }
        // With four wires, D0-D3 read as zero.
        let lines = ((self.levels >> self.wiring.data.number) as u8) << (8 - self.wiring.bits);
        let byte = match self.high_nibble.take() {
            _ if self.eight_bits => lines,
            Some(high) => high | lines >> 4,
            None => return self.high_nibble = Some(lines & 0xF0),
        };
        match (self.is_high(self.wiring.rs.mask()), is_reading) {
            (false, false) => {
                let time = self.obey(byte);
                self.work(time, now);
            }
            (true, false) => {
                self.store(byte);
                self.work(DATA, now);
            }
            (true, true) if now >= self.busy_until => {
                self.move_cursor(self.moves_right);
                self.work(DATA, now);
            }
            (_, true) => {}
        }
    }

    fn store(&mut self, byte: u8) {
        if self.in_shapes {
            self.shapes[self.cursor] = byte;
        } else {
            self.text[self.cursor] = byte;
            if self.shifts {
                self.shift = step(self.shift, self.moves_right, CHARACTERS);
            }
        }
        self.move_cursor(self.moves_right);
    }

    /// Carries an instruction out, and gives the time that it takes.
    fn obey(&mut self, byte: u8) -> u64 {
        let bit = |number: u8| byte >> number & 1 == 1;
        match byte {
            0x80.. => (self.cursor, self.in_shapes) = (self.index_of(usize::from(byte & 0x7F)), false),
            0x40.. => (self.cursor, self.in_shapes) = (usize::from(byte & 0x3F), true),
            0x20.. => {
                (self.eight_bits, self.two_lines) = (bit(4), bit(3));
                let slow = FIRST_FUNCTION_SETS.get(self.function_sets);
                self.function_sets += usize::from(slow.is_some());
                return slow.copied().unwrap_or(INSTRUCTION);
            }
            0x18.. => self.shift = step(self.shift, !bit(2), CHARACTERS),
            0x10.. => self.move_cursor(bit(2)),
            0x08.. => (self.is_on, self.shows_cursor) = (bit(2), bit(1)),
            0x04.. => (self.moves_right, self.shifts) = (bit(1), bit(0)),
            0x01.. => {
                if byte == 1 {
                    (self.text, self.moves_right) = ([b' '; CHARACTERS], true);
                }
                (self.cursor, self.in_shapes, self.shift) = (0, false, 0);
                return HOME;
            }
            0 => {}
        }
        INSTRUCTION
    }

    fn move_cursor(&mut self, right: bool) {
        self.cursor = step(self.cursor, right, if self.in_shapes { self.shapes.len() } else { CHARACTERS });
    }

    fn line_length(&self) -> usize {
        if self.two_lines { CHARACTERS / 2 } else { CHARACTERS }
    }

    fn index_of(&self, address: usize) -> usize {
        let second = self.two_lines && address >= SECOND_LINE;
        let index = if second { address - SECOND_LINE + self.line_length() } else { address };
        index % CHARACTERS
    }

    fn address(&self) -> u8 {
        let length = if self.in_shapes { CHARACTERS } else { self.line_length() };
        (self.cursor / length * SECOND_LINE + self.cursor % length) as u8
    }

    /// The index of the character that shows in a place. The third and fourth rows go on from the first and second.
    fn shown_at(&self, column: usize, row: usize) -> Option<usize> {
        let (columns, length) = (usize::from(self.wiring.columns), self.line_length());
        let index = row % 2 * length + (row / 2 * columns + column + self.shift) % length;
        (self.is_on && index < CHARACTERS).then_some(index)
    }

    /// What it shows, as text.
    pub fn rows(&self) -> Vec<String> {
        let cell = |row, column| self.shown_at(column, row).map_or(' ', |index| glyph(self.text[index]));
        let row = |row| (0..self.wiring.columns.into()).map(|column| cell(row, column)).collect();
        (0..usize::from(self.wiring.rows)).map(row).collect()
    }

    /// The eight rows of five dots in a place, with the leftmost dot in bit 4.
    pub fn dots(&self, column: usize, row: usize) -> [u8; 8] {
        let Some(index) = self.shown_at(column, row) else { return [0; 8] };
        let mut dots = match self.text[index] {
            code @ ..16 => std::array::from_fn(|line| self.shapes[usize::from(code & 7) * 8 + line]),
            code => super::lcd_dots::shape(glyph(code)),
        };
        if self.shows_cursor && !self.in_shapes && self.cursor == index {
            dots[7] = 0x1F;
        }
        dots
    }
}

fn step(index: usize, up: bool, count: usize) -> usize {
    (if up { index + 1 } else { index + count - 1 }) % count
}

/// A character of the common ROM, A00. Those that a program has shaped, and most symbols, are shaded.
fn glyph(code: u8) -> char {
    match code {
        b'\\' => '¥',
        0x7E => '→',
        0x7F => '←',
        0x20..=0x7D => code.into(),
        0x10..=0x1F | 0x80..=0xA0 | 0xFE => ' ',
        0xDF => '°',
        0xA1..=0xDE => char::from_u32(0xFF61 + u32::from(code - 0xA1)).unwrap_or('▒'),
        0xFF => '█',
        _ => '▒',
    }
}
