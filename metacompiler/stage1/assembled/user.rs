//! The user's assembly files. Each segment of each is an item, what a file exports becomes a
//! constant in Forth, and what it imports is filled in as soon as that is defined.

use std::cell::RefCell;
use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use super::operands;
use crate::foundations::asm::{self, Anchor, Area, Assembly};
use crate::foundations::isa::Cpu;
use crate::foundations::text::{Diagnostic, Source, Span};
use crate::stage1::input::Registry;
use crate::stage1::machine::{Cell, Machine};
use crate::stage1::program::{Content, Id, Item, KernelLabel, Position, Space};

/// What may move, and whether it has first values.
const SEGMENTS: [(&str, Space, bool); 4] = [
    ("CODE", Space::Rom, true),
    ("RODATA", Space::Rom, true),
    ("DATA", Space::Ram, true),
    ("BSS", Space::Ram, false),
];

/// Makes an item like this one, of this size, and gives its address.
pub type AddBlock<'a> = &'a mut dyn FnMut(&mut Machine, Item, u16) -> Result<Cell, Diagnostic>;

#[derive(Clone)]
struct Unit {
    assembly: Assembly,
    /// By name: where each segment was assembled, and where the source sees it.
    segments: HashMap<&'static str, (u16, Cell)>,
    imports: Vec<Option<Cell>>,
}

impl Unit {
    fn resolve(&self, anchor: Anchor) -> Cell {
        match anchor {
            Anchor::Label { segment, address } => self
                .segments
                .get(segment)
                .map_or(address.into(), |(start, seen)| seen.plus(address.wrapping_sub(*start))),
            Anchor::Import(index) => self.imports[index].unwrap_or_default(),
        }
    }

    /// Stores each operand that needs no import, or else each that needs one of these.
    fn fill_in(&self, machine: &mut Machine, imports: Option<&[usize]>) -> Result<(), Diagnostic> {
        for relocation in self.assembly.relocations() {
            let needed: Vec<usize> = relocation
                .formula
                .anchors()
                .filter_map(|anchor| if let Anchor::Import(index) = anchor { Some(index) } else { None })
                .collect();
            let is_due = imports
                .map_or(needed.is_empty(), |changed| needed.iter().any(|index| changed.contains(index)));
            let is_stored =
                SEGMENTS.iter().any(|&(name, _, has_values)| name == relocation.segment && has_values);
            if is_due && is_stored && needed.iter().all(|&index| self.imports[index].is_some()) {
                let place =
                    self.resolve(Anchor::Label { segment: relocation.segment, address: relocation.at });
                let leaves = |anchor| !matches!(anchor, Anchor::Label { segment, .. } if segment == relocation.segment);
                if relocation.is_branch() && relocation.formula.anchors().any(leaves) {
                    let error = Diagnostic::error(
                        "a branch cannot leave its segment, since the linker places each apart",
                    );
                    return Err(error.at(relocation.span().clone()).help("branch round a `jmp`"));
                }
                let (index, _) = machine.memory.locate(place, false);
                operands::store(machine, relocation, (place.value, index), &|anchor| self.resolve(anchor))?;
            }
        }
        Ok(())
    }
}

#[derive(Clone, Default)]
pub struct Units {
    units: Vec<Unit>,
    exports: HashMap<String, (Cell, Span)>,
}

impl Units {
    /// Assembles a file, taking its zero page from the top of `zero_page`. Gives what it exports.
    pub fn add(
        &mut self,
        (source, cpu): (&Arc<Source>, Cpu),
        zero_page: &mut Range<u16>,
        (machine, registry): (&mut Machine, &mut Registry),
        add_block: AddBlock,
    ) -> Result<Vec<(String, Cell, Span)>, Diagnostic> {
        let assembly = assemble(source, cpu, zero_page, registry)?;
        let mut unit =
            Unit { imports: vec![None; assembly.imports().len()], assembly, segments: HashMap::new() };
        for (name, space, has_values) in SEGMENTS {
            let Some(segment) = unit.assembly.segment(name) else { continue };
            let mut like = Item::new(Id::NONE, Content::Block(space), 0);
            (like.name, like.place) =
                (format!("{name} of {}", source.name()), Some(registry.place(&source.span(0..0), false)));
            like.lines =
                operands::lines((&unit.assembly, cpu), (segment.start, &segment.bytes), registry, false);
            if let alignment @ 2.. = unit.assembly.alignment(name) {
                like.position = Position::Aligned(alignment.min(0x8000) as u16);
            }
            let start = add_block(machine, like, segment.bytes.len() as u16)?;
            if has_values && let Some(id) = start.item() {
                machine.memory.set_all(machine.memory.window(id).storage, segment.bytes.iter().copied());
            }
            unit.segments.insert(name, (segment.start, start));
        }
        unit.fill_in(machine, None)?;
        let mut exports = Vec::new();
        for export in unit.assembly.exports() {
            let error =
                |what: &str| Diagnostic::error(format!("`{}` {what}", export.name)).at(export.span.clone());
            if export.formula.anchors().any(|anchor| matches!(anchor, Anchor::Import(_))) {
                return Err(error("depends on an import, so it cannot be exported"));
            }
            let value = operands::evaluate(machine, &export.formula, &|anchor| unit.resolve(anchor));
            let value = value.ok_or_else(|| error("does not fit in a cell"))?;
            if let Some((_, first)) = self.exports.insert(export.name.clone(), (value, export.span.clone())) {
                return Err(error("is exported twice").note(format!("the first time is at {first}")));
            }
            exports.push((export.name.clone(), value, export.span.clone()));
        }
        self.units.push(unit);
        Ok(exports)
    }

    /// Whether a file imports a word of this name.
    pub fn imports(&self, word: &str) -> bool {
        self.units.iter().flat_map(|unit| unit.assembly.imports()).any(|import| means(&import.name, word))
    }

    /// Fills in each import that another file exports, or else that `look_up` knows.
    pub fn link(
        &mut self,
        machine: &mut Machine,
        look_up: &dyn Fn(&mut Machine, &str) -> Option<Cell>,
    ) -> Result<(), Diagnostic> {
        for unit in &mut self.units {
            let mut changed = Vec::new();
            for (index, import) in unit.assembly.imports().iter().enumerate() {
                let value = self
                    .exports
                    .get(&import.name)
                    .map(|(value, _)| *value)
                    .or_else(|| look_up(machine, &import.name));
                changed
                    .extend((std::mem::replace(&mut unit.imports[index], value) != value).then_some(index));
            }
            unit.fill_in(machine, Some(&changed))?;
        }
        Ok(())
    }

    /// An import that nothing has defined.
    pub fn unresolved(&self) -> Option<(&str, &Span)> {
        let mut imports =
            self.units.iter().flat_map(|unit| unit.assembly.imports().iter().zip(&unit.imports));
        imports.find(|(_, value)| value.is_none()).map(|(import, _)| (import.name.as_str(), &import.span))
    }

    pub fn check_assertions(&self) -> Result<(), Diagnostic> {
        self.units
            .iter()
            .try_for_each(|unit| unit.assembly.check_assertions(&|anchor| unit.resolve(anchor).value))
    }

    pub fn labels(&self) -> Vec<KernelLabel> {
        let of_unit = |unit: &Unit| -> Vec<KernelLabel> {
            let labels = unit.assembly.symbols().iter().filter_map(|(name, symbol)| {
                let (start, seen) = unit.segments.get(symbol.segment?)?;
                Some(KernelLabel {
                    name: name.clone(),
                    at: seen.item()?.at((symbol.value as u16).wrapping_sub(*start)),
                    size: 0,
                })
            });
            labels.collect()
        };
        self.units.iter().flat_map(of_unit).collect()
    }
}

/// Whether a symbol stands for a word. It cannot have a hyphen, so an underscore stands for one.
pub fn means(symbol: &str, word: &str) -> bool {
    symbol.eq_ignore_ascii_case(&word.replace('-', "_"))
}

fn assemble(
    source: &Arc<Source>,
    cpu: Cpu,
    zero_page: &mut Range<u16>,
    registry: &mut Registry,
) -> Result<Assembly, Diagnostic> {
    let read = RefCell::new(vec![source.clone()]);
    let include = |name: &str| {
        let path = Some(Path::new(source.name()).with_file_name(name)).filter(|path| path.is_file())?;
        Source::read(&path).ok().inspect(|source| read.borrow_mut().push(source.clone()))
    };
    let assemble_with = |zero_page: Range<u16>| {
        let layout = [
            Area {
                name: "the free zero page",
                start: zero_page.start,
                size: zero_page.len() as u32,
                segments: &["ZEROPAGE"],
            },
            Area {
                name: "memory",
                start: 0x1000,
                size: 0xefff,
                segments: &["CODE", "RODATA", "DATA", "BSS"],
            },
        ];
        asm::assemble_for(cpu, source, &include, &layout)
    };
    let mut assembly = assemble_with(zero_page.clone())?;
    if let Some(size @ 1..) = assembly.segment("ZEROPAGE").map(|segment| segment.bytes.len() as u16) {
        zero_page.end -= size;
        assembly = assemble_with(zero_page.end..zero_page.end + size)?;
    }
    read.into_inner().iter().for_each(|source| _ = registry.add(source, false));
    Ok(assembly)
}
