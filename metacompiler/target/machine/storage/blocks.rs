//! The block device of the c65 simulator, on a file. docs/formats.md has the file's format.

use std::fs::File;
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::sync::Arc;

use super::dma::Dma;
use super::folder::Fault;
use crate::foundations::text::Diagnostic;

const BLOCK: usize = 1024;

/// The registers, as offsets from the action's.
const STATUS: usize = 1;
const NUMBER: u16 = 2;
const BUFFER: u16 = 4;

const PROBE: u8 = 0;
const READ: u8 = 1;
const WRITE: u8 = 2;
const FAILED: u8 = 0xFF;

#[derive(Clone)]
pub struct BlockFile(Arc<File>);

impl BlockFile {
    pub fn open(path: &Path) -> Result<Self, Diagnostic> {
        let failed = |cause: &dyn std::fmt::Display| {
            Diagnostic::error(format!("cannot keep blocks in {}: {cause}", path.display()))
        };
        if path.metadata().is_ok_and(|found| !found.is_file()) {
            return Err(failed(&"it is not a plain file"));
        }
        let is_writable = !path.metadata().is_ok_and(|found| found.permissions().readonly());
        let file =
            File::options().read(true).write(is_writable).create(is_writable).truncate(false).open(path);
        Ok(Self(Arc::new(file.map_err(|cause| failed(&cause))?)))
    }

    /// Does what has been written to the register at `action`.
    pub(super) fn serve(&self, action: u16, dma: &mut Dma) {
        let status = self.act(action, dma).map_or(FAILED, |()| 0);
        dma.memory[usize::from(action) + STATUS] = status;
    }

    fn act(&self, action: u16, dma: &mut Dma) -> Result<(), Fault> {
        let (mut file, buffer) = (&*self.0, dma.cell(action + BUFFER));
        file.seek(SeekFrom::Start(u64::from(dma.cell(action + NUMBER)) * BLOCK as u64))?;
        match dma.memory[usize::from(action)] {
            PROBE => Ok(()),
            // What lies past the end of the file leaves the buffer as it is.
            READ => {
                let mut bytes = Vec::new();
                file.take(BLOCK as u64).read_to_end(&mut bytes)?;
                dma.store(buffer, &bytes)
            }
            WRITE => Ok(file.write_all(dma.bytes(buffer, BLOCK)?)?),
            _ => Err(Fault::Other),
        }
    }
}
