//! Items that are tied together move as one.

use std::collections::{BTreeMap, HashMap};

use super::free::Need;
use crate::stage1::program::{Id, Item, Position, Program, Tie};

/// An item, and the room that it takes in the image.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub item: &'a Item,
    /// From its first byte in the image to its address. That is negative if it has lost its start.
    pub lead: i32,
    pub size: u32,
}

impl<'a> Member<'a> {
    pub fn whole(item: &'a Item) -> Self {
        Self { item, lead: 0, size: item.size() }
    }
}

pub struct Group<'a> {
    pub members: Vec<Member<'a>>,
    pub size: u32,
}

impl Group<'_> {
    pub fn head(&self) -> &Item {
        self.members[0].item
    }

    /// The name of its largest member.
    pub fn name(&self) -> &str {
        self.members.iter().max_by_key(|member| member.size).map_or("", |member| &member.item.name)
    }

    /// Where it must start, if it has been given an address.
    pub fn fixed_start(&self) -> Option<i32> {
        let Position::At(address) = self.head().position else { return None };
        Some(i32::from(address) - self.members[0].lead)
    }

    pub fn need(&self) -> Need {
        let step =
            if let Position::Aligned(step) = self.head().position { i32::from(step.max(1)) } else { 1 };
        Need {
            alignment: ((-self.members[0].lead).rem_euclid(step) as u32, step as u32),
            ..Need::of(self.size)
        }
    }

    /// Whether the size of some member depends on its address.
    pub fn has_padding(&self) -> bool {
        self.members.iter().any(|member| member.item.padding.is_some())
    }

    /// Notes the address of each member.
    pub fn settle(&self, mut start: u32, addresses: &mut BTreeMap<Id, u16>) {
        for member in &self.members {
            addresses.insert(member.item.id, start.wrapping_add_signed(member.lead) as u16);
            start += member.size;
        }
    }
}

/// Joins each member to the one before if a tie covers both. One that has been given a place begins a group.
pub fn groups<'a>(program: &Program, members: Vec<Member<'a>>, ties: &[Tie]) -> Vec<Group<'a>> {
    // By item: the furthest that any tie reaches which covers it.
    let mut reaches: HashMap<Id, Id> = HashMap::new();
    for ends in ties.iter().map(|tie| tie.ends()) {
        for item in program.between(ends) {
            reaches.entry(item.id).and_modify(|end| *end = ends.1.max(*end)).or_insert(ends.1);
        }
    }
    let mut groups: Vec<Group> = Vec::new();
    for member in members {
        let (item, last) =
            (member.item, groups.last().and_then(|group| group.members.last()).map(|last| last.item));
        let joins = last.is_some_and(|last| {
            let is_next =
                last.id < item.id && last.content == item.content && item.position == Position::Anywhere;
            is_next && reaches.get(&last.id).is_some_and(|&end| end >= item.id)
        });
        match groups.last_mut().filter(|_| joins) {
            Some(group) => {
                group.members.push(member);
                group.size += member.size;
            }
            None => groups.push(Group { members: vec![member], size: member.size }),
        }
    }
    groups
}
