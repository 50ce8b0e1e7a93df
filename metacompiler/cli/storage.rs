//! The options that give a simulated board its storage, and a C64 its letters.

use std::path::PathBuf;

use crate::foundations::text::Diagnostic;
use crate::target::machine::{CardKind, Computer};

#[derive(clap::Args)]
pub struct Storage {
    /// Keep the board's files in this folder, which no name or link can lead out of
    #[arg(long = "files", id = "file_folder", value_name = "DIR")]
    files: Option<PathBuf>,

    /// Keep the board's blocks in this file, as c65 does with -b; it is made if there is none
    #[arg(long, value_name = "FILE")]
    blocks: Option<PathBuf>,

    /// Put an SD card with this image in the board's socket; a read-only image is a protected card
    #[arg(long, value_name = "IMAGE")]
    card: Option<PathBuf>,

    /// What kind of card that is [default: sd2 up to 2 GiB, and else sdhc]
    #[arg(long, value_enum, value_name = "KIND", requires = "card")]
    card_kind: Option<CardKind>,

    /// Give the C64's disk room for only so many blocks; a 1541 has 664
    #[arg(long, value_name = "N")]
    disk_blocks: Option<u16>,

    /// Draw the C64's letters from this character ROM, instead of in Kiln's own shapes
    #[arg(long, value_name = "FILE")]
    character_rom: Option<PathBuf>,
}

impl Storage {
    /// What the default system needs besides, to use this storage.
    pub fn modules(&self) -> Vec<String> {
        let wanted = [(&self.files, "file"), (&self.blocks, "block"), (&self.card, "file")];
        wanted.into_iter().filter(|(path, _)| path.is_some()).map(|(_, module)| module.into()).collect()
    }

    pub fn attach(&self, computer: &mut Computer) -> Result<(), Diagnostic> {
        self.files.iter().try_for_each(|folder| computer.attach_files(folder))?;
        self.disk_blocks.iter().try_for_each(|&blocks| computer.limit_disk(blocks))?;
        if let Some(path) = &self.character_rom {
            computer.use_character_rom(&path.display().to_string(), &super::input::read_binary(path)?)?;
        }
        self.card.iter().try_for_each(|image| computer.insert_card(image, self.card_kind))?;
        self.blocks.iter().try_for_each(|file| computer.attach_blocks(file))
    }
}
