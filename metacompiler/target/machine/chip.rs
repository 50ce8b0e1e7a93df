//! A device of any kind in its socket: accesses and time in, bytes and an interrupt request out.

use super::acia::Acia;
use super::atari::{self, Cio};
use super::c64::{self, Kernal};
use super::console::Line;
use super::mc6850::Mc6850;
use super::memory::Memory;
use super::ns16550::Ns16550;
use super::pia::Pia;
use super::storage::Storage;
use super::via::Via;
use crate::target::board::{Board, Device, DeviceKind, Flow, Interrupt, Newline, SerialChip};

/// The offsets of c65's registers. Its count is four bytes: the high word first, each low byte first.
const C65_OUTPUT: u16 = 1;
const C65_KEY_READY: u16 = 3;
const C65_INPUT: u16 = 4;
const C65_START: u16 = 6;
const C65_STOP: u16 = 7;
const C65_COUNT: u16 = 8;

/// A chip sees an access in the last cycle of the usual four-cycle instruction.
pub const ACCESS_DELAY: u64 = 3;

/// The clock of a machine whose video and interrupts take some of the cycles, which are not counted.
#[derive(Clone, Copy)]
pub struct Beam {
    pub clock_hz: u32,
    cycles_per_second: u32,
}

impl Beam {
    fn of(board: &Board) -> Self {
        Self { clock_hz: board.clock_hz, cycles_per_second: board.cycles_per_second() }
    }

    /// The ticks of the clock by the time that the program has had so many cycles.
    pub fn ticks(self, cycles: u64) -> u64 {
        (u128::from(cycles) * u128::from(self.clock_hz) / u128::from(self.cycles_per_second)) as u64
    }
}

/// The state of a device.
#[derive(Clone, PartialEq, Eq)]
pub enum Chip {
    /// A simulator's console. Its other addresses are plain memory, as in py65mon, where Tali Forth
    /// keeps a variable and code. `started` is c65's: the cycle at which its count began.
    Virtual {
        output: u16,
        input: u16,
        started: Option<u64>,
    },
    Acia(Acia),
    Mc6850(Mc6850),
    Ns16550(Ns16550),
    Via(Via),
    Pia(Pia),
    C64(Box<Kernal>),
    Atari(Box<Cio>),
    /// It reads as noise that changes from cycle to cycle.
    Unknown,
}

#[derive(Clone)]
pub struct Socket {
    pub device: Device,
    pub chip: Chip,
    pub line: Line,
    /// The pins of a VIA that something outside holds low.
    pub pulled_low: u16,
    pub storage: Storage,
}

impl Socket {
    pub fn new(device: &Device, board: &Board) -> Self {
        let (mut line, clock_hz) = (Line::default(), board.clock_hz);
        line.adds_line_feeds = board.newline == Newline::Cr;
        let chip = match device.kind {
            DeviceKind::Py65mon { output, input } => Chip::Virtual { output, input, started: None },
            DeviceKind::C65 => {
                let (output, input) = (device.address + C65_OUTPUT, device.address + C65_INPUT);
                Chip::Virtual { output, input, started: Some(0) }
            }
            DeviceKind::Serial(wiring) => {
                line.obeys_xoff = wiring.flow == Flow::XonXoff;
                match wiring.chip {
                    SerialChip::Mos6551 => Chip::Acia(Acia::new(wiring, clock_hz)),
                    SerialChip::Mc6850 => Chip::Mc6850(Mc6850::new(wiring, clock_hz)),
                    SerialChip::Ns16550 => Chip::Ns16550(Ns16550::new(wiring, clock_hz)),
                }
            }
            DeviceKind::C64 => Chip::C64(Box::new(Kernal::new(Beam::of(board)))),
            DeviceKind::Atari => Chip::Atari(Box::new(Cio::new(Beam::of(board)))),
            DeviceKind::Pia => {
                Chip::Pia(if board.is_loaded() { Pia::after_wozmon() } else { Pia::default() })
            }
            DeviceKind::Via => Chip::Via(Via::default()),
            DeviceKind::Other { .. } | DeviceKind::Routines(_) => Chip::Unknown,
        };
        Self { device: device.clone(), chip, line, pulled_low: 0, storage: Storage::default() }
    }

    /// For a home computer, the few addresses that are not simulated as memory.
    pub fn host_registers(&self) -> Option<&'static [u16]> {
        match self.chip {
            Chip::C64(_) => Some(&c64::REGISTERS),
            Chip::Atari(_) => Some(&atari::REGISTERS),
            _ => None,
        }
    }

    pub fn answers_at(&self, address: u16) -> bool {
        self.host_registers().map_or_else(|| self.device.answers_at(address), |own| own.contains(&address))
    }

    /// What a read would give, without its effects.
    pub fn peek(&self, address: u16, now: u64, memory: &Memory) -> u8 {
        match &self.chip {
            Chip::Virtual { input, .. } if address == *input => self.line.input.front().copied().unwrap_or(0),
            Chip::Virtual { started: Some(_), .. } if address - self.device.address == C65_KEY_READY => {
                u8::from(!self.line.input.is_empty()) * 0xFF
            }
            Chip::Virtual { .. } => memory[usize::from(address)],
            Chip::Acia(acia) => acia.peek(address, now),
            Chip::Mc6850(acia) => acia.peek(address, now),
            Chip::Ns16550(uart) => uart.peek(address, now),
            Chip::Via(via) => via.peek(address, now, self.pulled_low),
            Chip::Pia(pia) => pia.peek(address, now, &self.line),
            Chip::C64(kernal) => kernal.peek(address, now, memory),
            Chip::Atari(cio) => cio.peek(address, now, &self.line, memory),
            Chip::Unknown => (now.wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 56) as u8,
        }
    }

    /// A read by the instruction that began at cycle `began`.
    pub fn read(&mut self, address: u16, began: u64, memory: &mut Memory) -> u8 {
        let now = began + ACCESS_DELAY;
        self.advance(now);
        let (line, base) = (&mut self.line, self.device.address);
        match &mut self.chip {
            Chip::Acia(acia) => return acia.read(address, now, line),
            Chip::Mc6850(acia) => return acia.read(address, now, line),
            Chip::Ns16550(uart) => return uart.read(address, now, line),
            Chip::Via(via) => return via.read(address, now, self.pulled_low),
            Chip::Virtual { input, .. } if address == *input => {
                line.poll(began);
                return line.receive().unwrap_or(0);
            }
            Chip::Virtual { started: Some(started), .. } => match address - base {
                C65_KEY_READY => line.poll(began),
                C65_START => *started = now,
                C65_STOP => {
                    let count = ((now - *started) as u32).rotate_left(16).to_le_bytes();
                    memory[usize::from(base + C65_COUNT)..][..count.len()].copy_from_slice(&count);
                }
                _ => {}
            },
            Chip::Pia(pia) => return pia.read(address, now, line),
            Chip::C64(kernal) => kernal.note_read(),
            Chip::Atari(cio) => cio.note_read(address, began, line),
            Chip::Virtual { .. } | Chip::Unknown => {}
        }
        self.peek(address, now, memory)
    }

    pub fn write(&mut self, address: u16, value: u8, began: u64, memory: &mut Memory) {
        let now = began + ACCESS_DELAY;
        self.advance(now);
        match &mut self.chip {
            Chip::Virtual { output, .. } if address == *output => self.line.transmit(value, now),
            Chip::Virtual { .. } => {
                memory[usize::from(address)] = value;
                self.storage.written(self.device.address, address, memory);
            }
            Chip::C64(kernal) => kernal.write(address, value, now, &mut self.line, memory),
            Chip::Atari(cio) => cio.write(address, value, now, &mut self.line, memory),
            Chip::Pia(pia) => pia.write(address, value, now, &mut self.line),
            Chip::Acia(acia) => acia.write(address, value, now, &mut self.line),
            Chip::Mc6850(acia) => acia.write(address, value, now, &mut self.line),
            Chip::Ns16550(uart) => uart.write(address, value, now, &mut self.line),
            Chip::Via(via) => via.write(address, value, now),
            Chip::Unknown => {}
        }
    }

    /// Does what has fallen due by this cycle.
    pub fn advance(&mut self, now: u64) {
        match &mut self.chip {
            Chip::Acia(acia) => acia.advance(now, &mut self.line),
            Chip::Mc6850(acia) => acia.advance(now, &mut self.line),
            Chip::Ns16550(uart) => uart.advance(now, &mut self.line),
            Chip::Via(via) => via.advance(now),
            Chip::Pia(_) | Chip::C64(_) | Chip::Atari(_) | Chip::Virtual { .. } | Chip::Unknown => {}
        }
    }

    /// The cycle at which its next character comes in.
    pub fn next_arrival(&self) -> Option<u64> {
        match &self.chip {
            Chip::Acia(acia) => acia.next_arrival(&self.line),
            Chip::Mc6850(acia) => acia.next_arrival(&self.line),
            Chip::Ns16550(uart) => uart.next_arrival(&self.line),
            _ => None,
        }
    }

    /// The next cycle at which it changes by itself, with no input.
    pub fn next_timeout(&self, now: u64) -> Option<u64> {
        match &self.chip {
            Chip::Acia(acia) => acia.next_event(),
            Chip::Mc6850(acia) => acia.transmit_interrupt().filter(|&at| at > now),
            Chip::Ns16550(uart) => uart.next_event(now),
            Chip::Via(via) => via.next_event(),
            _ => None,
        }
    }

    pub fn asserts(&self, line: Interrupt, now: u64) -> bool {
        match &self.chip {
            Chip::C64(kernal) => line == Interrupt::Nmi && kernal.restore_is_down,
            _ => self.device.interrupt == Some(line) && self.interrupting(now),
        }
    }

    fn interrupting(&self, now: u64) -> bool {
        match &self.chip {
            Chip::Acia(acia) => acia.interrupting,
            Chip::Mc6850(acia) => acia.interrupting(now),
            Chip::Ns16550(uart) => uart.interrupting(now),
            Chip::Via(via) => via.interrupting(),
            _ => false,
        }
    }

    /// Whether a character that came in would interrupt the CPU.
    pub fn interrupts_on_input(&self) -> bool {
        self.device.interrupt.is_some()
            && match &self.chip {
                Chip::Acia(acia) => acia.interrupts_on_input(),
                Chip::Mc6850(acia) => acia.interrupts_on_input(),
                Chip::Ns16550(uart) => uart.interrupts_on_input(),
                _ => false,
            }
    }
}
