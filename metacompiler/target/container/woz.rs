//! Lines to type at WozMon: `0300: A9 00` stores bytes, and `0300R` runs them.

use super::{Flaw, Piece, Program};
use crate::foundations::text::Source;

/// WozMon takes at most 127 characters in a line.
const BYTES_IN_LINE: usize = 32;

/// Every line has its address, so that a lost one spoils no other.
pub fn write(program: &Program) -> String {
    let mut text = String::new();
    for piece in &program.pieces {
        for (address, bytes) in
            piece.region().addresses().step_by(BYTES_IN_LINE).zip(piece.bytes.chunks(BYTES_IN_LINE))
        {
            text += &format!("{address:04X}:");
            text.extend(bytes.iter().map(|byte| format!(" {byte:02X}")));
            text += "\r\n";
        }
    }
    text + &format!("{:04X}R\r\n", program.entry)
}

/// Gives `None` unless the file is text that begins with such a line.
pub fn read(file: &[u8]) -> Option<Result<Program, Flaw>> {
    let source = Source::decode("", file).ok()?;
    let lines = source.line_ranges().map(|range| source.text()[range].trim()).zip(1..);
    let mut lines = lines.filter(|(line, _)| !line.is_empty()).peekable();
    hexadecimal(lines.peek()?.0.split(':').next()?)?;
    let mut pieces = Vec::new();
    for (line, number) in lines {
        if let Some(entry) = line.strip_suffix(['R', 'r']).and_then(hexadecimal) {
            return Some(Ok(Program { pieces, entry }));
        } else if store(line, &mut pieces).is_none() {
            return Some(Err(format!(
                "has something other than an address, a colon and bytes in line {number}"
            )));
        }
    }
    Some(Err("is cut short: it has no line such as `0300R` that starts the program".into()))
}

fn store(line: &str, pieces: &mut Vec<Piece>) -> Option<()> {
    let (address, bytes) = line.split_once(':').unwrap_or((line, ""));
    let next = pieces.last().map(|last| last.region().end());
    if !address.trim().is_empty() && hexadecimal(address).map(u32::from) != next || next.is_none() {
        pieces.push(Piece { address: hexadecimal(address)?, bytes: Vec::new() });
    }
    let bytes = bytes.split_whitespace().map(|byte| u8::try_from(hexadecimal(byte)?).ok());
    pieces.last_mut()?.bytes.extend(bytes.collect::<Option<Vec<_>>>()?);
    Some(())
}

fn hexadecimal(text: &str) -> Option<u16> {
    u16::from_str_radix(text.trim(), 16).ok()
}
