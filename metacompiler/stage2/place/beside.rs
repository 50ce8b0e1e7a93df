//! The frame of an overlay, all of which lies in the free RAM of a board that has an image already.

use std::ops::Range;

use super::free::{Free, Need};
use super::groups::{Member, groups};
use super::headers::Headers;
use super::ram::Ram;
use super::rom::Frame;
use super::shortage::Shortage;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Content, Id, Item, Program, Space};
use crate::stage2::reach::Reach;

impl Frame {
    /// `older` are the image's headers, and `room` is for code, at the start of `ram`.
    pub fn beside(
        (program, reach): (&Program, &Reach),
        (first_new, older): (Id, &Headers),
        (ram, room): (&Range<u32>, u32),
    ) -> Result<Self, Diagnostic> {
        let (mut addresses, mut here) = (reach.outside.clone(), ram.start + room);
        let new = || reach.items(program).filter(|item| !reach.outside.contains_key(&item.id));
        if let Some(item) = new().find(|item| item.position.is_fixed() && item.size() > 0) {
            let error = Diagnostic::error(format!(
                "`{}` has an address of its own, which only a build can give",
                item.name
            ));
            return Err(error.at(program.span(item.place)));
        }
        addresses
            .extend(new().filter(|item| item.content == Content::Heap).map(|heap| (heap.id, ram.end as u16)));
        for space in [Space::Rom, Space::Ram] {
            let is_data = |item: &&Item| {
                item.space() == space
                    && !item.is_code()
                    && !matches!(item.content, Content::Header | Content::Heap)
            };
            for group in groups(program, new().filter(is_data).map(Member::whole).collect(), &reach.ties) {
                let need = Need { highest: u32::MAX, ..group.need() };
                let start = Free::one(here..u32::MAX).take_from(0, need).unwrap_or(here);
                group.settle(start, &mut addresses);
                here = start + group.size;
            }
        }
        let words = program.words.iter().filter(|word| word.code >= first_new);
        let headers = older.followed_by(
            words.filter_map(|word| Some((word.header.as_ref()?, word.token))),
            &mut here,
            &mut addresses,
        );
        if here > ram.end {
            return Err(Diagnostic::error(format!(
                "the board's RAM is too small for this by {} bytes",
                here - ram.end
            ))
            .help("`optimize-size` in the source makes less code"));
        }
        Ok(Self {
            addresses,
            ram: Ram { here, end: ram.end, start: ram.start, ..Ram::default() },
            headers,
            free: Free::one(ram.start..ram.start + room),
            lowest_rom: 0,
            lowest_taken: 0,
            shortage: Shortage::none(Space::Rom),
        })
    }
}
