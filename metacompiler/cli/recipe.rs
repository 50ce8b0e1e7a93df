//! The options with which a tool builds an image for itself, or takes one that has been built.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::ingredients::Ingredients;
use super::input;
use super::streams;
use super::subject::{Existing, Placing, Subject, has_extension};
use crate::foundations::text::Diagnostic;
use crate::stage1::{Options, Transcript};
use crate::target::board::Board;

const IMAGE_EXTENSIONS: &str = "bin rom img hex elf prg crt d64 xex woz o";

#[derive(clap::Args)]
pub struct Recipe {
    /// A built-in board, or a board's TOML file [default: the image's own, or py65mon]
    #[arg(long, value_name = "NAME|FILE")]
    pub board: Option<String>,

    #[command(flatten)]
    pub ingredients: Ingredients,
}

/// Source to build, or an image.
#[derive(clap::Args)]
pub struct Choice {
    /// Forth source to build, or one image [default: the default system]
    #[arg(id = "image", value_name = "FILE|IMAGE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    placing: Placing,

    /// Build the source so that this word runs at reset
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    pub entry: Option<String>,

    /// Keep only what the entry word reaches
    #[arg(long, requires = "entry")]
    strip: bool,

    #[command(flatten)]
    recipe: Recipe,
}

impl Recipe {
    /// Standard output is for the tool's report, so what the build prints goes to standard error.
    pub fn build(&self, options: &Options) -> Result<Subject, Diagnostic> {
        let tools = self.ingredients.checkout.tools(self.board.as_deref().unwrap_or(Board::DEFAULT))?;
        let mut transcript = Transcript::default();
        let built = Subject::build(tools, options, &mut transcript);
        let _ = std::io::stderr().write_all(&transcript.output);
        if transcript.output.last().is_some_and(|&byte| byte != b'\n') {
            streams::say("");
        }
        streams::report_build(&transcript);
        built
    }
}

impl Choice {
    fn existing(&self) -> Option<Existing> {
        let is_named = self.placing != Placing::default() || self.files.iter().any(|file| is_image(file));
        let (image, placing, board) =
            (self.files.first().cloned(), self.placing.clone(), self.recipe.board.clone());
        is_named.then_some(Existing { image, placing, board })
    }

    pub fn is_image(&self) -> bool {
        self.existing().is_some()
    }

    /// A build gets these modules too, and starts at the entry word if `enters` is true.
    pub fn load(&self, modules: &[String], enters: bool) -> Result<Subject, Diagnostic> {
        let Some(existing) = self.existing() else {
            let entry = self.entry.clone().filter(|_| enters || self.strip);
            return self.recipe.build(&Options {
                entry,
                strip: self.strip,
                ..self.recipe.ingredients.options(&self.files, modules)
            });
        };
        if self.files.len() > 1 {
            let error = Diagnostic::error("an image cannot go with other files");
            return Err(error.help("to type source at its prompt, use --load"));
        }
        if self.recipe.ingredients.are_given() || self.strip {
            let error = Diagnostic::error("the image has been built already");
            let flags: Vec<_> = Ingredients::flags().iter().map(|flag| format!("--{flag}")).collect();
            return Err(error.note(format!("{} and --strip are for source", flags.join(", "))));
        }
        let subject = existing.load(modules)?;
        subject.warning.iter().for_each(streams::report);
        Ok(subject)
    }

    /// What an output must not replace.
    pub fn files(&self, subject: &Subject) -> Vec<PathBuf> {
        let named = self.existing().map(|existing| existing.files()).unwrap_or_default();
        named
            .into_iter()
            .chain(self.recipe.board.iter().map(PathBuf::from))
            .chain(subject.symbols.debug.user_files())
            .collect()
    }
}

/// By its name, or else because it is no text.
fn is_image(path: &Path) -> bool {
    let is_binary = || {
        input::read_binary(path)
            .is_ok_and(|bytes| crate::foundations::text::Source::decode("", &bytes).is_err())
    };
    has_extension(path, IMAGE_EXTENSIONS)
        || !has_extension(path, super::subject::SOURCE_EXTENSIONS) && path.is_file() && is_binary()
}
