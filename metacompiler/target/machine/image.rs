//! A binary image's place on a board: bytes and perhaps an address in, a checked placement out.

use super::firmware::Firmware;
use crate::foundations::text::Diagnostic;
use crate::target::board::{Board, Region};
use crate::target::container::{self, Piece, Program, d64};

const RESET_VECTOR: Region = Region { start: 0xFFFC, size: 2 };

/// Bytes that fit a board's memory, and the address among them where they start.
pub struct Image {
    pub(super) program: Program,
    /// What runs first, on a machine that loads its program.
    pub(super) firmware: Option<&'static Firmware>,
    /// If it is a disk, all the files on it.
    pub(super) files: Option<Vec<d64::File>>,
}

impl Image {
    /// Places `bytes` at `address`, or else where the board has its ROM or loads a program. Messages call them `name`.
    pub fn place(name: &str, bytes: &[u8], address: Option<u16>, board: &Board) -> Result<Self, Diagnostic> {
        if bytes.is_empty() {
            return Err(Diagnostic::error(format!("{name} is empty")));
        }
        if let Some(loaded) = &board.loaded {
            let program = container::unpack(name, bytes, board, loaded)?;
            let start = program.pieces.first().map_or(0, |first| first.address);
            if address.is_some_and(|address| address != start) {
                return Err(Diagnostic::error(format!("{name} can be loaded only at ${start:04X}")));
            }
            let (firmware, files) =
                (Firmware::of(board.console().kind), d64::read(bytes).and_then(Result::ok));
            return Ok(Self { program, firmware: Some(firmware), files });
        }
        let size = u32::try_from(bytes.len()).unwrap_or(u32::MAX);
        let region = match address {
            Some(start) => at_address(name, Region { start, size }, board)?,
            None => at_top(name, size, board)?,
        };
        let mut entry = region.start;
        if region.encloses(RESET_VECTOR) {
            let vector = usize::from(RESET_VECTOR.start - region.start);
            entry = u16::from_le_bytes([bytes[vector], bytes[vector + 1]]);
        }
        // Erased ROM reads as $FFFF, and no program starts in the vectors.
        if !region.contains(entry) || entry >= 0xFFFA {
            return Err(Diagnostic::error(format!("{name} has no code at its start address, ${entry:04X}"))
                .note(format!("its {size} bytes fill {region}, and the reset vector is at {RESET_VECTOR}"))
                .help("the file may be cut short, or not a raw ROM image"));
        }
        let pieces = vec![Piece { address: region.start, bytes: bytes.into() }];
        Ok(Self { program: Program { pieces, entry }, firmware: None, files: None })
    }

    pub fn regions(&self) -> Vec<Region> {
        self.program.pieces.iter().map(Piece::region).collect()
    }

    /// Where the CPU starts.
    pub(super) fn reset(&self) -> u16 {
        self.firmware.map_or(self.program.entry, |firmware| firmware.symbol("reset"))
    }
}

fn at_top(name: &str, size: u32, board: &Board) -> Result<Region, Diagnostic> {
    if size > board.rom.size {
        let rom = format!("the ROM of `{}` holds {}", board.name, board.rom.size);
        return Err(Diagnostic::error(format!("{name} has {size} bytes, but {rom}")));
    }
    let region = Region { start: (0x1_0000 - size) as u16, size };
    if !region.encloses(RESET_VECTOR) {
        return Err(Diagnostic::error(format!(
            "{name} is too short to hold the reset vector at {RESET_VECTOR}"
        )));
    }
    Ok(region)
}

fn at_address(name: &str, region: Region, board: &Board) -> Result<Region, Diagnostic> {
    let Region { start, size } = region;
    let room = 0x1_0000 - u32::from(start);
    if size > room {
        let message = format!("{name} has {size} bytes, but only {room} fit between ${start:04X} and $FFFF");
        return Err(Diagnostic::error(message));
    }
    let ram: Vec<_> = board.ram_spans().iter().map(Region::to_string).collect();
    match region.addresses().find(|&address| !board.is_ram(address) && !board.rom.contains(address)) {
        Some(gap) => Err(Diagnostic::error(format!(
            "{name} would fill {region}, but `{}` has no memory at ${gap:04X}",
            board.name
        ))
        .note(format!("its RAM is {} and its ROM is {}", ram.join(", "), board.rom))),
        None => Ok(region),
    }
}
