//! Gives a loop a second copy for when the numbers that end it fit in bytes, which they mostly do.

use std::collections::{BTreeSet, HashMap};

use super::prune::prune;
use crate::stage2::optimizer::ir::Value::Const;
use crate::stage2::optimizer::ir::graph::Loop;
use crate::stage2::optimizer::ir::{Block, Condition, Edge, Exit, Function, Inst, Op, Test, Value, Var};
use crate::stage2::optimizer::ranges::Ranges;

const MOST_INPUTS: usize = 3;
const LARGEST_LOOP: usize = 80;

/// A loop, and what must hold on the way in for its copy to be used.
struct Candidate<'a> {
    body: &'a Loop,
    entry: usize,
    guards: Vec<Condition>,
    /// The positions of the parameters that have two bytes as it stands.
    wide: Vec<usize>,
}

pub fn narrow(function: &mut Function) -> bool {
    let ranges = Ranges::of(function);
    let mut candidates: Vec<Candidate> =
        ranges.graph.loops.iter().filter_map(|body| candidate(function, &ranges, body)).collect();
    if candidates.is_empty() {
        return false;
    }
    let mut trial = function.clone();
    let params = copy(&mut trial, &candidates);
    prune(&mut trial);
    let (narrowed, homes) = (Ranges::of(&trial), trial.homes());
    let is_byte = |param: &Var| {
        trial.blocks[homes[param.index()]].params.contains(param)
            && narrowed.at(Value::Var(*param), homes[param.index()]).byte(1) == Some(0)
    };
    let mut gains = params.iter().map(|params| params.iter().any(is_byte));
    candidates.retain(|_| gains.next() == Some(true));
    !candidates.is_empty() && !copy(function, &candidates).is_empty()
}

fn candidate<'a>(function: &Function, ranges: &Ranges, body: &'a Loop) -> Option<Candidate<'a>> {
    let (entry, blocks) = (body.entry?, || body.blocks.ones().map(|index| &function.blocks[index]));
    let insts: Vec<&Inst> = blocks().flat_map(|block| &block.insts).collect();
    let is_hot = function.is_hot || ranges.graph.loops_around(body.header).count() > 1;
    let has_calls = insts.iter().any(|inst| matches!(inst.op, Op::Call(_)));
    if !is_hot || has_calls || insts.len() > LARGEST_LOOP || !ranges.graph.is_innermost(body) {
        return None;
    }
    // What each value in the loop is worked out from.
    let mut sources: HashMap<Value, Vec<Value>> =
        blocks().flat_map(Block::defined).map(|var| (Value::Var(var), vec![])).collect();
    for inst in insts.iter().filter(|inst| inst.op.is_pure()) {
        sources.extend(inst.results.iter().map(|&var| (Value::Var(var), inst.args.clone())));
    }
    for edge in blocks().chain([&function.blocks[entry]]).flat_map(|block| block.exit.edges()) {
        for (&param, &arg) in function.blocks[edge.to].params.iter().zip(&edge.args) {
            sources.entry(Value::Var(param)).and_modify(|sources| sources.push(arg));
        }
    }
    let is_address = |value: &Value| {
        insts.iter().any(|inst| matches!(inst.op, Op::Load(_) | Op::Store(_)) && inst.args[0] == *value)
    };
    let mut inputs = BTreeSet::new();
    for block in blocks().filter(|block| block.exit.edges().iter().any(|edge| !body.blocks.contains(edge.to)))
    {
        let (mut pending, mut slice) = (block.exit.tested().to_vec(), BTreeSet::new());
        while let Some(value) = pending.pop() {
            pending.extend(sources.get(&value).filter(|_| !slice.contains(&value)).into_iter().flatten());
            slice.extend(value.var().map(Value::Var));
        }
        if !slice.iter().any(is_address) {
            inputs.extend(slice.into_iter().filter(|value| !sources.contains_key(value)));
        }
    }
    let fits = |value: Value| Condition { test: Test::Below, args: [value, Const(0x100)] };
    let mut guards: Vec<Condition> = inputs.into_iter().map(fits).collect();
    let counters =
        ranges.counters.values().filter(|counter| counter.header == body.header && counter.tests_next);
    guards.extend(counters.filter_map(|counter| match counter.step {
        1 => Some(Condition { test: Test::Below, args: [counter.first, counter.limit] }),
        -1 => Some(Condition { test: Test::Below, args: [counter.limit, counter.first] }),
        _ => None,
    }));
    let outcome = |guard: &Condition| {
        ranges.at(guard.args[0], entry).decide(guard.test, ranges.at(guard.args[1], entry))
    };
    guards.retain(|guard| outcome(guard) != Some(true));
    let params = function.blocks[body.header].params.iter().enumerate();
    let wide = params.filter(|&(_, &param)| ranges.at(Value::Var(param), body.header).byte(1).is_none());
    let is_possible =
        (1..=MOST_INPUTS).contains(&guards.len()) && guards.iter().all(|guard| outcome(guard).is_none());
    is_possible.then(|| Candidate { body, entry, guards, wide: wide.map(|(position, _)| position).collect() })
}

/// Gives the parameters of each copy that may have become bytes.
fn copy(function: &mut Function, candidates: &[Candidate]) -> Vec<Vec<Var>> {
    // The tests go in first, so that what they need is passed along.
    let mut last_tests = Vec::new();
    for Candidate { entry, guards, .. } in candidates {
        let Block { exit, origin, .. } = function.blocks[*entry].clone();
        let [usual, mut next] =
            [(); 2].map(|()| function.add_block(Block { exit: exit.clone(), origin, ..Block::default() }));
        last_tests.push(next);
        for &guard in guards.iter().rev() {
            let exit = Exit::Branch(guard, [next, usual].map(Edge::to));
            next = function.add_block(Block { exit, origin, ..Block::default() });
        }
        function.blocks[*entry].exit = Exit::Jump(Edge::to(next));
    }
    function.localise();
    let copy = |(Candidate { body, wide, .. }, last): (&Candidate, usize)| {
        let header = function.copy_loop(body, None);
        function.blocks[last].exit.edges_mut()[0].to = header;
        wide.iter().map(|&position| function.blocks[header].params[position]).collect()
    };
    candidates.iter().zip(last_tests).map(copy).collect()
}
