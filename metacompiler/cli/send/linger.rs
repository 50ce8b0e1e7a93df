//! After the source has been sent: passing keys and output on, and watching for a file to be saved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use crate::cli::host::{BREAK_KEY, Host, Input, Port as _};
use crate::cli::streams;
use crate::foundations::text::Diagnostic;
use crate::tools::upload::Port;

const GLANCE: Duration = Duration::from_millis(10);
/// An editor may save a file in several steps.
const SAVING: Duration = Duration::from_millis(100);
/// A terminal whose input has ended stays until the board has been silent for this long.
const LAST_WORDS: Duration = Duration::from_secs(1);

type Stamp = Option<(SystemTime, u64)>;

fn stamp(path: &Path) -> Stamp {
    path.metadata().and_then(|found| Ok((found.modified()?, found.len()))).ok()
}

/// The files that have been read, as they were then.
#[derive(Default)]
pub struct Saves(BTreeMap<PathBuf, Stamp>);

impl Saves {
    /// Takes all files as they are now, and these too.
    pub fn note(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        self.0.iter_mut().for_each(|(path, old)| *old = stamp(path));
        self.add(paths);
    }

    pub fn add(&mut self, paths: impl IntoIterator<Item = PathBuf>) {
        paths.into_iter().for_each(|path| _ = self.0.entry(path).or_insert_with_key(|path| stamp(path)));
    }

    fn has_changed(&self) -> bool {
        self.0.iter().any(|(path, old)| stamp(path).is_some_and(|new| Some(new) != *old))
    }
}

/// Gives `true` when a file has been saved, and `false` when the user has gone.
pub fn linger(
    port: &mut Port,
    mut terminal: Option<&mut Host>,
    saves: Option<&Saves>,
) -> Result<bool, Diagnostic> {
    if saves.is_some() && terminal.is_none() {
        streams::say("Waiting for a file to be saved. Press Ctrl-C to leave.");
    }
    let mut wait = GLANCE;
    while !saves.is_some_and(Saves::has_changed) {
        let output = port.read_all(wait)?;
        let Some(host) = &mut terminal else {
            streams::print(&output)?;
            continue;
        };
        match host.input(Some(Duration::ZERO))? {
            _ if !host.show(&output)? => return Ok(false),
            Input::Keys(keys) => port.write(&keys)?,
            Input::Break(keys) => port.interject(&[&[BREAK_KEY], &keys[..]].concat())?,
            Input::Spent if saves.is_some() => {}
            Input::Spent if wait < LAST_WORDS || !output.is_empty() => wait = LAST_WORDS,
            Input::Spent | Input::Leave => return Ok(false),
        }
    }
    std::thread::sleep(SAVING);
    Ok(true)
}
