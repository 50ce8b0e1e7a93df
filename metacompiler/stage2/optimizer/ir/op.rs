//! What an instruction does.

use crate::stage1::program::{Id, Xt};
use crate::stage2::optimizer::floats::Arithmetic;
use crate::stage2::optimizer::range::Range;
use crate::stage2::optimizer::summary::Clobbers;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    /// Its count is a constant below 16.
    Sar,
}

impl Binary {
    pub fn apply(self, a: u16, b: u16) -> u16 {
        match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Shl => a.checked_shl(b.into()).unwrap_or(0),
            Self::Shr => a.checked_shr(b.into()).unwrap_or(0),
            Self::Sar => (a.cast_signed() >> b.min(15)).cast_unsigned(),
        }
    }

    pub fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Mul | Self::And | Self::Or | Self::Xor)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Equal,
    NotEqual,
    Less,
    NotLess,
    /// Unsigned.
    Below,
    NotBelow,
}

impl Test {
    pub fn holds(self, a: u16, b: u16) -> bool {
        match self {
            Self::Equal => a == b,
            Self::Less => a.cast_signed() < b.cast_signed(),
            Self::Below => a < b,
            _ => !self.negated().holds(a, b),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::NotLess,
            Self::NotLess => Self::Less,
            Self::Below => Self::NotBelow,
            Self::NotBelow => Self::Below,
        }
    }

    pub fn is_negation(self) -> bool {
        matches!(self, Self::NotEqual | Self::NotLess | Self::NotBelow)
    }
}

pub fn flag(truth: bool) -> u16 {
    if truth { u16::MAX } else { 0 }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    Byte,
    Cell,
}

impl Width {
    /// How far its last byte is from its first.
    pub fn extra(self) -> u16 {
        u16::from(self == Self::Cell)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub width: Width,
    /// The first and the last address of the table that it keeps within, if that is known.
    pub table: Option<(u16, u16)>,
}

impl From<Width> for Access {
    fn from(width: Width) -> Self {
        Self { width, table: None }
    }
}

impl Access {
    /// The addresses that it may begin at, given all that its address may be.
    pub fn starts(self, address: Range) -> Range {
        let table = self.table.filter(|_| address.constant().is_none());
        let table =
            table.map(|(first, last)| Range::between(first.into(), (last - self.width.extra()).into()));
        table.and_then(|table| address.meet(table)).unwrap_or(address)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub target: Xt,
    /// A counted string that follows the `jsr`.
    pub text: Option<Vec<u8>>,
    /// The height before, and after unless that is not known.
    pub height: i16,
    pub after: Option<i16>,
    pub clobbers: Clobbers,
    /// How many cells it is given in the scratch cells. Its results come back there too.
    pub arguments: u16,
    /// Whether it may become a jump.
    pub may_jump: bool,
}

/// The comment gives the arguments and the results.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// a b → c
    Binary(Binary),
    /// high low → the high cell of the two, shifted left together by 1 to 15 bits
    Funnel(u16),
    /// a → a, which is known to be in the range
    Within(Range),
    /// a b → flag
    Compare(Test),
    /// low high low high → low high
    AddLong,
    SubLong,
    /// a b → low high
    MulLong,
    /// a b → remainder quotient, rounded down. This and the next two can throw.
    DivMod,
    DivModUnsigned,
    /// low high b → remainder quotient
    DivLong,
    /// low high [low high] → low high, or for a comparison one cell
    Float(Arithmetic),
    /// → low high, from the float stack in memory. This and the next can throw.
    FloatPop,
    /// low high →
    FloatPush,
    /// value → Throws, as for a quotient that is too large, unless it is zero.
    Overflow,
    /// base offset → value. Only the low byte of the offset counts.
    Load(Access),
    /// base offset value →
    Store(Access),
    /// → the address in A and Y at entry
    DataAddress,
    /// → the address of a copy of these bytes
    Text(Vec<u8>),
    /// → what is in this scratch cell at entry, which is known to be in the range
    Argument(u16, Range),
    /// values → Leaves them in the scratch cells, just before a return.
    Results,
    /// → a number that the linker fills in
    Linked(u32),
    /// → this address, which comes from that item
    Pointer(u16, Id),
    /// → the value at a position, which is known to be in the range
    Peek(i16, Range),
    /// value →
    Poke(i16),
    Call(Call),
    /// Makes this height the new base.
    Rebase(i16),
    /// Throws unless there are this many cells under the base, or if the stack has overflowed.
    Need(u16),
    /// Throws unless the stack can reach this height.
    Room(i16),
    /// Throws if the return stack is nearly full.
    CheckReturn,
}

impl Op {
    /// Whether the results depend on the arguments alone, and nothing else happens.
    pub fn is_pure(&self) -> bool {
        matches!(
            self,
            Self::Binary(_)
                | Self::Funnel(_)
                | Self::Within(_)
                | Self::Compare(_)
                | Self::AddLong
                | Self::SubLong
                | Self::MulLong
                | Self::Float(_)
        )
    }

    /// Whether no value can stay in a register across it.
    pub fn is_barrier(&self) -> bool {
        matches!(self, Self::Call(Call { clobbers: Clobbers::All, .. }))
    }

    pub fn starts_new_base(&self) -> bool {
        matches!(self, Self::Rebase(_) | Self::Call(Call { after: None, .. }))
    }
}
