//! Liveness of registers and flags, and the removal of instructions whose results nobody reads.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::code::{Block, Code, End, Instr, Reg, Touches, flag_of, state};

#[derive(Clone, PartialEq, Eq)]
pub struct Live {
    /// Bits of [`super::code::state`].
    pub state: u8,
    regs: FixedBitSet,
    variables: Range<usize>,
}

impl Live {
    pub fn has(&self, reg: Reg) -> bool {
        self.regs.contains(reg as usize)
    }

    pub fn regs(&self) -> impl Iterator<Item = Reg> {
        self.regs.ones().map(|reg| reg as Reg)
    }

    fn copy(&mut self, other: &Self) {
        self.state = other.state;
        self.regs.clone_from(&other.regs);
    }

    fn needs(&self, touches: &Touches) -> bool {
        touches.essential
            || touches.writes & self.state != 0
            || touches.writes_regs.clone().any(|reg| self.has(reg))
    }

    /// Steps back over an instruction. One that is not needed makes nothing live, so a value
    /// that only feeds itself round a loop is dead too.
    pub fn step_back(&mut self, instr: &Instr) -> bool {
        let touches = instr.touches();
        let needed = self.needs(&touches);
        if needed {
            self.state = self.state & !touches.writes | touches.reads;
            touches.writes_regs.for_each(|reg| self.regs.remove(reg as usize));
            touches.reads_regs.for_each(|reg| self.regs.insert(reg as usize));
            if instr.shows_variables() {
                self.regs.insert_range(self.variables.clone());
            }
        }
        needed
    }
}

/// What is live at the end of each block, before its branch.
pub fn at_ends(code: &Code) -> Vec<Live> {
    let variables = code.variables.start as usize..code.variables.end as usize;
    let mut live = Live { state: 0, regs: FixedBitSet::with_capacity(code.regs as usize), variables };
    let mut starts = vec![live.clone(); code.blocks.len()];
    let mut ends = starts.clone();
    // A block is looked at again only if what follows it has changed.
    let mut is_first = true;
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, block) in code.blocks.iter().enumerate().rev() {
            live.state = if let End::Branch(branch, _) = block.end { flag_of(branch) } else { 0 };
            live.regs.clear();
            for &target in block.end.targets() {
                live.state |= starts[target].state;
                live.regs.union_with(&starts[target].regs);
            }
            if block.end == End::Return {
                live.state = state::X;
                live.regs.insert_range(..code.results as usize);
                live.regs.insert_range(live.variables.clone());
            }
            if is_first || live != ends[index] {
                ends[index].copy(&live);
                block.instrs.iter().rev().for_each(|instr| _ = live.step_back(instr));
                changed |= live != starts[index];
                starts[index].copy(&live);
            }
        }
        is_first = false;
    }
    ends
}

pub fn at_start(block: &Block, end: &Live) -> Live {
    let mut live = end.clone();
    block.instrs.iter().rev().for_each(|instr| _ = live.step_back(instr));
    live
}

/// What is live after each instruction of a block.
pub fn after_each(block: &Block, end: &Live) -> Vec<Live> {
    let mut live = end.clone();
    let mut after = Vec::with_capacity(block.instrs.len());
    for instr in block.instrs.iter().rev() {
        after.push(live.clone());
        live.step_back(instr);
    }
    after.reverse();
    after
}

pub fn remove_dead(code: &mut Code) {
    for (mut live, block) in at_ends(code).into_iter().zip(&mut code.blocks) {
        block.instrs.reverse();
        block.instrs.retain(|instr| live.step_back(instr));
        block.instrs.reverse();
    }
}
