//! Makes a short loop whose index nothing reads count down to zero, which needs no compare.

use crate::stage2::optimizer::ir::{Exit, Function, Value};
use crate::stage2::optimizer::ranges::Ranges;

pub fn count_down(function: &mut Function) -> bool {
    let uses = function.use_counts();
    let mut changed = false;
    for (index, counter) in Ranges::of(function).counters {
        let (Value::Const(first), Value::Const(limit)) = (counter.first, counter.limit) else { continue };
        let distance = i32::from(limit.wrapping_sub(first).cast_signed());
        let rounds = distance / i32::from(counter.step);
        // The index feeds the step alone; the step feeds the test and the next round.
        let unread = counter.tests_next && uses[index.index()] == 1 && uses[counter.next.index()] == 2;
        if !unread || distance % i32::from(counter.step) != 0 || !(1..=256).contains(&rounds) {
            continue;
        }
        let position =
            function.blocks.iter().find_map(|block| block.params.iter().position(|&param| param == index));
        if let (Exit::Jump(edge), Some(position)) = (&mut function.blocks[counter.entry].exit, position) {
            edge.args[position] = Value::Const(rounds as u16);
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
