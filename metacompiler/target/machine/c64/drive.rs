//! A folder as a disk drive with the DOS of a 1541: files that are read or written in sequence,
//! the directory, and the commands that scratch and rename.
//!
//! It has that drive's faults, so that what works here works there: a file that is being written
//! is not on the disk until it is closed, and is never empty.

use std::collections::{BTreeMap, VecDeque};

use super::petscii;
use crate::target::machine::storage::{Fault, Folder};

const COMMANDS: u8 = 15;
const MAX_NAME: usize = 16;
const MAX_COMMAND: usize = 58;
/// The files that a 1541 has buffers for.
const MAX_OPEN: usize = 3;
const BLOCK: u64 = 254;
/// A file is held in memory while it is open.
const MAX_FILE: usize = 16 << 20;

/// What the command channel reports.
#[derive(Clone, Copy)]
struct Report(u8, &'static str);

const OK: Report = Report(0, " ok");
const READ_ERROR: Report = Report(20, "read error");
const BAD_COMMAND: Report = Report(31, "syntax error");
const BAD_NAME: Report = Report(33, "syntax error");
const WRITE_FILE_OPEN: Report = Report(60, "write file open");
const NO_CHANNEL: Report = Report(70, "no channel");

impl From<Fault> for Report {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::Missing => Self(62, "file not found"),
            Fault::Exists => Self(63, "file exists"),
            Fault::BadName => BAD_NAME,
            Fault::Full => Self(72, "disk full"),
            Fault::Protected => Self(26, "write protect on"),
            Fault::Other => READ_ERROR,
        }
    }
}

#[derive(Clone)]
enum Channel {
    Reading(VecDeque<u8>),
    /// The name, where the bytes go in the file, and the bytes.
    Writing(String, u64, Vec<u8>),
}

#[derive(Clone)]
pub struct Drive {
    folder: Folder,
    channels: BTreeMap<u8, Channel>,
    command: Vec<u8>,
    report: VecDeque<u8>,
}

impl Drive {
    pub fn new(folder: Folder) -> Self {
        let mut drive =
            Self { folder, channels: BTreeMap::new(), command: Vec::new(), report: VecDeque::new() };
        drive.report(Report(73, "cbm dos v2.6 1541"), 0);
        drive
    }

    fn report(&mut self, Report(number, text): Report, count: usize) {
        self.report =
            format!("{number:02},{text},{count:02},00\r").bytes().map(petscii::from_ascii).collect();
    }

    pub fn open(&mut self, number: u8, text: &[u8]) {
        if number == COMMANDS {
            self.command = text.into();
            return self.unlisten();
        }
        self.channels.remove(&number);
        let opened = ascii(text).and_then(|text| self.channel(number, &text));
        let report = opened.map(|channel| self.channels.insert(number, channel)).err().unwrap_or(OK);
        self.report(report, 0);
    }

    fn channel(&self, number: u8, text: &str) -> Result<Channel, Report> {
        if self.channels.len() == MAX_OPEN {
            return Err(NO_CHANNEL);
        } else if number == 0 && text.starts_with('$') {
            return Ok(Channel::Reading(self.directory()?.into()));
        }
        let mut parts = without_drive(text).split(',');
        let name = parts.next().unwrap_or_default();
        let mode = parts.filter_map(|part| part.chars().next()).find(|letter| "rwa".contains(*letter));
        if self.channels.values().any(|open| matches!(open, Channel::Writing(other, ..) if other == name)) {
            return Err(WRITE_FILE_OPEN);
        }
        match mode.unwrap_or(if number == 1 { 'w' } else { 'r' }) {
            'r' => {
                let found = self.matching(name)?.into_iter().next().ok_or(Fault::Missing)?;
                Ok(Channel::Reading(self.folder.read(&found, 0, MAX_FILE)?.into()))
            }
            'a' => {
                self.folder.write(plain(name)?, 0, &[])?;
                Ok(Channel::Writing(name.into(), self.folder.size(name)?, Vec::new()))
            }
            _ if self.folder.size(plain(name)?).is_ok() && !text.starts_with('@') => {
                Err(Fault::Exists.into())
            }
            _ => {
                self.folder.create(name)?;
                Ok(Channel::Writing(name.into(), 0, Vec::new()))
            }
        }
    }

    /// Closing the command channel closes every file.
    pub fn close(&mut self, number: u8) {
        for number in if number == COMMANDS { 0..COMMANDS } else { number..number + 1 } {
            let Some(Channel::Writing(name, start, bytes)) = self.channels.remove(&number) else { continue };
            let bytes = if start == 0 && bytes.is_empty() { b"\r" } else { &bytes[..] };
            if let Err(fault) = self.folder.write(&name, start, bytes) {
                self.report(fault.into(), 0);
            }
        }
    }

    /// The next byte, and whether it is the last.
    pub fn read(&mut self, number: u8) -> Option<(u8, bool)> {
        if number == COMMANDS && self.report.is_empty() {
            self.report(OK, 0);
        }
        let bytes = match self.channels.get_mut(&number) {
            Some(Channel::Reading(bytes)) => bytes,
            _ if number == COMMANDS => &mut self.report,
            _ => return None,
        };
        Some((bytes.pop_front()?, bytes.is_empty()))
    }

    pub fn write(&mut self, number: u8, byte: u8) {
        match self.channels.get_mut(&number) {
            Some(Channel::Writing(.., bytes)) if bytes.len() < MAX_FILE => bytes.push(byte),
            Some(Channel::Writing(..)) => self.report(Fault::Full.into(), 0),
            _ if number == COMMANDS && self.command.len() < MAX_COMMAND => self.command.push(byte),
            _ => {}
        }
    }

    /// Obeys the command that has been sent, if any.
    pub fn unlisten(&mut self) {
        let command = std::mem::take(&mut self.command);
        if !command.is_empty() {
            let obeyed = ascii(command.trim_ascii_end()).and_then(|command| self.obey(&command));
            let (report, count) = obeyed.unwrap_or_else(|report| (report, 0));
            self.report(report, count);
        }
    }

    fn obey(&self, command: &str) -> Result<(Report, usize), Report> {
        match (command.chars().next(), command.split_once(':')) {
            (Some('i' | 'v'), _) => Ok((OK, 0)),
            (Some('s'), Some((_, pattern))) => {
                let names = self.matching(pattern)?;
                let scratched = names.iter().filter(|name| self.folder.delete(name).is_ok());
                Ok((Report(1, " files scratched"), scratched.count()))
            }
            (Some('r'), Some((_, names))) => {
                let (new, old) = names.split_once('=').ok_or(BAD_COMMAND)?;
                self.folder.rename(plain(without_drive(old))?, plain(new)?)?;
                Ok((OK, 0))
            }
            _ => Err(BAD_COMMAND),
        }
    }

    /// The files that a disk could hold, and their sizes.
    fn files(&self) -> Result<Vec<(String, u64)>, Report> {
        let names = self.folder.names()?.into_iter().filter(|name| name.is_ascii() && plain(name).is_ok());
        Ok(names.filter_map(|name| self.folder.size(&name).ok().map(|size| (name, size))).collect())
    }

    fn matching(&self, pattern: &str) -> Result<Vec<String>, Report> {
        let (head, is_open) = pattern.split_once('*').map_or((pattern, false), |(head, _)| (head, true));
        let matches = |name: &String| {
            (name.len() == head.len() || is_open && name.len() > head.len())
                && head.bytes().zip(name.bytes()).all(|(wanted, found)| wanted == b'?' || wanted == found)
        };
        Ok(self.files()?.into_iter().map(|(name, _)| name).filter(matches).collect())
    }

    /// The directory as a program in BASIC, in which a line's number is a count of blocks.
    fn directory(&self) -> Result<Vec<u8>, Report> {
        let mut lines = vec![(0, format!("\x12\"{:MAX_NAME$}\" 00 2a", "kiln"))];
        for (name, size) in self.files()? {
            let blocks = size.div_ceil(BLOCK).min(u16::MAX.into()) as u16;
            let indent = 4_usize.saturating_sub(blocks.to_string().len());
            lines.push((blocks, format!("{:indent$}{:18} prg", "", format!("\"{name}\""))));
        }
        lines.push((u16::MAX, "blocks free.".into()));
        let mut program = vec![0x01, 0x04];
        for (number, text) in lines {
            program.extend([1, 1].into_iter().chain(number.to_le_bytes()));
            program.extend(text.bytes().map(petscii::from_ascii).chain([0]));
        }
        program.extend([0, 0]);
        Ok(program)
    }
}

fn ascii(text: &[u8]) -> Result<String, Report> {
    text.iter().map(|&byte| petscii::to_ascii(byte).ok_or(BAD_NAME)).collect()
}

fn without_drive(text: &str) -> &str {
    text.split_once(':').map_or(text, |(_, name)| name)
}

/// A name that is no pattern, and that the folder cannot take for a path.
fn plain(name: &str) -> Result<&str, Report> {
    let is_plain = (1..=MAX_NAME).contains(&name.len()) && !name.contains(['*', '?', '/', '\\']);
    if is_plain { Ok(name) } else { Err(BAD_NAME) }
}
