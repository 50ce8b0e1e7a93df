//! The CPU's two interrupt inputs, looked at between instructions.

use super::bus::Bus;
use super::processor::Processor;
use crate::foundations::isa::named::RTI;
use crate::target::board::Interrupt;

const NMI_VECTOR: u16 = 0xFFFA;
const IRQ_VECTOR: u16 = 0xFFFE;

pub enum Request {
    None,
    /// The CPU has gone to a handler.
    Taken,
    /// IRQ is low but disabled, so the inputs must be looked at again after one instruction.
    Masked,
}

#[derive(Clone, Default)]
pub struct Inputs {
    nmi_was_low: bool,
    /// The I flag before the last instruction, if IRQ was low then. CLI, SEI and PLP act an
    /// instruction late, and RTI at once.
    was_masked: Option<bool>,
}

impl Inputs {
    /// NMI acts on its falling edge, and IRQ for as long as it is low.
    pub fn serve(&mut self, processor: &mut Processor, bus: &mut Bus) -> Request {
        let [nmi, irq] =
            [Interrupt::Nmi, Interrupt::Irq].map(|line| bus.devices.asserts(line, processor.cycles));
        let masked = self.was_masked.take().unwrap_or(processor.interrupts_disabled());
        let nmi_fell = !std::mem::replace(&mut self.nmi_was_low, nmi) && nmi;
        if nmi_fell || irq && !masked {
            processor.interrupt(if nmi_fell { NMI_VECTOR } else { IRQ_VECTOR }, bus);
            return Request::Taken;
        }
        if !irq {
            return Request::None;
        }
        let opcode = bus.memory()[usize::from(processor.registers.program_counter)];
        self.was_masked = (opcode != RTI).then_some(processor.interrupts_disabled());
        Request::Masked
    }
}
