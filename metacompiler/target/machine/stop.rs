//! Why a run ended.

use std::fmt;

/// Why [`Computer::run`](super::Computer::run) returned.
///
/// A run goes on after `WaitingForInput` and `CycleLimit`. Any other stop is final: running again
/// gives the same answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The program polls the console, and will do nothing else until it gets input.
    WaitingForInput,
    /// A BRK in ROM, on a board with the py65mon console. This is how `bye` ends a run there.
    Break { address: u16 },
    /// STP, a WAI that nothing will end, or a jump to itself with interrupts disabled.
    /// This is how `bye` ends a run on a real board.
    Halted { address: u16 },
    /// A BRK outside ROM, on a board with the py65mon console.
    Crashed { address: u16 },
    /// An opcode that the CPU's data sheet does not give a use.
    UndefinedOpcode { address: u16, opcode: u8 },
    /// The run used up its cycles.
    CycleLimit,
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::WaitingForInput => write!(f, "waiting for input"),
            Self::Break { address } => write!(f, "BRK at ${address:04X}"),
            Self::Halted { address } => write!(f, "halted at ${address:04X}"),
            Self::Crashed { address } => write!(f, "BRK at ${address:04X}, outside ROM"),
            Self::UndefinedOpcode { address, opcode } => {
                write!(f, "undefined opcode ${opcode:02X} at ${address:04X}")
            }
            Self::CycleLimit => write!(f, "the cycle limit was reached"),
        }
    }
}
