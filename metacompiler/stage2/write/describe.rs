//! A layout in, the debug information out.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::ops::Range;

use crate::foundations::isa::named::JMP_INDIRECT;
use crate::stage1::program::{self, Content, Id, Item, Mark, Program};
use crate::stage2::code::{Choice, Form};
use crate::stage2::debuginfo::{DebugInfo, File, Generator, Inlined, Kind, Label, Line, Part, Place, Word};
use crate::stage2::layout::Layout;
use crate::target::system::word::{KIND, LITERAL, SHORT_PREFIX, STUB_TARGET, VALUE};

pub fn describe(layout: &Layout) -> DebugInfo {
    let program = layout.setting.program;
    let choices: HashMap<Id, &Choice> =
        layout.selection.choices.iter().map(|choice| (choice.item.id, choice)).collect();
    let marks: HashMap<Id, Vec<Mark>> = program
        .words
        .iter()
        .filter_map(|word| Some((word.code, marks(word, choices.get(&word.code)?))))
        .collect();
    let inlined: BTreeSet<Id> =
        marks.values().flatten().filter_map(|mark| Some(mark.inlined?.word.item)).collect();
    // A word that has been inlined, or whose data is in use, stays without code.
    let (mut words, mut indices) = (Vec::new(), HashMap::new());
    for own in &program.words {
        let (word, choice) = (word(layout, own, choices.get(&own.code).copied()), choices.get(&own.code));
        let names_code = own.is_synonym() && !program.strip && choices.contains_key(&own.token.item);
        let names_data = word.data.is_some() && (!own.system || own.created && !program.strip);
        if choice.is_some() || names_code || names_data || inlined.contains(&own.code) {
            indices.insert(own.code, words.len());
            words.push(word);
        }
    }
    let mut lines = Vec::new();
    for item in program.items.iter().filter(|item| layout.addresses.contains_key(&item.id)) {
        let line = |&(offset, size, at): &(u16, u8, program::Place)| {
            Some(Line {
                address: layout.address(item.id.at(offset)),
                size: size.into(),
                place: place(program, at)?,
                inlined: None,
            })
        };
        lines.extend(item.lines.iter().filter_map(line));
        if let (Content::Definition, Some(own), Some(marks)) =
            (item.content, program.word(item.id), marks.get(&item.id))
        {
            let start = layout.address(item.id.at(0));
            let stretches = stretches(&words[indices[&item.id]]).into_iter();
            lines.extend(stretches.flat_map(|code| lines_of(program, (own, start, marks), code, &indices)));
        }
    }
    lines.sort_by_key(|line| line.address);
    let file = |file: &program::File| File { sha256: file.sha256, ..File::new(&file.source, file.system) };
    DebugInfo {
        files: program.files.iter().map(file).collect(),
        words,
        labels: labels(layout),
        constants: constants(program),
        lines,
        kept: if program.strip { keepers(layout) } else { Vec::new() },
    }
}

fn place(program: &Program, place: program::Place) -> Option<Place> {
    let span = program.span(Some(place))?;
    Some(Place {
        file: place.file as usize,
        line: span.line(),
        column: span.column(),
        length: span.text().chars().count(),
    })
}

/// Each part that is kept: its offset, its size and what made it.
pub fn parts(word: &program::Word, choice: &Choice) -> Vec<(u16, u16, Generator)> {
    let end = choice.resident.start.saturating_add(choice.size() as u16);
    let ends = word.parts.iter().skip(1).map(|part| part.offset - SHORT_PREFIX).chain([end]);
    let parts = word.parts.iter().zip(ends).filter(|(part, _)| part.offset >= choice.resident.start);
    let generator = |offset: u16| match choice.form {
        _ if choice.code.is_none() || offset < choice.resident.end => Generator::Resident,
        _ if choice.is_threaded() => Generator::Threaded,
        Form::Small => Generator::Compact,
        _ => Generator::Speed,
    };
    parts.map(|(part, end)| (part.offset, end.saturating_sub(part.offset), generator(part.offset))).collect()
}

fn word(layout: &Layout, word: &program::Word, choice: Option<&Choice>) -> Word {
    let program = layout.setting.program;
    let at = |offset| layout.address(word.code.at(offset));
    let data = word
        .data
        .iter()
        .rev()
        .filter_map(|&id| Some((*layout.addresses.get(&id)?, program.item(id)?.size() as u16)));
    let parts = choice.map(|choice| parts(word, choice)).unwrap_or_default();
    let (address, size) = match choice {
        _ if word.is_synonym() => (layout.address(word.token), 0),
        Some(choice) if choice.item.content == Content::Routine => (at(0), kernel_size(layout, word)),
        Some(choice) => (at(choice.resident.start), choice.size() as u16),
        None => (0, 0),
    };
    Word {
        name: word.title().to_owned(),
        kind: program
            .item(word.code)
            .filter(|_| !word.is_synonym())
            .map_or(Kind::Synonym, |item| kind(layout, word, item)),
        address,
        size,
        data: data.into_iter().find(|&(_, size)| size > 0),
        parts: parts
            .into_iter()
            .map(|(offset, size, generator)| Part { address: at(offset), size, generator })
            .collect(),
        private: word.private,
        system: word.system,
        place: word.place.and_then(|own| place(program, own)),
    }
}

/// A word of the kernel may be several pieces, of which a stripped image has only some.
fn kernel_size(layout: &Layout, word: &program::Word) -> u16 {
    let (start, mut size) = (layout.address(word.code.at(0)), 0u16);
    for item in layout.setting.program.between((word.code, Id(u32::MAX))) {
        if size >= word.size || layout.addresses.get(&item.id) != Some(&start.wrapping_add(size)) {
            break;
        }
        size = size.saturating_add(item.size() as u16);
    }
    size.min(word.size)
}

fn kind(layout: &Layout, word: &program::Word, item: &Item) -> Kind {
    let program = layout.setting.program;
    let target = |at| program.address(&item.references.iter().find(|reference| reference.at == at)?.number);
    match item.prefix.last().map_or(0, |traits| traits & KIND) {
        _ if item.content == Content::Routine => Kind::Kernel,
        _ if !word.parts.is_empty() => Kind::Colon,
        _ if word.created => {
            let does = target(STUB_TARGET)
                .filter(|does| program.item(does.item).is_some_and(|own| own.content == Content::Definition));
            Kind::Created {
                does: does
                    .filter(|does| layout.addresses.contains_key(&does.item))
                    .map(|does| layout.address(does)),
            }
        }
        LITERAL => Kind::Constant,
        VALUE => Kind::Value,
        _ if item.bytes.first() == Some(&JMP_INDIRECT)
            && target(1).is_some_and(|cell| word.data.contains(&cell.item)) =>
        {
            Kind::Deferred
        }
        _ => Kind::Code,
    }
}

/// Those of the resident code that is kept, and then those of what replaces the rest.
fn marks(word: &program::Word, choice: &Choice) -> Vec<Mark> {
    let Some(code) = &choice.code else { return word.marks.clone() };
    let start = choice.resident.end;
    let resident = word.marks.iter().copied().filter(|mark| mark.offset < start);
    let made = code.marks.iter().map(|mark| Mark { offset: start.saturating_add(mark.offset), ..*mark });
    resident.chain([Mark { offset: start, place: None, inlined: None }]).chain(made).collect()
}

/// The stretches of a word that hold code.
fn stretches(word: &Word) -> Vec<Range<u16>> {
    let mut sizes: Vec<_> = word.parts.iter().map(|part| (part.address, part.size)).collect();
    if sizes.is_empty() {
        sizes.push((word.address, word.size));
    }
    sizes.into_iter().map(|(start, size)| start..start.saturating_add(size)).collect()
}

/// Code that no mark accounts for belongs to the word's name. The marks count from `start`.
fn lines_of(
    program: &Program,
    (word, start, marks): (&program::Word, u16, &[Mark]),
    code: Range<u16>,
    indices: &HashMap<Id, usize>,
) -> Vec<Line> {
    let opening = Mark { offset: 0, place: None, inlined: None };
    let marks = || std::iter::once(&opening).chain(marks);
    let first = code.start.wrapping_sub(start);
    let clipped = |mark: &Mark| code.start + mark.offset.saturating_sub(first).min(code.end - code.start);
    let mut lines: Vec<Line> = Vec::new();
    for (mark, end) in marks().zip(marks().skip(1).map(clipped).chain([code.end])) {
        let address = clipped(mark);
        let Some(own) =
            mark.place.or(word.place).filter(|_| address < end).and_then(|own| place(program, own))
        else {
            continue;
        };
        let inlined = mark.inlined.and_then(|inlined| {
            Some(Inlined { word: *indices.get(&inlined.word.item)?, call: place(program, inlined.call?)? })
        });
        let line = Line { address, size: end - address, place: own, inlined };
        match lines.last_mut().filter(|last| (last.place, last.inlined) == (line.place, line.inlined)) {
            Some(last) => last.size = end - last.address,
            None => lines.push(line),
        }
    }
    lines
}

fn labels(layout: &Layout) -> Vec<Label> {
    let kept = layout
        .setting
        .program
        .labels
        .iter()
        .filter(|label| label.at.item == Id::NONE || layout.addresses.contains_key(&label.at.item));
    let mut labels: Vec<_> = kept
        .map(|label| Label { name: label.name.clone(), address: layout.address(label.at), size: label.size })
        .collect();
    labels.sort_by_key(|label| label.address);
    labels
}

fn constants(program: &Program) -> BTreeMap<String, u16> {
    let labels: BTreeSet<&String> = program.labels.iter().map(|label| &label.name).collect();
    program
        .symbols
        .iter()
        .filter(|(name, _)| !labels.contains(name))
        .map(|(name, number)| (name.clone(), number.value))
        .collect()
}

/// By name: each word and routine that is kept, and the one that keeps it, if it is no root.
fn keepers(layout: &Layout) -> Vec<(String, Option<String>)> {
    let (program, reach) = (layout.setting.program, layout.setting.reach);
    let name = |id: Id| Some(program.item(id)?.name.clone()).filter(|name| !name.is_empty());
    // What only generated code needs is in no record.
    let keeper = |id: &Id| reach.keepers.get(id).or(layout.selection.keepers.get(id)).copied().flatten();
    let is_used = |id: &Id| {
        layout.addresses.contains_key(id)
            || program.item(*id).is_some_and(|item| item.content == Content::Definition)
    };
    let ids: BTreeSet<Id> =
        reach.keepers.keys().chain(layout.selection.keepers.keys()).copied().filter(is_used).collect();
    let mut paths: Vec<Vec<Id>> =
        ids.into_iter().map(|id| std::iter::successors(Some(id), keeper).take(64).collect()).collect();
    paths.sort_by_key(Vec::len);
    let mut reasons = BTreeMap::new();
    for path in paths {
        let mut names = path.into_iter().filter_map(name);
        if let Some(own) = names.next() {
            let keeper = names.find(|other| *other != own);
            reasons.entry(own).or_insert(keeper);
        }
    }
    reasons.into_iter().collect()
}
