//! The simulated serial line on a pseudo-terminal, which any terminal program can open as a port.
//!
//! Bytes pass unchanged, both ways. Programs may come and go: the line stays up until the run ends.

use std::io;
use std::os::fd::OwnedFd;
use std::time::Duration;

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{Mode, OFlags};
use rustix::io::{Errno, ioctl_fionbio, ioctl_fionread};
use rustix::pty::{OpenptFlags, grantpt, openpt, ptsname, unlockpt};
use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};

use super::host::{Input, Port};
use super::streams;
use crate::foundations::text::Diagnostic;

/// How long output may lie unread before it is taken that nobody listens.
const PATIENCE: Duration = Duration::from_secs(1);
const GLANCES: u32 = 50;

pub struct Pty {
    ours: OwnedFd,
    /// Held open, so that the line does not hang up between two programs.
    theirs: OwnedFd,
    unheard: bool,
}

impl Pty {
    /// Makes one, and says its path on standard error.
    pub fn open() -> Result<Self, Diagnostic> {
        let (pty, path) = Self::create().map_err(failed)?;
        streams::say(format_args!("The serial line is on {path}"));
        Ok(pty)
    }

    fn create() -> Result<(Self, String), Errno> {
        let ours = openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
        grantpt(&ours)?;
        unlockpt(&ours)?;
        ioctl_fionbio(&ours, true)?;
        let path = ptsname(&ours, Vec::new())?;
        let theirs = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
        // With echo on, the board would hear itself.
        let mut settings = tcgetattr(&theirs)?;
        settings.make_raw();
        tcsetattr(&theirs, OptionalActions::Now, &settings)?;
        Ok((Self { ours, theirs, unheard: false }, path.to_string_lossy().into()))
    }

    fn is_ready(&self, flags: PollFlags, wait: Option<Duration>) -> Result<bool, Diagnostic> {
        let timeout = wait.and_then(|wait| Timespec::try_from(wait).ok());
        match poll(&mut [PollFd::new(&self.ours, flags)], timeout.as_ref()) {
            Err(Errno::INTR) => Ok(false),
            result => result.map(|ready| ready > 0).map_err(failed),
        }
    }
}

impl Port for Pty {
    fn is_interactive(&self) -> bool {
        true
    }

    fn input(&mut self, wait: Option<Duration>) -> Result<Input, Diagnostic> {
        self.is_ready(PollFlags::IN, wait)?;
        let mut buffer = [0; 4096];
        match rustix::io::read(&self.ours, &mut buffer) {
            Ok(length) => Ok(Input::Keys(buffer[..length].to_vec())),
            Err(Errno::AGAIN | Errno::INTR) => Ok(Input::Keys(Vec::new())),
            Err(cause) => Err(failed(cause)),
        }
    }

    /// A slow reader is waited for. With no reader, what does not fit is dropped, as on a wire.
    fn show(&mut self, mut output: &[u8]) -> Result<bool, Diagnostic> {
        while !output.is_empty() {
            match rustix::io::write(&self.ours, output) {
                Ok(length) => (output, self.unheard) = (&output[length..], false),
                Err(Errno::AGAIN) if self.unheard => break,
                Err(Errno::AGAIN) => self.unheard = !self.is_ready(PollFlags::OUT, Some(PATIENCE))?,
                Err(Errno::INTR) => {}
                Err(cause) => return Err(failed(cause)),
            }
        }
        Ok(true)
    }
}

impl Drop for Pty {
    /// Hanging up discards what has not been read, so a reader gets a moment to finish.
    fn drop(&mut self) {
        for _ in 0..GLANCES {
            std::thread::sleep(PATIENCE / GLANCES);
            if ioctl_fionread(&self.theirs).unwrap_or(0) == 0 {
                break;
            }
        }
    }
}

fn failed(cause: Errno) -> Diagnostic {
    Diagnostic::error(format!("cannot use a pseudo-terminal: {}", io::Error::from(cause)))
}
