//! Warns of the user's definitions whose stack effect is not what their source suggests.

use std::collections::{BTreeMap, BTreeSet};

use super::prepare::{Knowledge, Prepared};
use super::reading::Reading;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Id, Place, Program, Record, Step, Word, Xt};
use crate::stage2::optimizer::library::Library;
use crate::stage2::optimizer::primitive::Primitive;
use crate::stage2::optimizer::{self, Analysis, Effect};
use crate::target::system::word::IMMEDIATE;

/// What one of the user's definitions, or its part after DOES>, does to the stack.
pub struct Inferred {
    pub xt: Xt,
    /// The cells taken and left, if those are fixed.
    pub effect: Option<(u16, u16)>,
    /// The change in depth before each step.
    pub heights: Vec<(Place, Option<i16>)>,
}

/// In the order of the source. Words that the image will not hold are checked too.
pub fn check_effects(program: &Program) -> Vec<Diagnostic> {
    infer_effects(program, drop)
}

/// The same, and tells what it has worked out on the way.
pub fn infer_effects(program: &Program, mut tell: impl FnMut(Inferred)) -> Vec<Diagnostic> {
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
    // A word that asks for the depth may do anything with the stack on purpose.
    let mut counters = BTreeSet::from_iter(program.symbol("depth"));
    // The names in a comment may be floats.
    let mut floating: BTreeSet<_> =
        library.words.iter().filter(|(_, word)| word.is_float_routine).map(|(&xt, _)| xt).collect();
    for xt in library.words.keys().copied().collect::<Vec<_>>() {
        let record = library.get(xt).and_then(|word| word.record.as_ref());
        let analysis = record.and_then(|record| optimizer::analyse(&library, xt, record).ok());
        if record.is_some_and(|own| !own.system)
            && library.callees(xt).any(|callee| counters.contains(&callee))
        {
            counters.insert(xt);
        } else if library.callees(xt).any(|callee| floating.contains(&callee)) {
            floating.insert(xt);
        } else if let (Some(word), Some(record), Some(analysis)) = (program.word(xt.item), record, &analysis)
        {
            warnings.extend(check(program, word, record, analysis).into_iter().filter(|_| !record.system));
        }
        let part =
            program.word(xt.item).and_then(|word| word.parts.iter().find(|part| part.offset == xt.offset));
        warnings.extend(part.into_iter().flat_map(|part| check_returns(program, &library, &part.record)));
        let (summary, heights) = analysis.map(|analysis| (analysis.summary, analysis.heights)).unzip();
        let summary = optimizer::summarise(&library, xt, summary);
        if record.is_some_and(|record| !record.system) {
            let effect = if let Effect::Fixed { takes, leaves } = summary.effect {
                Some((takes, leaves))
            } else {
                None
            };
            tell(Inferred { xt, effect, heights: heights.unwrap_or_default() });
        }
        library.settle(xt, summary);
    }
    warnings
}

fn check(program: &Program, word: &Word, record: &Record, analysis: &Analysis) -> Vec<Diagnostic> {
    // The comment of an immediate word, or of a defining one, is often about what that compiles or defines.
    let is_immediate = word.header.as_ref().is_some_and(|header| header.flags & IMMEDIATE != 0);
    let comment = word.comment.as_ref().filter(|_| !record.after_does);
    let comment = program.span(comment.zip(word.place).map(|(comment, name)| Place {
        start: comment.bytes.0,
        end: comment.bytes.1,
        ..name
    }));
    let reading = comment.as_ref().and_then(|comment| Reading::of(comment.text()));
    if is_immediate || word.parts.len() > 1 && comment.is_some() || comment.is_some() && reading.is_none() {
        return Vec::new();
    }
    let name = word.title();
    // A loop that gathers cells on the stack is a fault only if the comment denies it.
    let loops = record.loop_depths();
    let is_in_loop = |place: Option<Place>| {
        record.steps.iter().zip(&loops).any(|((_, own), &depth)| *own == place && depth > 0)
    };
    let imbalances = analysis.imbalances.iter().filter(|(place, _)| reading.is_some() || !is_in_loop(*place));
    let imbalances = imbalances.map(|&(place, difference)| {
        Diagnostic::warning(format!(
            "the branches of `{name}` that meet here differ in depth by {}",
            cells(difference)
        ))
        .at(program.span(place))
        .help("if that is meant, say so in the stack comment, as in ( n -- x true | false )")
    });
    let mismatch = reading.as_ref().filter(|_| analysis.imbalances.is_empty()).and_then(|reading| {
        let found = match analysis.summary.effect {
            Effect::Fixed { takes, leaves } if !reading.allows(takes, leaves) => {
                format!("takes {} and leaves {leaves}", cells(takes))
            }
            Effect::Varies if analysis.exit_heights.len() > 1 => {
                "leaves different depths at different exits".into()
            }
            _ => return None,
        };
        let warning =
            Diagnostic::warning(format!("`{name}` {found}, which is not what its stack comment says"));
        Some(warning.at(comment.clone()).note(reading.describe()))
    });
    imbalances.chain(mismatch).collect()
}

/// Warns where a token is put on the return stack in order to be returned to.
fn check_returns(program: &Program, library: &Library, record: &Record) -> Vec<Diagnostic> {
    let jumps = |steps: &[(Step, Option<Place>)]| {
        let is_to_r = |xt| library.get(xt).is_some_and(|word| word.primitive == Some(Primitive::ToReturn(1)));
        matches!(steps, [(Step::Call(xt), _), (Step::Exit, _), ..] if is_to_r(*xt))
    };
    let is_jump = |steps: &[(Step, Option<Place>)]| match steps.first() {
        Some((Step::Call(xt), _)) => {
            jumps(steps)
                || library.get(*xt).and_then(|word| word.record.as_ref()).is_some_and(|own| jumps(&own.steps))
        }
        _ => false,
    };
    let is_token = |step: &Step| {
        let address = step.address().and_then(|number| program.address(number));
        address.is_some_and(|address| address.offset == 0 && program.word(address.item).is_some())
    };
    let places = (1..record.steps.len())
        .filter(|&index| is_token(&record.steps[index - 1].0) && is_jump(&record.steps[index..]));
    let warning = |index: usize| {
        Diagnostic::warning("this returns to an execution token, and will crash")
            .at(program.span(record.steps[index].1))
            .note("a 6502 returns to one byte past the address on its return stack")
            .help("use `execute`")
    };
    places.map(warning).collect()
}

fn cells(count: u16) -> String {
    if count == 1 { "1 cell".into() } else { format!("{count} cells") }
}
