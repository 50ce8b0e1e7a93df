//! A name after `include` or `require` in, a file of the user's or a module of the system out.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::System;
use crate::foundations::text::{Diagnostic, Source};

const MAX_INCLUDE_DEPTH: usize = 64;
/// Where the built-in library's names are looked for.
const LIBRARY: [&str; 3] = ["bootstrap", "bootstrap/lib", DIALECTS];
const DIALECTS: &str = "bootstrap/dialects";

/// A file of Forth source.
#[derive(Clone)]
pub struct File {
    pub source: Arc<Source>,
    /// The canonical path of a user's file. Built-in files have none.
    path: Option<PathBuf>,
}

impl File {
    pub fn read(path: &Path) -> Result<Self, Diagnostic> {
        let canonical = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        Ok(Self { source: Source::read(path)?, path: Some(canonical) })
    }

    /// Text of the user's that is in no file.
    pub fn of_text(source: Arc<Source>) -> Self {
        Self { path: Some(source.name().into()), source }
    }

    pub fn is_built_in(&self) -> bool {
        self.path.is_none()
    }

    /// A dialect is built in, but is read as a file of the user's: no module sees its words, and
    /// the base that it sets holds.
    pub fn is_dialect(&self) -> bool {
        self.is_built_in() && self.source.name().starts_with(DIALECTS)
    }

    pub fn is_system(&self) -> bool {
        self.is_built_in() && !self.is_dialect()
    }

    pub fn is(&self, other: &Self) -> bool {
        // Texts that are in no file may share a name.
        self.path == other.path
            && (self.path.is_some() || self.source.name() == other.source.name())
            && self.source.text() == other.source.text()
    }

    fn has_path_of(&self, other: &Self) -> bool {
        self.path.is_some() && self.path == other.path
    }

    /// Fails if the files that are being read cannot include this one.
    pub fn check_nesting<'a>(
        &self,
        mut open: impl ExactSizeIterator<Item = &'a Self>,
    ) -> Result<(), Diagnostic> {
        let depth = open.len();
        if let Some(first) = open.find(|other| other.is(self)) {
            let error = Diagnostic::error(format!("{} includes itself", first.source.name()));
            Err(error.help("`require` reads a file only once"))
        } else if depth >= MAX_INCLUDE_DEPTH {
            Err(Diagnostic::error(format!("includes nest more than {MAX_INCLUDE_DEPTH} deep")))
        } else {
            Ok(())
        }
    }
}

impl System {
    pub fn module_names(&self) -> Vec<String> {
        let paths = LIBRARY.iter().flat_map(|folder| self.list(folder));
        paths.filter_map(|path| Some(path.rsplit('/').next()?.strip_suffix(".fs")?.to_owned())).collect()
    }

    pub fn library_file(&self, name: &str) -> Option<File> {
        let name = name.to_lowercase();
        LIBRARY.iter().find_map(|folder| self.system_file(folder, &name))
    }

    fn system_file(&self, folder: &str, name: &str) -> Option<File> {
        let paths = [format!("{folder}/{name}"), format!("{folder}/{name}.fs")];
        let source = paths.iter().find_map(|path| self.source(path))?;
        source.name().ends_with(".fs").then_some(File { source, path: None })
    }

    /// The file that `includer` means by `name`: one beside it, or else a module. A library names its
    /// files from its root, so a name with a folder in it is last looked for in the folders further out.
    pub fn resolve(&self, includer: Option<&File>, name: &str, once: bool) -> Result<File, Diagnostic> {
        let folder =
            includer.and_then(|file| Path::new(file.source.name()).parent()).unwrap_or(Path::new(""));
        let within = |folder: &Path| {
            [folder.join(name), folder.join(format!("{name}.fs"))].into_iter().find(|path| path.is_file())
        };
        let beside = if includer.is_some_and(File::is_built_in) {
            self.system_file(&folder.to_string_lossy(), name)
        } else {
            within(folder).map(|path| File::read(&path)).transpose()?
        };
        // A user's string.fs may require the module `string`.
        let is_includer =
            |file: &File| once && includer.is_some_and(|own| own.is(file) || own.has_path_of(file));
        let found = match beside {
            Some(file) if is_includer(&file) => self.library_file(name).or(Some(file)),
            Some(file) => Some(file),
            None => self.library_file(name),
        };
        let looks_further = found.is_none() && name.contains('/') && !includer.is_some_and(File::is_built_in);
        if let Some(path) = folder.ancestors().skip(1).filter(|_| looks_further).find_map(within) {
            return File::read(&path);
        }
        found.ok_or_else(|| {
            let listing = std::fs::read_dir(folder.join(".")).into_iter().flatten().flatten();
            let mut known: Vec<_> = listing.map(|entry| entry.file_name().to_string_lossy().into()).collect();
            known.sort();
            known.extend(self.module_names());
            Diagnostic::error(format!("cannot find `{name}`"))
                .note(format!("there is no file {}, and no module of that name", folder.join(name).display()))
                .suggest(name, known.iter().map(String::as_str))
        })
    }
}
