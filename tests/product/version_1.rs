//! Objects and symbols of format version 1, as tests/fixtures/version-1/ has them.

use std::fs;

use sha2::{Digest, Sha256};

use crate::command::Folder;
use crate::support::{read, root};

const EATER: &str = "0acbd19b8693a268e24ddaf543ec48bffe3e951b6b5087b587a09768d8b700f7";
const MINE: &str = "c1a2ca543c1240f9ad4eb206dd990e94da47c74f653f3540cc3f284937e85764";
const C64_PROGRAM: &str = "1194d3dee031afe550944ca6925be8acd9afb2558cdb9964a729de318d33c588";
const C64_CARTRIDGE: &str = "56916afe593897775009ce0f919b7010b35c8087b886029d3b2c2f069b2f419c";
const STRIPPED: &str = "a55a55955d854e7b1d2d232956a9e51ce969e18d21f7d35108dcdc9ef79ca617";

const MINE_FILES: &str = "mine.o mine/board.toml mine/console.s mine/chip.inc";

/// A folder with these fixtures, whose names have spaces between them.
fn folder(names: &str) -> Folder {
    let fixture = |name| fs::read(root("tests/fixtures/version-1").join(name)).unwrap();
    names.split(' ').fold(Folder::new(), |folder, name| folder.with(name, fixture(name)))
}

fn edited(folder: Folder, name: &str, from: &str, to: &str) -> Folder {
    let text = String::from_utf8(folder.read(name)).unwrap();
    assert!(text.contains(from), "{name} has no {from:?}");
    folder.with(name, text.replace(from, to))
}

#[track_caller]
fn assert_links(folder: &Folder, arguments: &str, image: &str, sha256: &str) {
    folder.succeed(&format!("link {arguments} -o {image}"));
    let found: String = Sha256::digest(folder.read(image)).iter().map(|byte| format!("{byte:02x}")).collect();
    assert_eq!(found, sha256, "{arguments}");
}

#[track_caller]
fn assert_refused(folder: &Folder, arguments: &str, message: &str) {
    let outcome = folder.kiln(&format!("link {arguments} -o refused.bin"));
    assert!(outcome.status == Some(1) && outcome.stderr.contains(message), "{}", outcome.stderr);
}

#[test]
fn an_object_for_a_built_in_board_links_to_the_same_bytes() {
    assert_links(&folder("eater.o"), "eater.o --board eater", "a.bin", EATER);
}

#[test]
fn an_object_for_a_board_file_with_a_driver_links_to_the_same_bytes() {
    assert_links(&folder(MINE_FILES), "mine.o --board mine/board.toml", "a.bin", MINE);
}

#[test]
fn an_object_for_the_c64_links_to_the_same_program_and_cartridge() {
    let folder = folder("c64.o");
    assert_links(&folder, "c64.o --board c64", "a.prg", C64_PROGRAM);
    assert_links(&folder, "c64.o --board c64", "a.crt", C64_CARTRIDGE);
}

#[test]
fn a_stripped_object_links_to_the_same_bytes() {
    assert_links(&folder("stripped.o"), "stripped.o", "a.bin", STRIPPED);
}

#[test]
fn the_kernel_of_the_system_plays_no_part() {
    let folder = folder(&format!("eater.o c64.o stripped.o {MINE_FILES}"))
        .with("other/kernel/kernel.s", "this is no assembly")
        .with("other/bootstrap/core.fs", "");
    assert_eq!(folder.kiln("build --system other").status, Some(1));
    assert_links(&folder, "eater.o --board eater --system other", "a.bin", EATER);
    assert_links(&folder, "mine.o --board mine/board.toml --system other", "a.bin", MINE);
    assert_links(&folder, "c64.o --board c64 --system other", "a.prg", C64_PROGRAM);
    assert_links(&folder, "stripped.o --system other", "a.bin", STRIPPED);
}

#[test]
fn every_file_can_be_written_beside_the_image() {
    let folder = folder("eater.o");
    assert_links(&folder, "eater.o --board eater --emit all,deps", "a.bin", EATER);
    for (name, part) in
        [("a.lbl", "answer"), ("a.map", "answer"), ("a.lst", "seed @"), ("a.json", EATER), ("a.d", "eater.o")]
    {
        assert!(String::from_utf8(folder.read(name)).unwrap().contains(part), "{name}");
    }
    for image in ["a.elf", "a.hex --board eater"] {
        assert!(folder.succeed(&format!("run {image}")).stdout.contains("42"), "{image}");
    }
}

#[test]
fn a_board_file_may_be_moved_and_spelt_otherwise() {
    let old = folder(MINE_FILES);
    let folder = folder("mine.o")
        .with("b.toml", old.read("mine/board.toml"))
        .with("console.s", old.read("mine/console.s"))
        .with("chip.inc", old.read("mine/chip.inc"));
    let folder = edited(edited(folder, "b.toml", "\"mine\"", "\"ours\""), "console.s", "#3", "#$03 ; reset");
    assert_links(&folder, "mine.o --board b.toml", "a.bin", MINE);
}

#[test]
fn another_board_is_refused() {
    let objects = folder("eater.o c64.o stripped.o");
    assert_refused(&objects, "eater.o", "built for board `eater`, not `py65mon`");
    assert_refused(&objects, "c64.o --board eater", "built for board `c64`, not `eater`");
    assert_refused(&objects, "stripped.o --board c65", "built for board `py65mon`, not `c65`");
    let objects = objects.with("b.toml", read("kernel/boards/eater.toml").replace("0x3FFF", "0x2FFF"));
    assert_refused(&objects, "eater.o --board b.toml", "another version of the kernel or of board `eater`");
    for (name, from, to) in [
        ("mine/board.toml", "0x3FFF", "0x7FFF"),
        ("mine/board.toml", "driver =", "# driver ="),
        ("mine/console.s", "#2", "#4"),
        ("mine/chip.inc", "+ 1", "+ 3"),
    ] {
        let folder = edited(folder(MINE_FILES), name, from, to);
        assert_refused(&folder, "mine.o --board mine/board.toml", "or of board `mine`");
    }
}

#[test]
fn a_damaged_object_is_refused() {
    let folder = folder("stripped.o");
    let mut bytes = folder.read("stripped.o");
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    let folder = folder.with("changed.o", &bytes).with("cut.o", &bytes[..middle]);
    assert_refused(&folder, "changed.o", "changed.o is damaged: its checksum does not match");
    assert_refused(&folder, "cut.o", "cut.o is damaged: it is cut short");
}

#[test]
fn symbols_open_with_no_other_file() {
    for board in ["eater", "mine", "c64"] {
        let name = format!("{board}.elf");
        let folder = folder(&name);
        assert!(folder.succeed(&format!("inspect {name}")).stdout.contains(&format!("for {board}:")));
        assert!(folder.succeed(&format!("inspect {name} --word main")).stdout.contains("bye"), "{name}");
        assert!(folder.succeed(&format!("run {name}")).stdout.contains("42"), "{name}");
    }
}
