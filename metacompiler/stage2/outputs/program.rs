//! An image in, the file that its board takes out: the bytes of the ROM, or a program to load.

use crate::foundations::text::Diagnostic;
use crate::stage2::object::{Chunk, Symbols};
use crate::target::board::{Board, Container, ERASED};
use crate::target::container::{self, Disk, Piece, Program};

pub fn pack(
    container: Container,
    board: &Board,
    symbols: &Symbols,
    disk: &Disk,
) -> Result<Vec<u8>, Diagnostic> {
    let program = Program { pieces: pieces(symbols).into(), entry: cell(&symbols.image, 4) };
    container::pack(container, board, &program, disk)
}

/// In the board's usual form.
pub fn usual_file(board: &Board, symbols: &Symbols) -> Result<Vec<u8>, Diagnostic> {
    match &board.loaded {
        Some(loaded) => pack(loaded.containers[0], board, symbols, &Disk::default()),
        None => Ok(symbols.image.bytes.clone()),
    }
}

/// Whether a file loads this image.
pub fn holds(file: &[u8], board: &Board, symbols: &Symbols) -> bool {
    let Some(loaded) = board.loaded.as_deref().filter(|own| own.memory.end() == symbols.image.end()) else {
        return false;
    };
    let unpacked = |file: &[u8]| container::unpack("", file, board, loaded).ok();
    let own = |&container| unpacked(&pack(container, board, symbols, &Disk::default()).ok()?);
    unpacked(file).is_some_and(|theirs| loaded.containers.iter().filter_map(own).any(|own| own == theirs))
}

/// The image without its longest run of erased bytes, if that is unused.
fn pieces(Symbols { image, areas, .. }: &Symbols) -> [Piece; 2] {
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
    let piece = |start: usize, end| Piece {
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
