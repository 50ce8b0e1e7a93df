//! Phrases that push a double, and comparisons of doubles.

use super::{Rule, Writer};

const DOUBLES: &[Rule] = &[
    (3, |w| w.values(2).and_then(|()| w.say_one_of(&["", "um*", "m*"], 2, 2))),
    (2, |w| w.value().and_then(|()| w.say_one_of(&["s>d", "0", "256 um*", "10 m*"], 1, 2))),
    (1, |w| w.say("pair 2@", 0, 2)),
    (3, |w| {
        w.room()?;
        w.double();
        w.double();
        w.say_one_of(&["d+", "d+", "d-", "d-", "dmax", "dmin"], 4, 2)
    }),
    (2, |w| {
        w.room()
            .and_then(|()| w.double())
            .and_then(|()| w.say_one_of(&["dnegate", "dabs", "d2*", "d2/"], 2, 2))
    }),
    (1, |w| w.room().and_then(|()| w.double()).and_then(|()| w.value()).and_then(|()| w.say("m+", 3, 2))),
    (1, |w| {
        w.room()?;
        w.double();
        w.divisor();
        w.say_one_of(&["ud/mod rot drop", "nip 0 swap um/mod", "nip >r s>d r> fm/mod"], 3, 2)
    }),
    (2, Writer::double_literal),
    (1, |w| w.masked(&[7, 255]).and_then(|()| w.say_one_of(&["bytes + 2@", "2* cells bytes + 2@"], 1, 2))),
    (3, |w| {
        w.inner_double()?;
        w.double_literal();
        w.say_one_of(&["d+", "d-", "2swap d-", "rot xor >r xor r>", "rot and >r and r>", PRODUCT], 4, 2)
    }),
    (1, |w| {
        w.inner_double()?;
        w.double();
        w.say_one_of(&["rot xor >r xor r>", "rot or >r or r>", PRODUCT], 4, 2)
    }),
    (2, |w| {
        w.inner_double()?;
        let changes = [
            "2dup d+",
            "d2* d2* d2*",
            "d2/ d2/",
            "swap",
            "2dup d2* d2* d+",
            "5 0 do d2* loop",
            "dup 0< if d2* swap 7607 xor swap 1217 xor else d2* then",
            "2dup pair 2! d2* pair 2@ d-",
        ];
        w.say_one_of(&changes, 2, 2)
    }),
    (4, Writer::shift_double),
    (2, |w| {
        w.inner_double()?;
        w.divisor();
        let scalings =
            ["tuck * >r um* r> +", ">r 0 r@ um/mod r> swap >r um/mod nip r>", "m+", "0 d+", "s>d d-"];
        w.say_one_of(&scalings, 3, 2)
    }),
    (2, |w| {
        // The divisor is large enough for the quotient to fit in a cell.
        w.inner_double()?;
        w.say("255 and 128 -", 1, 1);
        if w.one_in(3) {
            w.value().and_then(|()| w.say_one_of(&["32767 and 512 or", "32767 and 512 or negate"], 1, 1))
        } else {
            w.say_one_of(&["512", "1024", "16384", "-1024", "1000", "10000", "-300", "32767", "-32768"], 0, 1)
        };
        w.say_one_of(&["sm/rem", "fm/mod", "swap 127 and swap um/mod"], 3, 2)
    }),
];

/// The low 32 bits of the product of two doubles.
const PRODUCT: &str = "3 pick * >r tuck * >r um* r> + r> +";

/// Shifts and rotations of a double by N bits. M is 16 less N.
const SHIFTS: [&str; 4] = [
    "N lshift over M rshift or swap N lshift swap",
    "swap N rshift over M lshift or swap N rshift",
    "over N lshift over M rshift or -rot N lshift swap M rshift or",
    "over N rshift over M lshift or -rot N rshift swap M lshift or",
];

impl Writer {
    pub fn double(&mut self) -> Option<()> {
        self.nested(DOUBLES)
    }

    fn inner_double(&mut self) -> Option<()> {
        self.room().and_then(|()| self.double())
    }

    fn double_literal(&mut self) -> Option<()> {
        let (low, high) = (self.number(), self.number());
        let wide = i32::from(high) << 16 | i32::from(low.cast_unsigned());
        let number = self.one_of(&[wide, wide, low.into(), low.cast_unsigned().into()]);
        self.say(format!("{number}."), 0, 2)
    }

    fn shift_double(&mut self) -> Option<()> {
        self.inner_double()?;
        let shift = self.one_of(&SHIFTS);
        if self.one_in(3) {
            self.masked(&[7, 15]);
            return self.say(
                format!(">r {} r> drop", shift.replace('N', "r@").replace('M', "16 r@ -")),
                3,
                2,
            );
        }
        let count = self.rng.u8(..=16);
        // Some only look like a shift of a double.
        let rest = 16 - count + u8::from(self.one_in(8));
        self.say(shift.replace('N', &count.to_string()).replace('M', &rest.to_string()), 2, 2)
    }

    /// The second is often a constant, or differs from the first in only one of its cells.
    pub fn compare_doubles(&mut self) -> Option<()> {
        self.inner_double()?;
        match self.rng.u8(..4) {
            0 => self.double_literal(),
            1 => {
                self.say("2dup", 0, 2);
                self.value();
                self.say_one_of(&["3 and 1- m+", "1 and +", "32768 and rot xor swap", "256 and xor"], 3, 2)
            }
            _ => self.double(),
        };
        self.say_one_of(&["d<", "d=", "du<", "2swap d<", "d- d0=", "d- d0<"], 4, 1)
    }
}
