//! Moves a calculation that is the same each time round a loop to before the loop.
//!
//! Loads stay where they are, since a loop may be waiting for an interrupt to change a variable. Only
//! the private variables are sure to have no such change.

use std::collections::HashSet;

use crate::stage2::optimizer::ir::graph::Graph;
use crate::stage2::optimizer::ir::{Function, Inst, Op, Value, Var};
use crate::stage2::optimizer::runtime::Runtime;

/// Each takes registers for the whole of the loop.
const MAX_PER_LOOP: usize = 16;

pub fn hoist(function: &mut Function, runtime: &Runtime) -> bool {
    let mut changed = false;
    for body in Graph::of(function).loops.iter().rev() {
        let blocks = || body.blocks.ones().map(|index| &function.blocks[index]);
        let barred = blocks().flat_map(|block| &block.insts).any(|inst| inst.op.is_barrier());
        let Some(entry) = body.entry.filter(|_| !barred) else { continue };
        let mut varying: HashSet<Var> = blocks().flat_map(|block| block.defined()).collect();
        let insts = || blocks().flat_map(|block| &block.insts);
        let has_calls = insts().any(|inst| matches!(inst.op, Op::Call(_)));
        let stored: Vec<u16> = insts()
            .filter(|inst| matches!(inst.op, Op::Store(_)))
            .filter_map(|inst| inst.args[0].constant())
            .collect();
        let is_steady = |inst: &Inst| {
            let address =
                inst.args.first().and_then(|arg| arg.constant()).filter(|_| matches!(inst.op, Op::Load(_)));
            let is_private =
                |address: &u16| runtime.storage.private.contains(address) && inst.args[1] == Value::Const(0);
            address
                .filter(is_private)
                .is_some_and(|address| !has_calls && stored.iter().all(|other| other.abs_diff(address) > 1))
        };
        let mut hoisted: Vec<Inst> = Vec::new();
        for index in body.blocks.ones() {
            function.blocks[index].insts.retain(|inst| {
                let varies = inst.args.iter().filter_map(|arg| arg.var()).any(|var| varying.contains(&var));
                if varies || !inst.op.is_pure() && !is_steady(inst) || hoisted.len() >= MAX_PER_LOOP {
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
