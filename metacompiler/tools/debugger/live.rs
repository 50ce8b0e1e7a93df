//! Which registers hold values in optimised code. A register does if the word has written it, and
//! some path through the word's code reads it before writing it again.

use std::collections::HashSet;
use std::ops::Range;

use crate::foundations::isa::{self, Cpu, Mnemonic, Mode};
use crate::target::machine::probe::Step;
use crate::target::machine::{Computer, Memory, cell_at};
use crate::tools::trace::Trace;

/// A register is a byte of the zero page, or one of these.
const A: usize = 0x100;
const Y: usize = 0x101;
/// The bytes from `tmp` on, which optimised code uses between calls.
const SCRATCH: u16 = 8;

/// For each register, the instruction that last wrote it.
#[derive(Clone)]
pub struct Origins {
    cpu: Cpu,
    writers: [u16; Y + 1],
}

pub struct Held {
    pub name: String,
    pub value: u8,
    pub origin: u16,
}

impl Origins {
    pub fn new(cpu: Cpu) -> Self {
        Self { cpu, writers: [0; Y + 1] }
    }

    #[inline]
    pub fn follow(&mut self, step: &Step) {
        let instruction = step.opcode.and_then(|opcode| isa::decode(self.cpu, opcode));
        let stores = step.accesses.iter().filter(|access| access.is_write && access.address < 0x100);
        for register in stores.map(|access| access.address.into()).chain(instruction.and_then(written)) {
            self.writers[register] = step.before.program_counter;
        }
    }
}

/// Which of A and Y an instruction writes.
#[inline]
fn written((mnemonic, mode): (Mnemonic, Mode)) -> Option<usize> {
    use Mnemonic::*;
    match mnemonic {
        Lda | Pla | Txa | Tya | Adc | Sbc | And | Ora | Eor => Some(A),
        Ldy | Ply | Tay | Iny | Dey => Some(Y),
        _ => (mode == Mode::Accumulator).then_some(A),
    }
}

fn reads((mnemonic, mode): (Mnemonic, Mode), operand: usize, register: usize) -> bool {
    use Mnemonic::*;
    match (register, mode) {
        (A, _) => {
            mode == Mode::Accumulator
                || matches!(mnemonic, Sta | Pha | Tax | Tay | Adc | Sbc | And | Ora | Eor | Cmp)
        }
        (Y, Mode::AbsoluteY | Mode::IndirectY | Mode::ZeroPageY) => true,
        (Y, _) => matches!(mnemonic, Sty | Phy | Tya | Iny | Dey | Cpy),
        (_, Mode::IndirectY | Mode::ZeroPageIndirect) => (operand..operand + 2).contains(&register),
        _ => mode == Mode::ZeroPage && operand == register && !matches!(mnemonic, Sta | Stx | Sty | Stz),
    }
}

/// A call keeps only the registers that `outlasts_calls`.
fn is_live(
    register: usize,
    outlasts_calls: bool,
    start: u16,
    code: &Range<u16>,
    cpu: Cpu,
    memory: &Memory,
) -> bool {
    let (mut pending, mut seen) = (vec![start], HashSet::new());
    while let Some(at) = pending.pop() {
        let instruction =
            isa::decode(cpu, memory[usize::from(at)]).filter(|_| code.contains(&at) && seen.insert(at));
        let Some(instruction @ (mnemonic, mode)) = instruction else { continue };
        let (operand, next) =
            (cell_at(memory, at.wrapping_add(1)), at.wrapping_add(1 + mode.operand_size() as u16));
        let byte = usize::from(operand as u8);
        match mnemonic {
            _ if reads(instruction, byte, register) => return true,
            _ if written(instruction) == Some(register) || mode == Mode::ZeroPage && byte == register => {}
            Mnemonic::Rts => {}
            Mnemonic::Jsr if !outlasts_calls => {}
            Mnemonic::Jmp => pending.push(operand),
            _ if mode == Mode::Relative => {
                pending.push(next.wrapping_add_signed((operand as i8).into()));
                pending.extend((mnemonic != Mnemonic::Bra).then_some(next));
            }
            _ => pending.push(next),
        }
    }
    false
}

/// The registers that hold something for the word that the CPU is in.
pub fn held(trace: &Trace, computer: &Computer, origins: &Origins) -> Vec<Held> {
    let (info, registers, memory) = (&trace.program.info, computer.registers(), computer.memory());
    let at = registers.program_counter;
    let (Some((_, code)), Some(scratch), Some(own)) =
        (trace.routine_at(at), info.symbol("tmp"), info.symbol("registers"))
    else {
        return Vec::new();
    };
    let names = trace.disassembler(memory).names;
    let bytes = (scratch..scratch.saturating_add(SCRATCH).min(0x100)).chain(own..0x100);
    let bytes = bytes.map(|byte| {
        (byte.into(), byte >= own, names.of(byte).unwrap_or_default(), memory[usize::from(byte)])
    });
    let cpus = [(A, false, "A".into(), registers.accumulator), (Y, false, "Y".into(), registers.index_y)];
    let hold = |(register, outlasts_calls, name, value): (usize, bool, String, u8)| {
        let origin = origins.writers[register];
        let is_held =
            code.contains(&origin) && is_live(register, outlasts_calls, at, &code, origins.cpu, memory);
        is_held.then_some(Held { name, value, origin })
    };
    cpus.into_iter().chain(bytes).filter_map(hold).collect()
}
