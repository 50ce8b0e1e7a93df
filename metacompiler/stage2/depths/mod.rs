//! How deep the two stacks can get: an image in; the bounds, the limits for the guards of recursive
//! words, and the words that must check for themselves out.
//!
//! The data stack is counted from the records, so optimised code may use less. The return stack is
//! counted from the machine code, or from the record where that code is resident or threaded.

mod machine;
mod records;
mod survey;
mod verdict;

pub use verdict::{Depths, measure};
