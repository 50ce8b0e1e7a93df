//! A board with its system, and the builds and links that are made for it.

use std::path::{Path, PathBuf};

use super::overflow;
use super::readings::settle;
use super::training::train;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Optimize, Plan, Program};
use crate::stage1::{Input, Options, Platform, Reader, Transcript};
use crate::stage2::debuginfo::DebugInfo;
use crate::stage2::object::{Object, other_board};
use crate::stage2::{Explain, Linked, Linker, Refused};
use crate::target::board::{Additions, Board};
use crate::target::system::{Kernel, System};

/// A board, and the Forth system with its kernel assembled for it.
pub struct Tools {
    pub board: Board,
    pub system: System,
    pub kernel: Kernel,
    /// The checkout that the system was read from.
    checkout: Option<PathBuf>,
}

impl Tools {
    pub fn new(board: &str, system: Option<&Path>) -> Result<Self, Diagnostic> {
        Self::for_board(Board::load(board)?, system)
    }

    pub fn for_board(board: Board, system: Option<&Path>) -> Result<Self, Diagnostic> {
        let checkout = system.map(Path::to_owned);
        let system = system.map_or_else(|| Ok(System::embedded()), System::from_dir)?;
        let kernel = Kernel::for_board(&system, &board)?;
        Ok(Self { kernel, board, system, checkout })
    }

    /// The object, and what it links to.
    pub fn build(
        &self,
        options: &Options,
        explain: Option<Explain>,
        transcript: &mut Transcript,
    ) -> Result<(Object, Linked), Diagnostic> {
        let mut built = self.build_as_it_is(options, explain, transcript);
        let mut additions = self.board.additions;
        loop {
            let is_full = built.as_ref().is_err_and(|error| error.summary().contains("ROM is full"));
            additions = match transcript.needs.take() {
                Some(needs) => needs,
                None if is_full && additions.floats && !additions.compact => {
                    Additions { compact: true, ..additions }
                }
                None => break,
            };
            built = self.with(additions)?.build_as_it_is(options, explain, transcript);
        }
        if additions.compact && options.optimize != Optimize::Size {
            transcript
                .remarks
                .push("ROM is short, so floating point has its short and slower routines".into());
        }
        built.map(|(object, linked)| (Object { kernel_hash: self.kernel.hash, ..object }, linked))
    }

    /// Reads the source once, and links nothing. That finds most mistakes in a fraction of a build's time.
    pub fn read(&self, options: &Options, transcript: &mut Transcript) -> Result<Program, Diagnostic> {
        let Self { system, board, kernel, .. } = self;
        let options = &Options { strip: false, ..options.clone() };
        let read = Reader::new(system, options)?.read(
            Platform { system, board, kernel },
            &Plan::default(),
            transcript,
        );
        transcript.needs.take().map_or(read, |needs| self.with(needs)?.read(options, transcript))
    }

    pub(super) fn with(&self, additions: Additions) -> Result<Self, Diagnostic> {
        Self::for_board(self.board.with(additions), self.checkout.as_deref())
    }

    fn build_as_it_is(
        &self,
        options: &Options,
        explain: Option<Explain>,
        transcript: &mut Transcript,
    ) -> Result<(Object, Linked), Diagnostic> {
        if options.strip && options.entry.is_none() {
            return Err(
                Diagnostic::error("a stripped image needs an entry word").help("name one with --entry")
            );
        }
        let inputs = options.inputs.iter().map(Input::repeatable).collect::<Result<_, _>>()?;
        let options = &mut Options { inputs, ..options.clone() };
        if let Some(training) = &options.training {
            options.counts = train(self, options, training)?;
        }
        let (program, linked) = match settle(self, options, options.strip, explain, transcript) {
            Err(Refused::CannotStrip(why)) => {
                let whole = settle(self, options, false, explain, transcript)
                    .map_err(|refused| refused.diagnose().note(&why))?;
                transcript
                    .warnings
                    .push(Diagnostic::warning("the interpreter is kept, so nothing is stripped").note(why));
                whole
            }
            settled => settled.map_err(Refused::diagnose)?,
        };
        overflow::check(self, &program, &linked)?;
        transcript.remarks.extend(linked.remark.clone());
        Ok((
            Object {
                board: self.board.name.clone(),
                cpu: self.board.cpu,
                kernel_hash: self.kernel.hash,
                program,
            },
            linked,
        ))
    }

    pub fn link(&self, object: &Object) -> Result<Linked, Diagnostic> {
        if object.kernel_hash != self.kernel.hash {
            return Err(other_board(&object.board, &self.board));
        }
        let outcome =
            Linker::new(None).link(&mut object.program.clone(), &self.board).map_err(Refused::diagnose)?;
        outcome.linked.ok_or_else(|| {
            Diagnostic::error("the object's addresses are not those that this Kiln's linker gives it")
                .help("build it again with `kiln stage1`")
        })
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
}
