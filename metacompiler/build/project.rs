//! A kiln.toml in, the settings of a project out.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use toml::de::DeTable;

use crate::foundations::text::{Diagnostic, Source};
use crate::stage1::program::Optimize;
use crate::stage1::{Input, Options};
use crate::target::board::Board;
use crate::target::board::table::{Table, Value};

const FORMAT: u32 = 1;
const KEYS: &[&str] = &[
    "format",
    "board",
    "sources",
    "entry",
    "modules",
    "without",
    "bare",
    "optimize",
    "strip",
    "tests",
    "test_sources",
    "output",
];

/// Its paths count from the folder that Kiln runs in.
#[derive(Clone, Debug)]
pub struct Project {
    pub file: PathBuf,
    pub board: Option<String>,
    pub sources: Vec<PathBuf>,
    pub entry: Option<String>,
    pub modules: Vec<String>,
    pub without: Vec<String>,
    pub bare: bool,
    pub optimize: Option<Optimize>,
    pub strip: bool,
    pub tests: Vec<PathBuf>,
    /// What to build for the tests, if not `sources`.
    test_sources: Option<Vec<PathBuf>>,
    pub output: Option<PathBuf>,
}

impl Project {
    pub const FILE: &str = "kiln.toml";

    /// The project of the folder that Kiln runs in, or of the nearest one around it.
    pub fn around_here() -> Result<Option<Self>, Diagnostic> {
        let depth = std::env::current_dir().map_or(1, |folder| folder.components().count());
        Self::in_first_of((0..depth).map(|up| std::iter::repeat_n("..", up).collect()))
    }

    pub fn around(file: &Path) -> Result<Option<Self>, Diagnostic> {
        Self::in_first_of(file.ancestors().skip(1).map(Path::to_owned))
    }

    fn in_first_of(folders: impl Iterator<Item = PathBuf>) -> Result<Option<Self>, Diagnostic> {
        let found = folders.map(|folder| folder.join(Self::FILE)).find(|file| file.is_file());
        found.map_or(Ok(None), |file| Self::parse(&Source::read(&file)?))
    }

    /// A board's file may have the same name, and is no project.
    fn parse(source: &Arc<Source>) -> Result<Option<Self>, Diagnostic> {
        let document = DeTable::parse(source.text()).map_err(|error| {
            Diagnostic::error(format!("{} is not valid TOML: {}", source.name(), error.message()))
                .at(error.span().map(|bytes| source.span(bytes)))
        })?;
        let root = Table::root(source, document.get_ref()).titled("the project file");
        if root.optional("cpu").or(root.optional("machine")).is_some() {
            return Ok(None);
        }
        check_format(&root)?;
        root.allow(KEYS)?;
        let file = PathBuf::from(source.name());
        let folder = file.parent().unwrap_or(Path::new("")).to_owned();
        let text = |key| root.optional(key).map(|value| value.text().map(str::to_owned)).transpose();
        let flag = |key| root.optional(key).map_or(Ok(false), |value| value.flag());
        let list = |key| root.optional(key).map_or(Ok(Vec::new()), |value| value.list());
        let texts = |key| -> Result<Vec<_>, Diagnostic> {
            list(key)?.iter().map(|value| value.text().map(str::to_owned)).collect()
        };
        let files = |values: Vec<Value>| -> Result<Vec<_>, Diagnostic> {
            values.iter().map(|value| existing(&folder, value)).collect()
        };
        let levels = [("none", Optimize::None), ("speed", Optimize::Speed), ("size", Optimize::Size)];
        Ok(Some(Self {
            board: root.optional("board").map(|value| board(&folder, &value)).transpose()?,
            sources: files(root.required("sources")?.list()?)?,
            entry: text("entry")?,
            modules: texts("modules")?,
            without: texts("without")?,
            bare: flag("bare")?,
            optimize: root.optional("optimize").map(|value| value.choice(&levels)).transpose()?,
            strip: flag("strip")?,
            tests: files(list("tests")?)?,
            test_sources: root.optional("test_sources").map(|value| files(value.list()?)).transpose()?,
            output: text("output")?.map(|name| folder.join(name)),
            file,
        }))
    }

    /// The tests are typed at the prompt, so this has one, and runs no entry word.
    pub fn for_tests(self) -> Self {
        let sources = self.test_sources.clone().unwrap_or(self.sources);
        Self { sources, entry: None, strip: false, ..self }
    }

    pub fn options(&self) -> Options {
        Options {
            inputs: self.sources.iter().cloned().map(Input::Path).collect(),
            modules: self.modules.clone(),
            without: self.without.clone(),
            bare: self.bare,
            entry: self.entry.clone(),
            optimize: self.optimize.unwrap_or_default(),
            strip: self.strip,
            ..Options::default()
        }
    }
}

/// Comes before every other check, because a newer format may have any keys.
fn check_format(root: &Table) -> Result<(), Diagnostic> {
    let value =
        root.required("format").map_err(|error| error.help(format!("begin it with `format = {FORMAT}`")))?;
    match value.number(1..=u32::MAX)? {
        ..=FORMAT => Ok(()),
        newer => Err(value
            .error(format!("this project file has format {newer}, but this Kiln reads only format {FORMAT}"))
            .help("use a newer version of Kiln")),
    }
}

fn existing(folder: &Path, value: &Value) -> Result<PathBuf, Diagnostic> {
    let path = folder.join(value.text()?);
    if path.is_file() { Ok(path) } else { Err(value.error(format!("there is no file {}", path.display()))) }
}

fn board(folder: &Path, value: &Value) -> Result<String, Diagnostic> {
    let name = value.text()?;
    match Path::new(name).extension() {
        Some(_) => Ok(existing(folder, value)?.display().to_string()),
        None => Board::load(name).map(|_| name.to_owned()).map_err(|error| error.at(value.span())),
    }
}
