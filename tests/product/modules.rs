//! What the modules of bootstrap/ do that a file of Forth tests cannot see.

use crate::support::{self, Console, built};
use kiln_forth::Build;

const BOARDS: [&str; 2] = ["py65mon", "hb6502"];

fn build(source: &str) -> Build {
    Build::new().source("test.fs", source)
}

fn error(source: &str) -> String {
    build(source).run().expect_err("the build succeeded").to_string()
}

#[test]
fn each_module_builds_alone_and_twice() {
    let folders = ["bootstrap", "bootstrap/lib", "bootstrap/dialects"];
    for (index, path) in folders.into_iter().flat_map(|folder| support::files(folder, "fs")).enumerate() {
        let (name, text) = (support::stem(&path), support::read(&path));
        let boards = match () {
            () if text.contains("require common/vic-sid") || name == "save-forth" => &["c64"][..],
            () if text.contains("device of kind") || name == "fat" => &[support::WIRED],
            () if name == "atari" => &["atari"],
            () if name == "float" => &[support::NMOS],
            () if text.contains("board-needs") => &["eater", "hb6502"],
            () => &BOARDS,
        };
        for board in support::one_in(2, boards) {
            let build = Build::new().board(board).bare().with(&name);
            let once = built(&build);
            assert!(once.warnings().is_empty(), "{name}: {}", once.warnings()[0]);
            if index % 4 == 0 || support::is_thorough() {
                let twice = built(&build.source("again.fs", &format!("require {name}")));
                assert!(once.bytes() == twice.bytes(), "{name} changes when it is added again");
            }
        }
    }
}

#[test]
fn a_marker_removes_a_module_with_its_messages_and_vectors() {
    let source = "marker m require locals require double m  1 value v";
    let mut console = Console::boot("py65mon", &built(&build(source).bare().with("core-ext")));
    assert_eq!(console.enter("1 0 /"), "error: /: division by zero\n");
    assert_eq!(console.enter("1 to dup"), "error: to: wrong kind of word\n");
    assert_eq!(console.enter("-260 throw"), "error: throw: exception -260\n");
}

#[test]
fn forget_leaves_the_system_whole() {
    for source in ["forget tuck", ": mine ; require tester forget mine"] {
        assert!(error(source).contains("words of the system would go with it"), "{source}");
    }
}

#[test]
fn an_open_condition_is_shown_where_it_began() {
    let closed = "1 [if] 0 [if] [then] [then]\n";
    for skipping in ["0 [if]\n1 2\n", "1 [if]\n[else]\n"] {
        let error = error(&format!("{closed}{skipping}"));
        assert!(error.contains("never closed") && error.contains("test.fs:2:3"), "{error}");
    }
    for reading in ["1 [if]\n1 [if] [then] 2 drop\n", "0 [if] [else]\n", "1 [if]"] {
        let rom = built(&Build::new().source("test.fs", &format!("{closed}{reading}")));
        let warning = rom.warnings()[0].to_string();
        assert!(warning.contains("has no `[then]`") && warning.contains("test.fs:2:3"), "{warning}");
    }
}

#[test]
fn the_heap_lasts_from_the_build_to_the_board() {
    let source = r#"4 allocate throw constant a  1234 a !  40 allocate throw constant hole
        s" text" s" name" replaces  hole free throw"#;
    let mut console = Console::with_source(source);
    assert_eq!(console.run("a @ . 40 allocate throw hole = . a free . a free ."), "1234 -1 0 -60");
    assert_eq!(console.run(r#"s" %name%" pad 9 substitute . type"#), "1 text");
    console.send(b"cold\r");
    assert_eq!(console.run("a @ . hole free . a free ."), "1234 -60 0");
}

#[test]
fn what_a_build_has_freed_costs_no_rom() {
    let used = |size: u32| {
        let source = format!("{size} allocate throw  dup 0 swap {size} cmove>  free throw");
        built(&build(&source)).rom_used()
    };
    assert_eq!(used(4000), used(4));
}

#[test]
fn ms_follows_the_clock() {
    for (board, hertz) in [("py65mon", 1_000_000_u64), ("hb6502", 1_843_200)] {
        let mut console = Console::boot(board, &built(&Build::new().board(board)));
        let cycles = console.time("1000 ms\n").0 - console.time("0000 ms\n").0;
        assert!(cycles.abs_diff(hertz) < hertz / 100, "a second took {cycles} cycles on {board}");
    }
}

#[test]
fn the_cursor_moves_by_ansi_sequences() {
    let mut console = Console::default();
    assert_eq!(console.run("page"), "\x1b[2J\x1b[1;1H");
    assert_eq!(console.run("9 99 hex at-xy decimal"), "\x1b[100;10H");
}

#[test]
fn ekey_reads_the_sequences_of_common_terminals() {
    let keys = "[A k-up,OB k-down,[C k-right,[D k-left,[H k-home,[1~ k-home,[7~ k-home,OF k-end,[4~ k-end,\
        [8~ k-end,[2~ k-insert,[3~ k-delete,[5~ k-prior,[6~ k-next,OP k-f1,[11~ k-f1,OQ k-f2,OR k-f3,OS k-f4,\
        [15~ k-f5,[17~ k-f6,[18~ k-f7,[19~ k-f8,[20~ k-f9,[21~ k-f10,[23~ k-f11,[24~ k-f12,\
        [1;2A k-up k-shift-mask or,[3;3~ k-delete k-alt-mask or,[15;6~ k-f5 k-ctrl-mask or k-shift-mask or";
    for board in BOARDS {
        let mut console = Console::boot(board, &built(&Build::new().board(board)));
        for (sequence, code) in keys.split(',').filter_map(|key| key.split_once(' ')) {
            let reply = console.send(format!("ekey {code} = .\r\x1b{sequence}").as_bytes());
            assert!(reply.ends_with(" -1  ok\n"), "{sequence} on {board}: {reply}");
        }
    }
}

#[test]
fn ekey_gives_any_other_escape_as_a_character() {
    let mut console = Console::default();
    assert!(console.send(b"ekey . ekey? . ekey . ekey? .\r\x1bx").ends_with(" 27 -1 120 0  ok\n"));
    assert!(console.send(b"ekey . ekey .\r\x1b\x1b").ends_with(" 27 27  ok\n"));
}
