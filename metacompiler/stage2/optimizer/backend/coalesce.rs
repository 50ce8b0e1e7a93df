//! Gives each variable a pair of registers, shared with others wherever that saves a copy or
//! lets an operation work in place.

use std::collections::HashSet;

use fixedbitset::FixedBitSet;

use super::code::{Code, Reg};
use crate::stage2::optimizer::ir::graph::Graph;
use crate::stage2::optimizer::ir::{Block, Function, Op, Value, Var};

pub fn assign(function: &Function, graph: &Graph, code: &mut Code) -> Vec<Reg> {
    let mut conflicts = conflicts(function);
    let mut members: Vec<Vec<usize>> = (0..function.var_count()).map(|var| vec![var]).collect();
    let mut group: Vec<usize> = (0..function.var_count()).collect();
    for (a, b) in wishes(function, graph) {
        let (keep, merge) = (group[a.index()], group[b.index()]);
        if keep == merge || members[merge].iter().any(|var| conflicts[keep].contains(var)) {
            continue;
        }
        let (moved, more) = (std::mem::take(&mut members[merge]), std::mem::take(&mut conflicts[merge]));
        moved.iter().for_each(|&var| group[var] = keep);
        members[keep].extend(moved);
        conflicts[keep].extend(more);
    }
    let mut pairs = vec![None; function.var_count()];
    let mut homes = vec![0; function.var_count()];
    for var in function.blocks.iter().flat_map(Block::defined) {
        homes[var.index()] = *pairs[group[var.index()]].get_or_insert_with(|| code.new_pair());
    }
    homes
}

/// Pairs of variables that would gain by sharing, those that gain most first.
fn wishes(function: &Function, graph: &Graph) -> Vec<(Var, Var)> {
    let mut wishes = Vec::new();
    for (index, block) in function.blocks.iter().enumerate() {
        let weight = graph.weight(index);
        for edge in block.exit.edges() {
            let pairs = function.blocks[edge.to].params.iter().zip(&edge.args);
            wishes.extend(pairs.filter_map(|(&param, arg)| Some((weight * 4, param, arg.var()?))));
        }
        for inst in block.insts.iter().filter(|inst| matches!(inst.op, Op::Binary(_))) {
            // A copy of a cell of the stack may never be made, if its uses can read the stack.
            let wanted = inst.args[0].var().filter(|_| weight > 1);
            wishes.extend(wanted.map(|arg| (weight, inst.results[0], arg)));
        }
    }
    wishes.sort_by_key(|&(weight, ..)| std::cmp::Reverse(weight));
    wishes.into_iter().map(|(_, a, b)| (a, b)).collect()
}

/// For each variable, those that are live at the same time.
fn conflicts(function: &Function) -> Vec<HashSet<usize>> {
    let mut live_in = vec![FixedBitSet::with_capacity(function.var_count()); function.blocks.len()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, block) in function.blocks.iter().enumerate().rev() {
            let live = walk(block, &live_in, |_, _| {});
            changed |= live != live_in[index];
            live_in[index] = live;
        }
    }
    let mut conflicts = vec![HashSet::new(); function.var_count()];
    for block in &function.blocks {
        walk(block, &live_in, |var, live| {
            for other in live.ones().filter(|&other| other != var.index()) {
                conflicts[var.index()].insert(other);
                conflicts[other].insert(var.index());
            }
        });
    }
    conflicts
}

/// Goes backwards through a block, showing each definition what is live after it.
fn walk(block: &Block, live_in: &[FixedBitSet], mut define: impl FnMut(Var, &FixedBitSet)) -> FixedBitSet {
    let mut live = FixedBitSet::with_capacity(live_in[0].len());
    block.exit.edges().iter().for_each(|edge| live.union_with(&live_in[edge.to]));
    live.extend(block.exit.uses().filter_map(Value::var).map(Var::index));
    let insts = block.insts.iter().rev().map(|inst| (&inst.results, &inst.args[..]));
    for (results, args) in insts.chain([(&block.params, &[][..])]) {
        live.extend(results.iter().map(|var| var.index()));
        results.iter().for_each(|&var| define(var, &live));
        results.iter().for_each(|var| live.remove(var.index()));
        live.extend(args.iter().filter_map(|arg| arg.var()).map(Var::index));
    }
    live
}
