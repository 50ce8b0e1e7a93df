//! Addresses in, the rows of a profile that they belong to out.

use std::collections::HashMap;

use crate::stage2::debuginfo::Place;
use crate::tools::trace::{Author, Site, Trace};

pub type RoutineId = usize;

pub struct Routine {
    pub name: String,
    /// `file:line`.
    pub source: Option<String>,
    pub author: Author,
    /// Whether it is a routine of the kernel that is not a word.
    pub is_helper: bool,
}

/// One of the places where a word is inlined.
#[derive(Clone, Copy)]
pub struct Inlining {
    pub routine: RoutineId,
    number: usize,
    /// How often the run has come into the copy at the address that this is kept for.
    arrivals: u64,
}

pub struct Routines {
    pub all: Vec<Routine>,
    by_identity: HashMap<(String, Option<Place>), RoutineId>,
    /// By address, once they are known: what is entered there, and the copies there, outermost first.
    entries: Vec<Option<RoutineId>>,
    copies: Vec<Option<Vec<Inlining>>>,
    /// A copy goes by the calls that lead to it.
    numbers: HashMap<Vec<Option<Place>>, usize>,
    /// Those of addresses that have come to hold other code.
    retired: Vec<Inlining>,
}

impl Routines {
    pub const INTERRUPT: RoutineId = 0;

    pub fn new() -> Self {
        let interrupt =
            Routine { name: "[interrupt]".into(), source: None, author: Author::Machine, is_helper: true };
        let (by_identity, numbers, retired) = Default::default();
        let (entries, copies) = (vec![None; 0x1_0000], vec![None; 0x1_0000]);
        Self { all: vec![interrupt], by_identity, entries, copies, numbers, retired }
    }

    pub fn forget_addresses(&mut self) {
        self.entries.fill(None);
        self.retired.extend(self.copies.iter_mut().filter_map(Option::take).flatten());
    }

    fn intern(
        &mut self,
        name: String,
        definition: Option<Place>,
        author: Author,
        trace: &Trace,
    ) -> RoutineId {
        *self.by_identity.entry((name.clone(), definition)).or_insert_with(|| {
            let is_helper = author == Author::Machine && definition.is_none() && trace.program.has_words();
            let name = if is_helper { format!("[{name}]") } else { name };
            self.all.push(Routine {
                name,
                source: definition.map(|place| trace.position(place)),
                author,
                is_helper,
            });
            self.all.len() - 1
        })
    }

    #[inline]
    pub fn entered_at(&mut self, address: u16, trace: &Trace) -> RoutineId {
        if let Some(routine) = self.entries[usize::from(address)] {
            return routine;
        }
        let (name, author) = (trace.name_of(address), trace.author_of(address));
        let is_start = trace.routine_at(address).is_some_and(|(_, code)| code.start == address);
        let own = trace.sites(address).first().copied().filter(|site| site.name == name);
        let name = match author {
            Author::Machine if ["need_0", "check_return"].contains(&name.as_str()) => "stack checks".into(),
            Author::System | Author::User if !is_start => format!("{name} does>"),
            _ => name,
        };
        let routine = self.intern(name, own.and_then(|site| site.definition), author, trace);
        *self.entries[usize::from(address)].insert(routine)
    }

    fn copies_at(&mut self, address: u16, trace: &Trace) -> Vec<Inlining> {
        let sites = trace.sites(address);
        let copy = |(level, &Site { name, definition, .. })| {
            let (calls, next) = (sites[..level].iter().map(|site| site.place).collect(), self.numbers.len());
            let number = *self.numbers.entry(calls).or_insert(next);
            Inlining {
                routine: self.intern(name.into(), definition, Author::User, trace),
                number,
                arrivals: 0,
            }
        };
        sites.iter().enumerate().skip(1).map(copy).collect()
    }

    /// The copies at an address, which the run has come to. `from` is where it was, if that has copies.
    #[inline]
    pub fn arrive(&mut self, address: u16, from: Option<u16>, trace: &Trace) -> &[Inlining] {
        let index = usize::from(address);
        let mut copies = self.copies[index].take().unwrap_or_else(|| self.copies_at(address, trace));
        if from != Some(address) {
            let before = from.and_then(|from| self.copies[usize::from(from)].as_deref()).unwrap_or_default();
            let same = before.iter().zip(&copies).take_while(|(was, is)| was.number == is.number).count();
            copies[same..].iter_mut().for_each(|copy| copy.arrivals += 1);
        }
        self.copies[index].insert(copies)
    }

    /// For each routine, how often its inlined copies have run. Optimised code may leave a copy and
    /// come back to it, so only the way in that is most used counts.
    pub fn inlined_calls(&self) -> Vec<u64> {
        let mut most = HashMap::new();
        for copy in self.copies.iter().flatten().flatten().chain(&self.retired) {
            let count = most.entry((copy.number, copy.routine)).or_default();
            *count = copy.arrivals.max(*count);
        }
        let mut calls = vec![0; self.all.len()];
        most.into_iter().for_each(|((_, routine), count)| calls[routine] += count);
        calls
    }
}
