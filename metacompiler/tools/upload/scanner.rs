//! Cuts lines of Forth into pieces that must not be parted, and finds comments and includes.
//!
//! Only the board can tell what a word parses. This knows the standard words, takes any name that
//! ends in `"` for a string, and follows the definitions that are made from those.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::habits::{Appetite, Habits, listed};
use crate::foundations::text::{Diagnostic, Source, Span};

/// The immediate words that take the next word as a name.
const ALWAYS_TAKE_A_NAME: &str = "['] [char] [compile] postpone to is action-of [defined] [undefined]";
/// The words that define the name that follows them.
const DEFINING: &str =
    "constant 2constant variable 2variable value 2value create defer buffer: marker vocabulary";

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

/// What is known from the lines so far.
#[derive(Default)]
pub struct Scanner {
    compiling: bool,
    /// The names of the definitions so far.
    pub names: Vec<String>,
    habits: HashMap<String, Habits>,
    /// The start of a comment that is still open, and what will end it.
    comment: Option<(Span, Appetite)>,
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

    /// Moves past what a word takes, and tells whether that ends on this line.
    fn take(&mut self, appetite: &Appetite) -> bool {
        match appetite {
            Appetite::Name => _ = self.word(),
            Appetite::Rest => self.rest.start = self.rest.end,
            Appetite::Paren => return self.pass(b')', false),
            Appetite::Until(end) => {
                return std::iter::from_fn(|| self.word()).any(|word| lower(&word) == *end);
            }
        }
        true
    }
}

fn lower(word: &Span) -> String {
    word.text().to_ascii_lowercase()
}

impl Scanner {
    /// The pieces of a line, up to its end or to an include, whose file must be scanned next.
    pub fn scan(&mut self, source: &Arc<Source>, line: Range<usize>) -> Vec<Piece> {
        let mut cursor = Cursor { source, rest: line.clone() };
        let mut pieces = Vec::new();
        if self.comment.is_some() {
            self.comment.take_if(|(_, appetite)| cursor.take(appetite));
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

    /// At the end of a file that began at this depth. A condition that is left open is only warned of,
    /// unless it is sure to skip what follows.
    pub fn end_file(&mut self, depth: usize) -> Result<Option<Diagnostic>, Diagnostic> {
        const OPEN: &str = "this `[if]` has no `[then]`";
        let open = self.conditions.drain(depth.min(self.conditions.len())..).next();
        match (&self.comment, open) {
            (Some((start, _)), _) => Err(Diagnostic::error("this comment is never closed").at(start.clone())),
            (_, Some(start)) if self.skipping.is_some() => Err(Diagnostic::error(OPEN).at(start)),
            (_, open) => Ok(open.map(|start| Diagnostic::warning(OPEN).at(start))),
        }
    }

    fn follow_conditions(&mut self, word: &str, span: &Span) {
        match word {
            "[if]" | "[ifdef]" | "[ifundef]" => {
                if word == "[if]" && !self.compiling && listed("0 false", &self.previous) {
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
            "\\" => return self.skip_comment(Appetite::Rest, span, cursor),
            "(" => return self.skip_comment(Appetite::Paren, span, cursor),
            ".(" => _ = cursor.pass(b')', false),
            "include" | "require" if !self.compiling => {
                return cursor
                    .word()
                    .map_or(Kind::Code, |name| Kind::Include { name, once: word == "require" });
            }
            ":" | ":noname" if !self.compiling => {
                let name =
                    (word == ":").then(|| cursor.word()).flatten().as_ref().map(lower).unwrap_or_default();
                self.define(name, Habits::default());
                self.compiling = true;
            }
            "synonym" if !self.compiling => {
                let [new, old] = [(); 2].map(|()| cursor.word().as_ref().map(lower).unwrap_or_default());
                let habits = self.habits.get(&old).cloned().or_else(|| Habits::of_system(&old));
                self.define(new, habits.unwrap_or_default());
            }
            "immediate" if !self.compiling => self.newest().is_immediate = true,
            "]" => self.compiling = true,
            "[" | ";" | ";code" => self.compiling = false,
            _ if listed(ALWAYS_TAKE_A_NAME, word) => {
                let name = cursor.word().as_ref().map(lower).unwrap_or_default();
                if self.compiling && listed("postpone [compile] [']", word) {
                    self.learn(&name);
                }
            }
            _ if word.ends_with('"') => return self.string(word, cursor),
            _ => return self.other(word, span, cursor),
        }
        Kind::Code
    }

    fn string(&mut self, word: &str, cursor: &mut Cursor) -> Kind {
        let start = cursor.rest.start + 1;
        let closed = cursor.pass(b'"', word.ends_with("\\\""));
        if self.compiling && closed && word == "s\"" {
            self.newest().last_string =
                cursor.source.span(start..cursor.rest.start - 1).text().to_ascii_lowercase();
        }
        let mut ahead = Cursor { source: cursor.source, rest: cursor.rest.clone() };
        let next = ahead.word().as_ref().map(lower).unwrap_or_default();
        if word != "s\"" || !closed || self.compiling || !listed("included required", &next) {
            return Kind::Code;
        }
        let name = cursor.source.span(start..cursor.rest.start - 1);
        cursor.rest = ahead.rest;
        Kind::Include { name, once: next == "required" }
    }

    fn define(&mut self, name: String, habits: Habits) {
        self.habits.insert(name.clone(), habits);
        self.names.push(name);
    }

    fn newest(&mut self) -> &mut Habits {
        self.habits.entry(self.names.last().cloned().unwrap_or_default()).or_default()
    }

    /// Notes that the open definition will run a word.
    fn learn(&mut self, word: &str) {
        let callee = self.habits.get(word).cloned().or_else(|| Habits::of_system(word));
        let moves_in = word == "!" && self.previous == ">in";
        self.newest().learn(word, callee, moves_in);
    }

    fn skip_comment(&mut self, appetite: Appetite, start: &Span, cursor: &mut Cursor) -> Kind {
        if cursor.take(&appetite) {
            return Kind::Comment;
        }
        self.comment = Some((start.clone(), appetite));
        Kind::LongComment
    }

    fn other(&mut self, word: &str, span: &Span, cursor: &mut Cursor) -> Kind {
        let habits = self.habits.get(word).cloned().or_else(|| Habits::of_system(word)).unwrap_or_default();
        if self.compiling && !habits.is_immediate {
            self.learn(word);
            return Kind::Code;
        }
        match habits.appetite() {
            // The prompt does not let a comment go on to the next line.
            Some(appetite @ (Appetite::Paren | Appetite::Until(_))) if habits.is_comment() => {
                let kind = self.skip_comment(appetite, span, cursor);
                if self.comment.is_some() { kind } else { Kind::Code }
            }
            Some(Appetite::Name) if listed(DEFINING, word) => {
                self.names.extend(cursor.word().as_ref().map(lower));
                Kind::Code
            }
            appetite => {
                appetite.iter().for_each(|appetite| _ = cursor.take(appetite));
                Kind::Code
            }
        }
    }
}
