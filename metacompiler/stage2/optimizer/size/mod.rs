//! The size generator: a record in, the shortest code that means the same out.
//!
//! That is usually threaded code for kernel/thread.s, and native code for the shortest words.

mod checks;
mod thread;
mod tokens;

pub use thread::Threading;
pub use tokens::Tokens;

use super::inline::Policy;
use super::library::{Kind, Summary, Words};
use super::record::{Record, Step, Xt};
use super::{Generated, Refusal, Runtime, Source, lift};
use crate::foundations::isa::named::{JMP, JSR};

/// Beyond this many steps, optimised code is never the shortest.
const MOST_STEPS_FOR_SPEED: usize = 8;

/// `None` if nothing is shorter than `resident` bytes. Threaded code may take entries of `tokens`.
pub fn for_size(
    words: Words,
    runtime: &Runtime,
    tokens: &mut Tokens,
    (xt, record): (Xt, &Record),
    resident: usize,
) -> Result<Option<Generated>, Refusal> {
    // What can be lifted keeps to its own part of the return stack, as threaded code must.
    let summary = lift::lift(words, xt, record, Policy::Nothing)?.summary();
    let mut trial = tokens.clone();
    let threaded = thread::generate(words, runtime, &mut trial, xt, record, summary);
    let short = record.steps.len() <= MOST_STEPS_FOR_SPEED && !record.system;
    let optimised =
        short.then(|| super::compile(words, runtime, xt, record, &[(Policy::Nothing, true)]).ok()).flatten();
    let best = [plain_calls(words, record, summary), optimised, Some(threaded)].into_iter().flatten();
    // A system word that can be moved needs no size in its prefix.
    let cost = |code: &Generated| code.bytes.len() - usize::from(record.system && code.is_relocatable);
    let best = best.min_by_key(cost).filter(|code| cost(code) < resident);
    let Some(mut best) = best else { return Ok(None) };
    if best.threaded_calls.is_some() {
        *tokens = trial;
    }
    best.is_relocatable &= record.calls().all(|callee| callee != xt);
    Ok(Some(best))
}

/// A `jsr` for each word and a `jmp` for the last, if the definition is nothing but calls.
fn plain_calls(words: Words, record: &Record, summary: Summary) -> Option<Generated> {
    let [calls @ .., (Step::Exit, _)] = &record.steps[..] else { return None };
    let (mut bytes, mut sources) = (Vec::new(), Vec::new());
    for (index, (step, span)) in calls.iter().enumerate() {
        let Step::Call(callee) = step else { return None };
        sources.push(Source { offset: bytes.len() as u16, span: span.clone(), inlined: None });
        bytes.push(if index + 1 == calls.len() { JMP } else { JSR });
        bytes.extend(callee.0.to_le_bytes());
    }
    let last = record.calls().last()?;
    let may_jump = words.kind(last) != Kind::NoTail && !words.works_on_return_stack(last);
    let generated = Generated { is_relocatable: true, ..Generated::of(bytes, summary, sources) };
    (may_jump && !record.checked && !record.after_does).then_some(generated)
}
