//! A build that has loaded its modules and can go on any number of times, for the fuzzer.

use std::sync::Arc;

use super::{Host, Input, Options, Platform};
use crate::foundations::text::{Diagnostic, Source};
use crate::stage2::object::Object;

pub struct Primed<'a>(Host<'a>);

impl<'a> Primed<'a> {
    pub fn new(platform: Platform<'a>, options: &'a Options) -> Result<Self, Diagnostic> {
        let mut host = Host::new(platform, options)?;
        host.load_all().map_err(|failure| host.conclude(failure))?;
        Ok(Self(host))
    }

    /// The names that a source can use.
    pub fn names(&self) -> Vec<String> {
        let entries = self.0.dictionary.entries().iter();
        entries.filter(|entry| entry.is_seen_by_user()).map(|entry| entry.title().to_owned()).collect()
    }

    pub fn compile(&self, source: Arc<Source>) -> Result<Object, Diagnostic> {
        let mut host = self.0.clone();
        let result = host.load_inputs(&[Input::Text(source)]).and_then(|()| host.settle());
        result.and_then(|()| host.finish()).map_err(|failure| host.conclude(failure))
    }
}
