//! `kiln debug`: the debugger on a full screen, or under a script.

use std::io::{self, BufRead, IsTerminal, Read};
use std::path::PathBuf;

use super::choice::{Choice, Chosen};
use super::fullscreen::{self, Opening};
use super::output::refuse_to_overwrite;
use super::record::Record;
use super::storage::Storage;
use super::subject::Bench;
use crate::foundations::text::{Diagnostic, Source};
use crate::stage2::outputs::printable;
use crate::tools::debugger::{Debugger, Halt, Reply};
use crate::tools::upload::Script;

pub const EXAMPLES: &str = "\
Examples:
  kiln debug game.fs --entry play -b move       build, and debug on a full screen
  kiln debug game.bin -b game.fs:12             with the symbols in game.elf
  kiln debug -r other.bin -a 8000 -s other.lbl  someone else's ROM
  kiln debug game.bin -e 'until move' -e stack  without a terminal

The command `help` lists the commands.";

/// A longer line of standard input is read as several.
const LONGEST_COMMAND: u64 = 64 << 10;

#[derive(clap::Args)]
pub struct Arguments {
    /// Stop at this word, file:line or $address, perhaps with `if` and a condition; may be repeated
    #[arg(short, long, value_name = "WHERE", allow_hyphen_values = true)]
    breakpoint: Vec<String>,

    /// Write each command, its reply and the console's output to this file
    #[arg(short, long, value_name = "FILE")]
    logfile: Option<PathBuf>,

    /// Type this source file at the console after boot; may be repeated
    #[arg(long, value_name = "FILE")]
    load: Vec<PathBuf>,

    /// Obey the commands in this file, with no screen [default: standard input, if that is no terminal]
    #[arg(short = 'x', long, value_name = "FILE")]
    script: Option<PathBuf>,

    /// Obey this command, with no screen, after any script; may be repeated
    #[arg(short, long, value_name = "COMMAND")]
    execute: Vec<String>,

    /// Also stop at what `kiln run --check` does
    #[arg(long)]
    check: bool,

    /// With no screen, fail if a command runs for more than this many cycles
    #[arg(long, value_name = "N", default_value_t = 100_000_000)]
    max_cycles: u64,

    /// On a full screen, run as fast as possible instead of at the board's true clock
    #[arg(long)]
    fast: bool,

    #[command(flatten)]
    storage: Storage,

    #[command(flatten)]
    choice: Choice,
}

pub fn debug(arguments: &Arguments) -> Result<(), Diagnostic> {
    let chosen = arguments.choice.chosen()?;
    chosen.refuse_entry_for_an_image("to stop at a word, use -b")?;
    let commands = arguments.script.as_deref().map(Source::read).transpose()?;
    let typed = Script::read(&arguments.load)?;
    let subject = chosen.load(&[typed.modules.clone(), arguments.storage.modules()].concat())?;
    let Bench { computer, trace, checker } = subject.bench(&arguments.storage)?;
    let mut debugger = Debugger::new(computer, trace, arguments.check.then_some(checker));
    if !typed.lines.is_empty() {
        debugger.load(&typed);
    }
    let mut greeting = Vec::new();
    for spec in &arguments.breakpoint {
        greeting.push(debugger.add_break(spec)?);
    }

    let is_scripted = commands.is_some() || !arguments.execute.is_empty();
    let has_screen = !is_scripted && io::stdin().is_terminal() && io::stdout().is_terminal();
    let mut record = Record::new(!has_screen);
    if let Some(path) = &arguments.logfile {
        let typed =
            typed.lines.iter().map(|line| line.span.source().name().into()).chain(arguments.script.clone());
        refuse_to_overwrite(path, &[chosen.files(&subject), typed.collect()].concat())
            .map_err(|_| Diagnostic::error(format!("{} is both an input and the log", path.display())))?;
        if super::subject::has_extension(path, super::subject::SOURCE_EXTENSIONS) {
            let error = Diagnostic::error(format!(
                "{} is the name of source, and -l names the log to write",
                path.display()
            ));
            return Err(error.help("to type source at the prompt, use --load"));
        }
        record.log_to(path)?;
    }
    record.put(&greeting)?;
    if has_screen {
        let is_source = matches!(&chosen, Chosen::Source(_)) && arguments.breakpoint.is_empty();
        let first_command = chosen.entry().filter(|_| is_source).map(|entry| format!("until {entry}"));
        let (cycles_per_second, real_time) = (subject.board.cycles_per_second(), !arguments.fast);
        return fullscreen::run(
            debugger,
            record,
            Opening { greeting, first_command, cycles_per_second, real_time },
        );
    }

    let mut obey = |line: &str| obey(line, &mut debugger, &mut record, arguments.max_cycles);
    for (source, range) in
        commands.iter().flat_map(|source| source.line_ranges().map(move |range| (source, range)))
    {
        if !obey(&source.text()[range.clone()]).map_err(|error| error.at(source.span(range)))? {
            return Ok(());
        }
    }
    for line in &arguments.execute {
        if !obey(line).map_err(|error| error.note(format!("the command was `{}`", printable(line))))? {
            return Ok(());
        }
    }
    for number in (1_u64..).take_while(|_| !is_scripted) {
        let mut line = Vec::new();
        let read = io::stdin().lock().take(LONGEST_COMMAND).read_until(b'\n', &mut line);
        let count = read.map_err(|cause| Diagnostic::unreadable("standard input", cause))?;
        let place = |error: Diagnostic| error.note(format!("this is line {number} of standard input"));
        if count == 0 || !obey(&String::from_utf8_lossy(&line)).map_err(place)? {
            break;
        }
    }
    Ok(())
}

/// Does one command of a script to its end. Gives `false` if the script is over.
fn obey(
    line: &str,
    debugger: &mut Debugger,
    record: &mut Record,
    max_cycles: u64,
) -> Result<bool, Diagnostic> {
    if !line.trim().is_empty() {
        record.put(&[format!("(kiln) {}", line.trim())])?;
    }
    match debugger.obey(line)? {
        Reply::Quit => return Ok(false),
        Reply::Rows(rows) => record.put(&rows)?,
        Reply::Screenshot(path, picture) => super::screenshot::write(&path, &picture)?,
        Reply::Moving => {}
    }
    let limit = debugger.cycles().saturating_add(max_cycles);
    while debugger.is_moving() && !record.is_closed {
        match debugger.advance(limit.saturating_sub(debugger.cycles())) {
            Some(halt) => {
                if halt == Halt::Waiting {
                    debugger.interrupt();
                }
                record.halt(debugger, &halt)?;
            }
            None if debugger.cycles() < limit => record.take_output(debugger)?,
            None => {
                debugger.interrupt();
                record.halt(debugger, &Halt::Interrupted)?;
                let error = Diagnostic::error(format!(
                    "the program was still running after the limit of {max_cycles} cycles"
                ));
                return Err(
                    error.help("`run CYCLES` stops without an error, and --max-cycles raises the limit")
                );
            }
        }
    }
    Ok(!record.is_closed)
}
