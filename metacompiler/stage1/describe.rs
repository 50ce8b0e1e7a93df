//! The host's dictionary and the kernel's assembly in, the debug information out.

use std::collections::{BTreeMap, HashMap};
use std::ops::Range;
use std::sync::Arc;

use super::dictionary::Entry;
use super::hooks::{Resume, Served};
use super::origins::Mark;
use super::spaces::Fill;
use super::{Host, Optimize};
use crate::foundations::isa;
use crate::foundations::isa::named::JMP_INDIRECT;
use crate::foundations::text::{Source, Span};
use crate::stage2::debuginfo::{DebugInfo, File, Generator, Inlined, Kind, Label, Line, Part, Place, Word};
use crate::stage2::optimizer::library;
use crate::stage2::optimizer::record::Xt;

/// The bytes that stand before the code after a DOES>.
const PART_PREFIX: u16 = 2;
/// Where a created word holds the address that it jumps to.
const STUB_TARGET: u16 = 5;
const RAM_SEGMENTS: [&str; 4] = ["ZEROPAGE", "ZPDATA", "BSS", "DATA"];

/// The files of a build, each once however often it was read.
#[derive(Default)]
struct Files {
    files: Vec<File>,
    indices: HashMap<*const Source, usize>,
}

impl Files {
    fn index(&mut self, source: &Arc<Source>, system: bool) -> usize {
        *self.indices.entry(Arc::as_ptr(source)).or_insert_with(|| {
            let file = File::new(source, system);
            self.files.iter().position(|other| *other == file).unwrap_or_else(|| {
                self.files.push(file);
                self.files.len() - 1
            })
        })
    }

    fn place(&mut self, span: &Span) -> Place {
        let length = span.source().text()[span.bytes()].chars().count();
        Place { file: self.index(span.source(), true), line: span.line(), column: span.column(), length }
    }
}

impl Host<'_> {
    pub(super) fn note_created(&mut self) -> Served {
        self.dictionary.last_mut().into_iter().for_each(|entry| entry.created = true);
        Ok(Resume::Proceed)
    }

    pub(super) fn describe(&self) -> DebugInfo {
        let mut files = Files::default();
        for (source, system) in self.platform.kernel.sources.iter().chain(&self.places.files) {
            files.index(source, *system);
        }
        let words: Vec<_> =
            self.extents().map(|(entry, after)| self.word(entry, after, &mut files)).collect();
        let with_code = words.iter().enumerate().filter(|(_, word)| word.kind != Kind::Synonym);
        let owners: HashMap<_, _> = with_code
            .flat_map(|(index, word)| stretches(word).into_iter().map(move |code| (Xt(code.start), index)))
            .collect();
        let mut lines = self.kernel_lines(&mut files);
        for (entry, word) in self.dictionary.entries().iter().zip(&words) {
            for code in stretches(word).into_iter().filter(|_| word.kind != Kind::Kernel) {
                lines.extend(lines_of(entry, code, &owners, &mut files));
            }
        }
        lines.sort_by_key(|line| line.address);
        // Source that moves HERE back can lay one word over another.
        lines.dedup_by(|later, earlier| later.range().start < earlier.range().end);
        DebugInfo {
            files: files.files,
            words,
            labels: self.labels(),
            constants: self.constants(),
            lines,
            kept: Vec::new(),
        }
    }

    fn word(&self, entry: &Entry, after: Fill, files: &mut Files) -> Word {
        let in_ram = (entry.before.ram, after.ram.saturating_sub(entry.before.ram));
        let in_rom = (entry.code.end, after.rom.saturating_sub(entry.code.end.max(entry.before.rom)));
        let ends = entry.parts.iter().skip(1).map(|(xt, _)| xt.0 - PART_PREFIX).chain([entry.code.end]);
        let parts = entry.parts.iter().zip(ends).map(|((xt, outcome), end)| Part {
            address: xt.0,
            size: end.saturating_sub(xt.0),
            generator: match outcome.generator {
                Optimize::None => Generator::Resident,
                Optimize::Speed => Generator::Speed,
                Optimize::Size if outcome.threaded_calls.is_some() => Generator::Threaded,
                Optimize::Size => Generator::Compact,
            },
        });
        let address = self.token_of(entry);
        Word {
            name: entry.title().to_owned(),
            kind: if address == entry.code.start { self.kind(entry) } else { Kind::Synonym },
            address,
            size: entry.code.len() as u16,
            data: [in_ram, in_rom].into_iter().find(|&(_, size)| size > 0),
            parts: parts.collect(),
            private: entry.private,
            system: entry.system,
            place: entry.span.as_ref().map(|span| files.place(span)),
        }
    }

    fn kind(&self, entry: &Entry) -> Kind {
        let xt = entry.code.start;
        match self.words().kind(Xt(xt)) {
            _ if entry.is_kernel() => Kind::Kernel,
            _ if !entry.parts.is_empty() => Kind::Colon,
            _ if entry.created => {
                let target = self.target.cell(xt.wrapping_add(STUB_TARGET));
                Kind::Created { does: Some(target).filter(|&target| !self.is_kernel_code(target)) }
            }
            library::Kind::Literal => Kind::Constant,
            library::Kind::Value => Kind::Value,
            _ if self.target.peek(xt) == JMP_INDIRECT && self.target.cell(xt + 1) == entry.before.ram => {
                Kind::Deferred
            }
            _ => Kind::Code,
        }
    }

    fn is_kernel_code(&self, address: u16) -> bool {
        self.platform.kernel.assembly.instructions().contains_key(&address)
    }

    fn kernel_lines(&self, files: &mut Files) -> Vec<Line> {
        let lines = self.platform.kernel.assembly.instructions().iter().map(|(&address, span)| {
            let instruction = isa::decode(self.platform.board.cpu, self.target.peek(address));
            let size = 1 + instruction.map_or(0, |(_, mode)| mode.operand_size() as u16);
            Line { address, size, place: files.place(span), inlined: None }
        });
        lines.collect()
    }

    fn constants(&self) -> BTreeMap<String, u16> {
        let symbols = self.platform.kernel.assembly.symbols().iter().filter(|(_, symbol)| !symbol.is_label);
        symbols.filter_map(|(name, symbol)| Some((name.clone(), symbol.value.try_into().ok()?))).collect()
    }

    /// A variable reaches to the next. Of several names for one, the last in the source has the size.
    fn labels(&self) -> Vec<Label> {
        let kernel = self.platform.kernel;
        let mut symbols: Vec<_> = (kernel.assembly.symbols().iter())
            .filter(|(name, _)| !name.starts_with("end_of_"))
            .filter(|(_, symbol)| symbol.is_label && symbol.segment != Some("NAMES"))
            .filter_map(|(name, symbol)| Some((u16::try_from(symbol.value).ok()?, name, symbol)))
            .collect();
        symbols.sort_by_key(|(address, _, symbol)| (*address, symbol.span.bytes().start));
        let labels = symbols.iter().enumerate().map(|(index, &(address, name, symbol))| {
            let in_ram = symbol.segment.filter(|segment| RAM_SEGMENTS.contains(segment));
            let end = in_ram.and_then(|segment| kernel.segment(segment)).map(|segment| segment.end() as u16);
            let next = symbols.get(index + 1).map_or(u16::MAX, |next| next.0);
            let end = if name == "registers" { Some(self.runtime.registers.end) } else { end };
            Label { name: name.clone(), address, size: end.map_or(0, |end| end.min(next) - address) }
        });
        labels.collect()
    }
}

/// The stretches of a word that hold code.
fn stretches(word: &Word) -> Vec<Range<u16>> {
    let mut sizes: Vec<_> = word.parts.iter().map(|part| (part.address, part.size)).collect();
    if sizes.is_empty() {
        sizes.push((word.address, word.size));
    }
    sizes.into_iter().map(|(start, size)| start..start.saturating_add(size)).collect()
}

/// Code that no mark accounts for belongs to the word's name.
fn lines_of(entry: &Entry, code: Range<u16>, owners: &HashMap<Xt, usize>, files: &mut Files) -> Vec<Line> {
    let opening = Mark { address: code.start, span: None, inlined: None };
    let marks = || std::iter::once(&opening).chain(&entry.marks);
    let clipped = |mark: &Mark| mark.address.clamp(code.start, code.end);
    let mut lines: Vec<Line> = Vec::new();
    for (mark, end) in marks().zip(marks().skip(1).map(clipped).chain([code.end])) {
        let (address, span) = (clipped(mark), mark.span.as_ref().or(entry.span.as_ref()));
        let Some(span) = span.filter(|_| address < end) else { continue };
        let inlined = mark.inlined.as_ref().and_then(|inlined| {
            Some(Inlined { word: *owners.get(&inlined.word)?, call: files.place(inlined.call.as_ref()?) })
        });
        let line = Line { address, size: end - address, place: files.place(span), inlined };
        match lines.last_mut().filter(|last| (last.place, last.inlined) == (line.place, line.inlined)) {
            Some(last) => last.size = end - last.address,
            None => lines.push(line),
        }
    }
    lines
}
