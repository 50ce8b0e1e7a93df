//! The shape of the resident compiler's code. tests/forth/compiler.fs tests what that code does.

use crate::support::{self, Console};

const JSR: u8 = 0x20;
const JMP: u8 = 0x4c;
const RTS: u8 = 0x60;

/// A prompt that compiles without stack checks, and knows `big`, a word of 37 bytes.
fn prompt() -> Console {
    let mut console = Console::default();
    console.run("true uf-strip !  99 nc-limit !  : big 1+ 1+ 1+ 1+ 1+ 1+ ;  24 nc-limit !");
    console
}

/// The machine code of a definition with this body.
fn code(console: &mut Console, body: &str) -> Vec<u8> {
    let ends = console.run(&format!(":noname {body} ; u. here u."));
    let ends: Vec<u16> = ends.split(' ').map(|number| number.parse().unwrap()).collect();
    (ends[0]..ends[1]).map(|address| console.computer.peek(address)).collect()
}

fn instruction(console: &mut Console, opcode: u8, word: &str) -> Vec<u8> {
    let [low, high] = console.run(&format!("' {word} u.")).parse::<u16>().unwrap().to_le_bytes();
    vec![opcode, low, high]
}

#[test]
fn a_last_call_becomes_a_jump() {
    let console = &mut prompt();
    let expected = [instruction(console, JSR, "big"), instruction(console, JMP, "big")].concat();
    assert_eq!(code(console, "big big"), expected);
    assert_eq!(console.run(": down dup 0= if exit then 1- recurse ;  30000 down ."), "0");
}

#[test]
fn words_are_inlined_up_to_the_limit() {
    let console = &mut prompt();
    console.run("99 nc-limit !");
    let inlined = code(console, "1+ 1+ 1+ 1+ 1+ 1+");
    assert_eq!(inlined.last(), Some(&RTS));
    console.run(&format!("{} nc-limit !", inlined.len() - 1));
    assert_eq!(code(console, "big"), inlined);
    console.run("-1 nc-limit +!");
    assert_eq!(code(console, "big"), instruction(console, JMP, "big"));
    console.run("0 nc-limit !");
    assert_eq!(code(console, "drop"), instruction(console, JMP, "drop"));
}

#[test]
fn a_word_can_overrule_the_limit() {
    let console = &mut prompt();
    console.run(": never drop ; never-native  : always 1+ 1+ 1+ 1+ 1+ 1+ ; always-native");
    assert_eq!(code(console, "never"), instruction(console, JMP, "never"));
    let inlined = code(console, "1+ 1+ 1+ 1+ 1+ 1+");
    console.run("0 nc-limit !");
    assert_eq!(code(console, "always"), inlined);
}

#[test]
fn literals_and_tests_are_fused_with_the_next_word() {
    let console = &mut prompt();
    console.run("variable v  300 constant c");
    for (first, second) in
        [("300", "+"), ("c", "and"), ("v", "@"), ("v", "!"), ("300 <", "if then"), ("=", "if then")]
    {
        let fused = code(console, &format!("{first} {second}"));
        let apart = code(console, first).len() - 1 + code(console, second).len();
        assert!(
            fused.len() + 8 <= apart,
            "`{first} {second}` takes {} bytes, and {apart} apart",
            fused.len()
        );
    }
}

#[test]
fn uf_strip_leaves_out_the_checks() {
    let console = &mut prompt();
    let stripped = code(console, "drop");
    console.run("false uf-strip !");
    let checked = code(console, "drop");
    assert_eq!((stripped.len(), checked[0], &checked[3..]), (2, JSR, &stripped[..]));
}

#[test]
fn the_benchmarks_give_their_checksums() {
    for line in support::one_in(3, support::read("benches/peers.tsv").lines().skip(1)) {
        let cells: Vec<_> = line.split('\t').collect();
        let source = support::read(format!("benches/{}.fs", cells[0]));
        let mut typed = Console::default();
        typed.run(&format!("true uf-strip !\n{source}"));
        for mut console in [typed, Console::with_source(&source)] {
            assert_eq!(console.run("bench u."), cells[1], "{}", cells[0]);
        }
    }
}
