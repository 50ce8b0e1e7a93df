//! The computer that stage one runs on. It has no devices, and each byte in it carries a tag that
//! says which item's address it was computed from.
//!
//! The tag also decides what a pointer reaches, so each item has storage of its own whatever its
//! address is. That is why the compiler, and all else that is dropped, takes no room from the image.

pub mod arithmetic;
mod common;
mod computer;
mod memory;
mod processor;
mod symbols;
mod tag;
mod window;

pub use computer::Machine;
pub use memory::{Fault, Memory, Region, mark};
pub use processor::Pause;
pub use symbols::Symbols;
pub use tag::{Byte, Cell, Tag};
pub use window::{Sort, Window};
