//! The assembler: a subset of ca65 that gives the same bytes as ca65 and ld65.
//!
//! In: a source file, a way to find its includes, and a memory layout. Out: an [`Assembly`].
//!
//! Like ca65 it reads the source once, so every size is settled by what is known at that line.
//! Operands that depend on later lines or on where segments land are filled in after layout.
//!
//! ```text
//! lexer ─► input ─► statement ─► instruction, data ─► output ─► layout ─► relocation
//!          macros, conditional     expression ─► symbols ─► value      expansion
//!          scope, linkage
//! ```

mod conditional;
mod cursor;
mod data;
mod expansion;
mod expression;
mod fault;
mod input;
mod instruction;
mod layout;
mod lexer;
mod linkage;
mod macros;
mod output;
mod relocation;
mod scope;
mod splice;
mod statement;
mod symbols;
#[cfg(test)]
mod tests;
mod token;
mod value;

use std::collections::BTreeMap;
use std::sync::Arc;

pub use relocation::{Anchor, Export, Formula, Import, Relocation, Shape};

use crate::foundations::isa::Cpu;
use crate::foundations::text::{Diagnostic, Source, Span};

/// A run of addresses, and the segments that are laid in it one after another.
#[derive(Clone, Copy, Debug)]
pub struct Area {
    pub name: &'static str,
    pub start: u16,
    pub size: u32,
    pub segments: &'static [&'static str],
}

/// The bytes of a segment at their final address. Reserved space holds zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Segment {
    pub start: u16,
    pub bytes: Vec<u8>,
}

impl Segment {
    /// The address after the last byte.
    pub fn end(&self) -> u32 {
        u32::from(self.start) + self.bytes.len() as u32
    }
}

/// A global symbol.
#[derive(Clone, Debug)]
pub struct Symbol {
    pub value: i64,
    /// How the value follows from where labels and imports lie.
    pub formula: Formula,
    /// Whether it was defined by `name:` or `name := value`.
    pub is_label: bool,
    /// The segment that a `name:` label lies in.
    pub segment: Option<&'static str>,
    /// The name in its definition.
    pub span: Span,
}

/// An assembled and located program.
#[derive(Clone, Debug)]
pub struct Assembly {
    segments: Vec<(&'static str, Segment)>,
    alignments: BTreeMap<&'static str, u32>,
    symbols: BTreeMap<String, Symbol>,
    instructions: BTreeMap<u16, Span>,
    relocations: Vec<Relocation>,
    imports: Vec<Import>,
    exports: Vec<Export>,
    checks: Vec<relocation::Check>,
}

impl Assembly {
    /// A segment of the layout. One that the source never used is empty.
    pub fn segment(&self, name: &str) -> Option<&Segment> {
        self.segments().find(|&(known, _)| known == name).map(|(_, segment)| segment)
    }

    /// Every segment, in the order of the layout.
    pub fn segments(&self) -> impl Iterator<Item = (&'static str, &Segment)> {
        self.segments.iter().map(|(name, segment)| (*name, segment))
    }

    /// The largest `.align` in a segment, or 1. It is a power of two, and the segment starts at a
    /// multiple of it.
    pub fn alignment(&self, segment: &str) -> u32 {
        self.alignments.get(segment).copied().unwrap_or(1)
    }

    /// The symbols that the outermost scope can name, those of a scope as `scope::name`. There are no
    /// imports among them, and no cheap, unnamed or macro-local ones.
    pub fn symbols(&self) -> &BTreeMap<String, Symbol> {
        &self.symbols
    }

    /// The source of each instruction, by address. For one inside a macro, the outermost call.
    pub fn instructions(&self) -> &BTreeMap<u16, Span> {
        &self.instructions
    }
}

/// Finds the file that an `.include` names.
pub type Include<'a> = &'a dyn Fn(&str) -> Option<Arc<Source>>;

/// Assembles `root` for the NMOS 6502 and lays its segments out. Stops at the first error.
pub fn assemble(root: &Arc<Source>, include: Include, layout: &[Area]) -> Result<Assembly, Diagnostic> {
    assemble_for(Cpu::Nmos, root, include, layout)
}

/// Like [`assemble`], for a source that starts out with the instructions of `cpu`.
pub fn assemble_for(
    cpu: Cpu,
    root: &Arc<Source>,
    include: Include,
    layout: &[Area],
) -> Result<Assembly, Diagnostic> {
    let mut assembler = statement::Assembler::new(cpu, include, layout);
    assembler
        .read(root)
        .and_then(|()| assembler.finish(layout))
        .map_err(|fault| assembler.input.diagnose(fault))
}
