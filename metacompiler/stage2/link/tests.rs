//! Where stage two puts things, and what it refuses.

use super::{Image, link};
use crate::foundations::text::Diagnostic;
use crate::stage2::object::{Chunk, Object};
use crate::target::board::Board;
use crate::target::system::tests::tiny_kernel;

fn link_changed(change: impl FnOnce(&mut Object)) -> Result<Image, Diagnostic> {
    let kernel = tiny_kernel(1);
    let mut object = Object {
        stripped: false,
        board: "py65mon".into(),
        cpu: crate::foundations::isa::Cpu::Cmos,
        kernel_hash: kernel.hash,
        rom: vec![Chunk { address: 0x8003, bytes: vec![0xea, 0x60] }],
        ram: vec![Chunk { address: 0x0202, bytes: vec![1, 2] }],
        ram_used: 4,
        ram_free: 5,
        boot_table: 0x8005,
        boot_table_room: 100,
        debug: Default::default(),
    };
    change(&mut object);
    link(&object, &kernel, &Board::load("py65mon").unwrap())
}

#[test]
fn the_image_holds_kernel_code_table_and_vectors() {
    let mut bytes = vec![0xa9, 1, 0x60, 0xea, 0x60, 2, 0x02, 0x02, 1, 2, 0];
    bytes.resize(0x7ff8, 0xff);
    bytes.extend([0x05, 0x80, 0x00, 0x80, 0x00, 0x80, 0x00, 0x80]);
    let image = link_changed(|_| {}).unwrap();
    let areas: Vec<_> = image.areas.iter().map(|area| (area.start, area.size)).collect();
    assert_eq!(areas, [(0x8000, 3), (0x8003, 2), (0x8005, 6), (0xfff8, 8)]);
    assert_eq!(image, Image { bytes, rom_used: 19, rom_free: 94, ram_used: 4, ram_free: 5, ..image.clone() });
}

#[test]
fn the_boot_table_may_fill_its_room() {
    assert_eq!(link_changed(|object| object.boot_table_room = 6).unwrap().rom_free, 0);
}

#[test]
fn the_hash_is_sha256_in_hex() {
    let image = Image { bytes: b"abc".to_vec(), ..Image::default() };
    assert_eq!(image.sha256_hex(), "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad");
}

#[test]
fn what_does_not_fit_is_refused() {
    let refused = |change: fn(&mut Object), expected: &str| {
        let error = link_changed(change).unwrap_err().to_string();
        assert!(error.contains(expected), "{error}");
    };
    refused(|object| object.kernel_hash[0] ^= 1, "another version of the kernel or of board `py65mon`");
    refused(
        |object| (object.kernel_hash, object.board) = ([0; 32], "sbc".into()),
        "board `sbc`, not `py65mon`",
    );
    refused(|object| object.boot_table_room = 2, "ROM is full by 4 bytes");
    refused(
        |object| object.rom[0].address = 0x8002,
        "code at $8002-$8003 overlaps the kernel at $8000-$8002",
    );
    refused(|object| object.rom[0].address = 0xefff, "headers at $EFFF-$F000 lies outside usable ROM");
    refused(|object| object.rom[0].address = 0x7fff, "lies outside usable ROM");
    refused(|object| object.boot_table = 0xfff3, "the vector table at $FFF8-$FFFF overlaps the boot table");
    refused(|object| object.boot_table = 0xffff, "lies outside usable ROM");
    refused(|object| object.ram[0].address = 0x7fff, "data at $7FFF-$8000 lies outside RAM");
}
