//! The algorithms of c-bench-64, beside the times that it publishes for C compilers on a C64.

use crate::report::{cells, geometric_mean, print_table, ratios};
use crate::stripped::{BUILDS, Timings};
use crate::support::NMOS;

const COMPILERS: [&str; 6] = ["oscar64", "llvm_mos", "vbcc", "sdcc", "calypsi", "cc65"];
const PAL_CYCLES_PER_SECOND: f64 = 985_248.0;
/// The share of those cycles that the video chip and the KERNAL's interrupt leave to a program.
const PROGRAM_SHARE: f64 = 0.93;

pub fn print() {
    let timings = Timings::of("benches/c-bench", NMOS);
    let published = COMPILERS.map(|compiler| -> Vec<Option<f64>> {
        let times = timings.programs.iter().map(|program| program.peer(&format!("{compiler}_ms")));
        times.map(|time| Some(time? as f64 / 1000.0 * PAL_CYCLES_PER_SECOND * PROGRAM_SHARE)).collect()
    });
    let mut columns = timings.columns();
    for (compiler, cycles) in COMPILERS.iter().zip(&published) {
        let thousands = |&cycles: &Option<f64>| Some((cycles? / 1000.0).round() * 1000.0);
        columns.push(cells(compiler, cycles.iter().map(thousands)));
    }
    let title = "benches/c-bench: cycles on an NMOS 6502, beside the published times less the C64's stalls";
    print_table(title, &columns);

    let mut columns = vec![cells("", COMPILERS.map(Some))];
    for ((name, _), own) in BUILDS.iter().zip(&timings.cycles) {
        let lead = |peer: &Vec<Option<f64>>| {
            let leads = peer.iter().zip(own).filter_map(|(&peer, &own)| Some(peer? / own as f64));
            Some(geometric_mean(&leads.collect::<Vec<_>>()))
        };
        columns.push(ratios(name, published.iter().map(lead)));
    }
    print_table("Times as fast as each compiler, as a geometric mean", &columns);
}
