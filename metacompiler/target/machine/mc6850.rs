//! The 6850 ACIA: its two registers, its interrupt and its RTS output.

use super::console::Line;
use super::uart::{Format, Uart};
use crate::target::board::{Flow, Serial};

const STATUS_RECEIVED: u8 = 0x01;
const STATUS_TRANSMITTER_EMPTY: u8 = 0x02;
const STATUS_OVERRUN: u8 = 0x20;
const STATUS_INTERRUPT: u8 = 0x80;

const CONTROL_RESET: u8 = 0x03;
const CONTROL_TRANSMITTER: u8 = 0x60;
const CONTROL_RECEIVE_INTERRUPT: u8 = 0x80;

const TRANSMIT_WITH_INTERRUPT: u8 = 0x20;
const RTS_HIGH: u8 = 0x40;
const SEND_BREAK: u8 = 0x60;

/// The bits of a whole character, by bits 4-2 of the control register. The first four have 7 of data.
const CHARACTER_BITS: [u32; 8] = [11, 11, 10, 10, 11, 10, 11, 11];

#[derive(Clone, PartialEq, Eq)]
pub struct Mc6850 {
    wiring: Serial,
    clock_hz: u32,
    /// The chip has no reset pin, and does nothing until a master reset has been written.
    was_reset: bool,
    control: u8,
    uart: Uart,
    /// An overrun shows only after the byte before it has been read.
    shows_overrun: bool,
}

impl Mc6850 {
    pub fn new(wiring: Serial, clock_hz: u32) -> Self {
        Self { wiring, clock_hz, was_reset: false, control: 0, uart: Uart::default(), shows_overrun: false }
    }

    pub fn read(&mut self, address: u16, now: u64, line: &mut Line) -> u8 {
        let value = self.peek(address, now);
        self.uart.touch(false, line);
        if address & 1 == 0 {
            self.uart.poll(now, self.format(), line);
        } else {
            self.shows_overrun = std::mem::take(&mut self.uart.overrun);
            self.uart.received = self.shows_overrun;
        }
        value
    }

    /// A register's value, without the effects of reading it.
    pub fn peek(&self, address: u16, now: u64) -> u8 {
        if address & 1 == 1 {
            return self.uart.data;
        }
        (u8::from(self.uart.received) * STATUS_RECEIVED)
            | (u8::from(self.enabled() && now >= self.uart.ready_at) * STATUS_TRANSMITTER_EMPTY)
            | (u8::from(self.shows_overrun) * STATUS_OVERRUN)
            | (u8::from(self.interrupting(now)) * STATUS_INTERRUPT)
    }

    pub fn write(&mut self, address: u16, value: u8, now: u64, line: &mut Line) {
        self.uart.touch(true, line);
        if address & 1 == 1 {
            return self.uart.transmit(value, now, self.format(), true, line);
        }
        let was_enabled = self.enabled();
        self.control = value;
        if value & CONTROL_RESET == CONTROL_RESET {
            (self.was_reset, self.uart, self.shows_overrun) = (true, Uart::default(), false);
        } else if !was_enabled {
            line.pause_until(now + self.format().character);
        }
    }

    pub fn advance(&mut self, now: u64, line: &mut Line) {
        self.uart.advance(now, self.format(), line);
    }

    pub fn next_arrival(&self, line: &Line) -> Option<u64> {
        self.uart.next_arrival(self.format(), line)
    }

    /// The cycle from which the transmitter interrupts, if it is set to.
    pub fn transmit_interrupt(&self) -> Option<u64> {
        let wanted = self.enabled() && self.control & CONTROL_TRANSMITTER == TRANSMIT_WITH_INTERRUPT;
        wanted.then_some(self.uart.ready_at)
    }

    pub fn interrupts_on_input(&self) -> bool {
        self.enabled() && self.control & CONTROL_RECEIVE_INTERRUPT != 0
    }

    pub fn interrupting(&self, now: u64) -> bool {
        self.interrupts_on_input() && self.uart.received
            || self.transmit_interrupt().is_some_and(|at| at <= now)
    }

    pub fn rts_is_high(&self) -> bool {
        self.control & CONTROL_TRANSMITTER == RTS_HIGH
    }

    fn enabled(&self) -> bool {
        self.was_reset && self.control & CONTROL_RESET != CONTROL_RESET
    }

    fn format(&self) -> Format {
        let word = usize::from(self.control >> 2 & 7);
        let [bit, character] = [1, CHARACTER_BITS[word]]
            .map(|bits| self.wiring.cycles_for(bits, self.control.into(), self.clock_hz));
        Format {
            receives: self.enabled(),
            transmits: self.enabled() && self.control & CONTROL_TRANSMITTER != SEND_BREAK,
            holds_sender: self.wiring.flow == Flow::IrqPin && self.interrupts_on_input(),
            mask: if word < 4 { 0x7F } else { 0xFF },
            bit,
            character,
        }
    }
}
