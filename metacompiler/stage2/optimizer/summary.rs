//! What a caller may assume of a word.

/// What a word does to the depth of the data stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effect {
    Fixed {
        takes: u16,
        leaves: u16,
    },
    Varies,
    /// It does not return.
    Never,
}

/// The optimiser's zero-page registers that a call may change.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Clobbers {
    Only(u128),
    /// It may run any code, which may also read the whole data stack.
    All,
}

impl Clobbers {
    pub fn union(self, other: Self) -> Self {
        match (self, other) {
            (Self::Only(one), Self::Only(other)) => Self::Only(one | other),
            _ => Self::All,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Summary {
    pub effect: Effect,
    pub clobbers: Clobbers,
    /// Whether it may count the cells under its arguments, or read them on its way to a THROW.
    pub sees_stack: bool,
    /// Whether the data stack is deeper at some call of itself than it was at its entry.
    pub keeps_cells: bool,
    /// How deep its calls nest, itself included.
    pub nesting: u32,
    /// Whether it reads a loop of its caller's, which must then be resident code.
    pub reads_outer_loop: bool,
    /// Whether it could be lifted, and so could be inlined.
    pub liftable: bool,
}

impl Summary {
    pub const UNKNOWN: Self = Self {
        effect: Effect::Varies,
        clobbers: Clobbers::All,
        sees_stack: false,
        keeps_cells: false,
        nesting: 1,
        reads_outer_loop: false,
        liftable: false,
    };

    /// What holds whichever of two forms of one word is called.
    pub fn or(self, other: Self) -> Self {
        Self {
            effect: if self.effect == Effect::Varies { other.effect } else { self.effect },
            clobbers: self.clobbers.union(other.clobbers),
            sees_stack: self.sees_stack || other.sees_stack,
            keeps_cells: self.keeps_cells || other.keeps_cells,
            nesting: self.nesting.max(other.nesting),
            reads_outer_loop: self.reads_outer_loop || other.reads_outer_loop,
            liftable: self.liftable && other.liftable,
        }
    }
}
