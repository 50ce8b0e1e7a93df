//! Linking: a program in, an image out if the source saw each thing where it is to lie, and else a
//! plan for reading the source again.

mod demote;
mod fit;
mod linker;
mod plan;
mod proof;
mod report;

pub use linker::{Linker, Refused};
pub(super) use plan::{is_settled, plan};
pub use proof::{Lost, note_moving_ends, unproven};
