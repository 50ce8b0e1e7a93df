//! What a word's callers give it, as ranges, so that it can be compiled for those alone.

use std::collections::BTreeMap;

use super::generated::Refusal;
use super::inline::Context;
use super::ir::{Function, Op};
use super::library::Library;
use super::range::Range;
use super::ranges::Ranges;
use super::speed::{Draft, Generator, Style};
use super::summary::Effect;
use crate::stage1::program::{Record, Xt};

/// The drafts of a recursive word after which nothing is assumed of the arguments that still grow.
const MOST_GUESSES: usize = 5;

/// From the top of the stack down. Those beyond the last may be anything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Arguments(Vec<Range>);

impl Arguments {
    pub fn join(&self, other: &Self) -> Self {
        Self(self.0.iter().zip(&other.0).map(|(one, other)| one.join(*other)).collect())
    }

    /// Each word that a function calls, with all that it may give that.
    pub fn given_by(function: &Function, words: &Library) -> BTreeMap<Xt, Self> {
        let mut given: BTreeMap<Xt, Self> = BTreeMap::new();
        let ranges = std::cell::LazyCell::new(|| Ranges::of(function));
        for (index, block) in function.blocks.iter().enumerate() {
            let mut poked = BTreeMap::new();
            for inst in &block.insts {
                match &inst.op {
                    Op::Poke(position) => _ = poked.insert(*position, inst.args[0]),
                    Op::Rebase(_) => poked.clear(),
                    Op::Call(call) => {
                        let is_private = words.get(call.target).is_some_and(|word| word.is_private);
                        let takes = match words.summary(call.target).effect {
                            Effect::Fixed { takes, .. } if is_private => takes.cast_signed(),
                            _ => 0,
                        };
                        let range = |depth| {
                            poked
                                .get(&(call.height - depth))
                                .map_or(Range::ANY, |&value| ranges.at(value, index))
                        };
                        let in_registers = inst.args.iter().rev().map(|&value| ranges.at(value, index));
                        let own = Self(if call.arguments > 0 {
                            in_registers.collect()
                        } else {
                            (1..=takes).map(range).collect()
                        });
                        given.entry(call.target).and_modify(|all| *all = all.join(&own)).or_insert(own);
                        poked.clear();
                    }
                    _ => {}
                }
            }
        }
        given
    }
}

impl Generator<'_> {
    /// A draft that suits these arguments, and those that it gives itself.
    pub fn draft_for(
        self,
        word: (Xt, &Record),
        style: (Style, usize),
        mut arguments: Arguments,
    ) -> Result<(Draft, BTreeMap<Xt, Arguments>), Refusal> {
        let mut guesses = 0;
        loop {
            let draft = self.draft(
                word,
                style,
                &Context { is_whole: true, arguments: arguments.0.clone(), opens_floats: false },
            )?;
            let given = Arguments::given_by(&draft.function, self.words);
            let grown = given.get(&word.0).map_or(arguments.clone(), |own| own.join(&arguments));
            if grown == arguments {
                return Ok((draft, given));
            }
            guesses += 1;
            let widen = |(old, new): (&Range, &Range)| match old == new {
                true => *new,
                false if guesses < MOST_GUESSES => widened(*new, &draft.function, guesses),
                false => Range::ANY,
            };
            arguments = Arguments(arguments.0.iter().zip(&grown.0).map(widen).collect());
        }
    }
}

/// An argument that counts up is likely to end at a number that the word compares something with.
fn widened(range: Range, function: &Function, guesses: usize) -> Range {
    let (low, high) = range.signed();
    let tested =
        function.blocks.iter().flat_map(|block| block.exit.tested()).filter_map(|value| value.constant());
    let stops = tested.map(i64::from).filter(|_| guesses + 1 < MOST_GUESSES).chain([0xff, 0x7fff]);
    let high = if guesses == 1 { high } else { stops.filter(|&stop| stop >= high).min().unwrap_or(high) };
    if low < 0 { Range::ANY } else { Range::between(0, high) }
}
