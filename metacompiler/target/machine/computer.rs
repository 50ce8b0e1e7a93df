//! A whole computer: the processor on a board's bus, and the rules for when a run stops.

use super::bus::Bus;
use super::chip::Chip;
use super::console::Keyboard;
use super::decode::Trap;
use super::devices::PinChange;
use super::idle::IdleWatch;
use super::image::Image;
use super::interrupts::{Inputs, Request};
use super::lcd_dots;
use super::noise::noise;
use super::picture::Picture;
use super::probe::{Tap, Tapped};
use super::processor::{Pause, Processor};
use super::spin::{Spin, SpinWatch};
use super::stand_in::Routine;
use super::stop::Stop;
use crate::foundations::isa::named::WAI;
use crate::foundations::text::Diagnostic;
use crate::target::board::{Board, DeviceKind, Region};

/// Seeds for what RAM and the registers hold at power-on.
const RAM_SEED: u64 = 0x65C02;
const REGISTER_SEED: u64 = 0x6502;

/// A simulated board with an image in its ROM, and a terminal on its console.
///
/// ```
/// use kiln_forth::{Computer, Stop};
///
/// // Echoes its input: LDA $F004, BEQ back, STA $F001, BRA back; then the reset and IRQ vectors.
/// let rom = [0xAD, 0x04, 0xF0, 0xF0, 0xFB, 0x8D, 0x01, 0xF0, 0x80, 0xF6, 0xF2, 0xFF, 0, 0];
/// let mut computer = Computer::new("py65mon", &rom)?;
/// computer.type_text("hello");
/// assert_eq!(computer.run(1_000_000), Stop::WaitingForInput);
/// assert_eq!(computer.take_output(), b"hello");
/// # Ok::<(), kiln_forth::Diagnostic>(())
/// ```
#[derive(Clone)]
pub struct Computer {
    pub(super) processor: Processor,
    pub(super) bus: Box<Bus>,
    pub(super) rom: Region,
    pub(super) stand_ins: Vec<(u16, Routine)>,
    keyboard: Keyboard,
    idle: IdleWatch,
    spin: SpinWatch,
    inputs: Inputs,
    /// Whether a WAI is waiting for an interrupt.
    asleep: bool,
    /// A stop that holds until there is input, or for good.
    stopped: Option<Stop>,
}

impl Computer {
    /// Powers up a board, given by its name or the path of its file, with an image that ends at $FFFF
    /// or a program that the board loads.
    pub fn new(board: &str, image: &[u8]) -> Result<Self, Diagnostic> {
        let board = Board::load(board)?;
        let image = Image::place("the image", image, None, &board)?;
        let mut computer = Self::power_on(&board, &image);
        computer.insert_disk_of(&image).map(|()| computer)
    }

    pub(crate) fn power_on(board: &Board, image: &Image) -> Self {
        let [a, x, y, stack, flags, ..] = *noise(REGISTER_SEED);
        let console = board.console().kind;
        // Of the machines that load a program, only these two let it have the vector of BRK.
        let brk_stops = console.is_virtual()
            || board.is_loaded() && !matches!(console, DeviceKind::C64 | DeviceKind::Atari);
        let mut processor = Processor::new(board.cpu, image.reset(), [a, x, y, stack, flags], brk_stops);
        if console == DeviceKind::C65 {
            processor.count_as_c65();
        }
        let mut computer = Self {
            processor,
            bus: Bus::new(board, image, &noise(RAM_SEED)),
            rom: if board.is_loaded() { Region { start: 0, size: 0 } } else { board.rom },
            stand_ins: Vec::new(),
            keyboard: Keyboard::default(),
            idle: IdleWatch::default(),
            spin: SpinWatch::default(),
            inputs: Inputs::default(),
            asleep: false,
            stopped: None,
        };
        if let DeviceKind::Routines(routines) = console {
            computer.stand_in_for_rom(routines);
        }
        computer
    }

    /// Queues text for the console as if typed: each line end becomes one CR.
    pub fn type_text(&mut self, text: &str) {
        self.type_bytes(text.as_bytes());
    }

    pub(crate) fn type_bytes(&mut self, text: &[u8]) {
        let keys = self.keyboard.keys(text);
        self.send(&keys);
    }

    /// Queues bytes for the console, unchanged. They go in as fast as the program takes them.
    pub fn send(&mut self, bytes: &[u8]) {
        self.bus.console_mut().input.extend(bytes);
        if !bytes.is_empty() {
            self.wake();
        }
    }

    /// Input has come.
    pub(super) fn wake(&mut self) {
        (self.bus.console_mut().empty_polls, self.spin.found, self.idle.works_meanwhile) = (0, None, false);
        self.resume();
    }

    /// Counts cycles as the c65 simulator does, and not as the data sheets do: one more for BRA, above all.
    /// Figures can then be compared with those that were taken there.
    pub fn count_cycles_as_c65(&mut self) {
        self.processor.count_as_c65();
    }

    /// Makes the sender behave like a real one, which keeps to the baud rate and the board's flow
    /// control but does not wait for a byte to be read.
    pub fn send_at_full_baud(&mut self) {
        self.bus.console_mut().full_baud = true;
    }

    /// Runs until there is a reason to stop, or for `max_cycles` more cycles and the rest of an instruction.
    ///
    /// If the program waits for input while a timer is running, each call lets a little more time pass.
    pub fn run(&mut self, max_cycles: u64) -> Stop {
        self.run_with(max_cycles, None)
    }

    /// Lets a program that waits for input go on with its waiting.
    pub(crate) fn resume(&mut self) {
        self.stopped.take_if(|stop| *stop == Stop::WaitingForInput);
    }

    pub(super) fn run_with(&mut self, max_cycles: u64, mut tap: Option<&mut Tap>) -> Stop {
        let limit = self.cycles().saturating_add(max_cycles);
        if self.has_timer_running() {
            self.resume();
        }
        loop {
            if let Some(stop) = self.stopped {
                return stop;
            }
            if self.cycles() >= limit || tap.as_ref().is_some_and(|tap| tap.paused) {
                return Stop::CycleLimit;
            }
            let before = self.processor.registers;
            let deadline =
                if self.bus.devices.are_timed || self.asleep { self.attend(limit) } else { Some(limit) };
            let Some(deadline) = deadline else {
                let (after, cycles, memory) = (self.processor.registers, self.cycles(), self.bus.memory());
                tap.iter_mut().for_each(|tap| tap.look_for_interrupt(before, after, cycles, memory));
                continue;
            };
            self.bus.deadline = deadline;
            let polls = self.bus.console().empty_polls;
            let pause = match &mut tap {
                None => self.processor.run(&mut *self.bus),
                Some(tap) => self.processor.run(Tapped { bus: &mut self.bus, tap }),
            };
            let is_done = matches!(pause, Pause::Trap(Trap::Undefined)) && self.stand_in();
            let pause = if is_done { Pause::Deadline } else { pause };
            let polled = self.bus.deadline == 0 && ![0, polls].contains(&self.bus.console().empty_polls);
            self.stopped = self.judge(pause, polled);
        }
    }

    /// Brings the devices up to date and takes any interrupt. Gives the cycle up to which the
    /// processor may then run unwatched, or `None` if something has happened instead.
    fn attend(&mut self, limit: u64) -> Option<u64> {
        let now = self.cycles();
        self.bus.devices.advance(now);
        let request = self.inputs.serve(&mut self.processor, &mut self.bus);
        if !matches!(request, Request::None) {
            self.asleep = false;
            self.spin.give_up(now);
            return matches!(request, Request::Masked).then_some(now + 1);
        }
        let console = self.bus.devices.console();
        let (arrival, timeout) = (console.next_arrival(), self.bus.devices.next_timeout(now));
        let listens = console.interrupts_on_input();
        let event = arrival.into_iter().chain(timeout).min().map(|at| at.clamp(now + 1, limit));
        if self.asleep {
            let address = self.program_counter().wrapping_sub(1);
            match event {
                Some(at) => self.processor.cycles = at,
                None => {
                    self.stopped =
                        Some(if listens { Stop::WaitingForInput } else { Stop::Halted { address } })
                }
            }
            return None;
        }
        if arrival.is_some() || !listens && timeout.is_none() {
            self.spin.give_up(now);
            return event.or(Some(limit));
        }
        let spin = self.spin.look(self.processor.cpu, &self.processor.registers, now, &self.bus);
        let only_input_helps = timeout.is_none() && !self.processor.interrupts_disabled();
        if spin == Some(Spin::OnConsole) || spin.is_some() && only_input_helps {
            self.stopped = Some(Stop::WaitingForInput);
            return None;
        }
        Some(event.unwrap_or(limit).min(self.spin.deadline()))
    }

    fn judge(&mut self, pause: Pause, polled: bool) -> Option<Stop> {
        if polled && self.idle.is_waiting(&self.processor.registers, &self.bus) {
            return Some(Stop::WaitingForInput);
        }
        let address = self.program_counter();
        let opcode = self.bus.memory()[usize::from(address)];
        match pause {
            Pause::Deadline => None,
            Pause::Trap(Trap::Brk) if self.rom.contains(address) => Some(Stop::Break { address }),
            Pause::Trap(Trap::Brk) => Some(Stop::Crashed { address }),
            Pause::Trap(Trap::Sleep) if opcode == WAI => {
                self.processor.registers.program_counter = address.wrapping_add(1);
                self.processor.cycles += 3;
                self.asleep = true;
                None
            }
            Pause::Trap(Trap::Sleep) => Some(Stop::Halted { address }),
            Pause::Trap(Trap::Undefined) => Some(Stop::UndefinedOpcode { address, opcode }),
            Pause::SameAddress => {
                let stuck = is_jump(opcode)
                    && self.processor.interrupts_disabled()
                    && !self.bus.devices.expects_nmi(self.cycles());
                stuck.then_some(Stop::Halted { address })
            }
        }
    }

    /// What the console has sent since the last call.
    pub fn take_output(&mut self) -> Vec<u8> {
        std::mem::take(&mut self.bus.console_mut().output)
    }

    /// The byte at an address. Unlike a read by the CPU, this has no effect on a device.
    pub fn peek(&self, address: u16) -> u8 {
        self.bus.peek(address)
    }

    /// The cycles since reset.
    pub fn cycles(&self) -> u64 {
        self.processor.cycles
    }

    /// The cycles from reset to the program's first poll for input, once it has made one.
    pub fn cycles_at_first_poll(&self) -> Option<u64> {
        self.bus.console().first_poll
    }

    /// While the program waits for input, the cycles from reset to the start of that wait: its first
    /// poll after the last byte went in or out.
    ///
    /// To time a command, take [`cycles`](Self::cycles) before typing it and subtract that from this.
    pub fn cycles_at_wait(&self) -> Option<u64> {
        (self.stopped == Some(Stop::WaitingForInput)).then(|| {
            let line = self.bus.console();
            if line.empty_polls > 0 { line.quiet_since } else { self.cycles() }
        })
    }

    pub(crate) fn program_counter(&self) -> u16 {
        self.processor.registers.program_counter
    }

    pub(crate) fn has_unread_input(&self) -> bool {
        !self.bus.console().input.is_empty()
    }

    /// Whether the program has looked for input in vain since it last took or sent a byte.
    pub(crate) fn has_polled(&self) -> bool {
        self.bus.console().empty_polls > 0
    }

    /// Whether flow control is holding the sender back.
    pub(crate) fn has_stopped_sender(&self) -> bool {
        self.bus.console().is_stopped()
    }

    /// Whether a wait for input is a loop that only the console's interrupt can end.
    pub(crate) fn spins_without_polling(&self) -> bool {
        self.spin.found == Some(Spin::OnMemory)
    }

    pub(crate) fn has_timer_running(&self) -> bool {
        self.idle.works_meanwhile || self.bus.devices.next_timeout(self.cycles()).is_some()
    }

    /// Sends a key at once, in place of any input that is queued.
    pub(crate) fn interject(&mut self, key: u8) {
        self.bus.console_mut().clear_the_way();
        self.send(&[key]);
    }

    /// Leaves the XON and XOFF of flow control in the output, as they are on the wire.
    pub(crate) fn show_flow_control(&mut self) {
        self.bus.console_mut().shows_xoff = true;
    }

    /// How the VIAs' pins have changed since the last call. Nothing is kept before the first.
    pub(crate) fn take_pin_changes(&mut self) -> Vec<PinChange> {
        self.bus.devices.pin_changes.replace(Vec::new()).unwrap_or_default()
    }

    /// The rows of text on the board's display, if it has one.
    pub fn lcd(&self) -> Option<Vec<String>> {
        self.bus.devices.lcd.as_ref().map(|lcd| lcd.rows())
    }

    /// What the board's screen or display shows, if it has one that is simulated.
    pub(crate) fn picture(&self) -> Result<Picture, Diagnostic> {
        match (&self.bus.devices.console().chip, &self.bus.devices.lcd) {
            (Chip::C64(kernal), _) => Ok(kernal.picture(self.bus.memory())),
            (_, Some(lcd)) => Ok(lcd_dots::picture(lcd)),
            _ => Err(Diagnostic::error("this board has no screen that Kiln can draw")
                .note("it draws the screen of a C64, and an LCD")),
        }
    }

    /// What has gone wrong that real hardware would not report: characters that a serial chip has
    /// lost, and misuse of the display.
    pub fn warnings(&self) -> Vec<Diagnostic> {
        self.bus.devices.warnings()
    }
}

/// Whether an opcode is JMP, BRA or a branch on a flag. Calls and returns move the stack, and so get somewhere.
fn is_jump(opcode: u8) -> bool {
    matches!(opcode, 0x4C | 0x6C | 0x7C | 0x80) || opcode & 0x1F == 0x10
}
