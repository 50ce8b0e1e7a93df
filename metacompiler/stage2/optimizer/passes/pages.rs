//! Makes a loop that indexes bytes go a page at a time, so that its inner loop counts with one byte
//! and its pointers stay as they are.
//!
//! First, an index that is a pointer is made to count from zero, and pointers that step along with the
//! index are worked out from that.

use super::simplify::Rewriter;
use crate::stage2::optimizer::ir::Value::Const;
use crate::stage2::optimizer::ir::{
    Binary, Block, Condition, Edge, Exit, Function, Inst, Op, Test, Value, Var, Width,
};
use crate::stage2::optimizer::range::Range;
use crate::stage2::optimizer::ranges::Counter;

/// The addresses of the bytes that a loop reads and writes itself, other than in short tables.
fn addresses(rewriter: &Rewriter, header: usize) -> Vec<Value> {
    let (graph, function) = (&rewriter.ranges().graph, rewriter.function());
    let is_own = |&block: &usize| graph.innermost(block).is_some_and(|body| body.header == header);
    let insts = || (0..function.blocks.len()).filter(is_own).flat_map(|block| &function.blocks[block].insts);
    let address = |inst: &Inst| match inst.op {
        Op::Load(access) | Op::Store(access) if access.width == Width::Byte => {
            access.table.is_none_or(|(first, last)| last - first > 0xff).then(|| inst.args[0])
        }
        _ => None,
    };
    let is_barred = insts().any(|inst| inst.op.is_barrier());
    insts().filter(|_| !is_barred).filter_map(address).collect()
}

/// Whether a loop has an address in which only this variable varies.
fn is_index(rewriter: &Rewriter, header: usize, var: Var) -> bool {
    let Some(body) = rewriter.ranges().graph.innermost(header) else { return false };
    let is_indexed = |address| rewriter.terms(address, body, |_| true).varying == [Value::Var(var)];
    addresses(rewriter, header).into_iter().any(is_indexed)
}

fn counting_up(rewriter: &Rewriter) -> Vec<(Var, Counter)> {
    let counters = rewriter.ranges().counters.iter().map(|(&var, &counter)| (var, counter));
    let is_plain = |counter: &Counter| rewriter.function().blocks[counter.back].insts.is_empty();
    counters.filter(|(_, counter)| counter.step == 1 && counter.tests_next && is_plain(counter)).collect()
}

pub fn count_from_zero(function: &mut Function) -> bool {
    let rewriter = Rewriter::new(function);
    let is_pointer = |(index, counter): &(Var, Counter)| {
        let is_wide = rewriter.ranges().at(counter.first, counter.entry).span > 0xff;
        is_wide && addresses(&rewriter, counter.header).contains(&Value::Var(*index))
    };
    let chosen: Vec<(Var, Counter)> = counting_up(&rewriter).into_iter().filter(is_pointer).collect();
    for &(_, Counter { first, limit, entry, header, position, latch, back, .. }) in &chosen {
        let length = function.append(entry, Op::Binary(Binary::Sub), &[limit, first]);
        let offset = add_to_header(function, (header, position), first, None);
        let next = function.append(latch, Op::Binary(Binary::Add), &[offset, Const(1)]);
        function.blocks[entry].exit.edges_mut()[0].args[position] = Const(0);
        function.blocks[back].exit.edges_mut()[0].args[position] = next;
        if let Exit::Branch(condition, _) = &mut function.blocks[latch].exit {
            condition.args = [next, length];
        }
    }
    !chosen.is_empty()
}

/// Makes a parameter the sum of a base and an index. Gives the new parameter, which is that index if there is no other.
fn add_to_header(
    function: &mut Function,
    (header, position): (usize, usize),
    base: Value,
    index: Option<Var>,
) -> Value {
    let (param, origin) = (function.new_var(), function.blocks[header].origin);
    let header = &mut function.blocks[header];
    let (args, results) = (
        vec![base, Value::Var(index.unwrap_or(param))],
        vec![std::mem::replace(&mut header.params[position], param)],
    );
    header.insts.insert(0, Inst { op: Op::Binary(Binary::Add), args, results, origin });
    Value::Var(param)
}

pub fn follow_index(function: &mut Function) -> bool {
    let rewriter = Rewriter::new(function);
    let mut followers = Vec::new();
    for (index, counter) in counting_up(&rewriter) {
        let blocks = &rewriter.function().blocks;
        let (first, again) =
            (&blocks[counter.entry].exit.edges()[0].args, &blocks[counter.back].exit.edges()[0].args);
        for (position, &param) in blocks[counter.header].params.iter().enumerate() {
            let steps =
                rewriter.as_binary(again[position]) == Some((Binary::Add, Value::Var(param), Const(1)));
            let is_counter = rewriter.ranges().counters.contains_key(&param);
            if steps && !is_counter && is_index(&rewriter, counter.header, param) {
                followers.push((index, counter, position, first[position]));
            }
        }
    }
    for &(index, counter, position, first) in &followers {
        let base = function.append(counter.entry, Op::Binary(Binary::Sub), &[first, counter.first]);
        add_to_header(function, (counter.header, position), base, Some(index));
    }
    !followers.is_empty()
}

pub fn split(function: &mut Function) -> bool {
    let rewriter = Rewriter::new(function);
    let mut chosen: Vec<(Counter, Range)> = Vec::new();
    for (index, counter) in counting_up(&rewriter) {
        let range = rewriter.ranges().at(Value::Var(index), counter.header);
        let is_new = chosen.iter().all(|(other, _)| other.header != counter.header);
        if range.span > 0xff && is_new && is_index(&rewriter, counter.header, index) {
            chosen.push((counter, range));
        }
    }
    chosen.iter().for_each(|(counter, range)| split_loop(function, counter, *range));
    !chosen.is_empty()
}

fn split_loop(function: &mut Function, counter: &Counter, range: Range) {
    let Counter { header, position, entry, latch, back, limit, .. } = *counter;
    let origin = function.blocks[latch].origin;
    let [outer, is_last, start, turn] =
        [(); 4].map(|()| function.add_block(Block { origin, ..Block::default() }));
    let binary =
        |function: &mut Function, block, binary, a, b| function.append(block, Op::Binary(binary), &[a, b]);
    let branch = |test, args, edges| Exit::Branch(Condition { test, args }, edges);

    // The inner loop ends at the limit if that lies ahead in this page, and else with the page.
    let params: Vec<Var> = (0..function.blocks[header].params.len()).map(|_| function.new_var()).collect();
    let mut args: Vec<Value> = params.iter().copied().map(Value::Var).collect();
    let [page, last_page] =
        [args[position], limit].map(|value| binary(function, outer, Binary::And, value, Const(0xff00)));
    let [first, last] =
        [args[position], limit].map(|value| binary(function, outer, Binary::And, value, Const(0xff)));
    let (end, ends_at) = (function.new_var(), |end| Edge { to: start, args: vec![end] });
    function.blocks[outer].params = params;
    function.blocks[outer].exit =
        branch(Test::Equal, [page, last_page], [Edge::to(is_last), ends_at(Const(0))]);
    function.blocks[is_last].exit = branch(Test::Below, [first, last], [ends_at(last), ends_at(Const(0))]);
    args[position] = first;
    (function.blocks[start].params, function.blocks[start].exit) =
        (vec![end], Exit::Jump(Edge { to: header, args }));
    function.blocks[entry].exit.edges_mut()[0].to = outer;

    let (low, whole) = (function.new_var(), function.new_var());
    let index = std::mem::replace(&mut function.blocks[header].params[position], low);
    let joined =
        Inst { op: Op::Binary(Binary::Or), args: vec![page, Value::Var(low)], results: vec![whole], origin };
    let bounded = Inst { op: Op::Within(range), args: vec![Value::Var(whole)], results: vec![index], origin };
    function.blocks[header].insts.splice(..0, [joined, bounded]);

    let sum = binary(function, latch, Binary::Add, Value::Var(low), Const(1));
    let next = binary(function, latch, Binary::And, sum, Const(0xff));
    let inner = branch(Test::NotEqual, [next, Value::Var(end)], [Edge::to(back), Edge::to(turn)]);
    let old = std::mem::replace(&mut function.blocks[latch].exit, inner);
    let Some(done) = old.edges().iter().find(|edge| edge.to != back).cloned() else { return };
    let again = &mut function.blocks[back].exit.edges_mut()[0];
    again.args[position] = next;
    let mut again = Edge { to: outer, args: again.args.clone() };

    // The index has reached the limit, or the start of the next page.
    let wrapped = function.add_block(Block { origin, ..Block::default() });
    function.blocks[turn].exit =
        branch(Test::Equal, [Value::Var(end), Const(0)], [Edge::to(wrapped), done.clone()]);
    again.args[position] = binary(function, wrapped, Binary::Add, page, Const(0x100));
    function.blocks[wrapped].exit = branch(Test::NotEqual, [again.args[position], limit], [again, done]);
}
