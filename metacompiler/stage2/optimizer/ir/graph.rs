//! The shape of a function: the order of its blocks, who dominates whom, and its loops.

use fixedbitset::FixedBitSet;

use super::{Block, Edge, Exit, Function, Value, Var};

/// The blocks reachable from the first, each before its successors except along a loop.
/// Of a block's successors, the first comes first where there is a choice.
pub fn reverse_postorder(count: usize, successors: impl Fn(usize) -> Vec<usize>) -> Vec<usize> {
    let mut seen = vec![false; count];
    let mut order = Vec::new();
    let mut path = vec![(0, successors(0))];
    seen[0] = true;
    while let Some((block, rest)) = path.last_mut() {
        match rest.pop() {
            Some(next) if !std::mem::replace(&mut seen[next], true) => path.push((next, successors(next))),
            Some(_) => {}
            None => {
                order.push(*block);
                path.pop();
            }
        }
    }
    order.reverse();
    order
}

impl Function {
    fn successors(&self, block: usize) -> Vec<usize> {
        self.blocks[block].exit.edges().iter().map(|edge| edge.to).collect()
    }

    pub fn predecessors(&self) -> Vec<Vec<usize>> {
        let mut predecessors = vec![Vec::new(); self.blocks.len()];
        for (index, block) in self.blocks.iter().enumerate() {
            block.exit.edges().iter().for_each(|edge| predecessors[edge.to].push(index));
        }
        predecessors
    }

    /// Drops unreachable blocks and numbers the rest in reverse postorder.
    pub fn renumber(&mut self) {
        let order = reverse_postorder(self.blocks.len(), |block| self.successors(block));
        let mut number = vec![0; self.blocks.len()];
        order.iter().enumerate().for_each(|(new, &old)| number[old] = new);
        self.blocks = order.iter().map(|&old| std::mem::take(&mut self.blocks[old])).collect();
        for edge in self.blocks.iter_mut().flat_map(|block| block.exit.edges_mut()) {
            edge.to = number[edge.to];
        }
    }

    /// Renumbers, and gives each edge of a branch a block that nothing else reaches. That block
    /// is where its condition holds, and where its arguments can be copied. Each loop gets one way in.
    pub fn normalise(&mut self) {
        self.renumber();
        for (header, from) in self.predecessors().into_iter().enumerate() {
            let outside: Vec<usize> = from.iter().copied().filter(|&from| from < header).collect();
            if outside.len() > 1 && outside.len() < from.len() {
                let params: Vec<Var> =
                    (0..self.blocks[header].params.len()).map(|_| self.new_var()).collect();
                let exit =
                    Exit::Jump(Edge { to: header, args: params.iter().copied().map(Value::Var).collect() });
                let entry = self.add_block(Block {
                    params,
                    exit,
                    origin: self.blocks[header].origin,
                    insts: Vec::new(),
                });
                for from in outside {
                    let edges = self.blocks[from].exit.edges_mut().iter_mut();
                    edges.filter(|edge| edge.to == header).for_each(|edge| edge.to = entry);
                }
            }
        }
        let predecessors = self.predecessors();
        for index in 0..self.blocks.len() {
            let Exit::Branch(condition, edges) = self.blocks[index].exit.clone() else { continue };
            let origin = self.blocks[index].origin;
            let edges = edges.map(|edge| match predecessors[edge.to].len() {
                1 if edge.args.is_empty() => edge,
                _ => Edge::to(self.add_block(Block { exit: Exit::Jump(edge), origin, ..Block::default() })),
            });
            self.blocks[index].exit = Exit::Branch(condition, edges);
        }
        self.renumber();
    }
}

/// Blocks that can only be entered through their header, and lead back to it.
pub struct Loop {
    pub header: usize,
    pub blocks: FixedBitSet,
    /// The one block outside that jumps to the header, if there is only one.
    pub entry: Option<usize>,
}

/// Facts about a function whose blocks are in reverse postorder.
pub struct Graph {
    pub predecessors: Vec<Vec<usize>>,
    /// Each block's dominators, itself included.
    dominators: Vec<FixedBitSet>,
    /// Outer loops come before the loops inside them.
    pub loops: Vec<Loop>,
}

impl Graph {
    pub fn of(function: &Function) -> Self {
        Self::from_predecessors(function.predecessors())
    }

    pub fn from_predecessors(predecessors: Vec<Vec<usize>>) -> Self {
        let mut graph = Self { dominators: dominators(&predecessors), predecessors, loops: Vec::new() };
        graph.loops = (0..graph.predecessors.len()).filter_map(|header| graph.loop_at(header)).collect();
        graph
    }

    pub fn dominates(&self, dominator: usize, block: usize) -> bool {
        self.dominators[block].contains(dominator)
    }

    /// Whether control can come back to this block from a later one.
    pub fn is_revisited(&self, block: usize) -> bool {
        self.predecessors[block].iter().any(|&from| from >= block)
    }

    pub fn loops_around(&self, block: usize) -> impl Iterator<Item = &Loop> {
        self.loops.iter().filter(move |body| body.blocks.contains(block))
    }

    pub fn innermost(&self, block: usize) -> Option<&Loop> {
        self.loops_around(block).last()
    }

    pub fn is_innermost(&self, body: &Loop) -> bool {
        self.loops.iter().all(|other| other.header == body.header || !body.blocks.contains(other.header))
    }

    /// A guess at how often a block runs.
    pub fn weight(&self, block: usize) -> u32 {
        8u32.pow(self.loops_around(block).count().min(6) as u32)
    }

    fn loop_at(&self, header: usize) -> Option<Loop> {
        let (mut pending, outside): (Vec<usize>, Vec<usize>) =
            self.predecessors[header].iter().partition(|&&from| self.dominates(header, from));
        if pending.is_empty() {
            return None;
        }
        let mut blocks = FixedBitSet::with_capacity(self.predecessors.len());
        blocks.insert(header);
        while let Some(block) = pending.pop() {
            if !blocks.put(block) {
                pending.extend(&self.predecessors[block]);
            }
        }
        Some(Loop { header, blocks, entry: outside.first().copied().filter(|_| outside.len() == 1) })
    }
}

fn dominators(predecessors: &[Vec<usize>]) -> Vec<FixedBitSet> {
    let count = predecessors.len();
    let mut everything = FixedBitSet::with_capacity(count);
    everything.insert_range(..);
    let mut sets = vec![everything.clone(); count];
    sets[0].remove_range(1..);
    let mut changed = true;
    while std::mem::take(&mut changed) {
        for block in 1..count {
            let mut set = everything.clone();
            predecessors[block].iter().for_each(|&from| set.intersect_with(&sets[from]));
            set.insert(block);
            changed |= set != sets[block];
            sets[block] = set;
        }
    }
    sets
}
