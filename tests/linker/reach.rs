//! Stripping keeps all that is reached, however its address was made, and nothing else.

use super::{LEVELS, assert_says, output, program, stripped};
use crate::command::Folder;
use crate::support::{Console, built};

const NOISE: &str = "variable seed  : noise,  0 do  seed @ 31421 * 6927 + dup seed !  8 rshift c,  loop ;";

#[test]
fn an_address_keeps_its_item_in_any_disguise() {
    let cases = [
        ("create primes 2 , 3 , 5 ,  primes 2 - constant nth  : main nth 3 cells + @ . ;", "5 "),
        ("create primes 2 , 3 , 5 ,  primes 9000 + constant far  : main far 8998 - @ . ;", "3 "),
        (": six 6 ;  s\" six\" find-name name>interpret constant token  : main token execute . ;", "6 "),
        (
            "create bytes 4 c, 5 c, 6 c,
             code sum  0 lda,# 3 ldy,#  1 @: clc, bytes 1- adc,y dey, 1 @@ bne,  dex, lsb sta,x msb sty,x ;code
             : main sum . ;",
            "15 ",
        ),
        (
            "variable v 9 v !  v 255 and constant low  v 8 rshift constant high
             : main  high 256 * low + @ . ;",
            "9 ",
        ),
        ("variable a  variable b  8 b !  b a - constant gap  : main a gap + @ . ;", "8 "),
        (
            "create room 600 allot  room 255 + $ff00 and constant sheet  7 sheet c!
             : main  sheet c@ . sheet 255 and . ;",
            "7 0 ",
        ),
    ];
    let all = cases.into_iter().flat_map(|case| LEVELS.map(|level| (case, level)));
    for ((source, printed), level) in crate::support::one_in(2, all) {
        assert_eq!(output("py65mon", &stripped(program(source).optimize(level))), printed, "{source}");
    }
}

#[test]
fn an_address_that_only_branches_have_seen_keeps_its_item() {
    let source = ": copy  0 16 0 do  2*  over 0< if 1+ then  swap 2* swap  loop nip ;
        : text s\" abc\" ;  create table 4 ,  : five 5 ;  create spare 9000 allot
        text drop copy constant a  table copy constant b  ' five copy constant c
        : main  a 3 type  b @ .  c execute . ;";
    for level in LEVELS {
        let rom = stripped(program(source).optimize(level));
        assert_eq!((output("py65mon", &rom).as_str(), rom.ram_free() > 32_000), ("abc4 5 ", true));
    }
    assert_eq!(Console::with_source(source).run("main"), "abc4 5");
    let distance = "create one 1 c,  create two 2 c,  create three 3 c,  three one - copy constant gap
        : main  one gap 1+ bounds do i c@ . loop  three drop ;";
    let copy = source.lines().next().unwrap();
    let heap = format!("{copy}  2 allocate throw  77 over !  copy constant block  : main block @ . ;");
    assert_eq!(output("py65mon", &stripped(program(&heap).with("memory"))), "77 ");
    assert_eq!(output("py65mon", &stripped(program(&format!("{copy} {distance}")))), "1 2 3 ");
}

#[test]
fn buffers_that_are_aligned_within_keep_nothing_between_them() {
    let source = "300 buffer: one  create spare 9000 allot  300 buffer: two
        : sheet  255 + -256 and ;  1 one sheet c!  2 two sheet c!
        : main  one sheet c@ .  two sheet c@ . ;";
    let rom = stripped(program(source));
    assert_eq!((output("py65mon", &rom).as_str(), rom.ram_free() > 31_000), ("1 2 ", true));
}

#[test]
fn padding_that_is_empty_at_first_may_still_end_the_rom() {
    let source = ": pad-page  begin here 255 and while 0 c, repeat ;
        >rom  pad-page here 151 ,  >ram constant table  : main  table 255 and .  table @ . ;";
    assert_eq!(output("py65mon", &stripped(program(source))), "0 151 ");
}

#[test]
fn a_row_of_tables_shares_the_padding_before_it() {
    let paddings = ["here negate 255 and allot", ":noname begin here 255 and while 0 c, repeat ; execute"];
    for (space, padding) in crate::support::one_in(
        3,
        [">ram", ">rom"].into_iter().flat_map(|space| paddings.map(|padding| (space, padding))),
    ) {
        let source = format!(
            "{space} create odd 3 allot  {padding}  create low 256 allot  create high 256 allot  create last 7 c, >ram
            : main  odd drop  high 255 and .  last 255 and . ;"
        );
        assert_eq!(output("py65mon", &stripped(program(&source))), "0 0 ", "{source}");
        assert_eq!(Console::with_source(&source).run("main"), "0 0", "{source}");
    }
}

#[test]
fn the_address_of_a_string_may_be_offset_onto_its_token() {
    let source = ": text s\" abc\" ;  text drop ' text - constant gap  text drop gap - constant token
        : main  token gap + 3 type ;";
    for level in LEVELS {
        assert_eq!(output("py65mon", &stripped(program(source).optimize(level))), "abc");
    }
}

#[test]
fn a_length_that_is_a_constant_may_reach_into_the_next_variable() {
    let source = "variable one  variable other  4 constant both
        : main  7 other !  one both erase  other @ . ;";
    assert_eq!(output("py65mon", &stripped(program(source))), "0 ");
}

#[test]
fn noise_keeps_nothing() {
    let size = |filling: &str| {
        let source = format!("{NOISE} >rom create font {filling} >ram  : main font depth + c@ . ;");
        stripped(program(&source)).rom_used()
    };
    assert_eq!(size("4096 noise,"), size("4096 allot"));
}

#[test]
fn a_name_token_keeps_the_dictionary_and_says_so() {
    let rom =
        built(&program(": pear ;  s\" pear\" find-name constant nt  : main nt name>string type ;").strip());
    assert_eq!(output("py65mon", &rom), "pear");
    assert_says(&rom.warnings()[0].to_string(), &["nothing is stripped", "the name token of `pear`"]);
}

#[test]
fn the_modules_that_were_loaded_change_nothing() {
    let source = "create odd 1 , 3 , 5 ,  : main  3 0 ?do  odd i cells + @ 4 .r  loop ;";
    for level in LEVELS {
        let build = program(source).optimize(level);
        assert!(stripped(build.clone()).bytes() == stripped(build.bare().with("core-ext")).bytes());
    }
}

#[test]
fn an_unused_buffer_gives_its_ram_back() {
    let [with, without] = ["9000 buffer: spare", ""]
        .map(|buffer| stripped(program(&format!("{buffer} variable n  : main 1 n +! ;"))).ram_free());
    assert_eq!(with, without);
    assert!(with > 32_000, "the interpreter's buffers are gone too, but {with} bytes are free");
}

#[test]
fn the_compiler_takes_no_room_from_a_stripped_program() {
    let many_words = r#": w ;  : grow  0 do  s\" : w .\" a line that takes some room in ROM\" cr w ;" evaluate  loop ;
        400 grow  : main w ;"#;
    assert_eq!(output("py65mon", &stripped(program(many_words))).lines().count(), 400);
    let long_word = format!(
        ": tens  10 0 do 1 postpone literal postpone + loop ; immediate  : main 0 {} . ;",
        "tens ".repeat(30)
    );
    assert_eq!(output("py65mon", &stripped(program(&long_word))), "300 ");
}

#[test]
fn a_stripped_program_can_fill_both_rom_and_ram() {
    let build = |rom: u32, ram: u32| {
        let source = format!(
            ">rom create low 28000 allot  create high {rom} allot 65 c, >ram  create work {ram} allot
             : main  high {rom} + c@ work {ram} + 1- c!  work {ram} + 1- c@ emit  low c@ work c! ;"
        );
        stripped(program(&source).board("hb6502"))
    };
    let roomy = build(1000, 1000);
    let full = build(1000 + roomy.rom_free() - 8, 1000 + roomy.ram_free());
    assert!(full.rom_free() <= 16 && full.ram_free() == 0, "{} {}", full.rom_free(), full.ram_free());
    assert_eq!(output("hb6502", &full), "A");
}

#[test]
fn a_stripped_c64_program_can_use_the_systems_arithmetic() {
    let folder = Folder::new().with("main.fs", ": main  11 12 2 */ emit  1 . ;");
    for level in crate::command::LEVELS {
        folder
            .succeed(&format!("build main.fs --board c64 --entry main --strip --optimize {level} -o a.prg"));
        assert_eq!(folder.succeed("run a.prg --board c64").stdout.to_uppercase().trim(), "B1");
    }
}
