//! Modules by name: finding one, leaving one out, and listing those of an image.

use crate::foundations::text::Diagnostic;
use crate::stage1::input::Sources;
use crate::stage1::machine::Byte;
use crate::target::system::{File, System};

/// The module that is only a list of others.
pub const LIST: &str = "default";
/// The module that every build loads.
pub const EVERYDAY: &str = "everyday";

pub fn find(system: &System, name: &str) -> Result<File, Diagnostic> {
    system.library_file(name).ok_or_else(|| {
        let modules = system.module_names();
        Diagnostic::error(format!("there is no module named `{name}`"))
            .note(format!("the modules are {}", modules.join(", ")))
            .suggest(name, modules.iter().map(String::as_str))
    })
}

pub fn name_of(system: &System, file: &File) -> Option<String> {
    let name = file.source.name().rsplit('/').next()?.strip_suffix(".fs")?;
    system.library_file(name).filter(|module| module.is(file)).map(|_| name.into())
}

pub fn is_named(system: &System, file: &File, name: &str) -> bool {
    file.is_built_in() && system.library_file(name).is_some_and(|module| module.is(file))
}

/// The innermost module that is being read, if it is more than a list.
pub fn being_read(system: &System, sources: &Sources) -> Option<String> {
    let built_in = sources.frames.iter().rev().take_while(|frame| frame.file.is_built_in());
    built_in.filter_map(|frame| name_of(system, &frame.file)).next().filter(|name| name != LIST)
}

/// The names of an image's modules as counted strings, so that `require` on the board can tell that it has them.
pub fn list(system: &System, sources: &Sources) -> Vec<Byte> {
    let names = system.module_names().into_iter();
    let present = names.filter(|name| system.library_file(name).is_some_and(|file| sources.has_read(&file)));
    present.flat_map(|name| [&[name.len() as u8], name.as_bytes()].concat()).map(Byte::from).collect()
}

/// What `--without` names, and then each module that has turned out to need one of those.
#[derive(Clone, Default, PartialEq)]
pub struct LeftOut(Vec<(String, Option<String>)>);

impl LeftOut {
    pub fn new(system: &System, without: &[String], with: &[String]) -> Result<Self, Diagnostic> {
        let mut names = Vec::new();
        for name in without {
            let name =
                name_of(system, &find(system, name)?).filter(|name| name != "core").ok_or_else(|| {
                    Diagnostic::error(format!("`{name}` cannot be left out"))
                        .help("`--entry WORD --strip` leaves out all that is unused")
                })?;
            if with.iter().any(|other| other.eq_ignore_ascii_case(&name)) {
                return Err(Diagnostic::error(format!(
                    "the module `{name}` is named by both --with and --without"
                )));
            }
            names.push((name, None));
        }
        Ok(Self(names))
    }

    /// The name of a file, if it is a module that is left out.
    pub fn name(&self, system: &System, file: &File) -> Option<String> {
        let is_candidate = !self.0.is_empty() && file.is_built_in();
        is_candidate.then(|| name_of(system, file))?.filter(|name| self.0.iter().any(|(own, _)| own == name))
    }

    /// Leaves out a module that needs one that is left out, unless it is among those asked for.
    pub fn add(&mut self, module: String, needed: String, with: &[String]) -> Result<(), Diagnostic> {
        if with.iter().any(|other| other.eq_ignore_ascii_case(&module)) {
            let error = format!("the module `{module}` needs `{needed}`, which --without leaves out");
            return Err(Diagnostic::error(error));
        }
        self.0.push((module, Some(needed)));
        Ok(())
    }

    pub fn remark(&self) -> Option<String> {
        let others = self
            .0
            .iter()
            .filter_map(|(name, needed)| Some(format!("`{name}`, which needs `{}`", needed.as_ref()?)));
        Some(others.collect::<Vec<_>>().join("; "))
            .filter(|list| !list.is_empty())
            .map(|list| format!("also left out: {list}"))
    }
}
