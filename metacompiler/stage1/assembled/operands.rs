//! Fills in the operands of assembled code, with the tags of the items that they refer to.

use crate::foundations::asm::{Anchor, Assembly, Formula, Relocation, Shape};
use crate::foundations::isa::{self, Cpu};
use crate::foundations::text::Diagnostic;
use crate::stage1::input::Registry;
use crate::stage1::machine::{Byte, Cell, Machine, Tag};
use crate::stage1::program::Place;

/// What an anchor is at this reading.
pub type Resolve<'a> = &'a dyn Fn(Anchor) -> Cell;

fn tags(machine: &mut Machine, formula: &Formula, resolve: Resolve) -> [Tag; 2] {
    let anchors: Vec<[Tag; 2]> = formula.anchors().map(|anchor| resolve(anchor).tags).collect();
    match (formula.shape(), &anchors[..]) {
        (Shape::Address, &[tags]) => tags,
        (Shape::Low, &[[low, _]]) => [low, Tag::PLAIN],
        (Shape::High, &[[_, high]]) => [high, Tag::PLAIN],
        _ => {
            [anchors.concat().into_iter().fold(Tag::PLAIN, |all, tag| machine.memory.origins.mix(all, tag));
                2]
        }
    }
}

pub fn evaluate(machine: &mut Machine, formula: &Formula, resolve: Resolve) -> Option<Cell> {
    let value = formula
        .evaluate(&|anchor| resolve(anchor).value)
        .filter(|value| (-0x8000..0x1_0000).contains(value))?;
    Some(Cell { value: value as u16, tags: tags(machine, formula, resolve) })
}

/// Stores an operand that lies at `address`, and at `index` in storage.
pub fn store(
    machine: &mut Machine,
    relocation: &Relocation,
    (address, index): (u16, usize),
    resolve: Resolve,
) -> Result<(), Diagnostic> {
    let mut bytes = [0; 4];
    relocation.store(address, &|anchor| resolve(anchor).value, &mut bytes)?;
    let tags = tags(machine, &relocation.formula, resolve)
        .map(|tag| if relocation.is_branch() { tag.blurred() } else { tag });
    let tagged = bytes
        .into_iter()
        .zip(tags.into_iter().chain([Tag::PLAIN; 2]))
        .map(|(value, tag)| Byte { value, tag });
    machine.memory.set_all(index, tagged.take(relocation.size()));
    Ok(())
}

/// The offset, the size and the source of each instruction in `bytes`, which were assembled at `start`.
pub fn lines(
    (assembly, cpu): (&Assembly, Cpu),
    (start, bytes): (u16, &[u8]),
    registry: &mut Registry,
    system: bool,
) -> Vec<(u16, u8, Place)> {
    let instructions = assembly.instructions().range(start..).map_while(|(&address, span)| {
        let offset = address - start;
        let form = isa::decode(cpu, *bytes.get(usize::from(offset))?);
        Some((
            offset,
            1 + form.map_or(0, |(_, mode)| mode.operand_size() as u8),
            registry.place(span, system),
        ))
    });
    instructions.collect()
}
