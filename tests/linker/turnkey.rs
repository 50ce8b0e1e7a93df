//! Turnkey images: they hold all that runs, and little else.

use kiln_forth::{Build, Optimize};

use super::{LEVELS, output, program, stripped};
use crate::command::Folder;
use crate::support::{Console, benchmark_system, built, files, read, stem};

/// hb6502 with a ROM of this many KiB.
fn small_board(kib: usize) -> String {
    read("kernel/boards/hb6502.toml").replace("start = 0x8000", &format!("start = {}", 0x1_0000 - kib * 1024))
}

#[test]
fn hello_world_takes_at_most_300_bytes() {
    let rom = stripped(program(": main .\" Hello, world!\" cr ;"));
    assert_eq!(output("py65mon", &rom), "Hello, world!\n");
    assert!(rom.rom_used() <= 300, "{}", rom.rom_used());
    assert!(rom.bytes().iter().filter(|&&byte| byte != 0xff).count() <= 300);
}

#[test]
fn each_benchmark_prints_its_checksum_and_the_first_ten_fit_in_2_kib() {
    let checksums = read("benches/peers.tsv") + &read("benches/more/peers.tsv");
    for (index, path) in crate::support::one_in(
        3,
        [files("benches", "fs"), files("benches/more", "fs")].concat().iter().enumerate(),
    ) {
        let row = checksums.lines().find(|row| row.starts_with(&format!("{}\t", stem(path)))).unwrap();
        let build = benchmark_system().file(path).source("main.fs", ": main bench u. ;").entry("main");
        for level in [Optimize::Size, [Optimize::None, Optimize::Speed][index % 2]] {
            let rom = stripped(build.clone().optimize(level));
            assert_eq!(output("py65mon", &rom).trim(), row.split('\t').nth(1).unwrap(), "{row} {level:?}");
            let is_limited = level == Optimize::Size && path.parent().unwrap().ends_with("benches");
            assert!(!is_limited || rom.rom_used() <= 2048, "{row}: {}", rom.rom_used());
        }
    }
}

#[test]
fn dead_words_and_their_data_are_dropped() {
    let live = "create used 1 , 2 , : main used cell+ @ . ;";
    let dead = ">rom create table 3000 allot >ram  create more 500 allot  more 500 7 fill  : unused table more words ;";
    let [small, large] = [live.to_owned(), format!("{dead} {live}")].map(|source| stripped(program(&source)));
    assert_eq!(output("py65mon", &large), "2 ");
    // The code for an address depends a little on where it lies.
    assert!(small.rom_used().abs_diff(large.rom_used()) < 32);
}

#[test]
fn the_whole_language_works_at_build_time() {
    let source = r#"
        : table: create 0 ?do i dup * , loop does> swap cells + @ ;
        s" 9 table: squares" evaluate
        marker scratch  : junk 1 ;  scratch
        s" : broken nosuch ;" ' evaluate catch drop 2drop
        : twice postpone dup postpone + ; immediate
        8 allocate throw constant block  77 block !
        >rom here 5 , 6 , >ram constant pair
        : greeting s" hi " ;  greeting 2constant text
        3. 2value big   5 value small
        code three dex, 3 lda,# lsb sta,x 0 lda,# msb sta,x ;code
        : main {: | n :} 7 squares twice to n  n .  block @ .  pair cell+ @ .  text type
          big d.  6 to small small .  three .  hex 255 .  ['] abort catch . ;"#;
    for level in LEVELS {
        assert_eq!(output("py65mon", &stripped(program(source).optimize(level))), "98 77 6 hi 3 6 3 FF -1 ");
    }
}

#[test]
fn a_token_survives_in_data_that_follows_a_word_of_the_system() {
    for space in [">ram", ">rom"] {
        let source = format!(
            "{space} here 0 , >ram constant slot  : live 7 . ; ' live slot !  : main slot @ execute ;"
        );
        assert_eq!(output("py65mon", &stripped(program(&source))), "7 ");
    }
}

#[test]
fn a_word_for_definitions_is_no_entry() {
    let error = Build::new().bare().entry("exit").run().unwrap_err().to_string();
    assert!(error.contains("the entry word `exit` works only inside a definition"), "{error}");
}

#[test]
fn an_uncaught_throw_prints_its_code() {
    for (body, printed) in
        [("1 0 / drop", "error -10\n"), ("4321 throw", "error 4321\n"), ("abort", "error -1\n")]
    {
        let rom = stripped(program(&format!(": main {body} ;")).board("hb6502"));
        assert_eq!(output("hb6502", &rom), printed);
    }
    let checked = stripped(program("false uf-strip !  : main drop ;"));
    assert_eq!(output("py65mon", &checked), "error -4\n");
}

#[test]
fn a_program_that_needs_the_interpreter_keeps_it_and_says_why() {
    let rom = built(&program(": sum s\" 1 2 +\" evaluate ; : main sum . 5 throw ;").strip());
    assert_eq!(output("py65mon", &rom), "3 error 5\n");
    let warning = rom.warnings()[0].to_string();
    assert!(warning.contains("`main` reaches `sum` reaches `evaluate`"), "{warning}");
}

#[test]
fn a_stripped_program_fits_a_rom_too_small_for_the_compiler() {
    for kib in [2, 8, 16, 32] {
        let folder = Folder::new()
            .with("board.toml", small_board(kib))
            .with("main.fs", ": main 6 1 do i dup * . loop ;");
        folder.succeed("stage1 main.fs --entry main --strip --board board.toml -o main.o");
        folder.succeed("link main.o --board board.toml -o main.bin");
        assert_eq!(folder.read("main.bin").len(), kib * 1024);
        assert_eq!(folder.succeed("run main.bin --board board.toml").stdout, "1 4 9 16 25 ");
    }
}

#[test]
fn too_much_for_the_rom_is_an_error() {
    let source = ">rom create table 3000 allot >ram  : main table c@ . ;";
    let folder = Folder::new().with("board.toml", small_board(2)).with("main.fs", source);
    let outcome = folder.kiln("build main.fs --entry main --strip --board board.toml");
    assert_eq!(outcome.status, Some(1));
    assert!(
        outcome.stderr.contains("ROM is full by") && outcome.stderr.contains("`table` 3000"),
        "{}",
        outcome.stderr
    );
    assert_eq!(folder.kiln("build main.fs --strip").status, Some(2));
}

/// Source that stores the token on the stack, and source that gets it back, for word `n`.
fn hiding_place(random: &mut fastrand::Rng, n: usize) -> (String, String) {
    let space = if random.bool() { ">rom" } else { ">ram" };
    let gap = random.usize(0..5);
    let (store, fetch) = match random.usize(0..9) {
        0 => (format!("{space} create p{n} {gap} allot ,"), format!("p{n} {gap} + @")),
        1 => (format!("value p{n}"), format!("p{n}")),
        2 => (format!("defer p{n} is p{n}"), format!("action-of p{n}")),
        3 => (format!("constant p{n}"), format!("p{n}")),
        4 => (
            format!("{space} create p{n} dup c,  create q{n} 8 rshift c,"),
            format!("p{n} c@ q{n} c@ 8 lshift or"),
        ),
        5 => (format!("{space} create p{n} 1- ,"), format!("p{n} @ 1+")),
        6 => (format!("{space} here swap ,  variable p{n} p{n} !"), format!("p{n} @ @")),
        7 => (format!("2 allocate throw constant p{n} p{n} !"), format!("p{n} @")),
        _ => (format!(": d{n} create , does> @ ;  {space} d{n} p{n}"), format!("p{n}")),
    };
    (store + " >ram", fetch)
}

#[test]
fn no_token_that_is_hidden_in_data_is_dropped() {
    for seed in crate::support::one_in(3, 0..12) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let (mut source, mut main) = (String::new(), String::new());
        for n in 0..10 {
            let (store, fetch) = hiding_place(random, n);
            let token = match random.usize(0..5) {
                0 => format!(":noname {n} + ;"),
                1 => format!("private : w{n} {n} xor ; public  ' w{n}"),
                2 => format!(": w{n} {n} - ;  s\" w{n}\" forth-wordlist search-wordlist drop"),
                3 => format!(": w{n} {n} * ;  : t{n} ['] w{n} ;  t{n}"),
                _ => format!("' {}", ["negate", "invert", "abs", "2*", "cell+"][n % 5]),
            };
            source += &format!("{token} {store}\n");
            main += &format!("100 {fetch} execute . ");
        }
        let build = Build::new().bare().with("search").with("memory").with("core-ext");
        let build =
            build.source("main.fs", &format!("{source}: main {main} ;")).optimize(LEVELS[seed as usize % 3]);
        let whole = Console::boot("py65mon", &built(&build)).run("main");
        assert_eq!(output("py65mon", &stripped(build.entry("main"))).trim(), whole, "{source}");
    }
}
