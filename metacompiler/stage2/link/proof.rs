//! Compares two readings of one source that saw things at different addresses.
//!
//! Tags follow an address through arithmetic, but not through a branch that tests it. What such a
//! branch decides differs between the readings, and so is found here.

use std::collections::{BTreeSet, VecDeque};

use crate::stage1::program::{Content, Id, Item, Number, Program, Space, Step, Tie, Word};
use crate::target::board::ERASED;

/// The readings after which resident code may no longer shrink, so that the addresses come to rest.
const PATIENCE: usize = 3;

/// Notes which data has a length that depends on its address, since what follows may count on that.
/// `reading` counts the first as 0.
pub fn note_moving_ends(program: &mut Program, earlier: &Program, reading: usize) {
    // DEFER steps over the end of a page for its own sake.
    let deferred: BTreeSet<Id> = program
        .words
        .iter()
        .filter(|word| word.parts.is_empty() && !word.created && word.size == 3)
        .flat_map(|word| word.data.clone())
        .collect();
    for item in &mut program.items {
        let Some(old) = earlier.item(item.id).filter(|old| old.content == item.content) else { continue };
        let moves = old.padding.is_some() || old.size() != item.size() && !deferred.contains(&item.id);
        match item.content {
            Content::Data(_) if moves && item.padding.is_none() => {
                let is_after_padding = old.padding.is_some() || old.tail == item.tail;
                (item.padding, item.tail) = (Some(0), if is_after_padding { old.tail } else { 0 });
            }
            Content::Definition if reading >= PATIENCE && item.size() < old.size() => {
                item.bytes.resize(old.bytes.len(), ERASED)
            }
            _ => {}
        }
    }
    // What lies before padding may be tied to it at one address and free to go at the next, without end.
    if reading >= 2 * PATIENCE {
        let data: Vec<_> =
            program.items.iter().filter(|item| item.content == Content::Data(Space::Ram)).collect();
        let padded = data.windows(2).filter(|pair| pair[1].padding.is_some());
        program.ties.extend(padded.map(|pair| Tie::Near(pair[0].id, pair[1].id)));
    }
}

/// The most readings that one search for lost items takes. After that, it keeps all that it still suspects.
const MOST_PROBES: usize = 120;

pub struct Kept {
    pub items: BTreeSet<Id>,
    /// Those of them that do not lie where the source sees them.
    pub moved: BTreeSet<Id>,
}

/// The items whose addresses have gone into the image in a way that left no tag.
#[derive(Default)]
pub struct Lost {
    items: BTreeSet<Id>,
    /// Those that may be one end of a distance. An item that has only changed its own bytes is none.
    ends: BTreeSet<Id>,
}

/// What a probe must move, because nothing else shows that the image does not depend on where it lies.
pub fn unproven(program: &Program, Kept { items: kept, moved }: &Kept) -> BTreeSet<Id> {
    let is_unproven = |item: &&Item| match item.content {
        Content::Heap => program.strip && item.size() > 0 && !kept.contains(&item.id),
        _ if moved.contains(&item.id) => true,
        _ if !kept.contains(&item.id) => program.strip && (item.size() > 0 || !item.name.is_empty()),
        _ => {
            !item.is_root
                && !item.system
                && program.word(item.id).is_some_and(|word| word.gave_text)
                && item.is_draft
        }
    };
    program.items.iter().filter(is_unproven).map(|item| item.id).collect()
}

impl Lost {
    /// Looks for more, and says whether there were any.
    ///
    /// `first` is the first reading, and `probe` reads `program` again with some items moved.
    pub fn search(
        &mut self,
        (program, first): (&Program, &Program),
        all @ Kept { items: kept, .. }: &Kept,
        mut probe: impl FnMut(&BTreeSet<Id>) -> Option<Program>,
    ) -> bool {
        // Such a number may be the distance between two pieces of data that are both kept.
        let has_lost_tags = program.strip && !changed(kept, &|_| false, program, first).is_empty();
        let may_be_end = |item: &&Item| {
            let is_users_data = !item.system && matches!(item.content, Content::Data(_));
            is_users_data
                && !all.moved.contains(&item.id)
                && kept.contains(&item.id)
                && !item.is_root
                && item.size() > 0
                && item.padding.is_none()
        };
        // Kept data is moved apart from the rest, since moving it hides the numbers that have its tag.
        let data: Vec<Id> =
            program.items.iter().filter(|_| has_lost_tags).filter(may_be_end).map(|item| item.id).collect();
        let others = Vec::from_iter(unproven(program, all));
        let (system, users): (Vec<Id>, Vec<Id>) =
            others.iter().partition(|&&id| program.item(id).is_some_and(|item| item.system));
        let mut effects_of = |group: &[Id]| {
            let moved = BTreeSet::from_iter(group.iter().copied());
            let stays = |id: &Id| kept.contains(id) && !moved.contains(id);
            match group {
                [] => Vec::new(),
                _ => probe(&moved).map_or(vec![Id::ANY], |other| changed(kept, &stays, program, &other)),
            }
        };
        let (mut groups, mut found, mut probes) = (VecDeque::new(), Vec::new(), 0);
        if !effects_of(&others).is_empty() {
            groups.extend([&users[..], &system]);
        }
        groups.push_back(&data);
        while let Some(group) = groups.pop_front() {
            probes += 1;
            let effects = if probes <= MOST_PROBES { effects_of(group) } else { vec![Id::ANY] };
            if effects.is_empty() {
                continue;
            } else if group.len() > 1 && probes <= MOST_PROBES {
                groups.extend(<[_; 2]>::from(group.split_at(group.len() / 2)));
                continue;
            }
            found.extend(group);
            if effects != group {
                self.ends.extend(group.iter().chain(&effects));
            }
        }
        self.items.extend(&found);
        !found.is_empty()
    }

    /// Makes roots of them. Data keeps its distances too.
    pub fn keep(&self, program: &mut Program) {
        program.items.iter_mut().for_each(|item| item.is_root |= self.items.contains(&item.id));
        for space in [Space::Rom, Space::Ram] {
            let is_member = |&id: &Id| {
                program.item(id).is_some_and(|item| !item.system && item.content == Content::Data(space))
            };
            let tie = Tie::spanning((&self.items & &self.ends).into_iter().filter(is_member));
            program.ties.extend(tie);
        }
    }
}

/// The kept items that differ in a number that is plain, or that comes only from items that `stay`.
/// RAM that is no item's counts as [`Id::ANY`].
fn changed(kept: &BTreeSet<Id>, stays: &dyn Fn(&Id) -> bool, program: &Program, other: &Program) -> Vec<Id> {
    let counts = |number: &Number| number.from.iter().all(stays);
    let bytes = |item: &Item| {
        let mut bytes = vec![None; item.bytes.len()];
        for index in item.restored.iter().flat_map(|range| range.start as usize..range.end as usize) {
            bytes[index] = Some(item.bytes[index]);
        }
        let idle = item.references.iter().filter(|reference| !counts(&reference.number));
        idle.for_each(|reference| bytes[reference.bytes()].fill(None));
        bytes
    };
    let steps = |word: &Word| -> Vec<Step> {
        word.steps().filter(|step| step.address().is_none_or(&counts)).cloned().collect()
    };
    let is_recorded = |word: &&Word| {
        !word.patched && !word.parts.is_empty() && word.parts.iter().all(|part| !part.record.unaccounted)
    };
    let differs = |item: &Item| match program.word(item.id).filter(is_recorded) {
        Some(word) => other.word(item.id).is_none_or(|theirs| steps(word) != steps(theirs)),
        None => other.item(item.id).is_none_or(|theirs| bytes(item) != bytes(theirs)),
    };
    let items =
        program.items.iter().filter(|item| kept.contains(&item.id) && !(item.system && item.is_code()));
    let is_loose_same = program.loose.iter().map(bytes).eq(other.loose.iter().map(bytes));
    items
        .filter(|item| differs(item))
        .map(|item| item.id)
        .chain((!is_loose_same).then_some(Id::ANY))
        .collect()
}
