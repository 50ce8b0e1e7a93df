//! `kiln run`: source or an image on a simulated board, with its console on standard input and output.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::time::Duration;

use super::choice::{Choice, Chosen};
use super::host::{Host, Port};
use super::panel::Panel;
use super::session::Session;
use super::subject::{Bench, Subject};
use super::typist::Typist;
use super::{screenshot, streams};
use crate::foundations::text::Diagnostic;
use crate::target::machine::probe::{Probe, Step};
use crate::target::machine::{Computer, Stop};
use crate::tools::upload::Script;

pub const EXAMPLES: &str = "\
Examples:
  kiln run                                   the project here, or the default system
  kiln run game.fs --entry play              build and run
  kiln run game.bin --check                  stop at the first stray access
  kiln run --board hb6502 --lcd -l clock.fs  type a file at the prompt
  echo '6 7 * .' | kiln run";

#[derive(clap::Args)]
pub struct Arguments {
    /// Type this source file at the console after boot, and stop at its first error; may be repeated
    #[arg(short, long, value_name = "FILE")]
    load: Vec<PathBuf>,

    /// Stop at a write to ROM, a read of unwritten RAM, an unmapped access or a stack out of bounds
    #[arg(long)]
    check: bool,

    /// Stop with an error after this many cycles
    #[arg(long, value_name = "N")]
    max_cycles: Option<u64>,

    /// At the end, print cycle counts and the simulator's speed to standard error
    #[arg(long)]
    stats: bool,

    /// Put the serial line on a pseudo-terminal, and print its path to standard error
    #[arg(long)]
    pty: bool,

    /// Send input as a real line does, without waiting for each byte to be read
    #[arg(long)]
    full_baud: bool,

    /// Type standard input on the board's PS/2 keyboard, instead of at its console
    #[arg(long, conflicts_with = "pty")]
    keyboard: bool,

    /// Run at the board's true clock [default: on a terminal]
    #[arg(long)]
    real_time: bool,

    /// Run as fast as possible, even on a terminal
    #[arg(long, conflicts_with = "real_time")]
    fast: bool,

    /// Show the board's display, on standard error [default: on a terminal, once it shows something]
    #[arg(long)]
    lcd: bool,

    /// Do not show the board's display
    #[arg(long, conflicts_with = "lcd")]
    no_lcd: bool,

    /// At the end, write the C64's screen or the board's display to this PNG file
    #[arg(long, value_name = "FILE.png")]
    screenshot: Option<PathBuf>,

    /// Show the pins of the board's VIAs, on standard error
    #[arg(long)]
    pins: bool,

    #[command(flatten)]
    storage: super::storage::Storage,

    #[command(flatten)]
    choice: Choice,
}

pub fn run(arguments: &Arguments) -> Result<(), Diagnostic> {
    let script = Script::read(&arguments.load)?;
    let modules = [script.modules.clone(), arguments.storage.modules()].concat();
    let chosen = arguments.choice.chosen_to_run()?;
    chosen.refuse_entry_for_an_image("give the source in place of the image")?;
    let subject = match &chosen {
        Chosen::Image(image, _) if !arguments.check => {
            image.load_plain(&modules).inspect(|subject| subject.warning.iter().for_each(streams::report))
        }
        _ => chosen.load(&modules),
    }?;
    script.warnings.iter().for_each(streams::report);
    let board = &subject.board;
    let is_watched = !arguments.pty && io::stdin().is_terminal() && io::stdout().is_terminal();
    let has_lcd = is_watched && io::stderr().is_terminal() && board.lcd.is_some();
    let mut panel = Panel::new(board, arguments.lcd, arguments.pins)?;
    panel.awaits_lcd = has_lcd && !arguments.no_lcd;
    let (mut computer, mut checks) = if arguments.check {
        let Bench { computer, mut trace, checker } = subject.bench(&arguments.storage)?;
        trace.expect(script.lines.iter().map(|line| &line.span));
        (computer, Some((checker, trace)))
    } else {
        (subject.computer(&arguments.storage)?, None)
    };
    if arguments.keyboard {
        computer.press_keys(b"")?;
    }
    if let Some(path) = &arguments.screenshot {
        screenshot::check_name(path)?;
        computer.picture()?;
    }
    let mut typist = Typist::of(&script, board);
    prepare(arguments, &mut typist, &mut computer);
    let mut session = Session {
        board,
        computer,
        limit: arguments.max_cycles.unwrap_or(u64::MAX),
        real_time: arguments.real_time || is_watched && !arguments.fast,
        uses_keyboard: arguments.keyboard,
        busy: Duration::ZERO,
        typist,
    };
    let mut fault = None;
    let mut check = checks.as_mut().map(|(checker, trace)| {
        |step: &Step| {
            fault = checker.follow(step, trace);
            fault.is_some()
        }
    });
    let mut port = port(arguments, &subject)?;
    panel.update(&mut session.computer, false);
    let stop = session.converse(&mut *port, &mut panel, check.as_mut().map(|check| check as &mut dyn Probe));
    panel.hide();
    drop(port);
    panel.finish(&session.computer);

    arguments.screenshot.iter().try_for_each(|path| screenshot::write(path, &session.computer.picture()?))?;
    let stop = stop?;
    session.computer.warnings().iter().for_each(streams::report);
    stop.and_then(|stop| endless_loop(stop, &session)).iter().for_each(streams::report);
    if arguments.stats {
        streams::say(session.statistics());
    }
    let verdict = stop.map_or(Ok(()), |stop| session.verdict(stop));
    match (fault, checks) {
        (Some(fault), _) => Err(fault.diagnostic()),
        (None, Some((_, trace))) => verdict.map_err(|error| trace.with_backtrace(error)),
        (None, None) => verdict,
    }
}

fn prepare(arguments: &Arguments, typist: &mut Typist, computer: &mut Computer) {
    if arguments.full_baud {
        computer.send_at_full_baud();
        typist.type_all(computer);
    }
    if arguments.pty {
        computer.show_flow_control();
    }
    typist.type_line(computer);
}

/// `bye` halts in ROM, and `key` waits there. In RAM it is a word such as `begin again`, and ending
/// in silence would puzzle.
fn endless_loop(stop: Stop, session: &Session) -> Option<Diagnostic> {
    let (address, rescue) = match stop {
        Stop::Halted { address } => (address, "a reset"),
        Stop::WaitingForInput if session.computer.spins_without_polling() => {
            (session.computer.program_counter(), "an interrupt")
        }
        _ => return None,
    };
    let message = format!("the program halted in RAM, at ${address:04X}, where only {rescue} could end it");
    (session.board.is_ram(address) && !session.board.is_loaded()).then(|| Diagnostic::warning(message))
}

fn port(arguments: &Arguments, subject: &Subject) -> Result<Box<dyn Port>, Diagnostic> {
    match arguments.pty {
        #[cfg(unix)]
        true => Ok(Box::new(super::pty::Pty::open()?)),
        #[cfg(not(unix))]
        true => Err(Diagnostic::error("this system has no pseudo-terminals")),
        false => Ok(Box::new(Host::attach(subject.board.has_break_key())?)),
    }
}
