//! Input that is too large, or never ends, gets a refusal. docs/limits.md states each limit.

use crate::command::Folder;
use crate::support::read;

#[track_caller]
fn assert_refused(folder: &Folder, message: &str) {
    let outcome = folder.kiln("build --bare main.fs");
    assert_eq!(outcome.status, Some(1), "{}", outcome.stderr);
    assert!(outcome.stderr.contains(message) && outcome.stderr.len() < 8000, "{:.8000}", outcome.stderr);
    assert!(!folder.path("main.bin").exists());
}

fn with_main(source: impl AsRef<[u8]>) -> Folder {
    Folder::new().with("main.fs", source)
}

#[test]
fn a_file_may_hold_16_mib() {
    assert_refused(&with_main(" ".repeat((16 << 20) + 1)), "larger than the limit of 16 MiB");
}

#[test]
fn a_line_may_hold_60000_bytes() {
    assert_refused(&with_main("1 drop ".repeat(100_000)), "this line has 700000 bytes");
    with_main("1 drop ".repeat(8500)).succeed("build --bare main.fs");
}

#[test]
fn includes_nest_64_deep() {
    let chain = |depth: usize| {
        let folder = with_main("include 2.fs").with(&format!("{depth}.fs"), "");
        (2..depth).fold(folder, |folder, n| folder.with(&format!("{n}.fs"), format!("include {}.fs", n + 1)))
    };
    chain(64).succeed("build --bare main.fs");
    assert_refused(&chain(65), "includes nest more than 64 deep");
}

#[test]
fn reading_in_a_loop_ends() {
    for word in crate::support::one_in(2, ["included", "required"]) {
        let folder = with_main(format!(": f  begin s\" part.fs\" {word} again ; f")).with("part.fs", "");
        assert_refused(&folder, "a build may read at most 10000 files");
    }
    let folder = with_main(": f  begin s\" part.fs\" required again ; f");
    let folder = folder.with("part.fs", format!("\\ {}\n", "x".repeat(50_000)).repeat(100));
    assert_refused(&folder, "a build may read at most 256 MiB of source");
}

#[test]
fn a_program_larger_than_the_address_space_is_told_how_large() {
    let outcome = with_main(">rom create a 20000 allot  create b 20000 allot").kiln("build main.fs");
    let over = outcome.stderr.split("ROM is full by ").nth(1).expect(&outcome.stderr);
    let over: u32 = over.split(' ').next().unwrap().parse().unwrap();
    assert!((27_000..29_000).contains(&over), "{}", outcome.stderr);
}

#[test]
fn a_board_file_reads_the_same_however_it_was_saved() {
    let image = |bytes: Vec<u8>| {
        let folder = Folder::new().with("board.toml", bytes);
        folder.succeed("build --bare --board board.toml");
        folder.read("forth.bin")
    };
    let clean = read("kernel/boards/eater.toml");
    let windows = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let utf16 = |bytes: fn(u16) -> [u8; 2]| windows.encode_utf16().flat_map(bytes).collect();
    let expected = image(clean.into());
    for variant in [windows.clone().into(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
        assert!(image(variant) == expected);
    }
}
