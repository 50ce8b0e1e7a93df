//! A folder as a disk drive with the DOS of a 1541: files that are read or written in sequence,
//! the directory, and the commands that scratch and rename.
//!
//! It has that drive's faults, so that what works here works there:
//!
//! - A file that is being written is not on the disk until it is closed, and is never empty.
//! - A file of one byte reads as four: that byte, 0, 2, and the byte again.
//! - It reports a full disk while two blocks are still free. A file that runs out of room is lost, and its
//!   blocks stay taken until the disk is validated.

use std::collections::{BTreeMap, VecDeque};

use super::disk::{Disk, MAX_FILE, blocks, plain};
use crate::target::container::d64::{Kind, MAX_NAME};
use crate::target::container::petscii;
use crate::target::machine::storage::{Fault, Folder};

const COMMANDS: u8 = 15;
const MAX_COMMAND: usize = 58;
/// The files that a 1541 has buffers for.
const MAX_OPEN: usize = 3;
const NEARLY_FULL: u64 = 2;
const KINDS: [(&str, Kind); 3] = [("seq", Kind::Seq), ("prg", Kind::Prg), ("usr", Kind::Usr)];

/// What the command channel reports.
#[derive(Clone, Copy)]
struct Report(u8, &'static str);

const OK: Report = Report(0, " ok");
const READ_ERROR: Report = Report(20, "read error");
const BAD_COMMAND: Report = Report(31, "syntax error");
const BAD_NAME: Report = Report(33, "syntax error");
const WRITE_FILE_OPEN: Report = Report(60, "write file open");
const WRONG_KIND: Report = Report(64, "file type mismatch");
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
    Writing(Draft),
}

#[derive(Clone)]
struct Draft {
    name: String,
    kind: Kind,
    bytes: Vec<u8>,
    /// The blocks that it can grow to.
    room: u64,
}

#[derive(Clone)]
pub struct Drive {
    pub disk: Disk,
    channels: BTreeMap<u8, Channel>,
    command: Vec<u8>,
    report: VecDeque<u8>,
}

impl Drive {
    pub fn new(folder: Folder) -> Self {
        let mut drive = Self {
            disk: Disk::new(folder),
            channels: BTreeMap::new(),
            command: Vec::new(),
            report: VecDeque::new(),
        };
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

    fn channel(&mut self, number: u8, text: &str) -> Result<Channel, Report> {
        if self.channels.len() == MAX_OPEN {
            return Err(NO_CHANNEL);
        } else if number == 0 && text.starts_with('$') {
            let pattern = text.split_once(':').map_or("*", |(_, pattern)| pattern);
            return Ok(Channel::Reading(self.directory(pattern)?.into()));
        }
        let mut parts = without_drive(text).split(',');
        let name = parts.next().unwrap_or_default();
        let letters: Vec<char> = parts.filter_map(|part| part.chars().next()).collect();
        let wanted = KINDS.iter().find(|(kind, _)| kind.starts_with(&letters[..])).map(|&(_, kind)| kind);
        let is_its = |open: &Channel| matches!(open, Channel::Writing(draft) if draft.name == name);
        if self.channels.values().any(is_its) || self.disk.is_unclosed(name) {
            return Err(WRITE_FILE_OPEN);
        }
        let mode = letters.into_iter().find(|letter| "rwa".contains(*letter));
        let (kind, bytes) = match mode.unwrap_or(if number == 1 { 'w' } else { 'r' }) {
            'r' => {
                let (found, _) = self.disk.files(name)?.into_iter().next().ok_or(Fault::Missing)?;
                return Ok(Channel::Reading(self.read_file(&found, wanted)?.1.into()));
            }
            'a' => {
                self.disk.check_writable(plain(name)?)?;
                self.read_file(name, wanted)?
            }
            _ if self.disk.has(plain(name)?) && !text.starts_with('@') => return Err(Fault::Exists.into()),
            _ => {
                self.disk.create(name)?;
                (wanted.unwrap_or(if number == 1 { Kind::Prg } else { Kind::Seq }), Vec::new())
            }
        };
        let room = blocks(bytes.len() as u64) + self.disk.free_blocks()?;
        Ok(Channel::Writing(Draft { name: name.into(), kind, bytes, room }))
    }

    fn read_file(&self, name: &str, wanted: Option<Kind>) -> Result<(Kind, Vec<u8>), Report> {
        let (kind, bytes) = self.disk.read(name, MAX_FILE)?;
        let kind = kind.or(wanted.filter(|&wanted| wanted != Kind::Usr)).unwrap_or(Kind::Prg);
        match bytes[..] {
            _ if wanted.is_some_and(|wanted| wanted != kind) => Err(WRONG_KIND),
            [only] => Ok((kind, vec![only, 0, 2, only])),
            _ => Ok((kind, bytes)),
        }
    }

    /// Closing the command channel closes every file.
    pub fn close(&mut self, number: u8) {
        for number in if number == COMMANDS { 0..COMMANDS } else { number..number + 1 } {
            let Some(Channel::Writing(Draft { name, kind, bytes, .. })) = self.channels.remove(&number)
            else {
                continue;
            };
            if let Err(fault) = self.disk.write(&name, kind, if bytes.is_empty() { b"\r" } else { &bytes }) {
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
            Some(Channel::Writing(draft)) => {
                draft.bytes.push(byte);
                let left = draft
                    .room
                    .checked_sub(blocks(draft.bytes.len() as u64))
                    .filter(|_| draft.bytes.len() <= MAX_FILE);
                if left.is_none() {
                    self.disk.abandon(&draft.name, draft.room);
                    self.channels.remove(&number);
                }
                if left.is_none_or(|left| left <= NEARLY_FULL) {
                    self.report(Fault::Full.into(), 0);
                }
            }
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

    fn obey(&mut self, command: &str) -> Result<(Report, usize), Report> {
        match (command.chars().next(), command.split_once(':')) {
            (Some('i'), _) => {}
            (Some('v'), _) => self.disk.validate(),
            (Some('s'), Some((_, pattern))) => {
                let files = self.disk.files(pattern)?;
                let scratched = files.iter().filter(|(name, _)| self.disk.scratch(name).is_ok());
                return Ok((Report(1, " files scratched"), scratched.count()));
            }
            (Some('r'), Some((_, names))) => {
                let (new, old) = names.split_once('=').ok_or(BAD_COMMAND)?;
                self.disk.rename(plain(without_drive(old))?, plain(new)?)?;
            }
            _ => return Err(BAD_COMMAND),
        }
        Ok((OK, 0))
    }

    /// The directory as a program in BASIC, in which a line's number is a count of blocks.
    fn directory(&self, pattern: &str) -> Result<Vec<u8>, Report> {
        let mut lines = vec![(0, format!("\x12\"{:MAX_NAME$}\" 00 2a", "kiln"))];
        for (name, blocks) in self.disk.files(pattern)? {
            let (blocks, kind) =
                (blocks.min(u16::MAX.into()) as u16, self.disk.read(&name, 5).ok().and_then(|file| file.0));
            let indent = 4_usize.saturating_sub(blocks.to_string().len());
            let kind = KINDS.iter().find(|own| Some(own.1) == kind).map_or("prg", |own| own.0);
            let sign = if self.disk.is_unclosed(&name) { '*' } else { ' ' };
            lines.push((blocks, format!("{:indent$}{:18}{sign}{kind}", "", format!("\"{name}\""))));
        }
        lines.push((self.disk.free_blocks()? as u16, "blocks free.".into()));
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
