//! The glossary: the comments of the system's source in, docs/glossary.md out.
//!
//! It is compiled only for tests, which also hold those comments against the words they describe.
//! A build of each module says which words are public and where they are defined.

mod entries;

use std::collections::HashSet;
use std::fmt::Write;
use std::fs;
use std::path::Path;

use entries::{Entry, KernelWord, MODULES};

use crate::foundations::text::Source;
use crate::stage1::program::StackComment;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

const INTRODUCTION: &str = "# Glossary

Every public word, by module. `make glossary` writes this page from the comments in `kernel/` and
`bootstrap/`. The kernel and `core` are in every image; add another module with `--with NAME` or
`require NAME`. The words that exist only during a build, `incbin`, `place-at` and `align-to`, are with
[the linker](linker.md#placing-things).

Stack comments follow the Forth 2012 standard: `n` is a signed cell, `u` an unsigned one, `x` any cell,
`d` two cells and `i*x` any number. Text in quotes is parsed from the input. `C:` is the control-flow
stack, `R:` the return stack, and `F:` the float stack, on which `r` is a float. Where a word has two
comments for one stack, the second is for the code that it compiles or the word that it defines.
";

/// Text as code in a Markdown table.
fn code(text: &str) -> String {
    let text = text.replace('|', "\\|");
    if text.contains('`') { format!("`` {text} ``") } else { format!("`{text}`") }
}

fn prose(text: &str) -> String {
    let special = |character| "\\|*<_[".contains(character);
    text.chars()
        .flat_map(|character| special(character).then_some('\\').into_iter().chain([character]))
        .collect()
}

fn page() -> String {
    let links: Vec<_> = MODULES.iter().map(|module| format!("[{0}](#{0})", module.name)).collect();
    let mut page = format!("{INTRODUCTION}\n{}\n", links.join(" · "));
    for module in MODULES.iter() {
        let (name, summary) = (&module.name, prose(&module.summary));
        write!(page, "\n## {name}\n\n{summary}\n\n| Word | Stack | Summary |\n|---|---|---|\n").unwrap();
        for Entry { names, stack, summary, .. } in &module.entries {
            let names: Vec<_> = names.iter().map(|name| code(name)).collect();
            writeln!(page, "| {} | {} | {} |", names.join(" "), code(stack), prose(summary)).unwrap();
        }
    }
    page
}

fn all_entries() -> impl Iterator<Item = &'static Entry> {
    MODULES.iter().flat_map(|module| &module.entries)
}

fn assert_none(what: &str, faults: impl Iterator<Item = String>) {
    let faults: Vec<_> = faults.collect();
    assert!(faults.is_empty(), "{what}:\n{}", faults.join("\n"));
}

#[test]
fn the_page_is_fresh() {
    let (path, page) = (Path::new(ROOT).join("docs/glossary.md"), page());
    if std::env::var("INSTA_UPDATE").is_ok_and(|value| value == "always") {
        fs::write(&path, &page).unwrap();
    }
    assert!(
        fs::read_to_string(path).is_ok_and(|held| held == page),
        "docs/glossary.md is stale: run `make glossary`"
    );
}

#[test]
fn every_public_word_has_a_summary_and_a_stack_comment() {
    let lacking =
        all_entries().filter(|entry| !entry.stack.contains(" -- ") || !entry.summary.ends_with(['.', '?']));
    assert_none("these lack one", lacking.map(|entry| format!("{}: {}", entry.place, entry.names.join(" "))));
}

#[test]
fn the_kernel_declares_the_effects_that_its_comments_give() {
    let traits = |comment: &str| {
        let span = Source::new("comment", comment).span(0..comment.len());
        StackComment::at_start_of(&span).map(|comment| usize::from(comment.traits()))
    };
    // A word that takes any number of cells may declare what it surely leaves, or nothing.
    let disagrees = |word: &KernelWord| {
        let (declared, comment) = (Some(word.leaves.min(3) << 3 | word.takes), &word.entry.stack);
        declared != traits(comment) && declared != traits(&comment.replace("i*x", "").replace("j*x", ""))
    };
    let wrong = entries::kernel_words().into_iter().filter(disagrees);
    assert_none("these disagree", wrong.map(|word| format!("{}: {}", word.entry.place, word.entry.names[0])));
}

#[test]
fn every_public_word_is_in_a_test() {
    let mut used = HashSet::new();
    for folder in fs::read_dir(Path::new(ROOT).join("tests")).unwrap() {
        let listing = fs::read_dir(folder.unwrap().path()).into_iter().flatten();
        let paths = listing.map(|entry| entry.unwrap().path());
        for path in paths.filter(|path| path.extension().is_some_and(|extension| extension == "fs")) {
            let text = fs::read_to_string(path).unwrap().to_lowercase();
            let lines = text.lines().filter(|line| !line.starts_with("\\ "));
            // The name of an environment query ends a string.
            let words = lines.flat_map(str::split_whitespace);
            used.extend(words.flat_map(|word| [word, word.trim_end_matches('"')]).map(String::from));
        }
    }
    // tests/product/forth_assembler.rs spells these from the opcode table.
    let is_instruction =
        |entry: &Entry| ["/mnemonics.fs:", "/cmos.fs:"].iter().any(|file| entry.place.contains(file));
    let entries = all_entries().filter(|entry| !is_instruction(entry));
    let unused = entries.flat_map(|entry| &entry.names).filter(|name| !used.contains(&name.to_lowercase()));
    assert_none("these are in no Forth file of a folder in tests/", unused.cloned());
}
