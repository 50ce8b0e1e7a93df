//! Adds several bytes up one after another, so that the sum can stay in A and its high byte only counts carries.

use super::simplify::Rewriter;
use crate::stage2::optimizer::ir::{Binary, Function, Inst, Op, Value};

/// Fewer bytes than this gain nothing.
const LEAST: usize = 4;
const MOST: usize = 16;

pub fn chain(function: &mut Function) -> bool {
    let is_add = |inst: &&Inst| inst.op == Op::Binary(Binary::Add);
    let mut is_term = vec![false; function.var_count()];
    function
        .insts()
        .filter(is_add)
        .flat_map(|inst| &inst.args)
        .filter_map(|arg| arg.var())
        .for_each(|var| is_term[var.index()] = true);
    let blocks = function.blocks.len();
    let mut rewriter = Rewriter::new(function);
    let rule = |rewriter: &mut Rewriter, inst: &Inst| {
        let result = inst.results.first().copied().filter(|_| is_add(&inst))?;
        if is_term[result.index()] && rewriter.uses(result) == 1 {
            return None;
        }
        let (mut pending, mut terms) = (inst.args.clone(), Vec::new());
        while let Some(value) = pending.pop() {
            match rewriter
                .as_binary(value)
                .filter(|_| rewriter.is_used_once(value) && rewriter.is_local(value))
            {
                Some((Binary::Add, a, b)) if terms.len() + pending.len() < MOST => pending.extend([a, b]),
                _ => terms.push(value),
            }
        }
        let is_byte = |term: &Value| rewriter.range(*term).byte(1) == Some(0);
        terms.sort();
        (terms.len() >= LEAST && terms.iter().all(is_byte)).then(|| vec![rewriter.total(terms)])
    };
    let changed = (0..blocks).filter(|&index| rewriter.rewrite_block(index, rule)).count() > 0;
    rewriter.finish();
    changed
}
