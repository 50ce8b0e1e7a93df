//! An item while it is being made.

use crate::stage1::program::{Id, Item};

#[derive(Clone)]
pub struct Lot {
    /// All but its contents, which are in the machine until the end.
    pub item: Item,
    /// The window that it is filled through.
    pub window: Id,
    /// Known once it is finished.
    pub size: u16,
    /// Whether HERE was taken before anything was laid, and where it was last taken.
    pub began_with_here: bool,
    pub last_here: Option<u16>,
    /// What the last ALLOT covered whose amount was computed from HERE.
    pub padding: Option<(u16, u16)>,
}

impl Lot {
    pub fn new(item: Item, window: Id) -> Self {
        Self { item, window, size: 0, began_with_here: false, last_here: None, padding: None }
    }
}
