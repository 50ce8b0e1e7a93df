//! Speed beside oscar64, the fastest C compiler for the 6502.

use crate::chart::{self, Group};
use crate::report::{Targets, cells, geometric_mean, print_table, ratios};
use crate::stripped::{BUILDS, Timings};
use crate::{COLUMNS, column};

/// Columns of peers.tsv, and their names in the chart.
const IN_CHART: [(&str, &str); 4] = [
    ("oscar64", "C, by oscar64"),
    ("cc65", "C, by cc65"),
    ("tali_best", "Tali Forth 2"),
    ("durexforth", "durexForth"),
];

/// How many times as fast as oscar64 Kiln is, on each program that oscar64 has a figure for.
struct Leads {
    /// One list for each stripped build.
    stripped: Vec<Vec<f64>>,
    /// With the prompt and stack checks kept.
    whole: Vec<f64>,
    /// The mean speed of each system that has run all those programs.
    bars: Vec<(&'static str, f64)>,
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
    let group = |kind: &str, leads: Leads| -> Group {
        (format!("Mean speed on {} {kind}; longer is faster", leads.whole.len()), leads.bars)
    };
    chart::draw(vec![group("applications", apps), group("small benchmarks", ten)]);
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
    let stripped: Vec<_> =
        BUILDS.iter().zip(&timings.cycles).map(|((name, _), cycles)| compare(name, cycles)).collect();
    let whole = compare(checked.name, &whole);
    print_table(&format!("{folder}: cycles for `bench`, and how many times as fast as oscar64"), &columns);
    let mut bars = vec![
        ("Kiln, stripped", geometric_mean(&stripped[0])),
        ("Kiln, with prompt and stack checks", geometric_mean(&whole)),
    ];
    for (column, name) in IN_CHART {
        let shared =
            timings.programs.iter().zip(&peer).filter_map(|(program, &oscar64)| Some((program, oscar64?)));
        let leads = shared.map(|(program, oscar64)| Some(oscar64 as f64 / program.peer(column)? as f64));
        bars.extend(leads.collect::<Option<Vec<_>>>().map(|leads| (name, geometric_mean(&leads))));
    }
    Leads { stripped, whole, bars }
}
