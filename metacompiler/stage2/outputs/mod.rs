//! A linked image in, the files that other tools and people read out. docs/outputs.md describes them.

mod dependencies;
pub mod hex;
mod labels;
mod listing;
mod manifest;
mod map;
pub mod program;

pub use dependencies::dependencies;
pub use manifest::manifest;

use crate::foundations::text::Diagnostic;
use crate::stage2::image::Image;
use crate::stage2::object::Symbols;
use crate::target::board::{Board, Container};
use crate::target::container::Disk;

/// A kind of file that a build can write.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Output {
    Bin,
    Hex,
    Program(Container),
    Elf,
    Labels,
    Map,
    Listing,
}

impl Output {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Bin => "bin",
            Self::Hex => "hex",
            Self::Program(container) => container.extension(),
            Self::Elf => "elf",
            Self::Labels => "lbl",
            Self::Map => "map",
            Self::Listing => "lst",
        }
    }

    pub fn render(
        self,
        (image, symbols): (&Image, &Symbols),
        board: &Board,
        disk: &Disk,
    ) -> Result<Vec<u8>, Diagnostic> {
        Ok(match self {
            Self::Program(container) => program::pack(container, board, symbols, disk)?,
            Self::Bin => image.bytes.clone(),
            Self::Hex => hex::write(&symbols.image).into(),
            Self::Elf => symbols.to_elf(),
            Self::Labels => labels::labels(&symbols.debug).into(),
            Self::Map => map::map(image, symbols).into(),
            Self::Listing => listing::listing(symbols).into(),
        })
    }
}

pub fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// The text with nothing in it that could steer a terminal or break a line.
pub fn printable(text: &str) -> String {
    text.chars()
        .map(|char| match char {
            '\t' => ' ',
            _ if char.is_control() => char::REPLACEMENT_CHARACTER,
            _ => char,
        })
        .collect()
}
