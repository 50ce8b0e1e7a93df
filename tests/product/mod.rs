//! Kiln as its users meet it: through the command, the library's facade and the Forth prompt.

mod budgets;
mod compiler;
pub mod conformance;
mod console;
#[cfg(unix)]
mod corpus;
mod crosscheck;
mod diagnostics;
mod dictionary;
mod everyday;
#[cfg(unix)]
mod flash;
pub mod foreign;
mod forth_assembler;
mod history;
mod images;
mod limits;
#[cfg(unix)]
mod manual;
mod modules;
mod optimizer;
mod outputs;
mod recovery;
#[cfg(unix)]
mod run;
#[cfg(unix)]
mod send;
#[cfg(unix)]
mod shell;
mod small;
mod sources;
mod training;
mod version_1;
mod whole_program;
