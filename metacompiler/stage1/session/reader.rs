//! Reads the source as often as it is asked to, and remembers what a reading had to start again for.

use std::collections::BTreeSet;

use super::modules::LeftOut;
use super::state::{Failure, Session};
use crate::foundations::text::Diagnostic;
use crate::stage1::options::{Options, Platform, Transcript};
use crate::stage1::program::{Id, Plan, Program};
use crate::target::system::System;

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
        let mut plan = plan.clone();
        // Each round rules out what ended the one before.
        loop {
            let mut session = Session::new(
                platform,
                self.options,
                (plan.clone(), self.restarts.clone(), BTreeSet::new()),
                self.left_out.clone(),
            )?;
            let result =
                session.load_system().and_then(|()| session.load_user()).and_then(|()| session.finish());
            *transcript = session.transcript;
            transcript.remarks.extend(self.left_out.remark());
            match result {
                Ok(program) => return Ok(program),
                Err(Failure::Crowded(id)) => {
                    plan.addresses.remove(&id);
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

    /// Gives a way to repeat a reading with some items moved. One that fails gives nothing.
    pub fn prober(
        &'a self,
        platform: Platform<'a>,
        plan: &'a Plan,
    ) -> impl FnMut(&BTreeSet<Id>) -> Option<Program> {
        // The system is loaded once for all the probes that leave its items alone.
        let mut loaded: Option<Session> = None;
        move |nudged| {
            let load = |nudged: BTreeSet<Id>| {
                let wishes = (plan.clone(), self.restarts.clone(), nudged);
                let mut session = Session::new(platform, self.options, wishes, self.left_out.clone()).ok()?;
                session.load_system().ok().map(|()| session)
            };
            let is_later =
                |session: &&Session| nudged.first().is_some_and(|&id| id >= session.machine.memory.next_id());
            let mut session = match loaded.as_ref().filter(is_later) {
                Some(session) => session.clone(),
                None => load(nudged.clone())?,
            };
            if loaded.is_none() && is_later(&&session) {
                loaded = Some(session.clone());
            }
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
