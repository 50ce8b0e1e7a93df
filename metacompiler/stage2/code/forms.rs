//! Makes the forms of each word that are asked for, callees first.
//!
//! Where words have several forms, a caller is compiled for whatever any form of its callees may do, so
//! that each word's form can then be chosen by itself. Where each has one, drafts.rs can do better.

use std::collections::{BTreeMap, BTreeSet};

use rayon::prelude::*;

use super::drafts::{self, Plan};
use crate::stage1::program::{Id, Record, Xt};
use crate::stage2::optimizer::library::Library;
use crate::stage2::optimizer::{
    self, Clobbers, Effect, Generated, Generator, Memo, Refusal, Runtime, Style, Summary, Tokens,
};

/// Beyond this many steps, optimised code is never shorter than threaded code.
const MOST_STEPS_FOR_NATIVE: usize = 8;

/// From the largest to the smallest, as a rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Form {
    Resident,
    /// Optimised, with all the inlining that makes it faster.
    Fast,
    /// Optimised, with next to no inlining.
    Lean,
    /// The shortest of threaded code, a row of calls, optimised code and resident code.
    Small,
}

/// What is to be made.
#[derive(Clone, Default, PartialEq)]
pub struct Order {
    /// For each word whose code may be replaced.
    pub forms: BTreeMap<Xt, BTreeSet<Form>>,
    /// The words that inline more than their form usually does.
    pub lavish: BTreeSet<Xt>,
}

/// What has been made of a word's last part. Any part before a DOES> stays resident.
#[derive(Default)]
pub struct Forms {
    pub xt: Xt,
    pub fast: Option<Generated>,
    pub lean: Option<Generated>,
    /// The shortest native code, if that may be shorter than threaded code.
    pub compact: Option<Generated>,
    /// Threaded code with no entry in the table of tokens.
    pub threaded: Option<Generated>,
    /// Why a form that was asked for is missing.
    pub refusal: Option<Refusal>,
}

pub struct Codes {
    /// With every summary known.
    pub library: Library,
    pub runtime: Runtime,
    pub forms: BTreeMap<Id, Forms>,
}

impl Codes {
    pub fn make(mut library: Library, (runtime, memo): (Runtime, &Memo), order: &Order) -> Self {
        let levels = library.levels();
        let is_whole = order.forms.values().all(|forms| forms.len() == 1);
        if is_whole {
            optimizer::summarise_all(&mut library, &levels);
        }
        // A draft that needs too many registers is made again with less inlining, and so calls other words.
        let mut first_tries = BTreeMap::new();
        loop {
            let plans =
                is_whole.then(|| drafts::plan(&mut library, (&runtime, memo), &levels, order, &first_tries));
            let (mut words, mut forms, mut has_failed) = (library.clone(), BTreeMap::new(), false);
            for level in &levels {
                let generator = Generator { words: &words, runtime: &runtime, memo };
                let make = |&xt: &Xt| {
                    make_word(
                        generator,
                        (xt, level.len() == 1),
                        order,
                        plans.as_ref().map(|plans| plans.get(&xt)),
                    )
                };
                let made: Vec<_> = level.par_iter().map(make).collect();
                for (&xt, made) in level.iter().zip(made) {
                    match made {
                        Ok((made, summary)) => {
                            words.settle(xt, summary);
                            forms.extend(
                                order.forms.contains_key(&xt).then_some((xt.item, Forms { xt, ..made })),
                            );
                        }
                        Err(attempt) => (has_failed, _) = (true, first_tries.insert(xt, attempt + 1)),
                    }
                }
            }
            if !has_failed {
                return Self { library: words, runtime, forms };
            }
        }
    }

    /// Threaded code for a word that has that form.
    pub fn thread(&self, forms: &Forms, tokens: &Tokens) -> Option<Generated> {
        let record = self.library.get(forms.xt)?.record.as_ref()?;
        Some(optimizer::threaded(
            &self.library,
            &self.runtime,
            tokens,
            (forms.xt, record),
            forms.threaded.as_ref()?.summary,
        ))
    }

    /// The optimiser's registers that running a word may change.
    pub fn clobbers(&self, xt: Xt) -> Clobbers {
        self.library.summary(xt).clobbers
    }
}

/// `plan` is `Some` if there are plans, and holds one if the word needs code. An error is the try that
/// has run out of registers.
fn make_word(
    generator: Generator,
    (xt, is_alone): (Xt, bool),
    order: &Order,
    plan: Option<Option<&Plan>>,
) -> Result<(Forms, Summary), usize> {
    let (words, resident) = (generator.words, BTreeSet::from([Form::Resident]));
    let wanted = order.forms.get(&xt).unwrap_or(&resident);
    let Some(record) = words.get(xt).and_then(|word| word.record.as_ref()) else {
        return Ok((Forms::default(), optimizer::summarise(words, xt, None)));
    };
    let native = |form, style| wanted.contains(&form).then(|| generator.native((xt, record), style));
    let made = match plan {
        Some(None) => return Ok((Forms::default(), words.summary(xt))),
        Some(Some(Plan::Other)) => [None, None],
        Some(Some(Plan::Refused(refusal))) => [Some(Err(refusal.clone())), None],
        Some(Some(Plan::Native(draft))) => {
            let code = Some(generator.finish(draft).transpose().ok_or(draft.attempt)?);
            if wanted.contains(&Form::Fast) { [code, None] } else { [None, code] }
        }
        // The two forms often share their work, so they go side by side only if a thread would be idle.
        None if is_alone => {
            rayon::join(|| native(Form::Fast, Style::Free), || native(Form::Lean, Style::Little)).into()
        }
        None => [native(Form::Fast, Style::Free), native(Form::Lean, Style::Little)],
    };
    let mut forms = Forms::default();
    [forms.fast, forms.lean] = made.map(|made| made?.map_err(|refusal| forms.refusal = Some(refusal)).ok());
    let (forms, summary) = make_rest(generator, (xt, record), wanted, forms);
    // Its callers have been drafted for what its source does.
    let drafted = words.summary(xt);
    let is_kept = plan.is_some() && matches!(drafted.effect, Effect::Fixed { .. });
    Ok((
        forms,
        if is_kept {
            Summary { clobbers: summary.clobbers.union(drafted.clobbers), ..drafted }
        } else {
            summary
        },
    ))
}

/// Adds the forms that are not fast or lean.
fn make_rest(
    generator: Generator,
    word: (Xt, &Record),
    wanted: &BTreeSet<Form>,
    mut forms: Forms,
) -> (Forms, Summary) {
    let (Generator { words: library, runtime, .. }, (xt, record)) = (generator, word);
    let mut summaries = Vec::new();
    if forms.refusal.is_some() || wanted.contains(&Form::Resident) || wanted.contains(&Form::Small) {
        // What can be lifted keeps to its own part of the return stack, as threaded code must.
        let analysis = optimizer::analyse(library, xt, record);
        summaries.push(optimizer::summarise(
            library,
            xt,
            analysis.as_ref().ok().map(|analysis| analysis.summary),
        ));
        match analysis {
            _ if !wanted.contains(&Form::Small)
                && (forms.refusal.is_none() || runtime.storage.variables.is_empty()) => {}
            Ok(optimizer::Analysis { summary, .. }) => {
                let is_short = record.steps.len() <= MOST_STEPS_FOR_NATIVE && !record.system;
                let optimised = is_short.then(|| generator.native(word, Style::Plain).ok());
                let calls =
                    optimizer::plain_calls(library, record, summary).filter(|_| !record.returns_from(xt));
                let candidates = [calls, optimised.flatten()];
                forms.compact = candidates.into_iter().flatten().min_by_key(|code| code.bytes.len());
                forms.threaded =
                    Some(optimizer::threaded(library, runtime, &Tokens::default(), word, summary));
            }
            Err(refusal) => _ = forms.refusal.get_or_insert(refusal),
        }
    }
    summaries
        .extend([&forms.fast, &forms.lean, &forms.compact].into_iter().flatten().map(|code| code.summary));
    (forms, summaries.into_iter().reduce(Summary::or).unwrap_or(Summary::UNKNOWN))
}
