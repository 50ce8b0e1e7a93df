//! One word's code, each instruction beside the Forth word and the line that it was made from.

use std::fmt::{self, Display};

use serde::Serialize;

use super::{Specimen, put};
use crate::foundations::text::Diagnostic;
use crate::stage2::debuginfo::{Disassembler, Word};
use crate::stage2::outputs::hexadecimal;

/// The text shows no more of an instruction's bytes than this.
const MOST_BYTES: usize = 3;

#[derive(Serialize)]
pub struct Listing {
    name: String,
    kind: String,
    source: Option<String>,
    address: u16,
    size: u16,
    data: Option<Data>,
    /// The words that hold a copy of its code.
    inlined_in: Vec<String>,
    code: Vec<Row>,
}

#[derive(Serialize)]
struct Data {
    address: u16,
    size: u16,
}

#[derive(Serialize)]
struct Row {
    address: u16,
    bytes: String,
    instruction: String,
    /// The Forth word that it was made from, and the inlined word that has that in its definition.
    token: Option<String>,
    inlined: Option<String>,
    /// In the listed word's own definition.
    line: Option<usize>,
    text: Option<String>,
}

pub fn listing(specimen: &Specimen, name: &str) -> Result<Listing, Diagnostic> {
    let (trace, info) = (&specimen.trace, specimen.info());
    let word = trace.program.word_named(name).ok_or_else(|| specimen.no_such_word(name))?;
    let row = |(address, instruction, size): (u16, String, usize)| {
        let sites = trace.sites(address);
        let (own, inner) =
            (sites.first().and_then(|site| site.place), sites.last().and_then(|site| site.place));
        let is_forth = inner.is_some_and(|place| !info.files[place.file].is_assembly());
        Row {
            address,
            bytes: hexadecimal(&specimen.memory[address.into()..][..size]),
            instruction,
            token: inner.filter(|_| is_forth).map(|place| trace.token(place).to_owned()),
            inlined: sites.iter().skip(1).next_back().map(|site| site.name.to_owned()),
            line: own.map(|place| place.line),
            text: own
                .and_then(|place| trace.source_line(place.file, place.line))
                .map(|text| text.trim().to_owned()),
        }
    };
    let holds_copy = |host: &&Word| {
        let mut copies = trace.program.lines_of(host).iter().flat_map(|line| trace.program.inlined_at(line));
        copies.any(|(copy, _)| std::ptr::eq(copy, word))
    };
    Ok(Listing {
        name: word.name.clone(),
        kind: word.description(),
        source: specimen.source_of(word),
        address: word.address,
        size: word.size,
        data: word.data.map(|(address, size)| Data { address, size }),
        inlined_in: info.words.iter().filter(holds_copy).map(|host| host.name.clone()).collect(),
        code: instructions(specimen, &specimen.disassembler(), word).into_iter().map(row).collect(),
    })
}

/// The address, text and size of each. Addresses inside the word are offsets from its start.
pub fn instructions(
    specimen: &Specimen,
    disassembler: &Disassembler,
    word: &Word,
) -> Vec<(u16, String, usize)> {
    let code = word.address..word.address.saturating_add(word.size);
    specimen.trace.instructions(disassembler, code.clone(), code).collect()
}

impl Display for Listing {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let source = self.source.as_ref().map(|source| format!(", defined at {source}")).unwrap_or_default();
        put(f, format!("{}: {}{source}", self.name, self.kind))?;
        match self.size {
            0 => writeln!(f, "no code of its own")?,
            size => writeln!(f, "{size} bytes of code at ${:04X}", self.address)?,
        }
        self.data
            .iter()
            .try_for_each(|data| writeln!(f, "{} bytes of data at ${:04X}", data.size, data.address))?;
        if !self.inlined_in.is_empty() {
            put(f, format!("inlined in {}", self.inlined_in.join(" ")))?;
        }
        let origin = |row: &Row| match (&row.token, &row.inlined) {
            (Some(token), Some(word)) => format!("{token} in {word}"),
            (token, _) => token.clone().unwrap_or_default(),
        };
        let widest = |text: &dyn Fn(&Row) -> String| {
            self.code.iter().map(|row| text(row).chars().count()).max().unwrap_or(0).min(28)
        };
        let (code_width, origin_width) = (widest(&|row| row.instruction.clone()), widest(&origin));
        for (index, row) in self.code.iter().enumerate() {
            let before = index.checked_sub(1).map(|index| &self.code[index]);
            let is_new_line = before.is_none_or(|before| before.line != row.line);
            let origin = Some(origin(row))
                .filter(|own| is_new_line || before.is_none_or(|before| origin(before) != *own));
            let source = row
                .line
                .zip(row.text.as_ref())
                .filter(|_| is_new_line)
                .map(|(line, text)| format!("{line:3}  {text}"));
            let (offset, bytes) =
                (row.address - self.address, &row.bytes[..row.bytes.len().min(2 * MOST_BYTES)]);
            let code = format!(
                "{:04X} {:>4}  {bytes:6}  {:code_width$}",
                row.address,
                format!("+{offset}"),
                row.instruction
            );
            let (gap, origin) = (if index == 0 { "\n" } else { "" }, origin.unwrap_or_default());
            f.write_str(gap)?;
            put(f, format!("{code}  {origin:origin_width$} │ {}", source.unwrap_or_default()))?;
        }
        Ok(())
    }
}
