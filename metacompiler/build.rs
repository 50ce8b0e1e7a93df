//! Both stages behind one small interface: sources and a board in, a ROM out.

use std::path::{Path, PathBuf};

use crate::foundations::text::{Diagnostic, Source};
use crate::stage1::{self, Input, Optimize, Options, Platform, Transcript};
use crate::stage2::debuginfo::DebugInfo;
use crate::stage2::link::{self, Image};
use crate::stage2::object::{Object, c64};
use crate::target::board::Board;
use crate::target::system::{Kernel, System};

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

    /// Adds a source file.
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

    /// Runs both stages.
    pub fn run(&self) -> Result<Rom, Diagnostic> {
        let tools = Tools::new(self.board.as_deref().unwrap_or(Board::DEFAULT), None)?;
        let mut transcript = Transcript::default();
        let object = tools.compile(&self.options, &mut transcript)?;
        let mut image = tools.link(&object)?;
        if tools.board.is_c64() {
            image.bytes = c64::program(&image.chunk());
        }
        Ok(Rom { image, object, transcript })
    }
}

/// A finished ROM image, and what its build had to say.
#[derive(Debug)]
pub struct Rom {
    image: Image,
    object: Object,
    transcript: Transcript,
}

impl Rom {
    /// The whole of the board's ROM, or for the C64 a .prg file.
    pub fn bytes(&self) -> &[u8] {
        &self.image.bytes
    }

    /// The bytes of ROM that are in use.
    pub fn rom_used(&self) -> u32 {
        self.image.rom_used
    }

    /// The bytes of ROM that more definitions could use.
    pub fn rom_free(&self) -> u32 {
        self.image.rom_free
    }

    /// The bytes of RAM that are free after reset.
    pub fn ram_free(&self) -> u32 {
        self.image.ram_free
    }

    /// The address and size of the code of the newest word with this name.
    pub fn word(&self, name: &str) -> Option<(u16, u16)> {
        let word = self.object.debug.words.iter().rfind(|word| word.name.eq_ignore_ascii_case(name))?;
        Some((word.address, word.size))
    }

    /// What the source printed while it was being built.
    pub fn output(&self) -> &[u8] {
        &self.transcript.output
    }

    pub fn warnings(&self) -> &[Diagnostic] {
        &self.transcript.warnings
    }
}

/// A board, and the Forth system with its kernel assembled for it.
pub(crate) struct Tools {
    pub board: Board,
    system: System,
    pub kernel: Kernel,
    /// The checkout that the system was read from.
    checkout: Option<PathBuf>,
}

impl Tools {
    pub fn new(board: &str, system: Option<&Path>) -> Result<Self, Diagnostic> {
        let checkout = system.map(Path::to_owned);
        let board = Board::load(board)?;
        let system = system.map_or_else(|| Ok(System::embedded()), System::from_dir)?;
        let kernel = Kernel::for_board(&system, &board)?;
        Ok(Self { kernel, board, system, checkout })
    }

    pub fn compile(&self, options: &Options, transcript: &mut Transcript) -> Result<Object, Diagnostic> {
        let platform = Platform { system: &self.system, board: &self.board, kernel: &self.kernel };
        stage1::compile(platform, options, transcript)
    }

    /// The files on disk that a build has read, each once.
    pub fn inputs(&self, debug: &DebugInfo) -> Vec<PathBuf> {
        let own = debug.files.iter().filter(|file| file.system);
        let own = own.filter_map(|file| Some(self.checkout.as_ref()?.join(&file.name)));
        let mut paths: Vec<_> = debug.user_files().chain(own).collect();
        paths.sort();
        paths.dedup();
        paths
    }

    pub fn link(&self, object: &Object) -> Result<Image, Diagnostic> {
        if !self.board.is_c64() {
            return link::link(object, &self.kernel, &self.board);
        }
        let board = self.board.split_at(object.ram_used.saturating_add(object.ram_free) as u16);
        // The object of another board may leave the kernel no room; the linker then says whose it is.
        let kernel = Kernel::assemble(&self.system, &board);
        link::link(object, kernel.as_ref().unwrap_or(&self.kernel), &board)
    }
}
