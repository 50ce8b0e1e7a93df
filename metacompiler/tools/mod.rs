//! Looking inside an image and inside a run of it, and getting it to a real board.

pub mod debugger;
#[cfg(test)]
mod glossary;
pub mod inspect;
pub mod language;
pub mod profile;
pub mod programmer;
pub mod tester;
pub mod trace;
pub mod upload;
