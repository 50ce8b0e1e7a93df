//! How deep the stacks of an image can get.

use std::fmt::{self, Display};

use serde::Serialize;

use crate::stage2::debuginfo::{DebugInfo, Stacks};

#[derive(Serialize)]
pub struct StackUse {
    #[serde(flatten)]
    deepest: Stacks,
    data_stack_cells: u16,
}

impl StackUse {
    /// An image with no word of the user's has nothing to show.
    pub fn of(info: &DebugInfo) -> Option<Self> {
        let deepest = Stacks::of(&info.constants).filter(|_| info.words.iter().any(|word| !word.system))?;
        Some(Self { deepest, data_stack_cells: info.symbol("STACK_CELLS")? })
    }
}

impl Display for StackUse {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Stacks { cells, bytes, interrupts, recurses } = self.deepest;
        let bound = |deepest: Option<u16>, size, unit| match deepest {
            Some(deepest) if deepest <= size => format!("at most {deepest} of {size} {unit}"),
            Some(deepest) => format!("perhaps {deepest} of {size} {unit}"),
            None => "no bound is known".into(),
        };
        writeln!(f, "Data stack:   {}", bound(cells, self.data_stack_cells, "cells"))?;
        let share =
            if interrupts > 0 { format!("; interrupts may take {interrupts} bytes") } else { String::new() };
        writeln!(f, "Return stack: {}{share}", bound(bytes, 256, "bytes"))?;
        if recurses {
            writeln!(f, "That is without recursion, which goes on in free RAM when a stack is full.")?;
        }
        Ok(())
    }
}
