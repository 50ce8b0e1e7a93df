//! What the tools ask of a computer: a run under a probe, and its registers and memory.

use mos6502::registers::Registers;

use super::bus::Bus;
use super::computer::Computer;
use super::memory::Memory;
use super::probe::{Probe, Tap};
use super::stop::Stop;

impl Computer {
    /// As [`run`](Self::run), but shows the probe every step. Gives `None` if the probe paused it.
    pub(crate) fn run_watched(&mut self, max_cycles: u64, probe: &mut dyn Probe) -> Option<Stop> {
        let mut tap = Tap::new(probe, &self.bus);
        let stop = self.run_with(max_cycles, Some(&mut tap));
        (!tap.paused).then_some(stop)
    }

    pub(crate) fn registers(&self) -> Registers {
        self.processor.registers
    }

    pub(crate) fn is_ram(&self, address: u16) -> bool {
        self.bus.is_ram(address)
    }

    /// About the most bytes of the host's memory that a copy takes: the bus, the RAM that tells a wait, and the input.
    pub(crate) fn weight(&self) -> usize {
        size_of::<Bus>() + self.bus.ram().len() + self.bus.console().input.len()
    }

    /// What RAM and ROM hold.
    pub(crate) fn memory(&self) -> &Memory {
        self.bus.memory()
    }
}
