//! Moves a calculation past a branch when only one side needs it. A flag goes all the way to its use,
//! since it costs more to make than what it is made from does to keep.

use crate::stage2::optimizer::ir::graph::Graph;
use crate::stage2::optimizer::ir::{Exit, Function, Op, Value};

pub fn sink(function: &mut Function) -> bool {
    let graph = Graph::of(function);
    let mut used_in = vec![Vec::new(); function.var_count()];
    for (index, block) in function.blocks.iter().enumerate() {
        block.uses().filter_map(Value::var).for_each(|var| used_in[var.index()].push(index));
    }
    let has_call: Vec<bool> = function
        .blocks
        .iter()
        .map(|block| block.insts.iter().any(|inst| matches!(inst.op, Op::Call(_))))
        .collect();
    let mut changed = false;
    for index in 0..function.blocks.len() {
        let Exit::Branch(_, edges) = &function.blocks[index].exit else { continue };
        let sides = [edges[0].to, edges[1].to];
        let goes_round =
            sides.iter().flat_map(|&side| function.blocks[side].exit.edges()).any(|edge| edge.to <= index);
        for at in (0..function.blocks[index].insts.len()).rev() {
            let inst = &function.blocks[index].insts[at];
            if matches!(inst.op, Op::Call(_)) {
                break;
            }
            let users = || inst.results.iter().flat_map(|var| &used_in[var.index()]);
            // Leaving a loop at its end would keep the operands of the last round alive.
            let suits = |&side: &usize| {
                let stays = graph.innermost(side).map(|body| body.header)
                    == graph.innermost(index).map(|body| body.header);
                let leaves = sides.contains(&side) && graph.weight(side) < graph.weight(index) && !goes_round;
                (stays || leaves) && users().all(|&user| graph.dominates(side, user))
            };
            let is_clear = |&user: &usize| user > index && !has_call[index + 1..user].contains(&true);
            let user =
                users().next().copied().filter(|user| matches!(inst.op, Op::Compare(_)) && is_clear(user));
            let Some(side) = user.into_iter().chain(sides).find(suits).filter(|_| inst.op.is_pure()) else {
                continue;
            };
            let inst = function.blocks[index].insts.remove(at);
            for var in inst.args.iter().filter_map(|arg| arg.var()) {
                used_in[var.index()]
                    .iter_mut()
                    .find(|user| **user == index)
                    .into_iter()
                    .for_each(|user| *user = side);
            }
            function.blocks[side].insts.insert(0, inst);
            changed = true;
        }
    }
    changed
}
