//! One instruction: its operand's syntax allows some modes, the CPU has some of those, and the
//! operand's size picks one.

use super::cursor::Cursor;
use super::expression::Expression;
use super::fault::{Fault, Place, Result};
use super::output::Field;
use super::statement::Assembler;
use super::token::Kind;
use super::value::AddressSize;
use crate::foundations::isa::Mode::{self, *};
use crate::foundations::isa::{Cpu, Mnemonic, encode};
use crate::foundations::text::Diagnostic;

/// The instruction set that the source has chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Processor {
    Nmos,
    /// The 65SC02: a 65C02 without `wai`, `stp` and the instructions that name a bit.
    EarlyCmos,
    Cmos,
}

impl Processor {
    pub fn of(cpu: Cpu) -> Self {
        if cpu == Cpu::Nmos { Self::Nmos } else { Self::Cmos }
    }

    fn cpu(self) -> Cpu {
        if self == Self::Nmos { Cpu::Nmos } else { Cpu::Cmos }
    }

    pub fn has(self, mnemonic: Mnemonic) -> bool {
        let is_late = || {
            matches!(mnemonic, Mnemonic::Wai | Mnemonic::Stp)
                || mnemonic.to_string().ends_with(|last: char| last.is_ascii_digit())
        };
        mnemonic.exists_on(self.cpu()) && !(self == Self::EarlyCmos && is_late())
    }
}

struct Operand {
    /// The modes that are written this way, shortest first.
    modes: &'static [Mode],
    value: Option<Expression>,
    /// The size that `a:` or `z:` demands.
    forced: Option<AddressSize>,
}

impl Assembler<'_> {
    pub fn instruction(&mut self, mnemonic: Mnemonic, line: &mut Cursor) -> Result<()> {
        let start = line.take().place;
        let location = self.output.here(start)?;
        if let Some(opcode) = encode(self.processor.cpu(), mnemonic, ZeroPageRelative) {
            self.bit_branch(opcode, line)?;
        } else {
            let operand = self.operand(line)?;
            let (mode, opcode) = self.choose(mnemonic, &operand, line.since(start))?;
            self.output.reserve(1, start)?[0] = opcode;
            if let Some(value) = operand.value {
                let field = match mode.operand_size() {
                    _ if mode == Relative => Field::Branch,
                    1 => Field::Byte,
                    _ => Field::Word,
                };
                self.output.emit(field, value)?;
            }
        }
        self.output.instructions.push((location, line.since(start)));
        line.expect_end()
    }

    fn bit_branch(&mut self, opcode: u8, line: &mut Cursor) -> Result<()> {
        self.output.reserve(1, line.place())?[0] = opcode;
        let address = self.expression(line)?;
        self.output.emit(Field::Byte, address)?;
        line.expect(Kind::Comma, "`,` and a branch target")?;
        let target = self.expression(line)?;
        self.output.emit(Field::Branch, target)
    }

    fn operand(&mut self, line: &mut Cursor) -> Result<Operand> {
        let forced = if line.eat(Kind::ForceAbsolute) {
            Some(AddressSize::Absolute)
        } else {
            line.eat(Kind::ForceZeroPage).then_some(AddressSize::ZeroPage)
        };
        let (value, modes): (_, &[Mode]) = if forced.is_some() {
            (Some(self.expression(line)?), direct_modes(line)?)
        } else if line.at_end() {
            (None, &[Implied, Accumulator])
        } else if line.eat(Kind::A) {
            (None, &[Accumulator])
        } else if line.eat(Kind::Hash) {
            (Some(self.expression(line)?), &[Immediate])
        } else if line.eat(Kind::Open) {
            (Some(self.expression(line)?), indirect_modes(line)?)
        } else {
            (Some(self.expression(line)?), direct_modes(line)?)
        };
        Ok(Operand { modes, value, forced })
    }

    /// The shortest mode if the operand is known to lie in the zero page, otherwise the longest.
    fn choose(&mut self, mnemonic: Mnemonic, operand: &Operand, place: Place) -> Result<(Mode, u8)> {
        let cpu = self.processor.cpu();
        let allowed = |mode: &&Mode| match operand.forced {
            Some(AddressSize::ZeroPage) => mode.operand_size() == 1 && **mode != Relative,
            Some(_) => mode.operand_size() == 2,
            None => true,
        };
        let mut choices = operand
            .modes
            .iter()
            .filter(allowed)
            .filter_map(|&mode| Some((mode, encode(cpu, mnemonic, mode)?)));
        let shortest = choices.next().ok_or_else(|| no_such_mode(cpu, mnemonic, operand, place))?;
        let (Some(longer), Some(value)) = (choices.next(), &operand.value) else { return Ok(shortest) };
        Ok(match self.symbols.evaluate(value)?.size() {
            // No mode is long enough for `Long`, and ca65 then rules none out.
            Some(AddressSize::ZeroPage | AddressSize::Long) => shortest,
            _ => longer,
        })
    }
}

/// Reads what follows a plain address.
fn direct_modes(line: &mut Cursor) -> Result<&'static [Mode]> {
    if !line.eat(Kind::Comma) {
        Ok(&[ZeroPage, Absolute, Relative])
    } else if line.eat(Kind::X) {
        Ok(&[ZeroPageX, AbsoluteX])
    } else {
        line.expect(Kind::Y, "`x` or `y`")?;
        Ok(&[ZeroPageY, AbsoluteY])
    }
}

/// Reads what follows `(` and an address.
fn indirect_modes(line: &mut Cursor) -> Result<&'static [Mode]> {
    if line.eat(Kind::Comma) {
        line.expect(Kind::X, "`x`")?;
        line.expect(Kind::Close, "`)`")?;
        return Ok(&[IndirectX, AbsoluteIndirectX]);
    }
    line.expect(Kind::Close, "`)`")?;
    if line.eat(Kind::Comma) {
        line.expect(Kind::Y, "`y`")?;
        return Ok(&[IndirectY]);
    }
    if !line.at_end() {
        let error = Diagnostic::error("an operand that starts with `(` is indirect, so it must end here");
        return Err(line.place().blame(error.help("put `0+` before the parenthesis")));
    }
    Ok(&[ZeroPageIndirect, Indirect])
}

fn no_such_mode(cpu: Cpu, mnemonic: Mnemonic, operand: &Operand, place: Place) -> Fault {
    let on = |cpu| operand.modes.iter().any(|&mode| encode(cpu, mnemonic, mode).is_some());
    if !on(cpu) && on(Cpu::Cmos) {
        place.error(format!("only the 65C02 has `{mnemonic}` in this addressing mode"))
    } else {
        place.error(format!("`{mnemonic}` does not have this addressing mode"))
    }
}
