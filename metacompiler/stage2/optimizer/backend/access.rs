//! Selection for loads and stores.

use super::code::Arg;
use super::select::{Selector, pair, reg_at};
use crate::foundations::isa::Cpu;
use crate::foundations::isa::Mnemonic::*;
use crate::stage2::optimizer::ir::{Access, Binary, Inst, Value, Width};
use crate::stage2::optimizer::range::Range;

impl Selector<'_> {
    pub fn access(&mut self, inst: &Inst, Access { width, table }: Access) {
        let (stored, offset) = (inst.args.get(2).map(|&value| self.cell(value)), self.cell(inst.args[1])[0]);
        let offsets = self.range(inst.args[1]).binary(Binary::And, Range::exactly(0xff));
        let (first, last) = self.range(inst.args[0]).binary(Binary::Add, offsets).unsigned();
        // The result may share the pointer's registers, so it waits elsewhere.
        let mut loaded = pair(self.code.new_pair());
        for half in 0..=width.extra() {
            let span = u16::try_from(last + i64::from(half)).ok().map(|last| (first as u16 + half, last));
            let span = span.filter(|&(first, last)| {
                last - first < u16::MAX && self.runtime.is_memory(first, last - first + 1)
            });
            let memory = span.filter(|(first, last)| first == last).or(table).or(span);
            let is_exposed =
                self.runtime.cpu == Cpu::Nmos && stored.is_some() && width == Width::Byte && memory.is_none();
            let pointer = is_exposed.then(|| self.unindexed(inst.args[0], offset)).flatten();
            stored.into_iter().for_each(|value| self.put(Lda, value[usize::from(half)]));
            let place = pointer.unwrap_or_else(|| self.place(inst.args[0], offset, half as u8));
            self.put(if stored.is_some() { Sta } else { Lda }, place);
            self.code.blocks[self.current]
                .instrs
                .last_mut()
                .into_iter()
                .for_each(|instr| instr.memory = memory);
            if stored.is_none() {
                self.put(Sta, loaded[usize::from(half)]);
            }
        }
        if width == Width::Byte {
            loaded[1] = Arg::Imm(0);
        }
        inst.results.iter().for_each(|&result| self.copy_cell(loaded, self.home(result)));
    }

    /// The operand for a byte that may go to a device, unless its address is a constant.
    fn unindexed(&mut self, base: Value, offset: Arg) -> Option<Arg> {
        match (base, offset) {
            (Value::Const(_), Arg::Imm(_)) => None,
            (Value::Var(var), Arg::Imm(0)) => Some(Arg::Unindexed(self.homes[var.index()])),
            _ => {
                let (base, sum) = (self.cell(base), self.code.new_pair());
                self.implied(Clc);
                for (half, addend) in [offset, Arg::Imm(0)].into_iter().enumerate() {
                    self.put(Lda, base[half]);
                    self.put(Adc, addend);
                    self.put(Sta, pair(sum)[half]);
                }
                Some(Arg::Unindexed(sum))
            }
        }
    }

    /// The operand for one byte of an access, with Y made ready for it, so that it can be moved by itself.
    fn place(&mut self, base: Value, offset: Arg, half: u8) -> Arg {
        let base = match base {
            Value::Var(var) => self.homes[var.index()],
            Value::Const(base) => {
                let base = base.wrapping_add(half.into());
                let Arg::Imm(offset) = offset else {
                    self.put(Ldy, offset);
                    return Arg::MemoryY(base);
                };
                let address = base.wrapping_add(offset.into());
                return if self.runtime.storage.private.contains(&address) {
                    Arg::Reg(reg_at(self.runtime, address))
                } else if self.runtime.is_memory(address, 1) {
                    Arg::Memory(address)
                } else {
                    Arg::Device(address)
                };
            }
        };
        match (offset, half) {
            (Arg::Imm(0), 0) if self.runtime.cpu == Cpu::Cmos => return Arg::Pointer(base),
            (Arg::Imm(offset), _) => self.put(Ldy, Arg::Imm(offset.wrapping_add(half))),
            _ => {
                self.put(Ldy, offset);
                (0..half).for_each(|_| self.implied(Iny));
            }
        }
        Arg::PointerY(base)
    }
}
