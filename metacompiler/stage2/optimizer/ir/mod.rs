//! The intermediate form: basic blocks of 16-bit operations in SSA form.
//!
//! Blocks take parameters in place of phi nodes. The data stack appears only as memory, through
//! `peek` and `poke`. A *position* on it counts up from a base: position -1 is the top cell at
//! entry, and a *height* is the position that the next push would take. A call whose effect is
//! not known, or a `rebase`, starts a new base at the top of the stack.

mod copy;
pub mod graph;
mod op;
mod text;
pub mod verify;

use std::collections::HashMap;

pub use op::{Access, Binary, Call, Op, Test, Width, flag};

use super::guard::Guard;
use super::summary::Clobbers;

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
    pub guard: Option<Guard>,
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
