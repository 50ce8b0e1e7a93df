//! The system's own words, in the phrases of benches/words.tsv, beside Tali's cycles for them.

use kiln_forth::{Build, Rom};

use crate::UNCHECKED;
use crate::report::geometric_mean;
use crate::report::{self, Targets};
use crate::support::{self, Console};

/// What every phrase may use.
const DATA: &str = "create a 300 allot create b 300 allot a 300 65 fill b 300 65 fill variable v 0 v !";
const RUNS: usize = 20;
/// The table starts with this many phrases of arithmetic, strings and output, which have a mean of their own.
const MAIN_PHRASES: usize = 33;
const LEAST_MEAN: f64 = 1.5;
const LEAST_RATIO: f64 = 0.8;

struct Timed {
    word: String,
    cycles: u64,
    tali: u64,
}

impl Timed {
    /// A line has a word, its phrase and Tali's cycles. Then may come the definitions that the phrase
    /// needs, and the keys that one run of it reads.
    fn of(line: &str, rom: &Rom) -> Self {
        let mut cells = line.split('\t');
        let [word, phrase, tali, before, keys] = [(); 5].map(|()| cells.next().unwrap_or_default());
        let mut console = Console::boot("py65mon", rom);
        console.run(&format!("{UNCHECKED}\n{DATA}\n{before}"));
        console.run(&format!(": e {RUNS} 0 do loop ;\n: t {RUNS} 0 do {phrase} loop ;"));
        let mut time = |name: &str, keys: &str| {
            console.run(&format!("' {name}"));
            // The empty line is a key for KEY? to find.
            let (cycles, output) = console.time(&format!("execute\n{keys}\n"));
            assert!(output.ends_with(" ok\n"), "the phrase of {word}: {output}");
            cycles
        };
        let empty = time("e", "");
        let total = time("t", &keys.replace("\\n", "\n").repeat(RUNS));
        assert_eq!(console.run("depth ."), "0", "the phrase of {word} leaves cells");
        let cycles = (total - empty + RUNS as u64 / 2) / RUNS as u64;
        Self { word: word.into(), cycles, tali: tali.parse().expect("Tali's cycles") }
    }

    fn ratio(&self) -> f64 {
        self.tali as f64 / self.cycles as f64
    }
}

pub fn add_targets(targets: &mut Targets) {
    let rom = support::built(&Build::new());
    let all: Vec<_> =
        support::read("benches/words.tsv").lines().skip(1).map(|line| Timed::of(line, &rom)).collect();
    let is_slow = |timed: &&Timed| timed.ratio() < LEAST_RATIO;
    let (main, others) = all.split_at(MAIN_PHRASES);
    print("The main words: cycles for one phrase", main.iter().collect());
    print("The other words that miss their target", others.iter().filter(is_slow).collect());
    for (name, phrases) in [("main", main), ("all", &all)] {
        let mean = geometric_mean(&Vec::from_iter(phrases.iter().map(Timed::ratio)));
        targets.at_least(&format!("Words, {name} {}: times tali_best", phrases.len()), mean, LEAST_MEAN, "");
        let worst = phrases.iter().min_by(|one, other| one.ratio().total_cmp(&other.ratio())).unwrap();
        let note = format!("`{}`; {} below the target", worst.word, phrases.iter().filter(is_slow).count());
        targets.at_least("The worst of them", worst.ratio(), LEAST_RATIO, &note);
    }
}

fn print(title: &str, rows: Vec<&Timed>) {
    let column = |heading: &str, cell: fn(&Timed) -> String| {
        (heading.to_owned(), rows.iter().map(|timed| cell(timed)).collect())
    };
    let columns = [
        column("", |timed| timed.word.clone()),
        column("typed", |timed| timed.cycles.to_string()),
        column("tali_best", |timed| timed.tali.to_string()),
        column("times", |timed| format!("{:.2}", timed.ratio())),
    ];
    report::print_table(title, &columns);
}
