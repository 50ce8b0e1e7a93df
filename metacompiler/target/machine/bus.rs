//! A board's address space: each access goes to RAM, ROM, the devices that decode it, or nowhere.
//!
//! One table says what is at each address, so that memory costs one look-up and only devices take
//! the slow path.

use std::sync::Arc;

use super::c64;
use super::console::Line;
use super::devices::Devices;
use super::image::Image;
use super::memory::Memory;
use crate::target::board::{Board, Device, ERASED, Region};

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
        if let Some(entry) = image.c64_entry {
            bus.load_c64(image, entry);
            return bus;
        }
        bus.memory[usize::from(board.rom.start)..].fill(ERASED);
        bus.memory[usize::from(image.start)..][..image.bytes.len()].copy_from_slice(image.bytes);
        bus.map(board.ram_spans().iter().flat_map(Region::addresses), Cell::Ram);
        bus.map(board.rom_spans().iter().flat_map(Region::addresses), Cell::Rom);
        bus.map(board.devices().iter().flat_map(Device::addresses), Cell::Device);
        for hole in board.rom.addresses().map(usize::from) {
            if bus.cells[hole] == Cell::Unmapped {
                bus.memory[hole] = noise[hole];
            }
        }
        bus
    }

    fn load_c64(&mut self, image: &Image, entry: u16) {
        self.ram = Region { start: 0, size: 0x1_0000 };
        self.ram_spans = [self.ram].into();
        self.cells.fill(Cell::Ram);
        self.memory[usize::from(image.start)..][..image.bytes.len()].copy_from_slice(image.bytes);
        for segment in c64::rom() {
            self.memory[usize::from(segment.start)..][..segment.bytes.len()].copy_from_slice(&segment.bytes);
            self.cells[usize::from(segment.start)..][..segment.bytes.len()].fill(Cell::Rom);
        }
        self.map(c64::registers().into_iter(), Cell::Device);
        c64::start_at(entry, &mut self.memory);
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

    /// Changes a byte, even of ROM.
    pub fn patch(&mut self, address: u16, value: u8) {
        self.memory[usize::from(address)] = value;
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
