//! What stands in for a C64: the KERNAL's calls for the console and for files, and its clocks.
//!
//! This is no emulator. All else, the chips and the screen included, is plain RAM.

mod call;
mod channels;
mod drive;
mod loading;
mod petscii;

use std::sync::LazyLock;

use call::{CARRY, Call, STATUS, set_cell};
use channels::Channels;
pub use loading::Loaded;

use super::console::Line;
use super::memory::Memory;
use super::storage::Folder;
use crate::foundations::asm::{self, Area, Assembly, Segment};
use crate::target::board::c64;

const JIFFIES: u16 = 0xA0;
const SCREEN_LINE: usize = 0xD1;
const IS_PAL: usize = 0x02A6;
const RASTER: u16 = 0xD012;
const PAL_HZ: u32 = 985_248;
/// The key that stands for RESTORE.
const CONTROL_C: u8 = 3;

static ROM: LazyLock<Assembly> = LazyLock::new(|| {
    let areas = [
        Area { name: "CODE", start: 0xDE00, size: 0x100, segments: &["CODE"] },
        Area { name: "TABLE", start: 0xFF81, size: 0x7F, segments: &["TABLE"] },
    ];
    let source = c64::source("c64/stand-in.s").expect("it is built in");
    asm::assemble(&source, &c64::source, &areas).unwrap_or_else(|error| panic!("{error}"))
});
static CALL_A: LazyLock<usize> = LazyLock::new(|| symbol("CALL_A").into());
static CALL_ENTRY: LazyLock<u16> = LazyLock::new(|| symbol("CALL_ENTRY"));

fn symbol(name: &str) -> u16 {
    ROM.symbols()[name].value as u16
}

pub fn rom() -> impl Iterator<Item = &'static Segment> {
    ["CODE", "TABLE"].into_iter().filter_map(|name| ROM.segment(name))
}

/// Where the CPU starts.
pub fn reset() -> u16 {
    symbol("reset")
}

/// The addresses that are not memory.
pub fn registers() -> [u16; 5] {
    [JIFFIES, JIFFIES + 1, JIFFIES + 2, RASTER, *CALL_ENTRY]
}

/// Has the reset routine go on at this address.
pub fn start_at(entry: u16, memory: &mut Memory) {
    set_cell(memory, symbol("PROGRAM_ENTRY").into(), entry);
}

#[derive(Clone)]
pub struct Kernal {
    clock_hz: u32,
    keys: petscii::Keys,
    screen: petscii::Screen,
    channels: Channels,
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
    pub fn new(clock_hz: u32) -> Self {
        Self {
            clock_hz,
            keys: Default::default(),
            screen: Default::default(),
            channels: Default::default(),
            activity: 0,
            restore_is_down: false,
        }
    }

    pub fn insert_disk(&mut self, folder: Folder) {
        self.channels.insert_disk(folder);
    }

    pub fn advance(&mut self, line: &mut Line) {
        self.restore_is_down = !self.restore_is_down && line.input.front() == Some(&CONTROL_C);
        if self.restore_is_down {
            line.receive();
        }
    }

    fn is_pal(&self) -> bool {
        self.clock_hz <= PAL_HZ
    }

    fn jiffies(&self, now: u64) -> [u8; 3] {
        let [.., high, middle, low] = (now * 60 / u64::from(self.clock_hz)).to_be_bytes();
        [high, middle, low]
    }

    pub fn peek(&self, address: u16, now: u64, memory: &Memory) -> u8 {
        let (line_cycles, lines) = if self.is_pal() { (63, 312) } else { (65, 263) };
        match address {
            RASTER => (now / line_cycles % lines) as u8,
            JIFFIES..=0xA2 => self.jiffies(now)[usize::from(address - JIFFIES)],
            _ => memory[usize::from(address)],
        }
    }

    pub fn note_read(&mut self) {
        self.activity += 1;
    }

    pub fn write(&mut self, address: u16, value: u8, now: u64, line: &mut Line, memory: &mut Memory) {
        if address == *CALL_ENTRY {
            let [a, x, y, flags] = [0, 1, 2, 3].map(|offset| memory[*CALL_A + offset]);
            let mut call = Call { a, x, y, flags, waits: false };
            self.serve(0xFF00 | u16::from(value.wrapping_sub(2)), &mut call, now, line, memory);
            memory[*CALL_A..][..5].copy_from_slice(&[call.a, call.x, call.y, call.flags, call.waits.into()]);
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
            RAMTAS | CINT => {
                memory[STATUS..0x100].fill(0);
                set_cell(memory, SCREEN_LINE, 0x0400);
                memory[IS_PAL] = self.is_pal().into();
            }
            RESTOR => {
                set_cell(memory, symbol("BRK_VECTOR").into(), symbol("stop"));
                set_cell(memory, symbol("NMI_VECTOR").into(), symbol("resume"));
            }
            CHROUT if self.channels.writes_to_screen() => {
                self.screen.show(call.a).bytes().for_each(|byte| line.transmit(byte, now));
                call.conclude(Ok(()));
            }
            CHRIN | GETIN if self.channels.reads_keyboard() => {
                line.poll(now);
                let key = line.input.front().is_some_and(|&key| key != CONTROL_C).then(|| line.receive());
                call.give(key.flatten().map_or(0, |byte| self.keys.key(byte)));
                call.waits = entry == CHRIN && call.a == 0;
            }
            PLOT if call.flags & CARRY == 0 => {
                self.screen.move_to(call.y, call.x).bytes().for_each(|byte| line.transmit(byte, now));
            }
            PLOT => (call.y, call.x) = (self.screen.column, self.screen.row),
            SCREEN => (call.x, call.y) = (petscii::COLUMNS, petscii::ROWS),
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
