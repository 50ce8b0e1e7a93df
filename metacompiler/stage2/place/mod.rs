//! Where each thing goes. Data and headers are placed first, since no size of theirs depends on the
//! optimiser, and code flows into whatever room they leave.

mod beside;
mod code;
mod fixed;
mod free;
mod groups;
mod headers;
mod packed;
mod ram;
mod rom;
mod shortage;

pub use code::{CodePlaces, place_code};
pub use fixed::Fixed;
pub use groups::{Member, groups};
pub use headers::Headers;
pub use rom::{Frame, PAGE};
pub use shortage::Shortage;
