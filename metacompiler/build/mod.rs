//! Both stages together.

mod facade;
mod overflow;
mod overlay;
mod project;
mod readings;
mod tools;
mod training;

pub use facade::{Build, Rom};
pub use overlay::Installed;
pub use project::Project;
pub use tools::Tools;
