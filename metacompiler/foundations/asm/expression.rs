//! Parses expressions, with ca65's precedence, into steps for a stack machine.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::cursor::Cursor;
use super::fault::{Place, Result};
use super::statement::Assembler;
use super::symbols::SymbolId;
use super::token::{Function, Kind, Operator};
use super::value::{Location, Value};

const MAX_NESTING: usize = 64;

#[derive(Clone)]
pub struct Expression {
    /// In postfix order.
    pub steps: Rc<[Step]>,
    pub place: Place,
}

#[derive(Clone, Copy)]
pub enum Step {
    Number(i64),
    Location(Location),
    Symbol(SymbolId, Place),
    Unary(Operator),
    Binary(Operator),
}

/// One more level of nesting, if that is allowed.
pub fn deeper(depth: usize, place: Place) -> Result<usize> {
    if depth == MAX_NESTING {
        return Err(place.error(format!("this expression is nested more than {MAX_NESTING} deep")));
    }
    Ok(depth + 1)
}

/// How tightly a binary operator binds.
fn precedence(operator: Operator) -> Option<u8> {
    use Operator::*;
    match operator {
        Or => Some(1),
        And | Xor => Some(2),
        Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual => Some(3),
        Plus | Minus | BitOr => Some(4),
        Star | Slash | Modulo | BitAnd | Caret | ShiftLeft | ShiftRight => Some(5),
        Tilde | Not => None,
    }
}

impl Assembler<'_> {
    pub fn expression(&mut self, line: &mut Cursor) -> Result<Expression> {
        self.nested_expression(line, 0)
    }

    /// Parses an expression whose value must be known now.
    pub fn constant(&mut self, line: &mut Cursor) -> Result<i64> {
        let expression = self.expression(line)?;
        self.symbols.constant(&expression, &self.input.names)
    }

    pub fn constant_in(&mut self, line: &mut Cursor, range: RangeInclusive<i64>, what: &str) -> Result<i64> {
        let start = line.place();
        let value = self.constant(line)?;
        if !range.contains(&value) {
            let (least, most) = range.into_inner();
            return Err(line
                .since(start)
                .error(format!("{what} must be from {least} to {most}, not {value}")));
        }
        Ok(value)
    }

    fn nested_expression(&mut self, line: &mut Cursor, depth: usize) -> Result<Expression> {
        let start = line.place();
        let mut steps = Vec::new();
        self.negation(line, &mut steps, depth)?;
        Ok(Expression { steps: steps.into(), place: line.since(start) })
    }

    /// `!` binds loosest of all, so it can only open an expression.
    fn negation(&mut self, line: &mut Cursor, steps: &mut Vec<Step>, depth: usize) -> Result<()> {
        if line.eat(Kind::Operator(Operator::Not)) {
            self.negation(line, steps, deeper(depth, line.place())?)?;
            self.push(steps, Step::Unary(Operator::Not));
            return Ok(());
        }
        self.binary(line, steps, 0, depth)
    }

    fn binary(&mut self, line: &mut Cursor, steps: &mut Vec<Step>, above: u8, depth: usize) -> Result<()> {
        self.factor(line, steps, depth)?;
        while let Kind::Operator(operator) = line.peek()
            && let Some(level) = precedence(operator).filter(|&level| level > above)
        {
            line.take();
            self.binary(line, steps, level, depth)?;
            self.push(steps, Step::Binary(operator));
        }
        Ok(())
    }

    fn factor(&mut self, line: &mut Cursor, steps: &mut Vec<Step>, depth: usize) -> Result<()> {
        use Operator::{Caret, Greater, Less, Minus, Not, Plus, Star, Tilde};
        if matches!(line.peek(), Kind::Name(_) | Kind::ColonColon) {
            steps.push(self.symbols.refer(self.path(line)?, &self.input.names)?);
            return Ok(());
        }
        let token = line.take();
        let place = token.place;
        let step = match token.kind {
            Kind::Number(number) => Step::Number(number.into()),
            Kind::Unnamed(distance) => self.symbols.refer_unnamed(distance, place)?,
            Kind::Operator(Star) => Step::Location(self.output.here(place)?),
            Kind::Operator(Plus) => return self.factor(line, steps, deeper(depth, place)?),
            Kind::Operator(operator @ (Minus | Tilde | Less | Greater | Caret)) => {
                self.factor(line, steps, deeper(depth, place)?)?;
                Step::Unary(operator)
            }
            Kind::Open => {
                self.negation(line, steps, deeper(depth, place)?)?;
                return line.expect(Kind::Close, "`)`");
            }
            Kind::Function(Function::ParamCount) => {
                return Err(place.error("`.paramcount` must be inside a macro"));
            }
            Kind::Function(function) => {
                line.expect(Kind::Open, "`(`")?;
                let step = self.function(function, line, steps, deeper(depth, place)?)?;
                line.expect(Kind::Close, "`)`")?;
                step
            }
            Kind::Operator(Not) => {
                return Err(place.error("a negation inside an expression needs parentheses"));
            }
            Kind::Unknown(name) => return Err(self.unsupported(name, place)),
            _ => return Err(place.error("expected an expression")),
        };
        self.push(steps, step);
        Ok(())
    }

    /// Adds a step, working it out at once if its operands are plain numbers. The result then
    /// forgets their address sizes, so `$1234 - $1200` lies in the zero page.
    fn push(&self, steps: &mut Vec<Step>, step: Step) {
        let plain = |step| self.symbols.plain_number(step).map(Value::number);
        let folded = match (&steps[..], step) {
            ([rest @ .., only], Step::Unary(operator)) => {
                plain(*only).map(|only| (rest.len(), only.unary(operator)))
            }
            ([rest @ .., left, right], Step::Binary(operator)) => (plain(*left).zip(plain(*right)))
                .and_then(|(left, right)| Some((rest.len(), left.binary(operator, right).ok()?))),
            _ => None,
        };
        match folded.and_then(|(kept, value)| Some((kept, value.constant()?))) {
            Some((kept, number)) => {
                steps.truncate(kept);
                steps.push(Step::Number(number));
            }
            None => steps.push(step),
        }
    }

    /// Parses a function's arguments, and returns the step that gives its result.
    fn function(
        &mut self,
        function: Function,
        line: &mut Cursor,
        steps: &mut Vec<Step>,
        depth: usize,
    ) -> Result<Step> {
        let mut byte_of = |operator| self.negation(line, steps, depth).map(|()| Step::Unary(operator));
        let number = match function {
            Function::LoByte => return byte_of(Operator::Less),
            Function::HiByte => return byte_of(Operator::Greater),
            Function::BankByte => return byte_of(Operator::Caret),
            Function::Blank => line.group(Kind::Close)?.is_empty().into(),
            Function::Defined => self.symbols.is_defined(self.path(line)?, &self.input.names).into(),
            Function::StrLen => self.input.names.text(line.string()?).len() as i64,
            Function::StrAt => {
                let text = line.string()?;
                line.expect(Kind::Comma, "`,`")?;
                let index = self.nested_expression(line, depth)?;
                let at = usize::try_from(self.symbols.constant(&index, &self.input.names)?).ok();
                let byte = at.and_then(|at| self.input.names.text(text).as_bytes().get(at));
                (*byte.ok_or_else(|| index.place.error("this index is outside the string"))?).into()
            }
            Function::Concat | Function::Ident | Function::String | Function::ParamCount => {
                return Err(line.expected("an expression"));
            }
        };
        Ok(Step::Number(number))
    }
}
