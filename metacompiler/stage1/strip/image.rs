//! A build on the scaffold: setting it up, and taking the stripped image out of it.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Plan;
use super::pieces::{OPTIONAL, Pieces};
use super::reach::{Reached, Unit};
use crate::foundations::asm::Assembly;
use crate::foundations::text::Diagnostic;
use crate::stage1::spaces::Space;
use crate::stage1::{Host, Options, Platform};
use crate::stage2::object::{Chunk, Object};
use crate::stage2::optimizer::{Runtime, Tokens};
use crate::target::board::Board;
use crate::target::system::Kernel;

const LARGEST_SHOWN: usize = 5;

impl<'a> Host<'a> {
    /// With a plan comes the kernel as it was before its copy was added.
    pub(super) fn on_scaffold(
        platform: Platform<'a>,
        real: &Board,
        options: &'a Options,
        plan: Option<(&Kernel, Plan)>,
    ) -> Result<Self, Diagnostic> {
        let mut host = Self::new(platform, options)?;
        // Where the scaffold has ROM, the real board may have a device.
        host.runtime = Runtime::new(real, platform.kernel)?;
        let defaults =
            platform.kernel.assembly.references().iter().filter(|reference| reference.segment == "DATA");
        defaults.for_each(|reference| host.taken.note_default(reference.label));
        if let Some((whole, plan)) = plan {
            host.hooks.attach_also(whole, &mut host.target)?;
            host.target.release(plan.code.start - 2 * u32::from(plan.tokens)..plan.code.end);
            host.tokens = Tokens::all_spare(plan.tokens.into());
            host.spaces.reserve_image(plan.code.clone());
            host.plan = Some(plan);
        }
        Ok(host)
    }

    pub(super) fn scaffold_used(&self) -> u32 {
        u32::from(self.here(Space::Rom)) - u32::from(self.platform.board.rom.start)
    }

    /// The entries of the table of tokens that the reached code uses.
    pub(super) fn tokens_used(&self, reached: &Reached) -> u16 {
        let words = self.extents_by_number();
        let parts = reached.units().filter_map(|unit| match unit {
            Unit::Code(word, part) => words.get(&word)?.entry.parts.get(part)?.1.threaded_calls.as_ref(),
            _ => None,
        });
        let called: BTreeSet<_> = parts.flatten().collect();
        self.tokens.entries().iter().flatten().filter(|xt| called.contains(xt)).count() as u16
    }

    /// The bytes of each word that goes in the image, largest first.
    fn placed_sizes(&self, reached: &Reached) -> Vec<(usize, &str)> {
        let (words, placed) =
            (self.extents_by_number(), reached.units().filter_map(|unit| unit.placed_word()));
        let placed = placed.collect::<BTreeSet<_>>().into_iter().filter_map(|word| words.get(&word));
        let mut sizes: Vec<_> =
            placed.map(|word| ((word.entry.before.rom..word.rom.end).len(), word.entry.title())).collect();
        sizes.sort_by_key(|&(size, _)| std::cmp::Reverse(size));
        sizes
    }

    /// About what the image will take, without its vectors.
    pub(super) fn size_of(&self, reached: &Reached, pieces: &Pieces) -> u32 {
        let kernel = reached
            .units()
            .map(|unit| if let Unit::Piece(index) = unit { pieces.range(index).len() } else { 0 });
        let words = self.placed_sizes(reached).into_iter().map(|(size, _)| size);
        let ram = Object { ram: self.live_ram(reached.units(), pieces), ..self.empty_object() }
            .boot_records()
            .len();
        (kernel.chain(words).sum::<usize>() + ram) as u32 + 2 * u32::from(self.tokens_used(reached))
    }

    pub(super) fn stripped_too_large(&self, reached: &Reached, size: u32, real: &Board) -> Diagnostic {
        let vectors = Kernel::vectors(real);
        let room = real
            .rom_spans()
            .iter()
            .map(|span| span.end().min(vectors).saturating_sub(span.start.into()))
            .max();
        let largest = self
            .placed_sizes(reached)
            .into_iter()
            .take(LARGEST_SHOWN)
            .map(|(size, name)| format!("`{name}` {size}"));
        let error = match size.checked_sub(room.unwrap_or(0)) {
            Some(over @ 1..) => {
                Diagnostic::error(format!("ROM is full by about {over} bytes, even stripped"))
            }
            _ => Diagnostic::error("ROM is too full to compile in, even stripped")
                .note("each definition needs room for its resident code before better code replaces it"),
        };
        error
            .note(format!("the largest words there, in bytes: {}", largest.collect::<Vec<_>>().join(", ")))
            .help("`--optimize size` makes the shortest code for all but the shortest programs")
    }

    /// The bytes to restore at reset.
    fn live_ram(&self, live: impl Iterator<Item = Unit>, pieces: &Pieces) -> Vec<Chunk> {
        let (words, board) = (self.extents_by_number(), self.platform.board);
        let wide = |range: Range<u16>| u32::from(range.start)..u32::from(range.end);
        let mut ranges: Vec<Range<u32>> = live
            .flat_map(|unit| match unit {
                Unit::Variable(index) => vec![wide(pieces.variable(index))],
                Unit::RamData(word) => {
                    words.get(&word).map(|word| wide(word.ram.clone())).into_iter().collect()
                }
                Unit::LooseRam => vec![
                    0..board.zero_page.start.into(),
                    board.zero_page.end()..0x100,
                    self.here(Space::Ram).into()..board.ram.end(),
                ],
                _ => vec![],
            })
            .collect();
        ranges.sort_by_key(|range| range.start);
        ranges.into_iter().flat_map(|range| self.written(range)).collect()
    }

    pub(super) fn stripped_object(
        &mut self,
        real: Platform,
        live: &BTreeSet<Unit>,
        pieces: &Pieces,
        reasons: Vec<(String, Option<String>)>,
    ) -> Object {
        self.use_image(true);
        let (kernel, free) = (self.platform.kernel, self.free(Space::Rom));
        let start = kernel.segment(Assembly::COPY).map_or(0, |copy| copy.start);
        let mut image = Chunk { address: start, bytes: self.target.bytes(start, free.start as u16 - start) };
        let mut patch = |at: u16, value: u16| {
            image.bytes[usize::from(at - start)..][..2].copy_from_slice(&value.to_le_bytes())
        };
        patch(kernel.symbol("turnkey_call").unwrap_or(start) + 1, self.target.cell(self.at.start));
        let dropped: Vec<u16> = OPTIONAL.iter().filter_map(|name| kernel.symbol(name)).collect();
        let in_image = u32::from(start)..free.start;
        for reference in
            kernel.assembly.references().iter().filter(|reference| reference.segment == Assembly::COPY)
        {
            if dropped.contains(&reference.label) && !in_image.contains(&reference.label.into()) {
                patch(reference.at, kernel.symbol("return").unwrap_or(start));
            }
        }
        let vectors = kernel
            .segment("VECTORS")
            .map(|segment| Chunk { address: segment.start, bytes: segment.bytes.clone() });
        let ram = self.live_ram(live.iter().copied(), pieces);
        let mut debug = self.describe();
        debug.keep_only(in_image, real.board.ram.end());
        debug.kept = reasons;
        Object {
            kernel_hash: real.kernel.hash,
            stripped: true,
            rom: [image].into_iter().chain(vectors).collect(),
            ram,
            boot_table: free.start as u16,
            boot_table_room: free.len() as u32,
            debug,
            ..self.empty_object()
        }
    }
}
