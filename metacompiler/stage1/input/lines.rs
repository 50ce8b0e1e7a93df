//! Feeding lines to the kernel, and keeping track of the word it is at.

use std::ops::Range;

use super::files::{LINE_ADDRESS, Sources};
use crate::foundations::text::Diagnostic;
use crate::stage1::machine::{Cell, Machine, Region};
use crate::stage1::program::Place;

const LONGEST_LINE: usize = 60_000;

fn is_reading_file(machine: &Machine) -> bool {
    machine.cell(machine.at.source_id).value.cast_signed() > 0
}

impl Sources {
    fn line_range(&self) -> Option<Range<usize>> {
        let frame = self.frames.last()?;
        frame.file.source.line_range(frame.line.checked_sub(1)?)
    }

    /// The place of text in the target, if it lies in the innermost file's line.
    pub fn place_of(&self, text: Cell, length: u16) -> Option<Place> {
        let line = self.line_range().filter(|_| text.item() == Some(self.line))?;
        let start = line.start + usize::from(text.value.checked_sub(LINE_ADDRESS)?);
        let end = start + usize::from(length);
        (end <= line.end).then_some(Place {
            file: self.frames.last()?.index,
            start: start as u32,
            end: end as u32,
        })
    }

    /// The place of the string that has `index` cells above it, or else of the word being interpreted.
    pub fn place_of_string(&self, machine: &Machine, index: u8) -> Option<Place> {
        self.place_of(machine.pick(index.wrapping_add(1)), machine.pick(index).value).or(self.token)
    }

    /// What has not been parsed of the line, if the input source is a file.
    pub fn rest_of_line(&self, machine: &Machine) -> Option<Place> {
        let parsed = machine.cell(machine.at.to_in).value;
        let length = machine.cell(machine.at.source_length).value.checked_sub(parsed)?;
        let rest = Cell::pointer(self.line, LINE_ADDRESS.checked_add(parsed)?);
        self.place_of(rest, length).filter(|_| is_reading_file(machine))
    }

    /// The interpreter has gone on to the word that is on the stack.
    pub fn note_token(&mut self, machine: &mut Machine) {
        if let Some(frame) = self.frames.last_mut() {
            frame.conditions.resize(machine.peek(machine.at.open_conditions).into(), self.token);
        }
        self.structures.resize(machine.peek(machine.at.open_structures).into(), self.token);
        self.culprit = machine.string(0);
        self.token = self.place_of_string(machine, 0);
        if machine.depth() == 2 {
            self.first_push = self.token;
        }
    }

    /// Gives the kernel the next line of the file, if it is reading one and that has more.
    pub fn refill(&mut self, machine: &mut Machine) -> Result<bool, Diagnostic> {
        let has_more = |frame: &&mut super::files::Frame| frame.file.source.line_range(frame.line).is_some();
        let Some(frame) = self.frames.last_mut().filter(|_| is_reading_file(machine)).filter(has_more) else {
            return Ok(false);
        };
        frame.line += 1;
        self.present_line(machine)?;
        machine.set_cell(machine.at.to_in, 0);
        Ok(true)
    }

    /// The interpreter has nothing to do in them.
    pub fn skip_empty_lines(&mut self) {
        let Some(frame) = self.frames.last_mut() else { return };
        while frame.file.source.line_range(frame.line).is_some_and(|line| line.is_empty()) {
            frame.line += 1;
        }
    }

    /// The kernel has gone back to an earlier source, or an earlier line of this one.
    pub fn restore_line(&mut self, machine: &mut Machine) -> Result<(), Diagnostic> {
        if let Some(frame) = self.frames.last_mut().filter(|_| is_reading_file(machine)) {
            // The kernel counts lines in 16 bits.
            let distance = machine.cell(machine.at.source_line).value.wrapping_sub(frame.line as u16);
            frame.line = frame.line.saturating_add_signed(distance.cast_signed().into());
        }
        self.present_line(machine)
    }

    /// Puts the innermost file's line where the kernel can read it.
    fn present_line(&mut self, machine: &mut Machine) -> Result<(), Diagnostic> {
        let (Some(frame), Some(range)) = (self.frames.last(), self.line_range()) else { return Ok(()) };
        let line = &frame.file.source.text()[range.clone()];
        if line.len() > LONGEST_LINE {
            let error =
                format!("this line has {} bytes, and a line may have at most {LONGEST_LINE}", line.len());
            let start = Place { file: frame.index, start: range.start as u32, end: range.start as u32 };
            return Err(self.locate(Diagnostic::error(error), Some(start)).help("split the line"));
        }
        let text = self.lend_text(machine, line.as_bytes());
        if is_reading_file(machine) {
            machine.set_cell(machine.at.source_address, text);
            machine.set_cell(machine.at.source_length, line.len() as u16);
            machine.set_cell(machine.at.source_line, frame.line as u16);
        }
        Ok(())
    }

    /// Puts a text in the place of the line, and gives its address.
    pub fn lend_text(&self, machine: &mut Machine, text: &[u8]) -> Cell {
        machine.memory.set_all(Region::Line.storage().start, text.iter().copied().take(LONGEST_LINE));
        Cell::pointer(self.line, LINE_ADDRESS)
    }
}
