//! The symbol table, and the evaluation of expressions against it.
//!
//! As in ca65, a cheap label belongs to the last other symbol that was defined in any way:
//! by a label, by `=`, by `.set`, or under a `.local` name.
//!
//! Also as in ca65, a plain name belongs to the current scope, which may yet define it. Only at the
//! end of the source does a name without a definition come to mean that of an enclosing scope.

use std::collections::HashMap;

use super::expression::{Expression, Step};
use super::fault::{Fault, Place, Result};
use super::scope::{Path, ScopeId, Scopes};
use super::token::{Name, Names};
use super::value::{AddressSize, Location, Value};
use crate::foundations::text::Diagnostic;

/// How long a chain of symbols may be in which each waits for the next.
const MAX_DEPENDENCY_DEPTH: usize = 256;
const MAX_EVALUATION_STEPS: usize = 20_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SymbolId(usize);

#[derive(Clone)]
pub enum Definition {
    /// `name:`
    Label(Location),
    /// `name = value`, or `name := value`, which counts as a label.
    Equate {
        expression: Expression,
        is_label: bool,
    },
    /// `name .set value`
    Variable(i64),
    Import,
    /// The symbol of the same name in an enclosing scope.
    Outer(SymbolId),
}

pub struct Entry {
    /// `None` for an unnamed label.
    pub name: Option<Name>,
    /// Where it is defined, or until then where it was first used.
    pub place: Place,
    pub definition: Option<Definition>,
    /// `None` for a cheap or an unnamed label.
    pub scope: Option<ScopeId>,
    /// Whether it was named from outside its scope, and so cannot mean an outer symbol.
    is_pinned: bool,
    pub size: Option<AddressSize>,
    /// The value of an equate, once it is settled.
    settled: Option<Value>,
    being_evaluated: bool,
}

/// What a name belongs to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Home {
    Scope(ScopeId),
    Symbol(SymbolId),
}

#[derive(Default)]
pub struct Symbols {
    pub scopes: Scopes,
    entries: Vec<Entry>,
    by_name: HashMap<(Name, Home), SymbolId>,
    /// What cheap labels belong to.
    owner: Option<Home>,
    /// Keyed by position among the unnamed labels.
    unnamed: HashMap<usize, SymbolId>,
    unnamed_defined: usize,
    steps_taken: usize,
}

impl Symbols {
    fn home(&self, path: Path, names: &Names) -> Option<Home> {
        if names.is_cheap(path.name) {
            self.owner
        } else {
            Some(Home::Scope(path.scope.unwrap_or(self.scopes.current)))
        }
    }

    fn find(&self, path: Path, names: &Names) -> Option<SymbolId> {
        self.by_name.get(&(path.name, self.home(path, names)?)).copied()
    }

    /// The symbols with this name in the scopes that enclose `scope`, innermost first.
    fn around(&self, scope: ScopeId, name: Name) -> impl Iterator<Item = SymbolId> {
        let outer = self.scopes.outwards(scope).skip(1);
        outer.filter_map(move |scope| self.by_name.get(&(name, Home::Scope(scope))).copied())
    }

    /// The symbols that this one hides.
    fn hidden_by(&self, id: SymbolId) -> impl Iterator<Item = SymbolId> {
        let Entry { scope, name, .. } = *self.entry(id);
        scope.zip(name).into_iter().flat_map(|(scope, name)| self.around(scope, name))
    }

    fn add(&mut self, name: Option<Name>, scope: Option<ScopeId>, place: Place) -> SymbolId {
        self.entries.push(Entry {
            name,
            place,
            definition: None,
            scope,
            is_pinned: false,
            size: None,
            settled: None,
            being_evaluated: false,
        });
        SymbolId(self.entries.len() - 1)
    }

    pub fn find_or_add(&mut self, path: Path, names: &Names) -> Result<SymbolId> {
        let Path { scope, name, place } = path;
        let home = self.home(path, names);
        let home = home.ok_or_else(|| place.error("a cheap label must come after an ordinary symbol"))?;
        if let Some(&id) = self.by_name.get(&(name, home)) {
            return Ok(id);
        }
        let scope = (!names.is_cheap(name)).then(|| scope.unwrap_or(self.scopes.current));
        let id = self.add(Some(name), scope, place);
        self.by_name.insert((name, home), id);
        Ok(id)
    }

    fn unnamed_at(&mut self, index: usize, place: Place) -> SymbolId {
        let id = self.unnamed.get(&index).copied().unwrap_or_else(|| self.add(None, None, place));
        self.unnamed.insert(index, id);
        id
    }

    pub fn entry(&self, id: SymbolId) -> &Entry {
        &self.entries[id.0]
    }

    pub fn entry_mut(&mut self, id: SymbolId) -> &mut Entry {
        &mut self.entries[id.0]
    }

    pub fn ids(&self) -> impl Iterator<Item = SymbolId> + use<> {
        (0..self.entries.len()).map(SymbolId)
    }

    /// Asks the innermost scope that has used the name. An import does not count as defined.
    pub fn is_defined(&self, path: Path, names: &Names) -> bool {
        let outer = || self.around(self.scopes.current, path.name).next();
        let id = self
            .find(path, names)
            .or_else(|| outer().filter(|_| path.scope.is_none() && !names.is_cheap(path.name)));
        id.is_some_and(|id| !matches!(self.entry(id).definition, None | Some(Definition::Import)))
    }

    /// The step that reads a symbol. A variable is read now, since it may change.
    pub fn refer(&mut self, path: Path, names: &Names) -> Result<Step> {
        let id = self.find_or_add(path, names)?;
        self.entries[id.0].is_pinned |= path.scope.is_some_and(|scope| !self.scopes.is_open(scope));
        Ok(match self.entry(id).definition {
            Some(Definition::Variable(number)) => Step::Number(number),
            _ => Step::Symbol(id, path.place),
        })
    }

    /// The number that a step stands for, if it is one or is only another name for one.
    pub fn plain_number(&self, mut step: Step) -> Option<i64> {
        for _ in 0..MAX_DEPENDENCY_DEPTH {
            let id = match step {
                Step::Number(number) => return Some(number),
                Step::Symbol(id, _) => id,
                _ => return None,
            };
            let Some(Definition::Equate { expression, .. }) = &self.entry(id).definition else { return None };
            let [only] = *expression.steps else { return None };
            step = only;
        }
        None
    }

    pub fn refer_unnamed(&mut self, distance: i32, place: Place) -> Result<Step> {
        let offset = if distance > 0 { distance - 1 } else { distance };
        let index = self.unnamed_defined.checked_add_signed(offset as isize);
        let index = index.ok_or_else(|| place.error("there is no such unnamed label before this line"))?;
        Ok(Step::Symbol(self.unnamed_at(index, place), place))
    }

    pub fn define_unnamed(&mut self, location: Location, place: Place) {
        let id = self.unnamed_at(self.unnamed_defined, place);
        self.entries[id.0].definition = Some(Definition::Label(location));
        self.unnamed_defined += 1;
    }

    /// Defines a symbol. The inner error is a symbol that already has a definition.
    pub fn define(
        &mut self,
        path: Path,
        definition: Definition,
        names: &Names,
    ) -> Result<std::result::Result<SymbolId, SymbolId>> {
        let known = self.entries.len();
        let id = self.find_or_add(path, names)?;
        let entry = &mut self.entries[id.0];
        match (&entry.definition, &definition) {
            (Some(Definition::Variable(_)), Definition::Variable(_)) => {}
            (Some(_), _) => return Ok(Err(id)),
            (None, Definition::Variable(_)) if id.0 < known => {
                return Err(entry.place.error("this variable is used before it is set"));
            }
            (None, _) => entry.size = None,
        }
        (entry.place, entry.definition) = (path.place, Some(definition));
        self.entries[id.0].size = self.value_of(id, 0)?.size();
        if !names.is_cheap(path.name) {
            self.owner = Some(Home::Symbol(id));
        }
        Ok(Ok(id))
    }

    /// Starts a new run of cheap labels at the end of a scope.
    pub fn forget_cheap_labels(&mut self, ended: ScopeId) {
        self.owner = Some(Home::Scope(ended));
    }

    /// Lets each name without a definition mean that of the nearest enclosing scope that has one.
    pub fn fall_back(&mut self) {
        for id in self.ids() {
            if self.entry(id).definition.is_none() && !self.entry(id).is_pinned {
                let outer = self.hidden_by(id).find(|&outer| self.entry(outer).definition.is_some());
                self.entries[id.0].definition = outer.map(|outer| Definition::Outer(self.meaning(outer)));
            }
        }
    }

    /// The outer symbol that this one stands for, or else itself.
    pub fn meaning(&self, id: SymbolId) -> SymbolId {
        match self.entry(id).definition {
            Some(Definition::Outer(outer)) => outer,
            _ => id,
        }
    }

    pub fn evaluate(&mut self, expression: &Expression) -> Result<Value> {
        self.run(expression, 0)
    }

    /// The value of an expression that must be a known number.
    pub fn constant(&mut self, expression: &Expression, names: &Names) -> Result<i64> {
        if let Some(number) = self.evaluate(expression)?.constant() {
            return Ok(number);
        }
        Err(match self.first_undefined(expression) {
            Some((id, place)) => self.undefined(id, place, names, "is not defined before this line"),
            None => expression
                .place
                .error("this value is needed now, but depends on later lines or on the layout"),
        })
    }

    fn first_undefined(&self, expression: &Expression) -> Option<(SymbolId, Place)> {
        expression.steps.iter().find_map(|step| match *step {
            Step::Symbol(id, place) if self.entry(id).definition.is_none() => Some((id, place)),
            _ => None,
        })
    }

    pub fn expect_all_defined(&self, names: &Names) -> Result<()> {
        match self.ids().find(|&id| self.entry(id).definition.is_none()) {
            Some(id) => Err(self.undefined(id, self.entry(id).place, names, "is not defined")),
            None => Ok(()),
        }
    }

    fn undefined(&self, id: SymbolId, place: Place, names: &Names, complaint: &str) -> Fault {
        let Some(name) = self.entry(id).name else {
            return place.error(format!("this unnamed label {complaint}"));
        };
        if self.hidden_by(id).any(|outer| self.entry(outer).definition.is_some()) {
            let text = names.text(name);
            let error = Diagnostic::error(format!("`{text}` {complaint} in its scope"));
            let help = format!("name the outer symbol with its scope: `::{text}` is in the outermost one");
            return place.blame(error.help(help));
        }
        self.complain(name, place, names, complaint)
    }

    /// An error about a name, with the defined name that is most like it.
    pub fn complain(&self, name: Name, place: Place, names: &Names, complaint: &str) -> Fault {
        let text = names.text(name);
        let error = Diagnostic::error(format!("`{text}` {complaint}"));
        if names.is_cheap(name) {
            return place.blame(
                error.note("any label, `=`, `.set` or `.endproc` starts a new scope for cheap labels"),
            );
        }
        let defined = self.entries.iter().filter(|entry| entry.definition.is_some());
        let globals =
            defined.filter_map(|entry| entry.name).filter(|&other| other != name && names.is_global(other));
        place.blame(error.suggest(text, globals.map(|name| names.text(name))))
    }

    pub fn value_of(&mut self, id: SymbolId, depth: usize) -> Result<Value> {
        let entry = self.entry(id);
        let size = entry.size;
        let value = match (&entry.settled, &entry.definition) {
            (Some(value), _) => value.clone(),
            // ca65 guesses that the name will come to mean the one that it hides.
            (_, None) => Value::UNKNOWN.sized(self.hidden_by(id).next().and_then(|id| self.entry(id).size)),
            (_, Some(Definition::Import)) => Value::import(id, size.unwrap_or(AddressSize::Absolute)),
            (_, &Some(Definition::Outer(outer))) => self.value_of(outer, depth)?,
            (_, Some(Definition::Label(location))) => Value::location(*location),
            (_, Some(Definition::Variable(number))) => Value::number(*number),
            (_, Some(Definition::Equate { expression, .. })) => {
                self.equate(id, &expression.clone(), depth)?
            }
        };
        Ok(value.sized(size))
    }

    /// Starts work on an equate, for which `depth` others wait.
    pub fn begin_equate(&mut self, id: SymbolId, depth: usize) -> Result<()> {
        let entry = &mut self.entries[id.0];
        if std::mem::replace(&mut entry.being_evaluated, true) {
            return Err(entry.place.error("this symbol is defined in terms of itself"));
        }
        if depth == MAX_DEPENDENCY_DEPTH {
            return Err(entry
                .place
                .error(format!("more than {MAX_DEPENDENCY_DEPTH} symbols wait for one another")));
        }
        Ok(())
    }

    pub fn end_equate(&mut self, id: SymbolId) {
        self.entries[id.0].being_evaluated = false;
    }

    fn equate(&mut self, id: SymbolId, expression: &Expression, depth: usize) -> Result<Value> {
        self.begin_equate(id, depth)?;
        let value = self.run(expression, depth + 1)?;
        self.end_equate(id);
        self.entries[id.0].settled = value.is_settled().then(|| value.clone());
        Ok(value)
    }

    fn run(&mut self, expression: &Expression, depth: usize) -> Result<Value> {
        self.steps_taken += expression.steps.len();
        if self.steps_taken > MAX_EVALUATION_STEPS {
            return Err(expression
                .place
                .error(format!("expressions take more than {MAX_EVALUATION_STEPS} steps")));
        }
        // The top of the stack is kept apart, so that an expression of one step allocates nothing.
        let mut top: Option<Value> = None;
        let mut below = Vec::new();
        for &step in expression.steps.iter() {
            let value = match step {
                Step::Number(number) => Value::number(number),
                Step::Location(location) => Value::location(location),
                Step::Symbol(id, _) => self.value_of(id, depth)?,
                Step::Unary(operator) => top.take().expect("operands come first").unary(operator),
                Step::Binary(operator) => {
                    let (left, right): (Value, _) = below.pop().zip(top.take()).expect("operands come first");
                    left.binary(operator, right).map_err(|_| expression.place.error("division by zero"))?
                }
            };
            below.extend(top.replace(value));
        }
        Ok(top.expect("an expression has a step"))
    }
}
