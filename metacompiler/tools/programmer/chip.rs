//! An image and a chip's name in, the contents of the whole chip out.

use crate::foundations::text::Diagnostic;
use crate::target::board::ERASED;

const LARGEST: u32 = 16 << 20;

/// The families of byte-wide EPROMs, EEPROMs and flash chips.
const FAMILIES: [&str; 4] = ["27", "28", "29", "39"];
/// The number that ends such a chip's name, and its size in KiB.
const SIZES: [(&str, u32); 11] = [
    ("16", 2),
    ("32", 4),
    ("64", 8),
    ("128", 16),
    ("256", 32),
    ("257", 32),
    ("512", 64),
    ("010", 128),
    ("020", 256),
    ("040", 512),
    ("080", 1024),
];

/// The size of a chip such as `AT28C64B`, `SST39SF010A@PLCC32` or `27256`.
fn size_by_name(name: &str) -> Option<u32> {
    let is_letter = |char: char| char.is_ascii_alphabetic();
    let number = name.trim_start_matches(is_letter);
    let rest = FAMILIES.iter().find_map(|family| number.strip_prefix(family))?.trim_start_matches(is_letter);
    let digits = rest.split(|char: char| !char.is_ascii_digit()).next()?;
    SIZES.iter().find(|(ending, _)| *ending == digits).map(|(_, size)| size << 10)
}

/// A size on the command line: `131072` or `128K`.
pub fn parse_size(text: &str) -> Result<u32, &'static str> {
    let (digits, unit) = text.strip_suffix(['k', 'K']).map_or((text, 1), |digits| (digits, 1024));
    let size = digits.parse::<u32>().ok().and_then(|number| number.checked_mul(unit));
    size.filter(|size| size.is_power_of_two() && *size <= LARGEST)
        .ok_or("expected a power of two, such as 32768 or 128K")
}

/// The image is repeated, so that it does not matter how the chip's spare address pins are tied.
/// Each copy ends where the vectors must be. A chip of unknown size is taken to hold one.
pub fn fill(image: &[u8], chip: &str, size: Option<u32>) -> Result<Vec<u8>, Diagnostic> {
    let mut copy = vec![ERASED; image.len().next_power_of_two() - image.len()];
    copy.extend(image);
    match size.or(size_by_name(chip)).map_or(copy.len(), |size| size as usize) {
        size if size >= copy.len() => Ok(copy.repeat(size / copy.len())),
        size => Err(Diagnostic::error(format!(
            "the image has {} bytes, but the {chip} holds {size}",
            image.len()
        ))
        .help("name a larger chip with --chip")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_tells_the_size() {
        let names =
            ["AT28C256", "at28c64b", "SST39SF010A@PLCC32", "W27C512@DIP28", "27128", "M27C1001", "DS1230"];
        let sizes = names.map(|name| size_by_name(name).map(|size| size >> 10));
        assert_eq!(sizes, [Some(32), Some(8), Some(128), Some(64), Some(16), None, None]);
    }

    #[test]
    fn every_copy_of_an_odd_image_ends_on_a_boundary() {
        assert_eq!(fill(&[1, 2, 3], "any", Some(8)).unwrap(), [0xff, 1, 2, 3, 0xff, 1, 2, 3]);
    }
}
