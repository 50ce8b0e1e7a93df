//! The intermediate form: basic blocks of 16-bit operations in SSA form.
//!
//! Blocks take parameters in place of phi nodes. The data stack appears only as memory, through
//! `peek` and `poke`. A *position* on it counts up from a base: position -1 is the top cell at
//! entry, and a *height* is the position that the next push would take. A call whose effect is
//! not known, or a `rebase`, starts a new base at the top of the stack.

mod copy;
pub mod graph;
mod text;
pub mod verify;

use std::collections::HashMap;

use super::range::Range;
use super::summary::Clobbers;
use crate::stage1::program::{Id, Xt};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

impl Var {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Value {
    Var(Var),
    Const(u16),
}

impl Value {
    pub fn var(self) -> Option<Var> {
        if let Self::Var(var) = self { Some(var) } else { None }
    }

    pub fn constant(self) -> Option<u16> {
        if let Self::Const(value) = self { Some(value) } else { None }
    }
}

/// The inlined item that something was made for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Sub,
    Mul,
    And,
    Or,
    Xor,
    Shl,
    Shr,
    /// Its count is a constant below 16.
    Sar,
}

impl Binary {
    pub fn apply(self, a: u16, b: u16) -> u16 {
        match self {
            Self::Add => a.wrapping_add(b),
            Self::Sub => a.wrapping_sub(b),
            Self::Mul => a.wrapping_mul(b),
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Shl => a.checked_shl(b.into()).unwrap_or(0),
            Self::Shr => a.checked_shr(b.into()).unwrap_or(0),
            Self::Sar => (a.cast_signed() >> b.min(15)).cast_unsigned(),
        }
    }

    pub fn commutes(self) -> bool {
        matches!(self, Self::Add | Self::Mul | Self::And | Self::Or | Self::Xor)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    Equal,
    NotEqual,
    Less,
    NotLess,
    /// Unsigned.
    Below,
    NotBelow,
}

impl Test {
    pub fn holds(self, a: u16, b: u16) -> bool {
        match self {
            Self::Equal => a == b,
            Self::Less => a.cast_signed() < b.cast_signed(),
            Self::Below => a < b,
            _ => !self.negated().holds(a, b),
        }
    }

    pub fn negated(self) -> Self {
        match self {
            Self::Equal => Self::NotEqual,
            Self::NotEqual => Self::Equal,
            Self::Less => Self::NotLess,
            Self::NotLess => Self::Less,
            Self::Below => Self::NotBelow,
            Self::NotBelow => Self::Below,
        }
    }

    pub fn is_negation(self) -> bool {
        matches!(self, Self::NotEqual | Self::NotLess | Self::NotBelow)
    }
}

pub fn flag(truth: bool) -> u16 {
    if truth { u16::MAX } else { 0 }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Width {
    Byte,
    Cell,
}

impl Width {
    /// How far its last byte is from its first.
    pub fn extra(self) -> u16 {
        u16::from(self == Self::Cell)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Access {
    pub width: Width,
    /// The first and the last address of the table that it keeps within, if that is known.
    pub table: Option<(u16, u16)>,
}

impl From<Width> for Access {
    fn from(width: Width) -> Self {
        Self { width, table: None }
    }
}

impl Access {
    /// The addresses that it may begin at, given all that its address may be.
    pub fn starts(self, address: Range) -> Range {
        let table = self.table.filter(|_| address.constant().is_none());
        let table =
            table.map(|(first, last)| Range::between(first.into(), (last - self.width.extra()).into()));
        table.and_then(|table| address.meet(table)).unwrap_or(address)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Call {
    pub target: Xt,
    /// A counted string that follows the `jsr`.
    pub text: Option<Vec<u8>>,
    /// The height before, and after unless that is not known.
    pub height: i16,
    pub after: Option<i16>,
    pub clobbers: Clobbers,
    /// How many cells it is given in the scratch cells. Its results come back there too.
    pub arguments: u16,
    /// Whether it may become a jump.
    pub may_jump: bool,
}

/// The comment gives the arguments and the results.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Op {
    /// a b → c
    Binary(Binary),
    /// high low → the high cell of the two, shifted left together by 1 to 15 bits
    Funnel(u16),
    /// a → a, which is known to be in the range
    Within(Range),
    /// a b → flag
    Compare(Test),
    /// low high low high → low high
    AddLong,
    SubLong,
    /// a b → low high
    MulLong,
    /// a b → remainder quotient, rounded down. This and the next two can throw.
    DivMod,
    DivModUnsigned,
    /// low high b → remainder quotient
    DivLong,
    /// value → Throws, as for a quotient that is too large, unless it is zero.
    Overflow,
    /// base offset → value. Only the low byte of the offset counts.
    Load(Access),
    /// base offset value →
    Store(Access),
    /// → the address in A and Y at entry
    DataAddress,
    /// → the address of a copy of these bytes
    Text(Vec<u8>),
    /// → what is in this scratch cell at entry, which is known to be in the range
    Argument(u16, Range),
    /// values → Leaves them in the scratch cells, just before a return.
    Results,
    /// → a number that the linker fills in
    Linked(u32),
    /// → this address, which comes from that item
    Pointer(u16, Id),
    /// → the value at a position, which is known to be in the range
    Peek(i16, Range),
    /// value →
    Poke(i16),
    Call(Call),
    /// Makes this height the new base.
    Rebase(i16),
    /// Throws unless there are this many cells under the base, or if the stack has overflowed.
    Need(u16),
    /// Throws unless the stack can reach this height.
    Room(i16),
    /// Throws if the return stack is nearly full.
    CheckReturn,
}

impl Op {
    /// Whether the results depend on the arguments alone, and nothing else happens.
    pub fn is_pure(&self) -> bool {
        matches!(
            self,
            Self::Binary(_)
                | Self::Funnel(_)
                | Self::Within(_)
                | Self::Compare(_)
                | Self::AddLong
                | Self::SubLong
                | Self::MulLong
        )
    }

    /// Whether no value can stay in a register across it.
    pub fn is_barrier(&self) -> bool {
        matches!(self, Self::Call(Call { clobbers: Clobbers::All, .. }))
    }

    pub fn starts_new_base(&self) -> bool {
        matches!(self, Self::Rebase(_) | Self::Call(Call { after: None, .. }))
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Inst {
    pub op: Op,
    pub args: Vec<Value>,
    pub results: Vec<Var>,
    pub origin: Origin,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edge {
    pub to: usize,
    pub args: Vec<Value>,
}

impl Edge {
    pub fn to(to: usize) -> Self {
        Self { to, args: Vec::new() }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition {
    pub test: Test,
    pub args: [Value; 2],
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum Exit {
    Jump(Edge),
    /// The first edge is taken if the condition holds.
    Branch(Condition, [Edge; 2]),
    /// Returns with the stack at this height.
    Return(i16),
    #[default]
    Unreachable,
}

impl Exit {
    pub fn edges(&self) -> &[Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_ref(edge),
            Self::Branch(_, edges) => edges,
            _ => &[],
        }
    }

    pub fn edges_mut(&mut self) -> &mut [Edge] {
        match self {
            Self::Jump(edge) => std::slice::from_mut(edge),
            Self::Branch(_, edges) => edges,
            _ => &mut [],
        }
    }

    /// What the condition compares.
    pub fn tested(&self) -> &[Value] {
        if let Self::Branch(condition, _) = self { &condition.args } else { &[] }
    }

    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.tested().iter().chain(self.edges().iter().flat_map(|edge| &edge.args)).copied()
    }

    pub fn map_uses(&mut self, mut change: impl FnMut(Value) -> Value) {
        if let Self::Branch(condition, _) = self {
            condition.args = condition.args.map(&mut change);
        }
        self.edges_mut().iter_mut().flat_map(|edge| &mut edge.args).for_each(|arg| *arg = change(*arg));
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Block {
    pub params: Vec<Var>,
    pub insts: Vec<Inst>,
    pub exit: Exit,
    /// Of the exit.
    pub origin: Origin,
}

impl Block {
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        self.insts.iter().flat_map(|inst| inst.args.iter().copied()).chain(self.exit.uses())
    }

    pub fn defined(&self) -> impl Iterator<Item = Var> {
        self.params.iter().chain(self.insts.iter().flat_map(|inst| &inst.results)).copied()
    }

    pub fn map_uses(&mut self, mut change: impl FnMut(Value) -> Value) {
        self.insts.iter_mut().flat_map(|inst| &mut inst.args).for_each(|arg| *arg = change(*arg));
        self.exit.map_uses(change);
    }
}

/// The first block is the entry, and nothing jumps to it.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Function {
    pub blocks: Vec<Block>,
    /// Whether it must report stack faults.
    pub checked: bool,
    /// The height that X stands for at entry.
    pub height: i16,
    /// Whether it is called often.
    pub is_hot: bool,
    vars: u32,
}

impl Function {
    pub fn new_var(&mut self) -> Var {
        self.vars += 1;
        Var(self.vars - 1)
    }

    /// Appends an instruction with one result.
    pub fn append(&mut self, block: usize, op: Op, args: &[Value]) -> Value {
        let (result, origin) = (self.new_var(), self.blocks[block].origin);
        self.blocks[block].insts.push(Inst { op, args: args.into(), results: vec![result], origin });
        Value::Var(result)
    }

    /// The block that defines each variable.
    pub fn homes(&self) -> Vec<usize> {
        let mut homes = vec![0; self.var_count()];
        for (index, block) in self.blocks.iter().enumerate() {
            block.defined().for_each(|var| homes[var.index()] = index);
        }
        homes
    }

    pub fn var_count(&self) -> usize {
        self.vars as usize
    }

    pub fn add_block(&mut self, block: Block) -> usize {
        self.blocks.push(block);
        self.blocks.len() - 1
    }

    pub fn insts(&self) -> impl Iterator<Item = &Inst> {
        self.blocks.iter().flat_map(|block| &block.insts)
    }

    /// After a call that does not return, nothing is left to need a register, so such calls do not count.
    pub fn clobbers_of_calls(&self) -> Clobbers {
        let returning = self.blocks.iter().flat_map(|block| {
            let ends = matches!(block.exit, Exit::Unreachable);
            &block.insts[..block.insts.len().saturating_sub(ends.into())]
        });
        let calls =
            returning.filter_map(|inst| if let Op::Call(call) = &inst.op { Some(call) } else { None });
        calls.fold(Clobbers::Only(0), |all, call| all.union(call.clobbers))
    }

    pub fn use_counts(&self) -> Vec<u32> {
        let mut counts = vec![0; self.var_count()];
        self.blocks
            .iter()
            .flat_map(Block::uses)
            .filter_map(Value::var)
            .for_each(|var| counts[var.index()] += 1);
        counts
    }

    /// The instruction that defines each variable that is not a parameter.
    pub fn definitions(&self) -> HashMap<Var, Inst> {
        self.insts().flat_map(|inst| inst.results.iter().map(|&var| (var, inst.clone()))).collect()
    }

    pub fn substitute(&mut self, replacements: &Replacements) {
        if !replacements.0.is_empty() {
            self.blocks.iter_mut().for_each(|block| block.map_uses(|value| replacements.resolve(value)));
        }
    }
}

/// Variables that stand for other values, which may themselves be replaced.
#[derive(Default)]
pub struct Replacements(HashMap<Var, Value>);

impl Replacements {
    pub fn insert(&mut self, var: Var, value: Value) {
        self.0.insert(var, value);
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn resolve(&self, mut value: Value) -> Value {
        while let Some(&next) = value.var().and_then(|var| self.0.get(&var)) {
            value = next;
        }
        value
    }
}
