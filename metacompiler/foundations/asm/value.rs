//! What is known about an expression: perhaps a number, perhaps an offset from the start of
//! a segment, perhaps only whether it fits in the zero page. The rules are ca65's, because they
//! decide between zero-page and absolute addressing.

use super::symbols::SymbolId;
use super::token::Operator;

/// A sum of more segments and imports than this is left to the linker, which keeps each step short.
const MAX_UNKNOWNS: usize = 16;

/// A position in a segment.
#[derive(Clone, Copy)]
pub struct Location {
    pub base: Base,
    pub offset: u32,
}

/// The start of a segment, which is unknown until layout.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Base {
    pub segment: usize,
    pub size: AddressSize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum AddressSize {
    ZeroPage,
    Absolute,
    /// 24 bits.
    Far,
    /// Negative, or wider still.
    Long,
}

impl AddressSize {
    fn of(number: i64) -> Self {
        match number {
            0..=0xff => Self::ZeroPage,
            0x100..=0xffff => Self::Absolute,
            0x1_0000..=0xff_ffff => Self::Far,
            _ => Self::Long,
        }
    }
}

#[derive(Clone)]
pub struct Value {
    /// `None` if the value needs an undefined symbol, or more than sums of addresses.
    sum: Option<Sum>,
    /// The size that the symbols and byte operators in the expression imply.
    hint: Option<AddressSize>,
}

/// An address that is not known while the source is read.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Unknown {
    Segment(Base),
    Import(SymbolId, AddressSize),
}

/// A number plus multiples of segment starts and imports. No multiple is zero.
#[derive(Clone)]
struct Sum {
    number: i64,
    bases: Vec<(Unknown, i64)>,
}

pub struct DivisionByZero;

impl Value {
    pub const UNKNOWN: Self = Self { sum: None, hint: None };

    pub fn number(number: i64) -> Self {
        Self { sum: Some(Sum { number, bases: Vec::new() }), hint: Some(AddressSize::of(number)) }
    }

    pub fn location(Location { base, offset }: Location) -> Self {
        let sum = Sum { number: offset.into(), bases: vec![(Unknown::Segment(base), 1)] };
        Self { sum: Some(sum), hint: Some(base.size) }
    }

    pub fn import(id: SymbolId, size: AddressSize) -> Self {
        Self { sum: Some(Sum { number: 0, bases: vec![(Unknown::Import(id, size), 1)] }), hint: Some(size) }
    }

    /// The value as seen through a symbol, which keeps the size it had when it was defined.
    pub fn sized(self, size: Option<AddressSize>) -> Self {
        Self { hint: size.or(self.hint), ..self }
    }

    pub fn constant(&self) -> Option<i64> {
        self.sum.as_ref().filter(|sum| sum.bases.is_empty()).map(|sum| sum.number)
    }

    /// Whether later lines can add nothing to what is known.
    pub fn is_settled(&self) -> bool {
        self.sum.is_some()
    }

    /// A sum of addresses is as wide as its first segment and all its imports. A number is as wide as
    /// its parts were.
    pub fn size(&self) -> Option<AddressSize> {
        let Some(sum) = &self.sum else { return self.hint };
        let (mut segment, mut import) = (None, None);
        for &(base, _) in &sum.bases {
            match base {
                Unknown::Segment(base) => segment = segment.or(Some(base.size)),
                Unknown::Import(_, size) => import = import.max(Some(size)),
            }
        }
        segment.max(import).or(self.hint.max(Some(AddressSize::of(sum.number))))
    }

    /// A byte of a value is a byte, and so is a truth value.
    pub fn unary(self, operator: Operator) -> Self {
        let hint = match operator {
            Operator::Minus | Operator::Tilde => self.hint,
            _ => Some(AddressSize::ZeroPage),
        };
        let sum = match operator {
            Operator::Minus => self.sum.map(|sum| sum.times(-1)),
            _ => self.constant().and_then(|number| Self::number(calculate_unary(operator, number)).sum),
        };
        Self { sum, hint }
    }

    pub fn binary(self, operator: Operator, right: Self) -> Result<Self, DivisionByZero> {
        let hint = self.hint_of(operator, &right);
        let sum = match (operator, self.constant(), right.constant()) {
            (_, Some(left), Some(right)) => Self::number(calculate(left, operator, right)?).sum,
            (Operator::And, Some(0), _) => Self::number(0).sum,
            (Operator::Or, Some(left), _) if left != 0 => Self::number(1).sum,
            (Operator::Plus, ..) => self.sum.zip(right.sum).and_then(|(left, right)| left.plus(right)),
            (Operator::Minus, ..) => {
                self.sum.zip(right.sum).and_then(|(left, right)| left.plus(right.times(-1)))
            }
            (Operator::Star, Some(factor), _) => right.sum.map(|sum| sum.times(factor)),
            (Operator::Star, _, Some(factor)) => self.sum.map(|sum| sum.times(factor)),
            _ => None,
        };
        Ok(Self { sum, hint })
    }

    /// A truth value is a byte. Between numbers, only sums and products heed the right side.
    fn hint_of(&self, operator: Operator, right: &Self) -> Option<AddressSize> {
        use Operator::*;
        match operator {
            Equal | NotEqual | Less | Greater | LessOrEqual | GreaterOrEqual | And | Or | Xor => {
                Some(AddressSize::ZeroPage)
            }
            Slash | Modulo | BitAnd | BitOr | Caret | ShiftLeft | ShiftRight
                if self.constant().and(right.constant()).is_some() =>
            {
                self.hint
            }
            _ => Some(self.hint?.max(right.hint?)),
        }
    }
}

impl Sum {
    fn plus(mut self, other: Self) -> Option<Self> {
        self.number = self.number.wrapping_add(other.number);
        for (base, multiple) in other.bases {
            match self.bases.iter_mut().find(|(known, _)| *known == base) {
                Some((_, total)) => *total = total.wrapping_add(multiple),
                None => self.bases.push((base, multiple)),
            }
        }
        self.bases.retain(|&(_, multiple)| multiple != 0);
        (self.bases.len() <= MAX_UNKNOWNS).then_some(self)
    }

    fn times(mut self, factor: i64) -> Self {
        self.number = self.number.wrapping_mul(factor);
        self.bases.retain_mut(|(_, multiple)| {
            *multiple = multiple.wrapping_mul(factor);
            *multiple != 0
        });
        self
    }
}

pub fn calculate_unary(operator: Operator, only: i64) -> i64 {
    match operator {
        Operator::Less => only & 0xff,
        Operator::Greater => (only >> 8) & 0xff,
        Operator::Caret => (only >> 16) & 0xff,
        Operator::Minus => only.wrapping_neg(),
        Operator::Tilde => !only,
        _ => (only == 0).into(),
    }
}

pub fn calculate(left: i64, operator: Operator, right: i64) -> Result<i64, DivisionByZero> {
    use Operator::*;
    let shifted = |shift: fn(u64, u32) -> Option<u64>| {
        let count = u32::try_from(right).ok();
        count.and_then(|count| shift(left.cast_unsigned(), count)).unwrap_or(0).cast_signed()
    };
    Ok(match operator {
        Slash | Modulo if right == 0 => return Err(DivisionByZero),
        Plus => left.wrapping_add(right),
        Minus => left.wrapping_sub(right),
        Star => left.wrapping_mul(right),
        Slash => left.wrapping_div(right),
        Modulo => left.wrapping_rem(right),
        BitAnd => left & right,
        BitOr => left | right,
        Caret => left ^ right,
        ShiftLeft => shifted(u64::checked_shl),
        ShiftRight => shifted(u64::checked_shr),
        Equal => (left == right).into(),
        NotEqual => (left != right).into(),
        Less => (left < right).into(),
        Greater => (left > right).into(),
        LessOrEqual => (left <= right).into(),
        GreaterOrEqual => (left >= right).into(),
        And => (left != 0 && right != 0).into(),
        Or => (left != 0 || right != 0).into(),
        Xor => ((left != 0) != (right != 0)).into(),
        Tilde | Not => unreachable!("the parser never makes these binary"),
    })
}
