//! `kiln profile`.

use serde_json::Value;

use super::{LEVELS, SQUARES, assert_fails, assert_has, built, json, squares, system};
use crate::command::Folder;

/// One figure of a word's row.
fn figure(profile: &Value, name: &str, field: &str) -> u64 {
    let row = profile["words"].as_array().unwrap().iter().find(|row| row["name"] == name);
    row.unwrap_or_else(|| panic!("no row for {name}: {profile:#}"))[field].as_u64().unwrap()
}

fn assert_adds_up(profile: &Value) {
    let own = profile["words"].as_array().unwrap().iter().map(|row| row["own"].as_u64().unwrap());
    assert_eq!(profile["cycles"], own.sum::<u64>());
}

#[test]
fn cycles_are_those_of_the_data_sheet() {
    // nop 2, rts 6, jsr 6, jmp 3, pha 3, pla 4, dex and inx 2.
    let source = "code leaf  nop, dex, dex, inx, inx, rts, end-code
        code tail  pha, pla, ' leaf jmp, end-code
        code main  ' leaf jsr, ' tail jsr, rts, end-code";
    let profile = json(&built(source, "--entry main"), "profile a.bin --entry main");
    let row = |name| ["own", "total", "calls"].map(|field| figure(&profile, name, field));
    assert_eq!(["leaf", "tail", "main"].map(row), [[32, 32, 2], [10, 26, 1], [18, 60, 1]]);
    let figures = ["cycles", "deepest_data_stack_cells", "deepest_return_stack_bytes"];
    assert_eq!(figures.map(|field| profile[field].as_u64().unwrap()), [60, 2, 5]);
    assert_eq!(profile["seconds"], 60e-6);
}

#[test]
fn inlined_and_tail_called_words_are_charged_under_every_generator() {
    let typed = json(&system().with("typed.fs", SQUARES), "profile a.bin -l typed.fs --entry main");
    for profile in
        LEVELS.map(|level| json(&squares(level), "profile a.bin --entry main")).iter().chain([&typed])
    {
        assert_adds_up(profile);
        let calls = |name| figure(profile, name, "calls") + figure(profile, name, "inlined_calls");
        assert_eq!(["main", "sum", "square", "add", "show"].map(calls), [1, 1, 5, 5, 1], "{profile:#}");
        let total = |name| figure(profile, name, "total");
        assert_eq!(profile["cycles"], total("main"));
        assert!(
            total("sum") > total("square") + total("add") && total("main") > total("sum") + total("show")
        );
    }
}

#[test]
fn recursion_exceptions_and_tokens_keep_the_totals_true() {
    let source = ": fib dup 2 < if exit then dup 1- recurse swap 2 - recurse + ;
        : down dup if 1- recurse then ;  : fail 1 throw ;  defer later  ' fib is later
        : main 10 later drop  9 down drop  ['] fail catch drop  3 ['] fib execute drop ;";
    for level in ["none", "size"] {
        let profile =
            json(&built(source, &format!("--entry main --optimize {level}")), "profile a.bin --entry main");
        assert_adds_up(&profile);
        assert_eq!(
            ["fib", "down", "fail"].map(|name| figure(&profile, name, "calls")),
            [177 + 5, 10, 1],
            "{level}"
        );
        assert!(figure(&profile, "fib", "total") < figure(&profile, "main", "total"));
    }
}

#[test]
fn interrupts_are_kept_apart_and_time_is_at_the_boards_clock() {
    let source = "variable n  : main begin 1 n +! key? if key emit then again ;";
    let folder = built(source, "--entry main --board hb6502-diode").with("input", "abc");
    let outcome = folder.succeed("profile a.bin --entry main --json --max-cycles 2000000");
    let profile: Value = serde_json::from_str(&outcome.stdout).unwrap();
    assert_adds_up(&profile);
    assert_eq!(
        profile["cycles"],
        figure(&profile, "main", "total") + figure(&profile, "[interrupt]", "total")
    );
    assert_eq!(profile["clock_hz"], 1_843_200);
    assert_has(&outcome.stderr, &["abc", "had not returned by the limit"]);
}

#[test]
fn names_reach_every_file_as_text() {
    let name = "<a&b>\"'\\]]>";
    let source = format!(": {name} 200 0 do loop ; never-native  : main {name} ;");
    let folder = Folder::new().with("a.fs", source);
    let profile = json(&folder, "profile a.fs --entry main --optimize none --flame a.svg");
    assert_eq!(figure(&profile, name, "calls"), 1);
    let svg = String::from_utf8(folder.read("a.svg")).unwrap();
    assert_has(&svg, &["<title>main: ", "<title>&lt;a&amp;b&gt;\"'\\]]&gt;: ", "</svg>"]);
    assert!(!svg.contains(name));

    folder.succeed("build a.fs --emit elf,labels");
    assert_eq!(json(&folder, &format!("inspect a.bin --word {name}"))["name"], name);
    let labels = String::from_utf8(folder.read("a.lbl")).unwrap();
    assert!(labels.contains(" .less_a_and_b_greater_quote_tick_backslash_end_end_greater\n"), "{labels}");
}

#[test]
fn what_goes_wrong_is_said() {
    let folder = system().with("b.fs", ": main 1 0 / ;");
    assert_fails(
        &folder,
        "profile a.bin -l b.fs --entry main",
        &["main: ", "uncaught exception -10", "b.fs:1"],
    );
    assert_fails(&folder, "profile a.bin -l b.fs --entry mian", &["no word or label `mian`", "`main`"]);
    assert_fails(
        &folder,
        "profile a.bin -l b.fs --entry main --flame b.fs",
        &["both an input and the output"],
    );
    assert_fails(&folder, "profile a.bin --entry words --optimize size", &["built already"]);
    assert_eq!(folder.kiln("profile b.fs").status, Some(2));
}
