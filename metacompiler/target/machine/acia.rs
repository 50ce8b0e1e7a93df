//! The 6551 ACIA: its four registers and its interrupt, with or without the W65C51N's bug.

use super::console::Line;
use super::uart::{Format, Uart};
use crate::target::board::Serial;

const DATA: u16 = 0;
const STATUS: u16 = 1;
const COMMAND: u16 = 2;

const STATUS_OVERRUN: u8 = 0x04;
const STATUS_RECEIVED: u8 = 0x08;
const STATUS_TRANSMITTER_EMPTY: u8 = 0x10;
const STATUS_NO_CARRIER: u8 = 0x20;
const STATUS_NOT_READY: u8 = 0x40;
const STATUS_INTERRUPT: u8 = 0x80;

const COMMAND_ENABLE: u8 = 0x01;
const COMMAND_NO_RECEIVE_INTERRUPT: u8 = 0x02;
const COMMAND_TRANSMITTER: u8 = 0x0C;
const COMMAND_PARITY: u8 = 0x20;
/// The command bits that a soft reset leaves alone.
const COMMAND_KEPT: u8 = 0xE0;

/// The other two settings of the transmitter bits turn it off and send a break.
const TRANSMIT_WITH_INTERRUPT: u8 = 0x04;
const TRANSMIT: u8 = 0x08;

const CONTROL_SECOND_STOP_BIT: u8 = 0x80;

/// DCD and DSR pick up noise from the line if they float: one of them flips at each this many characters sent.
const CHARACTERS_PER_FLIP: u8 = 7;

#[derive(Clone, PartialEq, Eq)]
pub struct Acia {
    wiring: Serial,
    clock_hz: u32,
    command: u8,
    control: u8,
    uart: Uart,
    pub interrupting: bool,
    /// An empty transmitter asks again after each character's time.
    asks_again_at: u64,
    /// The status bits of DCD and DSR, the characters sent since one flipped, and when the next will.
    modem_inputs: u8,
    quiet_characters: u8,
    flips_at: Option<u64>,
}

impl Acia {
    /// The chip after a hardware reset.
    pub fn new(wiring: Serial, clock_hz: u32) -> Self {
        Self {
            wiring,
            clock_hz,
            command: 0,
            control: 0,
            uart: Uart::default(),
            interrupting: false,
            asks_again_at: 0,
            modem_inputs: 0,
            quiet_characters: 0,
            flips_at: None,
        }
    }

    pub fn read(&mut self, address: u16, now: u64, line: &mut Line) -> u8 {
        let value = self.peek(address, now);
        self.uart.touch(false, line);
        match address & 3 {
            DATA => (self.uart.received, self.uart.overrun) = (false, false),
            STATUS => {
                self.interrupting = false;
                self.uart.poll(now, self.format(), line);
            }
            _ => {}
        }
        value
    }

    /// A register's value, without the effects of reading it.
    pub fn peek(&self, address: u16, now: u64) -> u8 {
        match address & 3 {
            DATA => self.uart.data,
            STATUS => {
                let empty = self.wiring.transmit_bug || now >= self.uart.ready_at;
                (u8::from(self.uart.overrun) * STATUS_OVERRUN)
                    | (u8::from(self.uart.received) * STATUS_RECEIVED)
                    | (u8::from(empty) * STATUS_TRANSMITTER_EMPTY)
                    | self.modem_inputs
                    | (u8::from(self.interrupting) * STATUS_INTERRUPT)
            }
            COMMAND => self.command,
            _ => self.control,
        }
    }

    pub fn write(&mut self, address: u16, value: u8, now: u64, line: &mut Line) {
        self.uart.touch(true, line);
        let format = self.format();
        match address & 3 {
            DATA => {
                self.uart.transmit(value, now, format, !self.wiring.transmit_bug, line);
                self.quiet_characters = (self.quiet_characters + 1) % CHARACTERS_PER_FLIP;
                if self.wiring.modem_inputs_float && self.quiet_characters == 0 {
                    self.flips_at = Some(now + format.character / 2);
                }
            }
            STATUS => (self.command, self.uart.overrun) = (self.command & COMMAND_KEPT, false),
            COMMAND => {
                if !format.receives {
                    line.pause_until(now + format.character);
                }
                self.command = value;
            }
            _ => self.control = value,
        }
    }

    pub fn advance(&mut self, now: u64, line: &mut Line) {
        let format = self.format();
        self.interrupting |= self.uart.advance(now, format, line) && self.interrupts_on_input();
        if let Some(at) = self.flips_at.take_if(|&mut at| at <= now) {
            self.modem_inputs ^= if at % 2 == 0 { STATUS_NO_CARRIER } else { STATUS_NOT_READY };
            self.interrupting |= self.enabled();
        }
        if self.next_transmit_interrupt().is_some_and(|at| at <= now) {
            self.interrupting = true;
            self.asks_again_at = now + if self.wiring.transmit_bug { 1 } else { format.character };
        }
    }

    pub fn next_arrival(&self, line: &Line) -> Option<u64> {
        self.uart.next_arrival(self.format(), line)
    }

    /// The next cycle at which it changes by itself.
    pub fn next_event(&self) -> Option<u64> {
        self.next_transmit_interrupt().into_iter().chain(self.flips_at).min()
    }

    fn next_transmit_interrupt(&self) -> Option<u64> {
        let wanted = self.enabled() && self.command & COMMAND_TRANSMITTER == TRANSMIT_WITH_INTERRUPT;
        let ready_at = if self.wiring.transmit_bug { 0 } else { self.uart.ready_at };
        (wanted && !self.interrupting).then_some(self.asks_again_at.max(ready_at))
    }

    pub fn interrupts_on_input(&self) -> bool {
        self.enabled() && self.command & COMMAND_NO_RECEIVE_INTERRUPT == 0
    }

    fn enabled(&self) -> bool {
        self.command & COMMAND_ENABLE != 0
    }

    fn format(&self) -> Format {
        let mask = 0xFF_u8 >> (self.control >> 5 & 3);
        let parity = u32::from(self.command & COMMAND_PARITY != 0);
        let stop = 1 + u32::from(self.control & CONTROL_SECOND_STOP_BIT != 0);
        // Eight data bits with parity leave no room for a second stop bit.
        let bits = (1 + mask.count_ones() + parity + stop).min(11);
        let sends = matches!(self.command & COMMAND_TRANSMITTER, TRANSMIT | TRANSMIT_WITH_INTERRUPT);
        let [bit, character] =
            [1, bits].map(|bits| self.wiring.cycles_for(bits, self.control.into(), self.clock_hz));
        Format {
            receives: self.enabled(),
            transmits: self.enabled() && sends,
            holds_sender: false,
            mask,
            bit,
            character,
        }
    }
}
