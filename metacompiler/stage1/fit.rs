//! Builds for a C64, where RAM and ROM share one stretch of memory.
//!
//! Nothing can be moved once it is compiled, so the line between them is found by building. The
//! result is the build that leaves most RAM; a stripped image that uses no free RAM takes the first
//! that works.

use std::ops::RangeInclusive;

use super::{Options, Platform, Transcript};
use crate::foundations::text::Diagnostic;
use crate::stage2::object::Object;
use crate::target::board::c64;
use crate::target::system::Kernel;

const PAGE: u16 = 0x100;
/// The pages of RAM that a stripped image may go without.
const CLOSE_ENOUGH: u16 = 4;
/// The kernel alone needs this much of each.
const LEAST_RAM: u16 = 0x0900;
const LEAST_ROM: u16 = 0x2000;

pub fn compile(
    platform: Platform,
    options: &Options,
    transcript: &mut Transcript,
) -> Result<Object, Diagnostic> {
    // The pages at which ROM may still begin.
    let mut pages = (c64::START + LEAST_RAM) / PAGE..=(c64::END - LEAST_ROM) / PAGE;
    let (mut page, mut step) = (platform.board.rom.start / PAGE, 1);
    let mut best = None;
    loop {
        let mut said = Transcript::default();
        let result = build_at(page * PAGE, platform, options, &mut said);
        let (lowest, highest) = (*pages.start(), *pages.end());
        let lacks = |space| result.as_ref().is_err_and(|error| is_full(error, space));
        let (lacks_ram, lacks_rom) = (lacks("RAM"), lacks("ROM"));
        if result.is_ok() || best.is_none() {
            *transcript = said;
        }
        match result {
            Ok(object) if object.stripped => {
                return Ok(widen(object, page..=highest, platform, options, transcript));
            }
            Ok(object) => {
                let spare = object.boot_table_room - object.boot_records().len() as u32;
                let top = highest.min(page + (spare / u32::from(PAGE)) as u16);
                if top == page || best.is_some() {
                    return Ok(object);
                }
                (best, pages, page) = (Some(object), page + 1..=top, top);
            }
            // A definition needs more room while it is compiled than at the end.
            Err(_) if best.is_some() => {
                (page, step) = (page.saturating_sub(step), step * 2);
                if let Some(object) = best.take_if(|_| page < lowest) {
                    return Ok(object);
                }
            }
            Err(error) if lacks_ram || lacks_rom => {
                pages = if lacks_ram { page + 1..=highest } else { lowest..=page - 1 };
                if pages.is_empty() {
                    return Err(all_taken(error, options));
                }
                page = pages.start().midpoint(*pages.end());
            }
            Err(error) => return Err(error),
        }
    }
}

/// A stripped image that was built at the first of these pages, or one with more RAM if it can use that.
fn widen(
    mut best: Object,
    pages: RangeInclusive<u16>,
    platform: Platform,
    options: &Options,
    transcript: &mut Transcript,
) -> Object {
    let limit = best.debug.symbol("dp_limit").map(u32::from);
    let uses_free_ram = limit.is_some_and(|limit| {
        best.ram.iter().any(|chunk| (chunk.address.into()..chunk.end()).contains(&limit))
    });
    let (mut lowest, mut highest) = pages.into_inner();
    while uses_free_ram && highest > lowest + CLOSE_ENOUGH {
        let (page, mut said) = (lowest.midpoint(highest), Transcript::default());
        match build_at(page * PAGE, platform, options, &mut said) {
            Ok(object) if object.stripped => (best, lowest, *transcript) = (object, page, said),
            _ => highest = page,
        }
    }
    best
}

fn build_at(
    split: u16,
    platform: Platform,
    options: &Options,
    transcript: &mut Transcript,
) -> Result<Object, Diagnostic> {
    let board = &platform.board.split_at(split);
    let kernel = &Kernel::assemble(platform.system, board)?;
    super::compile_in_place(Platform { board, kernel, ..platform }, options, transcript)
}

fn all_taken(error: Diagnostic, options: &Options) -> Diagnostic {
    let size = c64::END - c64::START;
    let error = error.note(format!("on the C64, RAM and ROM share {size} bytes, and all are taken"));
    match (options.bare, options.strip) {
        (true, _) => error,
        (false, true) => error
            .help("a stripped build holds the default modules too while it compiles; --bare leaves them out"),
        (false, false) => {
            error.help("--bare leaves out the default modules, and --with adds back those you need")
        }
    }
}

fn is_full(error: &Diagnostic, space: &str) -> bool {
    let text = error.to_string();
    ["is full", "is too full"].iter().any(|how| text.starts_with(&format!("error: {space} {how}")))
}
