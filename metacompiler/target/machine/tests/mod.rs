//! The computer as a program sees it, through ROMs of a few instructions.

mod interrupts;

use proptest::prelude::*;

use super::idle::PATIENCE;
use super::*;
use crate::foundations::text::Source;
use crate::target::board::Board;

/// Far more cycles than any of these ROMs needs to stop.
const ENOUGH: u64 = 20_000_000;

const BRK: &[u8] = &[0x00];
const HALT: &[u8] = &[0x78, 0x80, 0xFE]; // sei; bra *
const POLL: &[u8] = &[0xAD, 0x04, 0xF0]; // lda $F004
const EMIT: &[u8] = &[0x8D, 0x01, 0xF0]; // sta $F001
const KEY: &[u8] = &[0xAD, 0x04, 0xF0, 0xF0, 0xFB]; // lda $F004; beq back

const ACIA_ON: &[u8] = &[0xA9, 0x0B, 0x8D, 0x02, 0x42]; // lda #$0B; sta command
const ACIA_SEND: &[u8] = &[0x8E, 0x00, 0x42]; // stx data
const ACIA_READY: &[u8] = &[0xAD, 0x01, 0x42, 0x29, 0x10, 0xF0, 0xF9]; // lda status; and #$10; beq back
const ACIA_KEY: &[u8] = &[0xAD, 0x01, 0x42, 0x29, 0x08, 0xF0, 0xF9, 0xAE, 0x00, 0x42]; // wait for $08; ldx data

/// The last page of a ROM, with the code at $FF00 and the IRQ vector pointing to $FF80.
fn rom(code: &[&[u8]]) -> Vec<u8> {
    let mut page = code.concat();
    page.resize(0xFC, 0xFF);
    page.extend([0x00, 0xFF, 0x80, 0xFF]);
    page[0x80..0x83].copy_from_slice(HALT);
    page
}

fn py65mon(code: &[&[u8]]) -> Computer {
    Computer::new("py65mon", &rom(code)).unwrap()
}

fn hb6502(code: &[&[u8]]) -> Computer {
    Computer::new("hb6502", &rom(code)).unwrap()
}

fn jmp(address: u16) -> [u8; 3] {
    [0x4C, address as u8, (address >> 8) as u8]
}

/// lda #value; sta address
fn store(value: u8, address: u16) -> [u8; 5] {
    [0xA9, value, 0x8D, address as u8, (address >> 8) as u8]
}

#[test]
fn ram_and_registers_power_up_as_the_same_noise_each_time() {
    // sta 0; stx 1; sty 2
    let power_up = || {
        let mut computer = py65mon(&[&[0x85, 0, 0x86, 1, 0x84, 2], BRK]);
        computer.run(ENOUGH);
        (0..0x8000).map(|address| computer.peek(address)).collect::<Vec<_>>()
    };
    let ram = power_up();
    assert_eq!(ram, power_up());
    assert!(!ram[..3].contains(&0));
    assert!((0..=255).all(|byte| ram.contains(&byte)));
}

#[test]
fn a_hole_in_ram_is_no_memory() {
    let text = Board::load("py65mon").unwrap().source.text().to_owned();
    let text = text.replace("0x7FFF\n", "0x7FFF\nholes = [{ start = 0x4000, end = 0x40FF }]\n");
    let board = Board::parse(&Source::new("my.toml", &text)).unwrap();
    let code = rom(&[&store(7, 0x3FFF), &store(7, 0x4000), &store(7, 0x4100), HALT]);
    let mut computer = Computer::power_on(&board, &Image::place("rom", &code, None, &board).unwrap());
    let junk = computer.peek(0x4000);
    computer.run(ENOUGH);
    assert_eq!([0x3FFF, 0x4000, 0x4100].map(|address| computer.peek(address)), [7, junk, 7]);
    assert!(junk != 7 && !computer.is_ram(0x40FF) && computer.is_ram(0x4100));
    let error = Image::place("code", &code, Some(0x3F80), &board).err().unwrap().to_string();
    assert!(error.contains("has no memory at $4000"), "{error}");
}

#[test]
fn only_ram_takes_writes() {
    let mut computer =
        hb6502(&[&store(7, 0x3FFF), &store(7, 0x4000), &store(7, 0x8000), &store(7, 0xFF00), HALT]);
    let junk = computer.peek(0x4000);
    computer.run(ENOUGH);
    assert_eq!([0x3FFF, 0x4000, 0x8000, 0xFF00].map(|address| computer.peek(address)), [7, junk, 0xFF, 0xA9]);
    assert!(![7, computer.peek(0x4001)].contains(&junk));
}

#[test]
fn the_spare_addresses_of_the_py65mon_console_are_memory() {
    let mut computer = py65mon(&[&store(b'x', 0xF002), &[0xA9, 0, 0xAD, 0x02, 0xF0], EMIT, BRK]);
    computer.run(ENOUGH);
    assert_eq!(computer.take_output(), b"x");
}

#[test]
fn brk_ends_a_run_only_under_py65mon() {
    let mut computer = py65mon(&[&[0xEA], BRK]);
    assert_eq!([computer.run(ENOUGH), computer.run(ENOUGH)], [Stop::Break { address: 0xFF01 }; 2]);
    assert_eq!(computer.cycles(), 2);
    assert_eq!(py65mon(&[&store(0, 0x0300), &jmp(0x0300)]).run(ENOUGH), Stop::Crashed { address: 0x0300 });
    assert_eq!(hb6502(&[BRK]).run(ENOUGH), Stop::Halted { address: 0xFF81 });
}

#[test]
fn a_jump_to_itself_halts_only_with_interrupts_disabled() {
    assert_eq!(py65mon(&[&jmp(0xFF00)]).run(ENOUGH), Stop::Halted { address: 0xFF00 });
    assert_eq!(py65mon(&[&[0xDB]]).run(ENOUGH), Stop::Halted { address: 0xFF00 }); // stp
    assert_eq!(py65mon(&[&[0x58], &jmp(0xFF01)]).run(1000), Stop::CycleLimit); // cli
    assert_eq!(py65mon(&[&[0x20, 0x00, 0xFF]]).run(1000), Stop::CycleLimit); // jsr *
}

#[test]
fn undefined_opcodes_depend_on_the_cpu() {
    let image = rom(&[&[0x1A, 0x02]]); // inc a
    let mut cmos = Computer::new("py65mon", &image).unwrap();
    assert_eq!(cmos.run(ENOUGH), Stop::UndefinedOpcode { address: 0xFF01, opcode: 0x02 });

    let text = include_str!("../../../../kernel/boards/py65mon.toml").replace("65c02", "6502");
    let board = Board::parse(&Source::new("nmos.toml", &text)).unwrap();
    let mut nmos = Computer::power_on(&board, &Image::place("rom", &image, None, &board).unwrap());
    assert_eq!(nmos.run(ENOUGH), Stop::UndefinedOpcode { address: 0xFF00, opcode: 0x1A });
}

#[test]
fn the_cycle_limit_counts_from_each_call() {
    let mut computer = py65mon(&[&[0xEA], &jmp(0xFF00)]);
    for expected in [100, 200] {
        assert_eq!((computer.run(100), computer.cycles()), (Stop::CycleLimit, expected));
    }
}

#[test]
fn a_wait_is_timed_from_its_first_poll() {
    let mut computer = py65mon(&[&[0xEA], KEY, EMIT, &jmp(0xFF01)]);
    assert_eq!((computer.cycles_at_first_poll(), computer.cycles_at_wait()), (None, None));
    assert_eq!(computer.run(ENOUGH), Stop::WaitingForInput);
    assert_eq!((computer.cycles_at_first_poll(), computer.cycles_at_wait()), (Some(2), Some(2)));

    let start = computer.cycles();
    assert_eq!((computer.run(ENOUGH), computer.cycles()), (Stop::WaitingForInput, start));
    computer.type_text("a\n");
    assert_eq!((computer.peek(0xF004), computer.cycles_at_wait()), (b'a', None));
    assert_eq!(computer.run(ENOUGH), Stop::WaitingForInput);
    assert_eq!(computer.take_output(), b"a\r");
    // The branch back to the poll, then lda, beq, sta and jmp for each key.
    assert_eq!(computer.cycles_at_wait(), Some(start + 3 + 2 * (4 + 2 + 4 + 3)));
    assert_eq!(computer.cycles_at_first_poll(), Some(2));
}

#[test]
fn a_nul_is_passed_over() {
    let mut computer = py65mon(&[KEY, EMIT, &jmp(0xFF00)]);
    computer.send(b"a\0\0\0\0\0\0\0\0b");
    assert_eq!((computer.run(ENOUGH), computer.take_output()), (Stop::WaitingForInput, b"ab".to_vec()));
}

#[test]
fn polling_while_counting_is_work() {
    // Polls 65,536 times, with the count in RAM and the registers the same at every poll.
    let clear = [0x9C, 0x00, 0x70, 0x9C, 0x01, 0x70]; // stz $7000; stz $7001
    let count = [0xEE, 0x00, 0x70, 0xD0, 0xF8, 0xEE, 0x01, 0x70, 0xD0, 0xF3]; // inc; bne poll; inc; bne poll
    let mut computer = py65mon(&[&clear, POLL, &count, &store(b'!', 0xF001), KEY]);
    assert_eq!((computer.run(ENOUGH), computer.take_output()), (Stop::WaitingForInput, b"!".to_vec()));
}

#[test]
fn polling_while_printing_is_work() {
    assert_eq!(py65mon(&[POLL, EMIT, &jmp(0xFF00)]).run(100_000), Stop::CycleLimit);
}

#[test]
fn spinning_a_short_counter_is_waiting() {
    let count = [0xE6, 0, 0xD0, 0x02, 0xE6, 1]; // inc 0; bne over; inc 1
    assert_eq!(py65mon(&[&count, POLL, &jmp(0xFF00)]).run(ENOUGH), Stop::WaitingForInput);
}

#[test]
fn spinning_a_wide_counter_is_waiting_in_the_end() {
    let count = [0xE6, 0, 0xD0, 0x0A, 0xE6, 1, 0xD0, 0x06, 0xE6, 2, 0xD0, 0x02, 0xE6, 3];
    let mut computer = py65mon(&[&count, POLL, &jmp(0xFF00)]);
    assert_eq!(computer.run(16 * PATIENCE), Stop::WaitingForInput);
    assert!(computer.cycles() > 15 * PATIENCE);
}

#[test]
fn the_acia_echoes_a_long_text_at_its_baud_rate() {
    let text: Vec<u8> = (0..=255).filter(|byte| ![0x11, 0x13].contains(byte)).cycle().take(1000).collect();
    let mut computer = hb6502(&[ACIA_ON, ACIA_KEY, ACIA_READY, ACIA_SEND, &jmp(0xFF05)]);
    computer.send(&text);
    assert_eq!((computer.run(ENOUGH), computer.take_output()), (Stop::WaitingForInput, text));
    assert!((160_000..190_000).contains(&computer.cycles()), "{}", computer.cycles());
}

#[test]
fn the_acia_holds_one_byte_besides_the_one_it_is_sending() {
    let next = [&[0xE8], ACIA_SEND].concat(); // inx
    let mut computer =
        hb6502(&[ACIA_ON, &[0xA2, b'a'], ACIA_SEND, ACIA_READY, &next, &next, ACIA_READY, &next, HALT]);
    assert!(matches!(computer.run(ENOUGH), Stop::Halted { .. }));
    assert_eq!((computer.take_output(), computer.bus.console().lost), (b"abd".to_vec(), 1));
}

#[test]
fn the_control_register_sets_the_character_time() {
    for (control, cycles) in [(0x00, 160), (0x1E, 1920), (0x9E, 2112), (0x3E, 1728)] {
        let time = |characters| {
            let sends = [ACIA_SEND, ACIA_READY].concat().repeat(characters);
            let mut computer = hb6502(&[&store(control, 0x4203), ACIA_ON, &sends, HALT]);
            computer.run(ENOUGH);
            computer.cycles()
        };
        assert!((time(10) - time(2)).abs_diff(8 * cycles) < 10, "{control:02X}");
    }
}

#[test]
fn the_acia_does_nothing_until_it_is_enabled() {
    let soft_reset = [ACIA_ON, &store(0, 0x4201)].concat();
    for set_up in [&[][..], &soft_reset] {
        let mut computer = hb6502(&[set_up, ACIA_SEND, ACIA_KEY, HALT]);
        computer.send(b"x");
        assert_eq!((computer.run(ENOUGH), computer.take_output()), (Stop::WaitingForInput, Vec::new()));
        assert!(computer.has_unread_input());
    }
    let mut transmitter_off = hb6502(&[&store(0x03, 0x4202), ACIA_SEND, HALT]);
    transmitter_off.run(ENOUGH);
    assert_eq!(transmitter_off.bus.console().lost, 1);
}

#[test]
fn reading_the_status_to_send_is_not_the_first_poll() {
    let mut computer = hb6502(&[ACIA_ON, ACIA_READY, ACIA_SEND, ACIA_READY, ACIA_SEND, ACIA_KEY]);
    assert_eq!(computer.run(ENOUGH), Stop::WaitingForInput);
    assert!(computer.cycles_at_first_poll() > Some(2 * 160));
    assert_eq!(computer.cycles_at_first_poll(), computer.cycles_at_wait());
}

#[test]
fn via_pins_follow_their_direction() {
    let ports = [store(0x0F, 0x6002), store(0x05, 0x6000), store(0xFF, 0x6003), store(0x42, 0x7C0F)].concat();
    let mut computer = hb6502(&[&ports, &store(0xE0, 0x600E), &store(0x20, 0x600E), HALT]);
    assert_eq!(computer.peek(0x6000), 0xFF);
    computer.run(ENOUGH);
    assert_eq!([0x6000, 0x6001, 0x600E].map(|address| computer.peek(address)), [0xF5, 0x42, 0xC0]);
}

#[test]
fn overlapping_mirrors_reach_both_chips() {
    let mut computer = hb6502(&[&store(0x1E, 0x6203), HALT]);
    computer.run(ENOUGH);
    assert_eq!([computer.peek(0x4203), computer.peek(0x6003)], [0x1E; 2]);
}

#[test]
fn an_image_that_does_not_fit_says_why() {
    let board = Board::load("hb6502").unwrap();
    let refused = |bytes: &[u8], address, message: &str| {
        let error = Image::place("x.bin", bytes, address, &board).err().unwrap().to_string();
        assert!(error.contains(message), "{error}");
    };
    refused(&[], None, "x.bin is empty");
    refused(&[0; 3], None, "too short to hold the reset vector");
    refused(&[0x80; 0x8001], None, "has 32769 bytes, but the ROM of `hb6502` holds 32768");
    refused(&[0xFF; 0x8000], None, "no code at its start address, $FFFF");
    refused(b": not a rom ;\n", None, "no code at its start address");
    refused(&[0; 0x200], Some(0xFF00), "only 256 fit between $FF00 and $FFFF");
    refused(&[0; 0x200], Some(0x3F00), "no memory at $4000");
}

proptest! {
    #[test]
    fn any_code_runs_the_same_in_one_piece_or_many(
        board in prop::sample::select(&Board::BUILT_IN[..]).prop_filter("it has no ROM", |name| !Board::load(name).unwrap().is_loaded()),
        code in prop::collection::vec(any::<u8>(), 0x80),
    ) {
        let power_on = || Computer::new(board, &rom(&[&code])).unwrap();
        let (mut whole, mut stepped) = (power_on(), power_on());
        let stop = whole.run(2000);
        let mut last = Stop::CycleLimit;
        while last == Stop::CycleLimit && stepped.cycles() < 2000 {
            last = stepped.run(1);
        }
        prop_assert_eq!((stop, whole.cycles()), (last, stepped.cycles()));
    }
}
