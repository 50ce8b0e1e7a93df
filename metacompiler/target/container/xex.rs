//! Atari's binary load file: segments, each with its first and last address.

use super::{Flaw, Piece, Program, loader};
use crate::foundations::text::Diagnostic;
use crate::target::board::Loaded;

const SIGNATURE: [u8; 2] = [0xFF, 0xFF];
/// DOS runs the address in the first cell at the end, and that in the second as soon as it is stored.
const RUN: u16 = 0x02E0;
const INIT: u16 = 0x02E2;

pub fn write(loaded: &Loaded, program: &Program) -> Result<Vec<u8>, Diagnostic> {
    let cell = |address, value: u16| Piece { address, bytes: value.to_le_bytes().into() };
    let mut pieces = Vec::new();
    if !loaded.before.is_empty() {
        let bytes = loader::assemble(loaded, false, "before_loading\nrts", loaded.load)?;
        pieces.extend([Piece { address: loaded.load, bytes }, cell(INIT, loaded.load)]);
    }
    pieces.extend(program.pieces.iter().filter(|piece| !piece.bytes.is_empty()).cloned());
    pieces.push(cell(RUN, program.entry));
    let mut file = SIGNATURE.to_vec();
    for piece in pieces {
        file.extend(
            [piece.address, (piece.region().end() - 1) as u16].into_iter().flat_map(u16::to_le_bytes),
        );
        file.extend(piece.bytes);
    }
    Ok(file)
}

/// What a file asks to be run while it loads is left unrun.
pub fn read(file: &[u8]) -> Option<Result<Program, Flaw>> {
    file.starts_with(&SIGNATURE)
        .then(|| segments(file).ok_or("is cut short, or a segment of it ends before its start".into()))
}

fn segments(mut rest: &[u8]) -> Option<Program> {
    let (mut pieces, mut entry) = (Vec::new(), None);
    while !rest.is_empty() {
        let (&[a, b, c, d], after) = rest.strip_prefix(&SIGNATURE).unwrap_or(rest).split_first_chunk()?;
        let (address, last) = (u16::from_le_bytes([a, b]), u16::from_le_bytes([c, d]));
        let bytes;
        (bytes, rest) = after.split_at_checked(usize::from(last.checked_sub(address)?) + 1)?;
        entry =
            bytes.first_chunk().filter(|_| address == RUN).map(|&cell| u16::from_le_bytes(cell)).or(entry);
        pieces.push(Piece { address, bytes: bytes.into() });
    }
    Some(Program { entry: entry.unwrap_or(pieces.first()?.address), pieces })
}
