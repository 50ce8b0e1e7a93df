//! A folder as a disk with Atari's DOS 2, which answers as `D:`, and as `H:` as in an emulator.
//!
//! It has that DOS's faults, so that what works here works there: a long name is cut short in silence,
//! and renaming does not notice that the new name is in use. Here that loses the other file.

use std::collections::VecDeque;

use super::{END_OF_FILE, END_OF_LINE, NO_DEVICE, NOT_POSSIBLE, Status};
use crate::target::machine::storage::{Fault, Folder};

const READ: u8 = 4;
const DIRECTORY: u8 = 6;
const WRITE: u8 = 8;
const APPEND: u8 = 9;
const RENAME: u8 = 32;
const DELETE: u8 = 33;

const WRITE_ONLY: Status = 131;
const READ_ONLY: Status = 135;
const BAD_NAME: Status = 165;
const SECTOR: u64 = 125;
/// A file is held in memory while it is read.
const MAX_FILE: usize = 16 << 20;

#[derive(Clone, Default)]
pub struct Disk {
    pub folder: Option<Folder>,
}

#[derive(Clone)]
pub enum File {
    Reading(VecDeque<u8>),
    /// With its name and its size.
    Writing(Folder, String, u64),
}

fn status(fault: Fault) -> Status {
    match fault {
        Fault::Missing => 170,
        Fault::BadName => BAD_NAME,
        Fault::Full => 162,
        Fault::Protected => 167,
        Fault::Exists | Fault::Other => 144,
    }
}

/// The folder's name for a file, which is in lower case.
fn shortened(name: &str) -> Result<String, Status> {
    let (stem, extension) = name.split_once('.').unwrap_or((name, ""));
    let part =
        |text: &str, most| String::from_iter(text.chars().take_while(char::is_ascii_alphanumeric).take(most));
    if !stem.starts_with(|first: char| first.is_ascii_uppercase()) {
        return Err(BAD_NAME);
    }
    Ok(format!("{}.{}", part(stem, 8), part(extension, 3)).trim_end_matches('.').to_lowercase())
}

impl Disk {
    /// The folder, and what follows the name of the device.
    fn find<'a>(&self, text: &'a str) -> Result<(&Folder, &'a str), Status> {
        let (_, name) = text
            .split_once(':')
            .filter(|(device, _)| ["D", "D1", "H", "H1"].contains(device))
            .ok_or(NO_DEVICE)?;
        Ok((self.folder.as_ref().ok_or(NO_DEVICE)?, name))
    }

    pub fn open(&self, text: &str, mode: u8) -> Result<File, Status> {
        let (folder, name) = self.find(text)?;
        if mode == DIRECTORY {
            return Ok(File::Reading(directory(folder).map_err(status)?.into()));
        }
        let name = shortened(name)?;
        let size = match mode {
            READ => return Ok(File::Reading(folder.read(&name, 0, MAX_FILE).map_err(status)?.into())),
            WRITE => folder.create(&name).map(|()| 0),
            APPEND => folder.write(&name, 0, &[]).and_then(|()| folder.size(&name)),
            _ => return Err(NOT_POSSIBLE),
        };
        Ok(File::Writing(folder.clone(), name, size.map_err(status)?))
    }

    pub fn obey(&self, command: u8, text: &str) -> Result<(), Status> {
        let (folder, names) = self.find(text)?;
        match (command, names.split_once(',')) {
            (DELETE, _) => folder.delete(&shortened(names)?).map_err(status),
            (RENAME, Some((old, new))) => folder.replace(&shortened(old)?, &shortened(new)?).map_err(status),
            (RENAME, None) => Err(BAD_NAME),
            _ => Err(NOT_POSSIBLE),
        }
    }
}

fn directory(folder: &Folder) -> Result<Vec<u8>, Fault> {
    let line = |name: String| {
        let (size, upper) = (folder.size(&name).ok()?, name.to_uppercase());
        let (stem, extension) = upper.split_once('.').unwrap_or((&upper, ""));
        (shortened(&upper) == Ok(name))
            .then(|| format!("  {stem:8}{extension:3} {:03}", size.div_ceil(SECTOR).clamp(1, 999)))
    };
    let lines = folder.names()?.into_iter().filter_map(line).chain(["999+FREE SECTORS".into()]);
    Ok(lines.flat_map(|line| line.into_bytes().into_iter().chain([END_OF_LINE])).collect())
}

impl File {
    pub fn read(&mut self) -> Result<u8, Status> {
        let Self::Reading(bytes) = self else { return Err(WRITE_ONLY) };
        bytes.pop_front().ok_or(END_OF_FILE)
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result<(), Status> {
        let Self::Writing(folder, name, size) = self else { return Err(READ_ONLY) };
        folder.write(name, *size, bytes).map_err(status)?;
        *size += bytes.len() as u64;
        Ok(())
    }
}
