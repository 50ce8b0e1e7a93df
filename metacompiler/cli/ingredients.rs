//! The flags that every command which builds an image has: flags in, [`Options`] out.

use std::path::PathBuf;

use clap::{Args, Command, Id};

use crate::build::Tools;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::Optimize;
use crate::stage1::{Input, Options};
use crate::target::board::Placed;

/// Where the Forth system comes from. Of the flags here, `kiln link` has only this one.
#[derive(Args)]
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

/// What goes into an image beside the user's files.
#[derive(Args)]
pub struct Ingredients {
    #[command(flatten)]
    pub checkout: Checkout,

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
            ..Options::default()
        }
    }

    /// Whether the command line has any of these flags.
    pub fn are_given(&self) -> bool {
        let Self { checkout, with, without, place, bare, optimize } = self;
        checkout.system.is_some()
            || with.len() + without.len() + place.len() > 0
            || *bare
            || optimize.is_some()
    }

    /// The names of the flags, without their dashes.
    pub fn flags() -> Vec<Id> {
        Self::augment_args(Command::new("")).get_arguments().map(|flag| flag.get_id().clone()).collect()
    }
}
