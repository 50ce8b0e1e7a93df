//! Stage two: a program in, an image out.
//!
//! | Step | Settles |
//! |---|---|
//! | `reach` | what is kept |
//! | `code`, with `optimizer` | the forms that each word's code can take |
//! | `place` | where each thing goes |
//! | `layout` | all that together, for one choice of forms |
//! | `link` | which forms fit, and whether the source saw each thing where it now lies |
//! | `depths` | how deep the stacks can get, and which words must check them |
//! | `write` | the bytes, and what is known of them |
//! | `overlay` | the same for more source, in the RAM of a board that has the image |

mod code;
pub mod debuginfo;
mod depths;
pub mod image;
mod layout;
mod link;
pub mod object;
mod optimizer;
pub mod outputs;
mod overlay;
mod place;
mod reach;
pub mod version1;
mod write;

pub use code::{Inferred, check_effects, infer_effects};
pub use link::{Linker, Lost, Refused, note_moving_ends, unproven};
pub use overlay::{Overlay, OverlayLinker, Standing};
pub use write::{Explain, Linked};
