//! What a source shares with a linker: imports, exports, alignments and the names in its scopes.

use std::collections::BTreeMap;

use super::{LAYOUT, assemble_text};
use crate::foundations::asm::{Anchor, Area, Assembly, Shape, assemble_for};
use crate::foundations::isa::Cpu;
use crate::foundations::text::Source;

/// The names that a test may import, and their addresses.
pub const OUTSIDE: [(&str, u16); 3] = [("far", 0x1234), ("near", 0x42), ("close", 0x8040)];

/// Sources that need a linker, and that the real tools take too.
pub const SOURCES: &[&str] = &[
    ".import far, unused\n.importzp near\nlda far\nlda near+1,x\nlda near+far\nlda #<far\nlda (near),y",
    ".import far, close\njmp close\n.word far-1, close-far, 60000/far\n.lobytes far\n.hibytes far+$100",
    ".import near: zp, far: abs\n.import far\n.global far\nlda near\nlda far\n.res far-far+1",
    "lda near\n.importzp near\nlda near",
    ".zeropage\n.import near\n.code\nlda near",
    ".import far\n.ifdef far\nnop\n.endif\n.assert far = $1234, error\nrts",
    ".import far\n.export next = far+1, three := 3, start\n.export start\nstart: lda next\nlda three",
    ".exportzp cell, two = 2\nlda cell\n.zeropage\ncell: .res 1\n.code\nlda cell\nlda two",
    ".global far, own, small, unused\n.globalzp near, cell\nown: lda far\nlda near\nlda cell\nlda small\n\
     small = 1\nlda small\n.zeropage\ncell: .res 1",
    "early: nop\n.global early",
    ".importzp near\n.globalzp cell\n.proc p\nlda near\nlda cell\n.export p, inner, late\ninner: rts\n\
     .endproc\nlate: rts\ncell = 9",
    ".proc p\n.import far\njmp far\n.endproc\n.proc q\n.global far\njmp far\n.endproc",
    "nop\n.align 4\nl: .word l, table\n.align 2\n.rodata\n.byt 1\n.align 256, $ff\ntable: .addr *",
    ".bss\n.res 1\n.data\n.align 8\nl: .word l",
];

/// The bytes of each area and the value of each export, or the complaint.
pub type Outcome = Result<(Vec<Vec<u8>>, BTreeMap<String, i64>), String>;

/// Links an assembly where it lies, with the imports taken from [`OUTSIDE`].
pub fn link(assembly: &Assembly, layout: &[Area]) -> Outcome {
    let outside = BTreeMap::from(OUTSIDE);
    let address_of = |anchor| match anchor {
        Anchor::Label { address, .. } => address,
        Anchor::Import(index) => outside[assembly.imports()[index].name.as_str()],
    };
    assembly.check_assertions(&address_of).map_err(|error| error.to_string())?;
    let mut areas = Vec::new();
    for area in layout {
        let mut bytes = Vec::new();
        for segment in area.segments.iter().filter_map(|name| assembly.segment(name)) {
            bytes.resize(bytes.len().max(segment.start.saturating_sub(area.start).into()), 0);
            bytes.extend(&segment.bytes);
        }
        for relocation in assembly.relocations().iter().filter(|it| area.segments.contains(&it.segment)) {
            let field = &mut bytes[usize::from(relocation.at - area.start)..];
            relocation.store(relocation.at, &address_of, field).map_err(|error| error.to_string())?;
        }
        areas.push(bytes);
    }
    let exports = assembly.exports().iter();
    Ok((areas, exports.map(|it| (it.name.clone(), it.formula.evaluate(&address_of).unwrap())).collect()))
}

#[test]
fn the_sources_keep_their_bytes_and_exports() {
    let dump = |text: &&str| {
        let (areas, exports) = link(&assemble_text(text).unwrap(), LAYOUT).unwrap();
        let bytes: Vec<_> = areas.concat().into_iter().take(24).collect();
        format!("{}\n  {bytes:02x?} {exports:x?}\n", text.replace('\n', " | "))
    };
    insta::assert_snapshot!(SOURCES.iter().map(dump).collect::<String>());
}

#[test]
fn an_import_counts_as_zero_until_it_is_stored() {
    let text = ".import unused, far\n.importzp near\njmp far+1\nlda near-1\nbne far";
    let assembly = assemble_text(text).unwrap();
    assert_eq!(assembly.segment("CODE").unwrap().bytes, [0x4c, 1, 0, 0xa5, 0xff, 0xd0, 0xf9]);
    let imports = assembly.imports().iter().map(|it| (it.name.as_str(), it.span.line()));
    assert_eq!(imports.collect::<Vec<_>>(), [("far", 1), ("near", 2)]);
    assert!(assembly.relocations().iter().all(|it| it.formula.shape() == Shape::Address));
    assert!(assembly.symbols().is_empty());
    let error = link(&assembly, LAYOUT).unwrap_err();
    assert!(error.contains("out of range") && error.contains("t.s:5:5"), "{error}");
}

#[test]
fn a_branch_may_lead_to_an_import() {
    let (areas, _) = link(&assemble_text(".import close\nbne close").unwrap(), LAYOUT).unwrap();
    assert_eq!(areas.concat(), [0xd0, 0x3e]);
}

#[test]
fn an_export_has_the_place_of_its_declaration() {
    let assembly = assemble_text("start: nop\n.export start\n.global start").unwrap();
    let [only] = assembly.exports() else { panic!("{:?}", assembly.exports()) };
    assert_eq!((only.name.as_str(), only.span.line(), only.formula.shape()), ("start", 2, Shape::Address));
}

#[test]
fn an_assertion_about_an_import_waits_for_the_linker() {
    let assembly = assemble_text(".import far\n.assert far < $100, error, \"too far\"").unwrap();
    let error = link(&assembly, LAYOUT).unwrap_err();
    assert!(error.contains("too far") && error.contains("t.s:2:1"), "{error}");
}

#[test]
fn a_scoped_symbol_is_listed_under_its_scopes() {
    let text = "n = 1\n.proc p\nlda n\n.enum e\none\n.endenum\nl:\n.endproc\n.scope\nhidden:\n.endscope";
    let assembly = assemble_text(text).unwrap();
    assert_eq!(assembly.symbols().keys().collect::<Vec<_>>(), ["n", "p", "p::e::one", "p::l"]);
}

#[test]
fn a_segment_starts_at_its_largest_alignment() {
    let assembly = assemble_text("nop\n.rodata\n.align 16\nnop\n.align 4").unwrap();
    assert_eq!((assembly.alignment("CODE"), assembly.alignment("RODATA")), (1, 16));
    assert_eq!(assembly.segment("RODATA").unwrap().start, 0x8010);
}

#[test]
fn the_caller_may_choose_the_cpu() {
    let assembles = |cpu| assemble_for(cpu, &Source::new("t.s", "phx"), &|_| None, LAYOUT).is_ok();
    assert!(assembles(Cpu::Cmos) && !assembles(Cpu::Nmos));
}
