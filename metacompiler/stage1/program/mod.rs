//! What stage one hands to stage two: every thing that the source made, and what refers to what.
//!
//! The order of fields and variants in these modules is the object's file format.

mod address;
mod comment;
mod extras;
mod item;
mod plan;
mod record;
mod source;
mod whole;
mod word;

pub use address::{Address, Id, Number};
pub use comment::StackComment;
pub use extras::Extras;
pub use item::{Content, Item, Position, Reference, Space, Tie};
pub use plan::Plan;
pub use record::{Label, Record, Step, Xt};
pub use source::{File, Place};
pub use whole::{Counts, KernelLabel, Program};
pub use word::{Header, Inlined, Mark, Optimize, Part, Word};
