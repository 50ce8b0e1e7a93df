//! Copies short blocks that end in a branch onto the jumps that lead to them.
//!
//! A path that brings a known flag, as from an inlined word with several exits, then goes
//! straight to where the flag would send it; and a loop that tests at its top tests at its
//! bottom instead. This needs blocks that use only their own values, as the lifter leaves them.

use std::collections::HashMap;

use super::prune::join_blocks;
use crate::stage2::optimizer::ir::graph::Graph;
use crate::stage2::optimizer::ir::{Binary, Block, Edge, Exit, Function, Inst, Op, Value, Var};
use crate::stage2::optimizer::speed::Aim;

/// The most instructions that are copied.
const MAX_COPIED: usize = 3;

pub fn thread(function: &mut Function, aim: Aim) -> bool {
    join_blocks(function);
    let graph = Graph::of(function);
    let mut changed = false;
    for index in (0..function.blocks.len()).rev() {
        let Exit::Jump(edge) = function.blocks[index].exit.clone() else { continue };
        let (from, target) = (&function.blocks[index], &function.blocks[edge.to]);
        let copyable = edge.to != index
            && target.insts.iter().filter(|inst| !matches!(inst.op, Op::Need(_) | Op::Pointer(..))).count()
                <= MAX_COPIED
            && target.insts.iter().all(|inst| !matches!(inst.op, Op::Call(_)));
        let gains = match target.exit {
            _ if aim.saves_rom && graph.is_revisited(edge.to) => false,
            Exit::Branch(..) if graph.is_revisited(edge.to) => tests_at_top(function, &graph, index, edge.to),
            _ if graph.is_revisited(edge.to) => false,
            Exit::Branch(..) if brings_flag(from, &edge, target) => true,
            _ => graph.weight(index) > 1 && exchanges(from, &edge) && !ends_counted_loop(target),
        };
        if copyable && gains {
            copy_onto(function, index, &edge);
            changed = true;
        }
    }
    changed
}

/// Whether `latch` jumps back to a header that can leave the loop, and has not just tested itself.
fn tests_at_top(function: &Function, graph: &Graph, latch: usize, header: usize) -> bool {
    let Some(body) = graph.loops_around(latch).find(|body| body.header == header) else { return false };
    let can_leave =
        |block: usize| function.blocks[block].exit.edges().iter().any(|edge| !body.blocks.contains(edge.to));
    let works = function.blocks[latch].insts.iter().any(|inst| !matches!(inst.op, Op::Need(_) | Op::Poke(_)));
    can_leave(header) && (works || !graph.predecessors[latch].iter().any(|&before| can_leave(before)))
}

/// Ranges know a counted loop only if it has one end.
fn ends_counted_loop(block: &Block) -> bool {
    block.insts.iter().any(|inst| inst.op == Op::Binary(Binary::Add) && inst.args[1].constant().is_some())
}

/// Whether a block only passes its parameters on in another order, as `if swap then` does.
fn exchanges(from: &Block, edge: &Edge) -> bool {
    let position = |arg: &Value| from.params.iter().position(|&param| Value::Var(param) == *arg);
    let positions: Option<Vec<usize>> = edge.args.iter().map(position).collect();
    positions.is_some_and(|positions| !positions.is_sorted())
}

/// Whether the target's test depends only on constants and flags that this edge gives it.
fn brings_flag(from: &Block, edge: &Edge, target: &Block) -> bool {
    let is_flag =
        |var| from.insts.iter().any(|inst| matches!(inst.op, Op::Compare(_)) && inst.results == [var]);
    let given = target.params.iter().zip(&edge.args).filter(|(_, arg)| arg.var().is_none_or(is_flag));
    let mut known: Vec<Var> = given.map(|(&param, _)| param).collect();
    let all_known = |values: &[Value], known: &[Var]| {
        values.iter().all(|value| value.var().is_none_or(|var| known.contains(&var)))
    };
    for inst in target.insts.iter().filter(|inst| inst.op.is_pure()) {
        if all_known(&inst.args, &known) {
            known.extend(&inst.results);
        }
    }
    all_known(target.exit.tested(), &known)
}

fn copy_onto(function: &mut Function, index: usize, edge: &Edge) {
    let mut copy = function.blocks[edge.to].clone();
    let mut renamed: HashMap<Var, Value> =
        copy.params.iter().copied().zip(edge.args.iter().copied()).collect();
    for result in copy.insts.iter_mut().flat_map(|inst: &mut Inst| &mut inst.results) {
        let fresh = function.new_var();
        renamed.insert(std::mem::replace(result, fresh), Value::Var(fresh));
    }
    copy.map_uses(|value| value.var().and_then(|var| renamed.get(&var).copied()).unwrap_or(value));
    let block = &mut function.blocks[index];
    block.insts.extend(copy.insts);
    (block.exit, block.origin) = (copy.exit, copy.origin);
}
