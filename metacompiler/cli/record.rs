//! The debugger's replies and the console's output in, the lines of a log out.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::streams;
use crate::foundations::text::Diagnostic;
use crate::stage2::outputs::printable;
use crate::tools::debugger::{Console, Debugger, Halt};

/// The record of a session, for the log and for standard output. The console's lines start with `|`.
pub struct Record {
    log: Option<(PathBuf, File)>,
    prints: bool,
    /// What the console has sent of a line that it has not ended.
    partial: Vec<u8>,
    /// Whether nobody reads standard output any more.
    pub is_closed: bool,
}

impl Record {
    /// `prints` is whether it goes to standard output.
    pub fn new(prints: bool) -> Self {
        Self { log: None, prints, partial: Vec::new(), is_closed: false }
    }

    /// From now on it goes to this file too.
    pub fn log_to(&mut self, path: &Path) -> Result<(), Diagnostic> {
        if path.is_file() && !is_log(path).map_err(|cause| unwritable(path, cause))? {
            let error =
                Diagnostic::error(format!("{} is not a log, and -l would replace it", path.display()));
            return Err(error.help("name another file; to type source at the prompt, use --load"));
        }
        self.log = Some((path.to_owned(), File::create(path).map_err(|cause| unwritable(path, cause))?));
        Ok(())
    }

    pub fn put(&mut self, rows: &[String]) -> Result<(), Diagnostic> {
        let text: String =
            rows.iter().flat_map(|row| row.split('\n')).map(|row| printable(row) + "\n").collect();
        if let Some((path, file)) = &mut self.log {
            file.write_all(text.as_bytes()).map_err(|cause| unwritable(path, cause))?;
        }
        self.is_closed |= self.prints && !streams::print(text.as_bytes())?;
        Ok(())
    }

    /// Takes the console's output. Its last line waits for its end, unless the program has stopped.
    pub fn take_output(&mut self, debugger: &mut Debugger) -> Result<(), Diagnostic> {
        const LONGEST_LINE: usize = 4096;
        self.partial.append(&mut debugger.output);
        let whole = self.partial.iter().rposition(|&byte| byte == b'\n').map_or(0, |at| at + 1);
        let waits = debugger.is_moving() && self.partial.len() - whole < LONGEST_LINE;
        let bytes: Vec<_> = self.partial.drain(..if waits { whole } else { self.partial.len() }).collect();
        let rows = bytes.split_inclusive(|&byte| byte == b'\n').flat_map(|line| {
            let mut console = Console::default();
            console.feed(line.strip_suffix(b"\n").unwrap_or(line));
            Some(console.rows()).filter(|rows| !rows.is_empty()).unwrap_or(vec![String::new()])
        });
        self.put(&rows.map(|row| format!("| {row}").trim_end().to_owned()).collect::<Vec<_>>())
    }

    pub fn halt(&mut self, debugger: &mut Debugger, halt: &Halt) -> Result<(), Diagnostic> {
        self.take_output(debugger)?;
        let position = if *halt == Halt::Waiting { Vec::new() } else { debugger.position() };
        self.put(&[vec![debugger.describe(halt)], position].concat())
    }
}

/// A log is empty, or begins with a command or with the breakpoint of a flag.
fn is_log(path: &Path) -> io::Result<bool> {
    let mut start = Vec::new();
    File::open(path)?.take(32).read_to_end(&mut start)?;
    Ok(start.is_empty() || start.starts_with(b"(kiln) ") || start.starts_with(b"breakpoint 1 at "))
}

fn unwritable(path: &Path, cause: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot write {}: {cause}", path.display()))
}
