//! Bad input to the real binary: what it says, its status, and that nothing is lost.

use insta::assert_snapshot;
use kiln_forth::{Build, Optimize};

use crate::command::Folder;
use crate::support::built;

/// What a build of main.fs that must fail says.
fn failure(folder: Folder, flags: &str) -> String {
    let folder = folder.with("main.bin", "an earlier image");
    let files = || std::fs::read_dir(folder.path("")).unwrap().count();
    let before = files();
    let outcome = folder.kiln(&format!("build main.fs {flags}"));
    assert_eq!(outcome.status, Some(1), "{}", outcome.stderr);
    assert_eq!(folder.read("main.bin"), b"an earlier image");
    assert_eq!(files(), before, "the build left a file behind");
    outcome.stdout + &outcome.stderr
}

fn main_file(source: impl AsRef<[u8]>) -> Folder {
    Folder::new().with("main.fs", source)
}

/// The errors for several sources, each built without the default modules, which is quicker.
fn failures(sources: &[&str]) -> String {
    sources
        .iter()
        .map(|source| failure(main_file(source), "--bare --with core-ext"))
        .collect::<Vec<_>>()
        .join("\n")
}

/// Hides the figures that change with the size of the system.
fn without_sizes<'a>(text: &'a str) -> String {
    // Of the modules, only the largest stays.
    let shorten = |line: &'a str| {
        if line.contains("by module") { &line[..line.match_indices(',').nth(1).unwrap().0] } else { line }
    };
    let text = text.lines().map(shorten).collect::<Vec<_>>().join("\n");
    let words: Vec<_> = text.split_inclusive([' ', '\n']).collect();
    let shown = |pair: &[&str]| {
        let varies = ["by ", "least ", "and ", "take "].contains(&pair[0]);
        if varies && pair[1].trim().parse::<u32>().is_ok() { "N " } else { pair[1] }.to_owned()
    };
    words[0].to_owned() + &words.windows(2).map(shown).collect::<String>()
}

#[test]
fn undefined_words() {
    assert_snapshot!(failures(&[
        ": square ( n -- n )\n  dupp * ;\n",
        ": my-square dup * ;\n3 my-sqaure\n",
        "\\ A tab and a wide character come before it.\n\t( é ) 7-",
        ": down dup if 1- down then ;",
        "' nothing-like-it",
        "s\" 1 swpa\" evaluate",
        "1\u{a0}2 +",
    ]));
}

#[test]
fn stack_faults() {
    assert_snapshot!(failures(&[
        "1 +",
        ": sum + ;\n1 sum",
        ": flood begin 1 again ;\nflood",
        ": deeper recurse 1 ;\ndeeper",
    ]));
}

#[test]
fn unbalanced_structures() {
    assert_snapshot!(failures(&[
        ": a\n  if 1\n;",
        ": a 1 then ;",
        ": a begin 1 then ;",
        ": a 3 0 do if loop then ;",
        ": a 3 0 do ;",
        ": a leave ;",
        "1 if 2 then",
    ]));
}

#[test]
fn things_left_open() {
    assert_snapshot!(failures(&[
        ": a 1\n2\n",
        ":noname 1",
        "]",
        "1 ( never\nclosed",
        ": a [ : b ;",
        "variable\nx"
    ]));
}

#[test]
fn exceptions() {
    assert_snapshot!(failures(&[
        ": check 7 throw ;\ncheck",
        ": check abort\" the table is too big\" ;\n.\" printed first\" cr true check",
        "abort",
        "-2 throw",
        "1 0 /",
        ": abcdefghijklmnopqrstuvwxyz012345 ;",
    ]));
}

#[test]
fn full_memory() {
    assert_snapshot!(without_sizes(&failures(&[
        "create small 100 allot\ncreate large 20000 allot\ncreate more 15000 allot",
        "create huge 40000 allot",
        ">rom create small 100 allot\ncreate large 15000 allot\ncreate more 9000 allot",
        ">rom create huge 30000 allot",
        "optimize-none create noise\n:noname 13000 0 do i 31 * , loop ; execute",
        "create a -100 allot",
    ])));
}

#[test]
fn the_excess_that_is_reported_is_exact() {
    let small = Build::new().board("hb6502").optimize(Optimize::Size);
    let rom = built(&small);
    for (space, free) in [(">rom", rom.rom_free()), (">ram", rom.ram_free())] {
        let source = |size| format!("{space} create filler {size} allot");
        let build = |size| small.clone().source("main.fs", &source(size)).run();
        let message = build(free + 50).unwrap_err().to_string();
        let excess = message.split_once("full by ").and_then(|(_, rest)| rest.split_once(" bytes"));
        let excess: u32 = excess.and_then(|(excess, _)| excess.parse().ok()).expect(&message);
        assert!(build(free + 50 - excess).is_ok(), "{message}");
        assert!(build(free + 51 - excess).is_err(), "{message}");
    }
}

#[test]
fn includes() {
    let chain = |innermost: &str| {
        let folder =
            main_file("\\ The program.\ninclude lib/middle.fs").with("lib/middle.fs", "require inner");
        failure(folder.with("lib/inner.fs", innermost), "--bare")
    };
    let errors = ["1 swpa", "include middel.fs", "include ../main.fs", ": open 1", "include"].map(chain);
    assert_snapshot!(errors.join("\n"));
}

#[test]
fn the_board_is_not_there() {
    let sources = ["65 $f001 c!", ": poll $f004 c@ ;\npoll", "key", "pad 9 accept", "key?", "quit", "cold"];
    let on_hb6502 = ["0 $4200 c!", "$6000 c@", "$4000 @"]
        .map(|source| failure(main_file(source), "--bare --board hb6502"));
    assert_snapshot!([failures(&sources), on_hb6502.join("\n")].join("\n"));
}

#[test]
fn wild_programs() {
    let errors = failures(&["0 $8000 !", "0 $fffc !", "$7000 execute", ": leap $6fff >r ;\nleap"]);
    let runaway = main_file(": spin begin again ;\n: start spin 1 ;\nstart");
    assert_snapshot!([errors, failure(runaway, "--bare --max-cycles 1000000")].join("\n"));
}

#[test]
fn a_flag_raises_the_cycle_limit() {
    let folder = main_file(": slow 30000 0 do loop ; slow");
    assert_eq!(folder.kiln("build main.fs --max-cycles 200000").status, Some(1));
    folder.succeed("build main.fs --max-cycles 20000000");
}

#[test]
fn wrong_files_and_names() {
    let errors = [
        failure(main_file(": main ;"), "--bare --entry mian"),
        failure(main_file(""), "--bare other.fs"),
        failure(main_file(""), "--bare --board hb6520"),
        failure(main_file(""), "--bare -o main.fs"),
        failure(main_file(b"\x7fELF\0\0\0"), "--bare"),
    ];
    assert_snapshot!(errors.join("\n"));
    assert!(failure(main_file(""), "--with tols").contains("did you mean `tools`?"));
    assert_eq!(Folder::new().kiln("build --no-such-flag").status, Some(2));
}

#[test]
fn warnings() {
    let warn = |source| {
        let stderr = main_file(source).succeed("build main.fs --bare").stderr;
        stderr.split_once("main.bin: ").expect("a report of the image").0.to_owned()
    };
    assert_snapshot!(["1 2 + drop\n-5 7", "bye no-such-word"].map(warn).join("\n"));
    assert_eq!(warn("1 2 2drop"), "");
}
