//! The built-in boards, and what each mistake in a board file is told.

use proptest::prelude::*;

use super::*;

const PY65MON: &str = BUILT_IN_FILES[0];
const HB6502: &str = BUILT_IN_FILES[1];
const DIODE: &str = BUILT_IN_FILES[2];
const EATER: &str = BUILT_IN_FILES[3];
const SEARLE: &str = BUILT_IN_FILES[6];

fn parse(text: &str) -> Result<Board, Diagnostic> {
    Board::parse(&Source::new("my.toml", text))
}

fn edited(file: &str, from: &str, to: &str) -> String {
    assert!(file.contains(from), "the file has no {from:?}");
    file.replacen(from, to, 1)
}

/// Checks that the edit is refused with `message`, and that the error points at the line that holds `at`.
#[track_caller]
fn refused(file: &str, (from, to): (&str, &str), at: &str, message: &str) {
    let text = edited(file, from, to);
    let error = parse(&text).unwrap_err().to_string();
    let line = text[..text.find(at).unwrap()].matches('\n').count() + 1;
    assert!(error.contains(message) && error.contains(&format!("my.toml:{line}:")), "line {line}:\n{error}");
}

#[test]
fn every_built_in_board_loads_under_its_own_name() {
    for name in Board::BUILT_IN {
        assert_eq!(Board::load(name).unwrap().name, name);
    }
}

#[test]
fn py65mon_leaves_a_hole_for_its_console() {
    let board = Board::load("py65mon").unwrap();
    let spans: Vec<_> = board.rom_spans().iter().map(Region::to_string).collect();
    assert_eq!(spans, ["$8000-$EFFF", "$F020-$FFFF"]);
    assert_eq!(board.device_at(0xF004).unwrap().to_string(), "the py65mon console `terminal`");
    assert!(board.device_at(0xF020).is_none());
    assert_eq!(board.driver_inc(), ".include \"drivers/py65mon.s\"\n");
    let symbols = board.board_inc();
    assert!(symbols.starts_with(
        ".setcpu \"65C02\"\nCPU_CMOS = 1\nCLOCK_HZ = 1000000\nOWN_HZ = 1000000\nRAM_END = $8000\n\
         ROM_START = $8000\nSMALL = 0\nZERO_PAGE_SIZE = 256\nSTACK_CELLS = 64\n\
         NEWLINE_CRLF = 0\nNEWLINE_CR = 0\nINTERRUPTS = 0\n"
    ));
    assert!(symbols.ends_with("CONSOLE_OUT = $F001\nCONSOLE_IN = $F004\n"));
}

#[test]
fn hb6502_decodes_its_chips_by_address_line() {
    let board = Board::load("hb6502").unwrap();
    let name_at = |address| board.device_at(address).map(|device| device.name.as_str());
    assert_eq!([0x4200, 0x5FFF].map(name_at), [Some("serial"); 2]);
    assert_eq!([0x6000, 0x7DFF].map(name_at), [Some("via"); 2]);
    assert_eq!([0x3FFF, 0x4000, 0x4400, 0x8200].map(name_at), [None; 4]);
    assert!(board.devices().iter().all(|device| device.answers_at(0x6200)));
    assert!(board.board_inc().ends_with("ACIA_BASE = $4200\nACIA_CONTROL = $00\nACIA_CHAR_CYCLES = 160\n"));
}

#[test]
fn the_baud_rate_and_the_clock_set_the_serial_timing() {
    let text = edited(HB6502, "clock_hz = 1_843_200", "clock_hz = 1_000_000");
    let text = edited(&edited(&text, "115_200", "19200"), "\"external\"", "\"internal\"");
    assert!(parse(&text).unwrap().board_inc().ends_with("ACIA_CONTROL = $1F\nACIA_CHAR_CYCLES = 521\n"));
}

#[test]
fn an_nmos_board_selects_the_nmos_instructions() {
    let board = parse(&edited(PY65MON, "\"65c02\"", "\"6502\"")).unwrap();
    assert!(board.board_inc().starts_with(".setcpu \"6502\"\nCPU_CMOS = 0\n"));
}

#[test]
fn the_fingerprint_follows_the_hardware_and_not_the_spelling() {
    let terse = "format=1\nname='mine'\ncpu='65C02'\nclock_hz=1000000\nconsole='tty'\nnewline='LF'\nstack_cells=64\n\
                 ram={start=0,end='$7fff'}\nrom={start='0x8000',end=65535,holes=[{start='$F000',end='$F01F'}]}\n\
                 devices.tty={kind='py65mon',address='$F000'}";
    let fingerprint = |text: &str| parse(text).unwrap().fingerprint();
    assert_eq!(fingerprint(terse), fingerprint(PY65MON));
    for (from, to) in [("0x7FFF", "0x6FFF"), ("0xF01F", "0xF0FF"), ("0xF004", "0xF005"), ("0x00\n", "0x02\n")]
    {
        assert_ne!(fingerprint(&edited(PY65MON, from, to)), fingerprint(PY65MON), "{to}");
    }
}

#[test]
fn an_unknown_name_lists_the_boards() {
    let error = Board::load("hb6052").unwrap_err().to_string();
    assert!(error.contains("py65mon, hb6502") && error.contains("did you mean `hb6502`?"), "{error}");
    assert!(Board::load("absent.toml").unwrap_err().to_string().contains("cannot read absent.toml"));
}

#[test]
fn a_newer_format_is_refused_before_its_keys_are() {
    refused(PY65MON, ("format = 1", "banks = 4\nformat = 2"), "format", "reads only format 1");
    refused(PY65MON, ("format = 1\n", ""), "name", "begin it with `format = 1`");
}

#[test]
fn mistakes_in_keys_and_values() {
    refused(PY65MON, ("newline", "newlin"), "newlin", "did you mean `newline`?");
    refused(PY65MON, ("clock_hz", "clock"), "clock", "did you mean `clock_hz`?");
    refused(HB6502, ("address", "adress"), "adress", "did you mean `address`?");
    refused(HB6502, ("baud = 115_200\n", ""), "[devices.serial]", "`serial` has no `baud`");
    refused(PY65MON, ("\"65c02\"", "\"z80\""), "z80", "must be \"65c02\" or \"6502\"");
    refused(PY65MON, ("1_000_000", "0"), "clock_hz", "a whole number from 1000");
    refused(PY65MON, ("0x7FFF", "$7FFF"), "$7FFF", "write an address as 0x8000 or \"$8000\"");
    refused(PY65MON, ("0x7FFF", "\"7FFF\""), "7FFF", "must be an address");
    refused(PY65MON, ("0xFFFF", "0x10000"), "0x10000", "must be an address");
}

#[test]
fn mistakes_in_the_memory_map() {
    refused(PY65MON, ("0x0000", "0x0200"), "0x0200", "RAM must start at $0000");
    refused(PY65MON, ("0x7FFF", "0x07FF"), "0x07FF", "RAM has 2048 bytes");
    refused(PY65MON, ("0x7FFF", "32768"), "0x8000", "overlaps RAM ($0000-$8000)");
    refused(HB6502, ("0xFFFF", "0xBFFF"), "0xBFFF", "does not hold the CPU's vectors");
    refused(HB6502, ("0xFFFF", "0x7000"), "0x7000", "ends before its start");
    refused(PY65MON, ("0xF01F", "0xFFFB"), "holes", "hides the CPU's vectors");
    refused(PY65MON, ("start = 0xF000", "start = 0x7000"), "holes", "is not inside ROM");
    refused(PY65MON, ("0xFF\n", "0x100\n"), "0x100", "the zero page ends at $FF");
}

const RAM_HOLES: (&str, &str) =
    ("0x7FFF\n", "0x7FFF\nholes = [{ start = 0x7000, end = 0x7FFF }, { start = 0x4000, end = 0x40FF }]\n");

#[test]
fn ram_may_have_holes_with_devices_in_them() {
    let text = edited(PY65MON, RAM_HOLES.0, RAM_HOLES.1);
    let board = parse(&format!("{text}[devices.via]\nkind = '6522'\naddress = 0x4000")).unwrap();
    let spans: Vec<_> = board.ram_spans().iter().map(Region::to_string).collect();
    assert_eq!(spans, ["$0000-$3FFF", "$4100-$6FFF"]);
    assert_eq!([0x3FFF, 0x4000, 0x40FF, 0x4100].map(|at| board.is_ram(at)), [true, false, false, true]);
    assert!(board.board_inc().contains("\nPLAIN_RAM_END = $4000\n"));
    assert!(parse(PY65MON).unwrap().board_inc().contains("\nPLAIN_RAM_END = $8000\n"));
    let fingerprint = |text: &str| parse(text).unwrap().fingerprint();
    assert_ne!(fingerprint(&text), fingerprint(&edited(&text, "0x7000", "0x7100")));
    let c64 = Board::load("c64").unwrap();
    assert_eq!(c64.ram_spans(), [c64.ram]);
}

#[test]
fn mistakes_in_the_holes_of_ram() {
    let text = &edited(PY65MON, RAM_HOLES.0, RAM_HOLES.1);
    refused(text, ("0x4000", "0x01FF"), "holes", "hides the CPU's zero page and stack at $0000-$01FF");
    refused(text, ("0x7FFF }", "0x8000 }"), "holes", "is not inside RAM ($0000-$7FFF)");
    refused(text, ("0x40FF", "0x7000"), "holes", "overlaps the hole $7000-$7FFF");
    refused(text, ("0x4000, end = 0x40FF", "0x0800, end = 0x6FFF"), "holes", "RAM has 2048 bytes");
    let device = "[devices.io]\nkind = 'other'\nsize = 2\naddress = 16639\n[devices.terminal]";
    refused(text, ("[devices.terminal]", device), "16639", "overlaps RAM ($0000-$7FFF) at $4100");
}

#[test]
fn files_to_place_count_from_the_board_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("mon.bin"), [0x60]).unwrap();
    for file in [PY65MON, SEARLE] {
        let text = format!("place = [{{ file = 'mon.bin', address = '$FF00' }}]\n{file}");
        let board = Board::parse(&Source::new(folder.path().join("my.toml").to_string_lossy(), &text));
        let [placed] = &board.unwrap().software.placed[..] else { panic!("there is one entry") };
        assert_eq!((&placed.path, placed.address), (&folder.path().join("mon.bin"), 0xFF00));
        assert_eq!(placed.span.as_ref().unwrap().line(), 1);
    }
    for (list, message) in [
        ("[{ file = 'absent.bin', address = 0 }]", "there is no file absent.bin"),
        ("[{ file = 'Cargo.toml' }]", "`place` has no `address`"),
        ("[{ file = 'Cargo.toml', address = 65536 }]", "must be an address"),
        ("[{ file = 'Cargo.toml', adress = 0 }]", "did you mean `address`?"),
        ("['Cargo.toml']", "must be a list of tables"),
    ] {
        refused(PY65MON, ("cpu", &format!("place = {list}\ncpu")), "place", message);
    }
}

#[test]
fn the_last_at_sign_divides_a_file_from_its_address() {
    for text in ["a@b.bin@ff00", "a@b.bin@$FF00", "a@b.bin@0xFF00"] {
        let placed: Placed = text.parse().unwrap();
        assert_eq!((placed.path.to_str(), placed.address), (Some("a@b.bin"), 0xFF00));
    }
    for text in ["a.bin", "@FF00", "a.bin@", "a.bin@$", "a.bin@10000", "a.bin@top"] {
        assert!(text.parse::<Placed>().is_err(), "{text}");
    }
}

#[test]
fn the_stack_must_fit_the_zero_page() {
    refused(PY65MON, ("0xFF\n", "0xAF\n"), "[zero_page]", "`stack_cells = 56` fits");
    refused(PY65MON, ("0xFF\n", "0x7F\n"), "[zero_page]", "the smallest stack needs 160 bytes");
    refused(PY65MON, ("cpu", "stack_cells = 47\ncpu"), "stack_cells", "from 48 to 96");
    assert_eq!(parse(&edited(PY65MON, "cpu", "stack_cells = 96\ncpu")).unwrap().stack_cells, 96);
}

#[test]
fn mistakes_in_devices() {
    refused(PY65MON, ("address = 0xF000", "address = 0xEFF0"), "0xEFF0", "overlaps ROM");
    refused(HB6502, ("start = 0x4000", "start = 0x3000"), "0x3000", "overlaps RAM ($0000-$3FFF) at $3200");
    refused(HB6502, ("0x6000", "0x6200"), "0x6200", "overlaps the 6551 ACIA `serial` at $6200");
    refused(HB6502, ("0x4200", "0x4201"), "0x4201", "must be a multiple of 4");
    refused(HB6502, ("0x0200", "0x0201"), "0x0201", "selects a register");
    refused(HB6502, ("start = 0x4000", "start = 0x5000"), "0x5000", "must include the registers");
    refused(HB6502, ("115_200", "57600"), "57600", "9600, 19200, 115200");
    refused(HB6502, ("\"serial\"", "\"via\""), "console", "cannot be the console");
    refused(HB6502, ("\"serial\"", "\"seriel\""), "console", "did you mean `serial`?");
    refused(PY65MON, ("0xF004", "0xE004"), "0xE004", "one of the device's addresses");
}

#[test]
fn mistakes_in_serial_wiring() {
    refused(DIODE, ("\"xon-xoff\"", "\"rts\""), "flow_control", "also stops its transmitter");
    refused(DIODE, ("interrupt = \"irq\"", ""), "flow_control", "needs the chip's interrupt");
    refused(DIODE, ("\"irq\"", "\"nmi\""), "console", "must be IRQ");
    refused(HB6502, ("bug = false", "bug = 0"), "transmit_bug", "true or false");
    refused(EATER, ("\"rts\"", "\"none\""), "rts_pin", "has no use unless");
    refused(EATER, ("\"rts\"", "\"irq-pin\""), "flow_control", "is for a 6850");
    refused(SEARLE, ("baud", "break_key = true\nbaud"), "break_key", "some device has an `interrupt`");
    refused(SEARLE, ("115_200", "9600"), "9600", "its rates are 28800, 115200");
    refused(SEARLE, ("baud", "transmit_bug = true\nbaud"), "transmit_bug", "unknown key");
    let unknown = edited(&edited(SEARLE, "flow_control", "#"), "baud = 115_200", "size = 8");
    refused(&unknown, ("\"6850\"", "\"other\""), "console", "Kiln has no driver for the device `serial`");
}

#[test]
fn mistakes_in_pins() {
    refused(EATER, ("via.PA0", "vai.PA0"), "vai.", "did you mean `via`?");
    refused(EATER, ("via.PA0", "PA0"), "rts_pin", "must name a VIA and its pins");
    refused(EATER, ("via.PA0", "via.PA8"), "rts_pin", "must name a VIA and its pins");
    refused(EATER, ("via.PA0", "via.PA0-PA1"), "rts_pin", "must be a single pin");
    refused(EATER, ("via.PB6", "via.PA0"), "enable =", "PA0 of `via` is already used for `rts_pin`");
    refused(EATER, ("PB0-PB3", "PB0-PB2"), "data =", "must be 8 pins");
    refused(EATER, ("PB0-PB3", "PB6-PA1"), "data =", "several of a port");
    refused(EATER, ("rows = 2", "rows = 3"), "rows", "1, 2 or 4");
    refused(EATER, ("columns = 16", "columns = 41"), "columns", "from 1 to 40");
}

proptest! {
    #[test]
    fn a_damaged_file_gives_a_sound_board_or_an_error(
        file in prop::sample::select(&BUILT_IN_FILES[..]),
        place: prop::sample::Index,
        patch in "[0-9A-F$=\\[{\"\né]{0,2}",
    ) {
        let at = place.index(file.len() - 1);
        match parse(&format!("{}{patch}{}", &file[..at], &file[at + 1..])) {
            Ok(board) => {
                let end = board.loaded.as_ref().map_or(0x1_0000, |loaded| loaded.memory.end());
                prop_assert!(board.rom.end() == end && !board.rom.overlaps(board.ram));
            }
            Err(error) => prop_assert!(error.to_string().contains("my.toml")),
        }
    }
}
