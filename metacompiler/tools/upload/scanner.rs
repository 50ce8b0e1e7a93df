//! Cuts lines of Forth into pieces that must not be parted, and finds comments and includes.
//!
//! Only the board can tell what a word parses. This knows the standard words, takes any name that
//! ends in `"` for a string, and follows the definitions that are made from those.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use crate::foundations::text::{Diagnostic, Source, Span};

/// The immediate words that take the next word as a name.
const ALWAYS_TAKE_A_NAME: &str = "['] [char] [compile] postpone to is action-of [defined] [undefined]";
/// The words that do so only when they are interpreted.
const TAKE_A_NAME: &str = ": ' char constant 2constant variable 2variable value 2value create defer buffer: \
    marker code see forget synonym vocabulary begin-structure +field field: cfield: parse-name word include require";

pub enum Kind {
    Code,
    Comment,
    /// A comment that begins or ends on another line, which the prompt does not allow.
    LongComment,
    Include {
        name: Span,
        once: bool,
    },
}

pub struct Piece {
    pub kind: Kind,
    pub bytes: Range<usize>,
}

/// What a word of the user's seems to take from the line.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Appetite {
    Name,
    Rest,
}

/// What is known from the lines so far.
#[derive(Default)]
pub struct Scanner {
    compiling: bool,
    /// The newest colon definition.
    defining: String,
    appetites: HashMap<String, Appetite>,
    /// The start of a comment that is still open.
    comment: Option<Span>,
    /// Each `[if]` that lacks its `[then]`.
    conditions: Vec<Span>,
    /// Within `0 [if]`, which often holds prose: how many conditions are open around that.
    skipping: Option<usize>,
    previous: String,
}

/// What is left of a line.
struct Cursor<'a> {
    source: &'a Arc<Source>,
    rest: Range<usize>,
}

impl Cursor<'_> {
    fn bytes(&self) -> &[u8] {
        &self.source.text().as_bytes()[self.rest.clone()]
    }

    fn word(&mut self) -> Option<Span> {
        let start = self.rest.start + self.bytes().iter().position(|&byte| byte > b' ')?;
        self.rest.start = start;
        self.rest.start += self.bytes().iter().take_while(|&&byte| byte > b' ').count();
        Some(self.source.span(start..self.rest.start))
    }

    /// Moves past the delimiter, or else to the end, and tells which.
    fn pass(&mut self, delimiter: u8, escapes: bool) -> bool {
        while let Some(&byte) = self.bytes().first() {
            self.rest.start =
                self.rest.end.min(self.rest.start + if escapes && byte == b'\\' { 2 } else { 1 });
            if byte == delimiter {
                return true;
            }
        }
        false
    }

    fn finish(&mut self) {
        self.rest.start = self.rest.end;
    }
}

fn lower(word: &Span) -> String {
    word.text().to_ascii_lowercase()
}

fn listed(list: &str, word: &str) -> bool {
    list.split(' ').any(|name| name == word)
}

impl Scanner {
    /// The pieces of a line, up to its end or to an include, whose file must be scanned next.
    pub fn scan(&mut self, source: &Arc<Source>, line: Range<usize>) -> Vec<Piece> {
        let mut cursor = Cursor { source, rest: line.clone() };
        let mut pieces = Vec::new();
        if self.comment.is_some() {
            self.comment.take_if(|_| cursor.pass(b')', false));
            pieces.push(Piece { kind: Kind::LongComment, bytes: line.start..cursor.rest.start });
        }
        while let Some(span) = cursor.word() {
            let word = lower(&span);
            self.follow_conditions(&word, &span);
            let kind =
                if self.skipping.is_some() { Kind::Code } else { self.word(&word, &span, &mut cursor) };
            let is_include = matches!(kind, Kind::Include { .. });
            pieces.push(Piece { kind, bytes: span.bytes().start..cursor.rest.start });
            self.previous = word;
            if is_include {
                break;
            }
        }
        pieces
    }

    /// The number of conditions that are open.
    pub fn depth(&self) -> usize {
        self.conditions.len()
    }

    /// At the end of a file that began at this depth, fails if it has left something open.
    pub fn end_file(&self, depth: usize) -> Result<(), Diagnostic> {
        match (&self.comment, self.conditions.get(depth)) {
            (Some(start), _) => Err(Diagnostic::error("this comment is never closed").at(start.clone())),
            (_, Some(start)) => Err(Diagnostic::error("this `[if]` has no `[then]`").at(start.clone())),
            _ => Ok(()),
        }
    }

    fn follow_conditions(&mut self, word: &str, span: &Span) {
        match word {
            "[if]" => {
                if !self.compiling && listed("0 false", &self.previous) {
                    self.skipping.get_or_insert(self.conditions.len());
                }
                self.conditions.push(span.clone());
            }
            "[else]" | "[then]" => {
                self.skipping.take_if(|around| *around + 1 == self.conditions.len());
                self.conditions.pop_if(|_| word == "[then]");
            }
            _ => {}
        }
    }

    /// Moves past whatever the word parses.
    fn word(&mut self, word: &str, span: &Span, cursor: &mut Cursor) -> Kind {
        match word {
            "\\" => {
                cursor.finish();
                return Kind::Comment;
            }
            "(" if cursor.pass(b')', false) => return Kind::Comment,
            "(" => {
                self.comment = Some(span.clone());
                return Kind::LongComment;
            }
            ".(" => _ = cursor.pass(b')', false),
            "include" | "require" if !self.compiling => {
                return cursor
                    .word()
                    .map_or(Kind::Code, |name| Kind::Include { name, once: word == "require" });
            }
            ":" if !self.compiling => {
                self.defining = cursor.word().as_ref().map(lower).unwrap_or_default();
                self.appetites.remove(&self.defining);
                self.compiling = true;
            }
            ":noname" if !self.compiling => (self.defining, self.compiling) = (String::new(), true),
            "]" => self.compiling = true,
            "[" | ";" | ";code" => self.compiling = false,
            _ if listed(ALWAYS_TAKE_A_NAME, word) => _ = cursor.word(),
            _ if word.ends_with('"') => return self.string(word, cursor),
            _ => self.other(word, cursor),
        }
        Kind::Code
    }

    fn string(&mut self, word: &str, cursor: &mut Cursor) -> Kind {
        let start = cursor.rest.start + 1;
        let closed = cursor.pass(b'"', word.ends_with("\\\""));
        let mut ahead = Cursor { source: cursor.source, rest: cursor.rest.clone() };
        let next = ahead.word().as_ref().map(lower).unwrap_or_default();
        if word != "s\"" || !closed || self.compiling || !listed("included required", &next) {
            return Kind::Code;
        }
        let name = cursor.source.span(start..cursor.rest.start - 1);
        cursor.rest = ahead.rest;
        Kind::Include { name, once: next == "required" }
    }

    fn other(&mut self, word: &str, cursor: &mut Cursor) {
        let appetite = match word {
            "parse" => Some(Appetite::Rest),
            _ if listed(TAKE_A_NAME, word) => Some(Appetite::Name),
            _ => self.appetites.get(word).copied(),
        };
        match appetite {
            Some(appetite) if self.compiling => {
                let known = self.appetites.entry(self.defining.clone()).or_insert(appetite);
                *known = appetite.max(*known);
            }
            Some(Appetite::Name) => {
                (0..if word == "synonym" { 2 } else { 1 }).for_each(|_| _ = cursor.word())
            }
            Some(Appetite::Rest) => cursor.finish(),
            None => {}
        }
    }
}
