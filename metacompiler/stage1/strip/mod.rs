//! `--strip`: an image that holds only what the entry word and the vectors reach.
//!
//! Nothing can be moved once it is compiled, since a token in data looks like any other number.
//! So the source is built twice. The first build, on a scaffold board, learns what is reached.
//! The second lays that in the real ROM, beside a packed copy of the kernel routines that it
//! needs, and everything else on the scaffold, which is then thrown away.

mod image;
mod pieces;
mod reach;
mod taken;

use std::collections::BTreeSet;
use std::ops::Range;

use pieces::Pieces;
use reach::{Reached, Unit};
pub use taken::Taken;

use super::faults::Failure;
use super::{Host, Options, Platform, Transcript};
use crate::foundations::asm::Packing;
use crate::foundations::text::Diagnostic;
use crate::stage2::object::Object;
use crate::target::board::{Board, Region, c64};
use crate::target::system::Kernel;

/// Room for the resident code of the longest definition, before better code replaces it.
const WORKING_ROOM: u32 = 1024;
/// The second build may choose other code than the first, and so need a routine more.
const MAX_BUILDS: usize = 6;

/// What a build on the scaffold is to put in the image.
#[derive(Clone, Default)]
pub struct Plan {
    /// The definitions, by their number in the order they were begun.
    pub words: BTreeSet<usize>,
    packing: Packing,
    /// Where their code goes: after the kernel's copy and its table of tokens.
    pub code: Range<u32>,
    pub tokens: u16,
}

pub fn compile(
    platform: Platform,
    options: &Options,
    transcript: &mut Transcript,
) -> Result<Object, Diagnostic> {
    if options.entry.is_none() {
        return Err(Diagnostic::error("a stripped image needs an entry word").help("name one with --entry"));
    }
    let board = platform.board.scaffold(None);
    let kernel = Kernel::turnkey(platform.system, &board)?;
    let pieces = Pieces::of(&kernel);
    let mut first = Host::on_scaffold(
        Platform { board: &board, kernel: &kernel, ..platform },
        platform.board,
        options,
        None,
    )?;
    let built = first.load_and_settle();
    *transcript = std::mem::take(&mut first.transcript);
    built.map_err(|failure| first.conclude(failure))?;
    let reached = first.reach(&pieces, None);
    if let Some(chain) = reached.need_of_interpreter(&first, &pieces) {
        return keep_interpreter(platform, options, transcript, &chain);
    }
    let mut live: BTreeSet<Unit> = reached.units().collect();
    let (size, tokens) = (first.size_of(&reached, &pieces), first.tokens_used(&reached));
    let reasons = reached.reasons(&first, &pieces);
    let reserved = match platform.board.is_c64() {
        true => reserve_top(platform.board, size, options.cartridge),
        false => reserve(platform.board, size, first.scaffold_used()),
    };

    let board = platform.board.scaffold(Some(reserved));
    let whole = Kernel::turnkey(platform.system, &board)?;
    let pieces = Pieces::of(&whole);
    for _ in 0..MAX_BUILDS {
        let plan = plan(&live, &pieces, reserved, tokens);
        if plan.code.is_empty() {
            return Err(first.stripped_too_large(&reached, size, platform.board));
        }
        let kernel = Kernel { assembly: whole.assembly.with_copy(&plan.packing), ..whole.clone() };
        let on_scaffold = Platform { board: &board, kernel: &kernel, ..platform };
        let mut second = Host::on_scaffold(on_scaffold, platform.board, options, Some((&whole, plan)))?;
        match second.load_and_settle() {
            Err(Failure::RomFull { .. }) => {
                return Err(first.stripped_too_large(&reached, size, platform.board));
            }
            built => built.map_err(|failure| second.conclude(failure))?,
        }
        let count = live.len();
        live.extend(second.reach(&pieces, Some(&live)).units());
        if live.len() == count {
            let object = second.stripped_object(platform, &live, &pieces, reasons);
            if object.boot_records().len() as u32 > object.boot_table_room {
                return Err(first.stripped_too_large(&reached, size, platform.board));
            }
            transcript.explanation = options.explain.map(|detail| second.explain(detail, &second.describe()));
            return Ok(object);
        }
    }
    Err(Diagnostic::error("the program reaches other words each time it is built")
        .note("it cannot be stripped"))
}

fn keep_interpreter(
    platform: Platform,
    options: &Options,
    transcript: &mut Transcript,
    chain: &[String],
) -> Result<Object, Diagnostic> {
    let why = format!("`{}`, which needs the dictionary", chain.join("` reaches `"));
    let object = super::compile_whole(platform, options, transcript).map_err(|error| error.note(&why))?;
    let warning = Diagnostic::warning("the interpreter is kept, so nothing is stripped");
    transcript.warnings.push(warning.note(why));
    Ok(object)
}

fn room_for(size: u32) -> u32 {
    size + size / 8 + WORKING_ROOM
}

/// On a C64 the image goes as high as it can, where a cartridge can hold it too.
fn reserve_top(board: &Board, size: u32, cartridge: bool) -> Region {
    let end = Kernel::vectors(board);
    let in_cartridge = end - u32::from(c64::CARTRIDGE_START);
    let most = if cartridge && size < in_cartridge { in_cartridge } else { u32::MAX };
    let size = room_for(size).min(most).min(end - u32::from(board.rom.start));
    Region { start: (end - size) as u16, size }
}

/// Where in the real ROM the image goes: at its start, unless that would cramp the scaffold.
fn reserve(board: &Board, size: u32, scaffold_used: u32) -> Region {
    let wanted = room_for(size);
    let places = board.rom_spans().into_iter().flat_map(|span| {
        let end = span.end().min(Kernel::vectors(board));
        let size = wanted.min(end.saturating_sub(span.start.into()));
        [Region { start: span.start, size }, Region { start: (end - size) as u16, size }]
    });
    let room = |place: Region| board.scaffold(Some(place)).rom_spans().first().map_or(0, |span| span.size);
    let best =
        places.min_by_key(|&place| std::cmp::Reverse((place.size, room(place).min(scaffold_used * 5 / 4))));
    best.unwrap_or(board.rom)
}

fn plan(live: &BTreeSet<Unit>, pieces: &Pieces, reserved: Region, tokens: u16) -> Plan {
    let kept = || {
        live.iter()
            .filter_map(|unit| if let Unit::Piece(index) = unit { Some(pieces.range(*index)) } else { None })
    };
    let tokens = if kept().any(|piece| piece.is_empty()) { tokens } else { 0 };
    let start = u32::from(reserved.start)
        + kept().map(|piece| piece.len() as u32).sum::<u32>()
        + 2 * u32::from(tokens);
    let words = live.iter().filter_map(Unit::placed_word).collect();
    Plan { words, packing: Packing::new(kept(), reserved.start), code: start..reserved.end(), tokens }
}

impl Reached {
    /// How the entry word comes to need the dictionary, if it does.
    fn need_of_interpreter(&self, host: &Host, pieces: &Pieces) -> Option<Vec<String>> {
        const SIGNS: [&str; 7] =
            ["find_name", "search", "compile_comma", "open_definition", "quit", "latest", "latest_xt"];
        let signs = SIGNS.iter().filter_map(|name| pieces.unit_at(host.platform.kernel.symbol(name)?));
        let mut chain = signs.filter_map(|unit| self.path_to(unit)).min_by_key(Vec::len)?;
        chain.retain(|unit| !matches!(unit, Unit::Variable(_)));
        let mut names: Vec<String> =
            chain.into_iter().filter_map(|unit| host.word_of(unit, pieces)).collect();
        names.dedup();
        Some(names)
    }
}
