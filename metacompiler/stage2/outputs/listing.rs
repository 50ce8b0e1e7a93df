//! The listing: every byte of ROM that is in use, as code beside its source or as data.

use std::collections::HashMap;
use std::fmt::Write;

use super::printable;
use crate::stage2::debuginfo::{DebugInfo, Disassembler, Kind, Line, Place, Word};
use crate::stage2::image::Area;
use crate::stage2::object::Symbols;

const DATA_PER_ROW: usize = 16;
const CODE_PER_ROW: usize = 3;
/// A source line is cut short after this many characters.
const LONGEST_SOURCE: usize = 200;

struct Lister<'a> {
    info: &'a DebugInfo,
    memory: &'a [u8],
    disassembler: Disassembler<'a>,
    /// The lines of each file.
    sources: Vec<Vec<&'a str>>,
    words: HashMap<u16, &'a Word>,
    /// The file and line that were last shown.
    shown: Option<(usize, usize)>,
    text: String,
}

pub fn listing(symbols: &Symbols) -> String {
    let memory = [&vec![0; symbols.image.address.into()][..], &symbols.image.bytes].concat();
    let info = &symbols.debug;
    let with_code = info.words.iter().filter(|word| word.kind != Kind::Synonym);
    let mut lister = Lister {
        info,
        memory: &memory,
        disassembler: Disassembler::new(info, symbols.cpu, &memory),
        sources: info.files.iter().map(|file| file.text.lines().collect()).collect(),
        words: with_code.map(|word| (word.address, word)).collect(),
        shown: None,
        text: format!("; The ROM for board {}\n", symbols.board),
    };
    symbols.areas.iter().for_each(|area| lister.area(area));
    lister.text
}

impl Lister<'_> {
    fn put(&mut self, row: &str) {
        let _ = writeln!(self.text, "{}", printable(row.trim_end()));
    }

    fn area(&mut self, area: &Area) {
        let _ = writeln!(self.text, "\n; ---- {} ----", super::printable(area.what.name()));
        let (mut at, end) = (usize::from(area.start), usize::from(area.start) + area.size as usize);
        while at < end {
            self.heading(at as u16);
            let code = self.info.line_at(at as u16).and_then(|line| self.code(at as u16, line));
            at += code.unwrap_or_else(|| self.data(at, end));
        }
    }

    fn heading(&mut self, address: u16) {
        if let Some(word) = self.words.get(&address) {
            self.text.push('\n');
            self.put(&format!("{:46}; {}", format!("{}:", word.name), word.description()));
            self.shown = None;
        } else if let Some(name) = self.disassembler.names.code_at(address) {
            self.put(&format!("{name}:"));
        }
    }

    /// Shows an instruction, and gives its size.
    fn code(&mut self, address: u16, line: &Line) -> Option<usize> {
        let instruction = self.disassembler.instruction(address, 0..0)?;
        let own = line.inlined.map_or(line.place, |inlined| inlined.call);
        let file = &self.info.files[own.file].name;
        let comment = if self.info.files[own.file].is_assembly() {
            format!("; {file}:{}  {}", own.line, self.source_line(own).trim())
        } else {
            if self.shown.replace((own.file, own.line)) != Some((own.file, own.line)) {
                let source: String = self.source_line(own).trim().chars().take(LONGEST_SOURCE).collect();
                self.put(&format!("; {file}:{}  {source}", own.line));
            }
            Some(line).filter(|line| line.address == address).map_or(String::new(), |line| self.origin(line))
        };
        let code = &self.memory[address.into()..][..instruction.size];
        let (first, rest) = code.split_at(code.len().min(CODE_PER_ROW));
        self.put(&format!("{address:04X}  {:8}  {:29} {comment}", bytes(first), instruction.text));
        for (index, row) in rest.chunks(DATA_PER_ROW).enumerate() {
            let at = usize::from(address) + CODE_PER_ROW + index * DATA_PER_ROW;
            self.put(&format!("{at:04X}  {}", bytes(row)));
        }
        Some(instruction.size)
    }

    /// The Forth word that a stretch of code was made from.
    fn origin(&self, line: &Line) -> String {
        let Place { column, length, .. } = line.place;
        let word: String = self.source_line(line.place).chars().skip(column - 1).take(length).collect();
        match line.inlined {
            Some(inlined) => format!("; {word}  (in {})", self.info.words[inlined.word].name),
            None => format!("; {word}"),
        }
    }

    fn source_line(&self, place: Place) -> &str {
        self.sources[place.file].get(place.line - 1).copied().unwrap_or_default()
    }

    /// Shows a row of data, up to the next code or name, and gives its size.
    fn data(&mut self, start: usize, end: usize) -> usize {
        let goes_on = |&at: &usize| {
            self.info.line_at(at as u16).is_none() && self.disassembler.names.code_at(at as u16).is_none()
        };
        let size = 1 + (start + 1..end.min(start + DATA_PER_ROW)).take_while(goes_on).count();
        let row = &self.memory[start..start + size];
        let shown = |&byte: &u8| if byte.is_ascii_graphic() || byte == b' ' { byte.into() } else { '.' };
        let text: String = row.iter().map(shown).collect();
        let text = if size > CODE_PER_ROW { format!("|{text}|") } else { String::new() };
        self.put(&format!("{start:04X}  {:47}  {text}", bytes(row)));
        size
    }
}

fn bytes(row: &[u8]) -> String {
    row.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
}
