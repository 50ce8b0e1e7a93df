//! `.proc`, `.scope` and `.enum`: the tree of scopes, and the names that lead through it.

use std::collections::HashMap;

use super::cursor::Cursor;
use super::expression::{Expression, Step};
use super::fault::{Place, Result};
use super::statement::Assembler;
use super::symbols::{Definition, SymbolId};
use super::token::{Directive, Kind, Name, Names, Operator};
use crate::foundations::text::Diagnostic;

const MAX_SCOPE_DEPTH: usize = 64;

/// The default is the outermost scope.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct ScopeId(Option<usize>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ScopeKind {
    Proc,
    Scope,
    Enum,
}

impl ScopeKind {
    fn word(self) -> &'static str {
        match self {
            Self::Proc => "proc",
            Self::Scope => "scope",
            Self::Enum => "enum",
        }
    }

    fn unclosed(self) -> String {
        format!("this `.{0}` has no `.end{0}`", self.word())
    }
}

/// A symbol's name as it is written.
#[derive(Clone, Copy)]
pub struct Path {
    /// The scope before the last `::`, if there is one.
    pub scope: Option<ScopeId>,
    pub name: Name,
    pub place: Place,
}

#[derive(Default)]
pub struct Scopes {
    /// All but the outermost.
    inner: Vec<Scope>,
    by_name: HashMap<(ScopeId, Name), usize>,
    pub current: ScopeId,
}

struct Scope {
    parent: ScopeId,
    name: Option<Name>,
    kind: ScopeKind,
    place: Place,
    /// The size of the output when it began.
    bytes_before: usize,
}

/// An `.enum` that is being read.
pub struct Enumeration {
    place: Place,
    has_scope: bool,
    /// The last member that was given a value, and how far the next member lies beyond it.
    base: Option<SymbolId>,
    offset: i64,
}

impl Scopes {
    fn get(&self, id: ScopeId) -> Option<&Scope> {
        id.0.map(|index| &self.inner[index])
    }

    /// A scope, then each that encloses it.
    pub fn outwards(&self, from: ScopeId) -> impl Iterator<Item = ScopeId> {
        std::iter::successors(Some(from), |&id| Some(self.get(id)?.parent))
    }

    pub fn is_open(&self, id: ScopeId) -> bool {
        self.outwards(self.current).any(|open| open == id)
    }

    fn child(&self, parent: ScopeId, name: Name) -> Option<ScopeId> {
        self.by_name.get(&(parent, name)).map(|&index| ScopeId(Some(index)))
    }

    /// The name that reaches a symbol from the outermost scope, if one does.
    pub fn full_name(&self, id: ScopeId, name: Name, names: &Names) -> Option<String> {
        let scopes = self.outwards(id).filter_map(|id| self.get(id)).map(|scope| scope.name);
        let text =
            |name: Option<Name>| name.filter(|&name| names.is_global(name)).map(|name| names.text(name));
        let mut parts: Vec<_> = [Some(name)].into_iter().chain(scopes).map(text).collect::<Option<_>>()?;
        parts.reverse();
        Some(parts.join("::"))
    }
}

impl Assembler<'_> {
    /// Reads `name`, `scope::name`, `::name` and so on.
    pub fn path(&self, line: &mut Cursor) -> Result<Path> {
        let (start, scopes, names) = (line.place(), &self.symbols.scopes, &self.input.names);
        let mut scope = line.eat(Kind::ColonColon).then(ScopeId::default);
        loop {
            let (place, name) = (line.place(), line.name()?);
            if scope.is_some() && names.is_cheap(name) {
                return Err(place.error("a cheap label cannot follow `::`"));
            }
            if !line.eat(Kind::ColonColon) {
                return Ok(Path { scope, name, place: line.since(start) });
            }
            scope = match scope {
                Some(parent) => scopes.child(parent, name),
                None => scopes.outwards(scopes.current).find_map(|parent| scopes.child(parent, name)),
            };
            if scope.is_none() {
                return Err(place.error(format!("there is no scope `{}` before this line", names.text(name))));
            }
        }
    }

    /// Reads a name that is not a cheap label.
    pub fn ordinary_name(&self, line: &mut Cursor) -> Result<Path> {
        let (place, name) = (line.place(), line.name()?);
        if self.input.names.is_cheap(name) {
            return Err(place.error("expected a name without `@`"));
        }
        Ok(Path { scope: None, name, place })
    }

    pub fn begin_scope(&mut self, kind: ScopeKind, place: Place, line: &mut Cursor) -> Result<()> {
        let is_named = kind == ScopeKind::Proc || !line.at_end();
        let path = is_named.then(|| self.ordinary_name(line)).transpose()?;
        match (kind, path) {
            (ScopeKind::Proc, Some(path)) => {
                self.define(path, Definition::Label(self.output.here(place)?))?;
            }
            (ScopeKind::Enum, _) => {
                self.enumeration = Some(Enumeration { place, has_scope: is_named, base: None, offset: 0 });
                if !is_named {
                    return Ok(());
                }
            }
            _ => {}
        }
        let scopes = &mut self.symbols.scopes;
        let (parent, index) = (scopes.current, scopes.inner.len());
        if scopes.outwards(parent).count() > MAX_SCOPE_DEPTH {
            return Err(place.error(format!("scopes are nested more than {MAX_SCOPE_DEPTH} deep")));
        }
        if let Some(Path { name, place, .. }) = path
            && let Some(first) = scopes.by_name.insert((parent, name), index)
        {
            let error =
                Diagnostic::error(format!("scope `{}` is already defined", self.input.names.text(name)));
            let first = self.input.span(scopes.inner[first].place);
            return Err(place.blame(error.note(format!("the first definition is at {first}"))));
        }
        let name = path.map(|path| path.name);
        scopes.inner.push(Scope { parent, name, kind, place, bytes_before: self.output.size() });
        scopes.current = ScopeId(Some(index));
        Ok(())
    }

    pub fn end_scope(&mut self, kind: ScopeKind, place: Place) -> Result<()> {
        let id = self.symbols.scopes.current;
        let Some(&Scope { parent, bytes_before, .. }) =
            self.symbols.scopes.get(id).filter(|scope| scope.kind == kind)
        else {
            return Err(place.error(format!("this `.end{0}` has no `.{0}`", kind.word())));
        };
        // ca65 defines a hidden symbol for the size of a scope that has one.
        if self.output.size() > bytes_before {
            self.symbols.forget_cheap_labels(id);
        }
        self.symbols.scopes.current = parent;
        Ok(())
    }

    pub fn expect_all_scopes_closed(&self) -> Result<()> {
        let scopes = &self.symbols.scopes;
        match (&self.enumeration, scopes.get(scopes.current)) {
            (Some(open), _) => Err(open.place.error(ScopeKind::Enum.unclosed())),
            (_, Some(open)) => Err(open.place.error(open.kind.unclosed())),
            _ => Ok(()),
        }
    }

    /// Reads a line inside an `.enum`, and returns the enumeration unless the line ends it.
    pub fn member(&mut self, mut open: Enumeration, line: &mut Cursor) -> Result<Option<Enumeration>> {
        let place = line.place();
        match line.peek() {
            Kind::EndOfLine => {}
            Kind::Directive(directive @ (Directive::If(_) | Directive::Else | Directive::EndIf)) => {
                line.take();
                self.conditional(directive, place, line)?;
                return Ok(Some(open));
            }
            Kind::Directive(Directive::End(ScopeKind::Enum)) => {
                line.take();
                if open.has_scope {
                    self.end_scope(ScopeKind::Enum, place)?;
                }
                return line.expect_end().map(|()| None);
            }
            Kind::Directive(_) => return Err(line.expected("a name or `.endenum`")),
            _ => {
                let path = self.ordinary_name(line)?;
                let is_given = line.eat(Kind::Operator(Operator::Equal));
                let expression = if is_given { self.expression(line)? } else { open.next_value(place) };
                let id = self.define(path, Definition::Equate { expression, is_label: false })?;
                if is_given {
                    (open.base, open.offset) = (Some(id), 0);
                }
                open.offset += 1;
            }
        }
        line.expect_end().map(|()| Some(open))
    }
}

impl Enumeration {
    fn next_value(&self, place: Place) -> Expression {
        let offset = Step::Number(self.offset);
        let steps = match self.base {
            Some(base) => [Step::Symbol(base, place), offset, Step::Binary(Operator::Plus)].into(),
            None => [offset].into(),
        };
        Expression { steps, place }
    }
}
