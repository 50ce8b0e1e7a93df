//! Who refers to what in an assembly, and a packed copy of some of its code at another address.

use std::ops::Range;

use super::expression::{Expression, Step};
use super::output::{Field, Fixup};
use super::statement::Assembler;
use super::symbols::Definition;
use super::token::Operator;
use super::value::Location;
use super::{Assembly, Segment};

/// An operand or a datum that holds an address, or a part of one.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub segment: &'static str,
    pub at: u16,
    /// The label that it is reckoned from.
    pub label: u16,
    field: Field,
    value: u16,
}

impl Reference {
    pub fn is_branch(&self) -> bool {
        self.field == Field::Branch
    }
}

impl Assembler<'_> {
    /// The reference that a fixup makes, if its expression has just one label. Call after layout.
    pub(super) fn reference(
        &mut self,
        fixup: &Fixup,
        address: impl Fn(Location) -> u32,
    ) -> Option<Reference> {
        let (field, steps) = match (fixup.field, &fixup.expression.steps[..]) {
            (Field::Byte, [steps @ .., Step::Unary(Operator::Less)]) => (Field::LowByte, steps),
            (Field::Byte, [steps @ .., Step::Unary(Operator::Greater)]) => (Field::HighByte, steps),
            other => other,
        };
        let mut labels = steps.iter().filter_map(|step| match *step {
            Step::Location(location) => Some(location),
            Step::Symbol(id, _) => match self.symbols.entry(id).definition {
                Some(Definition::Label(location)) => Some(location),
                _ => None,
            },
            _ => None,
        });
        let label = address(labels.next().filter(|_| labels.next().is_none())?) as u16;
        let whole = Expression { steps: steps.into(), place: fixup.expression.place };
        Some(Reference {
            segment: self.output.segments[fixup.location.base.segment].name,
            at: address(fixup.location) as u16,
            label,
            field,
            value: self.symbols.evaluate(&whole).ok()?.constant()? as u16,
        })
    }
}

/// Where each address of some stretches of code lands when they are packed together.
#[derive(Clone, Debug, Default)]
pub struct Packing {
    /// Ascending, each with its new start.
    stretches: Vec<(Range<u16>, u16)>,
}

impl Packing {
    /// An empty stretch stands for a label with nothing after it.
    pub fn new(stretches: impl IntoIterator<Item = Range<u16>>, mut start: u16) -> Self {
        let place = |stretch: Range<u16>| {
            let new = start;
            start = start.wrapping_add(stretch.len() as u16);
            (stretch, new)
        };
        Self { stretches: stretches.into_iter().map(place).collect() }
    }

    pub fn moved(&self, address: u16) -> Option<u16> {
        let (old, new) =
            self.stretches[..self.stretches.partition_point(|(old, _)| old.start <= address)].last()?;
        (address < old.end || address == old.start).then(|| new + (address - old.start))
    }

    /// The address that this one is a copy of.
    pub fn original(&self, address: u16) -> Option<u16> {
        let (old, new) =
            self.stretches[..self.stretches.partition_point(|&(_, new)| new <= address)].last()?;
        (address - new < old.len() as u16 || address == *new).then(|| old.start + (address - new))
    }
}

impl Assembly {
    /// The segment that [`Self::with_copy`] adds.
    pub const COPY: &str = "COPY";

    pub fn references(&self) -> &[Reference] {
        &self.references
    }

    /// Adds a packed copy of some of CODE, and makes every symbol and every reference but a
    /// branch mean the copy where there is one. The stretches must include all that they branch to.
    pub fn with_copy(&self, packing: &Packing) -> Self {
        let mut new = self.clone();
        let Some(code) = self.segment("CODE") else { return new };
        let old_bytes = |old: &Range<u16>| &code.bytes[usize::from(old.start - code.start)..][..old.len()];
        let bytes = packing.stretches.iter().flat_map(|(old, _)| old_bytes(old)).copied().collect();
        new.segments.push((
            Self::COPY,
            Segment { start: packing.stretches.first().map_or(0, |&(_, new)| new), bytes },
        ));
        for reference in &self.references {
            let shift = packing.moved(reference.label).map_or(0, |label| label.wrapping_sub(reference.label));
            let moved = Reference {
                label: reference.label.wrapping_add(shift),
                value: reference.value.wrapping_add(shift),
                ..*reference
            };
            if !reference.is_branch() {
                new.store(&moved);
            }
            if let Some(at) = packing.moved(reference.at).filter(|_| reference.segment == "CODE") {
                new.references.push(Reference { segment: Self::COPY, at, ..moved });
                new.store(&Reference { segment: Self::COPY, at, ..moved });
            }
        }
        for symbol in new.symbols.values_mut().filter(|symbol| symbol.segment == Some("CODE")) {
            symbol.value = packing.moved(symbol.value as u16).map_or(symbol.value, i64::from);
        }
        let copied =
            self.instructions.iter().filter_map(|(&at, span)| Some((packing.moved(at)?, span.clone())));
        new.instructions.extend(copied);
        new
    }

    fn store(&mut self, reference: &Reference) {
        if let Some((_, segment)) = self.segments.iter_mut().find(|(name, _)| *name == reference.segment) {
            let bytes = &mut segment.bytes[usize::from(reference.at - segment.start)..];
            // Packing only shortens a branch, and leaves the zero page alone, so all still fits.
            let _ = reference.field.store(reference.value.into(), reference.at.into(), bytes);
        }
    }
}
