//! What a program reaches: a program in, the items that it may use out.
//!
//! Nothing is guessed. Stage one has noted which items' addresses went into each number, and this
//! follows those notes from the roots.

mod mentions;
mod neighbours;
mod overruns;
mod walk;

pub use mentions::Reach;
pub use overruns::constant;
pub use walk::Walk;
