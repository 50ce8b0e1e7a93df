//! `.if` and its relatives: which lines are assembled.

use super::cursor::Cursor;
use super::fault::{Place, Result};
use super::splice;
use super::statement::Assembler;
use super::token::{Directive, Kind, Test, Token};

/// The `.if`s that are open, outermost first.
#[derive(Default)]
pub struct Conditions(Vec<Condition>);

struct Condition {
    place: Place,
    state: State,
    had_else: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    /// No branch has been taken yet.
    Waiting,
    Taking,
    /// A branch has been taken, or the whole `.if` lies in skipped lines.
    Done,
}

impl Conditions {
    pub fn skipping(&self) -> bool {
        self.0.last().is_some_and(|condition| condition.state != State::Taking)
    }

    pub fn depth(&self) -> usize {
        self.0.len()
    }

    pub fn close_down_to(&mut self, depth: usize) {
        self.0.truncate(depth);
    }

    pub fn expect_all_closed(&self) -> Result<()> {
        self.0.last().map_or(Ok(()), |open| Err(open.place.error("this `.if` has no `.endif`")))
    }

    /// Ends the current branch at an `.else` or `.elseif`. Returns whether the next may be taken.
    fn next_branch(&mut self, place: Place, is_else: bool) -> Result<bool> {
        let condition = self.0.last_mut().ok_or_else(|| place.error("there is no open `.if` here"))?;
        if std::mem::replace(&mut condition.had_else, is_else) {
            return Err(place.error("this `.if` has already had its `.else`"));
        }
        if condition.state == State::Taking {
            condition.state = State::Done;
        }
        Ok(condition.state == State::Waiting)
    }

    fn take_branch(&mut self) {
        if let Some(condition) = self.0.last_mut() {
            condition.state = State::Taking;
        }
    }
}

impl Assembler<'_> {
    /// Follows the nesting of conditions through a line that is not assembled.
    pub fn skip_line(&mut self, line: &[Token]) -> Result<()> {
        use Directive::{Else, ElseIf, EndIf, If};
        for (index, token) in line.iter().enumerate() {
            let Kind::Directive(directive @ (If(_) | ElseIf | Else | EndIf)) = token.kind else { continue };
            let mut rest = line[index + 1..].to_vec();
            let waiting = self.conditions.0.last().is_some_and(|condition| condition.state == State::Waiting);
            if directive == ElseIf && waiting {
                splice::fold(&mut rest, &mut self.input)?;
            }
            return self.conditional(directive, token.place, &mut Cursor::new(&rest));
        }
        Ok(())
    }

    /// Handles an `.if` of any kind, `.elseif`, `.else` or `.endif`, and the rest of its line.
    pub fn conditional(&mut self, directive: Directive, place: Place, line: &mut Cursor) -> Result<()> {
        let taken = match directive {
            Directive::If(test) => {
                let state = if self.conditions.skipping() { State::Done } else { State::Waiting };
                self.conditions.0.push(Condition { place, state, had_else: false });
                state == State::Waiting && self.test(test, line)?
            }
            Directive::ElseIf => {
                self.conditions.next_branch(place, false)? && self.test(Test::NonZero, line)?
            }
            Directive::Else => {
                line.expect_end()?;
                self.conditions.next_branch(place, true)?
            }
            _ => {
                self.conditions.0.pop().ok_or_else(|| place.error("there is no open `.if` here"))?;
                return line.expect_end();
            }
        };
        if taken {
            self.conditions.take_branch();
        }
        Ok(())
    }

    fn test(&mut self, test: Test, line: &mut Cursor) -> Result<bool> {
        let holds = match test {
            Test::Blank => return Ok(line.at_end()),
            Test::NotBlank => return Ok(!line.at_end()),
            Test::NonZero => self.constant(line)? != 0,
            Test::Defined => self.symbols.is_defined(self.path(line)?, &self.input.names),
            Test::NotDefined => !self.symbols.is_defined(self.path(line)?, &self.input.names),
        };
        line.expect_end()?;
        Ok(holds)
    }
}
