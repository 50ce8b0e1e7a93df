//! `kiln test`: source lines and a booted board in, the outcome of each `T{ -> }T` out.
//!
//! The lines are typed at the prompt. The results are read from the variables of
//! bootstrap/lib/tester.fs and from the stack, so nothing that a test prints can pass for one.

mod watch;

use std::fmt::Write;

use watch::{Event, Mismatch, Watch};

use crate::foundations::text::{Diagnostic, Span};
use crate::stage2::outputs::printable;
use crate::target::machine::{Computer, Stop};
use crate::tools::trace::{Checker, Trace};
use crate::tools::upload::{Line, Script};

/// The module that has the words of a test.
pub const MODULE: &str = "tester";

/// A board that waits at its prompt.
#[derive(Clone)]
pub struct Runner {
    computer: Computer,
    watch: Watch,
    /// For one line.
    max_cycles: u64,
}

/// What came of one file.
#[derive(Default)]
pub struct Outcome {
    pub passed: usize,
    pub failed: usize,
    /// A paragraph for each failure.
    pub failures: Vec<String>,
    pub warnings: Vec<Diagnostic>,
    /// All that the console showed.
    pub transcript: String,
}

impl Outcome {
    fn fail(&mut self, report: String) {
        self.failed += 1;
        self.failures.push(report);
    }

    fn fail_at(&mut self, span: &Span, verdict: &str, details: &[String]) {
        let mut report =
            format!("{}:{}: {verdict} {}", span.source().name(), span.line(), span.text().trim());
        report = printable(&report);
        details.iter().for_each(|detail| _ = write!(report, "\n  {}", printable(detail)));
        self.fail(report);
    }
}

impl Runner {
    /// Boots the computer. `checker` is for `--check`.
    pub fn boot(
        computer: Computer,
        trace: Trace,
        checker: Option<Checker>,
        max_cycles: u64,
    ) -> Result<Self, Diagnostic> {
        let watch = Watch::new(trace, checker).ok_or_else(|| {
            Diagnostic::error("the image has no prompt with the words of a test")
                .help(format!("build it with `--with {MODULE} --emit elf`, and without --strip"))
        })?;
        let mut runner = Self { computer, watch, max_cycles };
        runner.wait().map_err(|error| error.note("this was before the first line of the tests"))?;
        runner.watch.events.clear();
        runner.computer.take_output();
        Ok(runner)
    }

    /// Runs until the program wants input. Gives `false` if it has ended instead.
    fn wait(&mut self) -> Result<bool, Diagnostic> {
        let stop = self.computer.run_watched(self.max_cycles, &mut self.watch);
        let error = match (self.watch.fault.take(), stop) {
            (Some(fault), _) => return Err(fault.diagnostic()),
            (_, None | Some(Stop::WaitingForInput)) => return Ok(true),
            (_, Some(Stop::Break { .. } | Stop::Halted { .. })) if self.watch.said_bye => return Ok(false),
            (_, Some(Stop::CycleLimit)) => {
                format!("still running after the limit of {} cycles", self.max_cycles)
            }
            (_, Some(Stop::Halted { address })) => format!("the program loops for ever at ${address:04X}"),
            (_, Some(stop)) => format!("the program crashed: {stop}"),
        };
        let error = self.watch.trace.with_backtrace(Diagnostic::error(error));
        Err(if stop == Some(Stop::CycleLimit) {
            error.help("raise the limit with --max-cycles")
        } else {
            error
        })
    }

    /// Types the lines of a file called `name`.
    pub fn run(mut self, name: &str, script: &Script) -> Outcome {
        let (lines, mut outcome) =
            (&script.lines, Outcome { warnings: script.warnings.clone(), ..Outcome::default() });
        self.watch.trace.expect(lines.iter().map(|line| &line.span));
        for (index, line) in lines.iter().enumerate() {
            let trouble = match self.enter((script, line), &mut outcome) {
                Ok(true) => continue,
                Ok(false) if self.watch.said_bye => Some("BYE has ended the run".to_owned()),
                Ok(false) => None,
                Err(error) => {
                    outcome.fail_at(
                        &line.span,
                        "ERROR",
                        &error.to_string().lines().map(str::to_owned).collect::<Vec<_>>(),
                    );
                    None
                }
            };
            if let Some(next) = lines[index + 1..].iter().find(|line| line.has_code) {
                let skipped = format!(
                    "{}:{}: the rest of the file has not been run",
                    next.span.source().name(),
                    next.span.line()
                );
                match trouble {
                    Some(trouble) => outcome.fail_at(&line.span, "ERROR", &[trouble, skipped]),
                    None => outcome.failures.push(printable(&skipped)),
                }
            }
            return self.conclude(name, outcome, false);
        }
        self.conclude(name, outcome, true)
    }

    /// Gives `false` if the lines after this one would make no sense.
    fn enter(&mut self, (script, line): (&Script, &Line), outcome: &mut Outcome) -> Result<bool, Diagnostic> {
        self.computer.type_text(&format!("{}\n", line.text()));
        let waited = self.wait();
        let output = String::from_utf8_lossy(&self.computer.take_output()).replace("\r\n", "\n");
        outcome.transcript += &output;
        let mut goes_on = true;
        for event in std::mem::take(&mut self.watch.events) {
            match event {
                Event::Passed => outcome.passed += 1,
                Event::Failed(Mismatch { expected, actual }) => {
                    outcome.fail_at(
                        &line.span,
                        "FAIL",
                        &[format!("expected: {expected}"), format!("actual:   {actual}")],
                    );
                }
                Event::Malformed(what) => outcome.fail_at(&line.span, "ERROR", &[what.into()]),
                Event::CutShort { in_definition, words } => {
                    let message = output
                        .to_ascii_lowercase()
                        .rfind("error: ")
                        .map(|at| output[at..].lines().next().unwrap_or_default().trim());
                    let advice = message.map(|message| {
                        script.error_in(line, &message["error: ".len().min(message.len())..]).advice()
                    });
                    let message = message.unwrap_or("ABORT, QUIT or COLD has cut the line short").to_owned();
                    outcome.fail_at(
                        &line.span,
                        "ERROR",
                        &[vec![message], words, advice.unwrap_or_default()].concat(),
                    );
                    goes_on &= !in_definition;
                }
            }
        }
        Ok(waited? && goes_on)
    }

    fn conclude(&self, name: &str, mut outcome: Outcome, is_whole: bool) -> Outcome {
        let at_prompt = outcome.transcript.is_empty() || outcome.transcript.ends_with('\n');
        let trouble = match () {
            () if is_whole && self.watch.is_in_test => Some("the file ends inside a test"),
            () if is_whole
                && [" compiled\n", " COMPILED\n"].iter().any(|end| outcome.transcript.ends_with(end)) =>
            {
                Some("the file ends inside a definition")
            }
            () if is_whole && !at_prompt => Some("the last line is still waiting for input"),
            () if outcome.passed + outcome.failed == 0 => Some("the file has no tests"),
            () => None,
        };
        trouble.into_iter().for_each(|trouble| outcome.fail(printable(&format!("{name}: ERROR {trouble}"))));
        if let Some(depth @ 1..) = self.watch.depth_at_prompt.filter(|_| is_whole && outcome.failed == 0) {
            let cells = if depth == 1 { "cell" } else { "cells" };
            outcome.warnings.push(Diagnostic::warning(format!("{name} leaves {depth} {cells} on the stack")));
        }
        outcome
    }
}
