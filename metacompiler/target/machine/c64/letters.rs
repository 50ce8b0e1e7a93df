//! The simulator's character ROM. It has the C64's characters at their codes, but its letters are those
//! of the font8x8 crate, since Commodore's are not free.

use std::sync::{Arc, LazyLock};

use font8x8::legacy::BASIC_LEGACY;

/// The lines, blocks and suits from code 64 on, each with its top row first.
#[rustfmt::skip]
const GRAPHICS: [u64; 64] = [
    0x000000FFFF000000, 0x081C3E7F7F1C3E00, 0x1818181818181818, 0x000000FFFF000000,
    0x0000FFFF00000000, 0x00FFFF0000000000, 0x00000000FFFF0000, 0x3030303030303030,
    0x0C0C0C0C0C0C0C0C, 0x000000E0F0381818, 0x18181C0F07000000, 0x181838F0E0000000,
    0xC0C0C0C0C0C0FFFF, 0xC0E070381C0E0703, 0x03070E1C3870E0C0, 0xFFFFC0C0C0C0C0C0,
    0xFFFF030303030303, 0x003C7E7E7E7E3C00, 0x0000000000FFFF00, 0x367F7F7F3E1C0800,
    0x6060606060606060, 0x000000070F1C1818, 0xC3E77E3C3C7EE7C3, 0x003C664242663C00,
    0x1818666618183C00, 0x0606060606060606, 0x081C3E7F3E1C0800, 0x181818FFFF181818,
    0xC0C03030C0C03030, 0x1818181818181818, 0x00007F3636363600, 0xFF7F3F1F0F070301,
    0x0000000000000000, 0xF0F0F0F0F0F0F0F0, 0x00000000FFFFFFFF, 0xFF00000000000000,
    0x00000000000000FF, 0xC0C0C0C0C0C0C0C0, 0xCCCC3333CCCC3333, 0x0303030303030303,
    0x00000000CCCC3333, 0xFFFEFCF8F0E0C080, 0x0303030303030303, 0x1818181F1F181818,
    0x000000000F0F0F0F, 0x1818181F1F000000, 0x000000F8F8181818, 0x000000000000FFFF,
    0x0000001F1F181818, 0x181818FFFF000000, 0x000000FFFF181818, 0x181818F8F8181818,
    0xC0C0C0C0C0C0C0C0, 0xE0E0E0E0E0E0E0E0, 0x0707070707070707, 0xFFFF000000000000,
    0xFFFFFF0000000000, 0x0000000000FFFFFF, 0x030303030303FFFF, 0x00000000F0F0F0F0,
    0x0F0F0F0F00000000, 0x181818F8F8000000, 0xF0F0F0F000000000, 0xF0F0F0F00F0F0F0F,
];

/// The set with capitals and graphics, and then the one with both cases. Each ends with its reversed half.
pub static ROM: LazyLock<Arc<[u8; 4096]>> = LazyLock::new(|| {
    Arc::new(std::array::from_fn(|index| {
        let row = shape((index / 8 % 128) as u8, index >= 2048)[index % 8];
        if index & 1024 == 0 { row } else { !row }
    }))
});

fn shape(code: u8, has_both_cases: bool) -> [u8; 8] {
    let letter = |ascii: u8| u64::from_be_bytes(BASIC_LEGACY[usize::from(ascii)].map(u8::reverse_bits));
    let rows = match (code, has_both_cases) {
        (1..=26, true) => letter(code + 0x60),
        (0x1C, _) => 0x1C36307C30307E00,
        (0x1E, _) => 0x183C7E1818181800,
        (0x1F, _) => 0x0010307E7E301000,
        (..0x20, _) => letter(code + 0x40),
        (0x20..=0x3F, _) | (0x41..=0x5A, true) => letter(code),
        (0x5E, true) => 0x3333CCCC3333CCCC,
        (0x5F, true) => 0x3399CC663399CC66,
        (0x69, true) => 0xCC993366CC993366,
        (0x7A, true) => 0x0103066C78702000,
        _ => GRAPHICS[usize::from(code - 0x40)],
    };
    rows.to_be_bytes()
}
