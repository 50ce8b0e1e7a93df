//! The kernel as pieces that can be kept or dropped: its code from one global label to the
//! next, and each of its variables that has a first value.

use std::collections::BTreeMap;
use std::ops::Range;

use super::reach::Unit;
use crate::foundations::isa::{self, Mnemonic, Mode};
use crate::target::system::Kernel;

/// Routines that matter only while compiling, or only with an interrupt handler. Where nothing else
/// needs them, a call of one is made a call of `return`.
pub const OPTIONAL: [&str; 3] = ["abandon", "flush", "run_handler"];

pub struct Pieces {
    /// Where each piece of code begins, and then where the last ends. That last piece is
    /// empty, and stands for the table of tokens.
    starts: Vec<u16>,
    variables: Vec<Range<u16>>,
    names: BTreeMap<u16, String>,
    needs: BTreeMap<Unit, Vec<Unit>>,
    pub roots: Vec<Unit>,
}

impl Pieces {
    pub fn of(kernel: &Kernel) -> Self {
        let labels = |segment: &'static str| {
            let symbols =
                kernel.assembly.symbols().iter().filter(move |(_, symbol)| symbol.segment == Some(segment));
            symbols.map(|(name, symbol)| (symbol.value as u16, name.clone()))
        };
        let bounds = |segment: &'static str| {
            let ends =
                kernel.segment(segment).into_iter().flat_map(|segment| [segment.start, segment.end() as u16]);
            let mut bounds: Vec<u16> = labels(segment).map(|(address, _)| address).chain(ends).collect();
            bounds.sort_unstable();
            bounds.dedup();
            bounds
        };
        let pairs = |bounds: Vec<u16>| bounds.windows(2).map(|pair| pair[0]..pair[1]).collect::<Vec<_>>();
        let names = ["CODE", "ZPDATA", "DATA"]
            .into_iter()
            .flat_map(labels)
            .filter(|(_, name)| !name.starts_with("end_of_"));
        let mut starts = bounds("CODE");
        // A word's prefix belongs with its code, not with whatever comes before.
        let prefixes = kernel.word_prefixes();
        starts.retain(|start| !prefixes.iter().any(|prefix| prefix.end == *start));
        starts.extend(prefixes.iter().map(|prefix| prefix.start));
        starts.sort_unstable();
        starts.dedup();
        starts.extend(starts.last().copied());
        let variables = [pairs(bounds("ZPDATA")), pairs(bounds("DATA"))].concat();
        let mut pieces =
            Self { starts, variables, names: names.collect(), needs: BTreeMap::new(), roots: Vec::new() };
        pieces.follow_references(kernel, &prefixes);
        pieces.follow_flow(kernel);
        pieces
    }

    fn follow_references(&mut self, kernel: &Kernel, prefixes: &[Range<u16>]) {
        let weak: Vec<u16> = OPTIONAL.iter().filter_map(|name| kernel.symbol(name)).collect();
        for reference in kernel.assembly.references() {
            // A prefix names the word's rule, which only the compiler follows.
            let in_prefix = prefixes.iter().any(|prefix| prefix.contains(&reference.at));
            let Some(target) = self.unit_at(reference.label) else { continue };
            match (reference.segment, self.unit_at(reference.at)) {
                ("VECTORS", _) => self.roots.push(target),
                ("CODE", Some(from))
                    if reference.is_branch() || !in_prefix && !weak.contains(&reference.label) =>
                {
                    self.needs.entry(from).or_default().push(target);
                }
                _ => {}
            }
        }
    }

    /// A piece needs the next if its last instruction can run on into that.
    fn follow_flow(&mut self, kernel: &Kernel) {
        let Some(code) = kernel.segment("CODE") else { return };
        for index in 0..self.starts.len() - 2 {
            let Range { start, end } = self.range(index);
            let last = kernel.assembly.instructions().range(start..end).next_back();
            let decoded = last.and_then(|(&at, _)| {
                Some((at, isa::decode(kernel.cpu, code.bytes[usize::from(at - code.start)])?))
            });
            let runs_on = decoded.is_some_and(|(at, (mnemonic, mode)): (u16, (Mnemonic, Mode))| {
                at + 1 + mode.operand_size() as u16 == end
                    && !matches!(mnemonic, Mnemonic::Rts | Mnemonic::Rti | Mnemonic::Jmp | Mnemonic::Bra)
            });
            // What is followed by data or by a prefix ends in a branch that is always taken.
            if runs_on && kernel.assembly.instructions().contains_key(&end) {
                self.needs.entry(Unit::Piece(index)).or_default().push(Unit::Piece(index + 1));
            }
        }
    }

    pub fn range(&self, index: usize) -> Range<u16> {
        self.starts[index]..self.starts[index + 1]
    }

    pub fn variable(&self, index: usize) -> Range<u16> {
        self.variables[index].clone()
    }

    pub fn needs(&self, unit: Unit) -> &[Unit] {
        self.needs.get(&unit).map_or(&[], Vec::as_slice)
    }

    /// The piece or the variable at an address.
    pub fn unit_at(&self, address: u16) -> Option<Unit> {
        let (&end, starts) = self.starts.split_last()?;
        let piece =
            starts.partition_point(|&start| start <= address).checked_sub(1).filter(|_| address <= end);
        let variable = || self.variables.iter().position(|variable| variable.contains(&address));
        piece.map(Unit::Piece).or_else(|| variable().map(Unit::Variable))
    }

    /// The first label in a stretch.
    pub fn name(&self, range: Range<u16>) -> Option<String> {
        self.names.range(range.start..=range.end).next().map(|(_, name)| name.clone())
    }
}
