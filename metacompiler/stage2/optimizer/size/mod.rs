//! The size generator: a record in, threaded code for kernel/thread.s out, or for the shortest
//! words a row of calls.

mod calls;
mod checks;
mod thread;
mod tokens;

pub use calls::plain_calls;
pub use thread::threaded;
pub use tokens::Tokens;
