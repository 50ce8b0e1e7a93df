//! The figures as tables.

use crate::programs::Figures;
use crate::{COLUMNS, PEERS, Row, speed_up};

/// A column's heading and cells.
pub type Column = (String, Vec<String>);

/// A column with a dash for each figure that is missing.
pub fn cells(heading: &str, figures: impl IntoIterator<Item = Option<impl ToString>>) -> Column {
    let cells = figures.into_iter().map(|figure| figure.map_or("-".into(), |figure| figure.to_string()));
    (heading.into(), cells.collect())
}

/// The same, to two decimal places.
pub fn ratios(heading: &str, figures: impl IntoIterator<Item = Option<f64>>) -> Column {
    cells(heading, figures.into_iter().map(|figure| figure.map(|ratio| format!("{ratio:.2}"))))
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

pub fn print_table(title: &str, columns: &[Column]) {
    println!("\n{title}\n");
    for line in 0..=columns[0].1.len() {
        let cell = |(index, (heading, cells)): (usize, &Column)| {
            let width = cells.iter().chain([heading]).map(String::len).max().unwrap_or(0);
            let text = line.checked_sub(1).map_or(heading, |line| &cells[line]);
            if index == 0 { format!("{text:width$}") } else { format!("{text:>width$}") }
        };
        println!("  {}", columns.iter().enumerate().map(cell).collect::<Vec<_>>().join("  ").trim_end());
    }
}

/// A column of figures with their total, unless it has none.
fn totalled(heading: &str, figures: Vec<Option<u64>>) -> Option<Column> {
    let total = figures.iter().copied().sum();
    figures.iter().any(Option::is_some).then(|| cells(heading, figures.into_iter().chain([total])))
}

pub fn per_program(title: &str, rows: &[Row], figure: fn(&Figures) -> Option<u64>, peers: &[&str]) {
    let names = rows.iter().map(|(program, _)| program.name.clone()).chain(["total".into()]);
    let mut columns = vec![(String::new(), names.collect())];
    for (index, column) in COLUMNS.iter().enumerate() {
        columns.extend(totalled(column.name, rows.iter().map(|(_, all)| figure(&all[index])).collect()));
    }
    for peer in peers {
        columns.extend(totalled(peer, rows.iter().map(|(program, _)| program.peer(peer)).collect()));
    }
    print_table(title, &columns);
}

pub fn speed_ups(rows: &[Row]) {
    let peers: Vec<_> = PEERS.into_iter().filter(|peer| speed_up(rows, 0, peer).is_some()).collect();
    let mut columns = vec![(String::new(), peers.iter().map(ToString::to_string).collect())];
    for (index, column) in COLUMNS.iter().enumerate() {
        let cells = peers.iter().filter_map(|peer| speed_up(rows, index, peer));
        columns.push((column.name.into(), cells.map(|ratio| format!("{ratio:.2}")).collect()));
    }
    if !peers.is_empty() {
        print_table("Times as fast as each peer, as a geometric mean", &columns);
    }
}

#[derive(Default)]
pub struct Targets(Vec<[String; 5]>);

impl Targets {
    pub fn at_most(&mut self, name: &str, figure: f64, limit: f64, peers: &str) {
        self.add(name, figure, format!("at most {}", shown(limit)), figure <= limit, peers);
    }

    pub fn at_least(&mut self, name: &str, figure: f64, limit: f64, peers: &str) {
        self.add(name, figure, format!("at least {}", shown(limit)), figure >= limit, peers);
    }

    fn add(&mut self, name: &str, figure: f64, target: String, met: bool, peers: &str) {
        let verdict = if met { "met" } else { "NOT MET" };
        self.0.push([name.into(), shown(figure), target, verdict.into(), peers.into()]);
    }

    pub fn print(&self) {
        let headings = ["", "Kiln", "target", "", "peers"].into_iter().enumerate();
        let column = |(index, heading): (usize, &str)| {
            (heading.to_owned(), self.0.iter().map(|line| line[index].clone()).collect())
        };
        if !self.0.is_empty() {
            print_table("Targets", &headings.map(column).collect::<Vec<_>>());
        }
    }
}

/// At most two decimal places.
fn shown(figure: f64) -> String {
    ((figure * 100.0).round() / 100.0).to_string()
}
