//! `make vice`: Commodore's own KERNAL and drive.

use super::image::Image;
use super::scenes::{self, SCENES};
use super::vice::Vice;
use crate::command::Folder;
use crate::support::read;

/// The system at its prompt, and a disk that has these files of the folder and a small program.
fn with_disk(folder: &Folder, files: &str) -> Vice {
    std::fs::write(folder.path("hi.fs"), ": hi .\" From the disk\" key drop ;").unwrap();
    let added: String = files.split_whitespace().map(|name| format!(" --add {name}")).collect();
    folder.succeed(&format!("build hi.fs --board c64 --entry hi --strip -o disk.d64{added}"));
    folder.succeed("build --board c64 --with tester -o forth.prg");
    let [disk, program] = ["disk.d64", "forth.prg"].map(|name| folder.path(name).display().to_string());
    let mut vice = Vice::start(&["-8", &disk, "-autostart", &program]);
    vice.await_text("Kiln Forth");
    vice
}

fn free_blocks(vice: &mut Vice) -> String {
    let listing = vice.enter("ls");
    listing.lines().find(|line| line.contains("blocks free")).expect(&listing).into()
}

#[test]
#[ignore = "needs VICE with Commodore's ROMs; run by make vice"]
fn the_tests_of_files_pass() {
    let folder = Folder::new()
        .with("short.fs", read("tests/storage/short.fs"))
        .with("words.fs", read("tests/storage/words.fs"));
    let mut vice = with_disk(&folder, "short.fs words.fs");
    for name in ["short", "words"] {
        let report = vice.enter(&format!("include {name} decimal .tests"));
        assert!(report.ends_with(" passed, 0 failed") && !report.starts_with('0'), "{name}: {report}");
    }
}

#[test]
#[ignore = "needs VICE with Commodore's ROMs; run by make vice"]
fn a_save_that_does_not_fit_takes_no_blocks() {
    let folder = Folder::new().with("filler", vec![b'f'; 254 * 640]);
    let mut vice = with_disk(&folder, "filler");
    assert_eq!(vice.enter("s\" old\" s\" work\" save-file ."), "0");
    let before = free_blocks(&mut vice);
    assert_eq!(vice.enter("$4000 8000 s\" work\" save-file ."), "-273");
    assert_eq!(free_blocks(&mut vice), before);
    assert_eq!(vice.enter("s\" work\" r/o open-file throw pad 9 rot read-file throw pad swap type"), "old");
    assert_eq!(vice.enter("$4000 3000 s\" work\" save-file ."), "0");
}

#[test]
#[ignore = "needs VICE with Commodore's ROMs; run by make vice"]
fn a_second_restore_puts_nothing_into_the_file() {
    let folder = Folder::new();
    let mut vice = with_disk(&folder, "");
    vice.enter("$c000 4000 char n fill  s\" f\" w/o create-file throw value f");
    vice.type_keys("$c000 4000 f write-file\n");
    // The drive is the output device.
    vice.run_until(|vice| vice.peek(0x9A, 1) == [8]);
    for _ in 0..2 {
        vice.restore();
        let jiffy = vice.peek(0xA2, 1);
        vice.run_until(|vice| vice.peek(0xA2, 1) != jiffy);
    }
    vice.await_text("interrupted");
    vice.enter("f close-file drop  : others 0 -rot bounds ?do i c@ [char] n <> - loop ;");
    let read = "s\" f\" r/o open-file throw $c000 4000 rot read-file throw";
    assert_eq!(vice.enter(&format!("{read} dup 4000 < . $c000 swap others .")), "-1 0");
}

#[test]
#[ignore = "needs VICE with Commodore's ROMs; run by make vice"]
fn the_cursor_shows_and_ms_keeps_time() {
    let folder = Folder::new();
    let mut vice = with_disk(&folder, "");
    vice.enter(": now $a1 c@ 8 lshift $a2 c@ or ;  : t now 5000 ms now swap - . ;");
    let jiffies = vice.enter("t");
    assert!((299..=301).contains(&jiffies.parse().unwrap()), "{jiffies}");
    assert_eq!(vice.picture()[320 * 12..][..9], [14, 14, 14, 14, 14, 14, 14, 14, 6]);
}

#[test]
#[ignore = "needs VICE with Commodore's ROMs; run by make vice"]
fn a_disk_and_a_cartridge_start() {
    for (format, flag) in [("d64", "-autostart"), ("crt", "-cartcrt")] {
        let image =
            Image::c64(&format!("--entry hi --strip --format {format}"), ": hi .\" Hello\" key drop ;");
        Vice::start(&[flag, image.path().to_str().unwrap()]).await_text("Hello");
    }
}

#[test]
#[ignore = "needs VICE with Commodore's ROMs; run by make vice"]
fn screenshots_are_what_it_shows() {
    for (name, code) in SCENES {
        let (image, folder) = (scenes::image(code), Folder::new());
        std::fs::copy(image.path(), folder.path("scene.prg")).unwrap();
        let mut vice = Vice::start(&["-autostart", folder.path("scene.prg").to_str().unwrap()]);
        vice.run_until(|vice| vice.peek(0xFC, 1) == [1]);
        scenes::assert_same(&scenes::screenshot(&image), &vice.picture(), name);
    }
}
