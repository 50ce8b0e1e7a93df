//! The kernel as pieces that the linker can keep, drop and move: its code from one global label to
//! the next, and each of its variables.
//!
//! It always runs where it was assembled. Only the addresses that it hands out are the plan's.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use super::operands;
use crate::foundations::asm::Anchor;
use crate::foundations::isa::{self, Mnemonic};
use crate::foundations::text::{Diagnostic, Span};
use crate::stage1::input::Registry;
use crate::stage1::machine::{Cell, Machine, Memory, Sort, Window, mark};
use crate::stage1::program::{Address, Content, Id, Item, KernelLabel, Number, Position, Tie};
use crate::stage1::spaces::Addresses;
use crate::target::system::Kernel;

/// Routines that matter only while compiling, with an interrupt handler, or to deep recursion in some images.
/// A call does not keep them.
const OPTIONAL: [&str; 7] =
    ["abandon", "flush", "run_handler", "wrap_segment", "free_segment", "free_segments", "run_under_catch"];
/// Variables that are reached from the one before them.
const PAIRS: [(&str, &str); 2] = [("order_depth", "order"), ("token", "token_length")];
const RAM_SEGMENTS: [&str; 4] = ["ZEROPAGE", "ZPDATA", "BSS", "DATA"];

#[derive(Clone)]
struct Piece {
    id: Id,
    segment: &'static str,
    /// Where it was assembled, without its prefix.
    start: u16,
    size: u16,
    prefix: u16,
    /// Its first label.
    label: Option<(String, Span)>,
}

#[derive(Clone)]
pub struct Pieces {
    pieces: Vec<Piece>,
    /// By where it was assembled, with its prefix: an index into `pieces`.
    starts: BTreeMap<u16, usize>,
    /// Where the source sees each.
    addresses: Vec<u16>,
    /// Where the routines were assembled that only optimised code calls.
    first_spare: u16,
}

impl Pieces {
    /// Puts the kernel into the machine.
    pub fn load(
        kernel: &Kernel,
        machine: &mut Machine,
        addresses: &mut Addresses,
    ) -> Result<Self, Diagnostic> {
        let mut this = Self {
            pieces: cut(kernel, machine.memory.next_id()),
            starts: BTreeMap::new(),
            addresses: Vec::new(),
            first_spare: kernel.symbol("spare_routines").unwrap_or(u16::MAX),
        };
        for (index, Piece { id, segment, start, size, prefix, .. }) in this.pieces.iter().cloned().enumerate()
        {
            let address = match segment {
                "VECTORS" | "ZPDATA" => start,
                _ if prefix > 0 => addresses.token(id, start),
                _ => addresses.moved(id, start, size),
            };
            let sort = if RAM_SEGMENTS.contains(&segment) { Sort::Variable } else { Sort::Routine };
            let window = Window::new(id, sort, address, start.into(), size.into());
            machine.memory.add(Window { before: prefix, system: true, runs_as: Memory::KERNEL, ..window });
            if size > 0 && (addresses.is_kept(id) || sort == Sort::Routine) {
                machine.memory.publish(id, addresses.is_kept(id));
            }
            this.starts.insert(start - prefix, index);
            this.addresses.push(address);
        }
        for name in ["ZPDATA", "DATA", "CODE", "VECTORS"] {
            let Some(segment) = kernel.segment(name) else { continue };
            machine.memory.set_all(segment.start.into(), segment.bytes.iter().copied());
            if !RAM_SEGMENTS.contains(&name) {
                machine.memory.add_mark(segment.start.into()..segment.end() as usize, mark::PROTECTED);
            }
        }
        let relocations = kernel.assembly.relocations().iter();
        for relocation in
            relocations.filter(|relocation| !relocation.is_branch() && relocation.segment != "NAMES")
        {
            operands::store(machine, relocation, (relocation.at, relocation.at.into()), &|anchor| {
                this.resolve(anchor)
            })?;
        }
        Ok(this)
    }

    /// The index of the piece that was assembled at an address.
    fn find(&self, address: u16) -> Option<usize> {
        let (_, &index) = self.starts.range(..=address).next_back()?;
        let Piece { start, size, segment, .. } = self.pieces[index];
        let offset = address.saturating_sub(start);
        (offset < size || offset == size && segment != "ZPDATA").then_some(index)
    }

    /// What the source sees of an address in the assembly.
    pub fn pointer(&self, address: u16) -> Cell {
        self.find(address).map_or(address.into(), |index| {
            let piece = &self.pieces[index];
            Cell::pointer(piece.id, self.addresses[index].wrapping_add(address.wrapping_sub(piece.start)))
        })
    }

    pub fn address(&self, address: u16) -> Address {
        self.find(address).map_or(Id::NONE.at(address), |index| {
            self.pieces[index].id.at(address.wrapping_sub(self.pieces[index].start))
        })
    }

    fn resolve(&self, anchor: Anchor) -> Cell {
        match anchor {
            Anchor::Label { segment: "NAMES", address } => address.into(),
            Anchor::Label { address, .. } => self.pointer(address),
            Anchor::Import(_) => Cell::default(),
        }
    }

    pub fn symbol(&self, kernel: &Kernel, machine: &mut Machine, name: &str) -> Option<Cell> {
        let symbol =
            kernel.assembly.symbols().get(name).filter(|symbol| u16::try_from(symbol.value).is_ok())?;
        operands::evaluate(machine, &symbol.formula, &|anchor| self.resolve(anchor))
    }

    pub fn code_size(&self) -> u32 {
        let is_spare = |piece: &Piece| piece.segment == "CODE" && piece.start >= self.first_spare;
        let code =
            self.pieces.iter().filter(|piece| !RAM_SEGMENTS.contains(&piece.segment) && !is_spare(piece));
        code.map(|piece| u32::from(piece.prefix + piece.size)).sum()
    }

    pub fn name(&self, id: Id) -> Option<&str> {
        let piece = self.pieces.get(id.index().checked_sub(self.pieces.first()?.id.index())?)?;
        piece.label.as_ref().map(|(name, _)| name.as_str())
    }

    /// The value of each symbol that is not a label, and of each label that the linker may ask for.
    pub fn symbols(&self, kernel: &Kernel, machine: &mut Machine) -> BTreeMap<String, Number> {
        let names = kernel.assembly.symbols().keys().filter(|name| !name.starts_with("end_of_"));
        let value = |name: &String| {
            let cell = self.symbol(kernel, machine, name)?;
            Some((name.clone(), machine.number(cell)))
        };
        names.filter_map(value).collect()
    }

    /// A variable reaches to the next. Of several names for one, the last in the source has the size.
    pub fn labels(&self, kernel: &Kernel, registers_end: u16) -> Vec<KernelLabel> {
        let mut symbols: Vec<_> = (kernel.assembly.symbols().iter())
            .filter(|(name, symbol)| {
                !name.starts_with("end_of_") && symbol.is_label && symbol.segment != Some("NAMES")
            })
            .filter_map(|(name, symbol)| Some((u16::try_from(symbol.value).ok()?, name, symbol)))
            .collect();
        symbols.sort_by_key(|(address, _, symbol)| (*address, symbol.span.bytes().start));
        let labels = symbols.iter().enumerate().map(|(index, &(address, name, symbol))| {
            let in_ram = symbol.segment.filter(|segment| RAM_SEGMENTS.contains(segment));
            let end = in_ram.and_then(|segment| kernel.segment(segment)).map(|segment| segment.end() as u16);
            let next = symbols.get(index + 1).map_or(u16::MAX, |next| next.0);
            let end = if name == "registers" { Some(registers_end) } else { end };
            let at = if address < 0x100 { Id::NONE.at(address) } else { self.address(address) };
            KernelLabel {
                name: name.clone(),
                at,
                size: end.map_or(0, |end| end.min(next).saturating_sub(address)),
            }
        });
        labels.collect()
    }

    /// With `whole`, each file's code stays together, and so do all the variables.
    pub fn finish(
        &self,
        kernel: &Kernel,
        machine: &Machine,
        registry: &mut Registry,
        whole: bool,
    ) -> (Vec<Item>, Vec<Tie>) {
        let weak: Vec<Id> =
            OPTIONAL.iter().filter_map(|name| Some(self.address(kernel.symbol(name)?).item)).collect();
        let mut items: Vec<Item> =
            (0..self.pieces.len()).map(|index| self.item(index, kernel, machine, registry)).collect();
        for item in &mut items {
            for reference in item.references.iter_mut().filter(|_| item.content == Content::Routine) {
                reference.weak = reference.number.item().is_some_and(|id| weak.contains(&id));
            }
        }
        let mut ties = BTreeSet::new();
        for (from, to) in self.branch(kernel, &mut items).into_iter().chain(self.falls_through(kernel)) {
            let (own, other) = (items[from].id, items[to].id);
            items[from].needs.push(other);
            ties.insert(Tie::Near(own.min(other), own.max(other)));
        }
        let id = |name| Some(self.address(kernel.symbol(name)?).item);
        ties.extend(PAIRS.into_iter().filter_map(|(one, other)| Some(Tie::Mutual(id(one)?, id(other)?))));
        ties.extend(id("input").zip(id("output")).map(|(input, output)| Tie::Keeps(input, output)));
        ties.extend(self.neighbours(&items, registry, whole));
        (items, ties.into_iter().collect())
    }

    fn item(&self, index: usize, kernel: &Kernel, machine: &Machine, registry: &mut Registry) -> Item {
        let Piece { id, segment, start, size, prefix, label } = &self.pieces[index];
        let (storage, address) =
            (usize::from(*start)..usize::from(*start) + usize::from(*size), self.addresses[index]);
        let content = if RAM_SEGMENTS.contains(segment) { Content::Variable } else { Content::Routine };
        let mut item = Item::new(*id, content, address);
        (item.system, item.is_root) = (true, *segment == "VECTORS");
        item.name = label.as_ref().map_or(String::new(), |(name, _)| name.clone());
        item.place = label.as_ref().map(|(_, span)| registry.place(span, true));
        item.prefix = machine.memory.values(storage.start - usize::from(*prefix)..storage.start).into();
        item.bytes = vec![0; storage.len()];
        if *segment != "BSS" {
            item.bytes = machine.memory.values(storage.clone()).into();
            (item.restored, item.references) =
                (machine.written(storage.clone()), machine.references(storage));
        }
        match *segment {
            "CODE" => {
                item.lines =
                    operands::lines((&kernel.assembly, kernel.cpu), (*start, &item.bytes), registry, true)
            }
            "VECTORS" | "ZPDATA" => item.position = Position::At(address),
            _ => {}
        }
        item
    }

    /// Aims each branch as the pieces now lie, and gives the pairs of pieces that one joins.
    fn branch(&self, kernel: &Kernel, items: &mut [Item]) -> Vec<(usize, usize)> {
        let mut pairs = Vec::new();
        for relocation in kernel.assembly.relocations().iter().filter(|relocation| relocation.is_branch()) {
            let Some(from) = self.find(relocation.at) else { continue };
            let bytes = &mut items[from].bytes[usize::from(relocation.at - self.pieces[from].start)..];
            // Pieces that are joined only come closer. A branch between others is in no image.
            let _ = relocation.store(
                self.pointer(relocation.at).value,
                &|anchor| self.resolve(anchor).value,
                bytes,
            );
            let targets = relocation.formula.anchors().filter_map(|anchor| match anchor {
                Anchor::Label { address, .. } => self.find(address),
                Anchor::Import(_) => None,
            });
            pairs.extend(targets.filter(|&to| to != from).map(|to| (from, to)));
        }
        pairs
    }

    /// The pieces whose last instruction can run on into the next.
    fn falls_through(&self, kernel: &Kernel) -> Vec<(usize, usize)> {
        let (instructions, Some(code)) = (kernel.assembly.instructions(), kernel.segment("CODE")) else {
            return Vec::new();
        };
        let runs_on = |&Piece { start, size, .. }: &Piece| {
            let range = start..start.checked_add(size)?;
            let (&at, _) = instructions.range(range.clone()).next_back()?;
            let (mnemonic, mode) =
                isa::decode(kernel.cpu, *code.bytes.get(usize::from(at.checked_sub(code.start)?))?)?;
            let leaves = matches!(mnemonic, Mnemonic::Rts | Mnemonic::Rti | Mnemonic::Jmp | Mnemonic::Bra);
            // What is followed by data or by a prefix ends in a branch that is always taken.
            Some(
                !leaves
                    && at + 1 + mode.operand_size() as u16 == range.end
                    && instructions.contains_key(&range.end),
            )
        };
        let pieces = self.pieces.iter().enumerate();
        pieces
            .filter(|(_, piece)| runs_on(piece) == Some(true))
            .map(|(index, _)| (index, index + 1))
            .collect()
    }

    /// Pieces that lie side by side, and may count on that: a driver's, and in a whole image any.
    fn neighbours(&self, items: &[Item], registry: &Registry, whole: bool) -> Vec<Tie> {
        let file = |item: &Item| item.place.map(|place| place.file);
        let is_drivers = |item: &Item| {
            let file = file(item).map(|file| &registry.files[file as usize]);
            file.is_some_and(|file| {
                !file.system || item.content == Content::Variable && file.source.name().contains("drivers/")
            })
        };
        let floats = |item: &Item| item.position == Position::Anywhere;
        let pairs =
            items.windows(2).filter(|pair| pair[0].content == pair[1].content && pair.iter().all(floats));
        let ties = pairs.filter_map(|pair| match (pair[0].id, pair[1].id) {
            (one, other) if pair.iter().all(is_drivers) => Some(Tie::Mutual(one, other)),
            (one, other) => {
                let is_together = pair[0].content == Content::Variable || file(&pair[0]) == file(&pair[1]);
                (whole && is_together).then_some(Tie::Near(one, other))
            }
        });
        ties.collect()
    }
}

/// Cuts each segment at its labels. The ids count from `first`.
fn cut(kernel: &Kernel, first: Id) -> Vec<Piece> {
    let prefixes: HashMap<u16, u16> =
        kernel.word_prefixes().into_iter().map(|range| (range.end, range.len() as u16)).collect();
    let mut pieces = Vec::new();
    for name in ["CODE", "VECTORS", "ZPDATA", "BSS", "DATA"] {
        let Some(segment) = kernel.segment(name) else { continue };
        let mut labels: BTreeMap<u16, Option<(String, Span)>> = BTreeMap::from([(segment.start, None)]);
        for (label, symbol) in
            kernel.assembly.symbols().iter().filter(|(_, symbol)| symbol.segment == Some(name))
        {
            let is_inside = symbol.value < segment.end().into() || name == "DATA";
            if is_inside && !label.starts_with("end_of_") {
                let first = labels.entry(symbol.value as u16).or_default();
                // The last name in the source is the one that says what lies there.
                if first.as_ref().is_none_or(|(_, span)| span.bytes().start < symbol.span.bytes().start) {
                    *first = Some((label.clone(), symbol.span.clone()));
                }
            }
        }
        let prefix = |start: u16| prefixes.get(&start).copied().filter(|_| name == "CODE").unwrap_or(0);
        // A label before a prefix marks the end of what precedes it.
        let covered: Vec<Range<u16>> = labels.keys().map(|&start| start - prefix(start)..start).collect();
        labels.retain(|start, _| !covered.iter().any(|prefix| prefix.contains(start)));
        let ends = labels.keys().skip(1).map(|&next| u32::from(next - prefix(next))).chain([segment.end()]);
        for ((&start, label), end) in labels.iter().zip(ends) {
            let id = Id(first.0 + pieces.len() as u32);
            pieces.push(Piece {
                id,
                segment: name,
                start,
                size: (end - u32::from(start)) as u16,
                prefix: prefix(start),
                label: label.clone(),
            });
        }
    }
    pieces
}
