//! What a word costs to inline, and how much is worth paying. A 16-bit addition costs 2.

use super::library::{Callee, Library, Word};
use super::summary::Clobbers;
use crate::stage1::program::{Record, Step, Xt};

/// The most that a callee may cost: where it is about the size of the call, and where the call
/// would take a good part of its time.
pub const SMALL: usize = 8;
const QUICK: usize = 16;
const TINY: usize = 4;
/// The most where it runs often, and where it then has a loop itself.
const HOT: [usize; 2] = [240, 48];
const LAVISH: [usize; 2] = [640, 160];
const CALL: usize = 4;

/// How much speed is worth at a call.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stake {
    /// No room at all.
    Nothing,
    Cold,
    Hot,
    Lavish,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Costs {
    /// By stake: its size with what it then inlines, and whether any call is left in it.
    sizes: [(usize, bool); 4],
    has_loop: bool,
    /// Whether it must not be copied.
    has_text: bool,
    recurses: bool,
}

impl Costs {
    pub fn of(words: &Library, xt: Xt) -> Self {
        let Some(record) = words.get(xt).and_then(|word| word.record.as_ref()) else {
            return Self::default();
        };
        let depths = record.loop_depths();
        let stakes = [Stake::Nothing, Stake::Cold, Stake::Hot, Stake::Lavish];
        Self {
            sizes: stakes.map(|stake| size(words, (record, &depths), stake)),
            has_loop: depths.iter().any(|&loops| loops > 0),
            has_text: record.steps.iter().any(|(step, _)| matches!(step, Step::Text(_))),
            recurses: record.calls().any(|callee| callee == xt),
        }
    }

    pub fn size(self, stake: Stake) -> usize {
        self.sizes[stake as usize].0
    }
}

/// What it costs to inline the word `xt`, whose record is that of `body`, if that can be done.
pub fn possible(words: &Library, xt: Xt, body: Xt, stake: Stake) -> Option<usize> {
    let word = words.get(body).filter(|word| word.record.is_some())?;
    let barred = words.get(xt).is_some_and(|word| word.never_inline) || word.costs.recurses;
    (words.summary(body).liftable && !barred).then(|| word.costs.size(stake))
}

/// The same, if it is worth that.
pub fn worthwhile(words: &Library, xt: Xt, body: Xt, stake: Stake) -> Option<usize> {
    let (cost, costs) = (possible(words, xt, body, stake)?, words.get(body)?.costs);
    let is_barrier = words.summary(body).clobbers == Clobbers::All;
    let limit = match stake {
        _ if words.is_always_inlined(xt) => HOT[0],
        Stake::Nothing => TINY,
        Stake::Cold if is_barrier || costs.has_loop || costs.sizes[stake as usize].1 => SMALL,
        Stake::Cold => QUICK,
        Stake::Hot if is_barrier => QUICK,
        Stake::Lavish if is_barrier => HOT[1],
        Stake::Hot => HOT[usize::from(costs.has_loop)],
        Stake::Lavish => LAVISH[usize::from(costs.has_loop)],
    };
    (cost <= limit && !costs.has_text).then_some(cost)
}

fn size(words: &Library, (record, depths): (&Record, &[usize]), stake: Stake) -> (usize, bool) {
    let (mut size, mut calls, mut free) = (0, false, 0);
    for ((step, _), &loops) in record.steps.iter().zip(depths) {
        let stake = if loops > 0 && stake == Stake::Cold { Stake::Hot } else { stake };
        let mut call = |xt, body| {
            let cost = worthwhile(words, xt, body, stake);
            calls |= cost.is_none() || words.get(body).is_some_and(|word| word.costs.sizes[stake as usize].1);
            free += usize::from(cost == Some(0));
            cost.unwrap_or(CALL)
        };
        size += match step {
            Step::Call(xt) => match words.callee(*xt) {
                Callee::Constant(_) => 0,
                Callee::Value(_) => 1,
                Callee::Word(Word { primitive: Some(primitive), .. }) => primitive.cost(),
                Callee::Child(_, body) => call(*xt, body),
                _ => call(*xt, *xt),
            },
            Step::Jump(_) | Step::JumpIfZero(_) => 1,
            _ => 0,
        };
    }
    // Even shuffles take the optimiser's time, and words of them can double at each level.
    (size + record.steps.len() / 12 + free / 2, calls)
}
