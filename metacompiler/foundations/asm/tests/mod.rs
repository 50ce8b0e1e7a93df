//! Tests of the whole assembler, and the layout and corpus that they share.

mod crosscheck;
mod errors;
mod linkage;
mod relocation;

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::{Area, Assembly, assemble};
use crate::foundations::text::{Diagnostic, Source};

const LAYOUT: &[Area] = &[
    Area { name: "ZP", start: 0x10, size: 0x80, segments: &["ZEROPAGE", "ZPDATA"] },
    Area { name: "RAM", start: 0x200, size: 0x100, segments: &["BSS", "DATA"] },
    Area { name: "ROM", start: 0x8000, size: 0x7000, segments: &["CODE", "RODATA"] },
    Area { name: "OUTSIDE", start: 0, size: 0x1_0000, segments: &["NAMES"] },
];

fn corpus_dir() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/asm")
}

fn corpus_file(name: &str) -> Option<Arc<Source>> {
    Some(Source::new(name, &std::fs::read_to_string(corpus_dir().join(name)).ok()?))
}

/// Every `.s` file of the corpus, by name.
fn corpus() -> Vec<Arc<Source>> {
    let entries = std::fs::read_dir(corpus_dir()).unwrap();
    let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.retain(|name| name.ends_with(".s"));
    names.sort();
    assert!(!names.is_empty());
    names.iter().map(|name| corpus_file(name).unwrap()).collect()
}

fn assemble_text(text: &str) -> Result<Assembly, Diagnostic> {
    assemble(&Source::new("t.s", text), &corpus_file, LAYOUT)
}

#[test]
fn the_corpus_keeps_its_bytes() {
    let mut dump = String::new();
    for source in corpus() {
        let assembly = assemble(&source, &corpus_file, LAYOUT).unwrap_or_else(|error| panic!("{error}"));
        for (name, segment) in assembly.segments().filter(|(_, segment)| !segment.bytes.is_empty()) {
            writeln!(dump, "{} {name} at ${:04x}", source.name(), segment.start).unwrap();
            for row in segment.bytes.chunks(24) {
                writeln!(dump, "  {}", row.iter().map(|byte| format!(" {byte:02x}")).collect::<String>())
                    .unwrap();
            }
        }
    }
    insta::assert_snapshot!(dump);
}

#[test]
fn only_global_symbols_are_listed() {
    let text =
        ".macro m\n.local hidden\nhidden: nop\n.endmacro\nm\nstart: nop\n@cheap:\n: nop\nsize = *-start";
    let assembly = assemble_text(text).unwrap();
    let listed: Vec<_> = (assembly.symbols().iter())
        .map(|(name, symbol)| {
            (name.as_str(), symbol.value, symbol.is_label, symbol.segment, symbol.span.line())
        })
        .collect();
    assert_eq!(listed, [("size", 2, false, None, 9), ("start", 0x8001, true, Some("CODE"), 6)]);
}

#[test]
fn an_instruction_in_a_macro_belongs_to_the_outermost_call() {
    let text = ".macro inner\nnop\n.endmacro\n.macro outer\ninner\n.endmacro\nlda #1\n.byte 0\nouter";
    let assembly = assemble_text(text).unwrap();
    let lines: Vec<_> = assembly.instructions().iter().map(|(&at, span)| (at, span.line())).collect();
    assert_eq!(lines, [(0x8000, 7), (0x8003, 9)]);
}
