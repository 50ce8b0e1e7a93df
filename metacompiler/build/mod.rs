//! Both stages together.

mod facade;
mod overflow;
mod readings;
mod tools;
mod training;

pub use facade::{Build, Rom};
pub use tools::Tools;
