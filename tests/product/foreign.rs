//! Runs test files that other people wrote, and counts what happens.

use std::path::Path;

use kiln_forth::{Build, Optimize, Stop};

use crate::support::{self, Console};

/// How the testers that are in use begin the line of a failed test.
const FAILURES: [&str; 4] = ["FAIL ", "INCORRECT ", "WRONG NUMBER OF ", "NUMBER OF "];
const COUNT: &str = "decimal cr #tests @ u.";

/// The name of each way to read the files, and the level of its build unless they are typed.
pub const WAYS: [(&str, Option<Optimize>); 4] = [
    ("typed", None),
    ("none", Some(Optimize::None)),
    ("speed", Some(Optimize::Speed)),
    ("size", Some(Optimize::Size)),
];

/// Files that are read in one session or one build. They count their tests in `#tests`.
pub struct Run {
    /// What a build starts from, besides Core. A session has the default image too.
    pub modules: Vec<&'static str>,
    /// Names and texts.
    pub sources: Vec<(String, String)>,
}

#[derive(Default)]
pub struct Tally {
    pub tests: u32,
    pub failed: Vec<String>,
    pub aborted: Vec<String>,
}

impl Tally {
    pub fn is_clean(&self) -> bool {
        self.tests > 0 && self.failed.is_empty() && self.aborted.is_empty()
    }

    pub fn faults(&self) -> String {
        [&self.failed[..], &self.aborted].concat().join("\n")
    }
}

pub fn source(path: &Path) -> (String, String) {
    (path.display().to_string(), support::read(path))
}

impl Run {
    pub fn tally(&self, level: Option<Optimize>) -> Tally {
        let mut tally = Tally::default();
        let output = match level {
            None => self.typed(&mut tally.aborted),
            Some(level) => self.built(level, &mut tally.aborted),
        };
        let failed =
            output.lines().filter(|line| FAILURES.iter().any(|start| line.trim_start().starts_with(start)));
        tally.failed = failed.map(String::from).collect();
        let count = output.lines().last().and_then(|line| line.split_whitespace().next());
        tally.tests = count.and_then(|count| count.parse().ok()).unwrap_or(0);
        tally
    }

    fn typed(&self, aborted: &mut Vec<String>) -> String {
        let mut console = support::CONFIGURATIONS[0].console(&self.modules);
        let mut output = String::new();
        for (name, text) in &self.sources {
            for (line, number) in text.lines().zip(1..) {
                let reply = console.send(format!("{line}\r").as_bytes());
                if console.stop != Stop::WaitingForInput {
                    aborted.push(format!("{name}:{number}: {}", console.stop));
                    return output;
                } else if Console::is_abort(&reply) {
                    aborted.push(format!("{name}:{number}: {}", reply.trim_end()));
                }
                output += reply.strip_prefix(&line.replace('\t', " ")).unwrap_or(&reply);
            }
        }
        output + &console.enter(COUNT)
    }

    fn built(&self, level: Optimize, aborted: &mut Vec<String>) -> String {
        let build =
            self.modules.iter().fold(Build::new().bare().optimize(level), |build, module| build.with(module));
        let build = self.sources.iter().fold(build, |build, (name, text)| build.source(name, text));
        match build.source("count.fs", COUNT).run() {
            Ok(rom) => String::from_utf8_lossy(rom.output()).into(),
            Err(error) => {
                aborted.push(error.to_string());
                String::new()
            }
        }
    }
}
