//! A computer's description: one TOML file in, a checked [`Board`] out.
//!
//! Every address that the kernel, the stages and the simulator use comes from here. In a `Board`,
//! RAM starts at zero, ROM ends with the vectors, and no device answers where either of them does.
//! A machine that loads its program has both in its RAM: see [`Loaded`].

mod additions;
mod bench;
mod canonical;
mod device;
mod loaded;
mod mark;
mod parse;
mod parse_devices;
mod pins;
mod region;
mod routines;
mod serial;
mod software;
pub mod table;
#[cfg(test)]
mod tests;
mod wired;

use std::path::Path;
use std::sync::Arc;

pub use additions::Additions;
pub use device::{Device, DeviceKind, Interrupt};
pub use loaded::{CARTRIDGE, Container, LOADER_ROOM, Loaded};
pub use mark::Mark;
pub use pins::{Lcd, Pin};
pub use region::{Region, parse_address};
pub use routines::{NoKey, Routines};
pub use serial::{Flow, Serial, SerialChip};
pub use software::Placed;
use software::{Files, Software};
pub use wired::Wired;

use crate::foundations::isa::Cpu;
use crate::foundations::text::{Diagnostic, Source};

/// The files of [`Board::BUILT_IN`], in the same order.
const BUILT_IN_FILES: [&str; Board::BUILT_IN.len()] = [
    include_str!("../../../kernel/boards/py65mon.toml"),
    include_str!("../../../kernel/boards/hb6502.toml"),
    include_str!("../../../kernel/boards/hb6502-diode.toml"),
    include_str!("../../../kernel/boards/eater.toml"),
    include_str!("../../../kernel/boards/eater-sd.toml"),
    include_str!("../../../kernel/boards/eater-wozmon.toml"),
    include_str!("../../../kernel/boards/searle.toml"),
    include_str!("../../../kernel/boards/c65.toml"),
    include_str!("../../../kernel/boards/c64.toml"),
    include_str!("../../../kernel/boards/apple1.toml"),
    include_str!("../../../kernel/boards/apple1-rom.toml"),
    include_str!("../../../kernel/boards/atari.toml"),
];

/// What an erased EEPROM holds.
pub const ERASED: u8 = 0xFF;

/// What the system sends to end a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Newline {
    Lf,
    CrLf,
    Cr,
}

/// A computer that Kiln can build for and simulate.
#[derive(Clone, Debug)]
pub struct Board {
    /// The file that it was read from.
    pub source: Arc<Source>,
    pub name: String,
    pub description: String,
    pub cpu: Cpu,
    pub clock_hz: u32,
    /// The share of its cycles that the video and the machine's own interrupts take.
    pub busy_percent: u32,
    /// The whole RAM window, holes included.
    pub ram: Region,
    /// The whole ROM window, holes included: an image has this size.
    pub rom: Region,
    /// The ROM chip, as minipro names it.
    pub chip: Option<String>,
    /// The part of the zero page that Kiln may use.
    pub zero_page: Region,
    pub stack_cells: u32,
    pub newline: Newline,
    pub lcd: Option<Lcd>,
    pub wired: Wired,
    /// No file says this: a build finds it out.
    pub additions: Additions,
    pub software: Software,
    pub loaded: Option<Arc<Loaded>>,
    /// Ascending and apart from each other.
    rom_holes: Vec<Region>,
    /// Ascending, apart from each other, and above the hardware stack.
    ram_holes: Vec<Region>,
    /// Ascending by address.
    devices: Vec<Device>,
    /// An index into `devices`.
    console: usize,
}

impl Board {
    /// The names of the boards that the binary carries.
    pub const BUILT_IN: [&str; 12] = [
        "py65mon",
        "hb6502",
        "hb6502-diode",
        "eater",
        "eater-sd",
        "eater-wozmon",
        "searle",
        "c65",
        "c64",
        "apple1",
        "apple1-rom",
        "atari",
    ];

    /// The board that is used when none is named.
    pub const DEFAULT: &str = "py65mon";

    /// The same, for the commands that need hardware.
    pub const DEFAULT_HARDWARE: &str = "hb6502";

    /// Reads and checks a board file.
    pub fn parse(source: &Arc<Source>) -> Result<Self, Diagnostic> {
        parse::board(source, Files::OnDisk)
    }

    /// Reads the copy of a board file that an object or a symbols file holds. The files that it
    /// names may be gone, so none is opened, and its driver has a name but no text.
    pub fn parse_stored(source: &Arc<Source>) -> Result<Self, Diagnostic> {
        parse::board(source, Files::Named)
    }

    /// Whether it is one of the boards that the binary carries.
    pub fn is_built_in(&self) -> bool {
        BUILT_IN_FILES.contains(&self.source.text()) && self.source.name().starts_with("kernel/boards/")
    }

    /// A built-in board by its name, or a user's board by the path of its file.
    pub fn load(name_or_path: &str) -> Result<Self, Diagnostic> {
        if let Some(index) = Self::BUILT_IN.iter().position(|name| name.eq_ignore_ascii_case(name_or_path)) {
            let name = format!("kernel/boards/{}.toml", Self::BUILT_IN[index]);
            return Self::parse(&Source::new(name, BUILT_IN_FILES[index]));
        }
        let path = Path::new(name_or_path);
        if path.extension().is_some() || path.components().count() > 1 || path.is_file() {
            return Self::parse(&Source::read(path)?);
        }
        Err(Diagnostic::error(format!("there is no board named `{name_or_path}`"))
            .note(format!("the built-in boards are {}", Self::BUILT_IN.join(", ")))
            .suggest(name_or_path, Self::BUILT_IN)
            .help("for a board of your own, give the path of its .toml file"))
    }

    /// All the built-in boards.
    pub fn built_in() -> impl Iterator<Item = Self> {
        Self::BUILT_IN.into_iter().filter_map(|name| Self::load(name).ok())
    }

    /// The cycles that a program gets in each second.
    pub fn cycles_per_second(&self) -> u32 {
        (u64::from(self.clock_hz) * u64::from(100 - self.busy_percent) / 100) as u32
    }

    /// Whether the console shows all letters as capitals.
    pub fn is_upper_case(&self) -> bool {
        matches!(
            self.console().kind,
            DeviceKind::Pia | DeviceKind::Routines(Routines { upper_case: true, .. })
        )
    }

    /// The parts of the ROM that can hold code and data, ascending.
    pub fn rom_spans(&self) -> Vec<Region> {
        self.rom.without(&self.rom_holes)
    }

    /// The parts of the RAM that are switched on, ascending from address 0.
    pub fn ram_spans(&self) -> Vec<Region> {
        self.ram.without(&self.ram_holes)
    }

    /// Whether an address lies in RAM and in none of its holes.
    pub fn is_ram(&self, address: u16) -> bool {
        self.ram.contains(address) && !self.ram_holes.iter().any(|hole| hole.contains(address))
    }

    /// The start of the first hole in RAM, or else the end of RAM.
    pub fn plain_ram_end(&self) -> u32 {
        self.ram_holes.first().map_or(self.ram.end(), |hole| hole.start.into())
    }

    /// Every device, ascending by address.
    pub fn devices(&self) -> &[Device] {
        &self.devices
    }

    /// The device that the Forth prompt talks through.
    pub fn console(&self) -> &Device {
        &self.devices[self.console]
    }

    /// The speed of the console's serial line, if it has one.
    pub fn baud(&self) -> Option<u32> {
        let DeviceKind::Serial(serial) = self.console().kind else { return None };
        Some(serial.chip.baud(serial.crystal_hz, serial.control))
    }

    /// Whether the simulator has no model of the console.
    pub fn has_unknown_console(&self) -> bool {
        matches!(self.console().kind, DeviceKind::Other { .. })
    }

    pub fn with(&self, additions: Additions) -> Self {
        Self { additions, ..self.clone() }
    }

    /// Whether the console's driver stops the program at Ctrl-C.
    pub fn has_break_key(&self) -> bool {
        match self.console().kind {
            DeviceKind::Serial(serial) => serial.watches || self.console().interrupt.is_some(),
            kind => kind == DeviceKind::C64,
        }
    }

    /// The VIA that the system's words work on: the first that is wired to IRQ, or else the first.
    pub fn via(&self) -> Option<&Device> {
        let vias = self.devices.iter().filter(|device| device.kind == DeviceKind::Via);
        vias.min_by_key(|via| via.interrupt != Some(Interrupt::Irq))
    }

    pub fn has_interrupts(&self) -> bool {
        self.devices.iter().any(|device| device.interrupt.is_some())
    }

    /// The device that answers at this address; the lowest one where mirrors overlap.
    pub fn device_at(&self, address: u16) -> Option<&Device> {
        self.devices.iter().find(|device| device.answers_at(address))
    }

    /// What messages call the owner of an address that is no plain memory of Kiln's.
    pub fn owner_of(&self, address: u16) -> Option<String> {
        let own = || {
            self.is_machines_own(address)
                .then(|| format!("memory that board `{}` keeps for itself", self.name))
        };
        self.device_at(address).map(Device::to_string).or_else(own)
    }

    /// The first byte of Kiln's RAM above the zero page and the hardware stack.
    pub fn ram_start_of_system(&self) -> u16 {
        self.loaded.as_ref().map_or(0x0200, |loaded| loaded.memory.start)
    }
}
