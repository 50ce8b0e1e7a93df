//! The headers of an image: the packed table of the system's, as high as it can go, and below it
//! the linked ones, newest lowest. kernel/word.inc has the layout.

use std::collections::BTreeMap;

use super::free::{Free, Need};
use super::packed::Table;
use super::shortage::Shortage;
use crate::stage1::program::{Address, Header, Id, Program};
use crate::target::system::word::*;

/// Bytes for the ROM, and the token that goes at each of some offsets.
#[derive(Clone, Debug)]
pub struct Run {
    pub start: u16,
    pub bytes: Vec<u8>,
    pub tokens: Vec<(usize, Address)>,
}

#[derive(Clone, Debug, Default)]
pub struct Headers {
    pub runs: Vec<Run>,
    /// What the kernel's `name_index`, its buckets and `latest` are to hold.
    pub index: Vec<u16>,
    pub buckets: Vec<u16>,
    pub latest: u16,
}

impl Headers {
    /// Newer ones, laid upwards from `here` as the board itself lays them.
    pub fn followed_by<'a>(
        &self,
        newer: impl Iterator<Item = (&'a Header, Address)>,
        here: &mut u32,
        addresses: &mut BTreeMap<Id, u16>,
    ) -> Self {
        let mut all = self.clone();
        for (header, token) in newer {
            let (start, bucket) = (*here as u16, usize::from(bucket_of(&header.name)) % all.buckets.len());
            let bytes = [&linked(header, all.buckets[bucket])[..], &all.latest.to_le_bytes(), &[0]].concat();
            (all.buckets[bucket], all.latest, *here) = (start, start, *here + bytes.len() as u32);
            addresses.insert(header.item, start);
            all.runs.push(Run { start, bytes, tokens: vec![(HEADER_XT.into(), token)] });
        }
        all
    }
}

/// The headers that have yet to be given a place.
pub struct Pending<'a> {
    headers: Vec<(&'a Header, Address)>,
    table: Table,
    placed: Headers,
    /// The lowest address of the table.
    limit: u32,
}

impl<'a> Pending<'a> {
    /// With `pack`, the headers from before the user's first word go in the table.
    pub fn new(program: &'a Program, pack: bool) -> Self {
        let public = |words: &'a [crate::stage1::program::Word]| {
            words.iter().filter_map(|word| Some((word.header.as_ref()?, word.token)))
        };
        let early = program.words.iter().take_while(|word| pack && word.system).count();
        let table = Table::of(&public(&program.words[..early]).map(|(header, _)| header).collect::<Vec<_>>());
        let buckets =
            vec![0; program.symbol("BUCKETS").map_or(1, |count| count.offset.clamp(1, 0x100).into())];
        Self {
            headers: public(&program.words).collect(),
            table,
            placed: Headers { buckets, ..Headers::default() },
            limit: 0xffff,
        }
    }

    pub fn place_table(
        &mut self,
        free: &mut Free,
        addresses: &mut BTreeMap<Id, u16>,
        shortage: &mut Shortage,
    ) {
        let (table, size) = (&self.table, self.table.bytes.len() as u32);
        let Some(start) = free.take_highest(Need::of(size)) else {
            return shortage.add("the system's headers", size);
        };
        let nt = |offset: usize| (start as u16).wrapping_add(offset as u16).wrapping_sub(HEADER_FLAGS);
        addresses
            .extend(table.places.iter().map(|&(index, offset)| (self.headers[index].0.item, nt(offset))));
        let tokens =
            table.places.iter().map(|&(index, offset)| (offset + 1, self.headers[index].1)).collect();
        self.placed.runs.push(Run { start: start as u16, bytes: table.bytes.clone(), tokens });
        self.placed.index = table.groups.iter().map(|&offset| nt(offset)).collect();
        self.placed.latest = if table.places.is_empty() { 0 } else { nt(0) };
        self.limit = start;
    }

    pub fn place_linked(
        mut self,
        free: &mut Free,
        addresses: &mut BTreeMap<Id, u16>,
        shortage: &mut Shortage,
    ) -> Headers {
        let is_packed =
            |index: &usize| self.table.places.binary_search_by_key(index, |place| place.0).is_ok();
        for (header, token) in
            (0..self.headers.len()).filter(|index| !is_packed(index)).map(|index| self.headers[index])
        {
            let (older, buckets) = (self.placed.latest, &mut self.placed.buckets);
            let bucket = usize::from(bucket_of(&header.name)) % buckets.len();
            let mut bytes = linked(header, buckets[bucket]);
            let below =
                u32::from(older).checked_sub(bytes.len() as u32).filter(|_| self.placed.runs.len() > 1);
            let start =
                below.and_then(|start| free.take_at(start, Need::of(bytes.len() as u32))).or_else(|| {
                    bytes.extend(older.to_le_bytes().into_iter().chain([0]));
                    free.take_highest(Need {
                        highest: self.limit.saturating_sub(bytes.len() as u32),
                        ..Need::of(bytes.len() as u32)
                    })
                });
            let Some(start) = start.map(|start| start as u16) else {
                shortage.add("a header", bytes.len() as u32 - u32::from(HOP_SIZE));
                continue;
            };
            (buckets[bucket], self.placed.latest) = (start, start);
            addresses.insert(header.item, start);
            self.placed.runs.push(Run { start, bytes, tokens: vec![(HEADER_XT.into(), token)] });
        }
        self.placed
    }
}

fn linked(header: &Header, link: u16) -> Vec<u8> {
    let wordlist = Some(header.wordlist).filter(|&wordlist| wordlist != FORTH_WORDLIST);
    let flags = header.flags | header.name.len() as u8 | if wordlist.is_some() { HAS_WORDLIST } else { 0 };
    [&link.to_le_bytes()[..], &[flags, 0, 0], &header.name, wordlist.as_slice()].concat()
}
