//! Text files in, diagnostics out.
//!
//! Every file a user writes is read through [`Source`], so all of them accept the same
//! encodings and line ends, and every complaint about one is a [`Diagnostic`].

mod diagnostic;
mod source;

pub use diagnostic::{Diagnostic, in_bytes};
pub use source::{Source, Span};
