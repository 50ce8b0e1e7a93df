//! Holds the assembler against the real ca65 and ld65. These tests fail if either is missing.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;
use std::sync::Arc;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

use super::errors::MISTAKES;
use super::linkage::{OUTSIDE, Outcome, SOURCES, link};
use super::{LAYOUT, corpus, corpus_file};
use crate::foundations::asm::{Area, Assembly, Include, assemble};
use crate::foundations::isa::{Cpu, Mnemonic, decode, disassemble};
use crate::foundations::text::Source;
use crate::target::board::Board;
use crate::target::system::{Kernel, System};

const CPUS: [(Cpu, &str); 2] = [(Cpu::Nmos, "6502"), (Cpu::Cmos, "65C02")];

fn run(dir: &Path, tool: &str, arguments: &[&str]) -> Result<(), String> {
    let output = Command::new(tool).args(arguments).current_dir(dir).output();
    let output = output.unwrap_or_else(|cause| panic!("cannot run {tool}; install cc65: {cause}"));
    if output.status.success() { Ok(()) } else { Err(String::from_utf8_lossy(&output.stderr).into_owned()) }
}

/// ld65 has to be told each alignment, and warns if that is less than the source asks for.
fn linker_config(layout: &[Area], assembly: Option<&Assembly>) -> String {
    let (mut memory, mut segments) = (String::new(), String::new());
    for Area { name, start, size, segments: names } in layout {
        writeln!(memory, "{name}: start = {start}, size = {size}, file = \"{name}.bin\";").unwrap();
        for segment in *names {
            let align = assembly.map_or(1, |assembly| assembly.alignment(segment));
            writeln!(segments, "{segment}: load = {name}, type = rw, optional = yes, align = {align};")
                .unwrap();
        }
    }
    let symbols = OUTSIDE.map(|(name, value)| format!("{name}: type = export, value = {value};\n")).concat();
    format!("MEMORY {{\n{memory}}}\nSEGMENTS {{\n{segments}}}\nSYMBOLS {{\n{symbols}}}\n")
}

/// The source's exports in the label file of ld65, whose lines are like `al 008000 .start`.
fn exports(labels: &str) -> BTreeMap<String, i64> {
    let pairs = labels.lines().filter_map(|line| line.strip_prefix("al ")?.split_once(" ."));
    let own = pairs.filter(|(_, name)| OUTSIDE.iter().all(|(outside, _)| outside != name));
    own.map(|(value, name)| (name.to_owned(), i64::from_str_radix(value, 16).unwrap())).collect()
}

/// Kiln's outcome, then that of the real tools, which get the same files side by side.
fn both(root: &Arc<Source>, include: Include, layout: &[Area]) -> (Outcome, Outcome) {
    let files = RefCell::new(vec![("root.s".to_owned(), Arc::clone(root))]);
    let record =
        |name: &str| include(name).inspect(|file| files.borrow_mut().push((name.into(), file.clone())));
    let assembly = assemble(root, &record, layout);
    let ours = assembly.as_ref().map_err(ToString::to_string).and_then(|assembly| link(assembly, layout));
    let scratch = tempfile::tempdir().unwrap();
    let dir = scratch.path();
    for (name, source) in files.take() {
        fs::create_dir_all(dir.join(&name).parent().unwrap()).unwrap();
        fs::write(dir.join(name), source.text()).unwrap();
    }
    fs::write(dir.join("layout.cfg"), linker_config(layout, assembly.as_ref().ok())).unwrap();
    let read = |area: &Area| fs::read(dir.join(format!("{}.bin", area.name))).unwrap_or_default();
    let theirs = run(dir, "ca65", &["-I", ".", "root.s"])
        .and_then(|()| run(dir, "ld65", &["-C", "layout.cfg", "-Ln", "labels", "root.o"]))
        .map(|()| {
            (layout.iter().map(read).collect(), exports(&fs::read_to_string(dir.join("labels")).unwrap()))
        });
    (ours, theirs)
}

/// Checks that both assemble `root` to the same bytes, and returns those.
fn same_bytes(root: &Arc<Source>, include: Include, layout: &[Area]) -> Vec<Vec<u8>> {
    let (ours, theirs) = both(root, include, layout);
    let (ours, our_exports) = ours.unwrap_or_else(|error| panic!("Kiln refuses {}:\n{error}", root.name()));
    let (theirs, their_exports) =
        theirs.unwrap_or_else(|error| panic!("cc65 refuses {}:\n{error}", root.name()));
    assert_eq!(our_exports, their_exports, "{}", root.name());
    for ((area, ours), theirs) in layout.iter().zip(&ours).zip(&theirs) {
        if let Some(at) = (0..ours.len().max(theirs.len())).find(|&at| ours.get(at) != theirs.get(at)) {
            let near = |bytes: &[u8]| bytes.iter().skip(at).take(8).copied().collect::<Vec<_>>();
            let (name, address) = (root.name(), usize::from(area.start) + at);
            panic!(
                "{name} at ${address:04x} in {}: Kiln {:02x?}, cc65 {:02x?}",
                area.name,
                near(ours),
                near(theirs)
            );
        }
    }
    ours
}

#[test]
#[ignore = "needs ca65; run by make crosscheck"]
fn the_corpus() {
    for source in corpus() {
        same_bytes(&source, &corpus_file, LAYOUT);
    }
}

#[test]
#[ignore = "needs ca65; run by make crosscheck"]
fn imports_exports_and_alignment() {
    for text in SOURCES {
        same_bytes(&Source::new(*text, &format!("{text}\n")), &|_| None, LAYOUT);
    }
}

#[test]
#[ignore = "needs ca65; run by make crosscheck"]
fn the_65sc02_has_the_same_mnemonics() {
    for mnemonic in Mnemonic::ALL {
        for operand in ["", "1", "(1)", "*", "1,*"] {
            let text = format!(".psc02\n{mnemonic} {operand}\n");
            let (ours, theirs) = both(&Source::new("t.s", &text), &|_| None, LAYOUT);
            assert_eq!(ours.as_ref().ok(), theirs.as_ref().ok(), "{text}{ours:?}\n{theirs:?}");
        }
    }
}

#[test]
#[ignore = "needs ca65; run by make crosscheck"]
fn every_opcode_survives_disassembly() {
    for (cpu, name) in CPUS {
        let mut text = format!(".setcpu \"{name}\"\nstart:\n");
        // ca65 cannot branch to a plain number.
        let name_of = |at: u16| (at > 0x7000).then(|| format!("start{:+}", i32::from(at) - 0x8000));
        let mut code: Vec<u8> = Vec::new();
        for opcode in (0..=255).filter(|&opcode| decode(cpu, opcode).is_some()) {
            for bytes in [[opcode, 0x34, 0x12], [opcode, 0xf0, 0x00]] {
                let instruction = disassemble(cpu, 0x8000 + code.len() as u16, &bytes, name_of).unwrap();
                writeln!(text, "{}", instruction.text).unwrap();
                code.extend(&bytes[..instruction.size]);
            }
        }
        assert_eq!(same_bytes(&Source::new(name, &text), &|_| None, LAYOUT)[2], code);
    }
}

#[test]
#[ignore = "needs ca65; run by make crosscheck"]
fn every_mnemonic_takes_and_refuses_the_same_operands() {
    let operands = "|a|#1|1|1,x|1,y|$1234|$1234,x|$1234,y|(1)|(1,x)|(1),y|($1234)|($1234,x)|($1234),y|*|1,*";
    for (_, name) in CPUS {
        for mnemonic in Mnemonic::ALL {
            for operand in operands.split('|') {
                let text = format!(".setcpu \"{name}\"\n{mnemonic} {operand}\n");
                let (ours, theirs) = both(&Source::new("t.s", &text), &|_| None, LAYOUT);
                assert_eq!(ours.as_ref().ok(), theirs.as_ref().ok(), "{text}{ours:?}\n{theirs:?}");
            }
        }
    }
}

#[test]
#[ignore = "needs ca65; run by make crosscheck"]
fn the_real_tools_refuse_the_same_mistakes() {
    let accepted = |text: &&str| both(&Source::new("t.s", &format!("{text}\n")), &|_| None, LAYOUT).1.is_ok();
    let accepted: Vec<_> = MISTAKES.iter().map(|&(text, ..)| text).filter(accepted).collect();
    assert!(accepted.is_empty(), "{accepted:#?}");
}

/// Expressions over every kind of symbol, defined both before and after their use.
fn operand() -> impl Strategy<Value = String> {
    let leaves = "0 1 3 $ff $100 small large zp zp2 code code2 span late_small late_zp late_code waiting \
                  far near";
    let binary = "+ + + - - - * / & | ^ .mod = > && ||";
    let one_of = |words: &'static str| select(words.split(' ').collect::<Vec<_>>());
    one_of(leaves).prop_map(String::from).prop_recursive(3, 6, 2, move |inner| {
        prop_oneof![
            1 => (one_of("< > - ~"), inner.clone()).prop_map(|(sign, only)| format!("{sign}({only})")),
            3 => (inner.clone(), one_of(binary), inner).prop_map(|(left, sign, right)| format!("{left} {sign} ({right})")),
        ]
    })
}

#[test]
#[ignore = "needs ca65; run by make crosscheck"]
fn random_operands_get_the_same_size_and_value() {
    let before = ".import far\n.importzp near\n.zeropage\nzp: .res 2\nzp2:\n.code\ncode: nop\ncode2:\nsmall = 2\nlarge = $102\n\
                  span = code2 - code\nwaiting = late_zp + 1\n";
    let after = "\nlate_code:\nlate_small = 5\n.zeropage\nlate_zp: .res 1\n";
    let mut runner = TestRunner::deterministic();
    let mut compared = 0;
    for round in 0..6000 {
        let operand = operand().new_tree(&mut runner).unwrap().current();
        let (open, close) = if round % 3 == 0 { (".scope\n", "\n.endscope") } else { ("", "") };
        let text = format!("{before}{open}lda {operand}{close}{after}");
        match both(&Source::new("t.s", &text), &|_| None, LAYOUT) {
            (Ok(ours), Ok(theirs)) if ours == theirs => compared += 1,
            (Err(_), Err(_)) => {}
            // Kiln works out both sides of `&&` and `||`.
            (Err(error), Ok(_)) if error.contains("division by zero") => {}
            (ours, theirs) => panic!(
                "{open}lda {operand}
Kiln: {ours:?}
cc65: {theirs:?}"
            ),
        }
    }
    assert!(compared > 2000, "only {compared} operands assembled");
}

#[test]
#[ignore = "needs ca65; run by make crosscheck"]
fn the_kernel_on_every_board_and_cpu() {
    let system = System::embedded();
    let root = system.source(Kernel::ROOT).expect("the kernel is embedded");
    for name in Board::BUILT_IN {
        for (cpu, _) in CPUS {
            let mut board = Board::load(name).unwrap();
            board.cpu = cpu;
            same_bytes(&root, &|name| Kernel::include(&system, &board, name), &Kernel::layout(&board));
        }
    }
}
