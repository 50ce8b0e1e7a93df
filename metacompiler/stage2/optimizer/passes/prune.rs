//! Tidies up after any pass: drops parameters that always get one value and whatever is unused,
//! joins blocks that follow each other, and normalises.

use crate::stage2::optimizer::ir::{Exit, Function, Inst, Op, Replacements, Value, Var};

pub fn prune(function: &mut Function) {
    function.renumber();
    let replacements = trivial_parameters(function);
    function.substitute(&replacements);
    drop_unused(function);
    skip_empty_blocks(function);
    join_blocks(function);
    function.normalise();
}

/// For each parameter, the values that edges give it.
fn incoming(function: &Function) -> Vec<Vec<Value>> {
    let mut incoming = vec![Vec::new(); function.var_count()];
    for edge in function.blocks.iter().flat_map(|block| block.exit.edges()) {
        for (param, &arg) in function.blocks[edge.to].params.iter().zip(&edge.args) {
            incoming[param.index()].push(arg);
        }
    }
    incoming
}

fn trivial_parameters(function: &Function) -> Replacements {
    let incoming = incoming(function);
    // Each parameter is assumed to be a copy of one value until that is disproved, which also
    // finds those that only pass one value round a nest of loops.
    let mut source: Vec<Option<Value>> =
        (0..function.var_count() as u32).map(|var| Some(Value::Var(Var(var)))).collect();
    let params = || function.blocks.iter().flat_map(|block| block.params.iter().copied());
    params().for_each(|param| source[param.index()] = None);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for param in params().filter(|param| !incoming[param.index()].is_empty()) {
            let own = Some(Value::Var(param));
            let resolve = |value: &Value| value.var().map_or(Some(*value), |var| source[var.index()]);
            let mut values = incoming[param.index()].iter().filter_map(resolve);
            let first = values.next();
            let new = if source[param.index()] != own && values.all(|value| Some(value) == first) {
                first
            } else {
                own
            };
            changed |= std::mem::replace(&mut source[param.index()], new) != new;
        }
    }
    let mut replacements = Replacements::default();
    for param in params() {
        if let Some(value) = source[param.index()].filter(|&value| value != Value::Var(param)) {
            replacements.insert(param, value);
        }
    }
    replacements
}

fn is_removable(inst: &Inst) -> bool {
    inst.op.is_pure()
        || matches!(
            inst.op,
            Op::Peek(..) | Op::Pointer(..) | Op::Argument(..) | Op::DataAddress | Op::Text(_) | Op::Linked(_)
        )
}

fn drop_unused(function: &mut Function) {
    let mut needs = incoming(function);
    let mut pending: Vec<Value> =
        function.blocks.iter().flat_map(|block| block.exit.tested()).copied().collect();
    for inst in function.insts() {
        inst.results.iter().for_each(|var| needs[var.index()].clone_from(&inst.args));
        pending.extend(inst.args.iter().filter(|_| !is_removable(inst)));
    }
    let mut used = vec![false; function.var_count()];
    while let Some(value) = pending.pop() {
        if let Some(var) = value.var().filter(|var| !std::mem::replace(&mut used[var.index()], true)) {
            pending.extend(&needs[var.index()]);
        }
    }
    let params: Vec<Vec<Var>> = function.blocks.iter().map(|block| block.params.clone()).collect();
    for block in &mut function.blocks {
        block.params.retain(|param| used[param.index()]);
        block.insts.retain(|inst| !is_removable(inst) || inst.results.iter().any(|var| used[var.index()]));
        for edge in block.exit.edges_mut() {
            let mut params = params[edge.to].iter();
            edge.args.retain(|_| params.next().is_some_and(|param| used[param.index()]));
        }
    }
}

fn skip_empty_blocks(function: &mut Function) {
    // The top of a loop that begins with another stays, so that the two are still two.
    let predecessors = function.predecessors();
    let is_header = |block: usize| predecessors[block].iter().any(|&from| from >= block);
    for index in (0..function.blocks.len()).rev() {
        let mut exit = std::mem::take(&mut function.blocks[index].exit);
        for edge in exit.edges_mut() {
            let next = &function.blocks[edge.to];
            if let (Exit::Jump(onward), [], []) = (&next.exit, &next.params[..], &next.insts[..])
                && !(is_header(edge.to) && is_header(onward.to) && !onward.args.is_empty())
            {
                edge.clone_from(onward);
            }
        }
        function.blocks[index].exit = match exit {
            Exit::Branch(_, [yes, no]) if yes == no => Exit::Jump(yes),
            exit => exit,
        };
    }
    function.renumber();
}

/// Appends each block that one jump alone reaches to the block of that jump.
pub fn join_blocks(function: &mut Function) {
    let predecessors = function.predecessors();
    let mut replacements = Replacements::default();
    for index in 0..function.blocks.len() {
        while let Exit::Jump(edge) = &function.blocks[index].exit
            && predecessors[edge.to].len() == 1
            && edge.to != index
        {
            let edge = edge.clone();
            let next = std::mem::take(&mut function.blocks[edge.to]);
            next.params.iter().zip(edge.args).for_each(|(&param, arg)| replacements.insert(param, arg));
            let block = &mut function.blocks[index];
            block.insts.extend(next.insts);
            (block.exit, block.origin) = (next.exit, next.origin);
        }
    }
    function.substitute(&replacements);
    function.renumber();
}
