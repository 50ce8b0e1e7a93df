//! Programming a ROM chip: what must go into it, and the minipro that puts it there.

mod chip;
mod minipro;

pub use chip::{fill, parse_size};
pub use minipro::Minipro;
