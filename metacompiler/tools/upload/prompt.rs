//! The exchange with a board's prompt: a line in, its answer out.
//!
//! Typing never runs more than a window ahead of the echo, so no flow control is needed, and no
//! line is entered unless all of it came back right.

use std::time::{Duration, Instant};

use super::Port;
use super::reply::{Answer, ERASED, PROBE, Reply};
use crate::foundations::text::Diagnostic;

const BACKSPACE: u8 = 8;
const GREETING: &[u8] = b"Kiln Forth";
const RETURN: u8 = b'\r';
/// A board that is silent for this long has nothing more to say just now.
pub(super) const QUIET: Duration = Duration::from_millis(300);

pub struct Prompt {
    port: Port,
    /// The characters that may be on their way at once.
    pub window: usize,
    upper_case: bool,
}

impl Prompt {
    pub fn new(port: Port, window: usize, upper_case: bool) -> Self {
        Self { port, window, upper_case }
    }

    pub fn port(&mut self) -> &mut Port {
        &mut self.port
    }

    /// Restarts the board, and waits for its greeting.
    pub fn restart(&mut self) -> Result<(), Diagnostic> {
        self.start("cold")?;
        let mut heard = Vec::new();
        while !(heard.ends_with(b"\n") && heard.trim_ascii_end().ends_with(GREETING)) {
            let byte = self.port.read(self.port.patience)?;
            heard.push(byte.ok_or_else(|| self.silence().note("the prompt has not come back after `cold`"))?);
        }
        Ok(())
    }

    /// Waits for the end of the answer to a line that has been started, and that prints nothing more.
    pub fn finish_line(&mut self) -> Result<(), Diagnostic> {
        while self.port.read(self.port.patience)?.ok_or_else(|| self.silence())? != b'\n' {}
        Ok(())
    }

    /// Makes sure that a prompt is there and is interpreting. Tells whether a definition had to be
    /// abandoned for that.
    pub fn wake(&mut self) -> Result<bool, Diagnostic> {
        self.knock()?;
        self.erase_line()?;
        let was_compiling = self.enter("", &mut |_| Ok(()))? == Answer::Compiled;
        if was_compiling {
            self.enter("[ abort", &mut |_| Ok(()))?;
        }
        let mut printed = false;
        let answer = self.enter("1 .", &mut |_| {
            printed = true;
            Ok(())
        })?;
        if !printed && !matches!(answer, Answer::Error(_)) {
            let error = Diagnostic::error("the board answers, but does not run what it is sent");
            return Err(error.help("an `[if]` or a `{:` may be open: close it, or reset the board"));
        }
        Ok(was_compiling)
    }

    /// Probes until there is an echo. Opening a port resets some boards, which then need a moment.
    fn knock(&mut self) -> Result<(), Diagnostic> {
        let (began, mut heard) = (Instant::now(), false);
        while began.elapsed() < self.port.patience {
            self.port.write(&[PROBE])?;
            let mut last = None;
            while let Some(byte) = self.port.read(QUIET)?.filter(|_| began.elapsed() < self.port.patience) {
                (last, heard) = (Some(byte), true);
            }
            if last == Some(PROBE) {
                return Ok(());
            }
        }
        Err(if heard {
            Diagnostic::error(format!("what comes from {} is not the echo of a prompt", self.port.name))
                .help("check --board or --baud, and that no program is running on the board")
        } else {
            self.silence().help("check the board's power and cable, and --board or --baud; then reset it")
        })
    }

    /// Takes back the probes, and whatever else was typed and not entered.
    fn erase_line(&mut self) -> Result<(), Diagnostic> {
        loop {
            self.port.write(&[BACKSPACE])?;
            for &expected in ERASED {
                if self.port.read(QUIET)? != Some(expected) {
                    return Ok(());
                }
            }
        }
    }

    pub(super) fn silence(&self) -> Diagnostic {
        let (name, waited) = (&self.port.name, self.port.patience.as_secs_f64());
        Diagnostic::error(format!("no answer from {name} within {waited} s"))
    }

    /// Types a line and enters it, without waiting for it to run.
    pub fn start(&mut self, line: &str) -> Result<(), Diagnostic> {
        self.type_with_echo(line.as_bytes(), line.as_bytes())?;
        self.type_with_echo(&[RETURN], b" ")
    }

    pub(super) fn type_with_echo(&mut self, keys: &[u8], echo: &[u8]) -> Result<(), Diagnostic> {
        let mut sent = 0;
        for (index, &expected) in echo.iter().enumerate() {
            let allowed = keys.len().min(index + self.window);
            if sent < allowed {
                self.port.write(&keys[sent..allowed])?;
                sent = allowed;
            }
            let Some(byte) = self.port.read(self.port.patience)? else {
                return Err(self.silence().note("the board has stopped echoing what is typed"));
            };
            if byte != expected && !(self.upper_case && byte.eq_ignore_ascii_case(&expected)) {
                let [byte, expected] = [byte, expected].map(u8::escape_ascii);
                return Err(Diagnostic::error(format!("the board echoed `{byte}` in place of `{expected}`"))
                    .help("check the cable and the baud rate, and that no other program has the port open"));
            }
        }
        Ok(())
    }

    /// Types a line, passes on what it prints, and gives the prompt's answer.
    pub fn enter(&mut self, line: &str, show: Show) -> Result<Answer, Diagnostic> {
        self.start(line)?;
        let mut reply = Reply::new(self.upper_case);
        let answer = self.await_prompt(&mut reply, show).map(|()| reply.accept());
        if answer.is_err() {
            reply.abandon();
        }
        pass_on(&mut reply, show)?;
        answer
    }

    fn await_prompt(&mut self, reply: &mut Reply, show: Show) -> Result<(), Diagnostic> {
        let (mut probed, mut heard) = (false, Instant::now());
        // The backspaces sent since the last line end, and whether a probe has been.
        let (mut erasing, mut probed_here) = (0, false);
        loop {
            let byte = self.port.read(QUIET)?;
            if let Some(byte) = byte {
                heard = Instant::now();
                reply.push(byte);
                pass_on(reply, show)?;
            } else if heard.elapsed() >= self.port.patience {
                return Err(self
                    .silence()
                    .note("the line may be still running, waiting for a key, or ended by QUIT or BYE")
                    .help("give it longer with --timeout, or use --no-wait if it is the last"));
            }
            if byte == Some(b'\n') {
                (erasing, probed_here) = (0, false);
            }
            match reply.echo() {
                Some((0, 0)) if !probed_here && is_worth_probing(reply, probed, byte.is_none()) => {
                    self.port.write(&[PROBE])?;
                    (probed, probed_here) = (true, true);
                }
                Some((typed @ 1.., erased)) if typed == erased => return Ok(()),
                Some((1.., erased)) if probed && erased == erasing => {
                    self.port.write(&[BACKSPACE])?;
                    erasing += 1;
                }
                _ => {}
            }
        }
    }
}

/// Takes a line's output.
type Show<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Diagnostic>;

fn pass_on(reply: &mut Reply, show: Show) -> Result<(), Diagnostic> {
    if reply.output.is_empty() { Ok(()) } else { show(&std::mem::take(&mut reply.output)) }
}

/// A line that is still running keeps a probe waiting, or takes it for a key, so few are sent.
fn is_worth_probing(reply: &Reply, probed: bool, quiet: bool) -> bool {
    match reply.answer() {
        Some((Answer::Aborted, _)) => quiet && !probed,
        Some(_) => quiet || !probed,
        None => false,
    }
}
