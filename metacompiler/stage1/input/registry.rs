//! Every file that a build has read, so that a place can be a few numbers.

use std::collections::HashMap;
use std::io::Read;
use std::path::Path;
use std::sync::Arc;

use sha2::{Digest, Sha256};

use crate::foundations::text::{Diagnostic, Source, Span};
use crate::stage1::program::{File, Place};

/// Over a whole build, counting each INCLUDE and REQUIRE. They cost the host time but the CPU few cycles.
const MAX_READS: usize = 10_000;
const MAX_BYTES_READ: usize = 256 << 20;
const MAX_BINARY: u64 = 0xffff;

#[derive(Clone, Default)]
pub struct Registry {
    pub files: Vec<File>,
    /// By the address of a source that `files` holds.
    indices: HashMap<usize, u32>,
    reads: usize,
    bytes_read: usize,
}

impl Registry {
    /// The number of a file, which is added unless it is there.
    pub fn add(&mut self, source: &Arc<Source>, system: bool) -> u32 {
        self.add_file(File { source: source.clone(), system, sha256: source.sha256() })
    }

    fn add_file(&mut self, file: File) -> u32 {
        let key = Arc::as_ptr(&file.source).addr();
        let is_same = |other: &File| {
            (other.sha256, other.system, other.source.name())
                == (file.sha256, file.system, file.source.name())
        };
        let known =
            self.indices.get(&key).copied().or_else(|| Some(self.files.iter().position(is_same)? as u32));
        known.unwrap_or_else(|| {
            self.indices.insert(key, self.files.len() as u32);
            self.files.push(file);
            self.files.len() as u32 - 1
        })
    }

    pub fn place(&mut self, span: &Span, system: bool) -> Place {
        Place {
            file: self.add(span.source(), system),
            start: span.bytes().start as u32,
            end: span.bytes().end as u32,
        }
    }

    pub fn span(&self, place: Option<Place>) -> Option<Span> {
        place?.span(&self.files)
    }

    pub fn count_read(&mut self, bytes: usize) -> Result<(), Diagnostic> {
        (self.reads, self.bytes_read) = (self.reads + 1, self.bytes_read + bytes);
        let limit = if self.reads > MAX_READS {
            format!("{MAX_READS} files")
        } else if self.bytes_read > MAX_BYTES_READ {
            format!("{} MiB of source", MAX_BYTES_READ >> 20)
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(format!("a build may read at most {limit}"))
            .note("a file counts each time that it is included or required"))
    }

    /// The bytes of a file that is not source.
    pub fn read_binary(&mut self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        let name = path.display().to_string();
        let failed = |cause: &dyn std::fmt::Display| Diagnostic::unreadable(&name, cause);
        // A pipe would give its bytes to the first reading alone.
        if !path.metadata().map_err(|cause| failed(&cause))?.is_file() {
            return Err(failed(&"it is not an ordinary file"));
        }
        let mut bytes = Vec::new();
        let read =
            std::fs::File::open(path).and_then(|file| file.take(MAX_BINARY + 1).read_to_end(&mut bytes));
        if read.map_err(|cause| failed(&cause))? as u64 > MAX_BINARY {
            return Err(Diagnostic::error(format!(
                "{name} is larger than the 64 KiB that the CPU can address"
            )));
        }
        self.count_read(bytes.len())?;
        self.add_file(File {
            source: Source::new(name, ""),
            system: false,
            sha256: Sha256::digest(&bytes).into(),
        });
        Ok(bytes)
    }
}
