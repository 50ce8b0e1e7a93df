//! Allocated and ordered code in, bytes out. A branch that cannot reach becomes a branch over a jump.

use super::code::{Action, Arg, Block, Code, End, Instr, SCRATCH, opposite};
use crate::foundations::isa::Mnemonic::{self, *};
use crate::foundations::isa::{self, Cpu, Mode};
use crate::stage1::program::Xt;
use crate::stage2::optimizer::generated::Link;
use crate::stage2::optimizer::guard::Guard;
use crate::stage2::optimizer::ir::Origin;
use crate::stage2::optimizer::runtime::Runtime;
use crate::stage2::optimizer::speed::Aim;
use crate::stage2::optimizer::summary::Clobbers;

/// The cells that may be pushed beyond the end of the stack before a check sees them.
const OVERRUN: i16 = 4;
/// As in kernel/check.s.
const MOST_NEEDED_BY_CALL: i16 = 7;

#[derive(Clone)]
pub struct Encoded {
    pub bytes: Vec<u8>,
    pub text_size: usize,
    pub links: Vec<(u16, Link)>,
    /// The offset at which each origin's code begins, ascending.
    pub origins: Vec<(u16, Origin)>,
    /// Whether a copy of it would work elsewhere: it has no jumps, and returns only at its end.
    pub is_movable: bool,
}

struct Encoder<'a> {
    runtime: &'a Runtime,
    start: Xt,
    aim: Aim,
    /// Whether the checks of this block are calls, which are shorter and slower.
    checks_by_call: bool,
    /// Each block's offset in the last round and then the text's, and the branches found too far so far.
    offsets: Vec<usize>,
    far: Vec<bool>,
    out: Encoded,
    height: i16,
}

pub fn encode(
    (code, guard): (&Code, Option<Guard>),
    runtime: &Runtime,
    start: Xt,
    aim: Aim,
) -> Result<Encoded, String> {
    // Outside its loops, a word that calls unknown code spends its time there.
    let calls_unknown = code.instrs().any(|instr| {
        matches!(&instr.action, Action::Call(call) if call.clobbers == Clobbers::All && call.target != start && call.after.is_none())
    });
    let mut in_loop = vec![false; code.blocks.len()];
    for (index, block) in code.blocks.iter().enumerate() {
        block.end.targets().iter().filter(|&&to| to <= index).for_each(|&to| in_loop[to..=index].fill(true));
    }
    let (bytes, links) = guard.map(|guard| guard.code(runtime)).unwrap_or_default();
    let empty = || Encoded {
        bytes: bytes.clone(),
        text_size: code.text.len(),
        links: links.clone(),
        origins: Vec::new(),
        is_movable: code.text.is_empty() && guard.is_none(),
    };
    let (offsets, far) = (Vec::new(), vec![false; code.blocks.len()]);
    let mut encoder =
        Encoder { runtime, start, aim, checks_by_call: false, offsets, far, out: empty(), height: 0 };
    // Branches only ever grow, so this ends.
    loop {
        let (mut offsets, far) = (Vec::new(), encoder.far.clone());
        for (index, block) in code.blocks.iter().enumerate() {
            offsets.push(encoder.out.bytes.len());
            encoder.checks_by_call = aim.saves_rom || calls_unknown && !in_loop[index];
            encoder.block(index, block, index + 1 == code.blocks.len())?;
        }
        offsets.push(encoder.out.bytes.len());
        encoder.out.bytes.extend(&code.text);
        let out = std::mem::replace(&mut encoder.out, empty());
        if offsets == encoder.offsets && far == encoder.far {
            return Ok(out);
        }
        // Distances are judged only once the offsets fit the branches as they are.
        encoder.offsets = if far == encoder.far { offsets } else { Vec::new() };
    }
}

impl Encoder<'_> {
    fn put(&mut self, mnemonic: Mnemonic, mode: Mode, operand: u16) -> Result<(), String> {
        let opcode = isa::encode(self.runtime.cpu, mnemonic, mode)
            .ok_or_else(|| format!("no {mnemonic} in mode {mode:?}"))?;
        self.out.bytes.push(opcode);
        self.out.bytes.extend(&operand.to_le_bytes()[..mode.operand_size()]);
        Ok(())
    }

    /// A `jsr` or a `jmp`.
    fn put_linked(&mut self, mnemonic: Mnemonic, target: Xt) -> Result<(), String> {
        self.out.links.push(((self.out.bytes.len() + 1) as u16, Link::Address(target)));
        self.put(mnemonic, Mode::Absolute, 0)
    }

    fn mark(&mut self, origin: Origin) {
        if self.out.origins.last().is_none_or(|&(_, last)| last != origin) {
            self.out.origins.push((self.out.bytes.len() as u16, origin));
        }
    }

    fn block(&mut self, index: usize, block: &Block, is_last: bool) -> Result<(), String> {
        self.height = block.height;
        let tail =
            block.instrs.last().filter(|_| block.end == End::Return).and_then(|last| match &last.action {
                Action::Call(call) if call.may_jump => Some(call.target),
                Action::Shared(block) => Some(self.address(*block)),
                Action::Helper(routine, _) if self.aim.saves_rom => Some(*routine),
                _ => None,
            });
        let body = &block.instrs[..block.instrs.len() - usize::from(tail.is_some())];
        for (at, instr) in body.iter().enumerate() {
            self.mark(instr.origin);
            // A call of the kernel's check has seen to the return stack as well.
            let by_call = |earlier: &Instr| matches!(earlier.action, Action::Need(..=MOST_NEEDED_BY_CALL));
            if !(instr.action == Action::CheckReturn && self.checks_by_call && body[..at].iter().any(by_call))
            {
                self.instr(instr)?;
            }
        }
        self.mark(block.origin);
        self.out.is_movable &=
            if is_last { block.end == End::Return && tail.is_none() } else { block.end != End::Return };
        match (block.end, tail) {
            (_, Some(target)) => self.put_linked(Jmp, target),
            (End::Return, _) => self.put(Rts, Mode::Implied, 0),
            // SEE finds the end of long code by its last return.
            (End::Unreachable, _) if is_last && !self.runtime.is_stripped => self.put(Rts, Mode::Implied, 0),
            (End::Unreachable, _) => Ok(()),
            (End::Jump(target), _)
                if self.aim.saves_rom
                    && self.runtime.cpu == Cpu::Cmos
                    && target != index + 1
                    && !self.far[index] =>
            {
                self.branch(index, Bra, target)
            }
            (End::Jump(target), _) => self.jump(index, target),
            (End::Branch(branch, [yes, no]), _) => {
                // Branch round a loop if there is one, and else to what does not come next.
                let swap = yes == index + 1 || no <= index && (yes > index || no > yes);
                let (branch, taken, other) =
                    if swap { (opposite(branch), no, yes) } else { (branch, yes, no) };
                self.branch(index, branch, taken)?;
                self.jump(index, other)
            }
        }
    }

    fn address(&self, block: usize) -> Xt {
        self.start
            .item
            .at(self.start.offset.wrapping_add(self.offsets.get(block).copied().unwrap_or(0) as u16))
    }

    fn jump(&mut self, from: usize, to: usize) -> Result<(), String> {
        if to == from + 1 {
            return Ok(());
        }
        self.out.is_movable = false;
        self.put_linked(Jmp, self.address(to))
    }

    fn branch(&mut self, from: usize, branch: Mnemonic, to: usize) -> Result<(), String> {
        if self.far[from] {
            self.put(opposite(branch), Mode::Relative, 3)?;
            return self.jump(usize::MAX - 1, to);
        }
        let distance =
            self.offsets.get(to).map_or(0, |&offset| offset as isize - self.out.bytes.len() as isize - 2);
        self.far[from] = i8::try_from(distance).is_err();
        self.put(branch, Mode::Relative, distance as u16)
    }

    fn instr(&mut self, instr: &Instr) -> Result<(), String> {
        let runtime = self.runtime;
        match &instr.action {
            Action::Do(mnemonic) => self.with_operand(*mnemonic, instr.arg),
            Action::Unless(branch, mnemonic) => {
                self.put(*branch, Mode::Relative, 0)?;
                let after = self.out.bytes.len();
                self.with_operand(*mnemonic, instr.arg)?;
                self.out.bytes[after - 1] = (self.out.bytes.len() - after) as u8;
                Ok(())
            }
            Action::Call(call) => {
                self.height = call.after.unwrap_or(0);
                self.out.is_movable &= call.text.is_none();
                self.put_linked(Jsr, call.target)?;
                call.text
                    .iter()
                    .for_each(|text| self.out.bytes.extend([&[text.len() as u8], &text[..]].concat()));
                Ok(())
            }
            Action::Shared(block) => {
                self.out.is_movable = false;
                self.put_linked(Jsr, self.address(*block))
            }
            Action::Helper(routine, _) => self.put_linked(Jsr, *routine),
            Action::MoveX(cells, height) => {
                self.height = *height;
                (0..cells.abs())
                    .try_for_each(|_| self.put(if *cells > 0 { Dex } else { Inx }, Mode::Implied, 0))
            }
            Action::Need(cells @ ..=MOST_NEEDED_BY_CALL) if self.checks_by_call => {
                self.put_linked(Jsr, runtime.routines.need[(*cells).max(0) as usize])
            }
            Action::Need(cells) => {
                self.put(Cpx, Mode::Immediate, (runtime.stack_cells + 1 - (*cells).max(0)).max(0) as u16)?;
                self.fail_unless(Bcc, runtime.routines.stack_fault)
            }
            Action::Room(cells) => {
                self.put(Cpx, Mode::Immediate, (cells - OVERRUN).clamp(0, 0x7f) as u16)?;
                self.fail_unless(Bpl, runtime.routines.stack_overflow)
            }
            Action::CheckReturn if self.checks_by_call => self.put_linked(Jsr, runtime.routines.check_return),
            Action::CheckReturn => self.check_return(0),
            Action::ReturnRoom(bytes) => self.check_return(*bytes),
        }
    }

    fn check_return(&mut self, bytes: u16) -> Result<(), String> {
        [Txa, Tsx].into_iter().try_for_each(|mnemonic| self.put(mnemonic, Mode::Implied, 0))?;
        self.put(Cpx, Mode::Immediate, self.runtime.return_margin + bytes)?;
        self.fail_unless(Bcs, self.runtime.routines.return_fault)?;
        self.put(Tax, Mode::Implied, 0)
    }

    fn fail_unless(&mut self, branch: Mnemonic, fault: Xt) -> Result<(), String> {
        self.put(branch, Mode::Relative, 3)?;
        self.put_linked(Jsr, fault)
    }

    fn with_operand(&mut self, mnemonic: Mnemonic, arg: Arg) -> Result<(), String> {
        let runtime = self.runtime;
        let byte = |reg| {
            if reg < SCRATCH {
                runtime.scratch + reg as u16
            } else {
                runtime.registers.start + (reg - SCRATCH) as u16
            }
        };
        let (mode, operand) = match arg {
            Arg::None | Arg::X | Arg::Y => (Mode::Implied, 0),
            Arg::A => (Mode::Accumulator, 0),
            Arg::Imm(value) => (Mode::Immediate, value.into()),
            Arg::Linked(number, half) => {
                self.out.links.push(((self.out.bytes.len() + 1) as u16, Link::Half(number, half)));
                (Mode::Immediate, 0)
            }
            Arg::Text(offset, half) => {
                let Xt { item, offset: start } = self.address(self.offsets.len().saturating_sub(1));
                self.out.links.push((
                    (self.out.bytes.len() + 1) as u16,
                    Link::Byte(item.at(start.wrapping_add(offset)), half),
                ));
                (Mode::Immediate, 0)
            }
            Arg::Reg(reg) => (Mode::ZeroPage, byte(reg)),
            Arg::Slot(position, half) => {
                (Mode::ZeroPageX, runtime.stack[half].wrapping_add_signed(self.height - 1 - position))
            }
            Arg::Memory(address) | Arg::Device(address) => {
                (if address < 0x100 { Mode::ZeroPage } else { Mode::Absolute }, address)
            }
            Arg::MemoryX(address) => (Mode::AbsoluteX, address),
            Arg::MemoryY(address) => (Mode::AbsoluteY, address),
            Arg::Pointer(reg) => (Mode::ZeroPageIndirect, byte(reg)),
            Arg::PointerY(reg) => (Mode::IndirectY, byte(reg)),
            Arg::Unindexed(reg) => {
                self.put(Stx, Mode::ZeroPage, runtime.spare_byte)?;
                self.put(Ldx, Mode::Immediate, 0)?;
                self.put(mnemonic, Mode::IndirectX, byte(reg))?;
                return self.put(Ldx, Mode::ZeroPage, runtime.spare_byte);
            }
        };
        self.put(mnemonic, mode, operand)
    }
}
