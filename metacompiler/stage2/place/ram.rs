//! RAM: data lies in the order in which it was laid, and what remains of the largest free stretch
//! is for the board's own HERE and the heap.

use std::collections::BTreeMap;
use std::ops::Range;

use super::free::{Free, Need};
use super::groups::Group;
use super::shortage::Shortage;
use crate::foundations::isa::Cpu;
use crate::stage1::program::{Content, Id, Program, Space};

#[derive(Clone, Default)]
pub struct Ram {
    /// HERE after reset, and the end of the heap.
    pub here: u32,
    pub end: u32,
    /// The size of the heap.
    pub heap: u32,
    /// Where the stretch that has HERE begins, and the free bytes in all others.
    pub start: u32,
    pub elsewhere: u32,
}

impl Ram {
    /// Places the groups in `free`.
    pub fn place(
        (program, cpu): (&Program, Cpu),
        groups: &[Group],
        (free, heap): (&Free, u32),
        addresses: &mut BTreeMap<Id, u16>,
    ) -> Result<Self, Shortage> {
        let in_order: Vec<&Group> = groups.iter().collect();
        let mut by_size = in_order.clone();
        let first_of_tail = first_of_tail(program, groups);
        by_size[..first_of_tail].sort_by_key(|group| std::cmp::Reverse(group.size));
        let mut attempt =
            |groups: &[&Group]| Self::attempt(groups, first_of_tail, (free.clone(), heap), cpu, addresses);
        attempt(&in_order).or_else(|_| attempt(&by_size))
    }

    fn attempt(
        groups: &[&Group],
        first_of_tail: usize,
        (mut others, heap): (Free, u32),
        cpu: Cpu,
        addresses: &mut BTreeMap<Id, u16>,
    ) -> Result<Self, Shortage> {
        let main: Range<u32> = others.largest();
        others.remove(main.clone());
        let (mut here, mut last, mut shortage) = (main.start, main.start, Shortage::none(Space::Ram));
        for (index, group) in groups.iter().enumerate() {
            let need = group.need();
            let is_free_to_go = index < first_of_tail && !group.has_padding() && group.size > 0;
            let fits = |start: u32| !(cpu == Cpu::Nmos && splits_vector(group, start));
            let mut spare = others.clone();
            let aside = is_free_to_go
                .then(|| spare.take_at(last, need).or_else(|| spare.take_from(0, need)))
                .flatten();
            let start = match aside.filter(|&start| fits(start)) {
                Some(start) => {
                    others = spare;
                    start
                }
                // What has no size stays with what came before it.
                None if group.size == 0
                    && index < first_of_tail
                    && need.alignment.1 == 1
                    && !group.has_padding() =>
                {
                    last
                }
                None => {
                    let lowest = (here..).find(|&start| fits(start)).unwrap_or(here);
                    let start = Free::one(lowest..u32::MAX)
                        .take_from(0, Need { highest: u32::MAX, ..need })
                        .unwrap_or(lowest);
                    here = start + group.size;
                    start
                }
            };
            last = start + group.size;
            group.settle(start, addresses);
            if here + heap > main.end && group.size > shortage.largest.1 {
                shortage.largest = (group.name().into(), group.size);
            }
        }
        shortage.unplaced = (here + heap).saturating_sub(main.end);
        shortage.check(0)?;
        Ok(Self { here, end: main.end, heap, start: main.start, elsewhere: others.total() })
    }
}

/// The first of the groups that must lead up to HERE: those that a marker gives back, and data that
/// the board may add to.
fn first_of_tail(program: &Program, groups: &[Group]) -> usize {
    let marker = program.words.iter().find(|word| word.is_marker && !program.strip);
    let marked = marker.and_then(|word| word.steps().find_map(|step| step.address()?.item()));
    let has = |group: &Group, id: Id| group.members.iter().any(|member| member.item.id == id);
    let last = groups
        .iter()
        .rposition(|group| group.size > 0 || group.members.iter().any(|member| member.item.open_end));
    let open = last.filter(|&last| groups[last].members.iter().any(|member| member.item.open_end));
    let marked = marked.and_then(|id| groups.iter().position(|group| has(group, id)));
    marked.into_iter().chain(open).min().unwrap_or(groups.len())
}

/// An NMOS `jmp (vector)` goes wrong at the end of a page.
fn splits_vector(group: &Group, mut start: u32) -> bool {
    group.members.iter().any(|member| {
        let (name, address) = (member.item.name.as_str(), start);
        start += member.size;
        member.item.content == Content::Variable
            && (name.ends_with("_vector") || ["output", "input"].contains(&name))
            && address % 0x100 == 0xff
    })
}
