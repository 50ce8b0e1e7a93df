//! A console for a board whose chip is not simulated: the simulator does what the driver's routines would,
//! or those of the machine's own ROM.

use mos6502::registers::Status;

use super::computer::Computer;
use super::firmware;
use crate::foundations::isa::named::RTS;
use crate::target::board::{NoKey, Routines};

/// An opcode that neither CPU has, which makes the processor stop.
const TRAP: u8 = 0x02;

#[derive(Clone, Copy)]
pub enum Routine {
    Init,
    Put,
    Poll(NoKey),
    Interrupt,
}

const ROUTINES: [(&str, Routine); 4] = [
    ("console_init", Routine::Init),
    ("console_interrupt", Routine::Interrupt),
    ("console_put", Routine::Put),
    ("console_poll", Routine::Poll(NoKey::CarryClear)),
];

impl Computer {
    /// `symbol` gives the address of a label in the image. Gives whether that has a driver at all.
    pub(crate) fn stand_in_for_driver(&mut self, symbol: impl Fn(&str) -> Option<u16>) -> bool {
        self.trap(ROUTINES.iter().filter_map(|&(name, routine)| Some((symbol(name)?, routine))).collect());
        !self.stand_ins.is_empty()
    }

    pub(super) fn stand_in_for_rom(&mut self, routines: Routines) {
        self.trap(vec![(routines.put, Routine::Put), (routines.poll, Routine::Poll(routines.no_key))]);
    }

    fn trap(&mut self, routines: Vec<(u16, Routine)>) {
        self.stand_ins = routines;
        self.stand_ins.iter().for_each(|&(address, _)| self.bus.trap(address, TRAP));
    }

    /// Does the routine that the processor has stopped at, if it is one of them.
    pub(super) fn stand_in(&mut self) -> bool {
        let (now, registers) = (self.processor.cycles, &mut self.processor.registers);
        let routine = self.stand_ins.iter().rfind(|(address, _)| *address == registers.program_counter);
        // The processor itself returns, so that a debugger sees it.
        let exits = || self.rom.addresses().chain([firmware::PLAIN.symbol("return")]);
        let exit = || exits().find(|&address| self.bus.memory()[usize::from(address)] == RTS);
        let Some((routine, exit)) = routine.and_then(|&(_, routine)| Some((routine, exit()?))) else {
            return false;
        };
        let line = self.bus.console_mut();
        let (a, carry) = match routine {
            Routine::Init | Routine::Interrupt => (registers.accumulator, false),
            Routine::Put => {
                line.transmit(registers.accumulator, now);
                (registers.accumulator, false)
            }
            Routine::Poll(no_key) => {
                line.poll(now);
                let key = line.receive();
                let carry = no_key != NoKey::Zero && key.is_some() == (no_key == NoKey::CarryClear);
                (key.unwrap_or(0), carry)
            }
        };
        registers.status.set(Status::PS_CARRY, carry);
        (registers.accumulator, registers.program_counter) = (a, exit);
        self.bus.deadline = 0;
        true
    }
}
