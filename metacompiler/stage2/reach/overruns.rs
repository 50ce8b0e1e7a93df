//! Finds where a definition plainly steps from one piece of data into another, as `x 2@` does where
//! `x` is the first of two variables.
//!
//! The standard does not promise that this works, but it does in a whole image, so stripping must
//! not break it. Only straight runs of code with known operands are followed.

use super::neighbours::has_same_owner;
use crate::stage1::program::{Address, Content, Id, Item, Program, Record, Step, Tie, Xt};
use crate::target::system::word::{KIND, LITERAL, STUB_TARGET};

/// The cells that are known, from the deepest up. A plain number is an offset from no item.
type Stack = Vec<Option<Address>>;

pub fn overruns(program: &Program, record: &Record) -> Vec<Tie> {
    let (mut stack, mut ties) = (Stack::new(), Vec::new());
    for (step, _) in &record.steps {
        match step {
            Step::Literal(value) => stack.push(Some(Id::NONE.at(*value))),
            Step::Address(number) => stack.push(program.address(number)),
            Step::Call(callee) => call(program, *callee, &mut stack, &mut ties),
            _ => stack.clear(),
        }
    }
    ties
}

/// What a constant or a created word without DOES> pushes.
pub fn constant(program: &Program, callee: Xt) -> Option<Address> {
    let item = program.item(callee.item).filter(|item| item.is_code() && callee.offset == 0)?;
    item.prefix.last().filter(|&traits| traits & KIND == LITERAL)?;
    match item.references.iter().find(|reference| reference.at < STUB_TARGET) {
        Some(reference) => program.address(&reference.number),
        None => Some(Id::NONE.at(u16::from_le_bytes([*item.bytes.get(1)?, *item.bytes.get(3)?]))),
    }
}

fn call(program: &Program, callee: Xt, stack: &mut Stack, ties: &mut Vec<Tie>) {
    if let Some(value) = constant(program, callee) {
        return stack.push(Some(value));
    }
    let name = program.word(callee.item).filter(|word| word.system).map_or("", |word| &word.name);
    let [third, second, top] =
        [3, 2, 1].map(|depth| stack.len().checked_sub(depth).and_then(|index| stack[index]));
    let plain = |cell: Option<Address>| cell.filter(|cell| cell.item == Id::NONE).map(|cell| cell.offset);
    let plus = |cell: Option<Address>, amount: Option<u16>| {
        cell.zip(amount).map(|(cell, amount)| cell.item.at(cell.offset.wrapping_add(amount)))
    };
    let mut access = |start: Option<Address>, length: Option<u16>| {
        ties.extend(start.zip(length).and_then(|(start, length)| overrun(program, start, length)));
    };
    match name {
        "c@" | "c!" | "count" => access(top, Some(1)),
        "@" | "!" | "+!" | "?" => access(top, Some(2)),
        "2@" | "2!" => access(top, Some(4)),
        "type" | "erase" | "blank" | "bounds" | "dump" => access(second, plain(top)),
        "fill" => access(third, plain(second)),
        "move" | "cmove" | "cmove>" => {
            [third, second].into_iter().for_each(|start| access(start, plain(top)))
        }
        "-" | "(do)" => {
            ties.extend(second.zip(top).and_then(|(one, other)| stretch(program, one.item, other.item)))
        }
        _ => {}
    }
    let (takes, leaves) = match name {
        "+" => (2, vec![plus(second, plain(top)).or(plus(top, plain(second)))]),
        "-" => (2, vec![plus(second, plain(top).map(u16::wrapping_neg))]),
        "*" => {
            (2, vec![plain(second).zip(plain(top)).map(|(one, other)| Id::NONE.at(one.wrapping_mul(other)))])
        }
        "1+" | "char+" => (1, vec![plus(top, Some(1))]),
        "1-" => (1, vec![plus(top, Some(u16::MAX))]),
        "cell+" => (1, vec![plus(top, Some(2))]),
        "cells" | "2*" => (1, vec![plus(top, plain(top))]),
        "chars" => (0, vec![]),
        "@" | "c@" => (1, vec![None]),
        "dup" => (0, vec![top]),
        "over" => (0, vec![second]),
        "2dup" => (0, vec![second, top]),
        "swap" => (2, vec![top, second]),
        _ => (stack.len(), vec![]),
    };
    stack.truncate(stack.len().saturating_sub(takes));
    stack.extend(leaves);
}

fn is_data(item: &&Item) -> bool {
    matches!(item.content, Content::Data(_) | Content::Variable)
}

/// For two ends of something.
fn stretch(program: &Program, one: Id, other: Id) -> Option<Tie> {
    let (one, other) = program.item(one).filter(is_data).zip(program.item(other))?;
    (one.id != other.id && one.content == other.content && has_same_owner(one, other))
        .then_some(Tie::Mutual(one.id, other.id))
}

/// The tie that an access needs if it reaches beyond its item.
fn overrun(program: &Program, start: Address, length: u16) -> Option<Tie> {
    let item = program.item(start.item).filter(is_data).filter(|_| length > 0)?;
    let first = if u32::from(start.offset) < item.size() {
        start.offset.into()
    } else {
        i64::from(start.offset.cast_signed())
    };
    let beyond = first + i64::from(length) - i64::from(item.size());
    let index = program.items.partition_point(|other| other.id < item.id);
    let furthest = |neighbours: &mut dyn Iterator<Item = &Item>, mut distance: i64| {
        let neighbours = neighbours.filter(|other| other.content == item.content && other.size() > 0);
        let covered = neighbours.take_while(|other| {
            has_same_owner(item, other) && distance > 0 && {
                distance -= i64::from(other.size());
                true
            }
        });
        covered.last().map(|other| Tie::Keeps(item.id, other.id))
    };
    match first {
        ..0 => furthest(&mut program.items[..index].iter().rev(), -first),
        _ => furthest(&mut program.items[index + 1..].iter(), beyond),
    }
}
