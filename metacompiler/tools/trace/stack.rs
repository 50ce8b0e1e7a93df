//! The data stack of a Kiln image, as kernel/kernel.s lays it out. X is its pointer only most of
//! the time, so this remembers what X was when it last served as that.

use super::Program;
use crate::foundations::isa::named::{DEX, INX, RTS, TSX};
use crate::stage2::debuginfo::DebugInfo;
use crate::target::machine::Memory;
use crate::target::machine::probe::Step;

#[derive(Clone, Copy)]
pub struct DataStack {
    halves: [i16; 2],
    /// The cells that it holds, and those beyond that the system may use before it checks.
    pub size: i16,
    pub guard: i16,
    pointer: u8,
    /// Whether X holds something else.
    borrowed: bool,
}

impl DataStack {
    pub fn new(info: &DebugInfo) -> Option<Self> {
        let number = |name| info.symbol(name).filter(|&value| value < 0x100).map(u16::cast_signed);
        let (halves, size, guard) =
            ([number("lo")?, number("hi")?], number("STACK_CELLS")?, number("STACK_GUARD")?);
        Some(Self { halves, size, guard, pointer: size as u8, borrowed: true })
    }

    #[inline]
    pub(super) fn follow(&mut self, step: &Step, program: &Program) {
        let (x, to) = (step.after.index_x, step.after.program_counter);
        if step.opcode == Some(TSX) {
            self.borrowed = true;
        } else if x != step.before.index_x && !matches!(step.opcode, Some(INX | DEX)) {
            self.borrowed = x != self.pointer;
        } else if self.borrowed {
            let is_back_in_forth = step.opcode == Some(RTS) && !program.is_assembly(to);
            self.borrowed = !(is_back_in_forth || self.reach(step).is_some());
        }
        if !self.borrowed {
            self.pointer = x;
        }
    }

    /// The depth that a value of X stands for. Far above the stack it has wrapped, as in kernel/check.s.
    #[inline]
    fn depth_at(&self, x: u8) -> i16 {
        let x = i16::from(x);
        self.size - if x >= (256 + self.size) / 2 { x - 256 } else { x }
    }

    /// Negative after an underflow.
    #[inline]
    pub fn depth(&self) -> i16 {
        self.depth_at(self.pointer)
    }

    /// Whether a step that has not been followed yet drops a cell from an empty stack.
    #[inline]
    pub fn drops_too_much(&self, step: &Step) -> bool {
        step.opcode == Some(INX) && !self.borrowed && self.depth() == 0
    }

    /// The cell that a step has read or written through X, counting the bottom one as 1.
    #[inline]
    pub fn reach(&self, step: &Step) -> Option<i16> {
        let operand = i16::from(step.indexed?);
        let half = self.halves.iter().find(|&&half| (-self.guard..self.size).contains(&(operand - half)))?;
        Some(self.depth_at(step.before.index_x) - (operand - half))
    }

    /// Bottom first.
    pub fn cells(&self, memory: &Memory) -> Vec<u16> {
        let byte = |half: i16, depth: i16| memory[usize::from((half + self.size - depth) as u8)];
        (1..=self.depth())
            .map(|depth| u16::from_le_bytes(self.halves.map(|half| byte(half, depth))))
            .collect()
    }
}
