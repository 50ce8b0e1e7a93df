//! Merges stack checks: each moves up as far as every path is sure to need it, and one that an
//! earlier check has made pointless is dropped. Most words are left with one, at their entry.

use crate::stage2::optimizer::ir::{Exit, Function, Inst, Op};

/// What has been checked. `None` is nothing yet.
#[derive(Clone, Copy, Default)]
struct Checked {
    cells: Option<u16>,
    height: Option<i16>,
    returns: bool,
}

/// No check moves up past code that may throw something else, or that starts a new base.
fn is_fence(op: &Op) -> bool {
    op.is_barrier() || op.starts_new_base()
}

pub fn merge(function: &mut Function) -> bool {
    let ahead = needed_ahead(function);
    let predecessors = function.predecessors();
    let mut after = vec![Checked::default(); function.blocks.len()];
    // Nothing is known at the top of a loop that starts a new base somewhere.
    let rebases = function.insts().any(|inst| inst.op.starts_new_base());
    for (index, block) in function.blocks.iter_mut().enumerate() {
        let incoming = predecessors[index].iter().filter_map(|&from| match from < index {
            true => Some(after[from]),
            false => rebases.then_some(Checked { returns: true, ..Checked::default() }),
        });
        let meet = |a: Checked, b: Checked| Checked {
            cells: a.cells.min(b.cells),
            height: a.height.min(b.height),
            returns: a.returns && b.returns,
        };
        let mut checked = incoming.reduce(meet).unwrap_or_default();
        let mut insts = Vec::new();
        let old = std::mem::take(&mut block.insts);
        for (at, &cells) in ahead[index].iter().enumerate() {
            let inst = old.get(at);
            if cells > checked.cells && inst.is_none_or(|inst| inst.op != Op::DataAddress) {
                let origin = inst.map_or(block.origin, |inst| inst.origin);
                insts.push(Inst { op: Op::Need(cells.unwrap_or(0)), args: vec![], results: vec![], origin });
                checked.cells = cells;
            }
            insts.extend(inst.filter(|inst| is_news(&mut checked, &inst.op)).cloned());
        }
        (block.insts, after[index]) = (insts, checked);
    }
    true
}

fn is_news(checked: &mut Checked, op: &Op) -> bool {
    match *op {
        Op::Need(_) => false,
        Op::Room(height) if checked.height >= Some(height) => false,
        Op::Room(height) => {
            checked.height = Some(height);
            true
        }
        Op::CheckReturn => !std::mem::replace(&mut checked.returns, true),
        _ if op.starts_new_base() => {
            *checked = Checked { returns: checked.returns, ..Checked::default() };
            true
        }
        _ => true,
    }
}

/// For each block, before each instruction and at its end: the cells that every path on will need.
fn needed_ahead(function: &Function) -> Vec<Vec<Option<u16>>> {
    let mut ahead = vec![Vec::new(); function.blocks.len()];
    // A block that only goes round its loop again has no say in what the loop's exit needs.
    let mut only_loops = vec![false; function.blocks.len()];
    for (index, block) in function.blocks.iter().enumerate().rev() {
        let onward = block.exit.edges().iter().filter(|edge| edge.to > index && !only_loops[edge.to]);
        let onward: Option<Option<u16>> = onward.map(|edge| ahead[edge.to].first().copied().flatten()).min();
        only_loops[index] = onward.is_none() && !matches!(block.exit, Exit::Return(_) | Exit::Unreachable);
        let mut cells = onward.flatten();
        let mut needs = vec![cells];
        for inst in block.insts.iter().rev() {
            cells = match inst.op {
                Op::Need(own) => cells.max(Some(own)),
                _ if is_fence(&inst.op) => None,
                _ => cells,
            };
            needs.push(cells);
        }
        needs.reverse();
        ahead[index] = needs;
    }
    ahead
}
