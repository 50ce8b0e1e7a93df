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
            live.step_back(&block.instrs[at]);
        }
    }
}

fn mentions(instr: &Instr, reg: Reg) -> bool {
    let touches = instr.touches();
    touches.reads_regs.contains(&reg) || touches.writes_regs.contains(&reg)
}

/// Whether an instruction may read or write a register or a slot.
fn may_touch(instr: &Instr, place: Arg) -> bool {
    match place {
        Arg::Reg(reg) => mentions(instr, reg) || reg < VIRTUAL && instr.shows_variables(),
        _ => instr.is_call() || instr.arg == place,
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
    if !matches!(place, Arg::Reg(_) | Arg::Slot(..))
        || place == own
        || reg < VIRTUAL
        || live.has(reg)
        || live.state & (state::A | state::ZERO) != 0
    {
        return None;
    }
    let start =
        (at.saturating_sub(REACH)..at - 1).rfind(|&index| instrs[index].plain() == Some((Sta, own)))?;
    let fits = |instr: &Instr| {
        let renamable =
            instr.arg == own && (matches!(place, Arg::Reg(_)) || instr.plain() != Some((Cpy, own)));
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
