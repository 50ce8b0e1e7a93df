//! What generated code must know of the kernel and the board.

use std::collections::HashMap;
use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::floats::Arithmetic;
use super::ir::Op;
use super::speed::Aim;
use super::storage::Storage;
use super::summary::Clobbers;
use crate::foundations::isa::Cpu;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Id, Program, Xt};
use crate::target::board::Board;

/// The kernel's scratch cells, which optimised code counts among its registers.
pub const SCRATCH_BYTES: u16 = 8;
/// The most bytes of zero page that the optimiser can keep track of besides.
pub const MAX_REGISTERS: u16 = 128 - SCRATCH_BYTES;

/// What threaded code calls that is no word: see kernel/thread.s.
const THREAD_ROUTINES: &str = "dolist push_ay zero_equal thread_byte thread_minus thread_variable thread_fetch \
    thread_cell thread_string thread_loop thread_zero_branch thread_branch thread_jump thread_tail thread_call";

/// A routine of kernel/multiply.s, and its short and its quick form in kernel/spare.s.
#[derive(Clone, Copy, PartialEq)]
pub struct Routine([Xt; 3]);

impl Routine {
    pub fn for_aim(self, aim: Aim) -> Xt {
        self.0[if aim.saves_rom { 1 } else { 2 * usize::from(aim.spends_rom) }]
    }
}

/// Addresses in the kernel.
#[derive(Clone, PartialEq)]
pub struct Routines {
    pub multiply: Routine,
    pub multiply_bytes: Xt,
    pub multiply_long: Routine,
    pub divide: Routine,
    pub divide_unsigned: Routine,
    pub divide_long: Routine,
    pub quotient_too_large: Xt,
    /// By the number of cells that it checks for.
    pub need: [Xt; 8],
    pub check_return: Xt,
    pub stack_fault: Xt,
    pub stack_overflow: Xt,
    pub return_fault: Xt,
    /// What a guard calls for the return stack, and for both.
    pub deeper: [Xt; 2],
    /// By operation. It is empty unless the kernel has floating point.
    pub floats: HashMap<Op, Xt>,
    /// For a product and for a square by tables, if the kernel has those.
    pub quick_floats: Option<(Xt, Xt)>,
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
    /// A byte of the zero page that holds nothing from one instruction to the next.
    pub spare_byte: u16,
    pub routines: Routines,
    pub thread_routines: HashMap<&'static str, Xt>,
    /// Threaded code has a short form for the 256 addresses from here.
    pub near_variables: u16,
    /// Whether to keep the intermediate form as text.
    pub wants_listings: bool,
    pub storage: Storage,
    /// Whether an interrupt may run Forth code, which sees in what order memory changes.
    pub has_handlers: bool,
    pub is_stripped: bool,
    memory: FixedBitSet,
    ram_end: u32,
}

impl Runtime {
    pub fn new(
        board: &Board,
        program: &Program,
        (near_variables, storage): (u16, Storage),
        (has_handlers, wants_listings): (bool, bool),
    ) -> Result<Self, Diagnostic> {
        let missing = |name| Diagnostic::error(format!("the kernel does not define `{name}`"));
        let at = |name: &'static str| program.symbol(name).ok_or_else(|| missing(name));
        let number = |name| {
            at(name).and_then(|value| {
                (value.item == Id::NONE).then_some(value.offset).ok_or_else(|| missing(name))
            })
        };
        let routine = |[usual, short, quick]: [&'static str; 3]| {
            Ok::<_, Diagnostic>(Routine([at(usual)?, at(short)?, at(quick)?]))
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
            spare_byte: number("saved_y")?.min(0xff),
            registers: registers..if storage.variables.is_empty() {
                end.min(registers + MAX_REGISTERS)
            } else {
                storage.variables.start
            },
            routines: Routines {
                multiply: routine(["multiply", "short_multiply", "quick_multiply"])?,
                multiply_bytes: at("quick_multiply_bytes")?,
                multiply_long: routine(["multiply_long", "short_multiply_long", "quick_multiply_long"])?,
                divide: routine(["divide", "divide", "quick_divide"])?,
                divide_unsigned: routine([
                    "divide_unsigned",
                    "short_divide_unsigned",
                    "quick_divide_unsigned",
                ])?,
                divide_long: routine(["divide_long", "short_divide_long", "quick_divide_long"])?,
                quotient_too_large: at("quotient_too_large")?,
                need: std::array::from_fn(|cells| {
                    need.item.at(need.offset.wrapping_add(need_size.wrapping_mul(cells as u16)))
                }),
                check_return: at("check_return")?,
                stack_fault: at("stack_fault")?,
                stack_overflow: at("stack_overflow")?,
                return_fault: at("return_fault")?,
                deeper: [at("deeper")?, at("deeper_hiding")?],
                quick_floats: program
                    .symbol("quick_float_multiply")
                    .zip(program.symbol("quick_float_square")),
                floats: (Arithmetic::ALL.into_iter().map(|(arithmetic, name)| (Op::Float(arithmetic), name)))
                    .chain([(Op::FloatPop, "float_pop"), (Op::FloatPush, "float_push")])
                    .filter(|_| number("FLOATS").is_ok_and(|flag| flag != 0))
                    .map(|(op, name)| Ok((op, at(name)?)))
                    .collect::<Result<_, Diagnostic>>()?,
            },
            thread_routines: THREAD_ROUTINES
                .split_whitespace()
                .map(|name| Ok((name, at(name)?)))
                .collect::<Result<_, Diagnostic>>()?,
            near_variables,
            wants_listings,
            storage,
            has_handlers,
            is_stripped: program.strip,
            memory,
            // The ROM of a loaded program is RAM too.
            ram_end: if board.is_loaded() { board.rom.end() } else { board.ram.end() },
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
