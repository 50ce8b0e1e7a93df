//! Wrong, excessive and mangled source: each gives a diagnostic that says where and why.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::{LAYOUT, assemble_text, corpus};
use crate::foundations::asm::assemble;
use crate::foundations::asm::token::KEYWORDS;
use crate::foundations::text::Source;

fn error(text: &str) -> String {
    match assemble_text(text) {
        Ok(_) => panic!("this assembles:\n{text}"),
        Err(error) => error.to_string(),
    }
}

/// Source that ca65 or ld65 refuses too, with the place and the cause that Kiln gives.
pub const MISTAKES: &[(&str, &str, &str)] = &[
    (".byte \"open", "1:7", "no closing quote"),
    ("lda #'ab'", "1:6", "one ASCII character"),
    ("lda #$1g", "1:6", "`$1g` is not a number"),
    ("lda é", "1:5", "no meaning here"),
    ("lda #256", "1:6", "256 does not fit in a byte"),
    (".byte -1", "1:7", "mask a negative number with `& $ff`"),
    (".word $10000", "1:7", "does not fit in a word"),
    ("here: lda #here & 1", "1:12", "16-bit address"),
    (".word * & ~1", "1:7", "wider than 16 bits"),
    (".word 1/(*-*)", "1:7", "division by zero"),
    (".byte 1 && !0", "1:12", "needs parentheses"),
    (".byte .strat(\"a\", 1)", "1:19", "outside the string"),
    ("lda (1+2)*3", "1:10", "is indirect"),
    ("stx 1,x", "1:1", "`stx` does not have this addressing mode"),
    ("lda (1)", "1:1", "only the 65C02 has `lda` in this addressing mode"),
    ("phx", "1:1", "only the 65C02 has `phx`"),
    ("jpm 1", "1:1", "did you mean `jmp`?"),
    (".btye 1", "1:1", "did you mean `.byte`?"),
    ("lda 1 2", "1:7", "expected the end of the line"),
    ("bne far\n.res 130\nfar:", "1:5", "out of range by 3 bytes"),
    ("back: .res 127\nbne back", "2:5", "out of range by 1 byte"),
    ("start: jmp strat", "1:12", "did you mean `start`?"),
    ("one:\none = 1", "2:1", "the first definition is at t.s:1:1"),
    ("and: rts", "1:1", "cannot name a symbol"),
    ("@early:", "1:1", "must come after an ordinary symbol"),
    ("one: bne @end\nn = 1\n@end:", "1:10", "starts a new scope"),
    ("one: bne @end\nn .set 1\n@end:", "1:10", "starts a new scope"),
    (".macro m\n.local l\nl:\n.endmacro\none: bne @end\nm\n@end:", "5:10", "starts a new scope"),
    ("n .set 1\n@l:\ntwo:\nn .set 2\n@l:", "5:1", "`@l` is already defined"),
    ("bne :-", "1:5", "no such unnamed label"),
    ("bne :+", "1:5", "this unnamed label is not defined"),
    ("p = q\nq = p + 1\n.word p", "2:1", "in terms of itself"),
    (".res n\nn = 1", "1:6", "`n` is not defined before this line"),
    (".if * > 0\n.endif", "1:5", "depends on later lines or on the layout"),
    (".if 1", "1:1", "has no `.endif`"),
    (".endif", "1:1", "no open `.if`"),
    (".if 1\n.else\n.else\n.endif", "3:1", "already had its `.else`"),
    (".macro m\nnop", "1:8", "has no `.endmacro`"),
    (".macro lda\n.endmacro", "1:8", "cannot name a macro"),
    (".macro m x\n.endmacro", "1:10", "this is a register"),
    (".macro m p\n.endmacro\nm 1, 2", "3:6", "macro `m` takes 1"),
    (".repeat 2\nnop", "1:1", "has no `.endrepeat`"),
    (".exitmacro", "1:1", "inside a macro"),
    (".ident(\"1+\"):", "1:1", "`1+` is not a valid name"),
    (".segment \"NOWHERE\"\nnop", "1:10", "it has ZEROPAGE, ZPDATA"),
    (".segment \"CODE\": zeropage", "1:10", "another address size"),
    (".popseg", "1:1", "has no `.pushseg`"),
    (".include \"missing.s\"", "1:10", "cannot find \"missing.s\""),
    (".error \"my words\"", "1:1", "error: my words"),
    ("nop\n.assert * = $8000, error, \"moved\"", "2:1", "error: moved"),
    (".export strat\nstart:", "1:9", "`strat` is exported but not defined"),
    (".export l\n.proc p\nl:\n.endproc", "1:9", "exported but not defined"),
    (".import far\n.export far", "2:9", "is imported, so it cannot be exported"),
    ("n .set 1\n.global n", "2:9", "is a variable"),
    (".scope\n.export l = 1\n.endscope\n.export l = 2", "4:9", "another `l` is already exported"),
    (".import far\nfar:", "2:1", "`far` is already imported"),
    ("far:\n.import far", "2:9", "`far` is already defined"),
    (".import near\n.importzp near", "2:11", "another address size"),
    (".import far\nlda #far", "2:6", "16-bit address"),
    (".import far\n.res far", "2:6", "this value is needed now"),
    ("l: .export @l", "1:12", "without `@`"),
    (".proc p\n.import far\n.endproc\njmp far", "4:5", "`far` is not defined"),
    (".proc p", "1:1", "has no `.endproc`"),
    (".proc p\n.endscope", "2:1", "this `.endscope` has no `.scope`"),
    (".scope s\n.endscope\n.scope s\n.endscope", "3:8", "scope `s` is already defined"),
    ("jmp p::l\n.proc p\nl:\n.endproc", "1:5", "no scope `p` before this line"),
    ("l:\n.proc p\n.endproc\njmp p::l", "4:5", "`l` is not defined in its scope"),
    ("n = 1\n.proc p\n.res n\n.endproc", "3:6", "`::n`"),
    ("n = 1\n.proc p\nlda n\nn:\n.endproc", "3:5", "16-bit address"),
    (".proc p\n@l: nop\n.endproc\njmp @l", "4:5", "starts a new scope"),
    (".scope s\nm = n\n.endscope\nn = s::m\n.word n", "4:1", "in terms of itself"),
    (".enum\none", "1:1", "has no `.endenum`"),
    (".enum\none, two\n.endenum", "2:4", "expected the end of the line"),
    (".enum\n.byte 1\n.endenum", "2:1", "a name or `.endenum`"),
    (".endenum", "1:1", "has no `.enum`"),
    (".align 0", "1:8", "an alignment must be from 1 to 65536"),
    (".psc02\nwai", "2:1", "only the 65C02 has `wai`"),
    (".pc02\n.p02\nphx", "3:1", "only the 65C02 has `phx`"),
];

#[test]
fn a_mistake_has_a_place_and_a_cause() {
    for (text, place, cause) in MISTAKES {
        let error = error(text);
        assert!(error.contains(&format!("--> t.s:{place}\n")) && error.contains(cause), "{error}");
    }
}

#[test]
fn an_error_shows_the_calls_that_led_to_it() {
    let root = Source::new("root.s", ".macro big\n  lda #256\n.endmacro\n.include \"user.s\"\n");
    let error = assemble(&root, &|name| Some(Source::new(name, "nop\n  big\n")), LAYOUT).unwrap_err();
    insta::assert_snapshot!(error);
}

#[test]
fn a_variable_has_no_value_before_it_is_set() {
    assert!(error(".byte n\nn .set 1").contains("used before it is set"));
}

#[test]
fn the_linker_chooses_addresses() {
    assert!(error(".org $8000").contains("segments are placed by the linker"));
    assert!(error(".align 3").contains("a power of two"));
}

#[test]
fn an_overflow_says_by_how_much() {
    let full = ".segment \"BSS\"\n.res 200\n.segment \"DATA\"\n.res 56\n";
    assert_eq!(assemble_text(full).unwrap().segment("DATA").unwrap().end(), 0x300);
    insta::assert_snapshot!(error(&format!("{full}.word 0")));
}

#[test]
fn every_limit_is_an_error() {
    let chain = |count, link: fn(usize) -> String| (0..count).map(link).collect::<String>();
    let cases = [
        (".macro m\nm\n.endmacro\nm".to_owned(), "nested more than 256 deep"),
        (".macro m p\nm p p\n.endmacro\nm 1".to_owned(), "expands to more than"),
        (".macro m p\nm {.concat(p, p)}\n.endmacro\nm \"ab\"".to_owned(), "expands to more than"),
        (".repeat 65536\n.repeat 65536\nn .set 1\n.endrep\n.endrep".to_owned(), "expands to more than"),
        (".scope\n".repeat(65), "scopes are nested more than 64 deep"),
        (
            format!(".scope {}\n{}.endscope", "s".repeat(99_999), chain(99, |n| format!("l{n}:\n"))),
            "expands to",
        ),
        (".repeat 65537\n.endrepeat".to_owned(), "a repeat count must be from 0 to 65536"),
        (".repeat 100\n.res 65535\n.endrepeat".to_owned(), "grows past"),
        (format!(".byte {}", "(".repeat(10_000)), "nested more than 64 deep"),
        (format!(".byte {}1", "-".repeat(10_000)), "nested more than 64 deep"),
        (format!(".byte {}", ".concat(".repeat(10_000)), "nested more than 64 deep"),
        (format!(".macro m {}last", chain(64, |n| format!("p{n},"))), "at most 64 parameters"),
        (chain(10_000, |n| format!("s{n} = s{} + 1\n", n + 1)) + "s10000 = 0", "wait for one another"),
        (chain(64, |n| format!("s{} = s{n} | s{n}\n", n + 1)), "expressions take more than"),
        (chain(64, |n| format!("s{n} = s{0} | s{0}\n", n + 1)) + "s64:", "more than 1000000 terms"),
    ];
    for (text, cause) in cases {
        let error = error(&text);
        assert!(error.contains(cause), "{error}");
    }
    let looping = Source::new("loop.s", ".include \"loop.s\"");
    let error = assemble(&looping, &|_| Some(looping.clone()), LAYOUT).unwrap_err();
    assert!(error.to_string().contains("does loop.s include itself?"), "{error}");
}

#[test]
fn a_long_expression_is_not_a_deep_one() {
    let assembly = assemble_text(&format!(".word {}0\none = 1", "one+".repeat(50_000))).unwrap();
    assert_eq!(assembly.segment("CODE").unwrap().bytes, 50_000u16.to_le_bytes());
}

fn fragment() -> impl Strategy<Value = String> {
    let keyword = select(KEYWORDS).prop_map(|(keyword, _)| format!("\n{keyword} "));
    prop_oneof![keyword, "[-+*/<>=&|^~!:,#(){}'\"@$%.;\n axyz019é]{0,3}"]
}

proptest! {
    #[test]
    fn mangled_source_gives_an_assembly_or_an_error(
        source in select(corpus()),
        changes in vec((any::<Index>(), 0..8usize, fragment()), 1..4),
    ) {
        let mut text: Vec<char> = source.text().chars().collect();
        for (at, removed, inserted) in changes {
            let at = at.index(text.len());
            text.splice(at..text.len().min(at + removed), inserted.chars());
        }
        match assemble_text(&String::from_iter(text)) {
            Ok(assembly) => prop_assert!(assembly.segments().all(|(_, segment)| segment.end() <= 0x1_0000)),
            Err(error) => prop_assert!(error.to_string().starts_with("error")),
        }
    }
}
