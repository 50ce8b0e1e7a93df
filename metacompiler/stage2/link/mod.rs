//! Stage two: an object and the kernel it was compiled against in, a ROM image out.
//!
//! Nothing is relocated, since stage one ran at the final addresses. Every byte is checked to
//! lie in usable ROM and to be laid once.

#[cfg(test)]
mod tests;

use sha2::{Digest, Sha256};

use crate::foundations::text::Diagnostic;
use crate::stage2::object::{Area, Chunk, Object, Symbols};
use crate::target::board::{Board, Region};
use crate::target::system::Kernel;

/// What an erased EEPROM holds.
const ERASED: u8 = 0xff;
/// The kernel's cell that holds the address of the boot table.
const BOOT_TABLE_CELL: &str = "boot_table";

/// The whole of a board's ROM, and how much memory it leaves.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Image {
    pub start: u16,
    pub bytes: Vec<u8>,
    pub rom_used: u32,
    pub rom_free: u32,
    pub ram_used: u32,
    pub ram_free: u32,
    /// What it holds, ascending.
    pub areas: Vec<Area>,
}

impl Image {
    pub fn sha256_hex(&self) -> String {
        Sha256::digest(&self.bytes).iter().map(|byte| format!("{byte:02x}")).collect()
    }

    pub fn chunk(&self) -> Chunk {
        Chunk { address: self.start, bytes: self.bytes.clone() }
    }

    /// The image with all that is known of it, given what it was linked from.
    pub fn symbols(&self, object: Object, board: &Board) -> Symbols {
        Symbols {
            board: board.name.clone(),
            cpu: board.cpu,
            image: self.chunk(),
            image_sha256: Sha256::digest(&self.bytes).into(),
            areas: self.areas.clone(),
            debug: object.debug,
        }
    }
}

/// Bytes for the ROM, and what errors call them.
struct Piece<'a> {
    what: &'static str,
    start: u16,
    bytes: &'a [u8],
}

impl Piece<'_> {
    fn region(&self) -> Region {
        Region { start: self.start, size: self.bytes.len() as u32 }
    }
}

pub fn link(object: &Object, kernel: &Kernel, board: &Board) -> Result<Image, Diagnostic> {
    check_kernel(object, kernel, board)?;
    check_ram(object, board)?;
    let table = object.boot_records();
    let rom_free = object.boot_table_room.checked_sub(table.len() as u32).ok_or_else(|| {
        let (size, room) = (table.len() as u32, object.boot_table_room);
        Diagnostic::error(format!("ROM is full by {} bytes", size - room))
            .note(format!("the table that restores RAM at reset takes {size} bytes, and {room} are left"))
    })?;

    let mut pieces = Vec::new();
    let segments = [("CODE", "the kernel"), ("VECTORS", "the vector table")];
    for (name, what) in segments.into_iter().filter(|_| !object.stripped) {
        pieces.extend(kernel.segment(name).map(|segment| Piece {
            what,
            start: segment.start,
            bytes: &segment.bytes,
        }));
    }
    pieces.extend(object.rom.iter().map(|chunk| Piece {
        what: match (chunk.address > object.boot_table, object.stripped) {
            (true, true) => "the vector table",
            (true, false) => "headers",
            (false, _) => "compiled code",
        },
        start: chunk.address,
        bytes: &chunk.bytes,
    }));
    let cell = boot_table_cell(kernel, &pieces)?;
    pieces.push(Piece { what: "the boot table", start: object.boot_table, bytes: &table });
    pieces.retain(|piece| !piece.bytes.is_empty());
    pieces.sort_by_key(|piece| piece.start);
    check_places(&pieces, board)?;

    let mut bytes = vec![ERASED; board.rom.size as usize];
    let mut lay = |start: u16, laid: &[u8]| {
        bytes[usize::from(start - board.rom.start)..][..laid.len()].copy_from_slice(laid);
    };
    pieces.iter().for_each(|piece| lay(piece.start, piece.bytes));
    lay(cell, &object.boot_table.to_le_bytes());
    let rom_used = pieces.iter().map(|piece| piece.region().size).sum();
    // A stripped image takes only as much of the ROM as it needs, and could have had any of it.
    let usable: u32 = board.rom_spans().iter().map(|span| span.size).sum();
    let rom_free = if object.stripped { usable - rom_used } else { rom_free };
    let area =
        |piece: &Piece| Area { what: piece.what.into(), start: piece.start, size: piece.region().size };
    let areas = pieces.iter().map(area).collect();
    // A C64 loads only what is used.
    let start = pieces.first().filter(|_| board.is_c64()).map_or(board.rom.start, |piece| piece.start);
    bytes.drain(..usize::from(start - board.rom.start));
    Ok(Image {
        start,
        bytes,
        rom_used,
        rom_free,
        ram_used: object.ram_used,
        ram_free: object.ram_free,
        areas,
    })
}

fn check_kernel(object: &Object, kernel: &Kernel, board: &Board) -> Result<(), Diagnostic> {
    let built_for = &object.board;
    if object.kernel_hash == kernel.hash {
        Ok(())
    } else if *built_for == board.name {
        Err(Diagnostic::error(format!(
            "the object was built for another version of the kernel or of board `{built_for}`"
        ))
        .help("build it again with `kiln stage1`"))
    } else {
        Err(Diagnostic::error(format!("the object was built for board `{built_for}`, not `{}`", board.name))
            .help("give `kiln stage1` and `kiln link` the same `--board`"))
    }
}

fn check_ram(object: &Object, board: &Board) -> Result<(), Diagnostic> {
    let mut regions =
        object.ram.iter().map(|chunk| Region { start: chunk.address, size: chunk.bytes.len() as u32 });
    match regions.find(|&region| !board.ram.encloses(region)) {
        Some(region) => {
            Err(Diagnostic::error(format!("data at {region} lies outside RAM, which is {}", board.ram)))
        }
        None => Ok(()),
    }
}

fn boot_table_cell(kernel: &Kernel, pieces: &[Piece]) -> Result<u16, Diagnostic> {
    let in_rom = |&start: &u16| pieces.iter().any(|piece| piece.region().encloses(Region { start, size: 2 }));
    let missing = || Diagnostic::error(format!("the kernel has no cell `{BOOT_TABLE_CELL}` in ROM"));
    kernel.symbol(BOOT_TABLE_CELL).filter(in_rom).ok_or_else(missing)
}

/// `pieces` ascend by address.
fn check_places(pieces: &[Piece], board: &Board) -> Result<(), Diagnostic> {
    let describe = |piece: &Piece| format!("{} at {}", piece.what, piece.region());
    let spans = board.rom_spans();
    if let Some(piece) = pieces.iter().find(|piece| !spans.iter().any(|span| span.encloses(piece.region()))) {
        let usable: Vec<_> = spans.iter().map(Region::to_string).collect();
        return Err(Diagnostic::error(format!("{} lies outside usable ROM", describe(piece))).note(format!(
            "board `{}` has ROM at {}",
            board.name,
            usable.join(", ")
        )));
    }
    match pieces.windows(2).find(|pair| pair[0].region().overlaps(pair[1].region())) {
        Some(pair) => {
            Err(Diagnostic::error(format!("{} overlaps {}", describe(&pair[1]), describe(&pair[0]))))
        }
        None => Ok(()),
    }
}
