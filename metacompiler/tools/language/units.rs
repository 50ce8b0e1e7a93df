//! Which builds there are for the open files, and what each has found.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::findings::{Findings, Problem, Spot};
use super::job::Job;
use super::uri;
use super::view::Documents;
use crate::build::Project;

/// The build of one open file, which serves every file that it reads.
#[derive(Default)]
pub struct Unit {
    pub newest: Findings,
    /// The last that read all the source, unless that is the newest.
    pub older: Option<Findings>,
    pub job: Option<Job>,
    /// When to build it again.
    pub due: Option<Instant>,
}

impl Unit {
    pub fn findings(&self) -> impl Iterator<Item = &Findings> {
        [&self.newest].into_iter().chain(&self.older)
    }

    pub fn reads(&self, path: &Path) -> bool {
        self.findings().any(|findings| findings.index_of(path).is_some())
    }

    pub fn take(&mut self, mut findings: Findings) {
        // The sizes come later, and meanwhile the hints are not to flicker.
        let known = self.older.as_ref().unwrap_or(&self.newest).words.iter();
        let known = BTreeMap::from_iter(known.map(|word| (&word.name, word)));
        for word in findings.words.iter_mut().filter(|word| word.size.is_none()) {
            if let Some(old) = known.get(&word.name) {
                (word.size, word.description) = (old.size, old.description.clone());
            }
        }
        let last = std::mem::replace(&mut self.newest, findings);
        self.older =
            Some(last).filter(|last| last.is_whole).or(self.older.take()).filter(|_| !self.newest.is_whole);
    }

    pub fn fail(&mut self, file: &Path, message: String) {
        self.job = None;
        self.newest.problems =
            vec![Problem { file: file.into(), at: Spot::default(), is_error: true, message }];
    }
}

/// By the file that each was started for.
#[derive(Default)]
pub struct Units(pub BTreeMap<PathBuf, Unit>);

impl Units {
    pub fn serving(&self, path: &Path) -> Option<&Unit> {
        let reading = || self.0.values().find(|unit| !unit.newest.is_test && unit.reads(path));
        self.0.get(path).or_else(reading).or_else(|| self.0.values().next().filter(|_| uri::is_copy(path)))
    }

    /// Has every build that may depend on a file done again, or all of them. One that has failed may have needed it.
    pub fn touch(&mut self, path: Option<&Path>, due: Instant) {
        for (file, unit) in &mut self.0 {
            let depends = |path: &Path| file == path || path.ends_with(Project::FILE) || unit.reads(path);
            if !unit.newest.is_whole || path.is_none_or(depends) {
                (unit.job, unit.due) = (None, Some(due));
            }
        }
    }

    /// A build that reads another open file takes over from that file's own.
    pub fn absorb_into(&mut self, file: &Path) {
        let Some((file, unit)) = self.0.remove_entry(file) else { return };
        self.0.retain(|other, own| unit.newest.is_test || own.newest.is_test || !unit.reads(other));
        self.0.insert(file, unit);
    }

    /// Leaves each open file of Forth with a build, and no build without an open file.
    pub fn cover(&mut self, documents: &Documents) {
        self.0.retain(|file, _| documents.contains_key(file));
        for path in documents.keys() {
            if self.serving(path).is_none() && !uri::is_copy(path) && !path.ends_with(Project::FILE) {
                self.0.insert(path.clone(), Unit { due: Some(Instant::now()), ..Unit::default() });
            }
        }
    }
}
