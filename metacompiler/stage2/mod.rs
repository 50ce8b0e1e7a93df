//! Stage two: a program in, an image out.

pub mod debuginfo;
pub mod link;
pub mod object;
pub mod optimizer;
pub mod outputs;
pub mod version1;
