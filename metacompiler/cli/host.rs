//! The user's end of the simulated console: standard input and output, as a terminal or as pipes.
//!
//! A thread reads standard input, so that the simulation neither blocks on it nor spins for it.

use std::io::{self, IsTerminal, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use encoding_rs::Encoding;

use super::streams;
use super::terminal::RawMode;
use super::windows;
use crate::foundations::text::Diagnostic;
use crate::target::machine::Keyboard;

/// Ctrl-], and Ctrl-C, which also leaves on a board that has no break key.
const LEAVE_KEY: u8 = 0x1D;
pub const BREAK_KEY: u8 = 0x03;

/// The most that is read from standard input at once.
const CHUNK_SIZE: usize = 64 << 10;

/// What standard input has to offer.
pub enum Input {
    /// Bytes for the console; none if nothing has come yet.
    Keys(Vec<u8>),
    /// The break key, and the bytes after it.
    Break(Vec<u8>),
    /// It has ended.
    Spent,
    /// The user wants the run to end now.
    Leave,
}

/// Where the other end of the console is.
pub trait Port {
    /// Whether input comes when it likes and never ends, as a person's does.
    fn is_interactive(&self) -> bool;

    /// The next piece of input. Sleeps until there is one, or at most for `wait`.
    fn input(&mut self, wait: Option<Duration>) -> Result<Input, Diagnostic>;

    /// Shows the console's output. Gives `false` if nobody reads it any more.
    fn show(&mut self, output: &[u8]) -> Result<bool, Diagnostic>;
}

pub struct Host {
    chunks: Receiver<io::Result<Vec<u8>>>,
    keyboard: Keyboard,
    /// Present if standard input is a terminal.
    raw_mode: Option<RawMode>,
    has_break_key: bool,
    output_is_terminal: bool,
    /// Whether the last line must be ended in any case, and whether output goes to standard error.
    ends_line: bool,
    is_aside: bool,
    /// The last byte that was shown.
    last_output: u8,
}

impl Host {
    pub fn attach(has_break_key: bool) -> Result<Self, Diagnostic> {
        let mut raw_mode = None;
        if io::stdin().is_terminal() {
            streams::say(match has_break_key {
                true => "Press Ctrl-] to leave. Ctrl-C is the board's break key.",
                false => "Press Ctrl-] or Ctrl-C to leave.",
            });
            raw_mode = Some(RawMode::enter().map_err(refused)?);
        }
        let chunks =
            if cfg!(windows) && raw_mode.is_some() { windows::read_keys() } else { read_in_background() };
        Ok(Self {
            chunks: chunks.map_err(unreadable)?,
            keyboard: Keyboard::default(),
            raw_mode,
            has_break_key,
            output_is_terminal: io::stdout().is_terminal(),
            ends_line: io::stdout().is_terminal(),
            is_aside: false,
            last_output: b'\n',
        })
    }

    /// Keeps the output off the report that will follow it: on lines of its own, or else on standard error.
    pub fn before_a_report(mut self, is_aside: bool) -> Self {
        (self.ends_line, self.is_aside) = (true, is_aside);
        self.output_is_terminal = if is_aside { io::stderr().is_terminal() } else { self.output_is_terminal };
        self
    }

    /// Gives the terminal its usual settings until `resume`, so that messages can be written.
    pub fn suspend(&mut self) {
        self.raw_mode.iter().for_each(RawMode::suspend);
    }

    pub fn resume(&mut self) -> Result<(), Diagnostic> {
        self.raw_mode.iter().try_for_each(RawMode::resume).map_err(refused)
    }

    fn typed(&mut self, bytes: &[u8]) -> Input {
        match bytes.iter().rposition(|&key| key == BREAK_KEY) {
            _ if bytes.contains(&LEAVE_KEY) => Input::Leave,
            Some(at) if self.has_break_key => Input::Break(self.keyboard.keys(&bytes[at + 1..])),
            Some(_) => Input::Leave,
            None => Input::Keys(self.keyboard.keys(bytes)),
        }
    }
}

impl Port for Host {
    fn is_interactive(&self) -> bool {
        self.raw_mode.is_some()
    }

    fn input(&mut self, wait: Option<Duration>) -> Result<Input, Diagnostic> {
        let chunk = self.chunks.recv_timeout(wait.unwrap_or(Duration::MAX));
        Ok(match chunk {
            Err(RecvTimeoutError::Timeout) => Input::Keys(Vec::new()),
            // A terminal's input ends only when it hangs up.
            Ok(Err(_)) | Err(RecvTimeoutError::Disconnected) if self.is_interactive() => Input::Leave,
            Ok(Err(cause)) => return Err(unreadable(cause)),
            Ok(Ok(bytes)) if self.is_interactive() => self.typed(&bytes),
            Ok(Ok(bytes)) => Input::Keys(self.keyboard.keys(&bytes)),
            Err(RecvTimeoutError::Disconnected) => match self.keyboard.finish() {
                keys if keys.is_empty() => Input::Spent,
                keys => Input::Keys(keys),
            },
        })
    }

    fn show(&mut self, output: &[u8]) -> Result<bool, Diagnostic> {
        let add_returns = self.is_interactive() && self.output_is_terminal;
        let mut shown = Vec::with_capacity(output.len());
        for &byte in output {
            if add_returns && byte == b'\n' && self.last_output != b'\r' {
                shown.push(b'\r');
            }
            shown.push(byte);
            self.last_output = byte;
        }
        if self.is_aside { Ok(streams::print_aside(&shown)) } else { streams::print(&shown) }
    }
}

impl Drop for Host {
    /// Lets the shell's prompt, or a message, start on a line of its own.
    fn drop(&mut self) {
        if self.ends_line && self.last_output != b'\n' {
            let _ = self.show(b"\n");
        }
    }
}

fn refused(cause: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot set up the terminal: {cause}"))
}

fn unreadable(cause: io::Error) -> Diagnostic {
    Diagnostic::unreadable("standard input", cause)
}

/// The channel closes at the end of the input. It is short, so an endless pipe is read only as fast as it is used.
fn read_in_background() -> io::Result<Receiver<io::Result<Vec<u8>>>> {
    let (sender, receiver) = mpsc::sync_channel(1);
    std::thread::Builder::new().spawn(move || {
        let mut buffer = vec![0; CHUNK_SIZE];
        // A file that starts with a byte-order mark is text. Any other input is passed on as it is.
        let mut decoder = None;
        loop {
            let chunk = match io::stdin().read(&mut buffer) {
                Ok(0) => return,
                Err(cause) if cause.kind() == io::ErrorKind::Interrupted => continue,
                result => result.map(|length| {
                    let bytes = &buffer[..length];
                    let marked = || Encoding::for_bom(bytes).map(|(encoding, _)| encoding.new_decoder());
                    decoder.get_or_insert_with(marked).as_mut().map_or(bytes.into(), |decoder| {
                        let mut text = String::with_capacity(3 * length + 8);
                        let _ = decoder.decode_to_string(bytes, &mut text, false);
                        text.into_bytes()
                    })
                }),
            };
            let failed = chunk.is_err();
            if sender.send(chunk).is_err() || failed {
                return;
            }
        }
    })?;
    Ok(receiver)
}
