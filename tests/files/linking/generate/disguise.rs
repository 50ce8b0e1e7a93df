//! Ways to hide a cell at build time and get it back at run time. Each takes a phrase for the one,
//! writes definitions, and gives a phrase for the other. They nest, and so make chains.

use super::{Place, Secret, Writer};

/// What is done at build time, and what undoes it at run time.
const MASKS: [(&str, &str); 7] = [
    ("invert", "invert"),
    ("negate", "negate"),
    ("1-", "1+"),
    ("$8000 xor", "$8000 +"),
    ("3 *", "43691 *"),
    ("dup 8 lshift swap 8 rshift or", "dup 8 lshift swap 8 rshift or"),
    ("dup 2* swap 0< -", "dup 1 rshift swap 15 lshift or"),
];

/// Ways to take the low and the high byte.
const SPLITS: [(&str, &str); 4] = [
    ("255 and", "8 rshift"),
    ("0 256 um/mod drop", "0 256 um/mod nip"),
    ("low-by-memory", "high-by-memory"),
    ("8 lshift 8 rshift", "256 um* nip"),
];

/// Ways from a low and a high byte to their cell.
const JOINS: [&str; 3] = ["256 * +", "8 lshift or", "256 um* drop xor"];

/// Phrases that take a cell apart and put it together again. The first does so by branches alone. Kiln
/// cannot tell what then comes out from a difference, and so keeps all that lies between two such things.
const DETOURS: [&str; 8] = [
    "by-bits",
    "by-decimal",
    "by-hex",
    "256 /mod 256 * +",
    "dup 255 and swap 8 rshift 256 * +",
    "dup low-by-memory swap high-by-memory 8 lshift or",
    "7 um* 7 um/mod nip",
    "dup $0ff0 and swap $f00f and or",
];

impl Writer {
    pub(super) fn hide(&mut self, secret: &Secret) -> String {
        let steps = self.one_of(&[0, 1, 1, 1, 2, 2, 3, 4]);
        self.disguise(secret, steps)
    }

    fn disguise(&mut self, secret: &Secret, steps: u32) -> String {
        let Some(steps) = steps.checked_sub(1) else { return self.store(secret) };
        let (there, back) = match self.rng.u8(..16) {
            0..3 => {
                let bias = self.bias();
                let (there, back) = self.one_of(&[('+', '-'), ('-', '+')]);
                (format!("{bias} {there}"), format!("{bias} {back}"))
            }
            3 => {
                let mask = format!("{} xor", self.rng.u16(..));
                (mask.clone(), mask)
            }
            4 | 5 => {
                let (there, back) = self.one_of(&MASKS);
                (there.into(), back.into())
            }
            6 | 7 => {
                let detour = self.one_of(&DETOURS[usize::from(!self.rules.far_differences)..]);
                return self.disguise(&secret.then(detour), steps);
            }
            8..11 => return self.split(secret, steps),
            11 | 12 => return self.relative(secret, steps),
            _ => return self.in_table(secret, steps),
        };
        format!("{} {back}", self.disguise(&secret.then(there), steps))
    }

    fn bias(&mut self) -> u16 {
        let most = self.one_of(&[2, 16, 300, 5000, u16::MAX]);
        if self.one_in(6) { 256 * self.rng.u16(1..256) } else { self.rng.u16(1..=most) }
    }

    fn split(&mut self, secret: &Secret, steps: u32) -> String {
        if self.one_in(5) {
            // The quotient may be negative, so each part needs a cell.
            let divisor = self.one_of(&[256, 256, 10, 1000]);
            let parts = ["drop", "nip"].map(|keep| secret.then(format!("{divisor} /mod {keep}")));
            let [remainder, quotient] = parts.map(|part| self.disguise(&part, steps / 2));
            return format!("{remainder} {quotient} {divisor} * +");
        }
        let parts = [self.one_of(&SPLITS).0, self.one_of(&SPLITS).1].map(|part| secret.then(part));
        let [low, high] = parts.map(|byte| self.hide_byte(&byte, steps / 2));
        format!("{low} {high} {}", self.one_of(&JOINS))
    }

    fn hide_byte(&mut self, byte: &Secret, steps: u32) -> String {
        let phrase = &byte.phrase;
        match self.rng.u8(..4) {
            0 => self.disguise(byte, steps),
            1 => self.define(format!("code NAME  dex, {phrase} lda,# lsb sta,x  0 lda,# msb sta,x ;code")),
            _ => {
                let place = self.memory();
                let table = self.define_in(place, format!("create NAME {phrase} c,"));
                format!("{} c@", self.disguise(&Secret::new(table, place), steps))
            }
        }
    }

    fn relative(&mut self, secret: &Secret, steps: u32) -> String {
        let place = match secret.place {
            _ if self.rules.far_differences => self.memory(),
            Place::Apart => return self.disguise(secret, steps),
            near => near,
        };
        if self.one_in(3) {
            let cell = self.define_in(place, format!("create NAME {} here - ,", secret.phrase));
            return format!("{} dup @ +", self.disguise(&Secret::new(cell, place), steps));
        }
        let anchor = if place == Place::Rom && self.rng.bool() {
            format!("' {}", self.define(": NAME 1+ ;"))
        } else {
            self.define_in(place, "create NAME 0 c,")
        };
        let (there, back) = self.one_of(&[("-", "+"), ("-", "+"), ("swap -", "swap -"), ("xor", "xor")]);
        let offset = self.disguise(&secret.then(format!("{anchor} {there}")), steps / 2);
        format!("{offset} {} {back}", self.disguise(&Secret::new(anchor, place), steps / 2))
    }

    /// Puts the cell in memory, and hides the address of that.
    fn in_table(&mut self, secret: &Secret, steps: u32) -> String {
        let (phrase, place, gap) = (&secret.phrase, self.memory(), self.rng.u8(..4));
        let (cell, fetch) = match self.rng.u8(..8) {
            0 if !self.is_dead => {
                let block = self.define(format!("2 allocate throw constant NAME  {phrase} NAME !"));
                (Secret::new(block, Place::Apart), "@")
            }
            1 => (Secret::new(self.define(format!("variable NAME  {phrase} NAME !")), Place::Ram), "@"),
            2 => (
                Secret::new(self.define_in(place, format!("create NAME {phrase} digits,")), place),
                "digits@",
            ),
            3 | 4 => {
                (Secret::new(self.define_in(place, format!("here {phrase} , constant NAME")), place), "@")
            }
            _ => {
                let table = self.define_in(place, format!("create NAME {gap} allot {phrase} ,"));
                (Secret::new(format!("{table} {gap} +"), place), "@")
            }
        };
        if fetch == "@" && self.one_in(3) {
            return self.fetch_in_code(&cell);
        }
        format!("{} {fetch}", self.disguise(&cell, steps))
    }

    /// A word in machine code that fetches a cell, with an operand that lies below it.
    pub(super) fn fetch_in_code(&mut self, cell: &Secret) -> String {
        let bias = self.rng.u8(..255);
        let load = format!("{} {bias} - lda,y", cell.phrase);
        self.define(format!("code NAME  dex, {bias} ldy,#  {load} lsb sta,x  iny,\n  {load} msb sta,x ;code"))
    }

    /// The end of a chain: something that run time uses by its name.
    fn store(&mut self, secret: &Secret) -> String {
        let (phrase, place) = (&secret.phrase, self.memory());
        match self.rng.u8(..13) {
            0..3 => self.define(format!("{phrase} constant NAME")),
            3 => self.define(format!("{phrase} value NAME")),
            4 => self.define(format!("0 value NAME  {phrase} to NAME")),
            5 => self.define(format!("variable NAME  {phrase} NAME !")) + " @",
            6 => self.define(format!("{phrase} 7 2constant NAME")) + " drop",
            7 => self.define_in(place, format!("{phrase} keeper NAME")),
            8 => self.define_in(place, format!("create NAME {phrase} ,")) + " @",
            9 => self.define(format!(": NAME  [ {phrase} ] literal ;")),
            10 => self.define(format!(
                "code NAME  dex, {phrase} 255 and lda,# lsb sta,x\n  {phrase} 8 rshift lda,# msb sta,x ;code"
            )),
            _ => format!("[ {phrase} ] literal"),
        }
    }

    /// A phrase that gives the token of a word with a header.
    pub(super) fn look_up(&mut self, name: &str) -> String {
        match self.rng.u8(..8) {
            0 => format!("bl word {name} find drop"),
            1 => format!("s\" {name}\" find-name name>interpret"),
            2 => format!("s\" {name}\" forth-wordlist search-wordlist drop"),
            3 => format!("s\" ' {name}\" evaluate"),
            _ => format!("' {name}"),
        }
    }
}
