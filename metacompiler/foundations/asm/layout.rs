//! What ld65 does: gives each segment its address, then fills in operands and checks assertions.

use std::collections::BTreeMap;

use super::fault::Result;
use super::output::{Field, Fixup, count_bytes};
use super::statement::Assembler;
use super::symbols::Definition;
use super::value::{AddressSize, Location};
use super::{Area, Assembly, Segment, Symbol};
use crate::foundations::text::Diagnostic;

impl Assembler<'_> {
    pub fn finish(&mut self, layout: &[Area]) -> Result<Assembly> {
        self.symbols.expect_all_defined(&self.input.names)?;
        self.check_address_sizes()?;
        let origins = self.origins(layout)?;
        self.symbols.locate(origins.clone());
        let address = |location: Location| u32::from(origins[location.base.segment]) + location.offset;
        self.check_assertions()?;
        for Fixup { location, field, expression } in &self.output.fixups {
            let value = self.symbols.constant(expression, &self.input.names)?;
            let bytes = &mut self.output.segments[location.base.segment].bytes[location.offset as usize..];
            field
                .store(value, address(*location).into(), bytes)
                .map_err(|error| expression.place.blame(error))?;
        }
        let fixups = std::mem::take(&mut self.output.fixups);
        let references = fixups.iter().filter_map(|fixup| self.reference(fixup, address)).collect();
        let symbols = self.globals()?;
        let instructions = (self.output.instructions.iter())
            .map(|&(location, place)| {
                (address(location) as u16, self.input.span(self.input.outside_macros(place)))
            })
            .collect();
        let segments = (self.output.segments.drain(..).zip(origins))
            .map(|(draft, start)| (draft.name, Segment { start, bytes: draft.bytes }))
            .collect();
        Ok(Assembly { segments, symbols, instructions, references })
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

    fn check_assertions(&mut self) -> Result<()> {
        let names = &self.input.names;
        for assertion in &self.assertions {
            if self.symbols.constant(&assertion.condition, names)? == 0 {
                return Err(assertion
                    .place
                    .error(assertion.message.map_or("assertion failed", |text| names.text(text))));
            }
        }
        Ok(())
    }

    fn globals(&mut self) -> Result<BTreeMap<String, Symbol>> {
        let mut globals = BTreeMap::new();
        for id in self.symbols.ids() {
            let value = self.symbols.value_of(id, 0)?.constant();
            let entry = self.symbols.entry(id);
            let name = entry.name.filter(|&name| self.input.names.is_global(name));
            let Some((name, value)) = name.zip(value) else { continue };
            let (is_label, segment) = match entry.definition {
                Some(Definition::Label(location)) => {
                    (true, Some(self.output.segments[location.base.segment].name))
                }
                Some(Definition::Equate { is_label, .. }) => (is_label, None),
                _ => (false, None),
            };
            let symbol = Symbol { value, is_label, segment, span: self.input.span(entry.place) };
            globals.insert(self.input.names.text(name).to_owned(), symbol);
        }
        Ok(globals)
    }
}
