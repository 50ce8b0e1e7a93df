//! The end of a reading: the parts in, a program out.

use std::collections::HashSet;

use super::modules;
use super::state::{Failure, Session};
use crate::foundations::text::Diagnostic;
use crate::stage1::dictionary::{Dictionary, Entry};
use crate::stage1::machine::{Cell, Machine};
use crate::stage1::program::{Address, Content, Extras, Id, Item, Optimize, Program, Reference, Space, Word};
use crate::target::system::word::{COMPILE_ONLY, KIND, LITERAL};

/// The two cells of bootstrap/file/names.fs that take the list of modules, as `2!` stores a string.
const MODULE_LIST: &str = "image-modules";
/// The spare words that have no headers unless the user asks.
const RARE_WORDS: &str = "bootstrap/everyday/rare.fs";

impl Session<'_> {
    pub fn finish(&mut self) -> Result<Program, Failure> {
        self.transcript.warnings.extend(self.scene().leftovers());
        let floats = self.platform.kernel.symbol("float_top").map_or(0, |top| self.machine.peek(top) / 4);
        if floats > 0 {
            let warning = Diagnostic::warning(format!("the source leaves the float stack {floats} deep"));
            self.transcript.warnings.push(warning.note("the board starts with an empty stack"));
        }
        self.link_imports()?;
        self.scene().check_nothing_pending(self.units.unresolved())?;
        if !self.spaces.addresses.plan.is_first() {
            self.units.check_assertions()?;
        }
        self.list_modules()?;
        let entry = self.options.entry.as_ref().map(|name| self.set_entry(name)).transpose()?;
        self.spaces.choose(&mut self.machine, Space::Ram);

        let (board, kernel, machine) = (self.platform.board, self.platform.kernel, &mut self.machine);
        let mut words = words(&self.dictionary, machine);
        let has_list = self
            .sources
            .included
            .iter()
            .any(|file| modules::is_named(self.platform.system, file, modules::LIST));
        let files = &self.sources.registry.files;
        let is_rare = |word: &Word| {
            word.place.is_some_and(|place| files[place.file as usize].source.name() == RARE_WORDS)
        };
        for word in words.iter_mut().filter(|word| word.is_spare && word.header.is_some()) {
            if self.wants_spares {
                word.is_spare = false;
            } else if !has_list || is_rare(word) {
                word.withhold_header();
            }
        }
        let (named, held) = data_with_names(&words, machine);
        let made = self.spaces.finish(machine, &named, &held);
        let (made, more_ties) = self.with_room(made)?;
        let machine = &mut self.machine;
        blank_linkers_variables(machine);
        let (mut items, mut ties) =
            self.pieces.finish(kernel, machine, &mut self.sources.registry, !kernel.is_turnkey());
        let symbols = self.pieces.symbols(kernel, machine);
        items.extend(made);
        ties.extend(more_ties);
        self.dictionary.entries().iter().for_each(|entry| describe(entry, &named, &self.machine, &mut items));

        let zero_page = board.zero_page.start.into()..board.zero_page.end() as usize;
        let mut program = Program {
            extras: Extras::All,
            strip: kernel.is_turnkey(),
            cartridge: self.options.cartridge,
            counts: self.options.counts.clone(),
            bare: self.options.bare,
            optimize: self.options.optimize,
            ram_end: board.ram.end(),
            heap_end: self.spaces.free_ram.1,
            registers: (self.registers.start, self.registers.end),
            loose: self.spaces.loose_bytes(&self.machine, zero_page, board.ram.end() as usize),
            labels: [self.pieces.labels(kernel, self.registers.end), self.units.labels()].concat(),
            files: self.sources.registry.files.clone(),
            items,
            ties,
            words,
            entry,
            symbols,
        };
        if self.options.strip || self.is_small() || self.options.optimize == Optimize::Size {
            program.keep_only(Extras::Guards);
        }
        Ok(program)
    }

    fn list_modules(&mut self) -> Result<(), Failure> {
        let holder = self.dictionary.system_word(MODULE_LIST).filter(|_| !self.platform.kernel.is_turnkey());
        let Some(data) = holder.map(|entry| entry.word.data[Space::Ram as usize]) else { return Ok(()) };
        let list = modules::list(self.platform.system, &self.sources);
        let length = Cell::from(list.len() as u16);
        let start = self.spaces.add_system_bytes(&mut self.machine, "the list of modules", list);
        let (cells, storage) = ([length, self.with_room(start)?], self.machine.memory.window(data).storage);
        self.machine.memory.set_all(storage, cells.into_iter().flat_map(Cell::bytes));
        Ok(())
    }

    fn set_entry(&mut self, name: &str) -> Result<Address, Failure> {
        let nt = self.look_up(name)?;
        let entry = nt.and_then(|nt| self.dictionary.named(name).find(|entry| entry.has_header(nt)));
        let Some(header) = entry.and_then(|entry| entry.stored(&self.machine)) else {
            let error = Diagnostic::error(format!("the entry word `{name}` is not defined"));
            return Err(self.scene().suggest_word(error, name).into());
        };
        if header.flags(&self.machine) & COMPILE_ONLY != 0 {
            return Err(
                Diagnostic::error(format!("the entry word `{name}` works only inside a definition")).into()
            );
        }
        let token = header.xt(&self.machine);
        self.machine.set_cell(self.machine.at.start, token);
        Ok(self.machine.token(token))
    }
}

/// What these are to hold depends on where the linker puts things.
fn blank_linkers_variables(machine: &mut Machine) {
    let at = machine.at;
    [at.dp, at.dp_fence, at.latest].into_iter().for_each(|variable| machine.set_cell(variable, 0));
    for half in [at.bucket_lo, at.bucket_hi] {
        machine.memory.set_all(half.into(), (0..at.buckets).map(|_| 0));
    }
}

fn words(dictionary: &Dictionary, machine: &mut Machine) -> Vec<Word> {
    let patched = machine.memory.patched_items();
    let word = |entry: &Entry| {
        let (code, token) = (entry.word.code, entry.stored(machine).map(|header| header.xt(machine)));
        let kind = machine.memory.byte(machine.memory.window(code).storage - 1).value & KIND;
        Word {
            token: token.map_or(code.at(0), |token| machine.token(token)),
            header: entry.header(machine),
            kind_is_set: !entry.is_kernel && kind != entry.kind,
            patched: patched.contains(&code),
            ..entry.word.clone()
        }
    };
    dictionary.entries().iter().map(word).collect()
}

/// The data that a word stands for, and the data whose start is the value of a constant.
fn data_with_names(words: &[Word], machine: &mut Machine) -> (HashSet<Id>, HashSet<Id>) {
    let (mut named, mut held) = (HashSet::new(), HashSet::new());
    for word in words.iter().filter(|word| word.parts.is_empty() && !word.data.is_empty()) {
        let code = *machine.memory.window(word.code);
        let references = machine.references(code.storage..code.storage + usize::from(word.size));
        named.extend(word.data.iter().filter(|id| references.iter().any(|own| own.number.from.contains(id))));
        let value = machine.pushed_by(Cell::pointer(word.code, code.address));
        held.extend(
            value.and_then(|value| {
                value.item().filter(|&id| machine.memory.window(id).address == value.value)
            }),
        );
    }
    (named, held)
}

/// Gives a word's items its name and the place that was asked for it.
fn describe(entry: &Entry, named: &HashSet<Id>, machine: &Machine, items: &mut [Item]) {
    let word = &entry.word;
    let data = word.data.iter().copied().find(|id| named.contains(id));
    for id in word.data.iter().copied().chain([word.code]).chain(entry.nt.and_then(Cell::item)) {
        let Ok(index) = items.binary_search_by_key(&id, |item| item.id) else { continue };
        let item = &mut items[index];
        let is_own = !matches!(item.content, Content::Data(_)) || data == Some(id);
        item.name = if is_own { word.title().into() } else { format!("data after {}", word.title()) };
        item.place = word.place;
        if let Some((position, _)) = entry.position.filter(|_| id == data.unwrap_or(word.code)) {
            item.position = position;
        }
        // The halves of the number in a stub stand apart.
        let is_stub = item.content == Content::Definition && word.parts.is_empty();
        if is_stub
            && (word.created || item.prefix.last().is_some_and(|traits| traits & KIND == LITERAL))
            && item.size() > 3
        {
            let storage = machine.memory.window(id).storage;
            let number = machine.number(Cell::of([1, 3].map(|offset| machine.memory.byte(storage + offset))));
            item.references.retain(|reference| reference.at > 3);
            item.references.insert(0, Reference { at: 1, size: 3, number, weak: false });
        }
    }
}
