//! Control structures. Nearly every loop is made so that it ends soon.

use super::{Held, Rule, Writer};

const MAX_STRUCTURES: u32 = 3;

const STRUCTURES: &[Rule] = &[
    (5, |w| {
        w.condition("if");
        w.block();
        w.say("then", 0, 0)
    }),
    (5, |w| {
        w.condition("if");
        let before = w.depth;
        w.statements(2);
        let after = std::mem::replace(&mut w.depth, before);
        w.say("else", 0, 0);
        w.block_to(after);
        w.say("then", 0, 0)
    }),
    (3, Writer::guarded),
    (2, |w| {
        let depth = w.depth;
        w.narrow();
        w.say("?dup if", 0, 0);
        w.block_to(depth);
        w.say("then", 0, 0)
    }),
    (2, Writer::case),
    (5, Writer::constant_loop),
    (4, Writer::variable_loop),
    (2, Writer::array_loop),
    (3, Writer::loop_cut_short),
    (4, Writer::begin_loop),
    (2, Writer::loop_of_two_exits),
    (1, Writer::loop_of_two_entries),
    (1, Writer::endless_loop),
    (3, |w| {
        let cells = w.rng.usize(1..=2);
        w.has(cells)?;
        w.say(["", ">r", "2>r"][cells], cells, 0);
        w.holding(&[Held::Cell; 2][..cells], |w| w.statements(2));
        w.say(["", "r>", "2r>"][cells], 0, cells)
    }),
    (3, |w| {
        let leaves = w.leaves?;
        w.condition("if");
        w.exit(leaves);
        w.say("then", 0, 0)
    }),
    (6, Writer::leave),
    (1, Writer::varying_depth),
];

/// A loop's first value, what it must be to go on, and its step.
const COUNTERS: &[(&str, &str, &str)] = &[
    ("3", "dup", "1-"),
    ("0", "dup 4 <", "1+"),
    ("250", "dup 258 <>", "2 +"),
    ("253", "dup 257 u<", "1+"),
    ("2", "dup 0< 0=", "1-"),
    ("-3", "dup 2 <", "1+"),
    ("32765", "dup 0>", "1+"),
    ("1", "dup", "3 lshift"),
    ("1", "dup 300 <", "3 *"),
    ("7 and", "dup 0>", "1-"),
    ("7 and", "dup", "1-"),
    ("255 and", "dup 250 <", "60 +"),
    ("255 and", "dup", "2/"),
    ("255 and", "dup 3 >", "50 -"),
    ("1 or", "dup", "4 rshift"),
    ("abs", "dup 9 >", "10 /"),
];

impl Writer {
    pub fn structure(&mut self) -> Option<()> {
        (self.structures < MAX_STRUCTURES && self.rng.u32(..=self.structures) == 0).then_some(())?;
        self.structures += 1;
        self.choose(STRUCTURES);
        self.structures -= 1;
        Some(())
    }

    fn condition(&mut self, word: &str) -> Option<()> {
        if self.one_in(8) {
            self.value()
        } else {
            self.flag()
        };
        self.say(word, 1, 0)
    }

    pub fn holding(&mut self, held: &[Held], body: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        self.held.extend(held);
        body(self);
        self.held.truncate(self.held.len() - held.len());
        Some(())
    }

    /// Works on a value of which a test has just told something.
    fn guarded(&mut self) -> Option<()> {
        self.value();
        let (low, high) = (self.number(), self.number());
        let test = match self.rng.u8(..4) {
            0 => format!("dup {low} > over {high} < and"),
            1 => format!("dup {} u<", self.one_of(&[10, 128, 255, 256, 257])),
            _ => format!("dup {low} {}", self.one_of(&["<", ">", "u<", "u>", "=", "<>"])),
        };
        self.say(test + " if", 0, 0);
        for end in ["else", "then"] {
            let near = self.one_of(&[low, high, low.wrapping_add(1), low.wrapping_neg(), 1, 3, 8]);
            let operator = self.one_of(&["+", "-", "<", ">", "u<", "=", "*", "min", "rshift", "and"]);
            self.say(format!("{near} {operator}"), 1, 1);
            if self.one_in(2) {
                self.block();
            }
            self.say(end, 0, 0);
        }
        Some(())
    }

    fn case(&mut self) -> Option<()> {
        let (before, after) = (self.depth, self.depth + self.rng.usize(..2));
        if self.one_in(4) {
            self.value()
        } else {
            self.masked(&[3, 7, 0x103])
        };
        self.say("case", 0, 0);
        for _ in 0..self.rng.usize(1..7) {
            self.depth = before + 1;
            match self.rng.u8(..10) {
                0 => self.value(),
                1 => self.literal(),
                _ => self.literal_in(0..8),
            };
            self.say("of", 2, 0);
            if self.one_in(2) {
                self.fit(after)
            } else {
                self.block_to(after)
            };
            self.say("endof", 0, 0);
        }
        self.depth = before + 1;
        self.fit(after + 1);
        self.say("endcase", 1, 0)
    }

    /// The rest of a loop whose limit and first index are on the stack.
    pub fn counted(
        &mut self,
        start: &str,
        body: impl FnOnce(&mut Self) -> Option<()>,
        end: &str,
    ) -> Option<()> {
        self.say(start, 2, 0);
        self.holding(&[Held::Loop(self.depth)], body);
        self.say(end, 0, 0)
    }

    fn constant_loop(&mut self) -> Option<()> {
        let first = if self.one_in(2) { 0 } else { self.number() };
        let step: i16 =
            if self.one_in(2) { 1 } else { self.one_of(&[-1, -1, 2, -2, 3, -7, 64, 256, 16384, -20000]) };
        let long = self.structures == 1 && self.one_in(8);
        let rounds: i16 =
            if long { self.one_of(&[127, 128, 129, 255, 256, 257]) } else { self.rng.i16(1..6) };
        let slack = if self.one_in(2) { 0 } else { self.rng.i16(0..step.abs()) };
        let limit = first.wrapping_add(rounds.wrapping_mul(step)).wrapping_sub(slack);
        // Counting down to zero is as common as counting up from it.
        let (limit, first) = if first == 0 && step < 0 { (0, limit.wrapping_neg()) } else { (limit, first) };
        self.say(format!("{limit} {first}"), 0, 2);
        let (start, end) = (self.one_of(&["do", "do", "?do"]), format!("{step} +loop"));
        self.counted(start, Self::block, if step == 1 { "loop" } else { &end })
    }

    fn variable_loop(&mut self) -> Option<()> {
        const LOOPS: &[(&str, &str, &str)] = &[
            ("drop 7 and 0", "?do", "loop"),
            ("drop 3 and 1+ 0", "do", "loop"),
            ("drop 0 max 5 min 0", "?do", "loop"),
            ("drop 1 rshift 4 min 0", "?do", "loop"),
            ("drop 3 min 1 max 0", "do", "loop"),
            ("drop 3 and 258 + 253", "do", "loop"),
            ("7 and bounds", "?do", "loop"),
            ("swap 255 and swap 7 and 1+ bounds", "do", "loop"),
            ("3 and 4 + swap 3 and", "do", "loop"),
            ("drop 7 and 0 swap", "do", "-1 +loop"),
            ("drop 7 and -2 swap", "?do", "-1 +loop"),
            ("15 and 1+ bounds", "do", "3 +loop"),
            ("15 and bounds swap", "?do", "-4 +loop"),
            ("drop 7 and 2* 0", "?do", "2 +loop"),
            ("drop 255 and 0", "?do", "64 +loop"),
            ("", "do", "16384 +loop"),
            ("", "?do", "-12345 +loop"),
        ];
        self.values(2);
        if self.one_in(4) {
            let (bounds, step) = self.one_of(&[
                ("7 and 1+ bounds", "3 and 1+"),
                ("7 and bounds swap", "3 and invert"),
                ("2drop 6 0", "1 and 3 * 1-"),
                ("", "16384 or"),
            ]);
            self.say(bounds, 0, 0);
            let body = |w: &mut Self| w.block().and_then(|()| w.value()).and_then(|()| w.say(step, 1, 0));
            return self.counted("do", body, "+loop");
        }
        let (bounds, start, end) = self.one_of(LOOPS);
        self.say(bounds, 0, 0);
        self.counted(start, Self::block, end)
    }

    fn array_loop(&mut self) -> Option<()> {
        let count = self.one_of(&[
            "5",
            "5",
            "9",
            "small @ 7 and",
            "u 0 max 9 min",
            "a c@ 100 min",
            "255",
            "256",
            "260",
        ]);
        let (bounds, place, end) = self.one_of(&[
            ("0", "bytes i +", "loop"),
            ("0", "i cells table +", "loop"),
            ("0", "p @ i +", "loop"),
            ("0", "table i -", "loop"),
            ("250 + 250", "i bytes +", "loop"),
            ("0 swap", "bytes i +", "-1 +loop"),
            ("bytes swap bounds", "i", "loop"),
            ("p @ swap bounds", "i", "loop"),
            ("cells table swap bounds", "i", "2 +loop"),
        ]);
        self.say(format!("{count} {bounds}"), 0, 2);
        let body = |w: &mut Self| {
            let depth = w.depth;
            if w.one_in(2) {
                w.value();
                w.say(place, 0, 1);
                w.say_one_of(&["c!", "!", "+!"], 2, 0);
            } else {
                w.say(place, 0, 1);
                w.say_one_of(&["c@", "@"], 1, 1);
            }
            if w.one_in(2) { w.fit(depth) } else { w.block_to(depth) }
        };
        self.counted("?do", body, end)
    }

    /// Pushes the first value of a counter, and gives its test and its step.
    fn counter(&mut self) -> (&'static str, &'static str) {
        let (first, test, step) = self.one_of(COUNTERS);
        if first.parse::<i16>().is_ok() {
            self.say(first, 0, 1);
        } else {
            self.value();
            self.say(first, 1, 1);
        }
        (test, step)
    }

    /// A block that keeps the counter on top of the stack.
    fn round(&mut self) -> Option<()> {
        if self.one_in(2) {
            return self.block_above();
        }
        self.say(">r", 1, 0);
        self.holding(&[Held::Cell], Self::block);
        self.say("r>", 0, 1)
    }

    fn begin_loop(&mut self) -> Option<()> {
        let (test, step) = self.counter();
        let (start, end, takes) = match self.rng.u8(..6) {
            0 if test == "dup" => ("?dup while".into(), format!("{step} repeat"), 1),
            1 if test == "dup" => (String::new(), format!("{step} ?dup 0= until"), 1),
            0..4 => (format!("{test} while"), format!("{step} repeat"), 0),
            _ => (String::new(), format!("{step} {test} 0= until"), 0),
        };
        self.say(format!("begin {start}"), 0, 0);
        self.round();
        self.say(end, takes, 0)
    }

    fn loop_of_two_exits(&mut self) -> Option<()> {
        let (test, step) = self.counter();
        self.say(format!("begin {test} while"), 0, 0);
        self.round();
        self.condition("while");
        self.say(format!("{step} repeat"), 0, 0);
        if self.one_in(2) {
            self.block();
            self.say("else", 0, 0);
            self.block();
        }
        self.say("then", 0, 0)
    }

    /// Jumps into the middle of a loop, always or sometimes.
    fn loop_of_two_entries(&mut self) -> Option<()> {
        let (test, step) = self.counter();
        if self.one_in(3) {
            self.say("ahead", 0, 0)
        } else {
            self.condition("if")
        };
        self.say("begin [~swap~]", 0, 0);
        self.round();
        self.say("then", 0, 0);
        self.round();
        self.say(format!("{step} {test} 0= until"), 0, 0)
    }

    /// A loop that only EXIT leaves.
    fn endless_loop(&mut self) -> Option<()> {
        let leaves = self.leaves?;
        self.condition("if");
        let (test, step) = self.counter();
        self.say(format!("begin {test} 0= if"), 0, 0);
        self.exit(leaves);
        self.say("then", 0, 0);
        self.round();
        self.say(format!("{step} again then"), 1, 0)
    }

    fn leave(&mut self) -> Option<()> {
        let &Held::Loop(depth) = self.held.last()? else { return None };
        (depth >= self.floor).then_some(())?;
        self.condition("if");
        let before = self.depth;
        self.fit(depth);
        self.depth = before;
        self.say("leave then", 0, 0)
    }

    /// Pushes a number of cells that only the run decides, and takes them off again.
    fn varying_depth(&mut self) -> Option<()> {
        self.value();
        self.masked(&[1, 3]);
        let (start, end) = self.one_of(&[
            ("dup >r 0 ?do dup i +", "loop r> 0 ?do - loop"),
            ("dup >r if dup 1+", "then r> if xor then"),
            ("dup >r begin dup while over 3 + swap 1-", "repeat drop r> begin ?dup while >r + r> 1- repeat"),
        ]);
        self.say(format!("{start} {end}"), 2, 1)
    }
}
