//! The host's end of the console line: bytes waiting to go in, bytes that came out, and what the
//! program has lately done about them.

use std::collections::VecDeque;

const XON: u8 = 0x11;
const XOFF: u8 = 0x13;

/// The characters that a sender still sends after it has been told to stop, as an FTDI adapter does.
const RUN_ON: u8 = 3;

/// One serial line, as a device sees it.
#[derive(Clone, Default)]
pub struct Line {
    pub input: VecDeque<u8>,
    pub output: Vec<u8>,
    /// Whether the sender goes on though the byte before has not been read.
    pub full_baud: bool,
    /// Whether the sender obeys XON and XOFF, and whether they are still left in the output then.
    pub obeys_xoff: bool,
    pub shows_xoff: bool,
    /// Whether the far end starts a new line at a CR alone.
    pub adds_line_feeds: bool,
    /// Bytes that the program wrote when the device could not send them.
    pub lost: u64,
    /// Bytes that came when the device had no room for them.
    pub overruns: u64,
    /// The cycle at which the program first looked for input.
    pub first_poll: Option<u64>,
    /// The polls that found nothing since a byte last passed, either way.
    pub empty_polls: u64,
    /// The cycle of the first of those.
    pub quiet_since: u64,
    /// The earliest cycle at which another character can have come in.
    free_at: u64,
    /// If the sender has been told to stop: the cycle at which it hears, and what it will still send.
    stop: Option<(u64, u8)>,
    /// Whether the first byte of the input goes even so.
    urgent: bool,
}

impl Line {
    /// The program looked for input at this cycle, on a console with no timing.
    pub fn poll(&mut self, now: u64) {
        self.first_poll.get_or_insert(now);
        if self.input.is_empty() {
            self.poll_found_nothing(now);
        }
    }

    /// The program looked for input at this cycle, and none is on its way.
    pub fn poll_found_nothing(&mut self, now: u64) {
        if self.empty_polls == 0 {
            self.quiet_since = now;
        }
        self.empty_polls += 1;
    }

    pub fn receive(&mut self) -> Option<u8> {
        let byte = self.input.pop_front()?;
        self.empty_polls = 0;
        Some(byte)
    }

    /// Takes a byte that will have gone out by cycle `sent_at`.
    pub fn transmit(&mut self, byte: u8, sent_at: u64) {
        self.empty_polls = 0;
        let is_flow_control = self.obeys_xoff && matches!(byte, XON | XOFF);
        if is_flow_control {
            self.set_stopped(byte == XOFF, sent_at);
        }
        if !is_flow_control || self.shows_xoff {
            self.output.push(byte);
            self.output.extend((self.adds_line_feeds && byte == b'\r').then_some(b'\n'));
        }
    }

    /// Tells the sender to stop or to go on, from this cycle.
    pub fn set_stopped(&mut self, stopped: bool, at: u64) {
        if stopped {
            self.stop.get_or_insert((at, RUN_ON));
        } else if let Some((_, 0)) = self.stop.take() {
            self.pause_until(at);
        }
    }

    pub fn is_stopped(&self) -> bool {
        matches!(self.stop, Some((_, 0))) && !self.urgent
    }

    pub fn pause_until(&mut self, cycle: u64) {
        self.free_at = self.free_at.max(cycle);
    }

    /// Drops the input, and has the next byte sent whatever flow control says.
    pub fn clear_the_way(&mut self) {
        self.input.clear();
        self.urgent = true;
    }

    /// The cycle at which the next character can come in, if there is one to send.
    pub fn next_arrival(&self) -> Option<u64> {
        (!self.input.is_empty() && !self.is_stopped()).then_some(self.free_at)
    }

    /// The character that has come by cycle `now`. Each takes `cycles`.
    pub fn arrive(&mut self, now: u64, cycles: u64) -> Option<u8> {
        let back_to_back = self.full_baud && now < self.free_at + cycles;
        self.free_at = if back_to_back { self.free_at } else { now } + cycles;
        if let Some((_, left)) = self.stop.as_mut().filter(|(heard_at, _)| *heard_at <= now) {
            *left = left.saturating_sub(1);
        }
        self.urgent = false;
        self.receive()
    }
}

/// Turns text into the keys that type it: each LF, CR or CR LF is one press of Return, which sends CR.
/// The text may come in pieces.
#[derive(Clone, Default)]
pub struct Keyboard {
    last: Option<u8>,
}

impl Keyboard {
    pub fn keys(&mut self, text: &[u8]) -> Vec<u8> {
        let key = |&byte| match (self.last.replace(byte), byte) {
            (Some(b'\r'), b'\n') => None,
            (_, b'\n') => Some(b'\r'),
            _ => Some(byte),
        };
        text.iter().filter_map(key).collect()
    }

    /// The Return that enters an unfinished last line, if there is one.
    pub fn finish(&mut self) -> Vec<u8> {
        match self.last.take() {
            None | Some(b'\r' | b'\n') => Vec::new(),
            Some(_) => vec![b'\r'],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_kind_of_line_end_is_one_return() {
        let mut keyboard = Keyboard::default();
        assert_eq!(keyboard.keys(b"a\nb\r\n\nc\r"), b"a\rb\r\rc\r");
        assert_eq!(keyboard.keys(b"\nd"), b"d");
        assert_eq!(keyboard.finish(), b"\r");
        assert_eq!(keyboard.finish(), b"");
    }
}
