//! What generated code must know of the kernel and the board.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::backend::MAX_REGISTERS;
use super::library::Clobbers;
use super::size::Threading;
use crate::foundations::isa::Cpu;
use crate::foundations::text::Diagnostic;
use crate::target::board::Board;
use crate::target::system::Kernel;

/// Addresses in kernel/multiply.s and kernel/check.s.
#[derive(Clone)]
pub struct Routines {
    pub multiply: u16,
    pub multiply_long: u16,
    pub divide: u16,
    pub divide_unsigned: u16,
    pub divide_long: u16,
    pub quotient_too_large: u16,
    /// By the number of cells that it checks for.
    pub need: [u16; 8],
    pub check_return: u16,
    pub stack_fault: u16,
    pub stack_overflow: u16,
    pub return_fault: u16,
}

#[derive(Clone)]
pub struct Runtime {
    pub cpu: Cpu,
    /// The low and the high half of the data stack.
    pub stack: [u16; 2],
    pub stack_cells: i16,
    pub return_margin: u16,
    /// The kernel's scratch cells, and the zero page that it leaves to optimised code.
    pub scratch: u16,
    pub registers: Range<u16>,
    pub routines: Routines,
    pub threading: Threading,
    memory: FixedBitSet,
    ram_end: u32,
}

impl Runtime {
    pub fn new(board: &Board, kernel: &Kernel) -> Result<Self, Diagnostic> {
        let at = |name| kernel.required(name);
        let mut memory = FixedBitSet::with_capacity(0x1_0000);
        for region in board.rom_spans().into_iter().chain([board.ram]) {
            memory.insert_range(region.start.into()..region.end() as usize);
        }
        let (registers, need, need_size) = (at("registers")?, at("need_0")?, at("NEED_SIZE")?);
        Ok(Self {
            cpu: board.cpu,
            stack: [at("lo")?, at("hi")?],
            stack_cells: board.stack_cells as i16,
            return_margin: at("RETURN_MARGIN")?,
            scratch: at("tmp")?,
            registers: registers..(board.zero_page.end() as u16).min(registers + MAX_REGISTERS),
            routines: Routines {
                multiply: at("multiply")?,
                multiply_long: at("multiply_long")?,
                divide: at("divide")?,
                divide_unsigned: at("divide_unsigned")?,
                divide_long: at("divide_long")?,
                quotient_too_large: at("quotient_too_large")?,
                need: std::array::from_fn(|cells| need + cells as u16 * need_size),
                check_return: at("check_return")?,
                stack_fault: at("stack_fault")?,
                stack_overflow: at("stack_overflow")?,
                return_fault: at("return_fault")?,
            },
            threading: Threading::new(kernel)?,
            memory,
            ram_end: board.ram.end(),
        })
    }

    /// How many bytes from the first register on hold all of these, if they are known.
    pub fn extent(clobbers: Clobbers) -> Option<u8> {
        let Clobbers::Only(bits) = clobbers else { return None };
        Some((MAX_REGISTERS as u32).saturating_sub(bits.leading_zeros()) as u8)
    }

    pub fn is_ram(&self, address: u16) -> bool {
        u32::from(address) < self.ram_end
    }

    /// Whether all these bytes are RAM or ROM, so that reading them does nothing.
    pub fn is_memory(&self, start: u16, length: u16) -> bool {
        let range = usize::from(start)..usize::from(start) + usize::from(length);
        range.end <= self.memory.len() && self.memory.contains_all_in_range(range)
    }
}
