//! `kiln run --check`.

use super::{LEVELS, assert_fails, assert_has, built, system};
use crate::support::{self, NMOS};

const CHECK: &str = "run a.bin --check --max-cycles 100000000";
/// The lines of the cases that write to ROM and that empty the return stack.
const FAULTS_ON_PURPOSE: [&str; 2] = ["0 fixed !", ": dig "];

#[test]
fn each_fault_is_found_with_its_backtrace() {
    for (body, message) in [
        ("1 $9000 !", "a write to $9000"),
        ("here 100 + @ .", "which has never been written"),
        ("here 100 + here 200 + 2 move  here 200 + @ .", "which has never been written"),
        ("$5000 execute", "a jump to $5000"),
        ("drop drop 1", "the data stack has underflowed"),
        ("begin 1 again", "the data stack has overflowed"),
        ("begin 1 >r again", "the return stack has overflowed"),
    ] {
        let source = format!("true uf-strip !\n: inner\n{body} ; never-native\n: outer inner cr ;\nouter\n");
        let folder = system().with("typed.fs", source);
        let pieces = [message, "`inner` at typed.fs:3", "called from `outer` at typed.fs:4"];
        assert_fails(&folder, &format!("{CHECK} -l typed.fs"), &pieces);
    }
}

#[test]
fn a_backtrace_has_the_same_words_under_every_generator() {
    let source = ": poke ( x -- )  $9000 c! ;\n: middle  1 poke ;\n: main  middle cr ;";
    for level in LEVELS {
        let folder =
            built(source, &format!("--entry main --board {} --bare --optimize {level}", support::SMALL));
        let pieces = [
            "a write to $9000, where the board has nothing",
            "`poke`",
            "a.fs:1",
            "`middle`",
            "a.fs:2",
            "`main` at a.fs:3",
        ];
        assert_fails(&folder, CHECK, &pieces);
    }
}

#[test]
fn a_return_stack_that_runs_out_is_found() {
    let folder = system().with("input", ": dig begin r> drop again ;  dig\n");
    assert_fails(&folder, CHECK, &["the return stack has underflowed", "`dig` at prompt:1"]);
}

#[test]
fn a_fault_that_the_system_reports_itself_is_none() {
    let folder = system().with("input", "drop\n: f begin 1 again ; f\n: g recurse 1+ ; 0 g\n");
    assert_has(
        &folder.succeed(CHECK).stdout,
        &["stack underflow", "stack overflow", "return stack overflow"],
    );
}

#[test]
fn what_a_device_has_stored_counts_as_written() {
    let folder = system().with("blocks", format!("{:1024}", "hello"));
    let folder = folder.with("input", "here $f014 !  0 $f012 !  1 $f010 c!  here 5 type\n");
    assert_has(&folder.succeed(&format!("{CHECK} --blocks blocks")).stdout, &["type hello ok"]);
    assert_fails(&folder, CHECK, &["never been written"]);
}

/// tests/files/unit.rs runs the other Forth tests under it.
#[test]
fn the_cases_run_clean() {
    for path in support::one_in(3, support::files("tests/cases", "fs")) {
        let text = support::read(&path);
        let (folder, typed) = match text.split_once("\\ At the console:\n") {
            Some((source, typed)) => {
                let entry = source.lines().find_map(|line| line.strip_prefix("\\ Entry: "));
                let source =
                    source.replace("parts/", &format!("{}/", support::root("tests/cases/parts").display()));
                (built(&source, &entry.map(|word| format!("--entry {word}")).unwrap_or_default()), typed)
            }
            None => (system(), text.as_str()),
        };
        let is_sound = |line: &&str| !FAULTS_ON_PURPOSE.iter().any(|fault| line.starts_with(fault));
        let typed: String = typed.split_inclusive('\n').filter(is_sound).collect();
        let outcome = folder.with("input", typed).kiln(CHECK);
        assert_eq!(outcome.status, Some(0), "{}\n{}", path.display(), outcome.stderr);
    }
}

#[test]
fn interrupts_the_nmos_cpu_and_the_c64_run_clean() {
    let typed = support::read("benches/queens.fs") + ": w 40 0 do i . loop ; w see w words\n";
    for board in ["eater", NMOS, "c64"] {
        let folder = crate::command::Folder::new().with("input", &typed);
        assert_has(&folder.succeed(&format!("run --check --board {board}")).stdout, &["38 39", "dup"]);
    }
}
