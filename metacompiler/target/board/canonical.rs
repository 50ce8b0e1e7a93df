//! A board in the forms that other stages read: assembly text for the kernel, and a fingerprint.

use super::{Board, Device, DeviceKind, Flow, Interrupt, Newline, NoKey, Pin, Serial, SerialChip, Wired};
use crate::foundations::isa::Cpu;

/// A ROM of up to this size gets the small kernel.
const SMALL_ROM: u32 = 8 << 10;
/// So does a loaded program with up to this much for its ROM and its RAM together.
const SMALL_MEMORY: u32 = 16 << 10;
/// The offsets of a VIA's port registers, B then A, and of their direction registers. Port A has a
/// second address, at which a read or a write leaves the interrupt flags alone.
const PORTS: [u16; 2] = [0x0, 0xF];
const DIRECTIONS: [u16; 2] = [0x2, 0x3];

fn flag(name: &str, value: bool) -> String {
    format!("{name} = {}", u8::from(value))
}

fn address(name: &str, value: u16) -> String {
    format!("{name} = ${value:04X}")
}

/// Where some pins are. All three symbols are 0 for pins that are not wired.
fn pins(name: &str, lowest: Option<Pin>, count: u8) -> [String; 3] {
    let register = |offsets: [u16; 2]| lowest.map_or(0, |pin| pin.via + offsets[usize::from(pin.number / 8)]);
    let mask = lowest.map_or(0, |pin| ((1_u16 << count) - 1) << (pin.number % 8));
    [
        address(&format!("{name}_PORT"), register(PORTS)),
        address(&format!("{name}_DDR"), register(DIRECTIONS)),
        format!("{name}_MASK = ${mask:02X}"),
    ]
}

impl Board {
    /// The board's facts as ca65 source, for the kernel to include.
    pub fn board_inc(&self) -> String {
        self.facts(self.is_small())
    }

    /// Whether its prompt has only the Core words.
    pub fn is_small(&self) -> bool {
        let is_short = self
            .loaded
            .as_ref()
            .map_or(self.rom.size <= SMALL_ROM, |loaded| loaded.memory.size <= SMALL_MEMORY);
        is_short && !self.has_interrupts()
    }

    /// The same as [`Self::board_inc`] for a stripped image, which takes only what it needs of the full kernel.
    pub fn turnkey_inc(&self) -> String {
        self.facts(false) + "TURNKEY = 1\n"
    }

    fn facts(&self, is_small: bool) -> String {
        let cmos = self.cpu == Cpu::Cmos;
        let (via, console) = (self.via(), self.console().kind);
        let has_system = matches!(console, DeviceKind::C64 | DeviceKind::Atari);
        let mut lines = vec![
            format!(".setcpu \"{}\"", if cmos { "65C02" } else { "6502" }),
            flag("CPU_CMOS", cmos),
            format!("CLOCK_HZ = {}", self.clock_hz),
            format!("OWN_HZ = {}", self.cycles_per_second()),
            format!("RAM_END = ${:04X}", self.ram.end()),
            address("ROM_START", self.rom.start),
            flag("SMALL", is_small),
            format!("ZERO_PAGE_SIZE = {}", self.zero_page.size),
            format!("STACK_CELLS = {}", self.stack_cells),
            flag("NEWLINE_CRLF", self.newline == Newline::CrLf),
            flag("NEWLINE_CR", self.newline == Newline::Cr),
            flag("INTERRUPTS", self.has_interrupts()),
            address("RAM_START", self.ram_start_of_system()),
            format!("PLAIN_RAM_END = ${:04X}", self.plain_ram_end()),
            flag("LOADED", self.is_loaded()),
            flag("BYE_RESETS", self.loaded.as_ref().is_some_and(|loaded| loaded.bye_resets)),
            flag("C64", console == DeviceKind::C64),
            flag("ATARI", console == DeviceKind::Atari),
            flag("OWN_SYSTEM", has_system),
            flag("FILES", has_system || console.is_virtual() || self.wired.card.is_some()),
            flag("TASKS", self.additions.tasks),
            flag("FLOATS", self.additions.floats),
            flag("COMPACT", self.additions.compact),
            flag("HOST_STORAGE", console.is_virtual()),
            address("VIA_BASE", via.map_or(0, |via| via.address)),
            flag("VIA_IRQ", via.is_some_and(|via| via.interrupt == Some(Interrupt::Irq))),
        ];
        lines.extend(self.lcd_symbols());
        lines.extend(self.wired_symbols());
        lines.extend(self.console_symbols());
        lines.extend(self.loaded.iter().map(|loaded| loaded.loader_inc(true)));
        lines.join("\n") + "\n"
    }

    fn lcd_symbols(&self) -> Vec<String> {
        let lcd = self.lcd.as_ref();
        let [columns, rows, bits, shift] =
            lcd.map_or([0; 4], |lcd| [lcd.columns, lcd.rows, lcd.bits, lcd.data.number % 8]);
        let mut lines = vec![
            format!("LCD_COLUMNS = {columns}"),
            format!("LCD_ROWS = {rows}"),
            format!("LCD_BITS = {bits}"),
            format!("LCD_SHIFT = {shift}"),
        ];
        lines.extend(pins("LCD_DATA", lcd.map(|lcd| lcd.data), bits));
        lines.extend(pins("LCD_E", lcd.map(|lcd| lcd.enable), 1));
        lines.extend(pins("LCD_RS", lcd.map(|lcd| lcd.rs), 1));
        lines.extend(pins("LCD_RW", lcd.and_then(|lcd| lcd.rw), 1));
        lines
    }

    fn wired_symbols(&self) -> Vec<String> {
        let Wired { spi, card, i2c, eeprom, keyboard } = self.wired;
        let wires = [
            ("SPI_CLOCK", spi.map(|spi| spi.clock)),
            ("SPI_MOSI", spi.map(|spi| spi.mosi)),
            ("SPI_MISO", spi.map(|spi| spi.miso)),
            ("CARD", card),
            ("I2C_CLOCK", i2c.map(|wires| wires.clock)),
            ("I2C_DATA", i2c.map(|wires| wires.data)),
            ("PS2_CLOCK", keyboard.map(|wires| wires.clock)),
            ("PS2_DATA", keyboard.map(|wires| wires.data)),
        ];
        let lines = wires.into_iter().flat_map(|(name, pin)| pins(name, pin, 1));
        lines.chain([format!("EEPROM_ADDRESS = ${:02X}", eeprom.unwrap_or(0))]).collect()
    }

    fn console_symbols(&self) -> Vec<String> {
        let console = self.console();
        let mut lines = vec![
            address("CONSOLE_BASE", console.address),
            flag("CONSOLE_IRQ", console.interrupt.is_some()),
            flag("CONSOLE_WATCH", matches!(console.kind, DeviceKind::Serial(serial) if serial.watches)),
        ];
        match console.kind {
            DeviceKind::Py65mon { output, input } => {
                lines.extend([address("CONSOLE_OUT", output), address("CONSOLE_IN", input)]);
            }
            DeviceKind::Serial(serial) => {
                let rts = if let Flow::RtsPin(pin) = serial.flow { Some(pin) } else { None };
                lines.extend(pins("RTS", rts, 1));
                let cycles = serial.cycles_for(Serial::CHARACTER_BITS, serial.control, self.clock_hz);
                lines.extend([
                    flag("FLOW_XON_XOFF", serial.flow == Flow::XonXoff),
                    flag("FLOW_RTS", serial.flow == Flow::Rts || rts.is_some()),
                    flag("FLOW_IRQ_PIN", serial.flow == Flow::IrqPin),
                    flag("ACIA_TRANSMIT_BUG", serial.transmit_bug),
                    address("ACIA_BASE", console.address),
                    format!("ACIA_CONTROL = ${:02X}", serial.control),
                    format!("ACIA_CHAR_CYCLES = {cycles}"),
                ]);
            }
            DeviceKind::Routines(routines) => lines.extend([
                address("CONSOLE_PUT", routines.put),
                address("CONSOLE_POLL", routines.poll),
                flag("NO_KEY_IS_ZERO", routines.no_key == NoKey::Zero),
                flag("NO_KEY_SETS_CARRY", routines.no_key == NoKey::CarrySet),
                flag("UPPER_CASE", routines.upper_case),
            ]),
            _ => {}
        }
        lines
    }

    /// The ca65 line that includes the console's built-in driver.
    pub fn driver_inc(&self) -> String {
        let driver = match self.console().kind {
            DeviceKind::Py65mon { .. } => "py65mon",
            DeviceKind::C65 => "c65",
            DeviceKind::C64 => "c64",
            DeviceKind::Atari => "atari",
            DeviceKind::Routines(_) => "routines",
            DeviceKind::Pia => "pia6821",
            DeviceKind::Serial(Serial { chip: SerialChip::Mos6551, .. }) => "acia6551",
            DeviceKind::Serial(Serial { chip: SerialChip::Mc6850, .. }) => "acia6850",
            DeviceKind::Serial(Serial { chip: SerialChip::Ns16550, .. }) => "uart16550",
            DeviceKind::Via | DeviceKind::Other { .. } => unreachable!("parsing asks for a driver"),
        };
        format!(".include \"drivers/{driver}.s\"\n")
    }

    /// Everything about the board that can affect an image, however its file spells it.
    /// Names and the description are left out.
    pub fn fingerprint(&self) -> Vec<u8> {
        let mut text = self.board_inc();
        text += &format!("zero page {}\nrom {}\n", self.zero_page, self.rom);
        text.extend(self.rom_spans().iter().map(|span| format!("rom span {span}\n")));
        text.extend(self.ram_spans().iter().map(|span| format!("ram span {span}\n")));
        text.extend(self.devices.iter().map(device_line));
        text.into_bytes()
    }
}

pub(super) fn device_line(device: &Device) -> String {
    let kind = match device.kind {
        DeviceKind::Py65mon { output, input } => format!("py65mon ${output:04X} ${input:04X}"),
        DeviceKind::Serial(Serial { chip, crystal_hz, control, .. }) => {
            format!("{} {crystal_hz} ${control:02X}", chip.name())
        }
        DeviceKind::C65 => "c65".to_owned(),
        DeviceKind::C64 => "c64".to_owned(),
        DeviceKind::Atari => "atari".to_owned(),
        DeviceKind::Routines(routines) => format!("routines ${:04X}", routines.poll),
        DeviceKind::Pia => "6821".to_owned(),
        DeviceKind::Via => "6522".to_owned(),
        DeviceKind::Other { size } => format!("other {size}"),
    };
    format!("device ${:04X} {} ${:04X} {kind}\n", device.address, device.decoded, device.mask)
}
