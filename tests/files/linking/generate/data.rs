//! Items whose hidden address is that of data.

use super::{Place, Probe, Secret, Writer};

/// What `noise,` and `scatter` write.
fn noise(mut seed: u16, size: usize) -> Vec<u8> {
    let next = |_| {
        seed = seed.wrapping_mul(25173).wrapping_add(13849);
        seed.to_be_bytes()[0]
    };
    (0..size).map(next).collect()
}

/// What `.digest` prints.
fn digest(bytes: &[u8]) -> u16 {
    bytes.iter().fold(0, |sum: u16, &byte| sum.wrapping_mul(31).wrapping_add(byte.into()))
}

impl Writer {
    /// At least two bytes, and a phrase that lays them down.
    fn contents(&mut self) -> (Vec<u8>, String) {
        if self.is_dead {
            let text = self.text();
            return (text.clone().into(), format!("s\" {text}\" text,"));
        }
        if self.one_in(3) {
            let (seed, size) = (self.rng.u16(..), self.rng.usize(2..48));
            return (noise(seed, size), format!("{seed} {size} noise,"));
        }
        let cells: Vec<u16> = (0..self.rng.u8(1..5)).map(|_| crate::model::cell(&mut self.rng)).collect();
        let phrases: Vec<String> = cells.iter().map(|cell| format!("{cell} ,")).collect();
        (cells.iter().flat_map(|cell| cell.to_le_bytes()).collect(), phrases.join(" "))
    }

    /// The address of a word's data, by its name or by its token.
    fn body_of(&mut self, name: String, place: Place) -> Secret {
        let phrase = match self.rng.u8(..6) {
            0 => self.look_up(&name) + " >body",
            1 => self.look_up(&name) + " execute",
            _ => name,
        };
        Secret::new(phrase, place)
    }

    /// Lays down data, with a name or without, and gives its address.
    fn lay(&mut self, place: Place, phrase: &str) -> Secret {
        match self.rng.u8(..6) {
            0 | 1 => Secret::new(self.define_in(place, format!("here {phrase} constant NAME")), place),
            2 => Secret::new(format!("0 {}", self.define_in(place, format!("array NAME {phrase}"))), place),
            _ => {
                let name = self.define_in(place, format!("create NAME {phrase}"));
                self.body_of(name, place)
            }
        }
    }

    /// Reads all the bytes, through the address of any one of them.
    fn read(&mut self, start: &Secret, bytes: &[u8]) -> Probe {
        let (size, offset) = (bytes.len(), self.rng.usize(..bytes.len() - 1));
        let inside = start.then(format!("{offset} +"));
        let address = match self.rng.u8(..8) {
            0 => {
                let cell = u16::from_le_bytes([bytes[offset], bytes[offset + 1]]);
                return Probe::new(self.fetch_in_code(&inside) + " u.", [cell]);
            }
            1 | 2 => format!("{} {offset} -", self.hide(&inside)),
            _ => self.hide(start),
        };
        Probe::new(format!("{address} {size} .digest"), [digest(bytes)])
    }

    pub(super) fn table(&mut self) -> Probe {
        let ((bytes, phrase), place) = (self.contents(), self.memory());
        let start = self.lay(place, &phrase);
        self.read(&start, &bytes)
    }

    /// Bytes enough that some look like the token of any word.
    pub(super) fn noise_table(&mut self) -> Probe {
        let ((mut bytes, head), place) = (self.contents(), self.memory());
        let (seed, size) = (self.rng.u16(..), self.rng.usize(500..2500));
        bytes.extend(noise(seed, size));
        self.program.noise += bytes.len();
        let start = self.lay(place, &format!("{head} {seed} {size} noise,"));
        self.read(&start, &bytes)
    }

    /// A variable or the like, which is read, changed and read again.
    pub(super) fn cell(&mut self) -> Probe {
        let (first, step) = (self.rng.u16(..), self.rng.u16(..));
        let cell = match self.rng.u8(..4) {
            0 => {
                let name = self.define(format!("{first} value NAME"));
                Secret::new(self.look_up(&name) + " >body", Place::Ram)
            }
            1 => {
                let name = self.define(format!("2variable NAME  {first} {step} NAME 2!"));
                self.body_of(name, Place::Ram).then("cell+")
            }
            2 => Secret::new(
                self.define(format!("2 allocate throw constant NAME  {first} NAME !")),
                Place::Apart,
            ),
            _ => {
                let name = self.define(format!("variable NAME  {first} NAME !"));
                self.body_of(name, Place::Ram)
            }
        };
        let (one, other) = (self.hide(&cell), self.hide(&cell));
        Probe::new(format!("{one} dup @ u. {step} swap +!  {other} @ u."), [first, first.wrapping_add(step)])
    }

    /// Room in RAM that is filled at run time, or by a store at build time.
    pub(super) fn buffer(&mut self) -> Probe {
        let size = self.rng.usize(2..if self.is_dead { 1500 } else { 300 });
        let boundary = self.one_of(&[1, 1, 4, 16, 256]);
        let room = size + boundary - 1;
        let mut start = match self.rng.u8(..4) {
            0 => Secret::new(self.define(format!("{room} allocate throw constant NAME")), Place::Apart),
            1 => self.lay(Place::Ram, &format!("{room} allot")),
            _ => Secret::new(self.define(format!("{room} buffer: NAME")), Place::Ram),
        };
        if self.is_dead && start.place == Place::Ram {
            self.program.dead_ram += room;
        }
        if boundary > 1 {
            start = start.then(format!("{} + -{boundary} and", boundary - 1));
        }
        let seed = self.rng.u16(..);
        if size < 100 && self.rng.bool() {
            self.say(format!("{} {seed} {size} scatter", start.phrase));
        } else {
            let address = self.hide(&start);
            self.fills.push(format!("{address} {seed} {size} scatter"));
        }
        let remainder = Probe::new(format!("{} {} and u.", self.hide(&start), boundary - 1), [0]);
        self.read(&start, &noise(seed, size)).and(remainder)
    }

    /// A table at the start of a page, which the high byte of its address is enough to find.
    pub(super) fn aligned_table(&mut self) -> Probe {
        let ((bytes, phrase), place) = (self.contents(), self.memory());
        let padding = self.one_of(&["here negate 255 and allot", "pad-page"]);
        // In ROM, the code of a created word comes before its data.
        let name = if place == Place::Ram && self.rng.bool() {
            self.define_in(place, format!("{padding} create NAME {phrase}"))
        } else {
            self.define_in(place, format!("{padding} here {phrase} constant NAME"))
        };
        *if place == Place::Ram { &mut self.program.ram_pages } else { &mut self.program.rom_pages } += 1;
        let start = Secret::new(name, place);
        let address =
            if self.rng.bool() { self.hide(&start) } else { self.hide(&start.then("8 rshift")) + " 256 *" };
        Probe::new(format!("{address} dup 255 and u. {} .digest", bytes.len()), [0, digest(&bytes)])
    }

    /// A table that is known by the address just after it.
    pub(super) fn table_from_its_end(&mut self) -> Probe {
        let ((bytes, phrase), place) = (self.contents(), self.memory());
        let end = self.define_in(place, format!("create NAME-start {phrase} here constant NAME"));
        self.define_in(place, "create NAME 0 c,");
        let (address, size) = (self.hide(&Secret::new(end, place)), bytes.len());
        Probe::new(format!("{address} {size} - {size} .digest"), [digest(&bytes)])
    }

    /// Three tables that are read as one, by the distance from the first to the last.
    pub(super) fn row_of_tables(&mut self) -> Probe {
        if !self.rules.unbroken_ram {
            return self.table();
        }
        let parts = [(); 3].map(|()| self.contents());
        let [first, _, last] =
            parts.each_ref().map(|(_, phrase)| self.define_in(Place::Ram, format!("create NAME {phrase}")));
        let size = Secret::new(format!("{last} {first} - {} +", parts[2].0.len()), Place::Ram);
        let phrase = format!("{} {} .digest", self.hide(&Secret::new(first, Place::Ram)), self.hide(&size));
        Probe::new(phrase, [digest(&parts.map(|(bytes, _)| bytes).concat())])
    }

    /// A string in a definition that runs only at build time.
    pub(super) fn string(&mut self) -> Probe {
        let text = self.text();
        let (quote, start) = self.one_of(&[("s", "drop"), ("s\\", "drop"), ("c", "1+")]);
        let name = self.define(format!(": NAME  {quote}\" {text}\" ;"));
        let address = self.hide(&Secret::new(format!("{name} {start}"), Place::Rom));
        Probe { phrase: format!("{address} {} type", text.len()), output: text }
    }

    /// A linked list through both memories, with dead things among its nodes.
    pub(super) fn list(&mut self) -> Probe {
        let (mut head, mut numbers) = (Secret::new("0", Place::Apart), Vec::new());
        for _ in 0..self.rng.u8(2..5) {
            if self.rng.bool() {
                self.perhaps_dead_item();
            }
            let (number, place) = (self.rng.u16(..), self.memory());
            let rest = if self.is_dead { self.contents().1 } else { String::new() };
            head = self.lay(place, &format!("{} , {number} , {rest}", head.phrase));
            numbers.insert(0, number);
        }
        Probe::new(self.hide(&head) + " .list", numbers)
    }
}
