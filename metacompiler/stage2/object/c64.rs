//! An image for the C64 in, the file that the machine takes out: a program or a cartridge.
//!
//! Both hold the loader of kernel/c64/loader.s, which moves the image to its place in RAM.

use std::sync::LazyLock;

use super::contents::{Chunk, Symbols};
use crate::foundations::asm;
use crate::foundations::text::Diagnostic;
use crate::target::board::ERASED;
use crate::target::board::c64::{self, CARTRIDGE_START, END};

const PROGRAM_START: u16 = 0x0801;
const ROM_START: u16 = 0x8000;
const SMALL_ROM: usize = 8 << 10;
/// The loader's records, and the bytes that they and the entry take.
const PIECES: usize = 3;
const TABLE_SIZE: usize = 2 + 6 * PIECES;

/// The start of a cartridge, and the offset in that of the loader, which ends it.
static STARTUP: LazyLock<(Vec<u8>, usize)> = LazyLock::new(|| {
    let area =
        asm::Area { name: "ROM", start: ROM_START, size: 0x100 - TABLE_SIZE as u32, segments: &["CODE"] };
    let assembly =
        asm::assemble(&c64::source("c64/cartridge.s").expect("it is built in"), &c64::source, &[area])
            .unwrap_or_else(|error| panic!("{error}"));
    let loader = assembly.symbols()["loader"].value as usize - usize::from(ROM_START);
    (assembly.segment("CODE").expect("it is in the layout").bytes.clone(), loader)
});

/// The image without its longest run of erased bytes, if that is unused.
fn pieces(Symbols { image, areas, .. }: &Symbols) -> [Chunk; 2] {
    let (mut at, mut gap) = (0, 0..0);
    for run in image.bytes.chunk_by(|one, other| one == other) {
        if run[0] == ERASED && run.len() > gap.len() {
            gap = at..at + run.len();
        }
        at += run.len();
    }
    // A table of $FF is as long a run as any, so only one that follows the boot table is left out.
    let table = usize::from(cell(image, 8).wrapping_sub(image.address));
    let offsets =
        areas.iter().map(|area| (usize::from(area.start.wrapping_sub(image.address)), area.size as usize));
    for (start, size) in offsets {
        if (start..start + size).contains(&gap.start) {
            gap.start = start + size;
        } else if (gap.start..gap.end).contains(&start) {
            gap.end = start;
        }
    }
    let gap = if gap.start > table && gap.start < gap.end { gap } else { 0..0 };
    let piece = |start: usize, end| Chunk {
        address: image.address.wrapping_add(start as u16),
        bytes: image.bytes[start..end].to_vec(),
    };
    [piece(0, gap.start), piece(gap.end, image.bytes.len())]
}

/// One of the cells that end an image: the boot table's address is 8 from the end, and reset's 4.
fn cell(image: &Chunk, from_end: usize) -> u16 {
    let bytes = image.bytes.get(image.bytes.len().saturating_sub(from_end)..).and_then(<[u8]>::first_chunk);
    bytes.map_or(0, |&bytes| u16::from_le_bytes(bytes))
}

/// `code` and the loader's table, for pieces that are stored at these addresses.
fn with_table(code: &[u8], image: &Chunk, stored: &[(u16, &Chunk)]) -> Vec<u8> {
    let records = stored.iter().rev().flat_map(|&(at, piece)| [at, piece.address, piece.bytes.len() as u16]);
    let mut bytes = code.to_vec();
    bytes.extend([cell(image, 4)].into_iter().chain(records).flat_map(u16::to_le_bytes));
    bytes.resize(code.len() + TABLE_SIZE, 0);
    bytes
}

/// `code`, its table and the pieces, one after another from `start`.
fn packed(code: &[u8], start: u16, symbols: &Symbols) -> Vec<u8> {
    let (image, [low, high]) = (&symbols.image, &pieces(symbols));
    let at = start + (code.len() + TABLE_SIZE) as u16;
    let head = with_table(code, image, &[(at, low), (at.wrapping_add(low.bytes.len() as u16), high)]);
    [head.as_slice(), &low.bytes, &high.bytes].concat()
}

/// A .prg file, which loads and RUNs.
pub fn program(symbols: &Symbols) -> Vec<u8> {
    let (startup, loader) = &*STARTUP;
    [&PROGRAM_START.to_le_bytes()[..], &packed(&startup[*loader..], PROGRAM_START, symbols)].concat()
}

/// A .crt file of 8 KiB if that is enough, and else of 16.
pub fn cartridge(symbols: &Symbols) -> Result<Vec<u8>, Diagnostic> {
    let (image, startup) = (&symbols.image, &STARTUP.0);
    let mut rom = packed(startup, ROM_START, symbols);
    let is_small = rom.len() <= SMALL_ROM && image.address >= CARTRIDGE_START;
    if is_small {
        rom.resize(SMALL_ROM, ERASED);
    } else if let Some(offset) = image.address.checked_sub(CARTRIDGE_START) {
        // The upper half stays in view while the KERNAL is, so each byte must be at its own address.
        rom = with_table(startup, image, &[(image.address, image)]);
        rom.resize(usize::from(CARTRIDGE_START - ROM_START + offset), ERASED);
        rom.extend(&image.bytes);
    } else {
        let (size, room) = (image.bytes.len(), END - CARTRIDGE_START);
        return Err(Diagnostic::error(format!("the image takes {size} bytes, and a cartridge holds {room}"))
            .help("--bare leaves out the default modules, and `--entry WORD --strip` all that is unused")
            .help("`--format prg` has room for more"));
    }
    let size = rom.len() as u16;
    let mut file = c64::CARTRIDGE_SIGNATURE.to_vec();
    // The header's length, the version, the type, and the levels of EXROM and GAME.
    file.extend([0, 0, 0, 0x40, 1, 0, 0, 0, 0, is_small.into()]);
    file.resize(0x20, 0);
    file.extend(b"KILN FORTH");
    file.resize(0x40, 0);
    file.extend(b"CHIP");
    file.extend([0, size + 0x10, 0, 0, ROM_START, size].into_iter().flat_map(u16::to_be_bytes));
    file.extend(rom);
    Ok(file)
}

/// Whether a file is this image as a program or as a cartridge.
pub fn holds(file: &[u8], symbols: &Symbols) -> bool {
    symbols.image.end() == u32::from(END)
        && (file == program(symbols) || cartridge(symbols).is_ok_and(|own| own == file))
}
