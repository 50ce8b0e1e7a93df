//! `kiln profile`: the steps of a run in, the cycles and calls of each word out.
//!
//! Every cycle from the entry word's first instruction to its return is charged to one node of a
//! call tree, so the rows add up to the total. docs/tools.md gives the rules.

mod flame;
mod report;
mod routines;
mod tree;

pub use flame::flame_graph;
use routines::Routines;
use tree::{NodeId, Tree};

use crate::foundations::isa::named::JSR;
use crate::target::machine::probe::{Probe, Step};
use crate::tools::trace::{How, Trace};

const INTERRUPT_CYCLES: u64 = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Phase {
    Before,
    Running,
    Returned,
    /// With this code, which nothing caught.
    Threw(i16),
}

/// What a frame of the trace stands for in the tree.
#[derive(Clone, Copy)]
struct Charge {
    word: NodeId,
    /// That, or the word inlined in it that is running.
    leaf: NodeId,
    /// The address that `leaf` was found for, if code is inlined there.
    inlined_at: Option<u16>,
}

pub struct Profiler {
    pub trace: Trace,
    pub phase: Phase,
    entry: String,
    entry_address: Option<u16>,
    uncaught: Option<u16>,
    edition: u64,
    routines: Routines,
    tree: Tree,
    /// One for each frame from the entry word's on, and how many frames lie below that.
    charges: Vec<Charge>,
    base: usize,
    /// The end of the last step.
    cycles: u64,
    /// In cells and in bytes.
    deepest_data: i16,
    deepest_return: u16,
}

impl Profiler {
    /// Measures the first call of the word `entry`, which may be defined during the run.
    pub fn new(trace: Trace, entry: &str) -> Self {
        Self {
            phase: Phase::Before,
            entry: entry.to_owned(),
            entry_address: trace.entries_of(entry).first().copied(),
            uncaught: trace.program.uncaught(),
            edition: trace.edition(),
            routines: Routines::new(),
            tree: Tree::new(),
            charges: Vec::new(),
            base: 0,
            cycles: 0,
            deepest_data: 0,
            deepest_return: 0,
            trace,
        }
    }

    fn begin(&mut self, step: &Step) {
        self.phase = Phase::Running;
        self.base = self.trace.calls.frames().len() - 1;
        let routine = self.routines.entered_at(step.after.program_counter, &self.trace);
        let word = self.tree.call(Tree::ROOT, routine);
        self.charges.push(Charge { word, leaf: word, inlined_at: None });
        self.arrive();
    }

    fn leaf(&self) -> NodeId {
        self.charges.last().map_or(Tree::ROOT, |charge| charge.leaf)
    }

    /// Brings the charges into line with the frames. Gives `false` if the entry word's has gone.
    fn keep_up(&mut self, step: &Step) -> bool {
        let calls = &self.trace.calls;
        let (count, top) =
            (calls.frames().len().saturating_sub(self.base), calls.frames()[calls.frames().len() - 1]);
        if count == 0 || count == 1 && calls.entered && step.opcode == Some(JSR) {
            return false;
        }
        self.charges.truncate(count - usize::from(calls.entered));
        if calls.entered {
            let (caller, program, from) = (self.leaf(), &self.trace.program, step.before.program_counter);
            let routine = self.routines.entered_at(top.entry, &self.trace);
            let is_kernels_own = program.is_assembly(from) && !program.is_inner_interpreter(from);
            let word = match top.how {
                How::Interrupted => self.tree.call(Tree::ROOT, Routines::INTERRUPT),
                How::Hidden => caller,
                _ if is_kernels_own && self.routines.all[routine].is_helper => caller,
                _ => self.tree.call(caller, routine),
            };
            self.charges.push(Charge { word, leaf: word, inlined_at: None });
        }
        if self.trace.calls.arrived {
            self.arrive();
        }
        true
    }

    fn arrive(&mut self) {
        let (at, Some(charge)) = (self.trace.calls.current().at, self.charges.last_mut()) else { return };
        let inlined = self.routines.arrive(at, charge.inlined_at, &self.trace);
        charge.inlined_at = (!inlined.is_empty()).then_some(at);
        charge.leaf = inlined.iter().fold(charge.word, |node, copy| self.tree.child(node, copy.routine));
    }

    fn measure_stacks(&mut self, step: &Step) {
        let floor = self.trace.calls.frames()[self.base].level.min(0xFF);
        self.deepest_return =
            self.deepest_return.max(floor.saturating_sub(step.after.stack_pointer.0.into()));
        if let Some(stack) = &self.trace.stack {
            // Optimised code stores cells before it moves X, if it ever does.
            let stored = stack.reach(step).filter(|_| step.accesses.iter().any(|access| access.is_write));
            self.deepest_data = self.deepest_data.max(stack.depth()).max(stored.unwrap_or(0));
        }
    }
}

impl Probe for Profiler {
    fn pauses_after(&mut self, step: &Step) -> bool {
        let spent = step.cycles - std::mem::replace(&mut self.cycles, step.cycles);
        let leaf = self.leaf();
        self.trace.follow(step);
        if self.edition != self.trace.edition() {
            self.edition = self.trace.edition();
            self.entry_address = self.trace.entries_of(&self.entry).first().copied();
            self.routines.forget_addresses();
        }
        match self.phase {
            Phase::Before if step.arrival().is_some_and(|at| Some(at) == self.entry_address) => {
                self.begin(step)
            }
            Phase::Before => return false,
            _ => {
                // What comes before the taking of an interrupt was spent in a WAI.
                let taking = if step.opcode.is_none() { spent.min(INTERRUPT_CYCLES) } else { 0 };
                self.tree.charge(leaf, spent - taking);
                if !self.keep_up(step) {
                    self.phase = Phase::Returned;
                    return true;
                }
                self.tree.charge(self.leaf(), taking);
            }
        }
        self.measure_stacks(step);
        if Some(step.after.program_counter) == self.uncaught {
            self.phase = Phase::Threw(step.thrown());
        }
        self.phase != Phase::Running
    }
}
