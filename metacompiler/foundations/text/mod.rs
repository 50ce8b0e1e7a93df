//! Text files in, diagnostics out.
//!
//! Every file a user writes is read through [`Source`], so all of them accept the same
//! encodings and line ends, and every complaint about one is a [`Diagnostic`].

mod diagnostic;
mod drafts;
mod source;

pub use diagnostic::{Diagnostic, in_bytes};
pub use drafts::{canonical, use_drafts};
pub use source::{Source, Span};
