//! Liveness of registers and flags, and the removal of instructions whose results nobody reads.

use fixedbitset::FixedBitSet;

use super::code::{Block, Code, End, Instr, Reg, Touches, flag_of};

#[derive(Clone, PartialEq, Eq)]
pub struct Live {
    /// Bits of [`super::code::state`].
    pub state: u8,
    regs: FixedBitSet,
}

impl Live {
    pub fn has(&self, reg: Reg) -> bool {
        self.regs.contains(reg as usize)
    }

    pub fn regs(&self) -> impl Iterator<Item = Reg> {
        self.regs.ones().map(|reg| reg as Reg)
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
            self.regs.extend(touches.reads_regs.map(|reg| reg as usize));
        }
        needed
    }
}

/// What is live at the end of each block, before its branch.
pub fn at_ends(code: &Code) -> Vec<Live> {
    let nothing = Live { state: 0, regs: FixedBitSet::with_capacity(code.regs as usize) };
    let mut starts = vec![nothing.clone(); code.blocks.len()];
    let mut ends = starts.clone();
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for (index, block) in code.blocks.iter().enumerate().rev() {
            let mut live = nothing.clone();
            for &target in block.end.targets() {
                live.state |= starts[target].state;
                live.regs.union_with(&starts[target].regs);
            }
            if let End::Branch(branch, _) = block.end {
                live.state |= flag_of(branch);
            }
            ends[index].clone_from(&live);
            block.instrs.iter().rev().for_each(|instr| _ = live.step_back(instr));
            changed |= live != starts[index];
            starts[index] = live;
        }
    }
    ends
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
