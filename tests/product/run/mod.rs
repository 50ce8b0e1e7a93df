//! `kiln run` as a user meets it: in pipes, and with wrong arguments.

mod terminal;

use std::io::{Read, Write};
use std::os::fd::AsFd;
use std::process::{Child, Command, Stdio};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::command::Folder;

/// Prints `>`, then echoes each key, with LF for CR. `q` ends it with BRK, and `r` starts a runaway loop.
#[rustfmt::skip]
const ECHO: &[u8] = &[
    0xA9, b'>',             //        lda #'>'
    0x8D, 0x01, 0xF0,       // emit:  sta $F001
    0xC9, b'r', 0xF0, 0xFC, // loop:  cmp #'r'; beq loop
    0xAD, 0x04, 0xF0,       // key:   lda $F004
    0xF0, 0xFB,             //        beq key
    0xC9, b'q', 0xF0, 0x08, //        cmp #'q'; beq quit
    0xC9, 0x0D, 0xD0, 0xEC, //        cmp #CR; bne emit
    0xA9, 0x0A, 0x80, 0xE8, //        lda #LF; bra emit
    0x00,                   // quit:  brk
];

/// The last page of a ROM, which starts at `code`.
fn rom(code: &[u8]) -> Vec<u8> {
    let mut page = code.to_vec();
    page.resize(0xFC, 0xFF);
    page.extend([0x00, 0xFF, 0x00, 0xFF]);
    page
}

/// The exit status, standard output and standard error.
type Outcome = (i32, String, String);

/// A folder that is empty but for `echo.bin`.
fn folder() -> Folder {
    Folder::new().with("echo.bin", rom(ECHO))
}

fn command(folder: &Folder, arguments: &str) -> Command {
    folder.command(env!("CARGO_BIN_EXE_kiln"), &format!("run {arguments}"))
}

fn spawn(folder: &Folder, arguments: &str) -> Child {
    command(folder, arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap()
}

fn run(folder: &Folder, arguments: &str, input: &[u8]) -> Outcome {
    let mut child = spawn(folder, arguments);
    let mut stdin = child.stdin.take().unwrap();
    std::thread::scope(|scope| {
        // The write fails if the run ends before it has read everything, which is its right.
        scope.spawn(move || stdin.write_all(input));
        outcome(child)
    })
}

#[track_caller]
fn fails(folder: &Folder, arguments: &str, input: &[u8], status: i32, message: &str) {
    let (code, _, errors) = run(folder, arguments, input);
    assert!(code == status && errors.contains(message), "status {code}: {errors}");
}

fn outcome(child: Child) -> Outcome {
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn success(output: &str) -> Outcome {
    (0, output.to_owned(), String::new())
}

/// Reads up to the end of `marker`. If that never comes, the test fails and does not hang.
fn read_until(reader: &mut (impl Read + AsFd), marker: &str) -> String {
    const PATIENCE: Timespec = Timespec { tv_sec: 120, tv_nsec: 0 };
    let mut seen = String::new();
    while !seen.ends_with(marker) {
        let mut byte = [0];
        let is_ready = poll(&mut [PollFd::new(reader, PollFlags::IN)], Some(&PATIENCE)) != Ok(0);
        assert!(is_ready && reader.read_exact(&mut byte).is_ok(), "no {marker:?} in {seen:?}");
        seen.push(byte[0].into());
    }
    seen
}

#[test]
fn a_pipe_ends_when_its_input_is_spent() {
    let folder = folder();
    assert_eq!(run(&folder, "echo.bin", b""), success(">"));
    assert_eq!(run(&folder, "-r echo.bin", b"one\r\ntwo\n"), success(">one\ntwo\n"));
    assert_eq!(run(&folder, "echo.bin", b"a\0\0b"), success(">ab\n"));
}

#[test]
fn a_long_input_loses_nothing() {
    let text = "0123456789 abcdef\n".repeat(20_000);
    assert!(run(&folder(), "echo.bin", text.as_bytes()) == success(&format!(">{text}")));
}

#[test]
fn brk_ends_the_run_while_the_pipe_is_still_open() {
    let folder = folder();
    let mut child = spawn(&folder, "echo.bin");
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(b"aqb").unwrap();
    assert_eq!(outcome(child), success(">a"));
}

#[test]
fn a_slow_pipe_sees_each_answer_before_it_sends_more() {
    let folder = folder();
    let mut child = spawn(&folder, "echo.bin");
    assert_eq!(read_until(child.stdout.as_mut().unwrap(), ">"), ">");
    for piece in ["on", "e\n", "two\n"] {
        child.stdin.as_mut().unwrap().write_all(piece.as_bytes()).unwrap();
        assert_eq!(read_until(child.stdout.as_mut().unwrap(), piece), piece);
    }
    assert_eq!(outcome(child), success(""));
}

#[test]
fn a_program_that_never_waits_still_gets_its_input() {
    // loop: lda #'.'; sta $F001; lda $F004; beq loop; brk
    let folder = folder().with("dots.bin", rom(&[0xA9, b'.', 0x8D, 1, 0xF0, 0xAD, 4, 0xF0, 0xF0, 0xF6, 0]));
    let (status, output, _) = run(&folder, "dots.bin --max-cycles 1000000000", b"x");
    assert!(status == 0 && output.starts_with('.'));
}

#[test]
fn a_closed_output_ends_the_run_quietly() {
    // loop: sta $F001; bra loop
    let folder = folder().with("flood.bin", rom(&[0x8D, 0x01, 0xF0, 0x80, 0xFB]));
    let mut child = spawn(&folder, "flood.bin");
    drop(child.stdout.take());
    assert_eq!(outcome(child), success(""));
}

#[test]
fn loaded_files_are_decoded_and_typed_before_the_input() {
    let utf16: Vec<u8> = "\u{feff}one\r\ntwo".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let folder = folder().with("a.fs", &utf16).with("b.fs", b"3\n");
    assert_eq!(run(&folder, "echo.bin -l a.fs -l b.fs", b"4\n"), success(">one\ntwo\n3\n4\n"));
    fails(&folder, "echo.bin -l absent.fs", b"", 1, "cannot read absent.fs");
}

#[test]
fn with_no_image_the_default_system_runs_until_bye() {
    for board in ["py65mon", "hb6502"] {
        let (status, output, errors) = run(&folder(), &format!("--board {board}"), b"6 7 * . bye\n99 .\n");
        assert!(status == 0 && output.contains("42") && !output.contains("99"), "{board}: {output}{errors}");
    }
}

#[test]
fn a_forth_loop_that_polls_runs_to_its_end() {
    for board in ["py65mon", "hb6502"] {
        let program = b": t 30000 0 do key? drop loop 6 7 * . ; t";
        let (status, output, errors) = run(&folder(), &format!("--board {board}"), program);
        assert!(status == 0 && output.contains("42"), "{board}: {output}{errors}");
    }
}

#[test]
fn an_address_places_the_image() {
    let behind_a_brk = [&[0; 0x100], &rom(ECHO)[..]].concat();
    let folder = folder().with("code.bin", ECHO).with("rom.bin", &behind_a_brk);
    for arguments in ["code.bin -a 0300", "code.bin -a $C000", "rom.bin -a 0xFE00"] {
        assert_eq!(run(&folder, arguments, b"a\n"), success(">a\n"), "{arguments}");
    }
    fails(&folder, "rom.bin -a FF00", b"", 1, "rom.bin has 512 bytes, but only 256 fit");
}

#[test]
fn a_board_file_moves_the_console() {
    let board = include_str!("../../../kernel/boards/py65mon.toml").replace("0xF001", "0xF010");
    let image = rom(&[0xA9, b'!', 0x8D, 0x10, 0xF0, 0x00]); // lda #'!'; sta $F010; brk
    let folder = folder().with("mine.toml", board.as_bytes()).with("rom.bin", &image);
    assert_eq!(run(&folder, "rom.bin --board mine.toml", b""), success("!"));
    assert_eq!(run(&folder, "rom.bin", b""), success(""));
}

#[test]
fn a_serial_chip_that_is_off_is_reported() {
    // sta $4200; loop: lda $4201; bra loop
    let folder = folder().with("off.bin", rom(&[0x8D, 0x00, 0x42, 0xAD, 0x01, 0x42, 0x80, 0xFB]));
    fails(&folder, "off.bin --board hb6502", b"", 0, "lost 1 of the bytes to send");
    fails(&folder, "off.bin --board hb6502", b"a", 1, "has not turned on its serial chip");
}

#[test]
fn a_halt_is_silent_in_rom_but_not_in_ram() {
    let folder = folder().with("halt.bin", [0x80, 0xFE]); // bra *
    assert_eq!(run(&folder, "halt.bin -a 8000", b""), success(""));
    fails(&folder, "halt.bin -a 0300", b"", 0, "halted in RAM, at $0300");
}

#[test]
fn a_pipe_ends_while_the_tick_runs_but_not_while_a_loop_waits_for_it() {
    let folder = folder().with("tick.fs", b"require tick\n");
    folder.succeed("build tick.fs --board eater");
    let program = b": t begin key? drop ticks drop 3000 > until 6 7 * . ; start-ticks t";
    let (status, output, errors) = run(&folder, "tick.bin --board eater --max-cycles 9000000", program);
    assert!(status == 0 && output.ends_with("42  ok\r\n"), "{output}{errors}");
    fails(&folder, "tick.bin --board eater", b": x begin again ; x", 0, "only an interrupt could end it");
}

#[test]
fn statistics_go_to_standard_error() {
    let (status, output, errors) = run(&folder(), "echo.bin --stats", b"");
    assert_eq!((status, output.as_str()), (0, ">"));
    assert!(
        errors.contains("first poll for input: cycle 10\n") && errors.contains("simulator speed:"),
        "{errors}"
    );
}

#[test]
fn crashes_and_bad_files_give_status_1() {
    let folder =
        folder().with("code.bin", ECHO).with("bad.bin", rom(&[2])).with("huge.bin", vec![0; 1 << 16]);
    fails(&folder, "code.bin -a 300", b"q", 1, "crashed: BRK at $031A, outside ROM");
    fails(&folder, "bad.bin", b"", 1, "crashed: undefined opcode $02 at $FF00");
    fails(&folder, "echo.bin --max-cycles 5000", b"r", 1, "after the limit of 5000 cycles");
    fails(&folder, "absent.bin", b"", 1, "cannot read absent.bin");
    fails(&folder, "huge.bin", b"", 1, "huge.bin has 65536 bytes");
    fails(&folder, "echo.bin --board apple", b"", 1, "the built-in boards are py65mon");
}

#[test]
fn a_wrong_command_line_gives_status_2() {
    let folder = folder();
    fails(&folder, "echo.bin -a 10000", b"", 2, "expected a hexadecimal address");
    fails(&folder, "echo.bin -r echo.bin", b"", 2, "cannot be used with");
    fails(&folder, "echo.bin --max-cycles many", b"", 2, "invalid value 'many'");
}
