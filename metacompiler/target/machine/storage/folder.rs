//! The one folder of the host's that a simulated board can reach.
//!
//! Every name is resolved by `cap_std`, which refuses an absolute path, and a `..` or a link that
//! leads out. Only plain files are opened, so a pipe or a device cannot hold up the simulator.

use std::io::{self, ErrorKind, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;

use cap_std::fs::{Dir, File, Metadata, OpenOptions};
use tempfile::TempDir;

use crate::foundations::text::Diagnostic;

/// Why something could not be done, as far as a board can tell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Missing,
    Exists,
    BadName,
    Full,
    Protected,
    Other,
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Self::Missing,
            ErrorKind::AlreadyExists => Self::Exists,
            // This is how `cap_std` refuses a way out.
            ErrorKind::PermissionDenied if error.raw_os_error().is_none() => Self::BadName,
            ErrorKind::InvalidInput | ErrorKind::InvalidFilename | ErrorKind::IsADirectory => Self::BadName,
            ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => Self::Protected,
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded | ErrorKind::FileTooLarge => Self::Full,
            _ => Self::Other,
        }
    }
}

#[derive(Clone)]
pub struct Folder(Arc<Dir>, Option<Arc<TempDir>>);

impl Folder {
    pub fn open(path: &Path) -> Result<Self, Diagnostic> {
        match Dir::open_ambient_dir(path, cap_std::ambient_authority()) {
            Ok(dir) => Ok(Self(Arc::new(dir), None)),
            Err(cause) => {
                Err(Diagnostic::error(format!("cannot open the folder {}: {cause}", path.display())))
            }
        }
    }

    /// A temporary folder with these files, apart from any whose names the host cannot have.
    pub fn holding(files: &[(String, Vec<u8>)]) -> Result<Self, Diagnostic> {
        let place = TempDir::new()
            .map_err(|cause| Diagnostic::error(format!("cannot make a temporary folder: {cause}")))?;
        let mut folder = Self::open(place.path())?;
        files.iter().for_each(|(name, bytes)| _ = folder.0.write(name, bytes));
        folder.1 = Some(place.into());
        Ok(folder)
    }

    fn plain_file(&self, name: &str) -> Result<Metadata, Fault> {
        Some(self.0.metadata(name)?).filter(Metadata::is_file).ok_or(Fault::BadName)
    }

    /// A file that is marked read-only is kept from all users alike.
    fn changeable(&self, name: &str) -> Result<Metadata, Fault> {
        Some(self.plain_file(name)?).filter(|found| !found.permissions().readonly()).ok_or(Fault::Protected)
    }

    fn changeable_if_any(&self, name: &str) -> Result<Option<Metadata>, Fault> {
        match self.changeable(name) {
            Err(Fault::Missing) => Ok(None),
            found => found.map(Some),
        }
    }

    fn open_to_write(&self, name: &str) -> Result<File, Fault> {
        self.changeable(name)?;
        Ok(self.0.open_with(name, OpenOptions::new().write(true))?)
    }

    pub fn size(&self, name: &str) -> Result<u64, Fault> {
        Ok(self.plain_file(name)?.len())
    }

    pub fn has_folder(&self, name: &str) -> bool {
        self.0.is_dir(name)
    }

    pub fn read(&self, name: &str, position: u64, most: usize) -> Result<Vec<u8>, Fault> {
        self.plain_file(name)?;
        let (mut file, mut bytes) = (self.0.open(name)?, Vec::new());
        file.seek(SeekFrom::Start(position))?;
        file.take(most as u64).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    pub fn write(&self, name: &str, position: u64, bytes: &[u8]) -> Result<(), Fault> {
        let mut file = self.open_to_write(name)?;
        file.seek(SeekFrom::Start(position))?;
        Ok(file.write_all(bytes)?)
    }

    /// Makes a file, or empties it.
    pub fn create(&self, name: &str) -> Result<(), Fault> {
        self.changeable_if_any(name)?;
        Ok(self.0.create(name).map(drop)?)
    }

    pub fn resize(&self, name: &str, size: u64) -> Result<(), Fault> {
        Ok(self.open_to_write(name)?.set_len(size)?)
    }

    pub fn sync(&self, name: &str) -> Result<(), Fault> {
        Ok(self.open_to_write(name)?.sync_all()?)
    }

    pub fn delete(&self, name: &str) -> Result<(), Fault> {
        self.changeable(name)?;
        Ok(self.0.remove_file(name)?)
    }

    pub fn rename(&self, old: &str, new: &str) -> Result<(), Fault> {
        self.changeable(old)?;
        if self.0.symlink_metadata(new).is_ok() {
            return Err(Fault::Exists);
        }
        Ok(self.0.rename(old, &self.0, new)?)
    }

    /// Renames in one step, over any file that is there. A link stays, and its file is replaced.
    pub fn replace(&self, old: &str, new: &str) -> Result<(), Fault> {
        self.sync(old)?;
        let Some(replaced) = self.changeable_if_any(new)? else { return self.rename(old, new) };
        self.0.set_permissions(old, replaced.permissions())?;
        Ok(self.0.rename(old, &self.0, self.0.canonicalize(new)?)?)
    }

    /// All that is directly in the folder and has a name that can be printed, sorted.
    pub fn names(&self) -> Result<Vec<String>, Fault> {
        let entries = self.0.entries()?.flatten();
        let mut names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.retain(|name| !name.contains(char::is_control));
        names.sort();
        Ok(names)
    }
}
