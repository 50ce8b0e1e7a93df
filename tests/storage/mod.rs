//! Files, blocks, and the Commodore 64 as a board.

mod atari;
mod blocks;
mod c64;
mod card;
mod files;
mod make;
mod volume;

use std::sync::LazyLock;

use crate::command::Folder;
use crate::support::{Console, built};
use kiln_forth::{Build, Rom};

/// The boards that have a file driver of their own.
const BOARDS: [&str; 2] = ["c65", "c64"];

fn image(board: &str) -> &'static Rom {
    fn build(board: &str) -> Build {
        Build::new().board(board).with("file").with("tester")
    }
    static C65: LazyLock<Rom> = LazyLock::new(|| built(&build("c65").with("block")));
    static C64: LazyLock<Rom> = LazyLock::new(|| built(&build("c64")));
    static ATARI: LazyLock<Rom> = LazyLock::new(|| built(&build("atari")));
    match board {
        "c64" => &C64,
        "atari" => &ATARI,
        _ => &C65,
    }
}

/// The prompt of a board whose files are in `disk/` of the folder.
fn with_disk(board: &str, folder: &Folder) -> Console {
    std::fs::create_dir_all(folder.path("disk")).unwrap();
    let mut console = Console::boot(board, image(board));
    console.computer.attach_files(folder.path("disk")).unwrap();
    console
}

/// Includes a file of tests, which must all pass.
fn passes(console: &mut Console, name: &str) {
    let output = console.run(&format!("0 #tests ! include {name}\ndecimal .tests depth ."));
    let is_clean = output.ends_with(" passed, 0 failed\n0") && !output.contains("\n0 passed");
    assert!(is_clean, "{name}: {output}");
}
