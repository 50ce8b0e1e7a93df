//! Follows a definition's record along every path, with the most that each stack may hold.

use std::collections::{BTreeSet, HashMap};

use super::survey::{GUARD_CELLS, Routine, Survey};
use crate::stage1::program::{Label, Record, Step, Xt};
use crate::stage2::code::deferred_cell;
use crate::stage2::optimizer::library::Callee;
use crate::stage2::optimizer::primitive::Primitive;
use crate::stage2::optimizer::{Effect, Limit};

/// The bytes of return stack for the routines that push a literal, branch or check.
const FOR_HELPERS: i32 = 6;
const RETURN_ADDRESS: i32 = 2;
const LOOP_FRAME: i32 = 4;

/// The most that each stack holds beyond what it held at entry. `None` has no bound.
#[derive(Clone, Copy, PartialEq)]
struct Heights {
    cells: Option<i32>,
    bytes: Option<i32>,
}

impl Heights {
    fn join(self, other: Self) -> Self {
        let most = |one: Option<i32>, other: Option<i32>| Some(one?.max(other?));
        Self { cells: most(self.cells, other.cells), bytes: most(self.bytes, other.bytes) }
    }

    fn plus(self, cells: i32, bytes: i32) -> Self {
        Self { cells: self.cells.map(|own| own + cells), bytes: self.bytes.map(|own| own + bytes) }
    }
}

impl Survey<'_> {
    pub(super) fn follow_stub(&mut self, xt: Xt) -> Routine {
        let mut routine = Routine::default();
        routine.cells.reach(Some(1));
        routine.net = match self.layout.codes.library.callee(xt) {
            Callee::Child(_, body) => {
                routine.runs.clone_from(&self.routine(body).runs);
                self.call(&mut routine, body, Some(0), Some(0))
            }
            _ => Some(1),
        };
        routine
    }

    pub(super) fn follow_record(&mut self, own: Xt, record: &Record, is_threaded: bool) -> Routine {
        // What is known at the top of a loop that leaves a stack deeper each time round.
        let mut grown: HashMap<Label, Heights> = HashMap::new();
        loop {
            let before = grown.clone();
            let mut routine = self.follow_once(own, record, is_threaded, &mut grown);
            if grown == before {
                // Such code may hold more than the record says.
                routine.cells.is_open |= record.unaccounted && !record.system;
                return routine;
            }
        }
    }

    fn follow_once(
        &mut self,
        own: Xt,
        record: &Record,
        is_threaded: bool,
        grown: &mut HashMap<Label, Heights>,
    ) -> Routine {
        let mut routine = Routine::default();
        let mut now =
            Heights { cells: Some(record.after_does.into()), bytes: Some(2 * i32::from(is_threaded)) };
        let (mut runs_on, mut exits) = (true, None::<Heights>);
        let (mut ahead, mut passed) = (HashMap::<Label, Heights>::new(), HashMap::new());
        // The system's stack comments are taken at their word.
        let is_trusted = record.system && self.fixed_net(own).is_some();
        for (index, (step, _)) in record.steps.iter().enumerate() {
            match step {
                Step::Label(label) => {
                    let arrivals = runs_on.then_some(now).into_iter().chain(ahead.remove(label));
                    now = arrivals.reduce(Heights::join).unwrap_or(now);
                    now = grown.get(label).map_or(now, |&grown| now.join(grown));
                    passed.insert(*label, now);
                }
                Step::Jump(label) | Step::JumpIfZero(label) => {
                    now = now.plus(-i32::from(matches!(step, Step::JumpIfZero(_))), 0);
                    let there = now.plus(-i32::from(self.tests_copy(record, index)), 0);
                    match passed.get(label).filter(|_| runs_on && !is_trusted) {
                        Some(&top) if top.join(there) != top => {
                            let unless_more = |top, there| {
                                if top == Option::max(top, there) { there.and(top) } else { None }
                            };
                            let heights = Heights {
                                cells: unless_more(top.cells, there.cells),
                                bytes: unless_more(top.bytes, there.bytes),
                            };
                            grown.insert(*label, heights);
                        }
                        None if runs_on => {
                            _ = ahead.entry(*label).and_modify(|own| *own = own.join(there)).or_insert(there)
                        }
                        _ => {}
                    }
                }
                Step::Exit | Step::Does if runs_on => {
                    exits = Some(exits.map_or(now, |exits| exits.join(now)))
                }
                Step::Exit | Step::Does => {}
                Step::Literal(_) | Step::Address(_) | Step::Linked(_) => now = now.plus(1, 0),
                Step::Text(_) => now = now.plus(2, 0),
                Step::Call(callee) => {
                    now = self.follow_call(&mut routine, (own, record, index), *callee, now)
                }
            }
            runs_on = match step {
                Step::Jump(_) | Step::Exit | Step::Does => false,
                Step::Call(callee) => {
                    runs_on && self.layout.codes.library.summary(*callee).effect != Effect::Never
                }
                Step::Label(_) => true,
                _ => runs_on,
            };
            routine.cells.reach(now.cells);
            routine.bytes.reach(now.plus(0, RETURN_ADDRESS + FOR_HELPERS).bytes);
        }
        routine.net = exits.map_or(Some(0), |exits| exits.cells);
        routine
    }

    fn primitive(&self, step: Option<&Step>) -> Option<Primitive> {
        let Step::Call(xt) = step? else { return None };
        self.layout.codes.library.get(*xt)?.primitive
    }

    /// Whether a step branches on what ?DUP has left, so that there is no copy if the branch is taken.
    fn tests_copy(&self, record: &Record, index: usize) -> bool {
        matches!(record.steps[index].0, Step::JumpIfZero(_))
            && self.primitive(before(record, index)) == Some(Primitive::QuestionDup)
    }

    fn follow_call(
        &mut self,
        routine: &mut Routine,
        (own, record, index): (Xt, &Record, usize),
        callee: Xt,
        now: Heights,
    ) -> Heights {
        let count =
            if let Some(&Step::Literal(count)) = before(record, index) { i32::from(count) } else { 0 };
        let net = self.fixed_net(callee).unwrap_or(0);
        match self.primitive(Some(&Step::Call(callee))) {
            Some(Primitive::ToReturn(cells)) => return now.plus(net, 2 * i32::from(cells)),
            Some(Primitive::FromReturn(cells)) => return now.plus(net, -2 * i32::from(cells)),
            Some(Primitive::Do) => return now.plus(net, LOOP_FRAME),
            Some(Primitive::Unloop) => return now.plus(net, -LOOP_FRAME),
            Some(Primitive::EnterFrame) => return now.plus(-1 - count, 1 + 2 * count),
            Some(Primitive::LeaveFrame) => return now.plus(-1, -1 - 2 * count),
            Some(Primitive::QuestionDup) => return now.plus(1, 0),
            Some(Primitive::Roll | Primitive::Throw) => return now.plus(-1, 0),
            Some(Primitive::Pick) => return now,
            _ => {}
        }
        let inside = now.plus(0, RETURN_ADDRESS);
        if callee == own && record.steps.get(index + 1).is_some_and(|(next, _)| *next == Step::Exit) {
            routine.cells.is_open |= now.cells.is_none_or(|cells| cells > 0);
            return Heights { cells: Some(0), ..now };
        }
        if callee == own && self.has_limit(own, Limit::Bytes) {
            routine.bytes.reach(inside.bytes);
            routine.cells.reach(now.plus(GUARD_CELLS.into(), 0).cells);
            routine.cells.is_open |=
                !self.has_limit(own, Limit::Cells) && now.cells.is_none_or(|cells| cells > 0);
            return Heights {
                cells: now.cells.zip(self.fixed_net(own)).map(|(cells, net)| cells + net),
                ..now
            };
        }
        let is_deferred =
            self.program.item(callee.item).and_then(|item| deferred_cell(self.program, item)).is_some();
        let [is_execute, is_catch] =
            ["execute", "catch"].map(|name| self.program.symbol(name) == Some(callee));
        let cells = if is_execute || is_catch || is_deferred {
            let named = self.named_tokens(own, record, index).filter(|_| !is_deferred);
            let tokens = named.unwrap_or_else(|| self.any_token(routine));
            let inside = inside.plus(-i32::from(!is_deferred), if is_catch { self.catch_frame() } else { 0 });
            routine.bytes.reach(inside.bytes);
            let after = self.call_any(routine, &tokens, inside.cells, inside.bytes);
            if is_catch {
                after.zip(inside.cells).map(|(after, thrown)| after.max(thrown) + 1)
            } else {
                after
            }
        } else {
            let runs = self.routine(callee);
            routine.runs.extend(&runs.runs);
            self.call(routine, callee, now.cells, inside.bytes)
        };
        Heights { cells, ..now }
    }

    /// The tokens that the steps before a call of EXECUTE or CATCH choose among, if they show that.
    fn named_tokens(&self, own: Xt, record: &Record, index: usize) -> Option<BTreeSet<Xt>> {
        if let Some(&Step::Linked(number)) = before(record, index) {
            let token = self.program.address(&self.layout.setting.prepared.numbers[number as usize])?;
            return self.layout.codes.library.get(token).map(|_| [token].into());
        }
        let table = self.layout.codes.library.dispatch(own, &record.steps[index.checked_sub(3)?..])?;
        Some(table.iter().copied().collect())
    }

    /// What CATCH keeps on the return stack while its word runs.
    pub(super) fn catch_frame(&self) -> i32 {
        i32::from(self.number("catch_state_end").wrapping_sub(self.number("input_source")))
            + 1
            + RETURN_ADDRESS
    }
}

fn before(record: &Record, index: usize) -> Option<&Step> {
    Some(&record.steps[index.checked_sub(1)?].0)
}
