//! What is known of the registers and flags at each point of the code.

use super::code::{Action, Arg, Code, End, Instr, Reg, state};
use crate::foundations::isa::Mnemonic::*;

/// Older copies are forgotten, which keeps the time in proportion to the code.
const MAX_COPIES: usize = 32;

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Facts {
    /// What equals A, and what equals Y.
    pub a: Vec<Arg>,
    pub y: Vec<Arg>,
    /// Registers that hold a copy of something.
    copies: Vec<(Reg, Arg)>,
    pub carry: Option<bool>,
    /// What Z and N were last set by. This is never carried from one block to the next.
    zero: Option<Arg>,
}

impl Facts {
    pub fn source(&self, reg: Reg) -> Option<Arg> {
        self.copies.iter().find(|(copy, _)| *copy == reg).map(|(_, source)| *source)
    }

    /// Whether a set of equal things includes this one.
    pub fn holds(&self, set: &[Arg], arg: Arg) -> bool {
        set.contains(&arg)
            || matches!(arg, Arg::Reg(reg) if self.source(reg).is_some_and(|source| set.contains(&source)))
    }

    /// Whether Z and N are as loading this would leave them.
    pub fn flags_show(&self, arg: Arg) -> bool {
        match self.zero {
            Some(Arg::A) if self.holds(&self.a, arg) => true,
            Some(Arg::Y) if self.holds(&self.y, arg) => true,
            Some(last) => last == arg || arg == Arg::A && self.a.contains(&last),
            None => false,
        }
    }

    fn forget(&mut self, stale: impl Fn(Arg) -> bool) {
        self.a.retain(|&arg| !stale(arg));
        self.y.retain(|&arg| !stale(arg));
        self.copies.retain(|&(copy, source)| !stale(Arg::Reg(copy)) && !stale(source));
        self.zero = self.zero.filter(|&arg| !stale(arg));
    }

    fn equals(&self, arg: Arg) -> Vec<Arg> {
        let mut set =
            [&self.a, &self.y].into_iter().find(|set| self.holds(set, arg)).cloned().unwrap_or_default();
        let source = if let Arg::Reg(reg) = arg { self.source(reg) } else { None };
        for arg in source.into_iter().chain([arg]) {
            if arg.is_plain() && !set.contains(&arg) {
                set.push(arg);
            }
        }
        set
    }

    fn store(&mut self, place: Arg, value: Vec<Arg>) {
        let sets = [&self.a, &self.y].map(|set| value.iter().any(|arg| set.contains(arg)));
        if !value.contains(&place) {
            self.forget(|arg| arg == place);
        }
        // A copy of memory could be read twice where the source read once.
        let rank = |arg: &Arg| {
            [Arg::Imm(0), Arg::Reg(0), Arg::Slot(0, 0)]
                .iter()
                .position(|kind| std::mem::discriminant(kind) == std::mem::discriminant(arg))
        };
        let source =
            value.iter().filter(|&&arg| arg != place && rank(&arg).is_some()).min_by_key(|arg| rank(arg));
        if let (Arg::Reg(reg), Some(&source), false) = (place, source, value.contains(&place)) {
            if self.copies.len() == MAX_COPIES {
                self.copies.remove(0);
            }
            self.copies.push((reg, source));
        }
        for (set, equal) in [&mut self.a, &mut self.y].into_iter().zip(sets) {
            if equal && place.is_plain() && !set.contains(&place) {
                set.push(place);
            }
        }
    }

    pub fn step(&mut self, instr: &Instr) {
        let (touches, arg) = (instr.touches(), instr.arg);
        if arg.may_be_device() || touches.writes_arg && !arg.is_plain() {
            self.forget(|arg| matches!(arg, Arg::Memory(_)));
        }
        match instr.action {
            Action::Do(Lda) => self.a = self.equals(arg),
            Action::Do(Ldy) => self.y = self.equals(arg),
            Action::Do(Iny) => {
                let next = |arg: &Arg| {
                    if let Arg::Imm(value) = arg { Some(Arg::Imm(value.wrapping_add(1))) } else { None }
                };
                self.y = self.y.iter().filter_map(next).collect();
            }
            Action::Do(Tay) => self.y.clone_from(&self.a),
            Action::Do(Tya) => self.a.clone_from(&self.y),
            Action::Do(Stz) => self.store(arg, vec![Arg::Imm(0)]),
            Action::Do(mnemonic @ (Sta | Sty)) => {
                let value = if mnemonic == Sta { self.a.clone() } else { self.y.clone() };
                self.store(arg, value);
                let set = if mnemonic == Sta { &mut self.a } else { &mut self.y };
                set.extend((arg.is_plain() && !set.contains(&arg)).then_some(arg));
            }
            Action::Call(_) => *self = Self::default(),
            _ => {
                let rebased = matches!(instr.action, Action::MoveX(..));
                self.forget(|place| match place {
                    Arg::Reg(reg) => touches.writes_regs.contains(&reg),
                    Arg::Slot(..) if rebased => true,
                    _ => touches.writes_arg && place == arg,
                });
                [(state::A, &mut self.a), (state::Y, &mut self.y)]
                    .into_iter()
                    .filter(|(bit, _)| touches.writes & bit != 0)
                    .for_each(|(_, set)| set.clear());
            }
        }
        self.step_flags(instr);
    }

    fn step_flags(&mut self, instr: &Instr) {
        let touches = instr.touches();
        if touches.writes & state::CARRY != 0 {
            self.carry = match instr.action {
                Action::Do(Clc) => Some(false),
                Action::Do(Sec) => Some(true),
                _ => instr.carry,
            };
        }
        if touches.writes & state::ZERO != 0 {
            self.zero = match instr.action {
                Action::Do(_) if touches.writes & state::A != 0 => Some(Arg::A),
                Action::Do(_) if touches.writes & state::Y != 0 => Some(Arg::Y),
                Action::Do(_) if touches.writes_arg => Some(instr.arg),
                _ => None,
            };
        }
    }

    fn along(&self, end: End, side: usize) -> Self {
        let mut facts = Self { zero: None, ..self.clone() };
        match end {
            End::Branch(branch @ (Bcc | Bcs), _) => facts.carry = Some((branch == Bcs) == (side == 0)),
            End::Branch(branch @ (Beq | Bne), _)
                if (branch == Beq) == (side == 0) && self.zero == Some(Arg::A) =>
            {
                facts.a.extend((!facts.a.contains(&Arg::Imm(0))).then_some(Arg::Imm(0)));
            }
            _ => {}
        }
        facts
    }

    fn meet(&mut self, other: &Self) {
        self.a.retain(|arg| other.a.contains(arg));
        self.y.retain(|arg| other.y.contains(arg));
        self.copies.retain(|copy| other.copies.contains(copy));
        self.carry = self.carry.filter(|_| self.carry == other.carry);
    }
}

/// The facts at the start of each block.
pub fn at_starts(code: &Code) -> Vec<Facts> {
    let graph = code.graph();
    let mut starts: Vec<Option<Facts>> = vec![None; code.blocks.len()];
    starts[0] = Some(Facts::default());
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, block) in code.blocks.iter().enumerate() {
            let Some(mut facts) = starts[index].clone() else { continue };
            block.instrs.iter().for_each(|instr| facts.step(instr));
            for (side, &target) in block.end.targets().iter().enumerate() {
                let mut facts = facts.along(block.end, side);
                if graph.is_revisited(target) {
                    // A loop reads memory afresh each time round, and keeps its cells in registers.
                    facts.forget(|arg| matches!(arg, Arg::Memory(_) | Arg::Slot(..)));
                }
                let mut known = starts[target].clone().unwrap_or_else(|| facts.clone());
                known.meet(&facts);
                changed |= target <= index && starts[target].as_ref() != Some(&known);
                starts[target] = Some(known);
            }
        }
    }
    starts.into_iter().map(Option::unwrap_or_default).collect()
}
