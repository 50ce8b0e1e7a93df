//! A board file's top level and its memory map: TOML in, a [`Board`] or the first mistake out.

use std::ops::RangeInclusive;
use std::sync::Arc;

use toml::de::DeTable;

use super::software::Files;
use super::table::Table;
use super::{Board, Loaded, Newline, Region, Software, parse_devices};
use crate::foundations::isa::Cpu;
use crate::foundations::text::{Diagnostic, Source};

/// The newest version of the file format that this Kiln reads.
const FORMAT: u32 = 1;

const KEYS: &[&str] = &[
    "format",
    "name",
    "description",
    "cpu",
    "clock_hz",
    "busy_percent",
    "console",
    "newline",
    "stack_cells",
    "modules",
    "cartridge_modules",
    "include",
    "driver",
    "place",
    "ram",
    "zero_page",
    "rom",
    "program",
    "devices",
];

/// The keys of a file that takes its hardware from a built-in board.
const MACHINE_KEYS: &[&str] = &[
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

/// The frequencies that a clock or a crystal may have.
pub const HERTZ: RangeInclusive<u32> = 1_000..=1_000_000_000;

const MIN_RAM: u32 = 4096;
const VECTORS: Region = Region { start: 0xFFFA, size: 6 };
const CPU_PAGES: Region = Region { start: 0, size: 0x200 };
const ZERO_PAGE: Region = Region { start: 0, size: 256 };

const DEFAULT_STACK_CELLS: u32 = 64;
const MIN_STACK_CELLS: u32 = 48;
/// A machine that loads the program keeps much of the zero page.
const MIN_LOADED_STACK_CELLS: u32 = 32;
/// Cells beyond the ends of the data stack, which absorb an underflow or overflow until it is noticed.
const GUARD_CELLS: u32 = 8;
/// Zero-page bytes that the kernel uses beside the data stack.
const KERNEL_ZERO_PAGE: u32 = 48;
const MAX_STACK_CELLS: u32 = (ZERO_PAGE.size - KERNEL_ZERO_PAGE) / 2 - GUARD_CELLS;

pub(super) fn board(source: &Arc<Source>, files: Files) -> Result<Board, Diagnostic> {
    let document = DeTable::parse(source.text()).map_err(|error| syntax_error(source, &error))?;
    let root = Table::root(source, document.get_ref());
    check_format(&root)?;
    if root.optional("machine").is_some() {
        return like_machine(&root, source, files);
    }
    root.allow(KEYS)?;

    let (ram, ram_holes) = ram(&root)?;
    let program = root.optional("program");
    let (rom, rom_holes) = match (&program, root.optional("rom")) {
        (Some(_), Some(rom)) => return Err(rom.error("a board has either a `[rom]` or a `[program]`")),
        (Some(_), None) => (Region { start: 0, size: 0 }, Vec::new()),
        (None, _) => rom(&root, ram)?,
    };
    let zero_page = zero_page(&root)?;
    let newlines = [("lf", Newline::Lf), ("crlf", Newline::CrLf), ("cr", Newline::Cr)];
    let mut board = Board {
        source: source.clone(),
        name: name(&root)?,
        description: description(&root)?,
        cpu: root.required("cpu")?.choice(&[("65c02", Cpu::Cmos), ("6502", Cpu::Nmos)])?,
        clock_hz: root.required("clock_hz")?.number(HERTZ)?,
        busy_percent: root.optional("busy_percent").map_or(Ok(0), |value| value.number(0..=90))?,
        ram,
        rom,
        chip: chip(&root)?,
        zero_page,
        stack_cells: stack_cells(&root, zero_page, program.is_some())?,
        newline: root.optional("newline").map_or(Ok(Newline::CrLf), |value| value.choice(&newlines))?,
        lcd: None,
        wired: Default::default(),
        additions: Default::default(),
        software: Software::read(&root, source, files)?,
        loaded: None,
        rom_holes,
        ram_holes,
        devices: Vec::new(),
        console: 0,
    };
    (board.devices, board.lcd, board.wired) =
        parse_devices::devices(&root.required("devices")?.table()?, &board)?;
    board.console = parse_devices::console(&root.required("console")?, &board)?;
    Ok(match program.map(|value| Loaded::read(&value, &board)).transpose()? {
        Some(loaded) => board.loading(loaded),
        None => board,
    })
}

/// A file with the key `machine`.
fn like_machine(root: &Table, source: &Arc<Source>, files: Files) -> Result<Board, Diagnostic> {
    let names = Board::BUILT_IN.map(|name| (name, name));
    let base = Board::load(root.required("machine")?.choice(&names)?)?;
    root.allow(MACHINE_KEYS)
        .map_err(|error| error.note("`machine` fixes the CPU, the memory and the devices"))?;
    Ok(Board {
        source: source.clone(),
        name: name(root)?,
        description: description(root)?,
        clock_hz: root.optional("clock_hz").map_or(Ok(base.clock_hz), |value| value.number(HERTZ))?,
        stack_cells: match root.optional("stack_cells") {
            Some(_) => stack_cells(root, base.zero_page, base.is_loaded())?,
            None => base.stack_cells,
        },
        software: Software::read(root, source, files)?,
        ..base
    })
}

fn syntax_error(source: &Arc<Source>, error: &toml::de::Error) -> Diagnostic {
    let span = error.span().map(|bytes| source.span(bytes));
    let bare_dollar = span.as_ref().is_some_and(|span| source.text()[span.bytes()].starts_with('$'));
    let error =
        Diagnostic::error(format!("{} is not valid TOML: {}", source.name(), error.message())).at(span);
    if bare_dollar { error.help("write an address as 0x8000 or \"$8000\"") } else { error }
}

/// Comes before every other check, because a newer format may have any keys.
fn check_format(root: &Table) -> Result<(), Diagnostic> {
    let value =
        root.required("format").map_err(|error| error.help(format!("begin it with `format = {FORMAT}`")))?;
    match value.number(1..=u32::MAX) {
        Ok(..=FORMAT) => Ok(()),
        Ok(newer) => Err(value
            .error(format!("this board file has format {newer}, but this Kiln reads only format {FORMAT}"))
            .help("use a newer version of Kiln")),
        Err(_) => Err(value.error(format!("`format` must be the number {FORMAT}"))),
    }
}

fn description(root: &Table) -> Result<String, Diagnostic> {
    Ok(root.optional("description").map_or(Ok(""), |value| value.text())?.to_owned())
}

fn name(root: &Table) -> Result<String, Diagnostic> {
    let value = root.required("name")?;
    let name = value.text()?.trim();
    if name.is_empty() || name.contains(char::is_control) {
        return Err(value.error("`name` must be one line of printable text"));
    }
    Ok(name.to_owned())
}

fn ram(root: &Table) -> Result<(Region, Vec<Region>), Diagnostic> {
    let table = root.required("ram")?.table()?;
    table.allow(&["start", "end", "holes"])?;
    let ram = table.region()?;
    if ram.start != 0 {
        let error = table.required("start")?.error("RAM must start at $0000");
        return Err(error.note("the CPU keeps its zero page and its stack in $0000-$01FF"));
    }
    let holes = holes(&table, ("RAM", ram), ("the CPU's zero page and stack", CPU_PAGES))?;
    let size: u32 = ram.without(&holes).iter().map(|span| span.size).sum();
    if size < MIN_RAM {
        let culprit = table.required(if ram.size < MIN_RAM { "end" } else { "holes" })?;
        return Err(culprit.error(format!("RAM has {size} bytes, but Kiln needs at least {MIN_RAM}")));
    }
    Ok((ram, holes))
}

fn rom(root: &Table, ram: Region) -> Result<(Region, Vec<Region>), Diagnostic> {
    let table = root.required("rom")?.table()?;
    table.allow(&["start", "end", "holes", "chip"])?;
    let rom = table.region()?;
    if !rom.encloses(VECTORS) {
        let culprit = table.required(if rom.end() < VECTORS.end() { "end" } else { "start" })?;
        return Err(culprit.error(format!("ROM ({rom}) does not hold the CPU's vectors at {VECTORS}")));
    }
    if rom.overlaps(ram) {
        let error = table.required("start")?.error(format!("ROM ({rom}) overlaps RAM ({ram})"));
        return Err(error.note("`end` is a region's last address, not the one after it"));
    }
    Ok((rom, holes(&table, ("ROM", rom), ("the CPU's vectors", VECTORS))?))
}

fn chip(root: &Table) -> Result<Option<String>, Diagnostic> {
    let table = root.optional("rom").map(|rom| rom.table()).transpose()?;
    let Some(value) = table.and_then(|table| table.optional("chip")) else { return Ok(None) };
    let name = value.text()?;
    if !name.starts_with(|char: char| char.is_ascii_alphanumeric()) || name.contains(char::is_control) {
        return Err(value.error("`chip` must be a name as minipro has it, such as \"AT28C256\""));
    }
    Ok(Some(name.to_owned()))
}

/// The `holes` of a memory's table, ascending. None may touch `vital`. Each region comes with its name.
fn holes(
    table: &Table,
    (name, memory): (&str, Region),
    (what, vital): (&str, Region),
) -> Result<Vec<Region>, Diagnostic> {
    let mut holes: Vec<Region> = Vec::new();
    for table in table.optional("holes").map_or(Ok(Vec::new()), |list| list.tables())? {
        table.allow(&["start", "end"])?;
        let hole = table.region()?;
        let fault = if !memory.encloses(hole) {
            format!("is not inside {name} ({memory})")
        } else if hole.overlaps(vital) {
            format!("hides {what} at {vital}")
        } else if let Some(other) = holes.iter().find(|other| other.overlaps(hole)) {
            format!("overlaps the hole {other}")
        } else {
            holes.push(hole);
            continue;
        };
        return Err(Diagnostic::error(format!("the hole {hole} {fault}")).at(table.span()));
    }
    holes.sort_by_key(|hole| hole.start);
    Ok(holes)
}

fn zero_page(root: &Table) -> Result<Region, Diagnostic> {
    let Some(value) = root.optional("zero_page") else { return Ok(ZERO_PAGE) };
    let table = value.table()?;
    table.allow(&["start", "end"])?;
    let region = table.region()?;
    if !ZERO_PAGE.encloses(region) {
        return Err(table.required("end")?.error("the zero page ends at $FF"));
    }
    Ok(region)
}

fn stack_cells(root: &Table, zero_page: Region, is_loaded: bool) -> Result<u32, Diagnostic> {
    let (value, least) =
        (root.optional("stack_cells"), if is_loaded { MIN_LOADED_STACK_CELLS } else { MIN_STACK_CELLS });
    let cells = match &value {
        Some(value) => value.number(least..=MAX_STACK_CELLS)?,
        None => DEFAULT_STACK_CELLS,
    };
    let needed = |cells| 2 * (cells + GUARD_CELLS) + KERNEL_ZERO_PAGE;
    if needed(cells) <= zero_page.size {
        return Ok(cells);
    }
    let error = value.map_or_else(|| root.required("zero_page"), Ok)?.error(format!(
        "a stack of {cells} cells needs {} bytes of zero page, but `zero_page` gives {}",
        needed(cells),
        zero_page.size
    ));
    Err(match (least..cells).rfind(|&fewer| needed(fewer) <= zero_page.size) {
        Some(fewer) => error.help(format!("`stack_cells = {fewer}` fits")),
        None => error.note(format!("the smallest stack needs {} bytes", needed(least))),
    })
}
