//! Storage on the host for a simulated board: a folder for its files, and a file for its blocks.
//!
//! A simulator's console has the registers for both; a C64 has the folder as its disk.

mod blocks;
mod files;
mod folder;

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use blocks::BlockFile;
pub use folder::{Fault, Folder};

use super::chip::Chip;
use super::{Computer, Memory};
use crate::foundations::text::Diagnostic;
use crate::target::board::Region;

/// Offsets from the console's address.
const BLOCK_ACTION: u16 = 0x10;
const FILE_REQUEST: u16 = 0x18;
const FILE_ACTION: u16 = 0x1A;

/// What is attached to a simulator's console. Without it, its registers are plain memory.
#[derive(Clone, Default)]
pub struct Storage {
    folder: Option<Folder>,
    blocks: Option<BlockFile>,
    /// The devices write only to these.
    ram: Arc<[Region]>,
}

/// Memory as a device sees it.
struct Dma<'a> {
    memory: &'a mut Memory,
    ram: &'a [Region],
}

impl Dma<'_> {
    fn cell(&self, address: u16) -> u16 {
        super::probe::cell_at(self.memory, address)
    }

    fn span(address: u16, length: usize) -> Range<usize> {
        address.into()..usize::from(address) + length
    }

    fn bytes(&self, address: u16, length: usize) -> Result<&[u8], Fault> {
        self.memory.get(Self::span(address, length)).ok_or(Fault::Other)
    }

    fn store(&mut self, address: u16, bytes: &[u8]) -> Result<(), Fault> {
        let region = Region { start: address, size: bytes.len() as u32 };
        let is_ram = self.ram.iter().any(|span| span.encloses(region));
        let place = self.memory.get_mut(Self::span(address, bytes.len())).filter(|_| is_ram);
        place.ok_or(Fault::Other).map(|place| place.copy_from_slice(bytes))
    }
}

impl Storage {
    /// Acts on a write to the console at `base`, which has been stored already.
    pub fn written(&self, base: u16, address: u16, memory: &mut Memory) {
        let mut dma = Dma { memory, ram: &self.ram };
        match (address.wrapping_sub(base), &self.blocks, &self.folder) {
            (BLOCK_ACTION, Some(blocks), _) => blocks.serve(address, &mut dma),
            (FILE_ACTION, _, Some(folder)) => files::serve(folder, dma.cell(base + FILE_REQUEST), &mut dma),
            _ => {}
        }
    }
}

impl Computer {
    /// Gives the board a folder for its files. No name and no link leads out of it.
    pub fn attach_files(&mut self, folder: impl AsRef<Path>) -> Result<(), Diagnostic> {
        if let Chip::C64(kernal) = &mut self.bus.devices.console_mut().chip {
            kernal.insert_disk(Folder::open(folder.as_ref())?);
        } else {
            let storage = self.storage("files", "py65mon, c65 and c64")?;
            storage.folder = Some(Folder::open(folder.as_ref())?);
        }
        Ok(())
    }

    /// Gives the board a file for its blocks, which is made if there is none.
    pub fn attach_blocks(&mut self, file: impl AsRef<Path>) -> Result<(), Diagnostic> {
        let storage = self.storage("blocks", "c65 and py65mon")?;
        storage.blocks = Some(BlockFile::open(file.as_ref())?);
        Ok(())
    }

    fn storage(&mut self, what: &str, boards: &str) -> Result<&mut Storage, Diagnostic> {
        let ram = self.bus.ram_spans();
        let console = self.bus.devices.console_mut();
        if !console.device.kind.is_virtual() {
            let error = Diagnostic::error(format!("this board has no device for {what}"));
            return Err(error.note(format!("the boards that have one are {boards}")));
        }
        console.storage.ram = ram;
        Ok(&mut console.storage)
    }
}
