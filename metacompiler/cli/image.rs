//! Reads an image in any of the forms that a build writes.

use std::path::Path;

use super::input;
use crate::foundations::text::{Diagnostic, Source};
use crate::stage2::object::Symbols;
use crate::stage2::outputs::{hex, program};
use crate::target::board::Board;

/// The raw bytes, or the file of a program to load. The extension tells the form, since a raw image may start with anything.
pub fn read(path: &Path, board: &Board) -> Result<Vec<u8>, Diagnostic> {
    match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
        Some("hex") if !board.is_loaded() => hex::read(&Source::read(path)?, board.rom),
        Some("elf") => {
            let symbols = symbols(path)?;
            check_board(path, &symbols, board)?;
            program::usual_file(board, &symbols)
        }
        _ => input::read_binary(path),
    }
}

pub fn symbols(path: &Path) -> Result<Symbols, Diagnostic> {
    Symbols::from_elf(&path.display().to_string(), &input::read_binary(path)?)
}

pub fn check_board(image: &Path, symbols: &Symbols, board: &Board) -> Result<(), Diagnostic> {
    if symbols.board == board.name {
        return Ok(());
    }
    let message =
        format!("{} was built for board `{}`, not `{}`", image.display(), symbols.board, board.name);
    Err(Diagnostic::error(message).help("give the same --board as to `kiln build`"))
}
