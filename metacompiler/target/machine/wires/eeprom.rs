//! A 24LC256 on an I2C bus: 32 KiB that start erased, written in pages of 64 bytes.

const SIZE: usize = 32 << 10;
const PAGE: usize = 64;
/// A write takes 5 ms, during which the chip does not answer.
const WRITES_PER_SECOND: u32 = 200;

/// What the byte on the bus is.
#[derive(Clone, Copy, PartialEq)]
enum Phase {
    NotForIt,
    Control,
    AddressHigh,
    AddressLow,
    Writing,
    /// The control byte of a read is being acknowledged.
    AboutToRead,
    Reading,
}

#[derive(Clone)]
pub struct Eeprom {
    address: u8,
    write_time: u64,
    bytes: Vec<u8>,
    pointer: usize,
    /// What a stop will write.
    page: Vec<(usize, u8)>,
    busy_until: u64,
    phase: Phase,
    /// The two lines as they last were.
    clock: bool,
    data: bool,
    /// The clocks so far of the nine that a byte takes, and the bits that they have brought.
    clocks: u8,
    shifted: u8,
    pub pulls_low: bool,
}

impl Eeprom {
    pub fn new(address: u8, clock_hz: u32) -> Self {
        Self {
            address,
            write_time: (clock_hz / WRITES_PER_SECOND).into(),
            bytes: vec![0xFF; SIZE],
            pointer: 0,
            page: Vec::new(),
            busy_until: 0,
            phase: Phase::NotForIt,
            clock: true,
            data: true,
            clocks: 0,
            shifted: 0,
            pulls_low: false,
        }
    }

    pub fn sense(&mut self, clock: bool, driven: bool, now: u64) {
        let data = driven && !self.pulls_low;
        match (std::mem::replace(&mut self.clock, clock), clock) {
            (true, true) if self.data != data => self.start_or_stop(data, now),
            (false, true) => {
                (self.shifted, self.clocks) = (self.shifted << 1 | u8::from(data), self.clocks + 1)
            }
            (true, false) => self.after_clock(),
            _ => {}
        }
        self.data = driven && !self.pulls_low;
    }

    fn start_or_stop(&mut self, is_stop: bool, now: u64) {
        let page = std::mem::take(&mut self.page);
        if is_stop && !page.is_empty() {
            page.into_iter().for_each(|(address, byte)| self.bytes[address] = byte);
            self.busy_until = now + self.write_time;
        }
        self.phase = if is_stop || now < self.busy_until { Phase::NotForIt } else { Phase::Control };
        self.clocks = 0;
    }

    fn after_clock(&mut self) {
        if self.clocks == 9 {
            self.clocks = 0;
            self.phase = match self.phase {
                Phase::AboutToRead => Phase::Reading,
                Phase::Reading if self.shifted & 1 == 1 => Phase::NotForIt,
                phase => phase,
            };
        }
        self.pulls_low = match (self.phase, self.clocks) {
            (Phase::Reading, 8) => {
                self.pointer = (self.pointer + 1) % SIZE;
                false
            }
            (Phase::Reading, bit) => self.bytes[self.pointer] << bit & 0x80 == 0,
            (_, 8) => {
                self.phase = self.take(self.shifted);
                self.phase != Phase::NotForIt
            }
            _ => false,
        };
    }

    fn take(&mut self, byte: u8) -> Phase {
        match self.phase {
            Phase::Control if byte == self.address << 1 => Phase::AddressHigh,
            Phase::Control if byte >> 1 == self.address => Phase::AboutToRead,
            Phase::AddressHigh => {
                self.pointer = (usize::from(byte) << 8) % SIZE;
                Phase::AddressLow
            }
            Phase::AddressLow => {
                self.pointer |= usize::from(byte);
                Phase::Writing
            }
            Phase::Writing => {
                self.page.push((self.pointer, byte));
                self.pointer = self.pointer / PAGE * PAGE + (self.pointer + 1) % PAGE;
                Phase::Writing
            }
            _ => Phase::NotForIt,
        }
    }
}
