//! The model's stacks, and its inner interpreter.

use std::rc::Rc;

use super::memory::Memory;
use crate::model::words::Word as Pure;

/// Well within the smallest board's stacks, in cells.
const MAX_DEPTH: usize = 28;
const MAX_RETURN_DEPTH: usize = 44;
/// The cells of return stack that CATCH takes.
const CATCH_CELLS: usize = 11;

pub enum Halt {
    Thrown(u16),
    /// The program is not one that has a single right result.
    Refused,
}

pub type Run<T = ()> = Result<T, Halt>;
pub type Action = fn(&mut Machine) -> Run;

#[derive(Clone)]
pub enum Op {
    Literal(u16),
    Double(u32),
    Call(usize),
    Pure(&'static Pure),
    Action(Action),
    Print(Rc<str>),
    To(usize),
    Jump(usize),
    JumpIfZero(usize),
    Of(usize),
    Do,
    SkipIfEmpty(usize),
    /// +LOOP, and where its body starts.
    Step(usize),
    Frame {
        given: usize,
        count: usize,
    },
    Local(usize),
    ToLocal(usize),
    Does,
    Exit,
}

#[derive(Clone)]
pub enum Word {
    Constant(u16),
    Value(u16),
    Deferred(Option<u16>),
    Colon(Rc<[Op]>),
    /// The data's address, and the defining word's code from its DOES> on.
    Child(u16, Rc<[Op]>, usize),
}

#[derive(Clone, Copy)]
pub enum Held {
    Cell(u16),
    Loop {
        index: u16,
        limit: u16,
    },
    /// What a word may not reach past: this many cells of return address, locals or CATCH frame.
    Fence(usize),
}

#[derive(Clone)]
pub struct Machine {
    pub words: Rc<Vec<(Rc<str>, Word)>>,
    /// What CREATE has made and the interpreter has yet to name.
    pub created: Option<Word>,
    pub stack: Vec<u16>,
    pub returns: Vec<Held>,
    pub memory: Memory,
    pub output: String,
    pub fuel: u32,
    noise: u16,
    /// The least depth since the innermost CATCH began.
    low_water: usize,
}

impl Machine {
    pub fn new(data_start: u16, noise: u16) -> Self {
        Self {
            words: Rc::default(),
            created: None,
            stack: Vec::new(),
            returns: Vec::new(),
            memory: Memory::new(data_start, noise as u8),
            output: String::new(),
            fuel: 0,
            noise,
            low_water: 0,
        }
    }

    pub fn byte(&mut self, address: u16) -> Run<&mut u8> {
        self.memory.byte(address)
    }

    pub fn fetch(&mut self, address: u16) -> Run<u16> {
        Ok(u16::from_le_bytes([*self.byte(address)?, *self.byte(address.wrapping_add(1))?]))
    }

    pub fn store(&mut self, address: u16, x: u16) -> Run {
        *self.byte(address)? = x as u8;
        *self.byte(address.wrapping_add(1))? = (x >> 8) as u8;
        Ok(())
    }

    /// Makes the data of a variable or a value, and gives its address.
    pub fn cell(&mut self, x: u16) -> Run<u16> {
        let address = self.memory.begin();
        self.memory.allot(2)?;
        self.store(address, x).map(|()| address)
    }

    pub fn push(&mut self, x: u16) -> Run {
        self.stack.push(x);
        if self.stack.len() > MAX_DEPTH { Err(Halt::Refused) } else { Ok(()) }
    }

    /// The top cells, deepest first.
    pub fn pop_many(&mut self, count: usize) -> Run<Vec<u16>> {
        let rest = self.stack.len().checked_sub(count).ok_or(Halt::Refused)?;
        self.low_water = self.low_water.min(rest);
        Ok(self.stack.split_off(rest))
    }

    pub fn pop(&mut self) -> Run<u16> {
        Ok(self.pop_many(1)?[0])
    }

    pub fn hold(&mut self, held: Held) -> Run {
        self.returns.push(held);
        let cells = self.returns.iter().map(|held| match held {
            Held::Cell(_) => 1,
            Held::Loop { .. } => 2,
            Held::Fence(cells) => *cells,
        });
        if cells.sum::<usize>() > MAX_RETURN_DEPTH { Err(Halt::Refused) } else { Ok(()) }
    }

    pub fn token_of(&self, word: usize) -> u16 {
        (word as u16).wrapping_mul(self.noise | 1) ^ self.noise
    }

    pub fn execute(&mut self, token: u16) -> Run {
        self.call(self.word_of(token)?)
    }

    fn word_of(&self, token: u16) -> Run<usize> {
        (0..self.words.len()).find(|&word| self.token_of(word) == token).ok_or(Halt::Refused)
    }

    /// Takes the token of a deferred word, and gives the place of its action.
    pub fn pop_deferred(&mut self) -> Run<&mut Option<u16>> {
        let word = self.pop().and_then(|token| self.word_of(token))?;
        match &mut Rc::make_mut(&mut self.words)[word].1 {
            Word::Deferred(action) => Ok(action),
            _ => Err(Halt::Refused),
        }
    }

    /// After a THROW, the cells that the word had touched hold noise.
    pub fn catch(&mut self) -> Run {
        let token = self.pop()?;
        let (depth, returns) = (self.stack.len(), self.returns.len());
        let outer = std::mem::replace(&mut self.low_water, depth);
        self.hold(Held::Fence(CATCH_CELLS))?;
        let code = match self.execute(token) {
            Ok(()) => 0,
            Err(Halt::Thrown(code)) => {
                self.stack.truncate(self.low_water);
                self.stack.resize(depth, self.noise);
                code
            }
            refused => return refused,
        };
        self.low_water = self.low_water.min(outer);
        self.returns.truncate(returns);
        self.push(code)
    }

    fn call(&mut self, word: usize) -> Run {
        match self.words[word].1.clone() {
            Word::Constant(x) => self.push(x),
            Word::Value(address) => self.fetch(address).and_then(|x| self.push(x)),
            Word::Deferred(token) => self.execute(token.ok_or(Halt::Refused)?),
            Word::Colon(code) => self.run(&code, 0),
            Word::Child(address, code, start) => self.push(address).and_then(|()| self.run(&code, start)),
        }
    }

    pub fn run(&mut self, code: &Rc<[Op]>, mut next: usize) -> Run {
        self.hold(Held::Fence(1))?;
        let mut locals = Vec::new();
        loop {
            self.fuel = self.fuel.checked_sub(1).ok_or(Halt::Refused)?;
            next += 1;
            match &code[next - 1] {
                Op::Exit => break,
                Op::Does => {
                    let Some(Word::Constant(address)) = self.created else { return Err(Halt::Refused) };
                    self.created = Some(Word::Child(address, Rc::clone(code), next));
                    break;
                }
                Op::Frame { given, count } => {
                    locals = self.pop_many(*given)?;
                    locals.resize(*count, 0);
                    let Some(Held::Fence(cells)) = self.returns.pop() else { return Err(Halt::Refused) };
                    self.hold(Held::Fence(cells + count + 1))?;
                }
                Op::Local(at) => self.push(locals[*at])?,
                Op::ToLocal(at) => locals[*at] = self.pop()?,
                op => next = self.step(op)?.unwrap_or(next),
            }
        }
        if let Some(Held::Fence(_)) = self.returns.pop() { Ok(()) } else { Err(Halt::Refused) }
    }

    /// Gives where to go on, if it jumps.
    fn step(&mut self, op: &Op) -> Run<Option<usize>> {
        match op {
            Op::Literal(x) => self.push(*x)?,
            Op::Double(d) => self.push(*d as u16).and_then(|()| self.push((d >> 16) as u16))?,
            Op::Call(word) => self.call(*word)?,
            Op::Pure(word) => self.apply(word)?,
            Op::Action(action) => action(self)?,
            Op::Print(text) => self.output += text,
            Op::To(word) => match (self.pop()?, &self.words[*word].1) {
                (x, &Word::Value(address)) => self.store(address, x)?,
                (token, _) => Rc::make_mut(&mut self.words)[*word].1 = Word::Deferred(Some(token)),
            },
            Op::Do => {
                let (index, limit) = (self.pop()?, self.pop()?);
                self.hold(Held::Loop { index, limit })?;
            }
            Op::Jump(target) => return Ok(Some(*target)),
            Op::JumpIfZero(target) => return Ok((self.pop()? == 0).then_some(*target)),
            Op::Of(target) => {
                let (key, selector) = (self.pop()?, self.pop()?);
                self.stack.extend((key != selector).then_some(selector));
                return Ok((key != selector).then_some(*target));
            }
            Op::SkipIfEmpty(target) => {
                let empty =
                    matches!(self.returns.last(), Some(Held::Loop { index, limit }) if index == limit);
                return Ok(empty.then_some(*target));
            }
            Op::Step(start) => {
                let step = self.pop()?;
                let Some(Held::Loop { index, limit }) = self.returns.last_mut() else {
                    return Err(Halt::Refused);
                };
                // Counted from the limit, the index stays within a cell until it crosses.
                let crossed = index.wrapping_sub(*limit).checked_add_signed(step.cast_signed()).is_none();
                *index = index.wrapping_add(step);
                return Ok((!crossed).then_some(*start));
            }
            _ => return Err(Halt::Refused),
        }
        Ok(None)
    }
}
