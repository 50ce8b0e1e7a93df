//! The map: what lies where in ROM and RAM, and how much each source file takes.

use std::fmt::Write;

use super::printable;
use crate::stage2::debuginfo::{DebugInfo, Kind, Word};
use crate::stage2::image::Image;
use crate::stage2::object::Symbols;
use crate::target::board::Region;

pub fn map(image: &Image, symbols: &Symbols) -> String {
    let mut text = format!("Board    {}\nSHA-256  {}\n", symbols.board, image.sha256_hex());
    let _ = writeln!(text, "ROM      {} bytes used, {} free", image.rom_used, image.rom_free);
    let _ = writeln!(text, "RAM      {} bytes used, {} free", image.ram_used, image.ram_free);
    text += "\nROM\n  addresses    bytes  contents\n";
    for area in &symbols.areas {
        let _ = writeln!(
            text,
            "  {}  {:5}  {}",
            Region { start: area.start, size: area.size },
            area.size,
            printable(area.what.name())
        );
    }
    text + &files(&symbols.debug) + &words(&symbols.debug) + &variables(&symbols.debug)
}

fn files(info: &DebugInfo) -> String {
    let mut text = "\nForth files\n  words   code   data  file\n".to_owned();
    for (index, file) in info.files.iter().enumerate() {
        let is_own =
            |word: &&Word| word.kind != Kind::Kernel && word.place.is_some_and(|at| at.file == index);
        let words: Vec<_> = info.words.iter().filter(is_own).collect();
        let code: u32 = words.iter().map(|word| u32::from(word.size)).sum();
        let data: u32 = words.iter().filter_map(|word| word.data).map(|(_, size)| u32::from(size)).sum();
        if !words.is_empty() {
            let _ = writeln!(text, "  {:5}  {code:5}  {data:5}  {}", words.len(), printable(&file.name));
        }
    }
    text
}

fn words(info: &DebugInfo) -> String {
    let mut text = format!("\nWords\n  code   bytes  data   bytes  {:24}  {:20}  source\n", "kind", "name");
    let mut words: Vec<_> = info.words.iter().collect();
    words.sort_by_key(|word| word.address);
    for word in words {
        let data = word.data.map(|(address, size)| format!("${address:04X}  {size:5}")).unwrap_or_default();
        let place = word.place.map(|place| format!("{}:{}", info.files[place.file].name, place.line));
        let row = format!(
            "  ${:04X}  {:5}  {data:12}  {:24}  {:20}  {}",
            word.address,
            word.size,
            word.description(),
            word.name,
            place.unwrap_or_default()
        );
        let _ = writeln!(text, "{}", printable(row.trim_end()));
    }
    text
}

fn variables(info: &DebugInfo) -> String {
    let mut text = "\nKernel variables\n  at     bytes  name\n".to_owned();
    for label in info.labels.iter().filter(|label| label.size > 0) {
        let _ = writeln!(text, "  ${:04X}  {:5}  {}", label.address, label.size, label.name);
    }
    text
}
