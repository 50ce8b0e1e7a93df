//! Writes out every round of a short loop that runs often, so that its index becomes a constant.

use crate::stage2::optimizer::ir::graph::Loop;
use crate::stage2::optimizer::ir::{Function, Op};
use crate::stage2::optimizer::ranges::Ranges;

const MOST_ROUNDS: usize = 16;
/// The instructions that one loop may come to, and beyond which a function grows no more.
const LARGEST_LOOP: usize = 900;
const LARGEST_FUNCTION: usize = 2000;
/// Beyond this many rounds, only a body this short gains enough.
const FEW_ROUNDS: usize = 8;
const SHORT_BODY: usize = 24;

pub fn unroll(function: &mut Function) -> bool {
    let Ranges { graph, counters, .. } = Ranges::of(function);
    let mut room = LARGEST_FUNCTION.saturating_sub(function.insts().count());
    let mut chosen: Vec<(&Loop, usize, usize)> = Vec::new();
    let mut counters: Vec<_> = counters.into_values().collect();
    counters.sort_by_key(|counter| std::cmp::Reverse(graph.weight(counter.header)));
    for counter in counters {
        let Some((body, rounds)) = graph.innermost(counter.header).zip(counter.rounds()) else { continue };
        let blocks = || body.blocks.ones().map(|index| &function.blocks[index]);
        let size: usize = blocks().map(|block| block.insts.len() + block.exit.tested().len() / 2).sum();
        let is_hot = function.is_hot || graph.loops_around(body.header).count() > 1;
        // Beside a call of other code, a round's own time hardly counts.
        let calls = blocks().flat_map(|block| &block.insts).any(|inst| matches!(inst.op, Op::Call(_)));
        let gains = rounds <= FEW_ROUNDS || rounds <= MOST_ROUNDS && size <= SHORT_BODY && !calls;
        let is_new = chosen.iter().all(|(other, ..)| other.header != body.header);
        if graph.is_innermost(body) && is_hot && gains && is_new && size * rounds <= LARGEST_LOOP.min(room) {
            room -= size * rounds;
            chosen.push((body, counter.entry, rounds));
        }
    }
    if !chosen.is_empty() {
        function.localise();
    }
    // The last copy leads to the loop itself, until that is seen never to happen.
    for &(body, entry, rounds) in &chosen {
        let first = (0..rounds).fold(body.header, |next, _| function.copy_loop(body, Some(next)));
        function.blocks[entry].exit.edges_mut().iter_mut().for_each(|edge| edge.to = first);
    }
    !chosen.is_empty()
}
