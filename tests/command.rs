//! The real `kiln` binary, run in a folder of its own.

use std::fs;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use tempfile::TempDir;

/// What `--optimize` takes.
pub const LEVELS: [&str; 3] = ["none", "speed", "size"];

pub struct Folder(TempDir);

pub struct Outcome {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn with(self, name: &str, contents: impl AsRef<[u8]>) -> Self {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// A command line, split at spaces, that will run in this folder.
    pub fn command(&self, program: &str, arguments: &str) -> Command {
        let mut command = Command::new(program);
        command.args(arguments.split_whitespace()).current_dir(&self.0).env_remove("CLICOLOR_FORCE");
        command
    }

    /// Runs a command line with the file `input` as standard input if there is one.
    pub fn run(&self, program: &str, arguments: &str) -> Outcome {
        let input = fs::File::open(self.path("input")).map_or(Stdio::null(), Stdio::from);
        let output = self.command(program, arguments).stdin(input).output();
        let output = output.unwrap_or_else(|cause| panic!("cannot run {program}; is it installed? {cause}"));
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8_lossy(&bytes).into());
        Outcome { status: output.status.code(), stdout, stderr }
    }

    pub fn kiln(&self, arguments: &str) -> Outcome {
        self.run(env!("CARGO_BIN_EXE_kiln"), arguments)
    }

    /// Runs `kiln`, which must succeed.
    pub fn succeed(&self, arguments: &str) -> Outcome {
        let outcome = self.kiln(arguments);
        assert_eq!(outcome.status, Some(0), "kiln {arguments}\n{}", outcome.stderr);
        outcome
    }
}
