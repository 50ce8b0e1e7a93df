//! Reading input: which files are open, the line that the kernel has, and the word that it is at.

mod files;
mod lines;
mod registry;

pub use files::Sources;
pub use registry::Registry;
