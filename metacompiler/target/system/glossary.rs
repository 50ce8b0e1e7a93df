//! docs/glossary.md in, the entry of each public word out.

use std::sync::LazyLock;

const PAGE: &str = include_str!("../../../docs/glossary.md");
/// The modules that every image has.
pub const ALWAYS_THERE: [&str; 2] = ["kernel", "core"];

/// A word, or a family of words that share a summary.
pub struct Entry {
    pub module: &'static str,
    pub names: Vec<String>,
    pub stack: String,
    pub summary: String,
}

pub fn entries() -> &'static [Entry] {
    static ENTRIES: LazyLock<Vec<Entry>> = LazyLock::new(|| {
        let sections = PAGE.split("\n## ").skip(1).filter_map(|section| section.split_once('\n'));
        sections.flat_map(|(module, table)| table.lines().filter_map(move |row| entry(module, row))).collect()
    });
    &ENTRIES
}

pub fn find(name: &str) -> impl Iterator<Item = &'static Entry> {
    entries().iter().filter(move |entry| entry.names.iter().any(|own| own.eq_ignore_ascii_case(name)))
}

fn entry(module: &'static str, row: &str) -> Option<Entry> {
    let row = row.strip_prefix("| ")?.strip_suffix(" |").filter(|row| row.starts_with('`'))?;
    let [names, stack, summary] = Vec::from_iter(row.split(" | "))[..] else { return None };
    let mut is_escaped = false;
    let summary = summary.chars().filter(|&character| {
        is_escaped = character == '\\' && !is_escaped;
        !is_escaped
    });
    Some(Entry {
        module,
        names: code_spans(names),
        stack: code_spans(stack).concat(),
        summary: summary.collect(),
    })
}

/// The texts between backticks. One that has a backtick in it stands between pairs of them.
fn code_spans(mut cell: &str) -> Vec<String> {
    let mut spans = Vec::new();
    while let Some((span, rest)) = match cell.strip_prefix("`` ") {
        Some(rest) => rest.split_once(" ``"),
        None => cell.strip_prefix('`').and_then(|rest| rest.split_once('`')),
    } {
        spans.push(span.replace("\\|", "|"));
        cell = rest.trim_start();
    }
    spans
}
