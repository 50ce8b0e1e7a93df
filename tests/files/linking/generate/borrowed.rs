//! The random words of the optimiser's tests as an item, with the output that their model gives.

use super::{Place, Probe, Secret, Writer};
use crate::differential::generate;
use crate::differential::model::Model;
use crate::differential::program::{Line, text, tokens};

/// What those words need to have been defined.
pub const BORROWED: &str =
    concat!(include_str!("../borrowed.fs"), include_str!("../../differential/world.fs"));
/// A longer program would leave the others of its batch no room.
const MOST_TOKENS: usize = 700;

/// A call is used only if it prints the same wherever the data starts. The first two leave no
/// spare byte before the table and after it, so that a step outside is refused.
const DATA_STARTS: [u16; 8] = [0x01fc, 0x08fd, 0x0a00, 0x0f00, 0x1400, 0x2b00, 0x5600, 0x7600];

/// What a call prints, if all the models accept it and agree.
fn agreed(models: &mut [Model], call: &Line) -> Option<String> {
    let outputs = models.iter_mut().map(|model| Some(model.call(call)?.output));
    let mut outputs: Vec<String> = outputs.collect::<Option<_>>()?;
    outputs.dedup();
    outputs.pop().filter(|_| outputs.is_empty())
}

impl Writer {
    pub(super) fn borrowed_words(&mut self) -> Probe {
        let mut models = DATA_STARTS.map(|start| Model::with_prelude(start, BORROWED, "").freshened());
        let program = std::iter::repeat_with(|| generate::program(self.rng.u64(..), &models[0]))
            .find(|program| program.definitions.iter().map(Vec::len).sum::<usize>() <= MOST_TOKENS)
            .unwrap();
        for line in &program.definitions {
            self.say(text(line, self.number));
            assert!(models.iter_mut().all(|model| model.define(line).is_some()));
        }
        let survey = |models: &[Model]| agreed(&mut models.to_vec(), &tokens("survey"));
        let mut probe = Probe { phrase: "fresh".into(), output: String::new() };
        for call in &program.calls {
            let mut after = models.clone();
            let Some(output) = agreed(&mut after, call).filter(|_| survey(&after).is_some()) else {
                continue;
            };
            models = after;
            let line = text(call, self.number);
            let (inputs, name) = line.trim_end_matches(" try").split_once("' ").unwrap();
            let token = if self.one_in(4) {
                self.hide(&Secret::new(format!("' {name}"), Place::Rom))
            } else {
                format!("['] {name}")
            };
            probe = probe.and(Probe { phrase: format!("{inputs}{token} try"), output });
        }
        self.program.borrows = true;
        probe.and(Probe { phrase: "survey".into(), output: survey(&models).expect("the models agree") })
    }
}
