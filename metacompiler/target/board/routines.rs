//! A console that is reached through two routines of the machine's own ROM.

use super::table::Table;
use crate::foundations::text::Diagnostic;

/// How the routine that polls says that no key has been pressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoKey {
    Zero,
    CarryClear,
    CarrySet,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Routines {
    /// It shows the character in A.
    pub put: u16,
    /// It returns at once, with any key in A.
    pub poll: u16,
    pub no_key: NoKey,
    pub upper_case: bool,
}

impl Routines {
    pub(super) const KEYS: [&str; 5] = ["kind", "put", "poll", "no_key", "upper_case"];

    pub(super) fn read(table: &Table) -> Result<Self, Diagnostic> {
        let ways =
            [("zero", NoKey::Zero), ("carry-clear", NoKey::CarryClear), ("carry-set", NoKey::CarrySet)];
        let (put, value) = (table.required("put")?.address()?, table.required("poll")?);
        if value.address()? == put {
            return Err(value.error("`put` and `poll` must be two routines"));
        }
        Ok(Self {
            put,
            poll: value.address()?,
            no_key: table.required("no_key")?.choice(&ways)?,
            upper_case: table.optional("upper_case").map_or(Ok(false), |value| value.flag())?,
        })
    }
}
