//! The debugger on a terminal: keys in, a redrawn screen out, with the program running between the two.

use std::io;
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::keys::console_keys;
use super::pace::Pace;
use super::record::Record;
use super::terminal::{self, RawMode};
use crate::foundations::text::Diagnostic;
use crate::tools::debugger::screen::Screen;
use crate::tools::debugger::{Debugger, Halt, Reply};

/// How often the screen is drawn while the program runs.
const FRAME: Duration = Duration::from_millis(50);
/// A motion has this long to end before the next key is looked at, which would else go to the console.
const HEAD_START: Duration = Duration::from_millis(300);
/// How often it looks whether it has been suspended and continued.
const REST: Duration = Duration::from_millis(500);

struct Session {
    debugger: Debugger,
    screen: Screen,
    record: Record,
    cycles_per_second: u32,
    /// If it keeps to the board's clock.
    pace: Option<Pace>,
    is_waiting: bool,
    /// The commands that have been entered, and how far back among them the user has gone.
    entered: Vec<String>,
    recalled: usize,
    /// What Enter alone does.
    repeat: Option<String>,
    has_quit: bool,
}

/// How the session begins and runs.
pub struct Opening {
    pub greeting: Vec<String>,
    pub first_command: Option<String>,
    pub cycles_per_second: u32,
    pub real_time: bool,
}

pub fn run(debugger: Debugger, record: Record, opening: Opening) -> Result<(), Diagnostic> {
    let Opening { greeting, first_command, cycles_per_second, real_time } = opening;
    let status = ["at reset".to_owned()].into_iter().chain(greeting).collect::<Vec<_>>().join("; ");
    let screen = Screen { status, ..Screen::default() };
    let (is_waiting, entered, recalled, repeat, has_quit) = Default::default();
    let mut session = Session {
        debugger,
        screen,
        record,
        cycles_per_second,
        pace: real_time.then(|| Pace::from(0)),
        is_waiting,
        entered,
        recalled,
        repeat,
        has_quit,
    };
    let _restore = RawMode::enter_full_screen().map_err(broken)?;
    let mut terminal = Terminal::new(CrosstermBackend::new(io::stdout())).map_err(broken)?;
    first_command.iter().try_for_each(|line| session.obey(line))?;
    session.run_for(HEAD_START)?;
    let mut is_stale = true;
    while !session.has_quit {
        if terminal::has_been_continued() {
            terminal.clear().map_err(broken)?;
            is_stale = true;
        }
        if std::mem::take(&mut is_stale) {
            terminal.draw(|frame| session.screen.draw(frame, &session.debugger)).map_err(broken)?;
        }
        let is_busy = session.debugger.is_moving() && !session.is_waiting;
        let ticks = session.debugger.is_moving() && session.debugger.has_timer_running();
        let mut wait = if is_busy {
            Duration::ZERO
        } else if ticks {
            FRAME
        } else {
            REST
        };
        while !session.has_quit && event::poll(std::mem::take(&mut wait)).map_err(broken)? {
            let was_moving = session.debugger.is_moving();
            if let Event::Key(key @ KeyEvent { kind: KeyEventKind::Press | KeyEventKind::Repeat, .. }) =
                event::read().map_err(broken)?
            {
                session.press(key)?;
            }
            is_stale = true;
            if !was_moving {
                session.run_for(HEAD_START)?;
            }
        }
        is_stale |= session.run_for(FRAME)? | session.let_time_pass(FRAME)?;
    }
    Ok(())
}

fn broken(cause: io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot use the terminal: {cause}"))
}

impl Session {
    /// Gives whether anything has run.
    fn run_for(&mut self, time: Duration) -> Result<bool, Diagnostic> {
        let (began, mut has_run) = (Instant::now(), false);
        while self.debugger.is_moving() && !self.is_waiting && began.elapsed() < time {
            // Neither going back nor loading source takes the board's time.
            let is_paced = self.debugger.takes_keys() && !self.debugger.has_unread_input();
            let (cycles, rate) = (self.debugger.cycles(), self.cycles_per_second);
            let slice = match &mut self.pace {
                Some(pace) if is_paced => {
                    std::thread::sleep(pace.lead(cycles, rate).min(FRAME));
                    (rate / 100).into()
                }
                _ => u64::MAX,
            };
            self.advance(slice)?;
            if !is_paced {
                self.restart_pace();
            }
            has_run = true;
        }
        Ok(has_run)
    }

    fn restart_pace(&mut self) {
        self.pace.iter_mut().for_each(|pace| *pace = Pace::from(self.debugger.cycles()));
    }

    /// A timer goes on at its true speed while the program waits for a key.
    fn let_time_pass(&mut self, time: Duration) -> Result<bool, Diagnostic> {
        let start = self.debugger.cycles();
        let end = start + (f64::from(self.cycles_per_second) * time.as_secs_f64()) as u64;
        while self.is_waiting
            && self.debugger.is_moving()
            && self.debugger.has_timer_running()
            && self.debugger.cycles() < end
        {
            self.advance(end - self.debugger.cycles())?;
        }
        Ok(self.debugger.cycles() > start)
    }

    fn advance(&mut self, cycles: u64) -> Result<(), Diagnostic> {
        let halt = self.debugger.advance(cycles);
        self.is_waiting = halt == Some(Halt::Waiting);
        match halt {
            None | Some(Halt::Waiting) => {
                self.screen.status = if self.is_waiting { "waiting for input" } else { "running" }.into();
                self.record.take_output(&mut self.debugger)
            }
            Some(halt) => self.show_halt(&halt),
        }
    }

    fn show_halt(&mut self, halt: &Halt) -> Result<(), Diagnostic> {
        (self.screen.status, self.screen.shows_only_console) = (self.debugger.describe(halt), false);
        self.record.halt(&mut self.debugger, halt)
    }

    fn press(&mut self, key: KeyEvent) -> Result<(), Diagnostic> {
        let control = key.modifiers.contains(KeyModifiers::CONTROL);
        let is_cancel = key.code == KeyCode::Esc || control && key.code == KeyCode::Char('c');
        match key.code {
            // A terminal sends the same byte for Ctrl-] as for Ctrl-5.
            KeyCode::Char(']' | '5') if control => self.has_quit = true,
            KeyCode::PageUp => self.screen.shows_only_console ^= true,
            _ if self.debugger.is_moving() && is_cancel => {
                self.debugger.interrupt();
                self.show_halt(&Halt::Interrupted)?;
            }
            _ if self.debugger.is_moving() => {
                let keys = console_keys(key);
                if !keys.is_empty() && self.debugger.takes_keys() {
                    self.debugger.send(&keys);
                    if std::mem::take(&mut self.is_waiting) {
                        self.restart_pace();
                    }
                }
            }
            KeyCode::Up if !self.screen.reply.is_empty() => {
                self.screen.scroll = self.screen.scroll.saturating_sub(1)
            }
            KeyCode::Down if !self.screen.reply.is_empty() => self.screen.scroll += 1,
            code => {
                self.screen.reply.clear();
                self.edit(if is_cancel { KeyCode::Esc } else { code }, control)?;
            }
        }
        Ok(())
    }

    fn edit(&mut self, code: KeyCode, control: bool) -> Result<(), Diagnostic> {
        let command = &mut self.screen.command;
        match code {
            KeyCode::Char('d') if control && command.is_empty() => self.has_quit = true,
            KeyCode::Char('u') if control => command.clear(),
            KeyCode::Esc => command.clear(),
            KeyCode::Char('h') if control => _ = command.pop(),
            KeyCode::Backspace => _ = command.pop(),
            KeyCode::Char(character) if !control => command.push(character),
            KeyCode::Up | KeyCode::Down => {
                let further =
                    if code == KeyCode::Up { self.recalled + 1 } else { self.recalled.saturating_sub(1) };
                self.recalled = further.min(self.entered.len());
                *command = self.entered.get(self.entered.len() - self.recalled).cloned().unwrap_or_default();
            }
            KeyCode::Enter => {
                let line = Some(std::mem::take(command)).filter(|line| !line.trim().is_empty());
                self.entered.extend(line.clone());
                self.recalled = 0;
                line.or(self.repeat.clone()).map_or(Ok(()), |line| self.obey(&line))?;
            }
            KeyCode::F(1) => self.obey("help")?,
            KeyCode::F(5) | KeyCode::End => self.obey("continue")?,
            KeyCode::F(6) => self.obey("back")?,
            KeyCode::F(7) => self.obey("step")?,
            KeyCode::F(8) => self.obey("next")?,
            KeyCode::F(9) => self.obey("out")?,
            KeyCode::PageDown => self.obey("stepi")?,
            _ => {}
        }
        Ok(())
    }

    fn obey(&mut self, line: &str) -> Result<(), Diagnostic> {
        self.record.put(&[format!("(kiln) {line}")])?;
        self.repeat = Debugger::repeats(line).then(|| line.to_owned());
        let reply = self.debugger.obey(line).and_then(|reply| match &reply {
            Reply::Screenshot(path, picture) => super::screenshot::write(path, picture).map(|()| reply),
            _ => Ok(reply),
        });
        self.restart_pace();
        (self.screen.is_error, self.screen.scroll, self.is_waiting) = (reply.is_err(), 0, false);
        let rows = match reply {
            Ok(Reply::Rows(rows)) => rows,
            Ok(Reply::Screenshot(path, _)) => vec![format!("wrote {}", path.display())],
            Ok(Reply::Moving) => vec![],
            Ok(Reply::Quit) => {
                self.has_quit = true;
                vec![]
            }
            Err(error) => {
                let text = error.to_string();
                let parts = text
                    .lines()
                    .map(|line| line.trim_matches([' ', '|', '=']))
                    .filter(|part| !part.is_empty());
                vec![parts.collect::<Vec<_>>().join("; ")]
            }
        };
        self.record.put(&rows)?;
        let mut rows: Vec<_> = rows.iter().flat_map(|row| row.lines()).map(str::to_owned).collect();
        self.screen.status = if rows.len() == 1 { rows.remove(0) } else { line.to_owned() };
        self.screen.reply = rows;
        Ok(())
    }
}
