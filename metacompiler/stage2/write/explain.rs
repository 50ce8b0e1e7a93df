//! The report of `--explain`: what became of each of the user's words.

use std::fmt::Write;
use std::ops::Range;

use std::collections::BTreeSet;

use super::describe::parts;
use crate::stage1::program::{Id, Word, Xt};
use crate::stage2::code::{Choice, Form};
use crate::stage2::debuginfo::{DebugInfo, Disassembler, Generator};
use crate::stage2::layout::{Layout, Setting};
use crate::stage2::optimizer::Effect;

/// How much `--explain` tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Explain {
    /// A line for each word
    Words,
    /// The same, and the machine code
    Code,
    /// The same, and the optimiser's intermediate form
    Ir,
}

/// `memory` has the image at its addresses.
pub fn explain(
    layout: &Layout,
    demoted: &BTreeSet<Id>,
    detail: Explain,
    (info, memory): (&DebugInfo, &[u8]),
) -> String {
    let Setting { program, board, reach, .. } = layout.setting;
    let disassembler = Disassembler::new(info, board.cpu, memory);
    let words = || program.words.iter().filter(|word| !word.system && !word.dialect);
    let width = words().map(|word| word.title().chars().count()).max().unwrap_or(0).max("  does>".len());
    let mut report = format!("{:width$}  {:12} {:>5}  generator\n", "word", "effect", "bytes");
    let mut row = |name: &str, effect: &str, size: u16, generator: &str, below: String| {
        let _ = write!(report, "{name:width$}  {effect:12} {size:5}  {generator}\n{below}");
    };
    for word in words() {
        let choice = layout.selection.choices.iter().find(|choice| choice.item.id == word.code);
        let effect = effect_text(layout, word.token);
        let Some(choice) = choice.filter(|_| !word.parts.is_empty()) else {
            let is_data = layout.codes.library.get(word.code.at(0)).is_some_and(|own| own.stub.is_some());
            let (effect, what) = match choice {
                _ if word.is_synonym() => (effect.as_str(), "synonym"),
                _ if !reach.has(word.code) => ("", "dropped, because nothing reaches it"),
                _ if is_data => (effect.as_str(), "data"),
                Some(_) => (effect.as_str(), "machine code"),
                None => (effect.as_str(), "inlined wherever it is used"),
            };
            row(word.title(), effect, choice.map_or(0, |choice| choice.size() as u16), what, String::new());
            continue;
        };
        for (offset, size, generator) in parts(word, choice) {
            let (xt, mut below) = (word.code.at(offset), String::new());
            let listing = choice
                .code
                .as_ref()
                .filter(|_| generator != Generator::Resident)
                .and_then(|code| code.listing.as_ref());
            listing
                .iter()
                .flat_map(|listing| listing.lines())
                .for_each(|line| _ = writeln!(below, "    {line}"));
            if detail != Explain::Words {
                let text = choice
                    .code
                    .as_ref()
                    .filter(|_| generator != Generator::Resident)
                    .map_or(0, |code| code.text_size as u16);
                below += &disassembly(
                    &disassembler,
                    layout.address(xt)..layout.address(xt).saturating_add(size - text),
                );
            }
            let text = generator_text(layout, (word, choice), (xt, generator), demoted.contains(&word.code));
            row(
                if offset == 0 { word.title() } else { "  does>" },
                &effect_text(layout, xt),
                size,
                &text,
                below,
            );
        }
    }
    report
}

fn effect_text(layout: &Layout, xt: Xt) -> String {
    match layout.codes.library.summary(xt).effect {
        Effect::Fixed { takes, leaves } => format!("( {takes} -- {leaves} )"),
        Effect::Varies => "( ? )".into(),
        Effect::Never => "no return".into(),
    }
}

fn generator_text(
    layout: &Layout,
    (word, choice): (&Word, &Choice),
    (xt, generator): (Xt, Generator),
    is_demoted: bool,
) -> String {
    let Setting { program, reach, .. } = layout.setting;
    let name = match generator {
        Generator::Resident => "resident",
        Generator::Speed if choice.form == Form::Lean => "speed, with less inlining",
        Generator::Speed => "speed",
        Generator::Threaded => "size, threaded",
        Generator::Compact => "size, native",
    };
    let forms = layout.codes.forms.get(&word.code).filter(|forms| forms.xt == xt);
    let defining =
        word.parts.iter().find(|part| part.offset == xt.offset && Some(*part) != word.parts.last());
    let (reason, place) = match (generator, forms.and_then(|forms| forms.refusal.as_ref()), defining) {
        (Generator::Resident, ..) if word.level == crate::stage1::program::Optimize::None => {
            return name.into();
        }
        (Generator::Resident, _, Some(part)) => {
            ("it is a defining word", part.record.steps.last().and_then(|(_, place)| *place))
        }
        (Generator::Resident, Some(refusal), _) => (refusal.reason.as_str(), refusal.place),
        (Generator::Resident, ..) if reach.pinned.contains(&word.code) => {
            ("the address of a string in it has been kept", None)
        }
        _ if is_demoted => return format!("{name}, to save room"),
        _ => return name.into(),
    };
    format!(
        "{name}, because {reason}{}",
        program.span(place).map(|span| format!(" ({span})")).unwrap_or_default()
    )
}

/// Names stand for addresses wherever there are any, so that a listing hardly depends on its place.
fn disassembly(disassembler: &Disassembler, code: Range<u16>) -> String {
    let (mut listing, mut address) = (String::new(), code.start);
    while let Some(line) = disassembler.instruction(address, code.clone()).filter(|_| address < code.end) {
        let _ = writeln!(listing, "    {:4}  {}", address - code.start, line.text);
        address = address.saturating_add(line.size as u16);
    }
    listing
}
