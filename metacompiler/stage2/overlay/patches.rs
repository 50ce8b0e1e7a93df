//! A settled overlay in, its bytes out: the new things, and what the source has changed in the image's RAM.

use std::collections::BTreeMap;

use super::standing::Standing;
use crate::foundations::text::Diagnostic;
use crate::stage1::program::{Content, Id, Item, Program, Space};
use crate::stage2::depths;
use crate::stage2::layout::Layout;
use crate::stage2::object::Chunk;

type Bytes = BTreeMap<u16, u8>;

fn lay(bytes: &mut Bytes, address: u16, new: &[u8]) {
    bytes.extend((0..).map(|index: u16| address.wrapping_add(index)).zip(new.iter().copied()));
}

/// The bytes of an item in RAM that have a first value.
fn first_values(item: &Item) -> Bytes {
    let mut bytes = Bytes::new();
    for range in &item.restored {
        lay(
            &mut bytes,
            item.address.wrapping_add(range.start as u16),
            &item.bytes[range.start as usize..range.end as usize],
        );
    }
    bytes
}

pub fn all(
    layout: &Layout,
    (image, standing): (&Program, &Standing),
    first_new: Id,
) -> Result<Vec<Chunk>, Diagnostic> {
    let (program, reach, frame) = (layout.setting.program, layout.setting.reach, layout.setting.frame);
    Standing::check_rom(image, program, first_new)?;
    let (mut new, mut changed) = (Bytes::new(), Bytes::new());
    for Chunk { address, bytes } in layout.selection.choices.iter().map(|choice| layout.render(choice)) {
        lay(&mut new, address, &bytes);
    }
    let mut memory = standing.memory.clone();
    new.iter().for_each(|(&address, &byte)| memory[usize::from(address)] = byte);
    new.extend(depths::measure(layout, &memory).limits);
    layout.headers().for_each(|Chunk { address, bytes }| lay(&mut new, address, &bytes));

    let in_ram = |item: &&Item| item.space() == Space::Ram;
    let before: Bytes =
        image.items.iter().filter(in_ram).chain(&image.loose).flat_map(first_values).collect();
    let data = reach.items(program).filter(|item| !item.is_code() && item.content != Content::Header);
    for item in data.chain(&program.loose) {
        let is_new =
            item.id >= first_new && item.content != Content::Heap && program.item(item.id) == Some(item);
        match item.space() {
            Space::Rom if is_new => lay(&mut new, item.address, &item.bytes),
            Space::Ram if is_new => new.extend(first_values(item)),
            Space::Ram => changed
                .extend(first_values(item).into_iter().filter(|(at, byte)| before.get(at) != Some(byte))),
            Space::Rom => {}
        }
    }
    let registers = standing.registers.max(layout.registers().0);
    for (name, bytes) in layout.filled_in_ram() {
        let is_count = name.contains("registers");
        let bytes = if is_count { vec![registers; bytes.len()] } else { bytes };
        // Nothing that has been loaded can be given back by ALLOT.
        let bytes = if name == "dp_fence" { (frame.ram.here as u16).to_le_bytes().into() } else { bytes };
        program
            .symbol(name)
            .into_iter()
            .for_each(|variable| lay(&mut changed, layout.address(variable), &bytes));
    }
    Ok([new, changed].into_iter().flat_map(Chunk::runs).collect())
}
