//! The VIC-II: its registers and memory in, one frame out.
//!
//! The whole frame is drawn with the registers as they are now, so changes in the middle of one do not show.

use super::banks::Banks;
use crate::target::machine::memory::Memory;
use crate::target::machine::picture::Picture;

pub const SPRITES: usize = 0xD000;
pub const CONTROL_1: usize = 0xD011;
pub const CONTROL_2: usize = 0xD016;
pub const LAYOUT: usize = 0xD018;
pub const BORDER: usize = 0xD020;
pub const BACKGROUND: usize = 0xD021;
pub const COLOURS: usize = 0xD800;
pub const BANK: usize = 0xDD00;

/// Each of these has a bit for each sprite.
const SPRITE_FAR_RIGHT: usize = 0xD010;
const SPRITE_ON: usize = 0xD015;
const SPRITE_TALL: usize = 0xD017;
const SPRITE_BEHIND: usize = 0xD01B;
const SPRITE_MULTICOLOUR: usize = 0xD01C;
const SPRITE_WIDE: usize = 0xD01D;
const SPRITE_SHARED_COLOURS: usize = 0xD025;
const SPRITE_COLOURS: usize = 0xD027;

/// The picture with its border, and where in it the 320 by 200 pixels begin.
const SIZE: (usize, usize) = (384, 272);
const ORIGIN: (i32, i32) = (32, 35);
/// The same corner as a sprite counts.
const SPRITE_ORIGIN: (i32, i32) = (24, 50);

/// The measurements that Philip Timmermann has published as Colodore.
const PALETTE: [u32; 16] = [
    0x000000, 0xFFFFFF, 0x813338, 0x75CEC8, 0x8E3C97, 0x56AC4D, 0x2E2C9B, 0xEDF171, 0x8E5029, 0x553800,
    0xC46C71, 0x4A4A4A, 0x7B7B7B, 0xA9FF9F, 0x706DEB, 0xB2B2B2,
];

struct Vic<'a> {
    banks: &'a Banks,
    memory: &'a Memory,
}

pub fn picture(banks: &Banks, memory: &Memory) -> Picture {
    let vic = Vic { banks, memory };
    Picture::of(SIZE, &PALETTE, |x, y| vic.pixel(x as i32 - ORIGIN.0, y as i32 - ORIGIN.1) & 15)
}

impl Vic<'_> {
    fn register(&self, address: usize) -> u8 {
        self.banks.register(address, self.memory)
    }

    fn bit(&self, address: usize, number: usize) -> bool {
        self.register(address) >> number & 1 == 1
    }

    /// A byte of the 16 KiB that it sees. Two of the four banks have the character ROM in them.
    fn fetch(&self, offset: usize) -> u8 {
        let address = usize::from(!self.register(BANK) & 3) << 14 | offset;
        match address & 0x7000 {
            0x1000 => self.banks.characters[address & 0xFFF],
            _ => self.banks.ram(address, self.memory),
        }
    }

    fn screen(&self, offset: usize) -> u8 {
        self.fetch(usize::from(self.register(LAYOUT) >> 4) << 10 | offset)
    }

    fn pixel(&self, x: i32, y: i32) -> u8 {
        let columns = if self.bit(CONTROL_2, 3) { 0..320 } else { 7..311 };
        let rows = if self.bit(CONTROL_1, 3) { 0..200 } else { 4..196 };
        if !(columns.contains(&x) && rows.contains(&y) && self.bit(CONTROL_1, 4)) {
            return self.register(BORDER);
        }
        let scroll = |control| i32::from(self.register(control) & 7);
        let (colour, is_in_front) = match (x - scroll(CONTROL_2), y + 3 - scroll(CONTROL_1)) {
            (x @ 0..320, y @ 0..200) => self.graphics(x as usize, y as usize),
            _ => (self.register(BACKGROUND), false),
        };
        let sprite = (0..8).find_map(|number| Some((number, self.sprite(number, x, y)?)));
        sprite
            .filter(|&(number, _)| !(is_in_front && self.bit(SPRITE_BEHIND, number)))
            .map_or(colour, |(_, own)| own)
    }

    /// The colour of the text or the bitmap, and whether it counts as foreground.
    fn graphics(&self, x: usize, y: usize) -> (u8, bool) {
        let (block, layout) = (y / 8 * 40 + x / 8, usize::from(self.register(LAYOUT)));
        let (code, own) = (self.screen(block), self.register(COLOURS + block) & 15);
        let [is_bitmap, is_extended] = [5, 6].map(|number| self.bit(CONTROL_1, number));
        let is_multicolour = self.bit(CONTROL_2, 4);
        let byte = self.fetch(match is_bitmap {
            true => (layout & 8) << 10 | block << 3 | y & 7,
            false => {
                (layout & 14) << 10 | usize::from(if is_extended { code & 0x3F } else { code }) << 3 | y & 7
            }
        });
        let (is_set, pair) = (byte << (x % 8) >= 0x80, byte << (x & 6) >> 6);
        let background = |number: u8| self.register(BACKGROUND + usize::from(number));
        match (is_bitmap, is_multicolour) {
            (true, _) | (_, true) if is_extended => (0, is_set),
            (true, true) => ([background(0), code >> 4, code, own][usize::from(pair)], pair >= 2),
            (true, false) => (if is_set { code >> 4 } else { code }, is_set),
            (false, true) if own >= 8 => (if pair == 3 { own & 7 } else { background(pair) }, pair >= 2),
            (false, _) if is_set => (own, true),
            (false, _) => (background(if is_extended { code >> 6 } else { 0 }), false),
        }
    }

    /// Its colour at a pixel, unless it is clear there.
    fn sprite(&self, number: usize, x: i32, y: i32) -> Option<u8> {
        let has = |register| self.bit(register, number);
        let [left, top] = [0, 1].map(|half| i32::from(self.register(SPRITES + 2 * number + half)));
        let within = |distance: i32, is_doubled: bool, size| {
            usize::try_from(distance >> u8::from(is_doubled))
                .ok()
                .filter(|&within| has(SPRITE_ON) && within < size)
        };
        let x = within(
            x + SPRITE_ORIGIN.0 - left - 256 * i32::from(has(SPRITE_FAR_RIGHT)),
            has(SPRITE_WIDE),
            24,
        )?;
        let y = within(y + SPRITE_ORIGIN.1 - top, has(SPRITE_TALL), 21)?;
        let byte = self.fetch(usize::from(self.screen(0x3F8 + number)) * 64 + y * 3 + x / 8);
        let pair = if has(SPRITE_MULTICOLOUR) { byte << (x & 6) >> 6 } else { (byte << (x % 8) >> 7) * 2 };
        match pair {
            0 => None,
            2 => Some(self.register(SPRITE_COLOURS + number)),
            _ => Some(self.register(SPRITE_SHARED_COLOURS + usize::from(pair / 2))),
        }
    }
}
