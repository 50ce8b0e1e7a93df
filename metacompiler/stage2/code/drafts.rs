//! Where each word has one form: drafts the native words, callers first, so that each is made for the
//! arguments that it really gets, and one that is inlined everywhere is not made at all.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::forms::{Form, Order};
use crate::stage1::program::Xt;
use crate::stage2::optimizer::library::Library;
use crate::stage2::optimizer::{Arguments, Draft, Effect, Generator, Memo, Refusal, Runtime, Style};

/// What is to become of a word that needs code.
pub enum Plan {
    Native(Draft),
    Refused(Refusal),
    Other,
}

/// What can be passed in the kernel's scratch cells.
const MOST_IN_REGISTERS: u16 = 4;

/// Plans for all the words that need code. Private words that only native code calls get their arguments
/// in registers, which `words` is told of.
pub fn plan(
    words: &mut Library,
    (runtime, memo): (&Runtime, &Memo),
    levels: &[Vec<Xt>],
    order: &Order,
    first_tries: &BTreeMap<Xt, usize>,
) -> BTreeMap<Xt, Plan> {
    let is_native = |xt: Xt| {
        let form = order.forms.get(&xt).and_then(BTreeSet::first);
        matches!(form, Some(Form::Fast | Form::Lean)) && words.summary(xt).liftable
    };
    let others = words.words.keys().copied().filter(|&xt| !is_native(xt));
    let mut on_stack: BTreeSet<Xt> = others.collect();
    loop {
        // Callers come first, and any of them may hold a copy of its callees.
        for &xt in levels.iter().flatten().rev() {
            if on_stack.contains(&xt) {
                on_stack.extend(words.callees(xt));
            }
        }
        for (xt, word) in &mut words.words {
            // A check would count the cells that are not on the stack, and a guard needs the registers.
            let is_bare = !word.is_guarded && word.record.as_ref().is_some_and(|record| !record.checked);
            let effect = word
                .summary
                .map(|summary| summary.effect)
                .filter(|_| word.is_private && is_bare && word.primitive.is_none() && !on_stack.contains(xt));
            word.in_registers = match effect {
                Some(Effect::Fixed { takes, leaves }) if takes.max(leaves) <= MOST_IN_REGISTERS => {
                    Some((takes, leaves))
                }
                _ => None,
            };
        }
        let plans = draft_all(Generator { words, runtime, memo }, levels, order, first_tries);
        let count = on_stack.len();
        on_stack.extend(plans.iter().filter(|(_, plan)| matches!(plan, Plan::Refused(_))).map(|(&xt, _)| xt));
        if on_stack.len() == count {
            return plans;
        }
    }
}

/// `first_tries` has the words that must begin with less inlining than their style allows.
fn draft_all(
    generator: Generator,
    levels: &[Vec<Xt>],
    order: &Order,
    first_tries: &BTreeMap<Xt, usize>,
) -> BTreeMap<Xt, Plan> {
    let words = generator.words;
    let public = words.words.iter().filter(|(_, word)| !word.is_private);
    let mut needed: BTreeMap<Xt, Arguments> = public.map(|(&xt, _)| (xt, Arguments::default())).collect();
    let (mut plans, mut copied) = (BTreeMap::new(), BTreeSet::new());
    for level in levels.iter().rev() {
        let draft = |&xt: &Xt| {
            let (arguments, record) = (needed.get(&xt)?, words.get(xt)?.record.as_ref()?);
            let style = match order.forms.get(&xt).and_then(BTreeSet::first) {
                Some(Form::Fast) if order.lavish.contains(&xt) => Style::Lavish,
                Some(Form::Fast) => Style::Free,
                Some(Form::Lean) if order.lavish.contains(&xt) => Style::Merged,
                Some(Form::Lean) => Style::Thrifty,
                _ => return Some((xt, Plan::Other, BTreeMap::new())),
            };
            let first = first_tries.get(&xt).copied().unwrap_or(0);
            Some(match generator.draft_for((xt, record), (style, first), arguments.clone()) {
                Ok((draft, given)) => (xt, Plan::Native(draft), given),
                Err(refusal) => (xt, Plan::Refused(refusal), BTreeMap::new()),
            })
        };
        for (xt, plan, given) in level.par_iter().filter_map(draft).collect::<Vec<_>>() {
            for (callee, own) in given {
                needed.entry(callee).and_modify(|all| *all = all.join(&own)).or_insert(own);
            }
            // Resident code may hold a copy of any callee's, and so call what that calls.
            if !matches!(plan, Plan::Native(_)) || copied.contains(&xt) {
                needed.extend(words.callees(xt).map(|callee| (callee, Arguments::default())));
                copied.extend(words.callees(xt));
            }
            plans.insert(xt, plan);
        }
    }
    plans
}
