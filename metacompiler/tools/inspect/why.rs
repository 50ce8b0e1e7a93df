//! Why a stripped image has kept a word: the chain that leads to it from the entry word.

use std::fmt::{self, Display};

use serde::Serialize;

use super::{Specimen, put};
use crate::foundations::text::Diagnostic;
use crate::stage2::debuginfo::{Place, Word};
use crate::target::machine::cell_at;
use crate::tools::trace::Trace;

#[derive(Serialize)]
pub struct Why {
    /// From the word that was asked about to the one that nothing keeps.
    chain: Vec<Link>,
    /// Whether that one is the entry word.
    ends_at_entry: bool,
}

#[derive(Serialize)]
struct Link {
    name: String,
    /// Where it uses the link before, or else where it is defined.
    source: Option<String>,
}

pub fn why(specimen: &Specimen, name: &str) -> Result<Why, Diagnostic> {
    let (trace, kept) = (&specimen.trace, &specimen.info().kept);
    if kept.is_empty() {
        let error = Diagnostic::error(format!("{} is not stripped, so it has every word", specimen.name));
        return Err(error.help("build it with `--entry WORD --strip --emit elf`"));
    }
    let find = |name: &str| kept.iter().find(|(own, _)| own == name);
    let first = find(name).or(kept.iter().find(|(own, _)| own.eq_ignore_ascii_case(name)));
    let first = first.ok_or_else(|| specimen.no_such_word(name))?;
    let mut chain: Vec<Link> = Vec::new();
    for (name, _) in std::iter::successors(Some(first), |(_, keeper)| find(keeper.as_ref()?)) {
        // Words of one name share an entry, so the keepers may go round.
        if chain.iter().any(|link| link.name == *name) {
            break;
        }
        let word = trace.program.word_named(name);
        let usage = word.zip(chain.last()).and_then(|(word, used)| use_of(&used.name, word, trace));
        let source = usage.or(word.and_then(|word| word.place)).map(|place| trace.position(place));
        chain.push(Link { name: name.clone(), source });
    }
    let entry =
        specimen.info().symbol("turnkey_call").map(|call| cell_at(&specimen.memory, call.wrapping_add(1)));
    let ends_at_entry =
        entry.zip(chain.last()).is_some_and(|(entry, last)| trace.name_of(entry) == last.name);
    Ok(Why { chain, ends_at_entry })
}

/// The first line of a definition that names a word. Its code cannot tell, since the word may have left none.
fn use_of(name: &str, keeper: &Word, trace: &Trace) -> Option<Place> {
    let start = keeper.place?;
    let places = trace
        .program
        .lines_of(keeper)
        .iter()
        .map(|line| line.inlined.map_or(line.place, |inlined| inlined.call));
    let last = places.filter(|place| place.file == start.file).map(|place| place.line).max()?;
    let names_it = |&line: &usize| {
        let text = trace.source_line(start.file, line).unwrap_or_default();
        text.split_whitespace()
            .take_while(|&token| token != "\\")
            .any(|token| token.eq_ignore_ascii_case(name))
    };
    (start.line..=last).find(names_it).map(|line| Place { line, ..start })
}

impl Display for Why {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (index, Link { name, source }) in self.chain.iter().enumerate() {
            let source = source.as_ref().map(|source| format!(" at {source}")).unwrap_or_default();
            put(f, format!("{}`{name}`{source}", if index == 0 { "" } else { "  is kept by " }))?;
        }
        f.write_str(match self.ends_at_entry {
            true => "  which is the entry word\n",
            false => "  which a reset, an interrupt, or a number in data that may be its address leads to\n",
        })
    }
}
