//! The call tree: a node for each path of calls, with the cycles that were spent at its end.

use super::routines::RoutineId;

pub type NodeId = usize;

/// Beyond this many nodes, a new path is cut down to its last word.
const MOST_NODES: usize = 200_000;

#[derive(Default)]
pub struct Node {
    pub routine: RoutineId,
    parent: NodeId,
    pub children: Vec<NodeId>,
    pub own: u64,
    pub calls: u64,
}

pub struct Tree {
    /// Each comes after its parent.
    pub nodes: Vec<Node>,
}

impl Tree {
    /// It stands for no word, and has no cycles of its own.
    pub const ROOT: NodeId = 0;

    pub fn new() -> Self {
        Self { nodes: vec![Node { routine: RoutineId::MAX, ..Node::default() }] }
    }

    pub fn is_full(&self) -> bool {
        self.nodes.len() >= MOST_NODES
    }

    /// A word that calls itself stays in its node.
    pub fn child(&mut self, parent: NodeId, routine: RoutineId) -> NodeId {
        let mut known = self.nodes[parent].children.iter().copied().chain([parent]);
        match known.find(|&node| self.nodes[node].routine == routine) {
            Some(node) => node,
            None if self.is_full() && parent != Self::ROOT => self.child(Self::ROOT, routine),
            None => {
                let node = self.nodes.len();
                self.nodes.push(Node { routine, parent, ..Node::default() });
                self.nodes[parent].children.push(node);
                node
            }
        }
    }

    pub fn call(&mut self, caller: NodeId, routine: RoutineId) -> NodeId {
        let node = self.child(caller, routine);
        self.nodes[node].calls += 1;
        node
    }

    #[inline]
    pub fn charge(&mut self, node: NodeId, cycles: u64) {
        self.nodes[node].own += cycles;
    }

    /// For each node, its own cycles and those of all below it.
    pub fn totals(&self) -> Vec<u64> {
        let mut totals: Vec<_> = self.nodes.iter().map(|node| node.own).collect();
        for (index, node) in self.nodes.iter().enumerate().skip(1).rev() {
            totals[node.parent] += totals[index];
        }
        totals
    }

    /// Whether a node's word is among its callers, whose total then holds its own.
    pub fn is_reentry(&self, node: NodeId) -> bool {
        let above = |&node: &NodeId| (node != Self::ROOT).then(|| self.nodes[node].parent);
        let mut callers = std::iter::successors(above(&node), above);
        callers.any(|caller| self.nodes[caller].routine == self.nodes[node].routine)
    }
}
