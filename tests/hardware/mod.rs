//! Real boards in the simulator: their serial lines, interrupts, pins and displays.

mod break_key;
mod buses;
mod cpu;
mod display;
mod drivers;
mod examples;
mod handlers;
mod loaded;
mod marks;
mod serial;
mod tasks;
mod timing;

use crate::command::Folder;
use crate::support::{self, Console, built};
use kiln_forth::{Build, Computer, Stop};

/// A built-in board's file with some edits, in a folder of its own.
pub struct Variant {
    pub folder: Folder,
    pub name: String,
}

impl Variant {
    pub fn of(board: &str, edits: &[(&str, &str)]) -> Self {
        Self::of_file(&format!("kernel/boards/{board}.toml"), edits)
    }

    /// The board that has a 16550, and one of everything on its VIA's pins.
    pub fn wired(edits: &[(&str, &str)]) -> Self {
        Self::of_file("tests/boards/wired.toml", edits)
    }

    fn of_file(board: &str, edits: &[(&str, &str)]) -> Self {
        let mut text = support::read(board);
        for (from, to) in edits {
            assert!(text.contains(from), "{board} has no {from:?}");
            text = text.replacen(from, to, 1);
        }
        Self { folder: Folder::new().with("board.toml", text), name: format!("{board} {edits:?}") }
    }

    pub fn path(&self) -> String {
        self.folder.path("board.toml").to_string_lossy().into()
    }

    pub fn build(&self) -> Build {
        Build::new().board(&self.path())
    }

    pub fn boot(&self, options: impl FnOnce(Build) -> Build) -> Console {
        Console::boot(&self.path(), &built(&options(self.build())))
    }
}

pub const NMOS: (&str, &str) = ("\"65c02\"", "\"6502\"");

/// Lets this many cycles pass, though the program may be waiting for input.
pub fn pass(computer: &mut Computer, cycles: u64) {
    let end = computer.cycles() + cycles;
    while computer.cycles() < end {
        let before = computer.cycles();
        let stop = computer.run(end - before);
        assert!(matches!(stop, Stop::CycleLimit | Stop::WaitingForInput), "{stop}");
        if computer.cycles() == before {
            return;
        }
    }
}

#[track_caller]
pub fn assert_no_warnings(computer: &Computer, context: &str) {
    let warnings: Vec<_> = computer.warnings().iter().map(ToString::to_string).collect();
    assert!(warnings.is_empty(), "{context}: {warnings:?}");
}

#[test]
fn the_words_of_the_device_modules_work() {
    for board in [Variant::of("hb6502", &[]), Variant::of("eater", &[NMOS])] {
        let modules = ["tester", "via", "tick", "lcd"];
        let mut console = board.boot(|build| modules.iter().fold(build, |build, module| build.with(module)));
        let output = console.run(&support::read("tests/hardware/words.fs"));
        assert!(output.ends_with(" passed, 0 failed"), "{}: {output}", board.name);
        assert_no_warnings(&console.computer, &board.name);
    }
}

#[test]
fn a_module_says_what_the_board_lacks() {
    for (module, lack) in [
        ("via", "no 6522"),
        ("tick", "interrupt = "),
        ("lcd", "no hd44780"),
        ("spi", "kind \"spi\""),
        ("fat", "kind \"sd\""),
        ("eeprom", "kind \"24lc256\""),
        ("ps2", "kind \"ps2\""),
        ("interrupts", "wires no device"),
    ] {
        let error = Build::new().board("searle").bare().with(module).run().expect_err(module).to_string();
        assert!(error.contains(lack), "{error}");
    }
}
