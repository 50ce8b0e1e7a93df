//! `kiln send` of a program for the RAM of a board that has WozMon.

use super::{Board, assert_fails};
use crate::command::Folder;
use crate::support::read;

/// The hardware of `eater-wozmon`, for building its ROM.
const BOARD: &str = "format = 1\nname = 'rom'\ncpu = '65c02'\nclock_hz = 1_000_000\nconsole = 'serial'\n\
    ram = { start = 0, end = 0x3FFF }\nrom = { start = 0x8000, end = 0xFFFF }\n\
    [devices.serial]\nkind = '6551'\naddress = 0x5000\nbaud = 19200\n";

#[test]
fn a_program_is_loaded_and_started_and_then_takes_source() {
    let folder =
        Folder::new().with("rom.toml", BOARD).with("monitor.fs", read("tests/product/send/monitor.fs"));
    let folder = folder.with("main.fs", ": answer 42 ;").with("more.fs", "answer 1+ .");
    folder.succeed("build monitor.fs --board rom.toml --entry monitor --strip");
    folder.succeed("build main.fs --board eater-wozmon");
    let board = Board::start_with("rom.toml", folder, &["monitor.bin"]);
    let send = |arguments: &str| board.folder.kiln(&format!("send --port {} {arguments}", board.port));

    assert_fails(send("main.woz --board apple1"), &["main.woz", "eater-wozmon"]);
    let outcome = send("main.woz more.fs --timeout 60");
    assert_eq!((outcome.status, outcome.stdout.trim()), (Some(0), "43"), "{}", outcome.stderr);
    assert_fails(send("main.woz --timeout 1"), &["WozMon does not answer", "type `bye`"]);
}
