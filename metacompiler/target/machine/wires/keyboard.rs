//! A PS/2 keyboard, which sends scan codes of set 2 whenever the host lets the clock line go. It takes no commands.

use std::collections::VecDeque;

use super::scancodes;

/// In microseconds: the wait after the clock has been let go, one bit, and when in that the clock falls and rises.
const TIMES: [u64; 4] = [120, 70, 15, 50];
/// A start bit, eight of data from the lowest, odd parity and a stop bit.
const FRAME: u64 = 11;

#[derive(Clone)]
pub struct Keyboard {
    clock_hz: u32,
    codes: VecDeque<u8>,
    /// The cycle at which the first code's start bit begins, unless the host holds the clock low.
    starts_at: Option<u64>,
}

impl Keyboard {
    pub fn new(clock_hz: u32) -> Self {
        Self { clock_hz, codes: VecDeque::new(), starts_at: None }
    }

    fn times(&self) -> [u64; 4] {
        TIMES.map(|time| (time * u64::from(self.clock_hz) / 1_000_000).max(1))
    }

    /// Presses and releases the keys that type some text.
    pub fn press(&mut self, text: &[u8]) {
        self.codes.extend(scancodes::of(text));
    }

    pub fn has_keys(&self) -> bool {
        !self.codes.is_empty()
    }

    /// A code that is cut off before its last clock is sent again.
    pub fn sense(&mut self, is_free: bool, now: u64) {
        let [wait, bit, fall, _] = self.times();
        if let Some(start) = self.starts_at {
            let needed = if is_free { FRAME * bit } else { (FRAME - 1) * bit + fall };
            if now >= start + needed {
                (_, self.starts_at) = (self.codes.pop_front(), None);
            }
        }
        self.starts_at = self.starts_at.or(Some(now + wait)).filter(|_| is_free && self.has_keys());
    }

    /// The clock, and the data.
    pub fn pulls_low(&self, now: u64) -> [bool; 2] {
        let [_, bit, fall, rise] = self.times();
        let elapsed =
            self.starts_at.and_then(|start| now.checked_sub(start)).filter(|time| time / bit < FRAME);
        let (Some(elapsed), Some(&code)) = (elapsed, self.codes.front()) else { return [false; 2] };
        let frame = 1 << 10 | u32::from(code.count_ones() % 2 == 0) << 9 | u32::from(code) << 1;
        [(fall..rise).contains(&(elapsed % bit)), frame >> (elapsed / bit) & 1 == 0]
    }
}
