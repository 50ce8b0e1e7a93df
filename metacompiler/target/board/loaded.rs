//! A board file's `[program]`: a machine that loads its program into RAM, and has no ROM for Kiln.
//!
//! The top of the program's memory then holds what a ROM would, and is called ROM. The line between
//! the two moves to suit each build.

use super::table::{Table, Value};
use super::{Board, DeviceKind, Region};
use crate::foundations::text::Diagnostic;

/// A cartridge's ROM is here, and the page at its start holds the loader.
pub const CARTRIDGE: Region = Region { start: 0x8000, size: 0x4000 };
/// The bytes from the load address that a loader and a board's mark may take.
pub const LOADER_ROOM: u32 = 0x1FF;

const PAGE: u32 = 0x100;
const LEAST_MEMORY: u32 = 0x800;
/// The kernel's variables come first, and must end below the address at which its code is assembled.
const HIGHEST_START: u16 = 0x5000;
/// Where ROM begins until a build has moved it, counted from the start.
const FIRST_SPLIT: u32 = 0x2E00;
const LOADER_SCRATCH: u16 = 5;
const KEYS: &[&str] =
    &["start", "end", "formats", "load", "bye", "loader_zero_page", "before_loading", "after_loading"];

/// A kind of file in which a machine takes a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Container {
    Raw,
    Prg,
    Crt,
    D64,
    Xex,
    Woz,
}

impl Container {
    const NAMES: [(&str, Self); 7] = [
        ("raw", Self::Raw),
        ("bin", Self::Raw),
        ("prg", Self::Prg),
        ("crt", Self::Crt),
        ("d64", Self::D64),
        ("xex", Self::Xex),
        ("woz", Self::Woz),
    ];

    pub fn extension(self) -> &'static str {
        Self::NAMES.iter().rfind(|(_, own)| *own == self).map_or("", |(name, _)| name)
    }
}

#[derive(Clone, Debug)]
pub struct Loaded {
    /// What Kiln's RAM and ROM share.
    pub memory: Region,
    /// All the RAM that the machine has.
    pub ram: Vec<Region>,
    /// The first is the usual one.
    pub containers: Vec<Container>,
    /// Where a file that has a loader is put.
    pub load: u16,
    /// The first of the loader's bytes in the zero page.
    pub scratch: u16,
    /// Assembly that runs before the program is put in its place, and after.
    pub before: String,
    pub after: String,
    /// Whether BYE restarts the machine's own ROM, instead of halting.
    pub bye_resets: bool,
}

impl Loaded {
    /// `board` has all of the machine's RAM so far.
    pub(super) fn read(value: &Value, board: &Board) -> Result<Self, Diagnostic> {
        let table = value.table()?;
        table.allow(KEYS)?;
        let (memory, ram) = (memory(&table, board)?, board.ram_spans());
        let containers = containers(&table, board, memory)?;
        let in_range = |key, usual, range: std::ops::RangeInclusive<u16>, what: &str| {
            let Some(value) = table.optional(key) else { return Ok(usual) };
            let error =
                format!("`{key}` must be from ${:04X} to ${:04X}, {what}", range.start(), range.end());
            Some(value.address()?).filter(|address| range.contains(address)).ok_or_else(|| value.error(error))
        };
        let own_ram = ram.iter().find(|span| span.encloses(memory)).map_or(0, |span| span.start);
        let loads = own_ram.max(0x200)..=(memory.end() - LEAST_MEMORY) as u16;
        let code = |key, unable: &[Container]| {
            let Some(value) = table.optional(key) else { return Ok(String::new()) };
            match containers.iter().find(|container| unable.contains(container)) {
                Some(container) => {
                    Err(value.error(format!("a .{} file cannot run `{key}`", container.extension())))
                }
                None => Ok(value.text()?.to_owned()),
            }
        };
        let endings = [("halt", false), ("reset", true)];
        Ok(Self {
            load: in_range("load", memory.start, loads, "so that the file lies in RAM below the program")?,
            scratch: in_range(
                "loader_zero_page",
                board.zero_page.start,
                0..=0x100 - LOADER_SCRATCH,
                "since the loader uses five bytes",
            )?,
            before: code("before_loading", &[Container::Woz])?,
            after: code("after_loading", &[Container::Woz, Container::Xex])?,
            bye_resets: table.optional("bye").map_or(Ok(false), |value| value.choice(&endings))?,
            memory,
            ram,
            containers,
        })
    }

    /// The lowest address at which ROM can begin. A loader moves it upwards only.
    pub fn lowest_rom(&self, is_cartridge: bool) -> u32 {
        let has_loader = self.containers.iter().any(|&container| container != Container::Woz);
        match is_cartridge {
            true => u32::from(CARTRIDGE.start) + PAGE,
            false if has_loader => (u32::from(self.load) + LOADER_ROOM).next_multiple_of(PAGE),
            false => (u32::from(self.memory.start) + PAGE).next_multiple_of(PAGE),
        }
    }

    /// What kernel/loader.s needs, as assembly. With `from_basic`, it begins with a line that RUN can start.
    pub fn loader_inc(&self, from_basic: bool) -> String {
        let Self { load, scratch, before, after, .. } = self;
        // A link, a line number, a token and three zeros stand around the digits.
        let digits = (3..5).find(|&digits| u32::from(*load) + 8 + digits < 10_u32.pow(digits)).unwrap_or(5);
        let start = u32::from(*load) + 8 + digits;
        let line = format!(".word {}, 10\n.byte $9e, \"{start}\", 0, 0, 0\n", start - 2);
        format!(
            "LOAD_ADDRESS = ${load:04X}\nLOADER_FROM = ${scratch:02X}\n\
             .macro before_loading\n{}{before}\n.endmacro\n.macro after_loading\n{after}\n.endmacro\n",
            if from_basic { &line } else { "" }
        )
    }
}

fn memory(table: &Table, board: &Board) -> Result<Region, Diagnostic> {
    let memory = table.region()?;
    let (key, fault) = if !(0x200..=HIGHEST_START).contains(&memory.start) {
        ("start", format!("a program's memory must start from $0200 to ${HIGHEST_START:04X}"))
    } else if !board.ram_spans().iter().any(|span| span.encloses(memory)) {
        ("end", format!("the program's memory ({memory}) is not all in one stretch of RAM"))
    } else if memory.size < LEAST_MEMORY {
        ("end", format!("the program has {} bytes, but Kiln needs at least {LEAST_MEMORY}", memory.size))
    } else if !memory.end().is_multiple_of(PAGE) || memory.end() > 0xFF00 {
        ("end", "a program's memory must end with the last byte of a page, below $FF00".into())
    } else {
        return Ok(memory);
    };
    Err(table.required(key)?.error(fault))
}

fn containers(table: &Table, board: &Board, memory: Region) -> Result<Vec<Container>, Diagnostic> {
    let list = table.required("formats")?;
    let container = |value: &Value| match value.choice(&Container::NAMES)? {
        Container::Crt if board.console().kind != DeviceKind::C64 || memory.end() != CARTRIDGE.end() => {
            Err(value.error("a cartridge is for a C64 whose program ends at $BFFF"))
        }
        container => Ok(container),
    };
    let containers: Vec<_> = list.list()?.iter().map(container).collect::<Result<_, _>>()?;
    if containers.is_empty() { Err(list.error("`formats` must name at least one")) } else { Ok(containers) }
}

impl Board {
    pub(super) fn loading(self, loaded: Loaded) -> Self {
        let split = u32::from(loaded.memory.start) + FIRST_SPLIT.min(loaded.memory.size / 2) / PAGE * PAGE;
        Self { loaded: Some(loaded.into()), ram_holes: Vec::new(), ..self }.split_at(split as u16)
    }

    pub fn is_loaded(&self) -> bool {
        self.loaded.is_some()
    }

    /// If the program is loaded: the same board with its RAM ending, and its ROM beginning, at this address.
    pub fn split_at(&self, address: u16) -> Self {
        let Some(Loaded { memory, .. }) = self.loaded.as_deref() else { return self.clone() };
        let start = address.clamp(memory.start, memory.end() as u16);
        let rom = Region { start, size: memory.end() - u32::from(start) };
        Self { ram: Region { start: 0, size: start.into() }, rom, ..self.clone() }
    }

    /// Whether an address is kept by a machine that loads the program, for its own ROM, screen or chips.
    pub fn is_machines_own(&self, address: u16) -> bool {
        let is_kilns = |loaded: &Loaded| {
            loaded.memory.contains(address) || self.zero_page.contains(address) || address >> 8 == 1
        };
        self.loaded.as_deref().is_some_and(|loaded| !is_kilns(loaded))
    }
}
