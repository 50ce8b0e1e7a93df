//! A board file's `[devices.NAME]` tables: each chip's settings, and that it has its addresses to itself.

use super::pins::Pins;
use super::table::{Table, Value};
use super::wired::{Part, Wired};
use super::{Board, Device, DeviceKind, Interrupt, Lcd, Region, Routines, Serial, SerialChip};
use crate::foundations::text::Diagnostic;

/// More chips than any address decoder serves; it bounds the work of checking and simulating them.
const MAX_DEVICES: usize = 64;
/// Where both the C64 and the Atari have their chips.
const HOME_COMPUTER_CHIPS: u16 = 0xD000;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Py65mon,
    C65,
    Serial(SerialChip),
    Via,
    Pia,
    C64,
    Atari,
    Routines,
    Lcd,
    Wired(Part),
    Other,
}

const KINDS: [(&str, Kind); 17] = [
    ("6551", Kind::Serial(SerialChip::Mos6551)),
    ("6850", Kind::Serial(SerialChip::Mc6850)),
    ("16550", Kind::Serial(SerialChip::Ns16550)),
    ("6522", Kind::Via),
    ("6821", Kind::Pia),
    ("hd44780", Kind::Lcd),
    ("spi", Kind::Wired(Part::Spi)),
    ("sd", Kind::Wired(Part::Card)),
    ("i2c", Kind::Wired(Part::I2c)),
    ("24lc256", Kind::Wired(Part::Eeprom)),
    ("ps2", Kind::Wired(Part::Keyboard)),
    ("py65mon", Kind::Py65mon),
    ("c65", Kind::C65),
    ("c64", Kind::C64),
    ("atari", Kind::Atari),
    ("routines", Kind::Routines),
    ("other", Kind::Other),
];

impl Kind {
    fn of(table: &Table) -> Result<Self, Diagnostic> {
        // A misspelt `kind` is better reported as that than as a missing key.
        if table.optional("kind").is_none() {
            let mut keys: Vec<_> = KINDS.iter().flat_map(|(_, kind)| kind.keys()).collect();
            keys.sort_unstable();
            keys.dedup();
            table.allow(&keys)?;
        }
        table.required("kind")?.choice(&KINDS)
    }

    fn keys(self) -> Vec<&'static str> {
        const CHIP: &[&str] = &["kind", "address", "mirrors", "interrupt"];
        const SERIAL: &[&str] = &["baud", "crystal_hz", "flow_control", "rts_pin", "break_key"];
        match self {
            Self::Py65mon => vec!["kind", "address", "output", "input"],
            Self::C65 => vec!["kind", "address"],
            Self::Pia => vec!["kind", "address", "mirrors"],
            Self::C64 | Self::Atari => vec!["kind"],
            Self::Routines => Routines::KEYS.into(),
            Self::Serial(SerialChip::Mos6551) => {
                [CHIP, SERIAL, &["receiver_clock", "transmit_bug", "modem_inputs"]].concat()
            }
            Self::Serial(_) => [CHIP, SERIAL].concat(),
            Self::Via => [CHIP, &["drives_high"]].concat(),
            Self::Wired(part) => part.keys().into(),
            Self::Lcd => Lcd::KEYS.into(),
            Self::Other => [CHIP, &["size"]].concat(),
        }
    }
}

/// Every device on the bus, ascending by address, and what hangs on pins. `board` gives the memory that
/// they must keep clear of.
pub fn devices(list: &Table, board: &Board) -> Result<(Vec<Device>, Option<Lcd>, Wired), Diagnostic> {
    let (mut sections, mut pins) = (Vec::new(), Pins::default());
    for value in list.values() {
        if sections.len() == MAX_DEVICES {
            return Err(value.error(format!("a board can have at most {MAX_DEVICES} devices")));
        }
        let table =
            value.table().map_err(|error| error.help("give each device a section: `[devices.serial]`"))?;
        let kind = Kind::of(&table)?;
        table.allow(&kind.keys())?;
        if kind == Kind::Via {
            pins.vias.push((value.key().to_owned(), table.required("address")?.address()?));
        }
        sections.push((value, table, kind));
    }
    let (mut devices, mut lcd, mut wired) = (Vec::new(), None, Wired::default());
    let part = |&(_, _, kind): &(_, _, Kind)| if let Kind::Wired(part) = kind { Some(part) } else { None };
    let parts: Vec<Part> = sections.iter().filter_map(part).collect();
    for &(ref value, ref table, kind) in &sections {
        if let Kind::Wired(part) = kind {
            wired.add((part, &parts), (value, table), &mut pins)?;
        } else if kind != Kind::Lcd {
            let device = device(value.key(), table, kind, &mut pins)?;
            check_loading(&device, table, board)?;
            check_place(&device, table, board, &devices)?;
            devices.push(device);
        } else if lcd.replace(Lcd::read(table, &mut pins)?).is_some() {
            return Err(value.error("a board can have only one display"));
        }
    }
    sections.iter().try_for_each(|(value, table, _)| check_interrupts(value.key(), table, &devices))?;
    devices.sort_by_key(|device| device.address);
    Ok((devices, lcd, wired))
}

fn check_interrupts(name: &str, table: &Table, devices: &[Device]) -> Result<(), Diagnostic> {
    let is_set = |key| table.optional(key).filter(|value| !value.flag().is_ok_and(|flag| !flag));
    let line = devices.iter().find(|device| device.name == name).and_then(|device| device.interrupt);
    let mut wired = devices.iter().filter(|device| device.interrupt.is_some());
    if let Some(value) = is_set("drives_high") {
        value.flag()?;
        if let Some(other) = wired.find(|other| other.name != name && other.interrupt == line) {
            return Err(value
                .error(format!("`{name}` holds the interrupt line high, so {other} cannot pull it low"))
                .help("fit a diode, with its cathode at the VIA's pin, and delete this line"));
        }
    } else if let Some(value) = is_set("break_key").filter(|_| wired.next().is_none()) {
        return Err(value.error("`break_key` needs a board on which some device has an `interrupt`"));
    }
    Ok(())
}

/// The index of the device that `value` names.
pub fn console(value: &Value, board: &Board) -> Result<usize, Diagnostic> {
    let (name, devices) = (value.text()?, &board.devices);
    let Some(index) = devices.iter().position(|device| device.name == name) else {
        return Err(value
            .error(format!("there is no device named `{name}` on the bus"))
            .note("`console` takes the NAME of a `[devices.NAME]` section")
            .suggest(name, devices.iter().map(|device| device.name.as_str())));
    };
    let device = &devices[index];
    if let Some(other) = devices.iter().find(|other| other.kind.is_in_rom() && other.name != name) {
        return Err(
            value.error(format!("the console must be `{}`, since it is the machine's own ROM", other.name))
        );
    }
    match device.kind {
        DeviceKind::Via => Err(value.error(format!("{device} cannot be the console"))),
        DeviceKind::Other { .. } if board.software.driver.is_none() => Err(value
            .error(format!("Kiln has no driver for {device}"))
            .help("write one, and name its file: `driver = \"console.s\"`")),
        _ if device.interrupt == Some(Interrupt::Nmi) => {
            Err(value.error(format!("{device} is wired to NMI, but a console's interrupt must be IRQ")))
        }
        _ => Ok(index),
    }
}

fn device(name: &str, table: &Table, kind: Kind, pins: &mut Pins) -> Result<Device, Diagnostic> {
    let value = table.required(match kind {
        Kind::C64 | Kind::Atari => "kind",
        Kind::Routines => "put",
        _ => "address",
    })?;
    let address = if value.key() == "kind" { HOME_COMPUTER_CHIPS } else { value.address()? };
    let lines = [("irq", Some(Interrupt::Irq)), ("nmi", Some(Interrupt::Nmi)), ("none", None)];
    let interrupt = table.optional("interrupt").map_or(Ok(None), |value| value.choice(&lines))?;
    let kind = match kind {
        Kind::Py65mon => py65mon(table, address)?,
        Kind::C65 => DeviceKind::C65,
        Kind::Serial(chip) => DeviceKind::Serial(Serial::read(chip, table, interrupt.is_some(), pins)?),
        Kind::Via => DeviceKind::Via,
        Kind::Pia => DeviceKind::Pia,
        Kind::C64 => DeviceKind::C64,
        Kind::Atari => DeviceKind::Atari,
        Kind::Routines => DeviceKind::Routines(Routines::read(table)?),
        Kind::Other | Kind::Lcd | Kind::Wired(_) => {
            DeviceKind::Other { size: table.required("size")?.number(1..=0x8000)? }
        }
    };
    let decoded = Region { start: 0, size: 0 };
    let mut device = Device { name: name.to_owned(), kind, address, interrupt, decoded, mask: 0 };
    let registers = device.registers();
    let is_chip = matches!(kind, DeviceKind::Serial(_) | DeviceKind::Via | DeviceKind::Pia);
    if is_chip && !u32::from(address).is_multiple_of(registers.size) {
        let error = value.error(format!("the address of {device} must be a multiple of {}", registers.size));
        return Err(error.note("the lowest address lines select its registers"));
    }
    if registers.end() > 0x1_0000 {
        return Err(value.error(format!("the {} addresses of {device} run past $FFFF", registers.size)));
    }
    (device.decoded, device.mask) = match table.optional("mirrors") {
        Some(value) => mirrors(&value, registers)?,
        None => (registers, 0),
    };
    Ok(device)
}

fn mirrors(value: &Value, registers: Region) -> Result<(Region, u16), Diagnostic> {
    let table = value.table()?;
    table.allow(&["start", "end", "mask"])?;
    let decoded = table.region()?;
    if !decoded.encloses(registers) {
        return Err(value.error(format!("the mirrors ({decoded}) must include the registers ({registers})")));
    }
    let Some(value) = table.optional("mask") else { return Ok((decoded, 0)) };
    let mask = value.address()?;
    if !u32::from(mask).is_multiple_of(registers.size.next_power_of_two()) {
        return Err(value.error("`mask` includes an address line that selects a register"));
    }
    Ok((decoded, mask))
}

/// A board that loads its program has no ROM yet.
fn check_loading(device: &Device, table: &Table, board: &Board) -> Result<(), Diagnostic> {
    let is_loaded = board.rom.size == 0;
    if device.kind.is_in_rom() && !is_loaded {
        let error = table
            .required("kind")?
            .error("this kind needs the machine's own ROM, which Kiln's would replace");
        Err(error.help("give the board a `[program]` in place of its `[rom]`"))
    } else if device.interrupt.is_some() && is_loaded {
        let error = table.required("interrupt")?.error("a program that is loaded cannot take interrupts");
        Err(error.note("the CPU's vectors are in the machine's own ROM"))
    } else {
        Ok(())
    }
}

/// Mirrors may overlap other mirrors, as they do on real boards, but nothing else.
fn check_place(device: &Device, table: &Table, board: &Board, earlier: &[Device]) -> Result<(), Diagnostic> {
    let clash = |address: u16, what: String| {
        let key = if device.registers().contains(address) { "address" } else { "mirrors" };
        let message = format!("{device} overlaps {what} at ${address:04X}");
        table
            .optional(key)
            .or(table.optional("kind"))
            .map_or(Diagnostic::error(&message), |value| value.error(&message))
    };
    let mut is_rom = vec![false; 0x1_0000];
    board
        .rom_spans()
        .iter()
        .flat_map(Region::addresses)
        .for_each(|address| is_rom[usize::from(address)] = true);
    for address in device.registers().addresses().chain(device.addresses()) {
        if board.is_ram(address) {
            return Err(clash(address, format!("RAM ({})", board.ram))
                .help("if the RAM is switched off there, list the range in the RAM's `holes`"));
        }
        if is_rom[usize::from(address)] {
            return Err(clash(address, format!("ROM ({})", board.rom))
                .help("if the ROM is switched off there, list the range in the ROM's `holes`"));
        }
    }
    for other in earlier {
        let mut registers = device.registers().addresses().chain(other.registers().addresses());
        if let Some(address) = registers.find(|&at| device.answers_at(at) && other.answers_at(at)) {
            return Err(clash(address, other.to_string()));
        }
    }
    Ok(())
}

fn py65mon(table: &Table, address: u16) -> Result<DeviceKind, Diagnostic> {
    let window = Region { start: address, size: DeviceKind::PY65MON_REGISTERS };
    let port = |key, offset| {
        let Some(value) = table.optional(key) else { return Ok(address.wrapping_add(offset)) };
        match value.address()? {
            port if window.contains(port) => Ok(port),
            _ => Err(value.error(format!("`{key}` must be one of the device's addresses, {window}"))),
        }
    };
    Ok(DeviceKind::Py65mon { output: port("output", 1)?, input: port("input", 4)? })
}
