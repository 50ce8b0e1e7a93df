//! The exchange with WozMon: a program in, stored in the board's RAM a line at a time, and started.
//!
//! WozMon echoes each character, and answers a line that stores with a line that shows its address.

use std::time::Instant;

use super::prompt::{Prompt, QUIET};
use crate::foundations::text::Diagnostic;
use crate::target::container::{Program, woz};

const ESCAPE: u8 = 0x1B;

/// `progress` is told how many lines have gone, and how many there are.
pub fn load(
    prompt: &mut Prompt,
    program: &Program,
    progress: &dyn Fn(usize, usize),
) -> Result<(), Diagnostic> {
    wake(prompt)?;
    let text = woz::write(program);
    let count = text.lines().count();
    for (index, line) in text.lines().enumerate() {
        progress(index, count);
        prompt.type_with_echo(line.as_bytes(), line.as_bytes())?;
        prompt.port().write(b"\r")?;
        await_text(prompt, &line[..4])?;
        if index + 1 < count {
            await_text(prompt, "\n")?;
        }
    }
    Ok(())
}

/// Escape drops whatever has been typed, and WozMon answers it with a backslash.
fn wake(prompt: &mut Prompt) -> Result<(), Diagnostic> {
    let (port, began) = (prompt.port(), Instant::now());
    while began.elapsed() < port.patience {
        port.write(&[ESCAPE])?;
        let mut heard = Vec::new();
        while let Some(byte) = port.read(QUIET)?.filter(|_| began.elapsed() < port.patience) {
            heard.push(byte);
        }
        // Some versions end a line with CR alone.
        if heard.ends_with(b"\\\r") {
            port.ends_lines_with_cr = true;
        }
        if heard.trim_ascii_end().ends_with(b"\\") {
            return Ok(());
        }
    }
    Err(Diagnostic::error(format!("WozMon does not answer on {}", port.name)).help(
        "reset the board, or type `bye` if Forth is running; then check the cable, and --board or --baud",
    ))
}

fn await_text(prompt: &mut Prompt, text: &str) -> Result<(), Diagnostic> {
    let (patience, mut heard) = (prompt.port().patience, Vec::new());
    while !heard.ends_with(text.as_bytes()) {
        let byte = prompt.port().read(patience)?.ok_or_else(|| prompt.silence())?;
        heard.push(byte);
        if byte == b'\\' || heard.len() > 80 {
            let error =
                Diagnostic::error(format!("WozMon has answered a line with `{}`", heard.escape_ascii()));
            return Err(error.help("check the cable and the baud rate, and send the program again"));
        }
    }
    Ok(())
}
