//! The difference between two builds: in bytes, by module and by word.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::fmt::{self, Display};

use serde::Serialize;

use super::listing::instructions;
use super::sizes::WordSize;
use super::{Specimen, put};

#[derive(Serialize)]
pub struct Diff {
    old: Side,
    new: Side,
    differing_bytes: usize,
    modules: Vec<Change>,
    words: Vec<Change>,
}

#[derive(Serialize)]
struct Side {
    image: String,
    rom_used: u32,
}

#[derive(Serialize)]
struct Change {
    name: String,
    change: &'static str,
    /// Old, then new.
    rom: [u32; 2],
    ram: [u32; 2],
    source: Option<String>,
}

/// A word or a module in one build.
struct Item {
    rom: u32,
    ram: u32,
    source: Option<String>,
    /// In a form that does not depend on where it lies.
    contents: Vec<String>,
}

/// By name, and by how many of that name came before.
type Items = BTreeMap<(String, usize), Item>;

pub fn diff(old: &Specimen, new: &Specimen) -> Diff {
    let side = |specimen: &Specimen| Side { image: specimen.name.clone(), rom_used: specimen.rom_used() };
    Diff {
        old: side(old),
        new: side(new),
        differing_bytes: old.memory.iter().zip(new.memory.iter()).filter(|(old, new)| old != new).count(),
        modules: changes(&modules(old), &modules(new)),
        words: changes(&words(old), &words(new)),
    }
}

fn modules(specimen: &Specimen) -> Items {
    let modules = specimen.modules().into_iter();
    modules
        .map(|it| ((it.name, 0), Item { rom: it.rom, ram: it.ram, source: None, contents: Vec::new() }))
        .collect()
}

fn words(specimen: &Specimen) -> Items {
    let (disassembler, mut seen) = (specimen.disassembler(), HashMap::new());
    let item = |word| {
        let WordSize { name, rom, ram, source, .. } = specimen.size_of(word);
        let code = instructions(specimen, &disassembler, word).into_iter().map(|(_, text, _)| text);
        let table = word.data.filter(|data| specimen.is_in_rom(data.0));
        let table = table.and_then(|(start, size)| specimen.memory[start.into()..].get(..size.into()));
        let count: &mut usize = seen.entry(name.clone()).or_default();
        *count += 1;
        let contents = code.chain(table.map(crate::stage2::outputs::hexadecimal)).collect();
        ((name, *count), Item { rom, ram, source, contents })
    };
    specimen.info().words.iter().map(item).collect()
}

/// The greatest first.
fn changes(old: &Items, new: &Items) -> Vec<Change> {
    let change = |key: &(String, usize)| {
        let sides = [old.get(key), new.get(key)];
        let change = match sides {
            [None, _] => "added",
            [_, None] => "removed",
            [Some(old), Some(new)] if (old.rom, old.ram) != (new.rom, new.ram) => "resized",
            [Some(old), Some(new)] if old.contents != new.contents => "changed",
            _ => return None,
        };
        let sizes = |size: fn(&Item) -> u32| sides.map(|side| side.map_or(0, size));
        let source = sides[1].or(sides[0])?.source.clone();
        Some(Change {
            name: key.0.clone(),
            change,
            rom: sizes(|item| item.rom),
            ram: sizes(|item| item.ram),
            source,
        })
    };
    let keys: BTreeSet<_> = old.keys().chain(new.keys()).collect();
    let mut changes: Vec<_> = keys.into_iter().filter_map(change).collect();
    changes.sort_by_key(|change| Reverse(growth(change.rom).abs()));
    changes
}

fn growth([old, new]: [u32; 2]) -> i64 {
    i64::from(new) - i64::from(old)
}

impl Display for Diff {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (old, new) = (&self.old, &self.new);
        if self.differing_bytes == 0 && self.words.is_empty() {
            return put(f, format!("{} and {} are the same", old.image, new.image));
        }
        let total = growth([old.rom_used, new.rom_used]);
        put(f, format!("from {} to {}: {} bytes differ", old.image, new.image, self.differing_bytes))?;
        writeln!(f, "ROM used: {} to {} ({total:+})", old.rom_used, new.rom_used)?;
        for (title, changes) in [("module", &self.modules), ("word", &self.words)] {
            if !changes.is_empty() {
                writeln!(f, "\n   ROM    RAM           {title}")?;
            }
            for Change { name, change, rom, ram, source } in changes {
                let source = source.as_deref().unwrap_or_default();
                put(f, format!("{:+6} {:+6}  {change:8} {name:20} {source}", growth(*rom), growth(*ram)))?;
            }
        }
        Ok(())
    }
}
