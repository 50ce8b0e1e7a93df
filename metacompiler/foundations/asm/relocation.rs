//! What a linker needs in order to move the pieces of an assembly and to join it to others.
//!
//! Every value that depends on where a label or an import lies keeps its [`Formula`], and can be
//! worked out again for any other placing.

use std::sync::Arc;

use super::Assembly;
use super::output::Field;
use super::token::Operator;
use super::value::{calculate, calculate_unary};
use crate::foundations::text::{Diagnostic, Span};

/// An address that a linker chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    /// A label or a `*`, with the address that this assembly gave it. One that lies just past
    /// $FFFF is reckoned from $FFFF.
    Label { segment: &'static str, address: u16 },
    /// An index into [`Assembly::imports`].
    Import(usize),
}

/// How a formula depends on its anchors.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// One anchor, plus or minus a constant.
    Address,
    /// The low byte of such an address.
    Low,
    /// The high byte of such an address.
    High,
    Other,
}

/// An expression over numbers and anchors, with its equates expanded and its constant parts folded.
#[derive(Clone, Debug)]
pub struct Formula {
    /// In postfix order.
    pub(super) terms: Arc<[Term]>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Term {
    Number(i64),
    /// An anchor plus a constant.
    Address(Anchor, i64),
    Unary(Operator),
    Binary(Operator),
}

impl Formula {
    /// The anchors from left to right, each as often as it occurs.
    pub fn anchors(&self) -> impl Iterator<Item = Anchor> {
        self.terms.iter().filter_map(|term| match *term {
            Term::Address(anchor, _) => Some(anchor),
            _ => None,
        })
    }

    pub fn shape(&self) -> Shape {
        match *self.terms {
            [Term::Address(..)] => Shape::Address,
            [Term::Address(..), Term::Unary(Operator::Less)] => Shape::Low,
            [Term::Address(..), Term::Unary(Operator::Greater)] => Shape::High,
            _ => Shape::Other,
        }
    }

    /// The value when each anchor lies at `address_of` it, or `None` on a division by zero.
    pub fn evaluate(&self, address_of: &dyn Fn(Anchor) -> u16) -> Option<i64> {
        // The top of the stack is kept apart, so that a formula of one operand allocates nothing.
        let mut top = None;
        let mut below = Vec::new();
        for &term in self.terms.iter() {
            let value = match term {
                Term::Number(number) => number,
                Term::Address(anchor, offset) => offset.wrapping_add(address_of(anchor).into()),
                Term::Unary(operator) => calculate_unary(operator, top.take()?),
                Term::Binary(operator) => calculate(below.pop()?, operator, top.take()?).ok()?,
            };
            below.extend(top.replace(value));
        }
        top
    }

    pub(super) fn needs_import(&self) -> bool {
        self.anchors().any(|anchor| matches!(anchor, Anchor::Import(_)))
    }
}

/// An operand or a datum that changes when something moves. Every branch is one, since even the
/// distance to a plain number depends on where the branch lies.
#[derive(Clone, Debug)]
pub struct Relocation {
    pub segment: &'static str,
    /// The address that this assembly gave its first byte.
    pub at: u16,
    /// For a branch, its target.
    pub formula: Formula,
    pub(super) field: Field,
    pub(super) span: Span,
}

impl Relocation {
    /// How many bytes it takes.
    pub fn size(&self) -> usize {
        self.field.size()
    }

    pub fn is_branch(&self) -> bool {
        self.field == Field::Branch
    }

    /// The operand in the source.
    pub fn span(&self) -> &Span {
        &self.span
    }

    /// Stores the value at the start of `bytes`, which now lie at `at`. The error has the operand's place.
    pub fn store(
        &self,
        at: u16,
        address_of: &dyn Fn(Anchor) -> u16,
        bytes: &mut [u8],
    ) -> Result<(), Diagnostic> {
        let stored = match self.formula.evaluate(address_of) {
            None => Err(Diagnostic::error("division by zero")),
            Some(_) if bytes.len() < self.size() => {
                Err(Diagnostic::error("this value is cut off by the end of the piece that holds it"))
            }
            Some(value) => self.field.store(value, at.into(), bytes),
        };
        stored.map_err(|error| error.at(self.span.clone()))
    }
}

/// A name that the source uses and leaves to another to define.
#[derive(Clone, Debug)]
pub struct Import {
    pub name: String,
    /// The name in its declaration.
    pub span: Span,
}

/// A name that the source offers to others.
#[derive(Clone, Debug)]
pub struct Export {
    pub name: String,
    pub formula: Formula,
    /// The name in its declaration.
    pub span: Span,
}

/// An `.assert` whose condition has an anchor.
#[derive(Clone, Debug)]
pub(super) struct Check {
    pub condition: Formula,
    pub message: String,
    pub span: Span,
}

impl Assembly {
    /// Tests each `.assert` that depends on an address. One that needs an import is tested only here.
    pub fn check_assertions(&self, address_of: &dyn Fn(Anchor) -> u16) -> Result<(), Diagnostic> {
        for Check { condition, message, span } in &self.checks {
            let complaint = match condition.evaluate(address_of) {
                None => "division by zero",
                Some(0) => message,
                Some(_) => continue,
            };
            return Err(Diagnostic::error(complaint).at(span.clone()));
        }
        Ok(())
    }

    /// In the order of the source.
    pub fn relocations(&self) -> &[Relocation] {
        &self.relocations
    }

    /// The imports that are used, each name once.
    pub fn imports(&self) -> &[Import] {
        &self.imports
    }

    /// The exports, each name once.
    pub fn exports(&self) -> &[Export] {
        &self.exports
    }
}
