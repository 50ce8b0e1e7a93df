//! Tokens of words that use their caller's return address or loop. Whatever may run such a token is
//! marked as doing the same, so that its callers keep their resident code.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::privacy::deferred_cell;
use crate::stage1::program::{Program, Xt};
use crate::stage2::optimizer::library::{Kind, Library};
use crate::stage2::optimizer::{has_own_loop, reads_loop_itself, summarise_all};
use crate::stage2::reach::Reach;

pub fn mark_runners(program: &Program, reach: &Reach, library: &mut Library) {
    let mut readers = BTreeSet::new();
    for (&xt, word) in &library.words {
        let reads = |record| {
            reads_loop_itself(library, record)
                || !has_own_loop(library, record)
                    && library.callees(xt).any(|callee| readers.contains(&callee))
        };
        if !word.system && word.record.as_ref().is_some_and(reads) {
            readers.insert(xt);
        }
    }
    let tokens = reach.tokens(program);
    let is_suspect = |xt: &Xt| {
        let record = library.get(*xt).and_then(|word| word.record.as_ref());
        record.is_some_and(|record| !record.system && !record.unaccounted)
            && [Kind::NoTail, Kind::Reaches].contains(&library.kind(*xt))
    };
    // The resident compiler errs on the safe side, so only what cannot be lifted counts.
    let summarised = LazyCell::new(|| {
        let mut words = library.clone();
        summarise_all(&mut words, &library.levels());
        words
    });
    let tricks = tokens.iter().copied().filter(is_suspect).filter(|&xt| !summarised.summary(xt).liftable);
    let kinds: Vec<Kind> = tricks.map(|xt| library.kind(xt)).collect();
    let is_runner = |xt: &Xt| {
        ["execute", "catch"].into_iter().any(|name| program.symbol(name) == Some(*xt))
            || program
                .item(xt.item)
                .is_some_and(|item| !item.system && deferred_cell(program, item).is_some())
    };
    let mut marked: BTreeSet<Xt> = library.words.keys().copied().filter(is_runner).collect();
    if !readers.is_disjoint(&tokens) {
        library
            .words
            .iter_mut()
            .filter(|(xt, _)| marked.contains(xt))
            .for_each(|(_, word)| word.may_read_loop = true);
    }
    if kinds.contains(&Kind::Reaches) {
        for (&xt, _) in library.words.iter().filter(|(_, word)| !word.system) {
            if library.callees(xt).any(|callee| marked.contains(&callee)) {
                marked.insert(xt);
            }
        }
    } else if !kinds.contains(&Kind::NoTail) {
        return;
    }
    for (_, word) in library.words.iter_mut().filter(|(xt, _)| marked.contains(xt)) {
        word.may_read_return = true;
    }
}
