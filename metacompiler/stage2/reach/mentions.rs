//! All that the source of reached code names. Data is kept by this. Code is kept only if the form
//! that its callers get still calls it.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::neighbours;
use super::overruns::overruns;
use super::walk::Walk;
use crate::stage1::program::{Address, Content, Extras, Id, Item, Number, Program, Step, Tie, Word};

/// The kernel's routines and variables that only the interpreter and the compiler use.
const DICTIONARY: [&str; 7] =
    ["find_name", "search", "compile_comma", "open_definition", "quit", "latest", "latest_xt"];

/// The kernel's variables that hold a token which is never run through them.
const COMPILERS_TOKENS: [&str; 2] = ["latest_xt", "start"];

#[derive(Default)]
pub struct Reach {
    /// Each item that is reached, and the one that first reached it.
    pub keepers: BTreeMap<Id, Option<Id>>,
    pub roots: Vec<Id>,
    /// Of a word that is reached only after a DOES>: the first part that is.
    first_parts: HashMap<Id, usize>,
    pub ties: Vec<Tie>,
    /// The code whose address is held somewhere, rather than only called.
    pub taken: BTreeSet<Id>,
    /// Those of them that are more than roots.
    pub held: BTreeSet<Id>,
    /// The words that something may point into, so that their resident code must stay.
    pub pinned: BTreeSet<Id>,
    /// What must be in the image if the kernel's `split` is, though no call keeps it.
    pub with_split: Vec<Id>,
    /// The word that gives a segment back to the heap, if there may be one.
    pub free: Option<Address>,
    /// For an overlay: what the image has already, and where.
    pub outside: BTreeMap<Id, u16>,
}

struct Search<'a> {
    program: &'a Program,
    walk: Walk<'a>,
    reach: Reach,
}

impl Reach {
    pub fn of(program: &Program) -> Self {
        let ties = [program.ties.clone(), neighbours::standing_ties(program)].concat();
        let reach = Self { ties, ..Self::default() };
        let mut search = Search { program, walk: Walk::new(program), reach };
        if let Some(entry) = program.entry {
            search.root(entry);
        }
        search.drain();
        for item in program.items.iter().filter(|item| is_root(program, item)) {
            search.root(item.id.at(0));
            search.reach.pinned.extend(
                program.word(item.id).filter(|word| item.is_root && word.has_text()).map(|word| word.code),
            );
        }
        let synonyms =
            program.words.iter().filter(|word| !program.strip && word.header.is_some() && word.is_synonym());
        synonyms.for_each(|word| search.root(word.token));
        for reference in program.loose.iter().flat_map(|item| &item.references) {
            search.reach.roots.extend(&reference.number.from);
            search.number(&reference.number, None);
        }
        // Any generator's code may throw.
        program.symbol("throw_a").into_iter().for_each(|throw| search.visit(throw, None));
        search.drain();
        search.keep_handlers();
        search.keep_segments();
        Self { keepers: search.walk.keepers, ..search.reach }
    }

    /// For an overlay on an image that has items at these addresses.
    pub fn beside(program: &Program, mut outside: BTreeMap<Id, u16>) -> Self {
        // A routine that is copied must bring those that it branches or runs into.
        let is_copied = |item: &&Item| item.content == Content::Routine && !outside.contains_key(&item.id);
        let mut pending: Vec<&Item> = program.items.iter().filter(is_copied).collect();
        while let Some(item) = pending.pop() {
            let brought = item.needs.iter().filter(|id| outside.remove(id).is_some());
            pending.extend(brought.filter_map(|&id| program.item(id)));
        }
        Self { outside, ..Self::of(program) }
    }

    pub fn has(&self, id: Id) -> bool {
        self.keepers.contains_key(&id)
    }

    pub fn has_handlers(&self, program: &Program) -> bool {
        program.symbol("run_handler").is_some_and(|routine| self.has(routine.item))
    }

    /// The items that are reached, in the order in which they were made.
    pub fn items<'a>(&self, program: &'a Program) -> impl Iterator<Item = &'a Item> {
        // Both are in the order of their ids.
        let mut kept = self.keepers.keys().copied().peekable();
        program.items.iter().filter(move |item| {
            while kept.next_if(|&id| id < item.id).is_some() {}
            kept.peek() == Some(&item.id)
        })
    }

    /// The index of the first part of a word that is kept.
    pub fn first_part(&self, code: Id) -> usize {
        self.first_parts.get(&code).copied().unwrap_or(0)
    }

    /// Where in an item's bytes that part begins.
    pub fn first_byte(&self, program: &Program, id: Id) -> u16 {
        program.word(id).and_then(|word| word.parts.get(self.first_part(id))).map_or(0, |part| part.offset)
    }

    /// The words whose tokens the program holds, in its data or as literals, so that EXECUTE may run them.
    pub fn tokens(&self, program: &Program) -> BTreeSet<Address> {
        let mut numbers: Vec<&Number> = Vec::new();
        for item in self.items(program).chain(&program.loose) {
            let word = program.word(item.id);
            let is_constant = word.is_some_and(|word| word.parts.is_empty() && !word.created && !word.system);
            let is_compilers =
                item.content == Content::Variable && COMPILERS_TOKENS.contains(&item.name.as_str());
            if !item.is_code() && !is_compilers || is_constant {
                numbers.extend(item.references.iter().map(|reference| &reference.number));
            }
            numbers.extend(word.into_iter().flat_map(Word::steps).filter_map(Step::address));
        }
        let words = numbers.into_iter().flat_map(|number| &number.from).filter_map(|&id| program.word(id));
        words.filter(|word| self.first_part(word.code) == 0).map(|word| word.code.at(0)).collect()
    }

    /// From an item back to a root.
    pub fn path_from(&self, id: Id) -> impl Iterator<Item = Id> {
        std::iter::successors(self.has(id).then_some(id), |id| self.keepers[id])
    }

    /// Why the program cannot do without the dictionary, if that is so.
    pub fn need_of_dictionary(&self, program: &Program) -> Option<String> {
        let signs = DICTIONARY.iter().filter_map(|name| Some(program.symbol(name)?.item));
        let headers = self.items(program).filter(|item| item.content == Content::Header).map(|item| item.id);
        let paths = signs.chain(headers).chain([Id::ANY]).map(|id| self.path_from(id).collect::<Vec<_>>());
        let path = paths.filter(|path| !path.is_empty()).min_by_key(Vec::len)?;
        let mut names: Vec<&str> =
            path.iter().rev().filter_map(|&id| Some(program.word(id)?.title())).collect();
        names.dedup();
        let end = match program.item(path[0]) {
            None => "holds a number that was computed from more addresses than Kiln can follow".into(),
            Some(item) if item.content == Content::Header => {
                format!("holds the name token of `{}`, and so needs the dictionary", item.name)
            }
            Some(_) => "needs the dictionary".into(),
        };
        Some(format!("`{}`, which {end}", names.join("` reaches `")))
    }
}

/// A stripped image starts from little. In a whole one, only the system's private code may be unused.
fn is_root(program: &Program, item: &Item) -> bool {
    let is_public = || {
        program.word(item.id).is_none_or(|word| !word.is_synonym() && (word.header.is_some() || !word.system))
    };
    match item.content {
        _ if item.is_root || item.content != Content::Variable && item.position.is_fixed() => true,
        _ if program.strip => false,
        Content::Routine => {
            program.symbol("spare_routines").is_none_or(|spare| item.id < spare.item)
                || program.word(item.id).is_some_and(|word| word.header.is_some())
        }
        Content::Header => false,
        Content::Definition => program.word(item.id).is_some() && is_public(),
        _ => true,
    }
}

/// Whether each of a word's strings goes straight to TYPE.
fn only_prints(program: &Program, word: &Word) -> bool {
    let is_type = |step: &Step| matches!(step, Step::Call(callee) if program.word(callee.item).is_some_and(|word| word.system && word.name == "type"));
    let mut pairs = word.parts.iter().flat_map(|part| part.record.steps.windows(2));
    pairs.all(|pair| !matches!(pair[0].0, Step::Text(_)) || is_type(&pair[1].0))
}

impl Search<'_> {
    fn root(&mut self, address: Address) {
        self.reach.roots.push(address.item);
        self.reach.taken.insert(address.item);
        self.visit(address, None);
    }

    /// Reaches the part of an item that an address lies in, and all that follow it.
    fn visit(&mut self, Address { item, offset }: Address, keeper: Option<Id>) {
        let parts = self.program.word(item).map_or(&[][..], |word| &word.parts);
        let part = parts.iter().position(|part| part.offset == offset).unwrap_or(0);
        if !self.walk.has(item) {
            self.reach.first_parts.extend((part > 0).then_some((item, part)));
            self.walk.add(item, keeper);
        } else if part < self.reach.first_part(item) && keeper != Some(item) {
            self.reach.first_parts.insert(item, part);
            self.walk.revisit(item);
        }
    }

    fn drain(&mut self) {
        while let Some(id) = self.walk.next(&self.reach.ties) {
            let Some(item) = self.program.item(id) else { continue };
            item.needs.iter().for_each(|&needed| self.walk.add(needed, Some(id)));
            match self.program.word(id).filter(|word| !word.parts.is_empty()) {
                Some(word) => self.follow_source(item, word),
                None => self.follow_bytes(item, 0),
            }
        }
    }

    fn follow_bytes(&mut self, item: &Item, from: u16) {
        for reference in item.references.iter().filter(|reference| !reference.weak && reference.at >= from) {
            self.number(&reference.number, Some(item.id));
        }
    }

    fn follow_source(&mut self, item: &Item, word: &Word) {
        let parts = &word.parts[self.reach.first_part(item.id)..];
        if word.patched || parts.iter().any(|part| part.record.unaccounted) {
            self.follow_bytes(item, parts[0].offset);
        }
        // Resident code has routines of its own, which the record does not name.
        let resident = item.references.iter().filter(|reference| reference.at >= parts[0].offset);
        for &id in resident.flat_map(|reference| &reference.number.from) {
            if self.program.item(id).is_some_and(|other| other.content == Content::Routine) {
                self.walk.add(id, Some(item.id));
            }
        }
        for part in parts {
            for (step, _) in &part.record.steps {
                match step {
                    Step::Call(callee) if callee.item == item.id => self.visit(*callee, None),
                    Step::Call(callee) => self.visit(*callee, Some(item.id)),
                    Step::Address(number) => self.number(number, Some(item.id)),
                    _ => {}
                }
            }
            self.reach.ties.extend(overruns(self.program, &part.record));
        }
    }

    fn number(&mut self, number: &Number, holder: Option<Id>) {
        let address = self.program.address(number);
        for &id in &number.from {
            self.visit(address.unwrap_or(id.at(0)), holder);
            self.reach.taken.insert(id);
            self.reach.held.insert(id);
            // Of all that is in a definition's code, only a string can be pointed at with a meaning.
            let Some(word) = self.program.word(id).filter(|_| holder != Some(id)) else { continue };
            let is_start = |offset: u16| word.parts.iter().any(|part| part.offset == offset);
            let is_token =
                address.is_some_and(|address| is_start(address.offset) || address.offset == u16::MAX);
            // The address of a string, less some number, may happen to be the token.
            if word.has_text() && (!is_token || word.gave_text && !only_prints(self.program, word)) {
                self.reach.pinned.insert(id);
            }
        }
        for tie in neighbours::ties_of(self.program, number) {
            if !self.reach.ties.contains(&tie) {
                self.reach.ties.push(tie);
            }
        }
    }

    /// The kernel's means of running a handler stay only if there is one, or may come to be.
    fn keep_handlers(&mut self) {
        let item = |name| self.program.item(self.program.symbol(name)?.item);
        let installs = item("set_handler").is_some_and(|routine| self.walk.has(routine.id));
        let has_one = item("handler_hi").is_some_and(|variable| variable.bytes.iter().any(|&byte| byte != 0));
        if let Some(support) = self.program.symbol("run_handler").filter(|_| installs || has_one) {
            self.root(support);
            self.drain();
        }
    }

    /// What kernel/deep.s needs besides, where there is a CATCH, a heap or a prompt.
    fn keep_segments(&mut self) {
        let program = self.program;
        let word = |name: &str| program.words.iter().find(|word| word.system && word.name == name);
        let has = |name: &str| word(name).is_some_and(|word| self.walk.has(word.code));
        let (has_catch, has_heap) =
            (self.reach_has("catch_unchecked") || self.reach_has("pause"), has("allocate"));
        let recurses = program.words.iter().any(|word| {
            !word.system
                && self.walk.has(word.code)
                && word.steps().any(|step| *step == Step::Call(word.code.at(0)))
        });
        if program.extras == Extras::None || !recurses && !self.reach_has("split") {
            return;
        }
        let wanted = [
            ("split", true),
            ("run_under_catch", has_catch),
            ("wrap_segment", has_heap || !program.strip),
            ("free_segment", has_heap || !program.strip),
            ("free_segments", !program.strip),
        ];
        self.reach.free = word("free").filter(|_| has_heap).map(|word| word.token);
        let routines =
            wanted.into_iter().filter_map(|(name, is_wanted)| program.symbol(name).filter(|_| is_wanted));
        for address in routines.chain(self.reach.free) {
            self.reach.with_split.push(address.item);
            self.reach.taken.insert(address.item);
            self.visit(
                address,
                program.symbol("split").map(|split| split.item).filter(|&split| split != address.item),
            );
        }
        program.symbol("deeper_hiding").into_iter().for_each(|hiding| self.visit(hiding, None));
        self.drain();
    }

    fn reach_has(&self, label: &str) -> bool {
        self.program.symbol(label).is_some_and(|routine| self.walk.has(routine.item))
    }
}
