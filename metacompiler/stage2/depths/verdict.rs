//! What follows from a survey: the deepest use, the limits of the guards, and where checks are needed.

use std::collections::{BTreeMap, BTreeSet};

use super::machine::FOR_FOREIGN_CODE;
use super::survey::{GUARD_CELLS, Routine, Survey, Usage};
use crate::stage1::program::{Id, Word, Xt};
use crate::stage2::debuginfo::Stacks;
use crate::stage2::layout::Layout;
use crate::stage2::optimizer::{Effect, Limit, Link};

const RETURN_STACK: u16 = 256;
/// What the CPU pushes at an interrupt, and the call of the entry word.
const INTERRUPT_FRAME: u16 = 3;
const FIRST_CALL: u16 = 2;
/// The cells of the guard that a check allows code to push, and that are therefore not spare.
const PUSHES_PER_CHECK: u16 = 4;
/// The return stack that a word may use with no check of its own, where its caller has checked.
const UNCHECKED_BYTES: u16 = 24;
/// The return stack that one level has at least, once its guard has made room.
const LEVEL_BYTES: u16 = 136;

/// The most that a guard asks for. Beyond that it would make room at every call.
const MOST_BYTES: u16 = 200;

pub struct Depths {
    pub stacks: Stacks,
    /// The address and the value of each limit in a guard.
    pub limits: Vec<(u16, u8)>,
    /// The definitions of a stripped image that must check the stacks, whether or not they do so yet.
    pub unsure: BTreeSet<Id>,
}

/// One of the stacks.
#[derive(Clone, Copy)]
struct Stack {
    usage: fn(&Routine) -> &Usage,
    /// What a word may use beyond its caller's check.
    margin: u16,
}

/// `memory` has the image at its addresses.
pub fn measure(layout: &Layout, memory: &[u8]) -> Depths {
    let (mut survey, program) = (Survey::new(layout, memory), layout.setting.program);
    let is_start =
        |word: &&Word| !word.system && layout.addresses.contains_key(&word.code) && !word.is_synonym();
    let users: Vec<Xt> = program.words.iter().filter(is_start).map(|word| word.token).collect();
    // Callees come first, so that a long chain of calls takes no room on the host's own stack.
    let callees = layout.codes.library.words.iter().filter(|(_, word)| !word.system);
    callees.for_each(|(&xt, _)| _ = survey.routine(xt));
    let starts: Vec<_> =
        program.entry.map_or(users, |entry| vec![entry]).into_iter().map(|xt| survey.routine(xt)).collect();
    let (handlers, interrupts) = interrupts(&mut survey);
    let deepest = |usage: fn(&Routine) -> &Usage| {
        let mut bounds = starts.iter().map(|start| (!usage(start).is_open).then_some(usage(start).deepest));
        bounds.try_fold(0, |most, bound| Some(bound?.max(most))).filter(|_| !starts.is_empty())
    };
    // A task begins in the middle of the return stack, wherever its word was started from.
    let has_tasks = survey.number("TASKS") != 0;
    let stacks = Stacks {
        cells: deepest(|routine| &routine.cells).filter(|_| !has_tasks),
        bytes: deepest(|routine| &routine.bytes)
            .filter(|_| !has_tasks)
            .map(|bytes| bytes + FIRST_CALL + interrupts),
        interrupts,
        recurses: starts.iter().any(|start| start.recurses),
    };
    let unsure = program
        .entry
        .filter(|_| program.strip)
        .map(|entry| unsure(&mut survey, entry, &handlers, interrupts));
    let mut unsure = unsure.unwrap_or_default();
    let all = program.words.iter().filter(is_start).filter(|word| !word.parts.is_empty());
    unsure.extend(all.filter(|_| has_tasks && program.strip).map(|word| word.code));
    Depths { stacks, limits: limits(&survey, interrupts), unsure }
}

/// The routines that interrupts run, and the bytes of return stack that they may take together.
fn interrupts(survey: &mut Survey) -> (Vec<Xt>, u16) {
    let Layout { setting, .. } = survey.layout;
    if setting.board.is_loaded() || survey.number("INTERRUPTS") == 0 {
        return (Vec::new(), if setting.board.is_loaded() { FOR_FOREIGN_CODE as u16 } else { 0 });
    }
    let handlers: Vec<Xt> =
        ["interrupt", "nmi"].into_iter().filter_map(|name| Some(survey.at(survey.label(name)?))).collect();
    let bytes =
        handlers.iter().map(|&handler| INTERRUPT_FRAME + survey.routine(handler).bytes.deepest).sum::<u16>();
    // The kernel starts no handler of the program's without this much.
    let least = survey.number("HANDLER_RETURN") + UNCHECKED_BYTES;
    (handlers, if setting.reach.has_handlers(setting.program) { bytes.max(least) } else { bytes })
}

fn unsure(survey: &mut Survey, entry: Xt, handlers: &[Xt], interrupts: u16) -> BTreeSet<Id> {
    let (size, guard) = (survey.number("STACK_CELLS"), survey.number("STACK_GUARD") - PUSHES_PER_CHECK);
    let cells = Stack { usage: |routine| &routine.cells, margin: guard };
    let bytes = Stack { usage: |routine| &routine.bytes, margin: UNCHECKED_BYTES };
    let (mut unsure, main) = (BTreeSet::new(), survey.routine(entry));
    find_unsure(survey, cells, (entry, &main), size + guard, &mut unsure);
    find_unsure(
        survey,
        bytes,
        (entry, &main),
        (RETURN_STACK - FIRST_CALL).saturating_sub(interrupts),
        &mut unsure,
    );
    if !unsure.is_empty() {
        for &handler in handlers {
            let routine = survey.routine(handler);
            find_unsure(survey, bytes, (handler, &routine), 0, &mut unsure);
        }
    }
    for (xt, level) in survey.levels.clone() {
        if survey.has_limit(xt, Limit::Cells) {
            let room = survey.number("MOST_HIDDEN").min(size.saturating_sub(takes(survey, xt)));
            find_unsure(survey, cells, (xt, &level), room.saturating_sub(GUARD_CELLS), &mut unsure);
        }
        find_unsure(survey, bytes, (xt, &level), LEVEL_BYTES.saturating_sub(interrupts), &mut unsure);
    }
    unsure.retain(|&id| survey.program.word(id).is_some_and(|word| !word.system && !word.parts.is_empty()));
    unsure
}

/// Adds each word that may need more than the `room` that there is at the entry of the first, and
/// more than the margin that a check leaves.
fn find_unsure(
    survey: &mut Survey,
    stack: Stack,
    (first, routine): (Xt, &Routine),
    room: u16,
    unsure: &mut BTreeSet<Id>,
) {
    let mut least_room: BTreeMap<Xt, i32> = BTreeMap::new();
    let mut pending = vec![(first, (stack.usage)(routine).clone(), i32::from(room))];
    while let Some((xt, usage, room)) = pending.pop() {
        if !usage.is_open && i32::from(usage.deepest) <= room.max(stack.margin.into()) {
            continue;
        }
        unsure.insert(xt.item);
        for &(callee, depth) in &usage.calls {
            let room = depth.map_or(0, |depth| (room - depth).max(0));
            if least_room.get(&callee).is_none_or(|&least| room < least) {
                least_room.insert(callee, room);
                pending.push((callee, (stack.usage)(&survey.routine(callee)).clone(), room));
            }
        }
    }
}

fn takes(survey: &Survey, xt: Xt) -> u16 {
    if let Effect::Fixed { takes, .. } = survey.layout.codes.library.summary(xt).effect { takes } else { 0 }
}

fn limits(survey: &Survey, interrupts: u16) -> Vec<(u16, u8)> {
    let (layout, size) = (survey.layout, survey.number("STACK_CELLS"));
    let mut limits = Vec::new();
    for (&xt, Routine { cells, bytes, .. }) in &survey.levels {
        // What has no bound has checks, and gets the room that resident code would.
        let at_least =
            |usage: &Usage, name| usage.deepest.max(if usage.is_open { survey.number(name) } else { 0 });
        let has_checks = !survey.program.strip
            || layout
                .codes
                .library
                .get(xt)
                .and_then(|word| word.record.as_ref())
                .is_some_and(|record| record.checked);
        // A handler's own checks must pass too, however deep the word has gone.
        let margin = survey.number("RETURN_MARGIN") + interrupts.min(survey.number("HANDLER_RETURN"));
        let reserve = if has_checks { margin } else { interrupts + survey.guard_bytes() };
        let bytes = (bytes.deepest + reserve).max(at_least(bytes, "DESCENT_BYTES")).min(MOST_BYTES);
        let cells = (at_least(cells, "DESCENT_CELLS") + GUARD_CELLS).min(survey.number("MOST_HIDDEN"));
        let visible = survey
            .number("VISIBLE_CELLS")
            .min(size.saturating_sub(cells))
            .max(takes(survey, xt))
            .clamp(1, size);
        for &(offset, link) in survey.generated(xt).into_iter().flat_map(|code| &code.links) {
            let value = match link {
                Link::Limit(Limit::Cells) => cells,
                Link::Limit(Limit::Bytes) => bytes,
                Link::Limit(Limit::Visible) => visible,
                _ => continue,
            };
            limits.push((layout.address(xt).wrapping_add(offset), value as u8));
        }
    }
    limits
}
