//! The build-time generators as `--explain` shows them: fallbacks, warnings, devices and listings.
//!
//! tests/forth/ and tests/files/differential/ test what their code does.

use insta::assert_snapshot;
use kiln_forth::{Build, Stop};

use crate::command::Folder;
use crate::support::{self, Console, LEVELS};

const UNCHECKED: &str = "true uf-strip !\n";

/// What a build says, up to the sizes of the image.
fn report(source: &str, flags: &str) -> String {
    let folder = Folder::new().with("main.fs", source);
    let said = folder.succeed(&format!("build main.fs --bare --with core-ext {flags}")).stderr;
    said.split("main.bin: ").next().unwrap().to_owned()
}

/// The offset and the text of each instruction of `f`, defined with this body after `before`.
fn instructions(before: &str, body: &str, board: &str) -> Vec<(u16, String)> {
    let report = report(&format!("{before}\n: f {body} ;"), &format!("--explain=code --board {board}"));
    let mut lines = report.lines().skip_while(|line| !line.starts_with("f "));
    assert!(lines.next().unwrap().ends_with(" speed"), "{report}");
    let parts = lines.map(|line| line.trim().split_once("  ").unwrap());
    parts.map(|(offset, text)| (offset.parse().unwrap(), text.to_owned())).collect()
}

fn count(code: &[(u16, String)], text: &str) -> usize {
    code.iter().filter(|(_, own)| own.contains(text)).count()
}

/// The report of `--explain` with N for each size, which any tuning may change.
fn without_sizes(report: &str) -> String {
    let end = report.find("bytes").unwrap() + "bytes".len();
    let hide = |line: &str| format!("{}    N{}\n", &line[..end - 5], &line[end..]);
    report.lines().take(1).map(|line| format!("{line}\n")).chain(report.lines().skip(1).map(hide)).collect()
}

#[test]
fn explain_gives_each_word_its_effect_and_generator() {
    let source = "variable total  5 constant five  0 value level  defer hook
: add ( n -- )  total +! ;
: pair ( -- n n )  five dup ;
: maybe ( n -- n true | false )  dup if true then ;
: fail ( -- )  1 throw ;
: scaler ( n \"name\" -- )  create ,  does> @ * ;
3 scaler triple
optimize-none  : plain ( n -- n )  1+ ;
optimize-size  : small ( n -- )  dup add triple dup add five * . ;
optimize-speed  : fast ( n -- n )  plain 1+ ;";
    assert_snapshot!(without_sizes(&report(source, "--explain")));
}

#[test]
fn explain_gives_the_reason_for_each_fallback() {
    let source = ": skip  r> drop ;
: cut-short  1 skip 2 ;
: jump  >r ;
: uneven  if 1 >r then 2 ;
: index  i ;
: lender  3 0 do index . loop ;
: marked  [ here ] literal ;
: laid  1 [ $e8 c, ] ;
: assembled  1 [ inx, ] ;
code twice  lsb asl,x msb rol,x ;code
: caller ( n -- i*x )  twice marked laid cut-short ;";
    let [speed, size] = ["speed", "size"]
        .map(|level| report(source, &format!("--with assembler --explain --optimize {level}")));
    assert_snapshot!(without_sizes(&speed));
    assert_eq!(size.matches("because").count(), speed.matches("because").count(), "{size}");
}

#[test]
fn wrong_depths_get_warnings_at_every_level() {
    let source = ": more ( a b -- c )  swap ;
: fewer ( a -- b )  + ;
: uneven ( flag -- n )
  if 1 2 else 3 then ;
: exits ( n -- n )  dup if exit then drop ;
: no-comment  if 1 then ;";
    let warnings = report(source, "");
    assert_snapshot!(warnings);
    for level in ["none", "size"] {
        assert_eq!(report(source, &format!("--optimize {level}")), warnings, "{level}");
    }
}

#[test]
fn right_comments_get_no_warning() {
    let source = ": passes ( a b -- a b' )  1+ ;
: doubles ( d n -- d )  0 d+ ;
: named ( n \"name\" -- )  constant ;
: either ( n -- n true | false )  dup if true then ;
: any ( i*x n -- )  0 ?do drop loop ;
: fails ( n -- n )  dup 0< if  drop -1 throw  then ;
: leaves ( n -- n )  dup 0< if  drop quit  then  dup 0= if  drop bye  then ;
: tested ( n -- )  ?dup if . then ;
: factorial ( n -- n )  dup 1 > if  dup 1- recurse *  then ;
: plain ( just a remark )  1 ;";
    assert_eq!(report(source, ""), "");
}

#[test]
fn listings_of_small_words() {
    let source = "true uf-strip !  $2000 here - allot  variable total  create flags 200 allot
: add ( n -- )  total +! ;
: digit? ( char -- flag )  48 58 within ;
: clear ( -- )  200 0 do  0 flags i + c!  loop ;
: tenfold ( n -- n )  10 * ;
: gcd ( u u -- u )  begin ?dup while  tuck mod  repeat ;
: add-digit ( char -- )  dup digit? if  48 - add  else  drop  then ;
false uf-strip !
: checked ( n n -- n )  - 2/ ;";
    assert_snapshot!(report(source, "--explain=ir"));
}

#[test]
fn each_device_access_is_made_once_and_in_order() {
    // Each body, and its accesses: r or w, and the register of the VIA.
    let cases = [
        ("port c@ drop  port c@ drop", "r0 r0"),
        ("1 port c!  1 port c!  0 port c!  0 port 1+ c!", "w0 w0 w0 w1"),
        ("port c@  port 1+ c@ swap -  port c@ +", "r0 r1 r0"),
        ("port 1+ c@  port c@ 8 lshift or", "r1 r0"),
        ("port c@ dup + dup *", "r0"),
        ("port c@ 0 and  port @ 255 and  port @ 8 rshift", "r0 r0 r1 r0 r1"),
        ("5 port c!  port c@", "w0 r0"),
        ("port c@ port c!", "r0 w0"),
        ("port c@ 1+ port c!  port c@ 2* port c!", "r0 w0 r0 w0"),
        ("$1234 port 4 + !", "w4 w5"),
        ("port c@  7 port 1+ c!  a @ + a !", "r0 w1"),
        ("port c@ port 1+ c@  port 2 + c! port 3 + c!", "r0 r1 w2 w3"),
        ("port c@ swap if a ! else drop then", "r0"),
        ("peek peek swap poke poke", "r0 r0 w1 w1"),
    ];
    let before = "$6000 constant port  variable a  : peek port c@ ;  : poke port 1+ c! ;";
    let access = |(_, text): &(u16, String)| {
        let (mnemonic, register) = text.split_once(" $600")?;
        let changes = ["inc", "dec", "asl", "lsr", "rol", "ror"].contains(&mnemonic);
        let kind = if changes {
            "rw"
        } else if mnemonic.starts_with("st") {
            "w"
        } else {
            "r"
        };
        Some(format!("{kind}{register}"))
    };
    for (body, expected) in cases {
        let accesses: Vec<String> = instructions(before, body, "hb6502").iter().filter_map(access).collect();
        assert_eq!(accesses.join(" "), expected, "{body}");
    }
}

#[test]
fn the_console_sees_every_access_by_constant_or_by_pointer() {
    let source = "$f001 constant out  $f004 constant in  variable out'  variable in'  out out' !  in in' !
: direct  in c@ drop  in c@ in c@ swap out c! out c!  '-' out c! '-' out c!  3 0 do in c@ out c! loop ;
: pointed  in' @ >r  r@ c@ drop  r@ c@ r@ c@ swap out' @ c! out' @ c!  '-' out' @ 2dup c! c!
  r>  3 0 do dup c@ out' @ c! loop drop ;
: indexed  4 and $f000 + >r  r@ c@ drop  r@ c@ r@ c@ swap out c! out c!  '-' r@ 3 - 2dup c! c!
  r>  3 0 do dup c@ out c! loop drop ;
variable four  4 four !
: main  direct pointed four @ indexed bye ;";
    for (level, board) in
        LEVELS.into_iter().flat_map(|level| ["py65mon", support::NMOS].map(|board| (level, board)))
    {
        let build = Build::new().bare().board(board).optimize(level).source("main.fs", source).entry("main");
        let mut computer = kiln_forth::Computer::new(board, support::built(&build).bytes()).unwrap();
        computer.send(b"abcdefghijklmnopqr");
        assert!(matches!(computer.run(1_000_000), Stop::Break { .. }));
        assert_eq!(String::from_utf8_lossy(&computer.take_output()), "bc--defhi--jklno--pqr", "{level:?}");
    }
}

#[test]
fn a_polling_loop_reads_its_variable_every_time_round() {
    let bodies = [
        "begin ready @ until",
        "0 ready !  begin ready @ 0= while repeat",
        "ready @ drop  0 begin 1+ ready c@ 128 and until",
        "ready @ begin dup ready @ <> until",
        "100 0 do  ready @ if leave then  loop",
        "0 to go  begin go until",
        "begin ready? until",
    ];
    let before = "variable ready  0 value go  : ready? ready @ 0<> ;";
    for body in bodies {
        let code = instructions(before, body, "py65mon");
        let reads =
            |text: &str| !text.starts_with("st") && (text.ends_with(" ready") || text.ends_with(" go"));
        let back = |(offset, text): &(u16, String)| {
            let target: u16 = text.split_once(" +")?.1.parse().ok()?;
            (target <= *offset).then_some(target..*offset)
        };
        let loops: Vec<_> = code.iter().filter_map(back).collect();
        assert!(!loops.is_empty(), "{body}: {code:?}");
        for round in loops {
            assert!(
                code.iter().any(|(offset, text)| round.contains(offset) && reads(text)),
                "{body}: {code:?}"
            );
        }
    }
}

#[test]
fn a_word_can_forbid_or_demand_inlining() {
    let body = "dup 3 lshift xor dup 5 rshift + ".repeat(4);
    let before = format!(
        "{UNCHECKED}: tiny 1+ ;  : never 1+ ; never-native  : large {body} ;  : always {body} ; always-native"
    );
    let code = instructions(&before, "tiny never large always 1+", "py65mon");
    assert_eq!(["tiny", "never", "large", "always"].map(|name| count(&code, name)), [0, 1, 1, 0], "{code:?}");
    let code = instructions(&before, "9 0 do never loop", "py65mon");
    assert_eq!(count(&code, "never"), 1, "{code:?}");
}

#[test]
fn no_whole_call_is_worked_out_ahead() {
    let code = instructions(": sum  0 100 0 do i + loop ;", "sum 1+", "py65mon");
    assert!(count(&code, "bne") + count(&code, "jsr sum") > 0, "{code:?}");
}

#[test]
fn uf_strip_leaves_out_every_check() {
    let body = "+ 1 2 3 4 5 6 7 8 recurse execute -";
    let checks = |before| {
        let code = instructions(before, body, "py65mon");
        ["cpx", "need", "check_", "fault", "overflow"].map(|text| count(&code, text)).iter().sum::<usize>()
    };
    assert!(checks("") > 0);
    assert_eq!(checks(UNCHECKED), 1, "only the guard of its recursion is left");
}

#[test]
fn endless_recursion_is_reported_however_much_each_call_saves() {
    let names: Vec<String> = (0..24).map(|local| format!("l{local}")).collect();
    let (locals, sums) = (names.join(" "), "+ ".repeat(23));
    let source = format!(
        ": heavy {{: {locals} :}}\n{locals} 1+ recurse\n{locals} {sums} . ;
        : start-heavy  24 0 do i loop heavy ;
        : from-depth ( u -- n )  ?dup if  1- recurse 1+ 1-  else  ['] start-heavy catch  then ;"
    );
    let mut console = Console::with_source(&source);
    for depth in 0..30 {
        assert_eq!(console.run(&format!("{depth} from-depth .")), "-5", "from depth {depth}");
    }
}

#[test]
fn the_benchmarks_give_their_checksums_at_every_level() {
    for line in support::one_in(3, support::read("benches/peers.tsv").lines().skip(1)) {
        let cells: Vec<_> = line.split('\t').collect();
        let source = support::read(format!("benches/{}.fs", cells[0]));
        for level in LEVELS {
            let build = Build::new().bare().with("double").optimize(level).source(cells[0], &source);
            let mut console = Console::boot("py65mon", &support::built(&build));
            assert_eq!(console.run("bench u."), cells[1], "{} at {level:?}", cells[0]);
        }
    }
}
