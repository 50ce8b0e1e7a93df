//! The boot table: the records from which the kernel restores RAM at reset.
//!
//! ```text
//! n lo hi byte...   n in 1..=127:   copy n bytes
//! n lo hi byte      n in 129..=255: store one byte n - 128 times
//! 0                 the end
//! ```

use super::{Chunk, Object};

const LONGEST_RECORD: usize = 127;
const FILL_FLAG: u8 = 0x80;
const HEADER_SIZE: usize = 3;

impl Object {
    pub fn boot_records(&self) -> Vec<u8> {
        boot_records(&self.ram)
    }
}

/// The shortest boot table that writes these chunks of RAM and nothing else.
pub fn boot_records(chunks: &[Chunk]) -> Vec<u8> {
    let mut table = Vec::new();
    for chunk in joined(chunks) {
        let plan = plan(&chunk.bytes);
        let mut at = 0;
        while at < chunk.bytes.len() {
            let Choice { length, fill, .. } = plan[at];
            table.push(length as u8 | if fill { FILL_FLAG } else { 0 });
            table.extend(chunk.address.wrapping_add(at as u16).to_le_bytes());
            table.extend(&chunk.bytes[at..at + if fill { 1 } else { length }]);
            at += length;
        }
    }
    table.push(0);
    table
}

/// The chunks, with those that follow on from one another made one.
fn joined(chunks: &[Chunk]) -> Vec<Chunk> {
    let mut joined: Vec<Chunk> = Vec::new();
    for chunk in chunks {
        match joined.last_mut() {
            Some(last) if last.end() == u32::from(chunk.address) => last.bytes.extend(&chunk.bytes),
            _ => joined.push(chunk.clone()),
        }
    }
    joined
}

/// The best record to start with at some offset. Smaller is better: room counts first, then
/// records, since each costs about 70 cycles, and a fill must save one or the other.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Choice {
    /// The size and the number of the records from here to the end.
    size: usize,
    records: usize,
    fill: bool,
    length: usize,
}

/// The best choice at each offset, found from the end backwards.
fn plan(bytes: &[u8]) -> Vec<Choice> {
    let mut plan = vec![Choice::default(); bytes.len() + 1];
    let mut run = 0;
    for at in (0..bytes.len()).rev() {
        run = if bytes.get(at + 1) == Some(&bytes[at]) { run + 1 } else { 1 };
        let choice = |length: usize, fill: bool| {
            let rest = plan[at + length];
            let size = rest.size + HEADER_SIZE + if fill { 1 } else { length };
            Choice { size, records: rest.records + 1, fill, length }
        };
        let copies = (1..=LONGEST_RECORD.min(bytes.len() - at)).map(|length| choice(length, false));
        plan[at] = copies.fold(choice(run.min(LONGEST_RECORD), true), Choice::min);
    }
    plan
}
