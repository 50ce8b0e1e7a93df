//! Selection for additions, bit operations and shifts. A result may share an operand's registers.

use super::code::{Action, Arg, End};
use super::select::{Cell, Selector, pair};
use crate::foundations::isa::Mnemonic::{self, *};
use crate::stage2::optimizer::ir::{Binary, Inst, Op, Value, Var};

const ZERO: Arg = Arg::Imm(0);

impl Selector<'_> {
    pub fn binary(&mut self, binary: Binary, a: Value, b: Value, result: Var) {
        let (left, right, to) = (self.cell(a), self.cell(b), self.home(result));
        let known = self.cell(Value::Var(result));
        // A known byte is written last, after the operands have been read.
        let wanted = [0, 1].map(|half| (known[half] == to[half]).then_some(to[half]));
        let disjoint = !self.range(a).zeros & !self.range(b).zeros == 0;
        match (binary, b) {
            (Binary::Add, _) if disjoint => self.bitwise(Ora, left, right, wanted),
            (Binary::Add | Binary::Sub, _) => self.add(binary, a, b, wanted),
            (Binary::And, _) => self.bitwise(And, left, right, wanted),
            (Binary::Or, _) => self.bitwise(Ora, left, right, wanted),
            (Binary::Xor, _) => self.bitwise(Eor, left, right, wanted),
            (Binary::Shl, Value::Const(count)) => self.shift_left(a, count, to, wanted[1].is_some()),
            (_, Value::Const(count)) => {
                self.shift_right(left, count, to, binary == Binary::Sar, wanted[1].is_some())
            }
            _ => self.shift_by_variable(binary, left, right, to),
        }
        (0..2).for_each(|half| self.copy(known[half], to[half]));
    }

    /// Whether the last thing that A was stored to is one of these.
    fn just_stored(&self, places: [Arg; 2]) -> bool {
        let instrs = &self.code.blocks[self.current].instrs;
        instrs
            .last()
            .and_then(|last| last.plain())
            .is_some_and(|(mnemonic, arg)| mnemonic == Sta && places.contains(&arg))
    }

    fn bitwise(&mut self, mnemonic: Mnemonic, left: Cell, right: Cell, to: [Option<Arg>; 2]) {
        let neutral = Arg::Imm(if mnemonic == And { 0xff } else { 0 });
        for half in if self.just_stored([left[1], right[1]]) { [1, 0] } else { [0, 1] } {
            let Some(to) = to[half] else { continue };
            match (left[half], right[half]) {
                (from, other) | (other, from) if other == neutral => self.copy(from, to),
                (left, right) => self.operate(left, mnemonic, right, to),
            }
        }
    }

    fn operate(&mut self, left: Arg, mnemonic: Mnemonic, right: Arg, to: Arg) {
        let swap = mnemonic != Sbc && (right == to || matches!(left, Arg::Imm(_)));
        self.put(Lda, if swap { right } else { left });
        self.put(mnemonic, if swap { left } else { right });
        self.put(Sta, to);
    }

    fn add(&mut self, binary: Binary, a: Value, b: Value, to: [Option<Arg>; 2]) {
        let (left, right) = (self.cell(a), self.cell(b));
        let (prepare, mnemonic) = if binary == Binary::Add { (Clc, Adc) } else { (Sec, Sbc) };
        let spare = pair(self.code.new_pair());
        let ((least, most), (_, most_b)) = (self.range(a).unsigned(), self.range(b).unsigned());
        let carry = match binary {
            Binary::Add => (most + most_b <= 0xffff).then_some(false),
            _ => (least >= most_b).then_some(true),
        };
        match (left[0], right[0]) {
            (from, ZERO) => self.copy(from, to[0].unwrap_or(spare[0])),
            (ZERO, from) if binary == Binary::Add => self.copy(from, to[0].unwrap_or(spare[0])),
            (left_low, right_low) => {
                self.implied(prepare);
                self.operate(left_low, mnemonic, right_low, to[0].unwrap_or(spare[0]));
                if left[1] == ZERO && right[1] == ZERO && (most + most_b <= 0xff || binary == Binary::Sub) {
                    self.mark_carry(carry);
                }
            }
        }
        let Some(high) = to[1] else { return };
        if right[0] == ZERO || left[0] == ZERO && binary == Binary::Add {
            self.implied(prepare);
        }
        self.operate(left[1], mnemonic, right[1], high);
        self.mark_carry(carry);
    }

    /// Notes the carry that the operation before the last store leaves.
    fn mark_carry(&mut self, carry: Option<bool>) {
        let store = self.code.blocks[self.current].instrs.pop();
        self.leaves_carry(carry);
        self.code.blocks[self.current].instrs.extend(store);
    }

    pub fn add_long(&mut self, inst: &Inst) {
        let (prepare, mnemonic) = if inst.op == Op::AddLong { (Clc, Adc) } else { (Sec, Sbc) };
        let sums = [(); 2].map(|()| pair(self.code.new_pair()));
        self.implied(prepare);
        for (cell, half) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let (left, right) = (self.cell(inst.args[cell]), self.cell(inst.args[cell + 2]));
            self.operate(left[half], mnemonic, right[half], sums[cell][half]);
        }
        (0..2).for_each(|cell| self.copy_cell(sums[cell], self.home(inst.results[cell])));
    }

    /// Shifts A right by one, keeping its sign if asked.
    fn halve(&mut self, signed: bool) {
        if signed {
            self.put(Cmp, Arg::Imm(0x80));
        }
        self.put(if signed { Ror } else { Lsr }, Arg::A);
    }

    pub fn shift_byte(&mut self, from: Arg, mnemonic: Mnemonic, count: u16, to: Arg) {
        self.put(Lda, from);
        if count < 6 {
            (0..count).for_each(|_| self.put(mnemonic, Arg::A));
        } else {
            // It is shorter the other way round, through the carry.
            let (rotate, mask) = if mnemonic == Asl { (Ror, 0xffu32 << count) } else { (Rol, 0xff >> count) };
            self.put(if mnemonic == Asl { Lsr } else { Asl }, Arg::A);
            (count..8).for_each(|_| self.put(rotate, Arg::A));
            self.put(And, Arg::Imm(mask as u8));
        }
        self.put(Sta, to);
    }

    fn shift_left(&mut self, value: Value, count: u16, to: Cell, needs_high: bool) {
        let from = self.cell(value);
        let carry = (self.range(value).unsigned().1 << count.min(16)
            <= if needs_high { 0xffff } else { 0xff })
        .then_some(false);
        match count {
            16.. => {}
            8.. => self.shift_byte(from[0], Asl, count - 8, to[1]),
            _ if !needs_high => {
                self.shift_byte(from[0], Asl, count, to[0]);
                self.mark_carry(carry.filter(|_| (1..6).contains(&count)));
            }
            6.. if from[1] != ZERO => self.shift_three([ZERO, from[0], from[1]], 8 - count, to),
            4.. if from[1] == ZERO => {
                self.shift_byte(from[0], Lsr, 8 - count, to[1]);
                self.shift_byte(from[0], Asl, count, to[0]);
            }
            1 => {
                self.shift_byte(from[0], Asl, 1, to[0]);
                self.shift_byte(from[1], Rol, 1, to[1]);
                self.mark_carry(carry);
            }
            _ => {
                self.copy(from[1], to[1]);
                self.put(Lda, from[0]);
                for _ in 0..count {
                    self.put(Asl, Arg::A);
                    self.put(Rol, to[1]);
                }
                self.leaves_carry(carry.filter(|_| count > 0));
                self.put(Sta, to[0]);
            }
        }
    }

    fn shift_right(&mut self, from: Cell, count: u16, to: Cell, signed: bool, needs_high: bool) {
        match count {
            16.. => {}
            8.. if signed => {
                self.put(Lda, from[1]);
                (8..count).for_each(|_| self.halve(true));
                self.put(Sta, to[0]);
                self.put(Asl, Arg::A);
                self.put(Lda, ZERO);
                self.put(Sbc, ZERO);
                self.put(Eor, Arg::Imm(0xff));
                self.put(Sta, to[1]);
            }
            8.. => self.shift_byte(from[1], Lsr, count - 8, to[0]),
            _ if from[1] == ZERO => self.shift_byte(from[0], Lsr, count, to[0]),
            1 => {
                self.put(Lda, from[1]);
                self.halve(signed);
                self.put(Sta, to[1]);
                self.shift_byte(from[0], Ror, 1, to[0]);
            }
            5.. if !needs_high => {
                let low = Arg::Reg(self.code.new_pair());
                self.copy(from[0], low);
                self.put(Lda, from[1]);
                for _ in count..8 {
                    self.put(Asl, low);
                    self.put(Rol, Arg::A);
                }
                self.put(Sta, to[0]);
            }
            6.. if !signed => self.shift_three([from[0], from[1], ZERO], count, to),
            _ => {
                self.copy(from[0], to[0]);
                self.put(Lda, from[1]);
                for _ in 0..count {
                    self.halve(signed);
                    self.put(Ror, to[0]);
                }
                self.put(Sta, to[1]);
            }
        }
    }

    pub fn funnel(&mut self, count: u16, high: Value, low: Value, result: Var) {
        let ([first, second], [third, fourth]) = (self.cell(low), self.cell(high));
        let bytes = if count > 8 { [first, second, third] } else { [second, third, fourth] };
        self.shift_three(bytes, (16 - count) % 8, self.home(result));
    }

    /// The low cell of three bytes that are shifted right by 1 to 7 bits.
    fn shift_three(&mut self, bytes: [Arg; 3], count: u16, to: Cell) {
        let work = pair(self.code.new_pair());
        // Beyond half a byte, it is shorter to go left and to take the high cell.
        let (steps, [shift, rotate], outer, halves) = match count {
            ..=4 => (count, [Lsr, Ror], bytes[2], [(bytes[1], work[1]), (bytes[0], work[0])]),
            _ => (8 - count, [Asl, Rol], bytes[0], [(bytes[1], work[0]), (bytes[2], work[1])]),
        };
        if steps == 1 {
            self.put(Lda, outer);
            self.put(shift, Arg::A);
            halves.into_iter().for_each(|(from, to)| self.shift_byte(from, rotate, 1, to));
        } else {
            halves.into_iter().for_each(|(from, to)| self.copy(from, to));
            self.put(Lda, outer);
            for _ in 0..steps {
                self.put(shift, Arg::A);
                halves.into_iter().for_each(|(_, half)| self.put(rotate, half));
            }
        }
        self.copy_cell(work, to);
    }

    fn shift_by_variable(&mut self, binary: Binary, from: Cell, count: Cell, to: Cell) {
        let work = pair(self.code.new_pair());
        self.copy_cell(from, work);
        self.put(Ldy, count[0]);
        if count[1] != ZERO {
            self.put(Lda, count[1]);
            self.act(Action::Unless(Beq, Ldy), Arg::Imm(16));
        }
        self.implied(Tya);
        let (body, done) = (self.new_block(), self.new_block());
        self.end(End::Branch(Bne, [body, done]));
        self.current = body;
        let steps = if binary == Binary::Shl {
            [(Asl, work[0]), (Rol, work[1])]
        } else {
            [(Lsr, work[1]), (Ror, work[0])]
        };
        steps.into_iter().for_each(|(mnemonic, half)| self.put(mnemonic, half));
        self.implied(Dey);
        self.end(End::Branch(Bne, [body, done]));
        self.current = done;
        self.copy_cell(work, to);
    }
}
