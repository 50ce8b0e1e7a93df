//! Notes which table each access keeps within, and then lets addresses be plain numbers.
//!
//! Only the tables whose addresses never escape are followed, so an address plus any number is in
//! the same table.

use crate::stage1::program::Id;
use crate::stage2::optimizer::ir::{Binary, Function, Op, Replacements, Value};
use crate::stage2::optimizer::runtime::Runtime;

#[derive(Clone, Copy, PartialEq)]
enum Home {
    /// No path has given it a value yet.
    Open,
    Table(Id),
    Unknown,
}

pub fn note(function: &mut Function, runtime: &Runtime) -> bool {
    if !function.insts().any(|inst| matches!(inst.op, Op::Pointer(..))) {
        return false;
    }
    let homes = homes(function);
    let mut replacements = Replacements::default();
    for inst in function.blocks.iter_mut().flat_map(|block| &mut block.insts) {
        match (&mut inst.op, inst.args.first().and_then(|arg| arg.var()).map(|var| homes[var.index()])) {
            (Op::Pointer(address, _), _) => replacements.insert(inst.results[0], Value::Const(*address)),
            (Op::Load(access) | Op::Store(access), Some(Home::Table(id))) => {
                access.table = runtime.storage.tables.get(&id).copied();
            }
            _ => {}
        }
    }
    function.substitute(&replacements);
    true
}

fn homes(function: &Function) -> Vec<Home> {
    let mut homes = vec![Home::Open; function.var_count()];
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for block in &function.blocks {
            let of =
                |homes: &[Home], value: &Value| value.var().map_or(Home::Unknown, |var| homes[var.index()]);
            let mut join = |home: &mut Home, new: Home| {
                let joined = match (*home, new) {
                    (Home::Open, other) | (other, Home::Open) => other,
                    _ if *home == new => new,
                    _ => Home::Unknown,
                };
                changed |= std::mem::replace(home, joined) != joined;
            };
            for inst in &block.insts {
                let arg = |index: usize| of(&homes, &inst.args[index]);
                let new = match inst.op {
                    Op::Pointer(_, id) => Home::Table(id),
                    Op::Binary(binary @ (Binary::Add | Binary::Sub)) => match (arg(0), arg(1)) {
                        (Home::Open, _) | (_, Home::Open) => Home::Open,
                        (table, Home::Unknown) => table,
                        (Home::Unknown, table) if binary == Binary::Add => table,
                        _ => Home::Unknown,
                    },
                    _ => Home::Unknown,
                };
                inst.results.iter().for_each(|var| join(&mut homes[var.index()], new));
            }
            for edge in block.exit.edges() {
                for (param, arg) in function.blocks[edge.to].params.iter().zip(&edge.args) {
                    let new = of(&homes, arg);
                    join(&mut homes[param.index()], new);
                }
            }
        }
    }
    homes
}
