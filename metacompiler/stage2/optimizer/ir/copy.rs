//! Copying loops, which is simple once each block uses only its own values.

use std::collections::HashMap;

use fixedbitset::FixedBitSet;

use super::graph::Loop;
use super::{Function, Value, Var};

/// What a block calls the values that it has been given.
struct Names(HashMap<Var, Var>);

impl Names {
    fn of(&self, value: Value) -> Value {
        value.var().and_then(|var| self.0.get(&var)).map_or(value, |&own| Value::Var(own))
    }
}

impl Function {
    /// For each block, the variables of other blocks that it or a later one uses.
    fn live_in(&self) -> Vec<FixedBitSet> {
        let mut live_in = vec![FixedBitSet::with_capacity(self.var_count()); self.blocks.len()];
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for (index, block) in self.blocks.iter().enumerate().rev() {
                let mut live = live_in[index].clone();
                block.exit.edges().iter().for_each(|edge| live.union_with(&live_in[edge.to]));
                live.extend(block.uses().filter_map(Value::var).map(Var::index));
                block.defined().for_each(|var| live.remove(var.index()));
                changed |= live != live_in[index];
                live_in[index] = live;
            }
        }
        live_in
    }

    /// Gives each block a parameter for each value that it needs from another.
    pub fn localise(&mut self) {
        let live_in: Vec<Vec<Var>> =
            self.live_in().iter().map(|live| live.ones().map(|var| Var(var as u32)).collect()).collect();
        for index in 0..live_in.len() {
            let names = Names(live_in[index].iter().map(|&var| (var, self.new_var())).collect());
            let block = &mut self.blocks[index];
            block.params.extend(live_in[index].iter().map(|var| names.0[var]));
            for edge in block.exit.edges_mut() {
                edge.args.extend(live_in[edge.to].iter().copied().map(Value::Var));
            }
            block.map_uses(|value| names.of(value));
        }
    }

    /// Copies a loop of a localised function, and gives the copy's header. The copy goes round to `again`,
    /// or else to its own header.
    pub fn copy_loop(&mut self, body: &Loop, again: Option<usize>) -> usize {
        let copies: HashMap<usize, usize> = body.blocks.ones().zip(self.blocks.len()..).collect();
        for index in body.blocks.ones() {
            let mut block = self.blocks[index].clone();
            let names = Names(block.defined().map(|var| (var, self.new_var())).collect());
            let results = block.insts.iter_mut().flat_map(|inst| &mut inst.results);
            block.params.iter_mut().chain(results).for_each(|var| *var = names.0[var]);
            block.map_uses(|value| names.of(value));
            for edge in block.exit.edges_mut() {
                edge.to = again
                    .filter(|_| edge.to == body.header)
                    .or(copies.get(&edge.to).copied())
                    .unwrap_or(edge.to);
            }
            self.add_block(block);
        }
        copies[&body.header]
    }
}
