//! Commodore's program file: a load address, a line of BASIC, and the loader.

use super::{Flaw, Program, loader};
use crate::foundations::text::Diagnostic;
use crate::target::board::Loaded;

const SYS: u8 = 0x9E;

pub fn write(loaded: &Loaded, program: &Program) -> Result<Vec<u8>, Diagnostic> {
    let bytes = loader::packed(&loader::code(loaded, true)?, loaded.load, program);
    Ok([&loaded.load.to_le_bytes()[..], &bytes].concat())
}

pub fn read(file: &[u8], loaded: &Loaded) -> Option<Result<Program, Flaw>> {
    let bytes = file.strip_prefix(&loaded.load.to_le_bytes())?;
    // A link and a line number come first.
    let line = bytes.get(4..).and_then(|line| line.strip_prefix(&[SYS])).unwrap_or_default();
    let digits = line.iter().skip_while(|byte| b" (".contains(byte)).take_while(|byte| byte.is_ascii_digit());
    Some(match digits.map(|&digit| char::from(digit)).collect::<String>().parse() {
        Ok(entry) => Ok(Program::at(loaded.load, bytes, entry)),
        Err(_) => Err("does not begin with a SYS line, and the simulator has no BASIC".into()),
    })
}
