//! Kiln turns Forth source into a ROM for a 65C02 computer.

// Each of these imports only from those above it.

mod foundations;

mod target;

mod stage1;

mod stage2;

mod build;

mod tools;

mod cli;

#[cfg(any(test, fuzzing))]
pub mod fuzz;

pub use build::{Build, Rom};
#[doc(hidden)]
pub use cli::main;
pub use foundations::text::Diagnostic;
pub use stage1::program::Optimize;
pub use target::machine::{CardKind, Computer, Stop};
