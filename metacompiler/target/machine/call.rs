//! Calling one routine of an image, to see what it does.

use mos6502::memory::Bus as _;
use mos6502::registers::{Registers, StackPointer, Status};

use super::computer::Computer;
use super::stop::Stop;

/// Where a called routine returns to. It is in the vectors, so no code is there.
const RETURN: u16 = 0xFFFF;

impl Computer {
    /// Writes as the CPU would.
    pub(crate) fn poke(&mut self, start: u16, bytes: &[u8]) {
        let mut bus = &mut *self.bus;
        (start..=u16::MAX).zip(bytes).for_each(|(address, &byte)| bus.set_byte(address, byte));
    }

    /// Calls the routine at `address` with these A, X and flags, and gives the registers that it returns with.
    pub(crate) fn call(
        &mut self,
        address: u16,
        (a, x, flags): (u8, u8, Status),
        max_cycles: u64,
    ) -> Result<Registers, Stop> {
        let registers = &mut self.processor.registers;
        (registers.accumulator, registers.index_x, registers.status) = (a, x, flags);
        (registers.program_counter, registers.stack_pointer) = (address, StackPointer(0xFF));
        self.processor.push(&mut self.bus, &(RETURN - 1).to_be_bytes());
        // Polls are counted afresh, since the routine may be called again in just the same state.
        self.bus.console_mut().empty_polls = 0;
        let limit = self.cycles() + max_cycles;
        while self.program_counter() != RETURN {
            match self.run(1) {
                Stop::CycleLimit if self.cycles() < limit => {}
                stop => return Err(stop),
            }
        }
        Ok(self.processor.registers)
    }
}
