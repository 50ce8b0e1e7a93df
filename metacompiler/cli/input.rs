//! Reads the files that are not text.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::foundations::text::Diagnostic;

/// Reads an image or an object. A file far larger than either is refused without being read to its end.
pub fn read_binary(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    const MAX_SIZE: u64 = 16 << 20;
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_SIZE + 1).read_to_end(&mut bytes))
        .map_err(|cause| Diagnostic::unreadable(path.display(), cause))?;
    if bytes.len() as u64 > MAX_SIZE {
        let name = path.display();
        return Err(Diagnostic::error(format!(
            "{name} is far larger than the 64 KiB that a 6502 can address"
        )));
    }
    Ok(bytes)
}
