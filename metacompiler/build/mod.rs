//! Both stages together.

mod facade;
mod tools;

pub use facade::{Build, Rom};
pub use tools::Tools;
