//! `kiln inspect`: what is in an image, without running it.

use std::fmt::Display;
use std::path::PathBuf;

use serde::Serialize;

use super::streams;
use super::subject::Existing;
use crate::foundations::text::Diagnostic;
use crate::tools::inspect::{self, Specimen};

pub const EXAMPLES: &str = "\
Examples:
  kiln build game.fs --emit elf && kiln inspect game.bin    the map, and sizes
  kiln inspect game.bin --word play                         code beside source
  kiln inspect game.bin --why 'um/mod'                      in a stripped image
  kiln inspect old.bin --diff new.bin --json";

#[derive(clap::Args)]
#[command(group = clap::ArgGroup::new("report").args(["words", "word", "why", "diff"]))]
pub struct Arguments {
    /// An image that Kiln has built, or its .elf
    image: PathBuf,

    /// The image's symbols [default: the .elf beside the image]
    #[arg(short, long, value_name = "FILE")]
    symbols: Option<PathBuf>,

    /// A built-in board, or a board's TOML file [default: the one that the image was built for]
    #[arg(long, value_name = "NAME|FILE")]
    board: Option<String>,

    /// List the size of every word, not only of the largest
    #[arg(long)]
    words: bool,

    /// List this word's code beside its source
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    word: Option<String>,

    /// Show what has kept this word in a stripped image
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    why: Option<String>,

    /// Show what has changed from IMAGE to this newer build
    #[arg(long, value_name = "NEWER")]
    diff: Option<PathBuf>,

    /// Print JSON, for scripts
    #[arg(long)]
    json: bool,
}

pub fn inspect(arguments: &Arguments) -> Result<(), Diagnostic> {
    let open = |path, symbols| specimen(&Existing::at(path, symbols, arguments.board.clone()));
    let specimen = open(&arguments.image, arguments.symbols.clone())?;
    match arguments {
        Arguments { word: Some(name), .. } => show(arguments, inspect::listing(&specimen, name)?),
        Arguments { why: Some(name), .. } => show(arguments, inspect::why(&specimen, name)?),
        Arguments { diff: Some(newer), .. } => show(arguments, inspect::diff(&specimen, &open(newer, None)?)),
        _ => show(arguments, inspect::overview(&specimen, arguments.words)),
    }
}

fn specimen(image: &Existing) -> Result<Specimen, Diagnostic> {
    let subject = image.load(&[])?;
    if subject.symbols.areas.is_empty() {
        let error = Diagnostic::error(format!(
            "{} has no symbols from Kiln beside it, nor this Kiln's kernel in it",
            subject.name
        ));
        return Err(error.help("`kiln build --emit elf` writes an image and its symbols together"));
    }
    subject.warning.iter().for_each(streams::report);
    Ok(Specimen::new(subject.name, subject.board, subject.symbols))
}

fn show(arguments: &Arguments, report: impl Display + Serialize) -> Result<(), Diagnostic> {
    let text = if arguments.json { streams::json(&report) } else { report.to_string() };
    let is_plain = anstream::AutoStream::choice(&std::io::stdout()) == anstream::ColorChoice::Never;
    let text =
        if is_plain && !arguments.json { anstream::adapter::strip_str(&text).to_string() } else { text };
    streams::print(text.as_bytes()).map(drop)
}
