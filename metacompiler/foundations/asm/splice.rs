//! `.concat`, `.string` and `.ident`: functions that make one token out of others.
//!
//! They are folded before a line is parsed, so their results can stand wherever a token can.

use super::cursor::Cursor;
use super::expression::deeper;
use super::fault::{Place, Result};
use super::input::Input;
use super::lexer::is_identifier;
use super::token::{Function, Kind, Token};

fn is_splice(kind: Kind) -> bool {
    matches!(kind, Kind::Function(Function::Concat | Function::String | Function::Ident))
}

/// Replaces every call in `line` with its result.
pub fn fold(line: &mut Vec<Token>, input: &mut Input) -> Result<()> {
    if line.iter().any(|token| is_splice(token.kind)) {
        let mut cursor = Cursor::new(line);
        let mut folded = Vec::new();
        while !cursor.at_end() {
            folded.push(next(&mut cursor, input, 0)?);
        }
        folded.push(cursor.take());
        *line = folded;
    }
    Ok(())
}

fn next(line: &mut Cursor, input: &mut Input, depth: usize) -> Result<Token> {
    let first = line.take();
    if !is_splice(first.kind) {
        return Ok(first);
    }
    let depth = deeper(depth, first.place)?;
    line.expect(Kind::Open, "`(`")?;
    let mut text = String::new();
    loop {
        let argument = next(line, input, depth)?;
        let piece = spelling(first.kind, argument, input)?;
        input.spend(piece.len(), argument.place)?;
        text += &piece;
        if first.kind != Kind::Function(Function::Concat) || !line.eat(Kind::Comma) {
            break;
        }
    }
    line.expect(Kind::Close, "`)`")?;
    result(first.kind, &text, line.since(first.place), input)
}

fn spelling(function: Kind, argument: Token, input: &Input) -> Result<String> {
    match (function == Kind::Function(Function::String), argument.kind) {
        (true, Kind::Name(name)) if input.names.is_macro_local(name) => {
            Err(argument.place.error("a `.local` name has no spelling"))
        }
        (true, Kind::Name(text)) | (_, Kind::String(text)) => Ok(input.names.text(text).to_owned()),
        (true, Kind::Number(number)) => Ok(number.to_string()),
        (true, _) => Err(argument.place.error("expected a name or a number")),
        (false, _) => Err(argument.place.error("expected a string")),
    }
}

fn result(function: Kind, text: &str, place: Place, input: &mut Input) -> Result<Token> {
    let name = input.names.intern(text);
    match function {
        Kind::Function(Function::Ident) if is_identifier(text) => Ok(Token { kind: Kind::Name(name), place }),
        Kind::Function(Function::Ident) => Err(place.error(format!("`{text}` is not a valid name"))),
        _ => Ok(Token { kind: Kind::String(name), place }),
    }
}
