//! The directives that lay down data.

use super::cursor::Cursor;
use super::fault::{Place, Result};
use super::output::Field;
use super::statement::Assembler;
use super::token::Kind;

impl Assembler<'_> {
    /// A list of values, among which `.byte` also takes strings.
    pub fn values(&mut self, field: Field, line: &mut Cursor) -> Result<()> {
        loop {
            if field == Field::Byte && matches!(line.peek(), Kind::String(_)) {
                self.text(line)?;
            } else {
                let expression = self.expression(line)?;
                self.output.emit(field, expression)?;
            }
            if !line.eat(Kind::Comma) {
                return Ok(());
            }
        }
    }

    /// A list of strings, with one zero after the last.
    pub fn asciiz(&mut self, line: &mut Cursor) -> Result<()> {
        self.text(line)?;
        while line.eat(Kind::Comma) {
            self.text(line)?;
        }
        self.output.reserve(1, line.place())?;
        Ok(())
    }

    pub fn reserve(&mut self, line: &mut Cursor) -> Result<()> {
        let place = line.place();
        let count = self.constant_in(line, 0..=0xffff, "a size")?;
        self.fill(count as usize, place, line)
    }

    pub fn align(&mut self, line: &mut Cursor) -> Result<()> {
        let place = line.place();
        let alignment = self.constant_in(line, 1..=0x1_0000, "an alignment")? as u32;
        if !alignment.is_power_of_two() {
            return Err(line
                .since(place)
                .error(format!("an alignment must be a power of two, not {alignment}")));
        }
        let gap = self.output.demand_alignment(alignment, place)?;
        self.fill(gap, place, line)
    }

    /// Adds `count` copies of the byte after a comma, or else of zero.
    fn fill(&mut self, count: usize, place: Place, line: &mut Cursor) -> Result<()> {
        let fill = if line.eat(Kind::Comma) { self.constant_in(line, 0..=0xff, "a fill byte")? } else { 0 };
        self.output.reserve(count, place)?.fill(fill as u8);
        Ok(())
    }

    fn text(&mut self, line: &mut Cursor) -> Result<()> {
        let place = line.place();
        let text = self.input.names.text(line.string()?);
        self.output.reserve(text.len(), place)?.copy_from_slice(text.as_bytes());
        Ok(())
    }
}
