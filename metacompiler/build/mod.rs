//! Both stages together.

mod facade;
mod overflow;
mod overlay;
mod readings;
mod tools;
mod training;

pub use facade::{Build, Rom};
pub use overlay::Installed;
pub use tools::Tools;
