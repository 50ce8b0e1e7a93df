//! What the serial chips share: a byte of buffer each way, and the time that a character takes.

use super::console::Line;

/// How a chip's registers have set the line up.
#[derive(Clone, Copy)]
pub struct Format {
    pub receives: bool,
    pub transmits: bool,
    /// Whether a byte that is unread stops the sender.
    pub holds_sender: bool,
    /// The data bits.
    pub mask: u8,
    /// The CPU cycles of a bit, and of a whole character.
    pub bit: u64,
    pub character: u64,
}

#[derive(Clone, Default, PartialEq, Eq)]
pub struct Uart {
    pub data: u8,
    pub received: bool,
    pub overrun: bool,
    /// The cycle from which the transmitter takes another byte, and that at which it has sent all.
    pub ready_at: u64,
    pub sent_at: u64,
    /// Whether the last access was the line's first poll. A program reads the same status before it
    /// sends, so a write that follows shows that it was no poll after all.
    first_poll_in_doubt: bool,
}

impl Uart {
    /// The cycle at which the next character comes in, if the sender has one and is willing.
    pub fn next_arrival(&self, format: Format, line: &Line) -> Option<u64> {
        line.next_arrival()
            .filter(|_| format.receives && (line.full_baud && !format.holds_sender || !self.received))
    }

    /// Takes in a character that is due, and says whether one was. A full buffer keeps its byte.
    pub fn advance(&mut self, now: u64, format: Format, line: &mut Line) -> bool {
        let due = self.next_arrival(format, line).is_some_and(|at| at <= now);
        let Some(byte) = due.then(|| line.arrive(now, format.character)).flatten() else { return false };
        if self.received {
            self.overrun = true;
            line.overruns += 1;
        } else {
            (self.data, self.received) = (byte & format.mask, true);
        }
        true
    }

    /// Notes any access to the chip.
    pub fn touch(&mut self, is_write: bool, line: &mut Line) {
        if std::mem::take(&mut self.first_poll_in_doubt) && is_write {
            line.first_poll = None;
        }
    }

    /// Notes a read of the status register.
    pub fn poll(&mut self, now: u64, format: Format, line: &mut Line) {
        // While a character goes out, the program may be waiting for the transmitter instead.
        if now < self.sent_at {
            return;
        }
        if line.first_poll.is_none() {
            line.first_poll = Some(now);
            self.first_poll_in_doubt = true;
        }
        if !self.received && self.next_arrival(format, line).is_none() {
            line.poll_found_nothing(now);
        }
    }

    /// Sends a byte, or loses it. A chip that is not `buffered` takes none until the line is idle.
    pub fn transmit(&mut self, byte: u8, now: u64, format: Format, buffered: bool, line: &mut Line) {
        if !format.transmits || now < self.ready_at {
            line.lost += 1;
            return;
        }
        let start = if now < self.sent_at { self.sent_at } else { now.next_multiple_of(format.bit) };
        self.sent_at = start + format.character;
        self.ready_at = if buffered { start } else { self.sent_at };
        line.transmit(byte & format.mask, self.sent_at);
    }
}
