//! What the tools make of images and symbols that are damaged, foreign or missing.

use super::{SQUARES, assert_fails, assert_has, built, squares};
use crate::command::Folder;

const TOOLS: [&str; 4] = ["debug", "inspect", "profile --entry main", "run --check"];

fn assert_all_refuse(folder: &Folder, files: &str, message: &str) {
    TOOLS.iter().for_each(|tool| assert_fails(folder, &format!("{tool} {files}"), &[message]));
}

#[test]
fn damage_is_named() {
    let folder = squares("speed").with("other.elf", squares("none").read("a.elf"));
    let (image, symbols) = (folder.read("a.bin"), folder.read("a.elf"));
    let folder =
        folder.with("cut.bin", &image[..20_000]).with("cut-off.elf", &symbols[..5000]).with("empty.bin", "");
    let folder = folder
        .with("noise.bin", [0xFF; 999])
        .with("bad.lbl", "al 8000 .a\nnonsense")
        .with("far.lbl", "al 10 .a");
    for (files, message) in [
        ("cut.bin", "cut.bin is cut short: it has 20000 of the 32768 bytes"),
        ("cut.bin -s a.elf", "cut.bin is cut short"),
        ("a.bin -s other.elf", "other.elf holds the symbols of another build than a.bin"),
        ("a.bin -s cut-off.elf", "cut-off.elf is damaged"),
        ("a.bin --board hb6502", "built for board `py65mon`"),
        ("a.bin -s bad.lbl", "bad.lbl:2"),
        ("a.bin -s far.lbl", "far.lbl is not for a.bin"),
        ("empty.bin", "empty.bin is empty"),
        ("noise.bin", "noise.bin has no code at its start address"),
        ("missing.bin", "cannot read missing.bin"),
    ] {
        assert_all_refuse(&folder, files, message);
    }
}

#[test]
fn a_foreign_rom_cannot_be_inspected() {
    let folder = Folder::new().with("rom.bin", b"\x4c\xf7\xff\0\0\xf7\xff\0\0");
    assert_fails(&folder, "inspect rom.bin", &["rom.bin has no symbols from Kiln"]);
}

#[test]
fn an_image_without_symbols_is_known_by_its_kernel_and_its_headers() {
    let folder = Folder::new().with("a.fs", SQUARES).with("input", "until show\nbt\n");
    folder.succeed("build a.fs --entry main --board hb6502");
    let outcome = folder.succeed("debug a.bin");
    assert_has(&outcome.stderr, &["your words have only their names"]);
    assert_has(&outcome.stdout, &["in `show` at $", "`main` at $"]);
}

#[test]
fn the_symbols_bring_the_board() {
    let script = "until a.fs:12\np total\nback out\n";
    let nmos =
        built(SQUARES, &format!("--entry main --board {}", crate::support::NMOS)).with("input", script);
    assert_has(&nmos.succeed("debug a.bin").stdout, &["in `main` at a.fs:12", "total = 30"]);

    let c64 = Folder::new().with("a.fs", SQUARES).with("input", "until show\np total\n");
    c64.succeed("build a.fs --entry main --board c64 --strip --emit elf");
    assert_has(&c64.succeed("debug a.prg --check").stdout, &["in `show` at a.fs:4", "total = 30"]);
    assert_has(&c64.succeed("inspect a.prg").stdout, &["for c64", "sum"]);
}
