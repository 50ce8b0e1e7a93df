//! One reading of the source: runs the kernel, and at each of its `host_` labels calls the parts concerned.

mod definitions;
mod faults;
mod finish;
mod hooks;
mod loading;
mod messages;
mod modules;
mod numbers;
mod reader;
mod segments;
mod state;
mod surveying;
mod vectors;

#[cfg(any(test, fuzzing))]
pub use reader::Primed;
pub use reader::Reader;
