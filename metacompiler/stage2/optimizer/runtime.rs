//! What generated code must know of the kernel and the board.

use std::collections::HashMap;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::summary::Clobbers;
use crate::foundations::isa::Cpu;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Id, Program, Xt};
use crate::target::board::Board;

/// The kernel's scratch cells, which optimised code counts among its registers.
pub const SCRATCH_BYTES: u16 = 8;
/// The most bytes of zero page that the optimiser can keep track of besides.
const MAX_REGISTERS: u16 = 128 - SCRATCH_BYTES;

/// What threaded code calls that is no word: see kernel/thread.s.
const THREAD_ROUTINES: &str = "dolist push_ay zero_equal thread_byte thread_minus thread_variable thread_fetch \
    thread_cell thread_string thread_loop thread_zero_branch thread_branch thread_jump thread_tail thread_call";

/// Addresses in kernel/multiply.s and kernel/check.s.
#[derive(Clone, PartialEq)]
pub struct Routines {
    pub multiply: Xt,
    pub multiply_long: Xt,
    pub divide: Xt,
    pub divide_unsigned: Xt,
    pub divide_long: Xt,
    pub quotient_too_large: Xt,
    /// By the number of cells that it checks for.
    pub need: [Xt; 8],
    pub check_return: Xt,
    pub stack_fault: Xt,
    pub stack_overflow: Xt,
    pub return_fault: Xt,
}

#[derive(Clone, PartialEq)]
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
    pub thread_routines: HashMap<&'static str, Xt>,
    /// Threaded code has a short form for the 256 addresses from here.
    pub near_variables: u16,
    /// Whether to keep the intermediate form as text.
    pub wants_listings: bool,
    memory: FixedBitSet,
    ram_end: u32,
}

impl Runtime {
    pub fn new(
        board: &Board,
        program: &Program,
        near_variables: u16,
        wants_listings: bool,
    ) -> Result<Self, Diagnostic> {
        let missing = |name| Diagnostic::error(format!("the kernel does not define `{name}`"));
        let at = |name: &'static str| program.symbol(name).ok_or_else(|| missing(name));
        let number = |name| {
            at(name).and_then(|value| {
                (value.item == Id::NONE).then_some(value.offset).ok_or_else(|| missing(name))
            })
        };
        let mut memory = FixedBitSet::with_capacity(0x1_0000);
        for region in board.rom_spans().into_iter().chain(board.ram_spans()) {
            memory.insert_range(region.start.into()..region.end() as usize);
        }
        let ((registers, end), need, need_size) = (program.registers, at("need_0")?, number("NEED_SIZE")?);
        Ok(Self {
            cpu: board.cpu,
            stack: [number("lo")?, number("hi")?],
            stack_cells: board.stack_cells as i16,
            return_margin: number("RETURN_MARGIN")?.min(0xff),
            scratch: number("tmp")?.min(0xff),
            registers: registers..end.min(registers + MAX_REGISTERS),
            routines: Routines {
                multiply: at("multiply")?,
                multiply_long: at("multiply_long")?,
                divide: at("divide")?,
                divide_unsigned: at("divide_unsigned")?,
                divide_long: at("divide_long")?,
                quotient_too_large: at("quotient_too_large")?,
                need: std::array::from_fn(|cells| {
                    need.item.at(need.offset.wrapping_add(need_size.wrapping_mul(cells as u16)))
                }),
                check_return: at("check_return")?,
                stack_fault: at("stack_fault")?,
                stack_overflow: at("stack_overflow")?,
                return_fault: at("return_fault")?,
            },
            thread_routines: THREAD_ROUTINES
                .split_whitespace()
                .map(|name| Ok((name, at(name)?)))
                .collect::<Result<_, Diagnostic>>()?,
            near_variables,
            wants_listings,
            memory,
            // A C64's ROM is RAM too.
            ram_end: if board.is_c64() { board.rom.end() } else { board.ram.end() },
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
