//! A position in one line of tokens.

use super::fault::{Fault, Place, Result};
use super::token::{Kind, Name, Token};

/// Reads a line that ends in `EndOfLine`, and never moves past that.
pub struct Cursor<'a> {
    tokens: &'a [Token],
    at: usize,
}

impl<'a> Cursor<'a> {
    pub fn new(tokens: &'a [Token]) -> Self {
        assert_eq!(tokens.last().map(|token| token.kind), Some(Kind::EndOfLine));
        Self { tokens, at: 0 }
    }

    pub fn peek(&self) -> Kind {
        self.tokens[self.at].kind
    }

    pub fn peek_second(&self) -> Kind {
        self.tokens.get(self.at + 1).map_or(Kind::EndOfLine, |token| token.kind)
    }

    /// The place of the next token.
    pub fn place(&self) -> Place {
        self.tokens[self.at].place
    }

    /// From `start` to the last token taken.
    pub fn since(&self, start: Place) -> Place {
        start.through(self.tokens[self.at.saturating_sub(1)].place)
    }

    pub fn at_end(&self) -> bool {
        self.peek() == Kind::EndOfLine
    }

    pub fn take(&mut self) -> Token {
        let token = self.tokens[self.at];
        self.at += usize::from(!self.at_end());
        token
    }

    /// Takes the next token if it is `kind`.
    pub fn eat(&mut self, kind: Kind) -> bool {
        let found = self.peek() == kind;
        if found {
            self.take();
        }
        found
    }

    pub fn expected(&self, what: &str) -> Fault {
        self.place().error(format!("expected {what}"))
    }

    pub fn expect(&mut self, kind: Kind, what: &str) -> Result<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(what)) }
    }

    pub fn expect_end(&mut self) -> Result<()> {
        self.expect(Kind::EndOfLine, "the end of the line")
    }

    pub fn name(&mut self) -> Result<Name> {
        match self.peek() {
            Kind::Name(name) => {
                self.take();
                Ok(name)
            }
            Kind::A | Kind::X | Kind::Y => Err(self.expected("a name, but this is a register")),
            _ => Err(self.expected("a name")),
        }
    }

    pub fn string(&mut self) -> Result<Name> {
        let Kind::String(text) = self.peek() else { return Err(self.expected("a string")) };
        self.take();
        Ok(text)
    }

    /// Takes the tokens before `stop` or the end of the line, or else a group in braces.
    pub fn group(&mut self, stop: Kind) -> Result<&'a [Token]> {
        let braced = self.eat(Kind::OpenBrace);
        let stop = if braced { Kind::CloseBrace } else { stop };
        let start = self.at;
        while self.peek() != stop && !self.at_end() {
            self.take();
        }
        let group = &self.tokens[start..self.at];
        if braced {
            self.expect(Kind::CloseBrace, "`}`")?;
        }
        Ok(group)
    }
}
