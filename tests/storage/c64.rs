//! The C64 as a board, on the simulator's stand-in for its KERNAL.

use kiln_forth::{Build, Computer, Stop};

use super::{image, passes, with_disk};
use crate::command::Folder;
use crate::support::{self, Console, built, read};

const HELLO: &str = ": hello  .\" Hello, C64_{}!\" cr ;";

fn console() -> Console {
    Console::boot("c64", image("c64"))
}

#[test]
fn a_program_runs_from_basic_and_reaches_the_prompt_within_a_second() {
    assert!(image("c64").bytes().starts_with(b"\x01\x08\x0b\x08\x0a\x00\x9e2061\0\0\0"));
    let console = console();
    assert_eq!(console.greeting, "Kiln Forth\n");
    assert!(console.computer.cycles_at_first_poll().unwrap() < 985_248);
}

#[test]
fn every_printable_character_goes_in_and_out() {
    let mut console = console();
    let text: String = (' '..='~').collect();
    console.run(": echo  95 0 do  key dup i bl + <> throw emit  loop ;");
    assert_eq!(console.send(format!("echo\r{text}").as_bytes()), format!("echo {text} ok\n"));
    // The KERNAL itself has PETSCII, in which small letters have ASCII's capitals' codes.
    assert_eq!(console.run("$41 ar ! $ffd2 sys  $c1 ar ! $ffd2 sys"), "aA");
    assert_eq!(console.send(b"12\x7f3 .\r"), "12\x08 \x083 . 13  ok\n");
    assert!(console.send("key . key . key . £ é\r↑←a".as_bytes()).ends_with("94 27 97  ok\n"));
    assert_eq!(console.run("page 39 99 at-xy"), "\x1b[2J\x1b[H\x1b[1;1H\x1b[25;40H");
}

#[test]
fn restore_stops_a_program() {
    let mut console = console();
    console.computer.type_text(": spin begin again ; spin\n");
    assert_eq!(console.computer.run(1_000_000), Stop::CycleLimit);
    assert!(console.send(b"\x03").ends_with("error: spin: interrupted\n"));
    assert_eq!(console.run("6 7 * ."), "42");
}

#[test]
fn the_jiffy_clock_counts_sixtieths() {
    let mut console = console();
    assert!(["30", "31"].contains(&&*console.run(": t  $a2 c@ 500 ms $a2 c@ swap - $ff and . ; t")));
}

#[test]
fn the_tests_of_the_word_sets_pass_from_the_disk() {
    for path in support::files("tests/forth", "fs") {
        // These need another module, or deeper stacks than an included file has here, or a long time.
        if !["block", "core-stack", "environment", "everyday", "float", "wordsize"]
            .contains(&&*support::stem(&path))
        {
            let folder = Folder::new().with("disk/main.fs", read(&path));
            passes(&mut with_disk("c64", &folder), "main");
        }
    }
}

#[test]
fn a_cartridge_has_8_or_16_kib_and_boots() {
    let folder = Folder::new().with("hello.fs", HELLO).with("input", "6 7 * .\n");
    for (options, size, game, output) in [
        ("", 0x4000, 0, "Hello, C64_{}!\nKiln Forth\n6 7 * . 42  ok\n"),
        ("--strip", 0x2000, 1, "Hello, C64_{}!\n"),
    ] {
        folder.succeed(&format!("build hello.fs --board c64 --entry hello --format crt {options}"));
        let file = folder.read("hello.crt");
        assert_eq!((&file[..0x10], file.len()), (&b"C64 CARTRIDGE   "[..], 0x50 + size));
        assert_eq!(file[0x10..0x1A], [0, 0, 0, 0x40, 1, 0, 0, 0, 0, game]);
        let pages = (size >> 8) as u8;
        assert_eq!(
            file[0x40..0x50],
            [b'C', b'H', b'I', b'P', 0, 0, pages, 0x10, 0, 0, 0, 0, 0x80, 0, pages, 0]
        );
        assert_eq!(folder.succeed("run hello.crt --board c64").stdout, output);
    }
}

#[test]
fn a_large_turnkey_takes_a_cartridge_of_16_kib() {
    let source = ">rom create table 12000 allot 7 c, >ram  : main  key 12000 + [char] 0 - table + c@ . ;";
    let folder = Folder::new().with("main.fs", source).with("input", "0");
    folder.succeed("build main.fs --board c64 --bare --entry main --strip -o main.crt");
    assert_eq!(folder.read("main.crt").len(), 0x4050);
    assert_eq!(folder.succeed("run main.crt --board c64").stdout, "7 ");
}

#[test]
fn a_stripped_program_is_small_and_has_the_free_memory_if_it_asks() {
    let folder = Folder::new().with("hello.fs", format!("{HELLO} : room  unused u. ;"));
    folder.succeed("build hello.fs --board c64 --entry hello --strip");
    assert!(folder.read("hello.prg").len() < 1024);
    assert_eq!(folder.succeed("run hello.prg --board c64").stdout, "Hello, C64_{}!\n");
    folder.succeed("build hello.fs --board c64 --entry room --strip --bare --with core-ext");
    let room: u32 = folder.succeed("run hello.prg --board c64").stdout.trim().parse().unwrap();
    assert!(room > 24 << 10, "{room}");
}

#[test]
fn ram_and_rom_share_the_memory() {
    let build = |source: &str| Build::new().board("c64").bare().source("main.fs", source);
    for space in [">ram", ">rom"] {
        let rom = built(&build(&format!("{space} create big 28000 allot 5 c, >ram")));
        assert_eq!(Console::boot("c64", &rom).run("big 28000 + c@ ."), "5");
    }
    let error = build("20000 allot >rom 20000 allot").run().unwrap_err().to_string();
    assert!(error.contains("RAM and ROM share 46592 bytes"), "{error}");
}

#[test]
fn what_the_c64_cannot_take_is_an_error() {
    let folder = Folder::new()
        .with("big.fs", ">rom create big 4000 allot")
        .with("basic.prg", b"\x01\x08\x0b\x08\x0a\x00\x99\0\0\0")
        .with("short.crt", "C64 CARTRIDGE   ")
        .with("text.prg", "hello");
    for (command, message) in [
        ("build big.fs --board c64 --format crt", "a cartridge holds 16128"),
        ("build --board c64 -o x.bin", "board `c64` cannot run a .bin file"),
        ("build --format prg", "board `py65mon` cannot run a .prg file"),
        ("run basic.prg --board c64", "does not begin with a SYS line"),
        ("run short.crt --board c64", "is cut short"),
        ("run text.prg --board c64", "is not a program that board `c64` can load"),
    ] {
        let outcome = folder.kiln(command);
        assert!(outcome.status == Some(1) && outcome.stderr.contains(message), "{}", outcome.stderr);
    }
}

#[test]
fn a_cmos_opcode_is_a_fault() {
    let mut console = console();
    console.send(b"here $da c, $fa c, $60 c, execute\r");
    assert!(matches!(console.stop, Stop::UndefinedOpcode { opcode: 0xDA, .. }), "{}", console.stop);
}

#[test]
fn a_saved_system_starts_as_it_was_left() {
    let folder = Folder::new().with("disk/session.fs", read("tests/storage/session.fs"));
    let listing = with_disk("c64", &folder).run("include session");
    let blocks = folder.read("disk/acme").len().div_ceil(254);
    let lines: Vec<_> =
        listing.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ")).collect();
    assert_eq!(lines[1..3], [format!("{blocks} \"acme\" prg"), "1 \"session.fs\" prg".into()]);

    let mut console = console();
    console.computer = Computer::new("c64", &folder.read("disk/acme")).unwrap();
    console.computer.attach_files(folder.path("disk")).unwrap();
    assert_eq!(console.send(b""), "saved 42 Kiln Forth\n");
    assert_eq!(console.enter("oops"), "error: oops: undefined word\n");
    assert_eq!(console.run(": more  kept @ . ; more  kept free .  s\" again\" save-forth"), "1234 0");
    console.computer = Computer::new("c64", &folder.read("disk/again")).unwrap();
    assert!(console.send(b"' more 0<> .\r").ends_with(" -1  ok\n"));
}

#[test]
fn saveb_writes_what_the_kernal_can_load_and_loadb_reads_what_it_saves() {
    let folder = Folder::new();
    let mut console = with_disk("c64", &folder);
    console.run("$c000 3 char a fill  $c000 $c003 s\" f\" saveb  $c000 3 erase");
    assert_eq!(folder.read("disk/f"), b"\x00\xc0aaa");
    console.run(": call  >r ar ! yr ! xr ! r> sys ;  : named  pad c!  8 1 1 $ffba call  pad pad 8 rshift 1 $ffbd call ;");
    assert_eq!(console.run("$46 named  0 0 0 $ffd5 call  $c000 3 type"), "aaa");
    console.run("$47 named  $c001 $fb !  3 $c0 $fb $ffd8 call");
    assert_eq!(console.run("s\" g\" pad loadb  pad 2 type"), "aa");
}

#[test]
fn a_name_that_the_drive_would_misread_is_refused() {
    let folder = Folder::new().with("disk/one", "1").with("disk/kiln.old", "older");
    let mut console = with_disk("c64", &folder);
    for name in ["*", "o?e", "x,one", "0:one", "seventeen-letters"] {
        assert_eq!(console.run(&format!("s\" {name}\" delete-file .")), "-272", "{name}");
    }
    assert!(console.enter("pad pad s\" one\" saveb").contains("kiln.old is left from a save"));
    assert_eq!([folder.read("disk/one"), folder.read("disk/kiln.old")], [&b"1"[..], b"older"]);
}

#[test]
fn restore_at_any_moment_of_a_save_leaves_a_whole_file_and_a_working_drive() {
    let folder = Folder::new();
    let mut console = with_disk("c64", &folder);
    console.run(": save  key drop  $c000 200 s\" work\" save-file throw ;  $c000 200 char n fill");
    let mut seen = Vec::new();
    for cycles in (0..).step_by(20_000) {
        console.run("s\" old\" s\" work\" save-file throw");
        console.send(b"save\r");
        console.computer.send(b" ");
        let is_done = console.computer.run(cycles + 2000) == Stop::WaitingForInput;
        assert!(console.send(b"\x03").ends_with("interrupted\n"));
        seen.push(folder.read("disk/work"));
        if is_done {
            break;
        }
    }
    seen.dedup();
    assert_eq!(seen, [b"old".to_vec(), vec![b'n'; 200]]);
}

#[test]
fn a_program_that_fits_only_without_the_default_modules_is_told_so() {
    let build = Build::new().board("c64").source("big.fs", "create big 20000 allot");
    let error = build.run().expect_err("too large").to_string();
    assert!(error.contains("`big` 20009") && error.contains("--bare all of them"), "{error}");
    built(&build.bare());
}

#[test]
fn a_save_that_does_not_fit_takes_no_blocks() {
    let folder = Folder::new().with("disk/work", "old");
    let mut console = with_disk("c64", &folder);
    console.computer.limit_disk(20).unwrap();
    let listing = console.run("ls");
    assert!(listing.ends_with("19 blocks free."), "{listing}");
    assert_eq!(console.run("$4000 8000 s\" work\" save-file ."), "-273");
    assert_eq!((console.run("ls"), folder.read("disk/work")), (listing, b"old".to_vec()));
    assert_eq!(console.run("$4000 3000 s\" work\" save-file ."), "0");
}

#[test]
fn the_stand_in_has_the_faults_of_the_drive() {
    let folder = Folder::new().with("disk/x", "A");
    let mut console = with_disk("c64", &folder);
    console.run(
        ": call  >r ar ! yr ! xr ! r> sys ;  : open  pad pad 8 rshift rot $ffbd call  0 0 0 $ffc0 call ;",
    );
    console
        .run(": show  2 0 0 $ffc6 call  begin $ffcf sys ar c@ . $90 c@ until  $ffcc sys  0 0 2 $ffc3 call ;");
    assert_eq!(console.run("$58 pad c!  8 2 2 $ffba call  1 open show"), "65 0 2 65");
    console.run("$59 pad c!  8 1 2 $ffba call  1 open  0 0 2 $ffc3 call");
    assert_eq!(console.run("8 2 2 $ffba call  1 open show"), "13 0 2 13");
}

#[test]
fn a_second_restore_puts_nothing_into_the_file() {
    let folder = Folder::new();
    let mut console = with_disk("c64", &folder);
    console.run("$c000 4000 char n fill  s\" f\" w/o create-file throw value f");
    console.computer.type_text("$c000 4000 f write-file\n");
    assert_eq!(console.computer.run(300_000), Stop::CycleLimit);
    console.computer.send(b"\x03");
    console.computer.run(3000);
    assert!(console.send(b"\x03").ends_with("interrupted\n"));
    console.run("f close-file drop");
    let file = folder.read("disk/f");
    assert!((1..4000).contains(&file.len()) && file.iter().all(|&byte| byte == b'n'), "{file:?}");
}

#[test]
fn a_disk_has_the_program_and_other_files() {
    let folder =
        Folder::new().with("main.fs", "6 7 * .\n").with("one", "1").with("input", "include main\nls\n");
    folder.succeed("build --board c64 --format d64 --add main.fs --add one -o work.d64");
    let disk = folder.read("work.d64");
    // Track 18 has the map of free blocks, and the directory.
    assert_eq!((disk.len(), &disk[0x16500..0x16503]), (174_848, &[18, 1, b'A'][..]));
    assert_eq!((disk[0x16602], &disk[0x16605..0x1660A]), (0x82, &b"WORK\xA0"[..]));
    let output = folder.succeed("run work.d64 --board c64").stdout;
    assert!(output.contains("42  ok") && output.contains("\"one\""), "{output}");
    let refusal = folder.with("big", vec![0; 150_000]).kiln("build --board c64 --format d64 --add big");
    assert!(refusal.status == Some(1) && refusal.stderr.contains("blocks"), "{}", refusal.stderr);
}
