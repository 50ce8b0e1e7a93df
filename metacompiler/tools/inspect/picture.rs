//! The memory map: what each address is used for, as a list of stretches and as a picture.

use std::fmt::{self, Display};

use clap::builder::styling::{AnsiColor, Style};
use serde::{Serialize, Serializer};

use super::Specimen;
use crate::stage2::debuginfo::Kind;
use crate::stage2::image::Purpose;
use crate::target::board::{Device, Region};

const BYTES_PER_CELL: usize = 64;
const CELLS_PER_ROW: usize = 64;

/// Where a cell of the picture holds several, the later of these shows.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
enum Use {
    Unmapped,
    FreeRam,
    FreeRom,
    KernelRam,
    SystemRam,
    Stacks,
    Kernel,
    SystemCode,
    Headers,
    BootTable,
    Vectors,
    UserRam,
    UserCode,
    Device,
}

/// In the order of the legend.
const LOOKS: [(Use, char, AnsiColor, &str); 14] = [
    (Use::Stacks, 'z', AnsiColor::Magenta, "zero page, stack"),
    (Use::KernelRam, 'k', AnsiColor::Blue, "kernel's RAM"),
    (Use::SystemRam, 's', AnsiColor::Cyan, "system's RAM"),
    (Use::UserRam, 'u', AnsiColor::Yellow, "your RAM"),
    (Use::FreeRam, '.', AnsiColor::BrightBlack, "free RAM"),
    (Use::Kernel, 'K', AnsiColor::Blue, "kernel"),
    (Use::SystemCode, 'S', AnsiColor::Cyan, "system's words"),
    (Use::UserCode, 'U', AnsiColor::Yellow, "your words"),
    (Use::Headers, 'H', AnsiColor::Green, "headers"),
    (Use::BootTable, 'B', AnsiColor::Magenta, "boot table"),
    (Use::Vectors, 'V', AnsiColor::Magenta, "vectors"),
    (Use::FreeRom, '-', AnsiColor::BrightBlack, "unused ROM"),
    (Use::Device, 'D', AnsiColor::Red, "devices"),
    (Use::Unmapped, ' ', AnsiColor::BrightBlack, "unmapped"),
];

/// By address.
pub struct Map(Vec<Use>);

impl Map {
    pub fn of(specimen: &Specimen) -> Self {
        let (board, info) = (&specimen.board, specimen.info());
        let mut map = Self(vec![Use::Unmapped; 0x1_0000]);
        board.ram_spans().into_iter().for_each(|span| map.paint(span, Use::FreeRam));
        board.rom_spans().into_iter().for_each(|span| map.paint(span, Use::FreeRom));
        board
            .devices()
            .iter()
            .flat_map(Device::addresses)
            .for_each(|at| map.0[usize::from(at)] = Use::Device);
        for area in &specimen.areas {
            let usage = match area.what {
                Purpose::Kernel => Use::Kernel,
                Purpose::Headers => Use::Headers,
                Purpose::BootTable => Use::BootTable,
                Purpose::Vectors => Use::Vectors,
                Purpose::Brought(_) => Use::UserCode,
                Purpose::Code | Purpose::Data => Use::SystemCode,
            };
            map.paint(Region { start: area.start, size: area.size }, usage);
        }
        let sized = |start: u16, size: u16| Region { start, size: size.into() };
        info.labels.iter().for_each(|label| map.paint(sized(label.address, label.size), Use::KernelRam));
        for line in info.assembly_lines().filter(|line| !specimen.is_brought(line.address)) {
            map.paint(sized(line.address, line.size), Use::Kernel);
        }
        // What lies between a word of the user's and the one before is its prefix.
        let mut end = None;
        for word in info.words.iter().filter(|word| !matches!(word.kind, Kind::Kernel | Kind::Synonym)) {
            let (code, ram) =
                if word.system { (Use::SystemCode, Use::SystemRam) } else { (Use::UserCode, Use::UserRam) };
            let start = end
                .filter(|&end| !word.system && word.address.wrapping_sub(end) <= 2)
                .unwrap_or(word.address);
            map.paint(sized(start, word.size.saturating_add(word.address.wrapping_sub(start))), code);
            end = Some(word.address.wrapping_add(word.size));
            if let Some((address, size)) = word.data {
                map.paint(sized(address, size), if specimen.is_in_rom(address) { code } else { ram });
            }
        }
        map.paint(sized(0, 0x200), Use::Stacks);
        map
    }

    fn paint(&mut self, region: Region, usage: Use) {
        self.0.iter_mut().skip(region.start.into()).take(region.size as usize).for_each(|byte| *byte = usage);
    }
}

impl Serialize for Map {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Stretch {
            start: usize,
            size: usize,
            holds: Use,
        }
        let mut end = 0;
        serializer.collect_seq(self.0.chunk_by(|one, other| one == other).map(|run| {
            end += run.len();
            Stretch { start: end - run.len(), size: run.len(), holds: run[0] }
        }))
    }
}

/// With ANSI colours.
impl Display for Map {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let drawn = |usage: Use, count: usize| {
            let (_, glyph, colour, _) = LOOKS.into_iter().find(|look| look.0 == usage).unwrap_or(LOOKS[0]);
            let style = Style::new().fg_color(Some(colour.into()));
            format!("{style}{}{style:#}", glyph.to_string().repeat(count))
        };
        let cells: Vec<_> =
            self.0.chunks(BYTES_PER_CELL).filter_map(|bytes| bytes.iter().max().copied()).collect();
        let edge = "─".repeat(CELLS_PER_ROW);
        writeln!(f, "      ┌{edge}┐")?;
        for (index, row) in cells.chunks(CELLS_PER_ROW).enumerate() {
            let row: String =
                row.chunk_by(|one, other| one == other).map(|run| drawn(run[0], run.len())).collect();
            writeln!(f, "${:04X} │{row}│", index * CELLS_PER_ROW * BYTES_PER_CELL)?;
        }
        writeln!(f, "      └{edge}┘\n       one character is {BYTES_PER_CELL} bytes")?;
        let entry = |(usage, _, _, name)| {
            let bytes = self.0.iter().filter(|&&byte| byte == usage).count();
            (bytes > 0).then(|| format!("{} {name:16}{bytes:6}", drawn(usage, 1)))
        };
        let legend: Vec<_> = LOOKS.into_iter().filter_map(entry).collect();
        legend.chunks(3).try_for_each(|row| writeln!(f, "{}", row.join("   ")))
    }
}
