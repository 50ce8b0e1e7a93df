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
}

/// The most readings that one search for lost items takes. After that, it keeps all that it still suspects.
const MOST_PROBES: usize = 120;

/// The items whose addresses have gone into the image in a way that left no tag.
///
/// `first` is the first reading, and `probe` reads `program` again with some items moved.
pub fn lost_items(
    (program, first): (&Program, &Program),
    kept: &BTreeSet<Id>,
    mut probe: impl FnMut(&BTreeSet<Id>) -> Option<Program>,
) -> Vec<Id> {
    // Such a number may be the distance between two pieces of data that are both kept.
    let has_lost_tags = program.strip && differ(kept, &|_| false, program, first);
    let is_suspect = |item: &&Item| match item.content {
        _ if item.is_root && kept.contains(&item.id) => false,
        Content::Heap => false,
        _ if !kept.contains(&item.id) => program.strip && (item.size() > 0 || !item.name.is_empty()),
        _ if item.system => false,
        Content::Data(_) => has_lost_tags && item.size() > 0 && item.padding.is_none(),
        _ => item.is_draft && program.word(item.id).is_some_and(|word| word.gave_text),
    };
    // Kept data is moved apart from the rest, since moving it hides the numbers that have its tag.
    let (data, others): (Vec<&Item>, Vec<&Item>) =
        program.items.iter().filter(is_suspect).partition(|item| kept.contains(&item.id) && !item.is_code());
    let (system, users): (Vec<&Item>, Vec<&Item>) = others.iter().partition(|item| item.system);
    let mut is_innocent = |group: &[&Item]| {
        let moved: BTreeSet<Id> = group.iter().map(|item| item.id).collect();
        let stays = |id: &Id| kept.contains(id) && !moved.contains(id);
        moved.is_empty() || probe(&moved).is_some_and(|other| !differ(kept, &stays, program, &other))
    };
    let (mut groups, mut lost, mut probes) = (VecDeque::new(), Vec::new(), 0);
    if !is_innocent(&others) {
        groups.extend([&users[..], &system]);
    }
    groups.push_back(&data);
    while let Some(group) = groups.pop_front() {
        probes += 1;
        if probes <= MOST_PROBES && is_innocent(group) {
            continue;
        }
        if group.len() == 1 || probes > MOST_PROBES {
            lost.extend(group.iter().map(|item| item.id));
        } else {
            groups.extend(<[_; 2]>::from(group.split_at(group.len() / 2)));
        }
    }
    lost
}

/// Makes roots of the lost items. Data keeps its distances too.
pub fn keep_lost(program: &mut Program, lost: &BTreeSet<Id>) {
    program.items.iter_mut().for_each(|item| item.is_root |= lost.contains(&item.id));
    for space in [Space::Rom, Space::Ram] {
        let is_member = |id: &&Id| {
            program.item(**id).is_some_and(|item| !item.system && item.content == Content::Data(space))
        };
        let mut members = lost.iter().filter(is_member);
        let ends = members.next().zip(members.next_back());
        program.ties.extend(ends.map(|(&first, &last)| Tie::Mutual(first, last)));
    }
}

/// Whether the kept items differ in any number that is plain, or that comes only from items that `stay`.
fn differ(kept: &BTreeSet<Id>, stays: &dyn Fn(&Id) -> bool, program: &Program, other: &Program) -> bool {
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
        let steps = word.parts.iter().flat_map(|part| &part.record.steps).map(|(step, _)| step);
        steps.filter(|step| !matches!(step, Step::Address(number) if !counts(number))).cloned().collect()
    };
    let is_recorded = |word: &&Word| {
        !word.patched && !word.parts.is_empty() && word.parts.iter().all(|part| !part.record.unaccounted)
    };
    let differs = |item: &Item| match program.word(item.id).filter(is_recorded) {
        Some(word) => other.word(item.id).is_none_or(|theirs| steps(word) != steps(theirs)),
        None => other.item(item.id).is_none_or(|theirs| bytes(item) != bytes(theirs)),
    };
    let mut items =
        program.items.iter().filter(|item| kept.contains(&item.id) && !(item.system && item.is_code()));
    items.any(differs) || !program.loose.iter().map(bytes).eq(other.loose.iter().map(bytes))
}
