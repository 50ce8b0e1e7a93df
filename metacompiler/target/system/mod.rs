//! The Forth system's sources, `kernel/` and `bootstrap/`, and the kernel assembled from them.
//!
//! Files are named by their path from the root of a checkout, with `/` between the parts,
//! whether they come from the binary or from disk.

mod driver;
pub mod glossary;
pub mod hints;
mod kernel;
mod search;
#[cfg(test)]
pub mod tests;
pub mod word;

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::{Arc, OnceLock};
use std::{fs, io};

use include_dir::{Dir, include_dir};
pub use kernel::Kernel;
pub use search::File;

use crate::foundations::text::{Diagnostic, Source};

static KERNEL: Dir = include_dir!("$CARGO_MANIFEST_DIR/kernel");
static BOOTSTRAP: Dir = include_dir!("$CARGO_MANIFEST_DIR/bootstrap");

/// The kinds of file that belong to the system. Editors' backups and the like do not.
const EXTENSIONS: [&str; 4] = ["s", "inc", "fs", "toml"];
/// Ends the search where links make a cycle of folders.
const MAX_FOLDER_DEPTH: usize = 8;

/// The source files of the Forth system.
#[derive(Debug)]
pub struct System {
    files: BTreeMap<String, Stored>,
}

#[derive(Debug)]
enum Stored {
    /// Decoded on first use, since a build reads few of the optional modules.
    Embedded(&'static [u8], OnceLock<Option<Arc<Source>>>),
    Read(Arc<Source>),
}

impl System {
    /// The system that the binary carries.
    pub fn embedded() -> Self {
        let mut system = Self { files: BTreeMap::new() };
        system.embed("kernel", &KERNEL);
        system.embed("bootstrap", &BOOTSTRAP);
        system
    }

    /// The system in a checkout: a folder that holds `kernel/` and `bootstrap/`.
    pub fn from_dir(root: &Path) -> Result<Self, Diagnostic> {
        let mut system = Self { files: BTreeMap::new() };
        for folder in ["kernel", "bootstrap"] {
            if !root.join(folder).is_dir() {
                return Err(Diagnostic::error(format!("{} has no {folder}/ folder", root.display()))
                    .help("name the folder that holds kernel/ and bootstrap/"));
            }
            system.read(root, folder, 0)?;
        }
        Ok(system)
    }

    /// The file at a path such as `bootstrap/core.fs`, in which `.` and `..` may appear.
    pub fn source(&self, path: &str) -> Option<Arc<Source>> {
        let (name, file) = self.files.get_key_value(&normalize(path)?)?;
        match file {
            Stored::Embedded(bytes, decoded) => {
                decoded.get_or_init(|| Source::decode(name, bytes).ok()).clone()
            }
            Stored::Read(source) => Some(Arc::clone(source)),
        }
    }

    /// The paths of the files directly in a folder, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let folder = normalize(folder);
        let inside = |path: &&String| path.rsplit_once('/').map(|(parent, _)| parent) == folder.as_deref();
        self.files.keys().filter(inside).cloned().collect()
    }

    fn embed(&mut self, folder: &str, dir: &Dir<'static>) {
        for entry in dir.entries() {
            let name = entry.path().file_name().unwrap_or_default().to_string_lossy();
            let path = format!("{folder}/{name}");
            if let Some(dir) = entry.as_dir() {
                self.embed(&path, dir);
            } else if let Some(file) = entry.as_file().filter(|_| is_source(&name)) {
                self.files.insert(path, Stored::Embedded(file.contents(), OnceLock::new()));
            }
        }
    }

    fn read(&mut self, root: &Path, folder: &str, depth: usize) -> Result<(), Diagnostic> {
        let dir = root.join(folder);
        let failed = |cause: io::Error| Diagnostic::unreadable(dir.display(), cause);
        if depth > MAX_FOLDER_DEPTH {
            return Err(failed(io::Error::other(format!("folders nest more than {MAX_FOLDER_DEPTH} deep"))));
        }
        for entry in fs::read_dir(&dir).map_err(failed)? {
            let entry = entry.map_err(failed)?;
            let name = entry.file_name().to_string_lossy().into_owned();
            let path = format!("{folder}/{name}");
            if entry.path().is_dir() {
                self.read(root, &path, depth + 1)?;
            } else if is_source(&name) {
                let source = Source::new(&path, Source::read(&entry.path())?.text());
                self.files.insert(path, Stored::Read(source));
            }
        }
        Ok(())
    }
}

fn is_source(name: &str) -> bool {
    !name.starts_with('.')
        && name.rsplit_once('.').is_some_and(|(_, extension)| EXTENSIONS.contains(&extension))
}

/// The path without `.` and `..`, or `None` if it leaves the root.
pub fn normalize(path: &str) -> Option<String> {
    let mut parts = Vec::new();
    for part in path.split('/') {
        match part {
            "" | "." => {}
            ".." => _ = parts.pop()?,
            _ => parts.push(part),
        }
    }
    Some(parts.join("/"))
}
