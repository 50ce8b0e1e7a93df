//! `.import`, `.export` and `.global`: the names that a source shares with others.

use std::collections::HashMap;

use super::Export;
use super::cursor::Cursor;
use super::expansion::Expander;
use super::fault::{Place, Result};
use super::input::Input;
use super::scope::Path;
use super::statement::Assembler;
use super::symbols::{Definition, SymbolId};
use super::token::{Kind, Name, Operator};
use super::value::AddressSize;
use crate::foundations::text::Diagnostic;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Linkage {
    Import,
    Export,
    /// An export if the source defines it, and otherwise an import.
    Global,
}

/// A name in an `.export` or a `.global`.
pub struct Offer {
    id: SymbolId,
    name: Name,
    place: Place,
    linkage: Linkage,
}

impl Assembler<'_> {
    /// Reads a list of names. `size` is the one that the directive itself gives them.
    pub fn declare(&mut self, linkage: Linkage, size: Option<AddressSize>, line: &mut Cursor) -> Result<()> {
        loop {
            let path = self.ordinary_name(line)?;
            let Path { name, place, .. } = path;
            if self.input.names.is_macro_local(name) {
                return Err(place.error("a `.local` name cannot be imported or exported"));
            }
            let size = if size.is_some() { size } else { self.address_size(line)? };
            let id = self.symbols.find_or_add(path, &self.input.names)?;
            if linkage != Linkage::Export {
                self.expect_from_outside(id, path, linkage, size)?;
            } else if let sign @ (Kind::ColonEquals | Kind::Operator(Operator::Equal)) = line.peek() {
                line.take();
                let expression = self.expression(line)?;
                self.define(path, Definition::Equate { expression, is_label: sign == Kind::ColonEquals })?;
            }
            if linkage != Linkage::Import {
                self.offers.push(Offer { id, name, place, linkage });
            }
            if !line.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    /// Gives an import, or a name that may become one, its size. The default is the current segment's.
    fn expect_from_outside(
        &mut self,
        id: SymbolId,
        path: Path,
        linkage: Linkage,
        size: Option<AddressSize>,
    ) -> Result<()> {
        let size = size.unwrap_or(self.output.address_size());
        let entry = self.symbols.entry(id);
        match entry.definition {
            None | Some(Definition::Import) if entry.size.is_some_and(|known| known != size) => {
                let text = self.input.names.text(path.name);
                Err(path.place.error(format!("`{text}` is already declared with another address size")))
            }
            None => {
                let entry = self.symbols.entry_mut(id);
                (entry.place, entry.size) = (path.place, Some(size));
                entry.definition = (linkage == Linkage::Import).then_some(Definition::Import);
                Ok(())
            }
            Some(Definition::Import) => Ok(()),
            Some(_) if linkage == Linkage::Import => Err(self.defined_twice(path, id)),
            Some(_) => Ok(()),
        }
    }

    /// Makes an import of each `.global` that has no definition. Only exports remain on offer.
    pub fn settle_globals(&mut self) {
        self.offers.retain(|offer| {
            offer.linkage == Linkage::Export || {
                let definition = &mut self.symbols.entry_mut(offer.id).definition;
                !matches!(definition.get_or_insert(Definition::Import), Definition::Import)
            }
        });
    }

    pub fn expect_exports_defined(&self) -> Result<()> {
        for &Offer { id, name, place, .. } in &self.offers {
            let complaint = match self.symbols.entry(self.symbols.meaning(id)).definition {
                None => "is exported but not defined",
                Some(Definition::Import) => "is imported, so it cannot be exported",
                Some(Definition::Variable(_)) => "is a variable, so it cannot be exported",
                Some(_) => continue,
            };
            return Err(self.symbols.complain(name, place, &self.input.names, complaint));
        }
        Ok(())
    }
}

pub fn exports(expander: &mut Expander, offers: &[Offer], input: &Input) -> Result<Vec<Export>> {
    let mut exports = Vec::new();
    let mut seen = HashMap::new();
    for &Offer { id, name, place, .. } in offers {
        let (id, text) = (expander.symbols.meaning(id), input.names.text(name));
        match seen.insert(name, (id, place)) {
            None => {
                let formula = expander.formula_of(id)?;
                exports.push(Export { name: text.to_owned(), formula, span: input.span(place) });
            }
            Some((other, _)) if other == id => {}
            Some((_, other)) => {
                let error = Diagnostic::error(format!("another `{text}` is already exported"));
                return Err(place.blame(error.note(format!("that export is at {}", input.span(other)))));
            }
        }
    }
    Ok(exports)
}
