//! The views of code: source, disassembly and the calls in progress.

use super::Debugger;
use super::row::Row;
use super::spot::Spot;
use crate::foundations::text::Diagnostic;
use crate::stage2::debuginfo::Place;
use crate::tools::trace::bytes_of;

/// Code is decoded from the start of its routine only if that is no further back than this.
const LONGEST_RUN_UP: u16 = 0x1000;

impl Debugger {
    /// Where the run is: a line of source with the next word marked, or else an instruction.
    pub fn position(&self) -> Vec<String> {
        let focus = self.focus();
        let is_forth = |place: &Place| {
            !self.state.trace.program.info.files.get(place.file).is_some_and(|file| file.is_assembly())
        };
        let rows = match focus.place.filter(is_forth) {
            Some(place) => self.source_rows(place.file, place.line, 1),
            None => self.code_rows(self.code_address(), 1),
        };
        rows.iter().map(Row::plain).collect()
    }

    pub(super) fn list(&self, spec: Option<&str>, height: usize) -> Result<Vec<Row>, Diagnostic> {
        let trace = &self.state.trace;
        let line = |place: Place| (place.file, place.line);
        let found = match spec.map(|spec| Spot::parse(spec, trace)).transpose()? {
            None => self.focus().place.map(line),
            Some(Spot::Line { file, line }) => trace.source_line(file, line).map(|_| (file, line)),
            Some(spot) => {
                let sites = trace.sites(spot.address(trace).ok_or_else(|| spot.not_found(trace))?);
                let site = sites.get(spot.level(&sites).unwrap_or(0));
                site.and_then(|site| {
                    if let Spot::Word(_) = spot { site.definition.or(site.place) } else { site.place }
                })
                .map(line)
            }
        };
        let (file, line) = found.ok_or_else(|| Diagnostic::error("there is no source for that place"))?;
        Ok(self.source_rows(file, line, height))
    }

    /// As many lines as fit, round this one.
    pub(super) fn source_rows(&self, file: usize, line: usize, height: usize) -> Vec<Row> {
        let (trace, current) = (&self.state.trace, self.focus().place.filter(|place| place.file == file));
        let last = (line..line + height)
            .take_while(|&line| trace.source_line(file, line).is_some())
            .last()
            .unwrap_or(line);
        let first =
            line.saturating_sub(height.saturating_sub(1) / 2).min((last + 1).saturating_sub(height)).max(1);
        let lines_of = |spot: &Spot| match *spot {
            Spot::Line { file, line } => Some((file, line)),
            _ => {
                let sites = trace.sites(spot.address(trace)?);
                let site = sites.get(spot.level(&sites).unwrap_or(0))?;
                let place = if let Spot::Word(_) = spot { site.definition } else { site.place };
                place.map(|place| (place.file, place.line))
            }
        };
        let broken: Vec<_> = self.points.spots().filter_map(lines_of).collect();
        let row = |number: usize| {
            let (text, current) =
                (trace.source_line(file, number)?, current.filter(|place| place.line == number));
            Some(Row {
                margin: format!("{number:3}"),
                text: text.to_owned(),
                is_current: current.is_some(),
                has_breakpoint: broken.contains(&(file, number)),
                highlight: current.map(|place| bytes_of(place, text)).unwrap_or_default(),
            })
        };
        (first..first + height).map_while(row).collect()
    }

    /// That of the selected word, unless the CPU is half way through one of its tokens.
    pub(super) fn code_address(&self) -> u16 {
        let is_between = self.selected == 0 && !self.state.trace.calls.arrived;
        if is_between { self.state.computer.program_counter() } else { self.focus().address }
    }

    /// A word is shown whole.
    pub(super) fn disassemble(&self, spec: Option<&str>, height: usize) -> Result<Vec<Row>, Diagnostic> {
        let trace = &self.state.trace;
        let Some(spec) = spec else { return Ok(self.code_rows(self.code_address(), height)) };
        let spot = Spot::parse(spec, trace)?;
        let address = spot.address(trace).ok_or_else(|| spot.not_found(trace))?;
        Ok(match trace.routine_at(address) {
            Some((_, code))
                if matches!(spot, Spot::Word(_)) && code.start == address && trace.program.has_words() =>
            {
                self.rows_in(code, usize::MAX)
            }
            _ => self.rows_in(address..u16::MAX, height),
        })
    }

    /// As many instructions as fit, round the one at this address.
    pub(super) fn code_rows(&self, address: u16, height: usize) -> Vec<Row> {
        let trace = &self.state.trace;
        let start = trace
            .routine_at(address)
            .map(|(_, code)| code.start)
            .filter(|start| address - start <= LONGEST_RUN_UP);
        let disassembler = trace.disassembler(self.state.computer.memory());
        let earlier: Vec<_> =
            trace.instructions(&disassembler, start.unwrap_or(address)..address, 0..0).collect();
        let is_in_step =
            earlier.last().is_some_and(|(at, _, size)| usize::from(*at) + size == usize::from(address));
        let first =
            earlier.iter().rev().take(height.saturating_sub(1) / 2).next_back().filter(|_| is_in_step);
        self.rows_in(first.map_or(address, |first| first.0)..u16::MAX, height)
    }

    fn rows_in(&self, code: std::ops::Range<u16>, most: usize) -> Vec<Row> {
        let (trace, current) = (&self.state.trace, self.code_address());
        let disassembler = trace.disassembler(self.state.computer.memory());
        let broken: Vec<_> = self.points.spots().filter_map(|spot| spot.address(trace)).collect();
        let row = |(address, text, _): (u16, String, usize)| {
            let label =
                disassembler.names.code_at(address).map(|name| format!("{name}: ")).unwrap_or_default();
            let (margin, is_current) = (format!("{address:04X}"), address == current);
            Row {
                margin,
                text: label + &text,
                is_current,
                has_breakpoint: broken.contains(&address),
                highlight: 0..0,
            }
        };
        trace.instructions(&disassembler, code, 0..0).take(most).map(row).collect()
    }

    pub(super) fn call_rows(&self) -> Vec<Row> {
        let row = |(index, word)| Row {
            margin: format!("{index}"),
            text: self.state.trace.describe(word),
            is_current: index == self.selected,
            ..Row::default()
        };
        self.backtrace().iter().enumerate().map(row).collect()
    }
}
