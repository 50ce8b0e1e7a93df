//! The exchange with WozMon: a program in, stored in the board's RAM a line at a time, and started.
//!
//! WozMon echoes each character, and answers a line that stores with a line that shows its address.

use std::time::Instant;

use super::prompt::{Prompt, QUIET};
use crate::foundations::text::Diagnostic;
use crate::target::container::{Program, woz};

const ESCAPE: u8 = 0x1B;
/// Ben Eater's BIOS takes noise on the serial chip's modem inputs for a character, so a line may have to go again.
const MOST_TRIES: u32 = 8;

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
        let mut tries = 1;
        while let Err(error) = enter(prompt, line, index + 1 == count) {
            if tries == MOST_TRIES {
                return Err(error);
            }
            wake(prompt)?;
            tries += 1;
        }
    }
    Ok(())
}

fn enter(prompt: &mut Prompt, line: &str, is_last: bool) -> Result<(), Diagnostic> {
    prompt.type_with_echo(line.as_bytes(), line.as_bytes())?;
    prompt.port().write(b"\r")?;
    // Anything before the address would be the echo of a character that has spoilt the line.
    let answer = await_text(prompt, &line[..4])?;
    if answer.trim_ascii_start() != &line.as_bytes()[..4] {
        return Err(wrong_answer(&answer));
    }
    if is_last { Ok(()) } else { await_text(prompt, "\n").map(drop) }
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

/// Gives all that has come, up to the end of the text.
fn await_text(prompt: &mut Prompt, text: &str) -> Result<Vec<u8>, Diagnostic> {
    let (patience, mut heard) = (prompt.port().patience, Vec::new());
    while !heard.ends_with(text.as_bytes()) {
        let byte = prompt.port().read(patience)?.ok_or_else(|| prompt.silence())?;
        heard.push(byte);
        if byte == b'\\' || heard.len() > 80 {
            return Err(wrong_answer(&heard));
        }
    }
    Ok(heard)
}

fn wrong_answer(heard: &[u8]) -> Diagnostic {
    Diagnostic::error(format!("WozMon has answered a line with `{}`", heard.escape_ascii()))
        .help("check the cable and the baud rate, and send the program again")
}
