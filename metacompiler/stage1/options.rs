//! What a build is asked for, and what it has to say.

use std::path::PathBuf;
use std::sync::Arc;

use super::program::{Counts, Optimize};
use super::survey::Survey;
use crate::foundations::text::{Diagnostic, Source};
use crate::target::board::Additions;
use crate::target::board::{Board, Placed};
use crate::target::system::{Kernel, System};

/// A few seconds of the host's time, and some fifty times what the whole system takes.
pub const DEFAULT_MAX_CYCLES: u64 = 500_000_000;

/// A source file of the user's.
#[derive(Clone, Debug)]
pub enum Input {
    Path(PathBuf),
    Text(Arc<Source>),
}

impl Input {
    /// The same, but read now if it is a pipe or the like, which gives its text only once.
    pub fn repeatable(&self) -> Result<Self, Diagnostic> {
        match self {
            Self::Path(path) if !path.is_file() => Source::read(path).map(Self::Text),
            _ => Ok(self.clone()),
        }
    }

    pub fn is_assembly(&self) -> bool {
        let path = match self {
            Self::Path(path) => path.clone(),
            Self::Text(source) => source.name().into(),
        };
        path.extension()
            .is_some_and(|extension| ["s", "asm"].iter().any(|own| extension.eq_ignore_ascii_case(own)))
    }
}

/// What to compile.
#[derive(Clone, Debug)]
pub struct Options {
    pub inputs: Vec<Input>,
    /// Forth to read after those, for an overlay. What the others print or are warned of is then not told.
    pub later: Vec<Input>,
    /// Files whose bytes go at fixed addresses.
    pub placed: Vec<Placed>,
    /// Modules to load before the files, and modules to leave out.
    pub modules: Vec<String>,
    pub without: Vec<String>,
    /// Start from Core alone, not from the default modules.
    pub bare: bool,
    pub entry: Option<String>,
    pub max_cycles: u64,
    /// The generator that each of the files starts with.
    pub optimize: Optimize,
    /// Keep only what the entry word reaches.
    pub strip: bool,
    /// Build for a cartridge, which has less room than a program.
    pub cartridge: bool,
    /// A run to learn from, and what has been learnt.
    pub training: Option<Training>,
    pub counts: Counts,
    /// Whether to fill in the survey of the transcript.
    pub surveys: bool,
}

#[derive(Clone, Debug)]
pub struct Training {
    pub word: String,
    /// A file to type at the console meanwhile.
    pub keys: Option<PathBuf>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            inputs: vec![],
            later: vec![],
            placed: vec![],
            modules: vec![],
            without: vec![],
            bare: false,
            entry: None,
            max_cycles: DEFAULT_MAX_CYCLES,
            optimize: Optimize::default(),
            strip: false,
            cartridge: false,
            training: None,
            counts: Counts::new(),
            surveys: false,
        }
    }
}

/// What a build has to say, whether or not it succeeds.
#[derive(Clone, Debug, Default)]
pub struct Transcript {
    /// What the Forth source printed.
    pub output: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    /// What the build has done other than it was asked, a line each.
    pub remarks: Vec<String>,
    /// What the kernel must have, if the source has stopped for want of that.
    pub needs: Option<Additions>,
    pub survey: Survey,
}

/// The system and the board that a build is for.
#[derive(Clone, Copy)]
pub struct Platform<'a> {
    pub system: &'a System,
    pub board: &'a Board,
    pub kernel: &'a Kernel,
}
