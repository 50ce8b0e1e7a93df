//! The parts of the figures that can be run alone, by naming them on the command line.

use crate::report::Targets;
use crate::{c_bench, floats, oscar64, sizes, stripped, words};

/// A name, and what prints the section's tables and adds its targets.
type Section = (&'static str, fn(&mut Targets));

const SECTIONS: &[Section] = &[
    ("oscar64", oscar64::add_targets),
    ("size", sizes::add_targets),
    ("words", words::add_targets),
    ("float", floats::add_targets),
    ("more", |_| stripped::print_folder("benches/more")),
    ("c-bench", |_| c_bench::print()),
];

pub fn run_all(targets: &mut Targets) {
    SECTIONS.iter().for_each(|(_, run)| run(targets));
}

/// Runs the sections that the command line names. False if it names none.
pub fn run_named() -> bool {
    // Cargo adds `--bench`.
    let names: Vec<String> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    let mut targets = Targets::default();
    for name in &names {
        let Some((_, run)) = SECTIONS.iter().find(|(own, _)| own == name) else {
            let known: Vec<_> = SECTIONS.iter().map(|(name, _)| *name).collect();
            panic!("there is no section `{name}`; the sections are {}", known.join(", "));
        };
        run(&mut targets);
    }
    targets.print();
    !names.is_empty()
}
