//! Both stages together.

mod facade;
mod readings;
mod tools;

pub use facade::{Build, Rom};
pub use tools::Tools;
