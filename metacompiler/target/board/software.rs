//! What a board file says of software: its modules, its Forth files and its driver.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::table::{Table, Value};
use crate::foundations::text::{Diagnostic, Source, Span};

#[derive(Clone, Debug)]
pub struct Software {
    /// The modules of its default image, each with its place in the file if it has one.
    pub modules: Vec<(String, Option<Span>)>,
    /// What stands in for them in a C64's cartridge.
    pub cartridge_modules: Vec<(String, Option<Span>)>,
    /// Forth files that every image for it has.
    pub files: Vec<PathBuf>,
    /// Assembly that stands in for the console's built-in driver.
    pub driver: Option<Arc<Source>>,
}

impl Software {
    /// Paths count from the folder of the board file, `source`.
    pub(super) fn read(root: &Table, source: &Source) -> Result<Self, Diagnostic> {
        let path = |value: &Value| {
            let folder = Path::new(source.name()).parent().unwrap_or(Path::new(""));
            let path = folder.join(value.text()?);
            if path.is_file() {
                return Ok(path);
            }
            let error = value.error(format!("there is no file {}", path.display()));
            Err(error.note("a path counts from the board file's folder"))
        };
        let list = |key| root.optional(key).map(|value| value.list()).transpose();
        let module = |value: &Value| Ok((value.text()?.to_owned(), Some(value.span())));
        let modules = |key| -> Result<Option<Vec<_>>, Diagnostic> {
            list(key)?.map(|values| values.iter().map(module).collect()).transpose()
        };
        let usual = modules("modules")?.unwrap_or_else(|| vec![("default".into(), None)]);
        Ok(Self {
            cartridge_modules: modules("cartridge_modules")?.unwrap_or_else(|| usual.clone()),
            modules: usual,
            files: list("include")?.unwrap_or_default().iter().map(path).collect::<Result<_, _>>()?,
            driver: root.optional("driver").map(|value| Source::read(&path(&value)?)).transpose()?,
        })
    }
}
