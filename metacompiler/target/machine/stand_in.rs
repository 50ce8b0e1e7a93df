//! A console for a board whose chip is not simulated: the simulator does what the driver's routines would.

use mos6502::registers::Status;

use super::computer::Computer;
use crate::foundations::isa::named::RTS;

/// An opcode that neither CPU has, which makes the processor stop.
const TRAP: u8 = 0x02;

#[derive(Clone, Copy)]
pub enum Routine {
    Init,
    Put,
    Poll,
    Interrupt,
}

const ROUTINES: [(&str, Routine); 4] = [
    ("console_init", Routine::Init),
    ("console_interrupt", Routine::Interrupt),
    ("console_put", Routine::Put),
    ("console_poll", Routine::Poll),
];

impl Computer {
    /// `symbol` gives the address of a label in the image. Gives whether that has a driver at all.
    pub(crate) fn stand_in_for_driver(&mut self, symbol: impl Fn(&str) -> Option<u16>) -> bool {
        self.stand_ins =
            ROUTINES.iter().filter_map(|&(name, routine)| Some((symbol(name)?, routine))).collect();
        self.stand_ins.iter().for_each(|&(address, _)| self.bus.patch(address, TRAP));
        !self.stand_ins.is_empty()
    }

    /// Does the routine that the processor has stopped at, if it is one of them.
    pub(super) fn stand_in(&mut self) -> bool {
        let (now, registers) = (self.processor.cycles, &mut self.processor.registers);
        let routine = self.stand_ins.iter().rfind(|(address, _)| *address == registers.program_counter);
        // The processor itself returns, so that a debugger sees it.
        let exit = || self.rom.addresses().find(|&address| self.bus.memory()[usize::from(address)] == RTS);
        let Some((routine, exit)) = routine.and_then(|&(_, routine)| Some((routine, exit()?))) else {
            return false;
        };
        let (line, mut received) = (self.bus.console_mut(), None);
        match routine {
            Routine::Init | Routine::Interrupt => {}
            Routine::Put => line.transmit(registers.accumulator, now),
            Routine::Poll => {
                line.poll(now);
                received = line.receive();
            }
        }
        registers.status.set(Status::PS_CARRY, received.is_some());
        (registers.accumulator, registers.program_counter) =
            (received.unwrap_or(registers.accumulator), exit);
        self.bus.deadline = 0;
        true
    }
}
