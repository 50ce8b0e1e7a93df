//! The kernel's vectors, which modules point at their own words. A marker that removes such a
//! module must point them back.

use std::collections::BTreeMap;

use crate::stage1::machine::{Cell, Machine};

/// By address: what each has held, oldest first.
#[derive(Clone, Default)]
pub struct Vectors(BTreeMap<u16, Vec<Cell>>);

impl Vectors {
    /// A module defines a word before it puts that in a vector, so each earlier value is seen here.
    pub fn note(&mut self, machine: &Machine) {
        for vector in (machine.at.boot_vector..machine.at.output).step_by(2) {
            let (held, earlier) = (machine.cell(vector), self.0.entry(vector).or_default());
            if earlier.last() != Some(&held) {
                earlier.push(held);
            }
        }
    }

    pub fn restore(&mut self, machine: &mut Machine) {
        self.note(machine);
        for (&vector, earlier) in &mut self.0 {
            earlier.retain(|xt| xt.item().is_none_or(|id| machine.memory.window(id).reach > 0));
            earlier.last().iter().for_each(|&&xt| machine.set_cell(vector, xt));
        }
    }
}
