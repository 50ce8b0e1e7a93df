//! The chips on a board's bus: what they are, and the addresses at which they answer.

use std::fmt;

use super::{Region, Routines, Serial, SerialChip};

/// A memory-mapped chip. Displays as ``the 6551 ACIA `serial` ``.
#[derive(Clone, Debug)]
pub struct Device {
    /// What the board file calls it.
    pub name: String,
    pub kind: DeviceKind,
    /// The first register.
    pub address: u16,
    /// The CPU's input that its interrupt pin is wired to.
    pub interrupt: Option<Interrupt>,
    /// The range that the address decoder gives it. It encloses the registers.
    pub(super) decoded: Region,
    /// Within `decoded`, the address lines that must be as they are in `address`.
    pub(super) mask: u16,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Interrupt {
    Irq,
    Nmi,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DeviceKind {
    /// The console of the py65mon simulator: one address to write and one to read.
    Py65mon {
        output: u16,
        input: u16,
    },
    /// The console of the c65 simulator, which also has a key-ready flag and a cycle counter.
    C65,
    /// The chips of a Commodore 64, with its KERNAL as the console.
    C64,
    /// The chips of an 8-bit Atari, with its operating system as the console.
    Atari,
    Routines(Routines),
    /// A 6821 that is wired to a keyboard and a display as the Apple 1's is.
    Pia,
    Serial(Serial),
    /// A 6522 or 65C22 with its two ports.
    Via,
    /// Hardware that Kiln does not simulate.
    Other {
        size: u32,
    },
}

impl Device {
    /// The addresses of the registers themselves, without mirrors.
    pub fn registers(&self) -> Region {
        Region { start: self.address, size: self.kind.register_count() }
    }

    pub fn answers_at(&self, address: u16) -> bool {
        self.decoded.contains(address) && (address ^ self.address) & self.mask == 0
    }

    /// Every address at which it answers, ascending.
    pub fn addresses(&self) -> impl Iterator<Item = u16> {
        self.decoded.addresses().filter(|&address| self.answers_at(address))
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let chip = match self.kind {
            DeviceKind::Py65mon { .. } => "py65mon console",
            DeviceKind::C65 => "c65 console",
            DeviceKind::C64 => return write!(f, "the C64's own chips"),
            DeviceKind::Atari => return write!(f, "the Atari's own chips"),
            DeviceKind::Routines(_) => "ROM routines",
            DeviceKind::Pia => "6821 PIA",
            DeviceKind::Serial(Serial { chip: SerialChip::Ns16550, .. }) => "16550 UART",
            DeviceKind::Serial(serial) => &format!("{} ACIA", serial.chip.name()),
            DeviceKind::Other { .. } => "device",
            DeviceKind::Via => "6522 VIA",
        };
        write!(f, "the {chip} `{}`", self.name)
    }
}

impl DeviceKind {
    pub(super) const PY65MON_REGISTERS: u32 = 32;

    /// Whether it is a simulator's console, where BRK ends the run.
    pub fn is_virtual(self) -> bool {
        matches!(self, Self::Py65mon { .. } | Self::C65)
    }

    /// Whether it needs the machine's own ROM, and so a program that is loaded.
    pub fn is_in_rom(self) -> bool {
        matches!(self, Self::C64 | Self::Atari | Self::Routines(_))
    }

    fn register_count(self) -> u32 {
        match self {
            Self::Py65mon { .. } | Self::C65 => Self::PY65MON_REGISTERS,
            Self::Serial(Serial { chip: SerialChip::Mos6551, .. }) => 4,
            Self::Serial(Serial { chip: SerialChip::Mc6850, .. }) => 2,
            Self::Serial(Serial { chip: SerialChip::Ns16550, .. }) => 8,
            Self::C64 => 0x1000,
            Self::Atari => 0x800,
            Self::Routines(_) => 0,
            Self::Pia => 4,
            Self::Via => 16,
            Self::Other { size } => size,
        }
    }
}
