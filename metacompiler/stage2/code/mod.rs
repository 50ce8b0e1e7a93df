//! The forms that each word's code can take: a program and the addresses of its data in, code that
//! works at any address out.

mod direct;
mod drafts;
mod effects;
mod forms;
mod heat;
mod inlined;
mod prefix;
mod prepare;
mod privacy;
mod reading;
mod selection;
mod tricks;

pub use direct::cell_at;
pub use effects::{Inferred, check_effects, infer_effects};
pub use forms::{Codes, Form, Order};
pub use heat::Heat;
pub use prepare::Prepared;
pub use privacy::{Privacy, deferred_cell};
pub use selection::{Choice, Selection};
