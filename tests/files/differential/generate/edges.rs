//! Phrases aimed at mistakes of one: values that reach both ends of a known range, and memory
//! accesses that overlap by a byte.

use super::{Held, Writer};

const STARTS: [i32; 12] = [0, 0, 0, 1, -1, -128, -255, -256, 128, 256, 0x7fff, -0x8000];
const SPANS: [i32; 12] = [1, 1, 2, 3, 127, 128, 254, 255, 256, 257, 0x7fff, 0x8000];

/// Ways to reach the first few of `bytes`, where `p` points to begin with.
const NEIGHBOURS: &[&str] = &[
    "bytes",
    "bytes",
    "bytes 1+",
    "bytes 1+",
    "bytes 2 +",
    "u 1 and bytes +",
    "v 1 and 1 xor bytes +",
    "small c@ bytes +",
    "small c@ bytes + 1+",
    "p @",
    "p @ 1+",
];

impl Writer {
    /// Pushes a value that is often at one end of its range, and gives those ends.
    fn ranged_from(&mut self, low: i32) -> (i32, i32) {
        let span = self.one_of(&SPANS);
        let low = if self.one_in(4) { low - span } else { low };
        let [first, last] = [low, low + span].map(|end| end as i16);
        self.value();
        let text = match self.rng.u8(..3) {
            0 if first < last => format!("{first} max {last} min"),
            1 => format!("1 and if {first} else {last} then"),
            _ => format!("2 and 0= {span} and {first} +"),
        };
        self.say(text, 1, 1);
        (low, low + span)
    }

    fn ranged_ends(&mut self) -> (i32, i32) {
        let low = self.one_of(&STARTS) + self.one_of(&[0, 0, 0, 1, -1]);
        self.ranged_from(low)
    }

    pub fn ranged(&mut self) -> Option<()> {
        self.ranged_ends();
        Some(())
    }

    /// Pushes two values whose ranges nearly touch, or lie about a byte or half a cell apart.
    fn ranged_pair(&mut self) {
        let (low, high) = self.ranged_ends();
        let gap = self.one_of(&[0, 0, 0, 255, 256, -256, 0x8000]) + self.rng.i32(-1..=1);
        let start = self.one_of(&[low, high]) + gap;
        if self.one_in(2) {
            self.say((start as i16).to_string(), 0, 1);
        } else {
            self.ranged_from(start);
        }
        self.say_one_of(&["", "", "swap"], 0, 0);
    }

    pub fn close_call(&mut self) -> Option<()> {
        self.ranged_pair();
        let test = self.one_of(&["=", "<", ">", "u<", "u>"]);
        let text = match self.rng.u8(..5) {
            0 | 1 => test.into(),
            2 => format!("2dup {test} if swap - else - then"),
            3 => format!("2dup {test} if - 8 rshift else swap - 2/ then"),
            _ => {
                self.one_of(&["+", "-", "+ 1+ 1+", "- 2*", "*", "um* +", "and", "xor", "1 or /mod +"]).into()
            }
        };
        self.say(text, 2, 1)
    }

    /// A loop of any bounds and step, which is left after a few rounds if it has not ended.
    pub fn loop_cut_short(&mut self) -> Option<()> {
        if self.one_in(3) {
            self.literal();
            self.literal();
        } else if self.one_in(4) {
            // MIN bounds only one end: a limit below zero makes a long loop.
            self.value();
            self.say_one_of(&["100 min 0", "3 min 0", "255 min 0", "256 min 1", "5 min -2"], 1, 2);
        } else {
            self.ranged_pair();
        }
        self.say_one_of(&["do", "do", "?do"], 2, 0);
        self.say_one_of(&["i a +!", "i 8 rshift a +!", "i 0< a +!", "i 256 u< a +!", ""], 0, 0);
        if self.one_in(2) {
            self.holding(&[Held::Loop(self.depth)], Self::block);
        }
        self.say("ticket 7 and 0= if leave then", 0, 0);
        let step = self.one_of(&[1, 1, 1, 1, -1, -1, 2, -2, 128, 255, 256, 16384, 32767, -32768]);
        self.say(format!("{step} +loop"), 0, 0)
    }

    /// Loads and stores that may overlap, with what was loaded kept until the end.
    pub fn overlaps(&mut self) -> Option<()> {
        let places = [(); 3].map(|()| self.one_of(NEIGHBOURS));
        let depth = self.depth;
        for _ in 0..self.rng.u8(3..8) {
            let place = self.one_of(&places);
            let access = self.one_of(&["c@", "c@", "@", "c!", "c!", "!", "+!"]);
            let stores = access.ends_with('!');
            match self.rng.u8(..4) {
                _ if !stores => None,
                0 if self.depth > depth => None,
                1 if self.depth > 0 => self.say_one_of(&["dup", "dup 1+"], 0, 1),
                _ => self.literal(),
            };
            self.say(format!("{place} {access}"), stores.into(), (!stores).into());
        }
        self.fit(depth + 1)
    }
}
