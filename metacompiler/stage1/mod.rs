//! Stage one: Forth source in, a [`program::Program`] out.
//!
//! The kernel runs on a simulated CPU and does all the interpreting. The host steps in at the
//! kernel's `host_` labels. It is made of parts that each own their state:
//!
//! | Part | Owns |
//! |---|---|
//! | `machine` | the CPU and the memory, with a tag on every byte |
//! | `input` | the files being read, and the place in them |
//! | `spaces` | the items that the source makes, their addresses, and HERE |
//! | `assembled` | the kernel and the user's assembly, as items |
//! | `dictionary` | the words and their headers |
//! | `recorder` | the record of the definition that is being compiled |
//!
//! `session` runs the kernel, and at each label calls the parts concerned.

mod assembled;
mod dictionary;
mod input;
mod machine;
mod options;
pub mod program;
mod recorder;
mod session;
mod spaces;
mod survey;

pub use options::{DEFAULT_MAX_CYCLES, Input, Options, Platform, Training, Transcript};
#[cfg(any(test, fuzzing))]
pub use session::Primed;
pub use session::Reader;
pub use survey::Survey;
