//! The benchmarks in the folders of benches/ must give their checksums. Several share a build, so
//! that this is quick; `make bench` builds each alone.

use kiln_forth::{Computer, Optimize};
use libtest_mimic::Trial;

use crate::support::{self, Console};

/// A program's name and its checksum.
type Row = (String, String);

/// A test's name, its folder and level, whether it is stripped, and how many programs fit in a build.
const TESTS: [(&str, &str, Optimize, bool, usize); 7] = [
    ("apps::whole", "apps", Optimize::Speed, false, 8),
    ("apps::stripped", "apps", Optimize::Speed, true, 8),
    ("more::whole", "more", Optimize::Speed, false, 7),
    ("more::resident", "more", Optimize::None, false, 7),
    ("more::size", "more", Optimize::Size, false, 7),
    ("c-bench::whole", "c-bench", Optimize::Speed, false, 1),
    ("c-bench::stripped", "c-bench", Optimize::Speed, true, 2),
];

pub fn trials() -> Vec<Trial> {
    let trial = |(name, folder, level, stripped, together): (&str, &'static str, _, _, _)| {
        Trial::test(format!("benchmarks::{name}"), move || {
            support::one_in(3, rows(folder).chunks(together))
                .for_each(|rows| check(folder, rows, level, stripped));
            Ok(())
        })
    };
    TESTS.map(trial).into()
}

fn rows(folder: &str) -> Vec<Row> {
    let table = support::read(format!("benches/{folder}/peers.tsv"));
    let row = |name: String| {
        let cells = table.lines().find_map(|line| line.strip_prefix(&format!("{name}\t")));
        let cells = cells.unwrap_or_else(|| panic!("peers.tsv lacks {name}"));
        (name, cells.split('\t').next().unwrap().into())
    };
    support::files(format!("benches/{folder}"), "fs").iter().map(|path| row(support::stem(path))).collect()
}

fn check(folder: &str, rows: &[Row], level: Optimize, stripped: bool) {
    let (mut build, mut calls) = (support::benchmark_system().optimize(level), String::new());
    for (name, _) in rows {
        // The next program hides this one's `bench`.
        let alias = format!(": {name}-bench bench ;");
        build = build.file(support::root(format!("benches/{folder}/{name}.fs"))).source(name, &alias);
        calls += &format!("  .\" {name} \" {name}-bench u.\n");
    }
    build = build.source("main.fs", &format!(": main\n{calls};"));
    let output = if stripped {
        let rom = support::built(&build.entry("main").strip());
        let mut computer = Computer::new("py65mon", rom.bytes()).unwrap();
        computer.run(200_000_000);
        String::from_utf8_lossy(&computer.take_output()).trim().into()
    } else {
        Console::boot("py65mon", &support::built(&build)).run("main")
    };
    let expected: Vec<String> = rows.iter().map(|(name, checksum)| format!("{name} {checksum}")).collect();
    assert_eq!(output, expected.join(" "));
}
