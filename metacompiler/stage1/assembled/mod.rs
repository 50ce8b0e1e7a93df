//! Assembly as items: the kernel, and the user's own files.

mod kernel;
mod operands;
mod user;

pub use kernel::Pieces;
pub use user::{Units, means};
