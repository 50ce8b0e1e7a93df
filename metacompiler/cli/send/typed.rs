//! Source typed at the prompt, a line at a time.

use std::io::{self, IsTerminal, Write};

use super::Arguments;
use crate::cli::streams;
use crate::foundations::text::Diagnostic;
use crate::stage2::outputs::printable;
use crate::tools::upload::{Answer, Line, Prompt, Script};

/// Lines between reports of progress, where standard error is not a terminal.
const REPORT_EVERY: usize = 100;

pub fn send(script: &Script, prompt: &mut Prompt, arguments: &Arguments) -> Result<(), Diagnostic> {
    let (lines, modules) =
        (Vec::from_iter(script.lines.iter().filter(|line| line.has_code)), &script.modules);
    if !modules.is_empty() {
        streams::say(format_args!("Modules taken to be in the ROM: {}", modules.join(", ")));
    }
    let progress = Progress::of(lines.len());
    for (index, line) in lines.iter().enumerate() {
        let is_last = index + 1 == lines.len();
        let name = line.span.source().name().rsplit(['/', '\\']).next().unwrap_or_default();
        progress.show(index, &format!("at {}:{}", printable(name), line.span.line()));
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
        if let Some(error) = judge(answer, (script, line), is_last) {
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

pub struct Progress {
    total: usize,
    /// Whether one line of a terminal is written over and over.
    in_place: bool,
}

impl Progress {
    pub fn of(total: usize) -> Self {
        Self { total, in_place: io::stderr().is_terminal() }
    }

    pub fn show(&self, done: usize, place: &str) {
        let report = format!("{done} of {} lines, {place}", self.total);
        if self.in_place {
            let _ = write!(anstream::stderr(), "{report}");
        } else if done > 0 && done.is_multiple_of(REPORT_EVERY) {
            streams::say(report);
        }
    }

    pub fn clear(&self) {
        if self.in_place {
            let _ = write!(io::stderr(), "\r\x1b[K");
        }
    }
}
