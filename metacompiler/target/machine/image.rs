//! A binary image's place on a board: bytes and perhaps an address in, a checked placement out.

use super::c64::{self, Loaded};
use crate::foundations::text::Diagnostic;
use crate::target::board::{Board, Region};

const RESET_VECTOR: Region = Region { start: 0xFFFC, size: 2 };

/// Bytes that fit a board's memory, and the address among them where the CPU starts.
pub struct Image<'a> {
    pub(super) bytes: &'a [u8],
    pub(super) start: u16,
    pub(super) entry: u16,
    /// On a C64 the KERNAL starts first, and goes on here.
    pub(super) c64_entry: Option<u16>,
}

impl<'a> Image<'a> {
    /// Places `bytes` at `address`, or else in ROM so that they end at $FFFF. Messages call them `name`.
    pub fn place(
        name: &str,
        bytes: &'a [u8],
        address: Option<u16>,
        board: &Board,
    ) -> Result<Self, Diagnostic> {
        if bytes.is_empty() {
            return Err(Diagnostic::error(format!("{name} is empty")));
        }
        if board.is_c64() {
            let Loaded { bytes, start, entry } = Loaded::of(name, bytes)?;
            if address.is_some_and(|address| address != start) {
                return Err(Diagnostic::error(format!("{name} can be loaded only at ${start:04X}")));
            }
            return Ok(Self { bytes, start, entry: c64::reset(), c64_entry: Some(entry) });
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
        Ok(Self { bytes, start: region.start, entry, c64_entry: None })
    }

    pub fn region(&self) -> Region {
        Region { start: self.start, size: self.bytes.len() as u32 }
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
