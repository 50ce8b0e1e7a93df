//! Bit-serial code tests the end bit of a value and then shifts it out either way. Shifting
//! first leaves that bit in the carry, for nothing.

use super::code::{Arg, Code, End, Instr, state};
use super::live;
use crate::foundations::isa::Mnemonic::{self, *};

pub fn test_by_shifting(code: &mut Code) {
    let (graph, ends) = (code.graph(), live::at_ends(code));
    for (index, live) in ends.iter().enumerate() {
        let End::Branch(branch, sides) = code.blocks[index].end else { continue };
        let Some((tested, length, if_set, shifts)) = bit_test(&code.blocks[index].instrs, branch) else {
            continue;
        };
        let [one, other] = sides.map(|side| shift_of(&code.blocks[side].instrs, tested, shifts));
        let (Some(shift), Some(other)) = (one.map(<[_]>::to_vec), other) else { continue };
        if !shift.iter().map(Instr::plain).eq(other.iter().map(Instr::plain)) {
            continue;
        }
        if live.state & state::A != 0 || sides.iter().any(|&side| graph.predecessors[side].len() > 1) {
            continue;
        }
        sides.iter().for_each(|&side| _ = code.blocks[side].instrs.drain(..shift.len()));
        let block = &mut code.blocks[index];
        block.instrs.truncate(block.instrs.len() - length);
        block.instrs.extend(shift);
        block.end = End::Branch(if if_set { Bcs } else { Bcc }, sides);
    }
}

/// The byte whose end bit a branch tests, the number of instructions that do so, whether the
/// branch is taken on a one, and the shift and the rotation that would move that bit out.
fn bit_test(instrs: &[Instr], branch: Mnemonic) -> Option<(Arg, usize, bool, [Mnemonic; 2])> {
    let mut last = instrs.iter().rev().map(Instr::plain);
    match (branch, last.next()??, last.next().flatten()) {
        (Bmi | Bpl, (Lda, byte), _) => Some((byte, 1, branch == Bmi, [Asl, Rol])),
        (Beq | Bne, (And, Arg::Imm(1)), Some((Lda, byte))) => Some((byte, 2, branch == Bne, [Lsr, Ror])),
        (Beq | Bne, (And, Arg::Imm(0x80)), Some((Lda, byte))) => Some((byte, 2, branch == Bne, [Asl, Rol])),
        _ => None,
    }
}

/// The instructions that a block begins with, if they shift a register's end bit into the carry.
fn shift_of(instrs: &[Instr], byte: Arg, [shift, rotate]: [Mnemonic; 2]) -> Option<&[Instr]> {
    let (first, other @ Arg::Reg(_)) = instrs.first()?.plain()? else { return None };
    match instrs.get(1).and_then(Instr::plain) {
        _ if first != shift || !matches!(byte, Arg::Reg(_)) => None,
        _ if other == byte => Some(&instrs[..1]),
        second => (second == Some((rotate, byte))).then(|| &instrs[..2]),
    }
}
