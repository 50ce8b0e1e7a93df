//! A folder as the disk in a drive: files that have types, and take blocks.
//!
//! The folder holds what each file means, as `d64::stored` has it. Any other type is remembered only for this run.

use std::collections::{BTreeMap, BTreeSet};

use crate::target::container::d64::{self, BLOCK, Kind, MAX_NAME};
use crate::target::machine::storage::{Fault, Folder};

/// A file is held in memory while it is open.
pub const MAX_FILE: usize = 16 << 20;

#[derive(Clone)]
pub struct Disk {
    folder: Folder,
    kinds: BTreeMap<String, Kind>,
    /// In blocks. With none, the disk never fills.
    pub capacity: Option<u16>,
    /// The files that a failure has left open, and the blocks that such files have taken.
    unclosed: BTreeSet<String>,
    lost: u64,
}

pub fn blocks(size: u64) -> u64 {
    size.div_ceil(BLOCK as u64).max(1)
}

/// A name that is no pattern, and that the folder cannot take for a path.
pub fn plain(name: &str) -> Result<&str, Fault> {
    let is_plain = (1..=MAX_NAME).contains(&name.len()) && !name.contains(['*', '?', '/', '\\']);
    if is_plain { Ok(name) } else { Err(Fault::BadName) }
}

impl Disk {
    pub fn new(folder: Folder) -> Self {
        Self { folder, kinds: BTreeMap::new(), capacity: None, unclosed: BTreeSet::new(), lost: 0 }
    }

    /// The names that match a pattern, and the blocks of each.
    pub fn files(&self, pattern: &str) -> Result<Vec<(String, u64)>, Fault> {
        let (head, is_open) = pattern.split_once('*').map_or((pattern, false), |(head, _)| (head, true));
        let matches = |name: &String| {
            (name.len() == head.len() || is_open && name.len() > head.len())
                && head.bytes().zip(name.bytes()).all(|(wanted, found)| wanted == b'?' || wanted == found)
        };
        let names = self.folder.names()?.into_iter().filter(|name| name.is_ascii() && plain(name).is_ok());
        Ok(names
            .filter(matches)
            .filter_map(|name| self.folder.size(&name).ok().map(|size| (name, blocks(size))))
            .collect())
    }

    pub fn free_blocks(&self) -> Result<u64, Fault> {
        let Some(capacity) = self.capacity else { return Ok(u16::MAX.into()) };
        let used: u64 = self.files("*")?.iter().map(|(_, blocks)| blocks).sum();
        Ok(u64::from(capacity).saturating_sub(used + self.lost))
    }

    pub fn has(&self, name: &str) -> bool {
        self.folder.size(name).is_ok()
    }

    pub fn is_unclosed(&self, name: &str) -> bool {
        self.unclosed.contains(name)
    }

    /// A file's type, unless it may be either of the two usual ones, and its bytes.
    pub fn read(&self, name: &str, most: usize) -> Result<(Option<Kind>, Vec<u8>), Fault> {
        let bytes = self.folder.read(name, 0, most)?;
        Ok(match (self.kinds.get(name), d64::stored(&bytes)) {
            (Some(&kind), _) if !bytes.is_empty() => (Some(kind), bytes),
            (_, (kind, stored)) => ((kind == Kind::Usr).then_some(kind), stored.into()),
        })
    }

    pub fn create(&mut self, name: &str) -> Result<(), Fault> {
        if self.free_blocks()? == 0 { Err(Fault::Full) } else { self.folder.create(name) }
    }

    pub fn check_writable(&self, name: &str) -> Result<(), Fault> {
        self.folder.write(name, 0, &[])
    }

    /// The file is empty so far, or holds the start of these bytes.
    pub fn write(&mut self, name: &str, kind: Kind, bytes: &[u8]) -> Result<(), Fault> {
        self.kinds.insert(name.into(), kind);
        self.folder.write(name, 0, d64::meant(kind, bytes))
    }

    /// What has been written is lost, and its blocks stay taken.
    pub fn abandon(&mut self, name: &str, blocks: u64) {
        _ = self.folder.create(name);
        self.unclosed.insert(name.into());
        self.lost += blocks.saturating_sub(1);
    }

    pub fn scratch(&mut self, name: &str) -> Result<(), Fault> {
        self.folder.delete(name)?;
        self.kinds.remove(name);
        self.lost += u64::from(self.unclosed.remove(name));
        Ok(())
    }

    pub fn rename(&mut self, old: &str, new: &str) -> Result<(), Fault> {
        self.folder.rename(old, new)?;
        let kind = self.kinds.remove(old);
        self.kinds.extend(kind.map(|kind| (new.into(), kind)));
        Ok(())
    }

    /// Removes the files that were never closed, and frees all lost blocks.
    pub fn validate(&mut self) {
        std::mem::take(&mut self.unclosed).iter().for_each(|name| _ = self.folder.delete(name));
        self.lost = 0;
    }
}
