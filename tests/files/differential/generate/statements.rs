//! Phrases that change the stack or memory, print, or call, and the sequences made of them.

use super::{Callee, Held, Rule, Writer};
use crate::model::words::{DOUBLES, SINGLES};

/// The depth from which statements only take cells away.
const FULL: usize = 9;

const STATEMENTS: &[Rule] = &[
    (8, Writer::value),
    (28, Writer::structure),
    (4, Writer::overlaps),
    (18, Writer::own_write),
    (3, Writer::close_call),
    (8, |w| {
        w.has(1)?;
        w.value();
        w.say_one_of(&["+", "+", "-", "xor", "xor", "nip", "and", "or", "max"], 2, 1)
    }),
    (5, |w| {
        let words = if w.one_in(6) { DOUBLES } else { SINGLES };
        let word = w.rng.choice(words).filter(|word| !word.0.contains('/') && word.0 != "d>s")?;
        w.has(word.1)?;
        w.say(word.0, word.1, word.2)
    }),
    (5, |w| {
        let shuffles = [("swap", 2), ("rot", 3), ("-rot", 3), ("2swap", 4), ("3 roll", 4), ("5 roll", 6)];
        let (text, cells) = w.one_of(&shuffles);
        w.has(cells).and_then(|()| w.say(text, 0, 0))
    }),
    (6, |w| w.value().and_then(|()| w.store())),
    (2, |w| w.has(1).and_then(|()| w.store())),
    (2, |w| match w.rng.u8(..4) {
        0 => w.masked(&[7, 255]).and_then(|()| w.say("small !", 1, 0)),
        1 => w.masked(&[7, 255]).and_then(|()| w.say("bytes + p !", 1, 0)),
        2 => w.say_one_of(&["table p !", "p @ 1+ p !", "1 a +!", "-1 b +!", "v 1+ to~v", "0 a !"], 0, 0),
        _ => w.double().and_then(|()| w.say("pair 2!", 2, 0)),
    }),
    (1, |w| w.value().and_then(|()| w.say_one_of(&[".", "u.", "63 and 48 + emit", "drop .\"~hi\""], 1, 0))),
    (1, |w| {
        w.address();
        w.say("dup", 0, 1);
        let changes =
            ["@ 1+ swap !", "c@ 1- swap c!", "@ 2* swap !", "c@ 2/ swap c!", "1+ 5 move", "3 swap fill"];
        w.say_one_of(&changes, 2, 0)
    }),
    (1, |w| w.address().and_then(|()| w.say_one_of(&["count swap c@", "2@", "dup c@ swap @"], 1, 2))),
    (8, |w| {
        let callee = w.rng.choice(&w.callees)?.clone();
        let given = w.rng.usize(..=callee.takes.min(w.depth - w.floor));
        w.values(callee.takes - given);
        w.call(&callee)
    }),
    (2, |w| {
        let callee = w.rng.choice(&w.callees)?.clone();
        (0..callee.takes).try_for_each(|_| w.literal());
        w.call(&callee)
    }),
    (1, |w| {
        w.flag();
        w.say_one_of(&["if 7 throw then", "-300 and throw", "drop 0 throw"], 1, 0)
    }),
    (1, |w| {
        w.has(4)?;
        w.masked(&[3]);
        if w.one_in(2) { w.say("pick", 1, 1) } else { w.say("roll", 1, 0) }
    }),
    (1, |w| {
        w.value();
        w.say_one_of(&["?dup 0= if 5 then", "?dup dup if + then", "dup >r ?dup r> if xor then"], 1, 1)
    }),
];

impl Writer {
    pub fn statements(&mut self, most: usize) -> Option<()> {
        for _ in 0..self.rng.usize(most.min(1)..=most) {
            if self.depth >= FULL && self.has(1).is_some() {
                self.consume();
            }
            self.choose(STATEMENTS);
        }
        Some(())
    }

    /// Statements that end at this depth.
    pub fn block_to(&mut self, depth: usize) -> Option<()> {
        self.statements(if self.structures > 1 { 2 } else { 3 });
        self.fit(depth)
    }

    pub fn block(&mut self) -> Option<()> {
        self.block_to(self.depth)
    }

    /// A block that leaves all the cells now on the stack as they are.
    pub fn block_above(&mut self) -> Option<()> {
        let floor = std::mem::replace(&mut self.floor, self.depth);
        self.block();
        self.floor = floor;
        Some(())
    }

    pub fn fit(&mut self, depth: usize) -> Option<()> {
        while self.depth > depth {
            self.consume();
        }
        self.values(depth - self.depth)
    }

    /// Takes one cell away, most often so that it still counts.
    fn consume(&mut self) -> Option<()> {
        match self.rng.u8(..8) {
            0 => self.say("drop", 1, 0),
            1..6 if self.has(2).is_some() => self.say_one_of(&["+", "xor", "-"], 2, 1),
            _ => self.store(),
        }
    }

    fn store(&mut self) -> Option<()> {
        match self.rng.u8(..6) {
            0..3 if self.locals > 0 => {
                let local = self.rng.usize(..self.locals);
                self.say(format!("to~l{local}"), 1, 0)
            }
            0 | 1 | 3 => {
                self.say_one_of(&["a !", "a +!", "b +!", "b !", "b c!", "to~v", "to~u", "u + to~u"], 1, 0)
            }
            _ => self.address().and_then(|()| self.say_one_of(&["!", "c!", "c!", "+!"], 2, 0)),
        }
    }

    /// Calls a word whose inputs are on the stack, in one of the ways that there are.
    pub fn call(&mut self, callee: &Callee) -> Option<()> {
        let Callee { name, takes, leaves, optional, filter, pointers } = callee;
        if !self.one_in(8) {
            self.say(filter, 0, 0);
        }
        let extra = pointers.split_whitespace().count();
        self.template(pointers, extra);
        let (takes, leaves) = (takes + extra, *leaves);
        let mut text = match self.rng.u8(..16) {
            0 => format!("[']~{name} execute"),
            1 => format!("[']~{name} is~hook hook"),
            2 => {
                let zeros = "0 ".repeat(leaves + usize::from(*optional));
                format!("[']~{name} catch ?dup if a +! {} {zeros} then", "drop ".repeat(takes))
            }
            _ => name.clone(),
        };
        if *optional {
            text += self.one_of(&[" if a +! then", " 0= if 9 then b +!"]);
        }
        self.say(text, takes, leaves)
    }

    /// Takes everything off the return stack, and leaves the word.
    pub fn exit(&mut self, leaves: usize) {
        let (depth, floor, held) = (self.depth, std::mem::take(&mut self.floor), self.held.clone());
        self.value();
        while let Some(top) = self.held.pop() {
            if top == Held::Cell {
                self.say("r>", 0, 1)
            } else {
                self.say("unloop", 0, 0)
            };
        }
        self.fit(leaves);
        self.say("exit", 0, 0);
        (self.depth, self.floor, self.held) = (depth, floor, held);
    }
}
