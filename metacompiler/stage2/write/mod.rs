//! A layout that has settled in; the image, its symbols and the report of `--explain` out.

mod describe;
mod explain;
mod image;

pub use explain::Explain;
pub use image::{Linked, write};
