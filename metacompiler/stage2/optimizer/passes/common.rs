//! Works a value out once where it is worked out twice.

use std::collections::HashMap;

use crate::stage2::optimizer::ir::graph::Graph;
use crate::stage2::optimizer::ir::{Function, Op, Replacements, Value, Var};

/// The block in which a calculation is made, the barriers before it, and its results.
type Instance = (usize, usize, Vec<Var>);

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
    // Saving a value round a call costs more than most take to work out again. So barriers are numbered,
    // and each block has the last that may have been passed.
    let (mut barriers, mut passed) = (0, vec![0; function.blocks.len()]);
    for (index, block) in function.blocks.iter_mut().enumerate() {
        barriers += usize::from(barred.contains(&index));
        let before = graph.predecessors[index].iter().map(|&from| passed[from]).max().unwrap_or(0);
        let last = &mut passed[index];
        *last = if barred.contains(&index) { barriers } else { before };
        block.insts.retain(|inst| {
            if inst.op.is_barrier() {
                barriers += 1;
                *last = barriers;
            }
            if !inst.op.is_pure() && !matches!(inst.op, Op::DivMod | Op::DivModUnsigned | Op::DivLong) {
                return true;
            }
            let mut args: Vec<Value> = inst.args.iter().map(|&arg| replacements.resolve(arg)).collect();
            if matches!(inst.op, Op::Binary(binary) if binary.commutes()) {
                args.sort();
            }
            let earlier = known.entry((inst.op.clone(), args)).or_default();
            let is_at_hand = |(home, after, _): &&Instance| after == last && graph.dominates(*home, index);
            let Some((.., results)) = earlier.iter().rfind(is_at_hand) else {
                earlier.push((index, *last, inst.results.clone()));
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
