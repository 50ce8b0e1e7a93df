//! `kiln flash`: an image into the board's ROM chip, by way of minipro.

use std::io::Write;
use std::path::{Path, PathBuf};

use super::image;
use super::input;
use super::recipe::{Printing, Recipe};
use super::streams;
use crate::build::Project;
use crate::foundations::isa::named::{STA_ABSOLUTE, STY_ABSOLUTE};
use crate::foundations::text::Diagnostic;
use crate::target::board::{Board, Mark};
use crate::tools::programmer::{self, Minipro};

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln flash
  kiln flash game.bin
  kiln flash game.hex --board searle --chip AT28C256 --dry-run")]
pub struct Arguments {
    /// The image: raw, .hex or .elf [default: the project here, which is built first]
    image: Option<PathBuf>,

    /// A built-in board, or a board's TOML file [default: the project's, or hb6502]
    #[arg(long, value_name = "NAME|FILE")]
    board: Option<String>,

    /// The chip, as minipro names it [default: the board's]
    #[arg(long, value_name = "NAME")]
    chip: Option<String>,

    /// The chip's size, if Kiln cannot tell it from the name
    #[arg(long, value_name = "BYTES", value_parser = programmer::parse_size)]
    chip_size: Option<u32>,

    /// Turn the chip's write protection off first
    #[arg(long)]
    unprotect: bool,

    /// Turn the chip's write protection on afterwards
    #[arg(long)]
    protect: bool,

    /// Check the image and print the command, but run nothing
    #[arg(short = 'n', long)]
    dry_run: bool,

    /// The minipro to run
    #[arg(long, value_name = "PROGRAM", default_value = "minipro")]
    minipro: PathBuf,
}

pub fn flash(arguments: &Arguments) -> Result<(), Diagnostic> {
    let Arguments { unprotect, protect, .. } = arguments;
    let mut recipe = Recipe::on(arguments.board.clone()).for_files(&[])?;
    if recipe.project.is_none() && arguments.image.is_none() {
        let help = format!("name one, or run this in a folder that has a {}", Project::FILE);
        return Err(Diagnostic::error("there is no image to write").help(help));
    }
    let board = Board::load(recipe.board.get_or_insert(Board::DEFAULT_HARDWARE.into()))?;
    if board.is_loaded() {
        return Err(Diagnostic::error(format!("board `{}` has no ROM chip to write", board.name))
            .note("it loads its program into RAM, from a disk, a cartridge or a serial line"));
    }
    let chip = arguments.chip.as_ref().or(board.chip.as_ref()).ok_or_else(|| {
        Diagnostic::error(format!("board `{}` names no ROM chip", board.name))
            .help("give one with --chip, or as `chip = \"AT28C256\"` under [rom] in the board's file")
    })?;
    let path = &arguments.image.clone().map_or_else(|| recipe.write(Printing::Aside), Ok)?;
    let image = image::read(path, &board)?;
    check(path, &image, &board)?;
    let contents = programmer::fill(&image, chip, arguments.chip_size)?;
    let copies = match contents.len() / image.len().next_power_of_two() {
        1 => String::new(),
        copies => format!(", {copies} times over"),
    };
    let (name, size) = (path.display(), contents.len());
    streams::say(format_args!("{name}: for {}, into the {size} bytes of the {chip}{copies}", board.name));

    let minipro = Minipro { program: &arguments.minipro, chip, unprotect: *unprotect, protect: *protect };
    if arguments.dry_run {
        let is_as_filed = input::read_binary(path)? == contents;
        let command = minipro.command_line(if is_as_filed { path } else { Path::new("FILLED-COPY.bin") });
        streams::say("A dry run: nothing is written. The command would be:");
        return streams::print(format!("{command}\n").as_bytes()).map(drop);
    }
    let copy = tempfile::Builder::new().prefix("kiln-").suffix(".bin").tempfile();
    let copy = copy.and_then(|mut file| file.write_all(&contents).map(|()| file.into_temp_path()));
    minipro
        .write(&copy.map_err(|cause| Diagnostic::error(format!("cannot make a temporary file: {cause}")))?)?;
    streams::say(format_args!("The {chip} is written and verified."));
    Ok(())
}

/// Refuses an image that cannot be for this board.
fn check(path: &Path, image: &[u8], board: &Board) -> Result<(), Diagnostic> {
    // Symbols that are missing, or from another build, tell nothing.
    if let Some(symbols) =
        image::symbols(&path.with_extension("elf")).ok().filter(|found| found.describe(image))
    {
        image::check_board(path, &symbols, board)?;
    }
    let (name, rom) = (path.display(), board.rom);
    let problem = match *image {
        _ if image.len() != rom.size as usize => {
            format!(
                "{name} has {} bytes, but the ROM of board `{}` has {}",
                image.len(),
                board.name,
                rom.size
            )
        }
        [.., low, high, _, _] if !(rom.start..u16::MAX).contains(&u16::from_le_bytes([low, high])) => {
            format!("the reset vector of {name} is ${high:02X}{low:02X}, where the ROM at {rom} has no code")
        }
        _ => match Mark::find(image) {
            Some(mark) if !mark.suits(board) => mark.objection(name, board),
            Some(_) => return Ok(()),
            None => return check_console(path, image, board),
        },
    };
    Err(Diagnostic::error(problem).help("give `kiln build` and `kiln flash` the same --board"))
}

/// An image with no mark may still show that it was made for a simulator: it stores to that console, and
/// names no register of the board's.
fn check_console(path: &Path, image: &[u8], board: &Board) -> Result<(), Diagnostic> {
    let stores_to = |board: &Board| {
        let is_console =
            |code: &[u8]| board.console().registers().contains(u16::from_le_bytes([code[1], code[2]]));
        image.windows(3).any(|code| [STA_ABSOLUTE, STY_ABSOLUTE].contains(&code[0]) && is_console(code))
    };
    if !stores_to(board) && stores_to(&Board::load(Board::DEFAULT)?) {
        let (name, own) = (path.display(), &board.name);
        let warning =
            format!("{name} seems to be for the simulator `{}`, not for board `{own}`", Board::DEFAULT);
        streams::report(&Diagnostic::warning(warning));
    }
    Ok(())
}
