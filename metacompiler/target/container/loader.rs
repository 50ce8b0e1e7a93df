//! The code at the start of a file that has no addresses of its own: kernel/loader.s, and its table.

use std::sync::Arc;

use super::{Piece, Program};
use crate::foundations::asm::{self, Area};
use crate::foundations::text::{Diagnostic, Source};
use crate::target::board::{LOADER_ROOM, Loaded};

/// The entry, and a record for each of three pieces.
pub const TABLE_SIZE: usize = 2 + 3 * 6;
/// What a board's mark may take of the loader's room.
const FOR_MARK: u32 = 64;

/// The loader as it runs at the load address.
pub fn code(loaded: &Loaded, from_basic: bool) -> Result<Vec<u8>, Diagnostic> {
    assemble(loaded, from_basic, ".include \"loader.s\"", loaded.load)
}

/// Assembles text that may use the board's macros and include the loaders' files.
pub fn assemble(loaded: &Loaded, from_basic: bool, text: &str, start: u16) -> Result<Vec<u8>, Diagnostic> {
    let root = format!(".setcpu \"6502\"\n{}.segment \"CODE\"\n{text}\n", loaded.loader_inc(from_basic));
    let area = Area {
        name: "the loader",
        start,
        size: LOADER_ROOM - FOR_MARK - TABLE_SIZE as u32,
        segments: &["CODE"],
    };
    let assembly =
        asm::assemble(&Source::new("the board's loader", &root), &source, &[area]).map_err(|error| {
            error.note("the loader holds `before_loading` and `after_loading` of the board file")
        })?;
    Ok(assembly.segment("CODE").map(|code| code.bytes.clone()).unwrap_or_default())
}

fn source(name: &str) -> Option<Arc<Source>> {
    let text = match name {
        "loader.s" => include_str!("../../../kernel/loader.s"),
        "c64/cartridge.s" => include_str!("../../../kernel/c64/cartridge.s"),
        "c64/machine.inc" => include_str!("../../../kernel/c64/machine.inc"),
        _ => return None,
    };
    Some(Source::new(name, text))
}

/// `code` and the loader's table, for pieces that are stored at these addresses.
pub fn with_table(code: &[u8], entry: u16, stored: &[(u16, &Piece)]) -> Vec<u8> {
    let records = stored.iter().rev().flat_map(|&(at, piece)| [at, piece.address, piece.bytes.len() as u16]);
    let mut bytes = code.to_vec();
    bytes.extend([entry].into_iter().chain(records).flat_map(u16::to_le_bytes));
    bytes.resize(code.len() + TABLE_SIZE, 0);
    bytes
}

/// `code`, its table and the pieces, one after another from `start`.
pub fn packed(code: &[u8], start: u16, program: &Program) -> Vec<u8> {
    let mut next = start + (code.len() + TABLE_SIZE) as u16;
    let mut stored = Vec::new();
    for piece in &program.pieces {
        stored.push((next, piece));
        next = next.wrapping_add(piece.bytes.len() as u16);
    }
    let mut file = with_table(code, program.entry, &stored);
    file.extend(program.pieces.iter().flat_map(|piece| &piece.bytes));
    file
}
