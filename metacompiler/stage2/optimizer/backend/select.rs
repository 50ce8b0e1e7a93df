//! Instruction selection: a normalised function in, plain and wasteful machine code out.
//!
//! Every result goes to its registers, both bytes of it, and a byte whose value the ranges know
//! is read as a constant. Later passes remove what nobody reads, which narrows work to 8 bits.

use super::code::{Action, Arg, Block, Code, End, Instr, Reg, SCRATCH, VIRTUAL};
use super::{bits, coalesce};
use crate::foundations::isa::Mnemonic::{self, *};
use crate::stage2::optimizer::ir::graph::reverse_postorder;
use crate::stage2::optimizer::ir::{
    Binary, Condition, Edge, Exit, Function, Inst, Op, Origin, Test, Value, Var,
};
use crate::stage2::optimizer::range::Range;
use crate::stage2::optimizer::ranges::Ranges;
use crate::stage2::optimizer::runtime::Runtime;
use crate::stage2::optimizer::speed::Aim;

/// The low and the high byte.
pub type Cell = [Arg; 2];

pub fn pair(reg: Reg) -> Cell {
    [Arg::Reg(reg), Arg::Reg(reg + 1)]
}

pub fn reg_at(runtime: &Runtime, address: u16) -> Reg {
    SCRATCH + Reg::from(address - runtime.registers.start)
}

pub struct Selector<'a> {
    pub runtime: &'a Runtime,
    pub aim: Aim,
    function: &'a Function,
    ranges: Ranges,
    pub homes: Vec<Reg>,
    pub code: Code,
    /// The function's block that is being translated, and the block that takes the code.
    source: usize,
    pub current: usize,
    origin: Origin,
    /// The height that X stands for now, and at the start of each block that has been jumped to.
    height: i16,
    heights: Vec<Option<i16>>,
}

pub fn select(function: &Function, runtime: &Runtime, aim: Aim) -> Code {
    let ranges = Ranges::of(function);
    let private = &runtime.storage.private;
    let variables =
        if private.is_empty() { 0..0 } else { reg_at(runtime, private.start)..reg_at(runtime, private.end) };
    let mut code = Code {
        blocks: vec![Block::default(); function.blocks.len()],
        regs: VIRTUAL,
        has_handlers: runtime.has_handlers,
        variables,
        ..Code::default()
    };
    let homes = coalesce::assign(function, &ranges.graph, &mut code);
    let mut heights = vec![None; function.blocks.len()];
    heights[0] = Some(function.height);
    let origin = Origin::default();
    let mut selector = Selector {
        runtime,
        aim,
        function,
        ranges,
        homes,
        code,
        source: 0,
        current: 0,
        origin,
        height: 0,
        heights,
    };
    for (index, block) in function.blocks.iter().enumerate() {
        (selector.source, selector.current) = (index, index);
        selector.height = selector.heights[index].unwrap_or(0);
        selector.code.blocks[index].height = selector.height;
        let serial = bits::shifted_out(block);
        block.insts[..block.insts.len() - usize::from(serial.is_some())]
            .iter()
            .for_each(|inst| selector.inst(inst));
        selector.origin = block.origin;
        match serial {
            Some((shift, bit, targets)) => {
                targets.iter().for_each(|&to| selector.heights[to] = Some(selector.height));
                selector.shift_and_branch(shift, bit, targets);
            }
            None => selector.exit(&block.exit),
        }
    }
    let mut code = selector.code;
    code.reorder(&reverse_postorder(code.blocks.len(), |block| code.blocks[block].end.targets().into()));
    code
}

impl Selector<'_> {
    pub fn act(&mut self, action: Action, arg: Arg) {
        self.code.blocks[self.current].instrs.push(Instr {
            action,
            arg,
            carry: None,
            memory: None,
            origin: self.origin,
        });
    }

    pub fn put(&mut self, mnemonic: Mnemonic, arg: Arg) {
        self.act(Action::Do(mnemonic), arg);
    }

    pub fn implied(&mut self, mnemonic: Mnemonic) {
        self.put(mnemonic, Arg::None);
    }

    pub fn leaves_carry(&mut self, carry: Option<bool>) {
        self.code.blocks[self.current].instrs.last_mut().into_iter().for_each(|instr| instr.carry = carry);
    }

    pub fn copy(&mut self, from: Arg, to: Arg) {
        if from != to {
            self.put(Lda, from);
            self.put(Sta, to);
        }
    }

    pub fn copy_cell(&mut self, from: Cell, to: Cell) {
        (0..2).for_each(|half| self.copy(from[half], to[half]));
    }

    pub fn new_block(&mut self) -> usize {
        self.code.blocks.push(Block { height: self.height, ..Block::default() });
        self.code.blocks.len() - 1
    }

    pub fn end(&mut self, end: End) {
        let block = &mut self.code.blocks[self.current];
        (block.end, block.origin) = (end, self.origin);
    }

    /// Whether the block at hand runs often.
    pub fn is_hot(&self) -> bool {
        self.function.is_hot || self.ranges.graph.weight(self.source) > 1
    }

    pub fn range(&self, value: Value) -> Range {
        self.ranges.at(value, self.source)
    }

    pub fn cell(&self, value: Value) -> Cell {
        let (range, home) = (self.range(value), value.var().map_or(0, |var| self.homes[var.index()]));
        [0, 1].map(|half| range.byte(half).map_or(pair(home)[half], Arg::Imm))
    }

    pub fn home(&self, var: Var) -> Cell {
        pair(self.homes[var.index()])
    }

    fn move_x(&mut self, height: i16, known_as: i16) {
        if (height, known_as) != (self.height, self.height) {
            self.act(Action::MoveX(height - self.height, known_as), Arg::None);
        }
        self.height = known_as;
    }

    fn inst(&mut self, inst: &Inst) {
        self.origin = inst.origin;
        let (args, results) = (&inst.args, &inst.results);
        match &inst.op {
            Op::Binary(Binary::Mul) | Op::MulLong | Op::DivMod | Op::DivModUnsigned | Op::DivLong => {
                self.helper(inst)
            }
            Op::Float(_) | Op::FloatPop | Op::FloatPush => self.float_helper(inst),
            Op::Overflow => {
                let (fails, rest) = (self.new_block(), self.new_block());
                self.branch(Condition { test: Test::Equal, args: [args[0], Value::Const(0)] }, [rest, fails]);
                self.current = fails;
                self.act(Action::Helper(self.runtime.routines.quotient_too_large, 0), Arg::None);
                self.end(End::Unreachable);
                self.current = rest;
            }
            Op::Binary(binary) => self.binary(*binary, args[0], args[1], results[0]),
            Op::Compare(test) => self.flag(*test, args[0], args[1], results[0]),
            Op::AddLong | Op::SubLong => self.add_long(inst),
            Op::Load(access) | Op::Store(access) => self.access(inst, *access),
            Op::Funnel(count) => self.funnel(*count, args[0], args[1], results[0]),
            Op::Within(_) => self.copy_cell(self.cell(args[0]), self.home(results[0])),
            Op::Pointer(address, _) => {
                self.copy_cell(address.to_le_bytes().map(Arg::Imm), self.home(results[0]))
            }
            Op::DataAddress => {
                let [low, high] = self.home(results[0]);
                self.put(Sta, low);
                self.implied(Tya);
                self.put(Sta, high);
            }
            Op::Text(bytes) => {
                let known = self.code.text.windows(bytes.len().max(1)).position(|own| own == bytes);
                let start = known.unwrap_or(self.code.text.len()) as u16;
                self.code.text.extend(bytes.iter().filter(|_| known.is_none()));
                self.copy_cell([0, 1].map(|half| Arg::Text(start, half)), self.home(results[0]))
            }
            Op::Linked(number) => {
                self.copy_cell([0, 1].map(|half| Arg::Linked(*number, half)), self.home(results[0]))
            }
            Op::Peek(position, _) => {
                self.copy_cell([0, 1].map(|half| Arg::Slot(*position, half)), self.home(results[0]))
            }
            Op::Poke(position) => {
                self.copy_cell(self.cell(args[0]), [0, 1].map(|half| Arg::Slot(*position, half)))
            }
            Op::Call(call) => {
                self.move_x(call.height, call.height);
                self.fill_scratch(args);
                self.act(Action::Call(call.clone()), Arg::None);
                results
                    .iter()
                    .zip(0..)
                    .for_each(|(&result, cell)| self.copy_cell(pair(2 * cell), self.home(result)));
                self.height = call.after.unwrap_or(0);
            }
            Op::Argument(cell, _) => self.copy_cell(pair(2 * Reg::from(*cell)), self.home(results[0])),
            Op::Results => {
                self.fill_scratch(args);
                self.code.results = 2 * args.len() as Reg;
            }
            Op::Rebase(height) => self.move_x(*height, 0),
            Op::Need(cells) => self.act(Action::Need(self.height + *cells as i16), Arg::None),
            Op::Room(height) => self.act(Action::Room(height - self.height), Arg::None),
            Op::CheckReturn => self.act(Action::CheckReturn, Arg::None),
        }
    }

    pub fn fill_scratch(&mut self, values: &[Value]) {
        values.iter().zip(0..).for_each(|(&value, cell)| self.copy_cell(self.cell(value), pair(2 * cell)));
    }

    fn exit(&mut self, exit: &Exit) {
        match exit {
            Exit::Jump(edge) => {
                self.pass_arguments(edge);
                let height = *self.heights[edge.to].get_or_insert(self.height);
                self.move_x(height, height);
                self.end(End::Jump(edge.to));
            }
            Exit::Branch(condition, edges) => {
                edges.iter().for_each(|edge| self.heights[edge.to] = Some(self.height));
                self.branch(*condition, [edges[0].to, edges[1].to]);
            }
            Exit::Return(height) => {
                self.move_x(*height, *height);
                self.end(End::Return);
            }
            Exit::Unreachable => self.end(End::Unreachable),
        }
    }

    /// Copies all the arguments to the parameters as if at once.
    fn pass_arguments(&mut self, edge: &Edge) {
        let pairs = self.function.blocks[edge.to].params.iter().zip(&edge.args);
        let mut moves: Vec<(Arg, Arg)> = Vec::new();
        for (&param, &arg) in pairs {
            // A variable's registers hold all of it, even the bytes that are known.
            if arg.var().is_none_or(|var| self.home(var) != self.home(param)) {
                moves.extend(self.cell(arg).into_iter().zip(self.home(param)));
            }
        }
        while !moves.is_empty() {
            let ready = moves.iter().position(|(_, to)| moves.iter().all(|(from, _)| from != to));
            if let Some(ready) = ready {
                let (from, to) = moves.remove(ready);
                self.copy(from, to);
                continue;
            }
            let (blocked, spare) = (moves[0].1, Arg::Reg(self.code.new_pair()));
            self.copy(blocked, spare);
            moves.iter_mut().filter(|(from, _)| *from == blocked).for_each(|(from, _)| *from = spare);
        }
    }
}
