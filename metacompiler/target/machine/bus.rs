//! A board's address space: each access goes to RAM, ROM, the devices that decode it, or nowhere.
//!
//! One table says what is at each address, so that memory costs one look-up and only devices take
//! the slow path.

use std::sync::Arc;

use super::console::Line;
use super::devices::Devices;
use super::image::Image;
use super::memory::Memory;
use crate::target::board::{Board, ERASED, Region};

/// What an address holds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Cell {
    Ram,
    Rom,
    /// Reads give a fixed piece of noise.
    Unmapped,
    Device,
}

#[derive(Clone)]
pub struct Bus {
    memory: Memory,
    cells: [Cell; 0x1_0000],
    /// The cycle at which the current instruction began.
    pub now: u64,
    /// The cycle at which the processor hands back control. An empty poll brings it forward, as does
    /// any access to devices that keep time.
    pub deadline: u64,
    writes_back: bool,
    ram: Region,
    ram_spans: Arc<[Region]>,
    pub devices: Devices,
}

impl Bus {
    /// The board at power-on: `noise` in RAM, and the image over an erased ROM.
    pub fn new(board: &Board, image: &Image, noise: &Memory) -> Box<Self> {
        let mut bus = Box::new(Self {
            memory: *noise,
            cells: [Cell::Unmapped; 0x1_0000],
            now: 0,
            deadline: 0,
            writes_back: false,
            ram: board.ram,
            ram_spans: board.ram_spans().into(),
            devices: Devices::new(board),
        });
        match &board.loaded {
            Some(loaded) => {
                bus.ram.size = loaded.ram.last().map_or(0, Region::end);
                bus.ram_spans = loaded.ram.clone().into();
            }
            None => {
                bus.memory[usize::from(board.rom.start)..].fill(ERASED);
                bus.map(board.rom_spans().iter().flat_map(Region::addresses), Cell::Rom);
            }
        }
        bus.map(bus.ram_spans().iter().flat_map(Region::addresses), Cell::Ram);
        bus.devices.prepare_memory(&mut bus.memory);
        bus.map(bus.devices.plain_registers(), Cell::Ram);
        image.program.pieces.iter().for_each(|piece| bus.store(piece.address, &piece.bytes));
        if let Some(firmware) = image.firmware {
            for segment in firmware.segments() {
                bus.store(segment.start, &segment.bytes);
                bus.cells[usize::from(segment.start)..][..segment.bytes.len()].fill(Cell::Rom);
            }
            bus.store(firmware.symbol("PROGRAM_ENTRY"), &image.program.entry.to_le_bytes());
        }
        bus.map(bus.devices.addresses().into_iter(), Cell::Device);
        for hole in board.rom.addresses().map(usize::from) {
            if bus.cells[hole] == Cell::Unmapped {
                bus.memory[hole] = noise[hole];
            }
        }
        bus
    }

    fn store(&mut self, start: u16, bytes: &[u8]) {
        self.memory[usize::from(start)..][..bytes.len()].copy_from_slice(bytes);
    }

    fn map(&mut self, addresses: impl Iterator<Item = u16>, cell: Cell) {
        addresses.for_each(|address| self.cells[usize::from(address)] = cell);
    }

    pub fn console(&self) -> &Line {
        &self.devices.console().line
    }

    pub fn console_mut(&mut self) -> &mut Line {
        &mut self.devices.console_mut().line
    }

    /// What RAM and ROM hold, with noise elsewhere.
    #[inline(always)]
    pub fn memory(&self) -> &Memory {
        &self.memory
    }

    pub fn is_ram(&self, address: u16) -> bool {
        self.ram_spans.iter().any(|span| span.contains(address))
    }

    pub fn ram_spans(&self) -> Arc<[Region]> {
        self.ram_spans.clone()
    }

    /// The whole RAM window, with whatever its holes hold.
    pub fn ram(&self) -> &[u8] {
        &self.memory[..self.ram.size as usize]
    }

    /// What a read would give, without its effects.
    pub fn peek(&self, address: u16) -> u8 {
        self.devices.peek(address, self.now, &self.memory).unwrap_or(self.memory[usize::from(address)])
    }

    /// Whether a real chip answers at an address. A simulator's console sees only the accesses that count.
    #[inline(always)]
    fn is_chip(&self, address: u16) -> bool {
        self.cells[usize::from(address)] == Cell::Device && self.devices.are_timed
    }

    /// A read whose value the CPU throws away.
    #[inline(always)]
    pub fn read_in_vain(&mut self, address: u16) {
        if self.is_chip(address) {
            self.read_device(address);
        }
    }

    /// An NMOS CPU writes a byte back unchanged before it writes what it has made of it.
    #[inline(always)]
    pub fn write_back_next_read(&mut self, address: u16) {
        self.writes_back = self.is_chip(address);
    }

    /// Puts an opcode at an address, where it stays even if a loader moves a program there.
    pub fn trap(&mut self, address: u16, opcode: u8) {
        (self.memory[usize::from(address)], self.cells[usize::from(address)]) = (opcode, Cell::Rom);
    }

    #[cold]
    #[inline(never)]
    fn read_device(&mut self, address: u16) -> u8 {
        let polls = self.console().empty_polls;
        let value = self.devices.read(address, self.now, &mut self.memory);
        if std::mem::take(&mut self.writes_back) {
            self.devices.write(address, value, self.now, &mut self.memory);
        }
        if self.devices.are_timed || self.console().empty_polls > polls {
            self.deadline = 0;
        }
        value
    }

    #[cold]
    #[inline(never)]
    fn write_outside_ram(&mut self, address: u16, value: u8) {
        self.devices.write(address, value, self.now, &mut self.memory);
        if self.devices.are_timed {
            self.deadline = 0;
        }
    }
}

impl mos6502::memory::Bus for &mut Bus {
    #[inline(always)]
    fn get_byte(&mut self, address: u16) -> u8 {
        match self.cells[usize::from(address)] {
            Cell::Device => self.read_device(address),
            _ => self.memory[usize::from(address)],
        }
    }

    #[inline(always)]
    fn set_byte(&mut self, address: u16, value: u8) {
        match self.cells[usize::from(address)] {
            Cell::Ram => self.memory[usize::from(address)] = value,
            _ => self.write_outside_ram(address, value),
        }
    }
}
