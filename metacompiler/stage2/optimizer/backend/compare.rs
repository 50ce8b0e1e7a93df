//! Selection for comparisons: into a branch, or into a flag.

use super::code::{Action, Arg, End};
use super::select::Selector;
use crate::foundations::isa::Mnemonic::{self, *};
use crate::stage2::optimizer::ir::{Binary, Condition, Test, Value, Var};
use crate::stage2::optimizer::range::Range;

const ZERO: Arg = Arg::Imm(0);

impl Selector<'_> {
    pub fn branch(&mut self, Condition { test, args: [a, b] }: Condition, [yes, no]: [usize; 2]) {
        if test.is_negation() {
            return self.branch(Condition { test: test.negated(), args: [a, b] }, [no, yes]);
        }
        let taken = match (test, &self.deciding_bytes(a, b)[..]) {
            (Test::Equal, &[(low, ZERO), (high, ZERO)]) => {
                self.put(Lda, high);
                self.put(Ora, low);
                Beq
            }
            (Test::Equal, &[low, high]) => {
                self.compare_bytes(low);
                let rest = self.new_block();
                self.end(End::Branch(Beq, [rest, no]));
                self.current = rest;
                self.compare_bytes(high);
                Beq
            }
            (Test::Equal, bytes) => {
                self.compare_bytes(bytes[0]);
                Beq
            }
            _ if self.order_by_high_byte(test, a, b, [yes, no]) => Bcc,
            _ => self.order(test, a, b),
        };
        self.end(End::Branch(taken, [yes, no]));
    }

    /// Against a constant the high byte mostly decides. If this tests that first, it leaves the low bytes compared.
    fn order_by_high_byte(&mut self, test: Test, a: Value, b: Value, [yes, no]: [usize; 2]) -> bool {
        let (left, Some([low @ 1..=0xff, high])) = (self.cell(a), b.constant().map(u16::to_le_bytes)) else {
            return false;
        };
        let is_narrow = matches!(left[1], Arg::Imm(_))
            || high == 0
                && Range::between(i64::from(low) - 0x100, 0xff).encloses(self.range(a))
                && test == Test::Below;
        if is_narrow || high != 0 && (test == Test::Less || !self.aim.spends_rom) {
            return false;
        }
        self.compare_bytes((left[1], Arg::Imm(high)));
        let less = if test == Test::Less { Some(Bmi) } else { (high != 0).then_some(Bcc) };
        for (branch, target) in less.map(|branch| (branch, yes)).into_iter().chain([(Bne, no)]) {
            let rest = self.new_block();
            self.end(End::Branch(branch, [target, rest]));
            self.current = rest;
        }
        self.put(Lda, left[0]);
        self.put(Cmp, Arg::Imm(low));
        true
    }

    pub fn flag(&mut self, test: Test, a: Value, b: Value, result: Var) {
        let plain = if test.is_negation() { test.negated() } else { test };
        // Each way leaves the carry clear if the plain test holds, unless it ends in a bmi.
        let taken = if plain == Test::Equal { self.zero_into_carry(a, b) } else { self.order(plain, a, b) };
        if taken == Bmi {
            self.put(Asl, Arg::A);
        }
        self.put(Lda, ZERO);
        self.put(Sbc, ZERO);
        if (taken == Bmi) != test.is_negation() {
            self.put(Eor, Arg::Imm(0xff));
        }
        self.home(result).into_iter().for_each(|half| self.put(Sta, half));
    }

    /// The pairs of bytes, low first, that decide whether two values are equal.
    fn deciding_bytes(&self, a: Value, b: Value) -> Vec<(Arg, Arg)> {
        let mut pairs: Vec<_> = self.cell(a).into_iter().zip(self.cell(b)).collect();
        let difference = self.range(a).binary(Binary::Sub, self.range(b));
        if Range::between(-0xff, 0xff).encloses(difference) {
            pairs.pop();
        } else if pairs[0].0 == pairs[0].1 {
            pairs.remove(0);
        }
        pairs
    }

    fn compare_bytes(&mut self, (left, right): (Arg, Arg)) {
        let (left, right) = if matches!(left, Arg::Imm(_)) { (right, left) } else { (left, right) };
        self.put(Lda, left);
        if right != ZERO {
            self.put(Cmp, right);
        }
    }

    fn zero_into_carry(&mut self, a: Value, b: Value) -> Mnemonic {
        let spare = Arg::Reg(self.code.new_pair());
        for (index, (left, right)) in self.deciding_bytes(a, b).into_iter().enumerate() {
            self.put(Lda, left);
            if right != ZERO {
                self.put(Eor, right);
            }
            self.put(if index == 0 { Sta } else { Ora }, spare);
        }
        self.put(Cmp, Arg::Imm(1));
        Bcc
    }

    /// Compares, and gives the branch that is taken if `a` is less: bcc, or bmi on the sign of A.
    fn order(&mut self, test: Test, a: Value, b: Value) -> Mnemonic {
        let (left, right) = (self.cell(a), self.cell(b));
        // Against a small constant, a small negative number is as big in its low byte as in both.
        let wraps_high = |bound: u16| {
            bound <= 0xff && Range::between(i64::from(bound) - 0x100, 0xff).encloses(self.range(a))
        };
        if matches!(left[1], Arg::Imm(_)) && left[1] == right[1]
            || test == Test::Below && b.constant().is_some_and(wraps_high)
        {
            self.put(Lda, left[0]);
            self.put(Cmp, right[0]);
            return Bcc;
        }
        if test == Test::Less && b == Value::Const(0) {
            self.put(Lda, left[1]);
            return Bmi;
        }
        let ((least, most), (least_b, most_b)) = (self.range(a).signed(), self.range(b).signed());
        let overflows = test == Test::Less && (least - most_b < -0x8000 || most - least_b > 0x7fff);
        if right[0] != ZERO {
            self.put(Lda, left[0]);
            self.put(Cmp, right[0]);
        }
        let subtract = if right[0] == ZERO { Cmp } else { Sbc };
        self.put(Lda, left[1]);
        match right[1] {
            _ if test == Test::Below => self.put(subtract, right[1]),
            Arg::Imm(high) if overflows => {
                // With both signs flipped, signed order is unsigned order.
                self.put(Eor, Arg::Imm(0x80));
                self.put(subtract, Arg::Imm(high ^ 0x80));
            }
            _ => {
                if subtract == Cmp {
                    self.implied(Sec);
                }
                self.put(Sbc, right[1]);
                if overflows {
                    self.act(Action::Unless(Bvc, Eor), Arg::Imm(0x80));
                }
                return Bmi;
            }
        }
        Bcc
    }
}
