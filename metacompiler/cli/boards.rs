//! `kiln boards`: the built-in boards as a table, or one of them as its file.

use super::streams;
use crate::foundations::isa::Cpu;
use crate::foundations::text::Diagnostic;
use crate::target::board::Board;

#[derive(clap::Args)]
#[command(after_help = "Examples:
  kiln boards
  kiln boards hb6502 > mine.toml
  kiln boards mine.toml")]
pub struct Arguments {
    /// Print this board's file, as a starting point for your own; given a file, check it
    #[arg(value_name = "NAME|FILE")]
    board: Option<String>,
}

pub fn boards(arguments: &Arguments) -> Result<(), Diagnostic> {
    let text = match &arguments.board {
        Some(name) => Board::load(name)?.source.text().to_owned(),
        None => table()?,
    };
    streams::print(text.as_bytes()).map(drop)
}

fn table() -> Result<String, Diagnostic> {
    let row = |[name, cpu, clock, ram, rom, description]: [&str; 6]| {
        format!("{name:13} {cpu:6} {clock:11} {ram:12} {rom:12} {description}\n")
    };
    let mut text = row(["name", "CPU", "clock", "RAM", "ROM", "description"]);
    for name in Board::BUILT_IN {
        let board = Board::load(name)?;
        let cpu = if board.cpu == Cpu::Cmos { "65C02" } else { "6502" };
        let clock = format!("{} MHz", f64::from(board.clock_hz / 100) / 1e4);
        let (ram, rom) = match &board.loaded {
            Some(loaded) => (loaded.memory.to_string(), "within RAM".to_owned()),
            None => (board.ram.to_string(), board.rom.to_string()),
        };
        text += &row([name, cpu, &clock, &ram, &rom, &board.description]);
    }
    Ok(text)
}
