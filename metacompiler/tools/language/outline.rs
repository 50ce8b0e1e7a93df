//! A survey of the source in, its words and their uses as the server wants them out.

use std::collections::{HashMap, HashSet};

use super::findings::{Definition, Depth, File, Findings, Spot};
use crate::foundations::text::{Span, canonical};
use crate::stage1::Survey;
use crate::stage1::program::{self, Place, Word};
use crate::stage2::Inferred;
use crate::stage2::debuginfo::{self, DebugInfo};
use crate::target::system::glossary;

pub fn of(survey: &Survey, inferred: &[Inferred]) -> Findings {
    let files = Vec::from_iter(survey.files.iter().map(file));
    // A file that is named in two ways is still one.
    let first = Vec::from_iter(files.iter().map(|file| files.iter().position(|other| other == file)));
    let spot =
        |place: Place| Some(Spot::of((*first.get(place.file as usize)?)?, &place.span(&survey.files)?));
    let mut parts: HashMap<_, Vec<_>> = HashMap::new();
    inferred.iter().for_each(|part| parts.entry(part.xt.item).or_default().push(part));
    let definition = |word: &Word| {
        let parts = parts.get(&word.code).map_or(&[][..], Vec::as_slice);
        let (stack_comment, summary) = comments(word, word.place.and_then(|place| place.span(&survey.files)));
        Definition {
            name: word.name.clone(),
            at: word.place.and_then(spot),
            is_systems: word.system,
            is_colon: !word.parts.is_empty() || word.system && word.data.is_empty(),
            effect: parts.iter().find(|part| part.xt.offset == 0).and_then(|part| part.effect),
            depths: parts
                .iter()
                .flat_map(|part| depths(part))
                .filter_map(|(at, depth)| Some((spot(at)?, depth)))
                .collect(),
            stack_comment,
            summary,
            ..Definition::default()
        }
    };
    let indices: HashMap<_, _> = survey
        .words
        .iter()
        .enumerate()
        .map(|(index, word)| ((word.name.as_str(), word.place), index))
        .collect();
    let words = Vec::from_iter(survey.words.iter().map(definition));
    let defined: HashSet<_> = words.iter().filter_map(|word| word.at).collect();
    let mut uses = Vec::from_iter(survey.uses.iter().filter_map(|used| {
        let index =
            used.word.as_ref().and_then(|(name, place)| indices.get(&(name.as_str(), *place)).copied());
        // Defining a name may look it up.
        Some((spot(used.place).filter(|at| !defined.contains(at))?, index))
    }));
    uses.sort();
    uses.dedup();
    Findings { files, words, uses, ..Findings::default() }
}

fn file(program::File { source, system, .. }: &program::File) -> File {
    match system {
        true => File::System(source.name().into()),
        false => File::User(canonical(source.name().as_ref()), source.text().into()),
    }
}

fn depths(part: &Inferred) -> impl Iterator<Item = (Place, Depth)> {
    part.heights.iter().map(|&(place, height)| {
        let depth = match (height, part.effect) {
            (Some(height), Some((takes, _))) => Depth::Cells(height.saturating_add_unsigned(takes)),
            (Some(height), None) => Depth::Change(height),
            (None, _) => Depth::Unknown,
        };
        (place, depth)
    })
}

/// The stack comment after the name, and the comment lines above it. The system's words have theirs in the glossary.
fn comments(word: &Word, name: Option<Span>) -> (String, String) {
    if let Some(entry) = glossary::find(&word.name).next().filter(|_| word.system) {
        return (entry.stack.clone(), entry.summary.clone());
    }
    let Some(name) = name else { return Default::default() };
    let (source, line) = (name.source(), name.line() - 1);
    let text = |line| source.line_range(line).map_or("", |range| &source.text()[range]);
    let rest = source.text()[name.bytes().end..].lines().next().unwrap_or_default().trim_start();
    let stack = rest
        .split_inclusive(')')
        .next()
        .filter(|comment| comment.starts_with("( ") && comment.contains("--"));
    let mut above = Vec::from_iter((0..line).rev().map_while(|line| text(line).strip_prefix("\\ ")));
    above.reverse();
    let beside = rest.split_once("\\ ").map(|(_, comment)| comment).filter(|_| above.is_empty());
    (stack.unwrap_or_default().into(), beside.map_or(above.join(" "), str::to_owned))
}

/// Gives each word its size in a linked image.
pub fn add_sizes(findings: &mut Findings, info: &DebugInfo) {
    let file_of = |file: &debuginfo::File| match file.system {
        true => findings.files.iter().position(|own| matches!(own, File::System(name) if *name == file.name)),
        false => findings.index_of(&canonical(file.name.as_ref())),
    };
    let files = Vec::from_iter(info.files.iter().map(file_of));
    let linked: HashMap<_, _> = info
        .words
        .iter()
        .filter_map(|word| Some(((word.name.as_str(), files[word.place?.file]?, word.place?.line - 1), word)))
        .collect();
    for word in &mut findings.words {
        let found = word.at.and_then(|at| linked.get(&(word.name.as_str(), at.file, at.line)).copied());
        let size = found.map(|own| (own.size, own.data.map_or(0, |(_, size)| size)));
        word.description = match (found, size) {
            (Some(_), Some((0, 0))) if word.is_colon => "inlined wherever it is used".into(),
            (Some(own), _) => own.description(),
            (None, _) if word.is_systems => "no code of its own in this image".into(),
            (None, _) => "not in the image".into(),
        };
        word.size = Some(size.unwrap_or_default());
    }
}
