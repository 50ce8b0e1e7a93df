//! `--check`: steps in, the first thing that hardware would let pass in silence out.

use std::ops::Range;
use std::rc::Rc;

use fixedbitset::FixedBitSet;

use super::Trace;
use crate::foundations::isa::named::{PHA, STA_ABSOLUTE, STA_ABSOLUTE_Y, STA_INDIRECT_Y, TXS};
use crate::foundations::text::Diagnostic;
use crate::stage2::outputs::printable;
use crate::target::board::{Board, Device, Region};
use crate::target::machine::probe::{Access, Step};

/// Checked code may look below the stack a little before it throws. It gets this many cycles to do so.
const GRACE: u64 = 2000;
/// Only the bytes that a device changes are seen. So many on each side may have held the same by chance.
const UNSEEN: usize = 3;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Space {
    Ram,
    Rom,
    Device,
    Unmapped,
}

/// What went wrong, and the run as it stood just before.
#[derive(Clone)]
pub struct Fault {
    pub message: String,
    trace: Trace,
}

impl Fault {
    pub fn diagnostic(&self) -> Diagnostic {
        self.trace.with_backtrace(Diagnostic::error(&self.message))
    }
}

/// An underflow that the system may yet report itself.
#[derive(Clone)]
struct Suspicion {
    fault: Fault,
    depth: usize,
    until: u64,
}

#[derive(Clone)]
pub struct Checker {
    spaces: Rc<[Space]>,
    written: FixedBitSet,
    /// The store that will end the copying of a byte that has never been written.
    copy: Option<u16>,
    /// Nothing is checked until the run gets here, since a loader must first fill the "ROM".
    start: Option<u16>,
    /// The return stack has no bounds until the program has set its pointer.
    has_return_stack: bool,
    /// Where the system throws for an underflow.
    stack_underflow: Option<u16>,
    suspicion: Option<Suspicion>,
}

impl Checker {
    /// `loaded` is where the image lies, which may be in RAM.
    pub fn new(board: &Board, loaded: &[Region], trace: &Trace) -> Self {
        let mut spaces = vec![Space::Unmapped; 0x1_0000];
        let mut map = |addresses: &mut dyn Iterator<Item = u16>, space| {
            addresses.for_each(|address| spaces[usize::from(address)] = space);
        };
        map(&mut board.ram_spans().iter().flat_map(Region::addresses), Space::Ram);
        map(&mut board.rom_spans().iter().flat_map(Region::addresses), Space::Rom);
        map(&mut board.devices().iter().flat_map(Device::addresses), Space::Device);
        map(&mut (0..=u16::MAX).filter(|&address| board.is_machines_own(address)), Space::Device);
        let mut written = FixedBitSet::with_capacity(0x1_0000);
        loaded.iter().for_each(|region| written.insert_range(region.start.into()..region.end() as usize));
        let start = trace.program.info.symbol("reset").filter(|_| board.is_loaded());
        let stack_underflow = trace.program.info.symbol("stack_underflow");
        Self {
            spaces: spaces.into(),
            written,
            copy: None,
            start,
            has_return_stack: false,
            stack_underflow,
            suspicion: None,
        }
    }

    /// Has `trace` follow a step, and checks that step.
    #[inline]
    pub fn follow(&mut self, step: &Step, trace: &mut Trace) -> Option<Fault> {
        if self.start.is_some() {
            self.start.take_if(|&mut start| start == step.after.program_counter);
            trace.follow(step);
            return None;
        }
        let access = self.memory(step, trace);
        let message = self.return_stack(step).or(access).or_else(|| overflow(step, trace));
        let fault = message.map(|message| Fault { message, trace: trace.clone() });
        if self.suspicion.is_none() && underflows(step, trace) {
            let fault = Fault { message: "the data stack has underflowed".into(), trace: trace.clone() };
            self.suspicion =
                Some(Suspicion { fault, depth: trace.calls.depth(), until: step.cycles + GRACE });
        }
        trace.follow(step);
        fault.or_else(|| self.settle(step, trace)).or_else(|| self.fetch(step, trace))
    }

    /// Takes note of a store that has not come from the CPU.
    pub fn note_stored(&mut self, bytes: Range<usize>) {
        self.written.insert_range(bytes.start..bytes.end.min(self.written.len()));
    }

    /// An underflow is a fault unless the system throws before the word that made it has returned.
    #[inline]
    fn settle(&mut self, step: &Step, trace: &Trace) -> Option<Fault> {
        let suspicion = self.suspicion.as_ref()?;
        if Some(step.after.program_counter) == self.stack_underflow {
            self.suspicion = None;
        } else if trace.calls.depth() < suspicion.depth || step.cycles > suspicion.until {
            return self.suspicion.take().map(|suspicion| suspicion.fault);
        }
        None
    }

    #[inline]
    fn memory(&mut self, step: &Step, trace: &Trace) -> Option<String> {
        let mut first = None;
        let was_copying = self
            .copy
            .take_if(|store| *store == step.before.program_counter && step.opcode.is_some())
            .is_some();
        for &Access { address, is_write, .. } in step.accesses {
            let index = usize::from(address);
            let problem = match (self.spaces[index], is_write) {
                (Space::Ram, true) => {
                    self.written.set(index, !was_copying);
                    if step.used_storage {
                        self.note_stored(index.saturating_sub(UNSEEN)..index + 1 + UNSEEN);
                    }
                    continue;
                }
                (Space::Ram, false) if self.written.contains(index) => continue,
                (Space::Rom, false) | (Space::Device, _) => continue,
                (Space::Ram, false) if is_set_aside(step, address) || underflows(step, trace) => continue,
                (Space::Ram, false) if is_copied(step, trace) => {
                    self.copy = Some(step.after.program_counter);
                    continue;
                }
                (Space::Ram, false) => ("a read of", "which has never been written"),
                (Space::Rom, true) => ("a write to", "which is in ROM"),
                (Space::Unmapped, false) => ("a read of", "where the board has nothing"),
                (Space::Unmapped, true) => ("a write to", "where the board has nothing"),
            };
            first = first.or(Some((problem, address)));
        }
        let ((access, cause), address) = first?;
        let name = trace.disassembler(step.memory).names.of(address);
        let name = name.map(|name| format!(" (`{}`)", printable(&name))).unwrap_or_default();
        Some(format!("{access} ${address:04X}{name}, {cause}"))
    }

    #[inline]
    fn fetch(&self, step: &Step, trace: &Trace) -> Option<Fault> {
        let address = step.after.program_counter;
        let cause = match self.spaces[usize::from(address)] {
            Space::Ram if !self.written.contains(address.into()) => "which has never been written",
            Space::Unmapped => "where the board has nothing",
            _ => return None,
        };
        Some(Fault { message: format!("a jump to ${address:04X}, {cause}"), trace: trace.clone() })
    }

    #[inline]
    fn return_stack(&mut self, step: &Step) -> Option<String> {
        let (before, after) = (step.before.stack_pointer.0, step.after.stack_pointer.0);
        if step.opcode == Some(TXS) {
            self.has_return_stack = true;
        } else if before.abs_diff(after) > 0x80 && self.has_return_stack {
            return Some(format!(
                "the return stack has {}",
                if after > before { "overflowed" } else { "underflowed" }
            ));
        }
        None
    }
}

/// Whether a byte of the zero page is only being saved, as loops and interrupts save their callers' state.
fn is_set_aside(step: &Step, address: u16) -> bool {
    address < 0x100 && matches!(step.byte(step.after.program_counter), PHA | STA_ABSOLUTE_Y)
}

/// Whether the kernel only moves the byte that it has read, as MOVE and RESIZE do. The copy is then unwritten too.
fn is_copied(step: &Step, trace: &Trace) -> bool {
    let next = step.after.program_counter;
    trace.program.is_assembly(next) && matches!(step.byte(next), STA_ABSOLUTE | STA_INDIRECT_Y)
}

#[inline]
fn overflow(step: &Step, trace: &Trace) -> Option<String> {
    let stack = trace.stack.as_ref()?;
    let (size, guard) = (stack.size, stack.guard);
    (stack.reach(step)? > size + guard)
        .then(|| format!("the data stack has overflowed its {size} cells, and the {guard} that guard them"))
}

#[inline]
fn underflows(step: &Step, trace: &Trace) -> bool {
    trace
        .stack
        .as_ref()
        .is_some_and(|stack| stack.drops_too_much(step) || stack.reach(step).is_some_and(|cell| cell < 1))
}
