//! File-Access, on the simulator's folder and through the C64's KERNAL.

use std::fs;

use kiln_forth::{Build, Stop};

use super::{BOARDS, image, passes, with_disk};
use crate::command::Folder;
use crate::support::{Console, built, read};

fn names(folder: &Folder, within: &str) -> Vec<String> {
    let entries = fs::read_dir(folder.path(within)).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

fn protect(folder: &Folder, name: &str) {
    let mut permissions = folder.path(name).metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path(name), permissions).unwrap();
}

#[test]
fn every_word_works_on_each_driver() {
    for board in BOARDS {
        let folder = Folder::new().with("disk/words.fs", read("tests/storage/words.fs"));
        passes(&mut with_disk(board, &folder), "words");
        let left = ["Data_1.txt", "open.fs", "outer.fs", "self.fs", "throws.fs", "two.fs", "words.fs"];
        assert_eq!(names(&folder, "disk"), left, "{board}");
    }
}

#[test]
fn short_files_read_back_exactly() {
    for board in ["c65", "c64", "atari"] {
        let folder = Folder::new().with("disk/main.fs", read("tests/storage/short.fs"));
        passes(&mut with_disk(board, &folder), "main");
        assert_eq!(names(&folder, "disk"), ["main.fs"], "{board}");
    }
}

#[test]
fn an_error_names_its_file_and_line_and_closes_the_files() {
    let folder = Folder::new()
        .with("disk/main.fs", "\\ first\ninclude inner\n")
        .with("disk/inner.fs", format!("{}: half 2 /\n  oops ;\n", "\n".repeat(10)))
        .with("disk/long.fs", format!("1 drop\n{}\n", " ".repeat(256)));
    for board in BOARDS {
        let mut console = with_disk(board, &folder);
        for _ in 0..5 {
            assert_eq!(console.enter("hex include main"), "inner.fs:12: error: oops: undefined word\n");
        }
        assert_eq!(console.enter("include long"), "long.fs:2: error: text too long\n");
        assert_eq!(console.enter("include nothing"), "error: nothing: no such file\n");
    }
}

#[test]
fn a_file_is_looked_for_beside_the_one_that_includes_it() {
    let folder = Folder::new()
        .with("disk/lib/a.fs", "1 include b")
        .with("disk/lib/b.fs", "2 include ../b")
        .with("disk/b.fs", "3");
    let mut console = with_disk("c65", &folder);
    assert_eq!(console.run("include lib/a . . ."), "3 2 1");
    assert_eq!(console.run("ls"), "1 b.fs\n        lib/");
}

#[test]
fn a_position_goes_beyond_64_kib() {
    let bytes: Vec<u8> = (0..70_000_u32).map(|index| (index % 251) as u8).collect();
    let folder = Folder::new().with("disk/big", &bytes);
    let mut console = with_disk("c65", &folder);
    console.run("s\" big\" r/o open-file throw constant fd  : at  fd reposition-file throw ;");
    assert_eq!(console.run("fd file-size throw d."), "70000");
    for at in [65_530, 5, 65_540] {
        let read = console
            .run(&format!("{at}. at  pad 10 fd read-file throw .  pad 9 + c@ .  fd file-position throw d."));
        assert_eq!(read, format!("10 {} {}", bytes[at + 9], at + 10));
    }
}

#[cfg(unix)]
#[test]
fn no_name_and_no_link_leads_out_of_the_folder() {
    use std::os::unix::fs::symlink;

    for board in BOARDS {
        let folder = Folder::new().with("outside", "kept").with("disk/mine", "1");
        symlink("../outside", folder.path("disk/up")).unwrap();
        symlink(folder.path("outside"), folder.path("disk/whole")).unwrap();
        symlink("../made", folder.path("disk/dangling")).unwrap();
        symlink("..", folder.path("disk/parent")).unwrap();
        assert_eq!(folder.run("mkfifo", "disk/pipe").status, Some(0));
        let mut console = with_disk(board, &folder);
        let absolute = folder.path("outside").display().to_string();
        for name in
            ["../outside", "../made", &absolute, "up", "whole", "dangling", "parent/outside", "pipe", ".."]
        {
            console.run(&format!(": name s\" {name}\" ;"));
            for attempt in [
                "name r/o open-file nip",
                "name w/o create-file nip",
                "name file-status nip",
                "name delete-file",
                "name s\" stolen\" rename-file",
                "s\" mine\" name rename-file",
                "s\" lost\" name save-file",
            ] {
                assert_ne!(console.run(&format!("{attempt} .")), "0", "{board}: {name}: {attempt}");
            }
        }
        assert_eq!(folder.read("outside"), b"kept");
        assert_eq!(names(&folder, ""), ["disk", "outside"]);
        assert_eq!(console.run("ls").matches("mine").count(), 1);
    }
}

#[test]
fn a_failed_save_leaves_the_old_file_whole() {
    for board in BOARDS {
        let folder = Folder::new().with("disk/locked", "old").with("disk/work", "old");
        protect(&folder, "disk/locked");
        let mut console = with_disk(board, &folder);
        assert_eq!(console.enter("pad pad 9 + s\" locked\" saveb"), "error: saveb: file is protected\n");
        assert_eq!(console.enter("s\" locked\" scratch"), "error: scratch: file is protected\n");
        assert_eq!(names(&folder, "disk"), ["locked", "work"]);
        fs::create_dir(folder.path("disk/kiln.new")).unwrap();
        assert_eq!(console.run("s\" new\" s\" work\" save-file ."), "-272");
        assert_eq!([folder.read("disk/locked"), folder.read("disk/work")], [b"old"; 2]);
    }
}

/// The folder is looked at all through a save, as a power cut would leave it.
#[test]
fn an_interrupted_save_leaves_a_whole_file() {
    for board in BOARDS {
        let folder = Folder::new().with("disk/work", "old");
        let mut console = with_disk(board, &folder);
        console.computer.type_text("pad 100 char n fill  pad 100 s\" work\" save-file .\n");
        let mut seen = Vec::new();
        while console.computer.run(50) == Stop::CycleLimit {
            // A Commodore drive cannot replace a file in one step.
            let backup = || fs::read(folder.path("disk/kiln.old")).ok().filter(|_| board == "c64");
            seen.push(fs::read(folder.path("disk/work")).ok().or_else(backup));
            seen.dedup();
        }
        assert_eq!(seen, [Some(b"old".to_vec()), Some(vec![b'n'; 100])], "{board}");
        assert_eq!(names(&folder, "disk"), ["work"]);
    }
}

#[test]
fn with_no_storage_the_words_say_so() {
    for board in BOARDS {
        let mut console = Console::boot(board, image(board));
        assert_eq!(console.enter("ls"), "\nerror: ls: no storage is attached\n");
        assert_eq!(console.run("s\" x\" r/w create-file nip .  require string"), "-270");
    }
    let rom = built(&Build::new().board("hb6502").bare().with("file"));
    assert_eq!(Console::boot("hb6502", &rom).enter("include x"), "error: x: no storage is attached\n");
}

#[test]
fn a_build_includes_as_ever_and_cannot_reach_storage() {
    for board in BOARDS {
        let folder = Folder::new().with("main.fs", "require file  s\" more\" load .").with("more.fs", "42");
        assert_eq!(folder.succeed(&format!("build --bare --board {board} main.fs")).stdout, "42 ");
        let folder = folder.with("main.fs", "require file  s\" more.fs\" scratch");
        let outcome = folder.kiln(&format!("build --bare --board {board} main.fs"));
        assert!(outcome.status == Some(1) && outcome.stderr.contains("--entry"), "{}", outcome.stderr);
        assert_eq!(folder.read("more.fs"), b"42");
    }
}

#[test]
fn a_turnkey_uses_files_without_the_interpreter() {
    let source = "require file  : main  s\" out\" w/o create-file throw >r  s\" hi\" r@ write-line throw  r> close-file throw ;";
    for board in BOARDS {
        let folder = Folder::new().with("main.fs", source);
        let build = folder.succeed(&format!("build --board {board} main.fs --entry main --strip -o image"));
        assert!(!build.stderr.contains("warning"), "{}", build.stderr);
        folder.succeed(&format!("run image --board {board} --files ."));
        assert_eq!(folder.read("out"), b"hi\n");
    }
}

#[test]
fn storage_that_cannot_be_had_is_an_error() {
    let folder = Folder::new().with("rom.bin", image("c65").bytes());
    for (options, message) in [
        ("--files nowhere", "cannot open the folder nowhere"),
        ("--files rom.bin", "cannot open the folder rom.bin"),
        ("--blocks .", "cannot keep blocks in .: it is not a plain file"),
        ("--board eater --files .", "this board has no device for files"),
        ("--board eater --blocks made", "this board has no device for blocks"),
    ] {
        let outcome = folder.kiln(&format!("run rom.bin {options}"));
        assert!(outcome.status == Some(1) && outcome.stderr.contains(message), "{}", outcome.stderr);
    }
    assert_eq!(names(&folder, ""), ["rom.bin"]);
}

#[test]
fn a_marker_in_a_build_takes_the_modules_away_again() {
    let build = Build::new().source("same.fs", "marker gone  require file  require block  gone");
    let mut console = Console::boot("py65mon", &built(&build.source("same.fs", ": later  6 7 * ;")));
    assert_eq!(console.enter("include x"), "error: include: only for use in a build\n");
    assert_eq!(console.run("s\" later .\" evaluate"), "42");
}
