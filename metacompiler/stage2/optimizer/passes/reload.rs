//! Does without a load of what was just loaded or stored, where the address is surely memory.
//!
//! Nothing is remembered at the top of a loop, so that it reads memory afresh each time round.

use crate::stage2::optimizer::ir::{Function, Op, Replacements, Value, Width};
use crate::stage2::optimizer::range::Range;
use crate::stage2::optimizer::ranges::Ranges;
use crate::stage2::optimizer::runtime::Runtime;

/// The most loads and stores that are remembered.
const MAX_KNOWN: usize = 24;

#[derive(Clone, Copy, PartialEq)]
struct Known {
    address: Value,
    width: Width,
    /// Every byte that it may cover.
    bytes: Range,
    value: Value,
}

/// Must run before addresses are split.
pub fn avoid(function: &mut Function, runtime: &Runtime) -> bool {
    let ranges = Ranges::of(function);
    let is_private =
        |address: Value| address.constant().is_some_and(|own| runtime.storage.private.contains(&own));
    let mut after: Vec<Vec<Known>> = Vec::new();
    let mut replacements = Replacements::default();
    for (index, block) in function.blocks.iter_mut().enumerate() {
        let mut incoming = ranges.graph.predecessors[index].iter().map(|&from| after.get(from));
        let mut known = incoming.next().flatten().cloned().unwrap_or_default();
        incoming.for_each(|other| known.retain(|own| other.is_some_and(|other| other.contains(own))));
        block.insts.retain(|inst| {
            let (Op::Load(access) | Op::Store(access)) = inst.op else {
                known.retain(|_| !matches!(inst.op, Op::Call(_)));
                return true;
            };
            let (address, width) = (replacements.resolve(inst.args[0]), access.width);
            let range = access.starts(ranges.at(address, index));
            let constant = range.constant().and_then(|address| runtime.storage.constant(address, width));
            if let (Some(value), Some(&result)) = (constant, inst.results.first()) {
                replacements.insert(result, Value::Const(value));
                return false;
            }
            let (first, last) = range.unsigned();
            let bytes = Range::between(first, last + i64::from(width == Width::Cell));
            if bytes.span == u16::MAX || !runtime.is_memory(bytes.start, bytes.span + 1) {
                known.retain(|known| matches!(inst.op, Op::Load(_)) || is_private(known.address));
                return true;
            }
            let value = match (inst.results.first(), inst.args.get(2)) {
                (Some(&result), _) => {
                    if let Some(same) =
                        known.iter().find(|known| (known.address, known.width) == (address, width))
                    {
                        replacements.insert(result, same.value);
                        return false;
                    }
                    // A program may read a cell twice to see whether a handler has changed it.
                    (!runtime.has_handlers || is_private(address)).then_some(Value::Var(result))
                }
                (_, stored) => {
                    known.retain(|known| known.bytes.meet(bytes).is_none());
                    // ROM keeps its bytes, and a byte keeps only part of a larger value.
                    let kept =
                        |value: &Value| width == Width::Cell || ranges.at(*value, index).byte(1) == Some(0);
                    stored.copied().filter(|value| kept(value) && runtime.is_ram(bytes.end()))
                }
            };
            known.extend(value.map(|value| Known { address, width, bytes, value }));
            known.drain(..known.len().saturating_sub(MAX_KNOWN));
            true
        });
        after.push(known);
    }
    function.substitute(&replacements);
    !replacements.is_empty()
}
