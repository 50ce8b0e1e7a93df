//! Timers, interrupts and flow control, through ROMs of a few instructions.

use super::{ACIA_KEY, ENOUGH, HALT, hb6502, jmp, rom, store};
use crate::target::machine::{Computer, Stop};

const CLI: &[u8] = &[0x58];
const WAI: &[u8] = &[0xCB];
const RTI: &[u8] = &[0x40];

/// Runs `code`, with `handler` at the IRQ vector.
fn with_handler(board: &str, code: &[&[u8]], handler: &[&[u8]]) -> Computer {
    let (mut image, handler) = (rom(code), handler.concat());
    image[0x80..][..handler.len()].copy_from_slice(&handler);
    Computer::new(board, &image).unwrap()
}

/// Loops for ever after the code.
fn and_spin(code: &[&[u8]]) -> Vec<u8> {
    let code = code.concat();
    [&code[..], &jmp(0xFF00 + code.len() as u16)].concat()
}

#[test]
fn timer_1_runs_free_with_a_period_of_its_latch_plus_2() {
    let start = [store(0, 0), store(0x40, 0x600B), store(0xC0, 0x600E), store(98, 0x6004), store(0, 0x6005)];
    // inc 0; bit $6004
    let handler: &[u8] = &[0xE6, 0, 0x2C, 0x04, 0x60];
    let mut computer = with_handler("hb6502-diode", &[&and_spin(&[&start.concat(), CLI])], &[handler, RTI]);
    assert_eq!((computer.run(30 + 200 * 100 + 50), computer.peek(0)), (Stop::CycleLimit, 200));
}

#[test]
fn a_one_shot_fires_once_and_counts_on() {
    for (low, flag) in [(0x6004, 0x40), (0x6008, 0x20)] {
        let mut computer = hb6502(&[&and_spin(&[&store(100, low), &store(0, low + 1), CLI])]);
        computer.run(100);
        assert_eq!((computer.peek(0x600D), computer.peek(low + 1)), (0, 0));
        computer.run(100);
        assert_eq!((computer.peek(0x600D), computer.peek(low + 1)), (flag, 0xFF));
        computer.poke(0x600D, &[flag]);
        computer.run(200_000);
        assert_eq!(computer.peek(0x600D), 0);
    }
}

#[test]
fn timer_1_can_drive_pb7() {
    let mut computer =
        hb6502(&[&and_spin(&[&store(0xC0, 0x600B), &store(0xFE, 0x6004), &store(0, 0x6005), CLI])]);
    computer.take_pin_changes();
    computer.run(3000);
    let rises: Vec<_> =
        computer.take_pin_changes().into_iter().filter(|change| change.ports.high == 0x80).collect();
    assert!((rises[5].cycle - rises[1].cycle).abs_diff(4 * 512) < 3, "{rises:?}");
}

#[test]
fn irq_waits_for_cli_and_one_more_instruction() {
    let fire = [store(0, 0), store(0xA0, 0x600E), store(0, 0x6008), store(0, 0x6009)].concat();
    let inc: &[u8] = &[0xE6, 0];
    let mut computer = hb6502(&[&fire, inc, inc, CLI, inc, inc, HALT]);
    assert_eq!((computer.run(ENOUGH), computer.peek(0)), (Stop::Halted { address: 0xFF81 }, 3));
}

#[test]
fn wai_sleeps_until_an_interrupt_or_for_good() {
    let fire = [store(0xA0, 0x600E), store(0, 0x6008), store(0x10, 0x6009)].concat();
    let mut computer = hb6502(&[&fire, WAI, HALT]);
    assert_eq!(computer.run(ENOUGH), Stop::Halted { address: 0xFF11 });
    assert!((0x1000..0x1040).contains(&computer.cycles()));
    assert_eq!(hb6502(&[WAI]).run(ENOUGH), Stop::Halted { address: 0xFF00 });
}

#[test]
fn a_rom_that_only_watches_memory_gets_its_input_by_interrupt() {
    // lda status; lda data; sta data
    let echo: &[u8] = &[0xAD, 0x01, 0x42, 0xAD, 0x00, 0x42, 0x8D, 0x00, 0x42];
    for wait in [&[0xA5, 0][..], WAI] {
        let code = [&store(0x09, 0x4202), CLI, wait, &jmp(0xFF06)];
        let mut computer = with_handler("hb6502-diode", &code, &[echo, RTI]);
        assert_eq!(computer.run(ENOUGH), Stop::WaitingForInput);
        computer.send(b"abc");
        assert_eq!((computer.run(ENOUGH), computer.take_output()), (Stop::WaitingForInput, b"abc".to_vec()));
    }
}

#[test]
fn a_sender_runs_on_for_three_characters_after_rts() {
    // lda status; and #8; beq back; ldx data; inc 0
    let count: &[u8] = &[0xAD, 0x01, 0x50, 0x29, 0x08, 0xF0, 0xF9, 0xAE, 0x00, 0x50, 0xE6, 0];
    let stop = [store(0, 0), store(1, 0x6001), store(1, 0x6003), store(0x0B, 0x5002)].concat();
    let mut computer = Computer::new("eater", &rom(&[&stop, count, &jmp(0xFF14)])).unwrap();
    computer.send(b"abcdef");
    assert_eq!((computer.run(ENOUGH), computer.peek(0)), (Stop::WaitingForInput, 3));
    assert!(computer.has_stopped_sender());
}

#[test]
fn a_sender_stops_at_xoff_and_goes_on_at_xon() {
    let on = store(0x0B, 0x4202);
    let mut computer =
        Computer::new("hb6502-diode", &rom(&[&on, &store(0x13, 0x4200), ACIA_KEY, &jmp(0xFF0A)])).unwrap();
    computer.send(b"abcdefgh");
    assert_eq!((computer.run(ENOUGH), computer.take_output()), (Stop::WaitingForInput, Vec::new()));
    assert_eq!(computer.peek(0x4200), b'd', "one was on its way, and three more came");

    let mut computer = hb6502(&[&on, &store(0x13, 0x4200), ACIA_KEY, &store(0x11, 0x4200), &jmp(0xFF0A)]);
    computer.send(b"abcdefgh");
    computer.run(ENOUGH);
    assert!(!computer.has_unread_input());
}

#[test]
fn an_overrun_keeps_the_old_byte_and_is_reported() {
    let chips = [
        ("hb6502-diode", store(0x0B, 0x4202).to_vec(), 0x4200, 0x4201, 0x0C),
        // A 6850 shows the overrun only once that byte has been read.
        ("searle", [store(0x03, 0xA000), store(0x15, 0xA000)].concat(), 0xA001, 0xA000, 0x01),
    ];
    for (board, set_up, data, status, flags) in chips {
        let mut computer = Computer::new(board, &rom(&[&and_spin(&[&set_up, CLI])])).unwrap();
        computer.send_at_full_baud();
        computer.send(b"abc");
        computer.run(1000);
        assert_eq!((computer.peek(data), computer.peek(status) & 0x2D), (b'a', flags), "{board}");
        assert!(computer.warnings()[0].to_string().contains("lost 2 of the bytes it received"));
    }
}

#[test]
fn a_6850_needs_a_master_reset() {
    let send = [store(0x15, 0xA000), store(b'x', 0xA001)].concat();
    for (first, output) in [(0x03, &b"x"[..]), (0x00, b"")] {
        let mut computer = Computer::new("searle", &rom(&[&store(first, 0xA000), &send, HALT])).unwrap();
        computer.run(ENOUGH);
        assert_eq!(computer.take_output(), output);
    }
}
