//! A serial port at 8N1, with XON and XOFF obeyed and taken out of what is read.

use std::collections::VecDeque;
use std::io;
use std::path::Path;
use std::time::{Duration, Instant};

use serial2::{SerialPort, Settings};

use crate::foundations::text::Diagnostic;

const XON: u8 = 0x11;
const XOFF: u8 = 0x13;

pub struct Port {
    port: SerialPort,
    pub name: String,
    /// How long the board may be silent, or hold the sender off.
    pub patience: Duration,
    /// Whether the board ends a line with CR, whatever may follow that. It is read as CR LF.
    pub ends_lines_with_cr: bool,
    received: VecDeque<u8>,
    stopped: bool,
}

impl Port {
    /// With no baud rate, the port keeps the one it has.
    pub fn open(path: &Path, baud: Option<u32>, patience: Duration) -> Result<Self, Diagnostic> {
        let configure = |mut settings: Settings| {
            settings.set_raw();
            baud.map_or(Ok(()), |baud| settings.set_baud_rate(baud)).map(|()| settings)
        };
        let opened = SerialPort::open(path, configure).and_then(|mut port| {
            port.set_write_timeout(patience)?;
            port.discard_buffers().map(|()| port)
        });
        let name = path.display().to_string();
        let port = opened.map_err(|cause| cannot_open(&name, &cause))?;
        Ok(Self {
            port,
            name,
            patience,
            ends_lines_with_cr: false,
            received: VecDeque::new(),
            stopped: false,
        })
    }

    /// The next byte, if one comes within this time.
    pub fn read(&mut self, wait: Duration) -> Result<Option<u8>, Diagnostic> {
        let began = Instant::now();
        while self.received.is_empty() && self.fill(wait.saturating_sub(began.elapsed()))? {}
        Ok(self.received.pop_front())
    }

    /// All that has come, or else what comes within this time.
    pub fn read_all(&mut self, wait: Duration) -> Result<Vec<u8>, Diagnostic> {
        Ok(self.read(wait)?.into_iter().chain(self.received.drain(..)).collect())
    }

    /// Writes even to a board that has sent XOFF.
    pub fn interject(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        self.port.write_all(bytes).map_err(|cause| self.lost(&cause))
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Diagnostic> {
        self.fill(Duration::ZERO)?;
        let began = Instant::now();
        while self.stopped {
            let Some(left) = self.patience.checked_sub(began.elapsed()) else {
                let waited = self.patience.as_secs_f64();
                return Err(Diagnostic::error(format!("the board sent XOFF, and no XON within {waited} s")));
            };
            self.fill(left)?;
        }
        self.interject(bytes)
    }

    /// Takes in what has come, or else what comes within this time. Tells whether anything did.
    fn fill(&mut self, wait: Duration) -> Result<bool, Diagnostic> {
        let mut buffer = [0; 256];
        let length = match self.port.set_read_timeout(wait).and_then(|()| self.port.read(&mut buffer)) {
            Ok(0) => return Err(self.lost(&io::Error::other("it has hung up"))),
            Ok(length) => length,
            Err(cause) if matches!(cause.kind(), io::ErrorKind::TimedOut | io::ErrorKind::WouldBlock) => 0,
            Err(cause) => return Err(self.lost(&cause)),
        };
        for &byte in &buffer[..length] {
            match byte {
                XON | XOFF => self.stopped = byte == XOFF,
                b'\r' if self.ends_lines_with_cr => self.received.extend(b"\r\n"),
                b'\n' if self.ends_lines_with_cr => {}
                _ => self.received.push_back(byte),
            }
        }
        Ok(length > 0)
    }

    fn lost(&self, cause: &io::Error) -> Diagnostic {
        Diagnostic::error(format!("the port {} has stopped working: {cause}", self.name))
            .help("check that its cable is still plugged in")
    }
}

fn cannot_open(name: &str, cause: &io::Error) -> Diagnostic {
    let error = Diagnostic::error(format!("cannot open {name} as a serial port: {cause}"));
    match cause.kind() {
        io::ErrorKind::NotFound => {
            error.help("plug the adapter in; it is usually /dev/ttyUSB0, /dev/cu.usbserial-... or COM3")
        }
        io::ErrorKind::PermissionDenied => {
            error.help("on Linux, join the group that owns it, often `dialout`")
        }
        io::ErrorKind::ResourceBusy => error.help("close the terminal program that has it open"),
        _ => error,
    }
}
