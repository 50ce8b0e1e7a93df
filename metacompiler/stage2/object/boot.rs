//! The boot table: the records from which the kernel restores RAM at reset.
//!
//! ```text
//! n lo hi byte...   n in 1..=127:   copy n bytes
//! n lo hi byte      n in 129..=255: store one byte n - 128 times
//! 128 lo hi         go on at that address
//! 0                 the end
//! ```

use std::collections::VecDeque;

use super::contents::Chunk;

const LONGEST_RECORD: usize = 127;
const FILL_FLAG: u8 = 0x80;
const HEADER_SIZE: usize = 3;

/// The records of a table, without its end.
#[derive(Clone, PartialEq, Eq)]
pub struct BootTable(Vec<Vec<u8>>);

impl BootTable {
    /// The shortest table that writes these chunks of RAM and nothing else.
    pub fn new(chunks: &[Chunk]) -> Self {
        let mut records = Vec::new();
        for chunk in joined(chunks) {
            let plan = plan(&chunk.bytes);
            let mut at = 0;
            while at < chunk.bytes.len() {
                let Choice { length, fill, .. } = plan[at];
                let (count, address) =
                    (length as u8 | if fill { FILL_FLAG } else { 0 }, chunk.address.wrapping_add(at as u16));
                records.push(
                    [
                        &[count],
                        &address.to_le_bytes()[..],
                        &chunk.bytes[at..at + if fill { 1 } else { length }],
                    ]
                    .concat(),
                );
                at += length;
            }
        }
        Self(records)
    }

    pub fn size(&self) -> u32 {
        self.0.iter().map(|record| record.len() as u32).sum::<u32>() + 1
    }

    pub fn bytes(&self) -> Vec<u8> {
        [self.0.concat(), vec![0]].concat()
    }

    /// Takes as many records as fit in `room`, if any do, and ends them with one that is to lead to the rest.
    pub fn split_off_front(&mut self, room: usize) -> Option<Vec<u8>> {
        let ends = self
            .0
            .iter()
            .scan(HEADER_SIZE, |end, record| Some(*end + record.len()).inspect(|next| *end = *next));
        let count = ends.take_while(|&end| end <= room).count();
        (count > 0).then(|| self.0.drain(..count).flatten().chain([FILL_FLAG, 0, 0]).collect())
    }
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
    // `ends` are the places at which a copy may yet do best to end, the best first.
    let (mut run, mut ends) = (0, VecDeque::new());
    for at in (0..bytes.len()).rev() {
        run = if bytes.get(at + 1) == Some(&bytes[at]) { run + 1 } else { 1 };
        let choice = |length: usize, fill: bool| {
            let rest = plan[at + length];
            let size = rest.size + HEADER_SIZE + if fill { 1 } else { length };
            Choice { size, records: rest.records + 1, fill, length }
        };
        let cost = |end: usize| (plan[end].size + end, plan[end].records);
        while ends.back().is_some_and(|&end| cost(end) >= cost(at + 1)) {
            ends.pop_back();
        }
        ends.push_back(at + 1);
        if ends[0] > at + LONGEST_RECORD {
            ends.pop_front();
        }
        plan[at] = choice(run.min(LONGEST_RECORD), true).min(choice(ends[0] - at, false));
    }
    plan
}
