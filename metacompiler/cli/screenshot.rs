//! Writes a picture of a board's screen.

use std::path::Path;

use super::output::write_all;
use super::subject::has_extension;
use crate::foundations::text::Diagnostic;
use crate::target::machine::Picture;

/// This keeps a slip from replacing a file of another kind.
pub fn check_name(path: &Path) -> Result<(), Diagnostic> {
    let error = || {
        Diagnostic::error(format!(
            "the name of a screenshot must end in .png, and {} does not",
            path.display()
        ))
    };
    has_extension(path, "png").then_some(()).ok_or_else(error)
}

pub fn write(path: &Path, picture: &Picture) -> Result<(), Diagnostic> {
    check_name(path)?;
    write_all(&[(path.to_owned(), picture.png())])
}
