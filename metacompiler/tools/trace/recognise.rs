//! Symbols for an image that has come without them: if it has this Kiln's kernel, the default
//! system's symbols serve for all that is the same, and its own headers name the rest.

use std::collections::BTreeSet;

use crate::stage2::debuginfo::{Kind, Word};
use crate::stage2::image::{Area, Purpose};
use crate::stage2::object::{Chunk, Symbols};
use crate::target::machine::probe::Step;
use crate::target::machine::{Computer, Memory, cell_at};
use crate::target::system::word::{
    HAS_WORDLIST, HEADER_FLAGS, HEADER_NAME, HEADER_XT, NAME_LENGTH, PACKED_OWN, PACKED_SHARED, SHORT_PREFIX,
};

/// Ample for restoring the whole of RAM.
const BOOT_CYCLES: u64 = 2_000_000;
const MOST_SPARE_CALLS: usize = 4;
const END_OF_TABLE: u8 = 0;
/// No dictionary in 64 KiB is longer, so a chain that is must have a loop.
const MOST_HEADERS: usize = 0x4000;

/// `computer` has the image, `own`, and has not run yet. `default` is the default system for its board.
pub fn recognise(mut computer: Computer, default: Symbols, own: Chunk) -> Option<Symbols> {
    if default.image == own {
        return Some(default);
    }
    let Symbols { image, debug: mut info, areas, .. } = default;
    let system: BTreeSet<String> = info.words.iter().map(|word| word.name.clone()).collect();
    let is_same = |address: u16, size: u16| {
        let theirs = address
            .checked_sub(image.address)
            .and_then(|at| image.bytes.get(at.into()..)?.get(..size.into()));
        theirs.is_some() && theirs == computer.memory()[address.into()..].get(..size.into())
    };
    let (mut kernel, forth): (Vec<_>, Vec<_>) = std::mem::take(&mut info.lines)
        .into_iter()
        .partition(|line| info.files[line.place.file].is_assembly());
    // Images differ in their spare routines, and in the few calls of those.
    let usual_end = info.symbol("token_table")?;
    let differing =
        kernel.iter().filter(|line| line.address < usual_end && !is_same(line.address, line.size));
    if differing.count() > MOST_SPARE_CALLS {
        return None;
    }
    kernel.retain(|line| is_same(line.address, line.size));
    info.words.retain(|word| word.size > 0 && is_same(word.address, word.size));
    let is_kept = |at: u16| info.words.iter().any(|word| at.wrapping_sub(word.address) < word.size);
    info.lines = kernel.into_iter().chain(forth.into_iter().filter(|line| is_kept(line.address))).collect();
    info.lines.sort_by_key(|line| line.address);

    let booted = info.symbol("restart")?;
    if computer.run_watched(BOOT_CYCLES, &mut |step: &Step| step.arrival() == Some(booted)).is_some() {
        return None;
    }
    let memory = computer.memory();
    let packed = cell_at(memory, info.symbol("name_index")?);
    let newest = cell_at(memory, info.symbol("latest")?);
    let (mut names, lowest_header) = headers(memory, newest, packed);
    names.extend(packed_headers(memory, packed));
    let boot_table = cell_at(memory, info.symbol("boot_table")?);
    let known: BTreeSet<_> = info.words.iter().map(|word| word.address).collect();
    let starts: BTreeSet<_> = known
        .iter()
        .copied()
        .chain(names.iter().map(|&(xt, _)| xt))
        .chain([lowest_header, boot_table])
        .collect();
    for (address, name) in names.into_iter().rev().filter(|(xt, _)| !known.contains(xt)) {
        let size = starts.range(address..).nth(1).map_or(1, |&next| {
            (next - address).saturating_sub(if next == boot_table { 0 } else { SHORT_PREFIX }).max(1)
        });
        let (data, parts, place) = Default::default();
        info.words.push(Word {
            system: system.contains(&name),
            name,
            kind: Kind::Code,
            address,
            size,
            data,
            parts,
            private: false,
            place,
        });
    }
    let areas = areas_of(&own, &areas, lowest_header, boot_table);
    Some(Symbols { image: own, areas, debug: info, ..default })
}

/// The kernel and the vectors are where the default system has them. The boot table ends where erased ROM begins.
fn areas_of(image: &Chunk, defaults: &[Area], lowest_header: u16, boot_table: u16) -> Vec<Area> {
    let gap = image.bytes.iter().take(lowest_header.saturating_sub(image.address).into());
    let table = gap.skip(boot_table.saturating_sub(image.address).into()).collect::<Vec<_>>();
    let table_size = table.iter().rposition(|&&byte| byte == END_OF_TABLE).map_or(0, |last| last as u32 + 1);
    let first_headers = defaults.iter().find(|area| area.what == Purpose::Headers);
    let moved = |area: &Area| {
        let (start, end) = (area.start, u32::from(area.start) + area.size);
        let (start, end) = match area.what {
            Purpose::Code => (start, boot_table.into()),
            Purpose::BootTable => (boot_table, u32::from(boot_table) + table_size),
            // Data lies between the linked headers and the packed ones, and counts with them here.
            Purpose::Headers if first_headers == Some(area) => (lowest_header.min(start), end),
            _ => (start, end),
        };
        Area { what: area.what.clone(), start, size: end.saturating_sub(start.into()) }
    };
    defaults.iter().map(moved).collect()
}

/// The token and name in each header down to the packed ones, newest first; and the lowest header.
fn headers(memory: &Memory, mut header: u16, packed: u16) -> (Vec<(u16, String)>, u16) {
    let (mut names, mut lowest) = (Vec::new(), packed);
    for _ in 0..MOST_HEADERS {
        if header == 0 || header >= packed {
            break;
        }
        let flags = memory[usize::from(header.wrapping_add(HEADER_FLAGS))];
        let length = u16::from(flags & NAME_LENGTH);
        if length == 0 {
            header = cell_at(memory, header);
            continue;
        }
        let name: Vec<_> =
            (0..length).map(|at| memory[usize::from(header.wrapping_add(HEADER_NAME + at))]).collect();
        names.push((cell_at(memory, header.wrapping_add(HEADER_XT)), String::from_utf8_lossy(&name).into()));
        lowest = lowest.min(header);
        header = header.wrapping_add(HEADER_NAME + length + u16::from(flags & HAS_WORDLIST != 0));
    }
    (names, lowest)
}

/// The token and name in each packed header.
fn packed_headers(memory: &Memory, mut header: u16) -> Vec<(u16, String)> {
    let (mut names, mut name) = (Vec::new(), Vec::new());
    let byte = |address: u16| memory[usize::from(address)];
    while byte(header.wrapping_add(HEADER_NAME)) != 0 && names.len() < MOST_HEADERS {
        let flags = byte(header.wrapping_add(HEADER_FLAGS));
        let own = u16::from((flags & PACKED_OWN) >> 3) + 1;
        name.truncate((flags & PACKED_SHARED).into());
        name.extend((0..own).map(|at| byte(header.wrapping_add(HEADER_NAME + at))));
        names.push((cell_at(memory, header.wrapping_add(HEADER_XT)), String::from_utf8_lossy(&name).into()));
        header = header.wrapping_add(HEADER_NAME - HEADER_FLAGS + own);
    }
    names
}
