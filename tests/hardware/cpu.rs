//! The simulated CPUs against their data sheets, and stores to a device on an NMOS 6502.

use kiln_forth::{Computer, Stop};

use super::{NMOS, Variant, built};
use crate::support::LEVELS;

/// Runs some code at $F100 up to its BRK or its halt.
fn run(board: &str, code: &[u8]) -> Computer {
    let mut rom = vec![0xEA; 0xF00];
    let halt = (0xF101 + code.len() as u16).to_le_bytes();
    rom[..code.len() + 4].copy_from_slice(&[code, &[0x78, 0x4C], &halt].concat());
    rom[0xEFC..0xEFE].copy_from_slice(&[0x00, 0xF1]);
    let mut computer = Computer::new(board, &rom).unwrap();
    assert!(matches!(computer.run(10_000), Stop::Halted { .. }));
    computer
}

#[test]
fn cycles_are_those_of_the_data_sheets() {
    // After `ldx #$20` and a store of 0 at $00.
    let cycles = |board: &str, code: &[u8]| {
        let [with, without] =
            [code, &[]].map(|code| run(board, &[&[0xA2, 0x20, 0xA9, 0, 0x85, 0], code].concat()).cycles());
        with - without
    };
    let cmos: [(&[u8], u64); 8] = [
        (&[0x80, 0], 3),
        (&[0x1E, 0x00, 0x03], 6),
        (&[0x1E, 0xF0, 0x03], 7),
        (&[0xFE, 0x00, 0x03], 7),
        (&[0xFE, 0xF0, 0x03], 7),
        (&[0x0F, 0, 0], 6),
        (&[0x8F, 0, 0], 5),
        (&[0xF8, 0x69, 1], 5),
    ];
    cmos.into_iter().for_each(|(code, count)| assert_eq!(cycles("py65mon", code), count, "{code:02X?}"));
    assert_eq!([0x00, 0xF0].map(|low| cycles("searle", &[0x1E, low, 0x03])), [7, 7]);
    assert_eq!(cycles("c65", &[0x80, 0]), 4);
}

#[test]
fn decimal_flags_are_those_of_each_cpu() {
    // A, the operand and the carry in; the result and the flags NV....ZC out, for NMOS and for CMOS.
    let cases = [
        (0x69, [0x24, 0x56, 0], [0x80, 0xC0], [0x80, 0xC0]),
        (0x69, [0x99, 0x01, 0], [0x00, 0x81], [0x00, 0x03]),
        (0x69, [0x79, 0x00, 1], [0x80, 0xC0], [0x80, 0xC0]),
        (0x69, [0x80, 0x80, 0], [0x60, 0x43], [0x60, 0x41]),
        (0xE9, [0x00, 0x01, 1], [0x99, 0x80], [0x99, 0x80]),
        (0xE9, [0x00, 0x21, 1], [0x79, 0x80], [0x79, 0x00]),
        (0xE9, [0x80, 0x01, 1], [0x79, 0x41], [0x79, 0x41]),
    ];
    for (opcode, [own, operand, carry], nmos, cmos) in cases {
        for (board, expected) in [("searle", nmos), ("py65mon", cmos)] {
            let code = [0xF8, 0x18 + 0x20 * carry, 0xA9, own, opcode, operand, 0x85, 0, 0x08, 0x68, 0x85, 1];
            let computer = run(board, &code);
            assert_eq!([computer.peek(0), computer.peek(1) & 0xC3], expected, "{board}: {code:02X?}");
        }
    }
}

#[test]
fn an_nmos_cpu_reads_before_an_indexed_store() {
    // Timer 1 runs out, and its flag is still set after a store to its low byte, unless that was read.
    let start = [0xA9, 0, 0x8D, 0x04, 0x60, 0x8D, 0x05, 0x60, 0xEA, 0xEA, 0xA2, 0x04];
    let is_set =
        |board: &str, store: [u8; 3]| run(board, &[&start[..], &store].concat()).peek(0x600D) & 0x40 != 0;
    let nmos = Variant::of("eater", &[NMOS]);
    assert!(is_set(&nmos.path(), [0x8D, 0x04, 0x60]) && !is_set(&nmos.path(), [0x9D, 0x00, 0x60]));
    assert!(is_set("eater", [0x9D, 0x00, 0x60]));
}

#[test]
fn a_byte_that_is_stored_to_a_device_is_one_access() {
    let source = ": expire  0 $6004 c! 0 $6005 c!  1 ms ;  : flag  $600d c@ $40 and . ;
        : plain ( c-addr -- )  expire 7 swap c! flag ;  : indexed ( u -- )  expire 7 swap 15 and $6000 + c! flag ;
        : field ( c-addr -- )  expire 7 swap 4 + c! flag ;  : row ( c-addr u -- )  expire bounds do 7 i c! loop flag ;";
    let board = Variant::of("eater", &[NMOS]);
    let calls = "$6004 plain 4 indexed $6000 field $6004 1 row  expire 7 $6004 c! flag";
    for level in LEVELS {
        let build = board.build().optimize(level).source("t.fs", source);
        let mut console = crate::support::Console::boot(&board.path(), &built(&build));
        assert_eq!(console.run(calls), "64 64 64 64 64", "{level:?}");
    }
    assert_eq!(board.boot(|build| build).run(&format!("{source}\n{calls}")), "64 64 64 64 64");
}
