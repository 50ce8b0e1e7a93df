//! Finds the data of a stripped program that only its own definitions can reach, and what follows from
//! that: a table is never left, what is never stored to is constant, and a variable can be moved to
//! the zero page without the source's knowing.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::heat::Heat;
use super::prepare::{Knowledge, Prepared};
use crate::foundations::isa::named::JMP_INDIRECT;
use crate::stage1::program::{Content, Id, Item, Optimize, Position, Program, Space, Step, Word, Xt};
use crate::stage2::optimizer::escape::{self, usage::*};
use crate::stage2::optimizer::{MAX_REGISTERS, Storage};
use crate::stage2::reach::Reach;

/// The sizes of a VARIABLE and of a 2VARIABLE.
const CELL: u32 = 2;
const LARGEST_VARIABLE: u32 = 4;
/// The bytes of zero page that variables may take, and that they must leave for registers.
const MOST_FOR_VARIABLES: u16 = 40;
const LEAST_FOR_REGISTERS: u16 = 44;

#[derive(Default)]
pub struct Privacy {
    /// What is done with each piece of data whose address does not escape.
    uses: BTreeMap<Id, u8>,
    /// The variables that go to the zero page, and where.
    pub moved: BTreeMap<Id, u16>,
    variables: Range<u16>,
    private: Range<u16>,
}

impl Privacy {
    pub fn of(program: &Program, reach: &Reach, heat: &Heat) -> Self {
        if !program.strip {
            return Self::default();
        }
        let data: Vec<&Item> =
            reach.items(program).filter(|item| matches!(item.content, Content::Data(_))).collect();
        let mut uses = trace(program, reach, &data);
        let tied: BTreeSet<Id> =
            reach.ties.iter().flat_map(|tie| program.between(tie.ends())).map(|item| item.id).collect();
        // What lies just below HERE can grow on the board.
        let lays = |word: &Word| {
            word.system && ["here", "allot", ",", "c,"].contains(&word.name.as_str()) && reach.has(word.code)
        };
        let last =
            data.iter().rfind(|item| item.space() == Space::Ram && item.size() > 0).map(|item| item.id);
        let open = last.filter(|_| program.words.iter().any(lays));
        // A program that steps out of a variable may count on the row of variables that follows it.
        let mut is_in_row = false;
        for item in data.iter().filter(|item| item.size() > 0) {
            let (bits, is_variable) = (uses.entry(item.id).or_default(), item.size() <= LARGEST_VARIABLE);
            let is_bound = item.is_root
                || open == Some(item.id)
                || item.position != Position::Anywhere
                || item.padding.is_some()
                || tied.contains(&item.id);
            let is_left = item.size() <= CELL && *bits & (ESCAPES | INDEXED) != 0;
            *bits |= if is_bound || is_left || is_variable && is_in_row { ESCAPES } else { 0 };
            is_in_row = is_variable && (is_left || is_in_row) && !item.system;
        }
        uses.retain(|&id, bits| *bits & ESCAPES == 0 && program.item(id).is_some_and(|item| item.size() > 0));
        let mut this = Self { uses, ..Self::default() };
        this.move_variables(program, reach, heat);
        this
    }

    pub fn is_constant(&self, id: Id) -> bool {
        self.uses.get(&id).is_some_and(|bits| bits & WRITTEN == 0)
    }

    pub fn is_table(&self, id: Id) -> bool {
        self.uses.get(&id).is_some_and(|bits| bits & INDEXED != 0)
    }

    /// For data at these addresses.
    pub fn storage(&self, program: &Program, addresses: &BTreeMap<Id, u16>) -> Storage {
        let (variables, private) = (self.variables.clone(), self.private.clone());
        let mut storage = Storage { variables, private, ..Storage::default() };
        for (item, start) in
            self.uses.keys().filter_map(|id| program.item(*id).zip(addresses.get(id).copied()))
        {
            if self.is_table(item.id) {
                storage.tables.insert(item.id, (start, start.saturating_add(item.size() as u16 - 1)));
            }
            let offsets = item.restored.iter().flat_map(Clone::clone).filter(|_| self.is_constant(item.id));
            storage.constants.extend(
                offsets.map(|offset| (start.wrapping_add(offset as u16), item.bytes[offset as usize])),
            );
            for offset in item.references.iter().flat_map(|reference| reference.bytes()) {
                storage.constants.remove(&start.wrapping_add(offset as u16));
            }
        }
        storage
    }

    /// The most used go to the end of the zero page.
    fn move_variables(&mut self, program: &Program, reach: &Reach, heat: &Heat) {
        let (first, end) = program.registers;
        let taken = program.loose.iter().chain(
            program.items.iter().filter(|item| item.position.is_fixed() && item.content != Content::Variable),
        );
        let taken =
            taken.filter(|item| item.size() > 0 && u32::from(item.address) + item.size() > first.into());
        let end = taken.map(|item| item.address).fold(end.min(first + MAX_REGISTERS), u16::min).max(first);
        // A pointer must lie an even distance from the first register.
        let end = end - (end - first) % 2;
        let mut room = (end - first).saturating_sub(LEAST_FOR_REGISTERS).min(MOST_FOR_VARIABLES);
        let is_variable =
            |item: &&Item| item.content == Content::Data(Space::Ram) && item.size() <= LARGEST_VARIABLE;
        let direct = self.uses.iter().filter(|&(_, bits)| bits & (INDIRECT | WRITTEN) == WRITTEN);
        let mut variables: Vec<&Item> =
            program.in_order(direct.filter_map(|(&id, _)| program.item(id)).filter(is_variable));
        variables.sort_by(|one, other| heat.of_data(other.id).total_cmp(&heat.of_data(one.id)));
        let size = |item: &Item| (item.size() as u16).next_multiple_of(2);
        variables.retain(|item| room.checked_sub(size(item)).inspect(|&left| room = left).is_some());
        let shared = used_by_handlers(program, reach);
        variables.sort_by_key(|item| shared.contains(&item.id));
        let start = end - variables.iter().map(|item| size(item)).sum::<u16>();
        (self.variables, self.private) = (start..start, start..start);
        for item in variables {
            self.moved.insert(item.id, self.variables.end);
            self.variables.end += size(item);
            self.private.end += if shared.contains(&item.id) { 0 } else { size(item) };
        }
    }
}

/// What is done with the address of each piece of data.
fn trace(program: &Program, reach: &Reach, data: &[&Item]) -> BTreeMap<Id, u8> {
    let addresses = data.iter().map(|item| (item.id, item.address)).collect();
    let knowledge = Knowledge { is_followed: &|_| true, is_constant: &|_| false };
    let mut library = Prepared::of_reached(program, reach, &addresses, knowledge).library;
    let stays_resident = |xt: Xt| {
        program.word(xt.item).is_none_or(|word| {
            let is_last = word.parts.last().is_some_and(|part| part.offset == xt.offset);
            let is_asked =
                word.level == Optimize::None && (!word.system || program.optimize == Optimize::None);
            !is_last || is_asked || word.is_marker || reach.pinned.contains(&word.code)
        })
    };
    let extent = |id| program.item(id).map_or((0, 0), |item| (item.address, item.size()));
    let escape::Tracing { mut uses, untraced } = escape::trace(&mut library, &stays_resident, &extent);
    let untraced: BTreeSet<Id> = untraced.iter().map(|xt| xt.item).collect();
    for item in reach.items(program).chain(&program.loose) {
        let word = program.word(item.id);
        let parts = word.iter().flat_map(|word| word.parts.iter().skip(reach.first_part(item.id)));
        let numbers = parts.flat_map(|part| &part.record.steps).filter_map(|(step, _)| step.address());
        let mut mark = |ids: &[Id], bits: u8| ids.iter().for_each(|&id| *uses.entry(id).or_default() |= bits);
        numbers.filter(|number| !number.exact).for_each(|number| mark(&number.from, ESCAPES));
        mark(&item.needs, ESCAPES);
        let is_traced = word.is_some_and(|word| !word.parts.is_empty()) && !untraced.contains(&item.id);
        let table = library.get(item.id.at(0)).and_then(|word| word.table);
        let is_deferred = deferred_cell(program, item).is_some() && !reach.taken.contains(&item.id);
        for reference in item.references.iter().filter(|_| !is_traced) {
            let is_followed = table.is_some() && reference.number.item() == table && reference.size > 1;
            mark(
                &reference.number.from,
                if is_followed {
                    0
                } else if is_deferred {
                    INDIRECT
                } else {
                    ESCAPES
                },
            );
        }
    }
    uses
}

/// Where a deferred word keeps its token.
pub fn deferred_cell(program: &Program, item: &Item) -> Option<Xt> {
    let word =
        program.word(item.id).filter(|word| word.parts.is_empty() && item.content == Content::Definition)?;
    let [reference] = &item.references[..] else { return None };
    let is_jump = item.bytes.first() == Some(&JMP_INDIRECT) && (reference.at, reference.size) == (1, 2);
    program.address(&reference.number).filter(|cell| is_jump && word.data.contains(&cell.item))
}

/// All that a word can reach which may be run as an interrupt handler.
fn used_by_handlers(program: &Program, reach: &Reach) -> BTreeSet<Id> {
    let has_handlers = reach.has_handlers(program);
    // The entry word is taken in any case.
    let entry = program.entry.map(|entry| entry.item).filter(|&entry| !reach.held.contains(&entry));
    let tokens = reach
        .taken
        .iter()
        .copied()
        .filter(|&id| has_handlers && Some(id) != entry && program.word(id).is_some());
    let (mut pending, mut used): (Vec<Id>, _) = (tokens.collect(), BTreeSet::new());
    while let Some(id) = pending.pop() {
        let Some(item) =
            program.item(id).filter(|item| used.insert(id) && item.content == Content::Definition)
        else {
            continue;
        };
        pending.extend(item.references.iter().flat_map(|reference| &reference.number.from));
        for step in program.word(id).into_iter().flat_map(Word::steps) {
            match step {
                Step::Call(callee) => pending.push(callee.item),
                Step::Address(number) => pending.extend(&number.from),
                _ => {}
            }
        }
    }
    used
}
