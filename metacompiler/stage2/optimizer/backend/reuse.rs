//! Uses what the registers and flags already hold.
//!
//! Each rewrite leaves the machine as the old code did, but for Z and N where they are dead, so
//! facts that were worked out beforehand stay true.

use super::code::{Arg, Code, Instr, state};
use super::facts::{self, Facts};
use super::index::{INDICES, Index};
use super::live;
use crate::foundations::isa::Mnemonic::*;

/// Reads each copy from its source, so that the copy may die.
pub fn read_sources(code: &mut Code) {
    for (mut facts, block) in facts::at_starts(code).into_iter().zip(&mut code.blocks) {
        for instr in &mut block.instrs {
            let original = instr.clone();
            instr.arg = source_of(&facts, instr);
            facts.step(&original);
        }
    }
}

fn source_of(facts: &Facts, instr: &Instr) -> Arg {
    let pointer = |reg| match (facts.source(reg), facts.source(reg + 1)) {
        (Some(Arg::Reg(low)), Some(Arg::Reg(high))) if low % 2 == 0 && high == low + 1 => low,
        _ => reg,
    };
    match instr.arg {
        Arg::Reg(reg) if !instr.touches().writes_arg => match facts.source(reg) {
            Some(Arg::Slot(..)) if instr.plain() == Some((Cpy, instr.arg)) => instr.arg,
            source => source.unwrap_or(instr.arg),
        },
        Arg::Pointer(reg) => Arg::Pointer(pointer(reg)),
        Arg::Unindexed(reg) => Arg::Unindexed(pointer(reg)),
        Arg::PointerY(reg) => Arg::PointerY(pointer(reg)),
        arg => arg,
    }
}

/// What becomes of a `clc` or a `sec` that would change nothing. Other passes look for those.
#[derive(Clone, Copy, PartialEq)]
pub enum Flags {
    Keep,
    Drop,
}

/// Drops loads, stores and flag changes that would change nothing. Tells whether there were any.
pub fn skip_repeats(code: &mut Code, flags: Flags) -> bool {
    let count = code.instrs().count();
    let ends = live::at_ends(code);
    for ((mut facts, end), block) in facts::at_starts(code).into_iter().zip(ends).zip(&mut code.blocks) {
        let after = live::after_each(block, &end);
        let old = std::mem::take(&mut block.instrs);
        let mut at = 0;
        while at < old.len() {
            facts.carry = facts.carry.filter(|_| flags == Flags::Drop);
            let (new, replaced) = match combine(&facts, &old[at..]) {
                Some(found) => found,
                None => (simpler(&facts, &old[at], after[at].state & state::ZERO != 0), 1),
            };
            for instr in new {
                facts.step(&instr);
                block.instrs.push(instr);
            }
            at += replaced;
        }
    }
    code.instrs().count() < count
}

/// Better code for the first few instructions, and how many it replaces.
fn combine(facts: &Facts, code: &[Instr]) -> Option<(Vec<Instr>, usize)> {
    let plain = |at: usize| code.get(at).and_then(Instr::plain);
    match (plain(0)?, plain(1)?, plain(2)) {
        ((Lda, first), (mnemonic @ (Adc | And | Ora | Eor), second), _)
            if facts.holds(&facts.a, second) && !facts.holds(&facts.a, first) =>
        {
            Some((vec![Instr { carry: code[1].carry, ..code[0].with(mnemonic, first) }], 2))
        }
        // With the carry the wrong way, a constant one less does the same.
        ((prepare @ (Clc | Sec), _), (Lda, _), Some((mnemonic, Arg::Imm(value @ 1..))))
            if facts.carry == Some(prepare == Clc)
                && value != 0x80
                && mnemonic == if prepare == Clc { Adc } else { Sbc } =>
        {
            let load = simpler(facts, &code[1], false);
            Some(([load, vec![Instr { arg: Arg::Imm(value - 1), ..code[2].clone() }]].concat(), 3))
        }
        _ => None,
    }
}

fn simpler(facts: &Facts, instr: &Instr, zero_is_live: bool) -> Vec<Instr> {
    let Some((mnemonic, arg)) = instr.plain() else { return vec![instr.clone()] };
    let in_a = facts.holds(&facts.a, arg);
    let flags_fine = |arg| !zero_is_live || facts.flags_show(arg);
    let by_index = |(index, set): (&Index, &Vec<Arg>)| {
        let (holds, same) = (facts.holds(set, arg), facts.a.iter().any(|arg| set.contains(arg)));
        Some(match arg {
            _ if mnemonic == index.load && holds && flags_fine(arg) => None,
            _ if [index.from_a, index.to_a].contains(&mnemonic) && same && flags_fine(Arg::A) => None,
            _ if mnemonic == Lda && holds => Some(instr.with(index.to_a, Arg::None)),
            _ if mnemonic == index.load && in_a => Some(instr.with(index.from_a, Arg::None)),
            Arg::Imm(value) if mnemonic == index.load && set.contains(&Arg::Imm(value.wrapping_sub(1))) => {
                Some(instr.with(index.up, Arg::None))
            }
            _ => return None,
        })
    };
    let replacement = match (mnemonic, arg) {
        (Lda, _) if in_a && flags_fine(arg) => None,
        (Sta, Arg::Reg(_) | Arg::Slot(..)) if in_a => None,
        (Ora | Eor, Arg::Imm(0)) | (And, Arg::Imm(0xff)) if flags_fine(Arg::A) => None,
        (Clc | Sec, _) if facts.carry == Some(mnemonic == Sec) => None,
        _ => INDICES.iter().zip(&facts.indices).find_map(by_index).unwrap_or_else(|| Some(instr.clone())),
    };
    replacement.into_iter().collect()
}
