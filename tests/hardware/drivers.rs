//! A user's own board: its driver, its Forth files and its modules.

use crate::command::Folder;
use crate::support::read;

/// A polled driver for searle's 6850.
const DRIVER: &str = "
.include \"chip.inc\"
console_init:
        lda #3
        sta STATUS
        lda #ACIA_CONTROL
        sta STATUS
        rts
console_put:
        tay
:       lda STATUS
        and #2
        beq :-
        sty DATA
        rts
console_poll:
        lda STATUS
        lsr a
        bcc :+
        lda DATA
:       rts
";

/// The board lies in a folder below the one that `kiln` runs in.
fn folder(driver: &str, edit: (&str, &str)) -> Folder {
    let keys = "driver = \"console.s\"\ninclude = [\"words.fs\"]\nmodules = [\"core-ext\"] #";
    let board = read("kernel/boards/searle.toml").replace("modules = ", keys).replace(edit.0, edit.1);
    Folder::new()
        .with("mine/board.toml", board)
        .with("mine/console.s", driver)
        .with("mine/chip.inc", "STATUS = CONSOLE_BASE\nDATA = CONSOLE_BASE + 1\n")
        .with("mine/words.fs", "42 value answer\n")
}

const AS_IT_IS: (&str, &str) = ("cpu", "cpu");

#[track_caller]
fn assert_refused(folder: &Folder, parts: &[&str]) {
    let outcome = folder.kiln("build --board mine/board.toml");
    assert_eq!(outcome.status, Some(1), "{parts:?}");
    assert!(parts.iter().all(|part| outcome.stderr.contains(part)), "{}", outcome.stderr);
}

#[test]
fn a_board_brings_its_driver_files_and_modules() {
    let folder = folder(DRIVER, AS_IT_IS).with("input", "answer .\nwords\n");
    let output = folder.succeed("run --board mine/board.toml").stdout;
    assert!(output.contains("42  ok") && output.contains("words: undefined word"), "{output}");
}

#[test]
fn an_object_is_bound_to_the_driver() {
    let folder = folder(DRIVER, AS_IT_IS);
    folder.succeed("stage1 --board mine/board.toml -o a.o");
    folder.succeed("link a.o --board mine/board.toml -o a.bin");
    let folder = folder.with("mine/console.s", DRIVER.replace("tay", "tay\nnop"));
    assert!(
        folder
            .kiln("link a.o --board mine/board.toml -o a.bin")
            .stderr
            .contains("another version of the kernel")
    );
}

#[test]
fn each_breach_of_the_contract_is_found() {
    for (from, to, message) in [
        ("tay", "tay\ntax", "`console_put` changes X"),
        ("lsr a", "sta tmp2+1\nlsr a", "in the kernel's `tmp2`"),
        ("lda #3", "sed\nlda #3", "`console_init` leaves decimal mode on"),
        ("and #2", "and #1", "`console_put` does not return"),
        ("beq :-", "", "`console_put` was given [4F, 6B, 0D, AA, 55, FF], but sent [4F"),
        ("lsr a", "lsr a\nlsr a", "sets the carry when no byte has come"),
        ("lda DATA", "lda DATA\nand #$7f", "but gave [4F, 6B, 0D, 2A, 55, 7F]"),
        ("tay", "tay\n.byte 2", "crashes in the simulator"),
        ("console_poll:", "poll:", "must define `console_poll`"),
        ("tay", "tya,", "mine/console.s:"),
    ] {
        assert_refused(&folder(&DRIVER.replace(from, to), AS_IT_IS), &[message, "console.s"]);
    }
    assert_refused(
        &folder(DRIVER, ("\"none\"\nflow_control = \"irq-pin\"", "\"irq\"")),
        &["must define `console_interrupt`"],
    );
}

#[test]
fn a_driver_for_an_unknown_chip_is_checked_for_its_registers_and_stood_in_for() {
    let other = ("kind = \"6850\"", "kind = \"other\"\nsize = 2");
    let folder = |driver: &str| {
        let folder = folder(&driver.replace("ACIA_CONTROL", "$15"), other);
        let board = String::from_utf8(folder.read("mine/board.toml")).unwrap();
        folder.with("mine/board.toml", board.replace("baud = 115_200", "").replace("flow_control", "#"))
    };
    folder(DRIVER).succeed("build --board mine/board.toml");
    let own = folder(DRIVER).with("input", "answer .\n").with("t.fs", "t{ answer -> 42 }t");
    assert!(own.succeed("run --board mine/board.toml").stdout.contains("42  ok"));
    own.succeed("test --board mine/board.toml t.fs");
    own.succeed("build --board mine/board.toml -o bare.bin");
    assert!(own.kiln("run bare.bin --board mine/board.toml").stderr.contains("--emit elf"));
    own.succeed("build --board mine/board.toml --emit elf -o rom.bin");
    assert!(own.succeed("run rom.bin --check").stdout.contains("42  ok"));
    assert_refused(&folder(&DRIVER.replace("lda DATA", "ldx DATA\ntxa")), &["`console_poll` changes X"]);
}

#[test]
fn the_built_in_drivers_keep_the_contract() {
    for (board, driver) in
        [("hb6502", "acia6551"), ("eater", "acia6551"), ("searle", "acia6850"), ("c65", "c65")]
    {
        let text =
            read(format!("kernel/boards/{board}.toml")).replace("console =", "driver = \"d.s\"\nconsole =");
        let folder =
            Folder::new().with("b.toml", text).with("d.s", read(format!("kernel/drivers/{driver}.s")));
        folder.succeed("build --bare --board b.toml");
    }
}

#[test]
fn a_wrong_name_is_shown_in_the_board_file() {
    assert_refused(&folder(DRIVER, ("core-ext", "core-xt")), &["board.toml:", "did you mean `core-ext`?"]);
    assert_refused(
        &folder(DRIVER, ("words.fs", "word.fs")),
        &["board.toml:", "there is no file mine/word.fs"],
    );
}
