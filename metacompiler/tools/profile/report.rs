//! A finished profiler in, its table out: as text, or as data for JSON.

use std::cmp::Reverse;
use std::fmt::{self, Display};

use serde::Serialize;

use super::Profiler;
use super::tree::Tree;
use crate::stage2::outputs::printable;

#[derive(Serialize)]
pub struct Profile {
    entry: String,
    cycles: u64,
    clock_hz: u32,
    seconds: f64,
    /// Only Kiln's own images have a data stack that is understood.
    deepest_data_stack_cells: Option<i16>,
    deepest_return_stack_bytes: u16,
    /// Whether some paths of calls had to be left out of the totals.
    pub paths_cut: bool,
    words: Vec<Row>,
}

#[derive(Serialize)]
struct Row {
    name: String,
    source: Option<String>,
    own: u64,
    total: u64,
    calls: u64,
    inlined_calls: u64,
}

impl Profiler {
    pub fn profile(&self, clock_hz: u32) -> Profile {
        let row = |(routine, inlined_calls): (&super::routines::Routine, _)| Row {
            name: routine.name.clone(),
            source: routine.source.clone(),
            own: 0,
            total: 0,
            calls: 0,
            inlined_calls,
        };
        let mut words: Vec<_> =
            self.routines.all.iter().zip(self.routines.inlined_calls()).map(row).collect();
        let totals = self.tree.totals();
        for (index, node) in self.tree.nodes.iter().enumerate().skip(1) {
            let row = &mut words[node.routine];
            row.own += node.own;
            row.calls += node.calls;
            row.total += if self.tree.is_reentry(index) { 0 } else { totals[index] };
        }
        words.retain(|row| row.total > 0 || row.calls > 0);
        words.sort_by_key(|row| Reverse((row.own, row.total)));
        let cycles = totals[Tree::ROOT];
        Profile {
            entry: self.entry.clone(),
            cycles,
            clock_hz,
            seconds: cycles as f64 / f64::from(clock_hz),
            deepest_data_stack_cells: self.trace.stack.map(|_| self.deepest_data),
            deepest_return_stack_bytes: self.deepest_return,
            paths_cut: self.tree.is_full(),
            words,
        }
    }
}

impl Profile {
    /// The word, its cycles and its time.
    pub fn headline(&self) -> String {
        let (time, megahertz) = (self.time(self.cycles), f64::from(self.clock_hz) / 1e6);
        printable(&format!("{}: {} cycles, {time} at {megahertz} MHz", self.entry, self.cycles))
    }

    fn time(&self, cycles: u64) -> String {
        match cycles as f64 / f64::from(self.clock_hz) {
            seconds if seconds < 1.0 => format!("{:.3} ms", seconds * 1e3),
            seconds => format!("{seconds:.3} s"),
        }
    }
}

pub fn share(cycles: u64, of: u64) -> String {
    format!("{:.1}%", 100.0 * cycles as f64 / of.max(1) as f64)
}

impl Display for Profile {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "{}", self.headline())?;
        let data = self
            .deepest_data_stack_cells
            .map(|cells| format!("data {cells} cell{}, ", if cells == 1 { "" } else { "s" }))
            .unwrap_or_default();
        writeln!(f, "deepest stacks: {data}return {} bytes\n", self.deepest_return_stack_bytes)?;
        let digits = self.cycles.to_string().len().max(5);
        let names = self.words.iter().map(|row| row.name.chars().count()).max().unwrap_or(0).max(4);
        let mut put = |[own, own_share, total, total_share, time, calls, name, source]: [&str; 8]| {
            let costs =
                format!("{own:>digits$} {own_share:>6}  {total:>digits$} {total_share:>6} {time:>11}");
            writeln!(
                f,
                "{}",
                printable(format!("{costs}  {calls:>digits$}  {name:names$}  {source}").trim_end())
            )
        };
        put(["own", "", "total", "", "time", "calls", "word", "source"])?;
        for Row { name, source, own, total, calls, inlined_calls } in &self.words {
            let calls = format!("{}{}", if *inlined_calls > 0 { "~" } else { "" }, calls + inlined_calls);
            let [own_share, total_share] = [own, total].map(|&cycles| share(cycles, self.cycles));
            let (time, source) = (self.time(*total), source.as_deref().unwrap_or_default());
            put([
                &own.to_string(),
                &own_share,
                &total.to_string(),
                &total_share,
                &time,
                &calls,
                name,
                source,
            ])?;
        }
        let sum: u64 = self.words.iter().map(|row| row.own).sum();
        put([&sum.to_string(), &share(sum, self.cycles), "", "", "", "", "in all", ""])?;
        if self.words.iter().any(|row| row.inlined_calls > 0) {
            writeln!(f, "\n~ inlined: counted where the run comes into the word's code")?;
        }
        Ok(())
    }
}
