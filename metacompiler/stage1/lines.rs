//! Feeding lines to the kernel, and keeping track of the word it is at.

use std::ops::Range;
use std::sync::Arc;

use super::Host;
use super::faults::Failure;
use super::hooks::{Resume, Served};
use super::target::Loan;
use crate::foundations::text::{Diagnostic, Source, Span};
use crate::target::system::File;

/// Places in the source that a diagnostic may need.
#[derive(Clone, Default)]
pub struct Places {
    /// The file that the host itself is about to include.
    pub requested: Option<File>,
    /// Where in the target the innermost file's line is.
    line_address: u16,
    /// Free memory that holds that line, if it is too long for the kernel's buffer.
    pub long_line: Option<Loan>,
    /// The last word of a file that the interpreter began on.
    pub token: Option<Span>,
    /// The last word that it began on anywhere, which may be in a string given to EVALUATE.
    pub culprit: String,
    /// The word that left the deepest cell now on the data stack.
    pub first_push: Option<Span>,
    /// The word that made each entry of the control-flow stack.
    pub structures: Vec<Option<Span>>,
    /// The word that made each push that the compiler holds back, oldest first.
    pub held: Vec<Option<Span>>,
    /// Every file that has been opened, and whether it is the system's.
    pub files: Vec<(Arc<Source>, bool)>,
}

impl Host<'_> {
    pub(super) fn token(&self) -> Option<Span> {
        self.places.token.clone()
    }

    fn reading_file(&self) -> bool {
        self.target.cell(self.at.source_id).cast_signed() > 0
    }

    fn line_range(&self) -> Option<Range<usize>> {
        let frame = self.frames.last()?;
        frame.file.source.line_range(frame.line.checked_sub(1)?)
    }

    /// The place of text in the target, if it lies in the innermost file's line.
    pub(super) fn span_of(&self, address: u16, length: u16) -> Option<Span> {
        let line = self.line_range()?;
        let start = line.start + usize::from(address.checked_sub(self.places.line_address)?);
        let end = start + usize::from(length);
        (end <= line.end).then_some(self.frames.last()?.file.source.span(start..end))
    }

    /// What has not been parsed of the line, if the input source is a file.
    pub(super) fn rest_of_line(&self) -> Option<Span> {
        let parsed = self.target.cell(self.at.to_in);
        let length = self.target.cell(self.at.source_length).checked_sub(parsed)?;
        self.span_of(self.places.line_address.checked_add(parsed)?, length).filter(|_| self.reading_file())
    }

    pub(super) fn note_token(&mut self) -> Served {
        let open = usize::from(self.target.peek(self.at.open_structures));
        let previous = self.token();
        if let Some(frame) = self.frames.last_mut() {
            frame.conditions.resize(self.target.peek(self.at.open_conditions).into(), previous.clone());
        }
        self.places.structures.resize(open, previous.clone());
        self.places.culprit = self.target.string(0);
        if let Some(span) = self.span_of(self.target.pick(1), self.target.pick(0)) {
            self.places.token = Some(span);
        }
        self.mark_token(previous);
        if self.target.depth() == 2 {
            self.places.first_push = self.token();
        }
        Ok(Resume::Proceed)
    }

    pub(super) fn refill(&mut self) -> Served {
        let reading_file = self.reading_file();
        let Some(frame) = self.frames.last_mut().filter(|_| reading_file) else { return Ok(Resume::Proceed) };
        if frame.file.source.line_range(frame.line).is_none() {
            return Ok(Resume::Proceed);
        }
        frame.line += 1;
        self.present_line()?;
        self.target.set_cell(self.at.to_in, 0);
        self.target.push(u16::MAX);
        Ok(Resume::Return)
    }

    /// The kernel has gone back to an earlier source, or an earlier line of this one.
    pub(super) fn source_restored(&mut self) -> Served {
        let wanted = self.target.cell(self.at.source_line);
        let reading_file = self.reading_file();
        if let Some(frame) = self.frames.last_mut() {
            // The kernel counts lines in 16 bits.
            let distance = wanted.wrapping_sub(frame.line as u16).cast_signed();
            if reading_file {
                frame.line = frame.line.saturating_add_signed(distance.into());
            }
            self.present_line()?;
        }
        Ok(Resume::Proceed)
    }

    /// Puts the innermost file's line where the kernel can read it.
    fn present_line(&mut self) -> Result<(), Failure> {
        let (Some(frame), Some(range)) = (self.frames.last(), self.line_range()) else { return Ok(()) };
        let (source, number) = (frame.file.source.clone(), frame.line);
        let line = source.text()[range.clone()].as_bytes();
        let address = if line.len() <= self.at.line_size.into() {
            self.release_long_line();
            self.target.write(self.at.line_buffer, line);
            self.at.line_buffer
        } else if self.places.long_line.is_some() && self.holds(self.places.line_address, line) {
            self.places.line_address
        } else {
            self.release_long_line();
            let Some(address) = self.spare_memory(line.len()) else {
                return Err(
                    self.locate(line_too_long(line.len()), Some(source.span(range.start..range.start)))
                );
            };
            self.places.long_line = Some(self.target.lend(address, line));
            address
        };
        self.places.line_address = address;
        if self.reading_file() {
            self.target.set_cell(self.at.source_address, address);
            self.target.set_cell(self.at.source_length, line.len() as u16);
            self.target.set_cell(self.at.source_line, number as u16);
        }
        Ok(())
    }

    fn holds(&self, address: u16, line: &[u8]) -> bool {
        u16::try_from(line.len()).is_ok_and(|length| self.target.bytes(address, length) == line)
    }

    pub(super) fn release_long_line(&mut self) {
        if let Some(loan) = self.places.long_line.take() {
            self.target.take_back(loan);
        }
    }

    pub(super) fn line_length(&self) -> usize {
        self.line_range().map_or(0, |range| range.len())
    }
}

pub fn line_too_long(length: usize) -> Diagnostic {
    Diagnostic::error(format!("this line of {length} bytes is too long for the memory that is left"))
        .note("a line of over 255 bytes is held in the board's free memory while it is read")
        .help("split the line")
}
