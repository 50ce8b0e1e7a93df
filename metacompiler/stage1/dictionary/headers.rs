//! Headers during a build. Each has the form that it would have if it were typed at the prompt,
//! and stage two lays them out afresh. A private word keeps its header, but the kernel's searches
//! do not lead to it. kernel/word.inc has the layout.

use super::entries::{Dictionary, Entry};
use crate::stage1::machine::{Byte, Cell, Machine, Memory, Region, Sort, Window};
use crate::stage1::program::{Header, Id};
use crate::target::system::word::*;

/// So that a chain which the source has made into a ring still meets the limit on cycles.
const LONGEST_SKIP: usize = 64;

/// A header in FORTH_WORDLIST, with its hop.
pub fn header_bytes(flags: u8, xt: Cell, name: &[u8], older: Cell) -> Vec<Byte> {
    let flags = flags & (IMMEDIATE | COMPILE_ONLY) | name.len() as u8;
    let name = name.iter().map(|&byte| byte.into()).collect();
    [
        vec![Byte::default(); 2],
        vec![flags.into()],
        xt.bytes().into(),
        name,
        older.bytes().into(),
        vec![Byte::default()],
    ]
    .concat()
}

/// A header where it is stored.
#[derive(Clone, Copy)]
pub struct Stored(usize);

impl Stored {
    pub fn of(machine: &Machine, nt: Cell) -> Option<Self> {
        Some(Self(machine.memory.window(nt.item()?).storage))
    }

    fn at(self, offset: u16) -> usize {
        self.0 + usize::from(offset)
    }

    pub fn flags(self, machine: &Machine) -> u8 {
        machine.memory.byte(self.at(HEADER_FLAGS)).value
    }

    pub fn xt(self, machine: &Machine) -> Cell {
        machine.memory.cell(self.at(HEADER_XT))
    }

    pub fn name(self, machine: &Machine) -> &[u8] {
        machine.memory.values(self.at(HEADER_NAME)..self.after_name(machine))
    }

    fn after_name(self, machine: &Machine) -> usize {
        self.at(HEADER_NAME) + usize::from(self.flags(machine) & NAME_LENGTH)
    }

    pub fn wordlist(self, machine: &Machine) -> u8 {
        let has_own = self.flags(machine) & HAS_WORDLIST != 0;
        if has_own { machine.memory.byte(self.after_name(machine)).value } else { FORTH_WORDLIST }
    }

    fn older(self, machine: &Machine) -> Cell {
        machine.memory.cell(self.after_name(machine) + usize::from(self.flags(machine) & HAS_WORDLIST != 0))
    }

    /// The two halves of the head of its bucket.
    fn bucket(self, machine: &Machine) -> [usize; 2] {
        let bucket = bucket_of(self.name(machine)) % machine.at.buckets;
        [machine.at.bucket_lo, machine.at.bucket_hi].map(|half| usize::from(half + bucket))
    }
}

fn set_bucket(machine: &mut Machine, halves: [usize; 2], nt: Cell) {
    halves.into_iter().zip(nt.bytes()).for_each(|(index, byte)| machine.memory.set(index, byte));
}

impl Entry {
    pub fn stored(&self, machine: &Machine) -> Option<Stored> {
        Stored::of(machine, self.nt?)
    }

    /// Makes it the newest header, and lets the kernel's searches find it.
    pub fn link(&mut self, machine: &mut Machine) {
        let Some((nt, stored)) = self.nt.zip(self.stored(machine)) else { return };
        let bucket = stored.bucket(machine);
        machine
            .memory
            .set_cell(stored.at(HEADER_LINK), Cell::of(bucket.map(|index| machine.memory.byte(index))));
        set_bucket(machine, bucket, nt);
        machine.set_cell(machine.at.latest, nt);
        self.is_linked = true;
    }

    /// Its header as the source has left it, if the image is to have one.
    pub fn header(&self, machine: &Machine) -> Option<Header> {
        let stored =
            self.stored(machine).filter(|stored| !self.word.private && !stored.name(machine).is_empty())?;
        let (name, flags) = (stored.name(machine).into(), stored.flags(machine) & (IMMEDIATE | COMPILE_ONLY));
        Some(Header { item: self.nt?.item()?, name, flags, wordlist: stored.wordlist(machine) })
    }
}

impl Dictionary {
    /// Hides the newest header from the kernel if it is private. Until the next definition it is
    /// the newest still, so that words such as IMMEDIATE can change it.
    pub fn hide_private_header(&mut self, machine: &mut Machine) {
        let Some(entry) = self.last_mut().filter(|entry| entry.word.private && entry.is_linked) else {
            return;
        };
        let Some(stored) = entry.stored(machine) else { return };
        entry.is_linked = false;
        set_bucket(machine, stored.bucket(machine), machine.memory.cell(stored.at(HEADER_LINK)));
        machine.set_cell(machine.at.latest, stored.older(machine));
    }

    /// What a search for a name is to give, where the kernel has `found` this or 0. The system's
    /// files see the system's words, private ones too, whatever the user has redefined. The user's
    /// files see their own private words.
    pub fn amend(&self, machine: &Machine, name: &str, found: Cell, system: bool) -> Cell {
        let is_local = found.value != 0 && !self.named(name).any(|entry| entry.has_header(found));
        let start = usize::from(machine.at.order);
        let order = machine.memory.values(start..start + usize::from(machine.peek(machine.at.order_depth)));
        let better = self.named(name).filter(|entry| entry.closed && !is_local).find(|entry| match system {
            true => entry.word.system && order.contains(&entry.wordlist),
            false if entry.word.private => entry.is_seen_by_user() && order.contains(&entry.wordlist),
            false => entry.has_header(found),
        });
        // An everyday word gives way to the user's own, wherever in the search order that is.
        let is_users = |entry: &&Entry| entry.closed && !entry.word.system && order.contains(&entry.wordlist);
        let own = better
            .filter(|entry| entry.word.is_spare && !system)
            .and_then(|_| self.named(name).find(is_users));
        own.or(better).and_then(|entry| entry.nt).unwrap_or(found)
    }
}

/// At the kernel's `search_chain`: moves on past the headers that cannot match, which in a large
/// program would take most of a build's time.
pub fn skip_other_names(machine: &mut Machine) {
    let (text, header, length) = (machine.at.tmp, machine.at.tmp2, machine.at.tmp2 + 2);
    let name = machine.read(machine.cell(text).plus(HEADER_NAME), machine.peek(length).into());
    let high = Byte { value: machine.processor.registers.accumulator, tag: machine.processor.shadow.a };
    let older = |nt: &Cell| {
        let window = machine.memory.window(nt.item()?);
        let stored =
            (window.sort == Sort::Header && window.address == nt.value).then_some(Stored(window.storage))?;
        let is_other = !stored.name(machine).eq_ignore_ascii_case(&name);
        is_other.then(|| machine.memory.cell(stored.at(HEADER_LINK)))
    };
    let first = Cell::of([machine.memory.byte(header.into()), high]);
    let [low, high] =
        std::iter::successors(Some(first), older).take(LONGEST_SKIP).last().unwrap_or(first).bytes();
    machine.memory.set(header.into(), low);
    (machine.processor.registers.accumulator, machine.processor.shadow.a) = (high.value, high.tag);
}

/// Makes up a word that acts as a number would, for one search at a time.
#[derive(Clone, Copy)]
pub struct Lender(Id);

impl Lender {
    const ADDRESS: u16 = 0x0200;
    const SIZE: usize = 0x40;

    pub fn new(machine: &mut Machine) -> Self {
        let (id, storage) = (machine.memory.next_id(), Region::Line.storage().end - 2 * Self::SIZE);
        Self(machine.memory.add(Window::new(id, Sort::Lent, Self::ADDRESS, storage, Self::SIZE as u32)))
    }

    pub fn lend(self, machine: &mut Machine, name: &str, value: Cell) -> Cell {
        let ([low, high], start) = (value.bytes(), Cell::pointer(self.0, Self::ADDRESS));
        let [jump_low, jump_high] = Cell::pointer(Memory::KERNEL, machine.at.number_in_ay).bytes();
        // No size, no traits; lda #low, ldy #high, jmp number_in_ay.
        let code =
            [0.into(), 0.into(), 0xa9.into(), low, 0xa0.into(), high, 0x4c.into(), jump_low, jump_high];
        let header = header_bytes(IMMEDIATE, start.plus(SHORT_PREFIX), name.as_bytes(), Cell::default());
        machine.memory.set_all(machine.memory.window(self.0).storage, code.into_iter().chain(header));
        start.plus(code.len() as u16)
    }
}
