//! What a board file says of software: its modules, its Forth files, its driver and the files to place.

use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use super::region::parse_address;
use super::table::{Table, Value};
use crate::foundations::text::{Diagnostic, Source, Span};

#[derive(Clone, Debug)]
pub struct Software {
    /// The modules of its default image, each with its place in the file if it has one.
    pub modules: Vec<(String, Option<Span>)>,
    /// What stands in for them in a cartridge.
    pub cartridge_modules: Vec<(String, Option<Span>)>,
    /// Forth files that every image for it has.
    pub files: Vec<PathBuf>,
    /// Assembly that stands in for the console's built-in driver.
    pub driver: Option<Arc<Source>>,
    /// Files whose bytes every image for it has.
    pub placed: Vec<Placed>,
}

/// What to do about the files that a board file names.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Files {
    /// They must exist, and the driver is read.
    OnDisk,
    /// Only their names are taken.
    Named,
}

/// A file whose bytes go at a fixed address.
#[derive(Clone, Debug)]
pub struct Placed {
    pub path: PathBuf,
    pub address: u16,
    /// Its entry in the board file. One from the command line has none.
    pub span: Option<Span>,
}

/// Reads `FILE@ADDR`. The address is hexadecimal, and follows the last `@`.
impl FromStr for Placed {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (path, address) = text
            .rsplit_once('@')
            .filter(|(path, address)| !path.is_empty() && !address.is_empty())
            .ok_or("expected a file, `@` and an address, as in wozmon.bin@FF00")?;
        let address = parse_address(address).ok_or_else(|| {
            format!("`{address}` is not a hexadecimal address up to FFFF, such as FF00, 0xFF00 or '$FF00'")
        })?;
        Ok(Self { path: path.into(), address, span: None })
    }
}

impl Software {
    /// Paths count from the folder of the board file, `source`.
    pub(super) fn read(root: &Table, source: &Source, files: Files) -> Result<Self, Diagnostic> {
        let path = |value: &Value| {
            let folder = Path::new(source.name()).parent().unwrap_or(Path::new(""));
            let path = folder.join(value.text()?);
            if files == Files::Named || path.is_file() {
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
        let placed = |table: &Table| {
            table.allow(&["file", "address"])?;
            let (path, address) = (path(&table.required("file")?)?, table.required("address")?.address()?);
            Ok::<_, Diagnostic>(Placed { path, address, span: Some(table.span()) })
        };
        let places = root.optional("place").map_or(Ok(Vec::new()), |list| list.tables())?;
        let driver = |path: PathBuf| match files {
            Files::OnDisk => Source::read(&path),
            Files::Named => Ok(Source::new(path.to_string_lossy(), "")),
        };
        let usual = modules("modules")?.unwrap_or_else(|| vec![("default".into(), None)]);
        Ok(Self {
            cartridge_modules: modules("cartridge_modules")?.unwrap_or_else(|| usual.clone()),
            modules: usual,
            files: list("include")?.unwrap_or_default().iter().map(path).collect::<Result<_, _>>()?,
            driver: root.optional("driver").map(|value| driver(path(&value)?)).transpose()?,
            placed: places.iter().map(placed).collect::<Result<_, _>>()?,
        })
    }
}
