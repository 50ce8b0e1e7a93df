//! Standard output, for what the target prints and for reports, and standard error, for Kiln's own messages.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

use super::windows;
use crate::foundations::text::Diagnostic;
use crate::stage1::Transcript;

/// Shows an error or a warning, in colour where that is wanted.
pub fn report(diagnostic: &Diagnostic) {
    say(diagnostic.styled());
}

/// Writes a line to standard error. If that fails, there is nowhere left to complain.
pub fn say(message: impl Display) {
    let _ = writeln!(anstream::stderr(), "{message}");
}

/// Writes to standard output at once. Gives `false` if the reader has gone, which is not an error.
pub fn print(bytes: &[u8]) -> Result<bool, Diagnostic> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(&windows::writable(bytes, stdout.is_terminal())).and_then(|()| stdout.flush()) {
        Ok(()) => Ok(true),
        Err(cause) if cause.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        Err(cause) => Err(Diagnostic::error(format!("cannot write to standard output: {cause}"))),
    }
}

/// Writes what the target has printed to standard error. Gives `false` if that fails.
pub fn print_aside(bytes: &[u8]) -> bool {
    io::stderr().write_all(&windows::writable(bytes, io::stderr().is_terminal())).is_ok()
}

/// The same, and ends its last line.
pub fn print_lines_aside(bytes: &[u8]) {
    if print_aside(bytes) && bytes.last().is_some_and(|&byte| byte != b'\n') {
        say("");
    }
}

pub fn json(report: &impl serde::Serialize) -> String {
    serde_json::to_string_pretty(report).expect("plain data can be encoded") + "\n"
}

/// On a terminal, keeps Kiln's next message off the last line of this output.
pub fn end_line_after(output: &[u8]) {
    if output.last().is_some_and(|&byte| byte != b'\n') && io::stdout().is_terminal() {
        say("");
    }
}

/// Says what a build has done other than it was asked.
pub fn remark(text: &str) {
    say(format_args!("note: {text}"));
}

/// Passes on the warnings and the remarks of a build.
pub fn report_build(transcript: &Transcript) {
    transcript.warnings.iter().for_each(report);
    transcript.remarks.iter().for_each(|text| remark(text));
}
