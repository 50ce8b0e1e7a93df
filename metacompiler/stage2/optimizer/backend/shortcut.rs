//! Cuts out registers that only carry a byte from one place to another within a block.

use super::code::{Arg, Block, Code, Instr, Reg, VIRTUAL, state};
use super::live::{self, Live};
use crate::foundations::isa::Mnemonic::*;

/// How far apart the two ends may be.
const REACH: usize = 48;

pub fn cut(code: &mut Code) {
    for (end, block) in live::at_ends(code).into_iter().zip(&mut code.blocks) {
        let mut live = end;
        let mut at = block.instrs.len();
        while at > 0 {
            at -= 1;
            if store_early(block, at, &live).is_some() {
                at -= 1;
                continue;
            }
            load_late(block, at, &live);
            live.step_back(&block.instrs[at]);
        }
    }
}

fn mentions(instr: &Instr, reg: Reg) -> bool {
    let touches = instr.touches();
    touches.reads_regs.contains(&reg) || touches.writes_regs.contains(&reg)
}

/// Whether an instruction may read or write a plain place.
fn may_touch(instr: &Instr, place: Arg) -> bool {
    match place {
        Arg::Reg(reg) => mentions(instr, reg) || reg < VIRTUAL && instr.shows_variables(),
        Arg::Slot(..) => instr.is_call() || instr.arg == place,
        _ => instr.is_call() || instr.arg == place || instr.arg.may_be_device() || instr.arg.is_indexed(),
    }
}

/// `sta t ... lda t, sta place` becomes `sta place ...`. `at` is the last of these.
fn store_early(block: &mut Block, at: usize, live: &Live) -> Option<()> {
    let instrs = &mut block.instrs;
    let ((Lda, Arg::Reg(reg)), (Sta, place)) = (instrs[at.checked_sub(1)?].plain()?, instrs[at].plain()?)
    else {
        return None;
    };
    let own = Arg::Reg(reg);
    if !place.is_plain()
        || place == own
        || reg < VIRTUAL
        || live.has(reg)
        || live.state & (state::A | state::ZERO) != 0
    {
        return None;
    }
    let start =
        (at.saturating_sub(REACH)..at - 1).rfind(|&index| instrs[index].plain() == Some((Sta, own)))?;
    let in_memory = matches!(place, Arg::Memory(_));
    let fits = |instr: &Instr| {
        let renamable = instr.arg == own
            && !in_memory
            && (matches!(place, Arg::Reg(_)) || instr.plain() != Some((Cpy, own)));
        !may_touch(instr, place)
            && (!mentions(instr, reg) || renamable)
            && !matches!(instr.action, super::code::Action::Call(_))
    };
    let is_wanted = place.regs().all(|reg| live.has(reg));
    if !is_wanted || !instrs[start + 1..at - 1].iter().all(fits) {
        return None;
    }
    instrs.drain(at - 1..=at);
    instrs[start..at - 1].iter_mut().filter(|instr| instr.arg == own).for_each(|instr| instr.arg = place);
    Some(())
}

/// `lda memory, sta t ... adc t` becomes `... adc memory`, if that is the only use. `at` is the use.
fn load_late(block: &mut Block, at: usize, live: &Live) -> Option<()> {
    let instrs = &mut block.instrs;
    let (mnemonic @ (Lda | Ldy | Adc | Sbc | And | Ora | Eor | Cmp), own @ Arg::Reg(reg)) =
        instrs[at].plain()?
    else {
        return None;
    };
    let start = (at.saturating_sub(REACH).max(1)..at).rfind(|&index| mentions(&instrs[index], reg))?;
    let ((Lda, place), (Sta, carrier)) = (instrs[start - 1].plain()?, instrs[start].plain()?) else {
        return None;
    };
    let indexed = matches!(place, Arg::MemoryY(_)) && mnemonic != Ldy;
    if carrier != own || live.has(reg) || !indexed && !matches!(place, Arg::Memory(_)) {
        return None;
    }
    let disturbs = |instr: &Instr| {
        let touches = instr.touches();
        let stores = touches.writes_arg && !matches!(instr.arg, Arg::Reg(_) | Arg::Slot(..));
        let elsewhere = matches!(instr.arg, Arg::Memory(_)) && !indexed && instr.arg != place;
        instr.is_call()
            || instr.arg.may_be_device()
            || stores && !elsewhere
            || indexed && touches.writes & state::Y != 0
    };
    // If A were used as well, memory would be read twice, and an interrupt could come between.
    let next_use = instrs[start + 1..=at]
        .iter()
        .map(Instr::touches)
        .find(|touches| (touches.reads | touches.writes) & state::A != 0);
    if next_use.is_none_or(|touches| touches.reads & state::A != 0)
        || instrs[start + 1..at].iter().any(disturbs)
    {
        return None;
    }
    instrs[at].arg = place;
    Some(())
}
