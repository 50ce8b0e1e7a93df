//! At the end of a colon definition: checks its stack effect, and writes better code over it.
//!
//! The definition is the newest thing in ROM, so nothing else moves.

use super::Host;
use super::faults::Failure;
use super::hooks::{Resume, Served};
use super::spaces::Space;
use crate::foundations::text::Diagnostic;
use crate::stage2::optimizer::library::{Effect, Word, Words};
use crate::stage2::optimizer::primitive::Primitive;
use crate::stage2::optimizer::record::{Record, Step, Xt};
use crate::stage2::optimizer::{self, Analysis, Generated, Refusal};

/// Which code generator compiles a definition.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Optimize {
    /// The compiler in the ROM, as at the prompt
    None,
    /// The fastest code
    #[default]
    Speed,
    /// The shortest code, which is mostly threaded
    Size,
}

/// What became of a colon definition, or of the part of one after DOES>.
#[derive(Clone, Debug, Default)]
pub struct Outcome {
    pub generator: Optimize,
    /// Why it is not the generator that was asked for.
    pub refusal: Option<Refusal>,
    /// The intermediate form, for optimised code.
    pub listing: Option<String>,
    /// If it is threaded code, every routine that its tokens call.
    pub threaded_calls: Option<Vec<Xt>>,
    /// Whether its code would work at another address.
    pub is_relocatable: bool,
}

impl Host<'_> {
    pub(super) fn words(&self) -> Words<'_> {
        Words { library: &self.library, memory: self.target.memory() }
    }

    pub(super) fn set_level(&mut self, level: Optimize) -> Served {
        let level = if self.is_small() && self.in_system_file() { Optimize::Size } else { level };
        self.frames.last_mut().into_iter().for_each(|frame| frame.level = level);
        Ok(Resume::Proceed)
    }

    pub(super) fn end_defining_part(&mut self) -> Served {
        self.record(Step::Does)?;
        self.code_compiled()
    }

    pub(super) fn code_compiled(&mut self) -> Served {
        let Some((xt, mut record)) = self.take_record() else { return Ok(Resume::Proceed) };
        let expanded = self.expand_inlined(&mut record);
        if !record.system {
            self.check_effect(xt, &record);
        }
        // A marker erases its own code, so it must end in a jump, as the resident code does.
        let restore = self.dictionary.named("restore-marked").find(|entry| entry.system);
        let is_marker = restore.is_some_and(|entry| record.calls().any(|xt| xt.0 == entry.code.start));
        let level = self.frames.last().filter(|_| !is_marker).map_or(Optimize::None, |frame| frame.level);
        let words = Words { library: &self.library, memory: self.target.memory() };
        let resident = if expanded { u16::MAX } else { self.here(Space::Rom).wrapping_sub(xt.0) }.into();
        // The table of tokens is part of a stripped image, so the scaffold takes no entries.
        self.tokens.closed = self.plan.is_some() && !self.fill().in_image;
        let result = match level {
            Optimize::None => Ok(None),
            Optimize::Speed => optimizer::for_speed(words, &self.runtime, xt, &record).map(Some),
            Optimize::Size => {
                optimizer::for_size(words, &self.runtime, &mut self.tokens, (xt, &record), resident)
            }
        };
        let mut outcome = Outcome { generator: Optimize::None, ..Outcome::default() };
        let word = Word { name: record.name.clone(), record: Some(record), ..Word::default() };
        match result {
            Ok(Some(generated)) => {
                self.replace_code(xt, &generated)?;
                self.registers = self.registers.union(generated.registers);
                word.summary.get_or_init(|| generated.summary);
                let Generated { listing, threaded_calls, is_relocatable, .. } = generated;
                outcome =
                    Outcome { generator: level, refusal: None, listing, threaded_calls, is_relocatable };
            }
            _ if expanded => {
                let error =
                    Diagnostic::error("this keeps its resident code, so it cannot use an inlined word");
                return Err(self.locate(error, self.token()));
            }
            Ok(None) => {}
            Err(refusal) => outcome.refusal = Some(refusal),
        }
        self.library.insert(xt, word);
        self.dictionary.last_mut().into_iter().for_each(|entry| entry.parts.push((xt, outcome.clone())));
        Ok(Resume::Proceed)
    }

    fn replace_code(&mut self, xt: Xt, generated: &Generated) -> Result<(), Failure> {
        let (old_end, end) =
            (u32::from(self.here(Space::Rom)), u32::from(xt.0) + generated.bytes.len() as u32);
        if let Some(at_least @ 1..) = end.checked_sub(self.free(Space::Rom).end) {
            return Err(Failure::RomFull { at_least });
        }
        self.target.release(xt.0.into()..old_end);
        self.target.write(xt.0, &generated.bytes);
        self.set_here(Space::Rom, end as u16);
        for (address, entry) in (self.at.token_table..).step_by(2).zip(self.tokens.entries()) {
            entry.iter().for_each(|xt| self.target.set_cell(address, xt.0));
        }
        self.mark_generated(xt, &generated.sources);
        self.target.poke(self.at.habits, if generated.is_movable { 0 } else { self.at.has_jumps as u8 });
        Ok(())
    }

    /// Tells the library of the newest word, which has just been closed or declared.
    pub(super) fn enter_in_library(&mut self) {
        let Some(entry) = self.dictionary.entries().last() else { return };
        let xt = Xt(entry.code.start);
        if self.library.get(xt).is_none() {
            self.library.insert(xt, Word { name: entry.title().to_owned(), ..Word::default() });
        }
        if let Some(word) = self.library.get_mut(xt).filter(|_| entry.system) {
            word.system = true;
            word.primitive = Primitive::named(&entry.name);
            word.declared = match entry.name.as_str() {
                "quit" | "bye" | "cold" => Some(Effect::Never),
                _ => entry.comment.as_ref().and_then(|comment| comment.exact_effect()),
            };
        }
    }

    pub(super) fn forbid_inlining(&mut self) -> Served {
        let xt = Xt(self.target.cell(self.at.latest_xt));
        self.library.get_mut(xt).into_iter().for_each(|word| word.never_inline = true);
        Ok(Resume::Proceed)
    }

    fn check_effect(&mut self, xt: Xt, record: &Record) {
        let (Some(analysis), Some(entry)) =
            (optimizer::analyse(self.words(), xt, record), self.dictionary.entries().last())
        else {
            return;
        };
        let comment = entry.comment.as_ref().filter(|_| !record.after_does);
        // A comment with alternatives says that the depth is meant to vary.
        if comment.is_some_and(|comment| comment.exact_effect().is_none()) {
            return;
        }
        let name = entry.title();
        let mut warnings: Vec<_> = (analysis.imbalances.iter())
            .map(|(span, difference)| {
                let cells = cells(*difference);
                Diagnostic::warning(format!(
                    "the branches of `{name}` that meet here differ in depth by {cells}"
                ))
                .at(span.clone())
                .help("if that is meant, say so in the stack comment, as in ( n -- x true | false )")
            })
            .collect();
        if let Some(comment) = comment.filter(|_| warnings.is_empty()) {
            let found = mismatch(&analysis, |takes, leaves| comment.allows(takes, leaves));
            let message =
                found.map(|found| format!("`{name}` {found}, which is not what its stack comment says"));
            warnings.extend(message.map(|message| Diagnostic::warning(message).at(comment.span.clone())));
        }
        self.transcript.warnings.extend(warnings);
    }
}

fn cells(count: u16) -> String {
    if count == 1 { "1 cell".into() } else { format!("{count} cells") }
}

fn mismatch(analysis: &Analysis, allows: impl Fn(u16, u16) -> bool) -> Option<String> {
    match analysis.effect {
        Effect::Fixed { takes, leaves } if !allows(takes, leaves) => {
            Some(format!("takes {} and leaves {leaves}", cells(takes)))
        }
        Effect::Varies if analysis.exit_heights.len() > 1 => {
            Some("leaves different depths at different exits".into())
        }
        _ => None,
    }
}
