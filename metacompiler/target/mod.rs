//! The computer that is built for: its board file, its simulator, and the Forth system's sources.

pub mod board;
pub mod container;
pub mod machine;
pub mod system;
