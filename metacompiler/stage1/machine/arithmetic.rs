//! Products and quotients of numbers that come from addresses.
//!
//! The kernel steers by their bits with branches, which pass no tag on, so the host works these out
//! instead. Each stands for the routine of its name in kernel/multiply.s, and gives whether it has.

use super::computer::Machine;
use super::tag::{Cell, Tag};

/// The first `COUNT` of `tmp`, `tmp2` and `tmp3`, and their common tag, unless they are all plain.
fn operands<const COUNT: usize>(machine: &mut Machine) -> Option<([u32; COUNT], Tag)> {
    let cells: [Cell; COUNT] = std::array::from_fn(|index| machine.cell(machine.at.tmp + 2 * index as u16));
    let tags = cells.iter().flat_map(|cell| cell.tags);
    let tag = tags.fold(Tag::PLAIN, |all, own| machine.memory.origins.mix(all, own));
    (!tag.is_plain()).then(|| (cells.map(|cell| cell.value.into()), tag))
}

/// Sets `tmp` and `tmp3`.
fn give(machine: &mut Machine, results: [u32; 2], tag: Tag) {
    for (offset, value) in [0, 4].into_iter().zip(results) {
        machine.set_cell(machine.at.tmp + offset, Cell { value: value as u16, tags: [tag; 2] });
    }
}

/// It serves for `multiply_long` too.
pub fn multiply(machine: &mut Machine) -> bool {
    let Some(([one, other], tag)) = operands(machine) else { return false };
    let (product, processor) = (one * other, &mut machine.processor);
    [processor.registers.index_y, processor.registers.accumulator] = (product as u16).to_le_bytes();
    (processor.shadow.y, processor.shadow.a) = (tag, tag);
    give(machine, [product, product >> 16], tag);
    true
}

pub fn divide_long(machine: &mut Machine) -> bool {
    operands(machine)
        .is_some_and(|([low, divisor, high], tag)| divide(machine, high << 16 | low, divisor, tag))
}

pub fn divide_unsigned(machine: &mut Machine) -> bool {
    operands(machine).is_some_and(|([dividend, divisor], tag)| divide(machine, dividend, divisor, tag))
}

/// A quotient that is out of range is left to the kernel, which throws.
fn divide(machine: &mut Machine, dividend: u32, divisor: u32, tag: Tag) -> bool {
    let quotient = dividend.checked_div(divisor).filter(|&quotient| quotient <= 0xffff);
    quotient.inspect(|&quotient| give(machine, [quotient, dividend % divisor], tag)).is_some()
}
