//! Register allocation: as many registers as were wanted in, bytes of zero page out.
//!
//! A word's registers are fixed when it is compiled. What lives across a call avoids the
//! callee's registers; if those are not known, it waits on the return stack.

use std::collections::BTreeSet;

use super::code::{Action, Arg, Code, Instr, Reg, SCRATCH, VIRTUAL};
use super::live;
use crate::foundations::isa::Mnemonic::*;
use crate::stage2::optimizer::summary::Clobbers;

/// The bytes that may be pushed within the return stack's margin: round a call that has just been
/// checked, and round each of several that may nest after one check.
const UNCHECKED_PUSHES: [usize; 2] = [12, 4];

/// Pushes what is live before each call that may change any register, or before every call.
pub fn save_around_calls(code: &mut Code, every_call: bool, checked: bool) {
    for (end, block) in live::at_ends(code).into_iter().zip(&mut code.blocks) {
        let after = live::after_each(block, &end);
        for (instr, live) in std::mem::take(&mut block.instrs).into_iter().zip(after) {
            let saves = matches!(&instr.action, Action::Call(call) if match call.clobbers {
                Clobbers::All => true,
                Clobbers::Only(regs) => every_call && regs != 0,
            });
            let saved: Vec<Arg> = live.regs().filter(|&reg| saves && reg >= VIRTUAL).map(Arg::Reg).collect();
            let nests = !matches!(&instr.action, Action::Call(call) if call.clobbers == Clobbers::All);
            if checked && saved.len() > UNCHECKED_PUSHES[usize::from(nests)] {
                block.instrs.push(Instr { action: Action::ReturnRoom(saved.len() as u16), ..instr.clone() });
            }
            block
                .instrs
                .extend(saved.iter().flat_map(|&reg| [instr.with(Lda, reg), instr.with(Pha, Arg::None)]));
            block.instrs.push(instr.clone());
            block.instrs.extend(
                saved.iter().rev().flat_map(|&reg| [instr.with(Pla, Arg::None), instr.with(Sta, reg)]),
            );
        }
    }
}

#[derive(Clone, Default)]
struct Node {
    used: bool,
    /// Whether it and the next form a pointer.
    is_pointer: bool,
    neighbours: BTreeSet<Reg>,
    /// The bytes that calls change while it is live.
    forbidden: u128,
    /// Registers that it is copied to or from.
    partners: Vec<Reg>,
}

/// Gives the bytes used, as bits, or `None` if `available` are not enough.
pub fn allocate(code: &mut Code, available: Reg) -> Option<u128> {
    let nodes = nodes(code);
    let mut places: Vec<Option<Reg>> = (0..code.regs).map(|reg| (reg < VIRTUAL).then_some(reg)).collect();
    let (pointers, bytes): (Vec<Reg>, Vec<Reg>) = (VIRTUAL..code.regs)
        .filter(|&reg| nodes[reg as usize].used)
        .partition(|&reg| nodes[reg as usize].is_pointer);
    for reg in pointers.into_iter().chain(bytes) {
        let node = &nodes[reg as usize];
        if places[reg as usize].is_some() {
            continue;
        }
        let width = if node.is_pointer { 2 } else { 1 };
        let taken = |reg: Reg| {
            let node = &nodes[reg as usize];
            node.neighbours
                .iter()
                .filter_map(|&other| places[other as usize])
                .fold(node.forbidden, |bits, place| bits | 1 << place)
        };
        let taken = (0..width).fold(0, |bits, half| bits | taken(reg + half) >> half);
        let (variables, others): (Vec<Reg>, Vec<Reg>) = node
            .partners
            .iter()
            .filter_map(|&other| places[other as usize])
            .partition(|place| code.variables.contains(place));
        let liked = variables.into_iter().chain(others);
        // A pointer is even, so that it never straddles the scratch cells and the rest.
        let fits = |&place: &Reg| {
            let exists = |place: Reg| place < SCRATCH + available || code.variables.contains(&place);
            place % width == 0 && (place..place + width).all(exists) && taken >> place & 1 == 0
        };
        let place = liked.chain(0..SCRATCH + available).find(fits)?;
        (0..width).for_each(|half| places[(reg + half) as usize] = Some(place + half));
    }
    for instr in code.blocks.iter_mut().flat_map(|block| &mut block.instrs) {
        if let Arg::Reg(reg) | Arg::Pointer(reg) | Arg::PointerY(reg) | Arg::Unindexed(reg) = &mut instr.arg {
            *reg = places[*reg as usize]?;
        }
    }
    code.regs = VIRTUAL;
    let used = places.into_iter().skip(VIRTUAL as usize).flatten();
    Some(
        used.filter(|place| (SCRATCH..SCRATCH + available).contains(place))
            .fold(0, |bits, place| bits | 1 << place),
    )
}

fn nodes(code: &Code) -> Vec<Node> {
    let mut nodes = vec![Node::default(); code.regs as usize];
    let variables: u128 = code.variables.clone().fold(0, |bits, reg| bits | 1 << reg);
    for (mut live, block) in live::at_ends(code).into_iter().zip(&code.blocks) {
        for (at, instr) in block.instrs.iter().enumerate().rev() {
            instr.arg.regs().for_each(|reg| nodes[reg as usize].used = true);
            if let Arg::Pointer(reg) | Arg::PointerY(reg) | Arg::Unindexed(reg) = instr.arg {
                nodes[reg as usize].is_pointer = true;
            }
            let copied = copied_from(&block.instrs[..=at]);
            for written in instr.touches().writes_regs {
                for other in live.regs().filter(|&other| other != written && Some(other) != copied) {
                    nodes[written as usize].neighbours.insert(other);
                    nodes[other as usize].neighbours.insert(written);
                }
                if let Some(source) = copied {
                    nodes[written as usize].partners.push(source);
                    nodes[source as usize].partners.push(written);
                }
            }
            if let Action::Call(call) = &instr.action {
                let changed = if let Clobbers::Only(changed) = call.clobbers { changed } else { 0 };
                live.regs().for_each(|reg| nodes[reg as usize].forbidden |= changed | variables);
            }
            live.step_back(instr);
        }
    }
    nodes
}

/// The source of the copy that ends these instructions, if they end in one.
fn copied_from(instrs: &[Instr]) -> Option<Reg> {
    let [load, store] = instrs.last_chunk()?;
    let ((Lda | Sta, Arg::Reg(source)), (Sta, _)) = (load.plain()?, store.plain()?) else { return None };
    Some(source)
}
