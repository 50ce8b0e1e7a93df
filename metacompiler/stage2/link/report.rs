//! What the linker says of room: that it had to save some, or that there is not enough.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::foundations::text::{Diagnostic, in_bytes};
use crate::stage1::program::{Content, Id, Item, Program, Space};
use crate::stage2::code::{Choice, Form};
use crate::stage2::layout::{Layout, Overflow, Setting};
use crate::stage2::object::{BootTable, Chunk};
use crate::stage2::place::Shortage;
use crate::stage2::reach::Reach;
use crate::target::board::Board;

const MOST_SHOWN: usize = 8;

/// The line that says what was given up, if anything was.
pub fn remark(layout: &Layout, demoted: &BTreeSet<Id>) -> Option<String> {
    let choices: Vec<&Choice> =
        layout.selection.choices.iter().filter(|choice| demoted.contains(&choice.item.id)).collect();
    let clause = |form: Form, [one, many]: [&str; 2]| {
        let count = |system| {
            choices.iter().filter(|choice| choice.form == form && choice.item.system == system).count()
        };
        let whose = [(count(false), "of your words"), (count(true), "of the system's")]
            .into_iter()
            .filter(|(count, _)| *count > 0);
        let whose: Vec<_> = whose.map(|(count, whose)| format!("{count} {whose}")).collect();
        (!whose.is_empty()).then(|| {
            format!("{} {}", whose.join(" and "), if count(false) + count(true) == 1 { one } else { many })
        })
    };
    let small =
        clause(Form::Small, ["is threaded or otherwise made small", "are threaded or otherwise made small"]);
    let clauses: Vec<String> =
        clause(Form::Lean, ["inlines less", "inline less"]).into_iter().chain(small).collect();
    (!clauses.is_empty())
        .then(|| format!("ROM is short, so the coldest code is slower: {}", clauses.join("; ")))
}

/// The module of the system's that an item belongs to, or the user's file.
fn module<'a>(program: &'a Program, item: &Item) -> &'a str {
    let file = program.file_name(item.place).unwrap_or_default();
    match item.content {
        Content::Routine | Content::Variable => "the kernel",
        Content::Block(_) if item.system => "messages",
        Content::Block(_) if !file.ends_with(".s") => "placed files",
        _ if item.system => {
            let folders = ["bootstrap", "lib", "dialects"];
            let name = file.split('/').find(|part| !folders.contains(part)).unwrap_or("core");
            name.trim_end_matches(".fs")
        }
        _ => file,
    }
}

fn largest<'a>(sizes: impl Iterator<Item = (&'a str, u32)>, quote: &str) -> String {
    let mut sizes: Vec<_> = sizes.filter(|&(_, size)| size > 0).collect();
    sizes.sort_by_key(|&(_, size)| Reverse(size));
    let shown = sizes.iter().take(MOST_SHOWN).map(|(name, size)| format!("{quote}{name}{quote} {size}"));
    let rest = sizes.iter().skip(MOST_SHOWN).map(|(_, size)| size).sum::<u32>();
    shown.chain((rest > 0).then(|| format!("all others {rest}"))).collect::<Vec<_>>().join(", ")
}

/// `sizes` are those of the items in a space, and `more` those of what is no item.
fn full(program: &Program, shortage: &Shortage, sizes: &[(&Item, u32)], more: &[(&str, u32)]) -> Diagnostic {
    let Shortage { space, unplaced, free, largest: (name, size) } = shortage;
    let space = if *space == Space::Rom { "ROM" } else { "RAM" };
    let mut error = match unplaced.checked_sub(*free) {
        Some(over @ 1..) => Diagnostic::error(format!("{space} is full by {}", in_bytes(over))),
        _ => Diagnostic::error(format!(
            "{space} is full: no free stretch of it can hold the {size} bytes of `{name}`"
        ))
        .note(format!("{free} bytes are free between its holes and what has been placed")),
    };
    let mut modules: BTreeMap<&str, u32> = more.iter().copied().collect();
    sizes.iter().for_each(|(item, size)| *modules.entry(module(program, item)).or_default() += size);
    error = error.note(format!("by module, in bytes: {}", largest(modules.into_iter(), "")));
    let has_users = sizes.iter().any(|(item, size)| !item.system && *size > 0);
    // A word's code and its data count as one.
    let mut words: BTreeMap<_, (&Item, u32)> = BTreeMap::new();
    for (item, size) in sizes.iter().filter(|(item, _)| item.system != has_users) {
        let place = item.place.map(|place| (place.file, place.start));
        words.entry((place, &item.name)).or_insert((item, 0)).1 += size;
    }
    let culprit = words.values().filter(|(item, _)| !item.system).max_by_key(|(_, size)| *size);
    let named = words.values().map(|(item, size)| (title(item), *size));
    error
        .note(format!("the largest words there, in bytes: {}", largest(named, "`")))
        .at(culprit.and_then(|(item, _)| program.span(item.place)))
}

fn title(item: &Item) -> &str {
    if item.name.is_empty() { "data with no name" } else { &item.name }
}

fn with_shared_room(error: Diagnostic, board: &Board, program: &Program) -> Diagnostic {
    match &board.loaded {
        None => error,
        Some(loaded) if program.cartridge => error
            .note(format!("a cartridge holds {} bytes", loaded.memory.end() - loaded.lowest_rom(true)))
            .help("`--format prg` has room for more"),
        Some(loaded) => {
            error.note(format!("on board `{}`, RAM and ROM share {} bytes", board.name, loaded.memory.size))
        }
    }
}

pub fn ram_full(program: &Program, board: &Board, reach: &Reach, shortage: &Shortage) -> Diagnostic {
    let sizes: Vec<_> = reach
        .items(program)
        .filter(|item| item.space() == Space::Ram)
        .map(|item| (item, item.size()))
        .collect();
    let error = with_shared_room(full(program, shortage, &sizes, &[]), board, program);
    match board.ram_spans().len() {
        _ if board.is_loaded() => error,
        1 => error.help("data that never changes can go to ROM, after `>rom`"),
        _ => error.note("each piece of data must lie between two holes"),
    }
}

/// The ROM that the first values of something in RAM take.
fn size_in_boot_table(item: &Item) -> u32 {
    let chunk = |range: &Range<u32>| Chunk {
        address: range.start as u16,
        bytes: item.bytes[range.start as usize..range.end as usize].into(),
    };
    BootTable::new(&item.restored.iter().map(chunk).collect::<Vec<_>>()).size() - 1
}

pub fn rom_full(setting: Setting, Overflow { shortage, selection, boot_size }: &Overflow) -> Diagnostic {
    let Setting { program, board, reach, frame, .. } = setting;
    let data = reach
        .items(program)
        .filter(|item| item.space() == Space::Rom || board.is_loaded())
        .filter(|item| !item.is_code() && item.content != Content::Header);
    let code =
        selection.choices.iter().map(|choice| (choice.item, choice.prefix.len() as u32 + choice.size()));
    let in_ram = reach.items(program).filter(|item| !item.system && item.space() == Space::Ram);
    let first_values: Vec<_> = in_ram.map(|item| (item, size_in_boot_table(item))).collect();
    let boot_size = boot_size.saturating_sub(first_values.iter().map(|(_, size)| size).sum());
    let sizes: Vec<_> = code.chain(data.map(|item| (item, item.size()))).chain(first_values).collect();
    let headers = frame.headers.runs.iter().map(|run| run.bytes.len() as u32).sum();
    let error = full(program, shortage, &sizes, &[("headers", headers), ("the boot table", boot_size)]);
    let error = with_shared_room(error.note("all code is already as small as it can be"), board, program);
    match (program.strip, program.bare) {
        (true, _) => error,
        (false, true) => error.help("`--entry WORD --strip` leaves out all that is unused"),
        (false, false) => error.help("`--without MODULE` leaves out a module, --bare all of them, and `--entry WORD --strip` all that is unused"),
    }
}
