//! What a command runs: source or a project, which it builds first, or an image that has been built.

use std::path::{Path, PathBuf};

use super::recipe::Recipe;
use super::subject::{Existing, Placing, SOURCE_EXTENSIONS, Subject, has_extension};
use super::{input, streams};
use crate::foundations::text::{Diagnostic, Source};

const IMAGE_EXTENSIONS: &str = "bin rom img hex elf prg crt d64 xex woz o";

#[derive(clap::Args)]
pub struct Choice {
    /// Forth source to build, or one image [default: the project here, or else the default system]
    #[arg(id = "image", value_name = "FILE|IMAGE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    placing: Placing,

    #[command(flatten)]
    recipe: Recipe,
}

pub enum Chosen {
    Source(Box<Recipe>),
    /// With the word of --entry.
    Image(Existing, Option<String>),
}

impl Choice {
    pub fn chosen(&self) -> Result<Chosen, Diagnostic> {
        self.chosen_by(is_image)
    }

    /// For `kiln run`, which takes a file of any other name for an image, unless there is a sign that it is source.
    pub fn chosen_to_run(&self) -> Result<Chosen, Diagnostic> {
        let ingredients = &self.recipe.ingredients;
        let builds = self.files.len() > 1 || ingredients.entry.is_some() || !ingredients.given().is_empty();
        self.chosen_by(|path| if builds { is_image(path) } else { !has_extension(path, SOURCE_EXTENSIONS) })
    }

    fn chosen_by(&self, is_image: impl Fn(&Path) -> bool) -> Result<Chosen, Diagnostic> {
        if self.placing == Placing::default() && !self.files.iter().any(|file| is_image(file)) {
            return Ok(Chosen::Source(self.recipe.for_files(&self.files)?.into()));
        }
        if self.files.len() > 1 {
            let error = Diagnostic::error("an image cannot go with other files");
            return Err(error.help("to type source at its prompt, use --load"));
        }
        self.recipe.refuse_for_an_image()?;
        let (image, placing, board) =
            (self.files.first().cloned(), self.placing.clone(), self.recipe.board.clone());
        Ok(Chosen::Image(Existing { image, placing, board }, self.recipe.ingredients.entry.clone()))
    }
}

impl Chosen {
    pub fn entry(&self) -> Option<&str> {
        match self {
            Self::Source(recipe) => recipe.ingredients.entry.as_deref(),
            Self::Image(_, entry) => entry.as_deref(),
        }
    }

    /// For a command in which --entry does nothing but choose the word that runs at reset.
    pub fn refuse_entry_for_an_image(&self, help: &str) -> Result<(), Diagnostic> {
        let error = Diagnostic::error("--entry is for source, and the image has been built already");
        if let Self::Image(_, Some(_)) = self { Err(error.help(help)) } else { Ok(()) }
    }

    /// A build gets these modules too.
    pub fn load(&self, modules: &[String]) -> Result<Subject, Diagnostic> {
        let subject = match self {
            Self::Source(recipe) => recipe.subject(modules),
            Self::Image(existing, _) => existing.load(modules),
        }?;
        subject.warning.iter().for_each(streams::report);
        Ok(subject)
    }

    /// What an output must not replace.
    pub fn files(&self, subject: &Subject) -> Vec<PathBuf> {
        let (named, board) = match self {
            Self::Source(recipe) => {
                (Vec::from_iter(recipe.project.iter().map(|own| own.file.clone())), &recipe.board)
            }
            Self::Image(existing, _) => (existing.files(), &existing.board),
        };
        named
            .into_iter()
            .chain(board.iter().map(PathBuf::from))
            .chain(subject.symbols.debug.user_files())
            .collect()
    }
}

/// By its name, or else because it is no text.
fn is_image(path: &Path) -> bool {
    let is_binary = || input::read_binary(path).is_ok_and(|bytes| Source::decode("", &bytes).is_err());
    has_extension(path, IMAGE_EXTENSIONS)
        || !has_extension(path, SOURCE_EXTENSIONS) && path.is_file() && is_binary()
}
