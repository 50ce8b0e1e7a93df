//! An object's sources and constants in, the kernel that it was compiled against out.

use std::path::Path;
use std::sync::Arc;

use super::object::Object;
use super::target::{Target, portable};
use crate::foundations::asm::{self, Area, Assembly};
use crate::foundations::isa::Cpu;
use crate::foundations::text::{Diagnostic, Source};
use crate::target::board::{Board, DeviceKind, Region, Serial, SerialChip};
use crate::target::system::normalize;

const ROOT: &str = "kernel/kernel.s";

/// The symbols of board.inc that every board has, and those of two kinds of console.
const BOARD_SYMBOLS: &str = "\
    CPU_CMOS RAM_END ROM_START SMALL ZERO_PAGE_SIZE STACK_CELLS NEWLINE_CRLF INTERRUPTS RAM_START \
    C64 FILES HOST_STORAGE VIA_BASE VIA_IRQ LCD_COLUMNS LCD_ROWS LCD_BITS LCD_SHIFT \
    LCD_DATA_PORT LCD_DATA_DDR LCD_DATA_MASK LCD_E_PORT LCD_E_DDR LCD_E_MASK \
    LCD_RS_PORT LCD_RS_DDR LCD_RS_MASK LCD_RW_PORT LCD_RW_DDR LCD_RW_MASK CONSOLE_BASE CONSOLE_IRQ";
const PY65MON_SYMBOLS: &str = "CONSOLE_OUT CONSOLE_IN";
const SERIAL_SYMBOLS: &str =
    "RTS_PORT RTS_DDR RTS_MASK FLOW_XON_XOFF FLOW_RTS ACIA_TRANSMIT_BUG ACIA_BASE ACIA_CONTROL";

/// Finds a file that lies beside a user's driver.
type Beside<'a> = &'a dyn Fn(&Path) -> Option<Arc<Source>>;

pub struct Sources<'a> {
    object: &'a Object,
    target: &'a Target,
}

impl<'a> Sources<'a> {
    pub fn of(object: &'a Object, target: &'a Target) -> Self {
        Self { object, target }
    }

    /// The kernel, with the driver that the object holds.
    pub fn assemble(&self, given: &Board) -> Result<Assembly, Diagnostic> {
        let missing = |name: &str| Diagnostic::error(format!("the driver {name} is missing"));
        // A driver whose own name is driver.inc is stored only if it has instructions.
        let on_disk = |name: &str| Some(Source::new(name, given.software.driver.as_ref()?.text()));
        let driver = (self.target.board.software.driver.as_ref())
            .map(|driver| driver.name())
            .map(|name| self.file(name).or_else(|| on_disk(name)).ok_or_else(|| missing(name)))
            .transpose()?;
        let kernel = self.assemble_with(driver.as_ref(), &|path| self.file(path.to_str()?))?;
        // A stripped object's labels are those of its own packed copy.
        if !self.object.stripped {
            self.check_labels(&kernel)?;
        }
        Ok(kernel)
    }

    /// Whether this board's driver, as it is on disk, makes the same code as the object's.
    pub fn has_driver_of(&self, board: &Board, kernel: &Assembly) -> bool {
        let driver = board.software.driver.as_ref();
        if driver.is_none() && self.target.board.software.driver.is_none() {
            return true;
        }
        // A pipe or a terminal would keep the link waiting.
        let on_disk = |path: &Path| path.is_file().then(|| Source::read(path).ok()).flatten();
        self.assemble_with(driver, &on_disk).is_ok_and(|other| other.segments().eq(kernel.segments()))
    }

    fn assemble_with(&self, driver: Option<&Arc<Source>>, beside: Beside) -> Result<Assembly, Diagnostic> {
        let root = self.file(ROOT).ok_or_else(|| Diagnostic::error(format!("{ROOT} is missing")))?;
        let board_inc = Source::new("board.inc", &self.board_inc()?);
        let include = |name: &str| match name {
            "board.inc" => Some(board_inc.clone()),
            "driver.inc" => driver.cloned().or_else(|| Some(Source::new(name, &self.driver_inc()?))),
            _ => normalize(&format!("kernel/{name}"))
                .and_then(|path| self.file(&path))
                .or_else(|| beside(&Path::new(driver?.name()).with_file_name(name))),
        };
        asm::assemble(&root, &include, &self.layout()?)
    }

    fn file(&self, name: &str) -> Option<Arc<Source>> {
        let name = portable(name);
        let file = self.object.debug.files.iter().find(|file| portable(&file.name) == name)?;
        Some(Source::new(name, &file.text))
    }

    fn constant(&self, name: &str) -> Result<u16, Diagnostic> {
        let value = self.object.debug.constants.get(name).copied();
        value.ok_or_else(|| Diagnostic::error(format!("the kernel's constant `{name}` is missing")))
    }

    /// An object keeps only the constants that fit in 16 bits, so the two that may not come from its board.
    fn board_inc(&self) -> Result<String, Diagnostic> {
        let board = &self.target.board;
        let cpu = if self.object.cpu == Cpu::Cmos { "65C02" } else { "6502" };
        let mut text = format!(".setcpu \"{cpu}\"\nCLOCK_HZ = {}\n", board.clock_hz);
        let console = match board.console().kind {
            DeviceKind::Py65mon { .. } => PY65MON_SYMBOLS,
            DeviceKind::Serial(serial) => {
                let slow = |_| serial.cycles_for(Serial::CHARACTER_BITS, serial.control, board.clock_hz);
                let cycles = self.constant("ACIA_CHAR_CYCLES").map_or_else(slow, Into::into);
                text += &format!("ACIA_CHAR_CYCLES = {cycles}\n");
                SERIAL_SYMBOLS
            }
            _ => "",
        };
        for name in BOARD_SYMBOLS.split_whitespace().chain(console.split_whitespace()) {
            text += &format!("{name} = {}\n", self.constant(name)?);
        }
        if self.object.stripped {
            text += "TURNKEY = 1\n";
        }
        Ok(text)
    }

    fn driver_inc(&self) -> Option<String> {
        let driver = match self.target.board.console().kind {
            DeviceKind::Py65mon { .. } => "py65mon",
            DeviceKind::C65 => "c65",
            DeviceKind::C64 => "c64",
            DeviceKind::Serial(Serial { chip: SerialChip::Mos6551, .. }) => "acia6551",
            DeviceKind::Serial(Serial { chip: SerialChip::Mc6850, .. }) => "acia6850",
            _ => return None,
        };
        Some(format!(".include \"drivers/{driver}.s\"\n"))
    }

    fn layout(&self) -> Result<[Area; 5], Diagnostic> {
        let area = |name, start: u16, end: u32, segments| Area {
            name,
            start,
            size: end.saturating_sub(start.into()),
            segments,
        };
        let Target { zero_page, ram, rom, rom_spans, .. } = self.target;
        let vectors = self.target.vectors();
        // The kernel of a stripped object was assembled on a scaffold, whose ROM may be larger than the board's.
        let code = match self.object.stripped {
            true => Region { start: self.constant("ROM_START")?, size: 0x1_0000 },
            false => *rom_spans.first().unwrap_or(rom),
        };
        Ok([
            area("ZP", zero_page.start, zero_page.end(), &["ZEROPAGE", "ZPDATA"]),
            area("RAM", self.constant("RAM_START")?, ram.end(), &["BSS", "DATA"]),
            area("ROM", code.start, code.end().min(vectors.start.into()), &["CODE"]),
            area("VECTORS", vectors.start, vectors.end(), &["VECTORS"]),
            area("NAMES", 0, 0x1_0000, &["NAMES"]),
        ])
    }

    fn check_labels(&self, kernel: &Assembly) -> Result<(), Diagnostic> {
        let value = |name: &str| kernel.symbols().get(name).map(|symbol| symbol.value);
        match self.object.debug.labels.iter().find(|label| value(&label.name) != Some(label.address.into())) {
            Some(label) => Err(Diagnostic::error(format!(
                "the kernel's source does not put `{}` at ${:04X}, where the object expects it",
                label.name.escape_debug(),
                label.address
            ))),
            None => Ok(()),
        }
    }
}
