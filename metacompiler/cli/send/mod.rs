//! `kiln send`: source files into a running board, typed at its prompt or compiled here.

mod linger;
mod optimized;
mod program;
mod typed;

use std::path::PathBuf;
use std::time::Duration;

use linger::{Saves, linger};
use optimized::Optimizer;

use super::host::{BREAK_KEY, Host};
use super::streams;
use super::subject::has_extension;
use crate::foundations::text::Diagnostic;
use crate::target::board::{Board, Newline};
use crate::tools::upload::{Port, Prompt, Script};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln send game.fs --port /dev/ttyUSB0
  kiln send words.fs game.fs --port /dev/ttyUSB0 --board eater --no-wait
  kiln send game.woz --port /dev/ttyUSB0 --terminal
  kiln send game.fs --port /dev/ttyUSB0 --optimize --watch --terminal
  kiln send game.fs --port /dev/ttyUSB0 --optimize -- in-the-rom.fs")]
pub struct Arguments {
    /// Forth source, sent in order. A .woz file may come first, which WozMon loads and starts
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The serial port, such as /dev/ttyUSB0
    #[arg(short, long, value_name = "DEVICE")]
    port: PathBuf,

    /// A built-in board, or a board's TOML file [default: that of the .woz file, or hb6502]
    #[arg(long, value_name = "NAME|FILE")]
    board: Option<String>,

    /// The port's speed [default: the board's]
    #[arg(short, long, value_parser = clap::value_parser!(u32).range(1..))]
    baud: Option<u32>,

    /// Give up when the board has been silent for this long
    #[arg(long, value_name = "SECONDS", default_value_t = 10, value_parser = clap::value_parser!(u64).range(1..=86_400))]
    timeout: u64,

    /// Type up to this many characters ahead of the echo: faster, if the board buffers its input
    #[arg(long, value_name = "N", default_value_t = 1, value_parser = clap::value_parser!(u8).range(1..))]
    ahead: u8,

    /// Do not wait for the last line to end, as when it starts a program
    #[arg(long)]
    no_wait: bool,

    /// Compile on this computer, restart the board, and load the optimised words into its RAM
    #[arg(long, conflicts_with_all = ["no_wait", "ahead"])]
    optimize: bool,

    /// Send again each time that a file is saved
    #[arg(long)]
    watch: bool,

    /// Stay connected afterwards, as a terminal
    #[arg(long)]
    terminal: bool,

    /// For --optimize: the arguments of the `kiln build` that made the image in the chip [default: none]
    #[arg(last = true, value_name = "BUILD", requires = "optimize")]
    build: Vec<String>,
}

/// The line to the board, which is opened only once there is something to send.
struct Connection<'a> {
    arguments: &'a Arguments,
    board: &'a Board,
    prompt: Option<Prompt>,
    /// Whether to stop a program that the last sending has left running.
    interrupts: bool,
}

impl Connection<'_> {
    fn prompt(&mut self) -> Result<&mut Prompt, Diagnostic> {
        let Arguments { port, baud, timeout, ahead, .. } = self.arguments;
        let prompt = match self.prompt.take() {
            Some(prompt) => prompt,
            None => {
                let mut port = Port::open(port, baud.or(self.board.baud()), Duration::from_secs(*timeout))?;
                port.ends_lines_with_cr = self.board.newline == Newline::Cr;
                Prompt::new(port, (*ahead).into(), self.board.is_upper_case())
            }
        };
        Ok(self.prompt.insert(prompt))
    }

    /// The prompt, once it has been seen to answer.
    fn ready(&mut self) -> Result<&mut Prompt, Diagnostic> {
        let (interrupts, prompt) = (self.interrupts, self.prompt()?);
        if interrupts {
            prompt.port().interject(&[BREAK_KEY])?;
        }
        if prompt.wake()? {
            streams::report(&Diagnostic::warning("the board had a definition open, which is now abandoned"));
        }
        Ok(prompt)
    }
}

pub fn send(arguments: &Arguments) -> Result<(), Diagnostic> {
    let (woz, files) = arguments
        .files
        .split_at(arguments.files.iter().take(1).filter(|file| has_extension(file, "woz")).count());
    let (board, program) = program::read(woz.first(), arguments.board.as_deref())?;
    let mut optimizer = arguments.optimize.then(|| Optimizer::new(arguments)).transpose()?;
    let mut connection = Connection { arguments, board: &board, prompt: None, interrupts: false };
    if let Some(program) = program {
        // Source that cannot be read is better found out before the long wait.
        Script::read(files)?;
        program::send(&program, connection.prompt()?, arguments)?;
    }
    let (mut saves, mut terminal) = (Saves::default(), None::<Host>);
    loop {
        saves.note(files.iter().cloned());
        let sent = match &mut optimizer {
            Some(optimizer) => optimizer.send(&mut connection, &mut saves),
            None if files.is_empty() => Ok(()),
            None => Script::read(files).and_then(|script| {
                script.warnings.iter().for_each(streams::report);
                saves.add(script.lines.iter().map(|line| line.span.source().name().into()));
                typed::send(&script, connection.ready()?, arguments)
            }),
        };
        match sent {
            Err(error) if arguments.watch => {
                saves.add(error.file().map(Into::into));
                streams::report(&error);
            }
            sent => sent?,
        }
        if !arguments.watch && !arguments.terminal {
            return Ok(());
        }
        match &mut terminal {
            Some(host) => host.resume()?,
            None => terminal = arguments.terminal.then(|| Host::attach(true)).transpose()?,
        }
        let port = connection.prompt()?.port();
        if !linger(port, terminal.as_mut(), arguments.watch.then_some(&saves))? {
            return Ok(());
        }
        terminal.iter_mut().for_each(Host::suspend);
        connection.interrupts = board.has_break_key();
    }
}
