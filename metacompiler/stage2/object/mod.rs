//! The files of the two stages: an object, and a finished image with its symbols. On disk each is an
//! ELF file; docs/formats.md has the layout of both.

mod boot;
mod contents;
mod read;
mod section;
#[cfg(test)]
mod tests;
mod write;

pub use boot::BootTable;
pub use contents::{Chunk, Object, Symbols};
pub use read::other_board;
pub(super) use read::{object_version, read_object};
