//! Orders the blocks so that loops are compact and the usual way on needs no jump.

use super::code::{Block, Code, End};
use crate::stage2::optimizer::ir::graph::reverse_postorder;

pub fn lay_out(code: &mut Code) {
    skip_empty_blocks(code);
    let graph = code.graph();
    let rank = |from: usize, to: usize| {
        let block: &Block = &code.blocks[to];
        let first = block.instrs.first().map_or(block.origin, |instr| instr.origin);
        // Stay in the loop, keep throwing out of the way, and otherwise follow the source.
        (graph.weight(to) < graph.weight(from), block.end == End::Unreachable, first)
    };
    let order = reverse_postorder(code.blocks.len(), |from| {
        let mut targets = code.blocks[from].end.targets().to_vec();
        targets.sort_by_key(|&to| rank(from, to));
        targets
    });
    code.reorder(&order);
}

fn skip_empty_blocks(code: &mut Code) {
    let destination = |code: &Code, mut target: usize| {
        // An empty endless loop leads nowhere else.
        for _ in 0..code.blocks.len() {
            match &code.blocks[target] {
                Block { instrs, end: End::Jump(next), .. } if instrs.is_empty() => target = *next,
                _ => break,
            }
        }
        target
    };
    for index in 0..code.blocks.len() {
        let mut end = code.blocks[index].end;
        end.targets_mut().iter_mut().for_each(|target| *target = destination(code, *target));
        code.blocks[index].end = match end {
            End::Branch(_, [yes, no]) if yes == no => End::Jump(yes),
            End::Jump(to) if code.blocks[to].instrs.is_empty() && code.blocks[to].end == End::Return => {
                End::Return
            }
            end => end,
        };
    }
    code.reorder(&reverse_postorder(code.blocks.len(), |block| code.blocks[block].end.targets().into()));
}
