//! Reads the source as often as it is asked to, and remembers what a reading had to start again for.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use super::modules::LeftOut;
use super::state::{Failure, Session};
use crate::foundations::text::Diagnostic;
use crate::stage1::options::{Options, Platform, Transcript};
use crate::stage1::program::{Content, Id, Plan, Program};
use crate::stage1::spaces::Vantage;
use crate::target::system::System;

#[derive(Clone)]
pub struct Reader<'a> {
    options: &'a Options,
    left_out: LeftOut,
    restarts: BTreeSet<Id>,
}

impl<'a> Reader<'a> {
    pub fn new(system: &System, options: &'a Options) -> Result<Self, Diagnostic> {
        let left_out = LeftOut::new(system, &options.without, &options.modules)?;
        Ok(Self { options, left_out, restarts: BTreeSet::new() })
    }

    /// Interprets all the source, showing it each item where the plan has that.
    pub fn read(
        &mut self,
        platform: Platform,
        plan: &Plan,
        transcript: &mut Transcript,
    ) -> Result<Program, Diagnostic> {
        let (mut plan, mut outgrown) = (plan.clone(), Vec::new());
        // Each round rules out what ended the one before.
        loop {
            let mut session = Session::new(
                platform,
                self.options,
                self.vantage(&plan, BTreeSet::new()),
                self.left_out.clone(),
            )?;
            let result =
                session.load_system().and_then(|()| session.load_user()).and_then(|()| session.finish());
            session.finish_survey();
            *transcript = session.transcript;
            transcript.remarks.extend(self.left_out.remark());
            match result {
                Ok(mut program) => {
                    // Data that has outgrown the place it was given has a length that depends on its address.
                    let data =
                        program.items.iter_mut().filter(|item| matches!(item.content, Content::Data(_)));
                    data.filter(|item| outgrown.contains(&item.id))
                        .for_each(|item| _ = item.padding.get_or_insert(0));
                    return Ok(program);
                }
                Err(Failure::Crowded(id)) => {
                    outgrown.extend(plan.addresses.remove(&id).map(|_| id));
                    self.restarts.insert(id);
                }
                Err(Failure::Needs(module, needed)) => {
                    self.left_out.add(module, needed, &self.options.modules)?;
                    self.restarts.clear();
                }
                Err(failure) => return Err(conclude(failure)),
            }
        }
    }

    fn vantage(&self, plan: &Plan, nudged: BTreeSet<Id>) -> Vantage {
        Vantage { plan: plan.clone(), restarts: self.restarts.clone(), nudged }
    }

    /// Whether the two would read the same plan in the same way.
    pub fn agrees_with(&self, other: &Self) -> bool {
        self.restarts == other.restarts && self.left_out == other.left_out
    }

    fn load_system(&self, platform: Platform<'a>, vantage: Vantage) -> Option<Session<'a>> {
        let mut session = Session::new(platform, self.options, vantage, self.left_out.clone()).ok()?;
        session.load_system().ok().map(|()| session)
    }

    /// Repeats a reading with some items moved. One that fails gives nothing.
    pub fn probe(&self, platform: Platform<'a>, plan: &Plan, nudged: &BTreeSet<Id>) -> Option<Program> {
        let mut session = self.load_system(platform, self.vantage(plan, nudged.clone()))?;
        session.load_user().and_then(|()| session.finish()).ok()
    }

    /// The same for many probes. The system is loaded once for all those that leave its items alone.
    pub fn prober(
        &'a self,
        platform: Platform<'a>,
        plan: &'a Plan,
    ) -> impl FnMut(&BTreeSet<Id>) -> Option<Program> {
        let loaded = LazyCell::new(move || self.load_system(platform, self.vantage(plan, BTreeSet::new())));
        move |nudged| {
            let is_later =
                |session: &&Session| nudged.first().is_some_and(|&id| id >= session.machine.memory.next_id());
            let Some(mut session) = loaded.as_ref().filter(is_later).cloned() else {
                return self.probe(platform, plan, nudged);
            };
            session.spaces.addresses.nudged.clone_from(nudged);
            session.load_user().and_then(|()| session.finish()).ok()
        }
    }
}

fn conclude(failure: Failure) -> Diagnostic {
    match failure {
        Failure::Diagnosed(diagnostic) => diagnostic,
        Failure::Bye => Diagnostic::error("the system's own source ran BYE"),
        Failure::Crowded(_) | Failure::Needs(..) => Diagnostic::error("the source must be read again"),
    }
}

/// A first reading that has loaded its modules and can go on any number of times, for the fuzzer.
#[cfg(any(test, fuzzing))]
pub struct Primed<'a>(Session<'a>);

#[cfg(any(test, fuzzing))]
impl<'a> Primed<'a> {
    pub fn new(platform: Platform<'a>, options: &'a Options) -> Result<Self, Diagnostic> {
        let mut session = Session::new(platform, options, Default::default(), LeftOut::default())?;
        session.load_system().and_then(|()| session.load_user()).map_err(conclude)?;
        Ok(Self(session))
    }

    /// The names that a source can use.
    pub fn names(&self) -> Vec<String> {
        self.0.dictionary.visible_names().map(Into::into).collect()
    }

    pub fn read(
        &self,
        source: std::sync::Arc<crate::foundations::text::Source>,
    ) -> Result<Program, Diagnostic> {
        let mut session = self.0.clone();
        session
            .load_forth(&[crate::stage1::Input::Text(source)])
            .and_then(|()| session.finish())
            .map_err(conclude)
    }
}
