//! The passes over the intermediate form, one a file, and the order they run in.

mod addressing;
mod checks;
mod common;
mod countdown;
mod hoist;
pub mod prune;
mod reload;
mod rules;
mod simplify;
mod sink;
mod tables;
mod thread;

use super::ir::Function;
use super::ir::verify::verify;
use super::runtime::Runtime;
use super::speed::Aim;

const MAX_ROUNDS: usize = 8;

/// Takes a function as lifted, and leaves it normalised. An error is a fault of the optimiser's.
pub fn optimize(function: &mut Function, runtime: &Runtime, aim: Aim) -> Result<(), String> {
    let mut run = |name: &str, pass: &dyn Fn(&mut Function) -> bool| {
        let changed = pass(function);
        prune::prune(function);
        verify(function).map(|()| changed).map_err(|fault| format!("after {name}, {fault}:\n{function}"))
    };
    run("threading", &|function| thread::thread(function, aim) | tables::note(function, runtime))?;
    for _ in 0..MAX_ROUNDS {
        if !run("simplifying", &|function| simplify::simplify(function) | common::share(function))? {
            break;
        }
    }
    if run("reloading", &|function| reload::avoid(function, runtime))? {
        run("simplifying again", &simplify::simplify)?;
    }
    run("counting down", &countdown::count_down)?;
    run("addressing", &|function| addressing::choose(function, runtime))?;
    run("sharing", &common::share)?;
    run("sinking", &sink::sink)?;
    if aim.spends_registers && !aim.saves_rom {
        run("hoisting", &hoist::hoist)?;
    }
    run("merging checks", &checks::merge)?;
    Ok(())
}
