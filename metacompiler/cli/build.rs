//! `kiln build`, and its two halves `kiln stage1` and `kiln link`.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::ingredients::{Checkout, Ingredients, with_max_cycles};
use super::output::{refuse_to_overwrite, write_all};
use super::products::{DEPENDENCIES_EXTENSION, Products, beside};
use super::recipe::{self, Printing, Recipe};
use super::{input, streams};
use crate::build::Installed;
use crate::foundations::text::Diagnostic;
use crate::stage2::object::Object;
use crate::stage2::{Linked, outputs, version1};
use crate::target::board::Board;

/// The computer that the image is for.
#[derive(clap::Args)]
pub struct Platform {
    /// A built-in board, or a board's TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = Board::DEFAULT)]
    board: String,
}

/// What to compile.
#[derive(clap::Args)]
#[command(mut_arg("build_cycles", with_max_cycles))]
pub struct Sources {
    /// Forth source, read in order, and assembly (.s) to link with it
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    ingredients: Ingredients,
}

impl Sources {
    /// The image that these arguments have put in a board's chip.
    pub fn rebuild(&self, board: &str) -> Result<Installed, Diagnostic> {
        Installed::build(self.ingredients.checkout.tools(board)?, self.ingredients.options(&self.files, &[]))
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln build game.fs --entry play
  kiln build game.fs --board hb6502 --with lcd --emit elf,listing -o rom.bin
  kiln build game.fs --board c64 --entry play --strip --format crt")]
#[command(mut_arg("build_cycles", with_max_cycles))]
pub struct BuildArguments {
    /// Forth source, read in order, and assembly (.s) to link with it [default: the project here, if there is one]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    #[command(flatten)]
    recipe: Recipe,
}

/// What `kiln stage1` can write beside the object.
#[derive(Clone, Copy, clap::ValueEnum)]
enum ObjectExtra {
    /// A rule for make, with every file that was read (.d)
    Deps,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln stage1 game.fs --entry play -o game.o
  kiln stage1 game.fs --board eater --emit deps -o game.o")]
pub struct Stage1Arguments {
    #[command(flatten)]
    sources: Sources,

    #[command(flatten)]
    platform: Platform,

    /// Write this file beside the object, under its name with another extension
    #[arg(long, value_enum, value_name = "KIND")]
    emit: Option<ObjectExtra>,

    /// The object to write
    #[arg(short, long, value_name = "OBJECT")]
    output: PathBuf,
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln link game.o -o game.bin
  kiln link game.o --board eater --emit map -o game.hex")]
pub struct LinkArguments {
    /// What `kiln stage1` wrote
    object: PathBuf,

    #[command(flatten)]
    platform: Platform,

    #[command(flatten)]
    checkout: Checkout,

    #[command(flatten)]
    products: Products,

    /// The image to write
    #[arg(short, long, value_name = "IMAGE")]
    output: PathBuf,
}

pub fn build(arguments: &BuildArguments) -> Result<(), Diagnostic> {
    arguments.recipe.for_files(&arguments.files)?.write(Printing::ToOutput).map(drop)
}

pub fn stage1(arguments: &Stage1Arguments) -> Result<(), Diagnostic> {
    let Stage1Arguments { sources: Sources { files, ingredients }, output, .. } = arguments;
    let tools = ingredients.checkout.tools(&arguments.platform.board)?;
    refuse_to_overwrite(output, files)?;
    let (object, Linked { symbols, .. }) =
        recipe::compile(&tools, ingredients, &ingredients.options(files, &[]), Printing::ToOutput)?;
    let inputs = recipe::inputs(&tools, ingredients, &symbols.debug);
    let mut files = vec![(output.clone(), object.to_elf(&symbols.debug))];
    if let Some(ObjectExtra::Deps) = arguments.emit {
        files.push((beside(output, DEPENDENCIES_EXTENSION)?, outputs::dependencies(output, &inputs)));
    }
    files.iter().try_for_each(|(path, _)| refuse_to_overwrite(path, &inputs))?;
    write_all(&files)
}

pub fn link(arguments: &LinkArguments) -> Result<(), Diagnostic> {
    let LinkArguments { object: path, platform, checkout, products, output } = arguments;
    refuse_to_overwrite(output, std::slice::from_ref(path))?;
    let (name, bytes) = (path.display().to_string(), input::read_binary(path)?);
    if version1::is_version_1(&bytes) {
        let board = Board::load(&platform.board)?;
        let (image, symbols) = version1::link(&name, &bytes, &board)?;
        let sources = BTreeSet::from_iter(symbols.debug.user_files()).into_iter().collect();
        return products.write(&board, (image, symbols), sources, Some((path.clone(), bytes)), output);
    }
    let object = Object::from_elf(&name, &bytes)?;
    let tools = checkout.tools(&platform.board)?;
    let linked = tools.link(&object)?;
    linked.remark.iter().for_each(|remark| streams::remark(remark));
    let sources = tools.inputs(&linked.symbols.debug);
    products.write(&tools.board, (linked.image, linked.symbols), sources, Some((path.clone(), bytes)), output)
}
