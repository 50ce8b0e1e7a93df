//! `inlined`, after a private word of the system's: what the word does is written into each
//! definition that names it, so that its own code is dropped. That pays for a word that is used once.

use crate::stage1::program::{Label, Program, Record, Step};
use crate::stage2::optimizer::library::Library;

/// Writes out the inlined words in a record. The library has theirs, written out already.
pub fn expand(program: &Program, library: &Library, record: &mut Record) {
    let mut free = labels_in(record);
    for (step, place) in std::mem::take(&mut record.steps) {
        let body = match step {
            Step::Call(callee) if program.word(callee.item).is_some_and(|word| word.inlined) => {
                library.get(callee)
            }
            _ => None,
        };
        let Some(mut body) = body.and_then(|word| word.record.clone()) else {
            record.steps.push((step, place));
            continue;
        };
        let end = Label(free + labels_in(&body));
        body.steps.pop();
        let has_exit = body.steps.iter().any(|(step, _)| *step == Step::Exit);
        for (step, _) in &mut body.steps {
            match step {
                Step::Label(label) | Step::Jump(label) | Step::JumpIfZero(label) => label.0 += free,
                Step::Exit => *step = Step::Jump(end),
                _ => {}
            }
        }
        record.steps.append(&mut body.steps);
        record.steps.extend(has_exit.then_some((Step::Label(end), place)));
        free = end.0 + 1;
    }
}

/// The lowest number from which no label is in use.
fn labels_in(record: &Record) -> u32 {
    let after = |step: &Step| if let Step::Label(label) = step { label.0 + 1 } else { 0 };
    record.steps.iter().map(|(step, _)| after(step)).max().unwrap_or(0)
}
