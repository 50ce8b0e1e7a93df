//! Builds programs with the `kiln` command, runs them on the simulator, and compares with the model.

use std::fmt;
use std::path::PathBuf;
use std::process::Command;

use clap::ValueEnum;
use kiln_forth::{Computer, Optimize, Stop};

use super::model::Model;
use super::program::{Line, Program, text};
use super::stripped;

const OPTIONS: &str = "--bare --with double --with exception --with facility --with locals --with memory \
                       --with string --explain";
/// More than the longest run that the model accepts can take.
const CYCLE_CAP: u64 = 30_000_000;

#[derive(Clone, Copy)]
pub enum Level {
    One(Optimize),
    /// The level and the other settings change from word to word.
    Mixed,
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::One(level) => f.write_str(level.to_possible_value().unwrap().get_name()),
            Self::Mixed => f.write_str("mixed"),
        }
    }
}

pub struct Target {
    pub board: PathBuf,
    pub level: Level,
    pub checked: bool,
    /// Whether an entry word makes the calls, in place of the prompt.
    pub stripped: bool,
}

pub enum Failure {
    Build(String),
    /// The optimiser gave up on a word, and blamed itself.
    Fault(String),
    Run(String),
}

impl Failure {
    fn is_full_rom(&self) -> bool {
        matches!(self, Self::Build(report) if report.contains("ROM is full"))
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Build(report) => write!(f, "the build failed\n{report}"),
            Self::Fault(report) | Self::Run(report) => f.write_str(report),
        }
    }
}

#[derive(Default)]
pub struct Census {
    pub words: usize,
    pub fallbacks: usize,
    pub calls: usize,
    /// Programs that do not fit in the ROM even alone.
    pub too_large: usize,
}

impl Target {
    /// The first of these programs that goes wrong, and how.
    pub fn first_failure(
        &self,
        model: &Model,
        programs: &[Program],
        census: &mut Census,
    ) -> Option<(usize, Failure)> {
        match self.build(model, programs, census) {
            Ok(image) => {
                census.calls += programs.iter().map(|program| program.calls.len()).sum::<usize>();
                let difference = self.first_difference(model, &image, programs);
                difference.map(|(number, report)| (number, Failure::Run(report)))
            }
            Err(failure) if programs.len() == 1 && failure.is_full_rom() => {
                census.too_large += 1;
                None
            }
            Err(failure) if programs.len() == 1 => Some((0, failure)),
            Err(failure) => {
                let (front, back) = programs.split_at(programs.len() / 2);
                let found = self.first_failure(model, front, census).or_else(|| {
                    self.first_failure(model, back, census).map(|(at, failure)| (front.len() + at, failure))
                });
                // Only a full ROM may go away when the build is halved.
                found.or_else(|| (!failure.is_full_rom()).then_some((0, failure)))
            }
        }
    }

    /// What a person needs to see the failure again.
    pub fn listing(&self, model: &Model, programs: &[Program]) -> String {
        let (options, board) = (self.options(), self.board.display());
        let mut listing =
            format!("\\ kiln build {options} --board {board}\n{}", self.source(model, programs));
        if !self.stripped {
            listing += "\\ At the console, with a reset before each program:\n";
            for (number, program) in programs.iter().enumerate() {
                listing.extend(program.calls.iter().map(|call| typed(call, number) + "\n"));
            }
        }
        listing
    }

    fn options(&self) -> String {
        if self.stripped {
            format!("{OPTIONS} --entry main --strip --optimize {}", self.level)
        } else {
            OPTIONS.into()
        }
    }

    fn source(&self, model: &Model, programs: &[Program]) -> String {
        let level = if let Level::One(_) = self.level { self.level } else { Level::One(Optimize::default()) };
        let mut source = format!("optimize-{level}  {} uf-strip !\n{}\n", !self.checked, model.prelude());
        for (number, program) in programs.iter().enumerate() {
            for line in &program.definitions {
                source += &match self.level {
                    Level::Mixed => mixed(line, number),
                    Level::One(_) => text(line, number) + "\n",
                };
            }
        }
        if self.stripped { source + &stripped::entry(programs) } else { source }
    }

    fn build(&self, model: &Model, programs: &[Program], census: &mut Census) -> Result<Vec<u8>, Failure> {
        let folder = tempfile::tempdir().unwrap();
        std::fs::write(folder.path().join("random.fs"), self.source(model, programs)).unwrap();
        let mut command = Command::new(env!("CARGO_BIN_EXE_kiln"));
        command.args(["build", "random.fs", "--board"]).arg(&self.board).args(self.options().split(' '));
        let output = command.current_dir(&folder).env_remove("CLICOLOR_FORCE").output().unwrap();
        let report = String::from_utf8_lossy(&output.stderr);
        if !output.status.success() {
            let start = report.find("error").or(report.find("thread ")).unwrap_or(0);
            return Err(Failure::Build(format!("{}\n{}", output.status, &report[start..])));
        }
        if let Some(start) = report.find("the optimiser has a fault") {
            return Err(Failure::Fault(report[start..].into()));
        }
        if report.lines().any(|line| line.starts_with("warning") && line.contains("interpreter")) {
            return Err(Failure::Build(report.into()));
        }
        // The lines of --explain for the programs' own words that are in the image.
        for line in report.lines().filter(|line| line.starts_with('_') && !line.contains(" dropped, ")) {
            census.words += 1;
            census.fallbacks += usize::from(line.contains(", because "));
        }
        Ok(std::fs::read(folder.path().join("random.bin")).unwrap())
    }

    fn first_difference(&self, model: &Model, image: &[u8], programs: &[Program]) -> Option<(usize, String)> {
        let computer = || Computer::new(&self.board.to_string_lossy(), image).unwrap();
        if self.stripped {
            return stripped::first_difference(computer(), model, programs, CYCLE_CAP);
        }
        let run =
            |(number, program)| Some((number, Self::type_calls(computer(), model, program, number).err()?));
        programs.iter().enumerate().find_map(run)
    }

    fn type_calls(
        mut computer: Computer,
        model: &Model,
        program: &Program,
        number: usize,
    ) -> Result<(), String> {
        computer.run(CYCLE_CAP);
        computer.take_output();
        let results = model.results(program).expect("a program that the model has accepted");
        for (call, expected) in program.calls.iter().zip(results) {
            let call = typed(call, number);
            computer.type_text(&format!("{call}\n"));
            let stop = computer.run(CYCLE_CAP);
            let output = String::from_utf8_lossy(&computer.take_output()).into_owned();
            let wanted = format!("{call} {} ok", expected.output);
            if stop != Stop::WaitingForInput || output.trim_end() != wanted {
                return Err(format!("the output differs ({stop})\nmodel: {wanted}\nKiln:  {output:.400}"));
            }
            let mut bytes = (model.data_start..).zip(expected.data);
            if let Some((address, byte)) = bytes.find(|&(address, byte)| computer.peek(address) != byte) {
                let found = computer.peek(address);
                return Err(format!("after `{call}`, address {address} holds {found} and not {byte}"));
            }
        }
        Ok(())
    }
}

/// A call as one line, however long it is.
fn typed(call: &Line, number: usize) -> String {
    text(call, number).replace("\n ", "")
}

/// A definition with settings of its own. They follow from its first token, which shrinking keeps.
fn mixed(line: &Line, number: usize) -> String {
    let seed = line[0].bytes().fold(0u64, |seed, byte| seed.wrapping_mul(131) ^ u64::from(byte));
    let mut rng = fastrand::Rng::with_seed(seed);
    let level = Level::One(*rng.choice(Optimize::value_variants()).unwrap());
    let limit = rng.choice([0, 24, 24, 200]).unwrap();
    let is_colon = line[0].starts_with(':') && !line.iter().any(|token| token == "does>");
    let habit = rng.choice(["", "", "", "never-native", "always-native"]).filter(|_| is_colon).unwrap_or("");
    format!("optimize-{level} {limit} nc-limit !\n{} {habit}\n", text(line, number))
}
