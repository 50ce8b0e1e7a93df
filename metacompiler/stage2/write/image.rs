//! Lays each piece in the ROM. Every byte is checked to lie in usable ROM and to be laid once.

use std::collections::BTreeSet;

use sha2::{Digest, Sha256};

use super::describe::describe;
use super::explain::{Explain, explain};
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Content, Id, Item, Space};
use crate::stage2::depths::{self, Depths};
use crate::stage2::image::{Area, Image, Purpose};
use crate::stage2::layout::{Layout, Setting};
use crate::stage2::object::{Chunk, Symbols};
use crate::stage2::overlay::Standing;
use crate::target::board::{ERASED, Mark, Region};

#[derive(Debug)]
pub struct Linked {
    pub image: Image,
    pub symbols: Symbols,
    /// What was given up for want of room.
    pub remark: Option<String>,
    /// The report that `--explain` asked for.
    pub explanation: Option<String>,
    /// The definitions that must check the stacks.
    pub unsure: BTreeSet<Id>,
    pub standing: Standing,
}

pub fn write(layout: &Layout, demoted: &BTreeSet<Id>, detail: Option<Explain>) -> Result<Linked, Diagnostic> {
    let Setting { board, frame, .. } = layout.setting;
    check_all_is_placed(layout)?;
    let (mut pieces, mut memory) = (pieces(layout), vec![ERASED; 0x1_0000]);
    for (_, Chunk { address, bytes }) in &pieces {
        memory[usize::from(*address)..].iter_mut().zip(bytes).for_each(|(old, new)| *old = *new);
    }
    let Depths { stacks, limits, unsure } = depths::measure(layout, &memory);
    limits.into_iter().for_each(|(address, limit)| memory[usize::from(address)] = limit);
    let mut debug = describe(layout);
    debug.constants.extend(stacks.constants());
    pieces.retain(|(_, chunk)| !chunk.bytes.is_empty() && layout.is_in_rom(chunk.address));
    pieces.sort_by_key(|(_, chunk)| chunk.address);
    let areas = areas(layout, pieces)?;
    let taken: Vec<Region> = areas.iter().map(|area| Region { start: area.start, size: area.size }).collect();
    let gaps = board.rom_spans().into_iter().flat_map(|span| {
        span.without(&Vec::from_iter(taken.iter().copied().filter(|&area| span.encloses(area))))
    });
    if let Some(gap) = gaps.max_by_key(|gap| gap.size).filter(|_| !board.is_loaded()) {
        Mark::write(board, gap, &mut memory);
    }
    // Only what is used is loaded.
    let start = areas.first().filter(|_| board.is_loaded()).map_or(board.rom.start, |area| area.start);
    let ram_free = layout.heap_end - frame.ram.here - frame.ram.heap;
    let ram: u32 = if board.is_loaded() {
        layout.rom_start
    } else {
        board.ram_spans().iter().map(|span| span.size).sum()
    };
    let image = Image {
        start,
        bytes: memory[start.into()..board.rom.end() as usize].into(),
        rom_used: areas.iter().map(|area| area.size).sum(),
        rom_free: layout.rom_free,
        ram_used: ram.saturating_sub(ram_free + frame.ram.elsewhere),
        ram_free,
        areas,
    };
    let symbols = Symbols {
        board: board.name.clone(),
        cpu: board.cpu,
        image: Chunk { address: start, bytes: image.bytes.clone() },
        image_sha256: Sha256::digest(&image.bytes).into(),
        areas: image.areas.clone(),
        debug,
    };
    let explanation = detail.map(|detail| explain(layout, demoted, detail, (&symbols.debug, &memory)));
    Ok(Linked { image, symbols, remark: None, explanation, unsure, standing: Standing::of(layout, memory) })
}

fn fault(what: String) -> Diagnostic {
    Diagnostic::error(format!("the linker has a fault; please report it: {what}"))
}

/// Nothing that is kept may refer to what has no address.
fn check_all_is_placed(layout: &Layout) -> Result<(), Diagnostic> {
    let program = layout.setting.program;
    let kept = layout.selection.keepers.keys().filter_map(|&id| program.item(id));
    let lost = kept
        .filter(|item| item.content != Content::Header)
        .find(|item| !layout.addresses.contains_key(&item.id));
    lost.map_or(Ok(()), |item| Err(fault(format!("`{}` is needed, but has no place", item.name))))
}

fn pieces(layout: &Layout) -> Vec<(Purpose, Chunk)> {
    let Setting { program, reach, .. } = layout.setting;
    let purpose = |item: &Item| match item.content {
        Content::Routine if item.position.is_fixed() => Purpose::Vectors,
        Content::Routine => Purpose::Kernel,
        Content::Definition => Purpose::Code,
        Content::Block(_) if !item.system => Purpose::Brought(item.name.clone()),
        _ => Purpose::Data,
    };
    let code = layout.selection.choices.iter().map(|choice| (purpose(choice.item), layout.render(choice)));
    let data = reach.items(program).filter(|item| !item.is_code() && item.content != Content::Header);
    let data = data.filter(|item| item.space() == Space::Rom || item.position.is_fixed());
    let data = data.map(|item| {
        (purpose(item), Chunk { address: layout.address(item.id.at(0)), bytes: item.bytes.clone() })
    });
    let headers = layout.headers().map(|chunk| (Purpose::Headers, chunk));
    code.chain(data)
        .chain(headers)
        .chain(layout.boot.iter().map(|chunk| (Purpose::BootTable, chunk.clone())))
        .collect()
}

/// `pieces` ascend by address.
fn areas(layout: &Layout, pieces: Vec<(Purpose, Chunk)>) -> Result<Vec<Area>, Diagnostic> {
    let (board, mut areas) = (layout.setting.board, Vec::<Area>::new());
    let spans = board.split_at(layout.rom_start as u16).rom_spans();
    for (what, chunk) in pieces {
        let region = Region { start: chunk.address, size: chunk.bytes.len() as u32 };
        let end = areas.last().map_or(0, |last| u32::from(last.start) + last.size);
        if end > region.start.into() || !spans.iter().any(|span| span.encloses(region)) {
            return Err(fault(format!("{} at {region} does not lie in free ROM", what.name())));
        }
        match areas.last_mut().filter(|last| last.what == what && end == u32::from(region.start)) {
            Some(last) => last.size += region.size,
            None => areas.push(Area { what, start: region.start, size: region.size }),
        }
    }
    Ok(areas)
}
