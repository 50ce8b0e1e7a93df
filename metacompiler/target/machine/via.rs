//! The 6522 VIA's two ports, two timers and interrupt logic.
//!
//! The shift register, the four handshake pins and the counting of pulses on PB6 are not simulated:
//! their registers hold what was last written, and their flags are never set.

const PORT_B: usize = 0x0;
const PORT_A: usize = 0x1;
const DDR_B: usize = 0x2;
const T1_LOW: usize = 0x4;
const T1_HIGH: usize = 0x5;
const T1_LATCH_LOW: usize = 0x6;
const T1_LATCH_HIGH: usize = 0x7;
const T2_LOW: usize = 0x8;
const T2_HIGH: usize = 0x9;
const MODES: usize = 0xB;
const FLAGS: usize = 0xD;
const ENABLE: usize = 0xE;
const PORT_A_NO_HANDSHAKE: usize = 0xF;

const MODE_T2_COUNTS_PULSES: u8 = 0x20;
const MODE_T1_RUNS_FREE: u8 = 0x40;
const MODE_T1_DRIVES_PB7: u8 = 0x80;

const FLAG_T2: u8 = 0x20;
const FLAG_T1: u8 = 0x40;
/// In the flags, whether any is enabled. In a write to the enables, whether to set or clear.
const TOP: u8 = 0x80;

const PB7: u16 = 0x80;

/// Both ports, B in the low byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Ports {
    pub outputs: u16,
    /// The outputs that are high.
    pub high: u16,
}

impl Ports {
    /// What is on the pins if nothing else drives them: an input floats high.
    pub fn levels(self) -> u16 {
        self.high | !self.outputs
    }
}

#[derive(Clone, Default, PartialEq, Eq)]
struct Timer {
    /// The cycle at which the count goes from 0 to $FFFF.
    wraps_at: u64,
    /// Whether that will set the flag.
    armed: bool,
    loaded: u16,
}

impl Timer {
    fn load(&mut self, count: u16, now: u64) {
        *self = Self { wraps_at: now + u64::from(count) + 2, armed: true, loaded: count };
    }

    /// A timer that has fired once goes on counting down.
    fn count(&self, now: u64) -> [u8; 2] {
        let count = self.wraps_at.wrapping_sub(now + 1) as u16;
        if self.armed && count > self.loaded { [0xFF; 2] } else { count.to_le_bytes() }
    }
}

/// The default is the chip after a reset: every pin is an input, and no interrupt is enabled.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct Via {
    registers: [u8; 16],
    t1: Timer,
    t2: Timer,
    pb7_is_low: bool,
}

impl Via {
    pub fn ports(&self) -> Ports {
        let (mut outputs, mut high) = (self.pair(DDR_B), self.pair(PORT_B));
        if self.registers[MODES] & MODE_T1_DRIVES_PB7 != 0 {
            outputs |= PB7;
            high = if self.pb7_is_low { high & !PB7 } else { high | PB7 };
        }
        Ports { outputs, high: high & outputs }
    }

    fn pair(&self, low: usize) -> u16 {
        u16::from_le_bytes([self.registers[low], self.registers[low + 1]])
    }

    /// `pulled_low` is the pins that something outside holds low.
    pub fn read(&mut self, address: u16, now: u64, pulled_low: u16) -> u8 {
        match usize::from(address & 0xF) {
            T1_LOW => self.registers[FLAGS] &= !FLAG_T1,
            T2_LOW => self.registers[FLAGS] &= !FLAG_T2,
            _ => {}
        }
        self.peek(address, now, pulled_low)
    }

    /// A register's value, without the effects of reading it.
    pub fn peek(&self, address: u16, now: u64, pulled_low: u16) -> u8 {
        let ports = self.ports();
        let [port_b, port_a] = (ports.high | !ports.outputs & !pulled_low).to_le_bytes();
        match usize::from(address & 0xF) {
            PORT_B => port_b,
            PORT_A | PORT_A_NO_HANDSHAKE => port_a,
            register @ (T1_LOW | T1_HIGH) => self.t1.count(now)[register - T1_LOW],
            register @ (T2_LOW | T2_HIGH) if self.registers[MODES] & MODE_T2_COUNTS_PULSES == 0 => {
                self.t2.count(now)[register - T2_LOW]
            }
            FLAGS => self.registers[FLAGS] | (u8::from(self.interrupting()) * TOP),
            ENABLE => self.registers[ENABLE] | TOP,
            register => self.registers[register],
        }
    }

    pub fn write(&mut self, address: u16, value: u8, now: u64) {
        let register = usize::from(address & 0xF);
        match register {
            PORT_A_NO_HANDSHAKE => self.registers[PORT_A] = value,
            T1_LOW => self.registers[T1_LATCH_LOW] = value,
            T1_HIGH | T1_LATCH_HIGH => {
                self.registers[T1_LATCH_HIGH] = value;
                self.registers[FLAGS] &= !FLAG_T1;
                if register == T1_HIGH {
                    self.t1.load(self.pair(T1_LATCH_LOW), now);
                    self.pb7_is_low = true;
                }
            }
            T2_HIGH => {
                self.registers[T2_HIGH] = value;
                self.registers[FLAGS] &= !FLAG_T2;
                self.t2.load(self.pair(T2_LOW), now);
                self.t2.armed = self.registers[MODES] & MODE_T2_COUNTS_PULSES == 0;
            }
            FLAGS => self.registers[FLAGS] &= !value,
            ENABLE if value & TOP != 0 => self.registers[ENABLE] |= value & !TOP,
            ENABLE => self.registers[ENABLE] &= !value,
            _ => self.registers[register] = value,
        }
    }

    pub fn advance(&mut self, now: u64) {
        while self.t1.armed && self.t1.wraps_at <= now {
            self.registers[FLAGS] |= FLAG_T1;
            if self.registers[MODES] & MODE_T1_RUNS_FREE != 0 {
                self.t1.load(self.pair(T1_LATCH_LOW), self.t1.wraps_at);
                self.pb7_is_low ^= true;
            } else {
                (self.t1.armed, self.pb7_is_low) = (false, false);
            }
        }
        if self.t2.armed && self.t2.wraps_at <= now {
            self.registers[FLAGS] |= FLAG_T2;
            self.t2.armed = false;
        }
    }

    /// The cycle at which a timer next fires.
    pub fn next_event(&self) -> Option<u64> {
        [&self.t1, &self.t2].into_iter().filter(|timer| timer.armed).map(|timer| timer.wraps_at).min()
    }

    pub fn interrupting(&self) -> bool {
        self.registers[FLAGS] & self.registers[ENABLE] != 0
    }
}
