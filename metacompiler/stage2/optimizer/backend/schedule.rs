//! Reorders a block so that a byte goes from where it is made to where it is used without a register.
//!
//! The code is cut into pieces, between which only the carry is live in the CPU. A piece that only
//! loads a byte moves down into its one use. Any other moves up to follow the piece that it needs.

use super::code::state::{A, CARRY, X, Y};
use super::code::{Arg, Code, Instr, Reg, VIRTUAL};
use super::live::{self, Live};
use crate::foundations::isa::Mnemonic::*;

/// How many pieces one may move past.
const REACH: usize = 24;

type Piece = Vec<Instr>;

struct Scheduler {
    pieces: Vec<Piece>,
    end: Live,
    /// Whether an interrupt handler may see in what order memory changes.
    has_handlers: bool,
}

pub fn schedule(code: &mut Code) {
    let has_handlers = code.has_handlers;
    for (end, block) in live::at_ends(code).into_iter().zip(&mut code.blocks) {
        let (mut live, mut pieces, mut piece) = (end.clone(), Vec::new(), Vec::new());
        while let Some(instr) = block.instrs.pop() {
            live.step_back(&instr);
            piece.push(instr);
            if live.state & !(CARRY | X) == 0 || block.instrs.is_empty() {
                pieces.push(piece.drain(..).rev().collect());
            }
        }
        pieces.reverse();
        let mut scheduler = Scheduler { pieces, end, has_handlers };
        (0..scheduler.pieces.len()).rev().for_each(|index| _ = scheduler.load_late(index));
        (1..scheduler.pieces.len()).for_each(|index| _ = scheduler.follow_source(index));
        block.instrs = scheduler.pieces.concat();
    }
}

fn stored(piece: &[Instr]) -> Option<Reg> {
    if let (Sta, Arg::Reg(reg)) = piece.last()?.plain()? { Some(reg) } else { None }
}

/// The registers that a piece could take from A: the one that it loads first, and one that it combines with that.
fn wanted(piece: &[Instr]) -> Vec<Reg> {
    let mut plain = piece.iter().map_while(Instr::plain);
    let operands = match (plain.next(), plain.next()) {
        (Some((Lda, one)), Some((Adc | And | Ora | Eor, other))) => vec![one, other],
        (Some((Lda, one)), _) => vec![one],
        _ => vec![],
    };
    operands.into_iter().filter_map(|arg| if let Arg::Reg(reg) = arg { Some(reg) } else { None }).collect()
}

fn is_copy(piece: &[Instr]) -> bool {
    piece.iter().skip(1).all(|instr| instr.touches().writes & A == 0)
}

/// Whether these instructions read some of the CPU's state before they set it. `None` if they do neither.
fn reads_first<'a>(instrs: impl IntoIterator<Item = &'a Instr>, state: u8) -> Option<bool> {
    let mut touches = instrs.into_iter().map(Instr::touches);
    touches
        .find(|touches| (touches.reads | touches.writes) & state != 0)
        .map(|touches| touches.reads & state != 0)
}

/// The operand from which an access has its Y, and what has been added to that.
fn index_of(before: &[Instr]) -> Option<(Arg, u16)> {
    let steps = before.iter().rev().take_while(|instr| instr.plain() == Some((Iny, Arg::None))).count();
    let (Ldy, source) = before[..before.len() - steps].last()?.plain()? else { return None };
    source.is_plain().then_some((source, steps as u16))
}

/// What an address is made of besides a constant, and that constant.
fn address_of(piece: &[Instr], at: usize) -> Option<((Option<Reg>, Arg), u16)> {
    let (pointer, base) = match piece[at].arg {
        Arg::Pointer(reg) | Arg::Unindexed(reg) => return Some(((Some(reg), Arg::None), 0)),
        Arg::PointerY(reg) => (Some(reg), 0),
        Arg::MemoryY(base) => (None, base),
        _ => return None,
    };
    Some(match index_of(&piece[..at])? {
        (Arg::Imm(index), steps) => ((pointer, Arg::None), base.wrapping_add(steps + u16::from(index))),
        (index, steps) => ((pointer, index), base.wrapping_add(steps)),
    })
}

impl Scheduler {
    fn is_live(&self, state: u8, (piece, at): (usize, usize)) -> bool {
        reads_first(self.pieces[piece..].iter().flatten().skip(at), state)
            .unwrap_or(self.end.state & state != 0)
    }

    /// Whether two runs of instructions must keep their order for the sake of registers or memory.
    fn conflict(&self, one: &[Instr], other: &[Instr]) -> bool {
        let overlap = |a: &std::ops::Range<Reg>, b: &std::ops::Range<Reg>| a.start < b.end && b.start < a.end;
        let clash = |(at, a): (usize, &Instr), (other_at, b): (usize, &Instr)| {
            let (own, theirs) = (a.touches(), b.touches());
            let writes = own.writes_arg || theirs.writes_arg;
            let distance = || {
                let (own, theirs) =
                    address_of(one, at).zip(address_of(other, other_at)).filter(|(a, b)| a.0 == b.0)?;
                Some(own.1.abs_diff(theirs.1))
            };
            let are_apart = || {
                a.memory.zip(b.memory).is_some_and(|(a, b)| a.1 < b.0 || b.1 < a.0) || distance() > Some(0)
            };
            // A handler may count on the order of stores, and on a table's being used before its index moves on.
            let are_variables = matches!((a.arg, b.arg), (Arg::Memory(_), Arg::Memory(_)));
            let is_seen = || {
                self.has_handlers
                    && (own.writes_arg && theirs.writes_arg || !are_variables)
                    && distance() != Some(1)
            };
            let in_memory = a.arg.is_in_memory() && b.arg.is_in_memory();
            let devices = [a, b].into_iter().filter(|instr| instr.may_be_device()).count();
            a.is_call()
                || b.is_call()
                || overlap(&own.writes_regs, &theirs.reads_regs)
                || overlap(&own.reads_regs, &theirs.writes_regs)
                || overlap(&own.writes_regs, &theirs.writes_regs)
                || writes && matches!(a.arg, Arg::Slot(..)) && a.arg == b.arg
                || in_memory && (devices == 2 || devices == 1 && (writes || self.has_handlers))
                || in_memory && writes && (is_seen() || !are_apart())
        };
        one.iter().enumerate().any(|a| other.iter().enumerate().any(|b| clash(a, b)))
    }

    /// `lda memory, sta t ... adc t` becomes `... adc memory`, if that is the only use.
    fn load_late(&mut self, index: usize) -> Option<()> {
        let reg = stored(&self.pieces[index]).filter(|&reg| reg >= VIRTUAL)?;
        let [setup @ .., load, _] = &self.pieces[index][..] else { return None };
        let is_load = load.plain()?.0 == Lda && load.arg.is_in_memory();
        if !is_load
            || !setup.iter().all(|instr| matches!(instr.plain(), Some((Ldy | Iny, _))))
            || reads_first(&self.pieces[index], Y) == Some(true)
        {
            return None;
        }
        let later = self.pieces.iter().enumerate().skip(index + 1);
        let mut mentions = later
            .flat_map(|(piece, instrs)| instrs.iter().enumerate().map(move |(at, instr)| (piece, at, instr)))
            .filter(|(.., instr)| instr.arg.regs().contains(&reg));
        let (piece, at, user) = mentions.next().filter(|&(piece, ..)| piece - index <= REACH)?;
        let is_last_use = mentions
            .next()
            .map_or(!self.end.has(reg), |(.., next)| next.plain() == Some((Sta, Arg::Reg(reg))));
        let mnemonic = match user.plain()? {
            (mnemonic @ (Lda | Adc | Sbc | And | Ora | Eor | Cmp), Arg::Reg(_)) => mnemonic,
            (Ldy, _) if matches!(load.arg, Arg::Memory(_)) => Ldy,
            _ => return None,
        };
        let moved = &self.pieces[index][..=setup.len()];
        let passed =
            || self.pieces[index + 1..piece].iter().map(Vec::as_slice).chain([&self.pieces[piece][..at]]);
        if !is_last_use
            || !setup.is_empty() && self.is_live(Y, (piece, at))
            || passed().any(|other| self.conflict(moved, other))
        {
            return None;
        }
        let fused = Instr { carry: user.carry, origin: user.origin, ..load.with(mnemonic, load.arg) };
        let new: Vec<Instr> =
            setup.iter().map(|instr| Instr { origin: user.origin, ..instr.clone() }).chain([fused]).collect();
        self.pieces[piece].splice(at..=at, new);
        self.pieces.remove(index);
        Some(())
    }

    /// Moves a piece up to where A holds what it begins by loading.
    fn follow_source(&mut self, index: usize) -> Option<()> {
        let is_pinned = index + 1 == self.pieces.len() && self.end.state & !(CARRY | X) != 0;
        // The piece before may be no more than the setting of the carry for this one.
        let has_setup =
            matches!(&self.pieces[index - 1][..], [only] if matches!(only.plain(), Some((Clc | Sec, _))));
        let (first, regs) = (index - usize::from(has_setup), wanted(&self.pieces[index]));
        let source = (first.saturating_sub(REACH)..first)
            .rfind(|&at| stored(&self.pieces[at]).is_some_and(|reg| regs.contains(&reg)))?;
        let reg = stored(&self.pieces[source])?;
        let takes_it = |at: usize| wanted(&self.pieces[at]).contains(&reg);
        let place = (source + 1..first).find(|&at| !(takes_it(at) && is_copy(&self.pieces[at])))?;
        let moved = self.pieces[first..=index].concat();
        let is_taken =
            takes_it(place) || place + 1 < first && self.pieces[place].len() == 1 && takes_it(place + 1);
        if is_pinned
            || is_taken && !is_copy(&moved)
            || self.pieces[place..first].iter().any(|other| self.conflict(&moved, other))
        {
            return None;
        }
        let sets_carry = |instrs: &[Instr]| instrs.iter().any(|instr| instr.touches().writes & CARRY != 0);
        let passes_carry = self.pieces[place..first].iter().any(|piece| sets_carry(piece));
        let passes_reader = reads_first(self.pieces[place..first].iter().flatten(), CARRY) == Some(true);
        let loses_carry = passes_carry
            && (reads_first(&moved, CARRY) == Some(true)
                || sets_carry(&moved) && self.is_live(CARRY, (index + 1, 0)));
        if loses_carry || sets_carry(&moved) && passes_reader {
            return None;
        }
        self.pieces[place..=index].rotate_right(index + 1 - first);
        Some(())
    }
}
