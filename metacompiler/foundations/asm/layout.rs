//! What ld65 does: gives each segment its address, then fills in operands and checks assertions.

use std::collections::BTreeMap;

use super::expansion::Expander;
use super::fault::{Place, Result};
use super::input::Input;
use super::linkage::exports;
use super::output::{Field, Fixup, Output, count_bytes};
use super::relocation::Check;
use super::statement::{Assembler, Assertion};
use super::symbols::Definition;
use super::value::{AddressSize, Location};
use super::{Anchor, Area, Assembly, Formula, Relocation, Segment, Symbol};
use crate::foundations::text::Diagnostic;

impl Assembler<'_> {
    pub fn finish(&mut self, layout: &[Area]) -> Result<Assembly> {
        self.settle_globals();
        self.symbols.fall_back();
        self.expect_exports_defined()?;
        self.symbols.expect_all_defined(&self.input.names)?;
        self.check_address_sizes()?;
        let origins = self.origins(layout)?;
        let address = |location: Location| u32::from(origins[location.base.segment]) + location.offset;
        let names = self.output.segments.iter().map(|draft| draft.name);
        let mut expander = Expander::new(&mut self.symbols, names.zip(origins.iter().copied()).collect());
        let symbols = globals(&mut expander, &self.output, &mut self.input)?;
        let checks = check_assertions(&mut expander, &self.assertions, &self.input)?;
        let relocations = fill_in(&mut expander, &mut self.output, &origins, &self.input)?;
        let exports = exports(&mut expander, &self.offers, &self.input)?;
        let imports = expander.imports(&self.input);
        let instructions = (self.output.instructions.iter())
            .map(|&(location, place)| {
                (address(location) as u16, self.input.span(self.input.outside_macros(place)))
            })
            .collect();
        let alignments = self.output.segments.iter().map(|draft| (draft.name, draft.alignment)).collect();
        let segments = (self.output.segments.drain(..).zip(origins))
            .map(|(draft, start)| (draft.name, Segment { start, bytes: draft.bytes }))
            .collect();
        Ok(Assembly { segments, alignments, symbols, instructions, relocations, imports, exports, checks })
    }

    /// ca65 refuses an address whose size is too wide for its field, whatever its value turns out to be.
    fn check_address_sizes(&mut self) -> Result<()> {
        for Fixup { field, expression, .. } in &self.output.fixups {
            let widest = match field {
                Field::Byte => AddressSize::ZeroPage,
                Field::Word => AddressSize::Absolute,
                _ => continue,
            };
            let value = self.symbols.evaluate(expression)?;
            let error = match value.size().filter(|&size| size > widest && value.constant().is_none()) {
                None => continue,
                Some(AddressSize::Absolute) => {
                    Diagnostic::error("this is a 16-bit address, but only a byte fits here")
                        .help("`<(...)` takes the low byte")
                }
                Some(_) => Diagnostic::error("this address counts as wider than 16 bits")
                    .help("use only numbers from 0 to $ffff in it"),
            };
            return Err(expression.place.blame(error));
        }
        Ok(())
    }

    /// The address of each segment.
    fn origins(&self, layout: &[Area]) -> Result<Vec<u16>> {
        let mut origins = Vec::new();
        for area in layout {
            let drafts = &self.output.segments[origins.len()..][..area.segments.len()];
            let mut end = u64::from(area.start);
            for draft in drafts {
                end = end.next_multiple_of(draft.alignment.into());
                origins.push(end as u16);
                end += draft.bytes.len() as u64;
            }
            let limit = (u64::from(area.start) + u64::from(area.size)).min(0x1_0000);
            if end > limit {
                let sizes: Vec<_> = drafts
                    .iter()
                    .map(|draft| format!("{} takes {}", draft.name, draft.bytes.len()))
                    .collect();
                let error = Diagnostic::error(format!(
                    "area {} overflows by {}",
                    area.name,
                    count_bytes(end - limit)
                ));
                let room = count_bytes(limit - u64::from(area.start));
                return Err(error
                    .note(format!("it has {room} from ${:04X}; {}", area.start, sizes.join(", ")))
                    .into());
            }
        }
        Ok(origins)
    }
}

/// The value of a formula in this assembly, where an import counts as 0.
fn value_here(formula: &Formula, place: Place) -> Result<i64> {
    let value = formula.evaluate(&|anchor| match anchor {
        Anchor::Label { address, .. } => address,
        Anchor::Import(_) => 0,
    });
    value.or(formula.needs_import().then_some(0)).ok_or_else(|| place.error("division by zero"))
}

/// Stores every operand and datum, and returns those that a linker must store again.
fn fill_in(
    expander: &mut Expander,
    output: &mut Output,
    origins: &[u16],
    input: &Input,
) -> Result<Vec<Relocation>> {
    let mut relocations = Vec::new();
    for Fixup { location, field, expression } in &output.fixups {
        let (operator, field) = field.split();
        let formula = expander.formula(expression, operator)?;
        let value = value_here(&formula, expression.place)?;
        let draft = &mut output.segments[location.base.segment];
        let at = origins[location.base.segment].wrapping_add(location.offset as u16);
        let bytes = &mut draft.bytes[location.offset as usize..];
        if formula.needs_import() {
            field.store_for_now(value, at.into(), bytes);
        } else {
            field.store(value, at.into(), bytes).map_err(|error| expression.place.blame(error))?;
        }
        if field == Field::Branch || formula.anchors().next().is_some() {
            let span = input.span(expression.place);
            relocations.push(Relocation { segment: draft.name, at, formula, field, span });
        }
    }
    Ok(relocations)
}

/// Tests the assertions that need no import, and returns those that a linker must test.
fn check_assertions(expander: &mut Expander, assertions: &[Assertion], input: &Input) -> Result<Vec<Check>> {
    let mut checks = Vec::new();
    for Assertion { place, condition, message } in assertions {
        let message = message.map_or("assertion failed", |text| input.names.text(text));
        let formula = expander.formula(condition, None)?;
        if !formula.needs_import() && value_here(&formula, condition.place)? == 0 {
            return Err(place.error(message));
        }
        if formula.anchors().next().is_some() {
            checks.push(Check { condition: formula, message: message.to_owned(), span: input.span(*place) });
        }
    }
    Ok(checks)
}

fn globals(expander: &mut Expander, output: &Output, input: &mut Input) -> Result<BTreeMap<String, Symbol>> {
    let mut globals = BTreeMap::new();
    for id in expander.symbols.ids() {
        if matches!(expander.symbols.entry(id).definition, Some(Definition::Import | Definition::Outer(_))) {
            continue;
        }
        let formula = expander.formula_of(id)?;
        let entry = expander.symbols.entry(id);
        let value = value_here(&formula, entry.place)?;
        let full_name = |(scope, name)| expander.symbols.scopes.full_name(scope, name, &input.names);
        let Some(name) = entry.scope.zip(entry.name).and_then(full_name) else { continue };
        input.spend(name.len(), entry.place)?;
        let (is_label, segment) = match entry.definition {
            Some(Definition::Label(location)) => (true, Some(output.segments[location.base.segment].name)),
            Some(Definition::Equate { is_label, .. }) => (is_label, None),
            _ => (false, None),
        };
        let symbol = Symbol { value, formula, is_label, segment, span: input.span(entry.place) };
        globals.insert(name, symbol);
    }
    Ok(globals)
}
