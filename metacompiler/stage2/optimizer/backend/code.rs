//! Machine code before its registers and addresses are settled, and what each instruction touches.

use std::ops::Range;

use crate::foundations::isa::Mnemonic::{self, *};
use crate::stage1::program::Xt;
use crate::stage2::optimizer::ir::graph::Graph;
use crate::stage2::optimizer::ir::{Call, Origin};
use crate::stage2::optimizer::runtime::SCRATCH_BYTES;

/// A byte of zero page. The first are the kernel's scratch cells, and the optimiser's own bytes follow.
/// Those from [`VIRTUAL`] on have no place yet. An even one and the next may form a pointer.
pub type Reg = u32;
pub const SCRATCH: Reg = SCRATCH_BYTES as Reg;
pub const VIRTUAL: Reg = u128::BITS;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arg {
    None,
    A,
    /// Only in facts about registers; no instruction has these.
    X,
    Y,
    Imm(u8),
    /// Half of a number that the linker fills in: 0 is low.
    Linked(u32, usize),
    /// Half of the address of a place in [`Code::text`].
    Text(u16, usize),
    Reg(Reg),
    /// A position on the data stack, and the half: 0 is low.
    Slot(i16, usize),
    /// RAM or ROM.
    Memory(u16),
    MemoryX(u16),
    MemoryY(u16),
    /// These may reach a device, so each access stays as it is, in its order.
    Device(u16),
    Pointer(Reg),
    PointerY(Reg),
    /// A pointer for an NMOS CPU to store through, which must not be indexed: that would read the target first.
    Unindexed(Reg),
}

impl Arg {
    pub fn may_be_device(self) -> bool {
        matches!(self, Self::Device(_) | Self::Pointer(_) | Self::PointerY(_) | Self::Unindexed(_))
    }

    /// Whether it is in memory other than registers and the stack.
    pub fn is_in_memory(self) -> bool {
        self.may_be_device() || matches!(self, Self::Memory(_) | Self::MemoryX(_) | Self::MemoryY(_))
    }

    /// The bit of the index register that it uses, if any.
    fn index(self) -> u8 {
        match self {
            Self::MemoryY(_) | Self::PointerY(_) => Y,
            Self::MemoryX(_) | Self::Slot(..) => X,
            _ => 0,
        }
    }

    /// Whether it is a constant or one known byte that is no device.
    pub fn is_plain(self) -> bool {
        matches!(self, Self::Imm(_) | Self::Reg(_) | Self::Slot(..) | Self::Memory(_))
    }

    pub fn regs(self) -> Range<Reg> {
        match self {
            Self::Reg(reg) => reg..reg + 1,
            Self::Pointer(reg) | Self::PointerY(reg) | Self::Unindexed(reg) => reg..reg + 2,
            _ => 0..0,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Action {
    Do(Mnemonic),
    /// Does the second unless the first, a branch over it, is taken.
    Unless(Mnemonic, Mnemonic),
    Call(Call),
    /// Calls a block of the same code. There are none until all else is done.
    Shared(usize),
    /// A kernel routine that reads this many scratch bytes, and changes them all.
    Helper(Xt, Reg),
    /// Moves X up the stack by this many cells, and then takes it to be at this height.
    MoveX(i16, i16),
    /// Throws unless this many cells are on the stack.
    Need(i16),
    /// Throws unless this many more can be pushed.
    Room(i16),
    CheckReturn,
    /// Throws unless the return stack has its margin after this many more bytes.
    ReturnRoom(u16),
}

/// The CPU's registers and flags, as bits. ZERO stands for N too.
pub mod state {
    pub const A: u8 = 1;
    pub const Y: u8 = 2;
    pub const CARRY: u8 = 4;
    pub const ZERO: u8 = 8;
    pub const OVERFLOW: u8 = 16;
    /// Nothing changes it but the loops that borrow it, since a move of the stack only changes its meaning.
    pub const X: u8 = 32;
    pub const FLAGS: u8 = CARRY | ZERO | OVERFLOW;
    pub const ALL: u8 = A | Y | FLAGS;
}
use state::*;

#[derive(Clone, Debug)]
pub struct Instr {
    pub action: Action,
    pub arg: Arg,
    /// The carry that it is known to leave.
    pub carry: Option<bool>,
    /// The first and the last address that its operand may have, if all between is RAM or ROM.
    pub memory: Option<(u16, u16)>,
    pub origin: Origin,
}

#[derive(Default)]
pub struct Touches {
    pub reads: u8,
    pub writes: u8,
    pub reads_regs: Range<Reg>,
    pub writes_regs: Range<Reg>,
    pub writes_arg: bool,
    /// Whether it matters even if nothing reads what it writes.
    pub essential: bool,
}

pub fn flag_of(branch: Mnemonic) -> u8 {
    match branch {
        Bcc | Bcs => CARRY,
        Bvc | Bvs => OVERFLOW,
        _ => ZERO,
    }
}

pub fn opposite(branch: Mnemonic) -> Mnemonic {
    let pairs = [[Bcc, Bcs], [Beq, Bne], [Bmi, Bpl], [Bvc, Bvs]];
    pairs
        .iter()
        .find_map(|pair| pair.iter().position(|&own| own == branch).map(|at| pair[1 - at]))
        .unwrap_or(branch)
}

impl Instr {
    pub fn plain(&self) -> Option<(Mnemonic, Arg)> {
        if let Action::Do(mnemonic) = self.action { Some((mnemonic, self.arg)) } else { None }
    }

    /// Another instruction from the same source.
    pub fn with(&self, mnemonic: Mnemonic, arg: Arg) -> Self {
        Self {
            action: Action::Do(mnemonic),
            arg,
            carry: None,
            memory: self.memory.filter(|_| arg == self.arg),
            origin: self.origin,
        }
    }

    pub fn may_be_device(&self) -> bool {
        self.arg.may_be_device() && self.memory.is_none()
    }

    /// Whether it runs other code, which may use any memory.
    pub fn is_call(&self) -> bool {
        !matches!(self.action, Action::Do(_) | Action::Unless(..))
    }

    /// Whether it may run code that uses the program's variables, if only by way of a THROW.
    pub fn shows_variables(&self) -> bool {
        self.is_call() && !matches!(self.action, Action::MoveX(..))
    }

    #[inline]
    pub fn touches(&self) -> Touches {
        let other = |writes| Touches { reads: X, writes, essential: true, ..Touches::default() };
        match self.action {
            Action::Do(mnemonic) => {
                let touches = touches(mnemonic, self.arg);
                Touches { essential: touches.essential || self.may_be_device(), ..touches }
            }
            Action::Unless(branch, mnemonic) => {
                let touches = touches(mnemonic, self.arg);
                Touches { reads: touches.reads | flag_of(branch) | touches.writes & (A | Y), ..touches }
            }
            Action::Call(Call { arguments, .. }) => {
                Touches { reads_regs: 0..2 * Reg::from(arguments), writes_regs: 0..SCRATCH, ..other(ALL) }
            }
            Action::Shared(_) => other(ALL),
            Action::Helper(_, inputs) => {
                Touches { reads: 0, reads_regs: 0..inputs, writes_regs: 0..SCRATCH, ..other(ALL) }
            }
            Action::MoveX(..) => other(ZERO),
            Action::Need(_) | Action::Room(_) | Action::CheckReturn | Action::ReturnRoom(_) => {
                other(A | FLAGS)
            }
        }
    }
}

#[inline]
fn touches(mnemonic: Mnemonic, arg: Arg) -> Touches {
    let on_a = if arg == Arg::A { A } else { 0 };
    let (reads, writes) = match mnemonic {
        Lda | Pla => (0, A | ZERO),
        Ldy => (0, Y | ZERO),
        Ldx => (0, X | ZERO),
        Stx => (X, 0),
        Tax => (A, X | ZERO),
        Txa => (X, A | ZERO),
        Cpx => (X, CARRY | ZERO),
        Inx | Dex => (X, X | ZERO),
        Sta if matches!(arg, Arg::Unindexed(_)) => (A, ZERO),
        Sta | Pha => (A, 0),
        Sty => (Y, 0),
        Tay => (A, Y | ZERO),
        Tya => (Y, A | ZERO),
        Adc | Sbc => (A | CARRY, A | FLAGS),
        And | Ora | Eor => (A, A | ZERO),
        Cmp => (A, CARRY | ZERO),
        Cpy => (Y, CARRY | ZERO),
        Asl | Lsr => (on_a, on_a | CARRY | ZERO),
        Rol | Ror => (on_a | CARRY, on_a | CARRY | ZERO),
        Inc | Dec => (on_a, on_a | ZERO),
        Iny | Dey => (Y, Y | ZERO),
        Clc | Sec => (0, CARRY),
        _ => (0, 0),
    };
    let stores = matches!(mnemonic, Sta | Stx | Sty | Stz);
    let writes_arg = arg != Arg::A && (stores || matches!(mnemonic, Asl | Lsr | Rol | Ror | Inc | Dec));
    let is_reg = matches!(arg, Arg::Reg(_));
    Touches {
        reads: reads | arg.index(),
        writes,
        reads_regs: if stores && is_reg { 0..0 } else { arg.regs() },
        writes_regs: if writes_arg && is_reg { arg.regs() } else { 0..0 },
        writes_arg,
        essential: writes_arg && !is_reg || matches!(mnemonic, Pha | Pla),
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum End {
    Jump(usize),
    /// To the first block if the branch is taken.
    Branch(Mnemonic, [usize; 2]),
    Return,
    #[default]
    Unreachable,
}

impl End {
    pub fn targets(&self) -> &[usize] {
        match self {
            Self::Jump(target) => std::slice::from_ref(target),
            Self::Branch(_, targets) => targets,
            _ => &[],
        }
    }

    pub fn targets_mut(&mut self) -> &mut [usize] {
        match self {
            Self::Jump(target) => std::slice::from_mut(target),
            Self::Branch(_, targets) => targets,
            _ => &mut [],
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Block {
    pub instrs: Vec<Instr>,
    pub end: End,
    /// The height that X stands for at its start.
    pub height: i16,
    pub origin: Origin,
}

/// Blocks in reverse postorder.
#[derive(Clone, Default)]
pub struct Code {
    pub blocks: Vec<Block>,
    pub regs: Reg,
    /// The bytes of scratch that hold results on return.
    pub results: Reg,
    /// Whether an interrupt handler may look at memory, or change it, between any two instructions.
    pub has_handlers: bool,
    /// What follows the code.
    pub text: Vec<u8>,
    /// The registers that are the program's variables.
    pub variables: Range<Reg>,
}

impl Code {
    /// Two new registers that may form a pointer.
    pub fn new_pair(&mut self) -> Reg {
        self.regs += 2;
        self.regs - 2
    }

    pub fn instrs(&self) -> impl Iterator<Item = &Instr> {
        self.blocks.iter().flat_map(|block| &block.instrs)
    }

    pub fn graph(&self) -> Graph {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (index, block) in self.blocks.iter().enumerate() {
            block.end.targets().iter().for_each(|&target| predecessors[target].push(index));
        }
        Graph::from_predecessors(predecessors)
    }

    /// Keeps these blocks, in this order.
    pub fn reorder(&mut self, order: &[usize]) {
        let mut number = vec![0; self.blocks.len()];
        order.iter().enumerate().for_each(|(new, &old)| number[old] = new);
        self.blocks = order.iter().map(|&old| std::mem::take(&mut self.blocks[old])).collect();
        self.blocks
            .iter_mut()
            .flat_map(|block| block.end.targets_mut())
            .for_each(|target| *target = number[*target]);
    }
}
