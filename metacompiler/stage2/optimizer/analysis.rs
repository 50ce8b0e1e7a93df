//! What a definition's own source does to the stacks, before any code is made for it.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::generated::Refusal;
use super::inline::{Context, Policy};
use super::library::Library;
use super::lift;
use super::primitive::{self, Primitive};
use super::summary::{Clobbers, Effect, Summary};
use crate::stage1::program::{Place, Record, Xt};

pub struct Analysis {
    /// It holds for resident and for threaded code.
    pub summary: Summary,
    /// The change in depth at each exit where that is known.
    pub exit_heights: BTreeSet<i16>,
    /// Where branches meet with depths that differ, and by how much.
    pub imbalances: Vec<(Option<Place>, u16)>,
    /// For each step, its place and the change in depth before it, if that is known.
    pub heights: Vec<(Place, Option<i16>)>,
}

pub fn analyse(words: &Library, xt: Xt, record: &Record) -> Result<Analysis, Refusal> {
    let lifted = lift::lift(words, xt, record, (Policy::Nothing, &Context::default()))?;
    let imbalances =
        lifted.imbalances.iter().map(|found| (lifted.flat.span(found.origin), found.difference)).collect();
    let places = lifted.flat.provenance.iter().map(|provenance| provenance.span);
    let heights = places.zip(&lifted.heights).filter_map(|(place, &height)| Some((place?, height))).collect();
    Ok(Analysis { summary: lifted.summary(), exit_heights: lifted.exit_heights, imbalances, heights })
}

/// The summary of a word that keeps its code, or is threaded. `lifted` is that of its analysis, if it has one.
pub fn summarise(words: &Library, xt: Xt, lifted: Option<Summary>) -> Summary {
    let Some(word) = words.get(xt) else { return Summary::UNKNOWN };
    let summary = lifted.unwrap_or_else(|| match &word.record {
        Some(record) => Summary { reads_outer_loop: reads_outer_loop(words, record), ..Summary::UNKNOWN },
        None if word.is_float_routine || word.system && primitive::is_self_contained(&word.name) => {
            Summary { clobbers: Clobbers::Only(0), sees_stack: word.name == "depth", ..Summary::UNKNOWN }
        }
        None => Summary { reads_outer_loop: word.may_read_loop, ..Summary::UNKNOWN },
    });
    Summary {
        effect: word.declared.filter(|_| summary.effect == Effect::Varies).unwrap_or(summary.effect),
        ..summary
    }
}

/// Gives every word the summary that its own source has.
pub fn summarise_all(words: &mut Library, levels: &[Vec<Xt>]) {
    for level in levels {
        let summary = |&xt: &Xt| {
            let record = words.get(xt).and_then(|word| word.record.as_ref());
            let analysis = record.and_then(|record| analyse(words, xt, record).ok());
            summarise(words, xt, analysis.map(|analysis| analysis.summary))
        };
        let summaries: Vec<Summary> = level.par_iter().map(summary).collect();
        level.iter().zip(summaries).for_each(|(&xt, summary)| words.settle(xt, summary));
    }
}

fn reads_outer_loop(words: &Library, record: &Record) -> bool {
    reads_loop_itself(words, record)
        || !has_own_loop(words, record) && record.calls().any(|callee| words.summary(callee).reads_outer_loop)
}

fn primitives<'a>(words: &'a Library, record: &'a Record) -> impl Iterator<Item = Primitive> {
    record.calls().filter_map(|xt| words.get(xt)?.primitive)
}

pub fn has_own_loop(words: &Library, record: &Record) -> bool {
    primitives(words, record).any(|primitive| primitive == Primitive::Do)
}

/// Whether a record names more loops than it starts.
pub fn reads_loop_itself(words: &Library, record: &Record) -> bool {
    let loops = primitives(words, record).filter(|&primitive| primitive == Primitive::Do).count();
    primitives(words, record).any(|primitive| match primitive {
        Primitive::Index(outer) => usize::from(outer) >= loops,
        Primitive::Unloop => loops == 0,
        _ => false,
    })
}
