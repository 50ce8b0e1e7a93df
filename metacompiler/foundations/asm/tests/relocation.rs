//! Relocations: which values have one, and that storing them again does what assembling again does.

use std::sync::Arc;

use super::{LAYOUT, assemble_text, corpus, corpus_file};
use crate::foundations::asm::{Anchor, Area, Include, Shape, assemble};
use crate::foundations::text::Source;
use crate::target::board::Board;
use crate::target::system::{Kernel, System};

fn code(address: u16) -> Anchor {
    Anchor::Label { segment: "CODE", address }
}

/// Checks that moving an area by its relocations gives the same as assembling it further on.
fn check_shift(root: &Arc<Source>, include: Include, layout: &[Area], area: &str, shift: u16) {
    let mut shifted = layout.to_vec();
    let area = shifted.iter_mut().find(|known| known.name == area).unwrap();
    area.start += shift;
    let moving = area.segments;
    let moved = |segment, address| if moving.contains(&segment) { address + shift } else { address };
    let address_of = |anchor| match anchor {
        Anchor::Label { segment, address } => moved(segment, address),
        Anchor::Import(_) => 0,
    };
    let assembled = |layout| assemble(root, include, layout).unwrap_or_else(|error| panic!("{error}"));
    let (before, after) = (assembled(layout), assembled(&shifted));
    for (name, segment) in before.segments() {
        let mut bytes = segment.bytes.clone();
        for relocation in before.relocations().iter().filter(|relocation| relocation.segment == name) {
            let field = &mut bytes[usize::from(relocation.at - segment.start)..][..relocation.size()];
            relocation.store(moved(name, relocation.at), &address_of, field).unwrap();
        }
        assert!(bytes == after.segment(name).unwrap().bytes, "{name} of {}", root.name());
    }
    for (name, symbol) in before.symbols() {
        assert_eq!(symbol.formula.evaluate(&address_of), Some(after.symbols()[name].value), "{name}");
    }
}

#[test]
fn the_corpus_can_be_moved() {
    let two_labels = "one: .res 200\ntwo: .byte (>two) - (>one), >one <> >two\nbne $80a0";
    for source in corpus().into_iter().chain([Source::new("two_labels.s", two_labels)]) {
        for (area, shift) in [("ZP", 3), ("RAM", 0x1f1), ("ROM", 0x47)] {
            check_shift(&source, &corpus_file, LAYOUT, area, shift);
        }
    }
}

#[test]
fn the_kernel_can_be_moved() {
    let system = System::embedded();
    let root = system.source(Kernel::ROOT).unwrap();
    for name in Board::BUILT_IN {
        let board = Board::load(name).unwrap();
        let include = |name: &str| Kernel::include(&system, &board, name);
        for (area, shift) in [("RAM", 0x100), ("ROM", 0x100), ("ROM", 0x47)] {
            check_shift(&root, &include, &Kernel::layout(&board), area, shift);
        }
    }
}

#[test]
fn a_relocation_has_a_shape_and_anchors() {
    let (one, two) = (code(0x8000), code(0x8001));
    let cases: &[(&str, Shape, &[Anchor])] = &[
        ("jmp two", Shape::Address, &[two]),
        ("bne one", Shape::Address, &[one]),
        ("bne $8000", Shape::Other, &[]),
        (".word *", Shape::Address, &[code(0x8002)]),
        (".word 3 + two - 1 + (two - one) * 2", Shape::Address, &[two]),
        (".word derived + size", Shape::Address, &[one]),
        ("lda #<(derived - 1)", Shape::Low, &[one]),
        ("lda #.hibyte(two)", Shape::High, &[two]),
        (".lobytes two + 1", Shape::Low, &[two]),
        (".hibytes derived", Shape::High, &[one]),
        ("lda #<two + 1", Shape::Other, &[two]),
        (".word $ffff - two", Shape::Other, &[two]),
        ("lda #(>two) - (>one)", Shape::Other, &[two, one]),
    ];
    let with = |line| format!("one: nop\ntwo: nop\n{line}\nsize = two - one\nderived = one + 2 * size");
    for (line, shape, anchors) in cases {
        let assembly = assemble_text(&with(*line)).unwrap();
        let [only] = assembly.relocations() else { panic!("{line} has not one relocation") };
        assert_eq!(
            (only.formula.shape(), &only.formula.anchors().collect::<Vec<_>>()[..]),
            (*shape, *anchors)
        );
        assert_eq!((only.is_branch(), only.span().line()), (line.starts_with("bne"), 3));
    }
    for line in ["lda #size", ".word 5 + two - one", ".hibytes two - one", "jmp $1234", ".byte 0 && <one"] {
        assert!(assemble_text(&with(line)).unwrap().relocations().is_empty(), "{line}");
    }
}

#[test]
fn a_value_that_cannot_be_stored_has_its_place() {
    let assembly = assemble_text("one: bne one\n.word 1 / one").unwrap();
    let error = |index: usize, room: usize| {
        assembly.relocations()[index].store(0x8001, &|_| 0, &mut vec![0; room]).unwrap_err().to_string()
    };
    assert!(error(0, 1).contains("out of range") && error(0, 1).contains("t.s:1:10"));
    assert!(error(0, 0).contains("cut off"));
    assert!(error(1, 2).contains("division by zero") && error(1, 2).contains("t.s:2:7"));
}

#[test]
fn a_label_may_lie_just_past_the_last_address() {
    let layout = [Area { name: "ROM", start: 0xffff, size: 1, segments: &["CODE"] }];
    let assembly = assemble(&Source::new("t.s", "nop\nend:"), &|_| None, &layout).unwrap();
    let end = &assembly.symbols()["end"];
    assert_eq!((end.value, end.formula.evaluate(&|_| 0x7fff)), (0x1_0000, Some(0x8000)));
}
