//! The files in which a machine takes a program: pieces of memory in and a file out, or the other way.
//! docs/formats.md describes each.

mod crt;
pub mod d64;
mod loader;
pub mod petscii;
mod prg;
pub mod woz;
mod xex;

pub use d64::Disk;

use super::board::{Board, Container, Loaded, Mark, Region};
use crate::foundations::text::Diagnostic;

/// Bytes, and where they belong.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub address: u16,
    pub bytes: Vec<u8>,
}

/// What must be in memory, and where it starts.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Program {
    pub pieces: Vec<Piece>,
    pub entry: u16,
}

/// Why a file cannot be read, as words that follow its name.
type Flaw = String;

impl Piece {
    pub fn region(&self) -> Region {
        Region { start: self.address, size: self.bytes.len() as u32 }
    }
}

impl Program {
    fn at(address: u16, bytes: &[u8], entry: u16) -> Self {
        Self { pieces: vec![Piece { address, bytes: bytes.into() }], entry }
    }
}

/// The file for a program whose pieces ascend. Only a disk uses `disk`.
pub fn pack(
    container: Container,
    board: &Board,
    program: &Program,
    disk: &Disk,
) -> Result<Vec<u8>, Diagnostic> {
    let loaded = board.loaded.as_deref().ok_or_else(|| Diagnostic::error("this board loads no program"))?;
    // A file that holds addresses leaves the mark where the kernel's buffers will be.
    let mark = Piece { address: loaded.memory.start, bytes: Mark::trailer(board) };
    let marked =
        || Program { pieces: [&program.pieces[..], std::slice::from_ref(&mark)].concat(), ..*program };
    match container {
        Container::Raw => {
            Ok([loader::packed(&loader::code(loaded, false)?, loaded.load, program), mark.bytes].concat())
        }
        Container::Prg => prg::write(loaded, program),
        Container::Crt => crt::write(loaded, program),
        Container::D64 => disk.write(prg::write(loaded, program)?),
        Container::Xex => xex::write(loaded, &marked()),
        Container::Woz => Ok(woz::write(&marked()).into()),
    }
}

/// The program in a file of any kind that the board takes. Messages call the file `name`.
pub fn unpack(name: &str, file: &[u8], board: &Board, loaded: &Loaded) -> Result<Program, Diagnostic> {
    let read = |container| match container {
        Container::Prg => prg::read(file, loaded),
        Container::Crt => crt::read(file),
        Container::D64 => d64::read(file).map(|files| {
            let program = files?.first().and_then(|(_, first)| prg::read(first, loaded));
            program.unwrap_or(Err("does not have a program as its first file".into()))
        }),
        Container::Xex => xex::read(file),
        Container::Woz => woz::read(file),
        Container::Raw => None,
    };
    let found = loaded.containers.iter().find_map(|&container| read(container)).or_else(|| {
        let raw =
            loaded.containers.contains(&Container::Raw).then(|| Program::at(loaded.load, file, loaded.load));
        let image = whole_image(file, loaded.memory).filter(|_| Mark::find_trailer(file).is_none());
        image.or(raw).map(Ok)
    });
    let found =
        found.unwrap_or_else(|| Err(format!("is not a program that board `{}` can load", board.name)));
    found.and_then(|program| check(program, loaded)).map_err(|flaw| {
        Diagnostic::error(format!("{name} {flaw}"))
            .help(format!("`kiln build --board {}` makes one", board.name))
    })
}

/// The mark of the board that a file was built for, if it has one.
pub fn mark(file: &[u8]) -> Option<Mark> {
    let lines = || woz::read(file)?.ok()?.pieces.last().and_then(|last| Mark::find_trailer(&last.bytes));
    Mark::find_trailer(file).or_else(lines)
}

/// What the linker gives: memory up to its end, with the vectors last.
fn whole_image(bytes: &[u8], memory: Region) -> Option<Program> {
    let start = memory
        .end()
        .checked_sub(bytes.len().try_into().ok()?)
        .filter(|&start| start >= memory.start.into())?;
    let &[low, high, _, _] = bytes.last_chunk()?;
    let entry = u16::from_le_bytes([low, high]);
    (start..memory.end()).contains(&entry.into()).then(|| Program::at(start as u16, bytes, entry))
}

fn check(program: Program, loaded: &Loaded) -> Result<Program, Flaw> {
    let mut regions = program.pieces.iter().map(Piece::region);
    if let Some(outside) = regions.clone().find(|&own| !loaded.ram.iter().any(|span| span.encloses(own))) {
        Err(format!("would fill {outside}, which is not all RAM"))
    } else if !regions.any(|own| own.contains(program.entry)) {
        Err(format!("has no code at its start address, ${:04X}", program.entry))
    } else {
        Ok(program)
    }
}
