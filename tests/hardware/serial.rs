//! Pasting at full baud, on each way of wiring a serial chip.

use kiln_forth::Stop;

use super::{NMOS, Variant, assert_no_warnings};
use crate::support::Console;

const LINES: u32 = 200;

const SEARLE_POLLED: &str = "interrupt = \"none\"\nflow_control = \"irq-pin\"";
const EATER_FLOW: &str = "flow_control = \"rts\"\nrts_pin = \"via.PA0\"";

/// Every line is slow to compile, and a lost or changed character spoils an echo or the total.
fn source() -> (String, u32) {
    let line =
        |n| format!("marker m  : word-{n} ( x1 -- x2 )  {n} 3 * +  dup 0< if negate then ;  word-{n} m\n");
    (format!("0\n{}u.\n", (1..=LINES).map(|n| line(n % 100)).collect::<String>()), 2 * 3 * 4950)
}

fn paste(console: &mut Console, text: &str) -> String {
    console.computer.send_at_full_baud();
    console.computer.type_text(text);
    let output = console.send(b"");
    assert_eq!(console.stop, Stop::WaitingForInput);
    output
}

fn assert_lossless(console: &mut Console, name: &str) {
    let (text, total) = source();
    let output = paste(console, &text);
    let expected = text.replace('\n', "  ok\n").replace("u.  ok", &format!("u. {total}  ok"));
    assert_no_warnings(&console.computer, name);
    assert!(output == expected, "{name}:\n{output}");
}

fn wirings() -> [Variant; 10] {
    [
        Variant::of("searle", &[]),
        Variant::wired(&[]),
        Variant::wired(&[("\"rts\"", "\"xon-xoff\""), NMOS]),
        Variant::of("hb6502-diode", &[]),
        Variant::of("hb6502-diode", &[NMOS]),
        Variant::of("hb6502-diode", &[("transmit_bug = false", "transmit_bug = true")]),
        Variant::of("eater", &[]),
        Variant::of("eater", &[(EATER_FLOW, "flow_control = \"xon-xoff\"")]),
        Variant::of(
            "searle",
            &[
                (SEARLE_POLLED, "interrupt = \"irq\"\nflow_control = \"rts\""),
                ("modules = [", "modules = [\"core-ext\"] #"),
            ],
        ),
        Variant::of(
            "searle",
            &[(SEARLE_POLLED, "interrupt = \"irq\""), ("modules = [", "modules = [\"core-ext\"] #")],
        ),
    ]
}

#[test]
fn a_paste_at_full_baud_loses_nothing() {
    for board in crate::support::one_in(2, wirings()) {
        assert_lossless(&mut board.boot(|build| build), &board.name);
    }
}

#[test]
fn a_paste_loses_nothing_while_the_tick_runs_a_handler() {
    for board in [Variant::of("hb6502-diode", &[]), Variant::of("eater", &[])] {
        let mut console = board.boot(|build| build.with("tick"));
        console.run("variable n  : work  1 n +!  10 0 do i i * drop loop ;  ' work 7 every");
        assert_lossless(&mut console, &board.name);
        assert_eq!(console.run("n shared@ 100 u> ."), "-1");
    }
}

#[test]
fn a_polled_board_loses_a_paste_and_the_simulator_says_so() {
    let mut console = Variant::of("searle", &[("\"irq-pin\"", "\"none\"")]).boot(|build| build);
    paste(&mut console, &source().0);
    let warning = console.computer.warnings()[0].to_string();
    assert!(warning.contains("the 6850 ACIA `serial` was not read in time"), "{warning}");
}

#[test]
fn with_no_flow_control_a_full_ring_is_an_error() {
    let mut console = Variant::of("hb6502-diode", &[("\"xon-xoff\"", "\"none\"")]).boot(|build| build);
    assert!(paste(&mut console, &source().0).contains("input was lost"));
    assert!(console.send(b"\x031 2 + .\r").ends_with("3  ok\n"));
}

#[test]
fn only_a_driver_that_knows_of_the_bug_can_use_a_w65c51n() {
    let polled = [("interrupt = \"irq\"\n", ""), (EATER_FLOW, "")];
    let hardware = Variant::of("eater", &polled);
    let mut console = hardware.boot(|build| build.bare());
    assert_eq!((console.run("6 7 * .").as_str(), console.greeting.as_str()), ("42", "Kiln Forth\n"));
    assert_no_warnings(&console.computer, "polled");

    let trusting = Variant::of("eater", &[polled[0], polled[1], ("bug = true", "bug = false")]);
    let console = Console::boot(&hardware.path(), &super::built(&trusting.build().bare()));
    assert_ne!(console.greeting, "Kiln Forth\n");
    assert!(console.computer.warnings()[0].to_string().contains("of the bytes to send"));
}

#[test]
fn the_console_works_with_interrupts_off() {
    let mut console = Variant::of("eater", &[]).boot(|build| build.bare().with("interrupts"));
    assert_eq!(console.run("interrupts-off\n6 7 * ."), "42");
}

#[test]
fn c65_can_be_sent_a_nul_and_counts_cycles() {
    let mut console = Variant::of("c65", &[]).boot(|build| build);
    assert!(console.send(b"key .\r\0").ends_with(" 0  ok\n"));
    let cycles = console.run(": t  $f006 c@ drop  100 ms  $f007 c@ drop  $f008 2@ ;  t d.");
    assert!(cycles.parse::<u32>().unwrap().abs_diff(100_000) < 1000, "{cycles}");
}

#[test]
fn searles_handshake_needs_the_receive_interrupt_turned_on() {
    let silent = Variant::of("searle", &[("\"irq-pin\"", "\"none\"")]);
    let mut console = Console::boot("searle", &super::built(&silent.build()));
    paste(&mut console, &source().0);
    assert!(console.computer.warnings()[0].to_string().contains("was not read in time"));
}

#[test]
fn on_hb6502_as_published_the_acia_cannot_interrupt() {
    let mut console = Console::boot("hb6502", &super::built(&Variant::of("hb6502-diode", &[]).build()));
    paste(&mut console, &source().0);
    assert!(console.computer.warnings()[0].to_string().contains("was not read in time"));
    let joined = Variant::of("hb6502", &[("interrupt = \"none\"", "interrupt = \"irq\"")]);
    assert!(joined.build().run().unwrap_err().to_string().contains("holds the interrupt line high"));
}

#[test]
fn hb6502_takes_a_whole_line_or_an_arrow_key_at_full_speed() {
    let mut console = Variant::of("hb6502", &[]).boot(|build| build);
    let line = format!("0 {}.", "1 + ".repeat(60));
    assert!(paste(&mut console, &format!("{line}\n")).ends_with(". 60  ok\n"));
    assert!(paste(&mut console, "\x1b[A\n").ends_with(". 60  ok\n"));
    assert_no_warnings(&console.computer, "hb6502");
}

#[test]
fn floating_modem_inputs_do_not_run_the_handler() {
    let calls = |driver: &str| {
        let board = Variant::of("eater", &[("console =", "driver = \"d.s\"\nconsole =")]);
        std::fs::write(board.folder.path("d.s"), driver).unwrap();
        let mut console = board.boot(|build| build.with("interrupts"));
        console.run("variable n  : bump 1 n +! ;  ' bump on-irq\n500 spaces\nn ?")
    };
    let driver = crate::support::read("kernel/drivers/acia6551.s");
    assert_eq!(calls(&driver), "0");
    assert_ne!(calls(&driver.replace("ACIA_ASKING", "UNUSED")), "0");
}

#[test]
fn a_polled_16550_holds_sixteen_bytes() {
    let polled = Variant::wired(&[("interrupt = \"irq\"\nflow_control = \"rts\"", "")]);
    for (ahead, is_whole) in [(13, true), (30, false)] {
        let mut console = polled.boot(|build| build);
        let output = paste(&mut console, &format!("99 ms\n{}7 .\n", " ".repeat(ahead - 4)));
        assert_eq!(
            (output.ends_with(" 7  ok\n"), console.computer.warnings().is_empty()),
            (is_whole, is_whole)
        );
    }
}
