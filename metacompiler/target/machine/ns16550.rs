//! The 16550 UART: its eight registers, its queues of 16 bytes, its interrupt and its RTS output.

use std::collections::VecDeque;

use super::console::Line;
use super::uart::{Format, Uart};
use crate::target::board::Serial;

const DATA: usize = 0;
const ENABLES: usize = 1;
/// A read identifies the interrupt, and a write controls the queues.
const CAUSE: usize = 2;
const LINE_CONTROL: usize = 3;
const MODEM_CONTROL: usize = 4;
const LINE_STATUS: usize = 5;
const MODEM_STATUS: usize = 6;

const ON_RECEIVING: u8 = 0x01;
const ON_SENDING: u8 = 0x02;
const ON_ERRORS: u8 = 0x04;

const NO_CAUSE: u8 = 0x01;
const CAUSE_SENT: u8 = 0x02;
const CAUSE_RECEIVED: u8 = 0x04;
const CAUSE_ERROR: u8 = 0x06;
const CAUSE_TIMEOUT: u8 = 0x0C;
const HAS_QUEUES: u8 = 0xC0;

const USE_QUEUES: u8 = 0x01;
const EMPTY_RECEIVER: u8 = 0x02;
const QUEUE: usize = 16;
const TRIGGERS: [usize; 4] = [1, 4, 8, 14];
/// The characters' time after which fewer bytes than the trigger level interrupt.
const TIMEOUT: u64 = 4;

const SECOND_STOP_BIT: u8 = 0x04;
const PARITY: u8 = 0x08;
const SEND_BREAK: u8 = 0x40;
const DIVISOR_ACCESS: u8 = 0x80;
const RTS_LOW: u8 = 0x02;

const RECEIVED: u8 = 0x01;
const OVERRUN: u8 = 0x02;
const HOLDING_EMPTY: u8 = 0x20;
const ALL_SENT: u8 = 0x40;
/// CTS, DSR and DCD are tied low.
const MODEM_IS_READY: u8 = 0xB0;

#[derive(Clone, PartialEq, Eq)]
pub struct Ns16550 {
    wiring: Serial,
    clock_hz: u32,
    /// What has been written to each.
    registers: [u8; 8],
    /// A reset leaves this alone, and nothing moves until it has been set.
    divisor: [u8; 2],
    received: VecDeque<u8>,
    /// Its own byte of buffer is used only to say whether the queue has any.
    uart: Uart,
    last_moved_at: u64,
    wants_more: bool,
}

impl Ns16550 {
    pub fn new(wiring: Serial, clock_hz: u32) -> Self {
        let (registers, divisor, received, uart, last_moved_at, wants_more) = Default::default();
        Self { wiring, clock_hz, registers, divisor, received, uart, last_moved_at, wants_more }
    }

    fn is_divisor(&self, register: usize) -> bool {
        register <= ENABLES && self.registers[LINE_CONTROL] & DIVISOR_ACCESS != 0
    }

    fn has_queues(&self) -> bool {
        self.registers[CAUSE] & USE_QUEUES != 0
    }

    fn room(&self) -> usize {
        if self.has_queues() { QUEUE } else { 1 }
    }

    pub fn read(&mut self, address: u16, now: u64, line: &mut Line) -> u8 {
        let value = self.peek(address, now);
        self.uart.touch(false, line);
        match usize::from(address & 7) {
            DATA if !self.is_divisor(DATA) => {
                self.uart.data = self.received.pop_front().unwrap_or(self.uart.data);
                (self.uart.received, self.last_moved_at) = (!self.received.is_empty(), now);
            }
            CAUSE => self.wants_more &= self.cause(now) != CAUSE_SENT,
            LINE_STATUS => {
                self.uart.overrun = false;
                self.uart.poll(now, self.format(), line);
            }
            _ => {}
        }
        value
    }

    /// A register's value, without the effects of reading it.
    pub fn peek(&self, address: u16, now: u64) -> u8 {
        let bit = |is_set: bool, bit: u8| u8::from(is_set) * bit;
        match usize::from(address & 7) {
            register if self.is_divisor(register) => self.divisor[register],
            DATA => self.received.front().copied().unwrap_or(self.uart.data),
            CAUSE => self.cause(now) | bit(self.has_queues(), HAS_QUEUES),
            LINE_STATUS => {
                bit(self.uart.received, RECEIVED)
                    | bit(self.uart.overrun, OVERRUN)
                    | bit(now >= self.uart.ready_at, HOLDING_EMPTY)
                    | bit(now >= self.uart.sent_at, ALL_SENT)
            }
            MODEM_STATUS => MODEM_IS_READY,
            register => self.registers[register],
        }
    }

    pub fn write(&mut self, address: u16, value: u8, now: u64, line: &mut Line) {
        self.uart.touch(true, line);
        let format = self.format();
        match usize::from(address & 7) {
            register if self.is_divisor(register) => self.divisor[register] = value,
            DATA => {
                let waiting = self.uart.ready_at.saturating_sub(now).div_ceil(format.character);
                if waiting < self.room() as u64 {
                    self.uart.ready_at = self.uart.ready_at.min(now);
                }
                self.uart.transmit(value, now, format, true, line);
                self.wants_more = true;
            }
            register => {
                let changed = std::mem::replace(&mut self.registers[register], value) ^ value;
                self.wants_more |= register == ENABLES && changed & value & ON_SENDING != 0;
                if register == CAUSE && (value & EMPTY_RECEIVER != 0 || changed & USE_QUEUES != 0) {
                    (self.received, self.uart.received) = Default::default();
                }
                if !format.receives {
                    line.pause_until(now + self.format().character);
                }
            }
        }
    }

    /// With no queue, a byte too many takes the place of the last. With one, it is lost itself.
    pub fn advance(&mut self, now: u64, line: &mut Line) {
        let format = self.format();
        let due = self.next_arrival(line).is_some_and(|at| at <= now);
        let Some(byte) = due.then(|| line.arrive(now, format.character)).flatten() else { return };
        if self.received.len() == self.room() {
            self.uart.overrun = true;
            line.overruns += 1;
            self.received.truncate(if self.has_queues() { QUEUE } else { 0 });
        }
        self.received.extend((self.received.len() < self.room()).then_some(byte & format.mask));
        (self.uart.received, self.last_moved_at) = (true, now);
    }

    pub fn next_arrival(&self, line: &Line) -> Option<u64> {
        self.uart.next_arrival(self.format(), line)
    }

    /// The cycle from which each interrupt that is coming is asked for, the most urgent first.
    fn requests(&self) -> impl Iterator<Item = (u8, u64)> {
        let trigger = if self.has_queues() { TRIGGERS[usize::from(self.registers[CAUSE] >> 6)] } else { 1 };
        let all = [
            (ON_ERRORS, self.uart.overrun, CAUSE_ERROR, 0),
            (ON_RECEIVING, self.received.len() >= trigger, CAUSE_RECEIVED, 0),
            (
                ON_RECEIVING,
                self.uart.received,
                CAUSE_TIMEOUT,
                self.last_moved_at + TIMEOUT * self.format().character,
            ),
            (ON_SENDING, self.wants_more, CAUSE_SENT, self.uart.ready_at),
        ];
        let wanted =
            all.into_iter().filter(|&(enable, holds, ..)| holds && self.registers[ENABLES] & enable != 0);
        wanted.map(|(_, _, cause, at)| (cause, at))
    }

    fn cause(&self, now: u64) -> u8 {
        self.requests().find(|&(_, at)| at <= now).map_or(NO_CAUSE, |(cause, _)| cause)
    }

    pub fn interrupting(&self, now: u64) -> bool {
        self.cause(now) != NO_CAUSE
    }

    pub fn next_event(&self, now: u64) -> Option<u64> {
        self.requests().map(|(_, at)| at).min().filter(|&at| at > now)
    }

    pub fn interrupts_on_input(&self) -> bool {
        self.registers[ENABLES] & ON_RECEIVING != 0
    }

    pub fn rts_is_high(&self) -> bool {
        self.registers[MODEM_CONTROL] & RTS_LOW == 0
    }

    fn format(&self) -> Format {
        let (control, divisor) = (self.registers[LINE_CONTROL], u16::from_le_bytes(self.divisor));
        let mask = 0xFF_u8 >> (3 - (control & 3));
        let bits = 2 + mask.count_ones() + (control & (PARITY | SECOND_STOP_BIT)).count_ones();
        let [bit, character] = [1, bits].map(|bits| self.wiring.cycles_for(bits, divisor, self.clock_hz));
        let is_on = divisor != 0 && control & DIVISOR_ACCESS == 0;
        let transmits = is_on && control & SEND_BREAK == 0;
        Format { receives: is_on, transmits, holds_sender: false, mask, bit, character }
    }
}
