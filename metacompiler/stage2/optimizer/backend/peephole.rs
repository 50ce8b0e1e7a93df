//! Shorter forms of short runs of instructions, where what they leave differently is dead.

use super::code::state::{self, A, CARRY, FLAGS, OVERFLOW, ZERO};
use super::code::{Action, Arg, Block, Code, Instr};
use super::index::{INDICES, Index};
use super::live;
use crate::foundations::isa::Cpu;
use crate::foundations::isa::Mnemonic::{self, *};

/// The new instructions, how many they replace, and the state that must be dead after them.
type Rewrite = (Vec<Instr>, usize, u8);

/// Works on a whole cell directly, instead of through A. Single bytes wait until it is known what A holds.
pub fn cells_in_place(code: &mut Code) {
    rewrite(code, &|run| {
        modify(run).filter(|(new, ..)| !matches!(new[0].plain(), Some((Asl | Lsr | Inc | Dec, _))))
    });
    rewrite(code, &step);
    rewrite(code, &count);
}

/// Works on memory directly, instead of through A.
pub fn in_place(code: &mut Code) {
    rewrite(code, &modify);
    rewrite(code, &count);
    rewrite(code, &step);
}

/// Drops transfers through Y that lead nowhere, and joins additions of constants.
pub fn tidy(code: &mut Code) {
    rewrite(code, &round_trip);
    rewrite(code, &needless_tay);
    rewrite(code, &join_constants);
}

/// The forms that hide what A holds from other passes, so they come last.
pub fn finish(code: &mut Code, cpu: Cpu) {
    rewrite(code, &|run| {
        INDICES
            .into_iter()
            .find_map(|index| through(index, run))
            .or_else(|| cmos(run).filter(|_| cpu == Cpu::Cmos))
    });
}

/// Offers the rule each run of instructions that ends at some point, last point first.
fn rewrite(code: &mut Code, rule: &dyn Fn(&[Instr]) -> Option<Rewrite>) {
    let applies = |block: &Block| (1..=block.instrs.len()).any(|end| rule(&block.instrs[..end]).is_some());
    if !code.blocks.iter().any(applies) {
        return;
    }
    for (mut live, block) in live::at_ends(code).into_iter().zip(&mut code.blocks) {
        let mut done = Vec::with_capacity(block.instrs.len());
        while !block.instrs.is_empty() {
            if let Some((new, replaced, _)) = rule(&block.instrs).filter(|(.., dead)| live.state & dead == 0)
            {
                block.instrs.truncate(block.instrs.len() - replaced);
                block.instrs.extend(new);
            }
            done.extend(block.instrs.pop().inspect(|instr| _ = live.step_back(instr)));
        }
        done.reverse();
        block.instrs = done;
    }
}

/// The last instructions of a run, if all are plain.
fn tail<const N: usize>(run: &[Instr]) -> Option<[(Mnemonic, Arg); N]> {
    let last = run.last_chunk::<N>()?;
    last.iter()
        .all(|instr| instr.plain().is_some())
        .then(|| last.each_ref().map(|instr| instr.plain().unwrap_or((Nop, Arg::None))))
}

fn unless(like: &Instr, branch: Mnemonic, mnemonic: Mnemonic, arg: Arg) -> Instr {
    Instr { action: Action::Unless(branch, mnemonic), ..like.with(mnemonic, arg) }
}

fn modify(run: &[Instr]) -> Option<Rewrite> {
    let [(Lda, place), operation, (Sta, same)] = tail(run)? else { return None };
    let last = &run[run.len() - 2];
    if place != same || !place.is_plain() {
        return None;
    }
    let prepared = run.len().checked_sub(4).and_then(|at| run[at].plain()).map(|(mnemonic, _)| mnemonic);
    Some(match (prepared, operation) {
        (_, (Asl | Lsr | Rol | Ror, Arg::A)) => (vec![Instr { arg: place, ..last.clone() }], 3, A),
        (Some(Clc), (Adc, Arg::Imm(1))) => (vec![last.with(Inc, place)], 4, A | CARRY | OVERFLOW),
        (Some(Clc), (Adc, Arg::Imm(0xff))) => (vec![last.with(Dec, place)], 4, A | CARRY | OVERFLOW),
        (_, (Adc, Arg::Imm(0))) => (vec![unless(last, Bcc, Inc, place)], 3, A | FLAGS),
        (_, (Adc, Arg::Imm(0xff)) | (Sbc, Arg::Imm(0))) => {
            (vec![unless(last, Bcs, Dec, place)], 3, A | FLAGS)
        }
        _ => return None,
    })
}

/// Steps a register where it lies though A is needed too, so that it may come to live in X or Y.
fn count(run: &[Instr]) -> Option<Rewrite> {
    let [(Clc, _), (Lda, place @ Arg::Reg(_)), (Adc, Arg::Imm(amount @ (1 | 0xff))), (Sta, same)] =
        tail(run)?
    else {
        return None;
    };
    let last = run.last().filter(|_| place == same)?;
    Some((
        vec![last.with(if amount == 1 { Inc } else { Dec }, place), last.with(Lda, place)],
        4,
        CARRY | OVERFLOW,
    ))
}

/// Adds or takes one from a whole cell.
fn step(run: &[Instr]) -> Option<Rewrite> {
    let (high, rest) = run.split_last()?;
    let [(Clc, _), (Lda, low), (Adc, Arg::Imm(amount)), (Sta, same)] = tail(rest)? else { return None };
    let new = match (amount, &high.action) {
        _ if low != same || !low.is_plain() => return None,
        (1, Action::Unless(Bcc, Inc)) => vec![high.with(Inc, low), unless(high, Bne, Inc, high.arg)],
        (0xff, Action::Unless(Bcs, Dec)) if matches!(low, Arg::Reg(_) | Arg::Slot(..)) => {
            vec![high.with(Lda, low), unless(high, Bne, Dec, high.arg), high.with(Dec, low)]
        }
        _ => return None,
    };
    Some((new, 5, A | FLAGS))
}

fn through(index: Index, run: &[Instr]) -> Option<Rewrite> {
    let last = run.last()?;
    // X cannot index what it is loaded from or stored to.
    let direct = |arg: Arg| arg.is_plain() && (index.bit == state::Y || !matches!(arg, Arg::Slot(..)));
    Some(match tail(run)? {
        [(first, _), (Sta, place)] if first == index.to_a && direct(place) => {
            (vec![last.with(index.store, place)], 2, A | ZERO)
        }
        [(first, _), (Cmp, other)]
            if first == index.to_a && other.is_plain() && !matches!(other, Arg::Slot(..)) =>
        {
            (vec![last.with(index.compare, other)], 2, A)
        }
        [(Lda, place), (second, _)] if second == index.from_a && direct(place) => {
            (vec![last.with(index.load, place)], 2, A)
        }
        [(step, _), (second, _)]
            if second == index.to_a && [index.up, index.down, index.from_a].contains(&step) =>
        {
            (vec![last.with(step, Arg::None)], 2, A)
        }
        [(Inc | Dec | Asl | Lsr | Rol | Ror, place), (Lda, same)]
            if place == same && matches!(place, Arg::Reg(_)) =>
        {
            (vec![run[run.len() - 2].clone()], 2, A)
        }
        _ => return None,
    })
}

fn cmos(run: &[Instr]) -> Option<Rewrite> {
    let last = run.last()?;
    let stores =
        run.iter().rev().take_while(|instr| instr.plain().is_some_and(|(mnemonic, _)| mnemonic == Sta));
    let (before, stores) = run.split_at(
        run.len()
            - stores.take_while(|instr| instr.arg.is_plain() || matches!(instr.arg, Arg::Device(_))).count(),
    );
    if !stores.is_empty() && before.last()?.plain() == Some((Lda, Arg::Imm(0))) {
        return Some((
            stores.iter().map(|store| store.with(Stz, store.arg)).collect(),
            stores.len() + 1,
            A | ZERO,
        ));
    }
    let by_one = |amount| {
        [(1, Inc), (0xff, Dec)]
            .into_iter()
            .find(|&(own, _)| own == amount)
            .map(|(_, mnemonic)| last.with(mnemonic, Arg::A))
    };
    if let Some([(Clc, _), (Adc, Arg::Imm(amount))]) = tail(run) {
        return Some((vec![by_one(amount)?], 2, CARRY | OVERFLOW));
    }
    let [(Clc, _), (Lda | Tya, _), (Adc, Arg::Imm(amount))] = tail(run)? else { return None };
    Some((vec![run[run.len() - 2].clone(), by_one(amount)?], 3, CARRY | OVERFLOW))
}

fn round_trip(run: &[Instr]) -> Option<Rewrite> {
    match (tail(run), tail(run)) {
        (Some([(Tay, _), (Tya, _)] | [(Tax, _), (Txa, _)]), _)
        | (_, Some([(Tay, _), (Clc | Sec, _), (Tya, _)] | [(Tax, _), (Clc | Sec, _), (Txa, _)])) => {
            Some((vec![], 1, 0))
        }
        _ => None,
    }
}

/// A tay that is there only for the flags, which the instruction before has set already.
fn needless_tay(run: &[Instr]) -> Option<Rewrite> {
    let [_, (Tay, _)] = tail(run)? else { return None };
    (run[run.len() - 2].touches().writes & A != 0).then_some((vec![], 1, state::Y))
}

fn join_constants(run: &[Instr]) -> Option<Rewrite> {
    let [(first @ (Adc | Sbc), Arg::Imm(one)), (Clc, _), (Adc, Arg::Imm(other))] = tail(run)? else {
        return None;
    };
    let both = if first == Adc { one.wrapping_add(other) } else { one.wrapping_sub(other) };
    Some((vec![run[run.len() - 1].with(first, Arg::Imm(both))], 3, CARRY | OVERFLOW))
}
