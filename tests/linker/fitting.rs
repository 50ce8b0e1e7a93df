//! The fastest image that fits, and what is said when none does.

use kiln_forth::{Build, Optimize};

use super::{assert_says, refusal, stripped};
use crate::command::Folder;
use crate::support::{Console, benchmark_system, built, files};

/// Words that grow tenfold when they are inlined.
const STACK: &str = "create pile 64 allot  variable top  2 top !
    : need  top @ > abort\" too few\" ;
    : slot  top @ swap - 1- cells pile + ;
    : trade  2 need  0 slot @  1 slot @  0 slot !  1 slot ! ;
    : bump  2 need  1 0 slot +! ;";

fn shuffles(count: usize) -> String {
    let word =
        |n| format!(": cold{n}  begin dup while trade bump trade bump trade bump trade 1- repeat drop ;\n");
    format!("{STACK}\n{}", (0..count).map(word).collect::<String>())
}

#[test]
fn cold_code_gives_way_and_hot_code_stays_fast() {
    let hot = ": hot  0  100 0 do 100 0 do 10 0 do i + loop loop loop ;";
    let run = |count: usize| {
        let source = format!("{} {hot}", shuffles(count));
        let rom = built(&Build::new().source("main.fs", &source));
        let mut console = Console::boot("py65mon", &rom);
        assert_eq!(console.run(&format!("pile 4 erase  3 cold0  3 cold{}  pile 2@ + .", count - 1)), "18");
        (rom.remarks().to_vec(), console.time("hot drop\n").0)
    };
    let ((roomy_remarks, roomy), (remarks, tight)) = (run(1), run(120));
    assert!(roomy_remarks.is_empty() && remarks.len() == 1, "{remarks:?}");
    assert_says(&remarks[0], &["ROM is short", "of your words"]);
    assert!(tight < roomy + roomy / 20, "{tight} cycles against {roomy}");
}

#[test]
fn the_shortfall_is_the_true_one() {
    let build = |size: u32| {
        let source = format!("{} >rom create table {size} allot >ram", shuffles(4));
        Build::new().board("hb6502").source("main.fs", &source)
    };
    let error = refusal(&build(15_000));
    assert_says(&error, &["by module, in bytes: main.fs", "the kernel", "`table` 15009", "--without MODULE"]);
    let over: u32 =
        error.split("ROM is full by ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    assert_eq!(built(&build(15_000 - over)).rom_free(), 0);
    assert_says(&refusal(&build(15_001 - over)), &["ROM is full by 1 byte\n"]);
}

#[test]
fn size_is_never_larger_than_speed() {
    for path in crate::support::one_in(4, [files("benches", "fs"), files("benches/more", "fs")].concat()) {
        let build = benchmark_system().file(&path).source("main.fs", ": main bench u. ;");
        let [speed, size] = [Optimize::Speed, Optimize::Size]
            .map(|level| stripped(build.clone().entry("main").optimize(level)).rom_used());
        assert!(size <= speed, "{}: {size} against {speed}", path.display());
    }
    let [speed, size] =
        [Optimize::Speed, Optimize::Size].map(|level| built(&Build::new().optimize(level)).rom_used());
    assert!(size < speed);
}

#[test]
fn a_module_can_be_left_out() {
    let rom = built(&Build::new().without("locals"));
    assert!(rom.word("{:").is_none() && rom.word("d+").is_some());
    assert!(rom.rom_used() < built(&Build::new()).rom_used());
    let folder = Folder::new();
    assert_says(&folder.kiln("build --without locls").stderr, &["`locls`", "locals"]);
    assert_says(&folder.kiln("build --without double --with double").stderr, &["error", "`double`"]);
}

#[test]
fn filling_beyond_here_at_the_end_of_ram_says_that_ram_is_full() {
    let source = "unused 10 - allot  : row,  here 40 bl fill  40 allot ;  row,";
    assert_says(&refusal(&Build::new().source("main.fs", source)), &["RAM is full", "main.fs:1:"]);
}
