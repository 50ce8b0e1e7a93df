//! A program for a board's RAM, loaded through WozMon.

use std::path::PathBuf;

use super::Arguments;
use super::typed::Progress;
use crate::cli::{input, streams};
use crate::foundations::text::Diagnostic;
use crate::target::board::Board;
use crate::target::container::{self, Program, woz};
use crate::tools::upload::{Prompt, wozmon};

/// The board, and the program in a file if there is one.
pub fn read(path: Option<&PathBuf>, board: Option<&str>) -> Result<(Board, Option<Program>), Diagnostic> {
    let Some(path) = path else { return Ok((Board::load(board.unwrap_or(Board::DEFAULT_HARDWARE))?, None)) };
    let (name, file) = (path.display(), input::read_binary(path)?);
    let program = woz::read(&file).unwrap_or(Err("does not have lines for WozMon".into()));
    let (program, mark) =
        (program.map_err(|flaw| Diagnostic::error(format!("{name} {flaw}")))?, container::mark(&file));
    let board = match (board, mark.as_ref().and_then(|mark| mark.built_in_board())) {
        (Some(board), _) => Board::load(board)?,
        (None, Some(own)) => own,
        (None, None) => {
            return Err(Diagnostic::error(format!("{name} is for no built-in board"))
                .help("name its board with --board"));
        }
    };
    match mark.filter(|mark| !mark.suits(&board)) {
        Some(mark) => {
            Err(Diagnostic::error(mark.objection(name, &board))
                .help("give the same --board as to `kiln build`"))
        }
        None => Ok((board, Some(program))),
    }
}

pub fn send(program: &Program, prompt: &mut Prompt, arguments: &Arguments) -> Result<(), Diagnostic> {
    let loaded = wozmon::load(prompt, program, &|done, total| {
        Progress::of(total).clear();
        Progress::of(total).show(done, "through WozMon");
    });
    Progress::of(0).clear();
    loaded?;
    let size: usize = program.pieces.iter().map(|piece| piece.bytes.len()).sum();
    streams::say(format_args!(
        "Sent {size} bytes to {}, and started them at ${:04X}",
        arguments.port.display(),
        program.entry
    ));
    Ok(())
}
