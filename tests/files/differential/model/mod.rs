//! The model: a small Forth in Rust that says what a program must print and leave in memory.
//!
//! It refuses a program that is ill formed, meets an ambiguous condition, or runs too long or too
//! deep. What the standard leaves open, such as a token's value, is noise: each program runs twice,
//! with different noise, and is refused unless both runs agree.

mod compile;
mod machine;
mod memory;
mod words;

use machine::Machine;

use super::program::{Line, Program, text};

const PRELUDE: &str = include_str!("../prelude.fs");
const LIBRARY: &str = include_str!("../library.fs");
/// In a stripped image, only this table has an address that the model knows.
const PLACED: &str = "data-start place-at create world 1246 allot";
const UNPLACED: &str =
    concat!("defer hook  0 value v  0 value u\n", include_str!("../world.fs"), include_str!("../library.fs"));

/// The steps that one line may take.
const FUEL: u32 = 12_000;
const PRELUDE_FUEL: u32 = 30_000;

/// The standard words that are shorter in Forth.
const DEFINED: &str = ": -rot rot rot ;  : 2over 3 pick 3 pick ;  : bounds over + swap ;  : char+ 1+ ;
    : 2@ dup cell+ @ swap @ ;  : 2! tuck ! cell+ ! ;  : +! dup @ rot + swap ! ;  : count dup 1+ swap c@ ;
    : , here 2 allot ! ;  : true -1 ;  : false 0 ;  : c, here 1 allot c! ;  : erase 0 fill ;
    : 2variable create 0 , 0 , ;  : /string tuck - >r + r> ;  : defer! swap (defer!) ;
    : +field create over , + does> @ + ;  : field: 2 +field ;  : cfield: 1 +field ;
    : allocate (allocate) 0 ;  : resize (resize) 0 ;  : place-at drop ;  : >rom ;  : >ram ;";

/// What one call must print, and what the prelude's data must then be.
#[derive(PartialEq)]
pub struct Expected {
    pub output: String,
    pub data: Vec<u8>,
}

#[derive(Clone)]
pub struct Model {
    pub data_start: u16,
    prelude: [&'static str; 2],
    machines: [Machine; 2],
}

impl Model {
    /// The model when it has read the prelude.
    pub fn new(data_start: u16) -> Self {
        Self::with_prelude(data_start, PRELUDE, LIBRARY)
    }

    /// The same for a stripped image, where each program starts with `fresh`.
    pub fn stripped(data_start: u16) -> Self {
        Self::with_prelude(data_start, PLACED, UNPLACED).freshened()
    }

    /// The same with another prelude. The data of its first part lies together, at `data_start`.
    pub fn with_prelude(data_start: u16, shared: &'static str, rest: &'static str) -> Self {
        let first = format!("{DEFINED} {data_start} constant data-start\n{shared}");
        // Where a program's own data lies depends on the programs before it.
        let machines = [(0x1234, 0x8000), (0xedc9, 0xc123)].map(|(noise, base)| {
            let mut machine = Machine::new(data_start, noise);
            assert!(machine.interpret(&first, PRELUDE_FUEL).is_ok(), "the model cannot read {shared}");
            machine.memory.end_shared_data(base);
            assert!(machine.interpret(rest, FUEL).is_ok(), "the model cannot read {rest}");
            machine
        });
        Self { data_start, prelude: [shared, rest], machines }
    }

    /// The model when it has run `fresh`, of world.fs.
    pub fn freshened(mut self) -> Self {
        assert!(self.machines.iter_mut().all(|machine| machine.interpret("fresh", PRELUDE_FUEL).is_ok()));
        self
    }

    pub fn prelude(&self) -> String {
        format!("{} constant data-start\n{}", self.data_start, self.prelude.join("\n"))
    }

    pub fn define(&mut self, line: &Line) -> Option<()> {
        let text = text(line, 0);
        self.machines.iter_mut().try_for_each(|machine| machine.interpret(&text, FUEL).ok())
    }

    /// After `None`, the model is of no further use.
    pub fn call(&mut self, line: &Line) -> Option<Expected> {
        self.define(line)?;
        let [one, other] = self.machines.each_mut().map(|machine| Expected {
            output: std::mem::take(&mut machine.output),
            data: machine.memory.shared().into(),
        });
        (one == other).then_some(one)
    }

    pub fn results(&self, program: &Program) -> Option<Vec<Expected>> {
        let mut model = self.clone();
        program.definitions.iter().try_for_each(|line| model.define(line))?;
        program.calls.iter().map(|line| model.call(line)).collect()
    }
}
