//! `kiln send`: source files typed at the prompt of a running board.

use std::io::{self, IsTerminal, Write};
use std::path::PathBuf;
use std::time::Duration;

use super::streams;
use crate::foundations::text::Diagnostic;
use crate::stage2::outputs::printable;
use crate::target::board::Board;
use crate::tools::upload::{Answer, Line, Port, Prompt, Script};

/// Lines between reports of progress, where standard error is not a terminal.
const REPORT_EVERY: usize = 100;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln send game.fs --port /dev/ttyUSB0
  kiln send words.fs game.fs --port /dev/ttyUSB0 --board eater --no-wait")]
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
}

pub fn send(arguments: &Arguments) -> Result<(), Diagnostic> {
    let board = Board::load(&arguments.board)?;
    let script = Script::read(&arguments.files)?;
    script.warnings.iter().for_each(streams::report);
    let (lines, modules) =
        (Vec::from_iter(script.lines.iter().filter(|line| line.has_code)), &script.modules);
    let baud = arguments.baud.or(board.baud());
    let port = Port::open(&arguments.port, baud, Duration::from_secs(arguments.timeout))?;
    let mut prompt = Prompt::new(port, arguments.ahead.into());
    if prompt.wake()? {
        streams::report(&Diagnostic::warning("the board had a definition open, which is now abandoned"));
    }
    if !modules.is_empty() {
        streams::say(format_args!("Modules taken to be in the ROM: {}", modules.join(", ")));
    }
    let progress = Progress { total: lines.len(), in_place: io::stderr().is_terminal() };
    for (index, line) in lines.iter().enumerate() {
        let is_last = index + 1 == lines.len();
        progress.show(index, line);
        let text = line.text();
        let text = text.trim_start_matches(' ');
        let answer = match is_last && arguments.no_wait {
            true => prompt.start(text).map(|()| Answer::Ok),
            false => prompt.enter(text, &mut |output| {
                progress.clear();
                streams::print(output).map(drop)
            }),
        };
        progress.clear();
        let answer = answer.map_err(|error| error.at(line.span.clone()))?;
        if let Some(error) = judge(answer, (&script, line), is_last) {
            return Err(error.note(format!("the board took {index} of {} lines before this", lines.len())));
        }
    }
    let plural = if lines.len() == 1 { "" } else { "s" };
    streams::say(format_args!("Sent {} line{plural} to {}", lines.len(), arguments.port.display()));
    Ok(())
}

fn judge(answer: Answer, (script, line): (&Script, &Line), is_last: bool) -> Option<Diagnostic> {
    let error = match answer {
        Answer::Compiled if is_last => {
            Diagnostic::error("the source ends inside a definition").help("end it with `;`")
        }
        Answer::Ok | Answer::Compiled => return None,
        Answer::Aborted => Diagnostic::error("the line was aborted"),
        Answer::Error(message) => return Some(script.error_in(line, &message)),
    };
    Some(error.at(line.span.clone()))
}

struct Progress {
    total: usize,
    /// Whether one line of a terminal is written over and over.
    in_place: bool,
}

impl Progress {
    fn show(&self, done: usize, next: &Line) {
        let name = next.span.source().name().rsplit(['/', '\\']).next().unwrap_or_default();
        let report = format!("{done} of {} lines, at {}:{}", self.total, printable(name), next.span.line());
        if self.in_place {
            let _ = write!(anstream::stderr(), "{report}");
        } else if done > 0 && done.is_multiple_of(REPORT_EVERY) {
            streams::say(report);
        }
    }

    fn clear(&self) {
        if self.in_place {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}
