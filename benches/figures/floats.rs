//! Floating point: cycles for each word, two programs beside their C twins, and the module's size.

use fastrand::Rng;
use kiln_forth::{Build, Optimize};

use crate::programs::CALL_CYCLES;
use crate::report::{Targets, cells, print_table, ratios};
use crate::stripped::Timings;
use crate::support::{Console, NMOS, budgets, built};
use crate::{COLUMNS, column};

const OPERANDS: u64 = 100;
const USUAL: (f32, f32) = (0.1, 100.0);
const TURN: (f32, f32) = (0.0, std::f32::consts::TAU);

/// A word, the range of its operands, and its target and oscar64's cycles if it has those.
type Timed = (&'static str, (f32, f32), Option<(u64, u64)>);

const WORDS: [Timed; 12] = [
    ("f+", USUAL, Some((300, 329))),
    ("f*", USUAL, Some((1100, 1186))),
    ("f/", USUAL, Some((1500, 1881))),
    ("fsqrt", USUAL, Some((2300, 10491))),
    ("fsin", TURN, Some((8500, 9240))),
    ("fln", USUAL, Some((8500, 8983))),
    ("fexp", (-5.0, 5.0), Some((8500, 9458))),
    ("f-", USUAL, None),
    ("f<", USUAL, None),
    ("ftan", TURN, None),
    ("fatan2", USUAL, None),
    ("f**", (0.1, 10.0), None),
];

/// The mean for a call of the word, with its `jsr`, its `rts` and its work on the float stack.
fn mean_cycles(console: &mut Console, &(word, (low, high), _): &Timed) -> u64 {
    let mut rng = Rng::with_seed(1);
    let mut time = |name: &str, operands: &str| {
        console.run(&format!("clear {operands} ' {name} timed-word !"));
        console.time("timed-word @ execute\n").0
    };
    let mut once = || {
        let operands = [(); 2].map(|()| format!("{:e}", low + rng.f32() * (high - low))).join(" ");
        time(word, &operands) - time("empty-word", &operands) + CALL_CYCLES
    };
    (0..OPERANDS).map(|_| once()).sum::<u64>() / OPERANDS
}

pub fn add_targets(targets: &mut Targets) {
    let mut columns = vec![cells("", WORDS.map(|(word, ..)| Some(word)))];
    let builds = [
        ("default", "py65mon", Optimize::Speed),
        ("size", "py65mon", Optimize::Size),
        ("NMOS", NMOS, Optimize::Speed),
    ];
    let means = builds.map(|(name, board, level)| {
        // The history of lines would add a time that varies.
        let build = Build::new().board(board).with("float").without("history").optimize(level);
        let mut console = Console::boot(board, &built(&build));
        console.run(
            ": empty-word ;  variable timed-word  : clear  fdepth 0 ?do fdrop loop  depth 0 ?do drop loop ;",
        );
        let means = WORDS.map(|timed| mean_cycles(&mut console, &timed));
        columns.push(cells(name, means.map(Some)));
        means
    });
    columns.push(cells("oscar64", WORDS.map(|(.., figures)| figures.map(|(_, peer)| peer))));
    print_table("Floating point: mean cycles for one word", &columns);
    for ((word, _, figures), mean) in WORDS.into_iter().zip(means[0]) {
        if let Some((limit, peer)) = figures {
            targets.at_most(
                &format!("Cycles for `{word}`"),
                mean as f64,
                limit as f64,
                &format!("oscar64 {peer}"),
            );
        }
    }

    let timings = Timings::of("benches/float", "py65mon");
    let checked = &COLUMNS[column("built_checks")];
    let whole: Vec<u64> = timings.programs.iter().map(|program| program.measure(checked).cycles).collect();
    let peer: Vec<u64> =
        timings.programs.iter().map(|program| program.peer("oscar64").expect("a figure")).collect();
    let mut columns = timings.columns();
    columns.extend([cells(checked.name, whole.iter().map(Some)), cells("oscar64", peer.iter().map(Some))]);
    for (name, cycles) in [("stripped", &timings.cycles[0]), (checked.name, &whole)] {
        let leads: Vec<f64> = peer.iter().zip(cycles).map(|(&peer, &own)| peer as f64 / own as f64).collect();
        columns.push(ratios(&format!("lead, {name}"), leads.iter().copied().map(Some)));
        let least = leads.into_iter().fold(f64::INFINITY, f64::min);
        targets.at_least(&format!("Float programs, {name}, least lead over oscar64"), least, 1.0, "");
    }
    print_table("benches/float: cycles for `bench`, and how many times as fast as oscar64", &columns);
    targets.at_most(
        "Bytes of the module `float` at size",
        budgets::float_bytes().into(),
        budgets::FLOAT_BYTES.into(),
        "",
    );
}
