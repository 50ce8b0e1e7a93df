//! Phrases that push one cell and change nothing under it.

use super::{Held, Rule, Writer};

/// The depth beyond which expressions stay simple.
const CROWDED: usize = 12;

const LEAVES: &[Rule] = &[
    (2, Writer::literal),
    (10, |w| {
        let open = w.depth - w.hidden;
        let reach = if w.one_in(2) { open } else { open.min(3) };
        match w.rng.choice(0..reach)? {
            0 => w.say("dup", 0, 1),
            1 => w.say("over", 0, 1),
            depth => w.say(format!("{depth} pick"), 0, 1),
        }
    }),
    (12, |w| match w.held[..] {
        [.., Held::Loop(_), Held::Loop(_)] => w.say_one_of(&["i", "j"], 0, 1),
        [.., Held::Loop(_)] => w.say("i", 0, 1),
        [.., Held::Cell, Held::Cell] => w.say_one_of(&["r@", "2r@ drop"], 0, 1),
        [.., Held::Cell] => w.say("r@", 0, 1),
        [] => None,
    }),
    (10, |w| w.rng.choice(0..w.locals).and_then(|local| w.say(format!("l{local}"), 0, 1))),
    (3, |w| w.say_one_of(&["a @", "b @", "v", "u", "small @", "a c@", "b 1+ c@", "p @ @", "p @ c@"], 0, 1)),
    (16, Writer::own_leaf),
    (1, |w| w.say_one_of(&["ticket", "ticket", "depth", "true", "false"], 0, 1)),
];

const COMPOUNDS: &[Rule] = &[
    (6, |w| w.values(2).and_then(|()| w.say_one_of(OPERATORS, 2, 1))),
    (8, |w| {
        w.value();
        w.literal();
        w.say_one_of(OPERATORS, 2, 1)
    }),
    (3, |w| w.value().and_then(|()| w.say_one_of(UNARY, 1, 1))),
    (8, Writer::narrow),
    (12, Writer::own_read),
    (4, Writer::idiom),
    (5, Writer::ranged),
    (5, Writer::close_call),
    (3, Writer::flag),
    (4, |w| {
        w.value();
        if w.one_in(4) {
            w.masked(&[3, 7, 15, 31, 0x10f])
        } else {
            w.literal_in(0..18)
        };
        w.say_one_of(&["lshift", "rshift"], 2, 1)
    }),
    (2, |w| w.value().and_then(|()| w.literal_in(-4..42)).and_then(|()| w.say("*", 2, 1))),
    (1, |w| w.value().and_then(|()| w.literal_in(i16::MIN..i16::MAX)).and_then(|()| w.say("*", 2, 1))),
    (1, |w| {
        w.narrow();
        w.value();
        let divisor = 1 << w.rng.u8(7..15);
        w.say(divisor.to_string(), 0, 1);
        w.say_one_of(&["*/", "*/mod xor", ">r m* r> sm/rem +", ">r um* r> um/mod xor"], 3, 1)
    }),
    (3, |w| {
        w.value();
        w.divisor();
        w.say_one_of(&["/", "mod", "/mod +", "/mod xor", "0 swap um/mod -"], 2, 1)
    }),
    (4, |w| w.address().and_then(|()| w.say("c@", 1, 1))),
    (3, |w| w.address().and_then(|()| w.say("@", 1, 1))),
    (2, |w| {
        w.flag();
        w.say("if", 1, 0);
        w.value();
        w.say("else", 1, 0);
        w.value();
        w.say("then", 0, 0)
    }),
    (4, |w| w.double().and_then(|()| w.say_one_of(&["drop", "nip", "xor", "-", "d0=", "d0<"], 2, 1))),
    (1, |w| {
        w.narrow();
        w.value();
        w.divisor();
        w.say_one_of(&["*/", "*/mod xor", ">r m* r> sm/rem +", ">r um* r> um/mod xor"], 3, 1)
    }),
    (4, |w| {
        let callee =
            w.rng.choice(&w.callees).filter(|callee| callee.leaves == 1 && !callee.optional)?.clone();
        w.values(callee.takes);
        w.call(&callee)
    }),
];

const OPERATORS: &[&str] = &["+", "+", "+", "-", "-", "swap -", "and", "or", "xor", "*", "min", "max"];
const UNARY: &[&str] =
    &["1+", "1-", "2*", "2/", "2/ 2/", "negate", "invert", "abs", "cells", "cell+", "dup +", "dup *"];
const COMPARISONS: &[&str] = &["=", "<>", "<", ">", "u<", "u>"];

const FLAGS: &[Rule] = &[
    (6, |w| {
        if w.one_in(3) {
            w.narrow()
        } else {
            w.value()
        };
        w.literal();
        w.say_one_of(COMPARISONS, 2, 1)
    }),
    (4, |w| w.values(2).and_then(|()| w.say_one_of(COMPARISONS, 2, 1))),
    (1, |w| w.narrow().and_then(|()| w.narrow()).and_then(|()| w.say_one_of(COMPARISONS, 2, 1))),
    (3, |w| w.value().and_then(|()| w.say_one_of(&["0=", "0<", "0>", "0<>"], 1, 1))),
    (2, |w| w.masked(&[1, 2, 4, 0x80, 0x100, 0x8000, 0x8001]).and_then(|()| w.say_one_of(&["", "0="], 1, 1))),
    (1, |w| {
        w.value();
        w.literal();
        if w.one_in(3) {
            w.value()
        } else {
            w.literal()
        };
        w.say("within", 3, 1)
    }),
    (3, |w| {
        w.room()?;
        w.flag();
        if w.one_in(5) {
            w.value()
        } else {
            w.flag()
        };
        w.say_one_of(&["and", "or", "and", "or", "xor", "=", "swap and"], 2, 1)
    }),
    (1, |w| w.room().and_then(|()| w.flag()).and_then(|()| w.say_one_of(&["invert", "0=", "0<"], 1, 1))),
    (2, Writer::compare_doubles),
];

/// Each leaves room for a cell at the address.
const ADDRESSES: &[Rule] = &[
    (4, |w| {
        w.masked(&[3, 15, 63, 127, 255, 255, 511, 0x1fe, 0x10f]);
        w.say_one_of(&["bytes +", "bytes swap +", "bytes + 1+", "7 + bytes +", "table swap -", "p @ +"], 1, 1)
    }),
    (3, |w| {
        w.masked(&[7, 63, 127, 255])
            .and_then(|()| w.say_one_of(&["cells table +", "3 * bytes +", "1+ cells table +"], 1, 1))
    }),
    (3, |w| w.narrow().and_then(|()| w.say_one_of(&["table +", "bytes + 300 +", "table swap -"], 1, 1))),
    (2, |w| w.masked(&[15]).and_then(|()| w.say("slot", 1, 1))),
    (2, |w| w.say_one_of(&["p @", "p @ 1+", "p @ cell+", "p @ 254 +", "p @ 255 +", "small @ p @ +"], 0, 1)),
    (2, |w| w.say_one_of(&["small @ bytes +", "small @ cells table +", "small c@ bytes +"], 0, 1)),
    (3, |w| w.say_one_of(&["a", "b", "a 1+", "pair", "bytes", "bytes 1+", "table", "3 slot"], 0, 1)),
    (1, |w| {
        w.masked(&[7, 15]);
        w.say("20 *", 1, 1);
        w.masked(&[15, 255]);
        w.say("+ bytes +", 2, 1)
    }),
];

impl Writer {
    /// `Some` if a phrase here may have parts.
    pub fn room(&self) -> Option<()> {
        (self.nesting < 4 && self.depth < CROWDED).then_some(())
    }

    pub fn nested(&mut self, rules: &[Rule]) -> Option<()> {
        self.nesting += 1;
        self.choose(rules);
        self.nesting -= 1;
        Some(())
    }

    pub fn value(&mut self) -> Option<()> {
        let compound = self.room().is_some() && self.rng.u32(..5) > self.nesting + 1;
        self.nested(if compound { COMPOUNDS } else { LEAVES })
    }

    pub fn values(&mut self, count: usize) -> Option<()> {
        (0..count).try_for_each(|_| self.value())
    }

    pub fn flag(&mut self) -> Option<()> {
        self.nested(FLAGS)
    }

    pub fn address(&mut self) -> Option<()> {
        self.nested(ADDRESSES)
    }

    pub fn literal(&mut self) -> Option<()> {
        let number = self.number();
        self.say(number.to_string(), 0, 1)
    }

    pub fn literal_in(&mut self, range: std::ops::Range<i16>) -> Option<()> {
        let number = self.rng.i16(range);
        self.say(number.to_string(), 0, 1)
    }

    pub fn masked(&mut self, masks: &[u16]) -> Option<()> {
        self.value();
        let mask = self.one_of(masks);
        self.say(format!("{mask} and"), 1, 1)
    }

    /// A value from -300 to 300 whose range can be worked out.
    pub fn narrow(&mut self) -> Option<()> {
        const LIMITS: &[&str] = &[
            "255 and",
            "255 and",
            "127 and",
            "15 and",
            "3 and",
            "1 and",
            "240 and",
            "8 rshift",
            "9 rshift",
            "12 rshift",
            "10 mod",
            "256 mod",
            "257 mod",
            "256 /",
            "0 max 255 min",
            "-128 max 127 min",
            "-5 max 5 min",
            "0<",
            "15 and 8 -",
            "255 and 1+",
            "255 and 1-",
            "255 and negate",
            "-256 or",
            "127 and 2*",
            "127 and 128 +",
            "1 and 8 lshift",
        ];
        self.value();
        self.say_one_of(LIMITS, 1, 1)
    }

    /// A value that is seldom zero.
    pub fn divisor(&mut self) -> Option<()> {
        match self.rng.u8(..12) {
            0 => self.value(),
            1..3 => self.value().and_then(|()| self.say("1 or", 1, 1)),
            3..5 => self.masked(&[7, 255, 0x3fff]).and_then(|()| self.say("1+", 1, 1)),
            5..8 => self.say_one_of(
                &["1", "2", "4", "16", "128", "256", "512", "16384", "-32768", "-1", "-2"],
                0,
                1,
            ),
            8..11 => {
                self.say_one_of(&["3", "5", "7", "10", "100", "127", "129", "255", "257", "1000", "-7"], 0, 1)
            }
            _ => self.literal(),
        }
    }
}
