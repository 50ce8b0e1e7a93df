//! Selection for products, quotients and floats, which the kernel works out.

use super::code::{Action, Arg, Reg};
use super::select::{Selector, pair};
use crate::foundations::isa::Mnemonic::*;
use crate::stage2::optimizer::floats::Arithmetic;
use crate::stage2::optimizer::ir::{Inst, Op};
use crate::stage2::optimizer::speed::Aim;

impl Selector<'_> {
    pub fn helper(&mut self, inst: &Inst) {
        let routines = &self.runtime.routines;
        let [tmp, tmp2, tmp3, tmp4] = [0, 2, 4, 6].map(pair);
        // Tables are worth their room only for what runs often.
        let is_hot = self.is_hot();
        let aim = Aim { spends_rom: self.aim.spends_rom && is_hot, ..self.aim };
        let (routine, inputs, outputs) = match inst.op {
            Op::MulLong => {
                (routines.multiply_long, vec![tmp, tmp2], vec![if aim.spends_rom { tmp4 } else { tmp }, tmp3])
            }
            Op::DivMod => (routines.divide, vec![tmp, tmp2], vec![tmp3, tmp]),
            Op::DivModUnsigned => (routines.divide_unsigned, vec![tmp, tmp2], vec![tmp3, tmp]),
            Op::DivLong => (routines.divide_long, vec![tmp, tmp3, tmp2], vec![tmp3, tmp]),
            _ => (routines.multiply, vec![tmp, tmp2], vec![]),
        };
        let are_bytes = outputs.is_empty()
            && aim.spends_rom
            && inst.args.iter().all(|&arg| self.cell(arg)[1] == Arg::Imm(0));
        let routine = if are_bytes { routines.multiply_bytes } else { routine.for_aim(aim) };
        for (&arg, input) in inst.args.iter().zip(&inputs) {
            (0..if are_bytes { 1 } else { 2 }).for_each(|half| self.copy(self.cell(arg)[half], input[half]));
        }
        self.act(Action::Helper(routine, 2 * inputs.len() as Reg), Arg::None);
        inst.results
            .iter()
            .zip(&outputs)
            .for_each(|(&result, &output)| self.copy_cell(output, self.home(result)));
        if outputs.is_empty() {
            let [low, high] = self.home(inst.results[0]);
            self.put(Sta, high);
            self.implied(Tya);
            self.put(Sta, low);
        }
    }

    pub fn float_helper(&mut self, inst: &Inst) {
        let (mut args, routines) = (inst.args.clone(), &self.runtime.routines);
        let mut routine = routines.floats[&inst.op];
        if inst.op == Op::Float(Arithmetic::Multiply) {
            // The zero bytes of the first factor cost no time, so tables gain nothing on a round number.
            if args[2].constant().is_some() {
                args.rotate_left(2);
            }
            let is_worth_tables = self.aim.spends_rom && self.is_hot() && args[0].constant() != Some(0);
            if let Some((product, square)) = routines.quick_floats.filter(|_| is_worth_tables) {
                routine = if args[..2] == args[2..] { square } else { product };
            }
        }
        self.fill_scratch(&args);
        self.act(Action::Helper(routine, 2 * args.len() as Reg), Arg::None);
        if let &[order] = &inst.results[..] {
            let [low, high] = self.home(order);
            self.put(Sta, low);
            return self.copy(Arg::Imm(0), high);
        }
        (inst.results.iter().zip([0, 2]))
            .for_each(|(&result, at)| self.copy_cell(pair(at), self.home(result)));
    }
}
