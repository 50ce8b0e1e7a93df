//! Checks that a function is well formed: each variable is defined once and before its uses,
//! and instructions and edges have the right number of operands.

use super::graph::Graph;
use super::{Function, Inst, Op, Value};

pub fn verify(function: &Function) -> Result<(), String> {
    let graph = Graph::of(function);
    if !graph.predecessors[0].is_empty() {
        return Err("something jumps to the entry".into());
    }
    // The block, and the number of its instructions that run before the variable exists.
    let mut defined = vec![None; function.var_count()];
    for (index, block) in function.blocks.iter().enumerate() {
        let results =
            block.insts.iter().zip(1..).flat_map(|(inst, at)| inst.results.iter().map(move |var| (var, at)));
        for (var, at) in block.params.iter().map(|var| (var, 0)).chain(results) {
            if defined[var.index()].replace((index, at)).is_some() {
                return Err(format!("{var} is defined twice"));
            }
        }
    }
    for (index, block) in function.blocks.iter().enumerate() {
        let check = |value: Value, at: usize| match value.var().map(|var| defined[var.index()]) {
            None => Ok(()),
            Some(Some((home, from))) if graph.dominates(home, index) && (home != index || from <= at) => {
                Ok(())
            }
            Some(_) => Err(format!("b{index} uses {value} where it may not be defined")),
        };
        for (at, inst) in block.insts.iter().enumerate() {
            if arity(inst) != (inst.args.len(), inst.results.len()) {
                return Err(format!("`{:?}` has the wrong number of operands", inst.op));
            }
            inst.args.iter().try_for_each(|&arg| check(arg, at))?;
        }
        block.exit.uses().try_for_each(|value| check(value, block.insts.len()))?;
        let edges = block.exit.edges();
        if let Some(edge) = edges.iter().find(|edge| edge.args.len() != function.blocks[edge.to].params.len())
        {
            return Err(format!("the edge from b{index} to {edge} has the wrong number of arguments"));
        }
    }
    Ok(())
}

fn arity(inst: &Inst) -> (usize, usize) {
    match &inst.op {
        Op::Call(call) => (call.arguments.into(), inst.results.len()),
        Op::Results => (inst.args.len(), 0),
        Op::Argument(..) => (0, 1),
        Op::Binary(_) | Op::Funnel(_) | Op::Compare(_) | Op::Load(_) => (2, 1),
        Op::Within(_) => (1, 1),
        Op::AddLong | Op::SubLong => (4, 2),
        Op::MulLong | Op::DivMod | Op::DivModUnsigned => (2, 2),
        Op::Float(arithmetic) => arithmetic.arity(),
        Op::FloatPop => (0, 2),
        Op::FloatPush => (2, 0),
        Op::DivLong => (3, 2),
        Op::Store(_) => (3, 0),
        Op::DataAddress | Op::Text(_) | Op::Linked(_) | Op::Pointer(..) | Op::Peek(..) => (0, 1),
        Op::Poke(_) | Op::Overflow => (1, 0),
        Op::Rebase(_) | Op::Need(_) | Op::Room(_) | Op::CheckReturn => (0, 0),
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Block, Edge, Exit, Origin};
    use super::*;
    use crate::stage2::optimizer::range::Range;

    #[test]
    fn a_use_before_its_definition_is_found() {
        let mut function = Function::default();
        let var = function.new_var();
        let inst = |op, args, results| Inst { op, args, results, origin: Origin(0) };
        let insts = vec![
            inst(Op::Peek(-1, Range::ANY), vec![], vec![var]),
            inst(Op::Poke(0), vec![Value::Var(var)], vec![]),
        ];
        function.add_block(Block { insts, exit: Exit::Return(1), ..Block::default() });
        assert_eq!(verify(&function), Ok(()));
        assert_eq!(function.to_string(), "b0:\n  v0 = peek(-1)\n  poke(0) v0\n  return at height 1\n");
        function.blocks[0].insts.reverse();
        assert_eq!(verify(&function).unwrap_err(), "b0 uses v0 where it may not be defined");
    }

    #[test]
    fn an_edge_must_give_every_parameter() {
        let mut function = Function::default();
        let params = vec![function.new_var()];
        function.add_block(Block { exit: Exit::Jump(Edge::to(1)), ..Block::default() });
        function.add_block(Block { params, ..Block::default() });
        assert!(verify(&function).unwrap_err().contains("wrong number of arguments"));
    }
}
