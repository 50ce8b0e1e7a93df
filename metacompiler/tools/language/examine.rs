//! One build for the server: a task in; findings out, first after one reading and then after the link.

use std::path::Path;

use super::findings::{Findings, Problem, Spot, Task};
use super::outline;
use crate::build::{Project, Tools};
use crate::foundations::text::{Diagnostic, canonical, use_drafts};
use crate::stage1::{Input, Options, Transcript};
use crate::stage2;
use crate::target::board::Board;
use crate::tools::tester;

/// Tests are typed at a running board, where much works that a build refuses. These errors hold there too.
const ERRORS_AT_A_PROMPT: [&str; 3] = ["undefined word", "unbalanced control structure", "cannot find"];

/// `tell` is given each report as a line of JSON.
pub fn examine(task: &[u8], mut tell: impl FnMut(String)) -> Result<(), Diagnostic> {
    let Task { file, drafts } =
        serde_json::from_slice(task).map_err(|cause| Diagnostic::unreadable("the task", cause))?;
    let uses_tester = drafts.get(&file).is_some_and(|text| has_tests(text));
    use_drafts(drafts);
    let mut tell = |findings: &Findings| tell(serde_json::to_string(findings).unwrap_or_default());
    if let Err(error) = build(&file, uses_tester, &mut tell) {
        tell(&Findings { problems: vec![problem(&error, true, &file)], ..Findings::default() });
    }
    Ok(())
}

fn has_tests(text: &str) -> bool {
    text.lines().filter_map(|line| line.split_whitespace().next()).any(|word| word.eq_ignore_ascii_case("t{"))
}

/// A file is built with its project. If that does not read it, it is built alone for the project's board.
fn build(file: &Path, uses_tester: bool, tell: &mut impl FnMut(&Findings)) -> Result<(), Diagnostic> {
    let project = Project::around(file)?;
    let board = project.as_ref().and_then(|project| project.board.as_deref());
    let tools = Tools::new(board.unwrap_or(Board::DEFAULT), None)?;
    let is_listed = project.iter().flat_map(|project| &project.tests).any(|test| canonical(test) == file);
    let project = project.map(|project| if is_listed { project.for_tests() } else { project });
    let mut options = project.as_ref().map(Project::options).unwrap_or_default();
    let mut found = (project.is_some() && !is_listed).then(|| read(&tools, &options, file));
    found.take_if(|findings| findings.is_whole && findings.index_of(file).is_none());
    let is_test = is_listed || uses_tester && found.is_none();
    let mut findings = found.unwrap_or_else(|| {
        (options.entry, options.strip) = (None, false);
        options.inputs.retain(|_| is_listed);
        options.inputs.push(Input::Path(file.into()));
        options.modules.extend(is_test.then(|| tester::MODULE.into()));
        read(&tools, &options, file)
    });
    if is_test {
        let holds =
            |problem: &Problem| ERRORS_AT_A_PROMPT.iter().any(|start| problem.message.starts_with(start));
        findings.problems.retain(|problem| problem.file == file && (!problem.is_error || holds(problem)));
        findings.is_test = true;
    }
    tell(&findings);
    if findings.is_whole && !is_test {
        let mut transcript = Transcript::default();
        let built = tools.build(&options, None, &mut transcript);
        built.iter().for_each(|(_, linked)| outline::add_sizes(&mut findings, &linked.symbols.debug));
        findings.problems = problems(&transcript.warnings, built.as_ref().err(), file);
        tell(&findings);
    }
    Ok(())
}

fn read(tools: &Tools, options: &Options, file: &Path) -> Findings {
    let (mut transcript, mut inferred) = (Transcript::default(), Vec::new());
    let read = tools.read(&Options { surveys: true, ..options.clone() }, &mut transcript);
    if let Ok(program) = &read {
        transcript.warnings.splice(..0, stage2::infer_effects(program, |own| inferred.push(own)));
    }
    Findings {
        problems: problems(&transcript.warnings, read.as_ref().err(), file),
        is_whole: read.is_ok(),
        ..outline::of(&transcript.survey, &inferred)
    }
}

fn problems(warnings: &[Diagnostic], error: Option<&Diagnostic>, file: &Path) -> Vec<Problem> {
    let warnings = warnings.iter().map(|warning| problem(warning, false, file));
    error.map(|error| problem(error, true, file)).into_iter().chain(warnings).collect()
}

/// One that lies in none of the user's files is shown at the start of `file`.
fn problem(diagnostic: &Diagnostic, is_error: bool, file: &Path) -> Problem {
    let span = diagnostic.span().filter(|span| Path::new(span.source().name()).is_absolute());
    let message = if span.is_some() { diagnostic.message().into() } else { diagnostic.summary() };
    Problem {
        file: span.map_or(file.into(), |span| canonical(span.source().name().as_ref())),
        at: span.map(|span| Spot::of(0, span)).unwrap_or_default(),
        is_error,
        message: [vec![message], diagnostic.advice()].concat().join("\n"),
    }
}
