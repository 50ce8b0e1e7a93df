//! A walk over items that remembers how it came to each, and keeps what is tied to them.

use std::collections::{BTreeMap, VecDeque};

use fixedbitset::FixedBitSet;

use crate::stage1::program::{Id, Program, Tie};

pub struct Walk<'a> {
    program: &'a Program,
    /// Each item that has been reached, and the one that first reached it.
    pub keepers: BTreeMap<Id, Option<Id>>,
    pending: VecDeque<Id>,
    /// The ties that have brought their items already.
    pulled: FixedBitSet,
}

impl<'a> Walk<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self { program, keepers: BTreeMap::new(), pending: VecDeque::new(), pulled: FixedBitSet::new() }
    }

    pub fn has(&self, id: Id) -> bool {
        self.keepers.contains_key(&id)
    }

    /// What the source has forgotten is no item any more, and is passed over.
    pub fn add(&mut self, id: Id, keeper: Option<Id>) {
        if !self.has(id) && (id == Id::ANY || self.program.item(id).is_some()) {
            self.keepers.insert(id, keeper);
            self.pending.push_back(id);
        }
    }

    /// Has an item looked at once more.
    pub fn revisit(&mut self, id: Id) {
        self.pending.push_back(id);
    }

    /// The next item to look at. When there is none left, the ties may bring more. From one call to the
    /// next, ties may only be added at the end.
    pub fn next(&mut self, ties: &[Tie]) -> Option<Id> {
        if self.pending.is_empty() {
            for (index, &tie) in ties.iter().enumerate() {
                if !self.pulled.contains(index) && self.pull(tie) {
                    self.pulled.grow_and_insert(index);
                }
            }
        }
        self.pending.pop_front()
    }

    fn pull(&mut self, tie: Tie) -> bool {
        let keeper = match tie {
            Tie::Keeps(one, _) => Some(one).filter(|&one| self.has(one)),
            Tie::Mutual(one, other) => [one, other].into_iter().find(|&end| self.has(end)),
            Tie::Near(..) => None,
        };
        if keeper.is_some() {
            self.program.between(tie.ends()).for_each(|item| self.add(item.id, keeper));
        }
        keeper.is_some()
    }
}
