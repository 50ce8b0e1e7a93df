//! The `.kiln` section: everything in a file but its chunks, and the checksum of the file.

use serde::Serialize;
use serde::de::DeserializeOwned;
use sha2::{Digest, Sha256};

/// The ELF machine number that llvm-mos gives the 6502.
pub const MACHINE: u16 = 6502;
pub const KILN_SECTION: &str = ".kiln";
/// A chunk's section has one of these names, followed by its address.
pub const ROM_PREFIX: &str = ".rom.";
pub const RAM_PREFIX: &str = ".ram.";

pub const OBJECT_VERSION: u32 = 2;
pub const SYMBOLS_VERSION: u32 = 1;
/// The checksum follows the magic number and the version.
const CHECKSUM_OFFSET: usize = 8;
const CHECKSUM_SIZE: usize = 32;

/// The four bytes that tell an object from a symbols file.
pub type Magic = [u8; 4];
pub const OBJECT: Magic = *b"KILN";
pub const SYMBOLS: Magic = *b"KSYM";

/// The section's bytes, with zeros for the checksum.
pub fn encode(magic: Magic, version: u32, contents: &impl Serialize) -> Vec<u8> {
    let mut section = [&magic[..], &version.to_le_bytes(), &[0; CHECKSUM_SIZE]].concat();
    postcard::to_extend(contents, &mut section).expect("plain data can be encoded");
    section
}

/// What a section claims to be, and in which format version. Every version starts this way.
pub fn identify(section: &[u8]) -> Option<(Magic, u32)> {
    let (magic, rest) = section.split_first_chunk()?;
    Some((*magic, u32::from_le_bytes(*rest.first_chunk()?)))
}

/// The contents, or `None` if the section is malformed.
pub fn decode<T: DeserializeOwned>(section: &[u8]) -> Option<T> {
    postcard::from_bytes_exact(section.get(CHECKSUM_OFFSET + CHECKSUM_SIZE..)?).ok()
}

/// Stores the checksum of a file whose `.kiln` section starts at `section`.
pub fn seal(file: &mut [u8], section: usize) {
    if let Some((_, sum)) = checksums(file, section) {
        file[section + CHECKSUM_OFFSET..][..CHECKSUM_SIZE].copy_from_slice(&sum);
    }
}

pub fn is_sealed(file: &[u8], section: usize) -> bool {
    // The fuzzer cannot forge a checksum, and is wanted for what lies behind it.
    checksums(file, section).is_some_and(|(stored, sum)| cfg!(fuzzing) || stored == sum)
}

/// The stored checksum, and the SHA-256 of all the other bytes of the file.
fn checksums(file: &[u8], section: usize) -> Option<([u8; CHECKSUM_SIZE], [u8; CHECKSUM_SIZE])> {
    let (before, rest) = file.split_at_checked(section + CHECKSUM_OFFSET)?;
    let (stored, after) = rest.split_first_chunk()?;
    Some((*stored, Sha256::new().chain_update(before).chain_update(after).finalize().into()))
}
