//! What a generator gives: code that works at any address once its links are filled in, or a refusal.

use super::summary::{Clobbers, Summary};
use crate::stage1::program::{Address, Mark, Place};

/// Why a definition keeps its resident code.
#[derive(Clone, Debug)]
pub struct Refusal {
    pub reason: String,
    pub place: Option<Place>,
}

impl Refusal {
    pub fn new(reason: impl Into<String>, place: Option<Place>) -> Self {
        Self { reason: reason.into(), place }
    }
}

/// What the linker is to store in generated code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Link {
    Address(Address),
    /// The two bytes with which threaded code calls an address.
    Call(Address),
    /// The low or the high byte of an address.
    Byte(Address, usize),
    /// The low or the high byte of a [`crate::stage1::program::Step::Linked`] number.
    Half(u32, usize),
    Limit(Limit),
}

/// A byte in the guard of a recursive word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// The room that one level needs on the data stack, and on the return stack.
    Cells,
    Bytes,
    /// The top cells, which must not be hidden.
    Visible,
}

#[derive(Clone)]
pub struct Generated {
    pub bytes: Vec<u8>,
    /// How many of them, at the end, are strings.
    pub text_size: usize,
    /// By offset.
    pub links: Vec<(u16, Link)>,
    pub summary: Summary,
    /// The registers that its own code uses, whatever it calls.
    pub registers: Clobbers,
    /// Whether the resident compiler may copy it.
    pub is_movable: bool,
    pub marks: Vec<Mark>,
    /// The intermediate form that it was made from, if that was asked for.
    pub listing: Option<String>,
    /// If it is threaded code, every routine that its tokens call.
    pub threaded_calls: Option<Vec<Address>>,
}

impl Generated {
    pub fn has_limit(&self, limit: Limit) -> bool {
        self.links.iter().any(|(_, link)| *link == Link::Limit(limit))
    }

    pub fn is_guarded(&self) -> bool {
        self.has_limit(Limit::Bytes)
    }

    pub fn of(bytes: Vec<u8>, links: Vec<(u16, Link)>, summary: Summary, marks: Vec<Mark>) -> Self {
        Self {
            bytes,
            text_size: 0,
            links,
            summary,
            registers: Clobbers::Only(0),
            is_movable: false,
            marks,
            listing: None,
            threaded_calls: None,
        }
    }
}
