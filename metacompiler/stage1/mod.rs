//! Stage one: Forth source in, an [`Object`] out.
//!
//! The kernel runs on a simulated CPU and does all the interpreting. The host steps in at the
//! kernel's `host_` labels, to feed it lines, to steer HERE between ROM and RAM, and to watch.

mod describe;
mod dictionary;
mod effect;
mod explain;
mod faults;
mod files;
mod finish;
mod fit;
mod generate;
mod headers;
mod hooks;
mod inlined;
mod interrupts;
mod lines;
mod messages;
mod modules;
mod origins;
mod packed;
mod prefix;
#[cfg(any(test, fuzzing))]
pub mod primed;
mod recorder;
mod small;
mod spaces;
mod strip;
mod symbols;
mod target;
mod vectors;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use dictionary::Dictionary;
#[cfg(test)]
pub use effect::StackComment;
pub use explain::Explain;
use faults::Failure;
use files::Frame;
pub use generate::Optimize;
use hooks::Hooks;
use lines::Places;
use recorder::Recording;
use spaces::Spaces;
use symbols::Symbols;
use target::Target;

use crate::foundations::text::{Diagnostic, Source};
use crate::stage2::object::Object;
use crate::stage2::optimizer::library::{Clobbers, Library};
use crate::stage2::optimizer::record::Xt;
use crate::stage2::optimizer::{Runtime, Tokens};
use crate::target::board::Board;
use crate::target::system::{File, Kernel, System};

/// A few seconds of the host's time, and some twenty times what the whole system takes.
pub const DEFAULT_MAX_CYCLES: u64 = 500_000_000;

/// A source file of the user's.
#[derive(Clone, Debug)]
pub enum Input {
    Path(PathBuf),
    Text(Arc<Source>),
}

/// What to compile.
#[derive(Clone, Debug)]
pub struct Options {
    pub inputs: Vec<Input>,
    /// Modules to load before the files.
    pub modules: Vec<String>,
    /// Start from Core alone, not from the default modules.
    pub bare: bool,
    pub entry: Option<String>,
    pub max_cycles: u64,
    /// The generator that each of the files starts with.
    pub optimize: Optimize,
    pub explain: Option<Explain>,
    /// Keep only what the entry word reaches.
    pub strip: bool,
    /// Build for a C64's cartridge, which has less room than a program.
    pub cartridge: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            inputs: vec![],
            modules: vec![],
            bare: false,
            entry: None,
            max_cycles: DEFAULT_MAX_CYCLES,
            optimize: Optimize::default(),
            explain: None,
            strip: false,
            cartridge: false,
        }
    }
}

/// What a build has to say, whether or not it succeeds.
#[derive(Clone, Debug, Default)]
pub struct Transcript {
    /// What the Forth source printed.
    pub output: Vec<u8>,
    pub warnings: Vec<Diagnostic>,
    /// The report that `explain` asked for.
    pub explanation: Option<String>,
}

/// The system and the board that a build is for.
#[derive(Clone, Copy)]
pub struct Platform<'a> {
    pub system: &'a System,
    pub board: &'a Board,
    pub kernel: &'a Kernel,
}

pub fn compile(
    platform: Platform,
    options: &Options,
    transcript: &mut Transcript,
) -> Result<Object, Diagnostic> {
    if platform.board.is_c64() {
        fit::compile(platform, options, transcript)
    } else {
        compile_in_place(platform, options, transcript)
    }
}

fn compile_in_place(
    platform: Platform,
    options: &Options,
    transcript: &mut Transcript,
) -> Result<Object, Diagnostic> {
    if options.strip {
        strip::compile(platform, options, transcript)
    } else {
        compile_whole(platform, options, transcript)
    }
}

fn compile_whole(
    platform: Platform,
    options: &Options,
    transcript: &mut Transcript,
) -> Result<Object, Diagnostic> {
    if platform.kernel.symbol("TURNKEY").is_some() {
        let error = format!("the ROM of board `{}` is too small for the interpreter", platform.board.name);
        return Err(Diagnostic::error(error).help("`--entry WORD --strip` leaves the interpreter out"));
    }
    let mut host = Host::new(platform, options)?;
    let result =
        host.load_and_settle().and_then(|()| host.finish()).map_err(|failure| host.conclude(failure));
    *transcript = host.transcript;
    result
}

/// The state of one build.
#[derive(Clone)]
struct Host<'a> {
    platform: Platform<'a>,
    options: &'a Options,
    at: Symbols,
    target: Target,
    hooks: Hooks,
    spaces: Spaces,
    dictionary: Dictionary,
    /// The files being read, innermost last.
    frames: Vec<Frame>,
    /// Every file read so far, for REQUIRE.
    included: Vec<File>,
    places: Places,
    recording: Option<Recording>,
    library: Library,
    runtime: Runtime,
    tokens: Tokens,
    inlined: inlined::Inlined,
    taken: strip::Taken,
    /// What goes in the image, in the last build of a stripped one.
    plan: Option<strip::Plan>,
    /// The optimiser's registers that any word uses.
    registers: Clobbers,
    /// By address: what each of the kernel's vectors has held, oldest first.
    vector_history: BTreeMap<u16, Vec<u16>>,
    transcript: Transcript,
}

impl<'a> Host<'a> {
    fn new(platform: Platform<'a>, options: &'a Options) -> Result<Self, Diagnostic> {
        let at = Symbols::find(platform.kernel)?;
        let mut target = Target::new(platform, &at);
        Ok(Self {
            platform,
            options,
            hooks: Hooks::attach(platform.kernel, &mut target)?,
            spaces: Spaces::new(platform, at.tables_size),
            at,
            target,
            dictionary: Dictionary::default(),
            frames: Vec::new(),
            included: Vec::new(),
            places: Places::default(),
            recording: None,
            inlined: Default::default(),
            taken: Default::default(),
            plan: None,
            library: Library::new(Xt(at.inline_string)),
            tokens: Tokens::new(at.tokens.into()),
            registers: Clobbers::Only(0),
            runtime: Runtime::new(platform.board, platform.kernel)?,
            vector_history: BTreeMap::new(),
            transcript: Transcript::default(),
        })
    }

    fn conclude(&self, failure: Failure) -> Diagnostic {
        match failure {
            Failure::Diagnosed(diagnostic) => diagnostic,
            Failure::RomFull { at_least } => self.measure_overflow(at_least),
            Failure::Bye => Diagnostic::error("the system's own source ran BYE"),
        }
    }

    fn load_board_modules(&mut self) -> Result<(), Failure> {
        let board = self.platform.board;
        if self.platform.kernel.symbol("BREAKS") == Some(1) {
            self.load_module("common/breaks")?;
        }
        let is_cramped = self.options.cartridge && self.platform.kernel.symbol("TURNKEY").is_none();
        let modules = if is_cramped { &board.software.cartridge_modules } else { &board.software.modules };
        for (module, span) in modules.iter().filter(|_| !self.options.bare) {
            self.find_module(module).map_err(|error| error.at(span.clone()))?;
            self.load_module(module)?;
        }
        Ok(())
    }

    /// Interprets the system and then the user's files.
    fn load_all(&mut self) -> Result<(), Failure> {
        if self.is_small() && !self.options.bare {
            return Err(self.too_small_for_default().into());
        }
        self.target.poke(self.at.defining, 0);
        self.call(self.at.prepare_interpreter)?;
        self.declare_kernel_words()?;
        self.load_module("core")?;
        self.load_board_modules()?;
        for module in &self.options.modules {
            self.load_module(module)?;
        }
        if self.options.strip {
            // A turnkey has nothing spare, so it has no stack checks unless its source asks.
            self.target.set_cell(self.at.uf_strip, u16::MAX);
            if self.platform.kernel.symbol("TURNKEY").is_none() {
                self.load_module("common/turnkey")?;
            }
            self.disable_break_key();
        }
        self.target.limit_cycles(self.options.max_cycles);
        let board_files = self.platform.board.software.files.iter().cloned().map(Input::Path);
        self.load_inputs(&board_files.chain(self.options.inputs.iter().cloned()).collect::<Vec<_>>())
    }

    fn load_inputs(&mut self, inputs: &[Input]) -> Result<(), Failure> {
        for input in inputs {
            match self.load_input(input) {
                Err(Failure::Bye) => return self.stop_reading(),
                other => other?,
            }
        }
        Ok(())
    }
}
