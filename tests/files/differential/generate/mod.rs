//! Random programs: a seed in, a few definitions and the calls that try them out.
//!
//! The generator follows the depth of both stacks, so that nearly all it writes is well formed; the
//! model has the last word on each call. Each program leaves out some kinds of phrase and favours
//! a few numbers, so that what remains meets more often.

mod audit;
mod calls;
mod control;
mod data;
mod definitions;
mod doubles;
mod edges;
mod expressions;
mod idioms;
mod kinds;
mod statements;
mod templates;

use fastrand::Rng;

pub use self::audit::refused_phrases;
use self::calls::Caller;
use self::templates::Phrase;
use super::model::Model;
use super::program::{Line, Program, tokens};

/// A kind of phrase: how often it is chosen, and how to write it. `None` if it does not fit here,
/// and then nothing has been written.
type Rule = (u32, fn(&mut Writer) -> Option<()>);

/// A word that later ones may call.
#[derive(Clone, Default)]
struct Callee {
    name: String,
    takes: usize,
    leaves: usize,
    /// Whether it leaves `x true` or `false` on top of those.
    optional: bool,
    /// What nearly every caller does to the top input, so that the word meets only a few values.
    filter: &'static str,
    /// The holes for the pointers that it takes on top of the other inputs.
    pointers: &'static str,
}

/// What the word being written has on the return stack.
#[derive(Clone, Copy, PartialEq)]
enum Held {
    Cell,
    /// A counted loop, and the depth at which it may be left.
    Loop(usize),
}

#[derive(Default)]
struct Writer {
    rng: Rng,
    /// Decides which rules this program does without.
    taste: u64,
    favourites: [u16; 4],
    callees: Vec<Callee>,
    /// The phrases that use the program's own data, and those of them that this word may use.
    phrases: Vec<Phrase>,
    visible: Vec<Phrase>,
    /// How many pieces of data it has named.
    things: usize,
    /// Words of one effect, whose tokens may stand for each other.
    family: Vec<Callee>,
    /// Whether the line is to be interpreted.
    at_prompt: bool,
    line: Line,
    /// The word being written: what it leaves, if it may exit early, and its locals.
    leaves: Option<usize>,
    locals: usize,
    /// The cells on the stack, and how many of them must stay as they are.
    depth: usize,
    floor: usize,
    /// The cells that must not even be read, since they may be addresses or tokens.
    hidden: usize,
    held: Vec<Held>,
    /// How many phrases, and how many control structures, this one is inside.
    nesting: u32,
    structures: u32,
}

/// A program that uses only the prelude's data, and whose calls all go through `try`.
pub fn program(seed: u64, model: &Model) -> Program {
    let mut writer = Writer::new(seed);
    let definitions = writer.definitions();
    let mut caller = Caller::new(definitions, model);
    for callee in writer.callees.clone() {
        caller.try_some(3, |_| writer.trial(&callee, false));
    }
    caller.program
}

/// A program that most often has data of its own, and that may use library.fs and the heap.
pub fn application(seed: u64, model: &Model) -> Program {
    let mut writer = Writer::new(seed);
    let definitions = [writer.data(), writer.tokens(), writer.definitions(), vec![writer.report()]].concat();
    let mut caller = Caller::new(definitions, model);
    writer.exercise(&mut caller);
    caller.program
}

impl Writer {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let (taste, favourites) = (rng.u64(..), [(); 4].map(|()| crate::model::cell(&mut rng)));
        Self { rng, taste, favourites, ..Self::default() }
    }

    /// Writes text that takes and leaves this many cells.
    fn say(&mut self, text: impl AsRef<str>, takes: usize, leaves: usize) -> Option<()> {
        self.line.extend(tokens(text.as_ref()));
        self.depth = self.depth - takes + leaves;
        Some(())
    }

    fn one_of<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    fn say_one_of(&mut self, choices: &[&str], takes: usize, leaves: usize) -> Option<()> {
        let text = self.one_of(choices);
        self.say(text, takes, leaves)
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    /// `Some` if this many cells may be taken.
    fn has(&self, cells: usize) -> Option<()> {
        (self.depth >= self.floor + cells).then_some(())
    }

    fn number(&mut self) -> i16 {
        let near = self.one_of(&[0, 0, 1, -1]);
        match self.rng.u8(..8) {
            0..3 => self.favourites[self.rng.usize(..4)].cast_signed().wrapping_add(near),
            3 => self.rng.i16(-3..10),
            4 => self.rng.i16(0..256),
            _ => crate::model::cell(&mut self.rng).cast_signed(),
        }
    }

    /// Follows one of the rules. The first must always fit, and is never left out.
    fn choose(&mut self, rules: &[Rule]) -> Option<()> {
        let mut taste = Rng::with_seed(self.taste ^ rules.len() as u64);
        let mut weights: Vec<u32> =
            rules.iter().map(|(weight, _)| weight * taste.choice([0, 1, 1, 3]).unwrap()).collect();
        weights[0] = rules[0].0;
        loop {
            let mut ticket = self.rng.u32(..weights.iter().sum::<u32>());
            let drawn = weights
                .iter()
                .position(|&weight| ticket.checked_sub(weight).map(|rest| ticket = rest).is_none());
            if rules[drawn?].1(self).is_some() {
                return Some(());
            }
        }
    }
}
