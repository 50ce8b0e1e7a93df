//! The parts of a reading, put together.

use std::collections::HashMap;
use std::ops::Range;

use super::faults::Scene;
use super::modules::LeftOut;
use super::vectors::Vectors;
use crate::foundations::text::Diagnostic;
use crate::stage1::assembled::{Pieces, Units};
use crate::stage1::dictionary::{Dictionary, Lender};
use crate::stage1::input::Sources;
use crate::stage1::machine::{Byte, Cell, Machine, Symbols};
use crate::stage1::options::{DEFAULT_MAX_CYCLES, Options, Platform, Transcript};
use crate::stage1::program::Id;
use crate::stage1::recorder::{Recorder, Spot};
use crate::stage1::spaces::{Addresses, Filling, Shortage, Spaces, Vantage};
use crate::target::system::File;

/// Why a reading stops.
pub enum Failure {
    Diagnosed(Diagnostic),
    /// The source ran BYE.
    Bye,
    /// This item must begin at a lower address.
    Crowded(Id),
    /// The first of these modules needs the second, which is left out.
    Needs(String, String),
}

impl From<Diagnostic> for Failure {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::Diagnosed(diagnostic)
    }
}

/// Where the CPU goes on after a hook.
pub enum Resume {
    /// With the kernel's own code there.
    Proceed,
    /// In the routine that called it.
    Return,
    /// At one of the kernel's labels.
    At(u16),
    /// Nowhere: the host's errand is done.
    Finished,
}

pub type Served = Result<Resume, Failure>;
pub type Hook = fn(&mut Session) -> Served;

#[derive(Clone)]
pub struct Session<'a> {
    pub platform: Platform<'a>,
    pub options: &'a Options,
    pub machine: Machine,
    pub sources: Sources,
    pub spaces: Spaces,
    pub pieces: Pieces,
    pub units: Units,
    pub dictionary: Dictionary,
    pub recorder: Recorder,
    pub vectors: Vectors,
    pub lender: Lender,
    pub left_out: LeftOut,
    /// By index in storage.
    pub hooks: HashMap<usize, Hook>,
    /// The zero page that neither the kernel nor the user's assembly has taken.
    pub registers: Range<u16>,
    /// The file that the host itself is about to include.
    pub requested: Option<File>,
    /// While the kernel forgets: the first entry to go.
    pub forgetting: Option<usize>,
    /// Whether a word has been defined that the user's assembly imports.
    pub imports_are_stale: bool,
    /// What UF-STRIP held before the open definition, if the plan has that checked.
    pub unchecked: Option<Cell>,
    /// The return stacks that deep recursion has put aside.
    pub segments: Vec<Vec<Byte>>,
    /// Whether the user has named the module of everyday words, so that they must keep their headers.
    pub wants_spares: bool,
    pub transcript: Transcript,
}

impl<'a> Session<'a> {
    /// `wishes` are the plan, the items that must begin low, and those to nudge.
    pub fn new(
        platform: Platform<'a>,
        options: &'a Options,
        vantage: Vantage,
        left_out: LeftOut,
    ) -> Result<Self, Diagnostic> {
        let (Platform { board, kernel, .. }, plan) = (platform, &vantage.plan);
        let at = Symbols::find(kernel)?;
        let mut machine = Machine::new(board, at);
        machine.limit_cycles(DEFAULT_MAX_CYCLES);
        let mut sources = Sources::new(&mut machine);
        kernel.sources.iter().for_each(|(source, system)| _ = sources.registry.add(source, *system));
        let lender = Lender::new(&mut machine);

        let spans = board.ram_spans();
        let largest =
            spans.iter().max_by_key(|span| span.size).map_or((0, 0), |span| (span.start, span.end() as u16));
        let has_placed = !options.placed.is_empty() || !board.software.placed.is_empty();
        let is_exact =
            plan.is_first() && !kernel.is_turnkey() && spans.len() == 1 && !has_placed && !board.is_loaded();
        let free_ram = plan.free_ram.unwrap_or(largest);
        let code_end = kernel.segment("CODE").map_or(0, |code| code.end() as u16);
        let mut addresses = Addresses::new(vantage, (code_end, at.dictionary_start));
        let pieces = Pieces::load(kernel, &mut machine, &mut addresses)?;
        Ok(Self {
            spaces: Spaces::new(&mut machine, addresses, free_ram, is_exact),
            recorder: Recorder::new(pieces.address(kernel.required("inline_string")?)),
            registers: at.registers..board.zero_page.end() as u16,
            platform,
            options,
            machine,
            sources,
            pieces,
            lender,
            left_out,
            units: Units::default(),
            dictionary: Dictionary::default(),
            vectors: Vectors::default(),
            hooks: HashMap::new(),
            requested: None,
            forgetting: None,
            imports_are_stale: false,
            unchecked: None,
            segments: Vec::new(),
            wants_spares: false,
            transcript: Transcript::default(),
        })
    }

    /// What a diagnostic may look at.
    pub fn scene(&self) -> Scene<'_> {
        let Self { machine, sources, spaces, dictionary, pieces, options, .. } = self;
        Scene { machine, sources, spaces, dictionary, pieces, options, board: self.platform.board }
    }

    /// Passes on a result, or says what there was no room for.
    pub fn with_room<T>(&self, result: Result<T, Shortage>) -> Result<T, Failure> {
        result.map_err(|shortage| match shortage {
            Shortage::Addresses(id) => Failure::Crowded(id),
            Shortage::Ram(over) => self.scene().ram_full(over).into(),
            Shortage::Beyond(space, size) => self.scene().far_too_large(space, size).into(),
        })
    }

    /// Where the compiler is.
    pub fn spot(&self) -> Spot {
        let offset = self.spaces.offset(&self.machine, Filling::Definition);
        Spot { here: self.machine.cell(self.machine.at.dp), offset, place: self.sources.token }
    }

    pub fn is_small(&self) -> bool {
        self.machine.at.small != 0
    }

    pub fn throw(&mut self, code: i16) -> Resume {
        let [low, high] = Cell::from(code.cast_unsigned()).bytes();
        let processor = &mut self.machine.processor;
        (processor.registers.accumulator, processor.shadow.a) = (low.value, low.tag);
        (processor.registers.index_y, processor.shadow.y) = (high.value, high.tag);
        Resume::At(self.machine.at.throw_ay)
    }
}
