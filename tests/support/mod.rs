//! What the test programs and the benchmark share.

pub mod budgets;
mod configuration;
mod console;
pub mod editor;

use std::fs;
use std::path::{Path, PathBuf};

pub use configuration::{CONFIGURATIONS, Configuration, LEVELS, NMOS, Place, SMALL, WIRED};
pub use console::Console;
use kiln_forth::{Build, Computer, Rom, Stop};

/// A path from the root of the checkout.
pub fn root(path: impl AsRef<Path>) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn read(path: impl AsRef<Path>) -> String {
    let path = root(path);
    fs::read_to_string(&path).unwrap_or_else(|cause| panic!("cannot read {}: {cause}", path.display()))
}

/// The files with this extension that lie directly in a folder, sorted. There must be some.
pub fn files(folder: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let folder = root(folder);
    let listing =
        fs::read_dir(&folder).unwrap_or_else(|cause| panic!("cannot read {}: {cause}", folder.display()));
    let mut paths: Vec<_> = listing.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|found| found == extension));
    paths.sort();
    assert!(!paths.is_empty(), "{} has no .{extension} files", folder.display());
    paths
}

/// A file's name without its folder and extension.
pub fn stem(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into()
}

/// Runs a build that must succeed.
pub fn built(build: &Build) -> Rom {
    build.run().unwrap_or_else(|error| panic!("{error}"))
}

/// Core, and the word sets that the benchmarks use. It builds sooner than the default system.
pub fn benchmark_system() -> Build {
    let modules = ["double", "exception", "facility", "locals", "memory", "string"];
    modules.into_iter().fold(Build::new().bare(), Build::with)
}

/// Checks that a file holds this text. Under `make bless`, makes it so.
pub fn assert_file_holds(path: &Path, text: &str) {
    if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
        return fs::write(path, text).unwrap();
    }
    let held = fs::read_to_string(path).unwrap_or_default();
    let diff = similar::TextDiff::from_lines(held.as_str(), text);
    let changes = diff.unified_diff().to_string();
    assert!(held == text, "{} differs; if the change is right, run `make bless`\n{changes}", path.display());
}

/// What a turnkey prints before it halts.
pub fn turnkey_output(board: &str, rom: &Rom) -> String {
    let mut computer = Computer::new(board, rom.bytes()).unwrap();
    let stop = computer.run(400_000_000);
    assert!(matches!(stop, Stop::Break { .. } | Stop::Halted { .. }), "{stop}");
    String::from_utf8_lossy(&computer.take_output()).replace("\r\n", "\n")
}

/// Whether this is `make test-all`, which runs every case of the tests that have many.
pub fn is_thorough() -> bool {
    std::env::var_os("KILN_ALL").is_some()
}

/// One of every so many slow cases. For `make test-all`, all of them.
pub fn one_in<T>(count: usize, cases: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    cases.into_iter().step_by(if is_thorough() { 1 } else { count })
}
