//! How deep the linker has found that the stacks can get. The symbols keep this among their constants.

use std::collections::BTreeMap;

use serde::Serialize;

const CELLS: &str = "DEEPEST_CELLS";
const BYTES: &str = "DEEPEST_BYTES";
const INTERRUPTS: &str = "DEEPEST_INTERRUPTS";
const RECURSES: &str = "DEEPEST_RECURSES";

/// From the entry word, or else from any of the user's words. What has no bound is `None`.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Stacks {
    /// Of the data stack.
    pub cells: Option<u16>,
    /// Of the return stack, and the part of that which is for interrupts.
    pub bytes: Option<u16>,
    pub interrupts: u16,
    /// Whether recursion goes on in RAM from these depths.
    pub recurses: bool,
}

impl Stacks {
    pub fn constants(self) -> impl Iterator<Item = (String, u16)> {
        let values = [self.cells, self.bytes, Some(self.interrupts), Some(self.recurses.into())];
        [CELLS, BYTES, INTERRUPTS, RECURSES]
            .into_iter()
            .zip(values)
            .filter_map(|(name, value)| Some((name.into(), value?)))
    }

    /// An older Kiln's symbols have none.
    pub fn of(constants: &BTreeMap<String, u16>) -> Option<Self> {
        let value = |name| constants.get(name).copied();
        Some(Self {
            cells: value(CELLS),
            bytes: value(BYTES),
            interrupts: value(INTERRUPTS)?,
            recurses: value(RECURSES)? != 0,
        })
    }

    /// Whether the stacks are sure to be enough.
    pub fn is_bounded(self, stack_cells: u16) -> bool {
        !self.recurses
            && self.cells.is_some_and(|cells| cells <= stack_cells)
            && self.bytes.is_some_and(|bytes| bytes <= 256)
    }
}
