//! An image's debug information, indexed so that a question about an address costs one look-up.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use super::typed::{Compiler, Hook};
use super::{bytes_of, is_recurse};
use crate::foundations::isa::Cpu;
use crate::foundations::text::Source;
use crate::stage2::debuginfo::{DebugInfo, Kind, Label, Line, Part, Place, Word};

/// What may be true of an address.
const ASSEMBLY: u8 = 1;
const USERS: u8 = 2;
const FORTH: u8 = 4;
const INNER_INTERPRETER: u8 = 8;
const WORD_ENTRY: u8 = 16;
const LABEL: u8 = 32;
const HOOK: u8 = 64;
const RECURSION: u8 = 128;

/// The routines of kernel/thread.s, beside those whose names start with `thread_`.
const THREADING: [&str; 6] = ["dolist", "next", "exit_thread", "jump_to_tmp", "move_back", "advance_thread"];

/// Whose code it is, from the lowest level to the highest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Author {
    /// The kernel's assembly, or code of which nothing is known.
    Machine,
    System,
    User,
}

/// Where the inner interpreter is entered, where it reads a token, and its pointer.
#[derive(Clone, Copy)]
pub struct Threading {
    pub dolist: u16,
    pub next: u16,
    pub ip: u16,
}

/// Inlined words, outermost first: each one's index, and the place that it is at.
type Chain = Vec<(usize, Option<Place>)>;

pub struct Program {
    pub info: DebugInfo,
    pub cpu: Cpu,
    pub sources: Vec<Arc<Source>>,
    pub(super) threading: Option<Threading>,
    /// Where kernel/deep.s empties the return stack, and where it fills it again.
    pub(super) splitting: Option<[u16; 2]>,
    /// Present if the image can define words.
    pub(super) compiler: Option<Compiler>,
    uncaught: Option<u16>,
    facts: Box<[u8; 0x1_0000]>,
    /// Indices into `info.words`, by address.
    words: BTreeMap<u16, usize>,
    /// By the address of a line of inlined code.
    chains: HashMap<u16, Chain>,
}

impl Program {
    pub fn new(info: DebugInfo, cpu: Cpu) -> Self {
        let with_code =
            info.words.iter().enumerate().filter(|(_, word)| word.kind != Kind::Synonym && word.size > 0);
        let threading = || {
            Some(Threading {
                dolist: info.symbol("dolist")?,
                next: info.symbol("next")?,
                ip: info.symbol("ip")?,
            })
        };
        let mut program = Self {
            cpu,
            sources: info.files.iter().map(|file| Source::new(&file.name, &file.text)).collect(),
            threading: threading().filter(|_| !info.words.is_empty()),
            splitting: info.symbol("empty_returns").zip(info.symbol("refill_returns")).map(Into::into),
            compiler: Compiler::of(&info),
            uncaught: info.symbol("host_uncaught").filter(|_| !info.words.is_empty()),
            facts: Box::new([0; 0x1_0000]),
            words: with_code.map(|(index, word)| (word.address, index)).collect(),
            chains: HashMap::new(),
            info,
        };
        let inlined = program.info.lines.iter().filter(|line| line.inlined.is_some());
        program.chains = inlined.map(|line| (line.address, program.chain(line))).collect();
        program.gather_facts();
        program
    }

    fn gather_facts(&mut self) {
        let is_recursion = |line: &&Line| line.inlined.is_none() && is_recurse(self.token(line.place));
        let recursions: Vec<_> = self.info.lines.iter().filter(is_recursion).map(Line::range).collect();
        let (info, facts) = (&self.info, &mut self.facts);
        let mut add = |range: Range<u32>, fact: u8| {
            facts
                .iter_mut()
                .take(range.end as usize)
                .skip(range.start as usize)
                .for_each(|facts| *facts |= fact);
        };
        recursions.into_iter().for_each(|code| add(code, RECURSION));
        let from = |address: u16, size: u16| address.into()..u32::from(address) + u32::from(size);
        for line in info.assembly_lines() {
            add(line.range(), ASSEMBLY);
        }
        for word in self.words.values().map(|&index| &info.words[index]) {
            add(from(word.address, 1), WORD_ENTRY);
            word.parts.iter().for_each(|part| add(from(part.address, 1), WORD_ENTRY));
            if word.kind != Kind::Kernel {
                add(from(word.address, word.size), if word.system { FORTH } else { FORTH | USERS });
            }
        }
        for (index, label) in info.labels.iter().enumerate() {
            add(from(label.address, 1), LABEL);
            let is_threading = label.name.starts_with("thread_") || THREADING.contains(&label.name.as_str());
            let next = info.labels[index..].iter().find(|next| next.address > label.address);
            if let Some(next) = next.filter(|_| is_threading && self.threading.is_some()) {
                add(label.address.into()..next.address.into(), INNER_INTERPRETER);
            }
        }
        self.compiler.iter().flat_map(|compiler| &compiler.hooks).for_each(|&(at, _)| add(from(at, 1), HOOK));
        for facts in facts.iter_mut().filter(|facts| **facts & FORTH != 0) {
            *facts &= !INNER_INTERPRETER;
        }
    }

    #[inline]
    fn has(&self, address: u16, fact: u8) -> bool {
        self.facts[usize::from(address)] & fact != 0
    }

    /// Whether the symbols are Kiln's, and not bare labels.
    pub fn has_words(&self) -> bool {
        !self.words.is_empty()
    }

    /// Where the kernel gives up on an exception.
    #[inline]
    pub fn uncaught(&self) -> Option<u16> {
        self.uncaught
    }

    pub fn has_prompt(&self) -> bool {
        self.compiler.is_some()
    }

    #[inline]
    pub fn is_assembly(&self, address: u16) -> bool {
        self.has(address, ASSEMBLY)
    }

    #[inline]
    pub fn is_inner_interpreter(&self, address: u16) -> bool {
        self.has(address, INNER_INTERPRETER)
    }

    #[inline]
    pub fn is_word_entry(&self, address: u16) -> bool {
        self.has(address, WORD_ENTRY)
    }

    #[inline]
    pub(super) fn is_recursion(&self, address: u16) -> bool {
        self.has(address, RECURSION)
    }

    #[inline]
    pub fn is_label(&self, address: u16) -> bool {
        self.has(address, LABEL)
    }

    #[inline]
    pub(super) fn hook_at(&self, address: u16) -> Option<Hook> {
        let compiler = self.compiler.as_ref().filter(|_| self.has(address, HOOK))?;
        compiler.hooks.iter().find(|&&(at, _)| at == address).map(|&(_, hook)| hook)
    }

    pub fn author_of(&self, address: u16) -> Author {
        match self.facts[usize::from(address)] & (FORTH | USERS) {
            0 => Author::Machine,
            FORTH => Author::System,
            _ => Author::User,
        }
    }

    fn index_at(&self, address: u16) -> Option<usize> {
        let (&start, &index) = self.words.range(..=address).next_back()?;
        (address - start < self.info.words[index].size).then_some(index)
    }

    pub fn word_at(&self, address: u16) -> Option<&Word> {
        self.index_at(address).map(|index| &self.info.words[index])
    }

    pub fn part_at(&self, address: u16) -> Option<&Part> {
        self.word_at(address)?.parts.iter().rfind(|part| part.address <= address)
    }

    /// The newest of this name, in any letter case.
    pub fn word_named(&self, name: &str) -> Option<&Word> {
        self.info.words.iter().rfind(|word| word.name.eq_ignore_ascii_case(name))
    }

    pub fn label_named(&self, name: &str) -> Option<&Label> {
        let labels = || self.info.labels.iter();
        labels()
            .find(|label| label.name == name)
            .or(labels().find(|label| label.name.eq_ignore_ascii_case(name)))
    }

    /// The word or the label that starts here.
    pub fn name_at(&self, address: u16) -> Option<&str> {
        let word = self.words.get(&address).map(|&index| self.info.words[index].name.as_str());
        word.or_else(|| {
            self.label_before(address).filter(|(_, code)| code.start == address).map(|(name, _)| name)
        })
    }

    /// The last label at or before an address, which reaches to the next.
    fn label_before(&self, address: u16) -> Option<(&str, Range<u16>)> {
        let labels = &self.info.labels;
        let later = labels.partition_point(|label| label.address <= address);
        let start = labels[..later].last()?.address;
        let first = &labels[labels.partition_point(|label| label.address < start)];
        Some((&first.name, start..labels.get(later).map_or(u16::MAX, |label| label.address)))
    }

    pub(super) fn routine_at(&self, address: u16) -> Option<(&str, Range<u16>)> {
        /// A foreign label says nothing of what lies further on than this.
        const REACH: u16 = 0x200;
        let word = self.word_at(address);
        let word =
            word.map(|word| (word.name.as_str(), word.address..word.address.saturating_add(word.size)));
        let is_near = |code: &Range<u16>| match self.has_words() {
            true => self.is_assembly(address),
            false => address - code.start < REACH,
        };
        word.or_else(|| self.label_before(address).filter(|(_, code)| is_near(code)))
    }

    fn source_line(&self, file: usize, line: usize) -> Option<&str> {
        let source = self.sources.get(file)?;
        Some(&source.text()[source.line_range(line.checked_sub(1)?)?])
    }

    pub fn token(&self, place: Place) -> &str {
        let line = self.source_line(place.file, place.line).unwrap_or_default();
        &line[bytes_of(place, line)]
    }

    /// The lines of a word's own code.
    pub fn lines_of(&self, word: &Word) -> &[Line] {
        let before = |end: u32| self.info.lines.partition_point(|line| u32::from(line.address) < end);
        &self.info.lines[before(word.address.into())..before(u32::from(word.address) + u32::from(word.size))]
    }

    /// The words whose code has been inlined here, outermost first, each with the place that it is at.
    pub fn inlined_at(&self, line: &Line) -> impl Iterator<Item = (&Word, Option<Place>)> {
        let chain = line.inlined.and_then(|_| self.chains.get(&line.address));
        chain.into_iter().flatten().map(|&(index, place)| (&self.info.words[index], place))
    }

    /// A line names only the innermost. Those between are found through each one's own code.
    fn chain(&self, line: &Line) -> Chain {
        let Some(inner) = line.inlined else { return Vec::new() };
        let words = &self.info.words;
        let mut chain = Vec::new();
        let (mut call, mut holder) = (Some(inner.call), self.index_at(line.address).unwrap_or(words.len()));
        while let Some(name) = call.map(|call| self.token(call)) {
            let callee = words[..holder].iter().rposition(|word| word.name.eq_ignore_ascii_case(name));
            let Some(callee) = callee.filter(|&callee| callee > inner.word && !words[callee].system) else {
                break;
            };
            let copies = self.lines_of(&words[callee]).iter().filter(|own| own.place == line.place);
            call =
                copies.filter_map(|own| own.inlined).find(|own| own.word == inner.word).map(|own| own.call);
            chain.push((callee, call.or(words[callee].place)));
            holder = callee;
        }
        chain.push((inner.word, Some(line.place)));
        chain
    }
}
