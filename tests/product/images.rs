//! The images that `make hw` and `make emu` build.

use kiln_forth::{Build, Rom};

use crate::support::{Console, built, root};

const IMAGES: [(&str, &str); 4] = [
    ("images/emu.fs", "py65mon"),
    ("images/hw.fs", "hb6502"),
    ("images/hw.fs", "eater"),
    ("images/hw.fs", "c65"),
];

fn default_image(board: &str) -> Rom {
    built(&Build::new().board(board))
}

#[test]
fn the_load_files_give_the_default_image() {
    for (file, board) in IMAGES {
        let rom = built(&Build::new().board(board).bare().file(root(file)));
        assert!(rom.bytes() == default_image(board).bytes(), "{file} differs from bootstrap/default.fs");
        assert_eq!(rom.bytes().len(), 32_768);
    }
}

#[test]
fn a_board_with_a_small_rom_has_a_load_file_of_its_own() {
    let rom = built(&Build::new().board("searle").bare().file(root("images/searle.fs")));
    assert!(rom.bytes() == default_image("searle").bytes(), "it differs from the board's modules");
    assert_eq!(rom.bytes().len(), 16_384);
    assert_eq!(Console::boot("searle", &rom).run("6 7 * ."), "42");
}

#[test]
fn the_prompt_comes_within_6000_cycles() {
    let console = Console::default();
    assert_eq!(console.greeting, "Kiln Forth\n");
    let cycles = console.computer.cycles_at_first_poll().unwrap();
    assert!(cycles <= 6000, "boot takes {cycles} cycles");
}

#[test]
fn the_default_image_leaves_room() {
    for (_, board) in IMAGES {
        let free = default_image(board).rom_free();
        // The simulator's console takes 32 bytes, and a real board's kernel has interrupts too.
        assert!(
            free >= if board == "py65mon" { (6 << 10) - 32 } else { 4 << 10 },
            "{board} has {free} bytes of ROM free"
        );
    }
    let free = default_image("py65mon").ram_free();
    assert!(free >= 29 << 10, "{free} bytes of RAM are free");
    assert_eq!(Console::default().run("unused u."), free.to_string());
}
