//! Things that have been given an address: each must lie in memory that is free for it.

use std::ops::Range;

use super::groups::Group;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Content, Item, Program, Space};
use crate::target::board::{Board, Region};

/// The zero page and the hardware stack.
const LOW_PAGES: u32 = 0x200;

/// A group with an address.
#[derive(Clone)]
pub struct Fixed<'a> {
    pub item: &'a Item,
    pub range: Range<u32>,
}

fn title(item: &Item) -> String {
    match item.content {
        Content::Routine => "the vector table".into(),
        Content::Block(_) => item.name.clone(),
        _ if item.name.is_empty() => "this data".into(),
        _ => format!("`{}`", item.name),
    }
}

impl<'a> Fixed<'a> {
    pub fn of(group: &Group<'a>) -> Option<Self> {
        let start = group.fixed_start()?.max(0) as u32;
        Some(Self { item: group.members[0].item, range: start..start + group.size })
    }

    fn describe(&self) -> String {
        format!(
            "{} at ${:04X}-${:04X}",
            title(self.item),
            self.range.start,
            self.range.end.max(self.range.start + 1) - 1
        )
    }

    fn error(&self, program: &Program, what: String) -> Diagnostic {
        Diagnostic::error(format!("{} {what}", self.describe()))
            .at(program.span(self.item.place).filter(|_| !self.item.system))
    }

    /// Fails if it overlaps one of these, or is not where its board has memory for it.
    pub fn check(&self, others: &[Fixed], program: &Program, board: &Board) -> Result<(), Diagnostic> {
        let Range { start, end } = self.range;
        if let Some(other) = others.iter().find(|other| other.range.start < end && start < other.range.end) {
            let (own, other) = if self.item.system { (other, self) } else { (self, other) };
            let error = own.error(program, format!("overlaps {}", other.describe()));
            let help = "Kiln sets the CPU's vectors itself, so leave them out of the file";
            return Err(if other.item.system { error.note(help) } else { error });
        }
        let region = Region { start: start as u16, size: end - start };
        let lies_in = |spans: Vec<Region>| spans.iter().any(|span| span.encloses(region));
        let obstacle = if end > 0x1_0000 {
            "the end of memory".into()
        } else if start < LOW_PAGES {
            "the zero page and the stacks".into()
        } else if let Some(loaded) = &board.loaded {
            let is_ram = |address: &u16| loaded.ram.iter().any(|span| span.contains(*address));
            let Some(gap) = region.addresses().find(|address| !is_ram(address)) else { return Ok(()) };
            let device = board.device_at(gap).map(|device| format!("{device} at {}", device.registers()));
            device.unwrap_or_else(|| format!("${gap:04X}, where board `{}` has no RAM", board.name))
        } else if lies_in(board.ram_spans()) {
            return Ok(());
        } else if lies_in(board.rom_spans()) {
            let is_variable = self.item.content == Content::Data(Space::Ram);
            let error = self.error(program, "is data in RAM, but that address is in ROM".into());
            return if is_variable { Err(error.help("write `>rom` before it")) } else { Ok(()) };
        } else {
            let device = region.addresses().find_map(|address| board.device_at(address));
            let in_memory = |address: &u16| {
                board.is_ram(*address) || board.rom_spans().iter().any(|span| span.contains(*address))
            };
            let gap = region.addresses().find(|address| !in_memory(address));
            match (device, gap) {
                (Some(device), _) => device.to_string(),
                (_, Some(gap)) => format!("${gap:04X}, where board `{}` has no memory", board.name),
                _ => "the border of RAM and ROM".into(),
            }
        };
        Err(self.error(program, format!("overlaps {obstacle}")))
    }
}
