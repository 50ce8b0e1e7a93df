//! Makes a subroutine of each run of instructions that comes up often enough to pay for the calls.

use std::collections::HashMap;

use super::code::{Action, Arg, Block, Code, End, Instr};
use crate::foundations::isa::Mnemonic::{Pha, Pla};

const LONGEST: usize = 48;
/// Each goes through all the code.
const MOST_ROUNDS: usize = 40;
const CALL: usize = 3;

/// A block, and an index into its instructions.
type Spot = (usize, usize);

/// The code must be in its final order.
pub fn outline(code: &mut Code) {
    count_from_x(code);
    // A subroutine calls no other, so that the return stack's margin is enough.
    let own = code.blocks.len();
    for _ in 0..MOST_ROUNDS {
        let Some((length, spots)) = best(&code.blocks[..own]) else { return };
        let (routine, mut instrs) = (code.blocks.len(), Vec::new());
        for &(block, at) in spots.iter().rev() {
            let call = Instr {
                action: Action::Shared(routine),
                arg: Arg::None,
                ..code.blocks[block].instrs[at].clone()
            };
            instrs = code.blocks[block].instrs.splice(at..at + length, [call]).collect();
        }
        code.blocks.push(Block { origin: instrs[length - 1].origin, instrs, end: End::Return, height: 0 });
    }
}

/// Makes each position on the stack count from where X is, so that equal bytes are equal instructions.
fn count_from_x(code: &mut Code) {
    for block in &mut code.blocks {
        let mut height = std::mem::take(&mut block.height);
        for instr in &mut block.instrs {
            if let Arg::Slot(position, _) = &mut instr.arg {
                *position -= height;
            }
            match &mut instr.action {
                Action::MoveX(_, known_as) => height = std::mem::take(known_as),
                Action::Call(call) => height = call.after.as_mut().map_or(0, std::mem::take),
                _ => {}
            }
        }
    }
}

/// In bytes, if it may go into a subroutine.
fn size(instr: &Instr) -> Option<usize> {
    let operand = match instr.arg {
        Arg::None | Arg::A => 0,
        Arg::Memory(0x100..) | Arg::Device(0x100..) | Arg::MemoryX(_) | Arg::MemoryY(_) => 2,
        _ => 1,
    };
    match instr.action {
        Action::Do(Pha | Pla) => None,
        Action::Do(_) => Some(1 + operand),
        Action::Unless(..) => Some(3 + operand),
        Action::Helper(..) => Some(CALL),
        Action::MoveX(cells, _) => Some(cells.unsigned_abs().into()),
        _ => None,
    }
}

/// The length of the run that saves most, and where it begins. No two of those overlap.
fn best(blocks: &[Block]) -> Option<(usize, Vec<Spot>)> {
    let all =
        blocks.iter().enumerate().flat_map(|(block, own)| (0..own.instrs.len()).map(move |at| (block, at)));
    // The runs of one length that are alike, and their size.
    let (mut groups, mut best): (Vec<(usize, Vec<Spot>)>, _) = (vec![(0, all.collect())], None);
    let mut most = 0;
    for length in 1..=LONGEST {
        let mut longer: Vec<(usize, Vec<Spot>)> = Vec::new();
        for (bytes, spots) in groups {
            let mut indices = HashMap::new();
            for (block, at) in spots {
                let Some((instr, size)) =
                    blocks[block].instrs.get(at + length - 1).and_then(|instr| Some((instr, size(instr)?)))
                else {
                    continue;
                };
                let index = *indices.entry((&instr.action, instr.arg)).or_insert_with(|| {
                    longer.push((bytes + size, Vec::new()));
                    longer.len() - 1
                });
                longer[index].1.push((block, at));
            }
        }
        longer.retain(|(_, spots)| spots.len() > 1);
        for (bytes, spots) in &longer {
            let mut apart = spots.clone();
            apart.dedup_by(|next, last| next.0 == last.0 && next.1 < last.1 + length);
            let saved = (bytes * apart.len()).saturating_sub(CALL * apart.len() + bytes + 1);
            if saved > most {
                (most, best) = (saved, Some((length, apart)));
            }
        }
        groups = longer;
    }
    best
}
