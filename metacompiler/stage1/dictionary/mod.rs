//! The words and their headers: the host's record of every definition, in step with the kernel's.

mod entries;
mod headers;
mod small;

pub use entries::{Dictionary, Entry};
pub use headers::{Lender, header_bytes, skip_other_names};
pub use small::is_kept_when_small;
