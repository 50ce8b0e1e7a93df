//! The model's words that are neither control structures nor defined in Forth.

use super::machine::{Action, Halt, Held, Machine, Op, Run, Word};
use crate::model::words::{DOUBLES, SINGLES, Word as Pure};

const DIVISION_BY_ZERO: u16 = -10i16 as u16;

const ACTIONS: &[(&str, Action)] = &[
    ("@", |m| m.pop().and_then(|address| m.fetch(address)).and_then(|x| m.push(x))),
    ("c@", |m| m.pop().and_then(|address| m.byte(address).copied()).and_then(|x| m.push(x.into()))),
    ("!", |m| m.pop_many(2).and_then(|x| m.store(x[1], x[0]))),
    ("c!", |m| m.pop_many(2).and_then(|x| m.byte(x[1]).map(|byte| *byte = x[0] as u8))),
    ("fill", |m| m.pop_many(3).and_then(|x| m.write(x[0], &vec![x[2] as u8; x[1].into()]))),
    ("move", |m| m.pop_many(3).and_then(|x| m.read(x[0], x[2]).and_then(|bytes| m.write(x[1], &bytes)))),
    ("cmove", |m| m.pop_many(3).and_then(|x| (0..x[2]).try_for_each(|offset| m.copy(&x, offset)))),
    ("cmove>", |m| m.pop_many(3).and_then(|x| (0..x[2]).rev().try_for_each(|offset| m.copy(&x, offset)))),
    ("compare", |m| {
        let x = m.pop_many(4)?;
        let order = m.read(x[0], x[1])?.cmp(&m.read(x[2], x[3])?);
        m.push(order as u16)
    }),
    ("here", |m| m.push(m.memory.here())),
    ("allot", |m| m.pop().and_then(|size| m.memory.allot(size))),
    ("create", |m| {
        m.created.replace(Word::Constant(m.memory.begin())).map_or(Ok(()), |_| Err(Halt::Refused))
    }),
    ("(allocate)", |m| m.pop().and_then(|size| m.memory.allocate(size)).and_then(|address| m.push(address))),
    ("(resize)", |m| {
        m.pop_many(2).and_then(|x| m.memory.resize(x[0], x[1])).and_then(|address| m.push(address))
    }),
    ("free", |m| m.pop().and_then(|address| m.memory.free(address)).and_then(|_| m.push(0))),
    ("defer@", |m| m.pop_deferred()?.ok_or(Halt::Refused).and_then(|token| m.push(token))),
    ("(defer!)", |m| m.pop().and_then(|token| m.pop_deferred().map(|action| *action = Some(token)))),
    ("depth", |m| m.push(m.stack.len() as u16)),
    ("?dup", |m| m.pop().and_then(|x| (0..=u8::from(x != 0)).try_for_each(|_| m.push(x)))),
    ("pick", |m| m.reach(false)),
    ("roll", |m| m.reach(true)),
    (">r", |m| m.set_aside(1)),
    ("2>r", |m| m.set_aside(2)),
    ("r>", |m| m.bring_back(1, true)),
    ("2r>", |m| m.bring_back(2, true)),
    ("r@", |m| m.bring_back(1, false)),
    ("2r@", |m| m.bring_back(2, false)),
    ("i", |m| m.index(0).and_then(|index| m.push(index))),
    ("j", |m| m.index(0).and(m.index(1)).and_then(|index| m.push(index))),
    ("unloop", |m| m.index(0).map(|_| _ = m.returns.pop())),
    ("execute", |m| m.pop().and_then(|token| m.execute(token))),
    ("catch", Machine::catch),
    ("throw", |m| m.pop().and_then(|code| if code == 0 { Ok(()) } else { Err(Halt::Thrown(code)) })),
    (".", |m| m.pop().map(|x| m.output += &format!("{} ", x.cast_signed()))),
    ("u.", |m| m.pop().map(|x| m.output += &format!("{x} "))),
    ("emit", |m| match m.pop()? {
        x @ 33..127 => m.print(x as u8),
        _ => Err(Halt::Refused),
    }),
];

pub fn named(name: &str) -> Run<Op> {
    let action = ACTIONS.iter().find(|(own, _)| *own == name).map(|&(_, action)| Op::Action(action));
    action
        .or_else(|| SINGLES.iter().chain(DOUBLES).find(|word| word.0 == name).map(Op::Pure))
        .ok_or(Halt::Refused)
}

impl Machine {
    /// Two conditions that the standard leaves open are as docs/standard.md has them.
    pub fn apply(&mut self, Pure(name, takes, _, model): &Pure) -> Run {
        let operands = self.pop_many(*takes)?;
        let results = match model(&operands) {
            Some(results) => results,
            None if name.ends_with("shift") => vec![0],
            None if (name.contains('/') || *name == "mod")
                && *name != "m*/"
                && operands.last() == Some(&0) =>
            {
                return Err(Halt::Thrown(DIVISION_BY_ZERO));
            }
            None => return Err(Halt::Refused),
        };
        results.into_iter().try_for_each(|x| self.push(x))
    }

    fn print(&mut self, char: u8) -> Run {
        self.output.push(char.into());
        Ok(())
    }

    fn read(&mut self, start: u16, length: u16) -> Run<Vec<u8>> {
        (0..length).map(|offset| self.byte(start.wrapping_add(offset)).copied()).collect()
    }

    fn write(&mut self, start: u16, bytes: &[u8]) -> Run {
        (bytes.iter().zip(0..))
            .try_for_each(|(&x, offset)| self.byte(start.wrapping_add(offset)).map(|byte| *byte = x))
    }

    /// Copies one byte, at this offset from each of two addresses.
    fn copy(&mut self, addresses: &[u16], offset: u16) -> Run {
        let byte = *self.byte(addresses[0].wrapping_add(offset))?;
        self.write(addresses[1].wrapping_add(offset), &[byte])
    }

    fn reach(&mut self, moves: bool) -> Run {
        let depth = self.pop()?;
        let cells = self.pop_many(usize::from(depth) + 1)?;
        cells[usize::from(moves)..].iter().chain(&cells[..1]).try_for_each(|&x| self.push(x))
    }

    fn set_aside(&mut self, count: usize) -> Run {
        self.pop_many(count)?.into_iter().try_for_each(|x| self.hold(Held::Cell(x)))
    }

    fn bring_back(&mut self, count: usize, removes: bool) -> Run {
        let first = self.returns.len().checked_sub(count).ok_or(Halt::Refused)?;
        for at in first..first + count {
            let Held::Cell(x) = self.returns[at] else { return Err(Halt::Refused) };
            self.push(x)?;
        }
        self.returns.truncate(if removes { first } else { first + count });
        Ok(())
    }

    fn index(&self, outer: usize) -> Run<u16> {
        match self.returns.iter().nth_back(outer) {
            Some(Held::Loop { index, .. }) => Ok(*index),
            _ => Err(Halt::Refused),
        }
    }
}
