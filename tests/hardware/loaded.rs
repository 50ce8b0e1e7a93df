//! Boards whose program is loaded into RAM, and the Apple 1 with its capitals.

use crate::command::Folder;
use crate::support::{read, root};

/// Each board, and the extension of what is built for it.
fn boards() -> [(String, &'static str); 5] {
    let own = root("tests/boards/monitored.toml").display().to_string();
    [("apple1", "woz"), ("apple1-rom", "bin"), ("atari", "xex"), ("eater-wozmon", "woz"), (&own, "bin")]
        .map(|(board, extension)| (board.into(), extension))
}

#[test]
fn each_takes_an_entry_and_runs_under_run_and_debug() {
    for (board, extension) in boards() {
        let folder = Folder::new().with("main.fs", ": show .\" SUM \" . cr ;  : main 40 2 + show ;");
        let (build, image) =
            (format!("build main.fs --board {board} --entry main"), format!("main.{extension}"));
        folder.succeed(&format!("{build} --strip"));
        let output = folder.succeed(&format!("run {image} --board {board}")).stdout;
        assert_eq!(output.replace('\r', ""), "SUM 42 \n", "{board}");

        folder.succeed(&format!("{build} --optimize none --emit elf"));
        let folder = folder.with("input", "1 show\n");
        let output = folder.succeed(&format!("run {image} --board {board} --check")).stdout;
        assert!(output.starts_with("SUM 42 ") && output.contains("SUM 1 "), "{board}: {output}");
        let folder = folder.with("input", "break show\ncontinue\nstack\n");
        let output = folder.succeed(&format!("debug {image} --board {board}")).stdout;
        assert!(output.contains("in `show` at main.fs:1") && output.ends_with("<1> 42\n"), "{output}");
    }
}

#[test]
fn each_runs_tests() {
    for (board, _) in crate::support::one_in(3, boards()) {
        let tests = read("tests/forth/core-arithmetic.fs");
        let folder =
            Folder::new().with("bad.fs", "t{ 1 2 + -> 3 }t\nt{ 1 2 -> 1 3 }t\n").with("good.fs", tests);
        let outcome = folder.kiln(&format!("test bad.fs --board {board}"));
        assert!(outcome.status == Some(1) && outcome.stdout.ends_with("1 passed, 1 failed\n"), "{board}");
        if !["apple1-rom", "eater-wozmon"].contains(&&*board) {
            folder.succeed(&format!("test good.fs --board {board}"));
        }
    }
}

#[test]
fn containers_have_the_published_layouts() {
    let folder = Folder::new().with("main.fs", ": main 65 emit ;");
    folder.succeed("build main.fs --board atari --entry main --strip");
    let (file, mut places) = (folder.read("main.xex"), Vec::new());
    let mut rest = file.strip_prefix(&[0xFF, 0xFF]).unwrap();
    while let [a, b, c, d, data @ ..] = rest {
        let (first, last) = (u16::from_le_bytes([*a, *b]), u16::from_le_bytes([*c, *d]));
        places.push(first);
        rest = &data[usize::from(last - first) + 1..];
    }
    assert!(rest.is_empty() && places[0] == 0x2000 && places.ends_with(&[0x02E0]), "{places:x?}");

    folder.succeed("build main.fs --board apple1 --entry main --strip");
    let text = String::from_utf8(folder.read("main.woz")).unwrap();
    assert!(text.starts_with("7F00: 78 ") && text.trim_end().ends_with("7F00R"), "{text}");
    assert!(text.lines().all(|line| line.len() < 127 && line == line.to_uppercase()));
}
