//! A question about a place in a file in, the reply as JSON out.

use std::collections::HashSet;
use std::path::Path;

use serde_json::{Value, json};

use super::findings::{Definition, Depth, File, Spot};
use super::view::{Document, View};
use crate::foundations::text::in_bytes;

/// The protocol's numbers for a function and a variable.
const SYMBOL_KINDS: [u8; 2] = [12, 13];
const COMPLETION_KINDS: [u8; 2] = [3, 6];

pub struct Question<'a> {
    /// That of the newest build, and then that of the last one that read all the source, if that is another.
    pub views: Vec<View<'a>>,
    pub path: &'a Path,
    pub document: &'a Document,
    pub line: usize,
    pub column: usize,
}

pub fn range(Spot { line, start, end, .. }: Spot) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

fn location(view: &View, spot: Spot) -> Option<Value> {
    Some(json!({ "uri": view.uri(spot.file)?, "range": range(view.now(spot)?) }))
}

fn cells(count: impl Into<i32>) -> String {
    let count = count.into();
    format!("{count} cell{}", if count == 1 { "" } else { "s" })
}

fn kind(word: &Definition, kinds: [u8; 2]) -> u8 {
    kinds[usize::from(!word.is_colon)]
}

impl Question<'_> {
    /// The views that know most come first.
    fn fullest(&self) -> impl Iterator<Item = &View<'_>> {
        self.views.iter().rev()
    }

    /// The word at the cursor in each view. What a build has looked up there comes before a guess by its name.
    fn words(&self) -> Vec<(&View<'_>, usize)> {
        let seen = |view: &View| view.word_at(view.then(self.path, self.line, self.column)?);
        let known = Vec::from_iter(self.fullest().filter_map(|view| Some((view, seen(view)?))));
        if known.is_empty() {
            let name = self.document.name_at(self.line, self.column).map_or("", |(name, _)| name);
            return self.fullest().filter_map(|view| Some((view, view.word_named(name)?))).collect();
        }
        known.into_iter().filter_map(|(view, index)| Some((view, index?))).collect()
    }

    /// The definition around the cursor, and the stack before its next word.
    fn depth(&self, column: usize) -> Option<(&Definition, String)> {
        let (word, depth) = self.fullest().find_map(|view| {
            let cursor = view.then(self.path, self.line, column)?;
            let words = view
                .findings
                .words
                .iter()
                .filter(|word| word.at.is_some_and(|at| at.file == cursor.file && at < cursor));
            let word = words.max_by_key(|word| word.at)?;
            let later = word.depths.iter().filter(|(at, _)| at.file == cursor.file && *at >= cursor);
            Some((word, later.min_by_key(|(at, _)| *at)?.1))
        })?;
        let text = match depth {
            Depth::Cells(count) => format!("{} on the stack here", cells(count)),
            Depth::Change(count @ 0..) => format!("{} more on the stack than at the start", cells(count)),
            Depth::Change(count) => {
                format!("{} fewer on the stack than at the start", cells(count.unsigned_abs()))
            }
            Depth::Unknown => "the depth of the stack here is not fixed".into(),
        };
        Some((word, text))
    }

    pub fn hover(&self) -> Option<Value> {
        let (_, spot) = self.document.name_at(self.line, self.column)?;
        let mut paragraphs = Vec::new();
        if let Some(word) = self.words().first().map(|(view, index)| &view.findings.words[*index]) {
            paragraphs.push(format!(
                "```forth\n{}\n```",
                format!("{} {}", word.name, word.stack_comment).trim_end()
            ));
            paragraphs.push(word.summary.replace('\\', "\\\\").replace('*', "\\*").replace('<', "\\<"));
            paragraphs.extend(
                word.effect.map(|(takes, leaves)| format!("It takes {} and leaves {leaves}.", cells(takes))),
            );
            paragraphs.extend(word.size.map(|size| size_text(size) + &word.description));
        }
        paragraphs.extend(self.depth(spot.start).map(|(word, depth)| format!("In `{}`: {depth}", word.name)));
        paragraphs.retain(|paragraph| !paragraph.is_empty());
        let contents = json!({ "kind": "markdown", "value": paragraphs.join("\n\n") });
        (!paragraphs.is_empty()).then(|| json!({ "contents": contents, "range": range(spot) }))
    }

    pub fn signature(&self) -> Option<Value> {
        let (word, depth) = self.depth(self.column)?;
        let head = format!("{} {}", word.name, word.stack_comment);
        Some(json!({ "signatures": [{ "label": format!("{}: {depth}", head.trim_end()) }] }))
    }

    pub fn definition(&self) -> Option<Value> {
        let defined = |&(view, index): &(&View, usize)| location(view, view.findings.words[index].at?);
        let by_name = || {
            let (view, (name, _)) = (self.views.first()?, self.document.name_at(self.line, self.column)?);
            defined(&(view, view.word_named(name)?))
        };
        let words = self.words();
        match words.is_empty() {
            true => self.included_file(),
            // The line of its definition may be the one that is being changed.
            false => words.iter().find_map(defined).or_else(by_name),
        }
    }

    /// The file that is named at the cursor, as after `include`.
    fn included_file(&self) -> Option<Value> {
        let name = self
            .document
            .name_at(self.line, self.column)?
            .0
            .trim_end_matches('"')
            .trim_start_matches(['.', '/']);
        let is_named = |file: &File| {
            let path = match file {
                File::User(path, _) => path,
                File::System(name) => Path::new(name),
            };
            path != self.path && (path.ends_with(name) || path.ends_with(format!("{name}.fs")))
        };
        self.fullest().find_map(|view| {
            let file = view.findings.files.iter().rposition(is_named).filter(|_| !name.is_empty())?;
            Some(json!({ "uri": view.uri(file)?, "range": range(Spot::default()) }))
        })
    }

    pub fn references(&self, with_definition: bool) -> Option<Value> {
        let mut found = Vec::new();
        for (view, index) in self.words() {
            let uses = view.findings.uses.iter().filter(|(_, used)| *used == Some(index)).map(|(at, _)| *at);
            let spots = view.findings.words[index].at.filter(|_| with_definition).into_iter().chain(uses);
            found.extend(spots.filter_map(|spot| location(view, spot)));
        }
        let mut seen = HashSet::new();
        found.retain(|location| seen.insert(location.to_string()));
        Some(found.into())
    }

    /// A name may have any character in it, so each item says what it replaces.
    pub fn completion(&self) -> Option<Value> {
        let start = self.document.name_at(self.line, self.column).map_or(self.column, |(_, spot)| spot.start);
        let typed = range(Spot { file: 0, line: self.line, start, end: self.column });
        let mut seen = HashSet::new();
        let words = self.views.iter().flat_map(|view| view.findings.words.iter().rev());
        let item = |word: &Definition| {
            json!({
                "label": word.name,
                "kind": kind(word, COMPLETION_KINDS),
                "detail": word.stack_comment,
                "documentation": word.summary,
                "textEdit": { "range": typed, "newText": word.name },
            })
        };
        Some(words.filter(|word| seen.insert(word.name.to_lowercase())).map(item).collect())
    }

    /// Those of this file, in order.
    fn defined(&self) -> Vec<(&Definition, Spot)> {
        let mut seen = HashSet::new();
        let all = self
            .fullest()
            .filter_map(|view| Some(view.words_in(view.findings.index_of(self.path)?)))
            .flatten();
        let mut words = Vec::from_iter(all.filter(|(word, at)| seen.insert((&word.name, at.line, at.start))));
        words.sort_by_key(|(_, at)| (at.line, at.start));
        words
    }

    pub fn symbols(&self) -> Option<Value> {
        let symbol = |(word, at): (&Definition, Spot)| {
            let (name, detail, kind) = (&word.name, &word.stack_comment, kind(word, SYMBOL_KINDS));
            json!({ "name": name, "detail": detail, "kind": kind, "range": range(at), "selectionRange": range(at) })
        };
        Some(self.defined().into_iter().map(symbol).collect())
    }

    pub fn hints(&self, lines: std::ops::RangeInclusive<usize>) -> Option<Value> {
        let hint = |(word, at): (&Definition, Spot)| {
            let effect =
                word.effect.map_or("( ? )".into(), |(takes, leaves)| format!("( {takes} -- {leaves} )"));
            let size = word
                .size
                .map(|(code, _)| if code == 0 { word.description.clone() } else { in_bytes(code.into()) });
            let label = Vec::from_iter([effect].into_iter().chain(size)).join(" ");
            json!({ "position": { "line": at.line, "character": at.end }, "label": label, "paddingLeft": true })
        };
        let words = self.defined().into_iter().filter(|(word, at)| word.is_colon && lines.contains(&at.line));
        Some(words.map(hint).collect())
    }
}

fn size_text(size: (u16, u16)) -> String {
    match size {
        (0, 0) => String::new(),
        (code, 0) => format!("{}: ", in_bytes(code.into())),
        (0, data) => format!("{} of data: ", in_bytes(data.into())),
        (code, data) => format!("{} of code and {data} of data: ", in_bytes(code.into())),
    }
}

/// The user's words whose names have this text in them.
pub fn search(view: &View, text: &str) -> Vec<Value> {
    let is_users = |at: &Spot| matches!(view.findings.files.get(at.file), Some(File::User(..)));
    let words =
        view.findings.words.iter().filter(|word| word.name.to_lowercase().contains(&text.to_lowercase()));
    let symbol = |word: &Definition| {
        let location = location(view, word.at.filter(is_users)?)?;
        Some(json!({ "name": word.name, "kind": kind(word, SYMBOL_KINDS), "location": location }))
    };
    words.filter_map(symbol).collect()
}
