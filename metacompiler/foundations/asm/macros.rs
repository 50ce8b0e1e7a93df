//! Defining and using macros, and `.repeat`. Both work on tokens, not on text.

use std::rc::Rc;

use super::cursor::Cursor;
use super::fault::{Place, Result};
use super::input::Bindings;
use super::statement::Assembler;
use super::token::{Directive, Kind, Name, Token};

const MAX_REPEAT: i64 = 65_536;
/// Parameters and `.local` names of one macro, together.
const MAX_MACRO_NAMES: usize = 64;

pub struct Macro {
    parameters: Vec<Name>,
    locals: Vec<(Name, Place)>,
    body: Rc<[Token]>,
}

impl Assembler<'_> {
    pub fn define_macro(&mut self, line: &mut Cursor) -> Result<()> {
        let place = line.place();
        let name = line.name()?;
        let text = self.input.names.text(name).to_owned();
        if self.mnemonic(name).is_some() {
            return Err(place.error(format!("`{text}` is an instruction, so it cannot name a macro")));
        }
        if self.macros.contains_key(&name) {
            return Err(place.error(format!("macro `{text}` is already defined")));
        }
        let mut declared = Vec::new();
        if !line.at_end() {
            declare(line, &mut declared)?;
        }
        let parameter_count = declared.len();
        let mut body = Vec::new();
        loop {
            let start = body.len();
            if !self.input.append_line(&mut body)? {
                return Err(place.error(format!("macro `{text}` has no `.endmacro`")));
            }
            let mut line = Cursor::new(&body[start..]);
            match line.take().kind {
                Kind::Directive(Directive::Local) => declare(&mut line, &mut declared)?,
                Kind::Directive(Directive::EndMacro) => {
                    line.expect_end()?;
                    body.truncate(start);
                    break;
                }
                _ => continue,
            }
            body.truncate(start);
        }
        let locals = declared.split_off(parameter_count);
        let parameters = declared.into_iter().map(|(name, _)| name).collect();
        self.macros.insert(name, Rc::new(Macro { parameters, locals, body: body.into() }));
        Ok(())
    }

    pub fn expand_macro(&mut self, name: Name, definition: &Macro, line: &mut Cursor) -> Result<()> {
        let place = line.take().place;
        let mut bindings: Bindings = definition.parameters.iter().map(|&name| (name, Vec::new())).collect();
        let mut arguments = 0;
        let mut more = !line.at_end();
        while more {
            let Some((_, tokens)) = bindings.get_mut(arguments) else {
                let (text, most) = (self.input.names.text(name), definition.parameters.len());
                return Err(line.place().error(format!("too many arguments: macro `{text}` takes {most}")));
            };
            *tokens = line.group(Kind::Comma)?.to_vec();
            arguments += 1;
            more = line.eat(Kind::Comma);
        }
        line.expect_end()?;
        for &(local, place) in &definition.locals {
            bindings.push((local, vec![Token { kind: Kind::Name(self.input.names.fresh(local)), place }]));
        }
        let body = Rc::clone(&definition.body);
        self.input.push_macro((name, place), body, bindings, arguments as u32, self.conditions.depth())
    }

    pub fn repeat(&mut self, place: Place, line: &mut Cursor) -> Result<()> {
        let rounds = self.constant_in(line, 0..=MAX_REPEAT, "a repeat count")?;
        let counter = if line.eat(Kind::Comma) { Some(line.name()?) } else { None };
        line.expect_end()?;
        let mut body = Vec::new();
        let mut open = 1;
        loop {
            let start = body.len();
            if !self.input.append_line(&mut body)? {
                return Err(place.error("this `.repeat` has no `.endrepeat`"));
            }
            let holds =
                |directive| body[start..].iter().any(|token| token.kind == Kind::Directive(directive));
            open += i32::from(holds(Directive::Repeat)) - i32::from(holds(Directive::EndRepeat));
            if open == 0 {
                let mut last = Cursor::new(&body[start..]);
                last.expect(Kind::Directive(Directive::EndRepeat), "`.endrepeat` on a line of its own")?;
                last.expect_end()?;
                body.truncate(start);
                return self.input.push_repeat(place, body, rounds as u32, counter);
            }
        }
    }
}

/// Adds the names on the rest of the line to those of a macro.
fn declare(line: &mut Cursor, declared: &mut Vec<(Name, Place)>) -> Result<()> {
    loop {
        let place = line.place();
        let name = line.name()?;
        if declared.iter().any(|&(other, _)| other == name) {
            return Err(place.error("the macro already has this name"));
        }
        if declared.len() == MAX_MACRO_NAMES {
            return Err(
                place.error(format!("a macro has at most {MAX_MACRO_NAMES} parameters and local names"))
            );
        }
        declared.push((name, place));
        if !line.eat(Kind::Comma) {
            return line.expect_end();
        }
    }
}
