//! Gives a place to what is compiled on the running board: in the file that it was typed from, or
//! else among the lines of the prompt.

use std::rc::Rc;
use std::sync::Arc;

use crate::foundations::text::{Source, Span};
use crate::stage2::debuginfo::Place;

#[derive(Clone, Default)]
pub struct Transcript {
    /// The lines that have come from no file.
    pub prompt: Vec<Rc<str>>,
    pub files: Vec<Arc<Source>>,
    /// The lines of those, in the order that they are typed, and the one that was last seen.
    expected: Rc<Vec<Span>>,
    cursor: usize,
    last_column: usize,
}

impl Transcript {
    pub fn expect<'a>(&mut self, lines: impl IntoIterator<Item = &'a Span>) {
        for span in lines {
            if !self.files.iter().any(|file| Arc::ptr_eq(file, span.source())) {
                self.files.push(span.source().clone());
            }
            Rc::make_mut(&mut self.expected).push(span.clone());
        }
    }

    /// The place of a column of the line that the board is reading. File 0 is the prompt.
    pub fn locate(&mut self, text: String, column: usize) -> Place {
        let is_same = |span: &Span| span.text().replace(char::is_control, " ") == text;
        // Going back in a line that is the same means that the line has come again.
        let first = self.cursor + usize::from(column < std::mem::replace(&mut self.last_column, column));
        let later = (first..self.expected.len()).chain([self.cursor]);
        let found = later
            .filter_map(|index| Some((index, self.expected.get(index)?)))
            .find(|(_, span)| is_same(span));
        if let Some((index, span)) = found {
            self.cursor = index;
            let file = self.files.iter().position(|file| Arc::ptr_eq(file, span.source())).unwrap_or(0);
            return Place {
                file: 1 + file,
                line: span.line(),
                column: span.column() + column - 1,
                length: 0,
            };
        }
        if self.prompt.last().is_none_or(|last| **last != text) {
            self.prompt.push(text.into());
        }
        Place { file: 0, line: self.prompt.len(), column, length: 0 }
    }

    pub fn weight(&self) -> usize {
        self.prompt.iter().map(|line| 32 + line.len()).sum()
    }
}
