//! The build-time code generators: a record of what the resident compiler compiled in, better
//! code for the same definition out.
//!
//! ```text
//! record ─► inline ─► lift ─► passes ─► backend ─► machine code
//!                      IR      IR        select, improve, allocate, encode
//!    └────► size ─► threaded code
//! ```
//!
//! The resident compiler says what code means. A definition that cannot be fully accounted
//! for is refused, with a reason, and keeps its resident code.

mod analysis;
mod arguments;
mod backend;
mod cost;
pub mod escape;
mod floats;
mod generated;
mod guard;
mod inline;
mod ir;
pub mod library;
mod lift;
mod passes;
pub mod primitive;
mod range;
mod ranges;
mod runtime;
mod size;
mod speed;
mod storage;
mod summary;

pub use analysis::{Analysis, analyse, has_own_loop, reads_loop_itself, summarise, summarise_all};
pub use arguments::Arguments;
pub use generated::{Generated, Limit, Link, Refusal};
pub use runtime::{MAX_REGISTERS, Runtime};
pub use size::{Tokens, plain_calls, threaded};
pub use speed::{Draft, Generator, Memo, Style};
pub use storage::Storage;
pub use summary::{Clobbers, Effect, Summary};
