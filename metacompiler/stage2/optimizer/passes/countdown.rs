//! Makes a short loop whose index nothing reads count down to zero, which needs no compare.

use crate::stage2::optimizer::ir::{Exit, Function, Value};
use crate::stage2::optimizer::ranges::Ranges;

pub fn count_down(function: &mut Function) -> bool {
    let uses = function.use_counts();
    let mut changed = false;
    for (index, counter) in Ranges::of(function).counters {
        // The index feeds the step alone; the step feeds the test and the next round.
        let unread = counter.tests_next && uses[index.index()] == 1 && uses[counter.next.index()] == 2;
        let Some(rounds) = counter.rounds().filter(|&rounds| unread && rounds <= 256) else { continue };
        if let Exit::Jump(edge) = &mut function.blocks[counter.entry].exit {
            edge.args[counter.position] = Value::Const(rounds as u16);
        }
        if let Exit::Branch(condition, _) = &mut function.blocks[counter.latch].exit {
            condition.args = [Value::Var(counter.next), Value::Const(0)];
        }
        let mut insts = function.blocks.iter_mut().flat_map(|block| &mut block.insts);
        if let Some(step) = insts.find(|inst| inst.results == [counter.next]) {
            step.args[1] = Value::Const(u16::MAX);
        }
        changed = true;
    }
    changed
}
