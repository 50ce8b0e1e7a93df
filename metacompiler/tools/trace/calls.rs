//! The calls in progress, kept beside the return stack as the program runs.
//!
//! The return stack itself cannot tell: it holds loops, locals and `>r` too, threaded words keep
//! their place in `ip`, and a last call that became a jump leaves nothing on it.

use super::Program;
use super::typed::Typed;
use crate::foundations::isa::named::{BRK, JMP, JMP_INDEXED, JMP_INDIRECT, JSR, RTI, RTS, TXS};
use crate::target::machine::probe::Step;

/// The level of the first frame, which no stack pointer reaches.
const OUTERMOST: u16 = 0x100;

/// How a frame came to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum How {
    Called,
    /// The frame below jumped here, and ends when this does.
    Jumped,
    Interrupted,
    /// The inner interpreter's own call, which is part of the threaded word's work.
    Hidden,
}

#[derive(Clone, Copy)]
pub struct Frame {
    pub entry: u16,
    pub how: How,
    /// The instruction or the token that it is at, and the one before.
    pub at: u16,
    pub was: Option<u16>,
    /// The address that it returns to, and the stack pointer once it has.
    resume: u16,
    pub level: u16,
}

#[derive(Clone)]
pub struct Calls {
    /// Outermost first. There is always one.
    frames: Vec<Frame>,
    /// Whether the last step made the innermost frame.
    pub entered: bool,
    /// Whether it brought that frame to an instruction or a token. Most steps of the inner interpreter do not.
    pub arrived: bool,
}

impl Calls {
    pub fn new(entry: u16) -> Self {
        let first = Frame { entry, how: How::Called, at: entry, was: None, resume: 0, level: OUTERMOST };
        Self { frames: vec![first], entered: false, arrived: true }
    }

    pub fn frames(&self) -> &[Frame] {
        &self.frames
    }

    /// The frames up to the innermost that is not hidden.
    #[inline]
    pub fn depth(&self) -> usize {
        self.frames.iter().rposition(|frame| frame.how != How::Hidden).map_or(1, |index| index + 1)
    }

    /// The innermost that is not hidden.
    #[inline]
    pub fn current(&self) -> &Frame {
        &self.frames[self.depth() - 1]
    }

    #[inline]
    fn top(&mut self) -> &mut Frame {
        let last = self.frames.len() - 1;
        &mut self.frames[last]
    }

    #[inline]
    pub(super) fn follow(&mut self, step: &Step, program: &Program, typed: &Typed) {
        let (from, to) = (step.before.program_counter, step.after.program_counter);
        let level = u16::from(step.after.stack_pointer.0);
        self.entered = false;
        match step.opcode {
            None | Some(BRK) => self.call(step, How::Interrupted, from),
            Some(JSR) if program.threading.is_some_and(|threading| threading.dolist == to) => {}
            Some(JSR) => {
                let hidden = program.is_inner_interpreter(from) || self.top().how == How::Hidden;
                self.call(step, if hidden { How::Hidden } else { How::Called }, from.wrapping_add(3));
            }
            // A word such as `r>` returns to its caller with the stack pointer somewhere else.
            Some(RTS) if self.top().resume == to && self.top().level != OUTERMOST => {
                while self.frames.pop().is_some_and(|frame| frame.how == How::Jumped) {}
                self.unwind(level);
            }
            // Deep recursion has the return stack emptied for a while.
            Some(TXS) if program.splitting.is_some_and(|[empty, _]| empty == from) => {
                let top = *self.top();
                self.frames.push(Frame { level: OUTERMOST, how: How::Jumped, ..top });
            }
            Some(TXS) if program.splitting.is_some_and(|[_, refill]| refill == from) => {
                let barrier = self.frames.iter().rposition(|frame| frame.level == OUTERMOST);
                self.frames.truncate(barrier.unwrap_or(0).max(1));
            }
            Some(TXS) if level == 0xFF => *self = Self::new(to),
            Some(RTS | RTI | TXS) => self.unwind(level + 1),
            Some(JMP) if !program.is_assembly(from) && (program.is_word_entry(to) || typed.is_entry(to)) => {
                self.jump(to);
            }
            // This is also how a word that has read inline data goes back.
            Some(JMP_INDIRECT | JMP_INDEXED) => {
                self.unwind(level + 1);
                let is_named = program.is_word_entry(to) || program.is_label(to) || typed.is_entry(to);
                let is_token = self.top().how == How::Hidden;
                if program.has_words() && (is_named || is_token) && !program.is_inner_interpreter(to) {
                    self.hand_over(to, program);
                }
            }
            _ => {}
        }
        self.arrive(step, program);
    }

    #[inline]
    fn arrive(&mut self, step: &Step, program: &Program) {
        let (mut at, entered) = (step.after.program_counter, self.entered);
        let mut is_visible = !program.is_inner_interpreter(at);
        if let Some(threading) = program.threading.filter(|threading| threading.next == at) {
            (at, is_visible) = (step.cell(threading.ip).wrapping_add(1), true);
        }
        let top = self.top();
        let arrived = is_visible && top.how != How::Hidden && step.arrival().is_some();
        if arrived && !entered {
            top.was = Some(std::mem::replace(&mut top.at, at));
        }
        self.arrived = arrived;
    }

    /// Ends the frames below this level, whose return addresses have gone.
    #[inline]
    fn unwind(&mut self, level: u16) {
        while self.top().level < level && self.top().level != OUTERMOST {
            self.frames.pop();
        }
    }

    fn call(&mut self, step: &Step, how: How, resume: u16) {
        let (entry, level) = (step.after.program_counter, step.before.stack_pointer.0.into());
        if how != How::Interrupted {
            self.unwind(level);
        }
        // A loop that drops its return addresses must not pile up frames, and nor must a stack that wraps.
        let mut peers = self.frames.iter().enumerate().rev().take_while(|(_, frame)| frame.level <= level);
        let repeated = peers.find(|(_, frame)| frame.resume == resume && frame.how == how);
        self.frames.truncate(repeated.map_or(usize::MAX, |(index, _)| index));
        self.push(Frame { entry, how, at: entry, was: None, resume, level });
    }

    /// EXECUTE and its like give their frame to the word that they run.
    fn hand_over(&mut self, entry: u16, program: &Program) {
        let top = *self.top();
        if program.is_assembly(top.entry) && matches!(top.how, How::Called | How::Jumped) {
            self.frames.pop();
            if top.how == How::Called {
                return self.push(Frame { entry, at: entry, was: None, ..top });
            }
        }
        self.jump(entry);
    }

    /// A jump to a word that is already in this chain of jumps goes back to it, so the chain stays short.
    fn jump(&mut self, entry: u16) {
        let top = *self.top();
        if top.entry == entry && top.how != How::Hidden {
            return;
        }
        let first = self.frames.iter().rposition(|frame| frame.how != How::Jumped).unwrap_or(0);
        let earlier = (first..self.frames.len())
            .find(|&index| self.frames[index].entry == entry && self.frames[index].how != How::Hidden);
        let how = earlier.map_or(How::Jumped, |index| self.frames[index].how);
        self.frames.truncate(earlier.unwrap_or(usize::MAX));
        self.push(Frame { entry, how, at: entry, was: None, ..top });
    }

    fn push(&mut self, frame: Frame) {
        self.frames.push(frame);
        self.entered = true;
    }
}
