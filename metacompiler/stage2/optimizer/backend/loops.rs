//! Gains inside loops: a register that lives in X or Y, a pointer's fixed low byte set only once, and
//! a counter whose low byte is tested only once.

use std::collections::BTreeMap;

use super::code::{Action, Arg, Code, End, Instr, Reg, VIRTUAL, state};
use super::index::{INDICES, Index};
use super::live::{self, Live};
use crate::foundations::isa::Mnemonic::*;
use crate::stage2::optimizer::summary::Clobbers;

/// Each try goes through all the code.
const MAX_TRIES: usize = 24;

/// Moves the registers that loops use most to an index register, wherever one is free for them.
pub fn keep_in_index(code: &mut Code) {
    let graph = code.graph();
    let mut gains: BTreeMap<Reg, u32> = BTreeMap::new();
    for (index, block) in code.blocks.iter().enumerate().filter(|&(index, _)| graph.weight(index) > 1) {
        for instr in &block.instrs {
            if let Some((mnemonic, Arg::Reg(reg @ VIRTUAL..))) = instr.plain() {
                let cycles = if matches!(mnemonic, Ldx | Ldy | Inc | Dec) { 3 } else { 1 };
                *gains.entry(reg).or_default() += cycles * graph.weight(index);
            }
        }
    }
    let mut candidates: Vec<_> = gains.into_iter().collect();
    candidates.sort_by_key(|&(_, gain)| std::cmp::Reverse(gain));
    let mut ends = live::at_ends(code);
    for (reg, _) in candidates.into_iter().take(MAX_TRIES) {
        let moved_to = |index| {
            code.blocks
                .iter()
                .zip(&ends)
                .map(|(block, end)| move_to(index, &block.instrs, end, reg))
                .collect()
        };
        let moved: Option<Vec<_>> = INDICES.into_iter().find_map(moved_to);
        if let Some(moved) = moved {
            let changed =
                code.blocks.iter_mut().zip(moved).filter_map(|(block, instrs)| Some((block, instrs?)));
            changed.for_each(|(block, instrs)| block.instrs = instrs);
            ends = live::at_ends(code);
        }
    }
}

/// A block's instructions with an index register in place of a register, if that can be done and they change.
fn move_to(index: Index, instrs: &[Instr], end: &Live, reg: Reg) -> Option<Option<Vec<Instr>>> {
    if !end.has(reg) && instrs.iter().all(|instr| !instr.arg.regs().contains(&reg)) {
        return Some(None);
    }
    let (own, mut live) = (Arg::Reg(reg), end.clone());
    let mut moved = Vec::with_capacity(instrs.len());
    let mut rest = instrs;
    while let Some((instr, before)) = rest.split_last() {
        let touches = instr.touches();
        let zero_is_dead = live.state & state::ZERO == 0;
        let previous = before.last().and_then(Instr::plain);
        let changes_it = touches.writes_regs.contains(&reg);
        let loads_it = instr.plain() == Some((index.load, own));
        if changes_it && live.state & index.bit != 0
            || touches.writes & index.bit != 0 && live.has(reg) && !loads_it
        {
            return None;
        }
        rest = before;
        live.step_back(instr);
        match (instr.plain(), previous) {
            _ if !instr.arg.regs().contains(&reg) => moved.push(instr.clone()),
            _ if instr.arg != own => return None,
            _ if loads_it && zero_is_dead => {}
            (Some((Lda, _)), _) => moved.push(instr.with(index.to_a, Arg::None)),
            (Some((Sta, _)), _) if zero_is_dead => moved.push(instr.with(index.from_a, Arg::None)),
            (Some((Inc, _)), _) => moved.push(instr.with(index.up, Arg::None)),
            (Some((Dec, _)), _) => moved.push(instr.with(index.down, Arg::None)),
            (Some((Adc | And | Ora | Eor, _)), Some((Lda, other))) if other.is_plain() && other != own => {
                moved.extend([Instr { arg: other, ..instr.clone() }, instr.with(index.to_a, Arg::None)]);
                rest = &before[..before.len() - 1];
                live.step_back(&before[before.len() - 1]);
            }
            _ => return None,
        }
    }
    moved.reverse();
    Some(Some(moved))
}

/// Where a pointer's low byte is only ever set to one constant, sets it before the loops.
pub fn set_pointers_once(code: &mut Code) {
    let mut writes: BTreeMap<Reg, Vec<(usize, usize)>> = BTreeMap::new();
    for instr in code.instrs() {
        if let Arg::Pointer(reg @ VIRTUAL..) | Arg::PointerY(reg @ VIRTUAL..) = instr.arg {
            writes.insert(reg, Vec::new());
        }
    }
    for (index, block) in code.blocks.iter().enumerate() {
        for (at, instr) in block.instrs.iter().enumerate() {
            instr
                .touches()
                .writes_regs
                .for_each(|reg| writes.get_mut(&reg).into_iter().for_each(|list| list.push((index, at))));
        }
    }
    let graph = code.graph();
    let is_barrier =
        |instr: &Instr| matches!(&instr.action, Action::Call(call) if call.clobbers == Clobbers::All);
    for (reg, places) in writes {
        let &[(index, at @ 1..)] = &places[..] else { continue };
        let [load, store] = [at - 1, at].map(|at| code.blocks[index].instrs[at].clone());
        let free = |body: &&crate::stage2::optimizer::ir::graph::Loop| {
            !body.blocks.ones().flat_map(|block| &code.blocks[block].instrs).any(is_barrier)
        };
        let entry = graph.loops_around(index).filter(free).find_map(|body| body.entry);
        if let (Some((Lda, Arg::Imm(_))), Some((Sta, _)), Some(entry)) = (load.plain(), store.plain(), entry)
            && code.blocks[entry].end.targets().len() == 1
        {
            // Something that does nothing takes the store's place, so that the others keep theirs.
            code.blocks[index].instrs[at] = store.with(Nop, Arg::None);
            code.blocks[entry].instrs.extend([load, store.with(Sta, Arg::Reg(reg))]);
        }
    }
}

/// A counter that ends at a multiple of 256 steps its high byte only where it tests that too.
pub fn test_wrap_once(code: &mut Code) {
    let (graph, ends) = (code.graph(), live::at_ends(code));
    for (index, live) in ends.iter().enumerate() {
        let block = &code.blocks[index];
        let (End::Branch(Beq, [wrapped, _]), Some([step, carry, test])) =
            (block.end, block.instrs.last_chunk())
        else {
            continue;
        };
        let tests_step = match (step.plain(), test.plain()) {
            (Some((Inc, low)), Some((Lda, same))) => low == same,
            (Some((Iny, _)), Some((Tya, _))) | (Some((Inx, _)), Some((Txa, _))) => true,
            _ => false,
        };
        let only_here = graph.predecessors[wrapped].len() == 1 && live.state & state::A == 0;
        if tests_step && only_here && carry.action == Action::Unless(Bne, Inc) {
            let (carry, length) = (carry.with(Inc, carry.arg), block.instrs.len());
            code.blocks[index].instrs.truncate(length - 2);
            code.blocks[wrapped].instrs.insert(0, carry);
        }
    }
}
