//! What each routine of an image does to the stacks, with all that it calls.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::rc::Rc;

use crate::stage1::program::{Id, Program, Xt};
use crate::stage2::code::Choice;
use crate::stage2::layout::Layout;
use crate::stage2::optimizer::{Effect, Limit};

/// What a guard uses before it has made room, and what FREE then needs to give a segment back.
const FOR_GUARD: u16 = 8;
const FOR_FREE: u16 = 28;
/// The cells that a guard pushes.
pub const GUARD_CELLS: u16 = 2;

/// The use of one stack, counted from a routine's entry.
#[derive(Clone, Default)]
pub struct Usage {
    pub deepest: u16,
    /// Whether it may go deeper still, by an amount that is not known.
    pub is_open: bool,
    /// Each callee and the depth at its entry, if that is known.
    pub calls: Vec<(Xt, Option<i32>)>,
}

impl Usage {
    pub fn reach(&mut self, depth: Option<i32>) {
        self.deepest = self.deepest.max(depth.unwrap_or(0).clamp(0, 0x7fff) as u16);
        self.is_open |= depth.is_none();
    }

    pub fn call(&mut self, callee: Xt, depth: Option<i32>, theirs: &Self) {
        self.reach(depth.map(|depth| depth + i32::from(theirs.deepest)));
        self.is_open |= theirs.is_open;
        self.calls.push((callee, depth));
    }

    fn of(deepest: u16, is_open: bool) -> Self {
        Self { deepest, is_open, calls: Vec::new() }
    }
}

#[derive(Clone, Default)]
pub struct Routine {
    pub cells: Usage,
    pub bytes: Usage,
    /// The most by which it may leave the data stack deeper.
    pub net: Option<i32>,
    /// The tokens that it, or a word that it calls by name, may run.
    pub runs: BTreeSet<Xt>,
    /// Whether it may come to a guard.
    pub recurses: bool,
}

pub struct Survey<'a> {
    pub layout: &'a Layout<'a>,
    pub program: &'a Program,
    pub memory: &'a [u8],
    choices: HashMap<Id, &'a Choice<'a>>,
    /// Where each word, and each part after a DOES>, is entered.
    pub entries: HashMap<u16, Xt>,
    /// The addresses just after code that never runs on, whatever its last instruction may seem to allow.
    pub dead_ends: HashSet<u16>,
    /// Every token that the program holds.
    pub tokens: BTreeSet<Xt>,
    /// As its callers see each.
    known: HashMap<Xt, Rc<Routine>>,
    /// One level of each word that has a guard.
    pub levels: BTreeMap<Xt, Routine>,
}

impl<'a> Survey<'a> {
    pub fn new(layout: &'a Layout<'a>, memory: &'a [u8]) -> Self {
        let program = layout.setting.program;
        let choices: HashMap<_, _> =
            layout.selection.choices.iter().map(|choice| (choice.item.id, choice)).collect();
        let has_code =
            |xt: &&Xt| choices.get(&xt.item).is_some_and(|choice| choice.resident.start <= xt.offset);
        let entries =
            layout.codes.library.words.keys().filter(has_code).map(|&xt| (layout.address(xt), xt)).collect();
        let dead_end = |choice: &Choice| {
            let end =
                layout.address(choice.item.id.at(choice.resident.start)).wrapping_add(choice.size() as u16);
            let runs_on = choice.item.needs.iter().any(|next| layout.addresses.get(next) == Some(&end));
            (choice.item.system || choice.code.is_some())
                .then_some(end)
                .filter(|_| !runs_on && choice.size() > 0)
        };
        let dead_ends = layout.selection.choices.iter().filter_map(dead_end).collect();
        let tokens = layout.setting.reach.tokens(program);
        Self {
            layout,
            program,
            memory,
            choices,
            entries,
            dead_ends,
            tokens,
            known: HashMap::new(),
            levels: BTreeMap::new(),
        }
    }

    /// The address of one of the kernel's labels, if the image has it.
    pub fn label(&self, name: &str) -> Option<u16> {
        let symbol = self.program.symbol(name)?;
        self.layout.addresses.contains_key(&symbol.item).then(|| self.layout.address(symbol))
    }

    pub fn number(&self, name: &str) -> u16 {
        self.program.symbol(name).map_or(0, |symbol| symbol.offset)
    }

    /// The routine that is entered at an address.
    pub fn at(&self, address: u16) -> Xt {
        self.entries.get(&address).copied().unwrap_or(Id::NONE.at(address))
    }

    /// The code that stands for a word's record in the image, unless that is resident.
    pub fn generated(&self, xt: Xt) -> Option<&'a crate::stage2::optimizer::Generated> {
        self.choices.get(&xt.item).filter(|choice| choice.resident.end == xt.offset)?.code.as_deref()
    }

    pub fn has_limit(&self, xt: Xt, limit: Limit) -> bool {
        self.generated(xt).is_some_and(|code| code.has_limit(limit))
    }

    pub fn routine(&mut self, xt: Xt) -> Rc<Routine> {
        if let Some(routine) = self.known.get(&xt) {
            return routine.clone();
        }
        // What meets this stand-in has been called by the word itself.
        let net = self.fixed_net(xt);
        let endless = Usage::of(0, true);
        let stand_in = Routine { cells: endless.clone(), bytes: endless, net, ..Routine::default() };
        self.known.insert(xt, stand_in.into());
        let mut routine = self.examine(xt);
        routine.net = net.or(routine.net);
        if self.has_limit(xt, Limit::Bytes) {
            let level = routine.clone();
            routine.bytes = Usage::of(self.guard_bytes(), level.bytes.is_open);
            if self.has_limit(xt, Limit::Cells) {
                routine.cells = Usage::of(GUARD_CELLS, level.cells.is_open);
            }
            routine.recurses = true;
            self.levels.insert(xt, level);
        }
        self.known.entry(xt).insert_entry(routine.into()).get().clone()
    }

    pub fn guard_bytes(&self) -> u16 {
        FOR_GUARD + if self.layout.setting.reach.free.is_some() { FOR_FREE } else { 0 }
    }

    pub fn fixed_net(&self, xt: Xt) -> Option<i32> {
        match self.layout.codes.library.summary(xt).effect {
            Effect::Fixed { takes, leaves } => Some(i32::from(leaves) - i32::from(takes)),
            Effect::Never => Some(0),
            Effect::Varies => None,
        }
    }

    fn examine(&mut self, xt: Xt) -> Routine {
        let has_code = xt.item == Id::NONE || self.choices.contains_key(&xt.item);
        let library = &self.layout.codes.library;
        let Some(record) = library.get(xt).and_then(|word| word.record.as_ref()) else {
            let is_stub = library.get(xt).is_some_and(|word| word.stub.is_some());
            return if has_code && !is_stub { self.follow_code(xt, None) } else { self.follow_stub(xt) };
        };
        let is_threaded = self.generated(xt).map(|code| code.threaded_calls.is_some());
        let mut routine = self.follow_record(xt, record, is_threaded == Some(true));
        if is_threaded == Some(false) {
            routine.bytes = self.follow_code(xt, Some(&routine.runs)).bytes;
        }
        routine
    }

    /// Notes a call at these depths of the two stacks, and gives the depth of the data stack after it.
    pub fn call(
        &mut self,
        routine: &mut Routine,
        callee: Xt,
        cells: Option<i32>,
        bytes: Option<i32>,
    ) -> Option<i32> {
        let theirs = self.routine(callee);
        routine.cells.call(callee, cells, &theirs.cells);
        routine.bytes.call(callee, bytes, &theirs.bytes);
        routine.recurses |= theirs.recurses;
        Some(cells? + theirs.net?)
    }

    /// The same for a call of any one of some tokens.
    pub fn call_any(
        &mut self,
        routine: &mut Routine,
        tokens: &BTreeSet<Xt>,
        cells: Option<i32>,
        bytes: Option<i32>,
    ) -> Option<i32> {
        routine.runs.extend(tokens);
        let depths: Vec<_> = tokens.iter().map(|&token| self.call(routine, token, cells, bytes)).collect();
        let deepest = depths.into_iter().reduce(|one, other| Some(one?.max(other?)));
        deepest.unwrap_or(cells)
    }

    /// What a call through a cell may run. At a prompt, that is anything.
    pub fn any_token(&self, routine: &mut Routine) -> BTreeSet<Xt> {
        if self.program.strip {
            return self.tokens.clone();
        }
        [&mut routine.cells, &mut routine.bytes].into_iter().for_each(|usage| usage.reach(None));
        BTreeSet::new()
    }
}
