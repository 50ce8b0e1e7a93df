//! The debugger, the profiler, the inspector, the test runner and `--check`, through the command.

mod check;
mod debug;
mod images;
mod inspect;
mod language;
mod profile;
mod project;
#[cfg(unix)]
mod screen;
mod test;

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, OnceLock};

use crate::command::{Folder, LEVELS};

/// The tests count on its line numbers.
const SQUARES: &str = "\
variable total
: square ( n -- n*n )  dup * ;
: add ( n -- )  total +! ;
: show ( -- )  total @ . ; never-native
: sum ( n -- )
  0 total !
  0 do
    i square add
  loop ; never-native
: main ( -- )
  5 sum
  show ;
";

/// A folder with `a.fs`, and with `a.bin` and `a.elf` built from it with these flags. Each such build is made once.
fn built(source: &str, flags: &str) -> Folder {
    type Files = Arc<OnceLock<[Vec<u8>; 2]>>;
    static BUILDS: Mutex<BTreeMap<String, Files>> = Mutex::new(BTreeMap::new());
    let files = Arc::clone(BUILDS.lock().unwrap().entry(format!("{flags}\n{source}")).or_default());
    let folder = Folder::new().with("a.fs", source);
    let [image, symbols] = files.get_or_init(|| {
        folder.succeed(&format!("build a.fs -o a.bin --emit elf {flags}"));
        ["a.bin", "a.elf"].map(|name| folder.read(name))
    });
    folder.with("a.bin", image).with("a.elf", symbols)
}

fn squares(level: &str) -> Folder {
    built(SQUARES, &format!("--entry main --optimize {level}"))
}

/// The default system, with the words of a test.
fn system() -> Folder {
    built("", "--with tester")
}

/// Checks that a text has these pieces, in this order.
#[track_caller]
fn assert_has(text: &str, pieces: &[&str]) {
    let mut rest = text;
    for piece in pieces {
        rest = rest
            .split_once(piece)
            .unwrap_or_else(|| panic!("`{piece}` is missing, or out of order:\n{text}"))
            .1;
    }
}

/// Runs a command that must end with status 1, and checks what it says.
#[track_caller]
fn assert_fails(folder: &Folder, arguments: &str, pieces: &[&str]) {
    let outcome = folder.kiln(arguments);
    assert_eq!(outcome.status, Some(1), "kiln {arguments}\n{}{}", outcome.stdout, outcome.stderr);
    assert_has(&(outcome.stdout + &outcome.stderr), pieces);
}

fn json(folder: &Folder, arguments: &str) -> serde_json::Value {
    serde_json::from_str(&folder.succeed(&format!("{arguments} --json")).stdout).unwrap()
}
