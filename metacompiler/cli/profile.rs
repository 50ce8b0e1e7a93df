//! `kiln profile`: builds a program, runs its entry word once, and says where the cycles went.

use std::path::PathBuf;
use std::time::Duration;

use super::choice::{Choice, Chosen};
use super::host::Host;
use super::ingredients::lacks_entry;
use super::output::{refuse_to_overwrite, write_all};
use super::panel::Panel;
use super::session::Session;
use super::storage::Storage;
use super::streams;
use super::subject::Bench;
use crate::foundations::text::Diagnostic;
use crate::target::machine::Stop;
use crate::target::machine::probe::{Probe, Step};
use crate::tools::profile::{Phase, Profiler, flame_graph};
use crate::tools::upload::Script;

pub const EXAMPLES: &str = "\
Examples:
  kiln profile game.fs --entry play
  kiln profile game.fs --entry play --flame play.svg < keys.txt
  kiln profile game.fs --entry play --board hb6502 --optimize size --json
  kiln profile --load game.fs --entry play     as compiled at the prompt";

#[derive(clap::Args)]
#[command(mut_arg("entry", |entry| entry.help("The word to run and measure [default: the project's entry word]")))]
pub struct Arguments {
    /// Type this source file at the console after boot; may be repeated
    #[arg(short, long, value_name = "FILE")]
    load: Vec<PathBuf>,

    /// Write a flame graph to this SVG file
    #[arg(long, value_name = "FILE")]
    flame: Option<PathBuf>,

    /// Print the profile as JSON; what the program prints goes to standard error
    #[arg(long)]
    json: bool,

    /// Stop after this many cycles, and report on those
    #[arg(long, value_name = "N", default_value_t = 200_000_000)]
    max_cycles: u64,

    #[command(flatten)]
    storage: Storage,

    #[command(flatten)]
    choice: Choice,
}

pub fn profile(arguments: &Arguments) -> Result<(), Diagnostic> {
    let mut chosen = arguments.choice.chosen()?;
    let entry = &chosen.entry().unwrap_or_else(|| lacks_entry("there is no word to measure")).to_owned();
    let script = Script::read(&arguments.load)?;
    script.warnings.iter().for_each(streams::report);
    // The word is then typed after the source.
    if let Chosen::Source(recipe) = &mut chosen {
        let ingredients = &mut recipe.ingredients;
        ingredients.entry.take_if(|_| !script.lines.is_empty() && !ingredients.strip);
    }
    let subject = chosen.load(&[script.modules.clone(), arguments.storage.modules()].concat())?;
    let inputs = [chosen.files(&subject), arguments.load.clone()].concat();
    arguments.flame.iter().try_for_each(|path| refuse_to_overwrite(path, &inputs))?;
    let Bench { mut computer, mut trace, .. } = subject.bench(&arguments.storage)?;
    trace.expect(script.lines.iter().map(|line| &line.span));
    script.lines.iter().for_each(|line| computer.type_text(&format!("{}\n", line.text())));

    let mut profiler = Profiler::new(trace, entry);
    let (board, limit) = (&subject.board, arguments.max_cycles);
    let mut session = Session {
        board,
        computer,
        limit,
        real_time: false,
        uses_keyboard: false,
        busy: Duration::ZERO,
        typist: Default::default(),
    };
    reach_entry(&mut session, &mut profiler, entry)?;
    let mut host = Host::attach(subject.board.has_break_key())?.before_a_report(arguments.json);
    let stop = session.converse(&mut host, &mut Panel::new(board, false, false)?, Some(&mut profiler));
    drop(host);
    let stop = stop?;

    let profile = profiler.profile(board.clock_hz);
    let text = if arguments.json { streams::json(&profile) } else { profile.to_string() };
    streams::print(text.as_bytes())?;
    if let Some(path) = &arguments.flame {
        write_all(&[(path.clone(), flame_graph(&profiler, &profile.headline()).into())])?;
    }
    if profile.paths_cut {
        let warning =
            Diagnostic::warning("there are too many paths of calls to keep, so some totals are too low");
        streams::report(&warning.note("own cycles and calls are still exact"));
    }
    judge(&session, &profiler, stop, entry)
}

/// Runs up to the word's first instruction. If the board comes to its prompt instead, types the word there.
fn reach_entry(session: &mut Session, profiler: &mut Profiler, entry: &str) -> Result<(), Diagnostic> {
    let mut run = |profiler: &mut Profiler, line: String| {
        session.computer.type_text(&line);
        let budget = session.limit.saturating_sub(session.computer.cycles());
        let stop = session.computer.run_watched(budget, &mut |step: &Step| {
            profiler.pauses_after(step) || profiler.phase != Phase::Before
        });
        (stop, String::from_utf8_lossy(&session.computer.take_output()).into_owned())
    };
    let (mut stop, output) = run(profiler, String::new());
    if stop.is_some() && profiler.trace.entries_of(entry).is_empty() {
        let error = Diagnostic::error(format!("there is no word or label `{entry}`"));
        let cause = output.lines().find_map(|line| line.find("error: ").map(|at| &line[at..]));
        let error =
            cause.into_iter().fold(error, |error, cause| error.note(format!("the board has said: {cause}")));
        return Err(error.suggest(entry, profiler.trace.names()));
    }
    if stop == Some(Stop::WaitingForInput) {
        stop = run(profiler, format!("{entry}\n")).0;
    }
    stop.map_or(Ok(()), |stop| Err(Diagnostic::error(format!("`{entry}` has not been reached: {stop}"))))
}

/// A word that has not returned may be a main loop, so only a crash or an exception is an error.
fn judge(session: &Session, profiler: &Profiler, stop: Option<Stop>, entry: &str) -> Result<(), Diagnostic> {
    let why = match (profiler.phase, stop) {
        (Phase::Threw(code), _) => {
            let error = Diagnostic::error(format!("`{entry}` has ended with the uncaught exception {code}"));
            return Err(profiler.trace.with_backtrace(error));
        }
        (Phase::Returned, _) | (_, Some(Stop::Break { .. } | Stop::Halted { .. })) => return Ok(()),
        (_, Some(Stop::CycleLimit)) => {
            format!("the limit of {} cycles, which --max-cycles sets", session.limit)
        }
        (_, Some(Stop::WaitingForInput)) => "the end of its input".into(),
        (_, Some(stop)) => {
            return session.verdict(stop).map_err(|error| profiler.trace.with_backtrace(error));
        }
        (_, None) => "the end of the run".into(),
    };
    streams::report(&Diagnostic::warning(format!("`{entry}` had not returned by {why}")));
    Ok(())
}
