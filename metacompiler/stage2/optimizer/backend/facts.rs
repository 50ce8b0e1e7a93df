//! What is known of the registers and flags at each point of the code.

use super::code::{Action, Arg, Code, End, Instr, Reg, state};
use super::index::{INDICES, Index};
use crate::foundations::isa::Mnemonic::{self, *};

/// Older copies are forgotten, which keeps the time in proportion to the code.
const MAX_COPIES: usize = 48;
const MAX_SOURCES: usize = 3;

/// The lowest is the best to read. A copy of memory could be read twice where the source read once.
fn rank(source: Arg) -> Option<u8> {
    match source {
        Arg::Imm(_) => Some(0),
        Arg::Reg(_) => Some(1),
        Arg::Slot(..) => Some(2),
        _ => None,
    }
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Facts {
    /// What equals A, and what equals each of [`INDICES`].
    pub a: Vec<Arg>,
    pub indices: [Vec<Arg>; 2],
    /// Registers that hold a copy of something. One may be a copy of several things.
    copies: Vec<(Reg, Arg)>,
    pub carry: Option<bool>,
    /// What Z and N were last set by. This is never carried from one block to the next.
    zero: Option<Arg>,
    /// Whether a handler may change memory between two reads, which a program may make for that reason.
    has_handlers: bool,
}

impl Facts {
    fn sources(&self, arg: Arg) -> impl Iterator<Item = Arg> {
        self.copies.iter().filter(move |(copy, _)| Arg::Reg(*copy) == arg).map(|(_, source)| *source)
    }

    /// The best thing to read in place of a register.
    pub fn source(&self, reg: Reg) -> Option<Arg> {
        self.sources(Arg::Reg(reg)).min_by_key(|&source| rank(source))
    }

    /// Whether a set of equal things includes this one.
    pub fn holds(&self, set: &[Arg], arg: Arg) -> bool {
        !set.is_empty() && (set.contains(&arg) || self.sources(arg).any(|source| set.contains(&source)))
    }

    /// Whether Z and N are as loading this would leave them.
    pub fn flags_show(&self, arg: Arg) -> bool {
        let in_index =
            |(index, set): (&Index, &Vec<Arg>)| self.zero == Some(index.itself) && self.holds(set, arg);
        match self.zero {
            Some(Arg::A) if self.holds(&self.a, arg) => true,
            Some(last) => {
                last == arg
                    || arg == Arg::A && self.a.contains(&last)
                    || INDICES.iter().zip(&self.indices).any(in_index)
            }
            None => false,
        }
    }

    fn sets_mut(&mut self) -> impl Iterator<Item = &mut Vec<Arg>> {
        self.indices.iter_mut().chain([&mut self.a])
    }

    fn forget(&mut self, stale: impl Fn(Arg) -> bool) {
        self.sets_mut().for_each(|set| set.retain(|&arg| !stale(arg)));
        self.copies.retain(|&(copy, source)| !stale(Arg::Reg(copy)) && !stale(source));
        self.zero = self.zero.filter(|&arg| !stale(arg));
    }

    fn equals(&self, arg: Arg) -> Vec<Arg> {
        let mut set: Vec<Arg> = Vec::new();
        let held =
            [&self.a].into_iter().chain(&self.indices).filter(|set| self.holds(set, arg)).flatten().copied();
        for arg in self.sources(arg).chain(held).chain([arg]) {
            if arg.is_plain() && !set.contains(&arg) && !(self.has_handlers && arg.is_in_memory()) {
                set.push(arg);
            }
        }
        set
    }

    fn store(&mut self, place: Arg, value: &[Arg]) {
        if !value.contains(&place) {
            self.forget(|arg| arg == place);
            if let Arg::Reg(reg) = place {
                let sources = value.iter().filter(|&&arg| rank(arg).is_some()).take(MAX_SOURCES);
                self.copies.extend(sources.map(|&source| (reg, source)));
                self.copies.drain(..self.copies.len().saturating_sub(MAX_COPIES));
            }
        }
        for set in self.sets_mut().filter(|set| value.iter().any(|arg| set.contains(arg))) {
            set.extend((place.is_plain() && !set.contains(&place)).then_some(place));
        }
    }

    /// Stores one of the CPU's registers: A, or else one of [`INDICES`].
    fn store_from(&mut self, index: Option<usize>, place: Arg) {
        let value = index.map_or(&self.a, |index| &self.indices[index]).clone();
        self.store(place, &value);
        let set = index.map_or(&mut self.a, |index| &mut self.indices[index]);
        set.extend((place.is_plain() && !set.contains(&place)).then_some(place));
    }

    pub fn step(&mut self, instr: &Instr) {
        let (touches, arg) = (instr.touches(), instr.arg);
        if arg.may_be_device() || touches.writes_arg && !arg.is_plain() {
            self.forget(|arg| matches!(arg, Arg::Memory(_)));
        }
        let which = |pick: fn(&Index) -> Mnemonic| {
            INDICES.iter().position(|index| instr.action == Action::Do(pick(index))).unwrap_or(0)
        };
        match instr.action {
            Action::Do(Lda) => self.a = self.equals(arg),
            Action::Do(Ldy | Ldx) => self.indices[which(|index| index.load)] = self.equals(arg),
            Action::Do(Iny) => {
                let next = |arg: &Arg| {
                    if let Arg::Imm(value) = arg { Some(Arg::Imm(value.wrapping_add(1))) } else { None }
                };
                self.indices[0] = self.indices[0].iter().filter_map(next).collect();
            }
            Action::Do(Tay | Tax) => self.indices[which(|index| index.from_a)].clone_from(&self.a),
            Action::Do(Tya | Txa) => self.a.clone_from(&self.indices[which(|index| index.to_a)]),
            Action::Do(Stz) => self.store(arg, &[Arg::Imm(0)]),
            Action::Do(Sta) => self.store_from(None, arg),
            Action::Do(Sty | Stx) => self.store_from(Some(which(|index| index.store)), arg),
            Action::Call(_) => *self = Self { has_handlers: self.has_handlers, ..Self::default() },
            _ => {
                let rebased = matches!(instr.action, Action::MoveX(..));
                self.forget(|place| match place {
                    Arg::Reg(reg) => touches.writes_regs.contains(&reg),
                    Arg::Slot(..) if rebased => true,
                    _ => touches.writes_arg && place == arg,
                });
                let writes = touches.writes | if rebased { state::X } else { 0 };
                let sets = [state::Y, state::X, state::A].into_iter().zip(self.sets_mut());
                sets.filter(|(bit, _)| writes & bit != 0).for_each(|(_, set)| set.clear());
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
                Action::Do(_) if touches.writes & state::X != 0 => Some(Arg::X),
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
        self.indices
            .iter_mut()
            .zip(&other.indices)
            .for_each(|(own, other)| own.retain(|arg| other.contains(arg)));
        self.copies.retain(|copy| other.copies.contains(copy));
        self.carry = self.carry.filter(|_| self.carry == other.carry);
    }
}

/// The facts at the start of each block.
pub fn at_starts(code: &Code) -> Vec<Facts> {
    let graph = code.graph();
    let mut starts: Vec<Option<Facts>> = vec![None; code.blocks.len()];
    starts[0] = Some(Facts { has_handlers: code.has_handlers, ..Facts::default() });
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
