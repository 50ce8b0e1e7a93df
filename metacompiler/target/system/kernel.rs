//! The kernel, assembled for one board. The linker moves it, so its code is always assembled at one address.

use std::cell::RefCell;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use super::{System, driver};
use crate::foundations::asm::{self, Anchor, Area, Assembly, Relocation, Segment};
use crate::foundations::isa::Cpu;
use crate::foundations::text::{Diagnostic, Source};
use crate::target::board::Board;

/// The NMI, RESET and IRQ vectors. In a loaded program the cell `boot_table` comes before them.
const VECTORS_SIZE: u32 = 6;
const ORIGIN: u16 = 0x8000;
/// For where the vectors of a loaded program would be in the way of the code.
const LOW_ORIGIN: u16 = 0x6000;
const HIGH_ORIGIN: u16 = 0xA000;

#[derive(Clone, Debug)]
pub struct Kernel {
    pub assembly: Assembly,
    pub cpu: Cpu,
    /// The SHA-256 of every segment and of the board. An object links only where this matches.
    pub hash: [u8; 32],
    /// The files that it was made from, the board's first, and whether each is the system's own.
    pub sources: Vec<(Arc<Source>, bool)>,
}

impl Kernel {
    /// The file that includes all the others.
    pub const ROOT: &str = "kernel/kernel.s";

    pub fn assemble(system: &System, board: &Board) -> Result<Self, Diagnostic> {
        Self::assemble_with(system, board, false, Self::origin(board))
    }

    /// The same, and a driver of the user's is tried out.
    pub fn for_board(system: &System, board: &Board) -> Result<Self, Diagnostic> {
        // A driver for a machine that loads the program may call that machine's ROM, which is not simulated.
        let calls_rom =
            board.is_loaded() && (board.has_unknown_console() || board.console().kind.is_in_rom());
        if let Some(source) = board.software.driver.as_ref().filter(|_| !calls_rom) {
            let bench = board.bench();
            driver::check(&Self::assemble_with(system, &bench, true, bench.rom.start)?, &bench, source)?;
        }
        Self::assemble(system, board)
    }

    /// The kernel of a stripped image, which runs the entry word in place of the prompt.
    pub fn turnkey(system: &System, board: &Board) -> Result<Self, Diagnostic> {
        Self::assemble_with(system, board, true, Self::origin(board))
    }

    fn origin(board: &Board) -> u16 {
        match board.rom.end() {
            ..=0x8000 | 0xe000.. => ORIGIN,
            ..=0xa000 => HIGH_ORIGIN,
            0xb800.. if !board.additions.floats => ORIGIN,
            _ => LOW_ORIGIN,
        }
    }

    pub fn is_turnkey(&self) -> bool {
        self.symbol("TURNKEY").is_some()
    }

    fn assemble_with(system: &System, board: &Board, turnkey: bool, origin: u16) -> Result<Self, Diagnostic> {
        let missing = || Diagnostic::error(format!("the system has no {}", Self::ROOT));
        let root = system.source(Self::ROOT).ok_or_else(missing)?;
        let sources = RefCell::new(vec![board.source.clone(), root.clone()]);
        let include = |name: &str| {
            let mut source = Self::include(system, board, name)?;
            if name == "board.inc" && turnkey {
                source = Source::new(name, &board.turnkey_inc());
            }
            if !["board.inc", "driver.inc"].contains(&source.name()) {
                sources.borrow_mut().push(source.clone());
            }
            Some(source)
        };
        let assembly = asm::assemble(&root, &include, &Self::layout_at(board, origin));
        let assembly = assembly.map_err(|error| driver::explain(board, error))?;
        let sources = sources.into_inner().into_iter().map(|source| {
            let is_own = system.source(source.name()).is_some();
            (source, is_own)
        });
        let mut hasher = Sha256::new();
        for (_, segment) in assembly.segments() {
            hasher.update(segment.start.to_le_bytes());
            hasher.update(segment.end().to_le_bytes());
            hasher.update(&segment.bytes);
        }
        hasher.update(board.fingerprint());
        Ok(Self { assembly, cpu: board.cpu, hash: hasher.finalize().into(), sources: sources.collect() })
    }

    /// The file that an `.include` in the kernel names: one made from the board, one in `kernel/`,
    /// or else one beside the board's own driver.
    pub fn include(system: &System, board: &Board, name: &str) -> Option<Arc<Source>> {
        let driver = board.software.driver.as_ref();
        let beside = || {
            // A pipe or a terminal would keep the build waiting.
            let path = Some(Path::new(driver?.name()).with_file_name(name)).filter(|path| path.is_file())?;
            Source::read(&path).ok()
        };
        match name {
            "board.inc" => Some(Source::new(name, &board.board_inc())),
            "driver.inc" => driver.cloned().or_else(|| Some(Source::new(name, &board.driver_inc()))),
            _ => system.source(&format!("kernel/{name}")).or_else(beside),
        }
    }

    /// The size of the code that every whole image has.
    pub fn usual_size(&self) -> u16 {
        let code = self.segment("CODE").map_or(0..0, |code| code.start..code.end() as u16);
        self.symbol("spare_routines").unwrap_or(code.end) - code.start
    }

    /// That code as it is in a whole image in which it lies in one piece from an address.
    pub fn code_at(&self, start: u16) -> Option<Vec<u8>> {
        let Segment { start: origin, mut bytes } = self.segment("CODE")?.clone();
        let moved = |address: u16| address.wrapping_sub(origin).wrapping_add(start);
        let address_of = |anchor| match anchor {
            Anchor::Label { segment: "CODE", address } => moved(address),
            Anchor::Label { address, .. } => address,
            Anchor::Import(_) => 0,
        };
        for relocation in self.assembly.relocations().iter().filter(|relocation| relocation.segment == "CODE")
        {
            relocation
                .store(moved(relocation.at), &address_of, &mut bytes[usize::from(relocation.at - origin)..])
                .ok()?;
        }
        bytes.truncate(self.usual_size().into());
        Some(bytes)
    }

    /// The bytes that stand before each word's code: see kernel/word.inc.
    pub fn word_prefixes(&self) -> Vec<Range<u16>> {
        let names = self.assembly.relocations().iter().filter(|relocation| relocation.segment == "NAMES");
        let prefix = |name: &Relocation| {
            let (code, Anchor::Label { address: xt, .. }) =
                (self.segment("CODE")?, name.formula.anchors().next()?)
            else {
                return None;
            };
            let traits = u16::from(*code.bytes.get(usize::from(xt.checked_sub(code.start + 1)?))?);
            // The token is followed by the size and the flags.
            let flags = u16::from(*self.segment("NAMES")?.bytes.get(usize::from(name.at) + 3)?);
            let has_rule = traits >= self.symbol("FUSED")?;
            let is_small = self.symbol("SMALL")? != 0;
            let has_size =
                !is_small && (flags & self.symbol("PRIVATE")? == 0 || traits >= self.symbol("INLINE")?);
            Some(
                xt - if has_rule {
                    self.symbol("PREFIX")? - u16::from(is_small)
                } else {
                    1 + u16::from(has_size)
                }..xt,
            )
        };
        names.filter_map(prefix).collect()
    }

    /// Where the kernel's segments go on a board.
    #[cfg(test)]
    pub fn layout(board: &Board) -> [Area; 5] {
        Self::layout_at(board, ORIGIN)
    }

    fn layout_at(board: &Board, origin: u16) -> [Area; 5] {
        let area = |name, start: u16, end: u32, segments| Area {
            name,
            start,
            size: end.saturating_sub(start.into()),
            segments,
        };
        let vectors = board.rom.end().saturating_sub(VECTORS_SIZE + 2 * u32::from(board.is_loaded()));
        [
            area("ZP", board.zero_page.start, board.zero_page.end(), &["ZEROPAGE", "ZPDATA"]),
            area(
                "RAM",
                board.ram_start_of_system(),
                u32::from(Self::origin(board)).min(vectors),
                &["BSS", "DATA"],
            ),
            area("ROM", origin, if vectors > origin.into() { vectors } else { 0x1_0000 }, &["CODE"]),
            area("VECTORS", vectors as u16, board.rom.end(), &["VECTORS"]),
            // For the host alone: it is no part of the machine's memory.
            area("NAMES", 0, 0x1_0000, &["NAMES"]),
        ]
    }

    pub fn segment(&self, name: &str) -> Option<&Segment> {
        self.assembly.segment(name)
    }

    /// The same as [`Self::symbol`], for one that the host cannot do without.
    pub fn required(&self, name: &str) -> Result<u16, Diagnostic> {
        self.symbol(name).ok_or_else(|| Diagnostic::error(format!("the kernel does not define `{name}`")))
    }

    /// The value of a global symbol, if it fits in 16 bits.
    pub fn symbol(&self, name: &str) -> Option<u16> {
        self.assembly.symbols().get(name)?.value.try_into().ok()
    }
}
