//! The floating-point words whose meaning the optimiser knows. To it, a float is two cells, the low one first.

use super::ir::Binary;
use super::summary::Effect;

/// What a routine in kernel/float/ works out.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Root,
    OfDouble,
    /// Gives one cell: see kernel/float/compare.s.
    Compare,
}

impl Arithmetic {
    /// Each, and its routine.
    pub const ALL: [(Self, &str); 7] = [
        (Self::Add, "float_add"),
        (Self::Subtract, "float_subtract"),
        (Self::Multiply, "float_multiply"),
        (Self::Divide, "float_divide"),
        (Self::Root, "float_root"),
        (Self::OfDouble, "float_of_double"),
        (Self::Compare, "float_compare"),
    ];

    /// How many cells it takes and gives.
    pub fn arity(self) -> (usize, usize) {
        match self {
            Self::Root | Self::OfDouble => (2, 2),
            Self::Compare => (4, 1),
            _ => (4, 2),
        }
    }

    /// The result for constants. The bits of a NaN are left to the kernel, since hosts differ in them.
    pub fn fold(self, cells: &[u16]) -> Option<Vec<u16>> {
        let bits = |at: usize| u32::from(cells[at]) | u32::from(cells[at + 1]) << 16;
        let (a, b) = (f32::from_bits(bits(0)), f32::from_bits(bits(cells.len() - 2)));
        let result = match self {
            Self::Add => a + b,
            Self::Subtract => a - b,
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Root => a.sqrt(),
            Self::OfDouble => bits(0).cast_signed() as f32,
            Self::Compare => return Some(vec![a.partial_cmp(&b).map_or(0, |order| 1 << (order as i8 + 1))]),
        };
        (!result.is_nan()).then(|| vec![result.to_bits() as u16, (result.to_bits() >> 16) as u16])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FloatWord {
    /// Takes this many floats and leaves these of them, where 0 is the deepest.
    Shuffle(u8, &'static [u8]),
    Work(Arithmetic),
    /// Changes the high cell.
    Sign(Binary, u16),
    Fetch,
    Store,
    OfBits,
    ToBits,
}

impl FloatWord {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "fdrop" => Self::Shuffle(1, &[]),
            "fdup" => Self::Shuffle(1, &[0, 0]),
            "fswap" => Self::Shuffle(2, &[1, 0]),
            "fover" => Self::Shuffle(2, &[0, 1, 0]),
            "frot" => Self::Shuffle(3, &[1, 2, 0]),
            "f+" => Self::Work(Arithmetic::Add),
            "f-" => Self::Work(Arithmetic::Subtract),
            "f*" => Self::Work(Arithmetic::Multiply),
            "f/" => Self::Work(Arithmetic::Divide),
            "fsqrt" => Self::Work(Arithmetic::Root),
            "d>f" => Self::Work(Arithmetic::OfDouble),
            "(fcompare)" => Self::Work(Arithmetic::Compare),
            "fnegate" => Self::Sign(Binary::Xor, 0x8000),
            "fabs" => Self::Sign(Binary::And, 0x7fff),
            "f@" => Self::Fetch,
            "f!" => Self::Store,
            "(bits>f)" => Self::OfBits,
            "(f>bits)" => Self::ToBits,
            _ => return None,
        })
    }

    pub fn floats_taken(self) -> usize {
        match self {
            Self::Shuffle(takes, _) => takes.into(),
            Self::Fetch | Self::OfBits | Self::Work(Arithmetic::OfDouble) => 0,
            Self::Work(arithmetic) => arithmetic.arity().0 / 2,
            Self::Sign(..) | Self::Store | Self::ToBits => 1,
        }
    }

    /// What it does to the data stack.
    pub fn effect(self) -> Effect {
        let (takes, leaves) = match self {
            Self::Fetch | Self::Store => (1, 0),
            Self::OfBits | Self::Work(Arithmetic::OfDouble) => (2, 0),
            Self::ToBits => (0, 2),
            Self::Work(Arithmetic::Compare) => (0, 1),
            _ => (0, 0),
        };
        Effect::Fixed { takes, leaves }
    }
}
