//! What stands in for a C64: the KERNAL's calls for the console and for files, its clocks, and its picture.
//!
//! This is no emulator. The chips are plain memory, from which a picture is drawn only when one is asked for.

mod banks;
mod call;
mod channels;
mod disk;
mod drive;
mod keys;
mod letters;
mod screen;
mod video;

use banks::{Banks, PORT};
use call::{CARRY, Call, STATUS, set_cell};
use channels::Channels;
pub use drive::Drive;
use screen::Screen;

use super::chip::Beam;
use super::console::Line;
use super::firmware::C64;
use super::memory::Memory;
use super::picture::Picture;

const JIFFIES: u16 = 0xA0;
const IS_PAL: usize = 0x02A6;
const RASTER: u16 = 0xD012;
/// As in kernel/c64/stand-in.s.
const CALL_A: usize = 0xDF00;
const CALL_ENTRY: u16 = 0xDF05;
const PAL_HZ: u32 = 985_248;
/// The key that stands for RESTORE.
const CONTROL_C: u8 = 3;

/// The addresses that are not memory. A write to the last makes a call.
pub const REGISTERS: [u16; 6] = [PORT, JIFFIES, JIFFIES + 1, JIFFIES + 2, RASTER, CALL_ENTRY];

pub fn prepare(memory: &mut Memory) {
    memory[usize::from(PORT)] = 0x37;
}

#[derive(Clone)]
pub struct Kernal {
    beam: Beam,
    keys: keys::Keys,
    screen: Screen,
    pub channels: Channels,
    pub banks: Banks,
    /// Reads of a clock and uses of a file. A program that makes them is not waiting for a key.
    activity: u64,
    pub restore_is_down: bool,
}

impl PartialEq for Kernal {
    fn eq(&self, other: &Self) -> bool {
        self.activity == other.activity
    }
}

impl Eq for Kernal {}

impl Kernal {
    pub fn new(beam: Beam) -> Self {
        Self {
            beam,
            banks: Default::default(),
            keys: Default::default(),
            screen: Default::default(),
            channels: Default::default(),
            activity: 0,
            restore_is_down: false,
        }
    }

    pub fn picture(&self, memory: &Memory) -> Picture {
        video::picture(&self.banks, memory)
    }

    pub fn advance(&mut self, line: &mut Line) {
        self.restore_is_down = !self.restore_is_down && line.input.front() == Some(&CONTROL_C);
        if self.restore_is_down {
            line.receive();
        }
    }

    fn is_pal(&self) -> bool {
        self.beam.clock_hz <= PAL_HZ
    }

    fn jiffies(&self, now: u64) -> [u8; 3] {
        let [.., high, middle, low] =
            (self.beam.ticks(now) * 60 / u64::from(self.beam.clock_hz)).to_be_bytes();
        [high, middle, low]
    }

    pub fn peek(&self, address: u16, now: u64, memory: &Memory) -> u8 {
        let (line_cycles, lines) = if self.is_pal() { (63, 312) } else { (65, 263) };
        match address {
            RASTER if self.banks.shows_chips() => (self.beam.ticks(now) / line_cycles % lines) as u8,
            JIFFIES..=0xA2 => self.jiffies(now)[usize::from(address - JIFFIES)],
            _ => memory[usize::from(address)],
        }
    }

    pub fn note_read(&mut self) {
        self.activity += 1;
    }

    pub fn write(&mut self, address: u16, value: u8, now: u64, line: &mut Line, memory: &mut Memory) {
        if address == PORT {
            memory[usize::from(PORT)] = value;
            self.banks.switch(value, memory);
        } else if address >= RASTER && !self.banks.shows_chips() {
            memory[usize::from(address)] = value;
        } else if address == CALL_ENTRY {
            let [a, x, y, flags] = [0, 1, 2, 3].map(|offset| memory[CALL_A + offset]);
            let mut call = Call { a, x, y, flags, waits: false };
            self.serve(0xFF00 | u16::from(value.wrapping_sub(2)), &mut call, now, line, memory);
            memory[CALL_A..][..5].copy_from_slice(&[call.a, call.x, call.y, call.flags, call.waits.into()]);
        }
    }

    fn serve(&mut self, entry: u16, call: &mut Call, now: u64, line: &mut Line, memory: &mut Memory) {
        const CINT: u16 = 0xFF81;
        const RAMTAS: u16 = 0xFF87;
        const RESTOR: u16 = 0xFF8A;
        const CHRIN: u16 = 0xFFCF;
        const CHROUT: u16 = 0xFFD2;
        const RDTIM: u16 = 0xFFDE;
        const STOP: u16 = 0xFFE1;
        const GETIN: u16 = 0xFFE4;
        const SCREEN: u16 = 0xFFED;
        const PLOT: u16 = 0xFFF0;
        match entry {
            RAMTAS => memory[STATUS..0x100].fill(0),
            CINT => {
                self.screen = Screen::start(memory);
                memory[IS_PAL] = self.is_pal().into();
            }
            RESTOR => {
                set_cell(memory, C64.symbol("BRK_VECTOR").into(), C64.symbol("stop"));
                set_cell(memory, C64.symbol("NMI_VECTOR").into(), C64.symbol("resume"));
            }
            CHROUT if self.channels.writes_to_screen() => {
                self.screen.show(call.a, memory).bytes().for_each(|byte| line.transmit(byte, now));
                call.conclude(Ok(()));
            }
            CHRIN | GETIN if self.channels.reads_keyboard() => {
                line.poll(now);
                let key = line.input.front().is_some_and(|&key| key != CONTROL_C).then(|| line.receive());
                call.give(key.flatten().map_or(0, |byte| self.keys.key(byte)));
                call.waits = entry == CHRIN && call.a == 0;
            }
            PLOT if call.flags & CARRY == 0 => {
                self.screen.move_to(call.y, call.x, memory).bytes().for_each(|byte| line.transmit(byte, now));
            }
            PLOT => (call.y, call.x) = (self.screen.column, self.screen.row),
            SCREEN => (call.x, call.y) = (screen::COLUMNS, screen::ROWS),
            STOP => call.give(0xFF),
            RDTIM => {
                self.activity += 1;
                [call.y, call.x, call.a] = self.jiffies(now);
            }
            _ => {
                self.activity += 1;
                self.channels.serve(entry, call, memory);
            }
        }
    }
}
