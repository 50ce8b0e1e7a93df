//! The speed generator: a record in, native code out.

use std::cell::RefCell;
use std::collections::HashMap;

use super::backend::Encoded;
use super::generated::{Generated, Refusal};
use super::inline::Policy;
use super::ir::Function;
use super::library::Library;
use super::runtime::Runtime;
use super::summary::Clobbers;
use super::{backend, lift, passes};
use crate::stage1::program::{Mark, Record, Xt};

/// How much room native code may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    /// All that makes it faster.
    Freely,
    /// Only words that are about as short as a call.
    Little,
    Never,
}

/// The code that has been made for one runtime. Most words lift to the same function in several forms.
#[derive(Default)]
pub struct Memo(RefCell<HashMap<(Xt, bool), Vec<Made>>>);

type Made = (Function, Option<(Encoded, u128)>);

pub fn native(
    words: &Library,
    (runtime, memo): (&Runtime, &Memo),
    (xt, record): (Xt, &Record),
    inlining: Inlining,
) -> Result<Generated, Refusal> {
    // How much to inline, and whether to spend registers. Each try needs fewer than the one before.
    let tries: &[(Policy, bool)] = match inlining {
        Inlining::Freely => {
            &[(Policy::Hot, true), (Policy::Hot, false), (Policy::Small, false), (Policy::Nothing, false)]
        }
        Inlining::Little => &[(Policy::Small, true), (Policy::Small, false), (Policy::Nothing, false)],
        Inlining::Never => &[(Policy::Nothing, true)],
    };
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
        let mut memo = memo.0.borrow_mut();
        let known = memo.entry((xt, spare_registers)).or_default();
        let earlier =
            known.iter().find(|(function, _)| *function == lifted.function && !runtime.wants_listings);
        let generated = match earlier {
            Some((_, generated)) => generated.clone(),
            None => {
                let function = lifted.function.clone();
                passes::optimize(&mut lifted.function, runtime, spare_registers).map_err(fault)?;
                let generated =
                    backend::generate(&lifted.function, runtime, xt, spare_registers).map_err(fault)?;
                known.push((function, generated.clone()));
                generated
            }
        };
        let Some((encoded, registers)) = generated else { continue };
        summary.clobbers = summary.clobbers.union(Clobbers::Only(registers));
        let marks = encoded.origins.iter().map(|&(offset, origin)| {
            let from = &lifted.flat.provenance[origin.0 as usize];
            Mark { offset, place: from.span, inlined: from.inlined }
        });
        return Ok(Generated {
            registers: Clobbers::Only(registers),
            is_movable: encoded.is_movable && !record.after_does,
            listing: runtime.wants_listings.then(|| lifted.function.text(&|xt| words.name(xt).into())),
            ..Generated::of(encoded.bytes, encoded.links, summary, marks.collect())
        });
    }
    Err(refusal)
}
