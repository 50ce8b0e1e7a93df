//! Part of `make conformance`: the floating-point tests of the public Forth 2012 suite.

use crate::product::conformance::suite_folder;
use crate::product::foreign::{self, Run, WAYS};

const FILES: [&str; 7] = [
    "ieee-arith-test.fs",
    "ieee-fprox-test.fs",
    "fpzero-test.4th",
    "to-float-test.4th",
    "fatan2-test.fs",
    "ak-fp-test.fth",
    "fpio-test.4th",
];
/// These lines of ak-fp-test are left out. The first takes a float to fill only one cell. For the second to
/// hold, 1.00005 must not round down, as it does in single precision.
const LEFT_OUT: [&str; 2] = ["T{ fmem cell+ @ -> 0 }T", "T{ 1.E 1.00005E tf= -> false }T"];
const COUNTER: &str = "variable #tests  : }t  1 #tests +!  }t ;  : rx}t  1 #tests +!  rx}t ;";

/// fpio-test keeps 32 bits in a cell. With these it keeps them in two, and its numbers get a point.
const WIDE_FETCH: &str = ": L@ 2@ swap ;  : 2L@  dup 4 + L@ rot L@ ;  : dec_t{ decimal t{ ;";

fn for_narrow_cells(text: &str) -> String {
    let widened = |line: &str| match line.split_once("->").filter(|_| line.starts_with("hex_t{")) {
        Some((code, results)) => {
            let numbers = results.split_whitespace().filter(|word| !word.eq_ignore_ascii_case("}t"));
            format!("{code} -> {} }}t", Vec::from_iter(numbers.map(|number| format!("{number}."))).join(" "))
        }
        None if line.starts_with(": dec_t{") => WIDE_FETCH.into(),
        None => line.into(),
    };
    Vec::from_iter(text.lines().map(widened)).join("\n")
}

/// At the keyboard, a comment ends with its line.
fn without_long_comments((name, text): (String, String)) -> (String, String) {
    let mut is_inside = false;
    let kept = |line: &&str| {
        let was_inside = is_inside;
        is_inside = (was_inside || line.split_whitespace().next() == Some("(")) && !line.contains(')');
        !was_inside && !is_inside
    };
    (name, Vec::from_iter(text.lines().filter(kept)).join("\n"))
}

#[test]
#[ignore = "needs the public suite; run by make conformance"]
fn conformance_of_floating_point() {
    let folder = suite_folder().join("fp");
    let mut faults = Vec::new();
    println!();
    for file in FILES {
        let (name, text) = foreign::source(&folder.join(file));
        let text = LEFT_OUT.iter().fold(text, |text, line| text.replace(line, ""));
        let text = if file.starts_with("fpio") { for_narrow_cells(&text) } else { text };
        let sources =
            [foreign::source(&folder.join("ttester.fs")), ("count.fs".into(), COUNTER.into()), (name, text)];
        let run = Run {
            modules: vec!["float", "environment", "tools", "string"],
            sources: sources.map(without_long_comments).into(),
        };
        print!("{file:20}");
        for (way, level) in WAYS {
            let tally = run.tally(level);
            print!("{:8}{:8}{:8}", tally.tests, tally.failed.len(), tally.aborted.len());
            faults.extend((!tally.is_clean()).then(|| format!("{file}, {way}:\n{}", tally.faults())));
        }
        println!();
    }
    assert!(faults.is_empty(), "\n{}", faults.join("\n\n"));
}
