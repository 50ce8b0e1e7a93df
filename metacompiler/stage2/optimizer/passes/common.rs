//! Works a value out once where it is worked out twice.

use std::collections::HashMap;

use crate::stage2::optimizer::ir::graph::Graph;
use crate::stage2::optimizer::ir::{Function, Op, Replacements, Value, Var};

/// The block in which a calculation is made, and its results.
type Instance = (usize, Vec<Var>);

pub fn share(function: &mut Function) -> bool {
    function.renumber();
    let graph = Graph::of(function);
    let has_barrier = |block: usize| function.blocks[block].insts.iter().any(|inst| inst.op.is_barrier());
    let barred: Vec<usize> = graph
        .loops
        .iter()
        .filter(|body| body.blocks.ones().any(has_barrier))
        .map(|body| body.header)
        .collect();
    let mut known: HashMap<(Op, Vec<Value>), Vec<Instance>> = HashMap::new();
    let mut replacements = Replacements::default();
    for (index, block) in function.blocks.iter_mut().enumerate() {
        // Saving a value round a call costs more than most take to work out again.
        if barred.contains(&index) {
            known.clear();
        }
        block.insts.retain(|inst| {
            if inst.op.is_barrier() {
                known.clear();
            }
            if !inst.op.is_pure() && !matches!(inst.op, Op::DivMod | Op::DivModUnsigned | Op::DivLong) {
                return true;
            }
            let mut args: Vec<Value> = inst.args.iter().map(|&arg| replacements.resolve(arg)).collect();
            if matches!(inst.op, Op::Binary(binary) if binary.commutes()) {
                args.sort();
            }
            let earlier = known.entry((inst.op.clone(), args)).or_default();
            let Some((_, results)) = earlier.iter().rfind(|(home, _)| graph.dominates(*home, index)) else {
                earlier.push((index, inst.results.clone()));
                return true;
            };
            inst.results
                .iter()
                .zip(results)
                .for_each(|(&var, &same)| replacements.insert(var, Value::Var(same)));
            false
        });
    }
    function.substitute(&replacements);
    !replacements.is_empty()
}
