//! The build-time code generators: a record of what the resident compiler compiled in, better
//! code for the same definition out.
//!
//! ```text
//! record ─► inline ─► lift ─► passes ─► backend ─► machine code
//!                      IR      IR        select, improve, allocate, encode
//!    └────► size ─► threaded code
//! ```
//!
//! The resident compiler says what code means. A definition that cannot be fully accounted
//! for is refused, with a reason, and keeps its resident code.

mod backend;
mod inline;
mod ir;
pub mod library;
mod lift;
mod passes;
pub mod primitive;
mod range;
mod ranges;
pub mod record;
mod runtime;
mod size;

use std::collections::BTreeSet;

use inline::Policy;
use library::{Clobbers, Summary, Words};
use record::{Record, Xt};
pub use runtime::Runtime;
pub use size::{Tokens, for_size};

use crate::foundations::text::Span;

/// Why a definition keeps its resident code.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub reason: String,
    pub span: Option<Span>,
}

impl Refusal {
    pub fn new(reason: impl Into<String>, span: Option<Span>) -> Self {
        Self { reason: reason.into(), span }
    }
}

/// Where a stretch of generated code came from.
#[derive(Clone, Debug)]
pub struct Source {
    /// From the start of the definition's code.
    pub offset: u16,
    pub span: Option<Span>,
    /// The inlined word that it is part of, if any.
    pub inlined: Option<Inlined>,
}

#[derive(Clone, Debug)]
pub struct Inlined {
    /// The innermost word, where several are nested.
    pub word: Xt,
    /// The outermost call.
    pub call: Option<Span>,
}

pub struct Generated {
    pub bytes: Vec<u8>,
    pub summary: Summary,
    /// The registers that its own code uses, whatever it calls.
    pub registers: Clobbers,
    /// Whether the resident compiler may copy it.
    pub is_movable: bool,
    /// Whether it holds no address of its own.
    pub is_relocatable: bool,
    pub sources: Vec<Source>,
    /// The intermediate form that it was made from.
    pub listing: Option<String>,
    /// If it is threaded code, every routine that its tokens call.
    pub threaded_calls: Option<Vec<Xt>>,
}

impl Generated {
    fn of(bytes: Vec<u8>, summary: Summary, sources: Vec<Source>) -> Self {
        Self {
            bytes,
            summary,
            registers: Clobbers::Only(0),
            is_movable: false,
            is_relocatable: false,
            sources,
            listing: None,
            threaded_calls: None,
        }
    }
}

/// What a definition's own source does to the stack.
pub struct Analysis {
    pub effect: library::Effect,
    /// The change in depth at each exit where that is known.
    pub exit_heights: BTreeSet<i16>,
    /// Where branches meet with depths that differ, and by how much.
    pub imbalances: Vec<(Option<Span>, u16)>,
}

pub fn analyse(words: Words, xt: Xt, record: &Record) -> Option<Analysis> {
    let lifted = lift::lift(words, xt, record, Policy::Nothing).ok()?;
    let imbalances =
        lifted.imbalances.iter().map(|found| (lifted.flat.span(found.origin), found.difference)).collect();
    Some(Analysis { effect: lifted.effect, exit_heights: lifted.exit_heights, imbalances })
}

/// The fastest code for the definition at `xt`.
pub fn for_speed(words: Words, runtime: &Runtime, xt: Xt, record: &Record) -> Result<Generated, Refusal> {
    // Each try needs fewer registers than the one before.
    let tries = [(Policy::Hot, true), (Policy::Hot, false), (Policy::Small, false), (Policy::Nothing, false)];
    compile(words, runtime, xt, record, &tries)
}

/// Native code by the first of `tries` that works: how much to inline, and whether to spend registers.
fn compile(
    words: Words,
    runtime: &Runtime,
    xt: Xt,
    record: &Record,
    tries: &[(Policy, bool)],
) -> Result<Generated, Refusal> {
    let mut refusal = Refusal::new("it needs more registers than the zero page has", None);
    for &(policy, spare_registers) in tries {
        let mut lifted = match lift::lift(words, xt, record, policy) {
            Ok(lifted) => lifted,
            Err(reason) => {
                refusal = reason;
                continue;
            }
        };
        let mut summary = lifted.summary();
        let fault =
            |fault| Refusal::new(format!("the optimiser has a fault; please report it: {fault}"), None);
        passes::optimize(&mut lifted.function, runtime, spare_registers).map_err(fault)?;
        let generated = backend::generate(&lifted.function, runtime, xt, spare_registers).map_err(fault)?;
        let Some((encoded, registers)) = generated else { continue };
        summary.clobbers = summary.clobbers.union(Clobbers::Only(registers));
        let sources = encoded.origins.iter().map(|&(offset, origin)| {
            let from = &lifted.flat.provenance[origin.0 as usize];
            Source { offset, span: from.span.clone(), inlined: from.inlined.clone() }
        });
        return Ok(Generated {
            registers: Clobbers::Only(registers),
            summary,
            is_movable: encoded.is_movable && !record.after_does,
            is_relocatable: false,
            sources: sources.collect(),
            listing: Some(lifted.function.to_string()),
            threaded_calls: None,
            bytes: encoded.bytes,
        });
    }
    Err(refusal)
}
