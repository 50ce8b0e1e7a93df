//! The options of `kiln build`, which every command that builds an image has: flags and a project in, an image out.

use std::path::PathBuf;

use super::ingredients::{Ingredients, lacks_entry};
use super::output::refuse_to_overwrite;
use super::products::Products;
use super::streams;
use super::subject::Subject;
use crate::build::{Project, Tools};
use crate::foundations::text::Diagnostic;
use crate::stage1::{Options, Transcript};
use crate::stage2::Linked;
use crate::stage2::debuginfo::DebugInfo;
use crate::stage2::object::Object;
use crate::stage2::outputs::Output;
use crate::target::board::{Board, Container};

#[derive(clap::Args, Clone, Default)]
#[command(next_help_heading = "Building")]
pub struct Recipe {
    /// A built-in board, or a board's TOML file [default: that of the project or the image, or py65mon]
    #[arg(long, value_name = "NAME|FILE")]
    pub board: Option<String>,

    #[command(flatten)]
    pub ingredients: Ingredients,

    #[command(flatten)]
    products: Products,

    /// The image to write [default for `build`: the first file's name, or `forth`, with the format's extension]
    #[arg(short, long, value_name = "IMAGE")]
    pub output: Option<PathBuf>,

    #[arg(skip)]
    pub files: Vec<PathBuf>,

    #[arg(skip)]
    pub project: Option<Project>,
}

/// Where what the source prints during the build goes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Printing {
    ToOutput,
    /// Standard output is for the run, or for a report.
    Aside,
}

impl Recipe {
    pub fn on(board: Option<String>) -> Self {
        Self { board, ..Self::default() }
    }

    /// The recipe for these files. With none, it is that of the project here, if there is one.
    pub fn for_files(&self, files: &[PathBuf]) -> Result<Self, Diagnostic> {
        let recipe = Self { files: files.into(), ..self.clone() };
        let project = if files.is_empty() { Project::around_here()? } else { None };
        Ok(project.into_iter().fold(recipe, Self::within))
    }

    pub fn within(mut self, project: Project) -> Self {
        self.ingredients.adopt(&project);
        let (board, files) = (self.board.or(project.board.clone()), project.sources.clone());
        Self { board, files, project: Some(project), ..self }
    }

    /// The flags of the command line that mean nothing for an image that has been built.
    pub fn refuse_for_an_image(&self) -> Result<(), Diagnostic> {
        let mut flags = self.ingredients.given();
        flags.extend(self.products.given().into_iter().chain(self.output.as_ref().map(|_| "--output")));
        let verb = if flags.len() == 1 { "is" } else { "are" };
        let error = Diagnostic::error("the image has been built already");
        if flags.is_empty() {
            Ok(())
        } else {
            Err(error.note(format!("{} {verb} for source", flags.join(", "))))
        }
    }

    fn image_path(&self, board: &Board) -> Result<PathBuf, Diagnostic> {
        let project = self.project.as_ref();
        let stem = self.files.first().and_then(|file| file.file_name()).unwrap_or("forth".as_ref());
        let stem = project.map_or(stem.into(), |project| project.file.with_file_name(stem));
        let named = self.output.clone().or(project.and_then(|project| project.output.clone()));
        named.map_or_else(|| self.products.name_after(&stem, board), Ok)
    }

    /// Builds the image and writes it. Gives its path.
    pub fn write(&self, printing: Printing) -> Result<PathBuf, Diagnostic> {
        Ok(self.make(&[], printing, true)?.1)
    }

    /// Builds the image with these modules too, to be run. It is written only if the flags ask for that.
    pub fn subject(&self, modules: &[String]) -> Result<Subject, Diagnostic> {
        let writes = self.output.is_some() || self.products.has_extras();
        Ok(self.make(modules, Printing::Aside, writes)?.0)
    }

    fn make(
        &self,
        modules: &[String],
        printing: Printing,
        writes: bool,
    ) -> Result<(Subject, PathBuf), Diagnostic> {
        let tools = self.ingredients.checkout.tools(self.board.as_deref().unwrap_or(Board::DEFAULT))?;
        let (board, products) = (&tools.board, &self.products);
        let path = self.image_path(board)?;
        if writes {
            refuse_to_overwrite(&path, &self.files)?;
        }
        let cartridge = products.format(&path, board)? == Output::Program(Container::Crt);
        let options = Options { cartridge, ..self.ingredients.options(&self.files, modules) };
        let Linked { image, symbols, .. } = compile(&tools, &self.ingredients, &options, printing)?.1;
        let bytes = match board.is_loaded() {
            true => products.render(board, (&image, &symbols), &path)?,
            false => image.bytes.clone(),
        };
        if writes {
            let mut inputs = inputs(&tools, &self.ingredients, &symbols.debug);
            inputs.extend(self.project.iter().map(|project| project.file.clone()));
            products.write(board, (image, symbols.clone()), inputs, None, &path)?;
        }
        Ok((Subject::built(board, bytes, symbols), path))
    }
}

/// Runs both stages, and passes on what they print and warn of.
pub fn compile(
    tools: &Tools,
    ingredients: &Ingredients,
    options: &Options,
    printing: Printing,
) -> Result<(Object, Linked), Diagnostic> {
    if options.strip && options.entry.is_none() {
        lacks_entry("a stripped image needs an entry word");
    }
    let mut transcript = Transcript::default();
    let result = tools.build(options, ingredients.explain, &mut transcript);
    match printing {
        Printing::ToOutput => {
            streams::print(&transcript.output)?;
            streams::end_line_after(&transcript.output);
        }
        Printing::Aside => streams::print_lines_aside(&transcript.output),
    }
    streams::report_build(&transcript);
    let reports = result.iter().flat_map(|(_, linked)| &linked.explanation);
    reports.for_each(|report| streams::say(report.trim_end()));
    result
}

/// The files that a build has read.
pub fn inputs(tools: &Tools, ingredients: &Ingredients, debug: &DebugInfo) -> Vec<PathBuf> {
    tools.inputs(debug).into_iter().chain(ingredients.train_keys.clone()).collect()
}
