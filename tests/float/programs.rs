//! Floats with the rest of Kiln: the optimiser, stripped images, tasks, handlers and the tools.

use kiln_forth::Build;

use super::build;
use crate::command::Folder;
use crate::support::{Console, LEVELS, NMOS, SMALL, built, turnkey_output};

#[test]
fn constants_fold_and_a_loop_keeps_its_floats_in_registers() {
    let source = "require float  2e fconstant two  fvariable total
        : folded  two fsqrt 3 s>f f* pi f+ total f! ;
        : looped  0e 100 0 do  total f@ fdup f* f+  loop total f! ;";
    let report = Folder::new().with("a.fs", source).succeed("build a.fs --bare --explain=ir").stderr;
    let (folded, looped) = report.split_once("\nlooped").unwrap();
    let bits = (2f32.sqrt() * 3.0 + std::f32::consts::PI).to_bits();
    assert!(!folded.contains("float(") && folded.contains(&format!("lda #${:02x}", bits as u8)), "{folded}");
    let body =
        &looped[looped.find("float(multiply)").expect(looped)..looped.find("float(add)").expect(looped)];
    assert!(!body.contains("floatp") && !body.contains("call"), "{looped}");
}

#[test]
fn a_stripped_image_keeps_only_the_routines_that_it_uses() {
    let source = "fvariable x  : main  3e x f!  x f@ fdup f* f>s emit ;";
    for level in LEVELS {
        let rom = built(&build(SMALL, &source.replace("3e", "8.1e")).optimize(level).entry("main").strip());
        assert_eq!(turnkey_output(SMALL, &rom), "A");
        assert!(rom.rom_used() < 2100, "{level:?}: {} bytes", rom.rom_used());
    }
    let folder = Folder::new().with("a.fs", format!("require float {source}"));
    folder.succeed("build a.fs --entry main --strip --emit elf");
    let report = folder.succeed("inspect a.bin").stdout;
    assert!(!report.contains("no bound"), "{report}");
}

#[test]
fn it_fits_beside_the_default_system_of_each_large_board() {
    for board in ["hb6502", "c64"] {
        let mut console = Console::boot(board, &built(&Build::new().board(board).with("float")));
        assert_eq!(console.run("2e fsqrt fln f."), "0.3465736", "{board}");
    }
}

#[test]
fn a_full_rom_gets_the_short_routines() {
    let rom = built(&Build::new().with("float").source("a.fs", ">rom create big 4300 allot"));
    assert!(
        rom.remarks().iter().any(|remark| remark.contains("floating point has its short")),
        "{:?}",
        rom.remarks()
    );
    assert_eq!(Console::boot("py65mon", &rom).run("1.5e fdup f* f."), "2.25");
}

#[test]
fn an_error_empties_the_float_stack_and_quit_does_not() {
    let rom = built(&build("py65mon", "1e"));
    assert!(rom.warnings()[0].to_string().contains("leaves the float stack 1 deep"));
    let mut console = Console::boot("py65mon", &rom);
    console.enter("1e 2e quit");
    assert_eq!(console.run("fdepth ."), "2");
    assert_eq!(console.enter("frot"), "error: frot: float stack underflow\n");
    assert_eq!(console.run("fdepth ."), "0");
}

#[test]
fn each_task_has_a_float_stack_of_its_own() {
    let source = "require tasks  task one task other  fvariable got  fvariable also
        : sum ( -- ) ( F: r1 -- r2 )  0e 10 0 do  fover f+ pause  loop fnip ;
        : go  one activate  3e sum got f! ;  : again  other activate  fdepth s>f 7e 5e sum f+ f+ also f!  9e ;
        : main  go again  100e 2e sum pause pause  f. f. got f@ f. also f@ f. fdepth . bye ;";
    for (level, board) in LEVELS.into_iter().zip(["py65mon", "py65mon", NMOS]) {
        let rom = built(&build(board, source).optimize(level).entry("main").strip());
        assert_eq!(turnkey_output(board, &rom), "20. 100. 30. 57. 0 ", "{level:?}");
    }
}

#[test]
fn a_handler_may_do_arithmetic_but_not_functions_or_text() {
    let source = "require tick  fvariable ticked  fvariable step  1.7e step f!
        : work  2 0 do  ticked f@ step f@ fdup f* fdup f/ fsqrt f+ 1e f- 0.5e f+ ticked f!  loop  1 s>f ;
        : series  0e 60 1 do  i s>f fdup fln fswap fsin f* 1.1e f/ f+  loop  9 set-precision f. ;";
    for level in LEVELS {
        let mut console = Console::boot("eater", &built(&build("eater", source).optimize(level)));
        let calm = console.run("series");
        console.run("' work 31 every");
        assert_eq!(console.run("series fdepth ."), format!("{calm} 0"), "{level:?}");
        assert_eq!(console.run("ticked f@ fdup fround fover f= . 20e f> ."), "-1 -1", "{level:?}");
        let reply = console.send(b":noname 1e fsin fdrop ; 17 every 100 ms\r");
        assert!(reply.contains("not for use in an interrupt handler"), "{reply}");
    }
}

#[test]
fn the_tools_show_floats() {
    let folder = Folder::new()
        .with("a.fs", "require float fvariable x\n: inner ;\n: main 2.5e x f! 1.5e -1e20 inner bye ;")
        .with("input", "break inner\nc\nstack\nprint x\n")
        .with("t.fs", "require float\nT{ 1e 2e f+ -> 3e }T\nT{ 7 1e 4e f/ -> 7 0.5e }T\n");
    folder.succeed("build a.fs --bare --entry main --optimize none --emit elf");
    let transcript = folder.succeed("debug a.bin").stdout;
    assert!(
        transcript.contains("F: <2> 1.5e0 -1e20") && transcript.contains("as a float are 2.5e0"),
        "{transcript}"
    );
    let report = folder.kiln("test t.fs").stdout;
    assert!(report.contains("7 and 0.25e0") && report.ends_with("1 passed, 1 failed\n"), "{report}");
}
