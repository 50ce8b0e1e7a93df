//! Chooses the address that the source sees an item at.
//!
//! The first reading lays one thing after another. After that, what the plan keeps gets its final
//! address, and what is dropped is shifted out of its way. A probe nudges a few items further, so that
//! a number which depends on them shows itself by changing.

use std::collections::{BTreeSet, HashSet};

use crate::stage1::program::{Id, Plan, Space};

/// Where an item begins that would not fit below the end of memory otherwise.
const LOWEST: u16 = 0x0400;
/// Code that has passed this begins again after the kernel.
const HIGHEST_CODE: u16 = 0xE000;
/// Where headers begin again, once they have passed the second address.
const HEADERS: (u16, u16) = (0xE000, 0xFE00);
/// The user's data in ROM begins at the same address whichever modules are loaded.
const ROM_DATA: u16 = 0x8000;
const SYSTEM_ROM_DATA: u16 = 0x7000;
const HIGHEST_DATA: u16 = 0xFF00;
/// It is odd, and changes both bytes of any address.
const NUDGE: u16 = 0x0139;
/// The room that is left after a token that has been moved.
const LONG_WORD: u16 = 0x1000;

/// How far the data of one space has got.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    /// The end of the last that the plan has no place for, and of the last that is kept.
    /// The first is apart for the system's data in ROM.
    other: [u16; 2],
    pub kept: u16,
}

/// All that decides where one reading sees things.
#[derive(Clone, Default, PartialEq)]
pub struct Vantage {
    pub plan: Plan,
    /// The items that begin at [`LOWEST`].
    pub restarts: BTreeSet<Id>,
    /// Items to show somewhere else than the plan says, to learn what depends on their addresses.
    pub nudged: BTreeSet<Id>,
}

#[derive(Clone)]
pub struct Addresses {
    pub plan: Plan,
    pub nudged: BTreeSet<Id>,
    restarts: BTreeSet<Id>,
    pub data: [Cursor; 2],
    kernel_end: u16,
    code: u16,
    headers: u16,
    /// No two tokens may be equal.
    taken: HashSet<u16>,
}

impl Addresses {
    pub fn new(Vantage { plan, restarts, nudged }: Vantage, (code, ram): (u16, u16)) -> Self {
        let cursor = |start: u16| Cursor { other: [start, SYSTEM_ROM_DATA], kept: start };
        let taken = plan.addresses.values().copied().collect();
        Self {
            plan,
            restarts,
            nudged,
            data: [cursor(ROM_DATA), cursor(ram)],
            kernel_end: code,
            code,
            headers: HEADERS.0,
            taken,
        }
    }

    pub fn is_kept(&self, id: Id) -> bool {
        self.plan.is_first() || self.plan.addresses.contains_key(&id)
    }

    pub fn has_restarted(&self, id: Id) -> bool {
        self.restarts.contains(&id) && !self.plan.addresses.contains_key(&id)
    }

    /// For `size` bytes that lay at `first` in the first reading. They stay clear of the end of memory.
    pub fn moved(&self, id: Id, first: u16, size: u16) -> u16 {
        self.plan.addresses.get(&id).copied().unwrap_or(self.nudge(id, self.shifted(first, size)))
    }

    fn shifted(&self, first: u16, size: u16) -> u16 {
        let up = first.checked_add(self.plan.shift).filter(|up| up.saturating_add(size) < HIGHEST_DATA);
        up.unwrap_or(first.saturating_sub(self.plan.shift).max(LOWEST.min(first)))
    }

    pub fn heap_end(&self, id: Id, end: u16) -> u16 {
        if self.nudged.contains(&id) { end.saturating_sub(NUDGE) } else { end }
    }

    fn nudge(&self, id: Id, address: u16) -> u16 {
        match self.nudged.contains(&id) {
            true if address < 0x8000 => address + NUDGE,
            true => address - NUDGE,
            false => address,
        }
    }

    /// The same, for a token. One that is shifted is even and one that is nudged is odd, so that a
    /// nudge crowds no other out of its place.
    pub fn token(&mut self, id: Id, first: u16) -> u16 {
        if let Some(&address) = self.plan.addresses.get(&id) {
            return address;
        }
        let shifted = self.shifted(first, LONG_WORD);
        let address = self.claim(if self.plan.is_first() { shifted } else { shifted & !1 });
        if self.nudged.contains(&id) { self.claim(self.nudge(id, address)) } else { address }
    }

    fn claim(&mut self, mut address: u16) -> u16 {
        // Once there are too many to tell apart, any address is as good as another.
        while self.taken.len() < 0x6000 && !self.taken.insert(address) {
            address = if address < HIGHEST_DATA { address + 2 } else { LOWEST + address % 2 };
        }
        address
    }

    pub fn header(&mut self, id: Id, size: u16) -> u16 {
        let first = if self.headers > HEADERS.1 { HEADERS.0 } else { self.headers };
        self.headers = first + size;
        self.token(id, first)
    }

    /// The token of a definition, and the address that its code is compiled at.
    pub fn definition(&mut self, id: Id, prefix: u16) -> (u16, u16) {
        self.begin_code(id);
        self.code += prefix;
        let token = self.token(id, self.code);
        (token, if self.plan.replaced.contains(&id) { self.nudge(id, self.code) } else { token })
    }

    pub fn block(&mut self, id: Id, size: u16) -> u16 {
        self.begin_code(id);
        let first = if self.code.checked_add(size).is_some() { self.code } else { 0x200.min(!size) };
        self.code = first.saturating_add(size);
        self.moved(id, first, size)
    }

    fn begin_code(&mut self, id: Id) {
        if self.restarts.contains(&id) {
            self.code = LOWEST;
        } else if self.code > HIGHEST_CODE {
            self.code = self.kernel_end;
        }
    }

    pub fn end_code(&mut self, size: u16) {
        self.code = self.code.saturating_add(size);
    }

    pub fn begin_data(&self, id: Id, (space, system): (Space, bool)) -> u16 {
        self.nudge(id, self.start_of_data(id, (space, system)))
    }

    fn start_of_data(&self, id: Id, (space, system): (Space, bool)) -> u16 {
        let Cursor { other, kept } = self.data[space as usize];
        let next = other[usize::from(system && space == Space::Rom)];
        let next = if next > HIGHEST_DATA { LOWEST } else { next };
        match self.plan.addresses.get(&id) {
            Some(_) if self.plan.follows.contains(&id) => kept,
            Some(&address) => address,
            None if self.restarts.contains(&id) => LOWEST,
            None => self.plan.dropped.get(&id).copied().unwrap_or(next),
        }
    }

    pub fn end_data(&mut self, id: Id, (space, system): (Space, bool), end: u16) {
        // A nudge moves nothing else.
        let start = self.start_of_data(id, (space, system));
        let end = end.wrapping_sub(self.nudge(id, start)).saturating_add(start);
        if self.is_kept(id) {
            self.data[space as usize].kept = end;
        }
        if !self.plan.addresses.contains_key(&id) {
            self.data[space as usize].other[usize::from(system && space == Space::Rom)] = end;
        }
    }
}
