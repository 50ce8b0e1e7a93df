//! The system keeps to its budgets, and loses nothing by the ways in which it saves room.

use kiln_forth::Build;

use crate::support::budgets::{self, COMPILE_CYCLES, DEFAULT_BYTES, SYSTEM_BYTES};
use crate::support::{Console, built};

#[test]
fn the_benchmarks_compile_in_45_percent_of_talis_cycles() {
    let cycles = budgets::compile_cycles();
    assert!(cycles <= COMPILE_CYCLES, "they take {cycles} cycles");
}

#[test]
fn the_word_sets_and_tools_take_at_most_20_kib() {
    let bytes = budgets::system_bytes();
    assert!(bytes <= SYSTEM_BYTES, "they take {bytes} bytes");
}

#[test]
fn floating_point_takes_at_most_7_kib() {
    let bytes = budgets::float_bytes();
    assert!(bytes <= budgets::FLOAT_BYTES, "it takes {bytes} bytes");
}

#[test]
fn the_default_image_takes_at_most_26_kib() {
    let bytes = budgets::default_bytes();
    assert!(bytes <= DEFAULT_BYTES, "it takes {bytes} bytes");
}

#[test]
fn every_listed_name_is_found_in_either_case_and_no_other_is() {
    let mut console = Console::default();
    let listing = console.run("words");
    let names: Vec<_> = listing.split_whitespace().collect();
    assert!(names.len() > 480, "{listing}");
    console.run(": named  parse-name find-name dup if name>string type else drop then ;");
    for name in &names {
        let near =
            [name.to_uppercase(), format!("{name}e"), name[..name.len() - 1].into(), name.replace('a', "!")];
        for asked in near.iter().filter(|asked| !asked.is_empty()) {
            let expected = names.iter().find(|name| name.eq_ignore_ascii_case(asked)).unwrap_or(&"");
            assert_eq!(console.run(&format!("named {asked}")), *expected, "{asked}");
        }
    }
}

/// A module that comes after a word of the user's has linked headers, and more sizes in its prefixes.
#[test]
fn wordsize_gives_what_the_build_laid() {
    let threaded = "optimize-size  : ends  if exit then  1 exit 2 3 ;  : endless  begin 1 . again ;";
    let long =
        format!("optimize-size  : long  dup if {} then  begin 1- dup 0= until ;", "1000 + ".repeat(90));
    for first in ["", ": first ;"] {
        let source = format!("{first} require default {threaded} {long}");
        let rom = built(&Build::new().bare().source("main.fs", &source));
        let mut console = Console::boot("py65mon", &rom);
        for name in console.run("words").split_whitespace() {
            let (_, size) = rom.word(name).unwrap_or_else(|| panic!("the build has no {name}"));
            assert_eq!(console.run(&format!("size {name}")), size.to_string(), "{name}");
        }
    }
}

#[test]
fn see_decompiles_threaded_code() {
    let source = "optimize-size  true uf-strip !
        : sample  dup if -2 200 1000 s\" hi\" type else ['] emit drop then  3 0 do i . loop ;";
    let listing = Console::with_source(source).run("see sample");
    let start = u16::from_str_radix(&listing[..4], 16).unwrap();
    let tokens: Vec<_> = listing.lines().skip(1).map(|line| line[4..].trim()).collect();
    let expected = format!(
        "dup|0branch ${:04X}|$FFFE|$C8|literal $03E8|s\" hi|type|branch ${:04X}|literal emit|drop|\
         $03|$00|(do)|i|.|loop ${:04X}|unloop|exit",
        start + 19,
        start + 23,
        start + 26
    );
    assert_eq!(tokens.join("|"), expected, "{listing}");
}
