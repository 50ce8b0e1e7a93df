//! `kiln build`, and its two halves `kiln stage1` and `kiln link`.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::ingredients::{Checkout, Ingredients};
use super::input;
use super::output::{refuse_to_overwrite, write_all};
use super::products::{DEPENDENCIES_EXTENSION, Products, beside};
use super::streams;
use crate::build::{Installed, Tools};
use crate::foundations::text::Diagnostic;
use crate::stage1::{self, Options, Training, Transcript};
use crate::stage2::debuginfo::DebugInfo;
use crate::stage2::object::Object;
use crate::stage2::outputs::{self, Output};
use crate::stage2::version1;
use crate::stage2::{Explain, Linked};
use crate::target::board::{Board, Container};

/// The computer that the image is for.
#[derive(clap::Args)]
pub struct Platform {
    /// A built-in board, or a board's TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = Board::DEFAULT)]
    board: String,
}

/// What to compile.
#[derive(clap::Args)]
pub struct Sources {
    /// Forth source, read in order, and assembly (.s) to link with it
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Run this word at reset; the prompt follows if it returns
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    entry: Option<String>,

    #[command(flatten)]
    ingredients: Ingredients,

    /// Keep only what the entry word reaches: no interpreter, no headers, nothing spare
    #[arg(long, requires = "entry")]
    strip: bool,

    /// Run this word in the simulator first, and optimise for what it does
    #[arg(long, value_name = "WORD", allow_hyphen_values = true)]
    train: Option<String>,

    /// Type this file at the console during that run
    #[arg(long, value_name = "FILE", requires = "train")]
    train_keys: Option<PathBuf>,

    /// Report each of your words: its stack effect, size and generator, and why it fell back
    #[arg(long, value_enum, value_name = "DETAIL", num_args = 0..=1, require_equals = true, default_missing_value = "words")]
    explain: Option<Explain>,

    /// Give up if the files take more than this many cycles to interpret; also ends the run of --train
    #[arg(long, value_name = "N", default_value_t = stage1::DEFAULT_MAX_CYCLES)]
    max_cycles: u64,
}

impl Sources {
    fn tools(&self, platform: &Platform) -> Result<Tools, Diagnostic> {
        self.ingredients.checkout.tools(&platform.board)
    }

    /// The files that a build has read.
    fn inputs(&self, tools: &Tools, debug: &DebugInfo) -> Vec<PathBuf> {
        tools.inputs(debug).into_iter().chain(self.train_keys.clone()).collect()
    }

    fn options(&self, cartridge: bool) -> Options {
        Options {
            entry: self.entry.clone(),
            max_cycles: self.max_cycles,
            strip: self.strip,
            cartridge,
            training: self.train.clone().map(|word| Training { word, keys: self.train_keys.clone() }),
            ..self.ingredients.options(&self.files, &[])
        }
    }

    /// The image that these arguments have put in a board's chip.
    pub fn rebuild(&self, board: &str) -> Result<Installed, Diagnostic> {
        Installed::build(self.ingredients.checkout.tools(board)?, self.options(false))
    }

    /// Runs both stages, and passes on what they print and warn of.
    fn compile(&self, tools: &Tools, cartridge: bool) -> Result<(Object, Linked), Diagnostic> {
        let options = self.options(cartridge);
        let mut transcript = Transcript::default();
        let result = tools.build(&options, self.explain, &mut transcript);
        streams::print(&transcript.output)?;
        streams::end_line_after(&transcript.output);
        streams::report_build(&transcript);
        result
            .iter()
            .flat_map(|(_, linked)| &linked.explanation)
            .for_each(|report| streams::say(report.trim_end()));
        result
    }
}

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln build game.fs --entry play
  kiln build game.fs --board hb6502 --with lcd --emit elf,listing -o rom.bin
  kiln build game.fs --board c64 --entry play --strip --format crt")]
pub struct BuildArguments {
    #[command(flatten)]
    sources: Sources,

    #[command(flatten)]
    platform: Platform,

    #[command(flatten)]
    products: Products,

    /// The image to write [default: the first file's name, or `forth`, with the format's extension]
    #[arg(short, long, value_name = "IMAGE")]
    output: Option<PathBuf>,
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
    let files = &arguments.sources.files;
    let stem = files.first().and_then(|file| file.file_name()).unwrap_or("forth".as_ref());
    let (tools, products) = (arguments.sources.tools(&arguments.platform)?, &arguments.products);
    let output =
        arguments.output.clone().map_or_else(|| products.name_after(Path::new(stem), &tools.board), Ok)?;
    refuse_to_overwrite(&output, files)?;
    let cartridge = products.format(&output, &tools.board)? == Output::Program(Container::Crt);
    let Linked { image, symbols, .. } = arguments.sources.compile(&tools, cartridge)?.1;
    let sources = arguments.sources.inputs(&tools, &symbols.debug);
    products.write(&tools.board, (image, symbols), sources, None, &output)
}

pub fn stage1(arguments: &Stage1Arguments) -> Result<(), Diagnostic> {
    let (output, tools) = (&arguments.output, arguments.sources.tools(&arguments.platform)?);
    refuse_to_overwrite(output, &arguments.sources.files)?;
    let (object, Linked { symbols, .. }) = arguments.sources.compile(&tools, false)?;
    let (inputs, mut files) = (
        arguments.sources.inputs(&tools, &symbols.debug),
        vec![(output.clone(), object.to_elf(&symbols.debug))],
    );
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
