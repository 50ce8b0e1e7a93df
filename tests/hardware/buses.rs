//! SPI, I2C and a PS/2 keyboard on a VIA's pins.

use super::{NMOS, Variant, assert_no_warnings};
use crate::command::Folder;
use crate::support;

const FAST: (&str, &str) = ("1_000_000", "8_000_000");

#[test]
fn the_words_for_the_buses_work() {
    for board in [Variant::wired(&[]), Variant::wired(&[NMOS, FAST])] {
        let modules = ["tester", "string", "exception", "facility", "sd", "eeprom", "ps2"];
        let mut console =
            board.boot(|build| modules.iter().fold(build.bare(), |build, module| build.with(module)));
        let output = console.run(&support::read("tests/hardware/buses.fs"));
        assert!(output.ends_with(" passed, 0 failed"), "{}: {output}", board.name);
        assert_no_warnings(&console.computer, &board.name);
    }
}

#[test]
fn every_key_of_the_keyboard_arrives_though_the_program_is_slow() {
    let keys: Vec<u8> = (32..127).chain(*b"\t\x08\x01\x1A\x1B[A\x1B[D\x1B[3~\x1B").collect();
    for board in [Variant::wired(&[]), Variant::wired(&[NMOS, FAST])] {
        let mut console = board.boot(|build| build.with("ps2").with("tick"));
        console.run(&format!("start-ticks use-keyboard  : take {} 0 do key . 3 ms loop ;", keys.len()));
        console.computer.press_keys(&[b"take\r", &keys[..]].concat()).unwrap();
        let expected: String = keys.iter().map(|key| format!("{key} ")).collect();
        assert_eq!(console.send(b""), format!("take {expected} ok\n"), "{}", board.name);
        assert_no_warnings(&console.computer, &board.name);
    }
}

#[test]
fn run_can_type_on_the_keyboard() {
    let board = support::WIRED;
    let folder = Folder::new().with("keys.fs", "require ps2  use-keyboard").with("input", "6 7 * .\n");
    let output = folder.succeed(&format!("run --board {board} -l keys.fs --keyboard")).stdout;
    assert!(output.contains("6 7 * . 42  ok"), "{output}");
    assert!(folder.kiln("run --keyboard").stderr.contains("has no keyboard"));
}

#[test]
fn mistakes_in_the_wiring_are_shown_in_the_board_file() {
    for (edit, message) in [
        (("via.PB5", "via.PA5"), "pins of one port"),
        (("via.PB0", "via.PB2"), "already used"),
        (("0x51", "0x20"), "from 80 to 87"),
        (("kind = \"i2c\"\nscl = \"via.PB0\"\nsda", "kind = \"sd\"\nselect"), "only one device"),
        (
            ("kind = \"spi\"\nclock = \"via.PB2\"\nmosi = \"via.PB5\"\nmiso", "kind = \"sd\"\nselect"),
            "needs a device",
        ),
        (("38400", "100000"), "its nearest rates"),
    ] {
        let error = Variant::wired(&[edit]).build().run().unwrap_err().to_string();
        assert!(error.contains(message) && error.contains("board.toml:"), "{error}");
    }
}
