//! What an object of version 1 holds. The order of the fields is the format.

use serde::Deserialize;

use crate::foundations::isa::Cpu;
use crate::foundations::text::Diagnostic;
use crate::stage2::debuginfo::DebugInfo;
use crate::stage2::object::{Chunk, read_object};

pub const VERSION: u32 = 1;

#[derive(Deserialize)]
pub struct Object {
    /// The name of the board that it was built for.
    pub board: String,
    pub cpu: Cpu,
    /// The kernel is made from the object's own sources, so its labels are checked instead of this.
    _kernel_hash: [u8; 32],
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
    /// Its first file is the board's.
    pub debug: DebugInfo,
}

impl Object {
    pub fn from_elf(name: &str, file: &[u8]) -> Result<Self, Diagnostic> {
        let (object, [rom, ram]) = read_object(name, file, VERSION, |own: &Self| own.debug.is_consistent())?;
        Ok(Self { rom, ram, ..object })
    }
}

#[cfg(test)]
mod tests {
    use super::Object;

    /// Never write it again: it stands for users' files.
    const FILE: &[u8] = include_bytes!("../../../tests/fixtures/version-1.o");

    #[test]
    fn each_field_of_version_1_is_read() {
        let object = Object::from_elf("version-1.o", FILE).unwrap();
        assert_eq!((object.board.as_str(), object.stripped), ("py65mon", false));
        assert_eq!((object.rom[1].address, &object.rom[1].bytes[..]), (0xf020, &b"header"[..]));
        assert_eq!((object.ram[1].address, &object.ram[1].bytes[..]), (0x0400, &[7; 200][..]));
        assert_eq!((object.ram_used, object.ram_free), (1224, 31544));
        assert_eq!((object.boot_table, object.boot_table_room), (0x9004, 24572));
        assert_eq!(object.debug.words[1].name, "table");
    }
}
