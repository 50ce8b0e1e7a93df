//! An address in, the name that a listing gives it out.

use std::collections::BTreeMap;

use super::{DebugInfo, Kind};

/// The halves of the data stack. Code indexes them from a little below as well.
const STACK_HALVES: [&str; 2] = ["lo", "hi"];
const STACK_REACH: u16 = 12;
/// The zero page that optimised code uses, whose bytes are called r0, r1 and so on.
const REGISTERS: &str = "registers";

pub struct Names<'a> {
    /// Where words and kernel routines start. A word hides a label.
    code: BTreeMap<u16, String>,
    /// The name and size of each variable and each word's data.
    data: BTreeMap<u16, (&'a str, u16)>,
    stack: Vec<(&'a str, u16)>,
}

impl<'a> Names<'a> {
    pub fn new(info: &'a DebugInfo) -> Self {
        let mut names = Self { code: BTreeMap::new(), data: BTreeMap::new(), stack: Vec::new() };
        for label in &info.labels {
            match label.size {
                _ if STACK_HALVES.contains(&label.name.as_str()) => {
                    names.stack.push((&label.name, label.address));
                }
                0 => _ = names.code.entry(label.address).or_insert_with(|| label.name.clone()),
                size => _ = names.data.insert(label.address, (&label.name, size)),
            }
        }
        // The stack checks are a row of entry points with one label.
        if let [Some(first), Some(size), Some(most)] =
            ["need_0", "NEED_SIZE", "TAKES"].map(|name| info.symbol(name))
        {
            let entry = |cells: u16| (first.wrapping_add(cells.wrapping_mul(size)), format!("need_{cells}"));
            names.code.extend((0..=most).map(entry));
        }
        for word in info.words.iter().filter(|word| word.kind != Kind::Synonym) {
            names.code.insert(word.address, word.name.clone());
            let later_parts = word.parts.iter().skip(1);
            names.code.extend(later_parts.map(|part| (part.address, format!("{}.does", word.name))));
            if let Some((address, 1..)) = word.data {
                names.code.remove(&address);
            }
            names.data.extend(word.data.map(|(address, size)| (address, (word.name.as_str(), size))));
        }
        names
    }

    /// Names code that the build did not make.
    pub fn add(&mut self, address: u16, name: &str) {
        self.code.insert(address, name.to_owned());
    }

    /// The word, part of a word or routine that starts here.
    pub fn code_at(&self, address: u16) -> Option<&str> {
        self.code.get(&address).map(String::as_str)
    }

    /// The same, or else a variable with any offset into it.
    pub fn of(&self, address: u16) -> Option<String> {
        let offset_from = |name: &str, start: u16| match i32::from(address) - i32::from(start) {
            offset if name == REGISTERS && start < 0x100 => format!("r{offset}"),
            0 => name.to_owned(),
            offset => format!("{name}{offset:+}"),
        };
        let data = self.data.range(..=address).next_back();
        let data = data.filter(|&(start, &(_, size))| address - start < size);
        let data = data.map(|(&start, &(name, _))| (name, start));
        let stack = self.stack.iter().copied().find(|(_, start)| address.abs_diff(*start) <= STACK_REACH);
        let variable = stack.or(data).map(|(name, start)| offset_from(name, start));
        self.code_at(address).map(str::to_owned).or(variable)
    }
}
