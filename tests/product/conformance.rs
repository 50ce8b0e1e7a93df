//! `make conformance`: the public Forth 2012 test suite, from a folder outside the project.
//!
//! Each word set has a session and a build of its own, after the files that it leans on.

use std::path::{Path, PathBuf};

use kiln_forth::{Build, Optimize};

use super::foreign::{self, Run, Tally, WAYS};
use crate::command::Folder;
use crate::support::{self, Console, NMOS};

const HELPERS: &[&str] = &["utilities.fth", "errorreport.fth"];

/// A title, the suite's file, the files to read before it, and the modules for a build.
const WORD_SETS: [(&str, &str, &[&str], &[&str]); 12] = [
    ("Core", "core.fr", &[], &["tali"]),
    ("Core Plus", "coreplustest.fth", &["core.fr"], &["tali"]),
    ("Core Extension", "coreexttest.fth", HELPERS, &[]),
    ("Exception", "exceptiontest.fth", HELPERS, &[]),
    ("Block", "blocktest.fth", HELPERS, &["block"]),
    ("Double", "doubletest.fth", &["core.fr", HELPERS[0], HELPERS[1]], &["double", "tali"]),
    ("Facility", "facilitytest.fth", HELPERS, &["facility"]),
    ("Locals", "localstest.fth", HELPERS, &["locals", "search", "tools"]),
    ("Memory", "memorytest.fth", HELPERS, &["memory"]),
    ("Tools", "toolstest.fth", HELPERS, &["tools", "search"]),
    ("Search-Order", "searchordertest.fth", HELPERS, &["search"]),
    ("String", "stringtest.fth", HELPERS, &["string", "double"]),
];

const COUNTER: &str = "variable #tests  : }t  1 #tests +!  }t ;";
const ACCEPT_TEST: &str = "ACCEPT-TEST -> }T";
/// A build has no keyboard, so the test of ACCEPT reads from a word.
const KEYBOARD: &str = "variable keys  :noname  1 keys +!  keys @ #4 < if 'k' else #13 then ; input !";

pub fn suite_folder() -> PathBuf {
    let given = std::env::var_os("SUITE").expect("run this as `make conformance SUITE=folder`");
    let given = Path::new(&given);
    let found = [given.join("src"), given.into()].into_iter().find(|folder| folder.join("core.fr").is_file());
    found.unwrap_or_else(|| panic!("{} is not the suite: it has no core.fr or src/core.fr", given.display()))
}

fn tally(
    folder: &Path,
    (_, file, before, modules): (&str, &str, &[&str], &[&'static str]),
    level: Option<Optimize>,
) -> Tally {
    let ours = |text: &str| ("conformance.fs".to_owned(), text.to_owned());
    let mut sources = vec![foreign::source(&folder.join("tester.fr")), ours(COUNTER)];
    if level.is_some() && modules.contains(&"tali") {
        sources.push(ours(KEYBOARD));
    }
    sources.extend(before.iter().map(|name| foreign::source(&folder.join(name))));
    sources.extend([ours("0 #tests !"), foreign::source(&folder.join(file))]);
    if level.is_none() {
        // The answer goes in with the line, so that the wait for it is not taken for an abort.
        for (_, text) in &mut sources {
            *text = text.replace(ACCEPT_TEST, &format!("{ACCEPT_TEST}\rsome text"));
        }
    }
    Run { modules: [&["core-ext"], modules].concat(), sources }.tally(level)
}

#[test]
#[ignore = "needs the public suite; run by make conformance"]
fn the_public_suite_passes_typed_and_built() {
    let folder = suite_folder();
    println!("\n{:16}{}", "", WAYS.map(|(name, _)| format!("{name:>24}")).concat());
    println!("{:16}{}", "", "   tests  failed aborted".repeat(WAYS.len()));
    let mut faults = Vec::new();
    for word_set in WORD_SETS {
        print!("{:16}", word_set.0);
        for (name, level) in WAYS {
            let tally = tally(&folder, word_set, level);
            print!("{:8}{:8}{:8}", tally.tests, tally.failed.len(), tally.aborted.len());
            if !tally.is_clean() {
                faults.push(format!("{}, {name}:\n{}", word_set.0, tally.faults()));
            }
        }
        println!();
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}

/// The suite in a folder that a board can reach. A name on the C64 has at most 16 characters.
fn disk(suite: &Path) -> Folder {
    let shortened = |text: &str| text.replace("required-helper", "helper");
    let names =
        ["tester.fr", "filetest.fth", "blocktest.fth", "required-helper1.fth", "required-helper2.fth"];
    let copy =
        |disk: Folder, name: &&str| disk.with(&shortened(name), shortened(&support::read(suite.join(name))));
    // The tests of File-Access use three words from those of Core Extension.
    let extension = support::read(suite.join("coreexttest.fth"));
    let start = extension.find("VARIABLE SI_INC").expect("the suite defines SI_INC");
    let end = start + extension[start..].find("\nT{").expect("a test follows it");
    names.iter().chain(HELPERS).fold(Folder::new(), copy).with("borrowed.fth", &extension[start..end])
}

/// A build cannot reach storage, so these are included from it by the running board.
#[test]
#[ignore = "needs the public suite; run by make conformance"]
fn the_public_suite_passes_from_storage() {
    let runs = [("file", "py65mon"), ("file", NMOS), ("file", "c64"), ("block", "c65")];
    for (module, board) in runs {
        let disk = disk(&suite_folder());
        let mut console =
            Console::boot(board, &support::built(&Build::new().board(board).with("file").with(module)));
        console.computer.attach_files(disk.path("")).unwrap();
        if module == "block" {
            console.computer.attach_blocks(disk.path("blocks")).unwrap();
        }
        console.run(&format!("include tester.fr  {COUNTER}\ninclude utilities.fth  include errorreport.fth"));
        let output = console.run(&format!("include borrowed.fth  0 #tests !  include {module}test.fth"));
        let tests: u32 = console.run("#tests @ .").parse().unwrap();
        println!("\n{module}test.fth from the storage of {}: {tests} tests", support::stem(board.as_ref()));
        let is_clean = !output.contains("INCORRECT RESULT") && !output.contains("WRONG NUMBER OF RESULTS");
        assert!(is_clean && tests > 50 && output.contains("\nEnd of "), "{output}");
    }
}

/// They are typed, since two of these boards have room for little else.
#[test]
#[ignore = "needs the public suite; run by make conformance"]
fn the_tests_of_core_pass_on_the_boards_that_load_a_program() {
    let text = ["tester.fr", "core.fr"].map(|name| support::read(suite_folder().join(name))).concat();
    let text = text.replace(ACCEPT_TEST, &format!("{ACCEPT_TEST}\nSOME TEXT"));
    let input = format!("{text}\nDECIMAL #ERRORS @ 100 + .\n");
    for board in ["apple1", "apple1-rom", "atari", "c64", "eater-wozmon"] {
        let folder = Folder::new().with("input", &input);
        let output = folder.succeed(&format!("run --board {board}")).stdout.to_uppercase();
        let is_clean = !output.contains(" ERROR: ") && output.trim_end().ends_with(". 100  OK");
        assert!(is_clean, "{board}:\n{output}");
        println!("core.fr typed on {board}: no errors");
    }
}
