//! How many bytes threaded code takes to call each routine: one for those in the table of tokens,
//! two for an address within its reach, and else a token and the address.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use crate::stage1::program::{Id, Xt};

#[derive(Clone, Default)]
pub struct Tokens {
    entries: Vec<Xt>,
    indices: HashMap<Xt, u8>,
    /// The items that are out of reach.
    pub far: BTreeSet<Id>,
}

impl Tokens {
    /// A table for the routines that are called most, and at least `least` times. Among equals,
    /// those that are called first come first. `first` has an entry in any case.
    pub fn for_calls(
        calls: impl Iterator<Item = Xt>,
        (size, least): (usize, u32),
        first: Option<Xt>,
    ) -> Self {
        let mut counts: HashMap<Xt, (Reverse<u32>, usize)> = HashMap::new();
        for (order, callee) in calls.enumerate() {
            counts.entry(callee).or_insert((Reverse(0), order)).0.0 += 1;
        }
        counts.extend(first.map(|callee| (callee, (Reverse(u32::MAX), 0))));
        let mut ranked: Vec<_> = counts.into_iter().filter(|(_, (count, _))| count.0 >= least).collect();
        ranked.sort_unstable_by_key(|&(_, rank)| rank);
        let entries: Vec<Xt> = ranked.into_iter().map(|(callee, _)| callee).take(size).collect();
        Self { indices: entries.iter().copied().zip(0..=u8::MAX).collect(), entries, far: BTreeSet::new() }
    }

    pub fn entries(&self) -> &[Xt] {
        &self.entries
    }

    pub fn entry(&self, callee: Xt) -> Option<u8> {
        self.indices.get(&callee).copied()
    }

    pub fn is_far(&self, callee: Xt) -> bool {
        callee.item == Id::NONE || self.far.contains(&callee.item)
    }
}
