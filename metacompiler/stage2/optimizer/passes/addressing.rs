//! Splits addresses into a base and a byte of offset, which the CPU adds for nothing.
//!
//! Indexing makes a 6502 read an address or two besides the one asked for, so a constant base
//! is used only where there is nothing but memory around it.

use super::simplify::Rewriter;
use super::sums::Terms;
use crate::stage2::optimizer::ir::Value::Const;
use crate::stage2::optimizer::ir::{Access, Binary, Function, Inst, Op, Value, Width};
use crate::stage2::optimizer::range::Range;
use crate::stage2::optimizer::runtime::Runtime;

/// The bytes of a record that can share an index.
const FIELDS: u64 = 16;

pub fn choose(function: &mut Function, runtime: &Runtime) -> bool {
    let mut as_address = vec![0; function.var_count()];
    for inst in function.insts().filter(|inst| matches!(inst.op, Op::Load(_) | Op::Store(_))) {
        inst.args[0].var().into_iter().for_each(|var| as_address[var.index()] += 1);
    }
    let blocks = function.blocks.len();
    let mut rewriter = Rewriter::new(function);
    let rule = |rewriter: &mut Rewriter, inst: &Inst| {
        let (Op::Load(access) | Op::Store(access)) = inst.op else { return None };
        let address = inst.args[0].var()?;
        // A sum that is needed anyway may as well be the pointer.
        let spare = as_address.get(address.index()) == Some(&rewriter.uses(address));
        let parts = in_table(rewriter, runtime, inst.args[0], access)
            .or_else(|| by_loop(rewriter, runtime, inst.args[0], access.width))
            .or_else(|| split(rewriter, runtime, inst.args[0], access.width, spare))?;
        Some(rewriter.add(inst.op.clone(), &[&parts, &inst.args[2..]].concat(), inst.results.len()))
    };
    let changed = (0..blocks).filter(|&index| rewriter.rewrite_block(index, rule)).count() > 0;
    rewriter.finish();
    changed
}

/// An address as a variable and the constant that is added to it, however many others use the sums.
fn index_and_base(rewriter: &Rewriter, mut address: Value) -> (Value, u16) {
    let mut sum = 0u16;
    while let Some((Binary::Add, rest, Const(term))) = rewriter.as_binary(address) {
        (address, sum) = (rest, sum.wrapping_add(term));
    }
    (address, sum)
}

/// For an access that stays within 256 bytes, where only the low byte of its index counts.
fn in_table(
    rewriter: &mut Rewriter,
    runtime: &Runtime,
    address: Value,
    access: Access,
) -> Option<[Value; 2]> {
    let (index, base) = index_and_base(rewriter, address);
    let starts = access.starts(rewriter.range(address));
    let (first, last) = starts.unsigned();
    let page = starts.start & 0xff00;
    if last - first > 0xff
        || !runtime.is_memory(page, starts.start - page + starts.span + access.width.extra() + 1)
    {
        return None;
    }
    let offsets = starts.binary(Binary::Sub, Range::exactly(base));
    let offsets = rewriter.range(index).meet(offsets).unwrap_or(offsets).aligned();
    let high = offsets.byte(1).map(|high| base.wrapping_add(u16::from(high) << 8));
    if let Some(base) = high.filter(|base| runtime.is_memory(base & 0xff00, 0x100)) {
        return Some([Const(base), index]);
    }
    // The fields of a record share one index if each is biased by the same round number.
    let (least, most) = offsets.signed();
    let round = (-least).unsigned_abs().next_multiple_of(FIELDS).cast_signed();
    let is_roomy = least < 0
        && most + round <= 0xff
        && runtime.is_memory(base.wrapping_sub(round as u16) & 0xff00, 0x100);
    let bias = if is_roomy { round as u16 } else { offsets.start.wrapping_neg() };
    let biased = rewriter.add(Op::Binary(Binary::Add), &[index, Const(bias)], 1)[0];
    Some([Const(base.wrapping_sub(bias)), biased])
}

/// For an address of which only a byte varies in its loop. The rest can be added up beforehand.
fn by_loop(rewriter: &mut Rewriter, runtime: &Runtime, address: Value, width: Width) -> Option<[Value; 2]> {
    let most = |value: Value| rewriter.range(value).unsigned().1;
    let limit = 0xff - i64::from(width.extra());
    let has_pointer = |terms: &Terms| !terms.fixed.is_empty() && !terms.varying.is_empty();
    let fits = |terms: &Terms| {
        has_pointer(terms) && terms.varying.iter().map(|&term| most(term)).sum::<i64>() <= limit
    };
    // A byte that is made from a fixed part stays whole, unless the address could do with a pointer of its own.
    let terms = [
        rewriter.terms(address, rewriter.body()?, |sum| most(sum) > limit),
        rewriter.terms(address, rewriter.body()?, |_| true),
    ];
    let Terms { varying, fixed, constant } = terms.into_iter().find(fits)?;
    // An NMOS CPU may read the page before.
    let lowest = rewriter.range(address).unsigned().0 as u16;
    if runtime.is_memory(lowest, 1) && !runtime.is_memory(lowest & 0xff00, 0x100) {
        return None;
    }
    Some([rewriter.total(fixed.into_iter().chain([Const(constant)])), rewriter.total(varying)])
}

fn split(
    rewriter: &mut Rewriter,
    runtime: &Runtime,
    address: Value,
    width: Width,
    spare: bool,
) -> Option<[Value; 2]> {
    let sum = rewriter.as_binary(address).filter(|&(binary, ..)| binary == Binary::Add && spare);
    let (index, base) = match sum {
        Some((_, index, Const(base))) => (index, base),
        _ => (address, 0),
    };
    let range = rewriter.range(index);
    let extra = width.extra();
    let (_, a, b) = sum?;
    let fits = |value| rewriter.range(value).unsigned().1 + i64::from(extra) <= 0xff;
    if fits(b) {
        return Some([a, b]);
    }
    if fits(a) && b.var().is_some() {
        return Some([b, a]);
    }
    // A grid: all of a row shares one pointer, and the low byte of row and column goes in Y.
    for (base, index) in [(a, b), (b, a)] {
        let near_memory = base.constant().is_none_or(|base| runtime.is_memory(base & 0xff00, 0x100));
        if let Some(row) = row_of(rewriter, index, width).filter(|_| near_memory) {
            return Some([page(rewriter, base, row), index]);
        }
    }
    // A table: the pointer's low byte never changes, and the index's low byte goes in Y.
    let is_table = b == Const(base) && runtime.is_memory(base & 0xff00, 0x100);
    (is_table && stays_in_page(range, width)).then(|| [page(rewriter, b, index), index])
}

/// Whether Y can step to the second byte without wrapping round.
fn stays_in_page(index: Range, width: Width) -> bool {
    width == Width::Byte || index.zeros & 1 != 0
}

/// The base plus the high byte of an index.
fn page(rewriter: &mut Rewriter, base: Value, index: Value) -> Value {
    let pages = rewriter.add(Op::Binary(Binary::And), &[index, Const(0xff00)], 1)[0];
    rewriter.add(Op::Binary(Binary::Add), &[pages, base], 1)[0]
}

/// The part of an index that decides its high byte, if the other part cannot carry into it.
fn row_of(rewriter: &Rewriter, index: Value, width: Width) -> Option<Value> {
    let (Binary::Add | Binary::Or, a, b) = rewriter.as_binary(index)? else { return None };
    let apart = !rewriter.range(a).zeros & !rewriter.range(b).zeros == 0;
    let row = [(a, b), (b, a)].into_iter().find(|&(_, column)| rewriter.range(column).byte(1) == Some(0));
    row.filter(|_| apart && stays_in_page(rewriter.range(index), width)).map(|(row, _)| row)
}
