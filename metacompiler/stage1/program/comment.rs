//! Stack comments: the text after a definition's name in, counts of cells out.
//!
//! A name such as `d`, `ud1` or `xd` is two cells, a name in double quotes is none, and `i*x` or
//! `...` is any number. A `|` parts alternatives.

use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use crate::foundations::text::Span;

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct StackComment {
    takes: Side,
    leaves: Side,
    /// Where it is in its file.
    pub bytes: (u32, u32),
}

/// How many cells one side of a comment stands for.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
struct Side {
    /// The least and the most over the alternatives, not counting an open-ended item.
    cells: RangeInclusive<u16>,
    open_ended: bool,
}

impl StackComment {
    /// The comment that a stretch of source begins with, if it is about the data stack.
    pub fn at_start_of(rest: &Span) -> Option<Self> {
        let text = rest.source().text()[rest.bytes()].trim_start();
        let inside =
            text.strip_prefix('(').filter(|rest| rest.starts_with(char::is_whitespace))?.split_once(')')?.0;
        let items: Vec<&str> = inside.split_whitespace().collect();
        let divider = items.iter().position(|&item| item == "--")?;
        let other_stack = items.iter().any(|item| item.len() == 2 && item.ends_with(':'));
        let start = rest.bytes().end - text.len();
        let bytes = (start as u32, (start + inside.len() + 2) as u32);
        (!other_stack).then(|| Self {
            takes: side(&items[..divider]),
            leaves: side(&items[divider + 1..]),
            bytes,
        })
    }

    /// The comment over the `word` line of the kernel word that begins with this instruction.
    pub fn above_kernel_word(instruction: &Span) -> Option<Self> {
        let before = &instruction.source().text()[..instruction.bytes().start];
        let declaration = before.rfind("\nword ")?;
        let comment = before[..declaration].rfind("\n; (")?;
        Self::at_start_of(&instruction.source().span(comment + 2..declaration))
    }

    /// The cells taken and left, if it gives one count for each.
    pub fn exact_effect(&self) -> Option<(u16, u16)> {
        let exact = |side: &Side| {
            (!side.open_ended && side.cells.start() == side.cells.end()).then_some(*side.cells.end())
        };
        exact(&self.takes).zip(exact(&self.leaves))
    }

    /// The effect as the byte before a word's code holds it: see kernel/word.inc.
    pub fn traits(&self) -> u8 {
        let open_ended = self.takes.open_ended || self.leaves.open_ended;
        let leaves = if open_ended { 0 } else { *self.leaves.cells.start() };
        (leaves.min(3) << 3 | (*self.takes.cells.start()).min(7)) as u8
    }
}

fn side(items: &[&str]) -> Side {
    const MOST: usize = 255;
    let open_ended = |item: &&str| item.contains('*') || item.contains("..") || item.contains('?');
    let counts = items.split(|&item| item == "|").map(|alternative| {
        let fixed = alternative.iter().filter(|item| !open_ended(item));
        fixed.map(|item| cells(item)).sum::<usize>().min(MOST) as u16
    });
    Side {
        cells: counts.clone().min().unwrap_or(0)..=counts.max().unwrap_or(0),
        open_ended: items.iter().any(open_ended),
    }
}

fn cells(item: &str) -> usize {
    let stem = item.trim_end_matches(|character: char| character.is_ascii_digit() || character == '\'');
    match stem {
        "d" | "ud" | "xd" | "+d" => 2,
        _ if stem.starts_with(['"', '<']) => 0,
        _ => 1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn traits(text: &str) -> Option<(u8, u8)> {
        StackComment::at_start_of(&crate::foundations::text::Source::new("t", text).span(0..text.len()))
            .map(|comment| (comment.traits() & 7, comment.traits() >> 3))
    }

    #[test]
    fn items_are_counted_in_cells() {
        assert_eq!(traits(" ( ud1 u1 -- u2 ) dup"), Some((3, 1)));
        assert_eq!(traits("( x \"name\" -- )"), Some((1, 0)));
        assert_eq!(traits("( c-addr -- 0 | xt 1 )"), Some((1, 1)));
        assert_eq!(traits("( i*x u -- i*x x )"), Some((1, 0)));
    }

    #[test]
    fn other_comments_are_none() {
        for text in ["( C: -- orig )", "( no effect )", "dup ( a -- b )", "(a -- b)", "( a -- b"] {
            assert_eq!(traits(text), None, "{text}");
        }
    }
}
