//! `kiln send --optimize`, `--watch` and `--terminal`.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use super::{Board, assert_fails, assert_prints};
use crate::command::Folder;

/// It has data of each kind, a defining word, and words and routines that the image has left out.
const PROGRAM: &str = "marker gone  variable v 7 v !  create t 1 , 2 , 3 ,  >rom create r 9 , >ram
: sum ( n -- n )  dup if dup 1- recurse + then ;  : k create , does> @ ;  5 k five
: sq dup * ;  defer d  ' sq is d  3 value three  
: go  .\" hi \" 0 100 0 do i sq + loop u.  v ? t cell+ ? r ? five . three d .  500 sum u.  3 4 umin . ;
.( built)";
const PRINTED: &str = "hi 670 7 2 9 5 9 59714 3 ";

#[test]
fn optimised_words_are_ready_at_the_prompt_of_each_board() {
    for name in crate::support::one_in(2, ["hb6502", "hb6502-diode", "eater", "searle"]) {
        let board = Board::start_with(name, Folder::new(), &["--full-baud"]);
        assert_prints(board.send_with(PROGRAM, "--optimize --timeout 60"), "built");
        let later =
            "go  4 to three  : z three sq . ; z  6 k six six .  forget go  five .  gone  [defined] v .";
        assert_prints(board.send(later), &format!("{PRINTED}16 6 5 0 \n"));
    }
}

#[test]
fn it_works_on_an_image_of_ones_own_and_refuses_any_other() {
    let folder = Folder::new()
        .with("rom.fs", "require tasks  variable n  defer hook  : run hook n ? ;  >rom create fixed 1 ,");
    folder.succeed("build rom.fs --board eater --with lcd");
    let board = Board::start_with("eater", folder, &["rom.bin"]);
    let send = |source, build| board.send_with(source, &format!("--optimize --timeout 60 -- {build}"));
    let own = "rom.fs --with lcd";
    assert_fails(send("1 drop", "rom.fs"), &["ROM is not the image", "after `--`"]);
    assert_prints(
        send("require random  task t  : bump t activate 2 n +! ;  :noname bump pause ; is hook  40 n !", own),
        "",
    );
    assert_prints(board.send("run"), "42 \n");
    assert_fails(send(": a frob ;", own), &["undefined word `frob`", "main.fs:1:5"]);
    assert_fails(send("2 fixed !", own), &["`fixed`", "in ROM"]);
    assert_fails(send("9 allocate 2drop", own), &["allocates memory"]);
    assert_fails(send(": a ; marker m", own), &["not its first definition"]);
    assert_fails(send("create big 9000 allot >rom create more 9000 allot", own), &["RAM is too small"]);
    assert_prints(board.send("run"), "44 \n");
}

#[test]
fn a_block_that_is_damaged_on_the_line_is_sent_again() {
    let board = Board::start("hb6502", Folder::new().with("main.fs", PROGRAM));
    let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap();
    pty::grantpt(&ours).and_then(|()| pty::unlockpt(&ours)).unwrap();
    let path = pty::ptsname(&ours, Vec::new()).unwrap();
    let _held = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap();
    let open = |path: &std::path::Path| serial2::SerialPort::open(path, serial2::KeepSettings).unwrap();
    let (mut theirs, ours, is_done) =
        (open(board.port.as_ref()), std::fs::File::from(ours), AtomicBool::new(false));
    rustix::io::ioctl_fionbio(&ours, true).unwrap();
    theirs.set_read_timeout(Duration::from_millis(1)).unwrap();
    let outcome = std::thread::scope(|scope| {
        scope.spawn(|| {
            let (mut buffer, mut blocks) = ([0; 512], 0);
            while !is_done.load(SeqCst) {
                let length = theirs.read(&mut buffer).unwrap_or(0);
                (&ours).write_all(&buffer[..length]).unwrap();
                let length = (&ours).read(&mut buffer).unwrap_or(0);
                let mut bytes = buffer[..length].to_vec();
                let is_block = length > 100 && !bytes.is_ascii() && bytes[0] != 0xFF;
                blocks += usize::from(is_block);
                match blocks {
                    1 if is_block => bytes[50] = if bytes[50] == 0x55 { 0x56 } else { 0x55 },
                    3 if is_block => _ = bytes.remove(9),
                    _ => {}
                }
                theirs.write_all(&bytes).unwrap();
            }
        });
        let outcome = board
            .folder
            .kiln(&format!("send main.fs --optimize --timeout 60 --port {}", path.to_string_lossy()));
        is_done.store(true, SeqCst);
        outcome
    });
    drop(theirs);
    assert!(outcome.status == Some(0) && outcome.stderr.contains("blocks sent again"), "{}", outcome.stderr);
    assert_prints(board.send("go"), &format!("{PRINTED}\n"));
}

#[test]
fn watch_sends_each_save_and_the_terminal_stays_connected() {
    let board =
        Board::start("hb6502", Folder::new().with("main.fs", "include part.fs").with("part.fs", ": v 1 . ;"));
    let mut command = Command::new(env!("CARGO_BIN_EXE_kiln"));
    command.args([
        "send",
        "main.fs",
        "--optimize",
        "--watch",
        "--terminal",
        "--timeout",
        "60",
        "--port",
        &board.port,
    ]);
    command
        .current_dir(board.folder.path(""))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut sender = command.spawn().unwrap();
    let (mut keys, mut screen) =
        (sender.stdin.take().unwrap(), BufReader::new(sender.stdout.take().unwrap()).lines());
    let mut messages = BufReader::new(sender.stderr.take().unwrap()).lines();
    let mut await_message = |start: &str| assert!(messages.any(|line| line.unwrap().starts_with(start)));
    let mut shows = |number: u8| {
        keys.write_all(b"v\n").unwrap();
        screen.next().unwrap().unwrap().ends_with(&format!("v {number}  ok"))
    };
    await_message("  RAM");
    assert!(shows(1));
    for (source, message) in [(": v frob ;", "error: undefined word"), (": v 22 . ; ", "  RAM")] {
        std::fs::write(board.folder.path("part.fs"), source).unwrap();
        await_message(message);
    }
    assert!(shows(22));
    sender.kill().and_then(|()| sender.wait()).unwrap();
}
