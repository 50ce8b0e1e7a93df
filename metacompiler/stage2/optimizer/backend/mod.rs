//! The back end: an optimised function in, machine code out.

mod access;
mod allocate;
mod arithmetic;
mod bits;
mod coalesce;
mod code;
mod compare;
mod encode;
mod facts;
mod index;
mod layout;
mod live;
mod loops;
mod outline;
mod peephole;
mod reuse;
mod routines;
mod schedule;
mod select;
mod shortcut;

use code::Code;
pub use encode::Encoded;
use reuse::Flags;

use super::ir::Function;
use super::runtime::Runtime;
use super::speed::Aim;
use crate::stage1::program::Xt;

/// The code, and the registers that it uses. `None` if the zero page is too small for it.
pub fn generate(
    function: &Function,
    runtime: &Runtime,
    start: Xt,
    aim: Aim,
) -> Result<Option<(Encoded, u128)>, String> {
    let mut code = select::select(function, runtime, aim);
    for _ in 0..2 {
        reuse::read_sources(&mut code);
        live::remove_dead(&mut code);
        shortcut::cut(&mut code);
        live::remove_dead(&mut code);
    }
    schedule::schedule(&mut code);
    if aim.spends_rom && aim.spends_registers && runtime.is_stripped {
        index::borrow_x(&mut code);
    }
    if aim.spends_registers {
        loops::set_pointers_once(&mut code);
    }
    peephole::cells_in_place(&mut code);
    polish(&mut code, Flags::Keep);
    peephole::in_place(&mut code);
    loops::keep_in_index(&mut code);
    peephole::tidy(&mut code);
    polish(&mut code, Flags::Keep);
    allocate::save_around_calls(&mut code, !aim.spends_registers, function.checked);
    let Some(registers) = allocate::allocate(&mut code, runtime.registers.len() as u32) else {
        return Ok(None);
    };
    polish(&mut code, Flags::Keep);
    peephole::in_place(&mut code);
    polish(&mut code, Flags::Drop);
    peephole::tidy(&mut code);
    loops::test_wrap_once(&mut code);
    peephole::finish(&mut code, runtime.cpu);
    live::remove_dead(&mut code);
    layout::lay_out(&mut code);
    if aim.saves_rom {
        outline::outline(&mut code);
    }
    Ok(Some((encode::encode((&code, function.guard), runtime, start, aim)?, registers)))
}

fn polish(code: &mut Code, flags: Flags) {
    live::remove_dead(code);
    for _ in 0..2 {
        let changed = reuse::skip_repeats(code, flags);
        live::remove_dead(code);
        if !changed {
            break;
        }
    }
}
