//! Gives a computer its storage on the host.

use std::path::Path;

use super::chip::Chip;
use super::computer::Computer;
use super::storage::{BlockFile, Folder, Storage};
use crate::foundations::text::Diagnostic;

impl Computer {
    /// Gives the board a folder for its files. No name and no link leads out of it.
    pub fn attach_files(&mut self, folder: impl AsRef<Path>) -> Result<(), Diagnostic> {
        if let Chip::C64(kernal) = &mut self.bus.devices.console_mut().chip {
            kernal.insert_disk(Folder::open(folder.as_ref())?);
        } else {
            let storage = self.storage("files", "py65mon, c65 and c64")?;
            storage.folder = Some(Folder::open(folder.as_ref())?);
        }
        Ok(())
    }

    /// Gives the board a file for its blocks, which is made if there is none.
    pub fn attach_blocks(&mut self, file: impl AsRef<Path>) -> Result<(), Diagnostic> {
        let storage = self.storage("blocks", "c65 and py65mon")?;
        storage.blocks = Some(BlockFile::open(file.as_ref())?);
        Ok(())
    }

    fn storage(&mut self, what: &str, boards: &str) -> Result<&mut Storage, Diagnostic> {
        let ram = self.bus.ram_spans();
        let console = self.bus.devices.console_mut();
        if !console.device.kind.is_virtual() {
            let error = Diagnostic::error(format!("this board has no device for {what}"));
            return Err(error.note(format!("the boards that have one are {boards}")));
        }
        console.storage.ram = ram;
        Ok(&mut console.storage)
    }
}
