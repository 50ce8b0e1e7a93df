//! The flags that every command which builds an image has: flags in, [`Options`] out.

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{Arg, Args};

use crate::build::{Project, Tools};
use crate::foundations::text::Diagnostic;
use crate::stage1::program::Optimize;
use crate::stage1::{DEFAULT_MAX_CYCLES, Input, Options, Training};
use crate::stage2::Explain;
use crate::target::board::Placed;

/// Where the Forth system comes from. Of the flags here, `kiln link` has only this one.
#[derive(Args, Clone, Default)]
pub struct Checkout {
    /// Read kernel/ and bootstrap/ from this checkout instead of using the built-in ones
    #[arg(long, value_name = "DIR")]
    system: Option<PathBuf>,
}

impl Checkout {
    pub fn tools(&self, board: &str) -> Result<Tools, Diagnostic> {
        Tools::new(board, self.system.as_deref())
    }
}

/// What goes into an image beside the user's files, and how it is compiled.
#[derive(Args, Clone, Default)]
pub struct Ingredients {
    /// Run this word at reset; the prompt follows if it returns
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    pub entry: Option<String>,

    /// Keep only what the entry word uses, and leave the prompt out
    #[arg(long)]
    pub strip: bool,

    /// Add a module of the built-in library; may be repeated
    #[arg(long, value_name = "MODULE")]
    with: Vec<String>,

    /// Leave a module out, and with it any that needs it; may be repeated
    #[arg(long, value_name = "MODULE")]
    without: Vec<String>,

    /// Put the bytes of a file at an address, which is hex; may be repeated
    #[arg(long, value_name = "FILE@ADDR")]
    place: Vec<Placed>,

    /// Start from Core alone, without the default modules
    #[arg(long)]
    bare: bool,

    /// The code generator for the files built into the ROM; the source can switch it [default: speed]
    #[arg(long, value_enum, value_name = "LEVEL")]
    optimize: Option<Optimize>,

    /// Run this word in the simulator first, and optimise for what it does
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    train: Option<String>,

    /// Type this file at the console during that run
    #[arg(long, value_name = "FILE", requires = "train")]
    pub train_keys: Option<PathBuf>,

    /// Report each of your words: its stack effect, size and generator, and why it fell back
    #[arg(long, value_enum, value_name = "DETAIL", num_args = 0..=1, require_equals = true, default_missing_value = "words")]
    pub explain: Option<Explain>,

    /// Give up if the files take more than this many cycles to interpret; also ends the run of --train [default: 500000000]
    #[arg(long, value_name = "N")]
    build_cycles: Option<u64>,

    #[command(flatten)]
    pub checkout: Checkout,
}

impl Ingredients {
    /// The options to build `files`, with `modules` after those that the flags name.
    pub fn options(&self, files: &[PathBuf], modules: &[String]) -> Options {
        Options {
            inputs: files.iter().cloned().map(Input::Path).collect(),
            modules: [&self.with, modules].concat(),
            without: self.without.clone(),
            placed: self.place.clone(),
            bare: self.bare,
            optimize: self.optimize.unwrap_or_default(),
            entry: self.entry.clone(),
            strip: self.strip,
            training: self.train.clone().map(|word| Training { word, keys: self.train_keys.clone() }),
            max_cycles: self.build_cycles.unwrap_or(DEFAULT_MAX_CYCLES),
            ..Options::default()
        }
    }

    /// Takes from a project what the command line has not said.
    pub fn adopt(&mut self, project: &Project) {
        self.entry = self.entry.take().or(project.entry.clone());
        self.optimize = self.optimize.or(project.optimize);
        self.strip |= project.strip;
        self.bare |= project.bare;
        let (with, without) = (self.with.clone(), self.without.clone());
        self.with.splice(..0, project.modules.iter().filter(|name| !without.contains(name)).cloned());
        self.without.extend(project.without.iter().filter(|name| !with.contains(name)).cloned());
    }

    /// The flags that the command line has, apart from --entry.
    pub fn given(&self) -> Vec<&'static str> {
        let flags = [
            (self.strip, "--strip"),
            (!self.with.is_empty(), "--with"),
            (!self.without.is_empty(), "--without"),
            (!self.place.is_empty(), "--place"),
            (self.bare, "--bare"),
            (self.optimize.is_some(), "--optimize"),
            (self.train.is_some(), "--train"),
            (self.explain.is_some(), "--explain"),
            (self.build_cycles.is_some(), "--build-cycles"),
            (self.checkout.system.is_some(), "--system"),
        ];
        flags.into_iter().filter(|(is_given, _)| *is_given).map(|(_, flag)| flag).collect()
    }
}

/// Ends the process as for any other wrong command line. Only a project could have made --entry needless.
pub fn lacks_entry(reason: &str) -> ! {
    clap::Error::raw(ErrorKind::MissingRequiredArgument, format!("{reason}: name one with --entry\n")).exit()
}

/// For a command that runs nothing afterwards, so that --max-cycles can only mean the build.
pub fn with_max_cycles(flag: Arg) -> Arg {
    flag.visible_alias("max-cycles")
}
