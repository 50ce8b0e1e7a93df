//! Turns expressions into formulas, once the whole source is read and each segment has its address.
//!
//! A part that is constant wherever the segments lie becomes a number, and an address plus a
//! number becomes one term. So only an equate that is more than either costs anything to expand.

use std::collections::HashMap;

use super::expression::{Expression, Step};
use super::fault::{Place, Result};
use super::input::Input;
use super::relocation::{Anchor, Formula, Import, Term};
use super::symbols::{Definition, SymbolId, Symbols};
use super::token::{Name, Operator};
use super::value::{Location, Value};

/// How many terms all expansions of equates may add together.
const MAX_ADDED_TERMS: usize = 1_000_000;

pub struct Expander<'a> {
    pub symbols: &'a mut Symbols,
    /// The name and the address of each segment.
    segments: Vec<(&'static str, u16)>,
    equates: HashMap<SymbolId, (Value, Formula)>,
    added_terms: usize,
    /// The first import of each name that has been met, and the index of each name among them.
    imports: Vec<SymbolId>,
    import_indices: HashMap<Option<Name>, usize>,
}

impl<'a> Expander<'a> {
    pub fn new(symbols: &'a mut Symbols, segments: Vec<(&'static str, u16)>) -> Self {
        let (equates, imports, import_indices) = Default::default();
        Self { symbols, segments, equates, added_terms: 0, imports, import_indices }
    }

    /// The imports that the formulas so far refer to.
    pub fn imports(&self, input: &Input) -> Vec<Import> {
        let import = |&id| {
            let entry = self.symbols.entry(id);
            Import {
                name: entry.name.map_or("", |name| input.names.text(name)).to_owned(),
                span: input.span(entry.place),
            }
        };
        self.imports.iter().map(import).collect()
    }

    /// The formula of an expression, with `last` applied to it.
    pub fn formula(&mut self, expression: &Expression, last: Option<Operator>) -> Result<Formula> {
        let steps = expression.steps.iter().copied().chain(last.map(Step::Unary));
        Ok(self.expand(steps, expression.place, 0)?.1)
    }

    pub fn formula_of(&mut self, id: SymbolId) -> Result<Formula> {
        let place = self.symbols.entry(id).place;
        Ok(self.expand([Step::Symbol(id, place)].into_iter(), place, 0)?.1)
    }

    fn expand(
        &mut self,
        steps: impl Iterator<Item = Step>,
        place: Place,
        depth: usize,
    ) -> Result<(Value, Formula)> {
        let mut terms = Vec::new();
        // What is known about each operand before layout, and where its terms begin.
        let mut operands: Vec<(Value, usize)> = Vec::new();
        for step in steps {
            let end = terms.len();
            let mut pop = || operands.pop().expect("operands come first");
            let (value, start) = match step {
                Step::Number(number) => (Value::number(number), end),
                Step::Location(location) => (self.label(location, &mut terms), end),
                Step::Symbol(id, place) => (self.symbol(id, place, depth, &mut terms)?, end),
                Step::Unary(operator) => {
                    let (only, start) = pop();
                    terms.push(Term::Unary(operator));
                    (only.unary(operator), start)
                }
                Step::Binary(operator) => {
                    let ((right, _), (left, start)) = (pop(), pop());
                    push_binary(&mut terms, operator);
                    (left.binary(operator, right).map_err(|_| place.error("division by zero"))?, start)
                }
            };
            if let Some(number) = value.constant() {
                terms.truncate(start);
                terms.push(Term::Number(number));
            }
            operands.push((value, start));
        }
        let (value, _) = operands.pop().expect("an expression has a step");
        Ok((value, Formula { terms: terms.into() }))
    }

    fn label(&self, location: Location, terms: &mut Vec<Term>) -> Value {
        let (segment, origin) = self.segments[location.base.segment];
        let exact = i64::from(origin) + i64::from(location.offset);
        let address = u16::try_from(exact).unwrap_or(u16::MAX);
        terms.push(Term::Address(Anchor::Label { segment, address }, exact - i64::from(address)));
        Value::location(location)
    }

    fn import(&mut self, id: SymbolId, terms: &mut Vec<Term>) -> Result<Value> {
        let index = *self.import_indices.entry(self.symbols.entry(id).name).or_insert(self.imports.len());
        if index == self.imports.len() {
            self.imports.push(id);
        }
        terms.push(Term::Address(Anchor::Import(index), 0));
        self.symbols.value_of(id, 0)
    }

    /// Adds the terms of a symbol, unless it is a variable, whose value says all.
    fn symbol(&mut self, id: SymbolId, place: Place, depth: usize, terms: &mut Vec<Term>) -> Result<Value> {
        let expression = match &self.symbols.entry(id).definition {
            None => return Err(place.error("this symbol is not defined")),
            Some(Definition::Label(location)) => return Ok(self.label(*location, terms)),
            Some(Definition::Import) => return self.import(id, terms),
            Some(Definition::Outer(outer)) => return self.symbol(*outer, place, depth, terms),
            Some(Definition::Variable(number)) => return Ok(Value::number(*number)),
            Some(Definition::Equate { expression, .. }) => expression.clone(),
        };
        if !self.equates.contains_key(&id) {
            self.symbols.begin_equate(id, depth)?;
            let expanded = self.expand(expression.steps.iter().copied(), expression.place, depth + 1)?;
            self.symbols.end_equate(id);
            self.equates.insert(id, expanded);
        }
        let (value, formula) = &self.equates[&id];
        self.added_terms += formula.terms.len() - 1;
        if self.added_terms > MAX_ADDED_TERMS {
            return Err(place.error(format!(
                "the symbols that depend on addresses expand to more than {MAX_ADDED_TERMS} terms"
            )));
        }
        terms.extend_from_slice(&formula.terms);
        Ok(value.clone())
    }
}

/// Adds an operator, or else merges the number that it adds to an address into that address.
fn push_binary(terms: &mut Vec<Term>, operator: Operator) {
    use Term::{Address, Number};
    let merged = match (&terms[..], operator) {
        (
            &[.., Address(anchor, offset), Number(number)] | &[.., Number(number), Address(anchor, offset)],
            Operator::Plus,
        ) => Address(anchor, offset.wrapping_add(number)),
        (&[.., Address(anchor, offset), Number(number)], Operator::Minus) => {
            Address(anchor, offset.wrapping_sub(number))
        }
        _ => return terms.push(Term::Binary(operator)),
    };
    terms.truncate(terms.len() - 2);
    terms.push(merged);
}
