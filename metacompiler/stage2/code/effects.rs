//! Warns of the user's definitions whose stack effect is not what their source suggests.

use std::collections::{BTreeMap, BTreeSet};

use super::prepare::{Knowledge, Prepared};
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Id, Place, Program, Record, Word};
use crate::stage2::optimizer::{self, Analysis, Effect};

/// In the order of the source. Words that the image will not hold are checked too.
pub fn check_effects(program: &Program) -> Vec<Diagnostic> {
    let mut wanted: BTreeSet<Id> = BTreeSet::new();
    for word in program.words.iter().rev() {
        if !word.system || wanted.contains(&word.code) {
            wanted.insert(word.code);
            wanted.extend(word.parts.iter().flat_map(|part| part.record.calls()).map(|callee| callee.item));
            let stub = program.item(word.code).filter(|_| word.parts.is_empty()).map(|item| &item.references);
            wanted.extend(stub.into_iter().flatten().filter_map(|reference| reference.number.item()));
        }
    }
    let addresses: BTreeMap<Id, u16> = program.items.iter().map(|item| (item.id, item.address)).collect();
    let mut library = Prepared::new(program, &addresses, Knowledge::NONE, |word| {
        (wanted.contains(&word.code) || word.parts.is_empty()).then_some(0)
    })
    .library;
    let mut warnings = Vec::new();
    for xt in library.words.keys().copied().collect::<Vec<_>>() {
        let record = library.get(xt).and_then(|word| word.record.as_ref());
        let analysis = record.and_then(|record| optimizer::analyse(&library, xt, record).ok());
        if let (Some(word), Some(record), Some(analysis)) = (program.word(xt.item), record, &analysis) {
            warnings.extend(check(program, word, record, analysis).into_iter().filter(|_| !record.system));
        }
        let summary = optimizer::summarise(&library, xt, analysis.map(|analysis| analysis.summary));
        library.settle(xt, summary);
    }
    warnings
}

fn check(program: &Program, word: &Word, record: &Record, analysis: &Analysis) -> Vec<Diagnostic> {
    let comment = word.comment.as_ref().filter(|_| !record.after_does);
    // A comment with alternatives says that the depth is meant to vary.
    if comment.is_some_and(|comment| comment.exact_effect().is_none()) {
        return Vec::new();
    }
    let name = word.title();
    let imbalances = analysis.imbalances.iter().map(|&(place, difference)| {
        Diagnostic::warning(format!(
            "the branches of `{name}` that meet here differ in depth by {}",
            cells(difference)
        ))
        .at(program.span(place))
        .help("if that is meant, say so in the stack comment, as in ( n -- x true | false )")
    });
    let mismatch = comment.filter(|_| analysis.imbalances.is_empty()).and_then(|comment| {
        let found = match analysis.summary.effect {
            Effect::Fixed { takes, leaves } if !comment.allows(takes, leaves) => {
                format!("takes {} and leaves {leaves}", cells(takes))
            }
            Effect::Varies if analysis.exit_heights.len() > 1 => {
                "leaves different depths at different exits".into()
            }
            _ => return None,
        };
        let place = word.place.map(|name| Place { start: comment.bytes.0, end: comment.bytes.1, ..name });
        Some(
            Diagnostic::warning(format!("`{name}` {found}, which is not what its stack comment says"))
                .at(program.span(place)),
        )
    });
    imbalances.chain(mismatch).collect()
}

fn cells(count: u16) -> String {
    if count == 1 { "1 cell".into() } else { format!("{count} cells") }
}
