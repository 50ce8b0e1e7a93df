//! The options that give a simulated board its storage.

use std::path::PathBuf;

use crate::foundations::text::Diagnostic;
use crate::target::machine::Computer;

#[derive(clap::Args)]
pub struct Storage {
    /// Keep the board's files in this folder, which no name or link can lead out of
    #[arg(long = "files", id = "file_folder", value_name = "DIR")]
    files: Option<PathBuf>,

    /// Keep the board's blocks in this file, as c65 does with -b; it is made if there is none
    #[arg(long, value_name = "FILE")]
    blocks: Option<PathBuf>,
}

impl Storage {
    /// What the default system needs besides, to use this storage.
    pub fn modules(&self) -> Vec<String> {
        let wanted = [(&self.files, "file"), (&self.blocks, "block")];
        wanted.into_iter().filter(|(path, _)| path.is_some()).map(|(_, module)| module.into()).collect()
    }

    pub fn attach(&self, computer: &mut Computer) -> Result<(), Diagnostic> {
        self.files.iter().try_for_each(|folder| computer.attach_files(folder))?;
        self.blocks.iter().try_for_each(|file| computer.attach_blocks(file))
    }
}
