//! Selection for a block that shifts a value by one bit and then tests the bit that has gone, which
//! is in the carry for nothing.

use super::code::{Arg, End};
use super::select::Selector;
use crate::foundations::isa::Mnemonic::*;
use crate::stage2::optimizer::ir::Value::Const;
use crate::stage2::optimizer::ir::{Binary, Block, Condition, Exit, Inst, Op, Test, Value};

/// The last instruction of a block and the bit that the block tests, if it is such a block. Also gives
/// where it goes if that bit is set, and where if not.
pub fn shifted_out(block: &Block) -> Option<(&Inst, u16, [usize; 2])> {
    let (Exit::Branch(Condition { test, args: [tested, Const(0)] }, [yes, no]), Some(shift)) =
        (&block.exit, block.insts.last())
    else {
        return None;
    };
    let (Op::Binary(binary @ (Binary::Shl | Binary::Shr)), &[value, Const(1)]) = (&shift.op, &shift.args[..])
    else {
        return None;
    };
    let mask = |inst: &Inst| {
        let is_mask = inst.op == Op::Binary(Binary::And)
            && inst.args[0] == value
            && Value::Var(inst.results[0]) == *tested;
        inst.args.get(1).filter(|_| is_mask)?.constant()
    };
    let (bit, if_set) = match test {
        Test::Less | Test::NotLess if *tested == value => (0x8000, *test == Test::Less),
        Test::Equal | Test::NotEqual => (block.insts.iter().find_map(mask)?, *test == Test::NotEqual),
        _ => return None,
    };
    let is_lost = matches!((binary, bit), (Binary::Shl, 0x80 | 0x8000) | (Binary::Shr, 1));
    is_lost.then_some((shift, bit, if if_set { [yes.to, no.to] } else { [no.to, yes.to] }))
}

impl Selector<'_> {
    pub fn shift_and_branch(&mut self, shift: &Inst, bit: u16, targets: [usize; 2]) {
        let ([low, high], to) = (self.cell(shift.args[0]), self.home(shift.results[0]));
        let steps = match bit {
            0x8000 => [(low, Asl, to[0]), (high, Rol, to[1])],
            0x80 => {
                self.put(Lda, low);
                self.put(Cmp, Arg::Imm(0x80));
                [(high, Rol, to[1]), (low, Asl, to[0])]
            }
            _ if high == Arg::Imm(0) => [(high, Lsr, to[1]), (low, Lsr, to[0])],
            _ => [(high, Lsr, to[1]), (low, Ror, to[0])],
        };
        steps.into_iter().for_each(|(from, mnemonic, to)| self.shift_byte(from, mnemonic, 1, to));
        self.end(End::Branch(Bcs, targets));
    }
}
