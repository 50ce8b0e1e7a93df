//! A place in the code as the user names it: a word, a line or an address.

use std::path::Path;

use super::command;
use super::goal::INNERMOST;
use crate::foundations::text::Diagnostic;
use crate::target::machine::probe::Step;
use crate::tools::trace::{Author, Site, Trace};

#[derive(Clone)]
pub enum Spot {
    /// It may be defined later, and again.
    Word(String),
    Line {
        file: usize,
        line: usize,
    },
    Address(u16),
}

impl Spot {
    pub fn parse(spec: &str, trace: &Trace) -> Result<Self, Diagnostic> {
        let line = spec.rsplit_once(':').and_then(|(file, line)| Some((file, line.parse().ok()?)));
        match (command::address(spec), line) {
            _ if trace.names().any(|name| name.eq_ignore_ascii_case(spec)) => Ok(Self::Word(spec.into())),
            (Some(address), _) => Ok(Self::Address(address)),
            (_, Some((name, line))) if !name.is_empty() => {
                Ok(Self::Line { file: file_named(name, trace)?, line })
            }
            _ => Ok(Self::Word(spec.into())),
        }
    }

    /// The first address of its code.
    pub fn address(&self, trace: &Trace) -> Option<u16> {
        let mut starts = trace.lines().map(|line| line.address);
        match self {
            Self::Address(address) => Some(*address),
            Self::Word(name) => trace
                .entries_of(name)
                .first()
                .copied()
                .or_else(|| starts.find(|&at| self.level(&trace.sites(at)).is_some())),
            Self::Line { .. } => starts.find(|&at| self.level(&trace.sites(at)).is_some()),
        }
    }

    /// Which of these sites it is, unless it is a word that is not inlined there.
    pub fn level(&self, sites: &[Site]) -> Option<usize> {
        match self {
            Self::Word(name) => (1..sites.len()).find(|&level| sites[level].name.eq_ignore_ascii_case(name)),
            &Self::Line { file, line } => {
                sites.iter().position(|site| site.place.is_some_and(|at| (at.file, at.line) == (file, line)))
            }
            Self::Address(_) => None,
        }
    }

    pub fn not_found(&self, trace: &Trace) -> Diagnostic {
        match self {
            Self::Word(name) => {
                let error = Diagnostic::error(format!("there is no word or label `{name}`"))
                    .suggest(name, trace.names());
                let is_number = u16::from_str_radix(name, 16).is_ok();
                if is_number { error.help(format!("an address is written ${name}")) } else { error }
            }
            _ => Diagnostic::error(format!("{} has no code", self.describe(trace))),
        }
    }

    pub fn describe(&self, trace: &Trace) -> String {
        match self {
            Self::Word(name) => format!("`{name}`"),
            Self::Line { file, line } => format!("{}:{line}", trace.file_name(*file)),
            Self::Address(address) => format!("${address:04X}"),
        }
    }

    /// If the innermost frame has just come into it, how many inlined words deep.
    pub fn is_met(&self, step: &Step, trace: &Trace) -> Option<usize> {
        let (frame, pc) = (trace.calls.current(), step.arrival()?);
        match self {
            Self::Address(address) => {
                return (*address == pc || trace.calls.arrived && *address == frame.at).then_some(INNERMOST);
            }
            Self::Word(name)
                if trace.calls.entered
                    && trace.calls.arrived
                    && trace.entries_of(name).contains(&frame.entry) =>
            {
                return Some(0);
            }
            Self::Word(name) if trace.entries_of(name).contains(&pc) => {
                let is_loop =
                    trace.routine_at(pc).is_some_and(|(_, code)| code.contains(&step.before.program_counter));
                return (!is_loop || trace.author_of(pc) == Author::Machine).then_some(0);
            }
            _ => {}
        }
        let sites = trace.sites(frame.at);
        let level = self.level(&sites).filter(|_| trace.calls.arrived)?;
        let is_same = |address| {
            let (other, calls) = (trace.sites(address), |sites: &[Site]| {
                sites[..level].iter().map(|site| site.place).collect::<Vec<_>>()
            });
            self.level(&other) == Some(level) && calls(&other) == calls(&sites)
        };
        let goes_round =
            |was| matches!(self, Self::Line { .. }) && frame.at <= was && !is_same(frame.at.wrapping_sub(1));
        frame.was.is_none_or(|was| !is_same(was) || goes_round(was)).then_some(level)
    }
}

/// The user's file that has this name or ends in it, or else the system's.
fn file_named(name: &str, trace: &Trace) -> Result<usize, Diagnostic> {
    let path = Path::new(name.trim_start_matches("./"));
    let found = trace.files().rev().find(|&file| Path::new(trace.file_name(file)).ends_with(path));
    found.ok_or_else(|| {
        let names = trace.files().flat_map(|file| trace.file_name(file).rsplit('/').take(1));
        Diagnostic::error(format!("no code has come from a file `{name}`")).suggest(name, names)
    })
}
