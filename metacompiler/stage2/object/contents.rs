//! What the two kinds of file hold. The order of the fields is the format.

use serde::{Deserialize, Serialize};

use crate::foundations::isa::Cpu;
use crate::stage1::program::Program;
use crate::stage2::debuginfo::DebugInfo;
use crate::stage2::image::Area;

/// A program whose source has seen each thing where the linker puts it.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Object {
    /// The name of the board that it was built for.
    pub board: String,
    pub cpu: Cpu,
    pub kernel_hash: [u8; 32],
    pub program: Program,
}

/// Bytes at an address.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Chunk {
    pub address: u16,
    pub bytes: Vec<u8>,
}

impl Chunk {
    /// Bytes by their addresses in, each stretch that has no gap out.
    pub fn runs(bytes: std::collections::BTreeMap<u16, u8>) -> Vec<Self> {
        let mut chunks: Vec<Self> = Vec::new();
        for (address, byte) in bytes {
            match chunks.last_mut().filter(|last| last.end() == u32::from(address)) {
                Some(last) => last.bytes.push(byte),
                None => chunks.push(Self { address, bytes: vec![byte] }),
            }
        }
        chunks
    }

    /// The address after the last byte.
    pub fn end(&self) -> u32 {
        u32::from(self.address) + self.bytes.len() as u32
    }
}

/// A finished image with all that is known of it: what the ELF file beside an image holds.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Symbols {
    /// The name of the board that it was built for.
    pub board: String,
    pub cpu: Cpu,
    /// The whole of the board's ROM.
    #[serde(skip)]
    pub image: Chunk,
    pub image_sha256: [u8; 32],
    /// What the ROM holds, ascending. The rest is erased.
    pub areas: Vec<Area>,
    pub debug: DebugInfo,
}
