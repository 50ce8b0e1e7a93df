//! The passes over the intermediate form, one a file, and the order they run in.

mod addressing;
mod chains;
mod checks;
mod common;
mod countdown;
mod hoist;
mod narrow;
mod pages;
pub mod prune;
mod raise;
mod reload;
mod rules;
mod simplify;
mod sink;
mod sums;
mod tables;
mod thread;
mod unroll;

use super::ir::Function;
use super::ir::verify::verify;
use super::runtime::Runtime;
use super::speed::Aim;

const MAX_ROUNDS: usize = 8;
/// How many loops of a nest may be written out.
const MAX_UNROLLINGS: usize = 3;

type Pass = fn(&mut Function) -> bool;

/// Takes a function as lifted, and leaves it normalised. An error is a fault of the optimiser's.
pub fn optimize(function: &mut Function, runtime: &Runtime, aim: Aim) -> Result<(), String> {
    let mut is_pruned = false;
    let mut run = |name: &str, pass: &dyn Fn(&mut Function) -> bool| {
        let changed = pass(function);
        if std::mem::replace(&mut is_pruned, true) && !changed {
            return Ok(false);
        }
        prune::prune(function);
        verify(function).map(|()| changed).map_err(|fault| format!("after {name}, {fault}:\n{function}"))
    };
    run("threading", &|function| thread::thread(function, aim) | tables::note(function, runtime))?;
    let simplify = |function: &mut Function| simplify::simplify(function) | common::share(function);
    for unrollings in 0.. {
        for _ in 0..MAX_ROUNDS {
            if !run("simplifying", &simplify)?
                && !run("reloading", &|function| reload::avoid(function, runtime))?
            {
                break;
            }
        }
        if !aim.spends_rom || unrollings == MAX_UNROLLINGS || !run("unrolling", &unroll::unroll)? {
            break;
        }
    }
    let hoists = aim.spends_registers && !aim.saves_rom;
    let hoist = |function: &mut Function| hoists && hoist::hoist(function, runtime);
    if aim.spends_rom {
        run("hoisting", &hoist)?;
        let steps: [(&str, Pass); 4] = [
            ("counting from zero", pages::count_from_zero),
            ("following the index", pages::follow_index),
            ("narrowing", narrow::narrow),
            ("paging", pages::split),
        ];
        for (name, pass) in steps {
            if run(name, &pass)? && run("simplifying", &simplify)? {
                run("simplifying", &simplify)?;
            }
        }
        run("chaining", &chains::chain)?;
    }
    run("counting down", &countdown::count_down)?;
    run("addressing", &|function| addressing::choose(function, runtime))?;
    run("sharing", &common::share)?;
    run("sinking", &sink::sink)?;
    run("raising", &raise::raise)?;
    run("hoisting", &hoist)?;
    run("merging checks", &checks::merge)?;
    Ok(())
}
