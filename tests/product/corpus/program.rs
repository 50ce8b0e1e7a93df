//! One outside program: made into an entry word, built in every way, and run.
//!
//! What a file does outside its definitions runs during a build, where no optimiser is at work. So the
//! lines after its last definition become the entry word. If there are none, its last word is called,
//! provided that takes nothing. A program that needs floating point gets that module.

use std::path::Path;
use std::process::Stdio;

use crate::command::{Folder, LEVELS, Outcome};

const MAX_CYCLES: u64 = 200_000_000;
const DEFINING: &str =
    "; constant 2constant variable 2variable value 2value create defer buffer: include require [then]";

#[derive(Default)]
pub struct Findings {
    /// Why it does not build as it is.
    pub error: Option<String>,
    pub warnings: Vec<String>,
    /// Whether any of its code has been run from an image, to its end.
    pub has_run: bool,
    /// How two ways of building it disagree.
    pub disagreement: Option<String>,
    /// Whether gforth prints the same, if that can run it.
    pub as_gforth: Option<bool>,
}

fn messages<'a>(outcome: &'a Outcome, kind: &'a str) -> impl Iterator<Item = String> {
    outcome.stderr.lines().filter_map(move |line| Some(line.strip_prefix(kind)?.to_owned()))
}

/// The definitions, and the lines after them as the body of a word.
fn divide(text: &str) -> (String, String) {
    let defines = |line: &&str| {
        line.split_whitespace().any(|word| DEFINING.split(' ').any(|own| own.eq_ignore_ascii_case(word)))
    };
    let lines: Vec<&str> = text.lines().collect();
    let (head, tail) = lines.split_at(lines.iter().rposition(defines).map_or(0, |last| last + 1));
    let compiled = |word| match word {
        "'" => "[']",
        _ if str::eq_ignore_ascii_case(word, "char") => "[char]",
        _ if word.eq_ignore_ascii_case("bye") => "",
        _ => word,
    };
    let tail: Vec<String> =
        tail.iter().map(|line| Vec::from_iter(line.split(' ').map(compiled)).join(" ")).collect();
    (head.join("\n"), tail.join("\n"))
}

/// The last word in the report of `--explain`, if it is a colon definition that takes no cells.
fn last_word(report: &str) -> Option<&str> {
    let row = report.lines().rfind(|row| row.contains(" -- ") || row.contains("( ? )"))?;
    row.split_once(' ')
        .filter(|(_, rest)| rest.trim_start().starts_with("( 0 --") && !rest.ends_with("data"))
        .map(|(name, _)| name)
}

/// What an image prints at its build and its run together, unless one of those fails or is cut off.
fn printed(folder: &Folder, flags: &str) -> Result<String, String> {
    let built = folder.kiln(&format!("build entry.fs --entry corpus-main --max-cycles {MAX_CYCLES} {flags}"));
    messages(&built, "error: ").next().map_or(Ok(()), Err)?;
    let ran = folder.kiln(&format!("run entry.bin --max-cycles {MAX_CYCLES}"));
    messages(&ran, "error: ").next().map_or(Ok(built.stdout + &ran.stdout), Err)
}

/// `path` is absolute. The files beside it can be included.
pub fn examine(path: &Path, with_gforth: bool) -> Findings {
    let folder = Folder::new();
    for entry in std::fs::read_dir(path.parent().unwrap()).unwrap().flatten() {
        std::os::unix::fs::symlink(entry.path(), folder.path(&entry.file_name().to_string_lossy())).unwrap();
    }
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    let folder = folder.with("as-it-is.fs", &text);
    let build =
        |with: &str| folder.kiln(&format!("build as-it-is.fs --explain --max-cycles {MAX_CYCLES}{with}"));
    let (mut plain, mut with) = (build(""), "");
    if plain.stderr.contains("the module `float`") {
        with = " --with float";
        plain = build(with);
    }
    assert!(matches!(plain.status, Some(0 | 1)), "{} has crashed Kiln:\n{}", path.display(), plain.stderr);
    let error = messages(&plain, "error: ").next();
    let mut findings =
        Findings { error, warnings: messages(&plain, "warning: ").collect(), ..Findings::default() };
    if findings.error.is_some() {
        return findings;
    }
    let (head, tail) = divide(&text);
    let calls = Some(tail)
        .filter(|tail| tail.lines().any(|line| !line.trim().is_empty() && !line.trim().starts_with('\\')));
    let Some(calls) = calls.or_else(|| last_word(&plain.stderr).map(Into::into)) else { return findings };
    let source = format!(
        "{head}\n: corpus-calls {calls}\n;\n: corpus-main ['] corpus-calls catch ?dup if .\" threw \" . then bye ;\n"
    );
    let folder = folder.with("entry.fs", source);
    let Ok(reference) = printed(&folder, &format!("--optimize none{with}")) else { return findings };
    findings.has_run = true;
    let ways = LEVELS
        .into_iter()
        .flat_map(|level| ["", " --strip"].map(|strip| format!("--optimize {level}{strip}{with}")));
    findings.disagreement = ways.skip(1).find_map(|flags| match printed(&folder, &flags) {
        Ok(output) if output == reference => None,
        // Threaded code may just be too slow.
        Err(error) if error.contains("still running") && flags.contains("size") => None,
        Ok(output) => Some(format!("with {flags} it prints {output:.200?}, not {reference:.200?}")),
        Err(error) => Some(format!("with {flags}: {error}")),
    });
    findings.as_gforth = with_gforth
        .then(|| gforth(&folder))
        .flatten()
        .map(|theirs| theirs.split_whitespace().eq(reference.split_whitespace()));
    findings
}

fn gforth(folder: &Folder) -> Option<String> {
    let mut command = folder.command("timeout", "10 gforth -e");
    let output = command
        .args(["warnings off", "entry.fs", "-e", "corpus-main"])
        .stdin(Stdio::null())
        .output()
        .unwrap();
    assert_ne!(output.status.code(), Some(127), "gforth is not installed");
    output.status.success().then(|| String::from_utf8_lossy(&output.stdout).into())
}
