//! Source that others have written: the words that it takes for granted, its tricks, and what it is told.

use kiln_forth::{Build, Optimize};

use crate::command::{Folder, LEVELS};
use crate::support::{self, Console, built};

fn said(source: impl AsRef<[u8]>, command: &str) -> (Option<i32>, String, String) {
    let outcome = Folder::new().with("main.fs", source).kiln(command);
    (outcome.status, outcome.stdout, outcome.stderr)
}

fn warnings(source: &str) -> String {
    let rom = built(&support::benchmark_system().source("main.fs", source));
    rom.warnings().iter().map(ToString::to_string).collect()
}

#[test]
fn a_build_pays_only_for_the_everyday_words_that_it_uses() {
    let size = |source: &str| built(&Build::new().bare().source("main.fs", source)).rom_used();
    let without = built(&Build::new().bare().without("everyday").source("main.fs", ": a ;")).rom_used();
    assert!(size(": a ;") <= without + 8);
    assert!((1..100).contains(&(size(": a  place ;") - size(": a ;"))));
}

#[test]
fn the_prompt_has_everyday_words_where_there_is_room() {
    let has = |build: Build, word: &str| {
        Console::boot("py65mon", &built(&build)).run(&format!("s\" {word}\" find-name 0<> .")) == "-1"
    };
    let full = || Build::new().source("main.fs", ">rom create padding 7000 allot >ram  cell drop");
    assert!(has(Build::new(), "place") && !has(Build::new(), "umin") && !has(full(), "place"));
    assert!(!has(Build::new().optimize(Optimize::Size), "place"));
    assert!(has(full().with("everyday"), "umin"));
}

#[test]
fn a_users_own_definition_wins_in_silence_from_any_word_list() {
    let source = ": on 1 ;  wordlist constant mine  mine set-current  : off 2 ;  forth-wordlist set-current
        mine forth-wordlist 2 set-order  on . off .";
    let rom = built(&Build::new().source("main.fs", source));
    assert_eq!((rom.output(), rom.warnings().len()), (&b"1 2 "[..], 0));
}

#[test]
fn tricks_through_tokens_mean_the_same_at_every_level() {
    let source = ": skip r> drop ;  : skip-two r> drop r> drop ;  defer d  ' skip is d
        : a  1 . d 2 . ;  : b  3 . ['] skip-two execute 4 . ;  : c  b 5 . ; never-native
        : show i . ;  : each ( xt -- ) execute 0 drop ;
        : main  a c 6 .  3 0 do  ['] show each  loop  bye ;";
    for level in support::LEVELS {
        let build = support::benchmark_system().optimize(level).source("main.fs", source).entry("main");
        for build in [build.clone(), build.strip()] {
            assert_eq!(support::turnkey_output("py65mon", &built(&build)), "1 3 6 0 1 2 ", "{level:?}");
        }
    }
    assert!(warnings(": go >r ;  : hi ;  : main  ['] hi go ;").contains("use `execute`"));
}

#[test]
fn corners_of_the_language_get_errors_that_fit() {
    let mut console = Console::default();
    assert!(console.enter("-1 allot").contains("allot: cannot give that back"));
    assert!(console.enter("40000 allot").contains("dictionary full"));
    console.run("defer wipe  marker m  ' m is wipe  : a ;  wipe");
    assert!(console.enter("wipe").contains("wipe: cannot give that back"));
    for command in ["build main.fs", "run -l main.fs"] {
        let (status, printed, told) = said("true [if]\n.( hi)", command);
        assert!(
            status == Some(0) && printed.contains("hi") && told.contains("warning: this `[if]` has no"),
            "{told}"
        );
    }
}

#[test]
fn includes_nest_eight_deep_on_the_board() {
    let file =
        |folder: Folder, n: u32| folder.with(&format!("d/n{n}.fs"), format!("include n{}.fs {n} .", n + 1));
    let last = ": sum {: n :}  n if n n 1- recurse + else 0 then ;  50 sum .\n: bad  ['] abort catch . ;  bad  flag throw";
    let folder = (1..8).fold(Folder::new(), file).with("d/n8.fs", last);
    let typed = "0 value flag  include n1.fs\n-4 to flag  s\" n1.fs\" ' included catch . 2drop\ninclude n1.fs\n0 to flag include n1.fs";
    let folder = folder.with("input", typed).with("none.fs", "");
    for level in LEVELS {
        folder.succeed(&format!("build none.fs --with file --optimize {level}"));
        let printed = folder.succeed("run none.bin --files d").stdout;
        assert_eq!(
            printed.matches("1275 -1 7 6 5 4 3 2 1  ok").count(),
            2 * usize::from(level != "size"),
            "{printed}"
        );
        assert!(
            level == "size" || printed.contains("1275 -1 -4  ok") && printed.contains("n8.fs:2: error"),
            "{printed}"
        );
    }
}

#[test]
fn only_a_plain_stack_comment_is_held_against_its_word() {
    let fine = ": twice ( n1 -- n2 = Double the number )  2* ;
        : norm ( a b -- a^2 + b^2 )  dup * swap dup * + ;
        : order? ( n1 n2 -- <=> )  - ;
        : shout ( string -- )  type ;
        : skip, ( n -- )  postpone drop ; immediate
        : safe  ['] / catch if 2drop 0 then ;
        : factors  dup 1 do  dup i mod 0= if i swap then  loop ;";
    assert_eq!(warnings(fine), "");
    let told = warnings(": twice ( n1 -- n2 = Double the number )  dup 2* ;");
    assert!(told.contains("read as taking 1 cell (`n1`) and leaving 1 cell (`n2`)"), "{told}");
    assert!(
        warnings("115200 constant baud")
            .contains("`115200` does not fit a cell of 16 bits, and is taken as 49664")
    );
}

#[test]
fn an_undefined_word_gets_the_same_advice_however_it_is_read() {
    let cases = [
        ("r/o", "in the module `file`"),
        ("1e0", "in the module `float`"),
        (": blink ; blnk", "did you mean `blink`"),
        ("1\u{a0}2", "looks like a space"),
    ];
    for (source, advice) in cases {
        for command in ["build main.fs", "run -l main.fs", "test main.fs"] {
            let (status, printed, told) = said(source, command);
            assert!(status == Some(1) && (printed + &told).contains(advice), "{command}: {source}: {told}");
        }
    }
    let told = Folder::new().with("input", "r/o").succeed("run").stderr;
    assert!(told.contains("`--with file`"), "{told}");
    let (_, _, told) = said("s\" x\" r/o open-file", "build main.fs --with file");
    assert!(told.contains("`open-file` needs the board's files"), "{told}");
}

#[test]
fn loading_stops_at_the_first_error() {
    for board in ["py65mon", "hb6502"] {
        let (status, printed, told) = said(
            ".( error: no) cr\n: launch  frobnicate\n.( launched)\n;",
            &format!("run -l main.fs --board {board}"),
        );
        assert!(
            status == Some(1) && !printed.contains("launched") && told.contains("main.fs:2:11"),
            "{printed}{told}"
        );
    }
    let (status, printed, _) = said(": wait  begin key? until key emit ;  wait\nx 1 .\n", "run -l main.fs");
    assert!(status == Some(0) && printed.contains("1  ok"), "{printed}");
}

#[test]
fn a_users_own_comment_words_hide_what_follows_them() {
    let source = ": rem postpone \\ ; immediate  : // source nip >in ! ; immediate  synonym note \\
        : (( postpone ( ; immediate
        : (*  begin  parse-name dup if  s\" *)\" compare 0=  else  2drop refill 0=  then  until ; immediate
        rem include nothing.fs
        note include nothing.fs
        (( include nothing.fs
        ) (* include nothing.fs
        ( *) : a  // ( [if] ;
        1 . ;  a";
    let (status, printed, told) = said(source, "run -l main.fs");
    assert!(status == Some(0) && printed.ends_with("1  ok\n") && told.is_empty(), "{printed}{told}");
}

#[test]
fn text_in_another_encoding_is_read_alike_or_warned_of() {
    let utf16: Vec<u8> = "\u{feff}6 7 * .\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
    for input in [utf16, "\u{feff}6 7 * .\n".into()] {
        assert!(Folder::new().with("input", input).succeed("run").stdout.contains("42  ok"));
    }
    for command in ["build main.fs", "run -l main.fs"] {
        assert!(said(b"\\ caf\xe9\n.\" caf\xe9\"", command).2.contains("main.fs is not UTF-8"), "{command}");
        assert!(!said(b"\\ caf\xe9\n( \xe9 ) 1 drop", command).2.contains("warning"), "{command}");
    }
}

#[test]
fn a_million_blank_lines_cost_nothing() {
    let source = "\n".repeat(1_000_000) + "7 .";
    for command in ["build main.fs --max-cycles 100000", "run -l main.fs --max-cycles 1000000"] {
        let (status, printed, told) = said(&source, command);
        assert!(status == Some(0) && printed.contains("7 "), "{told}");
    }
}

#[test]
fn a_library_names_its_files_from_its_root() {
    let folder = Folder::new()
        .with("lib/base.fs", ": base-word  42 . ;")
        .with("lib/more.fs", "include lib/base.fs")
        .with("top.fs", "")
        .with("test/run.fs", "include lib/more.fs  base-word")
        .with("test/bare.fs", "include top.fs");
    assert_eq!(folder.succeed("build test/run.fs --bare").stdout.trim(), "42");
    assert!(folder.kiln("build test/bare.fs --bare").stderr.contains("cannot find `top.fs`"));
}

#[test]
fn a_word_that_asks_for_the_depth_gets_no_warning() {
    let check = ": check ( x -- )  enough? if drop then ;";
    assert_eq!(warnings(&format!(": enough?  depth 0> ;  {check}")), "");
    assert!(warnings(&format!(": enough?  key? ;  {check}")).contains("`check`"));
}
