//! `kiln flash` against a stand-in for minipro, and `kiln boards`.

use std::fs;
use std::os::unix::fs::PermissionsExt;

use crate::command::{Folder, Outcome};

/// Keeps its arguments and the file that it is given, and fails with the text of `failure`, if any.
const STAND_IN: &str = r#"#!/bin/sh
echo "$@" >arguments
for last; do :; done
cp "$last" chip
printf 'Found TL866II+\nChip ID: 0xBFB5  OK\n' >&2
! cat failure >&2 2>/dev/null
"#;

fn bench() -> Folder {
    let folder = Folder::new().with("stand-in", STAND_IN);
    // A copy made by another process: a file that this one has had open may be too busy to run.
    assert_eq!(folder.run("cp", "stand-in minipro").status, Some(0));
    fs::set_permissions(folder.path("minipro"), fs::Permissions::from_mode(0o755)).unwrap();
    folder.succeed("build --bare --board hb6502 --emit hex,elf -o rom.bin");
    folder
}

fn flash(folder: &Folder, arguments: &str) -> Outcome {
    folder.kiln(&format!("flash --minipro ./minipro {arguments}"))
}

#[track_caller]
fn assert_fails(outcome: Outcome, message: &str) {
    assert!(outcome.status == Some(1) && outcome.stderr.contains(message), "{}", outcome.stderr);
}

#[test]
fn the_image_fills_the_chip_in_any_form() {
    let folder = bench();
    for (arguments, passed, copies) in [
        ("rom.bin", "-p AT28C256 -w ", 1),
        ("rom.hex --unprotect --protect", "-p AT28C256 -u -P -w ", 1),
        ("rom.elf --chip SST39SF010A", "-p SST39SF010A -w ", 4),
        ("rom.bin --chip DS1245 --chip-size 64K", "-p DS1245 -w ", 2),
    ] {
        let outcome = flash(&folder, arguments);
        assert!(outcome.status == Some(0) && outcome.stderr.contains("Found TL866II+"), "{}", outcome.stderr);
        assert!(folder.read("arguments").starts_with(passed.as_bytes()), "{arguments}");
        assert!(folder.read("chip") == folder.read("rom.bin").repeat(copies), "{arguments}");
    }
}

#[test]
fn a_dry_run_prints_the_command_and_runs_nothing() {
    let folder = bench();
    assert_eq!(flash(&folder, "rom.bin --dry-run").stdout, "./minipro -p AT28C256 -w rom.bin\n");
    assert!(
        flash(&folder, "rom.bin -n --chip W27C512").stderr.contains("65536 bytes of the W27C512, 2 times")
    );
    assert!(!folder.path("arguments").exists());
}

#[test]
fn a_wrong_image_never_reaches_the_programmer() {
    let folder =
        bench().with("short.bin", [0x80; 16384]).with("blank.bin", [0xff; 32768]).with("empty.bin", "");
    folder.succeed("build --bare --emit elf -o emu.bin");
    for (arguments, message) in [
        ("short.bin", "short.bin has 16384 bytes, but the ROM of board `hb6502` has 32768"),
        ("empty.bin", "empty.bin has 0 bytes"),
        ("blank.bin", "the reset vector of blank.bin is $FFFF"),
        ("emu.bin", "emu.bin was built for board `py65mon`, not `hb6502`"),
        ("emu.bin --board py65mon", "board `py65mon` names no ROM chip"),
        ("rom.bin --chip AT28C64B", "the image has 32768 bytes, but the AT28C64B holds 8192"),
        ("absent.bin", "cannot read absent.bin"),
    ] {
        assert_fails(flash(&folder, arguments), message);
    }
    assert!(!folder.path("arguments").exists());
    folder.succeed("build --bare --board hb6502 -o emu.bin");
    assert_eq!(flash(&folder, "emu.bin").status, Some(0), "symbols of an older build do not count");
}

#[test]
fn each_failure_of_minipro_is_explained() {
    let mut folder = bench();
    assert_fails(folder.kiln("flash rom.bin --minipro ./absent"), "cannot find `./absent`");
    let protected = "Verification failed at address 0x0000: File=0x1E, Device=0xFF\n\
        This chip may be write-protected. Use -u and try again.\n";
    for (failure, flag, message) in [
        ("No programmer found.\n", "", "cannot reach a programmer"),
        (protected, "", "try again with --unprotect"),
        (protected, "--unprotect", "try without --unprotect"),
        ("Incorrect file size: 32768 (needed 65536)\nThis chip may be write-protected.\n", "", "--chip-size"),
        ("\nDevice AT28C256 not found!\n", "", "does not know this chip"),
        ("Invalid Chip ID: expected 0xBFB5, got 0xFFFF\n", "", "another chip is in the programmer"),
        ("Something new\n", "", "minipro failed (exit status: 1)"),
    ] {
        folder = folder.with("failure", failure);
        assert_fails(flash(&folder, &format!("rom.bin {flag}")), message);
    }
}

#[test]
fn each_listed_board_prints_as_a_file_that_builds_the_same_rom() {
    let mut folder = Folder::new();
    let table = folder.succeed("boards").stdout;
    assert!(table.contains("\nhb6502        65C02  1.8432 MHz  $0000-$3FFF  $8000-$FFFF "), "{table}");
    for name in crate::support::one_in(4, table.lines().skip(1).filter_map(|row| row.split(' ').next())) {
        let file = folder.succeed(&format!("boards {name}")).stdout;
        folder = folder.with("mine.toml", file);
        folder.succeed(&format!("build --bare --board {name} -o theirs"));
        folder.succeed("build --bare --board mine.toml -o mine");
        assert!(folder.read("mine") == folder.read("theirs"), "{name}");
    }
    assert_fails(folder.kiln("boards hb6520"), "did you mean `hb6502`?");
}
