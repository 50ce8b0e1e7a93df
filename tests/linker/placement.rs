//! Holes, files and fixed addresses.

use kiln_forth::Build;

use super::{assert_says, output, program, refusal, stripped};
use crate::command::Folder;
use crate::support::{Console, built, read};

/// 250 bytes that begin with a routine, which stores 42 at $3F00.
fn monitor() -> Vec<u8> {
    [0xa9, 42, 0x8d, 0x00, 0x3f, 0x60].into_iter().chain(6..250).collect()
}

#[test]
fn a_monitor_at_ff00_works_beside_the_prompt() {
    let board = read("kernel/boards/eater.toml")
        .replace("cpu = ", "place = [{ file = \"monitor.bin\", address = 0xFF00 }]\ncpu = ");
    let folder = Folder::new().with("monitor.bin", monitor()).with("board.toml", board);
    folder.succeed("build --board eater --place monitor.bin@FF00 -o flag.bin");
    folder.succeed("build --board board.toml -o key.bin");
    assert!(folder.read("flag.bin") == folder.read("key.bin"));
    assert_eq!(folder.read("flag.bin")[0x7f00..0x7ffa], monitor());
    let rom = built(&Build::new().board("eater").place(folder.path("monitor.bin"), 0xff00));
    assert_eq!(Console::boot("eater", &rom).run("variable v  $ff00 execute  $3f00 c@ v !  v ?"), "42");
}

#[test]
fn an_overlap_names_both_parties() {
    let folder = Folder::new().with("a.bin", [1; 256]).with("b.bin", [2; 16]);
    let folder = folder.with("table.fs", ">rom $c008 place-at create table 4 allot");
    for (arguments, parts) in [
        ("--place a.bin@C000 --place b.bin@C0F8", ["a.bin", "b.bin at $C0F8-$C107"]),
        ("--place a.bin@FF00", ["a.bin at $FF00-$FFFF", "the vector table"]),
        ("--place b.bin@EFF8", ["b.bin", "terminal"]),
        ("--place b.bin@0100", ["b.bin", "the stacks"]),
        ("--place b.bin@C000 table.fs", ["b.bin", "`table` at $C008-$C00B"]),
    ] {
        let outcome = folder.kiln(&format!("build --bare {arguments}"));
        assert_eq!(outcome.status, Some(1), "{arguments}");
        assert_says(&outcome.stderr, &parts);
    }
    assert_says(&folder.kiln("build --place a.bin").stderr, &["FILE@ADDR"]);
    assert_says(&folder.kiln("build --place none.bin@C000").stderr, &["none.bin"]);
}

#[test]
fn a_store_outside_the_program_is_an_error() {
    let error = |source| refusal(&Build::new().board("eater").source("main.fs", source));
    assert_says(&error("$60 $ff00 c!"), &["$FF00", "main.fs:1:11", "--place FILE@ADDR"]);
    assert_says(&error("$60 ' dup c!"), &["the kernel", "main.fs:1:11"]);
    assert_says(&error("1 $6000 c!"), &["$6000", "via"]);
}

#[test]
fn free_ram_keeps_what_is_stored_at_a_plain_address() {
    let source = ": mark  $7f00 $1000 do  i i !  $100 +loop ;  mark  : sum  0 $7f00 $1000 do  i @ i - or  $100 +loop ;";
    assert_eq!(Console::with_source(source).run("sum ."), "0");
}

#[test]
fn incbin_lays_a_file_and_is_a_dependency() {
    let source = ">rom create font incbin data/font.bin here font - >ram constant /font
        : main  /font .  font 299 + c@ . ;";
    let bytes: Vec<u8> = (0..300).map(|index| (index % 251) as u8).collect();
    let folder = Folder::new().with("main.fs", source).with("data/font.bin", bytes);
    folder.succeed("build main.fs --entry main --strip --emit deps -o a.bin");
    assert_eq!(folder.succeed("run a.bin").stdout, "300 48 ");
    assert_says(&String::from_utf8(folder.read("a.d")).unwrap(), &["data/font.bin"]);
    let folder = folder.with("lost.fs", "create x\nincbin none.bin");
    assert_says(&folder.kiln("build lost.fs").stderr, &["none.bin", "lost.fs:2:"]);
}

#[test]
fn code_and_data_take_an_address_or_an_alignment() {
    let source = "$a000 place-at : fixed 5 ;  256 align-to : paged 6 ;
        >rom $b000 place-at create table 7 ,  256 align-to create sines 8 , >ram
        $3000 place-at variable shared  9 shared !  256 align-to create screen 100 allot
        : low ( x -- ) 255 and . ;
        : main  hex ['] fixed u. table u. shared u.  ['] paged low sines low screen low
          $a000 execute . paged . $b000 @ . sines @ . $3000 @ . ;";
    let printed = "A000 B000 3000 0 0 0 5 6 7 8 9 ";
    assert_eq!(output("py65mon", &stripped(program(source))), printed);
    assert_eq!(Console::with_source(source).run("main"), printed.trim());
}

#[test]
fn the_system_and_its_data_flow_round_holes() {
    let board = read("kernel/boards/py65mon.toml")
        .replace("holes = [", "holes = [{ start = 0xA000, end = 0xA0FF }, { start = 0xC800, end = 0xC80F }, ")
        .replace("[ram]\n", "[ram]\nholes = [{ start = 0x2000, end = 0x20FF }]\n");
    let source = ">rom create table 5000 allot 3 , >ram  create one 4000 allot  create two 20000 allot";
    let folder = Folder::new().with("board.toml", board);
    let board = folder.path("board.toml").to_string_lossy().into_owned();
    let rom = built(&Build::new().board(&board).source("main.fs", source));
    assert!(rom.bytes()[0x2000..0x2100].iter().all(|&byte| byte == 0xff));
    let typed = "one 4000 1 fill  two 20000 2 fill  : sum  table 5000 + @ one 3999 + c@ + two c@ + ;  sum .";
    assert_eq!(Console::boot(&board, &rom).run(typed), "6");
}

#[test]
fn padding_settles_where_the_data_before_it_ends_a_page() {
    let source = ": pad-page  begin here 255 and while 0 c, repeat ;
        create before 3 ,  before 7 2constant pair
        pad-page here 151 , constant table  create after 5 ,";
    let boot = |end: u16| {
        let hole = format!("[ram]\nholes = [{{ start = 0x20F0, end = {end} }}]\n");
        let folder = Folder::new().with(
            "board.toml",
            read("kernel/boards/py65mon.toml").replace("[ram]\n", &hole).replace("65c02", "6502"),
        );
        let board = folder.path("board.toml").to_string_lossy().into_owned();
        Console::boot(
            &board,
            &built(&Build::new().board(&board).bare().with("double").source("main.fs", source)),
        )
    };
    let low_byte: u16 = boot(0x2100).run("before 255 and .").parse().expect("a number");
    for gap in 1..=3 {
        let typed = "table 255 and .  table @ .  before @ .";
        assert_eq!(boot(0x2300 - low_byte - gap).run(typed), "0 151 3");
    }
}
