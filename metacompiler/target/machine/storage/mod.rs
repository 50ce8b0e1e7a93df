//! Storage on the host for a simulated board: a folder for its files, and a file for its blocks.
//!
//! A simulator's console has the registers for both; a C64 or an Atari has the folder as its disk.

mod blocks;
mod dma;
mod files;
mod folder;

use std::sync::Arc;

pub use blocks::BlockFile;
use dma::Dma;
pub use folder::{Fault, Folder};

use super::memory::Memory;
use crate::target::board::Region;

/// Offsets from the console's address.
const BLOCK_ACTION: u16 = 0x10;
const FILE_REQUEST: u16 = 0x18;
const FILE_ACTION: u16 = 0x1A;

/// What is attached to a simulator's console. Without it, its registers are plain memory.
#[derive(Clone, Default)]
pub struct Storage {
    pub folder: Option<Folder>,
    pub blocks: Option<BlockFile>,
    /// The devices write only to these.
    pub ram: Arc<[Region]>,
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
