//! The board's display and pins, on standard error.
//!
//! On a terminal they are drawn below the cursor, and redrawn as they change. For a program that moves the
//! cursor about, they are in the bottom right corner. That leaves the terminal in no special mode. Anywhere else each change is logged, with the board's time.

use std::io::{self, IsTerminal, Write};

use super::escapes::Escapes;
use super::streams;
use crate::foundations::text::Diagnostic;
use crate::target::board::{Board, DeviceKind};
use crate::target::machine::{Computer, PinChange, Ports};

const SAVE_CURSOR: &str = "\x1b7";
const RESTORE_CURSOR: &str = "\x1b8";
/// Moves down a line in the same column, scrolling if need be.
const INDEX: &str = "\x1bD";
const ERASE_BELOW: &str = "\x1b[B\r\x1b[J";

pub struct Panel {
    clock_hz: u32,
    is_live: bool,
    escapes: Escapes,
    shows_lcd: bool,
    /// Whether to show the display as soon as it is not blank.
    pub awaits_lcd: bool,
    /// The name, address and pins of each VIA that is shown.
    vias: Vec<(String, u16, Ports)>,
    /// What is on the terminal, or the display as it was last logged.
    shown: Vec<String>,
    /// The display at the last look, and the cycle since which it has been so.
    latest: (Vec<String>, u64),
}

impl Panel {
    pub fn new(board: &Board, shows_lcd: bool, shows_pins: bool) -> Result<Self, Diagnostic> {
        let vias = board.devices().iter().filter(|device| shows_pins && device.kind == DeviceKind::Via);
        let vias: Vec<_> = vias.map(|via| (via.name.clone(), via.address, Ports::default())).collect();
        let lacks = |what, option| {
            Err(Diagnostic::error(format!("`{}` has no {what} for {option} to show", board.name))
                .help("choose the board with --board"))
        };
        if shows_lcd && board.lcd.is_none() {
            return lacks("display", "--lcd");
        }
        if shows_pins && vias.is_empty() {
            return lacks("VIA", "--pins");
        }
        let is_live = io::stderr().is_terminal();
        let (escapes, awaits_lcd, shown, latest) = Default::default();
        Ok(Self { clock_hz: board.clock_hz, is_live, escapes, shows_lcd, awaits_lcd, vias, shown, latest })
    }

    pub fn shows_anything(&self) -> bool {
        self.shows_lcd || !self.vias.is_empty()
    }

    /// With `rests`, the board's clock is about to stand still.
    pub fn update(&mut self, computer: &mut Computer, rests: bool) {
        self.shows_lcd |=
            self.awaits_lcd && computer.lcd().is_some_and(|rows| !rows.concat().trim().is_empty());
        if !self.vias.is_empty() {
            computer.take_pin_changes().into_iter().for_each(|change| self.change_pins(change));
        }
        if !self.is_live {
            return self.log_lcd(computer, rests);
        }
        let lines = self.lines(computer);
        if lines == self.shown || !self.escapes.is_between_characters() {
            return;
        }
        if self.escapes.has_placed_cursor {
            draw_in_corner(&lines);
        } else {
            let (room, rows) = (INDEX.repeat(lines.len()), lines.join("\x1b[K\r\n"));
            draw(&format!("{room}\x1b[{}A{SAVE_CURSOR}\r\n{rows}\x1b[K{RESTORE_CURSOR}", lines.len()));
        }
        self.shown = lines;
    }

    /// To be called before the console's output is shown.
    pub fn make_way(&mut self, output: &[u8]) {
        // In the corner, only scrolling would leave a trace of it.
        if self.escapes.has_placed_cursor && !output.contains(&b'\n') && self.is_live {
            self.shown.clear();
        }
        self.hide();
        self.escapes.follow(output);
    }

    /// Takes it off the terminal, to make way for other output.
    pub fn hide(&mut self) {
        if !self.is_live || self.shown.is_empty() {
            return;
        }
        let blanks = Vec::from_iter(self.shown.drain(..).map(|line| " ".repeat(line.chars().count())));
        if self.escapes.has_placed_cursor {
            draw_in_corner(&blanks);
        } else {
            draw(&format!("{SAVE_CURSOR}{ERASE_BELOW}{RESTORE_CURSOR}"));
        }
    }

    /// Leaves the final state to be seen.
    pub fn finish(&mut self, computer: &Computer) {
        if self.is_live {
            // The program may have been stopped with the cursor anywhere, or hidden.
            draw(if self.escapes.has_placed_cursor { "\x1b[999H\n" } else { "" });
            draw(if self.escapes.has_hidden_cursor { "\x1b[?25h" } else { "" });
            self.lines(computer).iter().for_each(streams::say)
        } else {
            self.log_lcd(computer, true)
        }
    }

    fn change_pins(&mut self, PinChange { cycle, via, ports }: PinChange) {
        let time = self.time(cycle);
        let Some((name, _, shown)) = self.vias.iter_mut().find(|(_, address, _)| *address == via) else {
            return;
        };
        *shown = ports;
        if !self.is_live {
            streams::say(format_args!("{time}  {}", pins(name, ports)));
        }
    }

    /// The display is logged once it has stayed the same for 20 ms, and not while it is being written.
    fn log_lcd(&mut self, computer: &Computer, at_once: bool) {
        let (frame, now) = (self.lcd(computer), computer.cycles());
        if frame != self.latest.0 {
            self.latest = (frame, now);
        }
        let (frame, since) = &self.latest;
        if *frame != self.shown && (at_once || now - since >= u64::from(self.clock_hz / 50)) {
            streams::say(format_args!("{}\n{}", self.time(*since), frame.join("\n")));
            self.shown = frame.clone();
        }
    }

    fn time(&self, cycle: u64) -> String {
        format!("{:.6} s", cycle as f64 / f64::from(self.clock_hz))
    }

    fn lcd(&self, computer: &Computer) -> Vec<String> {
        let Some(rows) = self.shows_lcd.then(|| computer.lcd()).flatten() else { return Vec::new() };
        let edge = format!("+{}+", "-".repeat(rows.first().map_or(0, |row| row.chars().count())));
        [edge.clone()].into_iter().chain(rows.iter().map(|row| format!("|{row}|"))).chain([edge]).collect()
    }

    fn lines(&self, computer: &Computer) -> Vec<String> {
        self.lcd(computer)
            .into_iter()
            .chain(self.vias.iter().map(|(name, _, ports)| pins(name, *ports)))
            .collect()
    }
}

/// Each port from pin 7 down: 1 or 0 for an output, and a dot for an input.
fn pins(name: &str, ports: Ports) -> String {
    let pin = |number: u8| match (ports.outputs >> number & 1, ports.high >> number & 1) {
        (0, _) => '.',
        (_, 0) => '0',
        _ => '1',
    };
    let [a, b] = [8..16, 0..8].map(|numbers| numbers.rev().map(pin).collect::<String>());
    format!("{name}  PA {a}  PB {b}")
}

fn draw_in_corner(lines: &[String]) {
    let (columns, rows) = crossterm::terminal::size().unwrap_or((80, 24));
    let left =
        usize::from(columns).saturating_sub(lines.iter().map(|line| line.chars().count()).max().unwrap_or(0));
    let placed = lines
        .iter()
        .rev()
        .zip((1..=rows).rev())
        .map(|(line, row)| format!("\x1b[{row};{}H{line}", left.max(1)));
    draw(&format!("{SAVE_CURSOR}{}{RESTORE_CURSOR}", String::from_iter(placed)));
}

fn draw(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}
