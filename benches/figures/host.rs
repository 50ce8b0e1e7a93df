//! What `kiln build` costs the host.

use std::fs;
use std::process::{Command, Stdio};
use std::time::Instant;

use kiln_forth::Build;
use tempfile::TempDir;
use wait4::Wait4;

use crate::support::built;
use crate::support::editor::Editor;

const RUNS: usize = 11;

pub struct BuildCost {
    pub seconds: f64,
    pub mebibytes: f64,
}

/// The median wall time and the peak memory of the real binary, building the default image.
pub fn measure_build() -> BuildCost {
    measure(&tempfile::tempdir().expect("a scratch folder"), &[], RUNS)
}

/// The same for the longest application that fits: the worse of a whole image and a stripped one.
pub fn measure_full_rom() -> BuildCost {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let write = |count| fs::write(folder.path().join("main.fs"), application(count)).expect("a file");
    let [whole, stripped] = [&["main.fs"][..], &["main.fs", "--entry", "main", "--strip"]].map(|arguments| {
        let (mut fits, mut too_many) = (1, 1024);
        while fits + 1 < too_many {
            let count = usize::midpoint(fits, too_many);
            write(count);
            let is_built = kiln_build(&folder, arguments).status().expect("kiln runs").success();
            *(if is_built { &mut fits } else { &mut too_many }) = count;
        }
        assert!((20..1023).contains(&fits), "{fits} parts are not what fills a ROM");
        write(fits);
        measure(&folder, arguments, 3)
    });
    BuildCost {
        seconds: whole.seconds.max(stripped.seconds),
        mebibytes: whole.mebibytes.max(stripped.mebibytes),
    }
}

fn kiln_build(folder: &TempDir, arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_kiln"));
    command.arg("build").args(arguments).current_dir(folder).stderr(Stdio::null());
    command
}

fn measure(folder: &TempDir, arguments: &[&str], runs: usize) -> BuildCost {
    let (mut times, mut peak) = (Vec::new(), 0);
    for _ in 0..runs {
        let began = Instant::now();
        let usage = kiln_build(folder, arguments).spawn().and_then(|child| child.wait4()).expect("kiln runs");
        times.push(began.elapsed().as_secs_f64());
        assert!(usage.status.success(), "kiln build failed");
        peak = peak.max(usage.rusage.maxrss);
    }
    BuildCost { seconds: median(times), mebibytes: peak as f64 / f64::from(1 << 20) }
}

/// A program of this many parts, each with data, loops, branches, text and calls. `main` reaches them all.
fn application(parts: usize) -> String {
    let part = |n: usize| {
        format!(
            "variable count{n}  create table{n} {n} , 3 , 5 , 7 ,
            : entry{n} ( u -- addr )  3 and cells table{n} + ;
            : sum{n} ( -- n )  0 4 0 do  i entry{n} @ +  loop ;
            : step{n} ( n -- n )  dup 1 and if  3 * 1+  else  2/  then  1 count{n} +! ;
            : part{} ( n -- n )
              part{n}  begin dup sum{n} > while  step{n} 255 and  repeat
              dup 0= if  .\" empty\" cr  then ;\n",
            n + 1
        )
    };
    format!(": part0 ;\n{}: main  key part{parts} . ;\n", (0..parts).map(part).collect::<String>())
}

/// The median time from a change in a program of 1,000 lines to the editor's hearing of the mistake in its last line.
pub fn measure_diagnostics() -> f64 {
    let (folder, source) = (tempfile::tempdir().expect("a scratch folder"), application(143));
    assert!(source.lines().count() >= 1000);
    let mut editor = Editor::start(folder.path());
    editor.open("main.fs", "");
    let time = |run: usize| {
        let began = Instant::now();
        editor.change("main.fs", &format!("{source}slip{run}"));
        editor.await_diagnostics(
            "main.fs",
            &[&format!("{}:0 undefined word `slip{run}`", source.lines().count())],
        );
        began.elapsed().as_secs_f64()
    };
    median((0..RUNS).map(time).collect())
}

/// How many times as long a build takes over four times the source: as many short words, and
/// as one long word.
pub fn measure_growth() -> [f64; 2] {
    const PHRASE: &str = "dup 3 and if  a @ +  else  4 0 do i + loop  then\n";
    let short: fn(usize) -> String =
        |count| (0..2 * count).map(|number| format!(": w{number} {PHRASE} ;\n")).collect();
    let long = |count| format!(": w {0} ;  : v {0} ;  : u {0} ;", PHRASE.repeat(count));
    [short, long].map(|source| {
        let [none, small, large] = best_seconds([0, 25, 100].map(|count| with_core(&source(count))));
        ratio(large - none, small - none)
    })
}

/// How many times as long a build takes over ten times the source, apart from the system's own.
pub fn measure_scaling() -> f64 {
    let [none, usual, large] = best_seconds([0, 5, 50].map(|parts| with_core(&application(parts))));
    ratio(large - none, usual - none)
}

fn with_core(source: &str) -> Build {
    Build::new().bare().source("data.fs", "true uf-strip !  variable a").source("main.fs", source)
}

fn ratio(more: f64, less: f64) -> f64 {
    assert!(more > 0.0 && less > 0.0, "the host is too busy to time builds");
    more / less
}

/// The builds take turns, so that a change in the host's load meets them all.
fn best_seconds<const COUNT: usize>(builds: [Build; COUNT]) -> [f64; COUNT] {
    let mut best = [f64::INFINITY; COUNT];
    for _ in 0..RUNS {
        for (build, best) in builds.iter().zip(&mut best) {
            let began = Instant::now();
            built(build);
            *best = best.min(began.elapsed().as_secs_f64());
        }
    }
    best
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}
