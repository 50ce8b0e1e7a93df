//! The processor and its memory together, in the terms that the host uses: the kernel's variables,
//! the two stacks, and what pointers lead to.

use std::ops::Range;

use super::memory::{Memory, Region, mark};
use super::processor::{Pause, Processor, STACK_PAGE};
use super::symbols::Symbols;
use super::tag::{Byte, Cell};
use super::window::Sort;
use crate::stage1::program::{Address, Id, Number, Reference};
use crate::target::board::{Board, ERASED};
use crate::target::system::word::{KIND, LITERAL, VALUE};

#[derive(Clone)]
pub struct Machine {
    pub memory: Memory,
    pub processor: Processor,
    pub at: Symbols,
    /// The value of X when the data stack is empty.
    empty: u8,
}

impl Machine {
    pub fn new(board: &Board, at: Symbols) -> Self {
        let mut memory = Memory::new();
        let start = Region::Board.storage().start;
        let mut marks = vec![mark::ABSENT; 0x1_0000];
        for (spans, marked) in [(board.rom_spans(), mark::PROTECTED), (board.ram_spans(), 0)] {
            spans.iter().for_each(|span| marks[span.start.into()..span.end() as usize].fill(marked));
        }
        for address in board.ram.addresses().filter(|&address| board.is_machines_own(address)) {
            marks[usize::from(address)] = mark::ABSENT;
        }
        memory.erase(start + usize::from(board.rom.start)..start + board.rom.end() as usize, ERASED);
        memory.marks[start..][..marks.len()].copy_from_slice(&marks);
        memory.marks[..STACK_PAGE].copy_from_slice(&marks[..STACK_PAGE]);
        let empty = board.stack_cells as u8;
        Self { memory, processor: Processor::new(board.cpu, empty), at, empty }
    }

    pub fn run(&mut self, past_hook: bool) -> Pause {
        self.processor.run(&mut self.memory, past_hook)
    }

    /// Allows this many cycles from now.
    pub fn limit_cycles(&mut self, cycles: u64) {
        self.processor.cycle_limit = self.processor.cycles.saturating_add(cycles);
    }

    pub fn hook(&mut self, index: usize) {
        self.memory.add_mark(index..index + 1, mark::HOOKED);
    }

    /// Goes on at one of the kernel's labels.
    pub fn go_to(&mut self, label: u16) {
        self.processor.jump(&mut self.memory, Cell::pointer(Memory::KERNEL, label));
    }

    pub fn is_defining(&self) -> bool {
        self.peek(self.at.defining) != 0
    }

    /// A byte of one of the kernel's variables.
    pub fn peek(&self, variable: u16) -> u8 {
        self.memory.byte(variable.into()).value
    }

    pub fn poke(&mut self, variable: u16, value: u8) {
        self.memory.set(variable.into(), value.into());
    }

    pub fn cell(&self, variable: u16) -> Cell {
        self.memory.cell(variable.into())
    }

    pub fn set_cell(&mut self, variable: u16, cell: impl Into<Cell>) {
        self.memory.set_cell(variable.into(), cell);
    }

    /// The bytes that a pointer leads to.
    pub fn read(&mut self, pointer: Cell, length: u16) -> Vec<u8> {
        let byte = |offset| {
            let (index, _) = self.memory.locate(pointer.plus(offset), false);
            self.memory.byte(index).value
        };
        (0..length).map(byte).collect()
    }

    /// The text of the `c-addr u` that has `index` cells above it.
    pub fn string(&mut self, index: u8) -> String {
        String::from_utf8_lossy(&self.read(self.pick(index + 1), self.pick(index).value)).into_owned()
    }

    /// A cell, with the items that it was computed from.
    pub fn number(&self, cell: Cell) -> Number {
        let windows = cell.tags.iter().flat_map(|&tag| self.memory.origins.items(tag));
        let is_item = |id: &Id| *id == Id::ANY || self.memory.window(*id).sort != Sort::Lent;
        let mut from: Vec<Id> = windows.filter(is_item).map(|id| self.memory.window(id).item).collect();
        from.sort_unstable();
        from.dedup();
        // An address in a definition's draft stands for the same place in the definition.
        let shift = cell.item().map_or(0, |id| {
            let window = self.memory.window(id);
            self.memory.window(window.item).address.wrapping_sub(window.address)
        });
        Number {
            value: cell.value.wrapping_add(shift),
            exact: cell.item().is_some() && !from.is_empty(),
            from,
        }
    }

    /// The code that a token stands for.
    pub fn token(&mut self, cell: Cell) -> Address {
        let (index, id) = self.memory.locate(cell, false);
        match self.memory.window(id) {
            window if window.sort == Sort::Lent => Id::NONE.at(cell.value),
            window => window.item.at(index.wrapping_sub(window.storage) as u16),
        }
    }

    /// What the code of a constant or a created word pushes, or the address of a value's cell.
    pub fn pushed_by(&mut self, token: Cell) -> Option<Cell> {
        let (code, _) = self.memory.locate(token, false);
        let offsets = match self.memory.byte(code.checked_sub(1)?).value & KIND {
            LITERAL => [1, 3],
            VALUE => [1, 2],
            _ => return None,
        };
        Some(Cell::of(offsets.map(|offset| self.memory.byte(code + offset))))
    }

    /// What the bytes in a stretch of storage were computed from.
    pub fn references(&self, range: Range<usize>) -> Vec<Reference> {
        let (mut references, mut index) = (Vec::new(), range.start);
        while index < range.end {
            let (at, cell) = ((index - range.start) as u16, self.memory.cell(index));
            let is_pair = index + 1 < range.end && cell.item().is_some();
            if !cell.tags[0].is_plain() && !self.memory.has(index, mark::TRANSIENT) {
                let alone = Cell { value: cell.value & 0xff, tags: [cell.tags[0].blurred(); 2] };
                let number = self.number(if is_pair { cell } else { alone });
                references.push(Reference { at, size: 1 + u8::from(is_pair), number, weak: false });
            }
            index += 1 + usize::from(is_pair);
        }
        references
    }

    /// The stretches of storage that have a first value, counted from the start of `range`.
    pub fn written(&self, range: Range<usize>) -> Vec<Range<u32>> {
        let mut runs: Vec<Range<u32>> = Vec::new();
        for (offset, marks) in (0..).zip(&self.memory.marks[range]) {
            match runs.last_mut() {
                _ if marks & (mark::WRITTEN | mark::TRANSIENT) != mark::WRITTEN => {}
                Some(last) if last.end == offset => last.end += 1,
                _ => runs.push(offset..offset + 1),
            }
        }
        runs
    }

    /// The cells on the data stack; negative after an underflow.
    pub fn depth(&self) -> i32 {
        self.empty.wrapping_sub(self.processor.registers.index_x).cast_signed().into()
    }

    fn slot(&self, index: u8) -> [usize; 2] {
        let x = self.processor.registers.index_x.wrapping_add(index);
        [self.at.lo, self.at.hi].map(|half| (half as u8).wrapping_add(x).into())
    }

    /// The cell of the data stack that has `index` others above it.
    pub fn pick(&self, index: u8) -> Cell {
        Cell::of(self.slot(index).map(|index| self.memory.byte(index)))
    }

    pub fn pop(&mut self) -> Cell {
        let cell = self.pick(0);
        self.processor.registers.index_x = self.processor.registers.index_x.wrapping_add(1);
        cell
    }

    pub fn push(&mut self, cell: impl Into<Cell>) {
        self.processor.registers.index_x = self.processor.registers.index_x.wrapping_sub(1);
        for (index, byte) in self.slot(0).into_iter().zip(cell.into().bytes()) {
            self.memory.set(index, byte);
        }
    }

    /// The return stack, newest byte first.
    pub fn return_stack(&self) -> Vec<Byte> {
        let top = usize::from(self.processor.registers.stack_pointer.0) + 1;
        (STACK_PAGE + top..2 * STACK_PAGE).map(|index| self.memory.byte(index)).collect()
    }

    pub fn set_return_stack(&mut self, bytes: &[Byte]) {
        let pointer = 0xff - bytes.len() as u8;
        self.processor.registers.stack_pointer.0 = pointer;
        self.memory.set_all(STACK_PAGE + usize::from(pointer) + 1, bytes.iter().copied());
    }

    /// Pushes what makes an `rts` go to one of the kernel's labels.
    pub fn push_return(&mut self, label: u16) {
        for byte in Cell::pointer(Memory::KERNEL, label.wrapping_sub(1)).bytes().into_iter().rev() {
            self.memory.set(self.processor.registers.stack_pointer.to_u16().into(), byte);
            self.processor.registers.stack_pointer.decrement();
        }
    }

    /// Does an `rts`.
    pub fn return_from_subroutine(&mut self) {
        let bytes = [(); 2].map(|()| {
            self.processor.registers.stack_pointer.increment();
            self.memory.byte(self.processor.registers.stack_pointer.to_u16().into())
        });
        self.processor.jump(&mut self.memory, Cell::of(bytes).plus(1));
    }
}
