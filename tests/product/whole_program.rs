//! What the optimiser gains by seeing all of a stripped program, and where it must hold back.

use insta::assert_snapshot;
use kiln_forth::{Build, Optimize};

use crate::command::Folder;
use crate::support::{self, built};

/// The code of the words that have any, as `--explain` gives it.
fn listing(source: &str, flags: &str) -> String {
    let folder = Folder::new().with("main.fs", source);
    let said =
        folder.succeed(&format!("build main.fs --entry main --strip --bare --with core-ext {flags}")).stderr;
    let lines = said.split("main.bin: ").next().unwrap().lines();
    lines
        .filter(|line| !line.contains("dropped") && !line.ends_with(" data"))
        .map(|line| format!("{line}\n"))
        .collect()
}

fn code(source: &str) -> String {
    listing(source, "--explain=code")
}

fn output(board: &str, build: Build) -> String {
    support::turnkey_output(board, &built(&build.board(board).entry("main").strip()))
}

#[track_caller]
fn assert_prints(source: &str, expected: &str) {
    for level in support::LEVELS {
        let build = support::benchmark_system().optimize(level).source("main.fs", source);
        assert_eq!(output("py65mon", build), expected, "{level:?}");
    }
}

/// Each has a word `main`, and shows the passes of its name.
const LISTINGS: [(&str, &str); 9] = [
    (
        "variables",
        "0 value from  variable sum  : main  $3000 to from  begin  from c@ dup sum +!  from 1+ to from  0= until ;",
    ),
    (
        "tables",
        "create queue 40 cells allot  : main  $f004 c@ dup cells queue +  dup @ swap cell+ !  $f001 c! ;",
    ),
    (
        "arguments",
        ": scale ( u u -- u )  lshift 1+ ; never-native  : main  $f004 c@ 3 scale  $f004 c@ 3 scale + $f001 c! ;",
    ),
    ("unrolling", "create row 3 allot  : main  begin  3 0 do  $f004 c@ row i + c!  loop  again ;"),
    ("pages", "create sheet 1000 allot  : main  1000 0 do  0 sheet i + c!  loop ;"),
    ("narrowing", ": main  begin  $f004 @ 100 min 0 ?do  i $f001 c!  loop  again ;"),
    ("funnels", ": main  $f004 @ 3 lshift  $f006 @ 13 rshift or  $f008 ! ;"),
    (
        "bits",
        ": main  $f004 @ begin  dup 1 and if  1 rshift $a001 xor  else  1 rshift  then  dup $f001 c!  again ;",
    ),
    (
        "sums",
        "create row 4 allot  0 row c!  : main  $f004 c@ row c!  row c@ $f004 c@ +  $f005 c@ $f006 c@ + +  $f008 ! ;",
    ),
];

#[test]
fn listings_of_each_pass() {
    for (name, source) in LISTINGS {
        assert_snapshot!(name, format!("{source}\n\n{}", listing(source, "--explain=ir")));
    }
}

#[test]
fn what_cannot_change_is_called_or_read_directly() {
    let words =
        ": up 1+ ;  : down 1- ;  defer step  ' up is step  5 value five  create moves ' up , ' down ,";
    let main = ": main  0 99 0 do  step five +  i 1 and cells moves + @ execute  loop  $f001 c! ;";
    let fixed = code(&format!("{words} {main}"));
    let main_of = |code: &str| code.split("\nmain").nth(1).unwrap().to_owned();
    assert!(["step", "five", "execute"].iter().all(|name| !main_of(&fixed).contains(name)), "{fixed}");
    let changes = ": change  ['] down is step  6 to five  ['] up moves cell+ ! ;";
    let open = code(&format!("{words} {changes} {}", main.replace("0 99", "key if change then 0 99")));
    assert!(["step", "five", "execute"].iter().all(|name| main_of(&open).contains(name)), "{open}");
}

#[test]
fn a_change_is_seen_however_it_is_made() {
    let changes = [
        "['] v >body 7 swap !",
        "7 cell-of-v !",
        "7 ['] v >body put",
        "7 holder @ !",
        "seven ['] v >body 2 move",
        "7 ['] v >body ['] ! execute",
        "7 cell-of-v ['] put catch drop",
        "7 cell-of-v 2* 1 rshift !",
    ];
    for change in changes {
        let source = format!(
            "1 value v  ' v >body constant cell-of-v  variable holder  cell-of-v holder !  create seven 7 ,
            : put ! ; never-native  : main  v .  {change}  v . ;"
        );
        assert_prints(&source, "1 7 ");
    }
}

#[test]
fn a_row_of_variables_stays_a_row_if_the_program_steps_along_it() {
    let source = "variable a  variable b  variable c
        : main  1 a !  2 b !  3 c !  3 0 do  a i cells + @ .  loop  b @ c @ + . ;";
    assert_prints(source, "1 2 3 5 ");
}

#[test]
fn an_index_may_be_negative_within_a_table_or_lead_to_another() {
    let source =
        "create table 10 c, 11 c, 12 c, 13 c, 14 c,  create far 600 allot  create other 99 c, 0 , 0 ,
        create third 7 c, 0 , 0 ,  variable gap  : apart  swap - gap ! ; never-native
        : main  3 -2 do  table 2 + i + c@ .  loop  third other apart  third gap @ + c@ .  1 far c! ;";
    assert_prints(source, "10 11 12 13 14 99 ");
}

#[test]
fn the_last_table_can_grow_on_the_board() {
    let source = "create squares 0 , 1 , 4 ,  : main  200 3 do  i i * ,  loop  200 0 do  squares i cells + @ .  99 +loop ;";
    assert_prints(source, "0 9801 -26332 ");
}

#[test]
fn a_variable_is_up_to_date_where_an_exception_is_caught() {
    let source = "variable count  variable zero
        : work  9 0 do  1 count +!  i 4 = if  1 zero @ / count !  then  loop ;
        : main  0 zero !  ['] work catch .  count @ . ;";
    assert_prints(source, "-10 5 ");
}

#[test]
fn depth_counts_the_cells_that_are_in_registers() {
    let source = ": count-them ( x -- x u )  depth ; never-native  : main  1 2 3 count-them . . . . ;";
    assert_prints(source, "3 3 2 1 ");
}

#[test]
fn recursion_through_a_deferred_word_works() {
    let source = "defer odd?  : even? dup if 1- odd? else drop true then ;
        :noname dup if 1- even? then ; is odd?  : main  9 0 do  i even? .  loop ;";
    assert_prints(source, "-1 0 -1 0 -1 0 -1 0 -1 ");
}

#[test]
fn a_cell_that_a_handler_may_change_is_read_as_often_as_the_source_says() {
    let source = "require interrupts  variable count  : bump 1 count +! ;  ' bump on-irq
        : main  begin  count shared@ $6000 c!  again ;";
    let code = listing(source, "--explain=code --board hb6502");
    let main = code.split("\nmain").nth(1).unwrap();
    assert_eq!(main.lines().filter(|line| line.ends_with(" count+1")).count(), 2, "{code}");
}

/// The operands of each size from a byte to a cell, with those at the edges.
fn operands() -> Vec<u16> {
    let mut rng = fastrand::Rng::with_seed(1);
    let random = (0..32).map(|index| rng.u16(..) >> (index % 4 * 3));
    [0, 1, 2, 127, 128, 129, 255, 256, 257, 0x7fff, 0x8000, 0xff00, 0xffff]
        .into_iter()
        .chain(random)
        .collect()
}

#[test]
fn each_form_of_the_arithmetic_gives_what_rust_does() {
    let numbers = operands();
    let mut sum = 0u16;
    for (&a, &b) in numbers.iter().flat_map(|a| numbers.iter().map(move |b| (a, b))) {
        let (product, divisor) = (u32::from(a) * u32::from(b), u32::from(b.max(1)));
        let long = (u32::from(a) % divisor) << 16 | u32::from(a ^ b);
        let signed = i32::from(a.cast_signed());
        let natural = i32::from((b >> 1).max(1));
        let results = [
            product >> 16,
            product,
            product,
            u32::from(a & 255) * u32::from(b & 255),
            u32::from(a) / divisor,
            u32::from(a) % divisor,
            long / divisor,
            long % divisor,
            signed.div_euclid(natural) as u32,
            signed.rem_euclid(natural) as u32,
        ];
        sum = results.iter().fold(sum, |sum, &result| sum.rotate_left(1).wrapping_add(result as u16));
    }
    let source = format!(
        "create numbers {}  variable sum  : add  sum @ dup 2* swap 0< - + sum ! ;
        : try {{: a b :}}  a b um* add add  a b * add  a 255 and b 255 and * add
          b dup 0= - a 0 2 pick um/mod add dup add  a b xor swap rot um/mod add add
          a b 1 rshift 1 max /mod add add ;
        : main  {count} 0 do  {count} 0 do  numbers j cells + @  numbers i cells + @  try  loop loop  sum @ u. ;",
        numbers.iter().map(|number| format!("{number} ,\n")).collect::<String>(),
        count = numbers.len()
    );
    for (board, level) in
        ["py65mon", support::NMOS].into_iter().flat_map(|board| support::LEVELS.map(|level| (board, level)))
    {
        let build = support::benchmark_system().optimize(level).source("main.fs", &source);
        assert_eq!(output(board, build), format!("{sum} "), "{board} {level:?}");
    }
    let routines = |level| listing(&source, &format!("--with locals --explain=code --optimize {level}"));
    let (quick, short) = (routines("speed"), routines("size"));
    assert!(
        ["multiply_bytes", "multiply_long", "divide_long"]
            .iter()
            .all(|name| quick.contains(&format!("quick_{name}"))),
        "{quick}"
    );
    assert!(
        ["multiply_long", "divide_long"].iter().all(|name| short.contains(&format!("short_{name}"))),
        "{short}"
    );
}

#[test]
fn repeated_code_is_shared_at_size() {
    let size = |count: usize| {
        let source = format!(
            "variable seed  : main  {} ;",
            "seed @ dup 7 lshift xor $f004 c@ + dup seed ! $f001 c!\n".repeat(count)
        );
        built(&Build::new().bare().optimize(Optimize::Size).source("main.fs", &source).entry("main").strip())
            .rom_used()
    };
    assert!(size(20) - size(10) <= 10 * 6, "{} and {}", size(10), size(20));
}

#[test]
fn an_argument_is_not_taken_for_a_constant_in_a_loop_that_is_entered_in_its_middle() {
    let source =
        ": twice ( n -- n )  3 ahead begin [ swap ] swap 2* swap then  1- dup 0= until  drop ; never-native
        : main  13 twice .  13 twice . ;";
    assert_prints(source, "52 52 ");
}
