//! The system's budgets, which the tests hold and `make bench` shows.

use kiln_forth::{Build, Optimize};

use super::{Console, SMALL, built, files, read};

/// 0.45 of what Tali takes.
pub const COMPILE_CYCLES: u64 = 3_391_649;
pub const DEFAULT_BYTES: u32 = 26 * 1024;
pub const SYSTEM_BYTES: u32 = 20_480;
pub const FLOAT_BYTES: u32 = 7 * 1024;
pub const SMALL_BYTES: u32 = 8192;

/// To take in and compile each benchmark at the console, with stack checks.
pub fn compile_cycles() -> u64 {
    let cycles = |path| {
        let (cycles, output) = Console::default().time(&read(path));
        assert!(!output.contains("error:"), "{output}");
        cycles
    };
    files("benches", "fs").into_iter().map(cycles).sum()
}

/// The default image, which spends spare ROM on speed.
pub fn default_bytes() -> u32 {
    built(&Build::new()).rom_used()
}

/// The budget for ROM covers the default modules: the word sets, and the tools of the prompt.
pub fn system_bytes() -> u32 {
    built(&Build::new().bare().with("default").optimize(Optimize::Size)).rom_used()
}

/// What the module `float` adds to that.
pub fn float_bytes() -> u32 {
    built(&Build::new().bare().with("default").with("float").optimize(Optimize::Size)).rom_used()
        - system_bytes()
}

pub fn small_bytes() -> u32 {
    built(&Build::new().board(SMALL).bare().optimize(Optimize::Size)).rom_used()
}
