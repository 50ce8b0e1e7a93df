//! A row of a view, which a script prints as text and the screen draws in colour.

use std::ops::Range;

use crate::stage2::outputs::printable;

#[derive(Default)]
pub struct Row {
    /// A line's number, an address or a call's number.
    pub margin: String,
    pub text: String,
    pub is_current: bool,
    pub has_breakpoint: bool,
    /// The bytes of `text` that are about to run.
    pub highlight: Range<usize>,
}

impl Row {
    pub fn marks(&self) -> String {
        [if self.has_breakpoint { '*' } else { ' ' }, if self.is_current { '>' } else { ' ' }]
            .iter()
            .collect()
    }

    /// What comes before the highlight, that, and the rest.
    pub fn parts(&self) -> [String; 3] {
        let Range { start, end } = self.highlight;
        [&self.text[..start], &self.text[start..end], &self.text[end..]].map(printable)
    }

    /// With carets on a second line under the highlight.
    pub fn plain(&self) -> String {
        let (start, [before, word, after]) = (format!("{}{} ", self.marks(), self.margin), self.parts());
        let line = format!("{start}{before}{word}{after}").trim_end().to_owned();
        let indent = " ".repeat(start.chars().count() + before.chars().count());
        if word.is_empty() { line } else { format!("{line}\n{indent}{}", "^".repeat(word.chars().count())) }
    }
}
