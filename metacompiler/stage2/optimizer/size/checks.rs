//! Where threaded code checks its stacks: as the resident compiler does in kernel/check.s, but
//! knowing what callees do, and with one check for a whole run of words where it can.

use std::collections::{BTreeMap, HashMap};

use crate::stage1::program::{Label, Record, Step, Xt};
use crate::stage2::optimizer::library::Library;
use crate::stage2::optimizer::summary::Effect;

const PUSHES_PER_CHECK: i32 = 4;
const MOST_CHECKED: i32 = 7;

#[derive(Clone, Copy, Default)]
struct Known {
    /// Cells that are surely there, and cells that may be pushed before the next check.
    cells: i32,
    spare: i32,
}

/// For each step that has a check before it, the cells that it checks for.
pub fn place(words: &Library, own: Xt, record: &Record, effect: Effect) -> BTreeMap<usize, u8> {
    let mut checks: BTreeMap<usize, u8> = BTreeMap::new();
    let mut at_labels: HashMap<Label, Known> = HashMap::new();
    let loops = record.loop_depths();
    let mut known = Some(Known { cells: record.after_does.into(), spare: 0 });
    // The last check, if all since then is sure to run, and the change in depth since.
    let mut last: Option<(usize, i32)> = None;
    for (index, (step, _)) in record.steps.iter().enumerate() {
        if let Step::Label(label) = step {
            // Only in a word of fixed effect is a loop sure to keep its depth.
            let drifts = loops[index] > 0 && !matches!(effect, Effect::Fixed { .. });
            let meet =
                |a: Known, b: Known| Known { cells: a.cells.min(b.cells), spare: a.spare.min(b.spare) };
            known = known.into_iter().chain(at_labels.remove(label)).reduce(meet).filter(|_| !drifts);
        }
        let (needs, change, nests) = match step {
            Step::Call(xt) if *xt == own => (0, net(effect), true),
            Step::Call(xt) => {
                (words.needs(*xt).into(), net(words.summary(*xt).effect), !words.is_primitive(*xt))
            }
            Step::Literal(_) | Step::Address(_) | Step::Linked(_) => (0, Some(1), false),
            Step::Text(_) => (0, Some(2), false),
            Step::JumpIfZero(_) => (1, Some(-1), false),
            _ => (0, Some(0), false),
        };
        let now = known.get_or_insert_default();
        // A call may recurse, so the return stack must have been checked once in this word.
        let has_room = now.spare >= change.unwrap_or(0).max(nests.into());
        match last.filter(|&(_, since)| has_room && needs - since <= MOST_CHECKED) {
            _ if has_room && now.cells >= needs => {}
            Some((at, since)) => _ = checks.insert(at, (needs - since) as u8),
            None => {
                checks.insert(index, needs as u8);
                (last, now.spare) = (Some((index, 0)), PUSHES_PER_CHECK);
            }
        }
        *now = change.map_or_else(Known::default, |change| Known {
            cells: (now.cells.max(needs) + change).max(0),
            spare: if now.spare > 0 || change > 0 { (now.spare - change).max(0) } else { 0 },
        });
        let runs_on =
            matches!(step, Step::Literal(_) | Step::Linked(_) | Step::Text(_) | Step::Call(_)) && !nests;
        last = last.zip(change).filter(|_| runs_on).map(|((at, since), change)| (at, since + change));
        if let Step::Jump(label) | Step::JumpIfZero(label) = step {
            let there = at_labels.entry(*label).or_insert(*now);
            *there = Known { cells: there.cells.min(now.cells), spare: there.spare.min(now.spare) };
        }
        known = known.filter(|_| !matches!(step, Step::Jump(_) | Step::Exit));
    }
    checks
}

fn net(effect: Effect) -> Option<i32> {
    if let Effect::Fixed { takes, leaves } = effect {
        Some(i32::from(leaves) - i32::from(takes))
    } else {
        None
    }
}
