//! Data is kept item by item, but a program may count on what lies next to what. These are the signs
//! that it does. Each gives a tie, since keeping too much is harmless and keeping too little is not.

use crate::stage1::program::{Content, Id, Item, Number, Program, Tie};

/// The size of a VARIABLE.
const CELL: u32 = 2;
/// Data that lies a multiple of this after padding may count on being aligned.
const LEAST_ALIGNMENT: u32 = 16;

/// The data of the same space and the same owner that was laid after an item.
pub fn following<'a>(program: &'a Program, item: &'a Item) -> impl Iterator<Item = &'a Item> {
    let later = program.between((item.id, Id(u32::MAX))).skip(1);
    later.filter(|other| other.size() > 0 || other.open_end).take_while(|other| has_same_owner(item, other))
}

/// All the user's files count as one, and each of the system's by itself.
pub fn has_same_owner(one: &Item, other: &Item) -> bool {
    let file = |item: &Item| item.system.then(|| item.place.map(|place| place.file));
    file(one) == file(other)
}

/// The ties that hold whatever refers to the items.
pub fn standing_ties(program: &Program) -> Vec<Tie> {
    let mut ties = Vec::new();
    for item in &program.items {
        if item.padding.is_some() {
            // Padding is there for the sake of what follows it, and a row of aligned tables shares it.
            let mut laid = u32::from(item.tail);
            let aligned = following(program, item).take_while(|next| {
                let is_aligned = laid % LEAST_ALIGNMENT == 0;
                laid += next.size();
                is_aligned
            });
            ties.extend(aligned.map(|next| Tie::Keeps(next.id, item.id)));
        } else if item.open_end {
            ties.extend(following(program, item).next().map(|next| Tie::Near(item.id, next.id)));
        }
    }
    // Machine code that holds its distance from other code, as a branch does, fails to build if they part.
    for item in program.items.iter().filter(|item| item.content == Content::Definition && !item.system) {
        let distances = item.references.iter().filter(|reference| reference.number.from.contains(&item.id));
        ties.extend(distances.filter_map(|reference| {
            span(program, &reference.number, |other| other.content == item.content && !other.system)
        }));
    }
    ties
}

/// Ties together the items of one sort that went into a number.
fn span(program: &Program, number: &Number, is_member: impl Fn(&Item) -> bool) -> Option<Tie> {
    Tie::spanning(number.from.iter().copied().filter(|&id| program.item(id).is_some_and(&is_member)))
}

/// The ties that follow from a number that is in use.
pub fn ties_of(program: &Program, number: &Number) -> Vec<Tie> {
    let mut ties = Vec::new();
    // A difference of addresses may be the length of all that lies between.
    for item in number.from.iter().filter_map(|&id| program.item(id)).filter(|_| number.from.len() > 1) {
        let ends =
            span(program, number, |other| other.content == item.content && other.system == item.system)
                .map(Tie::ends);
        ties.extend(ends.filter(|ends| ends.0 == item.id).and_then(|(first, last)| match item.content {
            Content::Data(_) if !item.system => Some(Tie::Mutual(first, last)),
            Content::Definition if item.system => Some(Tie::Near(first, last)),
            _ => None,
        }));
    }
    // HERE at the end of one thing is also the start of the next, or of a row of variables.
    for item in number.from.iter().filter_map(|&id| program.item(id)).filter(|item| item.open_end) {
        if !number.exact || u32::from(number.value.wrapping_sub(item.address)) == item.size() {
            let mut later = following(program, item).filter(|other| other.size() > 0).peekable();
            let first = later.peek().copied();
            // Data with no name of its own is tied to it already, and is all that it stands for.
            let is_continued =
                first.is_some_and(|first| program.ties.iter().any(|tie| tie.ends() == (item.id, first.id)));
            let last = later.take_while(|other| other.size() == CELL && !is_continued).last().or(first);
            ties.extend(last.map(|last| Tie::Keeps(item.id, last.id)));
        }
    }
    ties
}
