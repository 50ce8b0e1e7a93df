//! The stacks as the lifter sees them at one point of a definition.

use std::collections::BTreeMap;

use crate::stage2::optimizer::ir::Value;
use crate::stage2::optimizer::range::Range;

/// Which base positions count from: that at entry, or the one begun at this item.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Base {
    #[default]
    Entry,
    AfterCall(usize),
    AtLabel(usize),
}

/// Something on the return stack.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Held {
    Cell(Value),
    /// `bounds` are the first index and the limit, where both are constants.
    Loop {
        index: Value,
        limit: Value,
        bounds: Option<(u16, u16)>,
    },
    Locals(Vec<Value>),
}

impl Held {
    pub fn values_mut(&mut self) -> Vec<&mut Value> {
        match self {
            Self::Cell(value) => vec![value],
            Self::Loop { index, limit, .. } => vec![index, limit],
            Self::Locals(values) => values.iter_mut().collect(),
        }
    }

    pub fn has_shape_of(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Cell(_), Self::Cell(_)) => true,
            (Self::Loop { bounds, .. }, Self::Loop { bounds: others, .. }) => bounds == others,
            (Self::Locals(values), Self::Locals(others)) => values.len() == others.len(),
            _ => false,
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub base: Base,
    pub height: i16,
    /// The lowest position that every path to here has used, so that the stack surely has it.
    pub sure: i16,
    /// The cells below `height` whose values are at hand. The others are in memory alone.
    pub cells: BTreeMap<i16, Value>,
    /// What memory is known to hold, at any position.
    pub memory: BTreeMap<i16, Value>,
    pub returns: Vec<Held>,
    /// The top of the float stack, which memory does not hold.
    pub floats: Vec<[Value; 2]>,
    /// The ranges of the arguments that memory still holds.
    pub arguments: BTreeMap<i16, Range>,
}

impl State {
    /// Whether memory holds the cell at this position.
    pub fn is_stored(&self, position: i16) -> bool {
        self.cells.get(&position).is_none_or(|value| self.memory.get(&position) == Some(value))
    }

    /// The same stacks, all of the data stack in memory, counted from its top.
    pub fn rebased(&self, base: Base) -> Self {
        Self { base, returns: self.returns.clone(), floats: self.floats.clone(), ..Self::default() }
    }

    /// Every value at hand, in the order of a block's parameters.
    pub fn values_mut(&mut self) -> impl Iterator<Item = &mut Value> {
        let returns = self.returns.iter_mut().flat_map(Held::values_mut);
        self.cells.values_mut().chain(returns).chain(self.floats.as_flattened_mut())
    }
}
