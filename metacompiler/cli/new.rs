//! `kiln new`: a name in, a folder with a small project out.

use std::fs;
use std::path::PathBuf;

use super::output::write_all;
use super::streams;
use crate::build::Project;
use crate::foundations::text::Diagnostic;
use crate::target::board::Board;

const SOURCE: &str = include_str!("new/main.fs");
const TESTS: &str = include_str!("new/tests.fs");
const SETTINGS: &str = include_str!("new/kiln.toml");

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln new game
  kiln new game --board eater")]
pub struct Arguments {
    /// The folder to make. Its name becomes that of the image
    folder: PathBuf,

    /// A built-in board, or a board's TOML file
    #[arg(long, value_name = "NAME|FILE", default_value = Board::DEFAULT_HARDWARE)]
    board: String,
}

pub fn new(Arguments { folder, board: named }: &Arguments) -> Result<(), Diagnostic> {
    let (board, shown) = (Board::load(named)?, folder.display());
    let failed = |cause| Diagnostic::error(format!("cannot make the project {shown}: {cause}"));
    let is_built_in = Board::BUILT_IN.iter().any(|name| name.eq_ignore_ascii_case(named));
    let board_path = if is_built_in { named.into() } else { std::path::absolute(named).map_err(failed)? };
    fs::create_dir_all(folder).map_err(failed)?;
    let whole = folder.canonicalize().map_err(failed)?;
    let name = whole.file_name().map_or("forth".into(), |name| name.to_string_lossy());
    let extension = board.loaded.as_ref().map_or("bin", |loaded| loaded.containers[0].extension());
    let quoted = |text: String| toml::Value::String(text).to_string();
    let settings = SETTINGS.replacen("\"OUTPUT\"", &quoted(format!("{name}.{extension}")), 1);
    let settings = settings.replacen("\"BOARD\"", &quoted(board_path.display().to_string()), 1);

    let files = [(Project::FILE, settings.as_str()), ("main.fs", SOURCE), ("tests.fs", TESTS)]
        .map(|(name, text)| (folder.join(name), text.as_bytes().to_vec()));
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        let error = Diagnostic::error(format!("{} is there already", path.display()));
        return Err(error.note("nothing has been written").help("name another folder"));
    }
    write_all(&files)?;
    streams::say(format_args!(
        "Made the project `{name}` for the board `{}`. In its folder, try `kiln run` and `kiln test`.",
        board.name
    ));
    Ok(())
}
