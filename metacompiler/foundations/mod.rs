//! What every stage stands on: text and diagnostics, the instruction set, and the assembler.

pub mod asm;
pub mod isa;
pub mod text;
