//! The system's words whose meaning the optimiser knows, by name.

use super::floats::FloatWord;
use super::ir::{Binary, Test, Width};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// Takes this many cells and leaves these of them, where 0 is the deepest.
    Shuffle(u8, &'static [u8]),
    Binary(Binary),
    /// The same with a constant as the second operand.
    With(Binary, u16),
    Negate,
    Compare(Test),
    /// The same with the operands exchanged.
    CompareSwapped(Test),
    CompareZero(Test),
    DivMod,
    MulLong,
    DivLong,
    AddLong,
    SubLong,
    NegateLong,
    Fetch(Width),
    Store(Width),
    PlusStore,
    Pick,
    Roll,
    QuestionDup,
    Throw,
    ToReturn(u8),
    FromReturn(u8),
    CopyReturn(u8),
    Do,
    /// The index of the loop that has this many inside it.
    Index(u8),
    LoopEmpty,
    Loop,
    PlusLoop,
    Unloop,
    EnterFrame,
    LeaveFrame,
    LocalFetch,
    LocalStore,
    Float(FloatWord),
}

impl Primitive {
    pub fn named(name: &str) -> Option<Self> {
        use Primitive as P;
        Some(match name {
            "drop" => P::Shuffle(1, &[]),
            "2drop" => P::Shuffle(2, &[]),
            "dup" => P::Shuffle(1, &[0, 0]),
            "over" => P::Shuffle(2, &[0, 1, 0]),
            "2dup" => P::Shuffle(2, &[0, 1, 0, 1]),
            "swap" => P::Shuffle(2, &[1, 0]),
            "nip" => P::Shuffle(2, &[1]),
            "rot" => P::Shuffle(3, &[1, 2, 0]),
            "+" => P::Binary(Binary::Add),
            "-" => P::Binary(Binary::Sub),
            "*" => P::Binary(Binary::Mul),
            "and" => P::Binary(Binary::And),
            "or" => P::Binary(Binary::Or),
            "xor" => P::Binary(Binary::Xor),
            "lshift" => P::Binary(Binary::Shl),
            "rshift" => P::Binary(Binary::Shr),
            "1+" => P::With(Binary::Add, 1),
            "1-" => P::With(Binary::Add, u16::MAX),
            "2*" => P::With(Binary::Shl, 1),
            "2/" => P::With(Binary::Sar, 1),
            "invert" => P::With(Binary::Xor, u16::MAX),
            "negate" => P::Negate,
            "=" => P::Compare(Test::Equal),
            "<>" => P::Compare(Test::NotEqual),
            "<" => P::Compare(Test::Less),
            "u<" => P::Compare(Test::Below),
            ">" => P::CompareSwapped(Test::Less),
            "u>" => P::CompareSwapped(Test::Below),
            "0=" => P::CompareZero(Test::Equal),
            "0<>" => P::CompareZero(Test::NotEqual),
            "0<" => P::CompareZero(Test::Less),
            "/mod" => P::DivMod,
            "um*" => P::MulLong,
            "um/mod" => P::DivLong,
            "d+" => P::AddLong,
            "d-" => P::SubLong,
            "dnegate" => P::NegateLong,
            "@" => P::Fetch(Width::Cell),
            "c@" => P::Fetch(Width::Byte),
            "!" => P::Store(Width::Cell),
            "c!" => P::Store(Width::Byte),
            "+!" => P::PlusStore,
            "pick" => P::Pick,
            "roll" => P::Roll,
            "?dup" => P::QuestionDup,
            "throw" => P::Throw,
            ">r" => P::ToReturn(1),
            "2>r" => P::ToReturn(2),
            "r>" => P::FromReturn(1),
            "2r>" => P::FromReturn(2),
            "r@" => P::CopyReturn(1),
            "2r@" => P::CopyReturn(2),
            "(do)" => P::Do,
            "i" => P::Index(0),
            "j" => P::Index(1),
            "(empty?)" => P::LoopEmpty,
            "(loop)" => P::Loop,
            "(+loop)" => P::PlusLoop,
            "unloop" => P::Unloop,
            "(frame)" => P::EnterFrame,
            "(unframe)" => P::LeaveFrame,
            "(local@)" => P::LocalFetch,
            "(local!)" => P::LocalStore,
            _ => P::Float(FloatWord::named(name)?),
        })
    }

    /// Whether it works on the return stack, the loops or the locals of the word that it is compiled in.
    pub fn is_structural(self) -> bool {
        use Primitive::*;
        matches!(
            self,
            ToReturn(_)
                | FromReturn(_)
                | CopyReturn(_)
                | Do
                | Index(_)
                | LoopEmpty
                | Loop
                | PlusLoop
                | Unloop
                | EnterFrame
                | LeaveFrame
                | LocalFetch
                | LocalStore
        )
    }

    /// Roughly how much code it makes, where a 16-bit addition is 2.
    pub fn cost(self) -> usize {
        match self {
            Self::Shuffle(..) | Self::Pick | Self::Roll | Self::Index(_) | Self::Unloop => 0,
            Self::ToReturn(_) | Self::FromReturn(_) | Self::CopyReturn(_) => 0,
            Self::EnterFrame | Self::LeaveFrame | Self::LocalFetch | Self::LocalStore => 0,
            Self::Binary(Binary::Mul) | Self::DivMod | Self::MulLong | Self::DivLong | Self::Throw => 4,
            Self::AddLong | Self::SubLong | Self::NegateLong | Self::PlusLoop | Self::PlusStore => 4,
            Self::Float(FloatWord::Shuffle(..) | FloatWord::OfBits | FloatWord::ToBits) => 0,
            Self::Float(FloatWord::Work(_)) => 4,
            _ => 2,
        }
    }
}

/// Kernel words that run no other word, so that they leave the registers and the cells under
/// their arguments alone.
pub fn is_self_contained(name: &str) -> bool {
    matches!(
        name,
        "(hold-break)"
            | "(allow-break)"
            | "fill"
            | "cmove"
            | "cmove>"
            | "depth"
            | ">number"
            | "parse"
            | "parse-name"
            | "key?"
    )
}
