//! Both stages behind one small interface: sources and a board in, a ROM out.

use std::path::PathBuf;

use super::tools::Tools;
use crate::foundations::text::{Diagnostic, Source};
use crate::stage1::program::Optimize;
use crate::stage1::{Input, Options, Training, Transcript};
use crate::stage2::Linked;
use crate::stage2::outputs::program;
use crate::target::board::{Board, Placed};

/// What to build, as `kiln build` takes it.
///
/// ```
/// use kiln_forth::{Build, Computer};
///
/// let rom = Build::new().source("hello.fs", ": hello .\" Hello\" bye ;").entry("hello").run()?;
/// let mut computer = Computer::new("py65mon", rom.bytes())?;
/// computer.run(1_000_000);
/// assert_eq!(computer.take_output(), b"Hello");
/// # Ok::<(), kiln_forth::Diagnostic>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Build {
    board: Option<String>,
    pub(crate) options: Options,
}

impl Build {
    /// The default system for the `py65mon` board.
    pub fn new() -> Self {
        Self::default()
    }

    /// Builds for a built-in board, or for the board in a TOML file.
    pub fn board(mut self, name_or_path: &str) -> Self {
        self.board = Some(name_or_path.to_owned());
        self
    }

    /// Adds a source file: Forth, or assembly if its name ends in `.s`.
    pub fn file(mut self, path: impl Into<PathBuf>) -> Self {
        self.options.inputs.push(Input::Path(path.into()));
        self
    }

    /// Adds source text, as if it were a file with this name.
    pub fn source(mut self, name: &str, text: &str) -> Self {
        self.options.inputs.push(Input::Text(Source::new(name, text)));
        self
    }

    /// Adds a module of the built-in library.
    pub fn with(mut self, module: &str) -> Self {
        self.options.modules.push(module.to_owned());
        self
    }

    /// Leaves a module out, and with it any that needs it.
    pub fn without(mut self, module: &str) -> Self {
        self.options.without.push(module.to_owned());
        self
    }

    /// Puts the bytes of a file at an address.
    pub fn place(mut self, path: impl Into<PathBuf>, address: u16) -> Self {
        self.options.placed.push(Placed { path: path.into(), address, span: None });
        self
    }

    /// Starts from Core alone, without the default modules.
    pub fn bare(mut self) -> Self {
        self.options.bare = true;
        self
    }

    /// Runs this word at reset.
    pub fn entry(mut self, word: &str) -> Self {
        self.options.entry = Some(word.to_owned());
        self
    }

    /// Chooses the code generator for the sources.
    pub fn optimize(mut self, level: Optimize) -> Self {
        self.options.optimize = level;
        self
    }

    /// Keeps only what the entry word reaches.
    pub fn strip(mut self) -> Self {
        self.options.strip = true;
        self
    }

    /// Runs this word in the simulator first, and optimises for what it does. The file, if there is one,
    /// is typed at its console.
    pub fn train(mut self, word: &str, keys: Option<PathBuf>) -> Self {
        self.options.training = Some(Training { word: word.to_owned(), keys });
        self
    }

    /// Runs both stages.
    pub fn run(&self) -> Result<Rom, Diagnostic> {
        let tools = Tools::new(self.board.as_deref().unwrap_or(Board::DEFAULT), None)?;
        let mut transcript = Transcript::default();
        let (_, mut linked) = tools.build(&self.options, None, &mut transcript)?;
        linked.image.bytes = program::usual_file(&tools.board, &linked.symbols)?;
        Ok(Rom { linked, transcript })
    }
}

/// A finished ROM image, and what its build had to say.
#[derive(Debug)]
pub struct Rom {
    linked: Linked,
    transcript: Transcript,
}

impl Rom {
    /// The whole of the board's ROM, or the file of a program that the board loads.
    pub fn bytes(&self) -> &[u8] {
        &self.linked.image.bytes
    }

    /// The bytes of ROM that are in use.
    pub fn rom_used(&self) -> u32 {
        self.linked.image.rom_used
    }

    /// The bytes of ROM that more definitions could use.
    pub fn rom_free(&self) -> u32 {
        self.linked.image.rom_free
    }

    /// The bytes of RAM that are free after reset.
    pub fn ram_free(&self) -> u32 {
        self.linked.image.ram_free
    }

    /// The address and size of the code of the newest word with this name.
    pub fn word(&self, name: &str) -> Option<(u16, u16)> {
        let word =
            self.linked.symbols.debug.words.iter().rfind(|word| word.name.eq_ignore_ascii_case(name))?;
        Some((word.address, word.size))
    }

    /// What the source printed while it was being built.
    pub fn output(&self) -> &[u8] {
        &self.transcript.output
    }

    /// What the build has done other than it was asked, such as making code slower so that it fits.
    pub fn remarks(&self) -> &[String] {
        &self.transcript.remarks
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.transcript.warnings
    }
}
