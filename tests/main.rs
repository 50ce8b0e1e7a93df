//! Every test that is a Rust function. They are one program so that Kiln is linked once, not once for each folder.

#[path = "../metacompiler/foundations/isa/mod.rs"]
pub mod isa;
pub mod support;

mod c64;
mod command;
mod float;
mod hardware;
mod linker;
mod product;
mod storage;
mod tools;
