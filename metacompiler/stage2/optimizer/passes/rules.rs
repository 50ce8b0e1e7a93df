//! The algebra that simplify.rs applies. Constants move right and outward, so that they meet
//! and end up in addressing modes.

use super::simplify::Rewriter;
use crate::stage2::optimizer::ir::Value::Const;
use crate::stage2::optimizer::ir::{Binary, Condition, Inst, Op, Test, Value, flag};

/// A number as powers of two to add and subtract, lowest first.
fn signed_digits(number: u16) -> Vec<(u16, Binary)> {
    let mut digits = Vec::new();
    let mut rest = u32::from(number);
    for position in 0..16 {
        if rest & 1 != 0 {
            // A run of ones is cheaper as one subtraction, unless it is the last two.
            let negative = rest & 3 == 3 && rest != 3;
            digits.push((position, if negative { Binary::Sub } else { Binary::Add }));
            rest = if negative { rest + 1 } else { rest - 1 };
        }
        rest >>= 1;
    }
    digits
}

impl Rewriter<'_> {
    /// Values that stand for an instruction's results, if there is a better way to get them.
    pub fn improve(&mut self, inst: &Inst) -> Option<Vec<Value>> {
        let args: Vec<Value> = inst.args.iter().map(|&arg| self.sharpened(arg)).collect();
        let better = match (&inst.op, &args[..]) {
            (Op::Binary(binary), &[a, b]) => self.better_binary(*binary, a, b).map(|value| vec![value]),
            (Op::Compare(test), &[a, b]) => {
                let condition = Condition { test: *test, args: [a, b] };
                let best = self.best_condition(condition);
                (best != Ok(condition)).then(|| vec![self.flag(best)])
            }
            (Op::DivMod | Op::DivModUnsigned, _) => self.better_division(inst, &args),
            (Op::DivLong, &[low, high, divisor]) => self.better_long_division(low, high, divisor),
            (&Op::Funnel(count), &[Const(high), Const(low)]) => {
                Some(vec![Const(high << count | low >> (16 - count))])
            }
            (Op::Float(arithmetic), _) => {
                let cells: Option<Vec<u16>> = args.iter().map(|arg| arg.constant()).collect();
                cells
                    .and_then(|cells| arithmetic.fold(&cells))
                    .map(|cells| cells.into_iter().map(Const).collect())
            }
            (Op::Overflow, &[Const(0)]) => Some(vec![]),
            (Op::MulLong, &[a, b]) => self.better_product(inst, a, b),
            (Op::AddLong | Op::SubLong, &[a, _, b, _]) if self.uses(inst.results[1]) == 0 => {
                let binary = if inst.op == Op::AddLong { Binary::Add } else { Binary::Sub };
                Some(vec![self.binary(binary, a, b), Const(0)])
            }
            (Op::AddLong, &[a, b, low, high]) => {
                self.as_negation([low, high]).map(|[c, d]| self.add(Op::SubLong, &[a, b, c, d], 2))
            }
            _ => None,
        };
        let worth_sharpening = args != inst.args && !matches!(inst.op, Op::Poke(_));
        better.or_else(|| worth_sharpening.then(|| self.add(inst.op.clone(), &args, inst.results.len())))
    }

    fn flag(&mut self, condition: Result<Condition, bool>) -> Value {
        match condition {
            Ok(Condition { test, args }) => self.add(Op::Compare(test), &args, 1)[0],
            Err(truth) => Const(flag(truth)),
        }
    }

    /// A value as a variable and a constant that is added to it, if nothing else uses the sum.
    fn as_offset(&self, value: Value) -> Option<(Value, u16)> {
        let (Binary::Add, base, Const(offset)) = self.as_binary(value)? else { return None };
        self.is_used_once(value).then_some((base, offset))
    }

    /// What is left of a sum without one of its terms.
    fn other_term(&self, sum: Value, term: Value) -> Option<Value> {
        let (Binary::Add, a, b) = self.as_binary(sum)? else { return None };
        [(a, b), (b, a)].into_iter().find(|&(own, _)| own == term).map(|(_, other)| other)
    }

    pub fn better_binary(&mut self, binary: Binary, a: Value, b: Value) -> Option<Value> {
        use Binary::*;
        let (left, right) = (self.range(a), self.range(b));
        if let Some(value) = left.binary(binary, right).constant() {
            return Some(Const(value));
        }
        Some(match (binary, a, b) {
            (_, Const(_), _) if binary.commutes() => self.binary(binary, b, a),
            (Add | Sub | Or | Xor | Shl | Shr | Sar, _, Const(0)) => a,
            (Sub | Xor, ..) if a == b => Const(0),
            (Sub, ..) if self.other_term(a, b).is_some() => self.other_term(a, b)?,
            (And | Or, ..) if a == b => a,
            (Add, ..) if a == b => self.binary(Shl, a, Const(1)),
            (And, ..) if !left.zeros & !right.ones == 0 => a,
            (Sar, ..) if left.is_natural() => self.binary(Shr, a, b),
            (Sub, ..) if right.is_flag() && b.var().is_some() => {
                let bit = self.binary(And, b, Const(1));
                self.binary(Add, a, bit)
            }
            (Add | Or | Xor, ..) if self.as_funnel(a, b).is_some() => {
                let (count, cells) = self.as_funnel(a, b)?;
                self.add(Op::Funnel(count), &cells, 1)[0]
            }
            (Sub, _, Const(value)) => self.binary(Add, a, Const(value.wrapping_neg())),
            (Mul, _, Const(factor)) => self.multiply(a, factor)?,
            (_, _, Const(value)) => self.with_constant(binary, a, value)?,
            (Add | Sub, ..) => self.move_offset_out(binary, a, b)?,
            _ => return None,
        })
    }

    /// The count, the high cell and the low one, if these are parts of two cells that are shifted together.
    fn as_funnel(&self, a: Value, b: Value) -> Option<(u16, [Value; 2])> {
        let [(Binary::Shl, high, Const(left)), (Binary::Shr, low, Const(right))] =
            (match [self.as_binary(a)?, self.as_binary(b)?] {
                [right @ (Binary::Shr, ..), left] => [left, right],
                both => both,
            })
        else {
            return None;
        };
        let are_wide = self.range(high).byte(0).is_none() && self.range(low).byte(1).is_none();
        let is_whole = left.checked_add(right) == Some(16) && left % 8 != 0;
        (is_whole && are_wide && self.is_used_once(a) && self.is_used_once(b)).then_some((left, [high, low]))
    }

    fn with_constant(&mut self, binary: Binary, a: Value, value: u16) -> Option<Value> {
        use Binary::*;
        if let Some(Condition { test: Test::Less, args: [signed, Const(0)] }) =
            self.as_compare(a).filter(|_| (binary, value) == (And, 1))
        {
            return Some(self.binary(Shr, signed, Const(15)));
        }
        if let Some(condition) = self.as_compare(a).filter(|_| binary == Xor && value == u16::MAX) {
            return Some(self.flag(Ok(Condition { test: condition.test.negated(), ..condition })));
        }
        let (inner, base, Const(first)) = self.as_binary(a)? else { return None };
        if !self.is_used_once(a) && matches!(inner, Shl | Shr | Sar) {
            return None;
        }
        Some(match (inner, binary) {
            (Add, Add) if !self.is_used_once(a) && first.wrapping_add(value) != 0 => return None,
            (And, And) if !self.is_used_once(a) => return None,
            (Add, Add) | (And, And) | (Or, Or) | (Xor, Xor) => {
                self.binary(binary, base, Const(binary.apply(first, value)))
            }
            (Shl, Shl) | (Shr, Shr) => self.binary(binary, base, Const(first.saturating_add(value))),
            (Sar, Sar) => self.binary(Sar, base, Const((first + value).min(15))),
            (Shr, Shl) if first == value => self.binary(And, base, Const(Shl.apply(u16::MAX, value))),
            (Add, Shl) if self.is_used_once(a) && self.range(base).span <= self.range(a).span => {
                let scaled = self.binary(Shl, base, Const(value));
                self.binary(Add, scaled, Const(Shl.apply(first, value)))
            }
            _ => return None,
        })
    }

    fn move_offset_out(&mut self, binary: Binary, a: Value, b: Value) -> Option<Value> {
        let (a, b, offset) = match (self.as_offset(a), self.as_offset(b)) {
            (Some((a, offset)), _) => (a, b, offset),
            (_, Some((b, offset))) if a.var().is_some() => (a, b, binary.apply(0, offset)),
            _ => return None,
        };
        let sum = self.binary(binary, a, b);
        Some(self.binary(Binary::Add, sum, Const(offset)))
    }

    /// Shifts and additions, by Horner's rule over the factor's signed digits.
    fn multiply(&mut self, value: Value, factor: u16) -> Option<Value> {
        let digits = signed_digits(factor);
        let low = i16::from(factor as i8).cast_unsigned();
        if digits.len() > 2 && low != 0 && low != factor && digits.last()?.0 > 8 {
            // The high byte of the factor reaches only the high byte of the product: half the work.
            let upper = self.multiply(value, factor.wrapping_sub(low) >> 8)?;
            let (lower, upper) = (self.multiply(value, low)?, self.binary(Binary::Shl, upper, Const(8)));
            return Some(self.add_term(Binary::Add, lower, upper));
        }
        let mut above = digits.last()?.0;
        let mut product = Const(0);
        for &(position, binary) in digits.iter().rev() {
            let shifted = self.binary(Binary::Shl, product, Const(above - position));
            (product, above) = (self.add_term(binary, shifted, value), position);
        }
        Some(self.binary(Binary::Shl, product, Const(above)))
    }

    fn add_term(&mut self, binary: Binary, sum: Value, term: Value) -> Value {
        match (binary, sum) {
            (Binary::Add, Const(0)) => term,
            _ => self.add(Op::Binary(binary), &[sum, term], 1)[0],
        }
    }

    fn better_product(&mut self, inst: &Inst, a: Value, b: Value) -> Option<Vec<Value>> {
        let most = self.range(a).unsigned().1 * self.range(b).unsigned().1;
        let high = match (a, b) {
            (Const(a), Const(b)) => Const(((u32::from(a) * u32::from(b)) >> 16) as u16),
            _ if most <= 0xffff || self.uses(inst.results[1]) == 0 => Const(0),
            (value, Const(factor)) | (Const(factor), value) if factor.is_power_of_two() => {
                self.binary(Binary::Shr, value, Const(16 - factor.ilog2() as u16))
            }
            _ => return None,
        };
        Some(vec![self.binary(Binary::Mul, a, b), high])
    }

    fn better_long_division(&mut self, low: Value, high: Value, divisor: Value) -> Option<Vec<Value>> {
        if high == Const(0) {
            return Some(self.add(Op::DivModUnsigned, &[low, divisor], 2));
        }
        let divisor = divisor.constant().filter(|divisor| divisor.is_power_of_two())?;
        let excess = self.binary(Binary::And, high, Const(!(divisor - 1)));
        // A quotient that never fits is left to the routine.
        if excess.constant().is_some_and(|excess| excess != 0) {
            return None;
        }
        self.add(Op::Overflow, &[excess], 0);
        let shift = divisor.ilog2() as u16;
        let parts = [(Binary::Shr, low, shift), (Binary::Shl, high, 16 - shift)];
        let [lower, upper] = parts.map(|(binary, part, count)| self.binary(binary, part, Const(count)));
        Some(vec![self.binary(Binary::And, low, Const(divisor - 1)), self.binary(Binary::Or, lower, upper)])
    }

    fn better_division(&mut self, inst: &Inst, args: &[Value]) -> Option<Vec<Value>> {
        let (dividend, divisor) = (args[0], args[1]);
        let signed = inst.op == Op::DivMod;
        let (dividends, divisors) = (self.range(dividend), self.range(divisor));
        let cannot_throw = divisors.decide(Test::Equal, self.range(Const(0))) == Some(false);
        Some(match (dividend, divisor) {
            _ if cannot_throw && inst.results.iter().all(|&var| self.uses(var) == 0) => vec![Const(0); 2],
            _ if signed && dividends.is_natural() && divisors.is_natural() => {
                self.add(Op::DivModUnsigned, args, 2)
            }
            (_, Const(value)) if value.is_power_of_two() && (!signed || divisors.is_natural()) => {
                let shift = if signed { Binary::Sar } else { Binary::Shr };
                let remainder = self.binary(Binary::And, dividend, Const(value - 1));
                vec![remainder, self.binary(shift, dividend, Const(value.ilog2() as u16))]
            }
            (Const(a), Const(b @ 1..)) if !signed => vec![Const(a % b), Const(a / b)],
            _ if !signed && dividends.decide(Test::Below, divisors) == Some(true) => vec![dividend, Const(0)],
            _ => return None,
        })
    }

    /// The cheapest form of a condition, or its outcome if that is known.
    pub fn best_condition(&self, mut condition: Condition) -> Result<Condition, bool> {
        loop {
            let [a, b] = condition.args;
            if a == b {
                return Err(condition.test.holds(0, 0));
            }
            if let Some(truth) = self.range(a).decide(condition.test, self.range(b)) {
                return Err(truth);
            }
            let negated = condition.test.is_negation();
            let test = if negated { condition.test.negated() } else { condition.test };
            let Some((test, args)) = self.better_test(test, self.sharpened(a), self.sharpened(b)) else {
                return Ok(Condition { args: [self.sharpened(a), self.sharpened(b)], ..condition });
            };
            condition = Condition { test: if negated { test.negated() } else { test }, args };
        }
    }

    /// `test` is not a negation, and its outcome is not known.
    fn better_test(&self, test: Test, a: Value, b: Value) -> Option<(Test, [Value; 2])> {
        let (left, right) = (self.range(a), self.range(b));
        let inner = self.as_binary(a).filter(|_| self.is_used_once(a));
        Some(match (test, a, b, inner) {
            (Test::Less, ..) if left.is_natural() && right.is_natural() => (Test::Below, [a, b]),
            (Test::Equal, Const(_), ..) => (test, [b, a]),
            (_, Const(value), ..) => (test.negated(), [b, Const(value.wrapping_add(1))]),
            (Test::Below, _, Const(1), _) => (Test::Equal, [a, Const(0)]),
            (Test::Equal, _, Const(u16::MAX), _) | (Test::Less, _, Const(0), _) if left.is_flag() => {
                (Test::NotEqual, [a, Const(0)])
            }
            (Test::Equal, ..) if self.other_term(b, a).is_some() => {
                (test, [self.other_term(b, a)?, Const(0)])
            }
            (Test::Equal, _, Const(0), Some((Binary::Sub | Binary::Xor, x, y))) => (test, [x, y]),
            (Test::Equal, _, Const(value), Some((Binary::Add, x, Const(offset)))) => {
                (test, [x, Const(value.wrapping_sub(offset))])
            }
            (Test::Equal, _, Const(0), _) => {
                self.as_compare(a).map(|condition| (condition.test.negated(), condition.args))?
            }
            _ => return None,
        })
    }
}
