//! Finds the deferred words and the tables of tokens that can never change, so that their words can be
//! called directly.

use std::collections::{BTreeMap, BTreeSet};

use super::privacy::deferred_cell;
use crate::stage1::program::{Address, Id, Number, Program, Step, Xt};
use crate::stage2::optimizer::library::{Kind, Library};

/// Beyond this many, choosing among them takes as long as EXECUTE.
const MOST_TOKENS: u16 = 32;

/// The first value of a cell of data, if it has one that is all of a piece.
pub fn cell_at(program: &Program, Address { item, offset }: Address) -> Option<Number> {
    let (item, bytes) = (program.item(item)?, usize::from(offset)..usize::from(offset) + 2);
    item.restored
        .iter()
        .find(|range| range.start as usize <= bytes.start && bytes.end <= range.end as usize)?;
    let overlaps = |own: std::ops::Range<usize>| own.start < bytes.end && bytes.start < own.end;
    match item.references.iter().find(|reference| overlaps(reference.bytes())) {
        Some(reference) => (reference.bytes() == bytes).then(|| reference.number.clone()),
        None => Some(Number {
            value: u16::from_le_bytes(item.bytes[bytes].try_into().ok()?),
            ..Number::default()
        }),
    }
}

pub fn call_directly(program: &Program, library: &mut Library, is_constant: &dyn Fn(Id) -> bool) {
    for deferred in library.words.keys().copied().collect::<Vec<_>>() {
        let cell = program.item(deferred.item).and_then(|item| deferred_cell(program, item));
        let token = cell.filter(|cell| is_constant(cell.item)).and_then(|cell| cell_at(program, cell));
        let action = token.and_then(|token| program.address(&token));
        let Some(action) = action.filter(|&action| can_be_called(library, action)) else { continue };
        // Recursion that goes through a deferred word goes on doing so.
        let below = reached_from(library, action);
        let callers = library.words.iter_mut().filter(|(xt, _)| !below.contains(xt));
        for (step, _) in
            callers.filter_map(|(_, word)| word.record.as_mut()).flat_map(|record| &mut record.steps)
        {
            if *step == Step::Call(deferred) {
                *step = Step::Call(action);
            }
        }
    }
}

/// The short tables that hold nothing but tokens, by their addresses.
pub fn token_tables(
    program: &Program,
    library: &Library,
    addresses: &BTreeMap<Id, u16>,
    is_constant: &dyn Fn(Id) -> bool,
) -> BTreeMap<u16, Vec<Xt>> {
    let table = |(&id, &address): (&Id, &u16)| {
        let size = program.item(id).filter(|_| is_constant(id))?.size() as u16;
        let token = |offset| {
            program.address(&cell_at(program, id.at(offset))?).filter(|&xt| can_be_called(library, xt))
        };
        let tokens = (size.is_multiple_of(2) && (2..=MOST_TOKENS).contains(&(size / 2)))
            .then(|| (0..size).step_by(2).map(token))?;
        Some((address, tokens.collect::<Option<_>>()?))
    };
    addresses.iter().filter_map(table).collect()
}

/// Whether compiling a token means the same as executing it.
fn can_be_called(library: &Library, xt: Xt) -> bool {
    let is_plain =
        matches!(library.kind(xt), Kind::Call | Kind::Inline | Kind::Literal | Kind::Value | Kind::Fused);
    let word = library.get(xt).filter(|word| xt.offset == 0 && is_plain && !word.works_on_return_stack);
    word.is_some_and(|word| word.primitive.is_none_or(|primitive| !primitive.is_structural()))
}

fn reached_from(library: &Library, xt: Xt) -> BTreeSet<Xt> {
    let (mut pending, mut reached) = (vec![xt], BTreeSet::new());
    while let Some(xt) = pending.pop() {
        if reached.insert(xt) {
            pending.extend(library.callees(xt));
        }
    }
    reached
}
