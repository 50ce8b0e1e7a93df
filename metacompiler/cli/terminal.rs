//! Raw mode for the user's terminal, undone however the process ends: by returning, by a panic or
//! by a signal.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};

use crossterm::cursor::Show;
use crossterm::execute;
use crossterm::terminal::{EnterAlternateScreen, LeaveAlternateScreen, disable_raw_mode, enable_raw_mode};

static IS_FULL_SCREEN: AtomicBool = AtomicBool::new(false);
static HAS_BEEN_CONTINUED: AtomicBool = AtomicBool::new(false);

/// While this lives, each key arrives as it is pressed, without echo, and output is not translated.
pub struct RawMode(());

impl RawMode {
    pub fn enter() -> io::Result<Self> {
        #[cfg(unix)]
        watch_signals()?;
        let report_panic = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            restore();
            report_panic(panic);
        }));
        enable_raw_mode()?;
        Ok(Self(()))
    }

    pub fn suspend(&self) {
        restore();
    }

    pub fn resume(&self) -> io::Result<()> {
        enable_raw_mode()
    }

    /// The same on the terminal's second screen, so that what was on the first comes back.
    pub fn enter_full_screen() -> io::Result<Self> {
        let mode = Self::enter()?;
        switch_screen()?;
        Ok(mode)
    }
}

fn switch_screen() -> io::Result<()> {
    IS_FULL_SCREEN.store(true, SeqCst);
    execute!(io::stdout(), EnterAlternateScreen)
}

/// Whether the process has been suspended since the last call, which has left the screen empty.
pub fn has_been_continued() -> bool {
    HAS_BEEN_CONTINUED.swap(false, SeqCst)
}

impl Drop for RawMode {
    fn drop(&mut self) {
        restore();
    }
}

/// Fails only if the terminal has gone, and then there is nothing to restore.
fn restore() {
    if IS_FULL_SCREEN.swap(false, SeqCst) {
        let _ = execute!(io::stdout(), LeaveAlternateScreen, Show);
    }
    let _ = disable_raw_mode();
}

/// Gives each signal its usual effect, but with the terminal restored first. A thread does this, so
/// that it works whatever the main thread is busy with or blocked on.
#[cfg(unix)]
fn watch_signals() -> io::Result<()> {
    use signal_hook::consts::{
        SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGTSTP, SIGUSR1, SIGUSR2, SIGXCPU,
    };

    let watched = [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGTSTP];
    let mut signals = signal_hook::iterator::Signals::new(watched)?;
    std::thread::Builder::new().spawn(move || {
        for signal in signals.forever() {
            let was_raw = crossterm::terminal::is_raw_mode_enabled().unwrap_or(false);
            let was_full_screen = IS_FULL_SCREEN.load(SeqCst);
            restore();
            let _ = signal_hook::low_level::emulate_default_handler(signal);
            // Only a process that was suspended and then continued gets here.
            if was_raw {
                let _ = enable_raw_mode();
            }
            if was_full_screen {
                HAS_BEEN_CONTINUED.store(switch_screen().is_ok(), SeqCst);
            }
        }
    })?;
    Ok(())
}
