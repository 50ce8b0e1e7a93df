//! The speed generator: a record in, native code out.
//!
//! A draft needs only what the source of its callees does, and so can be made before they have code.
//! Finishing it needs their registers.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use super::backend::Encoded;
use super::generated::{Generated, Refusal};
use super::inline::{Context, Policy, Provenance};
use super::ir::{Function, Op};
use super::library::Library;
use super::runtime::Runtime;
use super::summary::{Clobbers, Summary};
use super::{backend, lift, passes};
use crate::stage1::program::{Mark, Record, Xt};

/// How much room native code may take, from the most to the least.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Style {
    /// Loops are copied, large words inlined and tables used for products.
    Lavish,
    /// All the inlining that makes it much faster.
    Free,
    /// Only words that are about as short as a call are inlined.
    Little,
    /// The shortest code, for an image that is native throughout.
    Thrifty,
    /// The same aim by other means: words are inlined freely, and what then repeats is shared.
    Merged,
    /// Nothing is inlined.
    Plain,
}

impl Style {
    /// How much to inline, and whether to spend registers. Each try needs fewer than the one before.
    fn tries(self) -> &'static [(Policy, bool)] {
        use Policy::*;
        const ALL: &[(Policy, bool)] =
            &[(Lavish, true), (Hot, true), (Hot, false), (Small, false), (Nothing, false)];
        match self {
            Self::Lavish => ALL,
            Self::Free | Self::Merged => &ALL[1..],
            Self::Little => &[(Small, true), (Small, false), (Nothing, false)],
            Self::Thrifty => &[(Tiny, true), (Tiny, false), (Nothing, false)],
            Self::Plain => &[(Nothing, true)],
        }
    }
}

/// How the passes and the back end are to weigh speed against room.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Aim {
    pub spends_registers: bool,
    pub spends_rom: bool,
    pub saves_rom: bool,
}

/// The results of one step, by what they were made from.
struct Cache<T>(Mutex<HashMap<(Xt, Aim), Made<T>>>);

type Made<T> = Vec<(Arc<Function>, T)>;

impl<T: Clone> Cache<T> {
    fn get(
        &self,
        key: (Xt, Aim),
        function: Arc<Function>,
        make: impl FnOnce(&Function) -> Result<T, String>,
    ) -> Result<T, Refusal> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some((_, made)) = lock().get(&key).into_iter().flatten().find(|(own, _)| *own == function) {
            return Ok(made.clone());
        }
        let fault =
            |fault| Refusal::new(format!("the optimiser has a fault; please report it: {fault}"), None);
        let made = make(&function).map_err(fault)?;
        lock().entry(key).or_default().push((function, made.clone()));
        Ok(made)
    }
}

impl<T> Default for Cache<T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

/// The work that has been done for one runtime. Most words lift to the same function in several forms.
#[derive(Default)]
pub struct Memo {
    optimised: Cache<Arc<Function>>,
    encoded: Cache<Option<(Encoded, u128)>>,
}

#[derive(Clone, Copy)]
pub struct Generator<'a> {
    pub words: &'a Library,
    pub runtime: &'a Runtime,
    pub memo: &'a Memo,
}

/// An optimised function that has no code yet.
pub struct Draft {
    xt: Xt,
    pub function: Arc<Function>,
    /// Which of its style's tries made it.
    pub attempt: usize,
    aim: Aim,
    summary: Summary,
    provenance: Vec<Provenance>,
    after_does: bool,
}

impl Generator<'_> {
    /// For a word whose callees have their code, and whose callers may be any.
    pub fn native(self, word: (Xt, &Record), style: Style) -> Result<Generated, Refusal> {
        let mut first = 0;
        loop {
            let draft = self.draft(word, (style, first), &Context::default())?;
            match self.finish(&draft)? {
                Some(generated) => return Ok(generated),
                None => first = draft.attempt + 1,
            }
        }
    }

    /// Passes over the tries before `first`.
    pub fn draft(
        self,
        (xt, record): (Xt, &Record),
        (style, first): (Style, usize),
        context: &Context,
    ) -> Result<Draft, Refusal> {
        let mut refusal = Refusal::new("it needs more registers than the zero page has", None);
        for (attempt, &(policy, spends_registers)) in style.tries().iter().enumerate().skip(first) {
            let lifted = match lift::lift(self.words, xt, record, (policy, context)) {
                Ok(lifted) => lifted,
                Err(reason) => {
                    refusal = reason;
                    continue;
                }
            };
            let aim = Aim {
                spends_registers,
                spends_rom: style == Style::Lavish && attempt < 2,
                saves_rom: matches!(style, Style::Thrifty | Style::Merged),
            };
            let summary = lifted.summary();
            let function = self.memo.optimised.get((xt, aim), lifted.function.into(), |function| {
                let mut function = function.clone();
                passes::optimize(&mut function, self.runtime, aim).map(|()| function.into())
            })?;
            let (provenance, after_does) = (lifted.flat.provenance, record.after_does);
            return Ok(Draft { xt, function, attempt, aim, summary, provenance, after_does });
        }
        Err(refusal)
    }

    /// `None` if the zero page is too small.
    pub fn finish(self, draft: &Draft) -> Result<Option<Generated>, Refusal> {
        let Self { words, runtime, memo } = self;
        let mut function = draft.function.clone();
        if function.insts().any(|inst| matches!(inst.op, Op::Call(_))) {
            for inst in Arc::make_mut(&mut function).blocks.iter_mut().flat_map(|block| &mut block.insts) {
                if let Op::Call(call) = &mut inst.op
                    && call.text.is_none()
                {
                    call.clobbers = call.clobbers.union(words.summary(call.target).clobbers);
                }
            }
        }
        let generate = |function: &Function| backend::generate(function, runtime, draft.xt, draft.aim);
        let Some((encoded, registers)) =
            memo.encoded.get((draft.xt, draft.aim), function.clone(), generate)?
        else {
            return Ok(None);
        };
        let clobbers =
            draft.summary.clobbers.union(function.clobbers_of_calls()).union(Clobbers::Only(registers));
        let marks = encoded.origins.iter().map(|&(offset, origin)| {
            let from = &draft.provenance[origin.0 as usize];
            Mark { offset, place: from.span, inlined: from.inlined }
        });
        Ok(Some(Generated {
            registers: Clobbers::Only(registers),
            text_size: encoded.text_size,
            is_movable: encoded.is_movable && !draft.after_does,
            listing: runtime.wants_listings.then(|| function.text(&|xt| words.name(xt).into())),
            ..Generated::of(
                encoded.bytes,
                encoded.links,
                Summary { clobbers, ..draft.summary },
                marks.collect(),
            )
        }))
    }
}
