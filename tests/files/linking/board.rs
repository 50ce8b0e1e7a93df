//! The boards: three fixed ones, and random ones with holes in ROM and RAM.

use std::ops::Range;

use fastrand::Rng;

use crate::support::NMOS;

/// The name of a random board's file.
pub const FILE: &str = "board.toml";
/// Enough ROM for a whole image of any batch.
pub const AMPLE: Range<usize> = 36_000..40_000;

const MEMORY: usize = 0x1_0000;
/// RAM ends no lower than this, and has no holes below `LOW_RAM`.
const LEAST_RAM: usize = 0x4c00;
const LOW_RAM: usize = 0x1000;
const CONSOLE_SIZE: usize = 32;
/// The vectors, and a little more.
const TOP_OF_ROM: usize = 16;

#[derive(Clone, Copy, PartialEq)]
pub enum Family {
    Cmos,
    Nmos,
    C64,
    /// Random boards with ROM to spare.
    Holes,
    /// Random boards with little more ROM than `--optimize size` needs.
    Tight,
}

impl Family {
    pub fn is_random(self) -> bool {
        matches!(self, Self::Holes | Self::Tight)
    }
}

pub enum Board {
    /// A built-in board's name, or the path of a file.
    Fixed(&'static str),
    /// The text of a file.
    Random(String),
}

impl Board {
    pub const CMOS: Self = Self::Fixed("py65mon");
    pub const NMOS: Self = Self::Fixed(NMOS);
    pub const C64: Self = Self::Fixed("c64");
}

/// All of a random board but the size of its ROM.
pub struct Design {
    cpu: &'static str,
    /// The sizes of the holes in ROM.
    holes: Vec<usize>,
    /// The bytes of ROM that lie in one piece, since a table cannot flow round a hole.
    unbroken: usize,
    rng: Rng,
}

impl Design {
    pub fn new(rng: &mut Rng, unbroken: usize) -> Self {
        let cpu = if rng.bool() { "65c02" } else { "6502" };
        let holes = (0..rng.usize(..=12)).map(|_| hole_size(rng)).collect();
        Self { cpu, holes, unbroken, rng: rng.fork() }
    }

    /// The bytes that may be lost where things do not fit up to a hole.
    pub fn waste(&self) -> usize {
        24 * self.holes.len()
    }

    /// The same CPU with ample ROM, and no holes.
    pub fn plain(&self) -> Board {
        self.file(LEAST_RAM, &[], MEMORY - AMPLE.end, &[], LEAST_RAM)
    }

    /// The board with this many bytes of ROM, not counting the holes.
    pub fn with_rom(&self, room: usize) -> Board {
        let mut rng = self.rng.clone();
        let room = room.min(AMPLE.end);
        let start = MEMORY - room - self.holes.iter().sum::<usize>();
        let holes = self.rom_holes(&mut rng, start, room);
        let ram_end = rng.usize(LEAST_RAM..=(start - CONSOLE_SIZE).min(0x8000)) & !0xff;
        // The console lies in a hole if one is large enough, and else just after RAM.
        let console = holes.iter().find(|hole| hole.len() >= CONSOLE_SIZE).map_or(ram_end, |hole| hole.start);
        self.file(ram_end, &ram_holes(&mut rng), start, &holes, console)
    }

    fn rom_holes(&self, rng: &mut Rng, start: usize, room: usize) -> Vec<Range<usize>> {
        // Some of the tables may be dead, and so a stripped image can be smaller than they are.
        let unbroken = self.unbroken.min(room * 3 / 4);
        // A cut is the number of bytes of ROM below a hole.
        let free = room - unbroken - TOP_OF_ROM;
        let spared = rng.usize(..free);
        let spare = |cut| if cut > spared { cut + unbroken } else { cut };
        let mut cuts: Vec<usize> = self.holes.iter().map(|_| spare(rng.usize(1..free))).collect();
        cuts.sort_unstable();
        let mut base = start;
        let place = |(cut, size): (&usize, &usize)| {
            base += size;
            base + cut - size..base + cut
        };
        cuts.iter().zip(&self.holes).map(place).collect()
    }

    fn file(
        &self,
        ram_end: usize,
        ram_holes: &[Range<usize>],
        rom_start: usize,
        rom_holes: &[Range<usize>],
        console: usize,
    ) -> Board {
        Board::Random(format!(
            "format = 1\nname = \"random\"\ncpu = \"{}\"\nclock_hz = 1_000_000\n\
             console = \"terminal\"\nnewline = \"lf\"\n\n\
             [ram]\nstart = 0x0000\nend = {:#06X}\n{}\n\
             [rom]\nstart = {rom_start:#06X}\nend = 0xFFFF\n{}\n\
             [devices.terminal]\nkind = \"py65mon\"\naddress = {console:#06X}\n",
            self.cpu,
            ram_end - 1,
            holes_key(ram_holes),
            holes_key(rom_holes),
        ))
    }
}

fn hole_size(rng: &mut Rng) -> usize {
    let most = rng.choice([1, 4, 40, 256, 400]).unwrap();
    rng.usize(1..=most)
}

/// Up to four holes, low in RAM where the data is, and each in a stretch of its own.
fn ram_holes(rng: &mut Rng) -> Vec<Range<usize>> {
    let hole = |index: usize| {
        let start = LOW_RAM + index * 0x600 + rng.usize(..0x400);
        rng.bool().then(|| start..start + hole_size(rng))
    };
    (0..4).filter_map(hole).collect()
}

fn holes_key(holes: &[Range<usize>]) -> String {
    let line =
        |hole: &Range<usize>| format!("  {{ start = {:#06X}, end = {:#06X} }},\n", hole.start, hole.end - 1);
    let lines: String = holes.iter().map(line).collect();
    if holes.is_empty() { lines } else { format!("holes = [\n{lines}]\n") }
}
