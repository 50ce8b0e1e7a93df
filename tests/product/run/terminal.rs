//! `kiln run` in a terminal.

use std::fs::File;
use std::os::unix::process::ExitStatusExt;
use std::process::ExitStatus;

use rustix::fs::{Mode, OFlags};
use rustix::io::{FdFlags, fcntl_setfd};
use rustix::process::{Pid, Signal, kill_process};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::tcgetattr;

use super::*;

/// `kiln run echo.bin` on a pseudo-terminal, at its prompt.
struct Session {
    child: Child,
    terminal: File,
    settings_before: String,
}

fn settings(terminal: &File) -> String {
    format!("{:?}", tcgetattr(terminal).unwrap())
}

impl Session {
    fn start(options: &str) -> Self {
        Self::start_with(&format!("echo.bin {options}"), ">")
    }

    fn start_with(arguments: &str, prompt: &str) -> Self {
        let mut terminal = File::from(openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY).unwrap());
        fcntl_setfd(&terminal, FdFlags::CLOEXEC).unwrap();
        grantpt(&terminal).and_then(|()| unlockpt(&terminal)).unwrap();
        let name = ptsname(&terminal, Vec::new()).unwrap();
        let flags = OFlags::RDWR | OFlags::NOCTTY | OFlags::CLOEXEC;
        let [stdin, stdout, stderr] =
            [(); 3].map(|()| rustix::fs::open(&name, flags, Mode::empty()).unwrap());
        let settings_before = settings(&terminal);

        let folder = folder();
        let child = command(&folder, arguments).stdin(stdin).stdout(stdout).stderr(stderr).spawn().unwrap();
        assert!(read_until(&mut terminal, prompt).contains("Ctrl-]"));
        Self { child, terminal, settings_before }
    }

    fn press(&mut self, keys: &str, answer: &str) {
        self.terminal.write_all(keys.as_bytes()).unwrap();
        assert_eq!(read_until(&mut self.terminal, answer), answer);
    }

    /// Ends the run from raw mode, and checks that the terminal is then as it was.
    fn end(mut self, how: impl FnOnce(&mut Self)) -> ExitStatus {
        assert_ne!(settings(&self.terminal), self.settings_before);
        how(&mut self);
        let status = self.child.wait().unwrap();
        assert_eq!(settings(&self.terminal), self.settings_before);
        status
    }
}

#[test]
fn keys_arrive_at_once_and_lf_is_shown_as_cr_lf() {
    let mut session = Session::start("");
    session.press("a", "a");
    session.press("\r", "\r\n");
    assert!(session.end(|session| session.press("q", "")).success());
}

#[test]
fn both_keys_leave_a_prompt_or_a_runaway_loop() {
    for (before, key) in [("", "\x1d"), ("r", "\x1d"), ("r", "\x03")] {
        let mut session = Session::start("");
        session.press(before, before);
        assert!(session.end(|session| session.press(key, "\r\n")).success());
    }
}

#[test]
fn ctrl_c_goes_to_a_board_with_a_break_key_even_past_an_xoff() {
    let mut session = Session::start_with("--board hb6502-diode", "Kiln Forth\r\n");
    session.press(": x begin again ; x\r", ": x begin again ; x ");
    session.press(&"a".repeat(100), "");
    session.press("\x03", "error: x: interrupted\r\n");
    assert!(session.end(|session| session.press("\x1d", "")).success());
}

#[test]
fn the_pins_are_drawn_below_the_cursor_and_the_clock_may_be_true() {
    let mut session = Session::start_with("--board eater --pins --real-time", "PA .......0");
    session.press("255 $6002 c!\r", "");
    assert!(read_until(&mut session.terminal, "PA .......0  PB 00000000").contains("\x1b7"));
    assert!(session.end(|session| session.press("\x1d", "")).success());
}

#[test]
fn the_serial_line_can_be_a_pseudo_terminal() {
    let folder = folder();
    let mut child = spawn(&folder, "--board eater --pty --full-baud");
    let message = read_until(child.stderr.as_mut().unwrap(), "\n");
    let path = message.trim().strip_prefix("The serial line is on ").unwrap();
    for (line, answer) in [("6 7 * .\r", "42  ok\r\n"), ("1 . bye\r", "bye 1 ")] {
        let mut port =
            File::from(rustix::fs::open(path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty()).unwrap());
        port.write_all(line.as_bytes()).unwrap();
        read_until(&mut port, answer);
    }
    assert_eq!(outcome(child), success(""));
}

#[test]
fn an_error_restores_the_terminal() {
    let status = Session::start("--max-cycles 5000").end(|session| session.press("r", "r\r\n"));
    assert_eq!(status.code(), Some(1));
}

#[test]
fn a_signal_restores_the_terminal_and_still_kills() {
    for signal in [Signal::TERM, Signal::INT, Signal::HUP] {
        let kill = |session: &mut Session| kill_process(Pid::from_child(&session.child), signal).unwrap();
        assert_eq!(Session::start("").end(kill).signal(), Some(signal.as_raw()));
    }
}
