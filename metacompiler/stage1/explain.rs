//! The report of `--explain`: what became of each of the user's words.

use std::fmt::Write;
use std::ops::Range;

use super::Host;
use super::dictionary::Entry;
use super::generate::{Optimize, Outcome};
use crate::stage2::debuginfo::{DebugInfo, Disassembler};
use crate::stage2::optimizer::library::{Callee, Effect};
use crate::stage2::optimizer::record::Xt;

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

impl Host<'_> {
    pub(super) fn explain(&self, detail: Explain, info: &DebugInfo) -> String {
        let disassembler = Disassembler::new(info, self.platform.board.cpu, self.target.memory());
        let entries = || self.dictionary.entries().iter().filter(|entry| !entry.system && !entry.dialect);
        let width =
            entries().map(|entry| entry.title().chars().count()).max().unwrap_or(0).max(" does>".len());
        let mut report = format!("{:width$}  {:12} {:>5}  generator\n", "word", "effect", "bytes");
        for entry in entries() {
            let own = [(Xt(entry.code.start), None)];
            let parts: Vec<_> = entry.parts.iter().map(|(xt, outcome)| (*xt, Some(outcome))).collect();
            let parts = if parts.is_empty() { &own[..] } else { &parts };
            // Each later part has two bytes of prefix.
            let ends = parts.iter().skip(1).map(|(xt, _)| xt.0 - 2).chain([entry.code.end]);
            for (index, (&(xt, outcome), end)) in parts.iter().zip(ends).enumerate() {
                let name = if index == 0 { entry.title() } else { " does>" };
                let (effect, generator) = (self.effect_text(xt), self.generator_text(entry, outcome));
                let _ = writeln!(
                    report,
                    "{name:width$}  {effect:12} {:5}  {generator}",
                    end.saturating_sub(xt.0)
                );
                if let Some(listing) =
                    outcome.and_then(|outcome| outcome.listing.as_ref()).filter(|_| detail == Explain::Ir)
                {
                    listing.lines().for_each(|line| _ = writeln!(report, "    {line}"));
                }
                if detail != Explain::Words && outcome.is_some() {
                    report += &disassembly(&disassembler, xt.0..end);
                }
            }
        }
        report
    }

    fn effect_text(&self, xt: Xt) -> String {
        match self.words().summary(xt).effect {
            Effect::Fixed { takes, leaves } => format!("( {takes} -- {leaves} )"),
            Effect::Varies => "( ? )".into(),
            Effect::Never => "no return".into(),
        }
    }

    fn generator_text(&self, entry: &Entry, outcome: Option<&Outcome>) -> String {
        let Some(outcome) = outcome else {
            return match self.words().callee(Xt(entry.code.start)) {
                Callee::Constant(_) | Callee::Value(_) | Callee::Child(..) => "data".into(),
                _ => "machine code".into(),
            };
        };
        let generator = match outcome.generator {
            Optimize::None => "resident",
            Optimize::Speed => "speed",
            Optimize::Size if outcome.threaded_calls.is_some() => "size, threaded",
            Optimize::Size => "size, native",
        };
        let Some(refusal) = &outcome.refusal else { return generator.into() };
        let place = refusal.span.as_ref().map(|span| format!(" ({span})")).unwrap_or_default();
        format!("{generator}, because {}{place}", refusal.reason)
    }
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
