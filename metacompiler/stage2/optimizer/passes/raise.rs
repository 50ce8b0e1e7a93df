//! Moves a shift that both sides of a branch begin with to before the branch.
//!
//! Bit-serial code tests the end bit of a value and then shifts it out either way. The back end can
//! then branch on the carry.

use crate::stage2::optimizer::ir::{Binary, Exit, Function, Op, Replacements, Value};

pub fn raise(function: &mut Function) -> bool {
    let mut replacements = Replacements::default();
    for index in 0..function.blocks.len() {
        let Exit::Branch(_, edges) = &function.blocks[index].exit else { continue };
        let sides = [edges[0].to, edges[1].to];
        let [Some(one), Some(other)] = sides.map(|side| function.blocks[side].insts.first()) else {
            continue;
        };
        let is_shift =
            matches!(one.op, Op::Binary(Binary::Shl | Binary::Shr)) && one.args[1] == Value::Const(1);
        if is_shift && (&one.op, &one.args) == (&other.op, &other.args) {
            replacements.insert(other.results[0], Value::Var(one.results[0]));
            let [shift, _] = sides.map(|side| function.blocks[side].insts.remove(0));
            function.blocks[index].insts.push(shift);
        }
    }
    function.substitute(&replacements);
    !replacements.is_empty()
}
