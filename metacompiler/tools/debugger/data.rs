//! The views of data: the stack, the registers, variables and memory.

use super::state::State;
use super::{Debugger, command, live};
use crate::foundations::text::Diagnostic;
use crate::stage2::debuginfo::{Generator, Place};
use crate::tools::trace::floats::{FloatStack, float_text, floats_at};

impl State {
    /// The address of a variable, a label, a word's code or `$address`, and the size there if that is known.
    pub fn datum(&self, spec: &str) -> Result<(u16, Option<u16>), Diagnostic> {
        let (trace, memory) = (&self.trace, self.computer.memory());
        let code = || {
            trace.entries_of(spec).first().copied().or(command::address(spec)).map(|address| (address, None))
        };
        let found = trace.data_of(spec, memory).or_else(code);
        found.ok_or_else(|| super::spot::Spot::Word(spec.into()).not_found(trace))
    }

    pub fn print(&self, spec: &str) -> Result<String, Diagnostic> {
        let (address, size) = self.datum(spec)?;
        if self.trace.is_constant(spec, self.computer.memory()) {
            return Ok(format!("{spec} = {}", cell(address)));
        }
        let high = if size == Some(1) { 0 } else { self.computer.peek(address.wrapping_add(1)) };
        let value = u16::from_le_bytes([self.computer.peek(address), high]);
        let is_float = size == Some(4) && FloatStack::new(&self.trace.program.info).is_some();
        let floats = floats_at(self.computer.memory(), address, is_float.into());
        let as_float: String =
            floats.iter().map(|&own| format!(", which as a float are {}", float_text(own))).collect();
        let more = size
            .filter(|&size| size > 2)
            .map(|size| format!(", the first cell of {size} bytes{as_float}"))
            .unwrap_or_default();
        Ok(format!("{spec} = {}, at ${address:04X}{more}", cell(value)))
    }

    pub fn memory_rows(&self, start: u16, size: usize, width: usize) -> Vec<String> {
        let bytes: Vec<_> =
            (start..=u16::MAX).take(size).map(|address| self.computer.peek(address)).collect();
        let row = |(index, bytes): (usize, &[u8])| {
            let digits: String = bytes.iter().map(|byte| format!(" {byte:02X}")).collect();
            let text: String = bytes
                .iter()
                .map(|&byte| if (b' '..=b'~').contains(&byte) { byte.into() } else { '.' })
                .collect();
            format!("{:04X}{digits:1$} {text}", usize::from(start) + index * width, 3 * width)
        };
        bytes.chunks(width).enumerate().map(row).collect()
    }

    /// Bottom first, or why there are none to show.
    pub fn stack(&self) -> Result<Vec<u16>, String> {
        let stack = self.trace.stack.ok_or("is not known in this image")?;
        match stack.depth() {
            depth @ ..0 => Err(format!("has underflowed by {}", -depth)),
            _ => Ok(stack.cells(self.computer.memory())),
        }
    }

    pub fn stack_line(&self) -> String {
        let cells = |cells: Vec<u16>| {
            cells
                .iter()
                .fold(format!("<{}>", cells.len()), |line, cell| format!("{line} {}", cell.cast_signed()))
        };
        self.stack().map_or_else(|why| format!("the data stack {why}"), cells)
    }

    /// The float stack, bottom first, unless it is empty.
    pub fn float_line(&self) -> Option<String> {
        let numbers = FloatStack::new(&self.trace.program.info)?.numbers(self.computer.memory());
        let texts: Vec<String> = numbers.into_iter().map(float_text).collect();
        (!texts.is_empty()).then(|| format!("F: <{}> {}", texts.len(), texts.join(" ")))
    }

    pub fn register_rows(&self) -> Vec<String> {
        let registers = self.computer.registers();
        let flag =
            |(bit, name): (usize, char)| if registers.status.bits() << bit & 0x80 != 0 { name } else { '.' };
        let flags: String = "NV..DIZC".char_indices().map(flag).collect();
        vec![
            format!(
                "A ${:02X}  X ${:02X}  Y ${:02X}",
                registers.accumulator, registers.index_x, registers.index_y
            ),
            format!("PC ${:04X}  S ${:02X}", registers.program_counter, registers.stack_pointer.0),
            format!("P {flags}"),
            format!("cycle {}", self.cycles()),
        ]
    }
}

pub fn cell(value: u16) -> String {
    format!("{} ${value:04X}", value.cast_signed())
}

impl Debugger {
    /// Such code keeps cells in registers, and moves the stack's pointer late.
    pub(super) fn is_in_optimised_code(&self) -> bool {
        let part = self.state.trace.program.part_at(self.focus().address);
        part.is_some_and(|part| matches!(part.generator, Generator::Speed | Generator::Compact))
    }

    /// In optimised code, the registers that hold what the source has on the stack, by the word that made each.
    pub(super) fn stack_notes(&self) -> Vec<String> {
        let State { trace, computer, origins, .. } = &self.state;
        if !self.is_in_optimised_code() {
            return Vec::new();
        }
        let mut rows: Vec<(Option<Place>, String)> = Vec::new();
        for held in live::held(trace, computer, origins) {
            let place = trace.line_at(held.origin).map(|line| line.place);
            let byte = format!(" {}=${:02X}", held.name, held.value);
            match rows.iter_mut().find(|(maker, _)| *maker == place) {
                Some((_, row)) => *row += &byte,
                None => {
                    rows.push((place, format!("`{}`{byte}", place.map_or("", |place| trace.token(place)))))
                }
            }
        }
        let heading = (!rows.is_empty()).then(|| "in registers:".to_owned());
        heading.into_iter().chain(rows.into_iter().map(|(_, row)| row)).collect()
    }
}
