//! Lets code and the boot table flow into the room that the frame leaves.

use std::collections::BTreeMap;

use super::fixed::Fixed;
use super::free::{Free, Need};
use super::groups::{Group, Member, groups};
use super::rom::Frame;
use super::shortage::Shortage;
use crate::stage1::program::{Id, Item, Program, Tie};
use crate::stage2::code::Choice;
use crate::stage2::object::{BootTable, Chunk};
use crate::stage2::reach::Reach;

/// Resident code is compiled at its own address, and HERE must not pass the end of memory.
const HIGHEST_DRAFT: u32 = 0xfff0;

pub struct CodePlaces {
    pub addresses: BTreeMap<Id, u16>,
    /// The stretches of the boot table, in the order in which they are run.
    pub boot: Vec<Chunk>,
    pub free: u32,
}

fn code_groups<'a>(program: &Program, choices: &[Choice<'a>], ties: &[Tie]) -> Vec<Group<'a>> {
    let member = |choice: &Choice<'a>| {
        let prefix = choice.prefix.len() as u32;
        Member {
            item: choice.item,
            lead: prefix as i32 - i32::from(choice.resident.start),
            size: prefix + choice.size(),
        }
    };
    groups(program, choices.iter().map(member).collect(), ties)
}

impl<'a> Fixed<'a> {
    /// The code that has been given an address.
    pub fn among(program: &Program, choices: &[Choice<'a>], ties: &[Tie]) -> Vec<Self> {
        code_groups(program, choices, ties).iter().filter_map(Self::of).collect()
    }

    /// The same before any code is made: the kernel's in full, and the first byte of any other.
    pub fn at_least(program: &'a Program, reach: &Reach) -> Vec<Self> {
        let code = reach.items(program).filter(|item| item.is_code());
        let member = |item: &'a Item| Member {
            size: if item.system { item.size() } else { 1 },
            ..Member::whole(item)
        };
        code.filter_map(|item| Self::of(&groups(program, vec![member(item)], &[])[0])).collect()
    }

    /// Widens what is reserved to hold what is needed. Gives whether it had to.
    pub fn widen(reserved: &mut [Self], needed: &[Fixed]) -> bool {
        let mut has_grown = false;
        for own in reserved {
            let Some(needed) = needed.iter().find(|needed| needed.item.id == own.item.id) else { continue };
            let range = own.range.start.min(needed.range.start)..own.range.end.max(needed.range.end);
            has_grown |= range != std::mem::replace(&mut own.range, range.clone());
        }
        has_grown
    }
}

/// Places the code in `free`, in order if there is room for that.
pub fn place_code(
    (program, ties): (&Program, &[Tie]),
    (frame, free): (&Frame, &Free),
    choices: &[Choice],
    boot: &BootTable,
) -> Result<CodePlaces, Shortage> {
    let groups = code_groups(program, choices, ties);
    let (fixed, mut floating): (Vec<&Group>, Vec<&Group>) =
        groups.iter().partition(|group| group.fixed_start().is_some());
    let attempt = |floating: &[&Group], is_packed: bool| {
        let (mut free, mut shortage, mut addresses, mut next) =
            (free.clone(), frame.shortage.clone(), BTreeMap::new(), 0);
        fixed
            .iter()
            .for_each(|group| group.settle(group.fixed_start().unwrap_or(0).max(0) as u32, &mut addresses));
        for group in floating {
            let last = group.members[group.members.len() - 1];
            let is_split = program.word(last.item.id).is_some_and(|word| word.parts.len() > 1);
            let draft = (group.size - last.size + last.item.size()).saturating_add_signed(last.lead);
            let need = Need {
                highest: if is_split { HIGHEST_DRAFT.saturating_sub(draft) } else { 0xffff },
                ..group.need()
            };
            // SEE needs the system's code in order. The user's may fill the gaps that this leaves.
            let start = match () {
                () if is_packed => free.take_tightest(need),
                () if group.head().system && !program.strip => free.take_from(next, need),
                () => free.take_from(next, need).or_else(|| free.take_from(0, need)),
            };
            match start.or((group.size == 0).then_some(next)) {
                Some(start) => {
                    group.settle(start, &mut addresses);
                    next = if need.alignment.1 > 1 { next } else { next.max(start + group.size) };
                }
                None => shortage.add(group.name(), group.size),
            }
        }
        let boot = place_boot_table(boot, &mut free, next, &mut shortage);
        shortage.check(free.total()).map(|()| CodePlaces { addresses, boot, free: free.total() })
    };
    attempt(&floating, false).or_else(|_| {
        floating.sort_by_key(|group| std::cmp::Reverse(group.size));
        attempt(&floating, true)
    })
}

/// In one piece if it can be, and else in as many as it takes.
fn place_boot_table(table: &BootTable, free: &mut Free, after: u32, shortage: &mut Shortage) -> Vec<Chunk> {
    let (mut rest, mut chunks): (BootTable, Vec<Chunk>) = (table.clone(), Vec::new());
    loop {
        let whole = Need::of(rest.size());
        let start = free.take_from(after, whole).or_else(|| free.take_from(0, whole));
        let (span, is_last) = (free.largest(), start.is_some());
        let Some(bytes) = (if is_last { Some(rest.bytes()) } else { rest.split_off_front(span.len()) })
        else {
            // The records that lead from one piece to the next would not be needed if there were room.
            let laid: usize = chunks.iter().map(|chunk| chunk.bytes.len()).sum();
            shortage.add("the boot table", table.size().saturating_sub(laid as u32).max(1));
            return chunks;
        };
        let address = start.unwrap_or(span.start);
        free.remove(address..address + bytes.len() as u32);
        if let Some(hop) = chunks.last_mut().and_then(|last| last.bytes.last_chunk_mut()) {
            *hop = (address as u16).to_le_bytes();
        }
        chunks.push(Chunk { address: address as u16, bytes });
        if is_last {
            return chunks;
        }
    }
}
