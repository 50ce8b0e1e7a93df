//! How a serial chip is clocked and wired: a `[devices.NAME]` table in, a checked [`Serial`] out.

use super::parse::HERTZ;
use super::pins::{Pin, Pins};
use super::table::Table;
use crate::foundations::text::Diagnostic;

/// The crystal for which both chips' baud rates are the usual ones.
const STANDARD_CRYSTAL_HZ: u32 = 1_843_200;

/// The 6551's control bit that clocks the receiver from the baud generator rather than the RxC pin.
const INTERNAL_RECEIVER_CLOCK: u16 = 0x10;
/// The 6850's control bits for 8N1.
const EIGHT_BITS: u16 = 0x14;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SerialChip {
    Mos6551,
    Mc6850,
    Ns16550,
}

/// How the board tells the sender to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    None,
    XonXoff,
    /// The chip's own RTS output.
    Rts,
    /// A VIA's pin stands in for RTS: high means stop.
    RtsPin(Pin),
    /// A 6850's interrupt pin goes to the sender, and stops it while a byte is unread.
    IrqPin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Serial {
    pub chip: SerialChip,
    pub crystal_hz: u32,
    /// What sets the board's baud rate: the control register's value with 8N1, or a 16550's divisor.
    pub control: u16,
    pub flow: Flow,
    /// Whether the transmitter always claims to be empty, as the W65C51N's does.
    pub transmit_bug: bool,
    /// Whether a 6551's DCD and DSR are left unconnected.
    pub modem_inputs_float: bool,
    /// Whether a driver with no interrupt is to look for the break key whenever it can.
    pub watches: bool,
}

impl SerialChip {
    /// Crystal periods in one bit, under a value of the control register.
    fn periods_per_bit(self, control: u16) -> u32 {
        const MOS6551: [u32; 16] =
            [16, 36864, 24576, 16768, 13696, 12288, 6144, 3072, 1536, 1024, 768, 512, 384, 256, 192, 96];
        match self {
            Self::Mos6551 => MOS6551[usize::from(control & 0x0F)],
            Self::Mc6850 => [1, 16, 64, 1][usize::from(control & 3)],
            Self::Ns16550 => 16 * u32::from(control.max(1)),
        }
    }

    /// The baud rate that a value of the control register selects, to the nearest whole number.
    pub(super) fn baud(self, crystal_hz: u32, control: u16) -> u32 {
        let periods = self.periods_per_bit(control);
        (crystal_hz + periods / 2) / periods
    }

    /// The control bits of each rate. A 6850 that divides by 1 cannot find a start bit.
    fn rates(self) -> Vec<u16> {
        match self {
            Self::Mos6551 => (1..16).chain([0]).collect(),
            Self::Mc6850 => vec![2, 1],
            Self::Ns16550 => (1..=u16::MAX).collect(),
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Mos6551 => "6551",
            Self::Mc6850 => "6850",
            Self::Ns16550 => "16550",
        }
    }
}

impl Serial {
    /// A start bit, eight data bits and a stop bit.
    pub const CHARACTER_BITS: u32 = 10;

    /// The CPU cycles that `bits` take on the line under a value of the control register, rounded up.
    pub fn cycles_for(&self, bits: u32, control: u16, clock_hz: u32) -> u64 {
        let periods = u64::from(bits * self.chip.periods_per_bit(control));
        (periods * u64::from(clock_hz)).div_ceil(self.crystal_hz.into())
    }

    pub(super) fn read(
        chip: SerialChip,
        table: &Table,
        interrupts: bool,
        pins: &mut Pins,
    ) -> Result<Self, Diagnostic> {
        let crystal_hz =
            table.optional("crystal_hz").map_or(Ok(STANDARD_CRYSTAL_HZ), |value| value.number(HERTZ))?;
        let clocks = [("internal", INTERNAL_RECEIVER_CLOCK), ("external", 0)];
        let format = match (chip, table.optional("receiver_clock")) {
            (SerialChip::Mc6850, _) => EIGHT_BITS,
            (SerialChip::Ns16550, _) => 0,
            (_, Some(value)) => value.choice(&clocks)?,
            (_, None) => INTERNAL_RECEIVER_CLOCK,
        };
        let transmit_bug = table.optional("transmit_bug");
        Ok(Self {
            chip,
            crystal_hz,
            control: format | rate(chip, table, crystal_hz)?,
            flow: flow(chip, table, interrupts, pins)?,
            transmit_bug: transmit_bug.map_or(Ok(chip == SerialChip::Mos6551), |value| value.flag())?,
            modem_inputs_float: table
                .optional("modem_inputs")
                .map_or(Ok(false), |value| value.choice(&[("grounded", false), ("floating", true)]))?,
            watches: table.optional("break_key").map_or(Ok(false), |value| value.flag())? && !interrupts,
        })
    }
}

fn rate(chip: SerialChip, table: &Table, crystal_hz: u32) -> Result<u16, Diagnostic> {
    /// A 16550 has too many to list.
    const MOST_SHOWN: usize = 16;
    let value = table.required("baud")?;
    let wanted = value.number(1..=*HERTZ.end())?;
    let (baud, mut rates) = (|rate| chip.baud(crystal_hz, rate), chip.rates());
    // The two ends of a serial line agree if their rates are within 2%.
    let nearest = rates.iter().copied().min_by_key(|&rate| baud(rate).abs_diff(wanted));
    nearest.filter(|&rate| baud(rate).abs_diff(wanted) <= wanted / 50).ok_or_else(|| {
        let which = if rates.len() > MOST_SHOWN { "its nearest rates" } else { "its rates" };
        rates.sort_by_key(|&rate| baud(rate).abs_diff(wanted));
        rates.truncate(MOST_SHOWN);
        rates.sort_by_key(|&rate| baud(rate));
        let rates: Vec<_> = rates.into_iter().map(|rate| baud(rate).to_string()).collect();
        value
            .error(format!("a {} with a {crystal_hz} Hz crystal cannot run at {wanted} baud", chip.name()))
            .note(format!("{which} are {}", rates.join(", ")))
    })
}

fn flow(chip: SerialChip, table: &Table, interrupts: bool, pins: &mut Pins) -> Result<Flow, Diagnostic> {
    let (value, pin) = (table.optional("flow_control"), table.optional("rts_pin"));
    let flow = match &value {
        Some(value) => value.choice(&[
            ("none", Flow::None),
            ("xon-xoff", Flow::XonXoff),
            ("rts", Flow::Rts),
            ("irq-pin", Flow::IrqPin),
        ])?,
        None if pin.is_some() => Flow::Rts,
        None if interrupts => Flow::XonXoff,
        None => Flow::None,
    };
    match (value.as_ref().or(pin.as_ref()), &pin) {
        (Some(culprit), _) if flow == Flow::IrqPin && (interrupts || chip != SerialChip::Mc6850) => {
            Err(culprit.error(
                "\"irq-pin\" is for a 6850 whose interrupt pin goes to the sender, and not to the CPU",
            ))
        }
        (Some(culprit), _) if ![Flow::None, Flow::IrqPin].contains(&flow) && !interrupts => Err(culprit
            .error("flow control needs the chip's interrupt")
            .note("a sender runs on after it is told to stop, and only an interrupt can take that in")
            .help("if the chip's IRQ pin reaches the CPU, add `interrupt = \"irq\"`")),
        (_, Some(pin)) if flow == Flow::Rts => Ok(Flow::RtsPin(pins.take_one(pin)?)),
        (_, Some(pin)) => Err(pin.error("`rts_pin` has no use unless `flow_control` is \"rts\"")),
        (Some(culprit), None) if flow == Flow::Rts && chip == SerialChip::Mos6551 => Err(culprit
            .error("raising a 6551's own RTS also stops its transmitter")
            .help("wire a VIA's pin in its place, and name it: `rts_pin = \"via.PA0\"`")),
        _ => Ok(flow),
    }
}
