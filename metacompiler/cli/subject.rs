//! What a tool looks at: an image on a board, with the best symbols that can be had for it.

use std::path::{Path, PathBuf};
use std::rc::Rc;

use goblin::elf::header::ELFMAG;

use super::input;
use super::storage::Storage;
use crate::build::Tools;
use crate::foundations::text::{Diagnostic, Source};
use crate::stage1::{Options, Transcript};
use crate::stage2::object::{Chunk, Symbols};
use crate::stage2::outputs::program;
use crate::target::board::{Board, Container, ERASED, Mark, Region};
use crate::target::container;
use crate::target::machine::{Computer, Image};
use crate::tools::trace::{Checker, Program, Trace, labels, recognise};

pub const SOURCE_EXTENSIONS: &str = "fs fth 4th f forth";
/// An image that starts with this many bytes of a board's kernel is taken to be for that board.
const SIGNATURE: usize = 1024;

/// An image that has been built already. With none, it is the default system.
pub struct Existing {
    pub image: Option<PathBuf>,
    pub placing: Placing,
    pub board: Option<String>,
}

#[derive(Clone, Default, PartialEq, clap::Args)]
pub struct Placing {
    /// The ROM image, as py65mon and c65 take it
    #[arg(short, long, conflicts_with = "image")]
    rom: Option<PathBuf>,

    /// Load the image at this hexadecimal address, instead of ending it at $FFFF
    #[arg(short, long, value_name = "ADDR", value_parser = parse_address)]
    address: Option<u16>,

    /// The image's symbols: Kiln's .elf, or a VICE label file [default: the .elf beside the image]
    #[arg(short, long, value_name = "FILE")]
    symbols: Option<PathBuf>,
}

pub struct Subject {
    pub board: Board,
    /// What messages call the image.
    pub name: String,
    bytes: Vec<u8>,
    address: Option<u16>,
    /// Those of an image that Kiln does not know have no areas, and at most labels.
    pub symbols: Symbols,
    /// What they lack.
    pub warning: Option<Diagnostic>,
}

/// A subject at power-on, and what follows its run.
pub struct Bench {
    pub computer: Computer,
    pub trace: Trace,
    pub checker: Checker,
}

impl Existing {
    pub fn at(path: &Path, symbols: Option<PathBuf>, board: Option<String>) -> Self {
        Self { image: Some(path.to_owned()), placing: Placing { symbols, ..Placing::default() }, board }
    }

    fn path(&self) -> Option<&Path> {
        let symbols = self.placing.symbols.as_deref().filter(|path| has_extension(path, "elf"));
        self.image.as_deref().or(self.placing.rom.as_deref()).or(symbols)
    }

    /// Every file that it may read.
    pub fn files(&self) -> Vec<PathBuf> {
        let images = self.path().into_iter().flat_map(|path| [path.to_owned(), path.with_extension("elf")]);
        images.chain(self.placing.symbols.clone()).collect()
    }

    /// The one that has been named, or else the first that takes such a file.
    fn board(&self) -> Result<Board, Diagnostic> {
        let is_of = |path: &Path, container: Container| {
            container != Container::Raw && has_extension(path, container.extension())
        };
        let takes = |path, board: &Board| {
            board.loaded.iter().flat_map(|own| &own.containers).any(|&own| is_of(path, own))
        };
        let by_file = self.path().filter(|path| self.board.is_none() && !has_extension(path, "bin elf"));
        let found = by_file.and_then(|path| Board::built_in().find(|board| takes(path, board)));
        found.map_or_else(|| Board::load(self.board.as_deref().unwrap_or(Board::DEFAULT)), Ok)
    }

    /// The image, without looking for symbols that were not asked for.
    pub fn load_plain(&self, modules: &[String]) -> Result<Subject, Diagnostic> {
        match self.path().filter(|path| self.placing.symbols.is_none() && !has_extension(path, "elf")) {
            Some(path) => {
                let subject = self.read_marked(path)?;
                // The symbols have the file of a board that is not built in, and the places of a driver.
                let lacks_board = subject.warning.is_some() && self.board.is_none();
                let needs_symbols = lacks_board || subject.board.has_unknown_console();
                if needs_symbols && path.with_extension("elf").is_file() {
                    self.load(modules)
                } else {
                    Ok(subject)
                }
            }
            None => self.load(modules),
        }
    }

    /// On the board that has been named, or else on the one that the image's mark names.
    fn read_marked(&self, path: &Path) -> Result<Subject, Diagnostic> {
        let subject = self.read(path, self.board()?)?;
        let mark = Mark::find(&subject.bytes).or_else(|| container::mark(&subject.bytes));
        let Some(mark) = mark.filter(|mark| !mark.suits(&subject.board)) else {
            return Ok(subject);
        };
        if let Some(board) = mark.built_in_board().filter(|_| self.board.is_none()) {
            return self.read(path, board);
        }
        let warning = Diagnostic::warning(mark.objection(&subject.name, &subject.board));
        Ok(Subject { warning: Some(warning.help("give the same --board as to `kiln build`")), ..subject })
    }

    /// If no image is named, builds the default system with these modules.
    pub fn load(&self, modules: &[String]) -> Result<Subject, Diagnostic> {
        let Some(path) = self.path() else {
            if self.placing.symbols.is_some() {
                return Err(Diagnostic::error("a label file needs the image that it belongs to"));
            }
            let options = Options { modules: modules.into(), ..Options::default() };
            let subject =
                Subject::build(Tools::for_board(self.board()?, None)?, &options, &mut Transcript::default())?;
            return Ok(Subject {
                name: "the default system".into(),
                address: self.placing.address,
                ..subject
            });
        };
        let beside = Some(path.with_extension("elf")).filter(|beside| beside.is_file());
        match self
            .placing
            .symbols
            .as_deref()
            .or(has_extension(path, "elf").then_some(path))
            .or(beside.as_deref())
        {
            Some(file) if has_extension(file, "elf") || input::read_binary(file)?.starts_with(ELFMAG) => {
                self.with_symbols(path, file)
            }
            Some(file) => self.with_labels(path, file),
            None => self.recognised(path),
        }
    }

    fn read(&self, path: &Path, board: Board) -> Result<Subject, Diagnostic> {
        let name = path.display().to_string();
        if has_extension(path, SOURCE_EXTENSIONS) {
            let error = Diagnostic::error(format!("{name} is source, not an image"));
            return Err(error.help(format!("make one with `kiln build {name} --emit elf`")));
        }
        let bytes = super::image::read(path, &board)?;
        let (image, image_sha256, areas, debug) = Default::default();
        let symbols =
            Symbols { board: board.name.clone(), cpu: board.cpu, image, image_sha256, areas, debug };
        // Without symbols, a loaded program is all RAM.
        let board = board.split_at(u16::MAX);
        Ok(Subject { board, name, bytes, address: self.placing.address, symbols, warning: None })
    }

    fn with_symbols(&self, path: &Path, file: &Path) -> Result<Subject, Diagnostic> {
        let symbols = super::image::symbols(file)?;
        let board = self.board.as_deref().map_or_else(|| board_of(&symbols), Board::load)?;
        super::image::check_board(file, &symbols, &board)?;
        let subject = self.read(path, board)?;
        if !program::holds(&subject.bytes, &subject.board, &symbols) {
            check_match(&symbols, file, path, &subject.bytes)?;
        }
        if let Some(address) = self.placing.address.filter(|&address| address != symbols.image.address) {
            let (name, own) = (&subject.name, symbols.image.address);
            return Err(Diagnostic::error(format!(
                "{name} was built to lie at ${own:04X}, not ${address:04X}"
            )));
        }
        Ok(Subject { board: subject.board.split_at(symbols.image.address), symbols, ..subject })
    }

    /// Labels carry no checksum, so they are judged by where they lie.
    fn with_labels(&self, path: &Path, file: &Path) -> Result<Subject, Diagnostic> {
        let mut subject = self.read_marked(path)?;
        let (info, image) = (labels::read(&Source::read(file)?)?, subject.image()?);
        let (region, start) =
            (image.regions()[0], Computer::power_on(&subject.board, &image).program_counter());
        let (file, name) = (file.display(), &subject.name);
        // A loaded program may move itself before it starts.
        let is_in_place = !subject.board.is_loaded();
        if is_in_place && !info.labels.iter().any(|label| region.contains(label.address)) {
            let error = Diagnostic::error(format!("{file} is not for {name}"));
            return Err(error.note(format!("none of its labels lies in {region}")));
        }
        if is_in_place && !info.labels.iter().any(|label| label.address == start) {
            let warning = Diagnostic::warning(format!("{file} may be from another build"));
            subject.warning =
                Some(warning.note(format!("it has no label at ${start:04X}, where {name} starts")));
        }
        subject.symbols.debug = info;
        Ok(subject)
    }

    /// An image with no symbols, which may still show this Kiln's kernel for one of the boards.
    fn recognised(&self, path: &Path) -> Result<Subject, Diagnostic> {
        let mut subject = self.read_marked(path)?;
        if subject.warning.is_some() {
            return Ok(subject);
        }
        let advice = "`kiln build --emit elf` writes them, and -s names them";
        let others = Board::built_in().filter(|board| self.board.is_none() && !board.is_loaded());
        let mut tools = [subject.board.clone()]
            .into_iter()
            .chain(others)
            .filter_map(|board| Tools::for_board(board, None).ok());
        let is_start = |tools: &Tools| {
            let kernel = tools.kernel.code_at(tools.board.rom.start).unwrap_or_default();
            // The linker fills in what the kernel leaves erased.
            let agree = |(own, theirs): (&u8, &u8)| own == theirs || *own == ERASED;
            let starts = kernel.get(..SIGNATURE).zip(subject.bytes.get(..SIGNATURE));
            starts.is_some_and(|(own, theirs)| own.iter().zip(theirs).all(agree))
        };
        let tools = tools.find(|tools| !tools.board.is_loaded() && is_start(tools));
        if let Some(tools) = tools {
            let (name, length, size) = (&subject.name, subject.bytes.len(), tools.board.rom.size as usize);
            if length < size {
                return Err(Diagnostic::error(format!(
                    "{name} is cut short: it has {length} of the {size} bytes of a ROM"
                )));
            }
            subject.board = tools.board.clone();
            let computer = Computer::power_on(&subject.board, &subject.image()?);
            let default = Subject::build(tools, &Options::default(), &mut Transcript::default())?.symbols;
            let image = Chunk { address: default.image.address, bytes: subject.bytes.clone() };
            if let Some(symbols) = recognise::recognise(computer, default, image) {
                let warning = Diagnostic::warning(format!(
                    "{name} has no symbols, so your words have only their names"
                ));
                let has_more = symbols.debug.words.iter().any(|word| !word.system);
                return Ok(Subject { symbols, warning: has_more.then(|| warning.help(advice)), ..subject });
            }
        }
        subject.image()?;
        let warning =
            Diagnostic::warning(format!("{} has no symbols, so its code has no names", subject.name));
        Ok(Subject { warning: Some(warning.help(advice)), ..subject })
    }
}

impl Subject {
    fn build(tools: Tools, options: &Options, transcript: &mut Transcript) -> Result<Self, Diagnostic> {
        let symbols = tools.build(options, None, transcript)?.1.symbols;
        let bytes = program::usual_file(&tools.board, &symbols)?;
        Ok(Self::built(&tools.board, bytes, symbols))
    }

    /// `bytes` are those of its file.
    pub fn built(board: &Board, bytes: Vec<u8>, symbols: Symbols) -> Self {
        let board = board.split_at(symbols.image.address);
        Self { board, name: "the image".into(), bytes, address: None, symbols, warning: None }
    }

    fn image(&self) -> Result<Image, Diagnostic> {
        Image::place(&self.name, &self.bytes, self.address, &self.board)
    }

    /// The computer, and where in it the image lies.
    fn power_on(&self, storage: &Storage) -> Result<(Computer, Vec<Region>), Diagnostic> {
        let image = self.image()?;
        let mut computer = Computer::power_on(&self.board, &image);
        if self.board.has_unknown_console()
            && !computer.stand_in_for_driver(|name| self.symbols.debug.symbol(name))
        {
            let error =
                Diagnostic::error(format!("the console is {}, which is not simulated", self.board.console()));
            return Err(
                error.help("build with `--emit elf`: its symbols let the simulator stand in for the driver")
            );
        }
        computer.insert_disk_of(&image)?;
        storage.attach(&mut computer)?;
        Ok((computer, image.regions()))
    }

    /// The computer alone, for a run that nothing follows.
    pub fn computer(&self, storage: &Storage) -> Result<Computer, Diagnostic> {
        Ok(self.power_on(storage)?.0)
    }

    pub fn bench(&self, storage: &Storage) -> Result<Bench, Diagnostic> {
        let (computer, loaded) = self.power_on(storage)?;
        let program = Program::new(self.symbols.debug.clone(), self.board.cpu);
        let trace = Trace::new(Rc::new(program), computer.program_counter());
        Ok(Bench { checker: Checker::new(&self.board, &loaded, &trace), computer, trace })
    }
}

/// Whether a path ends in one of these, which have spaces between them.
pub fn has_extension(path: &Path, extensions: &str) -> bool {
    path.extension()
        .is_some_and(|own| extensions.split(' ').any(|extension| own.eq_ignore_ascii_case(extension)))
}

/// The symbols hold the board's file with the other sources.
fn board_of(symbols: &Symbols) -> Result<Board, Diagnostic> {
    let others = symbols.debug.files.iter().filter(|file| !file.is_assembly() && !file.name.ends_with(".fs"));
    let mut boards = others.filter_map(|file| Board::parse_stored(&Source::new(&file.name, &file.text)).ok());
    boards.find(|board| board.name == symbols.board).map_or_else(|| Board::load(&symbols.board), Ok)
}

/// Fails unless the symbols in `file` are those of the image at `path`.
fn check_match(symbols: &Symbols, file: &Path, path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let (file, path, size) = (file.display(), path.display(), symbols.image.bytes.len());
    let error = match bytes.len() {
        _ if symbols.describe(bytes) => return Ok(()),
        length if symbols.image.bytes.starts_with(bytes) => {
            format!("{path} is cut short: it has {length} of the {size} bytes that {file} describes")
        }
        _ => format!("{file} holds the symbols of another build than {path}"),
    };
    Err(Diagnostic::error(error).help("`kiln build --emit elf` writes an image and its symbols together"))
}

fn parse_address(text: &str) -> Result<u16, &'static str> {
    crate::target::board::parse_address(text)
        .ok_or("expected a hexadecimal address up to FFFF: 8000, 0x8000 or '$8000'")
}
