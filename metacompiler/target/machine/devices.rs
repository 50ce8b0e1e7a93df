//! A board's devices and the wires between them: to the CPU's interrupts, what hangs on pins, and the sender.

use super::chip::{ACCESS_DELAY, Chip, Socket};
use super::lcd::Hd44780;
use super::memory::Memory;
use super::via::Ports;
use super::wires::Wires;
use crate::foundations::text::Diagnostic;
use crate::target::board::{Board, DeviceKind, Flow, Interrupt};

/// A VIA's pins from some cycle on.
#[derive(Clone, Debug)]
pub struct PinChange {
    pub cycle: u64,
    /// The VIA's address.
    pub via: u16,
    pub ports: Ports,
}

#[derive(Clone)]
pub struct Devices {
    sockets: Vec<Socket>,
    /// An index into `sockets`.
    console: usize,
    pub lcd: Option<Hd44780>,
    pub wires: Wires,
    pub clock_hz: u32,
    /// Whether any of them keeps time, and so needs attention between instructions.
    pub are_timed: bool,
    /// Each socket's pins, as they last were.
    ports: Vec<Ports>,
    /// Kept only if it is `Some`.
    pub pin_changes: Option<Vec<PinChange>>,
    /// How often the program has touched any of them.
    pub accesses: u64,
}

fn ports_of(sockets: &[Socket], ports: &[Ports], via: u16) -> Ports {
    sockets.iter().position(|socket| socket.device.address == via).map_or_else(Ports::default, |at| ports[at])
}

impl Devices {
    pub fn new(board: &Board) -> Self {
        let devices = board.devices();
        Self {
            sockets: devices.iter().map(|device| Socket::new(device, board)).collect(),
            console: devices.partition_point(|device| device.address < board.console().address),
            lcd: board.lcd.map(|wiring| Hd44780::new(wiring, board.clock_hz)),
            wires: Wires::new(board),
            clock_hz: board.clock_hz,
            are_timed: devices.iter().any(|device| !device.kind.is_virtual()),
            ports: vec![Ports::default(); devices.len()],
            pin_changes: None,
            accesses: 0,
        }
    }

    pub fn console(&self) -> &Socket {
        &self.sockets[self.console]
    }

    pub fn console_mut(&mut self) -> &mut Socket {
        &mut self.sockets[self.console]
    }

    /// Every address at which one of them must see each access.
    pub fn addresses(&self) -> Vec<u16> {
        let of = |socket: &Socket| {
            socket.host_registers().map_or_else(|| socket.device.addresses().collect(), Vec::from)
        };
        self.sockets.iter().flat_map(of).collect()
    }

    /// The chips of a home computer, most of which are simulated as memory.
    pub fn plain_registers(&self) -> impl Iterator<Item = u16> + use<> {
        let device = &self.console().device;
        device.kind.is_in_rom().then(|| device.registers().addresses()).into_iter().flatten()
    }

    /// Leaves in memory what the machine's own ROM has when it starts a program.
    pub fn prepare_memory(&self, memory: &mut Memory) {
        match self.console().chip {
            Chip::C64(_) => super::c64::prepare(memory),
            Chip::Atari(_) => super::atari::prepare(memory),
            _ => {}
        }
    }

    pub fn chips(&self) -> impl Iterator<Item = &Chip> {
        self.sockets.iter().map(|socket| &socket.chip)
    }

    pub fn peek(&self, address: u16, now: u64, memory: &Memory) -> Option<u8> {
        let selected = self.sockets.iter().filter(|socket| socket.answers_at(address));
        selected.map(|socket| socket.peek(address, now, memory)).reduce(|one, other| one & other)
    }

    /// Where two chips drive the bus at once, a low bit wins.
    pub fn read(&mut self, address: u16, now: u64, memory: &mut Memory) -> u8 {
        self.accesses += 1;
        let mut value = 0xFF;
        for socket in self.sockets.iter_mut().filter(|socket| socket.answers_at(address)) {
            let lcd = self.lcd.as_ref().filter(|lcd| lcd.wiring.data.via == socket.device.address);
            socket.pulled_low = lcd.map_or(0, |lcd| lcd.pulled_low(now));
            for pin in self.wires.low_pins(now + ACCESS_DELAY).filter(|pin| pin.via == socket.device.address)
            {
                socket.pulled_low |= pin.mask();
            }
            value &= socket.read(address, now, memory);
        }
        value
    }

    pub fn write(&mut self, address: u16, value: u8, now: u64, memory: &mut Memory) {
        self.accesses += 1;
        for socket in self.sockets.iter_mut().filter(|socket| socket.answers_at(address)) {
            socket.write(address, value, now, memory);
        }
    }

    /// Does what has fallen due by this cycle, and carries each output to what it is wired to.
    pub fn advance(&mut self, now: u64) {
        for (socket, before) in self.sockets.iter_mut().zip(&mut self.ports) {
            socket.advance(now);
            if let Chip::C64(kernal) = &mut socket.chip {
                kernal.advance(&mut socket.line);
            }
            let Chip::Via(chip) = &socket.chip else { continue };
            let (via, ports) = (socket.device.address, chip.ports());
            if std::mem::replace(before, ports) != ports {
                self.lcd
                    .iter_mut()
                    .filter(|lcd| lcd.wiring.data.via == via)
                    .for_each(|lcd| lcd.sense(ports, now));
                self.pin_changes.iter_mut().for_each(|log| log.push(PinChange { cycle: now, via, ports }));
            }
        }
        self.wires.sense(|via| ports_of(&self.sockets, &self.ports, via), now);
        if let Some(high) = self.rts() {
            self.console_mut().line.set_stopped(high, now);
        }
    }

    /// Whether the console's RTS is high, if the sender obeys it. A pin that floats stops nothing.
    fn rts(&self) -> Option<bool> {
        let DeviceKind::Serial(serial) = self.console().device.kind else { return None };
        match (serial.flow, &self.console().chip) {
            (Flow::Rts, Chip::Mc6850(acia)) => Some(acia.rts_is_high()),
            (Flow::Rts, Chip::Ns16550(uart)) => Some(uart.rts_is_high()),
            (Flow::RtsPin(pin), _) => {
                Some(ports_of(&self.sockets, &self.ports, pin.via).high & pin.mask() != 0)
            }
            _ => None,
        }
    }

    pub fn asserts(&self, line: Interrupt, now: u64) -> bool {
        self.sockets.iter().any(|socket| socket.asserts(line, now))
    }

    /// The next cycle at which something changes by itself, with no input.
    pub fn next_timeout(&self, now: u64) -> Option<u64> {
        let lcd = self.lcd.as_ref().map(|lcd| lcd.busy_until).filter(|&at| at > now);
        self.sockets.iter().filter_map(|socket| socket.next_timeout(now)).chain(lcd).min()
    }

    /// Whether a timer is running that is wired to NMI.
    pub fn expects_nmi(&self, now: u64) -> bool {
        let mut wired = self.sockets.iter().filter(|socket| socket.device.interrupt == Some(Interrupt::Nmi));
        wired.any(|socket| socket.next_timeout(now).is_some())
    }

    /// What went wrong that the hardware would have kept quiet about.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        let mut messages = Vec::new();
        for Socket { device, line, .. } in &self.sockets {
            if let lost @ 1.. = line.lost {
                messages
                    .push(format!("{device} was busy or turned off, and lost {lost} of the bytes to send"));
            }
            if let lost @ 1.. = line.overruns {
                messages
                    .push(format!("{device} was not read in time, and lost {lost} of the bytes it received"));
            }
        }
        if let Some(lcd) = &self.lcd {
            if let lost @ 1.. = lcd.writes_while_busy {
                messages.push(format!("the display was busy, and ignored {lost} of the writes to it"));
            }
            if let clashes @ 1.. = lcd.clashes {
                messages.push(format!("the VIA drove the display's data pins during {clashes} of the reads"));
            }
        }
        if let clashes @ 1.. = self.wires.clashes {
            messages
                .push(format!("a VIA drove a pin high while another chip pulled it low, {clashes} times"));
        }
        messages.into_iter().map(Diagnostic::warning).collect()
    }
}
