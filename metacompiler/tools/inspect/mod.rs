//! `kiln inspect`: an image and its symbols in, reports on it out. Each report is plain data, which
//! displays as text and serialises as JSON.

mod diff;
mod listing;
mod picture;
mod sizes;
mod stacks;
mod why;

use std::rc::Rc;

pub use diff::diff;
pub use listing::listing;
pub use sizes::overview;
pub use why::why;

use crate::foundations::text::Diagnostic;
use crate::stage2::debuginfo::{DebugInfo, Disassembler, Word};
use crate::stage2::image::{Area, Purpose};
use crate::stage2::object::Symbols;
use crate::target::board::Board;
use crate::target::machine::Memory;
use crate::tools::trace::{Program, Trace};

/// An image at rest.
pub struct Specimen {
    name: String,
    board: Board,
    areas: Vec<Area>,
    memory: Box<Memory>,
    trace: Trace,
}

impl Specimen {
    pub fn new(name: String, board: Board, symbols: Symbols) -> Self {
        let Symbols { image, areas, debug, cpu, .. } = symbols;
        let mut memory = Box::new([0; 0x1_0000]);
        memory[image.address.into()..].iter_mut().zip(image.bytes).for_each(|(cell, byte)| *cell = byte);
        Self { name, board, areas, memory, trace: Trace::new(Rc::new(Program::new(debug, cpu)), 0) }
    }

    fn info(&self) -> &DebugInfo {
        &self.trace.program.info
    }

    fn disassembler(&self) -> Disassembler<'_> {
        self.trace.disassembler(&self.memory)
    }

    fn is_in_rom(&self, address: u16) -> bool {
        self.areas.iter().any(|area| u32::from(address.wrapping_sub(area.start)) < area.size)
    }

    /// Whether an address lies in a placed file or in the user's assembly.
    fn is_brought(&self, address: u16) -> bool {
        let holds = |area: &&Area| u32::from(address.wrapping_sub(area.start)) < area.size;
        self.areas.iter().find(holds).is_some_and(|area| matches!(area.what, Purpose::Brought(_)))
    }

    /// Where a word is defined, as `file:line`.
    fn source_of(&self, word: &Word) -> Option<String> {
        word.place.map(|place| self.trace.position(place))
    }

    fn no_such_word(&self, name: &str) -> Diagnostic {
        let error = Diagnostic::error(format!("{} has no word `{name}`", self.name));
        let is_stripped = !self.info().kept.is_empty();
        let error = if is_stripped {
            error.note("a stripped image has only what its entry word reaches")
        } else {
            error
        };
        error.suggest(name, self.trace.names())
    }
}

/// Writes a row of text, with nothing in it that could steer a terminal.
fn put(f: &mut std::fmt::Formatter, row: impl AsRef<str>) -> std::fmt::Result {
    writeln!(f, "{}", crate::stage2::outputs::printable(row.as_ref().trim_end()))
}
