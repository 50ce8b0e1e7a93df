//! The Atari as a board, on the simulator's stand-in for its operating system and on atari800.

use std::fs;
use std::process::Stdio;
use std::time::{Duration, Instant};

use super::{passes, with_disk};
use crate::command::Folder;
use crate::support::{files, read, stem};

#[test]
fn a_name_that_dos_would_cut_short_is_refused() {
    let folder =
        Folder::new().with("disk/abcdefgh.txt", "1").with("disk/main.fs", read("tests/storage/atari.fs"));
    passes(&mut with_disk("atari", &folder), "main");
}

/// Runs `main` of this source with the folder as H:, and gives what it then saves as RESULT.
fn on_atari800(folder: Folder, options: &str, source: &str, emulator: &str) -> String {
    let folder = folder.with("main.fs", source);
    folder.succeed(&format!("build main.fs --board atari --entry main {options}"));
    let usual = "-config settings -xl -xl-rev altirra -basic-rev altirra -turbo -nosound -hreadwrite -H1 .";
    let mut command = folder.command("atari800", &format!("{usual} {emulator} -run main.xex"));
    command.env("SDL_VIDEODRIVER", "dummy").env("HOME", folder.path("")).stdin(Stdio::null());
    let mut emulator = command.stdout(Stdio::null()).spawn().expect("atari800 must be installed");
    let began = Instant::now();
    while !folder.path("DONE").exists() && began.elapsed() < Duration::from_mins(2) {
        assert!(emulator.try_wait().unwrap().is_none(), "atari800 has ended");
        std::thread::sleep(Duration::from_millis(100));
    }
    emulator.kill().unwrap();
    emulator.wait().unwrap();
    // The screen has codes of its own.
    let codes = fs::read(folder.path("RESULT")).expect("the program has saved no result");
    let letter = |code: &u8| char::from(if code & 0x7f < 64 { (code & 0x7f) + 32 } else { code & 0x7f });
    let rows = codes.chunks(40).map(|row| row.iter().map(letter).collect::<String>().trim_end().to_owned());
    Vec::from_iter(rows).join("\n").trim_end().into()
}

/// Saves the screen, whatever `work` does.
const MAIN: &str = ": main  s\" H\" use-drive page  ['] work catch ?dup if .\" threw \" . then
    88 @ 960 s\" result\" save-file throw  s\" done\" w/o create-file throw close-file throw  begin again ;";

#[test]
#[ignore = "needs atari800"]
fn crosscheck_the_tests_of_core_and_of_files_pass_on_atari800() {
    let core = files("tests/forth", "fs").into_iter().filter(|path| stem(path).starts_with("core-"));
    // That one needs a deeper stack than an included file has here.
    for path in core.filter(|path| stem(path) != "core-stack").chain(["tests/storage/short.fs".into()]) {
        let source = format!(": work  s\" tests.fs\" included decimal page .tests ;\n{MAIN}");
        let screen =
            on_atari800(Folder::new().with("TESTS.FS", read(&path)), "--with tester", &source, "-nobasic");
        assert!(
            screen.ends_with(" passed, 0 failed") && !screen.contains("\n0 "),
            "{}: {screen}",
            stem(&path)
        );
    }
}

#[test]
#[ignore = "needs atari800"]
fn crosscheck_the_screen_the_keys_and_ms_work_on_atari800() {
    // 764 has the code of the key that is down: A, RETURN, and Control with the minus sign.
    let work = ": press  764 c! key . ;  : frames  19 c@ 8 lshift 20 c@ or ;
        : work  .\" Hello_|\" cr  5 2 at-xy  $3f press $0c press $8e press key . key . cr
          frames 4000 ms frames swap - 198 202 within . ;";
    for (options, emulator) in [("", "-nobasic"), ("--strip", "-basic")] {
        let screen =
            on_atari800(Folder::new(), options, &format!("{work}\n{MAIN}"), &format!("-pal {emulator}"));
        assert_eq!(screen, "Hello_|\n\n     97 13 27 91 65\n-1", "{options}");
    }
}
