//! A layout in, what stage one needs to show the source those addresses out.

use std::collections::{BTreeMap, BTreeSet};

use crate::stage1::program::{Content, Id, Plan, Space};
use crate::stage2::layout::{Layout, Setting};
use crate::stage2::place::{Member, groups};

/// What is dropped moves by this at each reading. It is odd, and changes both bytes of any address.
const STEP: u16 = 0x0157;

/// The addresses that the source must see.
fn seen(layout: &Layout) -> BTreeMap<Id, u16> {
    let mut addresses = layout.addresses.clone();
    addresses.retain(|id, _| !layout.setting.prepared.moved.contains_key(id));
    addresses
}

/// Whether the source has seen everything that is kept where it now lies.
pub fn is_settled(layout: &Layout) -> bool {
    let Setting { program, board, .. } = layout.setting;
    let lies_as_seen =
        |(&id, &address): (&Id, &u16)| program.item(id).is_some_and(|item| item.address == address);
    seen(layout).iter().all(lies_as_seen)
        && layout
            .selection
            .choices
            .iter()
            .all(|choice| !choice.item.is_draft || choice.resident.end == 0 && choice.code.is_some())
        && layout.heap_end == u32::from(program.heap_end)
        && (!board.is_loaded() || layout.rom_start == program.ram_end)
}

/// For the reading with this number, counting the first as 0.
pub fn plan(layout: &Layout, reading: u16) -> Plan {
    let Setting { program, board, frame, .. } = layout.setting;
    let replaced =
        layout.selection.choices.iter().filter(|choice| choice.resident.end == 0 && choice.code.is_some());
    let mut plan = Plan {
        addresses: seen(layout),
        follows: BTreeSet::new(),
        replaced: replaced.map(|choice| choice.item.id).collect(),
        free_ram: Some((frame.ram.start as u16, layout.heap_end as u16)),
        split: board.is_loaded().then_some(layout.rom_start as u16),
        shift: STEP.wrapping_mul(reading),
        ..Plan::default()
    };
    for space in [Space::Rom, Space::Ram] {
        let data = program.items.iter().filter(|item| item.content == Content::Data(space));
        let (kept, dropped): (Vec<_>, Vec<_>) = data.partition(|item| plan.addresses.contains_key(&item.id));
        for pair in kept.windows(2).filter(|pair| pair[1].position == Default::default()) {
            let [last, own] = [pair[0], pair[1]].map(|item| u32::from(layout.addresses[&item.id]));
            plan.follows.extend((last + pair[0].size() == own).then_some(pair[1].id));
        }
        for group in groups(program, dropped.into_iter().map(Member::whole).collect(), &program.ties) {
            let (id, address) = (group.head().id, group.head().address);
            let has_room = u32::from(address) + group.size + 2 * u32::from(STEP) < 0x1_0000;
            plan.dropped.insert(
                id,
                if has_room { address + STEP } else { address.saturating_sub(3 * STEP).max(0x200) },
            );
        }
    }
    plan
}
