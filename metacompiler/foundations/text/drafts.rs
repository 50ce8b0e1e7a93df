//! Texts that stand in for files on disk: an editor's unsaved buffers.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

static DRAFTS: OnceLock<HashMap<PathBuf, String>> = OnceLock::new();

/// For the rest of the process, reading one of these files gives its text here.
pub fn use_drafts(drafts: HashMap<PathBuf, String>) {
    DRAFTS.get_or_init(|| drafts.into_iter().map(|(path, text)| (canonical(&path), text)).collect());
}

pub(super) fn draft(path: &Path) -> Option<&'static str> {
    DRAFTS.get()?.get(&canonical(path)).map(String::as_str)
}

/// One spelling for each file. A file that has not been saved yet gets that of its folder.
pub fn canonical(path: &Path) -> PathBuf {
    let unsaved = || Some(path.parent()?.canonicalize().ok()?.join(path.file_name()?));
    path.canonicalize().ok().or_else(unsaved).unwrap_or_else(|| path.to_owned())
}
