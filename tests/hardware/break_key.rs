//! Ctrl-C, at any moment.

use kiln_forth::{Optimize, Stop};

use super::{NMOS, Variant, assert_no_warnings, pass};
use crate::support::Console;

/// Starts a line, and presses the break key after some cycles.
#[track_caller]
fn interrupt(console: &mut Console, line: &str, cycles: u64) {
    console.computer.type_text(&format!("{line}\n"));
    pass(&mut console.computer, cycles);
    let output = console.send(b"\x03");
    assert!(output.ends_with("interrupted\n"), "{line}, after {cycles} cycles: {output}");
    assert_eq!(console.stop, Stop::WaitingForInput);
}

#[test]
fn it_stops_any_kind_of_runaway_word() {
    let source = ": spin begin again ;  : chatter begin 42 emit again ;  : count-up 0 begin 1+ again ;
        : stubborn begin ['] count-up catch drop again ;  : mute ['] drop output ! chatter ;";
    for (board, level) in
        [("hb6502-diode", Optimize::Speed), ("eater", Optimize::None), ("eater", Optimize::Size)]
    {
        let mut console = Variant::of(board, &[]).boot(|build| build.optimize(level).source("t.fs", source));
        console.run(": kept 42 ;");
        for line in ["spin", "chatter", "1 2 stubborn", "mute", "60000 ms", "key", ": open [ spin"] {
            interrupt(&mut console, line, 200_000);
            assert_eq!(console.run("depth . kept ."), "0 42", "{line}");
        }
        assert_no_warnings(&console.computer, board);
    }
}

/// `churn` defines and forgets words of every kind for ever, and checks each.
const CHURN: &str = r#": maker create , does> @ ;
variable block
: round s" marker m  : a 1 if 2 then ;  3 value b  variable c  defer d  4 maker e  create f 300 allot" evaluate
  s" 5 c !  ' a is d  6. 2value g  get-order set-order  40 allocate throw free throw  m" evaluate ;
: churn begin round again ;
: count-name ( n nt -- n+1 true ) drop 1+ true ;
: #names 0 ['] count-name forth-wordlist traverse-wordlist ;
: lost? ( n nt -- n' true ) dup name>string find-name <> - true ;
: #lost 0 ['] lost? forth-wordlist traverse-wordlist ;
: try ( "name" -- ) parse-name find-name ?dup if name>interpret execute else 0 then ;
: whole? try dup 0= swap rot = or ;
: address? try dup 0= swap here 1+ over - 400 u< nip or ;"#;

#[test]
fn it_leaves_the_dictionary_whole_wherever_it_strikes() {
    let mut rng = fastrand::Rng::with_seed(6);
    for board in [Variant::of("hb6502-diode", &[]), Variant::of("hb6502-diode", &[NMOS])] {
        let mut console = board.boot(|build| build);
        console.run(CHURN);
        let state = "#names . #lost . here u.";
        let before = console.run(state);
        for _ in 0..400 {
            console.run("marker clean");
            let cycles = rng.u64(10_000..400_000);
            interrupt(&mut console, "churn", cycles);
            let checks = "2 whole? a  3 whole? b  address? c  address? f  and and and .  : z 7 ; z .";
            assert_eq!(console.run(checks), "-1 7", "after {cycles} cycles");
            assert_eq!(console.run("99 allocate throw free .  clean"), "0", "after {cycles} cycles");
            assert_eq!(console.run("here u."), before.rsplit(' ').next().unwrap(), "after {cycles} cycles");
        }
        assert_eq!(console.run(state), before);
    }
}

#[test]
fn it_drops_what_was_typed_ahead_and_can_be_turned_off() {
    let mut console = Variant::of("hb6502-diode", &[]).boot(|build| build.with("interrupts"));
    interrupt(&mut console, "60000 ms\n1 2 3", 100_000);
    assert_eq!(console.run("depth .  -1 break-key !"), "0");
    assert!(console.send(b"key .\r\x03").ends_with("3  ok\n"));
}

#[test]
fn a_second_press_removes_a_runaway_handler() {
    let mut console = Variant::of("eater", &[]).boot(|build| build.with("tick"));
    console.run(": stuck begin again ;  ' stuck 500 every");
    pass(&mut console.computer, 1_000_000);
    console.computer.send(b"\x03");
    pass(&mut console.computer, 100_000);
    assert_eq!(console.computer.take_output(), b"");
    assert_eq!(console.send(b"\x03"), "error: interrupt handler: interrupted\n");
    assert_eq!(console.run("1000 ms 1 ."), "1");
}

#[test]
fn a_polled_console_sees_it_wherever_it_looks() {
    let mut console = Variant::of("hb6502", &[]).boot(|build| build.with("tick"));
    console.run(": spin begin again ;  : chatter begin 42 emit again ;  : ask begin key? drop again ;");
    for line in ["chatter", "ask", "60000 ms", "key", "start-ticks spin"] {
        interrupt(&mut console, line, 200_000);
        assert_eq!(console.run("depth ."), "0", "{line}");
    }
    console.run("-1 break-key !");
    assert!(console.send(b"key .\r\x03").ends_with("3  ok\n"));
}
