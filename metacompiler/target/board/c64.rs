//! The Commodore 64: the board that `machine = "c64"` stands for.
//!
//! It is all RAM, so "ROM" is the top of what Kiln has there, and holds what ROM would. The line
//! between the two moves to suit each build. docs/c64.md has the map.

use std::sync::Arc;

use super::parse::{self, HERTZ};
use super::software::Files;
use super::table::Table;
use super::{Board, Device, DeviceKind, Newline, Region, Software};
use crate::foundations::isa::Cpu;
use crate::foundations::text::{Diagnostic, Source};

/// Where Kiln's memory begins and ends.
pub const START: u16 = 0x0A00;
pub const END: u16 = 0xC000;
/// The chips and the colour RAM.
pub const IO: Region = Region { start: 0xD000, size: 0x1000 };
/// The lowest address that an image in a cartridge can have. The page below holds its loader.
pub const CARTRIDGE_START: u16 = 0x8100;

pub const CARTRIDGE_SIGNATURE: &[u8] = b"C64 CARTRIDGE   ";

const ZERO_PAGE: Region = Region { start: 0x02, size: 0x8E };
/// Where ROM begins until a build has moved it.
const FIRST_SPLIT: u16 = 0x3800;
const KEYS: &[&str] = &[
    "format",
    "name",
    "description",
    "machine",
    "clock_hz",
    "stack_cells",
    "modules",
    "cartridge_modules",
    "include",
    "place",
];

/// Whether an address is the machine's own: its port, the KERNAL's variables, the screen, and all
/// that lies above Kiln.
pub(super) fn is_reserved(address: u16) -> bool {
    !(ZERO_PAGE.contains(address) || (0x100..0x200).contains(&address) || (START..END).contains(&address))
}

/// One of the files in kernel/ that the loaders and the simulator are assembled from.
pub fn source(name: &str) -> Option<Arc<Source>> {
    let text = match name {
        "c64/machine.inc" => include_str!("../../../kernel/c64/machine.inc"),
        "c64/loader.s" => include_str!("../../../kernel/c64/loader.s"),
        "c64/cartridge.s" => include_str!("../../../kernel/c64/cartridge.s"),
        "c64/stand-in.s" => include_str!("../../../kernel/c64/stand-in.s"),
        _ => return None,
    };
    Some(Source::new(name, text))
}

pub(super) fn board(root: &Table, source: &Arc<Source>, files: Files) -> Result<Board, Diagnostic> {
    root.required("machine")?.choice(&[("c64", ())])?;
    root.allow(KEYS).map_err(|error| error.note("`machine` fixes the CPU, the memory and the devices"))?;
    let everything = Region { start: 0, size: 0x1_0000 };
    let (name, kind) = ("kernal".to_owned(), DeviceKind::C64);
    let board = Board {
        source: source.clone(),
        name: parse::name(root)?,
        description: parse::description(root)?,
        cpu: Cpu::Nmos,
        clock_hz: root.required("clock_hz")?.number(HERTZ)?,
        ram: everything,
        rom: everything,
        chip: None,
        zero_page: ZERO_PAGE,
        stack_cells: root.required("stack_cells")?.number(32..=38)?,
        newline: Newline::Lf,
        lcd: None,
        wired: Default::default(),
        additions: Default::default(),
        software: Software::read(root, source, files)?,
        rom_holes: Vec::new(),
        ram_holes: Vec::new(),
        devices: vec![Device {
            name,
            kind,
            address: IO.start,
            interrupt: None,
            decoded: everything,
            mask: 0,
        }],
        console: 0,
    };
    Ok(board.split_at(FIRST_SPLIT))
}

impl Board {
    pub fn is_c64(&self) -> bool {
        self.console().kind == DeviceKind::C64
    }

    /// A C64 whose RAM ends, and whose ROM begins, at this address.
    pub fn split_at(&self, address: u16) -> Self {
        let address = address.clamp(START, END);
        let ram = Region { start: 0, size: address.into() };
        Self { ram, rom: Region { start: address, size: (END - address).into() }, ..self.clone() }
    }
}
