//! Moves a calculation that is the same each time round a loop to before the loop.
//!
//! Loads stay where they are: a loop may be waiting for an interrupt to change a variable.

use std::collections::HashSet;

use crate::stage2::optimizer::ir::graph::Graph;
use crate::stage2::optimizer::ir::{Function, Inst, Var};

/// Each takes registers for the whole of the loop.
const MAX_PER_LOOP: usize = 12;

pub fn hoist(function: &mut Function) -> bool {
    let mut changed = false;
    for body in Graph::of(function).loops.iter().rev() {
        let blocks = || body.blocks.ones().map(|index| &function.blocks[index]);
        let barred = blocks().flat_map(|block| &block.insts).any(|inst| inst.op.is_barrier());
        let Some(entry) = body.entry.filter(|_| !barred) else { continue };
        let mut varying: HashSet<Var> = blocks().flat_map(|block| block.defined()).collect();
        let mut hoisted: Vec<Inst> = Vec::new();
        for index in body.blocks.ones() {
            function.blocks[index].insts.retain(|inst| {
                let varies = inst.args.iter().filter_map(|arg| arg.var()).any(|var| varying.contains(&var));
                if varies || !inst.op.is_pure() || hoisted.len() >= MAX_PER_LOOP {
                    return true;
                }
                inst.results.iter().for_each(|var| _ = varying.remove(var));
                hoisted.push(inst.clone());
                false
            });
        }
        changed |= !hoisted.is_empty();
        function.blocks[entry].insts.extend(hoisted);
    }
    changed
}
