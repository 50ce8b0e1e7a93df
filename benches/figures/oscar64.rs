//! Speed beside oscar64, the fastest C compiler for the 6502.

use crate::report::{Targets, cells, geometric_mean, print_table, ratios};
use crate::stripped::{BUILDS, Timings};
use crate::{COLUMNS, column};

/// How many times as fast as oscar64 Kiln is, on each program that oscar64 has a figure for.
struct Leads {
    /// One list for each stripped build.
    stripped: Vec<Vec<f64>>,
    /// With the prompt and stack checks kept.
    whole: Vec<f64>,
}

pub fn add_targets(targets: &mut Targets) {
    let [ten, apps] = ["benches", "benches/apps"].map(measure);
    for (name, leads, least) in [("Apps", &apps, 0.8), ("The ten", &ten, 0.9)] {
        let means: Vec<f64> = leads.stripped.iter().map(|leads| geometric_mean(leads)).collect();
        let lows: Vec<f64> =
            leads.stripped.iter().map(|leads| leads.iter().copied().fold(f64::INFINITY, f64::min)).collect();
        targets.at_least(&format!("{name}, stripped, times oscar64"), means[0], 1.3, &others(&means));
        targets.at_least(
            &format!("{name}, stripped, least lead over oscar64"),
            lows[0],
            least,
            &others(&lows),
        );
    }
    targets.at_least("Apps, with prompt and checks, times oscar64", geometric_mean(&apps.whole), 1.0, "");

    let headings = ["the ten", "apps", &format!("all {}", ten.whole.len() + apps.whole.len())];
    let mut columns = vec![cells("", headings.map(Some))];
    let stripped = BUILDS.iter().zip(ten.stripped.iter().zip(&apps.stripped));
    let builds = stripped.map(|((name, _), leads)| (*name, leads));
    for (name, (ten, apps)) in builds.chain([("built_checks", (&ten.whole, &apps.whole))]) {
        let means = [ten, apps, &[&ten[..], apps].concat()].map(|leads| Some(geometric_mean(leads)));
        columns.push(ratios(name, means));
    }
    print_table("Times as fast as oscar64, as a geometric mean", &columns);
}

/// The figures of the stripped builds that have no target.
fn others(figures: &[f64]) -> String {
    let named = BUILDS.iter().zip(figures).skip(1).map(|((name, _), figure)| format!("{name} {figure:.2}"));
    named.collect::<Vec<_>>().join(", ")
}

fn measure(folder: &str) -> Leads {
    let timings = Timings::of(folder, "py65mon");
    let checked = &COLUMNS[column("built_checks")];
    let whole: Vec<u64> = timings.programs.iter().map(|program| program.measure(checked).cycles).collect();
    let peer: Vec<_> = timings.programs.iter().map(|program| program.peer("oscar64")).collect();

    let mut columns = timings.columns();
    columns.extend([cells(checked.name, whole.iter().map(Some)), cells("oscar64", peer.iter().copied())]);
    let mut compare = |name: &str, cycles: &[u64]| -> Vec<f64> {
        let leads = peer.iter().zip(cycles).map(|(&peer, &own)| Some(peer? as f64 / own as f64));
        columns.push(ratios(&format!("lead, {name}"), leads.clone()));
        leads.flatten().collect()
    };
    let stripped =
        BUILDS.iter().zip(&timings.cycles).map(|((name, _), cycles)| compare(name, cycles)).collect();
    let whole = compare(checked.name, &whole);
    print_table(&format!("{folder}: cycles for `bench`, and how many times as fast as oscar64"), &columns);
    Leads { stripped, whole }
}
