//! `kiln send`: source files into a running board, typed at its prompt or compiled here.

mod linger;
mod optimized;
mod typed;

use std::path::PathBuf;
use std::time::Duration;

use linger::{Saves, linger};
use optimized::Optimizer;

use super::host::{BREAK_KEY, Host};
use super::streams;
use crate::foundations::text::Diagnostic;
use crate::target::board::Board;
use crate::tools::upload::{Port, Prompt, Script};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln send game.fs --port /dev/ttyUSB0
  kiln send words.fs game.fs --port /dev/ttyUSB0 --board eater --no-wait
  kiln send game.fs --port /dev/ttyUSB0 --optimize --watch --terminal
  kiln send game.fs --port /dev/ttyUSB0 --optimize -- in-the-rom.fs")]
pub struct Arguments {
    /// Forth source, sent in order
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    /// The serial port, such as /dev/ttyUSB0
    #[arg(short, long, value_name = "DEVICE")]
    port: PathBuf,

    /// A built-in board, or a board's TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = Board::DEFAULT_HARDWARE)]
    board: String,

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
    baud: Option<u32>,
    prompt: Option<Prompt>,
    /// Whether to stop a program that the last sending has left running.
    interrupts: bool,
}

impl Connection<'_> {
    fn prompt(&mut self) -> Result<&mut Prompt, Diagnostic> {
        let Arguments { port, timeout, ahead, .. } = self.arguments;
        let prompt = match self.prompt.take() {
            Some(prompt) => prompt,
            None => Prompt::new(Port::open(port, self.baud, Duration::from_secs(*timeout))?, (*ahead).into()),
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
    let board = Board::load(&arguments.board)?;
    let mut optimizer = arguments.optimize.then(|| Optimizer::new(arguments)).transpose()?;
    let mut connection =
        Connection { arguments, baud: arguments.baud.or(board.baud()), prompt: None, interrupts: false };
    let (mut saves, mut terminal) = (Saves::default(), None::<Host>);
    loop {
        saves.note(arguments.files.iter().cloned());
        let sent = match &mut optimizer {
            Some(optimizer) => optimizer.send(&mut connection, &mut saves),
            None => Script::read(&arguments.files).and_then(|script| {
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
