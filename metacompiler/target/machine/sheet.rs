//! Where the `mos6502` core differs from the data sheets: a few cycle counts, the flags in decimal
//! mode, and the accesses that an instruction makes besides those that it needs.

use mos6502::instruction::{AddressingMode, Instruction, OpInput};
use mos6502::registers::{Registers, Status};

use super::bus::Bus;
use super::decode::Opcodes;
use crate::foundations::isa::Cpu;

/// What is wrong with an opcode, as bits.
pub type Faults = u8;
const ADDS: Faults = 1;
const SUBTRACTS: Faults = 2;
/// It takes a cycle less: always, or if its index crosses a page.
const SLOW: Faults = 4;
const SLOW_ACROSS_PAGE: Faults = 8;
const BIT_BRANCH: Faults = 16;
/// It reads before the index has carried into the page: always, or only if there is a carry.
const READS_EARLY: Faults = 32;
const READS_EARLY_ACROSS_PAGE: Faults = 64;
const MODIFIES: Faults = 128;

const ARITHMETIC: Status =
    Status::PS_NEGATIVE.union(Status::PS_OVERFLOW).union(Status::PS_ZERO).union(Status::PS_CARRY);

/// With `counts_as_c65`, the cycles are left as the core has them.
pub fn faults(cpu: Cpu, opcodes: &Opcodes, counts_as_c65: bool) -> [Faults; 256] {
    use AddressingMode::{AbsoluteX, AbsoluteY, Accumulator, IndirectIndexedY};
    use Instruction::*;
    opcodes.map(|decoded| {
        let Ok((instruction, mode)) = decoded else { return 0 };
        let shifts = matches!(instruction, ASL | LSR | ROL | ROR);
        let modifies =
            (shifts || matches!(instruction, INC | DEC | TSB | TRB)) && !matches!(mode, Accumulator);
        let own = match (instruction, mode) {
            (ADC, _) => ADDS,
            (SBC, _) => SUBTRACTS,
            _ if counts_as_c65 => 0,
            (BRA, _) => SLOW,
            (BBR(_) | BBS(_), _) => BIT_BRANCH,
            (_, AbsoluteX) if shifts && cpu == Cpu::Cmos => SLOW,
            (_, AbsoluteX) if modifies => SLOW_ACROSS_PAGE,
            _ => 0,
        };
        let early = match mode {
            _ if cpu == Cpu::Cmos => 0,
            AbsoluteX | AbsoluteY | IndirectIndexedY if modifies || matches!(instruction, STA) => READS_EARLY,
            AbsoluteX | AbsoluteY | IndirectIndexedY => READS_EARLY_ACROSS_PAGE,
            _ => 0,
        };
        let is_in_zero_page = matches!(mode, AddressingMode::ZeroPage | AddressingMode::ZeroPageX);
        own | early | if modifies && !is_in_zero_page { MODIFIES } else { 0 }
    })
}

/// What must be put right once the core has run an instruction.
#[derive(Clone, Copy, Default)]
pub struct Correction {
    cycles: i8,
    sum: Option<(u8, Status)>,
}

impl Correction {
    /// Also makes the accesses that come before the instruction's own.
    #[inline(always)]
    pub fn foresee(
        (cpu, faults): (Cpu, Faults),
        (instruction, operand): (Instruction, OpInput),
        registers: &Registers,
        bus: &mut Bus,
    ) -> Self {
        let mut this = Self { cycles: -i8::from(faults & SLOW != 0), sum: None };
        let is_decimal =
            faults & (ADDS | SUBTRACTS) != 0 && registers.status.contains(Status::PS_DECIMAL_MODE);
        let sum = |value| Some(decimal(cpu, faults & SUBTRACTS != 0, registers, value));
        match operand {
            OpInput::UseImmediate(value) if is_decimal => this.sum = sum(value),
            OpInput::UseAddress { address, page_crossed } => {
                this.cycles -= i8::from(page_crossed && faults & SLOW_ACROSS_PAGE != 0);
                if faults & READS_EARLY != 0 || page_crossed && faults & READS_EARLY_ACROSS_PAGE != 0 {
                    bus.read_in_vain(address.wrapping_sub(u16::from(page_crossed) << 8));
                }
                match cpu {
                    _ if faults & MODIFIES == 0 => {}
                    Cpu::Nmos => bus.write_back_next_read(address),
                    Cpu::Cmos => bus.read_in_vain(address),
                }
                if is_decimal {
                    this.sum = sum(bus.peek(address));
                }
            }
            OpInput::UseBitBranch { zp_address, relative } => {
                let is_set = |bit: u8| bus.memory()[usize::from(zp_address)] >> bit & 1 == 1;
                if matches!(instruction, Instruction::BBS(bit) if is_set(bit))
                    || matches!(instruction, Instruction::BBR(bit) if !is_set(bit))
                {
                    let next = registers.program_counter;
                    this.cycles = 1 + i8::from(next ^ next.wrapping_add(relative) > 0xFF);
                }
            }
            _ => {}
        }
        this
    }

    #[inline(always)]
    pub fn apply(self, registers: &mut Registers, cycles: &mut u64) {
        *cycles = cycles.wrapping_add_signed(self.cycles.into());
        if let Some((sum, flags)) = self.sum {
            (registers.accumulator, registers.status) =
                (sum, registers.status.difference(ARITHMETIC) | flags);
        }
    }
}

/// The result and the flags of ADC or SBC in decimal mode, for digits that are valid or not.
#[cold]
fn decimal(cpu: Cpu, subtracts: bool, registers: &Registers, value: u8) -> (u8, Status) {
    let (own, carry) = (registers.accumulator, i16::from(registers.status.contains(Status::PS_CARRY)));
    let [(a_high, a_low), (b_high, b_low)] =
        [own, value].map(|byte| (i16::from(byte & 0xF0), i16::from(byte & 15)));
    let signed = |high: i16| i16::from(high as i8);
    // `rough` is what an NMOS 6502 takes N from, and `binary` what it takes Z from.
    let (result, rough, binary, carries) = if subtracts {
        let (low, binary) = (a_low - b_low + carry - 1, a_high + a_low - b_high - b_low + carry - 1);
        let result = match cpu {
            Cpu::Nmos if low < 0 => a_high - b_high + ((low - 6) & 15) - 0x10,
            Cpu::Cmos if low < 0 => binary - 6,
            _ => binary,
        };
        let rough = signed(a_high) - signed(b_high) + low;
        (if binary < 0 { result - 0x60 } else { result }, rough, binary, binary >= 0)
    } else {
        let low = a_low + b_low + carry;
        let digit = if low > 9 { ((low + 6) & 15) + 0x10 } else { low };
        let sum = a_high + b_high + digit;
        let rough = signed(a_high) + signed(b_high) + digit;
        (if sum >= 0xA0 { sum + 0x60 } else { sum }, rough, a_high + b_high + low, sum >= 0xA0)
    };
    let (for_sign, for_zero) = if cpu == Cpu::Nmos { (rough, binary) } else { (result, result) };
    let mut flags = Status::empty();
    flags.set(Status::PS_NEGATIVE, for_sign & 0x80 != 0);
    flags.set(Status::PS_OVERFLOW, i8::try_from(rough).is_err());
    flags.set(Status::PS_ZERO, for_zero & 0xFF == 0);
    flags.set(Status::PS_CARRY, carries);
    (result as u8, flags)
}
