//! An object and its kernel in, a ROM image out.
//!
//! Nothing is relocated. Every byte is checked to lie in usable ROM and to be laid once.

use super::object::Object;
use super::target::Target;
use crate::foundations::asm::Assembly;
use crate::foundations::text::Diagnostic;
use crate::stage2::image::Area;
use crate::stage2::image::Image;
use crate::stage2::object::BootTable;
use crate::target::board::{ERASED, Region};

/// The kernel's cell that holds the address of the boot table.
const BOOT_TABLE_CELL: &str = "boot_table";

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

pub fn lay_out(object: &Object, kernel: &Assembly, target: &Target) -> Result<Image, Diagnostic> {
    check_ram(object, target)?;
    let table = BootTable::new(&object.ram).bytes();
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
    check_places(&pieces, target)?;

    let mut bytes = vec![ERASED; target.rom.size as usize];
    let mut lay = |start: u16, laid: &[u8]| {
        bytes[usize::from(start - target.rom.start)..][..laid.len()].copy_from_slice(laid);
    };
    pieces.iter().for_each(|piece| lay(piece.start, piece.bytes));
    lay(cell, &object.boot_table.to_le_bytes());
    let rom_used = pieces.iter().map(|piece| piece.region().size).sum();
    // A stripped image takes only as much of the ROM as it needs, and could have had any of it.
    let usable: u32 = target.rom_spans.iter().map(|span| span.size).sum();
    let rom_free = if object.stripped { usable - rom_used } else { rom_free };
    let area = |piece: &Piece| Area {
        what: piece.what.to_owned().into(),
        start: piece.start,
        size: piece.region().size,
    };
    let areas = pieces.iter().map(area).collect();
    // Only what is used is loaded.
    let start =
        pieces.first().filter(|_| target.board.is_loaded()).map_or(target.rom.start, |piece| piece.start);
    bytes.drain(..usize::from(start - target.rom.start));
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

fn check_ram(object: &Object, target: &Target) -> Result<(), Diagnostic> {
    let mut regions =
        object.ram.iter().map(|chunk| Region { start: chunk.address, size: chunk.bytes.len() as u32 });
    match regions.find(|&region| !target.ram.encloses(region)) {
        Some(region) => {
            Err(Diagnostic::error(format!("data at {region} lies outside RAM, which is {}", target.ram)))
        }
        None => Ok(()),
    }
}

fn boot_table_cell(kernel: &Assembly, pieces: &[Piece]) -> Result<u16, Diagnostic> {
    let in_rom = |&start: &u16| pieces.iter().any(|piece| piece.region().encloses(Region { start, size: 2 }));
    let missing = || Diagnostic::error(format!("the kernel has no cell `{BOOT_TABLE_CELL}` in ROM"));
    let cell = kernel.symbols().get(BOOT_TABLE_CELL).and_then(|symbol| symbol.value.try_into().ok());
    cell.filter(in_rom).ok_or_else(missing)
}

/// `pieces` ascend by address.
fn check_places(pieces: &[Piece], target: &Target) -> Result<(), Diagnostic> {
    let describe = |piece: &Piece| format!("{} at {}", piece.what, piece.region());
    let spans = &target.rom_spans;
    if let Some(piece) = pieces.iter().find(|piece| !spans.iter().any(|span| span.encloses(piece.region()))) {
        let usable: Vec<_> = spans.iter().map(Region::to_string).collect();
        return Err(Diagnostic::error(format!("{} lies outside usable ROM", describe(piece))).note(format!(
            "board `{}` has ROM at {}",
            target.board.name,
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
