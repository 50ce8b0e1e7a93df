//! Random programs for the linker: a generator of numbers in; source and its output out.
//!
//! A program is a row of items. An item defines some data or code, hides its address at build
//! time, and gives a phrase that recovers the address at run time and prints something that does not
//! depend on it. A dead item is made in the same way, but holds a pattern, and its phrase never runs.
//!
//! Three things keep a pattern from where a linker must keep it. A difference is taken only within
//! an item. Data with no name continues what lies before it, so a fence parts it from other items.
//! And a block of the heap holds the address of the next, so no dead one has or leads to a pattern.

mod borrowed;
mod code;
mod data;
mod disguise;

pub use borrowed::BORROWED;
use fastrand::Rng;

/// How the text in a dead thing begins. A name follows.
pub const DEAD: &str = "#dead#";

#[derive(Clone, Copy)]
pub struct Rules {
    /// A difference may span two memories, or reach into the heap or the system.
    pub far_differences: bool,
    /// RAM has no holes, so that tables which are defined in a row lie in a row.
    pub unbroken_ram: bool,
}

#[derive(Clone, Default)]
pub struct Program {
    pub source: String,
    /// The word that runs it, and what that prints.
    pub word: String,
    pub output: String,
    pub is_called: bool,
    /// Whether it has random words of the optimiser's tests, and so needs `BORROWED`.
    pub borrows: bool,
    /// The bytes of its tables of noise, and of its dead buffers.
    pub noise: usize,
    pub dead_ram: usize,
    /// How often it pads to the start of a page.
    pub rom_pages: usize,
    pub ram_pages: usize,
}

/// Where an address points.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Ram,
    /// The item's own code, or its data in ROM.
    Rom,
    /// The heap or the system, which lie apart from the item.
    Apart,
}

/// A phrase that gives, at build time, a cell that was made from an address.
#[derive(Clone)]
struct Secret {
    phrase: String,
    place: Place,
}

impl Secret {
    fn new(phrase: impl Into<String>, place: Place) -> Self {
        Self { phrase: phrase.into(), place }
    }

    fn then(&self, more: impl AsRef<str>) -> Self {
        Self::new(format!("{} {}", self.phrase, more.as_ref()), self.place)
    }
}

/// A phrase for run time that leaves the stack as it is, and what it prints.
#[derive(Default)]
struct Probe {
    phrase: String,
    output: String,
}

impl Probe {
    /// A phrase that prints these numbers.
    fn new(phrase: String, numbers: impl IntoIterator<Item = u16>) -> Self {
        Self { phrase, output: numbers.into_iter().map(|number| format!("{number} ")).collect() }
    }

    fn and(self, next: Self) -> Self {
        Self { phrase: format!("{}\n  {}", self.phrase, next.phrase), output: self.output + &next.output }
    }
}

struct Writer {
    rng: Rng,
    rules: Rules,
    number: usize,
    names: usize,
    program: Program,
    /// Whether the item being written is dead.
    is_dead: bool,
    /// The places where data with no name would continue that of this item, or of one like it.
    fenced: Vec<Place>,
    /// Phrases that fill buffers. They run first, so that two buffers which overlap are found out.
    fills: Vec<String>,
}

pub fn program(rng: Rng, number: usize, is_called: bool, rules: Rules) -> Program {
    let program = Program { word: format!("run{number}"), is_called, ..Program::default() };
    let mut writer =
        Writer { rng, rules, number, names: 0, program, is_dead: false, fenced: vec![], fills: vec![] };
    writer.set_dead(!is_called);
    let mut probe = writer.label();
    for _ in 0..writer.rng.usize(1..=3) {
        writer.perhaps_dead_item();
        probe = probe.and(writer.item());
    }
    if writer.one_in(6) {
        probe = probe.and(writer.borrowed_words());
    }
    writer.perhaps_dead_item();
    let fills = writer.fills.join("\n  ");
    writer.say(format!(": run{number} ( -- )  {fills}\n  {} ;", probe.phrase));
    Program { output: probe.output, ..writer.program }
}

impl Writer {
    fn item(&mut self) -> Probe {
        match self.rng.u8(..32) {
            0..8 => self.table(),
            8..11 => self.cell(),
            11..13 => self.buffer(),
            13..15 => self.aligned_table(),
            15 => self.row_of_tables(),
            16 => self.table_from_its_end(),
            17 => self.noise_table(),
            18..20 => self.string(),
            20..22 => self.list(),
            22..29 => self.call(),
            _ => self.token_table(),
        }
    }

    fn perhaps_dead_item(&mut self) {
        if self.is_dead || !self.one_in(3) {
            return;
        }
        let live_fills = std::mem::take(&mut self.fills);
        self.set_dead(true);
        let (probe, name) = (self.item(), self.name());
        let fills = std::mem::replace(&mut self.fills, live_fills).join(" ");
        self.say(format!(": {name}  {fills} {} ;", probe.phrase));
        self.set_dead(false);
    }

    fn set_dead(&mut self, is_dead: bool) {
        self.is_dead = is_dead;
        self.fenced.clear();
    }

    fn say(&mut self, line: impl AsRef<str>) {
        self.program.source += line.as_ref();
        self.program.source.push('\n');
    }

    fn name(&mut self) -> String {
        self.names += 1;
        format!("p{}-{}", self.number, self.names)
    }

    /// Writes a line in which `NAME` stands for a new name, and gives the name.
    fn define(&mut self, line: impl AsRef<str>) -> String {
        let name = self.name();
        self.say(line.as_ref().replace("NAME", &name));
        name
    }

    /// The same for a line that lays data in RAM or in ROM.
    fn define_in(&mut self, place: Place, line: impl AsRef<str>) -> String {
        let line = line.as_ref();
        let switched = |line| if place == Place::Rom { format!(">rom {line} >ram") } else { line };
        if !self.fenced.contains(&place) {
            if line.starts_with("here") || line.starts_with("pad-page") {
                self.define(switched("create NAME 0 c,".into()));
            }
            self.fenced.push(place);
        }
        self.define(switched(line.into()))
    }

    /// Some text, which is the pattern in a dead item.
    fn text(&mut self) -> String {
        format!("{}{} ", if self.is_dead { DEAD } else { "" }, self.name())
    }

    fn label(&mut self) -> Probe {
        let text = self.text();
        Probe { phrase: format!(".\" {text}\""), output: text }
    }

    fn memory(&mut self) -> Place {
        self.one_of(&[Place::Ram, Place::Rom])
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }
}
