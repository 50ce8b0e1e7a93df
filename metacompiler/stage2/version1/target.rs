//! An object in, the board that it was built for and that board's memory map out.

use super::object::Object;
use crate::foundations::text::{Diagnostic, Source};
use crate::target::board::{Board, Region};

/// A C64's RAM and ROM share the memory below this address.
const C64_END: u32 = 0xC000;
const C64_ZERO_PAGE: Region = Region { start: 0x02, size: 0x8E };
/// The cell `boot_table`, then the NMI, RESET and IRQ vectors.
const VECTORS_SIZE: u32 = 8;

pub struct Target {
    /// From the object's copy of the board file.
    pub board: Board,
    /// Whether that file was one of Kiln's own.
    pub is_built_in: bool,
    pub zero_page: Region,
    pub ram: Region,
    pub rom: Region,
    pub rom_spans: Vec<Region>,
}

impl Target {
    pub fn of(object: &Object) -> Result<Self, Diagnostic> {
        let file =
            object.debug.files.first().ok_or_else(|| Diagnostic::error("the board file is missing"))?;
        let board = Board::parse_stored(&Source::new(portable(&file.name), &file.text))?;
        let (zero_page, ram, rom, rom_spans) = if board.is_loaded() {
            // The build has chosen where RAM ends and ROM begins.
            let split = object.ram_used.saturating_add(object.ram_free).min(C64_END);
            let rom = Region { start: split as u16, size: C64_END - split };
            (C64_ZERO_PAGE, Region { start: 0, size: split }, rom, vec![rom])
        } else {
            (board.zero_page, board.ram, board.rom, board.rom_spans())
        };
        Ok(Self { board, is_built_in: file.system, zero_page, ram, rom, rom_spans })
    }

    pub fn vectors(&self) -> Region {
        Region { start: (self.rom.end() - VECTORS_SIZE) as u16, size: VECTORS_SIZE }
    }
}

/// A file's name with `/` between its parts, whichever host wrote the object.
pub fn portable(name: &str) -> String {
    name.replace('\\', "/")
}
