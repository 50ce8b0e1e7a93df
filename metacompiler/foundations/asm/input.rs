//! The stack of files, macro expansions and repeats that lines are read from.
//!
//! Everything that can multiply the input passes through here, so here are the limits on it.

use std::rc::Rc;
use std::sync::Arc;

use super::fault::{CallId, Fault, Place, Result};
use super::lexer::tokenize;
use super::token::{Function, Kind, Name, Names, Token};
use crate::foundations::text::{Diagnostic, Source, Span};

const MAX_INCLUDE_DEPTH: usize = 32;
const MAX_EXPANSION_DEPTH: usize = 256;
/// Tokens after expansion. Text that is included or built counts by its bytes.
const MAX_TOKENS: usize = 4_000_000;
/// How many links of a chain of calls an error shows.
const MAX_CALL_NOTES: usize = 6;

/// Names, and the tokens that stand in for them.
pub type Bindings = Vec<(Name, Vec<Token>)>;

#[derive(Default)]
pub struct Input {
    pub names: Names,
    files: Vec<Arc<Source>>,
    calls: Vec<Call>,
    frames: Vec<Frame>,
    spent: usize,
}

struct Call {
    place: Place,
    /// `None` for an include.
    macro_name: Option<Name>,
}

struct Frame {
    /// Whole lines.
    tokens: Rc<[Token]>,
    at: usize,
    bindings: Bindings,
    origin: Origin,
}

#[derive(Clone, Copy)]
enum Origin {
    File,
    Macro { call: CallId, arguments: u32, open_conditions: usize },
    Repeat { round: u32, rounds: u32 },
}

impl Input {
    /// Continues with a file. `included_at` is `None` for the root.
    pub fn push_file(&mut self, source: &Arc<Source>, included_at: Option<Place>) -> Result<()> {
        if let Some(place) = included_at {
            let depth = self.frames.iter().filter(|frame| matches!(frame.origin, Origin::File)).count();
            if depth > MAX_INCLUDE_DEPTH {
                let error =
                    Diagnostic::error(format!("includes are nested more than {MAX_INCLUDE_DEPTH} deep"));
                return Err(place.blame(error.help(format!("does {} include itself?", source.name()))));
            }
            self.spend(source.text().len(), place)?;
        }
        let call = included_at.map(|place| self.add_call(place, None));
        self.files.push(Arc::clone(source));
        let tokens = tokenize(source.text(), self.files.len() as u32 - 1, call, &mut self.names)?;
        self.frames.push(Frame { tokens: tokens.into(), at: 0, bindings: Vec::new(), origin: Origin::File });
        Ok(())
    }

    /// Continues with the body of a macro. `open_conditions` comes back from [`Self::exit_macro`].
    pub fn push_macro(
        &mut self,
        (name, place): (Name, Place),
        tokens: Rc<[Token]>,
        bindings: Bindings,
        arguments: u32,
        open_conditions: usize,
    ) -> Result<()> {
        self.spend(bindings.len(), place)?;
        let origin = Origin::Macro { call: self.add_call(place, Some(name)), arguments, open_conditions };
        self.push_expansion(Frame { tokens, at: 0, bindings, origin }, place)
    }

    /// Continues with `tokens`, `rounds` times over, with `counter` standing for 0, 1 and so on.
    pub fn push_repeat(
        &mut self,
        place: Place,
        tokens: Vec<Token>,
        rounds: u32,
        counter: Option<Name>,
    ) -> Result<()> {
        if rounds == 0 || tokens.is_empty() {
            return Ok(());
        }
        let zero = Token { kind: Kind::Number(0), place };
        let bindings = counter.map(|name| (name, vec![zero])).into_iter().collect();
        let origin = Origin::Repeat { round: 0, rounds };
        self.push_expansion(Frame { tokens: tokens.into(), at: 0, bindings, origin }, place)
    }

    fn push_expansion(&mut self, frame: Frame, place: Place) -> Result<()> {
        if self.frames.len() > MAX_EXPANSION_DEPTH {
            return Err(
                place.error(format!("macros and repeats are nested more than {MAX_EXPANSION_DEPTH} deep"))
            );
        }
        self.frames.push(frame);
        Ok(())
    }

    fn add_call(&mut self, place: Place, macro_name: Option<Name>) -> CallId {
        self.calls.push(Call { place, macro_name });
        CallId(self.calls.len() as u32 - 1)
    }

    /// Leaves the macro being read, and returns how many conditions were open when it began.
    pub fn exit_macro(&mut self, place: Place) -> Result<usize> {
        match self.frames.pop().map(|frame| frame.origin) {
            Some(Origin::Macro { open_conditions, .. }) => Ok(open_conditions),
            _ => Err(place.error("`.exitmacro` must be directly inside a macro")),
        }
    }

    /// Counts against the limit on total expansion.
    pub fn spend(&mut self, amount: usize, place: Place) -> Result<()> {
        self.spent += amount;
        within_limit(self.spent, place)
    }

    /// Replaces `line` with the next line. Returns false at the end of the input.
    pub fn next_line(&mut self, line: &mut Vec<Token>) -> Result<bool> {
        line.clear();
        while !self.append_line(line)? {
            let Some(frame) = self.frames.last_mut() else { return Ok(false) };
            if !frame.rewind() {
                self.frames.pop();
            }
        }
        Ok(true)
    }

    /// Appends the next line of the innermost file or expansion, if it has one.
    pub fn append_line(&mut self, line: &mut Vec<Token>) -> Result<bool> {
        let Some(frame) = self.frames.last_mut() else { return Ok(false) };
        while let Some(&token) = frame.tokens.get(frame.at) {
            frame.at += 1;
            let before = line.len();
            frame.substitute(token, line);
            self.spent += (line.len() - before).max(1);
            within_limit(self.spent, token.place)?;
            if token.kind == Kind::EndOfLine {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn span(&self, place: Place) -> Span {
        self.files[place.file as usize].span(place.start as usize..place.end as usize)
    }

    fn callers(&self, place: Place) -> impl Iterator<Item = &Call> {
        let caller = |place: Place| place.call.map(|CallId(index)| &self.calls[index as usize]);
        std::iter::successors(caller(place), move |call| caller(call.place))
    }

    /// The outermost macro call that led to `place`, or else `place` itself.
    pub fn outside_macros(&self, place: Place) -> Place {
        self.callers(place)
            .take_while(|call| call.macro_name.is_some())
            .last()
            .map_or(place, |call| call.place)
    }

    /// Gives a fault its source line, and the chain of macro calls and includes that led there.
    pub fn diagnose(&self, fault: Fault) -> Diagnostic {
        let Some(place) = fault.place else { return fault.diagnostic };
        let mut notes: Vec<String> = (self.callers(place))
            .map(|call| match call.macro_name {
                Some(name) => {
                    format!("in macro `{}`, used at {}", self.names.text(name), self.span(call.place))
                }
                None => format!("included from {}", self.span(call.place)),
            })
            .collect();
        notes.dedup();
        if notes.len() > MAX_CALL_NOTES {
            let hidden = MAX_CALL_NOTES / 2..notes.len() - MAX_CALL_NOTES / 2;
            notes.splice(hidden, ["and so on".to_owned()]);
        }
        notes.into_iter().fold(fault.diagnostic.at(self.span(place)), Diagnostic::note)
    }
}

fn within_limit(spent: usize, place: Place) -> Result<()> {
    if spent > MAX_TOKENS {
        return Err(place.error(format!("the source expands to more than {MAX_TOKENS} tokens")));
    }
    Ok(())
}

impl Frame {
    /// Starts the next round of a repeat, if there is one.
    fn rewind(&mut self) -> bool {
        let Origin::Repeat { round, rounds } = &mut self.origin else { return false };
        *round += 1;
        self.at = 0;
        if let Some((_, counter)) = self.bindings.first_mut() {
            counter[0].kind = Kind::Number(*round);
        }
        round < rounds
    }

    fn substitute(&self, mut token: Token, line: &mut Vec<Token>) {
        if let Origin::Macro { call, arguments, .. } = self.origin {
            token.place.call = Some(call);
            if token.kind == Kind::Function(Function::ParamCount) {
                token.kind = Kind::Number(arguments);
            }
        }
        match self.bindings.iter().find(|(name, _)| token.kind == Kind::Name(*name)) {
            Some((_, tokens)) => line.extend_from_slice(tokens),
            None => line.push(token),
        }
    }
}
