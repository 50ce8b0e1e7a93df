//! Holds a user's console driver to its contract, by running it on the simulated board.

use mos6502::registers::{Registers, Status};

use super::Kernel;
use crate::foundations::text::{Diagnostic, Source};
use crate::target::board::{Board, ERASED};
use crate::target::machine::{Computer, Image, Stop};

const ROUTINES: [&str; 3] = ["console_init", "console_put", "console_poll"];
const CONTRACT: &str = "a driver may change A, Y and the flags, and must keep X and the kernel's zero page";

/// Bytes that use every bit, and are not NUL, the break key or flow control.
const PROBE: &[u8] = b"Ok\r\xAA\x55\xFF";
/// The values that X has in turn.
const XS: [u8; 2] = [0x2B, 0x15];
const POLLS: usize = 64;

/// Adds a likely cause to an error in assembling the kernel.
pub fn explain(board: &Board, error: Diagnostic) -> Diagnostic {
    let Some(driver) = &board.software.driver else { return error };
    match ROUTINES.iter().find(|name| !driver.text().contains(*name)) {
        Some(name) => error.help(format!("{} must define `{name}`", driver.name())),
        None => error,
    }
}

pub fn check(kernel: &Kernel, board: &Board, driver: &Source) -> Result<(), Diagnostic> {
    let mut trial = Trial::new(kernel, board)?;
    let fault = |what: &str| Err(Diagnostic::error(format!("{} {what}", driver.name())));
    if board.console().interrupt.is_some() && kernel.symbol("console_interrupt").is_none() {
        return fault("must define `console_interrupt`, since the console is wired to IRQ");
    }
    if kernel.segment("DATA").is_some_and(|data| kernel.symbol("dictionary_start") != Some(data.end() as u16))
    {
        return fault("adds to the DATA segment: keep its variables in BSS, and set them in `console_init`");
    }
    trial.call("console_init", 0)?;
    trial.flags.set(Status::PS_DISABLE_INTERRUPTS, !board.has_interrupts());
    trial.computer.take_output();
    for &byte in PROBE {
        trial.call("console_put", byte)?;
    }
    // Noise stands in for hardware that is not simulated, so only the registers can be judged.
    if board.has_unknown_console() {
        return (0..POLLS).try_for_each(|_| trial.poll().map(drop));
    }
    trial.check_output()?;
    trial.check_input()
}

struct Trial<'a> {
    kernel: &'a Kernel,
    computer: Computer,
    flags: Status,
    calls: usize,
    /// The cycles that one step may take.
    patience: u64,
}

impl<'a> Trial<'a> {
    /// The kernel alone on the board, with its variables as a reset leaves them.
    fn new(kernel: &'a Kernel, board: &Board) -> Result<Self, Diagnostic> {
        let mut rom = vec![ERASED; board.rom.size as usize];
        for segment in ["CODE", "VECTORS"].iter().filter_map(|name| kernel.segment(name)) {
            rom[usize::from(segment.start - board.rom.start)..][..segment.bytes.len()]
                .copy_from_slice(&segment.bytes);
        }
        let mut computer = Computer::power_on(board, &Image::place("the kernel", &rom, None, board)?);
        kernel.segment("DATA").iter().for_each(|data| computer.poke(data.start, &data.bytes));
        let patience = u64::from(board.clock_hz).clamp(1_000_000, 20_000_000);
        Ok(Self { kernel, computer, flags: Status::PS_DISABLE_INTERRUPTS, calls: 0, patience })
    }

    fn error(&self, routine: &str, what: impl AsRef<str>) -> Diagnostic {
        let span = self.kernel.assembly.symbols().get(routine).map(|symbol| symbol.span.clone());
        Diagnostic::error(format!("the driver's `{routine}` {}", what.as_ref())).at(span)
    }

    fn call(&mut self, routine: &str, a: u8) -> Result<Registers, Diagnostic> {
        self.calls += 1;
        let x = XS[self.calls % XS.len()];
        let start = self.kernel.segment("ZEROPAGE").map_or(0, |page| page.start);
        // The NMOS macros use saved_y.
        let (last, spare) = (self.kernel.required("tmp4")? + 1, self.kernel.required("saved_y")?);
        let kept = (start..=last).filter(|&address| address != spare);
        let mark = |address: u16| ((address as u8).wrapping_mul(7) ^ x) | 0x40;
        kept.clone().for_each(|address| self.computer.poke(address, &[mark(address)]));

        let result = self.computer.call(self.kernel.required(routine)?, (a, x, self.flags), self.patience);
        let registers = result.map_err(|stop| match stop {
            Stop::CycleLimit | Stop::WaitingForInput => self
                .error(routine, "does not return")
                .note(format!("in the simulator it was still at ${:04X}", self.computer.program_counter())),
            stop => self.error(routine, format!("crashes in the simulator: {stop}")),
        })?;
        let changed = kept.clone().find(|&address| self.computer.peek(address) != mark(address));
        let broken = if registers.index_x != x {
            "changes X".into()
        } else if let Some(address) = changed {
            format!("changes {}", self.describe(address))
        } else if registers.status.contains(Status::PS_DECIMAL_MODE) {
            return Err(self.error(routine, "leaves decimal mode on"));
        } else {
            return Ok(registers);
        };
        Err(self.error(routine, broken).note(CONTRACT))
    }

    fn describe(&self, address: u16) -> String {
        let symbols = self.kernel.assembly.symbols().iter();
        let below = symbols
            .filter(|(_, symbol)| symbol.segment == Some("ZEROPAGE") && symbol.value <= address.into());
        let name = below.max_by_key(|(_, symbol)| symbol.value).map_or("", |(name, _)| name);
        format!("${address:02X}, in the kernel's `{name}`")
    }

    fn poll(&mut self) -> Result<Option<u8>, Diagnostic> {
        // The carry goes in both ways, to show a driver that leaves it alone.
        self.flags.toggle(Status::PS_CARRY);
        let registers = self.call("console_poll", 0)?;
        Ok(registers.status.contains(Status::PS_CARRY).then_some(registers.accumulator))
    }

    fn check_output(&mut self) -> Result<(), Diagnostic> {
        let sent = self.computer.take_output();
        if sent == PROBE {
            return Ok(());
        }
        let error = self.error("console_put", format!("was given {PROBE:02X?}, but sent {sent:02X?}"));
        Err(error.note("a chip loses a byte that is written while it is busy or turned off").help(
            "if a 6551 is not a W65C51N, so that its status can be trusted, say `transmit_bug = false`",
        ))
    }

    fn check_input(&mut self) -> Result<(), Diagnostic> {
        // Many times, so that the transmitter is idle for some of them.
        for _ in 0..POLLS {
            if self.poll()?.is_some() {
                return Err(self.error("console_poll", "sets the carry when no byte has come"));
            }
        }
        self.computer.send(PROBE);
        let mut received = Vec::new();
        let mut limit = self.computer.cycles() + self.patience;
        while received.len() < PROBE.len() && self.computer.cycles() < limit {
            if let Some(byte) = self.poll()? {
                received.push(byte);
                limit = self.computer.cycles() + self.patience;
            }
        }
        if received != PROBE {
            return Err(
                self.error("console_poll", format!("was sent {PROBE:02X?}, but gave {received:02X?}"))
            );
        }
        Ok(())
    }
}
