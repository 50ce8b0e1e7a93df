//! Where a program spends its time: as counted in training, or else as guessed from its loops and its calls.

use std::collections::{BTreeMap, HashMap};

use crate::stage1::program::{Id, Place, Program, Record, Step};
use crate::stage2::reach::{Reach, constant};

/// How often a loop is taken to go round unless its limits say more, and the most that a nest of loops counts.
const ROUNDS: f64 = 8.0;
const MOST_ROUNDS: f64 = 1e6;
const MOST_CALLS: f64 = 1e24;
/// How often a word of the system's runs that nothing in the program calls, where the user's run once.
const AT_THE_PROMPT: f64 = 0.01;
/// What is added to each count, so that what training has missed still has an order.
const NEVER: f64 = 0.1;
/// In training, what runs this much less than the busiest word is not hot.
const COLD: u64 = 4096;
/// How often an interrupt handler does.
const HANDLER: f64 = 4096.0;

pub struct Heat {
    /// How often the program calls each word.
    calls: HashMap<Id, f64>,
    /// The steps that one call runs.
    steps: HashMap<Id, f64>,
    /// How often the address of each piece of data is used.
    data: HashMap<Id, f64>,
    /// The most time that goes into each word, or into any that it leads to.
    most: HashMap<Id, f64>,
}

impl Heat {
    pub fn of(program: &Program, reach: &Reach) -> Self {
        let (mut calls, mut steps): (HashMap<Id, f64>, HashMap<Id, f64>) = Default::default();
        let mut data: HashMap<Id, f64> = HashMap::new();
        let handlers = program.symbol("handler_hi").and_then(|variable| program.item(variable.item));
        for reference in handlers.iter().flat_map(|variable| &variable.references) {
            calls.extend(reference.number.from.iter().map(|&id| (id, HANDLER)));
        }
        // A word can call only those before it.
        for word in program.words.iter().rev().filter(|word| reach.has(word.code)) {
            let is_users = !word.system && !word.dialect;
            let is_start = (is_users || program.strip) && reach.taken.contains(&word.code);
            let records = word.parts.iter().skip(reach.first_part(word.code)).map(|part| &part.record);
            let recurses =
                records.clone().any(|record| record.calls().any(|callee| callee.item == word.code));
            let own = calls.get(&word.code).copied().unwrap_or(0.0) + if is_start { 1.0 } else { 0.0 };
            let counted = |place: &Option<Place>| Some(*program.counts.get(&(*place)?)? as f64 + NEVER);
            let mut first = records
                .clone()
                .flat_map(|record| &record.steps)
                .take_while(|(step, _)| !matches!(step, Step::Label(_)));
            let guess = (own * if recurses { ROUNDS * ROUNDS } else { 1.0 }).min(MOST_CALLS);
            let own = first.find_map(|(_, place)| counted(place)).unwrap_or(guess);
            calls.insert(word.code, own);
            let mut call = |callee: Id, times: f64| {
                *calls.entry(callee).or_default() += if callee == word.code { 0.0 } else { own * times }
            };
            // The stub of a created word leads to the part after DOES>.
            let stub = program.item(word.code).filter(|_| word.created).map(|item| &item.references);
            stub.into_iter()
                .flatten()
                .filter_map(|reference| reference.number.item())
                .for_each(|id| call(id, 1.0));
            let references =
                program.item(word.code).filter(|_| word.parts.is_empty()).map(|item| &item.references);
            if let Some(id) = references.and_then(|references| references.first()?.number.item()) {
                *data.entry(id).or_default() += own;
            }
            let mut last = 1.0;
            for ((step, place), rounds) in
                records.flat_map(|record| record.steps.iter().zip(rounds(program, record)))
            {
                let is_trained = !program.counts.is_empty() && !word.system && own > 0.0;
                let guess = if is_trained { last } else { rounds };
                let times = counted(place).filter(|_| is_trained).map_or(guess, |count| count / own);
                last = times;
                *steps.entry(word.code).or_default() += times;
                match step {
                    Step::Call(callee) => call(callee.item, times),
                    Step::Address(number) => {
                        number.from.iter().for_each(|&id| *data.entry(id).or_default() += own * times)
                    }
                    _ => {}
                }
            }
        }
        let mut this = Self { calls, steps, data, most: HashMap::new() };
        for word in program.words.iter().filter(|word| reach.has(word.code)) {
            let callees = word.parts.iter().flat_map(|part| part.record.calls());
            let most =
                callees.map(|callee| this.with_callees(callee.item)).fold(this.of_word(word.code), f64::max);
            this.most.insert(word.code, most);
        }
        this
    }

    /// Whether each place that training has counted is hot.
    pub fn hot_places(program: &Program) -> BTreeMap<Place, bool> {
        let least = (program.counts.values().max().unwrap_or(&0) / COLD).max(ROUNDS as u64);
        program.counts.iter().map(|(&place, &count)| (place, count >= least)).collect()
    }

    /// Whether the user's code leads to a word.
    pub fn is_used(&self, word: Id) -> bool {
        self.calls.get(&word).is_some_and(|&calls| calls > 0.0)
    }

    /// Whether a word runs as often as the body of a loop does.
    pub fn is_hot(&self, word: Id) -> bool {
        self.calls.get(&word).is_some_and(|&calls| calls >= ROUNDS)
    }

    pub fn with_callees(&self, word: Id) -> f64 {
        self.most.get(&word).copied().unwrap_or(0.0)
    }

    pub fn of_data(&self, item: Id) -> f64 {
        self.data.get(&item).copied().unwrap_or(0.0)
    }

    /// The time that goes into a word's own code, in no particular unit.
    pub fn of_word(&self, word: Id) -> f64 {
        (self.calls.get(&word).unwrap_or(&0.0) + AT_THE_PROMPT) * self.steps.get(&word).unwrap_or(&0.0)
    }
}

/// How often each step runs in one call.
fn rounds(program: &Program, record: &Record) -> Vec<f64> {
    let number = |step: &Step| match step {
        Step::Literal(value) => Some(*value),
        Step::Call(callee) => {
            constant(program, *callee).filter(|value| value.item == Id::NONE).map(|value| value.offset)
        }
        _ => None,
    };
    let (mut nest, mut next) = (Vec::new(), ROUNDS);
    let times = |(index, depth): (usize, usize)| {
        if let [.., (limit, _), (first, _), (Step::Call(callee), _)] = &record.steps[..=index]
            && program.word(callee.item).is_some_and(|word| word.system && word.name == "(do)")
        {
            next = number(limit)
                .zip(number(first))
                .map_or(0.0, |(limit, first)| limit.cast_signed().abs_diff(first.cast_signed()).into());
        }
        nest.resize_with(depth, || std::mem::replace(&mut next, ROUNDS).max(ROUNDS));
        nest.iter().product::<f64>().min(MOST_ROUNDS)
    };
    record.loop_depths().into_iter().enumerate().map(times).collect()
}
