//! The model's text interpreter and compiler: source in, lists of [`Op`] out.

use std::rc::Rc;

use super::machine::{Halt, Machine, Op, Run, Word};
use super::words;

type Tokens<'a> = dyn Iterator<Item = &'a str> + 'a;

/// An entry of the control-flow stack.
enum Open {
    Orig(usize),
    Dest(usize),
    /// The start of a counted loop's body, and the jumps that leave it.
    Do(usize, Vec<usize>),
    Case(Vec<usize>),
    Of(usize),
}

#[derive(Default)]
struct Compiler<'a> {
    code: Vec<Op>,
    open: Vec<Open>,
    locals: Vec<&'a str>,
}

impl Machine {
    pub fn interpret(&mut self, text: &str, fuel: u32) -> Run {
        self.fuel = fuel;
        let lines = text.lines().filter(|line| !line.starts_with('\\'));
        let tokens: &mut Tokens = &mut lines.flat_map(str::split_whitespace);
        while let Some(token) = tokens.next() {
            let word = match token {
                ":" => (name(tokens)?, Word::Colon(Compiler::default().compile(self, tokens)?.into())),
                "constant" => (name(tokens)?, Word::Constant(self.pop()?)),
                "defer" => (name(tokens)?, Word::Deferred(None)),
                "variable" => (name(tokens)?, Word::Constant(self.cell(0)?)),
                "value" => (name(tokens)?, Word::Value(self.pop().and_then(|x| self.cell(x))?)),
                _ => {
                    let op = self.op(token, tokens)?;
                    self.run(&Rc::from([op, Op::Exit]), 0)?;
                    // CREATE's name is read late, since no defining word reads anything else.
                    let Some(word) = self.created.take() else { continue };
                    (name(tokens)?, word)
                }
            };
            Rc::make_mut(&mut self.words).push((word.0.into(), word.1));
        }
        if self.stack.is_empty() { Ok(()) } else { Err(Halt::Refused) }
    }

    fn find(&self, name: &str) -> Run<usize> {
        self.words.iter().rposition(|(own, _)| **own == *name).ok_or(Halt::Refused)
    }

    /// What a word means, unless it is part of a control structure.
    fn op(&self, token: &str, tokens: &mut Tokens) -> Run<Op> {
        Ok(match token {
            "'" | "[']" => Op::Literal(self.token_of(self.find(name(tokens)?)?)),
            "to" | "is" => Op::To(self.find(name(tokens)?)?),
            ".\"" => Op::Print(name(tokens)?.trim_end_matches('"').into()),
            _ => match token.strip_suffix('.').unwrap_or(token).parse::<i32>() {
                Ok(number) if token.ends_with('.') => Op::Double(number.cast_unsigned()),
                Ok(number) => Op::Literal(number as u16),
                Err(_) => self.find(token).map(Op::Call).or_else(|_| words::named(token))?,
            },
        })
    }
}

fn name<'a>(tokens: &mut Tokens<'a>) -> Run<&'a str> {
    tokens.next().ok_or(Halt::Refused)
}

impl<'a> Compiler<'a> {
    fn compile(mut self, machine: &Machine, tokens: &mut Tokens<'a>) -> Run<Vec<Op>> {
        loop {
            let token = name(tokens)?;
            let op = match token {
                ";" if self.open.is_empty() => return Ok([self.code, vec![Op::Exit]].concat()),
                "(" => {
                    while name(tokens)? != ")" {}
                    continue;
                }
                // The control-flow stack is the data stack.
                "[" if self.open.len() > 1 && name(tokens)? == "swap" && name(tokens)? == "]" => {
                    let top = self.open.len() - 1;
                    self.open.swap(top - 1, top);
                    continue;
                }
                "does>" if self.open.is_empty() && self.locals.is_empty() => Op::Does,
                "{:" if self.open.is_empty() && self.locals.is_empty() => self.declare(tokens),
                "recurse" => Op::Call(machine.words.len()),
                "exit" => Op::Exit,
                "to" => {
                    let name = name(tokens)?;
                    self.local(name)
                        .map_or_else(|| machine.find(name).map(Op::To), |at| Ok(Op::ToLocal(at)))?
                }
                _ if self.control(token).is_some() => continue,
                _ => self.local(token).map_or_else(|| machine.op(token, tokens), |at| Ok(Op::Local(at)))?,
            };
            self.code.push(op);
        }
    }

    fn local(&self, name: &str) -> Option<usize> {
        self.locals.iter().position(|&own| own == name)
    }

    fn declare(&mut self, tokens: &mut Tokens<'a>) -> Op {
        self.locals = tokens.take_while(|&token| token != ":}").collect();
        let given = self.local("|").inspect(|&bar| _ = self.locals.remove(bar));
        Op::Frame { given: given.unwrap_or(self.locals.len()), count: self.locals.len() }
    }

    fn forward(&mut self, jump: fn(usize) -> Op) -> usize {
        self.code.push(jump(0));
        self.code.len() - 1
    }

    fn resolve(&mut self, jump: usize) {
        let here = self.code.len();
        if let Op::Jump(target) | Op::JumpIfZero(target) | Op::SkipIfEmpty(target) | Op::Of(target) =
            &mut self.code[jump]
        {
            *target = here;
        }
    }

    /// Compiles a word of a control structure. `None` for any other word, or one out of place.
    fn control(&mut self, token: &str) -> Option<()> {
        let here = self.code.len();
        let opened = match token {
            "if" => Open::Orig(self.forward(Op::JumpIfZero)),
            "ahead" => Open::Orig(self.forward(Op::Jump)),
            "begin" => Open::Dest(here),
            "case" => Open::Case(Vec::new()),
            "of" if matches!(self.open.last()?, Open::Case(_)) => Open::Of(self.forward(Op::Of)),
            "do" | "?do" => {
                self.code.push(Op::Do);
                let skip = (token == "?do").then(|| self.forward(Op::SkipIfEmpty));
                Open::Do(self.code.len(), skip.into_iter().collect())
            }
            "leave" => {
                let Open::Do(_, leaves) = self.open.iter_mut().rfind(|open| matches!(open, Open::Do(..)))?
                else {
                    return None;
                };
                leaves.push(here);
                self.forward(Op::Jump);
                return Some(());
            }
            "repeat" => return self.close("again").and_then(|()| self.close("then")),
            "else" | "then" | "while" | "again" | "until" | "loop" | "+loop" | "endof" | "endcase" => {
                return self.close(token);
            }
            _ => return None,
        };
        self.open.push(opened);
        Some(())
    }

    fn close(&mut self, token: &str) -> Option<()> {
        match (token, self.open.pop()?) {
            ("then", Open::Orig(jump)) => self.resolve(jump),
            ("else", Open::Orig(jump)) => {
                let over = self.forward(Op::Jump);
                self.open.push(Open::Orig(over));
                self.resolve(jump);
            }
            ("while", dest @ Open::Dest(_)) => {
                let out = self.forward(Op::JumpIfZero);
                self.open.extend([Open::Orig(out), dest]);
            }
            ("again", Open::Dest(start)) => self.code.push(Op::Jump(start)),
            ("until", Open::Dest(start)) => self.code.push(Op::JumpIfZero(start)),
            ("loop" | "+loop", Open::Do(start, leaves)) => {
                self.code.extend((token == "loop").then_some(Op::Literal(1)));
                self.code.push(Op::Step(start));
                leaves.into_iter().for_each(|jump| self.resolve(jump));
                self.code.push(words::named("unloop").ok()?);
            }
            ("endof", Open::Of(jump)) => {
                let out = self.forward(Op::Jump);
                let Open::Case(ends) = self.open.last_mut()? else { return None };
                ends.push(out);
                self.resolve(jump);
            }
            ("endcase", Open::Case(ends)) => {
                self.code.push(words::named("drop").ok()?);
                ends.into_iter().for_each(|jump| self.resolve(jump));
            }
            _ => return None,
        }
        Some(())
    }
}
