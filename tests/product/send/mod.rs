//! `kiln send` against the simulator's pseudo-terminal and against stand-ins for boards that
//! misbehave, and `kiln run -l`, which prepares source in the same way.

mod optimized;
mod program;

use std::fs::File;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStderr, Command, Stdio};
use std::time::Duration;

use rustix::fs::{Mode, OFlags};
use rustix::pty::{self, OpenptFlags};

use crate::command::{Folder, Outcome};

/// A simulated board that runs until this is dropped.
struct Board {
    folder: Folder,
    name: &'static str,
    simulator: Child,
    _messages: BufReader<ChildStderr>,
    port: String,
}

impl Board {
    fn start(name: &'static str, folder: Folder) -> Self {
        Self::start_with(name, folder, &[])
    }

    fn start_with(name: &'static str, folder: Folder, arguments: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_kiln"));
        command.current_dir(folder.path(""));
        command
            .args(["run", "--pty", "--board", name])
            .args(arguments)
            .stdin(Stdio::null())
            .stderr(Stdio::piped());
        let mut simulator = command.spawn().unwrap();
        let (mut messages, mut line) = (BufReader::new(simulator.stderr.take().unwrap()), String::new());
        messages.read_line(&mut line).unwrap();
        let port = line.split_whitespace().last().unwrap().to_owned();
        Self { folder, name, simulator, _messages: messages, port }
    }

    fn send_with(&self, source: &str, flags: &str) -> Outcome {
        std::fs::write(self.folder.path("main.fs"), source).unwrap();
        self.folder.kiln(&format!("send main.fs --port {} --board {} {flags}", self.port, self.name))
    }

    fn send(&self, source: &str) -> Outcome {
        self.send_with(source, "--timeout 60")
    }
}

impl Drop for Board {
    fn drop(&mut self) {
        let _ = self.simulator.kill();
        let _ = self.simulator.wait();
    }
}

#[track_caller]
fn assert_prints(outcome: Outcome, output: &str) {
    assert_eq!((outcome.status, outcome.stdout.as_str()), (Some(0), output), "{}", outcome.stderr);
}

#[track_caller]
fn assert_fails(outcome: Outcome, messages: &[&str]) {
    let is_told = messages.iter().all(|message| outcome.stderr.contains(message));
    assert!(outcome.status == Some(1) && is_told, "{}", outcome.stderr);
}

/// Uses all that the prompt cannot take as it stands, and much that only looks so.
fn project() -> (Folder, String) {
    let main = format!(
        "require string  1 . include lib/a.fs 2 . ( a comment\n over include none.fs\n three lines) 3 .\n\
         s\" lib/b.fs\" required \\ include none.fs (\n\
         : maker create , ;\tchar ( emit  .\" ( include x \" s\\\" \\\" ( \" type\n\
         : paren [char] ( emit\n  ( x\n ) ; paren\n\
         0 [if] prose ( with include none.fs\n[else] 4 . [then]\n\
         [defined] nothing [if] include none.fs [then]\n\
         0 {} .  {} cell5 @ . .\" café\"\n",
        "1 + ".repeat(150),
        "5 maker cell5  ".repeat(40),
    );
    let folder = Folder::new().with("lib/a.fs", "require b  7 .").with("lib/b.fs", "6 .\r\n");
    (folder.with("main.fs", &main), main)
}

fn squeezed(text: &str) -> String {
    text.split_whitespace().collect()
}

#[test]
fn sent_and_loaded_source_does_what_it_does_in_a_build() {
    let (folder, main) = project();
    let built = squeezed(&folder.succeed("build main.fs").stdout);
    assert_eq!(built, "16723((includex\"((41505café");

    let folder = folder.with("input", "cell5 @ .");
    let loaded = folder.succeed("run -l main.fs").stdout;
    assert!(!loaded.contains("error") && loaded.ends_with(". 5  ok\n"), "{loaded}");
    assert!(loaded.contains("6 . 6  ok\n7 . 7  ok\n2 . 2  ok\n3 . 3  ok\n"), "{loaded}");

    let sent = Board::start("hb6502", folder).send(&main);
    assert_eq!((sent.status, squeezed(&sent.stdout)), (Some(0), built), "{}", sent.stderr);
    assert!(sent.stderr.contains("Modules taken to be in the ROM: string"), "{}", sent.stderr);
}

#[test]
fn two_hundred_lines_reach_every_board_whole() {
    let lines: String = (1..=200).map(|n| format!(": w{n} w{} {n} + ;\n", n - 1)).collect();
    let table = Folder::new().succeed("boards").stdout.leak();
    for name in crate::support::one_in(3, table.lines().skip(1).filter_map(|row| row.split(' ').next())) {
        // It has no room for them. program.rs sends to it.
        if name == "eater-wozmon" {
            continue;
        }
        let outcome =
            Board::start(name, Folder::new()).send(&format!("0 constant w0\n{lines}: go w20 . ; go"));
        assert!(outcome.stderr.contains("100 of 202 lines, at main.fs:101\n"), "{name}: {}", outcome.stderr);
        assert_prints(outcome, "210 \n");
    }
}

#[test]
fn typing_ahead_sends_without_waiting_for_each_echo() {
    let rest_is_waiting =
        |port: &mut File| rustix::io::ioctl_fionread(&*port) == Ok(1) && port.write_all(b"w").is_ok();
    assert_prints(send_with_flags("--timeout 60 --ahead 8", prompt(rest_is_waiting)), "1 \n");
}

#[test]
fn only_the_prompt_answers_for_a_line() {
    let board =
        Board::start("hb6502", Folder::new().with("lib.fs", "\\ A fault.\n1 .\n: bad  dup dupe ;\n2 ."));
    let chatter = ": slow 100 0 do 30000 0 do loop loop ;\n\
        .\" error: none\"\n.\"  ok\" cr slow .\" error: x: y\" cr slow 1 . cr slow .\" \\\" cr 2 .";
    assert_prints(board.send(chatter), "error: none\n ok\nerror: x: y\n1 \n\\\n2 \n");

    let outcome = board.send("include lib.fs\n3 .");
    assert_eq!(outcome.stdout, "1 \n");
    assert_fails(outcome, &["error: dupe: undefined word", "lib.fs:3:12", "took 1 of 4 lines"]);
    assert_fails(board.send("\nabort\n1 ."), &["the line was aborted", "main.fs:2:1"]);
    assert_fails(board.send(".\" all ok\" abort\n1 ."), &["the line was aborted", "main.fs:1:1"]);
    assert_fails(board.send(": check abort\" not ok\" ;\n1 check"), &["error: check: not ok", "main.fs:2:3"]);
    assert_fails(board.send(": open 1"), &["the source ends inside a definition"]);
    let outcome = board.send("depth .");
    assert!(outcome.stderr.contains("had a definition open"), "{}", outcome.stderr);
    assert_prints(outcome, "0 \n");
}

#[test]
fn a_line_that_never_ends_times_out_unless_it_is_not_waited_for() {
    let source = ".( Press a key) key drop";
    let outcome = Board::start("hb6502", Folder::new()).send_with(source, "--timeout 3");
    assert_eq!(outcome.stdout, "Press a key\n");
    assert_fails(outcome, &["no answer from /dev/", "within 3 s", "main.fs:1:1", "waiting for a key"]);
    assert_prints(Board::start("hb6502", Folder::new()).send_with(source, "--no-wait"), "");
}

#[test]
fn faults_of_the_source_are_found_before_the_port_is_opened() {
    let long = format!("1 .\n.\" {}\"", "x".repeat(300));
    for (source, message, place) in [
        ("1 .\ninclude none.fs", "cannot find `none.fs`", "a.fs:2:9"),
        ("include a.fs", "a.fs includes itself", "a.fs:1:9"),
        ("1 ( open\n2", "this comment is never closed", "a.fs:1:3"),
        ("1 [if]\n2", "has no `[then]`", "a.fs:1:3"),
        (long.as_str(), "cannot be typed on one line", "a.fs:2:1"),
        ("1 .", "cannot open absent as a serial port", "plug the adapter in"),
    ] {
        assert_fails(Folder::new().with("a.fs", source).kiln("send a.fs --port absent"), &[message, place]);
    }
    assert_fails(Folder::new().with("a.fs", "").kiln("send a.fs --port a.fs"), &["as a serial port"]);
}

/// Sends a line to a stand-in, which gets each byte with the port, and unplugs it by giving `false`.
fn send_with_flags(flags: &str, mut board: impl FnMut(u8, &mut File) -> bool + Send + 'static) -> Outcome {
    let ours = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY | OpenptFlags::CLOEXEC).unwrap();
    pty::grantpt(&ours).and_then(|()| pty::unlockpt(&ours)).unwrap();
    let path = pty::ptsname(&ours, Vec::new()).unwrap().into_string().unwrap();
    let held =
        rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC, Mode::empty()).unwrap();
    let stand_in = std::thread::spawn(move || {
        let (mut port, mut byte) = (File::from(ours), [0]);
        while port.read_exact(&mut byte).is_ok() && board(byte[0], &mut port) {}
    });
    let folder = Folder::new().with("a.fs", "one two");
    let outcome = folder.kiln(&format!("send a.fs --port {path} --board py65mon --baud 9600 {flags}"));
    drop(held);
    stand_in.join().unwrap();
    outcome
}

fn send_to(timeout: u32, board: impl FnMut(u8, &mut File) -> bool + Send + 'static) -> Outcome {
    send_with_flags(&format!("--timeout {timeout}"), board)
}

/// A prompt that answers every line with `1  ok`, and leaves the echo of each `w` to `at_w`.
fn prompt(at_w: fn(&mut File) -> bool) -> impl FnMut(u8, &mut File) -> bool {
    let mut typed = 0;
    move |byte, port| {
        let (echo, left): (&[u8], _) = match byte {
            b'w' => return at_w(port),
            b'\r' => (b" 1  ok\r\n", 0),
            8 if typed == 0 => (b"", 0),
            8 => (b"\x08 \x08", typed - 1),
            _ => (&[byte], typed + 1),
        };
        typed = left;
        port.write_all(echo).is_ok()
    }
}

#[test]
fn a_bad_port_is_explained() {
    type Send = fn() -> Outcome;
    let faults: [(Send, &[&str]); 6] = [
        (|| send_to(1, |_, _| true), &["no answer from /dev/", "within 1 s", "power and cable"]),
        (|| send_to(2, |_, port| port.write_all(b"\xf8\x80").is_ok()), &["not the echo of a prompt"]),
        (|| send_to(60, prompt(|_| false)), &["has stopped working", "a.fs:1:1"]),
        (|| send_to(3, prompt(|_| true)), &["stopped echoing", "a.fs:1:1"]),
        (|| send_to(60, prompt(|port| port.write_all(b"v").is_ok())), &["echoed `v` in place of `w`"]),
        (|| send_to(3, prompt(|port| port.write_all(b"\x13w").is_ok())), &["XOFF, and no XON within 3 s"]),
    ];
    // Each waits for its timeout, so they wait together.
    std::thread::scope(|scope| {
        for (send, messages) in faults {
            scope.spawn(move || assert_fails(send(), messages));
        }
    });
}

#[test]
fn nothing_is_sent_between_xoff_and_xon() {
    let pause = |port: &mut File| {
        port.write_all(b"\x13w").unwrap();
        std::thread::sleep(Duration::from_millis(500));
        assert_eq!(rustix::io::ioctl_fionread(&*port), Ok(0));
        port.write_all(b"\x11").is_ok()
    };
    assert_prints(send_to(60, prompt(pause)), "1 \n");
}

#[test]
#[ignore = "needs picocom; run by make crosscheck"]
fn crosscheck_picocom_finds_what_was_sent_and_leaves_the_port_usable() {
    let board = Board::start("hb6502", Folder::new());
    assert_prints(board.send(": answer 6 7 * . ;"), "");
    let mut command = Command::new("picocom");
    command.args([
        "--quiet",
        "--baud",
        "115200",
        "--exit-after",
        "3000",
        "--initstring",
        "answer\rhalf a li",
    ]);
    let mut picocom = command.arg(&board.port).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let _keyboard = picocom.stdin.take();
    let shown = String::from_utf8(picocom.wait_with_output().unwrap().stdout).unwrap();
    assert!(shown.contains("answer 42  ok\r\nhalf a li"), "{shown}");
    assert_prints(board.send("answer"), "42 \n");
}
