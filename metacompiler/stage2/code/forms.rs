//! Makes the forms of each word that are asked for, callees first.
//!
//! A caller is compiled for whatever any form of its callees may do, so that each word's form can
//! then be chosen by itself.

use std::collections::{BTreeMap, BTreeSet};

use crate::stage1::program::{Id, Record, Xt};
use crate::stage2::optimizer::library::Library;
use crate::stage2::optimizer::{
    self, Clobbers, Generated, Inlining, Memo, Refusal, Runtime, Summary, Tokens,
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
    /// `wanted` has the forms for each word whose code may be replaced.
    pub fn make(
        mut library: Library,
        (runtime, memo): (Runtime, &Memo),
        wanted: &BTreeMap<Xt, BTreeSet<Form>>,
    ) -> Self {
        let mut forms = BTreeMap::new();
        for xt in library.words.keys().copied().collect::<Vec<_>>() {
            let (made, summary) = match library.get(xt).and_then(|word| word.record.as_ref()) {
                Some(record) => make(
                    &library,
                    (&runtime, memo),
                    (xt, record),
                    wanted.get(&xt).unwrap_or(&BTreeSet::from([Form::Resident])),
                ),
                None => (Forms::default(), optimizer::summarise(&library, xt, None)),
            };
            library.words.entry(xt).and_modify(|word| word.summary = Some(summary));
            forms.extend(wanted.contains_key(&xt).then_some((xt.item, Forms { xt, ..made })));
        }
        Self { library, runtime, forms }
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

fn make(
    library: &Library,
    (runtime, memo): (&Runtime, &Memo),
    word: (Xt, &Record),
    wanted: &BTreeSet<Form>,
) -> (Forms, Summary) {
    let (xt, record) = word;
    let mut forms = Forms::default();
    let mut native = |form, inlining| {
        let made =
            wanted.contains(&form).then(|| optimizer::native(library, (runtime, memo), word, inlining))?;
        made.map_err(|refusal| forms.refusal = Some(refusal)).ok()
    };
    (forms.fast, forms.lean) = (native(Form::Fast, Inlining::Freely), native(Form::Lean, Inlining::Little));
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
            _ if !wanted.contains(&Form::Small) => {}
            Ok(optimizer::Analysis { summary, .. }) => {
                let is_short = record.steps.len() <= MOST_STEPS_FOR_NATIVE && !record.system;
                let optimised =
                    is_short.then(|| optimizer::native(library, (runtime, memo), word, Inlining::Never).ok());
                let candidates = [optimizer::plain_calls(library, record, summary), optimised.flatten()];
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
