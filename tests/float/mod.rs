//! The module `float`, against Rust's arithmetic. tests/forth/float.fs has the tests of single words.

mod calculator;
mod exact;
mod functions;
mod numbers;
mod programs;
mod public;
mod random;
mod text;

use kiln_forth::Build;

fn build(board: &str, source: &str) -> Build {
    Build::new().board(board).bare().source("test.fs", &format!("require float\n{source}"))
}
