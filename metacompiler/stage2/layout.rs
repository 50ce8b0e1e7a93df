//! One choice of forms, laid out: every address, the boot table, and the bytes of each item.

use std::collections::{BTreeMap, BTreeSet};

use super::code::{Choice, Codes, Form, Heat, Prepared, Selection};
use super::object::{BootTable, Chunk};
use super::optimizer::{Clobbers, Link, Runtime};
use super::place::{CodePlaces, Frame, PAGE, Shortage, place_code};
use super::reach::Reach;
use crate::stage1::program::{Address, Content, Id, Item, Program, Space};
use crate::target::board::Board;

/// IRQ and NMI.
const HANDLERS: usize = 2;

/// All that is settled before a word's form is.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    pub program: &'a Program,
    pub board: &'a Board,
    pub reach: &'a Reach,
    pub frame: &'a Frame,
    pub prepared: &'a Prepared,
    pub heat: &'a Heat,
}

pub struct Layout<'a> {
    pub setting: Setting<'a>,
    pub codes: &'a Codes,
    pub selection: Selection<'a>,
    pub addresses: BTreeMap<Id, u16>,
    /// Where ROM begins, and where the heap ends. In a loaded program the two are one, and depend on the code.
    pub rom_start: u32,
    pub heap_end: u32,
    pub boot: Vec<Chunk>,
    pub rom_free: u32,
}

/// A choice of forms that does not fit.
pub struct Overflow<'a> {
    pub shortage: Shortage,
    pub selection: Selection<'a>,
    pub boot_size: u32,
}

impl<'a> Layout<'a> {
    pub fn new(
        setting: Setting<'a>,
        codes: &'a Codes,
        form_of: &dyn Fn(Id) -> Form,
    ) -> Result<Self, Box<Overflow<'a>>> {
        let Setting { program, board, reach, frame, prepared, .. } = setting;
        let select = |far: &BTreeSet<Id>| Selection::new((program, reach, prepared), codes, form_of, far);
        let mut far = BTreeSet::new();
        let mut layout = Self {
            setting,
            codes,
            selection: select(&far),
            addresses: frame.addresses.clone(),
            rom_start: if board.is_loaded() { program.ram_end } else { board.rom.start.into() },
            heap_end: if board.is_loaded() { program.ram_end } else { frame.ram.end },
            boot: Vec::new(),
            rom_free: 0,
        };
        // Each round makes more calls far, or has the boot table that the last one's addresses call for.
        let mut table = layout.boot_table();
        for rounds_left in (0..16).rev() {
            if let Err(shortage) = layout.place(&table) {
                return Err(Box::new(Overflow {
                    shortage,
                    selection: layout.selection,
                    boot_size: table.size(),
                }));
            }
            let count = far.len();
            far.extend(layout.out_of_reach());
            if far.len() > count {
                layout.selection = select(&far);
            }
            let earlier = std::mem::replace(&mut table, layout.boot_table());
            if far.len() == count && table == earlier {
                return Ok(layout);
            } else if rounds_left == 4 {
                far.extend(
                    layout
                        .selection
                        .choices
                        .iter()
                        .map(|choice| choice.item.id)
                        .filter(|&id| !layout.is_kernel(id)),
                );
                layout.selection = select(&far);
            }
        }
        Err(layout.short_by(1))
    }

    /// How much more code there would be room for.
    pub fn slack(&self) -> u32 {
        self.rom_free + self.rom_start.saturating_sub(self.setting.frame.lowest_rom)
    }

    pub fn short_by(self, bytes: u32) -> Box<Overflow<'a>> {
        let mut shortage = Shortage::none(Space::Rom);
        shortage.add("the boot table", bytes);
        Box::new(Overflow { shortage, boot_size: self.boot_table().size(), selection: self.selection })
    }

    fn is_kernel(&self, id: Id) -> bool {
        self.setting.program.item(id).is_some_and(|item| item.content == Content::Routine)
    }

    fn place(&mut self, table: &BootTable) -> Result<(), Shortage> {
        let Setting { program, board, reach, frame, .. } = self.setting;
        let from = |start: u32| {
            let mut free = frame.free.clone();
            free.remove(0..start);
            place_code((program, &reach.ties), (frame, &free), &self.selection.choices, table)
                .map(|places| (start, places))
        };
        let (start, CodePlaces { addresses, boot, free }) =
            if board.is_loaded() { self.find_split(table, from)? } else { from(self.rom_start)? };
        (self.addresses, self.boot, self.rom_free, self.rom_start) =
            (frame.addresses.clone(), boot, free, start);
        self.addresses.extend(addresses);
        if board.is_loaded() {
            self.heap_end = start;
            let heap = reach.items(program).find(|item| item.content == Content::Heap);
            self.addresses.extend(heap.map(|heap| (heap.id, start.saturating_sub(heap.size()) as u16)));
        }
        Ok(())
    }

    /// The highest page at which the ROM of a loaded program can begin. The program's own will do if it is one less,
    /// since code that holds that address could otherwise tip the balance back and forth.
    fn find_split<T>(
        &self,
        table: &BootTable,
        from: impl Fn(u32) -> Result<T, Shortage>,
    ) -> Result<T, Shortage> {
        let Setting { program, board, frame, .. } = self.setting;
        let floating = self.selection.choices.iter().filter(|choice| !choice.item.position.is_fixed());
        let size =
            table.size() + floating.map(|choice| choice.prefix.len() as u32 + choice.size()).sum::<u32>();
        let lowest = frame.lowest_rom;
        let highest =
            frame.ram.end.min(frame.lowest_taken).min(board.rom.end().saturating_sub(size)) / PAGE * PAGE;
        let has_room = |start: &u32| frame.free.total_from(*start) >= size;
        let starts = (lowest..=highest).rev().step_by(PAGE as usize).filter(has_room);
        let Some((start, placed)) = starts.take(16).find_map(|start| Some((start, from(start).ok()?))) else {
            return from(lowest);
        };
        if start == program.ram_end + PAGE && program.ram_end >= lowest {
            from(program.ram_end).or(Ok(placed))
        } else {
            Ok(placed)
        }
    }

    pub fn address(&self, Address { item, offset }: Address) -> u16 {
        self.addresses.get(&item).map_or(offset, |start| start.wrapping_add(offset))
    }

    /// The two bytes with which threaded code calls an address, if it can.
    fn short_call(&self, callee: Address) -> Option<[u8; 2]> {
        let first = self.setting.program.symbol("TOKEN_FAR")?.offset as u8;
        let [low, page] = self.address(callee).checked_sub(self.rom_start as u16 & 0xff00)?.to_le_bytes();
        Some([first.checked_add(page)?, low])
    }

    fn out_of_reach(&self) -> Vec<Id> {
        let links = self
            .selection
            .choices
            .iter()
            .filter_map(|choice| choice.code.as_ref())
            .flat_map(|code| &code.links);
        let far = |(_, link): &(u16, Link)| match *link {
            Link::Call(callee) if self.short_call(callee).is_none() => Some(callee.item),
            _ => None,
        };
        links.filter_map(far).collect()
    }

    /// An item of code with its prefix, and with every link filled in.
    pub fn render(&self, choice: &Choice) -> Chunk {
        let Setting { program, prepared, .. } = self.setting;
        let (item, start) = (choice.item, choice.resident.start);
        let mut bytes = choice.resident_bytes(program.word(item.id));
        let mut put = |at: usize, new: &[u8]| {
            bytes.get_mut(at..at + new.len()).into_iter().for_each(|old| old.copy_from_slice(new))
        };
        let harmless = program.symbol("return").map_or(0, |routine| self.address(routine));
        for reference in item.references.iter().filter(|reference| reference.weak) {
            if reference.number.item().is_some_and(|callee| !self.addresses.contains_key(&callee)) {
                put(reference.at.into(), &harmless.to_le_bytes());
            }
        }
        for reference in item.references.iter().filter(|reference| reference.size > 1) {
            let address = program
                .address(&reference.number)
                .filter(|address| prepared.moved.contains_key(&address.item));
            let ends = [reference.bytes().start, reference.bytes().end - 1];
            let bytes = address.into_iter().flat_map(|address| self.address(address).to_le_bytes());
            ends.into_iter()
                .zip(bytes)
                .filter_map(|(at, byte)| Some((at.checked_sub(start.into())?, byte)))
                .for_each(|(at, byte)| put(at, &[byte]));
        }
        for (offset, value) in self.filled_in_rom(item) {
            put(offset.into(), &value);
        }
        if let Some(code) = &choice.code {
            let base = bytes.len();
            bytes.extend(&code.bytes);
            for &(at, link) in &code.links {
                let value = match link {
                    Link::Address(target) => self.address(target).to_le_bytes().to_vec(),
                    Link::Call(callee) => self.short_call(callee).unwrap_or_default().into(),
                    Link::Byte(target, half) => vec![self.address(target).to_le_bytes()[half]],
                    Link::Limit(_) => continue,
                    Link::Half(number, half) => {
                        vec![prepared.numbers[number as usize].value.to_le_bytes()[half]]
                    }
                };
                bytes[base + usize::from(at)..][..value.len()].copy_from_slice(&value);
            }
        }
        let address = self.address(item.id.at(start)).wrapping_sub(choice.prefix.len() as u16);
        Chunk { address, bytes: [&choice.prefix[..], &bytes].concat() }
    }

    pub fn headers(&self) -> impl Iterator<Item = Chunk> {
        self.setting.frame.headers.runs.iter().map(|run| {
            let mut bytes = run.bytes.clone();
            for &(at, token) in &run.tokens {
                bytes[at..at + 2].copy_from_slice(&self.address(token).to_le_bytes());
            }
            Chunk { address: run.start, bytes }
        })
    }

    /// Of these values, by the kernel's name for their place, those that lie in an item.
    fn within(
        &self,
        item: &Item,
        values: impl IntoIterator<Item = (&'static str, Vec<u8>)>,
    ) -> Vec<(u16, Vec<u8>)> {
        let place = |name| self.setting.program.symbol(name).filter(|place| place.item == item.id);
        values.into_iter().filter_map(|(name, bytes)| Some((place(name)?.offset, bytes))).collect()
    }

    /// What the kernel's code has room for, but only the linker knows.
    fn filled_in_rom(&self, item: &Item) -> Vec<(u16, Vec<u8>)> {
        let Setting { program, reach, frame, .. } = self.setting;
        if !["token_table", "name_index", "system_end", "turnkey_call", "heap_call", "boot_table"]
            .contains(&item.name.as_str())
        {
            return Vec::new();
        }
        let cells = |cells: Vec<u16>| cells.into_iter().flat_map(u16::to_le_bytes).collect::<Vec<u8>>();
        let first_users = program.first_users();
        let early = self
            .selection
            .choices
            .iter()
            .filter(|choice| choice.item.id < first_users && !choice.item.position.is_fixed());
        let system_end = early
            .map(|choice| {
                self.address(choice.item.id.at(choice.resident.start)).saturating_add(choice.size() as u16)
            })
            .max();
        let call = |callee: Option<Address>| {
            let operand = callee.map(|callee| self.address(callee));
            [&item.bytes[..item.bytes.len().min(1)], &cells(operand.into_iter().collect())].concat()
        };
        self.within(
            item,
            [
                (
                    "token_table",
                    cells(
                        self.selection.tokens.entries().iter().map(|&callee| self.address(callee)).collect(),
                    ),
                ),
                ("name_index", cells(frame.headers.index.clone())),
                ("system_end", cells(system_end.into_iter().collect())),
                ("turnkey_call", call(program.entry)),
                ("heap_call", call(reach.free)),
                ("boot_table", cells(self.boot.iter().take(1).map(|chunk| chunk.address).collect())),
            ],
        )
    }

    /// The same for the kernel's variables.
    pub fn filled_in_ram(&self) -> Vec<(&'static str, Vec<u8>)> {
        let Setting { program, reach, frame, .. } = self.setting;
        let here = frame.ram.here as u16;
        // ALLOT on the board can give back what was laid after the last definition began.
        let last = reach.items(program).filter(|item| item.content == Content::Data(Space::Ram)).last();
        let last = last
            .map(|item| (self.address(item.id.at(0)), item.size() as u16))
            .filter(|&(start, size)| start.wrapping_add(size) == here);
        let bucket_halves =
            [0, 1].map(|half| frame.headers.buckets.iter().map(|nt| nt.to_le_bytes()[half]).collect());
        let [bucket_lo, bucket_hi] = bucket_halves;
        let (all, own) = self.registers();
        vec![
            ("dp", here.to_le_bytes().into()),
            ("dp_fence", last.map_or(here, |(start, _)| start).to_le_bytes().into()),
            ("latest", frame.headers.latest.to_le_bytes().into()),
            ("bucket_lo", bucket_lo),
            ("bucket_hi", bucket_hi),
            ("registers_used", vec![all]),
            ("handler_registers", own.into()),
        ]
    }

    /// How many of the optimiser's registers an interrupt puts aside: for any handler, and for each
    /// that the build has installed, which needs only its own.
    pub fn registers(&self) -> (u8, [u8; HANDLERS]) {
        let program = self.setting.program;
        let codes = self.selection.choices.iter().filter_map(|choice| choice.code.as_ref());
        let all = Runtime::extent(codes.fold(Clobbers::Only(0), |all, code| all.union(code.registers)))
            .unwrap_or_default();
        let variable = program.symbol("handler_hi").and_then(|variable| program.item(variable.item));
        let own = |level: usize| {
            let reference = variable
                .and_then(|variable| variable.references.iter().find(|own| usize::from(own.at) == level));
            let clobbers =
                reference.and_then(|own| Some(self.codes.clobbers(own.number.from.first()?.at(0))));
            let is_set =
                variable.and_then(|variable| variable.bytes.get(level)).is_some_and(|&high| high != 0);
            if is_set { clobbers.and_then(Runtime::extent).unwrap_or(all).min(all) } else { 0 }
        };
        (all, std::array::from_fn(own))
    }

    /// Whether something at this address is part of the image, rather than put there at reset.
    pub fn is_in_rom(&self, address: u16) -> bool {
        (self.rom_start..self.setting.board.rom.end()).contains(&address.into())
    }

    fn boot_table(&self) -> BootTable {
        let Setting { program, reach, .. } = self.setting;
        let (mut memory, variables) = (BTreeMap::new(), self.filled_in_ram());
        let kept = reach.items(program).filter_map(|item| Some((item, *self.addresses.get(&item.id)?)));
        let data = kept.filter(|(item, _)| !item.is_code() && item.content != Content::Header);
        // In a loaded program, floating data may lie on the wrong side of a split that is still to be moved.
        let data = data.filter(|(item, address)| {
            if item.position.is_fixed() { !self.is_in_rom(*address) } else { item.space() == Space::Ram }
        });
        for (item, address) in program.loose.iter().map(|item| (item, item.address)).chain(data) {
            let filled =
                self.within(item, variables.iter().filter(|_| item.content == Content::Variable).cloned());
            let restored = item.restored.iter().map(|range| {
                (range.start as u16, item.bytes[range.start as usize..range.end as usize].to_vec())
            });
            for (offset, bytes) in restored.chain(filled) {
                memory.extend(
                    (0..).map(|index: u16| address.wrapping_add(offset).wrapping_add(index)).zip(bytes),
                );
            }
        }
        let placed =
            self.selection.choices.iter().filter(|choice| {
                choice.item.position.is_fixed() && self.addresses.contains_key(&choice.item.id)
            });
        for Chunk { address, bytes } in
            placed.map(|choice| self.render(choice)).filter(|chunk| !self.is_in_rom(chunk.address))
        {
            memory.extend((0..).map(|index: u16| address.wrapping_add(index)).zip(bytes));
        }
        BootTable::new(&Chunk::runs(memory))
    }
}
