//! The two index registers, and the use of X as a second one in loops that leave the stack alone.

use std::collections::BTreeMap;

use super::code::{Action, Arg, Block, Code, End, Instr, Reg, state};
use super::live;
use crate::foundations::isa::Mnemonic::{self, *};
use crate::stage2::optimizer::ir::graph::{Graph, Loop, reverse_postorder};

/// An index register's bit in [`state`], and its instructions.
#[derive(Clone, Copy, PartialEq)]
pub struct Index {
    pub bit: u8,
    pub itself: Arg,
    pub load: Mnemonic,
    pub store: Mnemonic,
    pub from_a: Mnemonic,
    pub to_a: Mnemonic,
    pub up: Mnemonic,
    pub down: Mnemonic,
    pub compare: Mnemonic,
}

pub const Y: Index = Index {
    bit: state::Y,
    itself: Arg::Y,
    load: Ldy,
    store: Sty,
    from_a: Tay,
    to_a: Tya,
    up: Iny,
    down: Dey,
    compare: Cpy,
};
pub const X: Index = Index {
    bit: state::X,
    itself: Arg::X,
    load: Ldx,
    store: Stx,
    from_a: Tax,
    to_a: Txa,
    up: Inx,
    down: Dex,
    compare: Cpx,
};
pub const INDICES: [Index; 2] = [Y, X];

/// What putting X aside and back costs, in loads of an index.
const OVERHEAD: u32 = 3;

/// Each access must still load its own index.
pub fn borrow_x(code: &mut Code) {
    let (graph, ends) = (code.graph(), live::at_ends(code));
    let mut borrowers: Vec<&Loop> = Vec::new();
    for body in &graph.loops {
        let blocks = || body.blocks.ones().map(|index| &code.blocks[index]);
        let uses_stack =
            blocks().flat_map(|block| &block.instrs).any(|instr| instr.touches().reads & state::X != 0);
        // Getting X back changes the flags.
        let exits = || {
            blocks().flat_map(|block| block.end.targets()).copied().filter(|&to| !body.blocks.contains(to))
        };
        let needs_flags = |to: usize| live::at_start(&code.blocks[to], &ends[to]).state & state::ZERO != 0;
        let is_inside = borrowers.iter().any(|outer| outer.blocks.contains(body.header));
        let entry = body.entry.filter(|&entry| code.blocks[entry].end.targets().len() == 1);
        let Some(entry) = entry.filter(|_| !is_inside && !uses_stack && !exits().any(needs_flags)) else {
            continue;
        };
        let chosen = choose(code, &graph, body, OVERHEAD * graph.weight(entry));
        if !chosen.is_empty() {
            body.blocks.ones().for_each(|index| use_x(&mut code.blocks[index].instrs, &chosen));
            put_aside(code, body, entry);
            borrowers.push(body);
        }
    }
    if !borrowers.is_empty() {
        code.reorder(&reverse_postorder(code.blocks.len(), |block| code.blocks[block].end.targets().into()));
    }
}

/// The register that an access of a table takes its index from, if it begins these instructions.
fn table_index(instrs: &[Instr]) -> Option<Reg> {
    let [load, access, ..] = instrs else { return None };
    if let ((Ldy, Arg::Reg(reg)), Arg::MemoryY(_)) = (load.plain()?, access.arg) { Some(reg) } else { None }
}

/// The indices that are best in X, if they save more than `least` loads.
fn choose(code: &Code, graph: &Graph, body: &Loop, least: u32) -> Vec<Reg> {
    // Each load of Y in turn, how often it runs, and whether it could be one of X.
    let mut loads: Vec<(Arg, u32, bool)> = Vec::new();
    for index in body.blocks.ones() {
        let instrs = &code.blocks[index].instrs;
        let own = instrs.iter().enumerate().filter(|(_, instr)| instr.touches().writes & state::Y != 0);
        loads.extend(
            own.map(|(at, instr)| (instr.arg, graph.weight(index), table_index(&instrs[at..]).is_some())),
        );
    }
    let cost = |chosen: &[Reg]| {
        let mut held = [Arg::None; 2];
        let changes = |&&(arg, _, is_free): &&(Arg, u32, bool)| {
            let in_x = is_free && matches!(arg, Arg::Reg(reg) if chosen.contains(&reg));
            std::mem::replace(&mut held[usize::from(in_x)], arg) != arg
        };
        loads.iter().filter(changes).map(|load| load.1).sum::<u32>()
    };
    let mut weights: BTreeMap<Reg, u32> = BTreeMap::new();
    for (arg, weight, _) in loads.iter().filter(|load| load.2) {
        arg.regs().for_each(|reg| *weights.entry(reg).or_default() += weight);
    }
    let mut candidates: Vec<Reg> = weights.keys().copied().collect();
    candidates.sort_by_key(|reg| std::cmp::Reverse(weights[reg]));
    let (mut chosen, mut best) = (Vec::new(), cost(&[]));
    let most = best;
    for reg in candidates {
        chosen.push(reg);
        match cost(&chosen) {
            cost if cost < best => best = cost,
            _ => _ = chosen.pop(),
        }
    }
    if most - best > least { chosen } else { Vec::new() }
}

fn use_x(instrs: &mut [Instr], chosen: &[Reg]) {
    for at in 0..instrs.len() {
        if table_index(&instrs[at..]).is_some_and(|reg| chosen.contains(&reg))
            && let Arg::MemoryY(base) = instrs[at + 1].arg
        {
            (instrs[at].action, instrs[at + 1].arg) = (Action::Do(Ldx), Arg::MemoryX(base));
        }
    }
}

fn put_aside(code: &mut Code, body: &Loop, entry: usize) {
    let aside = Arg::Reg(code.new_pair());
    let instr = |mnemonic, block: &Block| Instr {
        action: Action::Do(mnemonic),
        arg: aside,
        carry: None,
        memory: None,
        origin: block.origin,
    };
    let store = instr(Stx, &code.blocks[entry]);
    code.blocks[entry].instrs.push(store);
    for index in body.blocks.ones() {
        let mut end = code.blocks[index].end;
        for to in end.targets_mut().iter_mut().filter(|to| !body.blocks.contains(**to)) {
            let Block { height, origin, .. } = code.blocks[*to];
            let instrs = vec![instr(Ldx, &code.blocks[index])];
            code.blocks.push(Block { instrs, end: End::Jump(*to), height, origin });
            *to = code.blocks.len() - 1;
        }
        code.blocks[index].end = end;
    }
}
