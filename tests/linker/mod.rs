//! What the linker keeps, how it makes a program fit, and where it puts things.

mod fitting;
mod machine_code;
mod placement;
mod reach;
mod stacks;
mod turnkey;

use kiln_forth::{Build, Optimize, Rom};

use crate::support::{built, turnkey_output as output};

const LEVELS: [Optimize; 3] = [Optimize::None, Optimize::Speed, Optimize::Size];

fn program(source: &str) -> Build {
    Build::new().source("main.fs", source).entry("main")
}

/// A build that is stripped without a warning.
fn stripped(build: Build) -> Rom {
    let rom = built(&build.strip());
    assert!(rom.warnings().is_empty(), "{}", rom.warnings()[0]);
    rom
}

fn refusal(build: &Build) -> String {
    build.run().expect_err("an error").to_string()
}

#[track_caller]
fn assert_says(message: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| message.contains(part)), "{parts:?} are not all in:\n{message}");
}
