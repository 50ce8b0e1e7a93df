//! A little Forth in, a cell out: the conditions of breakpoints, and what `watch` and `print` work out.
//!
//! It runs on the host, and cannot change the board.

use super::command;
use super::spot::Spot;
use crate::foundations::text::Diagnostic;
use crate::target::machine::Memory;
use crate::tools::trace::Trace;

#[derive(Clone, Copy)]
enum Operation {
    Push(u16),
    Fetch,
    FetchByte,
    Depth,
    Unary(fn(i16) -> i16),
    /// It gives `None` for a division by zero.
    Binary(fn(i16, i16) -> Option<i16>),
    /// How many cells it takes, and which of them it leaves.
    Shuffle(usize, &'static [usize]),
}

use Operation::{Binary, Depth, Fetch, FetchByte, Push, Shuffle, Unary};

fn flag(holds: bool) -> i16 {
    -i16::from(holds)
}

/// Floored, as on the board.
fn quotient(a: i16, b: i16) -> Option<i16> {
    (b != 0).then(|| (f64::from(a) / f64::from(b)).floor() as i32 as i16)
}

const WORDS: &[(&str, Operation)] = &[
    ("@", Fetch),
    ("c@", FetchByte),
    ("depth", Depth),
    ("true", Push(u16::MAX)),
    ("false", Push(0)),
    ("dup", Shuffle(1, &[0, 0])),
    ("drop", Shuffle(1, &[])),
    ("swap", Shuffle(2, &[1, 0])),
    ("over", Shuffle(2, &[0, 1, 0])),
    ("rot", Shuffle(3, &[1, 2, 0])),
    ("+", Binary(|a, b| Some(a.wrapping_add(b)))),
    ("-", Binary(|a, b| Some(a.wrapping_sub(b)))),
    ("*", Binary(|a, b| Some(a.wrapping_mul(b)))),
    ("/", Binary(quotient)),
    ("mod", Binary(|a, b| Some(a.wrapping_sub(quotient(a, b)?.wrapping_mul(b))))),
    ("and", Binary(|a, b| Some(a & b))),
    ("or", Binary(|a, b| Some(a | b))),
    ("xor", Binary(|a, b| Some(a ^ b))),
    ("=", Binary(|a, b| Some(flag(a == b)))),
    ("<>", Binary(|a, b| Some(flag(a != b)))),
    ("<", Binary(|a, b| Some(flag(a < b)))),
    (">", Binary(|a, b| Some(flag(a > b)))),
    ("u<", Binary(|a, b| Some(flag(a.cast_unsigned() < b.cast_unsigned())))),
    ("u>", Binary(|a, b| Some(flag(a.cast_unsigned() > b.cast_unsigned())))),
    ("0=", Unary(|a| flag(a == 0))),
    ("0<>", Unary(|a| flag(a != 0))),
    ("0<", Unary(|a| flag(a < 0))),
    ("0>", Unary(|a| flag(a > 0))),
    ("invert", Unary(|a| !a)),
    ("negate", Unary(i16::wrapping_neg)),
    ("abs", Unary(i16::wrapping_abs)),
    ("1+", Unary(|a| a.wrapping_add(1))),
    ("1-", Unary(|a| a.wrapping_sub(1))),
    ("cells", Unary(|a| a.wrapping_mul(2))),
    ("cell+", Unary(|a| a.wrapping_add(2))),
];

#[derive(Clone)]
pub struct Expression {
    pub text: String,
    operations: Vec<Operation>,
}

impl Expression {
    pub fn parse(text: &str, trace: &Trace, memory: &Memory) -> Result<Self, Diagnostic> {
        let mut operations = Vec::new();
        for name in text.split_whitespace() {
            let number = command::number(name).filter(|number| (-0x8000..0x1_0000).contains(number));
            let built_in = WORDS.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
            match (built_in, trace.data_of(name, memory), number) {
                (Some(&(_, operation)), ..) => operations.push(operation),
                (_, Some((address, _)), _) if trace.is_value(name, memory) => {
                    operations.extend([Push(address), Fetch])
                }
                (_, Some((address, _)), _) => operations.push(Push(address)),
                (.., Some(number)) => operations.push(Push(number as u16)),
                _ if trace.entries_of(name).is_empty() => {
                    return Err(Spot::Word(name.into()).not_found(trace));
                }
                _ => {
                    let words = Vec::from_iter(WORDS.iter().map(|(name, _)| *name)).join(" ");
                    return Err(Diagnostic::error(format!("the debugger cannot run `{name}`")).note(
                        format!("an expression has numbers, constants, variables, values, and {words}"),
                    ));
                }
            }
        }
        Ok(Self { text: Vec::from_iter(text.split_whitespace()).join(" "), operations })
    }

    /// Runs it on a copy of the stack, and gives the top cell or why there is none.
    pub fn value(&self, mut stack: Vec<u16>, mut byte: impl FnMut(u16) -> u8) -> Result<u16, String> {
        let too_few = || format!("the stack has too few cells for `{}`", self.text);
        for &operation in &self.operations {
            let count = match operation {
                Push(_) | Depth => 0,
                Fetch | FetchByte | Unary(_) => 1,
                Binary(_) => 2,
                Shuffle(count, _) => count,
            };
            let taken = stack.split_off(stack.len().checked_sub(count).ok_or_else(too_few)?);
            let signed = |index: usize| taken[index].cast_signed();
            match operation {
                Push(cell) => stack.push(cell),
                Depth => stack.push(stack.len() as u16),
                Fetch => stack.push(u16::from_le_bytes([byte(taken[0]), byte(taken[0].wrapping_add(1))])),
                FetchByte => stack.push(byte(taken[0]).into()),
                Unary(work) => stack.push(work(signed(0)).cast_unsigned()),
                Binary(work) => {
                    let result =
                        work(signed(0), signed(1)).ok_or_else(|| format!("`{}` divides by zero", self.text));
                    stack.push(result?.cast_unsigned());
                }
                Shuffle(_, order) => stack.extend(order.iter().map(|&index| taken[index])),
            }
        }
        stack.pop().ok_or_else(too_few)
    }
}
