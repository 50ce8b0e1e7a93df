//! The language server: an editor's messages in, what builds of its files have found out.
//!
//! Each build runs in a process of its own, so that it can be cut off and never holds up a reply.
//!
//! | Part | Job |
//! |---|---|
//! | `examine`, `outline` | in that process: a file in, `findings` out |
//! | `server` | the messages |
//! | `units` | which file to build, and when |
//! | `job` | starting and ending those processes |
//! | `view`, `answers` | findings and the present text in, a reply out |

mod answers;
mod examine;
mod findings;
mod job;
mod outline;
mod server;
mod units;
mod uri;
mod view;

pub use examine::examine;
pub use server::serve;
