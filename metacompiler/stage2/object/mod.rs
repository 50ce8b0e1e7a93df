//! What stage one hands to stage two: the bytes it added to ROM, the bytes to restore to RAM at
//! reset, and the words it defined. On disk this is an ELF file, and so is a finished image with its
//! symbols; docs/formats.md has the layout of both.

mod boot;
pub mod c64;
mod read;
mod section;
#[cfg(test)]
mod tests;
mod write;

pub use boot::boot_records;
pub(super) use read::{object_version, read_object};
use serde::{Deserialize, Serialize};

use crate::foundations::isa::Cpu;
use crate::stage2::debuginfo::DebugInfo;

/// The ELF machine number that llvm-mos gives the 6502.
const MACHINE: u16 = 6502;
const KILN_SECTION: &str = ".kiln";
/// A chunk's section has one of these names, followed by its address.
const ROM_PREFIX: &str = ".rom.";
const RAM_PREFIX: &str = ".ram.";

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Object {
    /// The name of the board that it was built for.
    pub board: String,
    pub cpu: Cpu,
    pub kernel_hash: [u8; 32],
    /// Whether `rom` holds all that is needed of the kernel, and the vectors.
    pub stripped: bool,
    /// Code and headers. The kernel is not among them, unless it is stripped.
    #[serde(skip)]
    pub rom: Vec<Chunk>,
    /// The bytes to restore at reset.
    #[serde(skip)]
    pub ram: Vec<Chunk>,
    pub ram_used: u32,
    pub ram_free: u32,
    /// Where in ROM the boot table goes, and how many bytes are free from there.
    pub boot_table: u16,
    pub boot_table_room: u32,
    pub debug: DebugInfo,
}

/// Bytes at an address.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Chunk {
    pub address: u16,
    pub bytes: Vec<u8>,
}

impl Chunk {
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

/// A stretch of ROM, and what it is for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Area {
    pub what: String,
    pub start: u16,
    pub size: u32,
}
